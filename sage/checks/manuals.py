"""Usage: manuals.py FOLDER. Writes the Sage examples of README.md and docs/ there, as doctests.

A block with ``sage:`` prompts is compared with its output. A block marked ``sage`` without prompts, or one that
imports this package, must run. The blocks of a page share their names, and run in an empty folder.
"""

import re
import shutil
import sys
import textwrap
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FENCE = re.compile(r"^( *)```(\w*)\n(.*?)^\1```", re.MULTILINE | re.DOTALL)
PREAMBLE = "sage: import os; os.chdir(tmp_dir())\n"


def doctests(page: Path, folder: Path) -> list[str]:
    found = []
    for number, (_, language, block) in enumerate(FENCE.findall(page.read_text())):
        block = textwrap.dedent(block)
        if block.startswith("sage: "):
            found.append(block)
        elif language == "sage" or (language == "python" and re.search(r"^(import|from) sheafstab", block, re.M)):
            script = folder / f"{page.stem}_{number}.sage"
            script.write_text(block)
            found.append(f"sage: load({str(script)!r})  # random\n")
    return found


def main() -> None:
    folder = Path(sys.argv[1]).resolve()
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for page in [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]:
        if blocks := doctests(page, folder):
            body = textwrap.indent("\n".join([PREAMBLE, *blocks]), "    ")
            (folder / f"{page.stem}.rst").write_text(f"Examples::\n\n{body}")
        elif page.name in ("README.md", "sage.md"):
            sys.exit(f"{page.name} has no Sage example")


if __name__ == "__main__":
    main()
