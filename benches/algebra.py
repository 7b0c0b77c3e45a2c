"""Gröbner bases, and the work that goes over K[t]: large primes, degrees and genus."""

import itertools
import os
import random
import subprocess
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from growth import exponent
from measure import BUILD, RELEASE, ROOT, Run, median, once, peer, require, sheafstab
from problems import Problem, decided, dense, saved
from report import Targets, duration, header, memory, number, row

# Primes that are 3 or 5 modulo 8, where the Fermat quartic has the multiplicity 3 + 1/p².
PRIMES = (211, 1013, 10037, 100003)
# Prime, rows, columns and order: three Frobenius steps, high powers, and the kernel at genus 1711.
SHAPES = (
    (1013, 12, 4, 1520),
    (10037, 12, 4, 15056),
    (5003, 21, 7, 7505),
    (1000003, 12, 8, 15006),
    (32749, 180, 60, 120),
)


def released(*arguments: str | Path) -> float | None:
    """The time of SHEAFSTAB_PEER_RELEASE."""
    release = peer("SHEAFSTAB_PEER_RELEASE")
    return median([release, *arguments, "--json"]).seconds if release else None


def syzygies(characteristic: int, equation: str, forms: Sequence[str]) -> Path:
    return saved(
        {"characteristic": characteristic, "variables": list("xyz"), "relations": [equation], "matrix": [forms]}
    )


def intersection(degrees: Sequence[int], characteristic: int) -> Problem:
    """The syzygies of three linear forms on a dense complete intersection."""
    generator, names = random.Random(str(degrees)), "abcdefghij"[: len(degrees) + 2]

    def form(degree: int) -> str:
        monomials = itertools.combinations_with_replacement(names, degree)
        return "".join(f"{generator.choice('+-')}{generator.randrange(1, 9)}*{'*'.join(m)}" for m in monomials)

    curve = {"characteristic": characteristic, "variables": list(names), "relations": [form(d) for d in degrees]}
    return curve | {"matrix": [[form(1) for _ in range(3)]]}


def groebner(_: Namespace) -> None:
    """Dense complete intersections: Q against a prime, and against SHEAFSTAB_PEER_RELEASE."""
    targets = Targets()
    for name, degrees in [("Five quadrics in P⁶", [2] * 5), ("Degrees 3, 3, 4 in P⁴", [3, 3, 4])]:
        paths = {field: saved(intersection(degrees, p)) for field, p in [("over Q", 0), ("modulo 32003", 32003)]}
        runs = {field: decided(path) for field, path in paths.items()}
        targets.slowdown(f"{name}, over Q against modulo 32003", runs["over Q"], runs["modulo 32003"], 2)
        for field, path in paths.items():
            targets.speedup(f"{name}, {field}", runs[field], released("decide", path), None)


def growth(work: str, runs: dict[int, Run], target: float) -> None:
    size, fitted = max(runs), exponent((size, run.seconds) for size, run in runs.items())
    largest = f"{duration(runs[size].seconds)}, {memory(runs[size].megabytes)}"
    row(f"{work}, {min(runs)} to {size}", largest, f"{fitted:.2f}", f"at most {target:g}")


def line(_: Namespace) -> None:
    """Large primes, powers and genus, against SHEAFSTAB_PEER_RELEASE."""
    quartic = "(x+2*y+3*z)^4+(5*x+y+z)^4+(x+7*y+2*z)^4"
    primes = {p: syzygies(p, quartic, "x y z".split()) for p in PRIMES}
    pullbacks = {p: sheafstab("frobenius", path) for p, path in primes.items()}
    for p, run in pullbacks.items():
        require(run.json["hilbert_kunz"] == f"{3 * p * p + 1}/{p * p}", f"the multiplicity at {p} is wrong")
    power_files = {n: syzygies(1000003, "x^4+2*y^4+3*z^4", [f"{v}^{n}" for v in "xyz"]) for n in (100, 10004)}
    powers, largest = {n: decided(path) for n, path in power_files.items()}, saved(dense(100, [2] * 3))
    curves = {d: saved(dense(d, [d // 2] * 3)) for d in (30, 42, 60)}
    verdicts = {d: decided(path) for d, path in curves.items()}

    targets = Targets()
    targets.speedup("`frobenius`, quartic, p = 1013", pullbacks[1013], released("frobenius", primes[1013]), 10)
    targets.limit("`frobenius`, quartic, p = 100003", pullbacks[100003], 300, 2048)
    targets.slowdown("`decide`, powers 10004 against 100", powers[10004], powers[100], 200)
    targets.limit("`decide`, powers 10004", powers[10004], 120, 500)
    targets.speedup("`decide`, genus 1711", verdicts[60], released("decide", curves[60]), 10)
    targets.limit("`decide`, genus 4851", decided(largest), 300, 2048)
    for work, command, path in [("p = 100003", "frobenius", primes[100003]), ("genus 1711", "decide", curves[60])]:
        both = pullbacks[100003] if command == "frobenius" else verdicts[60]
        targets.speedup(f"Two threads against one, {work}", both, sheafstab(command, path, "--threads", 1).seconds, 1.7)
    certificate = BUILD / "verdict.cert"
    for work, command, path in [
        ("p = 100003", "frobenius", primes[100003]),
        ("powers 10004", "decide", power_files[10004]),
        ("genus 1711", "decide", curves[60]),
        ("genus 4851", "decide", largest),
    ]:
        sheafstab(command, path, "--certificate", certificate)
        checked = sheafstab("verify", path, certificate)
        require(checked.json["valid"], f"the certificate for {work} is not valid")
        targets.limit(f"`verify`, {work}", checked, 300, 2048)
    header("Growth", "Largest", "Time exponent", "Target")
    growth("`frobenius` against p", pullbacks, 1.2)
    growth("`decide` against the genus", {run.json["genus"]: run for run in verdicts.values()}, 2)


def approximants(_: Namespace) -> None:
    """Approximant bases on one thread, against SHEAFSTAB_PEER_APPROXIMANTS."""
    cargo = [os.environ.get("CARGO", "cargo"), "build", "--quiet", "--release", "--locked"]
    built = subprocess.run([*cargo, "--package", "sheafstab-modular", "--example", "approximants"], cwd=ROOT)
    require(built.returncode == 0, "the example `approximants` does not build")
    other = peer("SHEAFSTAB_PEER_APPROXIMANTS")
    header("p", "Rows", "Columns", "Order", "SheafStab", "Compared with", "Ratio")
    for shape in SHAPES:
        ours = once([RELEASE / "examples" / "approximants", *shape])
        require(ours.json["degrees"] == shape[2] * shape[3], "a basis has the wrong degrees")
        seconds, theirs = ours.json["seconds"], once([other, *shape]).json["seconds"] if other else None
        row(*shape, duration(seconds), *([duration(theirs), f"{number(theirs / seconds)}×"] if theirs else ["", ""]))
