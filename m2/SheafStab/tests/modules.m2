TEST /// -- the conormal sheaf of the twisted cubic, as it is
R = QQ[x,y,z,w]
I = minors(2, matrix {{x, y, z}, {y, z, w}})
F = sheaf((I/I^2) ** (R/I))
assert(isSemistable F and not isStable F and slope F == -5)
assert(splittingType F == {-5, -5} and torsionLength F == 0)
assert(sheaf vectorBundle F === F)
///

TEST /// -- the conormal sheaf of a canonical curve of genus 4, and its subbundle
R = QQ[x,y,z,w]
I = ideal(y*z - x*w, x^3 + y^3 + z^3 + 2*w^3)
F = sheaf((I/I^2) ** (R/I))
assert(not isSemistable F and not isStable F and slope F == -15)
f = inclusionMap destabilizingSubbundle F
assert(target f === module F and isWellDefined f and isHomogeneous f and isInjective f)
assert(slope source f == -12 and slope cokernel f == -18)
///

TEST /// -- subbundles map into the user's own kernel, cokernel, image and subquotient
S = ZZ/101[x,y,z]/(x^4 + y^3*z + z^4)
A = matrix {{x^3, y^3, z^2}}
K = generators kernel A
bundleDegree = M -> euler sheaf M + 2 * rank M
for X in {A, kernel A, cokernel transpose A, image transpose K, cokernel presentation kernel A,
    subquotient(id_(dual source A) ** vars S, transpose A)} do (
    F := vectorBundle X;
    M := if instance(X, Matrix) then kernel X else X;
    assert(module F == M);
    E := destabilizingSubbundle F;
    f := inclusionMap E;
    assert(ambient E === F and target f == M and source f === module E);
    assert(isWellDefined f and isHomogeneous f and isInjective f);
    assert(rank source f == 1 and bundleDegree source f == degree E and degree E > slope F);
    assert(torsionLength cokernel f == 0);
    for G in {F, E} do (
        g := embeddingMap G;
        assert(isWellDefined g and isHomogeneous g and dim kernel g <= 0 and matrix G * g == 0);
        assert(dim(kernel matrix G / image g) <= 0)))
///

TEST /// -- a subbundle of a subbundle
S = QQ[s,t]
for X in {map(S^0, S^{3, 1, 0}, 0), cokernel map(S^{3, 1, 0, -1}, S^{-1}, {{s^4}, {t^2}, {s}, {1}})} do (
    steps := subbundles harderNarasimhanFiltration X;
    E := destabilizingSubbundle steps#1;
    f := inclusionMap steps#1 * inclusionMap E;
    assert(isWellDefined f and target f == module vectorBundle X and splittingType source f == {3}))
///

TEST /// -- torsion
S = QQ[x,y,z]/(x^4 + y^4 + z^4)
M = cokernel transpose matrix {{x^2, x*y, x*z}}
assert(torsionLength M == 4 and torsionLength sheaf(S^1/x^2) == 8 and torsionLength S^2 == 0)
assert try (isSemistable M; false) else true
F = vectorBundle(M, ModuloTorsion => true)
assert(isStable F and degree F == 20 and match("modulo torsion of length 4", toString F))
assert try (isSemistable M; false) else true
assert(torsionLength module F == 0 and slope sheaf F == 10)
N = S^{3} ++ M
f = inclusionMap destabilizingSubbundle(N, ModuloTorsion => true)
assert(isWellDefined f and slope source f == 12 and slope cokernel f == 10)
///

TEST /// -- an ideal that is not saturated
P = QQ[x,y,z]
S = P / (ideal vars P * (x^4 + y^3*z + z^4))
A = matrix {{x^3, y^3, z^2}}
assert(harderNarasimhanType A == {(1, -15), (1, -17)} and sectionDimension(A, Twist => 4) == 1)
for X in {A, cokernel transpose A} do (
    f := inclusionMap destabilizingSubbundle X;
    assert(isWellDefined f and slope source f == maxSlope X and slope cokernel f == minSlope X);
    assert isWellDefined embeddingMap vectorBundle X)
