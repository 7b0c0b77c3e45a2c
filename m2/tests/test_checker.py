"""The checker in plain Macaulay2 against the program's, on certificates as they are written and on altered ones."""

import copy
import hashlib
import json
import random
import unittest
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from host import M2, PROGRAM, ROOT, environment, execute, scratch, script, succeed

CHECKER = ROOT / "m2/check-certificate.m2"
ALTERATIONS = 5

PLANE = {"characteristic": 0, "variables": ["x", "y", "z"]}
QUARTIC = PLANE | {"relations": ["x^4+y^3*z+z^4"]}
SPACE = {"characteristic": 0, "variables": ["x", "y", "z", "w"]}
K3 = SPACE | {"relations": ["x^4+y^4+z^4+w^4"]}
QUADRIC = SPACE | {
    "weights": [[1, 0], [1, 0], [0, 1], [0, 1]],
    "matrix": [["x", "y", "z", "w"]],
    "target_twists": [[0, 0]],
}
CUBIC = SPACE | {"relations": ["x*z-y^2", "y*w-z^2", "x*w-y*z"]}
SEXTIC = {"characteristic": 101, "variables": list("abcde"), "relations": ["a^3+b^3+c^3+d^3+e^3", "a*b+c*d+2*e^2"]}
# A surface that is no complete intersection.
SCROLL = {"characteristic": 101, "variables": list("abcde"), "relations": ["a*c-b^2", "a*e-b*d", "b*e-c*d"]}


def case(name: str) -> dict[str, Any]:
    problem: dict[str, Any] = json.loads((ROOT / f"tests/cases/{name}.json").read_text())
    return problem


# The kind of proof, the command that gives it, and the problem.
PROOFS = [
    ("filtration", "filtration", QUARTIC | {"matrix": [["x^3", "y^3", "z^2"]]}),
    ("filtration", "filtration", case("edge/not_normal")),
    ("filtration", "decide", case("fields/gaussian_quartic")),
    ("sum", "filtration", QUARTIC | {"matrix": [["x", "y", "z", "0"]], "source_twists": [-1, -1, -1, 0]}),
    ("coprime", "stable", case("fields/gaussian_common_zero")),
    ("irreducible", "stable", case("frobenius/monsky_p2_m4_f4")),
    ("subbundle", "stable", case("frobenius/atiyah_f2_fermat3_p5")),
    ("endomorphism", "stable", case("classical/normal_rational_quartic_char0")),
    ("filtration", "decide", QUARTIC | {"matrix": [["x"], ["y"], ["z^2"]], "sheaf": "cokernel"}),
    ("filtration", "decide", QUARTIC | {"matrix": [["x", "y", "z^2"], ["y", "z", "x^2"]], "sheaf": "image"}),
    ("coprime", "stable", QUARTIC | {"bundle": "canonical"}),
    ("coprime", "stable", CUBIC | {"bundle": "tangent"}),
    ("filtration", "decide", CUBIC | {"bundle": "normal"}),
    ("stable", "stable", K3 | {"bundle": "tangent"}),
    ("stable", "stable", SEXTIC | {"bundle": "tangent"}),
    ("sum", "decide", SPACE | {"relations": ["x^3+y^3+z^3+2*w^3", "x*w-y*z"], "bundle": "conormal"}),
    ("stable", "stable", SCROLL | {"matrix": [list("abcde")]}),
    ("filtration", "filtration", K3 | {"matrix": [["x", "y", "z", "w^4"]]}),
    ("subsheaf", "stable", PLANE | {"matrix": [["x"], ["y"], ["z^3"]], "sheaf": "cokernel"}),
    ("endomorphism", "stable", SPACE | {"relations": ["x^2+y^2+z^2+3*w^2"], "bundle": "tangent"}),
    ("filtration", "filtration", QUADRIC | {"polarization": [2, 3]}),
]


def saved(value: dict[str, Any]) -> Path:
    path = scratch() / "file.json"
    path.write_text(json.dumps(value))
    return path


def certify(command: str, problem: Path) -> dict[str, Any]:
    path = scratch() / "certificate"
    succeed([PROGRAM, command, str(problem), "--certificate", str(path)])
    certificate: dict[str, Any] = json.loads(path.read_text())
    return certificate


def sealed(certificate: dict[str, Any]) -> Path:
    """The file with a matching digest, so that only the mathematics can refuse it."""
    text = json.dumps(certificate | {"digest": ""}, separators=(",", ":"))
    return saved(certificate | {"digest": hashlib.sha256(text.encode()).hexdigest()})


def changes(value: Any, path: tuple[Any, ...] = ()) -> Iterator[tuple[tuple[Any, ...], Any]]:
    """Each place in a file, with another value for it. Of a list, only the ends are entered."""
    if isinstance(value, dict):
        for key, item in value.items():
            yield from changes(item, (*path, key))
    elif isinstance(value, list) and value:
        for index in sorted({0, len(value) - 1}):
            yield from changes(value[index], (*path, index))
        yield path, value[:-1]
    elif isinstance(value, bool):
        yield path, not value
    elif isinstance(value, int):
        yield path, value + 1
    elif isinstance(value, str) and value.lstrip("-")[:1].isdigit():
        yield path, ",".join(["1" if value.startswith("0") else "0", *value.split(",")[1:]])


