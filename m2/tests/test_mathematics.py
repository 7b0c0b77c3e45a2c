"""Agreement with Macaulay2's own cohomology, and with the program."""

import json
import unittest

from host import PROGRAM, ROOT, run, scratch, succeed


class Agreement(unittest.TestCase):
    def test_random_bundles_agree_with_macaulay2(self) -> None:
        code = f'load "{ROOT}/m2/tests/random-bundles.m2"\nfor n to 21 do (scan(compareBundle n, print); print n)'
        # Later releases of Macaulay2 announce each new seed.
        lines = [line for line in run(code).splitlines() if "setting random seed" not in line]
        self.assertEqual(lines, [str(n) for n in range(22)])

    def test_certificates_pass_between_the_package_and_the_program(self) -> None:
        quartic, work = ROOT / "examples/quartic.json", scratch()
        succeed([PROGRAM, "filtration", str(quartic), "--certificate", str(work / "theirs")])
        run(f"""S = QQ[x,y,z]/(x^4 + y^3*z + z^4); A = matrix {{{{x^3, y^3, z^2}}}};
            verifyCertificate(A, get "{work}/theirs")
            "{work}/ours" << stabilityCertificate A << close
            S = QQ[u_0..u_2]/(u_0^4 + u_1^4 + u_2^4); M = cokernel transpose vars S;
            "{work}/problem" << problemFile M << close
            "{work}/stable" << stabilityCertificate(M, Claim => "stable") << close""")
        for problem, certificate in ((quartic, work / "ours"), (work / "problem", work / "stable")):
            report = succeed([PROGRAM, "verify", str(problem), str(certificate), "--json"])
            self.assertTrue(json.loads(report)["valid"])

    def test_a_matrix_that_drops_rank_on_the_curve_gets_a_warning(self) -> None:
        rows = {"{x, y}": True, "{x, z}": False, "{x, z}, {2*x, 2*z}": False, "{x, y}, {x, y}": True}
        rows["{x, z, 0}, {0, 0, f}"] = True
        code = "R = QQ[x,y,z]; f = x^3 + y^3 + y*z^2; S = R/f; use R;"
        code += "".join(f'vectorBundle(S, matrix {{{row}}}); stderr << "next" << endl;' for row in rows)
        self.assertEqual(["drops rank" in part for part in run(code).split("next")[:-1]], list(rows.values()))
