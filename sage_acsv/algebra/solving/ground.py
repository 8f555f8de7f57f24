"""Systems with coefficients in a real number field, solved over Q with one more unknown.

That unknown comes last, and is a root of the field's polynomial. The solutions are then those
of all the conjugate systems, and its value tells which are ours.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

from sage_acsv._types import Algebraic, Polynomial, Ring, Univariate
from sage_acsv.algebra.numbers.convert import common_field, from_algebraic
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.roots import UNIVARIATE, Root, are_one_root
from sage_acsv.algebra.polynomials.laurent import Laurent, to_polynomial
from sage_acsv.algebra.solving.galois_orbits import GaloisOrbit, families
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.algebra.solving.systems import solve


class Ground:
    """A field that holds the field of the coefficients and some real algebraic ``values``.

    Its elements, such as the ``images`` of those values, are polynomials in a ``generator`` with
    the minimal polynomial ``field``. Both are None if the field is Q.

    EXAMPLES::

        sage: from sage_acsv.algebra.solving.ground import Ground
        sage: K.<w> = NumberField(x^2 - 2, embedding=AA(2).sqrt())
        sage: [(z^2, z.sign()) for _, _, (z, _) in Ground(K).zeros([{(1,): K(1), (0,): w}])]
        [(2, -1)]
    """

    def __init__(self, coefficients: Ring, values: Sequence[Algebraic] = ()) -> None:
        self.field: Univariate = None
        self.generator: Number | None = None
        self._inner: Univariate = None  # the generator of the coefficients
        if any(value.parent() is AA for value in values):
            inner = [] if coefficients is QQ else [coefficients.gen_embedding()]
            field, images, embedding = common_field([*inner, *values])
            self.images = [UNIVARIATE(image.list()) for image in images]
            self._inner = self.images.pop(0) if inner else None
            self.generator = from_algebraic(embedding(field.gen()))
        else:
            field, self.images = coefficients, [UNIVARIATE(value) for value in values]
            if field is not QQ:
                self._inner, self.generator = UNIVARIATE.gen(), Number.of(field.gen())
        if self.generator is not None:
            self.field = UNIVARIATE(field.polynomial().list())

    @property
    def degree(self) -> int:
        """The number of conjugate systems."""
        return 1 if self.field is None else int(self.field.degree())

    def ring(self, unknowns: int) -> Ring:
        """Return the ring for that many unknowns and the generator."""
        return polynomial_ring(unknowns + (self.field is not None))

    def equations(self, ring: Ring) -> list[Polynomial]:
        """Return the equation of the generator, if there is one."""
        return [] if self.field is None else [self.field(ring.gens()[-1])]

    def polynomial(self, laurent: Laurent, ring: Ring) -> Polynomial:
        """Do as ``to_polynomial``, with the coefficients written in the last unknown."""
        if self._inner is None:
            return to_polynomial(laurent, ring)
        rows = {e: UNIVARIATE(c.list())(self._inner) % self.field for e, c in laurent.items()}
        parts = ({e: row[i] for e, row in rows.items()} for i in range(self.degree))
        return sum(to_polynomial(part, ring) * ring.gens()[-1] ** i for i, part in enumerate(parts))

    def holds(self, solution: Sequence[Number]) -> bool:
        """Whether a solution is one of this system, and not of a conjugate."""
        own = self.generator
        return own is None or are_one_root(self.field, own.ball, solution[-1].ball)

    def inner(self, solution: Sequence[Number]) -> Number | None:
        """Write the generator of the coefficients, unless rational, in a solution that it holds."""
        return None if self._inner is None else solution[-1].polynomial(self._inner)

    def zeros(
        self, laurents: Sequence[Laurent], *, real: bool = False
    ) -> Iterator[tuple[GaloisOrbit, Root | None, tuple[Number, ...]]]:
        """Yield the common zeros with no zero coordinate, which must be finitely many."""
        size = len(next(iter(laurents[0])))
        ring = self.ring(size)
        equations = [self.polynomial(f, ring) for f in laurents] + self.equations(ring)
        for family in families(solve(equations, ring.gens()[:size] if size > 1 else ())):
            for root, solution in family.real + ([] if real else family.nonreal):
                if self.holds(solution):
                    yield family, root, solution