///

TEST /// -- operations
S = QQ[x,y,z]/(x^4 + y^3*z + z^4)
F = syzygyBundle {x^3, y^3, z^2}
G = syzygyBundle S
assert(harderNarasimhanType F(4) == {(1, 1), (1, -1)})
assert(harderNarasimhanType dual F == {(1, 17), (1, 15)})
assert(harderNarasimhanType(F ++ G) == {(2, -6), (1, -15), (1, -17)})
assert(harderNarasimhanType(F ** G) == {(2, -21), (2, -23)})
assert(harderNarasimhanType Hom(F, G) == {(2, 11), (2, 9)})
assert(harderNarasimhanType symmetricPower(2, F) == {(1, -30), (1, -32), (1, -34)})
assert(degree determinant F == -32 and rank HH^0 (exteriorPower(2, F))(8) == 1)
assert(degree(F / destabilizingSubbundle F) == -17 and degree \ gradedPieces F == {-15, -17})
assert(rank HH^0 Hom(G, G) == 1 and rank HH^1 Hom(G, G) == 9 and HH^2 G == 0)
assert(matrix symmetricPower(2, F) == map(S^{-3, -3, -2}, S^{-6, -6, -5, -6, -5, -4},
        {{2*x^3, y^3, z^2, 0, 0, 0}, {0, x^3, 0, 2*y^3, z^2, 0}, {0, 0, x^3, 0, y^3, 2*z^2}}))
assert try (G / F; false) else true
///

TEST /// -- named bundles
R = QQ[x,y,z,w]
curves = {
    minors(2, matrix {{x, y, z}, {y, z, w}}) => {(2, 5)},
    monomialCurveIdeal(R, {1, 3, 4}) => {(2, 7)},
    ideal(y^2 + 2*z^2 + 3*w^2, x^2 - z^2 - 2*w^2) => {(2, 8)},
    ideal(y*z - x*w, x^2*y + 2*y^3 + x*y*w - z^2*w - w^3, x^3 + 2*x*y^2 - z^3 + x^2*w - z*w^2) => {(1, 12), (1, 10)},
    ideal(y*z - x*w, x^3 + y^3 + z^3 + 2*w^3) => {(1, 18), (1, 12)}}
for curve in curves do (
    X := Proj(R / curve#0);
    g := genus X;
    assert(harderNarasimhanType normalBundle X == curve#1);
    assert(harderNarasimhanType conormalBundle X == reverse apply(curve#1, (r, mu) -> (r, -mu)));
    K := canonicalLineBundle X;
    assert(degree K == 2*g - 2 and rank HH^0 K == g and rank HH^0(K ** tangentLineBundle X) == 1);
    assert(degree restrictedTangentBundle X == 4 * degree X);
    assert(isProjectivelyNormal X == (curve#1 != {(2, 7)})))
S = QQ[x,y,z]/(x^4 + y^4 + z^4)
assert(isStable linearSystemBundle OO_(Proj S)(2) and slope linearSystemBundle OO_(Proj S)(2) == -8/5)
assert(slope linearSystemBundle {x, y, z} == -2 and slope linearSystemBundle canonicalLineBundle S == -2)
///

TEST /// -- a ring that is not normal has sections with denominators
R = QQ[x,y,z,w]
S = R / monomialCurveIdeal(R, {1, 3, 4})
assert(splittingType syzygyBundle S == {-5, -5, -6})
assert(sectionDimension(S^1, Twist => 1) == 5 and hilbertFunction(1, S) == 4)
(B, h) = sectionFractions(S^1, Twist => 1)
assert(numcols B == 5 and numgens trim image B == 5 and h != 1 and isSubset(ideal B * ideal vars S, ideal h))
assert try (sectionBasis(S^1, Twist => 1); false) else true
assert(image sectionBasis(S^1, Twist => 2) == image super basis(2, S^1))
for strategy in {"symmetric", "exterior"} do assert(isSemistable(syzygyBundle S, Strategy => strategy) === false)
///
