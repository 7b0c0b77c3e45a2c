-- The Harder-Narasimhan filtration.

HarderNarasimhanFiltration = new Type of HashTable
HarderNarasimhanFiltration.synonym = "Harder-Narasimhan filtration"

-- The ranks and slopes of the graded pieces.
typeAt = (result, key) -> listAt(result, key, (result, piece) ->
    (numberAt(result, piece | ".0"), fractionAt(result, piece | ".1")))

filtrationOf = (F, o) -> remember(F.cache, "filtration", () -> (
        result := askBundle(F, "filtration", {}, o);
        steps := listAt(result, "subbundles", (result, key) -> subbundleAt(F, result, key));
        new HarderNarasimhanFiltration from {"subbundles" => append(drop(steps, -1), F), "type" => typeAt(result, "hn")}))

harderNarasimhanFiltration = bundleMethod(HarderNarasimhanFiltration, {}, filtrationOf)

-- A method that reads a filtration, or that of a bundle.
filtrationMethod = (resultType, body) -> (
    f := bundleMethod(resultType, {}, (F, o) -> body(filtrationOf(F, o), o));
    f HarderNarasimhanFiltration := o -> H -> body(H, o);
    f)

subbundles = method(TypicalValue => List)
subbundles HarderNarasimhanFiltration := H -> H#"subbundles"
length HarderNarasimhanFiltration := H -> #subbundles H

harderNarasimhanType = filtrationMethod(List, (H, o) -> H#"type")
harderNarasimhanPolygon = filtrationMethod(List, (H, o) -> prepend((0, 0), apply(subbundles H, E -> (rank E, degree E))))
maxSlope = filtrationMethod(QQ, (H, o) -> last first H#"type")
minSlope = filtrationMethod(QQ, (H, o) -> last last H#"type")
destabilizingSubbundle = filtrationMethod(KernelBundle, (H, o) -> if length H > 1 then first subbundles H)

gradedPieces = filtrationMethod(List, (H, o) -> (
        F := last subbundles H;
        if length H == 1 then {F} else remember(F.cache, "pieces", () -> prepend(first subbundles H,
                drop(listAt(askBundle(F, "graded_pieces", {}, o), "pieces",
                        (result, key) -> bundleAt(ring F, result, key, {})), 1)))))

describePieces = pieces -> demark(", ", apply(pieces, (r, mu) -> "rank " | toString r | " of slope " | toString mu))

printAs(HarderNarasimhanFiltration, H -> (
        names := apply(length H - 1, i -> "F_" | toString(i + 1)) | {"F"};
        {demark(" < ", prepend("0", names))}
        | apply(length H, i -> concatenate(names#i, if i > 0 then ("/", names#(i - 1)), ": ", describePieces {H#"type"#i}))
        | scopeLines last subbundles H))
