"""Requests and sweeps in a Python that cannot import Sage, and the members of a sweep that is interrupted."""

import doctest
import json
import logging
import os
import pickle
import runpy
import subprocess
import sys
import tempfile
import time
import unittest
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from functools import partial
from pathlib import Path

sys.modules["sage"] = None

import sheafstab  # noqa: E402
from sheafstab import InputError, LimitError, options, request, settings, sweep  # noqa: E402

ROOT = Path(__file__).resolve().parents[2]
CURVE = {"characteristic": 0, "variables": ["x", "y", "z"], "relations": ["x^4 + y^3*z + z^4"]}
QUARTIC = {**CURVE, "matrix": [["x^3", "y^3", "z^2"]]}
PATIENCE = 300


def slope(n):
    return Fraction(request("invariants", {**CURVE, "matrix": [[f"x^{n}", f"y^{n}", "z"]]})["slope"])


def memory(_):
    assert "sage.structure" not in sys.modules
    return settings.current()["memory_limit"]


def hang(folder, _):
    (folder / str(os.getpid())).touch()
    time.sleep(3600)


def is_running(process):
    try:
        os.kill(process, 0)
    except ProcessLookupError:
        return False
    return True


class Check(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)


class Requests(Check):
    def test_each_long_command_keeps_the_time_limit(self):
        for keys in json.loads((ROOT / "tests/long-requests.json").read_text()):
            command, operands = keys.pop("command"), [keys.pop("problem")] * (1 + keys.pop("twice", False))
            with self.subTest(command), options(time_limit=0.2), self.assertRaisesRegex(LimitError, "time limit"):
                request(command, *operands, **keys)

    def test_the_names_that_need_sage_say_so(self):
        self.assertNotIn("KernelBundle", sheafstab.__all__)
        with self.assertRaisesRegex(ImportError, "needs SageMath.*request"):
            from sheafstab import KernelBundle  # noqa: F401

    def test_every_form_of_a_problem_gives_the_answer_of_the_program(self):
        path = self.folder / "problem.json"
        path.write_text(json.dumps(QUARTIC))
        printed = subprocess.check_output([os.environ["SHEAFSTAB_PROGRAM"], "filtration", path, "--json"])
        results = [request("filtration", problem) for problem in (QUARTIC, path, path.read_text())]
        for result in *results, request("filtration", problem=QUARTIC):
            self.assertEqual(result["hn"], json.loads(printed)["hn"])
            self.assertEqual(result["hn"], [[1, "-15"], [1, "-17"]])

    def test_results_are_operands(self):
        curve = request("curve", CURVE)
        bundle = request("bundle", curve, {"matrix": QUARTIC["matrix"]})
        line = request("decide", bundle)["destabilizing"]
        self.assertEqual(request("quotient", bundle, line)["degree"], -17)
        self.assertEqual(request("hom", line, QUARTIC)["degree"], -2)
        self.assertEqual(request("tensor", QUARTIC, QUARTIC)["rank"], 4)
        self.assertEqual(request("split", curve, twists=range(3))["degree"], 12)
        proof = request("stable", QUARTIC, certificate=True)["certificate"]
        self.assertIs(request("verify", bundle, certificate=proof)["valid"], True)

    def test_results_are_plain_data(self):
        result = request("filtration", QUARTIC)
        self.assertEqual(json.loads(json.dumps(result)), result)
        self.assertEqual(pickle.loads(pickle.dumps(result)), result)
        self.assertEqual(request("invariants", {**CURVE, **result["subbundles"][0]["presentation"]})["degree"], -15)

    def test_errors(self):
        for command, keys in ("solve", {}), ("decide", {"speed": 1}), ("decide", {"output": "lines"}):
            self.assertRaises(InputError, request, command, QUARTIC, **keys)
        self.assertRaises(LimitError, request, "decide", QUARTIC, options={"time_limit": 0})
        self.assertRaises(TypeError, request, "decide", [["x", "y"]])
        self.assertRaises(TypeError, request, "twist", QUARTIC, twist=object())


class Sweeps(Check):
    def test_the_journal(self):
        path = self.folder / "sweep.jsonl"
        values = [10**5000, -3, Fraction(1, 3), request("filtration", QUARTIC), (None, "a")]
        sweep(lambda index: values[index], range(5), path)
        resumed = list(sweep(lambda _: None, range(5), path).values())
        self.assertTrue(resumed == values)
        self.assertEqual(list(map(type, resumed)), list(map(type, values)))

    def test_a_journal_of_sage(self):
        def multiplicity(_):
            return None

        (self.folder / "old").write_bytes((ROOT / "sage/checks/release-0.1/sweep.jsonl").read_bytes())
        self.assertEqual(dict(sweep(multiplicity, [3], self.folder / "old")), {3: Fraction(28, 9)})

    def test_local_members_share_the_memory(self):
        alone = sweep(memory, [0], processes=4)[0]
        self.assertAlmostEqual(sweep(memory, range(4), processes=4)[0] / alone, 1 / 4, delta=0.15)
        with options(memory_limit=10**9):
            self.assertEqual(sweep(memory, range(4), processes=4)[0], 10**9)

    def interrupt(self, executor):
        """Interrupts a sweep once two members hang. They must end, and the next sweep must run."""
        running = self.folder / "running"
        running.mkdir()

        def progress(*_):
            if len(os.listdir(running)) == 2:
                raise KeyboardInterrupt

        with self.assertRaises(KeyboardInterrupt), options(progress=progress):
            sweep(partial(hang, running), range(5), executor=executor)
        self.assertEqual(dict(sweep(slope, [1, 2], executor=executor)), {1: -6, 2: -10})
        deadline = time.monotonic() + PATIENCE
        while any(is_running(int(name)) for name in os.listdir(running)):
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.02)

    def test_a_process_pool(self):
        with ProcessPoolExecutor(2) as executor:
            self.interrupt(executor)

    def test_a_dask_cluster(self):
        from distributed import Client, LocalCluster

        logging.getLogger("distributed").setLevel(logging.ERROR)
        loopback = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": "127.0.0.1:0"}
        loopback["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
        size = {"n_workers": 1, "threads_per_worker": 2, "memory_limit": 800_000_000}
        with LocalCluster(local_directory=str(self.folder), **size, **loopback) as cluster, Client(cluster) as client:
            self.interrupt(client)
            for chosen, share in (None, 300_000_000), (10**10, 300_000_000), (10**8, 10**8):
                with options(memory_limit=chosen):
                    self.assertEqual(sweep(memory, [0], executor=client)[0], share)


class Manual(Check):
    def test_the_scans_of_monads(self):
        example = runpy.run_path(str(ROOT / "examples/monads.py"))
        self.assertEqual(example["scan"]("cyclic"), {"the general member is stable": 25})
        answers = example["scan"]("bicubic", self.folder / "journal", every=8)
        self.assertGreater(answers["stable somewhere"], 0)
        self.assertEqual([words for words in answers if "unsettled" in words], [])

    def test_examples(self):
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)
        text = (ROOT / "docs/python.md").read_text().replace("```", "")
        found = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0))
        self.assertTrue(found.attempted and not found.failed)
