"""A live Macaulay2 under errors, signals, limits and many calls."""

import signal
import time
import unittest
from collections.abc import Callable

from host import TIMEOUT, Session

SETUP = """S = QQ[x,y,z]/(x^9 + y^9 + z^9); A = matrix {{x^4 + y^2*z^2, y^4, z^4, x^7}};
    long = o -> sectionDimension splice(A, SymmetricPower => 30, Twist => 189, Strategy => "matrix", o);
    Q = QQ[a,b,c]/(a^4 + b^3*c + c^4); short = () -> isSemistable matrix {{a^3, b^3, c^2}}; short();
    septic = () -> (use(ZZ/100003[x,y,z]/(x^7 + y^7 + (x + y + z)^7 + z^7)); ideal(x^4, y^4, z^4));
    surface = () -> vars(QQ[x,y,z,w]/(x^40 + y^40 + z^40 + w^40 + x^37*y*z*w));"""

# Each bad input, and the words that its error must hold.
REFUSALS = {
    "isSemistable vars(QQ[x,y,z]/(y^2*z - x^3))": "Normalize",
    "splittingType vars(QQ[x,y,z])": "no curve is given",
    "isSemistable vars(QQ[x,y,z]/(x, y))": "not_a_curve",
    "isSemistable vars(QQ[x,y,z,w]/(x*z, x*w, y*z, y*w))": "not_connected",
    "isSemistable vars(QQ[x,y,z]/(x^2 + y^2 + z))": "homogeneous",
    "isSemistable(vars(QQ[x,y,z]/(x*y)), Normalize => true)": "reducible",
    "isSemistable(vars(QQ[x,y,z]/(x^2)), Normalize => true)": "not reduced",
    "isSemistable(vars(QQ[x,y,z]/(x^2 + y^2)), Normalize => true)": "reducible",
    "isSemistable matrix {{a + b^2, c}}": "homogeneous matrix",
    "isSemistable cokernel matrix {{a + b^2}, {c}}": "graded module",
    "isSemistable matrix {{a}}": "rank_zero",
    "isSemistable Q^0": "rank zero",
    "isSemistable(Q^1 ++ Q^1/a)": "torsion of length 4",
    "isSemistable(Q^1 ++ Q^1/b)": "ModuloTorsion => true",
    "isSemistable sheaf(Spec Q, Q^1)": "projective variety",
    "isSemistable vars(ZZ[s,t])": "coefficient ring",
    "isSemistable vars(RR[s,t])": "coefficient ring",
    "isSemistable vars((frac(QQ[u,v]))[s,t])": "coefficient ring",
    "splittingType vars((frac(QQ[u]))[s,t])": "stable member",
    "isSemistable vars((QQ[u]/(u^2 + 1))[s,t])": "toField",
    "isSemistable vars((toField(QQ[u]/(u^2 - 1)))[s,t])": "reducible",
    "isSemistable vars((toField(QQ[u,v]/(u^2 - 2, v^2 - 3)))[s,t])": "one generator",
    "isSemistable vars(QQ[s,t, Degrees => {{1, 0}, {1, 1}}])": "just one of the gradings",
    "isSemistable vars(QQ[s,t,u,v, Degrees => {2:{1, 0}, 2:{0, 1}}])": "polarization",
    "isSemistable(vars(QQ[x,y,z,w]/(x^2*y - z^2*w)), Normalize => true)": "codimension 1",
    "isSemistable vars(QQ[s,t, SkewCommutative => true])": "commutative",
    "isSemistable matrix {{1, 2}}": "polynomial ring",
    "isSemistable(vars Q, Strategy => 3)": '"theta"',
    "isSemistable(vars Q, TimeLimit => -1)": "TimeLimit",
    "isSemistable(vars Q, Threads => 2^40 + 1)": "Threads",
    "isSemistable(vars Q, Normalize => 1)": "true or false",
    "sectionDimension(vars Q, Twist => 2^64 + 3)": "twist",
    "sectionDimension(vars Q, SymmetricPower => -1)": "SymmetricPower",
    "syzygyBundle Q ++ syzygyBundle S": "same curve",
    "splittingType vars Q": "genus",
    "hilbertKunzMultiplicity ideal vars Q": "characteristic 0",
    "hilbertKunzMultiplicity ideal(R = ZZ/5[s,t]; R_0^2, R_0*R_1)": "not_primary",
    'verifyCertificate(vars Q, "{}")': "rejected",
    "long(MemoryLimit => 10^6)": "[limit]",
    "long(TimeLimit => 0.3)": "[limit]",
    "tightClosure(septic(), TimeLimit => 0.3)": "time limit",
    "isStable(surface(), TimeLimit => 0.3)": "time limit",
    "isStable(surface(), MemoryLimit => 10^6)": "memory limit",
}


class Live(unittest.TestCase):
    def setUp(self) -> None:
        self.session = Session()
        self.addCleanup(self.session.close)
        self.assertNotIn("error", self.session.ask(SETUP))

    def assert_usable(self) -> None:
        self.assertIn("[false]", self.session.ask("print toString [short()]"))

    def wait_until(self, condition: Callable[[], bool]) -> None:
        deadline = time.monotonic() + TIMEOUT
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.01)

    def test_bad_input_names_its_cause(self) -> None:
        for code, cause in REFUSALS.items():
            with self.subTest(code):
                errors = [line for line in self.session.ask(code).splitlines() if "error: " in line]
                self.assertIn(cause, "\n".join(errors))
        self.assert_usable()

    def test_interrupt_stops_the_job_and_frees_its_memory(self) -> None:
        idle = self.session.resident()
        for growth in (0, 100_000):
            self.session.send('(long(Verbose => false); print("fini" | "shed"))')
            self.wait_until(lambda size=idle + growth: self.session.busy() and self.session.resident() >= size)
            self.session.process.send_signal(signal.SIGINT)
            self.assertNotIn("finished", self.session.until("interrupted"))
            self.wait_until(lambda: not self.session.busy())
            self.assertLess(self.session.resident() - idle, 50_000)
            self.assert_usable()

    def test_alarm_stops_the_job(self) -> None:
        self.assertIn(
            "[stopped]", self.session.ask("print toString [try (alarm 1; long(Verbose => false)) else stopped]")
        )
        self.wait_until(lambda: not self.session.busy())
        self.assert_usable()

    def test_a_suspended_job_goes_on_and_shows_progress(self) -> None:
        self.session.send("long(Verbose => true, TimeLimit => 5)")
        self.assertRegex(self.session.until(" s)"), r"-- [a-z]+.* \(\d+ s\)")
        self.session.process.send_signal(signal.SIGSTOP)
        time.sleep(2)
        self.session.process.send_signal(signal.SIGCONT)
        self.assertIn("[limit]", self.session.until("error"))

    def test_ten_thousand_calls_do_not_grow_the_process(self) -> None:
        # Each call makes a bundle and a subbundle, which only the garbage collector frees.
        def calls(count: int) -> int:
            code = f"for i to {count - 1} do assert(degree destabilizingSubbundle matrix {{{{s, t, s^3}}}} == -2)"
            self.assertNotIn("error", self.session.ask(code + "\ncollectGarbage()"))
            return self.session.resident()

        self.session.ask("L = ZZ/101[s,t];")
        warm = calls(2000)
        self.assertLess(calls(10000) - warm, 8000)
