"""Functions of a cell's point as products of polynomials in the indices and one square root.

Nothing is written in a form that may be undefined somewhere in the cell.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

from sage_acsv.algebra.polynomials.quotients import bottom, factors_of, primitive, top
from sage_acsv.algebra.polynomials.sections import Lattice
from sage_acsv.records.atlas import Cell, Powers, Space, Wall
from sage_acsv.routes.acsv.directions.cell_signs import CellSigns
from sage_acsv.routes.acsv.directions.closed_points import Surds, closed_point
from sage_acsv.routes.acsv.directions.walls import cone_of


def length(powers: Powers) -> int:
    """Count the terms of a product."""
    return sum(len(f.exponents()) for f, _ in powers)


class Forms:
    """The closed forms of one cell."""

    def __init__(self, space: Space, walls: Sequence[Wall], cell: Cell) -> None:
        self.space, self.walls, self.cell = space, walls, cell
        self.own = [walls[j] for j in cell.active]
        self.lattice, self.cone = Lattice(cell.lattice), cone_of(self.own)
        self.signs = CellSigns(space, cell, self.cone.rays_list())
        self.point, radicand = closed_point(space, walls, cell, self.signs) or ([], space.ring(1))
        self.surds, self.signs.radicand = Surds(space, radicand), radicand
        forms = [self.shortest(u) for u in self.point]
        self.closed = tuple(filter(None, forms)) if forms and all(forms) else None

    def factored(self, fraction: Any) -> Powers:
        """Factor into a constant, which comes first, and factors that are positive if known."""
        fraction = self.space.ring.fraction_field()(fraction)
        powers, rest = [], top(fraction).lc() / bottom(fraction).lc()
        for side, polynomial in ((1, top(fraction)), (-1, bottom(fraction))):
            for factor, exponent in factors_of(polynomial):
                factor = primitive(factor) * (self.signs(factor) or self._usual_sign(factor))
                powers.append((factor, side * int(exponent)))
                rest /= factor.lc() ** (side * exponent)
        powers.sort(key=lambda pair: (len(pair[0].exponents()), str(pair[0])))
        return (self.space.ring(rest), 1), *powers

    @staticmethod
    def _usual_sign(factor: Any) -> int:
        return int((factor.constant_coefficient() or factor.lc()).sign())

    def has_root(self, fraction: Any) -> bool:
        """Whether the square root occurs in a normal form."""
        return bool(top(fraction).degree(self.space.root) > 0)

    def shortest(self, value: Any) -> Powers | None:
        """Write a function that is analytic in the cell, in a form that is defined all over it.

        A rational one is defined as it is. Others need a rational factor whose sign is known.
        """
        if not self.has_root(value):
            return self.factored(value)
        forms, root = [], self.space.root
        for side, shift in ((1, 0), (1, 1), (-1, 0), (-1, 1)):
            form = self.factored(self.surds.simplify(value**side * root**shift))
            if all(self.signs(f) for f, e in form if e < 0):
                (constant, _), *powers = form
                total = Counter({f: side * e for f, e in powers})
                total[root] -= side * shift
                first = self.space.ring(constant.constant_coefficient() ** side)
                forms.append(((first, 1), *((f, e) for f, e in total.items() if e)))
        if self.signs.radicand.is_constant():  # a number's root stays above the line
            forms = forms[:1]
        return min(forms, key=lambda form: (length(form), len(str(form))), default=None)

    def at_point(self, function: Any) -> Any | None:
        """Put in the closed form of the point; None if the function is none of its monomials."""
        parts = list(
            map(self.lattice.rewrite, self.lattice.balanced(top(function), bottom(function)))
        )
        if self.closed is None or any(part is None for part in parts):
            return None
        above, below = (self.surds.substitute(part, self.point) for part in parts)
        return self.surds.simplify(above / below) if below else None
