-- The library's curve for a ring. It is checked once, and kept with the ring.

curveToJSON = S -> (
    words := dictionaryOf S;
    P := words#"ambient";
    equations := if S === P then {} else flatten entries generators gb presentation S;
    if not all(equations, isHomogeneous) then error "expected the equations of the curve to be homogeneous";
    {"characteristic" => char S,
        "variables" => words#"names",
        "weights" => flatten degrees P,
        "relations" => apply(equations, f -> polynomialToText(words, f)),
        "normalization" => S#?"SheafStab normalizes"}
    | if not words#?"generator" or #fieldBasis words == 1 then {} else {"field" => {
            "generator" => words#"generator name",
            "minimal_polynomial" => concatenate fieldPolynomialToText(words, words#"minimal polynomial")}})

-- The result of the command `curve`, or a Failure.
attemptCurve = (S, o) -> (
    if S#?"SheafStab curve" then return S#"SheafStab curve";
    outcome := attempt("curve", {"problem" => curveToJSON S}, null, {}, o);
    if instance(outcome, Reply) then S#"SheafStab curve" = outcome;
    outcome)

curveOf = orRaise @@ attemptCurve
askCurve = (S, command, arguments, o) -> send(command, arguments, (curveOf(S, o))#"handle", {}, o)

ringOf = X -> if instance(X, Ring) then X else ring X

isProjectivelyNormal = method(TypicalValue => Boolean, Options => limitOptions)
isProjectivelyNormal Ring :=
isProjectivelyNormal ProjectiveVariety := o -> X -> truthAt(askCurve(ringOf X, "is_normal", {}, o), "normal")

-- The map onto S from a ring that it is a quotient of.
restrictionMap = (S, R) -> (
    if R === S then return id_S;
    P := (dictionaryOf S)#"ambient";
    if (dictionaryOf R)#"ambient" =!= P or R =!= P and promote(presentation R, S) != 0
    then error "expected the curve to lie in the variety on which the sheaf is given";
    map(S, R, generators S))

-- The pull-back of a map of free modules, with its degrees.
pullBackMatrix = (phi, A) -> (
    T := target phi;
    map(T^(twistsOf target A), T^(twistsOf source A), phi A, Degree => degree A))

-- Pull-back is right exact, so it is computed on a presentation.
pullBackModule = (phi, M) -> cokernel pullBackMatrix(phi, presentation M)
