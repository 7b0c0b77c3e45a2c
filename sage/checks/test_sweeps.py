"""Sweeps, on local processes, executors and a Dask cluster on loopback."""

import contextlib
import io
import json
import logging
import multiprocessing
import os
import signal
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

from support import GF, PATIENCE, QQ, Check, host, is_running, long_work, plane, unstable_quartic

from sheafstab import KernelBundle, options, sweep

PRIMES = [2, 3, 5, 7, 11, 13]
TYPED = """
def slope(p):
    P.<x,y,z> = PolynomialRing(GF(p))
    return QQ(KernelBundle(matrix([[x, y, z]]), Curve(x^4 + y^4 + z^4)).slope())
"""


def member(p):
    """Fermat's quartic is singular for p = 2, and 7 stands for a member that crashes."""
    if p == 7:
        os.kill(os.getpid(), signal.SIGKILL)
    x, y, z = plane(GF(p))
    return KernelBundle([x, y, z], x**4 + y**4 + z**4).hilbert_kunz_multiplicity()


def square(number):
    return number**2


class Hosts(Check):
    def check(self, **keywords):
        path = self.folder() / "sweep.jsonl"
        results = sweep(member, map(host.Integer, PRIMES), path, **keywords)
        self.assertEqual(list(results.items()), [(p, 3 + QQ(1) / p**2) for p in (3, 5, 11, 13)])
        failures = dict(results.failures())
        self.assertEqual(list(failures), [2, 7])
        self.assertIn("singular", failures[2])
        self.assertIn("signal 9", failures[7])
        self.assertEqual(len(path.read_text().splitlines()), 1 + len(PRIMES))

    def test_local_processes(self):
        self.check()
        self.check(processes=1)

    def test_a_process_pool(self):
        for method in "fork", "spawn":
            with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context(method)) as executor:
                self.check(executor=executor)

    def test_a_thread_pool(self):
        with ThreadPoolExecutor(2) as executor:
            self.check(executor=executor)

    def test_a_dask_cluster(self):
        from distributed import Client, LocalCluster
        from sage.repl.preparse import preparse

        logging.getLogger("distributed").setLevel(logging.ERROR)
        loopback = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": "127.0.0.1:0"}
        loopback["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
        cluster = LocalCluster(n_workers=2, threads_per_worker=1, local_directory=str(self.folder()), **loopback)
        with cluster, Client(cluster) as client:
            self.check(executor=client)
            bundle = unstable_quartic()
            results = sweep(lambda k: bundle(k).harder_narasimhan_filtration(), [0, 1], executor=client)
            self.assertEqual(results[1].slopes(), [-11, -13])
            self.assertEqual(dict(sweep(square, [3], executor=client.get_executor())), {3: 9})
            # A function that was typed at Sage's prompt, with names that Sage imports lazily.
            session = {**vars(host), "__name__": "__main__", "KernelBundle": KernelBundle}
            exec(preparse(TYPED), session)
            self.assertEqual(dict(sweep(session["slope"], [5], executor=client)), {5: -6})

    def test_a_fault_of_the_executor_is_blamed_on_no_member(self):
        path = self.folder() / "sweep.jsonl"
        executor = ProcessPoolExecutor(1)
        executor.shutdown()
        with self.assertRaises(RuntimeError):
            sweep(square, [1, 2], path, executor=executor)
        self.assertEqual(dict(sweep(square, [1, 2], path)), {1: 1, 2: 4})


class Members(Check):
    def test_options_reach_each_member(self):
        with options(time_limit=0.5):
            results = sweep(lambda slow: long_work() if slow else 0, [True, False])
        self.assertEqual(dict(results), {False: 0})
        self.assertIn("LimitError", results.failures()[0][1])

    def test_workers_draw_different_random_numbers(self):
        results = sweep(lambda _: host.ZZ.random_element(2**64), range(8), processes=4)
        self.assertEqual(len(set(results.values())), 8)

    def test_parameters_are_told_apart(self):
        parameters = [GF(5)(2), GF(7)(2), 2, "2", [2, 3], host.matrix([[2]]), host.Integer(2), (2, 3)]
        results = sweep(lambda parameter: str(host.parent(parameter)), parameters)
        self.assertEqual(len(results), 6)
        self.assertEqual(results[GF(7)(2)], "Finite Field of size 7")
        u = GF(5)["u"].gen()
        with self.refused("invalid_argument", "print as"):
            sweep(square, [GF(25, "a", modulus=u**2 + c).gen() for c in (2, 3)])

    def test_the_progress_bar(self):
        with contextlib.redirect_stderr(io.StringIO()) as screen, options(progress=True):
            sweep(lambda number: 1 / number, range(4))
        self.assertRegex(screen.getvalue(), r"\[#+\] 4/4 members, 1 failed *\n$")


class Files(Check):
    def interrupted(self, path, number):
        """Signals a sweep that has done three members and hangs in two, and waits until its workers are gone."""
        process = self.start(f"""
            import os, time
            from sheafstab import sweep
            def square(number):
                if number > 2:
                    os.write(1, b"%d\\n" % os.getpid())
                    time.sleep(3600)
                return "before"
            try:
                sweep(square, range(6), {str(path)!r}, processes=2)
            except KeyboardInterrupt:
                print("interrupted")
        """)
        workers = [int(process.stdout.readline()) for _ in range(2)]
        self.wait_until(lambda: path.read_text().count("\n") == 4)
        with self.refused("invalid_argument", "in use"):
            sweep(square, range(6), path)
        process.send_signal(number)
        process.wait(PATIENCE)
        self.wait_until(lambda: not any(map(is_running, workers)))
        return process.stdout.read()

    def test_resume(self):
        for number, output in (signal.SIGKILL, ""), (signal.SIGINT, "interrupted\n"):
            path = self.folder() / "sweep.jsonl"
            self.assertEqual(self.interrupted(path, number), output)
            with path.open("a") as file:
                file.write('{"parameter": "3", "val')
            self.assertEqual(list(sweep(square, range(6), path).values()), ["before"] * 3 + [9, 16, 25])
            self.assertEqual(len([json.loads(line) for line in path.read_text().splitlines()]), 7)

    def test_failures_are_kept_unless_retried(self):
        path = self.folder() / "sweep.jsonl"
        sweep(lambda number: 1 // number, [0, 1], path)
        self.assertEqual(dict(sweep(lambda _: 5, [0, 1], path)), {1: 1})
        self.assertEqual(dict(sweep(lambda _: 5, [0, 1], path, retry=True)), {0: 5, 1: 1})
        self.assertEqual(dict(sweep(lambda _: 6, [0, 1], path)), {0: 5, 1: 1})

    def test_values_come_back(self):
        path = self.folder() / "sweep.jsonl"
        values = [None, True, host.Integer(10) ** 5000, QQ(-2) / 3, 0.5, "a\nb", [(1, QQ(2))], {(1, 2): {"tuple": 3}}]
        values.append(host.Unknown)
        sweep(lambda index: values[index], range(len(values)), path)
        self.assertEqual(list(sweep(lambda _: time.sleep(1), range(len(values)), path).values()), values)

    def test_pickles_need_consent(self):
        path = self.folder() / "sweep.jsonl"
        with self.assertRaisesRegex(TypeError, "allow_pickle"):
            sweep(lambda _: unstable_quartic(), [0], path)
        sweep(lambda _: unstable_quartic(), [0], path, allow_pickle=True)
        with self.refused("invalid_argument", "allow_pickle"):
            sweep(lambda _: 0, [0], path)
        self.assertEqual(sweep(lambda _: 0, [0], path, allow_pickle=True)[0], unstable_quartic())

    def test_other_files_stay_whole(self):
        path = self.folder() / "sweep.jsonl"
        sweep(square, [1], path)
        own = path.read_text()
        others = {"my notes": "not the file", "[1]\n": "not the file", own.replace("square", "cube"): "'cube'"}
        for content, cause in {**others, own + "nonsense\ntorn": "line 3"}.items():
            path.write_text(content)
            with self.refused("invalid_argument", cause):
                sweep(square, [1, 2], path)
            self.assertEqual(path.read_text(), content)
