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
            f = f * if found "*" then readPower() else (found "/"; 1 / (natural() * 1_(coefficientRing R)));
        f);
    readSum = () -> (
        f := if found "-" then -readProduct() else (found "+"; readProduct());
        while member(tokens#(at + 1), {"+", "-"}) do f = f + if found "+" then readProduct() else (found "-"; -readProduct());
        f);
    first(readSum(), at + 2 == #tokens or fail()))

-- A field is a table with the ring K, its generator, and the coefficients of the generator's minimal polynomial.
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
    hashTable {"K" => K, "generator" => sub(A_0, K), "modulus" => c})

polynomialAt = (c, x) -> sum(#c, i -> c#i * x^i)
inField = (K, q) -> if char K == 0 then q * 1_K else (numerator q * 1_K) / (denominator q * 1_K)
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
-- 2. Places and linear algebra. The ground field is K, the ambient ring is P, and the ideal is I.
---------------------------------------------------------------------------------------------------------------------

-- A place is a map to a finite field L from the elements of K without a denominator there. Ranks only drop along it.
placeOf = memoize(given -> (
        p := numerator fractionOf(given@"characteristic");
        need(p > 0 and member(char P, {0, p}), "a place has the wrong characteristic");
        F := makeField(p, T -> if #(given@"modulus") == 0 then T_0
            else polynomialAt(apply(given@"modulus", c -> inField(coefficientRing T, fractionOf c)), T_0));
        (L, root) := (F#"K", readNumber(F, given@"generator"));
        R := L(monoid P);
        isProper := #(ground#"modulus") > 2;
        phi := map(R, P, gens R | if isProper then {root * 1_R} else {});
        -- Macaulay2 must refuse a denominator, and must send the generator to a root of its minimal polynomial.
        need(char P > 0 or (try (phi(1/p * P_0); false) else true), "this Macaulay2 divides by zero");
        need(not isProper or phi(ground#"generator" * 1_P) == root and polynomialAt(apply(ground#"modulus", c -> phi(c * 1_P)), root) == 0,
            "a place is not a map of fields");
        hashTable {"field" => F, "L" => L, "ring" => R,
            "reduce" => A -> try phi A else need(false, "a prime divides a denominator")}))

-- The reduced Gröbner basis, monic. Where it has no denominator, the standard monomials stay a basis of P/I.
spanOf = (R, forms) -> ideal compress matrix {{0_R} | forms}
monicBasis = memoize(J -> spanOf(P, apply(flatten entries gens gb J, f -> f * (1 / leadCoefficient f))))

readPoint = (place, texts) -> apply(texts, text -> readNumber(place#"field", text))
valueAt = (A, point) -> (
    (L, R) := (coefficientRing ring A, ring A);
    need(#point == numgens R, "a point has the wrong number of coordinates");
    map(L^(numrows A), L^(numcols A), (map(L, R, point)) A))

isBlank = M -> numrows M == 0 or numcols M == 0
dense = M -> mutableMatrix(M, Dense => true)
rankOf = M -> if isBlank M then 0 else rank dense M
multiply = (M, N) -> if isBlank M or isBlank N then M * N else matrix(dense M * dense N)
columnBasis = M -> if isBlank M then {} else columnRankProfile dense M
rowBasis = M -> M^(if isBlank M then {} else rowRankProfile dense M)
-- A basis of the kernel, in columns.
kernelOf = M -> if isBlank M then id_(source M) else matrix nullSpace dense M
stacked = (F, matrices) -> if #matrices == 0 then map((ring F)^0, F, 0) else if #matrices == 1 then matrices#0 else
    stacked(F, take(matrices, #matrices // 2)) || stacked(F, drop(matrices, #matrices // 2))
asRow = M -> matrix(ring M, {flatten entries M})

vanishes = (A, G, fault) -> (
    need(twists source A == twists target G, "two matrices do not fit together");
    forms := compress flatten(A * G);
    need(forms == 0 or forms % I == 0 or degreeLength P > 1 and forms % saturated() == 0, fault))
factorsOf = R -> apply(degreeLength R, f -> select(gens R, x -> (degree x)#f != 0))
saturated = memoize(() -> fold((variables, J) -> saturate(J, ideal variables), factorsOf P, I))

---------------------------------------------------------------------------------------------------------------------
-- 3. The theta matrix. `fibres` holds the value map of the space V at each point Pᵢ, as a matrix.
---------------------------------------------------------------------------------------------------------------------

-- The number m of copies. Theorems 5 and V4 need N + m|D| = mc, for N points Pᵢ and the base points D.
copiesOf = (weights, baseCount, c) -> (
    m := #(weights@0);
    need(m > 0 and #weights + m * baseCount == m * c, "a theta test has the wrong number of points");
    m)

-- M(λ): V^m → ⊕ im evᵢ, (s₁, …, s_m) ↦ (Σⱼ λᵢⱼ evᵢ(sⱼ))ᵢ.
thetaMatrix = (place, fibres, weights, m) -> (
    need(#weights == #fibres and all(weights, row -> #row == m), "the weights of a theta test have the wrong shape");
    stacked((place#"L")^(m * numcols fibres#0), apply(fibres, weights, (ev, row) -> matrix {readPoint(place, row)} ** rowBasis ev)))

thetaNullity = (place, fibres, weights, m) -> (M := thetaMatrix(place, fibres, weights, m); numcols M - rankOf M)

-- Theorem 7. Let each evᵢ have rank r and let M(λ) be invertible. Every M(λ′)·M(λ)⁻¹ keeps the fibres of a subsheaf of
-- the same slope. So there is none if the first diagonal blocks of their products generate all r × r matrices.
checkIrreducible = (place, fibres, weights, m, steps, r) -> (
    M := thetaMatrix(place, fibres, weights, m);
    need(all(fibres, ev -> rankOf ev == r) and numrows M == numcols M and rankOf M == numrows M, "a theta matrix is not invertible");
    (inverseM, corner) := (matrix inverse dense M, toList(0 .. r - 1));
    columns := (id_(source M))_corner;
    blocks := for other in steps list (columns = multiply(thetaMatrix(place, fibres, other, m), multiply(inverseM, columns)))^corner;
    algebra := {id_((ring M)^r)};
    while #algebra < r^2 do (
        products := algebra | flatten table(algebra, blocks, times);
        larger := products_(rowRankProfile dense stacked((ring M)^(r^2), asRow \ products));
        need(#larger > #algebra, "the blocks do not generate all matrices");
        algebra = larger))

-- A piece is a rank and a slope.
needDecreasing = pieces -> need(all(#pieces - 1, i -> pieces#i#1 > pieces#(i + 1)#1), "the slopes do not decrease")
describePieces = pieces -> if #pieces == 1 then "semistable" else
    {"not semistable: its graded pieces have the ranks and slopes ", demark(", ", apply(pieces, piece -> {"(", toString piece#0, ", ", toString piece#1, ")"}))}

---------------------------------------------------------------------------------------------------------------------
-- 4. Curves.
---------------------------------------------------------------------------------------------------------------------

linearVariables = R -> select(gens R, x -> degree x == {1})

-- For a homogeneous ideal J of a curve: its saturation, in an order with z last, and the number t₀ of Lemma 1, from
-- which on S_t = H⁰(O(t)). It checks that O(1) is a line bundle, and that h⁰(O) = 1.
coordinateRing = J -> (
    R := ring J;
    need(dim J == 2, "the equations do not define a curve");
    if dim(J + spanOf(R, linearVariables R)) > 0 then uncovered "the variables of degree 1 have a common zero on a curve";
    z := index last select(linearVariables R, x -> dim(J + x) == 1);
    w := flatten degrees R;
    if z < #w - 1 then R = newRing(R, MonomialOrder => {Weights => w, Weights => apply(#w, i -> if i == z then -1 else 0), GRevLex => w});
    J = sub(J, vars R);
    -- z is last, so it divides an element of the Gröbner basis if it divides the leading term.
    S := if all(flatten entries leadTerm gens gb J, f -> f % R_z != 0) then J else saturate(J, R_z);
    need(S === J or dim(S / J) <= 0, "the curve has isolated or embedded points");
    initial := monomialIdeal leadTerm gens gb S + monomialIdeal R_z;
    torsion := ideal saturate(initial, monomialIdeal vars R) / ideal initial;
    t0 := if torsion == 0 then 0 else max flatten degrees source basis torsion;
    -- A section of O is f/z^t₀ with f ∈ S_t₀, such that z^t₀ divides v^t₀·f for each variable v of degree 1.
    if t0 > 0 then need(hilbertFunction(t0, ((S + R_z^t0) : ideal apply(linearVariables R, v -> v^t0)) / S) == 1, "the curve is not connected");
    (S, t0))

-- The coordinates of a row of forms of degree e, in columns.
coordinatesOf = (row, e) -> (
    (L, monomials) := (coefficientRing ring row, matrix basis(e, ring row));
    map(L^(numcols monomials), L^(numcols row), if numcols monomials * numcols row == 0 then 0 else lift(last coefficients(row, Monomials => monomials), L)))
multiplicationBy = memoize((v, e) -> coordinatesOf(v * matrix basis(e, ring v), e + first degree v))

-- The degree matrix B(k): ⊕S_{k+a} → ⊕S_{k+b} of a matrix over a graded ring S, and the monomial vectors of its columns.
-- For speed, the rows and the columns of one twist are multiplied by each monomial v together.
degreeMatrix = (f, k) -> (
    (S, L) := (ring f, coefficientRing ring f);
    grouped := F -> apply(unique twists F, t -> (t#0, positions(twists F, s -> s == t)));
    height := sum(twists target f, b -> numcols basis(k + b#0, S));
    (blocks, vectors) := ({map(L^height, L^0, 0)}, {map(source f, S^0, 0)});
    for group in grouped source f do (
        (a, columns) := group;
        parts := apply(grouped target f, (b, rows) -> (b, #rows, coordinatesOf(flatten f_columns^rows, b - a)));
        for v in flatten entries basis(k + a, S) do (
            vectors = append(vectors, v * (id_(source f))_columns);
            blocks = append(blocks, stacked(L^#columns, apply(parts, (b, count, C) -> (
                            X := multiply(multiplicationBy(v, b - a), C);
                            reshape(L^(numrows X * count), L^#columns, X)))))));
    (matrix {blocks}, matrix {vectors}))

-- Lemma 2: the Jacobian matrix of J has the rank c of a curve at every zero of J but the origin.
-- In place of many minors, take c random combinations of its rows: one row u, and the others D. Let D be onto. Where
-- the rank is less than c, u is then a combination of the rows of D. So u·s vanishes there, for every s with D·s = 0.
isSmoothCurve = J -> dim J == 2 and (
    (S, c, bad) := (ring J / J, numgens ring J - 2, J);
    if c <= 2 then return dim(J + minors(c, jacobian J)) <= 0;
    combinations := count -> random(S^{count : -1}, target jacobian S) * jacobian S;
    any(2 .. 4 + 2 * c * max flatten degrees J, attempt -> (
            k := attempt // 2;
            D := first degreeMatrix(combinations(c - 1), k);
            if rankOf D < numrows D then return false;
            products := multiply(first degreeMatrix(combinations 1, k), kernelOf D);
            if products != 0 then bad = bad + ideal lift(basis(k - 1, S) * products_(columnBasis products), ring J);
            dim bad <= 0)))

-- The curve at a place, as a quotient ring.
ringAt = memoize(place -> place#"ring" / place#"reduce" monicBasis I)
pointOn = (place, texts) -> (
    point := readPoint(place, texts);
    need(any(point, x -> x != 0) and valueAt(gens ideal ringAt place, point) == 0, "a point is not on the curve");
    point)
rankAt = (A, site) -> (place := placeOf(site@"place"); rankOf valueAt(place#"reduce" A, pointOn(place, site@"point")))

degreeMatrixAt = (place, A, k) -> degreeMatrix((place#"reduce" A) ** ringAt place, k)
hasAllSections = (A, k) -> completeFrom == 0 or all(twists source A, a -> a#0 + k >= completeFrom)

-- A bundle is a table with its matrix, rank and degree, and its summands if these were measured apart.
makeBundle = (A, r, e, summands) -> hashTable {"A" => A, "rank" => r, "degree" => e, "summands" => summands}
slopeOf = F -> F#"degree" / F#"rank"
totalTwist = F -> sum flatten twists F

-- Lemma 3: the rank and degree of ker A, from the corank ρ at a point.
measureKernel = (A, given) -> (
    (place, k) := (placeOf((given@"site")@"place"), integer(given@"twist"));
    r := numcols A - rankAt(A, given@"site");
    e := if r == 0 then 0 else if given@"generators" === null then (
        -- 1. A is onto, since its image in the twist k generates the target.
        B := first degreeMatrixAt(place, A, k);
        need(r == numcols A - numrows A and all(twists target A, b -> b#0 + k >= 0) and rankOf B == numrows B, "a matrix is not onto");
        curveDegree * (totalTwist source A - totalTwist target A))
    else (
        -- 2. rank B_G(k) ≤ h⁰(F(k)) ≤ nullity B_A(k − 1) + ρd. If they are equal, the number is χ(F(k)).
        G := readMatrix(given@"generators");
        vanishes(A, G, "the generators of a bundle are not in the kernel of its matrix");
        (sections, before) := (rankOf first degreeMatrixAt(place, G, k), first degreeMatrixAt(place, A, k - 1));
        need(hasAllSections(A, k - 1) and sections == numcols before - rankOf before + r * curveDegree, "the generators do not give all sections");
        sections - r * (k * curveDegree + 1 - curveGenus));
    need((r, e) === (given@"rank", given@"degree"), "a bundle has another rank or degree");
    makeBundle(A, r, e, {}))

-- The blocks of A, in the order of their first columns. The kernel of A is the sum of theirs.
blocksOf = A -> (
    (rowsOf, left) := (columns -> select(numrows A, i -> A_columns^{i} != 0), toList(0 .. numcols A - 1));
    while #left > 0 list (
        columns := {left#0};
        while (larger := select(left, j -> member(j, columns) or A_{j}^(rowsOf columns) != 0)) != columns do columns = larger;
        left = select(left, j -> not member(j, columns));
        A_columns^(rowsOf columns)))

kernelBundle = (A, given) -> (
    F := if not instance(given, List) then measureKernel(A, given) else (
        used := 0;
        summands := for B in blocksOf A list
            if numrows B == 0 then makeBundle(B, 1, curveDegree * totalTwist source B, {}) else measureKernel(B, given@((used = used + 1) - 1));
        need(used == #given, "a matrix has other blocks");
        makeBundle(A, sum(summands, E -> E#"rank"), sum(summands, E -> E#"degree"), select(summands, E -> E#"rank" > 0)));
    need(F#"rank" > 0, "a bundle is zero");
    F)

-- The kernel of A with further rows.
properSubbundle = (F, given) -> (
    C := readMatrix(given@"rows");
    need(twists source C == twists source F#"A", "the rows of a subbundle do not fit");
    E := kernelBundle(F#"A" || C, given@"invariants");
    need(E#"rank" < F#"rank", "a subbundle is not proper");
    E)

-- The data of a theta test with the threshold τ. V is the kernel of B_A(k), for a complete twist k, less what does not vanish at D.
curveTest = (F, tau, given) -> (
    (place, k, weights) := (placeOf(given@"place"), integer(given@"twist"), given@"weights");
    m := copiesOf(weights, #(given@"base"), tau + k * curveDegree + 1 - curveGenus);
    need(hasAllSections(F#"A", k) and #weights == #(given@"points"), "a theta test has a wrong twist or wrong weights");
    (B, columns) := degreeMatrixAt(place, F#"A", k);
    V := kernelOf B;
    columns = lift(columns, place#"ring");
    ev := texts -> multiply(valueAt(columns, pointOn(place, texts)), V);
    V = multiply(V, kernelOf stacked(source V, ev \ given@"base"));
    (place, ev \ given@"points", weights, m))

-- Theorem 5: every subbundle E has m·(deg E − τ·rank E) ≤ nullity M(λ).
checkBound = (F, tau, excess, given) -> (
    test := curveTest(F, tau, given);
    need(thetaNullity test <= last test * excess, {"the theta matrix for the slope ", toString tau, " has too large a kernel"}))

-- Theorem 6: the subbundles give the vertices of a concave polygon, and no subbundle lies above the line of any edge.
curvePieces = (F, given) -> (
    vertices := {(0, 0)} | apply(apply(given@"subbundles", E -> properSubbundle(F, E)) | {F}, E -> (E#"rank", E#"degree"));
    need(#(given@"edges") == if F#"rank" == 1 then 0 else #vertices - 1, "each edge needs one theta test");
    pieces := for i to #vertices - 2 list (
        (r, e, s, f) := vertices#i | vertices#(i + 1);
        need(s > r, "the ranks of the subbundles do not increase");
        tau := (f - e) / (s - r);
        if F#"rank" > 1 then checkBound(F, tau, e - tau * r, (given@"edges")#i);
        (s - r, tau));
    needDecreasing pieces;
    pieces)

-- The graded pieces of a direct sum are the sums of those of its summands.
sumPieces = (F, proofs) -> (
    tested := select(F#"summands", E -> E#"rank" > 1);
    need(#(F#"summands") > 0 and #tested == #proofs, "each summand of rank 2 or more needs one filtration");
    pieces := flatten apply(tested, proofs, (E, proof) -> curvePieces(E, proof@"filtration"))
        | for E in F#"summands" list if E#"rank" == 1 then (1, slopeOf E) else continue;
    apply(rsort unique(last \ pieces), tau -> (sum(select(pieces, piece -> piece#1 == tau), first), tau)))

-- Lemma 4: if A·G = 0 = G·R, G has rank r, and ker Rᵀ has rank r and degree −deg F, then F is coker R modulo torsion.
checkMap = (F, G, R) -> (vanishes(F#"A", G, "a map does not land in the bundle"); vanishes(G, R, "a map does not respect the relations"))
checkPresented = (F, G, R, given) -> (
    checkMap(F, G, R);
    D := kernelBundle(transpose R, given@"dual");
    need(rankAt(G, given@"site") == F#"rank" and D#"rank" == F#"rank" and D#"degree" == -F#"degree", "a presentation is not one of the bundle");
    (G, R))
presentationOf = (F, given) -> checkPresented(F, readMatrix(given@"generators"), readMatrix(given@"relations"), given)

-- So a matrix G′ with A·G′ = 0 = G′·R is an endomorphism. It is a scalar only if it is a multiple of G.
checkCurveEndomorphism = (F, given) -> (
    (G, R) := presentationOf(F, given@"presentation");
    images := readMatrix(given@"images");
    checkMap(F, images, R);
    both := transpose(asRow G % I || asRow images % I);
    need(rank lift(last coefficients both, coefficientRing P) == 2, "the endomorphism is a scalar"))

-- The Jacobian matrix of the equations, and the Euler fields, which lie in its kernel on X.
jacobianMap = () -> sheafMap(degrees source gens equationsOfX, degrees P, entries transpose jacobian equationsOfX)
eulerFields = () -> sheafMap(degrees P, apply(units(), H -> 0 * H), apply(gens P, x -> apply(degree x, w -> w * x)))
incomingMatrix = A -> problemMatrix(problem@"incoming", twists source A, optional(problem, "incoming_twists", null))
kindOfSheaf = () -> optional(problem, "bundle", optional(problem, "sheaf", "kernel"))

-- Lemma 4a. If Z spans the kernel of (G | B) at a general point, then (im G + im B)/im B is, up to torsion, the cokernel
-- of the first rows of Z. For ker A/im B, take generators G of ker A.
subquotientRelations = (G, B, given) -> (
    (Z, sites) := (readMatrix((given@"syzygies")#0), (given@"syzygies")#1);
    vanishes(G | B, Z, "the syzygies of the given sheaf do not hold");
    need(rankAt(G | B, sites@0) + rankAt(Z, sites@1) == numrows Z, "the syzygies of the given sheaf do not span all");
    Z^(toList(0 ..< numcols G)))
homologyRelations = (A, B, given) -> (
    vanishes(A, B, "the matrices are no monad");
    subquotientRelations(first presentationOf(kernelBundle(A, (given@"cycles")#0), (given@"cycles")#1), B, given))

-- Checks that F is the sheaf of the problem, and names that. It is coker R modulo torsion, or its dual ker Rᵀ.
checkGiven = (F, given) -> (
    (kind, J) := (kindOfSheaf(), jacobianMap());
    isDual := member(kind, {"canonical", "cotangent", "normal"});
    imageRelations := G -> subquotientRelations(G, map(target G, P^0, 0), given);
    isLine := member(kind, {"tangent", "canonical", "cotangent"}) and numrows J == numgens P - 2;
    (R, name) := if kind == "cokernel" then (givenMatrix(), "given cokernel modulo torsion")
    else if kind == "image" then (imageRelations givenMatrix(), "given image")
    else if kind == "homology" then (
        A := givenMatrix();
        if A == 0 then (incomingMatrix A, "given cokernel modulo torsion")
        else (homologyRelations(A, incomingMatrix A, given), "given homology modulo torsion"))
    else if kind == "restricted_tangent" then (eulerFields(), "restricted tangent bundle")
    -- The conormal bundle is the image of the differentials of the equations.
    else if member(kind, {"normal", "conormal"}) then (imageRelations transpose J, kind | " bundle")
    -- On a complete intersection, adjunction gives the tangent bundle.
    else if member(kind, {"tangent", "canonical", "cotangent"}) then (
        if isLine then map(P^{totalTwist source J - totalTwist target J}, P^0, 0) else homologyRelations(J, eulerFields(), given),
        if isDual then "canonical bundle" else "tangent bundle")
    else uncovered {"the sheaf `", kind, "`"};
    isKernelOf := K -> need(twists source K == twists source F#"A" and entries K == entries F#"A", "the kernel is not that of the given sheaf");
    if isDual then isKernelOf transpose R else if isLine then isKernelOf map(P^0, target R, 0)
    else checkPresented(F, readMatrix((given@"onto")@"images"), R, given@"onto");
    {"; it is the ", name})

checkCurve = () -> (
    isKernel := kindOfSheaf() == "kernel";
    if not isKernel and not certificate#?"given" then uncovered {"a certificate that speaks only of a kernel made from the problem", PLAINLY};
    if degreeLength P > 1 then uncovered "a curve with several gradings";
    equations := I;
    (I, completeFrom) = coordinateRing I;
    P = ring I;
    equationsOfX = sub(equations, vars P);
    place := placeOf((certificate@"smooth")@"place");
    -- The singular points form a closed set, which is empty over K if it is so at a place.
    need(isSmoothCurve place#"reduce" equationsOfX, "the curve is not shown to be smooth");
    (curveDegree, curveGenus) = (eulerOf(poincare I, {1}) - eulerOf(poincare I, {0}), 1 - eulerOf(poincare I, {0}));
    F := kernelBundle(if isKernel then givenMatrix() else readMatrix((certificate@"given")@"matrix"), certificate@"invariants");
    subject := if isKernel then {} else checkGiven(F, certificate@"given");
    (kind, given) := tagged(certificate@"proof");
    (verdict, words) := if kind == "filtration" or kind == "sum" then (
        pieces := if kind == "sum" then sumPieces(F, given) else curvePieces(F, given);
        (if #pieces == 1 then "semistable" else "not_semistable", describePieces pieces))
    else if kind == "coprime" then (
        need(gcd(F#"rank", F#"degree") == 1, "the rank and the degree are not coprime");
        if F#"rank" > 1 then checkBound(F, slopeOf F, 0, given@"theta");
        ("stable", "stable"))
    else if kind == "irreducible" then (
        checkIrreducible(curveTest(F, slopeOf F, given@"theta") | (given@"steps", F#"rank"));
        ("stable", "stable"))
    -- Theorem 8: a stable bundle has no proper subbundle of at least its slope, and no endomorphisms but scalars.
    else if kind == "subbundle" then (
        E := properSubbundle(F, given);
        need(slopeOf E >= slopeOf F, "the subbundle has a smaller slope");
        ("not_stable", {"not stable: it has a subbundle of rank ", toString E#"rank", " and slope ", toString slopeOf E}))
    else if kind == "endomorphism" then (
        checkCurveEndomorphism(F, given);
        ("not_stable", "not stable: it has an endomorphism that is not a scalar"))
    else uncovered {"the proof `", kind, "`"};
    need(verdict === certificate@"verdict", "the proof is one of another verdict");
    {"on a smooth connected curve of genus ", toString curveGenus, " and degree ", toString curveDegree,
        ", the bundle of rank ", toString F#"rank", " and degree ", toString F#"degree", " is ", words, subject})

-- χ(O(t)) on a subscheme, from the numerator Σ c·T^u of its Hilbert series: it is Σ c·χ(O(t − u)) on the ambient space.
-- On each factor, that is the number of monomials of degree s, and ± the number in the degree −s − Σ weights.
monomialCount = memoize((w, s) -> if s < 0 then 0 else if #w == 1 then (if s % w#0 == 0 then 1 else 0)
    else if max w == 1 then binomial(s + #w - 1, #w - 1) else sum(s // w#0 + 1, i -> monomialCount(drop(w, 1), s - i * w#0)))
eulerOf = (series, t) -> sum(listForm series, (u, c) -> c * product(factorsOf P, t - u, (variables, s) -> (
            w := rsort apply(variables, x -> sum degree x);
            monomialCount(w, s) - (-1)^#w * monomialCount(w, -s - sum w))))

---------------------------------------------------------------------------------------------------------------------
-- 5. Varieties. X has dimension n. A class is the list of its coefficients on the monomial classes.
---------------------------------------------------------------------------------------------------------------------

dot = (u, v) -> sum(u, v, times)
units = () -> entries id_(ZZ^(degreeLength P))
cutSeries = (series, degrees) -> series * product(degrees, e -> 1 - (ring series)_e)
hasNoBasePoint = e -> min e >= 0 and (max flatten degrees P == 1 or dim(I + ideal basis(e, P)) <= 0)
-- The product of some divisors, as a class.
classOf = divisors -> (
    H := QQ(monoid [Variables => degreeLength P]);
    apply(monomialClasses, e -> coefficient(H_e, product(divisors, t -> dot(t, gens H)) * 1_H)))

-- Lemma V2: X is geometrically integral and regular in codimension 1. These conditions are open, so a place may show them.
checkVariety = reduce -> (
    (J, count) := (reduce I, numgens I);
    (R, factors) := (ring J, factorsOf ring J);
    n = numgens P - #factors - count;
    isIntersection = #factors > 1 or codim J == count;
    if #factors > 1 then (
        if max flatten degrees P > 1 then uncovered "weights on a product of spaces";
        -- In each affine chart, the Jacobian matrix has full rank outside codimension 2. So X is a normal complete intersection.
        charts := fold((variables, partial) -> flatten table(variables, partial, (x, chart) -> append(chart, x - 1)), factors, {{}});
        singular := J + minors(count, jacobian J);
        if count > 0 and any(charts, chart -> dim(singular + ideal chart) > n - 2) then uncovered "on a product of spaces, equations that are not shown to be a normal complete intersection";
        -- It is connected if the i-th term of the Koszul complex has no H^i, for i > 0.
        for S in subsets degrees source gens I do if #S > 0 then (
            indices := apply(factors, sum S, (variables, e) -> if e == 0 then 0 else if e >= #variables then #variables - 1 else infinity);
            if sum indices === #S then uncovered "a complete intersection whose Koszul complex does not show it connected"))
    else (
        w := flatten degrees P;
        if not isIntersection then (I = saturate I; J = reduce monicBasis I; n = dim I - 1; need(saturate J == topComponents J, "the variety has associated points of lower dimension"));
        -- O(1) is a line bundle outside codimension 2.
        for q in select(1 .. max w, isPrime) do need(dim(J + spanOf(R, select(gens R, x -> (degree x)#0 % q != 0))) <= n - 1, "O(1) is no line bundle in codimension 1");
        -- A smooth curve section shows the regularity. It is connected in a complete intersection, and is tested otherwise.
        if count > 0 then (
            section := null;
            need(any(20, attempt -> isSmoothCurve(section = J + spanOf(R, apply(n - 1, i -> random(lcm w, R))))),
                "the variety is not shown to be regular in codimension 1");
            if not isIntersection then coordinateRing section));
    hilbertNumerator = if isIntersection then cutSeries(1_(degreesRing P), degrees source gens I) else poincare I;
    -- A monomial class vanishes on X if every H_i has degree 0 on its curve.
    monomialClasses = select(sort compositions(#factors, n - 1), e -> (
            series := cutSeries(hilbertNumerator, flatten apply(e, units(), (i, H) -> toList(i : H)));
            #factors == 1 or any(units(), H -> eulerOf(series, H) != eulerOf(series, 0 * H))));
    need(#monomialClasses > 0, "the equations define no variety of positive dimension"))

-- A test curve: the class, χ(O_C) and the degrees of the H_i on the generic member C, and smooth points of a member at a place.
testCurve = memoize(i -> (
        given := (certificate@"curves")@i;
        place := placeOf(given@"place");
        (kind, family) := tagged(given@"family");
        local R; local cuts; local gamma; local chi; local degreesOnC; local pull; local equations; local images;
        if kind == "cuts" then (
            (R, cuts, pull) = (place#"ring", twistOf \ family, identity);
            need(#cuts == n - 1 and all(cuts, e -> #e == degreeLength P and max e > 0 and hasNoBasePoint e), "the cuts of a curve have base points");
            series := cutSeries(hilbertNumerator, cuts);
            (gamma, chi) = (classOf cuts, eulerOf(series, degree 1_P));
            (degreesOnC, equations, images) = (apply(units(), H -> eulerOf(series, H) - chi), (place#"reduce" if isIntersection then I else monicBasis I)_*, gens R))
        else (
            (e, m) := (integer(family@"degree"), twistOf(family@"map"));
            need(kind == "plane" and I == 0 and max flatten degrees P == 1 and e > 0 and min m >= 0, "a plane curve does not map to the variety");
            (R, cuts, pull, equations) = ((place#"L")(monoid [Variables => 3]), {{e}}, t -> {dot(t, m)}, {});
            (chi, degreesOnC) = (1 - binomial(e - 1, 2), e * m);
            gamma = apply(monomialClasses, exponents -> dot(degreesOnC, apply(factorsOf P, variables -> #variables - 1) - exponents));
            images = apply(given@"map", terms -> readForm(place#"field", R, terms)));
        forms := apply(given@"cuts", terms -> readForm(place#"field", R, terms));
        haveDegrees := (forms, degrees) -> #forms == #degrees and all(forms, degrees, (f, e) -> f == 0 or isHomogeneous f and degree f == e);
        need(haveDegrees(forms, cuts) and haveDegrees(images, pull \ degrees P), "the forms of a curve do not have the degrees of its family");
        E := map(R^1, , {equations | forms});
        D := jacobian E;
        isPoint := (R, point) -> all(factorsOf R, variables -> any(variables, x -> point#(index x) != 0));
        points := for texts in given@"points" list (
            own := readPoint(place, texts);
            image := first entries valueAt(matrix {images}, own);
            need(isPoint(R, own) and isPoint(P, image) and valueAt(E, own) == 0 and rankOf valueAt(D, own) == numgens R - degreeLength R - 1,
                "a point is not a smooth point of its curve");
            (own, image));
        hashTable {"place" => place, "ring" => R, "class" => gamma / (c -> c / 1), "chi" => chi, "degrees" => degreesOnC, "pull" => pull, "points" => points}))

valueOn = (A, site) -> (C := testCurve(site#0); valueAt((C#"place")#"reduce" A, last(C#"points"@(site#1))))
rankOn = (A, site) -> if site === null then 0 else rankOf valueOn(A, site)
-- χ(O_C(k)).
eulerOn = (C, k) -> dot(C#"degrees", k) + C#"chi"

-- Lemma V1. Monomials with independent values, as many as h⁰(O_C(aⱼ + k)), are a basis on the generic curve. Let V be
-- their combinations that A kills at the points. It holds the reduction of every section of (ker A)(k) on C.
-- The result has the value map of V at each point.
sampleOf = (C, A, given) -> (
    (k, R, points) := (twistOf(given@"twist"), C#"ring", apply(given@"points", i -> C#"points"@i));
    need(#points > 0, "a sample has no points");
    monomials := apply(given@"monomials", e -> monomialOf(R, e));
    valuesFor := memoize(t -> (
            e := dot(C#"degrees", t);
            need(e < 0 or e > -2 * C#"chi", "the degree of a line bundle does not determine its sections");
            chosen := if e < 0 then {} else select(monomials, f -> degree f == C#"pull" t);
            row := if #chosen == 0 then map(R^1, R^0, 0) else matrix {chosen};
            M := stacked((coefficientRing R)^#chosen, apply(points, point -> valueAt(row, point#0)));
            need(e < 0 or #chosen == eulerOn(C, t) and rankOf M == #chosen, "the monomials are not all sections of a line bundle");
            M));
    evs := apply(#points, i -> directSum apply(twists source A, a -> (valuesFor(a + k))^{i}));
    reduced := (C#"place")#"reduce" A;
    V := kernelOf stacked(source evs#0, apply(points, evs, (point, ev) -> rowBasis valueAt(reduced, point#1) * ev));
    (k, points, evs, V))

-- Lemma V3: a kernel of rank ρ has at most the degree u(A) = dim V − ρ·χ(O_C(k)) on C.
sourceDegree = (C, A) -> sum(twists source A, a -> dot(C#"degrees", a))
upperDegree = (C, A, rho, sample) -> if rho == 0 then 0 else if rho == numcols A then sourceDegree(C, A) else (
    need(sample =!= null, "a count of sections is missing");
    (k, points, evs, V) := sampleOf(C, A, sample);
    numcols V - rho * eulerOn(C, k))

-- A saturated subsheaf is a table with its rank, its degrees on the monomial classes, rows that cut it out, and columns
-- that span it at a general point. This one is ker A, or its annihilator in the dual.
saturatedSheaf = (A, given, isDual) -> (
    rho := numcols A - rankOn(A, given@"site");
    G := if given@"syzygies" =!= null then readMatrix (given@"syzygies")#0;
    -- The rank at a point is the generic one if it is maximal, or if syzygies span the kernel at a point.
    if G =!= null then vanishes(A, G, "the syzygies of a matrix are not in its kernel");
    need(if G =!= null then rankOn(G, (given@"syzygies")#1) == rho else rho == 0 or rho == numcols A - numrows A or A == 0, "the rank of a matrix is not proved");
    whole := apply(monomialClasses, e -> sum(twists source A, a -> intersectionNumber(a, e)));
    degrees := if rho == 0 then 0 * whole else if rho == numcols A then whole else for i to #whole - 1 list (
        measure := (given@"measures")@i;
        C := testCurve(measure@"curve");
        need(positions(C#"class", c -> c != 0) == {i}, "a degree is measured on a curve of another class");
        -- The image of G lies in ker A, and the image of Aᵀ in its annihilator, each with the full rank.
        imageDegree := (B, r) -> sourceDegree(C, B) - upperDegree(C, B, numcols B - r, measure@"lower");
        lower := if measure@"by_syzygies" then imageDegree(known G, rho) else sourceDegree(C, A) + imageDegree(transpose A, numcols A - rho);
        need(lower == upperDegree(C, A, rho, measure@"upper"), "the bounds for the degree of a kernel do not meet");
        lower / (C#"class")#i);
    hashTable if isDual then {"rank" => numcols A - rho, "degrees" => degrees - whole, "rows" => if G =!= null then transpose G, "columns" => transpose A}
    else {"rank" => rho, "degrees" => degrees, "rows" => A, "columns" => G})
known = A -> (need(A =!= null, "the syzygies of a matrix are missing"); A)

-- The least degree e whose forms have no common zero on X. A monomial class times e^(n−1) is that of a curve.
freeDegree = memoize(() -> if degreeLength P > 1 then 1 else first select(1 .. lcm flatten degrees P, e -> hasNoBasePoint {e}))
intersectionNumber = memoize((t, exponents) -> (
        series := cutSeries(hilbertNumerator, flatten apply(exponents, units(), (i, H) -> toList(i : freeDegree() * H)));
        (eulerOf(series, t) - eulerOf(series, 0 * t)) / (freeDegree())^(n - 1)))

-- The sheaf is M/N. The problem gives the matrices of the kernels 0 and 1, and the certificate those of the others.
subsheaf = memoize(given -> (
        proof := (certificate@"kernels")@(given#0);
        need((proof@"matrix" === null) == (given#0 < 2), "the matrix of a subsheaf is missing, or replaces a given one");
        saturatedSheaf(if given#0 < 2 then givenMatrices#(given#0) else readMatrix(proof@"matrix"), proof, given#1)))

-- The rank and degrees of U/W, which is checked to be a subquotient.
quotientOf = (U, W) -> (
    need(W#"rank" < U#"rank", "a subsheaf is not proper");
    vanishes(known U#"rows", known W#"columns", "a subsheaf does not lie where it should");
    (U#"rank" - W#"rank", U#"degrees" - W#"degrees"))
slopeFor = (gamma, U, W) -> ((r, degrees) := quotientOf(U, W); dot(gamma, degrees) / r)
primitive = gamma -> gamma / gcd gamma

-- Theorem V4, for U/W. Values are taken modulo the span of W. V′ is the part of V that vanishes at D, and Z the part
-- that vanishes at the Pᵢ too. If dim Z ≤ χ(W(k)|C), then nullity 0 on (V′/Z)^m proves U/W semistable for the class of C.
checkTest = (U, W, gamma, given) -> (
    (C, weights, baseCount) := (testCurve(given@"curve"), given@"weights", integer(given@"base"));
    need(primitive C#"class" == primitive gamma, "a curve has the wrong class");
    (k, points, evs, V) := sampleOf(C, known U#"rows", given@"sample");
    m := copiesOf(weights, baseCount, slopeFor(C#"class", U, W) + eulerOn(C, k));
    B := (C#"place")#"reduce" known W#"columns";
    ev := i -> (
        span := valueAt(B, last(points@i));
        need(rankOf span == W#"rank", "a matrix drops rank at a point of a theta test");
        multiply(transpose kernelOf transpose span * evs#i, V));
    need(baseCount >= 0, "a theta test has the wrong number of points");
    V = multiply(V, kernelOf stacked(source V, apply(baseCount, ev)));
    fibres := apply(#weights, i -> ev(baseCount + i));
    kept := columnBasis stacked(source V, fibres);
    need(numcols V - #kept <= dot(C#"class", W#"degrees") + W#"rank" * eulerOn(C, k), "too many sections vanish in a theta test");
    test := (C#"place", apply(fibres, fibre -> fibre_kept), weights, m);
    if #(given@"steps") == 0 then need(thetaNullity test == 0, "a theta matrix is not injective")
    else checkIrreducible(test | (given@"steps", U#"rank" - W#"rank"));
    #(given@"steps") > 0)

-- Checks that U/W is semistable for a class, and says whether the proof shows it stable.
checkSemistable = (U, W, gamma, proof) -> (
    (r, degrees) := quotientOf(U, W);
    need(#gamma == #degrees and min gamma >= 0 and max gamma > 0, "a class is not a positive combination of the monomials");
    (kind, given) := tagged proof;
    isStable := if kind == "line" then (need(r == 1, "a theta test is missing"); true)
    else if kind == "curve" then checkTest(U, W, gamma, (certificate@"tests")@given)
    -- Theorem V5: the conditions are linear in the class, and an extension of semistable sheaves of one slope is semistable.
    else if kind == "sum" then (
        classes := apply(given, part -> fractionOf \ part#0);
        need(#classes > 0 and sum classes == gamma, "the parts of a class do not add up");
        member(true, apply(classes, given, (part, item) -> checkSemistable(U, W, part, item#1))))
    else if kind == "extension" then (
        E := subsheaf given#0;
        need(slopeFor(gamma, E, W) == slopeFor(gamma, U, E), "a subsheaf has another slope");
        checkSemistable(E, W, gamma, given#1@0);
        checkSemistable(U, E, gamma, given#1@1);
        false)
    else uncovered {"the proof `", kind, "`"};
    -- Theorem V6: on this multiple of the class, all degrees are integers.
    isStable or gcd(r / 1, dot(primitive gamma, degrees) * (freeDegree())^(n - 1)) == 1)

-- Theorem V6. The rows C cut out N. Let C·G have the rank and degrees of F, and let R span its kernel. Then columns G′ of M
-- with C·G′·R = 0 give an endomorphism of the double dual.
checkSheafEndomorphism = (M, N, given) -> (
    (CG, images) := apply((given@"generators", given@"images"), columns -> (
            G := readMatrix columns;
            vanishes(known M#"rows", G, "a map does not land in the sheaf");
            known N#"rows" * G));
    R := saturatedSheaf(CG, (certificate@"kernels")@(given@"relations"), false);
    (r, degrees) := quotientOf(M, N);
    need(numcols CG - R#"rank" == r and apply(monomialClasses, e -> sum(twists source CG, a -> intersectionNumber(a, e))) - R#"degrees" == degrees,
        "the generators do not generate the sheaf in codimension 1");
    vanishes(images, known R#"columns", "a map does not respect the relations");
    need(rankOf(asRow valueOn(CG, given@"site") || asRow valueOn(images, given@"site")) == 2, "the endomorphism is not shown to differ from a scalar"))

-- The matrices of the kernels 0 and 1, and whether N is the annihilator of the second.
sheafOfProblem = () -> (
    noRows := F -> map(P^0, F, 0);
    kind := kindOfSheaf();
    if kind == "tangent" and problem#?"bundle" then return ({jacobianMap(), transpose eulerFields()}, true);
    if problem#?"bundle" or not member(kind, {"kernel", "cokernel", "image", "homology"}) then uncovered {"the sheaf `", kind, "`", PLAINLY};
    A := givenMatrix();
    if kind == "kernel" then ({A, noRows dual source A}, true)
    else if kind == "cokernel" then ({noRows target A, transpose A}, true)
    else if kind == "image" then ({noRows source A, A}, false)
    else ({A, transpose incomingMatrix A}, true))

checkSheaf = () -> (
    (kind, given) := tagged(certificate@"claim");
    if not member(kind, {"filtration", "stable", "subsheaf", "endomorphism"}) then uncovered {"the claim `", kind, "`"};
    equationsOfX = I;
    checkVariety if #(certificate@"curves") == 0 then identity else (placeOf((certificate@"curves")#0@"place"))#"reduce";
    (matrices, isDual) := sheafOfProblem();
    givenMatrices = matrices;
    (M, N) := (subsheaf {0, false}, subsheaf {1, isDual});
    (r, degrees) := quotientOf(M, N);
    subject := {"on an integral variety of dimension ", toString n, ", and modulo torsion, the sheaf of rank ", toString r};
    if kind == "endomorphism" then (
        checkSheafEndomorphism(M, N, given);
        return {subject, " is slope stable for no H: its double dual has an endomorphism that is not a scalar"});
    H := twistOf(given@"polarization");
    need(#H == degreeLength P and min H > 0, "the polarization is not ample");
    gamma := classOf toList(n - 1 : H);
    words := if kind == "stable" then (need(checkSemistable(M, N, gamma, given@"proof"), "the proof shows only that the sheaf is semistable"); "slope stable")
    else if kind == "subsheaf" then (
        E := subsheaf(given@"sub");
        need(slopeFor(gamma, E, N) >= slopeFor(gamma, M, E), "the subsheaf has a smaller slope");
        {"not slope stable: it has a subsheaf of rank ", toString(E#"rank" - N#"rank"), " and slope ", toString slopeFor(gamma, E, N)})
    else (
        -- Theorem V6: a chain with semistable quotients of decreasing slopes is the Harder–Narasimhan filtration.
        chain := {N} | subsheaf \ given@"terms" | {M};
        pieces := for i to #chain - 2 list (
            checkSemistable(chain#(i + 1), chain#i, gamma, (given@"proofs")@i);
            (chain#(i + 1)#"rank" - chain#i#"rank", slopeFor(gamma, chain#(i + 1), chain#i)));
        needDecreasing pieces;
        replace("semistable", "slope semistable", concatenate describePieces pieces));
    {subject, " and degree ", toString dot(gamma, degrees), " for H = O(", demark(", ", toString \ H), ") is ", words})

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

checkFiles = () -> (
    (format, version) := (certificate@"format", certificate@"version");
    isCurve := format === "sheafstab-certificate";
    if not isCurve and format =!= "sheafstab-variety-certificate" then uncovered {"the format `", toString format, "`"};
    if isCurve and not member(certificate@"verdict", {"semistable", "not_semistable", "stable", "not_stable"})
    then uncovered {"the verdict `", toString(certificate@"verdict"), "`"};
    if not member(version, if isCurve then {1, 2, 4} else {1}) then uncovered {"version ", toString version, " of the format"};
    ground = makeField(problem@"characteristic", T -> if not problem#?"field" then T_0
        else readPolynomial((problem@"field")@"minimal_polynomial", T, hashTable {(problem@"field")@"generator" => T_0}));
    weights := twistOf \ optional(problem, "weights", apply(problem@"variables", x -> 1));
    need(all(weights, w -> min w >= 0 and #select(w, e -> e > 0) == 1), "a variable does not have one positive degree");
    P = (ground#"K")(monoid [Variables => #(problem@"variables"), Degrees => weights, Join => false]);
    if not instance(optional(problem, "relations", {}), List) then uncovered {"relations that are not a list", PLAINLY};
    I = spanOf(P, problemForm \ optional(problem, "relations", {}));
    need(isHomogeneous I, "the equations are not homogeneous");
    if isCurve then checkCurve() else checkSheaf())

conclude(0, {"Proved: ", try checkFiles() else need(false, "a file is malformed, or Macaulay2 failed on it")})
