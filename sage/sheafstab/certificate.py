"""Certificates: proofs that can be saved, and checked without the search."""

from __future__ import annotations

from pathlib import Path

from ._files import PathLike, write_atomically
from ._sage import SageObject


class Certificate(SageObject):
    r"""
    The proof of a verdict, as the text of a certificate file.

    Verdicts, filtrations and Frobenius analyses have a method ``certificate``. Check the result
    with :meth:`KernelBundle.verify` or with the program's ``sheafstab verify``.

    INPUT:

    - ``text`` -- the text of a certificate file; it is not checked here

    EXAMPLES::

        sage: from sheafstab import Certificate, KernelBundle
        sage: P.<x,y,z> = QQ[]
        sage: F = KernelBundle([x^3, y^3, z^2], x^4 + y^3*z + z^4)
        sage: proof_of_F = F.harder_narasimhan_filtration().certificate()
        sage: path = tmp_filename(ext='.json')
        sage: proof_of_F.write(path)
        sage: Certificate.read(path) == proof_of_F == Certificate(proof_of_F.text())
        True
    """

    def __init__(self, text: str) -> None:
        if not isinstance(text, str):
            raise TypeError(f"a certificate is made from its text, not from {text!r}")
        self._text = text.strip()

    @staticmethod
    def read(path: PathLike) -> Certificate:
        """Return the certificate in a file."""
        return Certificate(Path(path).read_text(encoding="utf-8-sig", errors="replace"))

    def write(self, path: PathLike) -> None:
        """Write the certificate to a file, atomically."""
        write_atomically(path, self._text + "\n")

    def text(self) -> str:
        """Return the JSON text."""
        return self._text

    def __eq__(self, other: object) -> bool:
        return self._text == other._text if isinstance(other, Certificate) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._text)

    def _repr_(self) -> str:
        return f"Certificate of {len(self._text)} characters"
