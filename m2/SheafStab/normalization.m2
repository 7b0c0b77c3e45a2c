-- The normalization of a singular curve.

-- A polynomial ring with private variables, so that the user's symbols keep their values.
privateRing = (K, weights) -> (
    t := local t;
    K(monoid [t_0 .. t_(#weights - 1), Degrees => weights]))

-- `isPrime` and `integralClosure` need a prime field. Over an extension, its generator becomes a last
-- variable of the given degree. Gives the ideal of the curve there, without an irrelevant component.
overPrimeField = (S, generatorDegree) -> (
    words := dictionaryOf S;
    (P, extension) := (words#"ambient", words#?"generator");
    Q := if extension then privateRing(coefficientRing words#"polynomial ring", flatten degrees P | {generatorDegree})
    else privateRing(coefficientRing P, flatten degrees P);
    embed := if extension then map(Q, words#"polynomial ring", {last generators Q});
    scalar := if extension then embed @@ (words#"lift") else identity;
    equations := apply(flatten entries presentation S, f -> sum(listForm f, (powers, c) -> scalar c * Q_powers));
    I := ideal matrix(Q, {equations | if extension then {embed words#"minimal polynomial"} else {}});
    saturate(I, ideal take(generators Q, numgens P)))

-- The map from S to the integral closure of its quotient by the irrelevant component.
normalize = S -> (
    words := dictionaryOf S;
    (P, extension) := (words#"ambient", words#?"generator");
    if not isPrime overPrimeField(S, 1)
    then error "Normalize needs an integral curve, and this one is reducible or not reduced";
    I := overPrimeField(S, 0);
    closure := integralClosure(ring I / I, Variable => local t);
    -- The new variables come first, then those of S, then the generator of the field.
    count := numgens closure - numgens ring I;
    weights := take(flatten degrees closure, count);
    if any(weights, d -> d <= 0)
    then error "Normalize needs an integral curve, and this one is reducible over the algebraic closure";
    name := getSymbol first select(1, {"w", "u", "v", "t", "normalizing"},
        letter -> not any(words#"names", used -> match("^" | letter | "(_|$)", used)));
    Q := (coefficientRing P)(monoid [apply(count, i -> new IndexedVariable from {name, i}) | baseName \ generators P,
            Degrees => weights | flatten degrees P]);
    relations' := presentation closure;
    images := generators Q | if extension then {promote(words#"generator", Q)} else {};
    N := Q / trim ideal (map(Q, ring relations', images)) relations';
    N#"SheafStab normalizes" = map(N, S, drop(generators N, count)))

-- The map to the normalization if the curve is singular, and null if it is smooth.
normalizationOf = (S, o) -> remember(S, "SheafStab normalization", () -> (
        outcome := attemptCurve(S, o);
        if instance(outcome, Failure) then (if outcome#0 == "singular" then normalize S else raise outcome)))

normalizationScope = "the pull-back to the normalization, modulo torsion"
