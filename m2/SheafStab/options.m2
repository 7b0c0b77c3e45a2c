-- The options that every computation takes, and checks of arguments.

-- An option that is null in a call has the session's value.
limitOptions = {TimeLimit => null, MemoryLimit => null, Threads => null, RandomSeed => null, Verbose => null}
sheafOptions = {Normalize => false, ModuloTorsion => false} | limitOptions
noOptions = new OptionTable from sheafOptions

sessionOptions = new OptionTable from {
    TimeLimit => infinity, MemoryLimit => infinity, Threads => 0, RandomSeed => 0, Verbose => false}

checkInteger = (name, n, low, high) -> (
    if not instance(n, ZZ) then error("expected ", toString name, " to be an integer");
    if n < low then error("expected ", toString name, " to be at least ", toString low);
    if n > high then error("expected ", toString name, " to be at most ", toString high);
    n)

checkCount = (name, n) -> checkInteger(name, n, 0, 2^31 - 1)
checkTwist = k -> checkInteger("the twist", k, -2^62, 2^62)

checkBoolean = (name, b) -> (
    if not instance(b, Boolean) then error("expected ", toString name, " to be true or false");
    b)

-- A name in any case, as a string or a symbol.
checkChoice = (name, choice, choices) -> (
    word := toLower toString choice;
    if not member(word, choices) then error("expected ", toString name, " to be one of ", demark(", ", format \ choices));
    word)

checkSize = (name, x) -> (
    if x === infinity then return x;
    if not (instance(x, ZZ) or instance(x, QQ) or instance(x, RR) and isFinite x) or x < 0
    then error("expected ", toString name, " to be a nonnegative number or infinity");
    x)

-- The limits of one call.
limitsOf = o -> (
    limits := applyPairs(sessionOptions, (key, default) -> (key, if o#key === null then default else o#key));
    checkSize(TimeLimit, limits#TimeLimit);
    checkSize(MemoryLimit, limits#MemoryLimit);
    checkCount(Threads, limits#Threads);
    checkInteger(RandomSeed, limits#RandomSeed, 0, 2^64 - 1);
    checkBoolean(Verbose, limits#Verbose);
    limits)

sheafStabOptions = method(TypicalValue => OptionTable, Options => limitOptions, Dispatch => Thing)
sheafStabOptions Sequence := o -> arguments -> (
    if #arguments > 0 then error "expected options only";
    sessionOptions = limitsOf o)

remark = message -> (stderr << "-- " << message << endl << flush;)

-- Looks `key` up in a mutable table, and computes it the first time.
remember = (store, key, compute) -> if store#?key then store#key else store#key = compute()
