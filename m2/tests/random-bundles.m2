-- Compares seeded random bundles with Macaulay2's own rank, degree and cohomology.
-- `compareBundle n` depends on n alone, and gives the list of its disagreements.

needsPackage "SheafStab"

pickOne = choices -> choices#(random(#choices))

-- `random K` ignores the seed for some fields.
randomScalar = K -> (
    if K === QQ then random(-4, 4) / random(1, 2)
    else if instance(K, GaloisField) then random(char K) + random(char K) * K_0
    else promote(random char K, K))

randomForm = (d, S, dense) -> (
    terms' := if d < 0 then {} else first entries basis(d, S);
    if #terms' == 0 then 0_S
    else sum(if dense then terms' else apply(random(1, 2), i -> pickOne terms'),
        m -> m * if dense then randomScalar coefficientRing S else pickOne {1, 1, -1}))

isSmoothCurve = I -> dim I == 2 and dim(I + minors(codim I, jacobian I)) <= 0

-- Each curve passes through (0:...:0:1), where forms can be given a common zero.
throughPoint = f -> f - coefficient((last generators ring f)^(first degree f), f) * (last generators ring f)^(first degree f)

smoothIntersection = (P, ds, dense) -> while true do (
    I := ideal apply(ds, d -> (
            f := sum(if dense then 1 else 4, i -> randomForm(d, P, dense));
            if f == 0 then f else throughPoint f));
    if isSmoothCurve I then break I)

ambientSpace = (K, n) -> K(monoid [vars(26 - n .. 25)])

curveKinds = {
    "line" => (K, dense) -> ideal 0_(ambientSpace(K, 2)),
    "conic" => (K, dense) -> smoothIntersection(ambientSpace(K, 3), {2}, dense),
    "cubic" => (K, dense) -> smoothIntersection(ambientSpace(K, 3), {3}, dense),
    "quartic" => (K, dense) -> smoothIntersection(ambientSpace(K, 3), {4}, dense),
    "quintic" => (K, dense) -> smoothIntersection(ambientSpace(K, 3), {5}, dense),
    "elliptic quartic" => (K, dense) -> smoothIntersection(ambientSpace(K, 4), {2, 2}, dense),
    "twisted cubic" => (K, dense) -> monomialCurveIdeal(ambientSpace(K, 4), {1, 2, 3}),
    "quartic that is not normal" => (K, dense) -> monomialCurveIdeal(ambientSpace(K, 4), {1, 3, 4}),
    "quintic that is not normal" => (K, dense) -> monomialCurveIdeal(ambientSpace(K, 4), {1, 4, 5}),
    "unsaturated cubic" => (K, dense) -> (
        I := smoothIntersection(ambientSpace(K, 3), {3}, dense);
        I * (ideal vars ring I)^2),
    "quartic" => (K, dense) -> smoothIntersection(ambientSpace(K, 3), {4}, dense)}

fields = {QQ, ZZ/2, QQ, ZZ/3, GF(4, Variable => getSymbol "a"), ZZ/5, QQ, ZZ/101, GF(9, Variable => getSymbol "a")}

-- The rational quintic, on which Macaulay2's cohomology is slowest.
farFromNormal = S -> numgens S > 3 and degree S > 4

randomMatrix = (S, dense, commonZero) -> (
    -- Over QQ, Macaulay2 resolves dense modules in good time only if they are small, and the ring has few equations.
    if char S == 0 and numcols presentation S > 3 then dense = false;
    swelling := dense and char S == 0;
    small := numgens S > 3 and (swelling or farFromNormal S);
    rows := if small then 1 else pickOne {1, 1, 1, 2};
    ds := if small then pickOne {{1, 1}, {1, 2}, {1, 1, 1}, {1, 1, 2}}
    else apply(rows + random(1, 4 - rows), j -> random(1, if rows == 1 and not swelling then 3 else 2));
    entry := d -> (
        f := randomForm(d, S, dense);
        if commonZero and f != 0 then promote(throughPoint lift(f, ambient S), S) else f);
    map(S^rows, S^(-ds), table(rows, ds, (i, d) -> entry d)))

