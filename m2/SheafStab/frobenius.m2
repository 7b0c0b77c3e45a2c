-- Characteristic p: Frobenius pull-backs, strong semistability and Hilbert-Kunz multiplicities.

-- As bundleMethod, with a number of pull-backs first. `body` gets the bundle, the keys of the request and the options.
pullbackMethod = (resultType, types, methodOptions, body) -> (
    f := method(TypicalValue => resultType, Options => methodOptions);
    for T in types do f(ZZ, T) := o -> (e, X) ->
        body(bundleOf(X, noOptions ++ o), {"exponent" => checkCount("the exponent", e)}, o);
    f)

frobeniusPullbackBundle = pullbackMethod(KernelBundle, bundleTypes, sheafOptions,
    (F, arguments, o) -> bundleAt(ring F, askBundle(F, "frobenius_pullback", arguments, o), "bundle", {}))

frobeniusSlopes = pullbackMethod(List, bundleTypes, sheafOptions,
    (F, arguments, o) -> typeAt(recall(F, "frobenius_filtration", arguments, o), "hn"))

hilbertKunzFunction = pullbackMethod(ZZ, {Ideal}, limitOptions,
    (F, arguments, o) -> numberAt(recall(F, "colength", arguments, o), "colength"))

depthToJSON = o -> if o.DepthLimit === null then {} else {"depth" => checkCount(DepthLimit, o.DepthLimit)}

FrobeniusAnalysis = new Type of HashTable
FrobeniusAnalysis.synonym = "Frobenius analysis"

analysisOf = (F, o) -> (
    result := recall(F, "frobenius", depthToJSON o, o);
    period := listAt(result, "period", numberAt);
    new FrobeniusAnalysis from {
        "strongly semistable" => truthAt(result, "strongly_semistable"),
        "first unstable" => numberAt(result, "first_unstable"),
        "period" => if period =!= null then toSequence period,
        "depth" => numberAt(result, "depth"),
        "reason" => textAt(result, "reason"),
        "types" => listAt(result, "frobenius_hn", typeAt),
        "scope" => scopeLines F})

frobeniusAnalysis = bundleMethod(FrobeniusAnalysis, {DepthLimit => null}, analysisOf)

printAs(FrobeniusAnalysis, A -> (
        verdict := A#"strongly semistable";
        {if verdict === null then "undecided" else if verdict then "strongly semistable" else "not strongly semistable",
            A#"reason"}
        | apply(#A#"types", i -> "pull-back " | toString(i + 1) | ": " | describePieces A#"types"#i)
        | A#"scope"))

isStronglySemistable = bundleMethod(Boolean, {DepthLimit => null}, (F, o) -> (
        A := analysisOf(F, o);
        if A#"strongly semistable" === null then remark("not decided: " | A#"reason");
        A#"strongly semistable"))

hilbertKunzOptions = {DepthLimit => null, Normalize => false} | limitOptions

hilbertKunzBounds = method(TypicalValue => Sequence, Options => hilbertKunzOptions)
hilbertKunzBounds Ideal := o -> I -> toSequence listAt(
    recall(bundleOf(I, noOptions ++ o), "hilbert_kunz", depthToJSON o, o), "hilbert_kunz_bounds", fractionAt)

hilbertKunzMultiplicity = method(TypicalValue => QQ, Options => hilbertKunzOptions)
hilbertKunzMultiplicity Ideal := o -> I -> (
    (low, high) := hilbertKunzBounds(I, o);
    if low == high then low
    else remark("not decided: the multiplicity lies between " | toString low | " and " | toString high))
