-- Usage: M2 --script m2/soak.m2 [COUNT [FIRST]]
--
-- Compares COUNT seeded random bundles (200), from the seed FIRST (0) on, with Macaulay2's own computations.

loadPackage("SheafStab", FileName => toAbsolutePath currentFileDirectory | "SheafStab.m2")
load(toAbsolutePath currentFileDirectory | "tests/random-bundles.m2")

numberGiven = (i, default) -> (
    if #scriptCommandLine <= i then default
    else if match("\\A[0-9]+\\z", scriptCommandLine#i)
    then fold((n, digit) -> 10 * n + digit - 48, 0, ascii scriptCommandLine#i)
    else error "usage: M2 --script m2/soak.m2 [COUNT [FIRST]]")

(count, start) = (numberGiven(1, 200), numberGiven(2, 0))
failures = 0
for n from start to start + count - 1 do (
    found := compareBundle n;
    scan(found, print);
    if #found > 0 then failures = failures + 1;
    if (n - start + 1) % 20 == 0 then stderr << "-- " << n - start + 1 << " of " << count << endl << flush)
print(toString(count - failures) | " of " | toString count | " random bundles agree with Macaulay2")
exit(if failures == 0 then 0 else 1)
