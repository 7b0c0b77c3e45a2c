"""The normalization of a singular curve, and the pull-back of a sheaf to it, with Singular."""

import functools
import math
import pickle
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from . import _workers, settings
from ._progress import Progress
from ._rings import Forms, GradedRing
from ._sage import PolynomialRing, lib, matrix, singular_function
from ._workers import Worker
from .errors import InputError, LimitError, SheafStabError, UnsupportedError

# Singular does not factor polynomials in a larger characteristic.
_LARGEST_CHARACTERISTIC = 2**29
_WAIT_SECONDS = 0.05


@functools.cache
def _load_procedures() -> None:
    lib(str(Path(__file__).with_name("normalization.lib")))


def _apart(work: Callable[[], Any]) -> Any:
    """Does the work in a child process, since Singular does not always recover from an error or an interrupt."""

    def attempt(_: None) -> Any:
        try:
            return work()
        except SheafStabError as error:
            return error

    _load_procedures()
    options = settings.current()
    progress = Progress(options["progress"])
    deadline = time.monotonic() + (math.inf if options["time_limit"] is None else options["time_limit"])
    worker = Worker.fork(lambda _: _workers.attempt(attempt, None, {}))
    try:
        worker.send(None)
        while not worker.connection.poll(_WAIT_SECONDS):
            progress.update("normalizing with Singular", 0, 0)
            if time.monotonic() > deadline:
                raise LimitError("the time limit ended the normalization", "limit")
        kind, content = worker.receive()
    finally:
        worker.stop()
        progress.clear()
    result = pickle.loads(content) if kind == "value" else SheafStabError(f"Singular failed: {content}")
    if isinstance(result, SheafStabError):
        raise result
    return result


def _saturation(ideal: Any, forms: Any) -> Any:
    ring = ideal.ring()
    return ring.ideal(list(singular_function("sheafstabSaturation")(ideal, ring.ideal(forms))))


def normalize(singular: GradedRing) -> GradedRing:
    """The integral closure of the ring of an integral curve. Its first variables are those of that ring."""
    field = singular.cover.base_ring()
    if not singular.has_singular() or field.characteristic() > _LARGEST_CHARACTERISTIC:
        raise UnsupportedError(f"Singular cannot normalize a curve over {field}", "unsupported")
    return GradedRing(_apart(lambda: _integral_closure(singular)))


def _integral_closure(singular: GradedRing) -> Any:
    from sage.rings.polynomial.term_order import TermOrder

    field = singular.cover.base_ring()

    def graded_ring(names: list[str], weights: list[int]) -> Any:
        order = "degrevlex" if set(weights) == {1} else TermOrder("wdegrevlex", tuple(weights))
        return PolynomialRing(field, len(names), names, order=order)

    names, weights = list(singular.names), list(singular.weights)
    ring = graded_ring(names, weights)
    prime = _saturation(ring.ideal([_included(form, ring) for form in singular.ideal().gens()]), ring.gens())
    if not prime.is_prime():
        raise InputError("only an integral curve is normalized, and this one is reducible or not reduced", "singular")
    *numerators, denominator = singular_function("sheafstabFractions")(prime)
    multiples = prime + ring.ideal(denominator)
    numerators = [form for form in numerators if form not in multiples]

    stem = "w"
    while any(name.startswith(stem) for name in (*names, *field.variable_names())):
        stem += "w"
    names += [f"{stem}{index}" for index in range(len(numerators))]
    weights += [singular.degree(form) - singular.degree(denominator) for form in numerators]
    if min(weights) < 1:
        # A new integral element of degree 0 is a constant outside the ground field.
        raise InputError("the curve is reducible over an extension of its field", "not_connected")

    cover = graded_ring(names, weights)
    denominator = _included(denominator, cover)
    new = zip(cover.gens()[ring.ngens() :], numerators, strict=True)
    relations = [_included(form, cover) for form in prime.gens()]
    relations += [denominator * variable - _included(form, cover) for variable, form in new]
    # After inverting the denominator these relations present the ring of fractions, which is a domain.
    return cover.quotient(_saturation(cover.ideal(relations), [denominator]))


def _included(form: Any, ring: Any) -> Any:
    """A form, in a ring with further variables after its own."""
    padding = (0,) * (ring.ngens() - form.parent().ngens())
    return ring({(*exponents, *padding): value for exponents, value in form.dict().items()})


def pull_back(forms: Forms, normal: GradedRing) -> Forms:
    entries = [_included(form, normal.cover) for form in forms.entries.list()]
    return Forms(matrix(normal.cover, *forms.entries.dimensions(), entries), forms.source, forms.target)


def syzygies(ring: GradedRing, forms: Forms, relations: Forms | None = None) -> Forms:
    """Generators of the vectors that ``forms`` maps into the image of ``relations``, over the quotient ring."""
    return ring.graded(Forms(_apart(lambda: _syzygy_matrix(ring, forms, relations)), target=forms.source))


def _syzygy_matrix(ring: GradedRing, forms: Forms, relations: Forms | None) -> Any:
    cover, ideal, (rows, columns) = ring.cover, ring.ideal(), forms.entries.dimensions()
    zero = matrix(cover, rows, 0) if relations is None else relations.entries
    for equation in ideal.gens():
        zero = zero.augment(equation * matrix.identity(cover, rows))
    # Singular leaves out the zeros at the end of a vector.
    found = [
        (list(syzygy) + [cover.zero()] * columns)[:columns]
        for syzygy in singular_function("modulo")(forms.entries, zero)
    ]
    found = [syzygy for syzygy in found if any(form not in ideal for form in syzygy)]
    return matrix(cover, len(found), columns, found).transpose()
