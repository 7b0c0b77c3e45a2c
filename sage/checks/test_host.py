"""Interrupts, limits, progress, memory, forks and the search for the library."""

import gc
import json
import os
import pty
import signal
import subprocess
import threading

from support import GF, PATIENCE, Check, host, long_work, plane, resident_bytes, unstable_quartic

import sheafstab
from sheafstab import KernelBundle, options

MEGABYTE = 2**20


class Interrupts(Check):
    def test_ctrl_c_stops_the_work_and_frees_its_memory(self):
        process = self.start("""
            import json, os, threading, time
            from sheafstab import options
            from support import long_work, resident_bytes, unstable_quartic
            unstable_quartic().is_semistable()
            before, threads, told = resident_bytes(), len(os.listdir("/proc/self/task")), []
            def progress(*_):
                if not told and resident_bytes() > before + 150 * 2**20:
                    told.append(print("busy"))
            try:
                with options(progress=progress):
                    long_work()
            except KeyboardInterrupt:
                stopped = True
            for thread in threading.enumerate()[1:]:
                thread.join()
            while len(os.listdir("/proc/self/task")) > threads:
                time.sleep(0.01)
            print(json.dumps([stopped, resident_bytes() - before, unstable_quartic().is_semistable()]))
        """)
        self.assertEqual(process.stdout.readline(), "busy\n")
        process.send_signal(signal.SIGINT)
        stopped, growth, semistable = json.loads(process.communicate(timeout=PATIENCE)[0])
        self.assertIs(stopped, True)
        self.assertLess(growth, 75 * MEGABYTE)
        self.assertIs(semistable, False)

    def test_alarm(self):
        from cysignals.alarm import AlarmInterrupt, alarm

        # The alarm is set once the job runs.
        with self.assertRaises(AlarmInterrupt), options(progress=lambda *_: alarm(0.01)):
            long_work()
        self.assertFalse(unstable_quartic().is_semistable())
        for thread in threading.enumerate()[1:]:
            thread.join(PATIENCE)


class Options(Check):
    def test_limits(self):
        with options(time_limit=0.2), self.refused("limit", "time"):
            long_work()
        with options(memory_limit=10**6), self.refused("limit", "memory"):
            long_work()
        self.assertFalse(unstable_quartic().is_semistable())

    def test_the_seed_and_the_threads_change_no_answer(self):
        expected = unstable_quartic().destabilizing_subbundle()
        for number in 1, 2, 3:
            with options(seed=host.Integer(number), threads=number):
                self.assertEqual(unstable_quartic().destabilizing_subbundle(), expected)

    def test_bad_values(self):
        for name, value in ("threads", -1), ("threads", 1.5), ("time_limit", float("nan")), ("progress", "yes"):
            with self.assertRaisesRegex((TypeError, ValueError), name):
                sheafstab.set_options(**{name: value})

    def test_progress_shows_on_a_terminal_only(self):
        script = """
            from sheafstab import LimitError, options
            from support import long_work
            try:
                with options(time_limit=2):
                    long_work()
            except LimitError:
                pass
        """
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        watched, piped = self.start(script, stderr=terminal), self.start(script, stderr=subprocess.PIPE)
        self.assertNotIn("0:01", piped.communicate(timeout=PATIENCE)[1])
        self.assertEqual(watched.wait(PATIENCE), 0)
        os.set_blocking(screen, False)
        self.assertRegex(os.read(screen, 65536).decode(), r"\r0:01 .*[a-z]")


class Process(Check):
    def test_ten_thousand_calls_do_not_grow_the_host(self):
        x, y, z = plane(GF(101))
        entries = host.matrix(x.parent().quotient(x**4 + y**3 * z + z**4), [[x**3, y**3, z**2]])

        def call(times):
            for number in range(times):
                bundle = KernelBundle(entries)
                if number % 10:
                    self.assertFalse(bundle.is_semistable())
                else:
                    self.assertEqual(bundle.destabilizing_subbundle().matrix().ncols(), 3)
                    self.assertRaises(sheafstab.InputError, bundle.splitting_type)
            gc.collect()
            return resident_bytes()

        with options(threads=1):
            before = call(1000)
            self.assertLess(call(10_000) - before, 3 * MEGABYTE)

    def test_parallel_does_not_hang(self):
        bundle = unstable_quartic()
        with options(threads=2):
            self.assertFalse(bundle.is_semistable())

            @host.parallel(ncpus=2, timeout=PATIENCE)
            def filtration(k):
                return bundle(k).harder_narasimhan_filtration()

            found = {arguments[0]: value.slopes() for (arguments, _), value in filtration([0, 1, 2])}
        self.assertEqual(found, {k: [4 * k - 15, 4 * k - 17] for k in range(3)})


class Library(Check):
    def refusal(self, path):
        script = "from sheafstab._library import library; library()"
        process = self.start(script, stderr=subprocess.PIPE, env={**os.environ, "SHEAFSTAB_LIBRARY": str(path)})
        message = process.communicate()[1].splitlines()[-1]
        for words in "LibraryError", str(path), "pip install", "SHEAFSTAB_LIBRARY":
            self.assertIn(words, message)
        return message

    def compiled(self, source):
        path = self.folder() / "other.so"
        subprocess.run(["cc", "-shared", "-fPIC", "-xc", "-", "-o", path], input=source, text=True, check=True)
        return path

    def test_a_missing_library(self):
        self.assertIn("cannot be loaded", self.refusal(self.folder() / "none.so"))

    def test_another_library(self):
        self.assertIn("has no function", self.refusal(self.compiled("int other;")))

    def test_another_abi(self):
        self.assertIn("ABI version 7", self.refusal(self.compiled("int sheafstab_abi_version(void) { return 7; }")))

    def test_an_older_release(self):
        from sheafstab._library import _FUNCTIONS

        source = "int sheafstab_abi_version(void) { return 1; }"
        source += "".join(f'const char *sheafstab_{name}(void) {{ return "0.0.9"; }}' for name in _FUNCTIONS)
        self.assertIn("release 0.0.9", self.refusal(self.compiled(source)))
