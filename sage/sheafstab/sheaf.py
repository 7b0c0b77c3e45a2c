"""Coherent sheaves, given by a presentation."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from . import _normalization
from ._jobs import Result, request
from ._rings import Forms, as_matrix, twist_list
from ._sage import Integer, SageObject, latex, matrix
from .bundle import KernelBundle
from .curve import SmoothCurve, as_curve
from .errors import InputError


class CoherentSheaf(SageObject):
    r"""
    The sheaf of a graded module: a cokernel, an image or a subquotient.

    The module is (image of ``generators`` + image of ``relations``) / image of ``relations``.
    Both matrices have their vectors in the columns.

    INPUT:

    - ``relations`` -- a matrix of forms; without it, the module is the image of ``generators``
    - ``curve`` -- as for :class:`KernelBundle`
    - ``generators`` -- a matrix of forms or an ideal; without it, the module is the cokernel of ``relations``
    - ``twists`` -- the twists `t_j` of the sum of `O(t_j)` in which the columns lie, one for each row.
      By default the first is 0, and the entries determine the others.
    - ``normalize`` -- (default: ``False``) whether to pull the sheaf back to the normalization of a singular curve

    EXAMPLES:

    The Euler sequence presents the tangent bundle of the plane::

        sage: from sheafstab import CoherentSheaf
        sage: P.<x,y,z> = QQ[]
        sage: S = P.quotient(x^4 + y^4 + z^4)
        sage: T = CoherentSheaf(matrix(S, [[x], [y], [z]]), twists=[1, 1, 1]).bundle()
        sage: T.slope(), T.is_stable()
        (6, True)

    The conormal bundle `I/I^2` of the twisted cubic::

        sage: R.<a,b,c,d> = QQ[]
        sage: I = R.ideal(a*c - b^2, b*d - c^2, a*d - b*c)
        sage: N = CoherentSheaf(I.syzygy_module().transpose(), I, twists=[-2, -2, -2]).bundle()
        sage: N.slope(), N.is_semistable(), N.is_stable()
        (-5, True, False)
    """

    def __init__(
        self,
        relations: Any = None,
        curve: Any = None,
        *,
        generators: Any = None,
        twists: Iterable[Any] | None = None,
        normalize: bool = False,
    ) -> None:
        data = {"generators": generators, "relations": relations}
        given = {name: as_matrix(entries) for name, entries in data.items() if entries is not None}
        if not given:
            raise TypeError("a sheaf needs relations, generators or both")
        if len({entries.nrows() for entries in given.values()}) > 1:
            raise InputError("the generators and the relations must have the same number of rows", "invalid_argument")
        from sage.structure.element import coercion_model

        base = coercion_model.common_parent(*(entries.base_ring() for entries in given.values()))
        self._curve = as_curve(base if curve is None else curve, normalize)
        ring = self._curve._home(base)
        lifted = [ring.lift(entries) for entries in given.values()]
        together = lifted[0] if len(lifted) == 1 else lifted[0].augment(lifted[1])
        target = ring.graded(Forms(together, target=twist_list(twists))).target
        maps = {name: ring.graded(Forms(part, target=target)) for name, part in zip(given, lifted, strict=True)}

        # The generators as vectors of the user's free module. A cokernel has the unit vectors.
        self._generators = maps.get("generators")
        if ring is not self._curve._ring:
            # Pulling back is only right exact, so it must start from a presentation.
            if self._generators is not None:
                maps["relations"] = _normalization.syzygies(ring, self._generators, maps.get("relations"))
                self._generators = _normalization.pull_back(self._generators, self._curve._ring)
            maps = {"relations": _normalization.pull_back(maps["relations"], self._curve._ring)}
        self._maps = maps
        self._made: Result | None = None

    def _request(self, command: str, **keys: Any) -> Result:
        maps = {name: self._curve._ring.write(forms) for name, forms in self._maps.items()}
        return request(command, self._curve._handle(), (), **maps, **keys)

    def _torsion_free(self) -> Result:
        if self._made is None:
            self._made = self._request("subquotient", modulo_torsion=True)
        return self._made

    def _preimage(self, whole: KernelBundle, subbundle: KernelBundle) -> Any:
        """Vectors of the user's free module that generate a subbundle of ``whole``, which is this sheaf's bundle."""
        handle = self._torsion_free()["bundle"]["handle"]
        if not request("equal", bundles=[handle, whole._handle()])["equal"]:
            message = "this bundle was saved with another presentation of its sheaf; compute the subbundle again"
            raise InputError(message, "invalid_argument")
        ring = self._curve._ring
        columns = ring.read(request("preimage", bundles=[handle, subbundle._handle()])["generators"])
        return columns if self._generators is None else self._generators.entries.change_ring(ring.ring) * columns

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_made": None}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, CoherentSheaf):
            return NotImplemented
        return (self._curve, self._maps, self._generators) == (other._curve, other._maps, other._generators)

    def __hash__(self) -> int:
        return hash((self._curve, *self._maps))

    def _repr_(self) -> str:
        sheaf = "Pull-back of a coherent sheaf to" if self._curve.is_normalization() else "Coherent sheaf on"
        return f"{sheaf} {self._curve}"

    def _latex_(self) -> str:
        parts = {name: latex(forms.entries) for name, forms in self._maps.items()}
        if len(parts) == 2:
            return rf"\operatorname{{subquotient}}\left({parts['generators']}, {parts['relations']}\right)"
        ((name, entries),) = parts.items()
        return rf"\operatorname{{{'coker' if name == 'relations' else 'im'}}} {entries}"

    def curve(self) -> SmoothCurve:
        """Return the curve."""
        return self._curve

    def torsion_length(self) -> Integer:
        r"""
        Return the length of the torsion subsheaf.

        EXAMPLES::

            sage: from sheafstab import CoherentSheaf
            sage: P.<x,y,z> = QQ[]
            sage: CoherentSheaf(matrix([[x]]), x^4 + y^4 + z^4).torsion_length()
            4
        """
        return Integer((self._made or self._request("torsion"))["torsion_length"])

    def bundle(self) -> KernelBundle:
        r"""
        Return the sheaf as a bundle. Torsion is an error, except on a normalization, where it is divided out.

        EXAMPLES::

            sage: from sheafstab import CoherentSheaf
            sage: P.<x,y,z> = QQ[]
            sage: CoherentSheaf(matrix([[x^2], [x*y]]), x^4 + y^4 + z^4).bundle()
            Traceback (most recent call last):
            ...
            InputError: the sheaf has torsion of length 4; modulo_torsion() gives the quotient by it
        """
        if not self._curve.is_normalization() and (length := self._torsion_free()["torsion_length"]):
            message = f"the sheaf has torsion of length {length}; modulo_torsion() gives the quotient by it"
            raise InputError(message, "torsion")
        return self.modulo_torsion()

    def modulo_torsion(self) -> KernelBundle:
        r"""
        Return the quotient by the torsion, as a bundle.

        EXAMPLES::

            sage: from sheafstab import CoherentSheaf
            sage: P.<x,y,z> = QQ[]
            sage: CoherentSheaf(matrix([[x^2], [x*y]]), x^4 + y^4 + z^4).modulo_torsion().degree()
            4
        """
        bundle = KernelBundle._from_result(self._curve, self._torsion_free()["bundle"])
        bundle._sheaf = self
        return bundle

    def projection(self) -> Any:
        r"""
        Return the map onto :meth:`modulo_torsion`: column `i` is the image of generator `i` in its kernel.

        EXAMPLES::

            sage: from sheafstab import CoherentSheaf
            sage: P.<x,y,z> = QQ[]
            sage: M = matrix(P.quotient(x^3 + y^3 + z^3), [[x], [y], [z]])
            sage: E = CoherentSheaf(M)
            sage: E.projection() * M == 0 and E.bundle().matrix() * E.projection() == 0
            True
        """
        handle = self._torsion_free()["bundle"]["handle"]
        return self._curve._ring.read(request("presentation", bundles=[handle])["projection"])


def pulled_back_kernel(curve: SmoothCurve, forms: Forms) -> KernelBundle:
    """The pull-back of a kernel on a singular curve, modulo torsion.

    Where the matrix drops rank at a singular point, this is smaller than the kernel of the matrix's pull-back.
    """
    ring = curve._home(forms.entries.base_ring())
    if forms.source is None and not all(forms.entries.columns()):
        raise InputError("the entries do not determine the twist of a zero column: give the twists", "invalid_argument")
    if forms.target is None and any(forms.entries.rows()):
        forms = Forms(matrix([row for row in forms.entries.rows() if row]), forms.source)
    kernel = _normalization.syzygies(ring, ring.graded(forms))
    if not kernel.entries.ncols():
        raise InputError("the kernel is zero", "rank_zero")
    return CoherentSheaf(curve=curve, generators=kernel.entries, twists=kernel.target).modulo_torsion()
