-- Usage: M2 --script m2/bench.m2
--
-- Times warm calls of isSemistable on the problem paper/quartic_332, and prints the medians in microseconds as JSON.
-- No call finds its answer in a cache: "new_matrix" reuses the ring, and "new_ring" checks the curve again too.

loadPackage("SheafStab", FileName => toAbsolutePath currentFileDirectory | "SheafStab.m2")

P = QQ[x,y,z]
equation = x^4 + y^3*z + z^4
forms = matrix {{x^3, y^3, z^2}}
calls = 101

medianTime = prepare -> (sort apply(calls, i -> (
            A := prepare();
            timed := elapsedTiming isSemistable A;
            assert(timed#1 === false);
            timed#0)))#(calls // 2)

freshMatrix = S -> matrix(S, applyTable(entries forms, f -> promote(f, S)))
S = P / equation
isSemistable freshMatrix S
microseconds = prepare -> toString round(10^6 * medianTime prepare)
print concatenate("{\"new_matrix\": ", microseconds(() -> freshMatrix S),
    ", \"new_ring\": ", microseconds(() -> freshMatrix(P / ideal equation)), "}")
