"""Sage's fields as the library sees them: a prime field, with at most one generator."""

from collections.abc import Sequence
from typing import Any

from ._sage import QQ, Rational
from .errors import InputError


def sum_text(terms: Sequence[tuple[str, str]]) -> str:
    """The text of a sum of terms, each given as its coefficient and its monomial."""
    text = "+".join(f"{coefficient}*{monomial}" if monomial else coefficient for coefficient, monomial in terms)
    return text.replace("+-", "-") or "0"


class Coefficients:
    """Converts the elements of a field to text, and back from their coordinates."""

    def __init__(self, field: Any, taken: Sequence[str]) -> None:
        from sage.categories.number_fields import NumberFields

        self.field = self._simple = field
        self._into = self._out_of = lambda element: element
        self._modulus = None
        if field is QQ:
            pass
        elif field in NumberFields():
            if not field.is_absolute():
                self._simple = field.absolute_field("a")
                self._out_of, self._into = self._simple.structure()
            self._modulus = self._simple.defining_polynomial().monic()
        elif _is_galois_field(field):
            if field.characteristic() >= 2**63:
                raise InputError(f"the characteristic of {field} is not below 2^63", "bad_field")
            if field.order() != field.characteristic():
                self._modulus = field.modulus()
        else:
            raise InputError(
                f"the coefficients must lie in QQ, a finite field or a number field, not in {field}", "bad_field"
            )
        self.degree = 1 if self._modulus is None else int(self._modulus.degree())
        self._name = "" if self._modulus is None else self._simple.variable_name()
        while self._name in taken:
            self._name += "_"

    def keys(self) -> dict[str, Any]:
        """The keys of a problem file that give the field."""
        keys: dict[str, Any] = {"characteristic": int(self.field.characteristic())}
        if self._modulus is not None:
            keys["field"] = {"generator": self._name, "minimal_polynomial": self._in_generator(self._modulus)}
        return keys

    def text(self, element: Any) -> str:
        if self._modulus is None:
            return str(element)
        return f"({self._in_generator(self._into(element).polynomial())})"

    def element(self, coordinates: Sequence[str]) -> Any:
        """The element with these coordinates in the powers of the generator."""
        if self._modulus is None:
            return self.field(Rational(coordinates[0]))
        value, generator = self._simple.zero(), self._simple.gen()
        for coordinate in reversed(coordinates):
            value = value * generator + self._simple(Rational(coordinate))
        return self._out_of(value)

    def _in_generator(self, polynomial: Any) -> str:
        terms = enumerate(polynomial.list())
        return sum_text([(str(value), f"{self._name}^{power}" if power else "") for power, value in terms if value])


def _is_galois_field(field: Any) -> bool:
    from sage.rings.finite_rings.finite_field_base import FiniteField
    from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic

    return isinstance(field, FiniteField) or (isinstance(field, IntegerModRing_generic) and field.is_field())
