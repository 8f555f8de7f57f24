"""Functions of a cell's point as products of polynomials in the indices and one square root.

Nothing is written in a form that may be undefined somewhere in the cell. The inequalities that
describe the cell are written so too, without those that are proved to follow.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from sage_acsv._types import Quotient
from sage_acsv.algebra.polynomials.laurent import dot
from sage_acsv.algebra.polynomials.quotients import (
    bottom,
    coefficients_in,
    factors_of,
    primitive,
    top,
)
from sage_acsv.algebra.polynomials.sections import Lattice
from sage_acsv.records.atlas import Cell, Powers, Space, Wall
from sage_acsv.routes.acsv.directions.cell_equations import smooth_cell
from sage_acsv.routes.acsv.directions.cell_signs import CellSigns
from sage_acsv.routes.acsv.directions.closed_points import Surds, closed_point
from sage_acsv.routes.acsv.directions.walls import cone_of, exponents_of


def length(powers: Powers) -> int:
    """Count the terms of a product."""
    return sum(len(f.exponents()) for f, _ in powers)


class CellFormulas:
    """The closed forms of one cell.

    EXAMPLES::

        sage: from sage_acsv import all_directions
        sage: from sage_acsv.routes.acsv.directions.cell_formulas import CellFormulas
        sage: atlas = all_directions(SR("1/(1 - x - y)"))._atlas
        sage: (i, j), cell = atlas.space.r, atlas.patches[0].cell
        sage: CellFormulas(atlas.space, atlas.walls, cell).point == [i/(i + j), j/(i + j)]
        True
    """

    def __init__(self, space: Space, walls: Sequence[Wall], cell: Cell) -> None:
        self.space, self.walls, self.cell = space, walls, cell
        self.own = [walls[j] for j in cell.active]
        self.lattice, self.cone = Lattice(cell.lattice), cone_of(self.own)
        self.signs = CellSigns(space, cell, self.cone.rays_list())
        self.point, radicand = closed_point(space, walls, cell, self.signs) or ([], space.ring(1))
        self.surds, self.signs.radicand = Surds(space, radicand), radicand
        forms = [self.shortest(u) for u in self.point]
        self.closed = tuple(filter(None, forms)) if forms and all(forms) else None

    def factored(self, fraction: Quotient) -> Powers:
        """Factor into a constant, which comes first, and factors that are positive if known."""
        fraction = self.space.ring.fraction_field()(fraction)
        powers, rest = [], top(fraction).lc() / bottom(fraction).lc()
        for side, polynomial in ((1, top(fraction)), (-1, bottom(fraction))):
            for factor, exponent in factors_of(polynomial):
                sign = self.signs(factor) or (factor.constant_coefficient() or factor.lc()).sign()
                factor = primitive(factor) * sign
                powers.append((factor, side * int(exponent)))
                rest /= factor.lc() ** (side * exponent)
        powers.sort(key=lambda pair: (len(pair[0].exponents()), str(pair[0])))
        return (self.space.ring(rest), 1), *powers

    def has_root(self, fraction: Quotient) -> bool:
        """Whether the square root occurs in a normal form."""
        return bool(top(fraction).degree(self.space.root) > 0)

    def shortest(self, value: Quotient) -> Powers | None:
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

    def at_point(self, function: Quotient) -> Quotient | None:
        """Put in the closed form of the point; None if the function is none of its monomials."""
        lattice = self.lattice
        parts = [lattice.rewrite(f) for f in lattice.balanced(top(function), bottom(function))]
        if self.closed is None or any(part is None for part in parts):
            return None
        above, below = (self.surds.substitute(part, self.point) for part in parts)
        return self.surds.simplify(above / below) if below else None


def _condition(forms: CellFormulas, function: Quotient) -> Powers | None:
    """Return what is left of ``function > 0``: nothing if it is true, and None if false."""
    if not function:
        return None
    (constant, _), *powers = forms.factored(function)
    sign = int(constant.constant_coefficient().sign())
    unknown = [(f, 2 - e % 2) for f, e in powers if not forms.signs(f)]
    if (odd := next((k for k, (_, e) in enumerate(unknown) if e == 1), None)) is None:
        return tuple(unknown) if sign > 0 else None
    unknown[odd] = sign * unknown[odd][0], 1
    if len(unknown) == 1:
        forms.signs.positive.add(unknown[0][0])
    return tuple(unknown)


def _by_each_alone(forms: CellFormulas) -> list[Quotient] | None:
    """Two walls are both active where the point of each alone is beyond the other."""
    if len(forms.own) != 2 or forms.cell.fixed is not None:
        return None
    beyond = []
    for index, other in zip(forms.cell.active, reversed(forms.own)):
        cone = cone_of([forms.walls[index]])
        if not forms.cone.interior_contains(sum(ray.vector() for ray in cone.rays())):
            continue  # alone, it leaves the direction unbounded
        if cone != forms.cone:
            return None
        cell = smooth_cell(forms.space, forms.walls, (index,))
        alone = CellFormulas(forms.space, forms.walls, cell)
        value = alone.at_point(other.polynomial)
        if value is None or alone.has_root(value):
            return None
        beyond.append(-value)
    return beyond


def _inequalities(forms: CellFormulas) -> list[Quotient]:
    """Return functions that are positive in the cell, and inside its cone nowhere else."""
    values = [(f, forms.at_point(f)) for f in forms.cell.inequalities]
    functions = [f if value is None else value for f, value in values]
    if (beyond := _by_each_alone(forms)) is not None:
        functions[:2] = beyond
    elif forms.closed and len(forms.own) > 1:
        functions[:0] = forms.point
    # The square root is real if a coordinate's two values have opposite signs.
    parts = [coefficients_in(top(u), forms.space.root) for u in forms.point]
    norms = [p[0] ** 2 - p[1] ** 2 * forms.signs.radicand for p in parts if len(p) == 2]
    if forms.closed and not any(forms.signs(norm) < 0 for norm in norms):
        functions.insert(0, forms.signs.radicand)
    return functions


def conditions(forms: CellFormulas) -> tuple[Powers, ...] | None:
    """Return the conditions on the indices and the weights; None if they never hold."""
    if forms.cell.slopes is not None:
        return ()
    facets = [dot(row.A(), forms.space.r) for row in forms.cone.inequalities()]
    found: list[Powers] = [((f, 1),) for f in sorted(facets, reverse=True)]
    for function in _inequalities(forms):
        if (condition := _condition(forms, function)) is None:
            return None
        found += [condition] if condition and condition not in found else []
    for monomial in forms.point if forms.closed else ():
        _condition(forms, monomial)  # it holds in the cell, and may tell the sign of a factor
    return tuple(found)


def selectors(forms: CellFormulas) -> tuple[Powers, ...]:
    """Return what tells the point from other positive solutions: its multipliers' signs."""
    is_linear = all(sum(e) == 1 for e in exponents_of(forms.own))
    if forms.closed or forms.cell.fixed or len(forms.own) == 1 or is_linear:
        return ()
    signs, forms.signs.positive = forms.signs.positive, set()
    found = [_condition(forms, f) for f in forms.cell.inequalities[: len(forms.own)]]
    forms.signs.positive |= signs
    return tuple(filter(None, found))
