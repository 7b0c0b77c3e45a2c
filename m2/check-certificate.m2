-- A second checker for the certificates of SheafStab, in plain Macaulay2.
--
--     M2 --script check-certificate.m2 PROBLEM CERTIFICATE
--
-- The status is 0 if the certificate proves its verdict about the problem, 1 if it does not, and 2 if one of the two
-- is of a kind that is not covered. The script loads nothing, and evaluates no text but digits.
-- docs/certificates.md describes the file. The numbered results are proved in docs/method.md and
-- docs/varieties-method.md. The two hashes in the file prove nothing, and are not read.

conclude = (status, words) -> (print concatenate words; exit status)
need = (holds, fault) -> if holds =!= true then conclude(1, {"Not a proof: ", fault})
uncovered = what -> conclude(2, {"Not covered: ", what})
PLAINLY = "; `sheafstab powers PROBLEM` writes a file that may be"

---------------------------------------------------------------------------------------------------------------------
-- 1. Reading. Nothing in this part is mathematics.
---------------------------------------------------------------------------------------------------------------------

-- An object becomes a hash table. A list of natural numbers is one token, for speed. Escapes stay as they are.
readJSON = (path, fail) -> (
    if not fileExists path or isDirectory path then conclude(2, {"There is no file ", path});
    tokens := select(///"[^"\\]*(\\.[^"\\]*)*"|\[[0-9]+(,[0-9]+)*\]|[-+.\w]+|\S///, get path);
    at := -1;
    take1 := () -> if (at = at + 1) < #tokens then tokens#at else fail();
    atom := memoize(token ->
        if match(///\A"[\s\S]*"\z///, token) then substring(1, #token - 2, token)
        else if match(///\A-?[0-9]+\z///, token) then value token
        else if match(///\A\[[0-9,]+\]\z///, token) then value \ select("[0-9]+", token)
        else if token == "true" then true else if token == "false" then false else if token != "null" then fail());
    until := (closing, readItem) -> if tokens#?(at + 1) and tokens#(at + 1) == closing then (take1(); {}) else (
        separator := ",";
        items := while separator == "," list first(readItem(), separator = take1());
        if separator == closing then items else fail());
    read := () -> (
        token := take1();
        if token == "[" then until("]", read)
        else if token != "{" then atom token
        else hashTable((old, again) -> fail(), until("}", () -> (key := read(); if take1() != ":" then fail(); key => read()))));
    whole := read();
    if at + 1 == #tokens and instance(whole, HashTable) then whole else fail())

-- `object @ key`, or `list @ number`.
HashTable @ String := (object, key) -> (need(object#?key, {"the key `", key, "` is missing"}); object#key)
List @ ZZ := (items, i) -> (need(0 <= i and i < #items, "a number refers to a part that is not there"); items#i)
optional = (object, key, default) -> if object#?key then object#key else default
-- The kind and the content of {"kind": content}, or of "kind".
tagged = x -> if instance(x, String) then (x, null) else (need(#x == 1, "a proof has several kinds"); first pairs x)
integer = n -> (need(instance(n, ZZ), "an integer is expected"); n)
-- A twist is a list with one integer for each grading.
twistOf = k -> if instance(k, List) then integer \ k else {integer k}
fractionOf = text -> (
    need(match(///\A-?[0-9]+(/0*[1-9][0-9]*)?\z///, text), "a number is expected");
    value text / 1)

-- A polynomial with + - * / ^ and brackets, in which each name stands for an element of R.
readPolynomial = (text, R, names) -> (
    tokens := append(select(///[0-9]+|\w+|\S///, toString text), "");
    at := -1;
    fail := () -> uncovered {"the notation of `", substring(0, 60, toString text), "`", PLAINLY};
    found := token -> tokens#(at + 1) == token and (at = at + 1; true);
    natural := () -> if match("^[0-9]", tokens#(at = at + 1)) then value tokens#at else fail();
    local readSum;
    readPower := () -> (
        f := if found "(" then first(readSum(), found ")" or fail())
            else if names#?(tokens#(at + 1)) then names#(tokens#(at = at + 1)) else natural() * 1_R;
        if found "^" then f^(natural()) else f);
    readProduct := () -> (
        f := readPower();
        while member(tokens#(at + 1), {"*", "/"}) do
            f = f * if found "*" then readPower() else (found "/"; inField(coefficientRing R, 1 / natural()));
        f);
    readSum = () -> (
        f := if found "-" then -readProduct() else (found "+"; readProduct());
        while member(tokens#(at + 1), {"+", "-"}) do f = f + if found "+" then readProduct() else (found "-"; -readProduct());
        f);
    first(readSum(), at + 2 == #tokens or fail()))

-- A field is a table with the ring K, its generator, the coefficients of the minimal polynomial, and the quotient by that.
makeField = (p, coefficientsOver) -> (
    need(p == 0 or isPrime p, "a characteristic is not prime");
    k := if p == 0 then QQ else ZZ/p;
    T := k(monoid [Variables => 1]);
    f := coefficientsOver T;
    need(f != 0 and (degree f == {1} or isPrime f), "a minimal polynomial is not irreducible");
    f = f * (1 / leadCoefficient f);
    c := apply(first degree f + 1, i -> coefficient(T_0^i, f));
    if #c == 2 then return hashTable {"K" => k, "generator" => -c#0, "modulus" => c};
    A := T / f;
    K := if p == 0 then toField A else GF A;
    hashTable {"K" => K, "generator" => sub(A_0, K), "modulus" => c, "quotient" => A})

polynomialAt = (c, x) -> sum(#c, i -> c#i * x^i)
inField = (K, q) -> if char K == 0 then q * 1_K else (
    need(denominator q % char K != 0, "a denominator is zero in its field");
    (numerator q * 1_K) / (denominator q * 1_K))
readNumber = memoize((F, text) -> (
        c := fractionOf \ separate(",", text);
        need(#c + 1 == #(F#"modulus"), "a number is not in its field");
        polynomialAt(apply(c, q -> inField(F#"K", q)), F#"generator")))

monomialOf = memoize((R, e) -> (need(#e == numgens R and all(e, i -> integer i >= 0), "a monomial is malformed"); R_e))
readForm = (F, R, terms) -> sum(terms, term -> readNumber(F, term#1) * monomialOf(R, term#0)) + 0_R

-- The map ⊕O(a) → ⊕O(b) with these rows. In Macaulay2, O(a) is P^{a}.
sheafMap = (b, a, rows) -> (
    A := if #a * #b == 0 then map(P^b, P^a, 0) else map(P^b, P^a, rows);
    need(isHomogeneous A, "a matrix does not fit its twists");
    A)
twists = F -> -degrees F

readMatrix = given -> (
    (b, a) := (twistOf \ given@"target", twistOf \ given@"source");
    rows := apply(#b, i -> new MutableList from #a : 0_P);
    for entry in given@"entries" do (a@(entry#1); (rows@(entry#0))#(entry#1) = readForm(ground, P, entry#2));
    sheafMap(b, a, toList \ rows))

problemForm = text -> readPolynomial(text, P, hashTable((old, again) -> uncovered "a name is declared twice",
        apply(problem@"variables", gens P, identity) |
        if problem#?"field" then {((problem@"field")@"generator", ground#"generator" * 1_P)} else {}))

-- A matrix of the problem. Its entries give the twists that are missing; with none, the first target twist is 0.
problemMatrix = (texts, b, a) -> (
    if not instance(texts, List) or #texts == 0 or not all(texts, row -> instance(row, List))
    then uncovered {"a matrix that is not a list of rows", PLAINLY};
    rows := applyTable(texts, problemForm);
    known := (given, count) -> new MutableList from if given === null then count : null else twistOf \ given;
    (B, A) := (known(b, #rows), known(a, #rows#0));
    if a === null and b === null then B#0 = degree 1_P;
    for pass to #B do for i to #B - 1 do for j to #A - 1 do if rows#i#j != 0 then (
        if A#j === null and B#i =!= null then A#j = B#i - degree rows#i#j;
        if B#i === null and A#j =!= null then B#i = A#j + degree rows#i#j);
    if member(null, toList A | toList B) then uncovered {"twists that the entries do not determine", PLAINLY};
    sheafMap(toList B, toList A, rows))
givenMatrix = () -> problemMatrix(optional(problem, "matrix", null),
    optional(problem, "target_twists", null), optional(problem, "source_twists", null))

---------------------------------------------------------------------------------------------------------------------
-- 2. Tools. X is the scheme of the saturated ideal I in the ring P over the ground field K, and S = P/I.
--    A matrix over K has its entries in P. A matrix over a finite field L is one of numbers.
---------------------------------------------------------------------------------------------------------------------

-- Linear algebra over L, by Macaulay2's dense routines.
isVoid = A -> numrows A == 0 or numcols A == 0
rankOf = A -> if isVoid A then 0 else rank mutableMatrix A
nullityOf = A -> numcols A - rankOf A
kernelOf = A -> if isVoid A then id_(source A) else matrix nullSpace mutableMatrix A
composed = (A, B) -> if isVoid A or isVoid B then A * B else matrix(mutableMatrix A * mutableMatrix B)
columnBasis = A -> A_(if isVoid A then {} else columnRankProfile mutableMatrix A)
rowBasis = A -> transpose columnBasis transpose A
stacked = (V, blocks) -> matrix({{map((ring V)^0, V, 0)}} | apply(blocks, B -> {B}))    -- maps from V, one above the other
asColumn = A -> reshape((ring A)^(numrows A * numcols A), (ring A)^1, A)

-- Matrices of forms.
spanOf = (R, forms) -> ideal matrix(R, {select(forms, f -> f != 0)})
sourceTwists = A -> twists source A
targetTwists = A -> twists target A
sumOfTwists = a -> sum prepend(degree 1_P, a)
vanishes = A -> isVoid A or promote(A, S) == 0
kills = (A, B) -> (need(sourceTwists A == targetTwists B, "the twists of two matrices do not match"); vanishes(A * B))
withoutRows = a -> sheafMap({}, a, {})

-- The variables of each factor of the ambient space. An ideal has no zero there exactly if its initial ideal has none.
factorsOf = R -> apply(degreeLength R, i -> select(gens R, x -> (degree x)#i > 0))
hasNoZero = J -> if degreeLength ring J == 1 then dim J <= 0 else
    fold((M, xs) -> saturate(M, monomialIdeal xs), monomialIdeal leadTerm J, factorsOf ring J) == 1

-- With one grading. A variable that divides no leading monomial is no zero divisor, and then J is saturated.
saturated = J -> if J == 0 or #support leadTerm J < numgens ring J then J else saturate J

-- The Hilbert series of (ring J)/J is poincare J over ∏(1 − T^weight). A form f that is no zero divisor multiplies it by this.
cutFactor = (R, e) -> 1 - (degreesRing R)_0^e
isRegularOn = (J, f) -> poincare(J + ideal f) == cutFactor(ring J, first degree f) * poincare J

-- The degree d and χ(O) of a curve on which O(1) is a line bundle, from the numerator of its Hilbert series.
-- That series is h(T)/(1 − T)² for a polynomial h, so its coefficients are h(1)·t + h(1) − h′(1) in the end.
degreeAndEuler = series -> (
    T := (ZZ(monoid [Variables => 1]))_0;
    h := (1 - T)^2 * sum(listForm series, (e, c) -> c * T^(e#0));
    below := product(degrees P, w -> 1 - T^(w#0));
    need(h % below == 0, "O(1) is not a line bundle");
    parts := listForm(h // below);
    (sum(parts, (e, c) -> c), sum(parts, (e, c) -> c * (1 - e#0))))

-- The equations of the problem by increasing degree, less each one that follows from those before it.
minimalEquations = () -> (
    kept := {};
    for i in last \ sort apply(#equations, i -> (sum degree equations#i, i)) do
        if equations#i % spanOf(P, kept) != 0 then kept = append(kept, equations#i);
    kept)

-- The Jacobian matrix ⊕O(weights) → ⊕O(degrees of the equations), and the Euler fields, one for each grading.
jacobianMatrix = () -> (
    forms := minimalEquations();
    sheafMap(degree \ forms, degrees P, table(forms, gens P, (f, x) -> diff(x, f))))
eulerFields = () -> sheafMap(degrees P, toList(degreeLength P : degree 1_P), apply(gens P, x -> apply(degree x, w -> w * x)))

-- The matrices A and B of a monad ker A / im B.
givenMonad = () -> (
    A := givenMatrix();
    B := problemMatrix(optional(problem, "incoming", null), sourceTwists A, optional(problem, "incoming_twists", null));
    need(kills(A, B), "the two matrices of the monad do not compose to zero");
    (A, B))

---------------------------------------------------------------------------------------------------------------------
-- 3. Places, smoothness and the theta matrix, for curves and varieties alike.
---------------------------------------------------------------------------------------------------------------------

-- A place is a homomorphism to L from the numbers of K whose coordinates have no p in a denominator ("Reduction").
-- The ideal J over L is spanned by reductions of elements of I. If it has the Hilbert series of I, it is the reduction
-- of all of I: then S has a flat model, and ranks only drop. On a product, smoothness gives the flatness where it is used.
finiteField = memoize((p, modulus) ->
    makeField(p, T -> if #modulus == 0 then T_0 else polynomialAt(apply(modulus, c -> inField(ZZ/p, fractionOf c)), T_0)))

readPlace = memoize(given -> (
    (K, p) := (ground#"K", fractionOf(given@"characteristic"));
    need(denominator p == 1 and p > 1 and member(char K, {0, numerator p}), "a place has the wrong characteristic");
    p = numerator p;
    F := finiteField(p, given@"modulus");
    L := F#"K";
    isPrimeField := #(ground#"modulus") == 2;
    root := if isPrimeField then 0_L else readNumber(F, given@"generator");
    asFraction := c -> if char K == 0 then lift(c, QQ) else lift(c, ZZ) / 1;
    coordinates := c -> if isPrimeField then {(0, asFraction c)}
        else apply(listForm lift(lift(c, ground#"quotient"), ambient ground#"quotient"), (e, q) -> (e#0, asFraction q));
    isIntegral := f -> char K > 0 or all(listForm f, (e, c) -> all(coordinates c, (i, q) -> denominator q % p != 0));
    need(isPrimeField or polynomialAt(apply(ground#"modulus", c -> inField(L, asFraction c)), root) == 0,
        "the image of the generator is no root of its minimal polynomial");
    R := if L === K then P else L(monoid [Variables => numgens P, Degrees => degrees P, Join => false]);
    reduceNumber := memoize(c -> sum(coordinates c, (i, q) -> inField(L, q) * root^i));
    reduceForm := f -> if R === P then f else sum(listForm f, (e, c) -> reduceNumber c * R_e) + 0_R;
    reduceMatrix := A -> if R === P then A else
        map(R^(targetTwists A), R^(sourceTwists A), if isVoid A then 0 else applyTable(entries A, reduceForm));
    J := if R === P then I else spanOf(R, reduceForm \ (
        if degreeLength P > 1 then minimalEquations() else select(I_* | first entries gens gb I, isIntegral)));
    need(degreeLength P > 1 or poincare J == poincare I, "the equations have a bad reduction at a place");
    new MutableHashTable from {"field" => F, "ring" => R, "ideal" => J, "reduce" => memoize reduceMatrix}))

reduced = (place, A) -> (place#"reduce") A
quotientAt = memoize(place -> place#"ring" / place#"ideal")

-- A point is the map that evaluates forms there. It must be a zero of J, and a point of the ambient space.
readPoint = (F, J, texts) -> (
    need(#texts == numgens ring J, "a point has the wrong number of coordinates");
    point := map(F#"K", ring J, apply(texts, text -> readNumber(F, text)));
    need(point gens J == 0 and all(factorsOf ring J, xs -> any(xs, x -> point x != 0)), "a point is not on its curve");
    point)

-- The degree matrix B_A(k) of a matrix over a quotient ring, in the bases of standard monomials, one column of A at a time.
degreeMatrix = (A, k) -> (
    (L, below) := (coefficientRing ring A, basis(k, target A));
    matrix {{map(L^(numcols below), L^0, 0)} | apply(numcols A, j -> (
        images := A_{j} * basis(k, source A_{j});
        if isVoid images or isVoid below then map(L^(numcols below), L^(numcols images), 0)
        else lift(last coefficients(images, Monomials => below), L)))})

-- Lemma 2. Whether the Jacobian matrix D of J has at least the rank c = (number of variables) − 2 at every zero of J,
-- that is, whether the fibres of coker D have dimension at most 2. If the minors are many, let three random vectors V
-- generate all these fibres. A fibre of dimension 3 is then a zero of all their relations; those of some degree t have none.
isSmoothCurve = J -> (
    R := ring J;
    (D, c, w) := (jacobian mingens J, numgens R - 2, max flatten degrees R);
    if c <= 0 then return true;
    if binomial(numrows D, c) * binomial(numcols D, c) <= 100 then return hasNoZero(J + minors(c, D));
    Q := R / J;
    any(w + 1 .. w + c * max flatten degrees source D, t -> (
        V := random(Q^(targetTwists D), Q^{3 : -w});
        (A, multipliers) := (V | D ** Q, basis(t, source V));
        found := columnBasis (kernelOf degreeMatrix(A, t))^{0 .. numcols multipliers - 1};
        numcols found > 0 and hasNoZero(J + ideal lift(multipliers * (found ** Q), R)) and dim coker A <= 0)))

-- Lemma 1, for a saturated ideal J of a curve and a form f that is no zero divisor. Its proof needs only a degree t₀ above
-- which J + f is saturated. The forms are then all the sections of O(t) for t > t₀ − deg f, and for every t if t₀ = 0.
-- The initial ideal gives such a t₀.
lastTorsion = (J, f) -> (
    M := ideal leadTerm(J + ideal f);
    torsion := saturate M / M;
    if torsion == 0 then 0 else max flatten degrees source basis torsion)

-- So H⁰(O) consists of the g/fᵉ, for e·deg f ≥ t₀ and the forms g of that degree that vanish where fᵉ does.
-- A curve with h⁰(O) = 1 is geometrically connected. In particular it has no isolated point, which Lemma 2 would overlook.
isConnectedCurve = (J, f) -> (
    power := f^(ceiling(lastTorsion(J, f) / first degree f));
    power == 1 or hilbertFunction(degree power, J) - hilbertFunction(degree power, saturate(J + ideal power)) == 1)

-- The weights λᵢ ∈ Lᵐ, as one row for each of the N points. The number m is that of the first row.
multiplicityOf = weights -> if #weights == 0 then 1 else #(weights#0)
readWeights = (F, rows, N, m) -> (
    need(m > 0 and #rows == N and all(rows, row -> #row == m), "the weights do not fit the points");
    apply(rows, row -> matrix {apply(row, text -> readNumber(F, text))}))

-- M(λ): Vᵐ → ⊕ im evᵢ. Each map evᵢ from V has independent rows, so its target is its image.
thetaMatrix = (F, V, ev, rows, m) -> stacked(V^m, apply(readWeights(F, rows, #ev, m), ev, (weight, e) -> weight ** e))

-- Theorem 7: each evᵢ has rank r, M(λ) is invertible, and the first blocks of the R_u ⋯ R₁ generate all r × r matrices.
checkIrreducible = (F, V, ev, M, steps, m, r) -> (
    need(#ev > 0 and all(ev, e -> numrows e == r) and numrows M == numcols M and nullityOf M == 0,
        "the theta matrix is not invertible");
    (inverted, one) := (matrix inverse mutableMatrix M, id_((F#"K")^r));
    columns := (id_(target M))_{0 .. r - 1};
    blocks := for rows in steps list (
        columns = composed(thetaMatrix(F, V, ev, rows, m), composed(inverted, columns));
        columns^{0 .. r - 1});
    -- The span of the words in the blocks grows with their length until it is the algebra.
    (words, known) := (asColumn one, 0);
    while numcols words > known do (
        known = numcols words;
        words = columnBasis matrix {{words} | apply(blocks, B -> composed(one ** B, words))});
    need(known == r^2, "the blocks do not generate all matrices"))

-- The words of a claim. A piece is a pair (rank, slope).
piecesInWords = pieces -> {": its graded pieces have the ranks and slopes ",
    demark(", ", apply(pieces, (r, slope) -> concatenate("(", toString r, ", ", toString slope, ")")))}
rankAnd = (r, name, number) -> {" of rank ", toString r, " and ", name, " ", toString number}
checkDecreasing = pieces -> need(all(#pieces - 1, i -> pieces#i#1 > pieces#(i + 1)#1), "the slopes do not decrease")

---------------------------------------------------------------------------------------------------------------------
-- 4. Curves. A bundle is a table with a matrix A, the rank and the degree of ker A, and the summands of ker A.
---------------------------------------------------------------------------------------------------------------------

-- X is a smooth, geometrically connected curve, and O(1) is generated by variables. Sets d, χ(O) and t₀.
checkTheCurve = () -> (
    if degreeLength P > 1 then uncovered "a curve with several gradings";
    need(dim I == 2, "the equations do not define a curve");
    linear := select(gens P, x -> degree x == {1});
    need(hasNoZero(I + spanOf(P, linear)), "the variables of degree 1 have a common zero");
    -- Ranks only drop at a place, so a curve with a smooth reduction is smooth.
    need(isSmoothCurve (readPlace((certificate@"smooth")@"place"))#"ideal", "the curve is not shown to be smooth");
    z := last select(linear, x -> x % I != 0);
    need(isRegularOn(I, z) and isConnectedCurve(I, z), "the curve is not connected");
    firstComplete = lastTorsion(I, z);
    (curveDegree, curveEuler) = degreeAndEuler poincare I)

isCompleteTwist = (A, k) -> firstComplete == 0 or all(sourceTwists A, a -> k + a#0 >= firstComplete)
lineEuler = k -> k * curveDegree + curveEuler
degreeOfSum = a -> curveDegree * (sumOfTwists a)#0
slopeOf = E -> E#"degree" / E#"rank"

-- B_A(k) at a place, and its kernel.
degreeMatrixAt = (place, A, k) -> degreeMatrix(reduced(place, A) ** quotientAt place, k)
sectionsAt = memoize((place, A, k) -> kernelOf degreeMatrixAt(place, A, k))

-- The rank of A at a site, which is at most its generic rank over K.
rankAtSite = (site, A) -> (
    place := readPlace(site@"place");
    rankOf (readPoint(place#"field", place#"ideal", site@"point")) reduced(place, A))

-- Lemma 3: the rank and the degree of ker A. A matrix that is injective at a point has the kernel 0.
checkBlock = (A, given) -> (
    (place, k) := (readPlace((given@"site")@"place"), integer(given@"twist"));
    r := numcols A - rankAtSite(given@"site", A);
    e := if r == 0 then 0 else if given@"generators" === null then (
        need(r == numcols A - numrows A and all(targetTwists A, b -> k + b#0 >= 0), "a matrix is not shown to be onto");
        B := degreeMatrixAt(place, A, k);
        need(rankOf B == numrows B, "a matrix is not shown to be onto");
        degreeOfSum sourceTwists A - degreeOfSum targetTwists A)
    else (
        G := readMatrix(given@"generators");
        need(kills(A, G), "the generators are not in the kernel");
        need(isCompleteTwist(A, k - 1), "a twist is not complete");
        h := rankOf degreeMatrixAt(place, G, k);
        need(h == numcols sectionsAt(place, A, k - 1) + r * curveDegree, "the generators are not shown to generate");
        h - r * lineEuler k);
    need(given@"rank" === r and given@"degree" === e, "a rank or a degree is wrong");
    hashTable {"matrix" => A, "rank" => r, "degree" => e})

-- The pairs (rows, columns) of the blocks of A, in the order of their first columns.
blocksOf = A -> (
    rowsOf := apply(entries transpose promote(A, S), column -> set positions(column, f -> f != 0));
    left := toList(0 .. numcols A - 1);
    while #left > 0 list (
        (rows, columns) := (rowsOf#(left#0), {left#0});
        while #(joined := select(left, j -> j == left#0 or #(rows * rowsOf#j) > 0)) > #columns do
            (rows, columns) = (sum(joined, j -> rowsOf#j), joined);
        left = select(left, j -> not member(j, columns));
        (sort toList rows, columns)))

-- INVARIANTS. With a list, ker A is the sum of the kernels of the blocks, and a zero column gives O(a).
checkInvariants = (A, given) -> (
    summands := if not instance(given, List) then {checkBlock(A, given)} else (
        blocks := apply(blocksOf A, (rows, columns) -> A^rows_columns);
        withRows := select(blocks, B -> numrows B > 0);
        need(#withRows == #given, "the invariants do not fit the blocks");
        apply(withRows, given, checkBlock) | apply(select(blocks, B -> numrows B == 0),
            B -> hashTable {"matrix" => B, "rank" => 1, "degree" => degreeOfSum sourceTwists B}));
    hashTable {"matrix" => A, "summands" => select(summands, E -> E#"rank" > 0),
        "rank" => sum(summands, E -> E#"rank"), "degree" => sum(summands, E -> E#"degree")})

-- Lemma 4: G generates F, and F is coker R modulo torsion.
checkGenerators = (F, G, R, given) -> (
    need(kills(F#"matrix", G), "the generators are not in the bundle");
    need(kills(G, R), "a map does not respect the relations");
    need(rankAtSite(given@"site", G) == F#"rank", "the generators do not have full rank");
    E := checkInvariants(transpose R, given@"dual");
    need(E#"rank" == F#"rank" and E#"degree" == -F#"degree", "the dual has another rank or degree"))

checkPresentation = (F, given) -> (
    (G, R) := (readMatrix(given@"generators"), readMatrix(given@"relations"));
    checkGenerators(F, G, R, given);
    (G, R))

-- Lemma 4a: the relations of (im G + im B)/im B, up to torsion.
relationsOf = (G, B, given) -> (
    need(given@"syzygies" =!= null, "the syzygies are missing");
    (Z, sites) := (readMatrix((given@"syzygies")@0), (given@"syzygies")@1);
    need(kills(G | B, Z), "the syzygies are none");
    need(rankAtSite(sites@0, G | B) + rankAtSite(sites@1, Z) == numrows Z, "the syzygies do not span");
    Z^{0 .. numcols G - 1})
relationsOfImage = (G, given) -> relationsOf(G, G_{}, given)
relationsOfHomology = (A, B, given) -> (
    need(given@"cycles" =!= null, "the cycles are missing");
    relationsOf(first checkPresentation(checkInvariants(A, (given@"cycles")@0), (given@"cycles")@1), B, given))

-- The relations of the tangent bundle ker J / (Euler field). On a complete intersection, adjunction gives it without any.
relationsOfTangent = given -> (
    J := jacobianMatrix();
    if given@"cycles" =!= null then return relationsOfHomology(J, eulerFields(), given);
    need(numrows J == numgens P - 2, "the curve is no complete intersection");
    sheafMap({sumOfTwists sourceTwists J - sumOfTwists targetTwists J}, {}, {}))

-- GIVEN: the sheaf of the problem is F, modulo torsion. It is coker R modulo torsion, or else the dual ker Rᵀ of that.
checkGiven = (F, given) -> (
    (name, isDual, R) :=
        if sheafKind == "cokernel" then ("given cokernel modulo torsion", false, givenMatrix())
        else if sheafKind == "image" then ("given image", false, relationsOfImage(givenMatrix(), given))
        else if sheafKind == "homology"
            then ("given homology modulo torsion", false, relationsOfHomology append(givenMonad(), given))
        else if sheafKind == "restricted_tangent" then ("restricted tangent bundle", false, eulerFields())
        else if sheafKind == "tangent" then ("tangent bundle", false, relationsOfTangent given)
        else if member(sheafKind, {"canonical", "cotangent"}) then ("canonical bundle", true, relationsOfTangent given)
        else (sheafKind | " bundle", sheafKind == "normal", relationsOfImage(transpose jacobianMatrix(), given));
    (A, onto) := (F#"matrix", given@"onto");
    isSame := B -> sourceTwists A == sourceTwists B and targetTwists A == targetTwists B and vanishes(A - B);
    if not isDual and onto =!= null then checkGenerators(F, readMatrix(onto@"images"), R, onto)
    else need(if isDual then isSame transpose R else numcols R == 0 and isSame withoutRows targetTwists R,
        "the matrix is not that of the given sheaf");
    {"; it is the ", name})

-- Theorem 5: m·δ(E) ≤ nullity M(λ) for every subbundle E, where δ(E) = deg E − τ·rank E. Here the nullity must be m·bound.
-- With steps, Theorem 7 follows.
checkTheta = (F, given, tau, bound, steps) -> (
    need(given =!= null, "a theta test is missing");
    (A, place, k) := (F#"matrix", readPlace(given@"place"), integer(given@"twist"));
    (field, m) := (place#"field", multiplicityOf(given@"weights"));
    need(isCompleteTwist(A, k), "a twist is not complete");
    need(#(given@"points") + m * #(given@"base") == m * (tau + lineEuler k), "a theta test has the wrong number of points");
    monomialVectors := lift(basis(k, (quotientAt place)^(sourceTwists A)), place#"ring");
    valuesOn := (V, texts) -> composed((readPoint(field, place#"ideal", texts)) monomialVectors, V);
    H := sectionsAt(place, A, k);
    V := composed(H, kernelOf stacked(source H, apply(given@"base", texts -> valuesOn(H, texts))));
    ev := apply(given@"points", texts -> rowBasis valuesOn(V, texts));
    M := thetaMatrix(field, source V, ev, given@"weights", m);
    need(nullityOf M == m * bound, "a theta matrix has the wrong nullity");
    if steps =!= null then checkIrreducible(field, source V, ev, M, steps, m, F#"rank"))

-- SUBBUNDLE: the kernel of A with further rows.
checkSubbundle = (F, given) -> (
    (A, C) := (F#"matrix", readMatrix(given@"rows"));
    need(sourceTwists C == sourceTwists A, "the twists of two matrices do not match");
    E := checkInvariants(A || C, given@"invariants");
    need(0 < E#"rank" and E#"rank" < F#"rank", "a subbundle is not proper");
    E)

-- Theorem 6: the polygon is concave, and no subbundle lies above any of its edges. Gives the graded pieces.
checkPolygon = (F, given) -> (
    corners := {(0, 0)} | apply(append(apply(given@"subbundles", E -> checkSubbundle(F, E)), F), E -> (E#"rank", E#"degree"));
    pieces := apply(drop(corners, -1), drop(corners, 1), (left, right) -> (
        need(left#0 < right#0, "the ranks do not increase");
        (right#0 - left#0, (right#1 - left#1) / (right#0 - left#0))));
    checkDecreasing pieces;
    if F#"rank" > 1 then (
        need(#(given@"edges") == #pieces, "the tests do not fit the edges");
        for i to #pieces - 1 do checkTheta(F, (given@"edges")@i, pieces#i#1, corners#i#1 - pieces#i#1 * corners#i#0, null));
    pieces)

-- "Direct sums": the graded piece of a slope is the sum of those of the summands.
checkSum = (F, proofs) -> (
    large := select(F#"summands", E -> E#"rank" > 1);
    need(#large == #proofs, "the proofs do not fit the blocks");
    pieces := flatten apply(large, proofs, (E, proof) -> checkPolygon(E, proof@"filtration"))
        | apply(select(F#"summands", E -> E#"rank" == 1), E -> (1, slopeOf E));
    apply(rsort unique(last \ pieces), slope -> (sum(select(pieces, piece -> piece#1 == slope), first), slope)))

-- Theorem 8, by Lemma 4: the images G′ of the generators G give an endomorphism. It is a scalar only if G′ is a multiple of G.
checkEndomorphism = (F, given) -> (
    (G, R) := checkPresentation(F, given@"presentation");
    images := readMatrix(given@"images");
    need(kills(F#"matrix", images), "the images are not in the bundle");
    need(kills(images, R), "a map does not respect the relations");
    (old, now) := (flatten entries promote(G, S), flatten entries promote(images, S));
    i := position(old, f -> f != 0);
    need(any(old, now, (f, g) -> leadCoefficient(old#i) * g != leadCoefficient(now#i) * f), "the endomorphism is a scalar"))

-- The verdict that the proof gives, and the reason in words.
checkVerdict = (F, kind, proof) -> (
    if kind == "filtration" or kind == "sum" then (
        pieces := if kind == "sum" then checkSum(F, proof) else checkPolygon(F, proof);
        if #pieces == 1 then ("semistable", "") else ("not_semistable", piecesInWords pieces))
    else if kind == "coprime" then (
        -- No proper subbundle has the slope of F.
        need(gcd(F#"rank", F#"degree") == 1, "the rank and the degree are not coprime");
        if F#"rank" > 1 then checkTheta(F, proof@"theta", slopeOf F, 0, null);
        ("stable", ""))
    else if kind == "irreducible" then (
        need(instance(proof@"steps", List), "the steps are missing");
        checkTheta(F, proof@"theta", slopeOf F, 0, proof@"steps");
        ("stable", ""))
    else if kind == "subbundle" then (
        E := checkSubbundle(F, proof);
        need(slopeOf E >= slopeOf F, "the subbundle has a smaller slope");
        ("not_stable", {": it has a subbundle", rankAnd(E#"rank", "slope", slopeOf E)}))
    else if kind == "endomorphism" then (
        checkEndomorphism(F, proof);
        ("not_stable", ": it has an endomorphism that is not a scalar"))
    else uncovered {"the proof `", kind, "`"})

checkCurve = () -> (
    given := optional(certificate, "given", null);
    if sheafKind != "kernel" and given === null then uncovered "a file that does not tie its kernel to the given sheaf";
    checkTheCurve();
    F := checkInvariants(if sheafKind == "kernel" then givenMatrix() else readMatrix(given@"matrix"), certificate@"invariants");
    need(F#"rank" > 0, "the bundle is zero");
    origin := if sheafKind == "kernel" then "" else checkGiven(F, given);
    (verdict, reason) := checkVerdict prepend(F, tagged(certificate@"proof"));
    need(verdict == certificate@"verdict", "the proof is one of another verdict");
    {"on a smooth connected curve of genus ", toString(1 - curveEuler), " and degree ", toString curveDegree,
        ", the bundle", rankAnd(F#"rank", "degree", F#"degree"), " is ", replace("_", " ", verdict), reason, origin})

---------------------------------------------------------------------------------------------------------------------
-- 5. Varieties. A class is the list of its coefficients at the monomial classes, and a c₁ is the list of its degrees on them.
---------------------------------------------------------------------------------------------------------------------

dot = (u, v) -> sum(u, v, times)
divisorOf = t -> sum(t, gens chowRing, times)
classOf = divisors -> (gamma := product(divisors, divisorOf) + 0_chowRing; apply(monomialClasses, h -> coefficient(h, gamma)))
c1Of = t -> apply(monomialClasses, h -> intersectionNumber(h * divisorOf t))
isMultiple = (u, v) -> min u >= 0 and sum u > 0 and sum v > 0 and sum v * u == sum u * v    -- u is a positive multiple of v ≥ 0

-- Whether the forms of degree t are a linear system without base points.
hasNoBasePoint = memoize(t -> #t == degreeLength P and min t >= 0 and max t > 0 and (
    all(degrees P, w -> t#0 % sum w == 0) or hasNoZero(I + ideal basis(t, P))))

-- Whether a random choice succeeds, in six attempts at the places of the file.
atSomePlace = succeeds -> (
    curves := certificate@"curves";
    if #curves == 0 then uncovered "a file without a place at which to examine the variety";
    any(6, i -> succeeds (readPlace(curves#(i % #curves)@"place"))#"ideal"))
randomCuts = (J, cuts) -> J + spanOf(ring J, apply(cuts, t -> random(t, ring J)))

-- Lemma V2. All associated primes of J have its codimension c if each Extⁱ with i > c has a codimension above i.
isUnmixed = J -> all(codim J + 1 .. numgens ring J, i -> (E := Ext^i(comodule J, ring J); E == 0 or codim E > i))
hasGoodSection = J -> isUnmixed J and (
    C := saturated randomCuts(J, toList(varietyDimension - 1 : {freeDegree}));
    f := random({freeDegree}, ring J);
    dim C == 2 and isSmoothCurve C and f != 0 and isRegularOn(C, f) and isConnectedCurve(C, f))

-- One grading. Sets n, the least degree e without base points, the intersection numbers, and the canonical class.
-- The canonical class is κ·H as far as degrees go; adjunction on a curve section gives κ.
checkOneGrading = () -> (
    weights := flatten degrees P;
    n := varietyDimension = dim I - 1;
    need(n >= 1, "the equations do not define a variety of positive dimension");
    -- O(1) is a line bundle at a point if the weights of its nonzero coordinates have no common divisor.
    for q from 2 to max weights do if isPrime q then
        need(dim(I + spanOf(P, select(gens P, x -> first degree x % q != 0))) < n, "O(1) is no line bundle in codimension 1");
    e := freeDegree = first select(1, 1 .. lcm weights, t -> lcm weights % t == 0 and hasNoBasePoint {t});
    need(I == 0 or atSomePlace hasGoodSection, "the variety is not shown to be integral and regular in codimension 1");
    (d, chi) := degreeAndEuler(poincare I * (cutFactor(P, e))^(n - 1));
    intersectionNumber = h -> d / e^(n - 1) * coefficient(chowRing_0^n, h);
    canonicalTwist = {-2 * chi / d - (n - 1) * e})

-- Several gradings: c equations on a product of ordinary projective spaces. Sets the same, with the adjunction formula.
checkProduct = () -> (
    (forms, sizes) := (minimalEquations(), length \ factorsOf P);
    if any(degrees P, w -> sum w > 1) or min sizes < 2 then uncovered "a product with weights, or with a point as a factor";
    (c, cuts) := (#forms, degree \ forms);
    n := varietyDimension = numgens P - #sizes - c;
    if n < 1 then uncovered "a variety in a product that is no complete intersection";
    -- A subvariety of dimension n − 1 meets the cuts of some monomial of degree n − 1 in the Hᵢ. So if none of these meets
    -- the locus where the Jacobian matrix has a rank below c, then X is a complete intersection, and it is normal.
    isNormalOn := h -> atSomePlace(J -> (
        hyperplanes := randomCuts(ideal 0_(ring J), flatten apply(#h, i -> toList(h#i : degree first (factorsOf P)#i)));
        hasNoZero(J + hyperplanes + minors(c, jacobian J % hyperplanes))));
    if c > 0 and not all(compositions(#sizes, n - 1), isNormalOn)
    then uncovered "a variety in a product that is not shown to be a complete intersection and regular in codimension 1";
    -- By the Koszul complex, h⁰(O) = 1 if Hⁱ(O(−t)) = 0 for each sum t of the degrees of i > 0 equations. By Künneth's
    -- formula, O(−t) has cohomology only if each tⱼ is 0 or at least the size of its factor, and in one degree.
    for chosen in subsets cuts do if #chosen > 0 then (
        t := sum chosen;
        if all(t, sizes, (tj, s) -> tj == 0 or tj >= s) and #chosen == sum(t, sizes, (tj, s) -> if tj == 0 then 0 else s - 1)
        then uncovered "a variety in a product whose Koszul complex does not show that it is connected");
    freeDegree = 1;
    intersectionNumber = h -> coefficient(chowRing_(apply(sizes, s -> s - 1)), h * product(cuts, divisorOf));
    canonicalTwist = sumOfTwists cuts - sizes)

checkTheVariety = () -> (
    chowRing = QQ(monoid [Variables => degreeLength P]);
    if degreeLength P == 1 then checkOneGrading() else checkProduct();
    monomialClasses = select(apply(sort compositions(degreeLength P, varietyDimension - 1), h -> chowRing_h),
        h -> any(gens chowRing, H -> intersectionNumber(h * H) != 0));
    need(#monomialClasses > 0, "the variety is empty"))

-- CURVE: a member at a place of a family with the generic member C ("Test curves"). The table has the class and χ(O_C),
-- the ring of the curve, the degree there of a twist, the restriction of a matrix, and the points.
testCurve = memoize(number -> (
    given := (certificate@"curves")@number;
    place := readPlace(given@"place");
    (kind, family) := tagged(given@"family");
    (field, R, J) := (place#"field", place#"ring", place#"ideal");
    readForms := (key, wanted) -> (
        need(#(given@key) == #wanted, "a curve has the wrong number of forms");
        apply(given@key, wanted, (terms, t) -> (
            f := readForm(field, R, terms);
            need(f == 0 or isHomogeneous f and degree f == t, "a form of a curve has the wrong degree");
            f)));
    local gamma; local chi;
    (pulled, restricted) := (identity, A -> reduced(place, A));
    if kind == "cuts" then (
        cuts := twistOf \ family;
        need(#cuts == varietyDimension - 1 and all(cuts, hasNoBasePoint), "the cuts are not those of a curve without base points");
        J = J + spanOf(R, readForms("cuts", cuts));
        gamma = classOf cuts;
        chi = -dot(gamma, c1Of(canonicalTwist + sumOfTwists cuts)) / 2)
    else if kind == "plane" then (
        (e, m) := (integer(family@"degree"), twistOf(family@"map"));
        need(I == 0 and all(degrees P, w -> sum w == 1) and e > 0 and hasNoBasePoint m, "the plane curves do not fit the variety");
        R = (field#"K")(monoid [Variables => 3, Join => false]);
        J = spanOf(R, readForms("cuts", {{e}}));
        pulled = t -> {dot(m, t)};
        toPlane := map(R, place#"ring", readForms("map", pulled \ degrees P));
        restricted = A -> toPlane reduced(place, A);
        -- Each monomial class is a line in one factor.
        gamma = e * c1Of m;
        chi = e * (3 - e) / 2)
    else uncovered {"the family `", kind, "`"};
    D := jacobian J;
    pointAt := memoize(i -> (
        point := readPoint(field, J, (given@"points")@i);
        need(rankOf point D == numgens R - degreeLength R - 1, "a test curve is not smooth at a point");
        point));
    hashTable {"class" => gamma, "euler" => chi, "field" => field, "ring" => R, "degree" => pulled,
        "restrict" => memoize restricted, "point" => pointAt}))

degreeOn = (C, t) -> dot(C#"class", c1Of t)
eulerOn = (C, E, k) -> dot(C#"class", E#"c1") + E#"rank" * (degreeOn(C, k) + C#"euler")    -- χ(E(k)|C)
valueAt = (C, i, A) -> ((C#"point") i) (C#"restrict") A
valueAtSite = (site, A) -> valueAt(testCurve(site@0), site@1, A)

-- SAMPLE, by Lemma V1: the space V of the vectors of monomials that A kills at the points. Gives V and its values at each point.
checkSample = (C, A, given) -> (
    (R, L, k) := (C#"ring", C#"field"#"K", twistOf(given@"twist"));
    points := apply(given@"points", C#"point");
    listed := apply(given@"monomials", e -> monomialOf(R, e));
    -- The values of a basis of H⁰(O_C(t)), with a row for each point.
    basisValues := memoize(t -> (
        d := degreeOn(C, t);
        if d < 0 then return map(L^(#points), L^0, 0);
        need(d > -2 * C#"euler", "the number of sections of a twist is not known");
        row := matrix(R, {select(listed, f -> degree f == (C#"degree") t)});
        B := stacked(L^(numcols row), apply(points, point -> point row));
        need(numcols B == d + C#"euler" and nullityOf B == 0, "the monomials are no basis of the sections");
        B));
    bases := apply(sourceTwists A, a -> basisValues(a + k));
    ev := apply(#points, i -> directSum apply(bases, B -> B^{i}));
    V := kernelOf stacked(L^(sum(bases, numcols)), apply(given@"points", ev, (i, e) -> valueAt(C, i, A) * e));
    (source V, apply(ev, e -> composed(e, V))))

-- Lemma V3: u(A), for a kernel of rank r. A kernel of rank 0 has the degree 0.
upperBound = (C, A, r, sample) -> if r == 0 then 0 else (
    need(sample =!= null, "a sample is missing");
    numgens first checkSample(C, A, sample) - r * (degreeOn(C, twistOf(sample@"twist")) + C#"euler"))

-- KERNEL. A saturated subsheaf of ⊕O(a) is a table with a, its rank and c₁, rows that cut it out, and columns that span it
-- at the general point. One of the two matrices may be null.
checkKernel = (A, given) -> (
    a := sourceTwists A;
    r := numcols A - (if given@"site" === null then 0 else rankOf valueAtSite(given@"site", A));
    G := if given@"syzygies" =!= null then readMatrix((given@"syzygies")@0);
    if G =!= null then need(kills(A, G) and rankOf valueAtSite((given@"syzygies")@1, G) == r, "the syzygies do not span a kernel")
    else if r == 0 then G = sheafMap(a, {}, {})
    else if vanishes A then G = id_(source A)
    else need(r == numcols A - numrows A, "the rank of a matrix is not shown");
    c1 := if r == 0 or r == #a then c1Of sumOfTwists(if r == 0 then {} else a) else apply(#monomialClasses, i -> (
        measure := (given@"measures")@i;
        C := testCurve(measure@"curve");
        need(sum C#"class" == C#"class"#i and sum C#"class" > 0, "a curve does not have its monomial class");
        sizeOf := B -> degreeOn(C, sumOfTwists sourceTwists B);
        imageBound := (B, s) -> sizeOf B - upperBound(C, B, numcols B - s, measure@"lower");    -- for an image of rank s
        lower := if measure@"by_syzygies" then (need(G =!= null, "the syzygies are missing"); imageBound(G, r))
            else sizeOf A + imageBound(transpose A, #a - r);
        need(lower == upperBound(C, A, r, measure@"upper"), "the bounds for a degree do not meet");
        lower / C#"class"#i));
    hashTable {"twists" => a, "rank" => r, "c1" => c1, "rows" => A, "columns" => G})

-- The annihilator of E is the dual of the quotient by E.
annihilatorOf = E -> hashTable {"twists" => -E#"twists", "rank" => #(E#"twists") - E#"rank",
    "c1" => E#"c1" - c1Of sumOfTwists E#"twists",
    "rows" => if E#"columns" =!= null then transpose E#"columns", "columns" => transpose E#"rows"}
matrixOf = (E, key) -> (need(E#key =!= null, "the syzygies are missing"); E#key)

-- The kernels 0 and 1 give F = M/N.
checkGivenSheaf = () -> (
    if not member(sheafKind, {"kernel", "cokernel", "image", "homology", "tangent"})
    then uncovered {"the sheaf `", sheafKind, "` on a variety"};
    (A, B) := if sheafKind == "tangent" then (jacobianMatrix(), eulerFields())
        else if sheafKind == "homology" then givenMonad() else (
            G := givenMatrix();
            if sheafKind == "kernel" then (G, sheafMap(sourceTwists G, {}, {}))
            else (withoutRows(if sheafKind == "image" then sourceTwists G else targetTwists G), G));
    kernels := certificate@"kernels";
    givenTop = checkKernel(A, kernels@0);
    givenBottom = if sheafKind == "image" then checkKernel(B, kernels@1) else annihilatorOf checkKernel(transpose B, kernels@1);
    quotientOf(givenTop, givenBottom))

-- SUB. A subsheaf with another number has its own matrix.
readSub = memoize(given -> (
    need(given@0 >= 2, "a subsheaf is not proper");
    entry := (certificate@"kernels")@(given@0);
    E := checkKernel(readMatrix(entry@"matrix"), entry);
    if given@1 then annihilatorOf E else E))

-- M/N, which must not be zero. As M is saturated, it contains N if its rows kill the columns of N.
quotientOf = (M, N) -> (
    need(M#"twists" == N#"twists" and M#"rank" > N#"rank", "a subsheaf is not proper");
    need(N#"rank" == 0 or M#"rank" == #(M#"twists") or kills(matrixOf(M, "rows"), matrixOf(N, "columns")),
        "a subsheaf does not lie in the next");
    hashTable {"top" => M, "bottom" => N, "rank" => M#"rank" - N#"rank", "c1" => M#"c1" - N#"c1"})
slopeFor = (F, gamma) -> dot(F#"c1", gamma) / F#"rank"

-- TEST, by Theorem V4: F is semistable for the class of the curve. Gives whether Theorem 7 shows that it is stable.
checkTest = (F, gamma, given) -> (
    (C, sample, N) := (testCurve(given@"curve"), given@"sample", F#"bottom");
    need(isMultiple(C#"class", gamma), "a test curve has another class");
    (k, base, weights) := (twistOf(sample@"twist"), integer(given@"base"), given@"weights");
    m := multiplicityOf weights;
    need(base >= 0 and #weights + m * base == m * eulerOn(C, F, k) / F#"rank", "a theta test has the wrong number of points");
    (V, vectors) := checkSample(C, matrixOf(F#"top", "rows"), sample);
    -- The values at D and at the Pᵢ, modulo the span of B.
    ev := apply(base + #weights, i -> (
        B := valueAt(C, (sample@"points")@i, matrixOf(N, "columns"));
        need(rankOf B == N#"rank", "a matrix drops its rank at a point of a test");
        composed(transpose kernelOf transpose B, vectors#i)));
    W := kernelOf stacked(V, take(ev, base));    -- V′
    ev = apply(drop(ev, base), e -> composed(e, W));
    -- A complement of Z in V′ stands for V′/Z.
    together := stacked(source W, ev);
    chosen := if isVoid together then {} else columnRankProfile mutableMatrix together;
    need(numcols W - #chosen <= eulerOn(C, N, k), "too many sections vanish at all points of a test");
    ev = apply(ev, e -> rowBasis e_chosen);
    M := thetaMatrix(C#"field", source W_chosen, ev, weights, m);
    need(nullityOf M == 0, "a theta matrix has the wrong nullity");
    #(given@"steps") > 0 and (checkIrreducible(C#"field", source W_chosen, ev, M, given@"steps", m, F#"rank"); true))

-- Theorem V6: every Weil divisor has an integer degree on e^(n−1) times the primitive multiple of γ.
-- If that of F is prime to its rank, no proper subsheaf has the slope of F.
isCoprime = (F, gamma) -> (
    integral := numerator \ (product(gamma, denominator) * gamma);
    d := freeDegree^(varietyDimension - 1) * dot(F#"c1", integral) / gcd integral;
    denominator d == 1 and gcd(numerator d, F#"rank") == 1)

-- PROOF, by Theorem V5: F is semistable for γ. Gives whether it is shown to be stable.
checkProof = (F, gamma, given) -> (
    (kind, content) := tagged given;
    isStrict := if kind == "line" then (need(F#"rank" == 1, "a sheaf does not have rank 1"); true)
    else if kind == "curve" then checkTest(F, gamma, (certificate@"tests")@content)
    else if kind == "sum" then (
        parts := apply(content, part -> fractionOf \ (part@0));
        need(all(parts, part -> #part == #gamma and min part >= 0 and max part > 0), "a class is not positive");
        need(#parts > 0 and isMultiple(sum parts, gamma), "the classes do not add up");
        member(true, apply(parts, content, (part, item) -> checkProof(F, part, item@1))))
    else if kind == "extension" then (
        E := readSub(content@0);
        halves := {quotientOf(E, F#"bottom"), quotientOf(F#"top", E)};
        need(slopeFor(halves#0, gamma) == slopeFor(F, gamma), "a class is not on its wall");
        for i to 1 do checkProof(halves#i, gamma, (content@1)@i);
        false)
    else uncovered {"the proof `", kind, "`"};
    isStrict or isCoprime(F, gamma))

-- Theorem V6. The rows C embed F in a sum of line bundles. The image of C·G lies in F and has its rank and c₁, so the two have
-- one double dual. C·G′ kills the relations of C·G, and so defines an endomorphism of that; at the site it is no scalar.
checkSheafEndomorphism = (F, given) -> (
    (G, images) := (readMatrix(given@"generators"), readMatrix(given@"images"));
    (A, C) := (matrixOf(F#"top", "rows"), matrixOf(F#"bottom", "rows"));
    need(kills(A, G) and kills(A, images), "the generators or their images are not in the sheaf");
    E := checkKernel(C * G, (certificate@"kernels")@(given@"relations"));
    need(numcols G - E#"rank" == F#"rank" and c1Of sumOfTwists sourceTwists G - E#"c1" == F#"c1",
        "the generators do not span the sheaf");
    need(kills(C * images, matrixOf(E, "columns")), "a map does not respect the relations");
    need(rankOf matrix {apply({G, images}, B -> asColumn valueAtSite(given@"site", C * B))} == 2, "the endomorphism is a scalar"))

-- What the claim says about F for the class γ, in words.
checkClaim = (F, gamma, kind, claim) -> (
    if kind == "stable" then (need(checkProof(F, gamma, claim@"proof"), "the proof shows only semistability"); "slope stable")
    else if kind == "subsheaf" then (
        E := quotientOf(readSub(claim@"sub"), F#"bottom");
        quotientOf(F#"top", E#"top");
        need(slopeFor(E, gamma) >= slopeFor(F, gamma), "the subsheaf has a smaller slope");
        {"not slope stable: it has a subsheaf", rankAnd(E#"rank", "slope", slopeFor(E, gamma))})
    else (
        -- Theorem V6: a chain whose quotients are semistable, with decreasing slopes.
        chain := {F#"bottom"} | apply(claim@"terms", readSub) | {F#"top"};
        graded := apply(drop(chain, 1), drop(chain, -1), quotientOf);
        pieces := apply(graded, G -> (G#"rank", slopeFor(G, gamma)));
        checkDecreasing pieces;
        need(#(claim@"proofs") == #graded, "the proofs do not fit the pieces");
        scan(graded, claim@"proofs", (G, proof) -> checkProof(G, gamma, proof));
        if #pieces == 1 then "slope semistable" else {"not slope semistable", piecesInWords pieces}))

checkSheaf = () -> (
    (kind, claim) := tagged(certificate@"claim");
    if not member(kind, {"filtration", "stable", "subsheaf", "endomorphism"}) then uncovered {"the claim `", kind, "`"};
    checkTheVariety();
    F := checkGivenSheaf();
    opening := {"on an integral variety of dimension ", toString varietyDimension, ", and modulo torsion, the sheaf"};
    if kind == "endomorphism" then (
        checkSheafEndomorphism(F, claim);
        return {opening, " of rank ", toString F#"rank",
            " is slope stable for no H: its double dual has an endomorphism that is not a scalar"});
    H := twistOf(claim@"polarization");
    need(#H == degreeLength P and min H > 0, "the polarization is not ample");
    gamma := classOf toList(varietyDimension - 1 : H);
    {opening, rankAnd(F#"rank", "degree", dot(F#"c1", gamma)), " for H = O(", demark(", ", toString \ H), ") is ",
        checkClaim(F, gamma, kind, claim)})

---------------------------------------------------------------------------------------------------------------------
-- 6. The program.
---------------------------------------------------------------------------------------------------------------------

if #scriptCommandLine != 3 then conclude(2, "Usage: M2 --script check-certificate.m2 PROBLEM CERTIFICATE")
problem = readJSON(scriptCommandLine#1, () -> uncovered {"a problem that is not plain JSON", PLAINLY})
certificate = readJSON(scriptCommandLine#2, () -> need(false, "the certificate is not JSON"))

-- A key that could change the meaning of the problem is never passed over.
for key in keys problem do if not member(key, {"characteristic", "field", "variables", "weights", "relations", "matrix",
        "source_twists", "target_twists", "sheaf", "bundle", "incoming", "incoming_twists", "modulo_torsion", "double_dual",
        "polarization", "version", "note", "expected"}) then uncovered {"the key `", key, "` of the problem", PLAINLY}

readSheafKind = () -> (
    isNamed := problem#?"bundle";
    kind := if isNamed then problem#"bundle" else optional(problem, "sheaf", "kernel");
    if not member(kind, if isNamed then {"canonical", "tangent", "cotangent", "normal", "conormal", "restricted_tangent"}
        else {"kernel", "cokernel", "image", "homology"}) then uncovered {"the sheaf `", toString kind, "`"};
    idle := (if isNamed then {"sheaf", "matrix", "source_twists", "target_twists"} else {})
        | (if kind == "homology" then {} else {"incoming", "incoming_twists"});
    for key in idle do if problem#?key then uncovered {"the key `", key, "` for the sheaf `", kind, "`"};
    kind)

checkFiles = () -> (
    if optional(problem, "version", 1) =!= 1 then uncovered "this version of problem files";
    (format, version) := (certificate@"format", certificate@"version");
    isCurve := format === "sheafstab-certificate";
    if not isCurve and format =!= "sheafstab-variety-certificate" then uncovered {"the format `", toString format, "`"};
    if isCurve and not member(certificate@"verdict", {"semistable", "not_semistable", "stable", "not_stable"})
    then uncovered {"the verdict `", toString(certificate@"verdict"), "`"};
    if not member(version, if isCurve then {1, 2, 3, 4} else {1}) then uncovered {"version ", toString version, " of the format"};
    ground = makeField(problem@"characteristic", T -> if not problem#?"field" then T_0
        else readPolynomial((problem@"field")@"minimal_polynomial", T, hashTable {(problem@"field")@"generator" => T_0}));
    weights := twistOf \ optional(problem, "weights", apply(problem@"variables", x -> 1));
    need(all(weights, w -> min w >= 0 and #select(w, e -> e > 0) == 1), "a variable does not have one positive degree");
    P = (ground#"K")(monoid [Variables => #(problem@"variables"), Degrees => weights, Join => false]);
    if not instance(optional(problem, "relations", {}), List) then uncovered {"relations that are not a list", PLAINLY};
    equations = select(problemForm \ optional(problem, "relations", {}), f -> f != 0);
    need(all(equations, isHomogeneous), "the equations are not homogeneous");
    -- On a product, a complete intersection of a codimension below that of the irrelevant ideal is saturated.
    I = spanOf(P, equations);
    I = if degreeLength P == 1 then saturated I
        else fold((J, xs) -> if #equations < #xs then J else saturate(J, ideal xs), I, factorsOf P);
    S = P / I;
    sheafKind = readSheafKind();
    if isCurve then checkCurve() else checkSheaf())

conclude(0, {"Proved: ", try checkFiles() else need(false, "a file is malformed, or Macaulay2 failed on it")})
