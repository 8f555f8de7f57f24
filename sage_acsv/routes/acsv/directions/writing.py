"""The leading terms of a cell, arranged the way one would write them."""

from __future__ import annotations

from collections import Counter
from math import prod

from sage_acsv._types import Integer, Polynomial, Quotient
from sage_acsv.algebra.numbers.balls import START
from sage_acsv.algebra.polynomials.laurent import Evaluator, Exponent, dot
from sage_acsv.algebra.polynomials.quotients import bottom, top
from sage_acsv.algebra.solving.singular import lies_in
from sage_acsv.errors import InfiniteSolutionsError
from sage_acsv.records.atlas import Patch, Powers, Residue, Written
from sage_acsv.routes.acsv.directions.bidisk import Bidisk
from sage_acsv.routes.acsv.directions.cell_equations import positive_zeros
from sage_acsv.routes.acsv.directions.cell_formulas import (
    CellFormulas,
    conditions,
    length,
    selectors,
)
from sage_acsv.routes.acsv.directions.plane import is_between, slope_at

# A closed form with more terms than this gives way to a shorter one in the coordinates.
_MOST_TERMS = 16


def _product(powers: Powers) -> Quotient:
    return prod((f / f.parent().one()) ** e for f, e in powers)


def _rank(forms: CellFormulas, base: Quotient) -> tuple[bool, bool]:
    """Numbers come first among the bases, then weights, then what depends on the indices."""
    used = set((top(base) * bottom(base)).variables())
    return bool(used & set(forms.space.r)), bool(used)


def _exponential(forms: CellFormulas, offset: Exponent) -> tuple[tuple[Quotient, Polynomial], ...]:
    """Write ``z^(offset - r)``, with one power for each factor that is known to be positive."""
    shifted = [c - r for c, r in zip(offset, forms.space.r)]
    one = forms.space.ring.one()
    if forms.closed is None:
        return tuple((z / one, e) for z, e in zip(forms.space.z, shifted))
    total: dict[Quotient, Polynomial] = {}
    for form, column in zip(forms.closed, forms.lattice.inverse.columns()):
        apart = [(sign * f, e) for f, e in form[1:] if (sign := forms.signs(f))]
        if any(f.degree(forms.space.root) for f, _ in form):
            apart = []
        rest = _product(form) / _product(tuple(apart))
        for base, e in (*((f / one, e) for f, e in apart), (rest, 1)):
            if forms.has_root(base) and forms.signs.radicand.is_constant():
                base, e = forms.surds.simplify(~base), -e
            elif (above := top(base)).is_constant():
                is_small = not bottom(base).is_constant() or above.lc() < bottom(base).lc()
                base, e = (~base, -e) if is_small else (base, e)
            total[base] = total.get(base, 0) + e * dot(column, shifted)
    pairs = [(base, e) for base, e in total.items() if e and base != 1]
    return tuple(sorted(pairs, key=lambda pair: _rank(forms, pair[0])))


def _written(forms: CellFormulas, closed: Quotient | None, plain: Quotient) -> Powers:
    """Write a function by its closed form, if that is defined and short."""
    form = None if closed is None else forms.shortest(closed)
    if form and (length(form) <= _MOST_TERMS or not forms.has_root(closed)):
        return form
    other = forms.factored(plain)
    return form if form and length(form) <= length(other) else other


def _is_never_zero(forms: CellFormulas, function: Quotient) -> bool:
    """Whether a function of the lattice's monomials is proved not to vanish in the cell."""
    space, cell = forms.space, forms.cell
    above, _ = forms.lattice.balanced(top(function), bottom(function))
    if (sign := forms.signs(above)) or cell.slopes is None:
        return bool(sign)
    wall = forms.own[0].polynomial
    try:
        zeros = positive_zeros(space, forms.lattice, [wall, above])
    except InfiniteSolutionsError:
        return False
    disk = Bidisk(forms.own[0])
    slopes = (slope_at(space, wall, z) for z in zeros if not disk.has_zero_inside(z, START))
    return not any(slope and is_between(slope, cell.slopes) for slope in slopes)


