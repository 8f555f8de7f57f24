"""Residues that cancel because a scaling of ``u`` takes one curve to another, or to itself.

A scaling keeps the order of the roots by modulus, so it takes the roots inside the contour to
those inside. The expansions and the differential equation would show the same, at far more cost.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd

from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial, Rational, Univariate
from sage_acsv.algebra.curves.curve import specialized
from sage_acsv.algebra.curves.operators import coordinates
from sage_acsv.algebra.curves.sums import SumOverRoots
from sage_acsv.algebra.numbers.roots import UNIVARIATE, inverse_modulo
from sage_acsv.algebra.polynomials.laurent import Laurent, from_polynomial
from sage_acsv.routes.transfer.algebraic.sheets import Sheet
from sage_acsv.runtime import tick


def scale(ours: Laurent, theirs: Laurent) -> Rational | None:
    """Return a rational c that takes the roots in ``u`` of one polynomial to another's, or None.

    EXAMPLES::

        sage: from sage_acsv.routes.transfer.algebraic.cancellation import scale
        sage: scale({(0, 0): 1, (1, 1): -1}, {(0, 0): 1, (1, 1): -2})  # 1 - t u and 1 - 2 t u
        1/2
    """
    if ours.keys() != theirs.keys() or len({j for _, j in ours}) == 1:
        return None
    low, high = (pick(ours, key=lambda e: e[1]) for pick in (min, max))
    ratios, order = {e: ours[e] / theirs[e] for e in ours}, high[1] - low[1]
    if not (size := abs(ratios[high] / ratios[low])).is_nth_power(order):
        return None
    scales = (sign * size.nth_root(order) for sign in (1, -1))
    return next((c for c in scales if len({q / c ** e[1] for e, q in ratios.items()}) == 1), None)


def _shows_a_value(summands: Sequence[SumOverRoots], step: int) -> bool:
    """Whether one value of t proves that the sum is not zero; False is no proof."""

    def at(polynomial: Polynomial) -> Univariate:
        return specialized(from_polynomial(polynomial), UNIVARIATE, QQ(17))

    curve, total = at(summands[0].polynomial), UNIVARIATE.zero()
    for summand in summands:
        below = at(summand.denominator)
        if curve.degree() < summand.polynomial.degrees()[1] or below.gcd(curve) != 1:
            return False
        total += at(summand.numerator) * inverse_modulo(below % curve, curve)
    return any((total % curve).list()[::step])


def _vanishes(summands: Sequence[SumOverRoots], step: int) -> bool:
    """Decide whether functions of a curve in ``u^step`` sum to zero over the rotations of u."""
    if _shows_a_value(summands, step):
        return False
    tick()
    found = [coordinates(summand) for summand in summands]
    places = range(0, len(found[0][0]), step)
    return not any(sum(vector[j] / below for vector, below in found) for j in places)


def cancelling(sheets: Sequence[Sheet]) -> list[Sheet]:
    """Return sheets whose sums over the roots of least modulus add up to zero in each class."""
    left, cancelled = [sheet for sheet in sheets if sheet.count], list[Sheet]()
    while left:
        first = left[0]
        alike = (s for s in left[1:] if s.count == first.count)
        found = {s: c for s in alike if (c := scale(first.curve.terms, s.curve.terms))}
        scales = {first: 1, **found}
        left = [sheet for sheet in left if sheet not in scales]
        curve, step = first.curve.polynomial, gcd(*(j for _, j in first.curve.terms))
        if len(scales) == step == 1:
            continue
        t, u = curve.parent().gens()
        classes: dict[int, list[SumOverRoots]] = {}
        for sheet, c in scales.items():
            for residue, numerator in sheet.numerators.items():
                fraction = numerator(t, c * u), sheet.denominator(t, c * u)
                classes.setdefault(residue, []).append(SumOverRoots(curve, sheet.count, *fraction))
        if all(_vanishes(summands, step) for summands in classes.values()):
            cancelled += scales
    return cancelled
