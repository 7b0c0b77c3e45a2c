"""Every file that names the release names the same one."""

import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PATTERNS = {
    "Cargo.toml": r'^version = "(.*)"',
    "CITATION.cff": r"^version: (.*)",
    "m2/SheafStab.m2": r'Version => "(.*)"',
    "packaging/conda/recipe.yaml": r"^  version: (.*)",
    "sage/sheafstab/_version.py": r'^VERSION = "(.*)"',
}


class Release(unittest.TestCase):
    def test_the_versions_agree_and_have_saved_files(self) -> None:
        found = {name: re.findall(pattern, (ROOT / name).read_text(), re.M) for name, pattern in PATTERNS.items()}
        (version,) = found["Cargo.toml"]
        self.assertEqual(found, {name: [version] for name in PATTERNS})
        self.assertTrue((ROOT / "tests/compat" / version.rsplit(".", 1)[0] / "answers").exists())
