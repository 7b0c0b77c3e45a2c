-- Usage: M2 --script m2/bench.m2
--
-- Times warm calls of isSemistable on the problem paper/quartic_332, and prints the medians in seconds as JSON.
-- No call finds its answer in a cache: "new_matrix" reuses the ring, and "new_ring" checks the curve again too.

loadPackage("SheafStab", FileName => currentFileDirectory | "SheafStab.m2")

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
print concatenate("{\"new_matrix\": ", format(6, 10, 10, 10, "e", medianTime(() -> freshMatrix S)),
    ", \"new_ring\": ", format(6, 10, 10, 10, "e", medianTime(() -> freshMatrix(P / ideal equation))), "}")
