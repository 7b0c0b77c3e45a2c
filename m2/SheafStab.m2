newPackage("SheafStab",
    Version => "0.2.0",
    Date => "December 21, 2026",
    Headline => "stability of sheaves on curves and varieties, with proofs",
    Authors => {{Name => "The SheafStab project"}},
    Keywords => {"Algebraic Geometry"},
    AuxiliaryFiles => true,
    Configuration => {"library" => ""},
    PackageImports => {"ForeignFunctions", "Saturation"},
    -- Sheaves moved from Core to this package in Macaulay2 1.23.
    PackageExports => if Core.Dictionary#?"CoherentSheaf" then {} else {"Varieties"},
    DebuggingMode => false)

export {
    -- bundles
    "KernelBundle", "vectorBundle", "syzygyBundle", "slope", "torsionLength", "inclusionMap", "embeddingMap",
    "normalizationMap", "problemFile",
    -- named bundles
    "canonicalLineBundle", "tangentLineBundle", "normalBundle", "conormalBundle", "restrictedTangentBundle",
    "linearSystemBundle", "isProjectivelyNormal",
    -- other models, divisors and constructions
    "smoothModel", "divisorBundle", "riemannRochBasis", "extensionBundle", "modificationBundle", "pullbackBundle",
    "frobeniusPushforwardBundle", "exactFormsBundle",
    -- varieties
    "tangentVectorBundle", "cotangentVectorBundle", "drawnBundle", "isGeneralVerdict", "firstChernClass",
    "chernClasses", "bogomolovDiscriminant", "StableRegion", "stableRegion", "stabilityWalls",
    -- sections
    "sectionDimension", "sectionBasis", "sectionFractions", "sectionMatrix",
    -- stability
    "isSemistable", "isStable", "computeSemistability", "destabilizingSubbundle", "stabilityWitness",
    "DestabilizingSection", "destabilizingSection", "smallestDestabilizingPower", "splittingType",
    "HarderNarasimhanFiltration", "harderNarasimhanFiltration", "harderNarasimhanType", "harderNarasimhanPolygon",
    "subbundles", "gradedPieces", "maxSlope", "minSlope", "stabilityCertificate", "verifyCertificate",
    -- summands and isomorphisms
    "bundleSummands", "summandType", "jordanHolderFactors", "jordanHolderType", "isPolystable", "bundleIsomorphism",
    "isSEquivalent", "UpToTwist",
    -- characteristic p
    "frobeniusPullbackBundle", "frobeniusSlopes", "isStronglySemistable", "FrobeniusAnalysis", "frobeniusAnalysis",
    "hilbertKunzMultiplicity", "hilbertKunzBounds", "hilbertKunzFunction", "hilbertKunzDensity",
    "hilbertKunzDensityBounds", "frobeniusThreshold", "frobeniusThresholdBounds", "TimeBudget",
    -- closures
    "tightClosure", "frobeniusClosure", "solidClosure", "tightClosureBounds", "frobeniusClosureBounds",
    "isInTightClosure", "isInFrobeniusClosure", "isInSolidClosure", "frobeniusClosureExponent", "closureDegreeBounds",
    "closureCertificate",
    -- options
    "sheafStabOptions", "TimeLimit", "MemoryLimit", "RandomSeed", "Normalize", "ModuloTorsion", "ExteriorPower",
    "SymmetricPower", "FrobeniusExponent", "Twist", "Claim", "DepthLimit", "Polarization", "MemberNumber",
    "MethodWithNamedOptions"}

-- Later releases of Macaulay2 have this symbol in Core.
if not Core.Dictionary#?"Threads" then export {"Threads"}

auxiliaryDirectory = toAbsolutePath currentPackage#"auxiliary files"
packageOptions = options currentPackage

load "./SheafStab/options.m2"
load "./SheafStab/library.m2"
load "./SheafStab/requests.m2"
load "./SheafStab/polynomials.m2"
load "./SheafStab/varieties.m2"
load "./SheafStab/normalization.m2"
load "./SheafStab/bundles.m2"
load "./SheafStab/printing.m2"
load "./SheafStab/modules.m2"
load "./SheafStab/operations.m2"
load "./SheafStab/named.m2"
load "./SheafStab/sections.m2"
load "./SheafStab/stability.m2"
load "./SheafStab/filtration.m2"
load "./SheafStab/frobenius.m2"
load "./SheafStab/certificates.m2"
load "./SheafStab/structure.m2"
load "./SheafStab/closures.m2"
load "./SheafStab/chern.m2"
load "./SheafStab/walls.m2"
load "./SheafStab/families.m2"
load "./SheafStab/models.m2"
load "./SheafStab/constructions.m2"
load "./SheafStab/parameter.m2"

beginDocumentation()

load "./SheafStab/documentation/keys.m2"
load "./SheafStab/documentation/package.m2"
load "./SheafStab/documentation/bundles.m2"
load "./SheafStab/documentation/sections.m2"
load "./SheafStab/documentation/stability.m2"
load "./SheafStab/documentation/frobenius.m2"
load "./SheafStab/documentation/varieties.m2"
load "./SheafStab/documentation/constructions.m2"
load "./SheafStab/documentation/structure.m2"
load "./SheafStab/documentation/closures.m2"

load "./SheafStab/tests/inputs.m2"
load "./SheafStab/tests/modules.m2"
load "./SheafStab/tests/normalization.m2"
load "./SheafStab/tests/stability.m2"
load "./SheafStab/tests/frobenius.m2"
load "./SheafStab/tests/varieties.m2"
load "./SheafStab/tests/constructions.m2"
load "./SheafStab/tests/closures.m2"
