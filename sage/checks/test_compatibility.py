"""What users saved with release 0.1 must go on working. Never write the files in release-0.1 again."""

import shutil

from support import QQ, ROOT, Check, host, unstable_quartic

from sheafstab import sweep

SAVED = ROOT / "sage/checks/release-0.1"


class Release(Check):
    def test_saved_objects(self):
        filtration, cokernel = host.load(str(SAVED / "objects.sobj"))
        self.assertEqual(filtration, unstable_quartic().harder_narasimhan_filtration())
        self.assertEqual((filtration.slopes(), (filtration.bundle() / filtration[0]).degree()), ([-15, -17], -17))
        self.assertEqual(cokernel.splitting_type(), [2, -1])

    def test_the_file_of_a_sweep(self):
        def multiplicity(_):
            return None

        results = sweep(multiplicity, [3, 7, 1000], shutil.copy(SAVED / "sweep.jsonl", self.folder()))
        self.assertEqual(dict(results), {3: QQ(28) / 9, 1000: None})
        self.assertEqual([p for p, _ in results.failures()], [7])
