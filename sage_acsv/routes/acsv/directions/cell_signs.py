"""Signs that are proved for all directions of a cell, and all positive weights."""

from __future__ import annotations

from collections.abc import Sequence

from sage_acsv._types import Polynomial, Quotient
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.algebra.polynomials.laurent import dot
from sage_acsv.algebra.polynomials.quotients import bottom, coefficients_in, primitive, top
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.records.atlas import Cell, Space
from sage_acsv.routes.acsv.directions.plane import is_between, positive_roots, sample


class CellSigns:
    """Signs inside the cone of ``rays``, or between a cell's slopes, where the point is positive.

    Whoever sets ``radicand`` or adds to ``positive`` answers for their being positive.

    EXAMPLES::

        sage: from sage_acsv import all_directions
        sage: from sage_acsv.routes.acsv.directions.cell_signs import CellSigns
        sage: atlas = all_directions(SR("1/((1 - 2*x)*(1 - x - y))"))._atlas
        sage: (i, j), signs = atlas.space.r, CellSigns(atlas.space, atlas.patches[0].cell, ())
        sage: signs(i - j), signs(i - 2*j)  # the slope j/i is between 0 and 1
        (1, 0)
    """

    def __init__(self, space: Space, cell: Cell, rays: Sequence[Sequence[int]]) -> None:
        self.space, self.cell, self.rays = space, cell, rays
        self.radicand = space.ring.one()
        self.positive: set[Polynomial] = set()

    def __call__(self, function: Quotient) -> int:
        """Return the sign of a polynomial or a fraction; 0 if it is not known never to be zero."""
        if function.parent() is not self.space.ring:
            return self(top(function)) * self(bottom(function))
        if function.is_constant():
            return int(function.constant_coefficient().sign())
        if sign := self._directly(function):
            return sign
        factors = function.factor()
        if len(factors) == 1 and factors[0][1] == 1:
            return 0
        sign = self(self.space.ring(factors.unit()))
        for factor, exponent in factors:
            sign *= self._directly(factor) ** exponent
        return sign

    def _directly(self, polynomial: Polynomial) -> int:
        space, cell, used = self.space, self.cell, set(polynomial.variables())
        for sign in (1, -1):
            if primitive(sign * polynomial) in self.positive:
                return sign
        if space.root in used:
            plain, surd = coefficients_in(polynomial, space.root)
            first, second = self(plain), self(surd)
            if first == second or not plain:
                return second
            return (0, first, second)[self(plain**2 - surd**2 * self.radicand)]
        if cell.fixed is not None and used <= set(space.z):
            return int(space.value(polynomial, cell.fixed).sign())
        if cell.slopes is not None and used <= set(space.r) and polynomial.is_homogeneous():
            line = UNIVARIATE({e[3]: c for e, c in polynomial.dict().items()})
            if any(is_between(root, cell.slopes) for root in positive_roots(line)):
                return 0
            run, rise = sample(cell.slopes)
            return int(line(rise / run).sign())
        return _by_coefficients(polynomial) or _by_coefficients(self._on_rays(polynomial))

    def _on_rays(self, polynomial: Polynomial) -> Polynomial:
        """Put a positive combination of the rays for the indices."""
        count, size = self.space.ring.ngens(), self.space.dimension
        ring = polynomial_ring(count + len(self.rays))
        images = list(ring.gens()[:count])
        images[size : 2 * size] = [dot(column, ring.gens()[count:]) for column in zip(*self.rays)]
        return ring(polynomial(*images))


def _by_coefficients(polynomial: Polynomial) -> int:
    signs = {int(c.sign()) for c in polynomial.coefficients()}
    return signs.pop() if len(signs) == 1 else 0
