"""The Macaulay2 examples of README.md and docs/.

The `m2` blocks of a page run in order, in one session. A comment at the end of a line of code is the value
of that line, and a `text` block straight after an `m2` block is the printed value of its last line.
"""

import re
import unittest

from host import ROOT, script, succeed

BLOCK = re.compile(r"^```(?:m2|macaulay2)\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?", re.MULTILINE | re.DOTALL)

PRELUDE = f"""path = prepend("{ROOT}/m2/", path)
printWidth = 0
squeeze = s -> replace("\\\\s", "", s)
expect = (shown, wanted) -> (
    if not member(squeeze wanted, squeeze \\ {{toString shown, toString net shown}})
    then error("the manual has " | wanted | " where the value is " | toString net shown))
"""


def checked(code: str, printed: str) -> str:
    lines = []
    for line in code.splitlines():
        statement, _, value = line.partition(" -- ")
        lines.append(f"expect(({statement}), ///{value} ///)" if value and statement.strip() else line)
    if printed:
        lines[-1] = f"expect(({lines[-1]}), ///{printed}///)"
    return "\n".join(lines)


class Manual(unittest.TestCase):
    def test_examples(self) -> None:
        pages = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
        examples = {page.name: BLOCK.findall(page.read_text()) for page in pages}
        for name in ("README.md", "macaulay2.md", "tutorial.md"):
            self.assertTrue(examples[name], f"{name} has no Macaulay2 example")
        for name, blocks in examples.items():
            if blocks:
                with self.subTest(name):
                    succeed(script(PRELUDE + "\n".join(checked(*block) for block in blocks)))