def altered(
    certificate: dict[str, Any], has_generator: bool, generator: random.Random
) -> Iterator[tuple[tuple[Any, ...], Path]]:
    """Copies with one change each, under as many different keys as can be."""
    # The script shows smoothness by other means, and a prime field needs no generator.
    found = [(path, value) for path, value in changes(certificate) if path[0] not in ("problem", "digest", "smooth")]
    found = [(path, value) for path, value in found if path[-1] != "generator" or has_generator]
    generator.shuffle(found)
    kinds = {tuple(key for key in path if isinstance(key, str)): (path, value) for path, value in found}
    for path, value in generator.sample(list(kinds.values()), min(ALTERATIONS, len(kinds))):
        changed = part = copy.deepcopy(certificate)
        for key in path[:-1]:
            part = part[key]
        part[path[-1]] = value
        yield path, sealed(changed)


def check_all(pairs: list[tuple[Path, Path]]) -> list[str]:
    """What the script prints for each pair. One process runs it again and again, which saves the start."""
    text = CHECKER.read_text().replace("exit status", 'error "the end"').replace("scriptCommandLine", "givenFiles")
    (copied := scratch() / "checker.m2").write_text(text)
    calls = [
        f'givenFiles = {{"", "{problem}", "{proof}"}}; print "NEXT"; try load "{copied}";' for problem, proof in pairs
    ]
    return [output.splitlines()[0] for output in succeed(script("\n".join(calls))).split("NEXT\n")[1:]]


def verify(problem: Path, certificate: Path) -> str | None:
    """The claim that the program accepts."""
    claim: str | None = json.loads(execute([PROGRAM, "verify", str(problem), str(certificate), "--json"])[1]).get(
        "claim"
    )
    return claim


class Checker(unittest.TestCase):
    def test_both_checkers_agree(self) -> None:
        generator, jobs = random.Random(0), []
        for kind, command, content in PROOFS:
            problem = saved(content)
            certificate = certify(command, problem)
            self.assertIn(kind, certificate.get("proof") or certificate["claim"])
            files = [((), sealed(certificate)), *altered(certificate, "field" in content, generator)]
            jobs += [(kind, path, problem, file) for path, file in files]
        answers = check_all([(problem, file) for _, _, problem, file in jobs])
        for (kind, path, problem, file), answer in zip(jobs, answers, strict=True):
            with self.subTest(kind=kind, path=path):
                claim = verify(problem, file)
                self.assertTrue(claim or path)
                self.assertEqual(answer.startswith("Proved"), claim is not None, answer)
                self.assertTrue(claim is None or answer.endswith(claim), f"{answer}\n{claim}")
        self.assertGreater(sum(not answer.startswith("Proved") for answer in answers), len(jobs) / 2)

    def test_a_proof_is_not_one_for_another_problem(self) -> None:
        stable, tangent = QUARTIC | {"matrix": [["x", "y", "z"]]}, K3 | {"bundle": "tangent"}
        cokernel = QUARTIC | {"matrix": [["x"], ["y"], ["z"]], "sheaf": "cokernel"}
        others = [
            (stable, {"matrix": [["x", "y", "x+y"]]}, "Not a proof"),
            (stable, {"relations": ["x^4+y^3*z"]}, "not shown to be smooth"),
            (stable, {"relations": ["x*z", "y*z", "z^2+x*y"]}, "do not define a curve"),
            (stable, SPACE | {"relations": ["x*z", "x*w", "y*z", "y*w"]}, "Not "),
            (stable, SPACE | {"relations": ["x^2+y^2+z^2", "x^2+y^2+w^2"]}, "not shown to be smooth"),
            (stable, {"variables": list("xyzuv"), "relations": ["u", "v", "x^4+y^3*z"]}, "not shown to be smooth"),
            (tangent, {"relations": ["(x^2+y^2)*(z^2+w^2)"]}, "regular in codimension 1"),
            (stable, {"sheaf": "image"}, "Not covered"),
            (cokernel, {"matrix": [["x"], ["y"], ["y+z"]]}, "does not respect the relations"),
            (CUBIC | {"bundle": "normal"}, {"bundle": "conormal"}, "Not a proof"),
            (QUARTIC | {"bundle": "tangent"}, {"bundle": "canonical"}, "not that of the given sheaf"),
            (stable, {"normalize": True}, "Not covered: the key `normalize`"),
            (stable, {"matrix": [["x", "y", "exit 0"]]}, "Not covered: the notation"),
        ]
        pairs = [(saved(problem | change), saved(certify("stable", saved(problem)))) for problem, change, _ in others]
        for answer, (_, change, words) in zip(check_all(pairs), others, strict=True):
            self.assertIn(words, answer, change)

    def test_the_status_is_zero_only_for_a_proof(self) -> None:
        klein, product = ROOT / "examples/klein.json", saved(QUADRIC)
        proof = certify("stable", klein)
        for problem, certificate, status, words in [
            (klein, saved(proof), 0, "is stable"),
            (klein, saved(proof | {"verdict": "not_stable"}), 1, "another verdict"),
            (klein, ROOT / "README.md", 1, "not JSON"),
            (klein, saved(certify("frobenius", klein)), 2, "Not covered: the verdict `not_strongly_semistable`"),
            (product, saved(certify("walls", product)), 2, "Not covered: the claim `region`"),
            (klein, scratch() / "absent", 2, "no file"),
        ]:
            found, output = execute([M2, "--script", str(CHECKER), str(problem), str(certificate)])
            self.assertEqual((found, words in output), (status, True), output)

    def test_the_example_of_canonical_curves(self) -> None:
        command = [M2, "--script", str(ROOT / "examples/canonical-curves.m2"), str(scratch()), "7"]
        output = succeed(command, environment() | {"SHEAFSTAB_PROGRAM": PROGRAM})
        self.assertIn("the bundle of rank 5 and degree 96 is stable", output)