-- The Euler characteristic and the rank of a sheaf on a curve, from its Hilbert polynomial.
eulerAt = (M, k) -> (hilbertPolynomial M) k
sheafRank = M -> (eulerAt(M, 1) - eulerAt(M, 0)) // degree ring M
sheafDegree = M -> eulerAt(M, 0) - sheafRank M * eulerAt((ring M)^1, 0)

-- On space curves HH^0 is slow for all but small modules. HH^1 and the Hilbert polynomial give the same number.
sectionCount = (M, k) -> (
    if numgens ring M <= 3 or numgens M <= (if farFromNormal ring M then 3 else if char ring M > 0 then 12 else 7)
    then rank HH^0 (sheaf M)(k)
    else eulerAt(M, k) + rank HH^1 (sheaf M)(k))

compareBundle = n -> (
    setRandomSeed n;
    (K, kind, dense, commonZero) := (fields#(n % #fields), curveKinds#(n % #curveKinds), odd n, n % 4 >= 2);
    I := kind#1(K, dense);
    S := ring I / I;
    A := randomMatrix(S, dense, commonZero);
    -- The same sheaf without the irrelevant component, with which Macaulay2's cohomology is slow.
    saturated := ring I / saturate I;
    restrict := B -> map(saturated^(-degrees target B), saturated^(-degrees source B), sub(B, saturated));
    M := kernel restrict A;
    found := new MutableList;
    compare := (what, ours, theirs) -> if ours != theirs then found#(#found) = concatenate("bundle ", toString n,
        " on a ", kind#0, ": ", what, " is ", toString ours, ", and Macaulay2 has ", toString theirs, "\n", problemFile A);
    F := vectorBundle A;
    compare("the rank", rank F, sheafRank M);
    compare("the degree", degree F, sheafDegree M);
    -- The twists at which sections first appear.
    first' := floor(-slope F / degree S);
    for k from first' - 1 to first' + 2 do (
        h0 := sectionCount(M, k);
        compare("h^0 in twist " | toString k, sectionDimension(F, Twist => k), h0);
        compare("h^1 in twist " | toString k, rank HH^1 F(k), h0 - eulerAt(M, k));
        (B, pole) := sectionFractions(F, Twist => k);
        B = restrict B;
        compare("the number of independent sections in twist " | toString k,
            (numcols B, hilbertFunction(k + first degree pole, image B)), (h0, h0));
        compare("the image of the sections in twist " | toString k, restrict A * B == 0, true));
    -- The transpose gives a cokernel, which has torsion at the common zeros.
    C := cokernel transpose A;
    compare("the torsion of the cokernel", torsionLength C, sheafDegree C + sheafDegree M);
    G := vectorBundle(C, ModuloTorsion => true);
    compare("the type of the dual", harderNarasimhanType G, reverse apply(harderNarasimhanType F, (r, mu) -> (r, -mu)));
    compare("h^0 of the dual", sectionDimension(G, Twist => -first'), eulerAt(C, -first') + rank HH^1 (sheaf C)(-first') - torsionLength C);
    for E in drop(subbundles harderNarasimhanFiltration F, -1) do
        compare("a subbundle's rank and degree", (rank E, degree E), (sheafRank module E, sheafDegree module E));
    -- Macaulay2's powers are slow for a module with many generators.
    if rank F >= 2 and numgens M * numgens S <= 12 and (char K > 0 or not dense) then (
        k := ceiling(-2 * slope F / degree S);
        M = cokernel presentation M;
        compare("h^0 of the exterior square", sectionDimension(F, ExteriorPower => 2, Twist => k),
            sectionCount(exteriorPower(2, M), k));
        if char K != 2 and rank F == 2 then compare("h^0 of the symmetric square",
            sectionDimension(F, SymmetricPower => 2, Twist => k), sectionCount(symmetricPower(2, M), k)));
    toList found)
