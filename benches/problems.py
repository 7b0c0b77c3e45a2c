"""The problems that are timed: those of the tests, and seeded dense ones of any size."""

import hashlib
import json
import random
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from measure import BUILD, ROOT, Run, require, sheafstab

CASES = ROOT / "tests" / "cases"
TABLE = CASES / "table" / "fermat_9_small.json"

Problem = dict[str, Any]


def case(name: str) -> Path:
    return CASES / f"{name}.json"


def read(path: Path) -> Problem:
    problem: Problem = json.loads(path.read_text())
    return problem


def saved(problem: Problem) -> Path:
    text = json.dumps(problem)
    path = BUILD / f"{hashlib.sha256(text.encode()).hexdigest()[:16]}.json"
    BUILD.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


def dense(curve_degree: int, degrees: Sequence[int], bits: int = 3, gaussian: bool = False) -> Problem:
    """The syzygies of random forms on a random plane curve, over Q or Q(i)."""
    generator = random.Random(f"{curve_degree} {list(degrees)} {bits}")

    def coefficient() -> str:
        integer = f"{generator.choice('+-')}{generator.randrange(1, 2**bits)}"
        return f"+({integer}+{generator.randrange(1, 2**bits)}*i)" if gaussian else integer

    def form(degree: int) -> str:
        exponents = [(a, b, degree - a - b) for a in range(degree + 1) for b in range(degree + 1 - a)]
        return "".join(f"{coefficient()}*x^{a}*y^{b}*z^{c}" for a, b, c in exponents).lstrip("+")

    field = {"field": {"generator": "i", "minimal_polynomial": "i^2+1"}} if gaussian else {}
    curve = {"characteristic": 0, "variables": ["x", "y", "z"], "relations": [form(curve_degree)]}
    return curve | field | {"matrix": [[form(degree) for degree in degrees]]}


def table_twist(q: int) -> int:
    """The largest twist in which Sym^q of the table's bundle has negative slope."""
    return (19 * q - 1) // 3


def table_row(q: int, proof: bool, *options: str | int, problem: Path = TABLE) -> Run:
    """A row of the paper's table. Its dimension is checked where the tests know it."""
    flags = [] if proof else ["--no-proof"]
    run = sheafstab("sections", problem, "--symmetric", q, "--twist", table_twist(q), *flags, *options)
    known = [entry for path in TABLE.parent.iterdir() for entry in read(path)["expected"]["sections"]]
    for entry in known:
        require(entry["symmetric"] != q or entry["dimension"] == run.json["dimension"], f"row {q} is wrong")
    require(run.json["proved"] or not proof, f"row {q} is not proved")
    return run


def decided(path: Path, *options: str | int) -> Run:
    """`decide`, with the verdict checked where the problem states it."""
    run, expected = sheafstab("decide", path, *options), read(path).get("expected", {})
    require(expected.get("semistable", run.json["semistable"]) == run.json["semistable"], f"{path.stem} is wrong")
    return run