def _term(forms: CellFormulas, offset: Exponent, section: Quotient) -> Written | None:
    space, cell = forms.space, forms.cell
    monomial = Evaluator([z / space.ring.one() for z in space.z]).monomial(offset)
    plain = section / monomial * forms.lattice.index
    value = forms.at_point(plain)
    if cell.fixed is not None:
        vanishes = space.value(top(section), cell.fixed).is_zero()
    elif value is not None:
        vanishes = not value
    else:
        vanishes = lies_in(top(section), [wall.polynomial for wall in forms.own])
    if vanishes:
        return None
    first = _written(forms, value, plain)
    caveats = tuple(f for f, e in first if e > 0 and not forms.signs(f))
    if caveats and _is_never_zero(forms, plain):
        caveats = ()
    scale = _written(forms, forms.at_point(cell.scale), cell.scale)
    radicand = _written(forms, forms.at_point(~cell.hessian), ~cell.hessian)
    parts = _arranged(forms, (*first, *scale), radicand)
    return Written(_exponential(forms, offset), *parts, caveats)


def _arranged(
    forms: CellFormulas, outer: Powers, radicand: Powers
) -> tuple[Powers, Powers, Powers]:
    """Take squares out of the root and merge equal factors, into amplitude, modulus, radicand."""
    ring = forms.space.ring
    outside: Counter[Polynomial] = Counter()
    for factor, exponent in outer:
        outside[factor] += exponent
    (constant, _), *powers = radicand
    inside, modulus = [], []
    for factor, exponent in powers:
        half = int(exponent / 2)
        if forms.signs(factor) > 0:
            outside[factor] += half
        elif exponent == 2 * half:
            modulus.append((factor, half))
        else:
            half = 0
        inside += [(factor, exponent - 2 * half)] if exponent != 2 * half else []
    number = constant.constant_coefficient()
    square = _largest_square(number.numerator()) / _largest_square(number.denominator())
    unit = square * prod(f.lc() ** e for f, e in outside.items() if f.is_constant())
    factors = ((f, e) for f, e in outside.items() if e and not f.is_constant())
    return ((ring(unit), 1), *factors), tuple(modulus), ((ring(number / square**2), 1), *inside)


def with_formulas(forms: CellFormulas, powers: Powers) -> Patch | None:
    """Return the cell with the formulas for a function; None if the cell is proved empty.

    EXAMPLES::

        sage: from sage_acsv import all_directions
        sage: from sage_acsv.routes.acsv.directions.writing import CellFormulas, with_formulas
        sage: atlas = all_directions(SR("x/(1 - x^2 - y^2)"))._atlas
        sage: forms = CellFormulas(atlas.space, atlas.walls, atlas.patches[0].cell)
        sage: [each.offset for each in with_formulas(forms, atlas.powers).residues]  # odd i, even j
        [(1, 0)]
    """
    if (found := conditions(forms)) is None:
        return None
    chosen = selectors(forms)
    rest = dict(powers[1:])
    numerator = powers[0][0]
    for wall in forms.own:
        left = wall.polynomial**wall.order
        for factor in rest:
            while rest[factor] < 0 and forms.space.exponents(factor) and factor.divides(left):
                left, rest[factor] = left // factor, rest[factor] + 1
        numerator *= left
    sections = forms.lattice.sections([(numerator, 1), *rest.items()]).items()
    residues = tuple(Residue(c, s * forms.lattice.index, _term(forms, c, s)) for c, s in sections)
    radicand = forms.signs.radicand if forms.closed else forms.space.ring.one()
    return Patch(forms.cell, found, chosen, forms.closed, radicand, residues)


def _largest_square(number: Integer) -> Integer:
    """Return an integer whose square divides the number, the largest as far as is cheap to see."""
    if abs(number).is_square():
        return abs(number).sqrt()
    return abs(number // number.squarefree_part(10**4)).sqrt()
