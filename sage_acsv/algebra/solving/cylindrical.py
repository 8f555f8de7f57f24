"""A rational point in each region that polynomials cut out of real space.

These are the open cells of Collins's cylindrical decomposition. Over a connected set where no
leading coefficient, discriminant or resultant vanishes, the real roots in the last variable are
continuous and never meet.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from math import prod

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial, Rational, Univariate
from sage_acsv.algebra.numbers.balls import precisions, surely_less
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.algebra.polynomials.factoring import irreducible_factors
from sage_acsv.runtime import tick

_MOST_TERMS = 2500
_HIGHEST_DEGREE = 400
_MOST_CELLS = 4000


class TooManyCells(Exception):
    """The decomposition is past its limits, which do not depend on the clock."""


def resultant(f: Polynomial, g: Polynomial, x: Polynomial) -> Polynomial:
    """Eliminate a variable, unless the result may be too large."""
    tick()
    others = (y for y in f.parent().gens() if y != x)
    degrees = [f.degree(x) * g.degree(y) + g.degree(x) * f.degree(y) for y in others]
    if prod(d + 1 for d in degrees) > _MOST_TERMS or max(degrees, default=0) > _HIGHEST_DEGREE:
        raise TooManyCells
    return f.resultant(g, x) if g.degree(x) else g


def _simple(low: Rational, high: Rational) -> Rational:
    """Return a short rational strictly between two others."""
    scale = ZZ(2) ** (~(high - low)).floor().nbits()  # so 1/scale is less than the gap
    return ((low * scale).floor() + 1) / scale


def _between_roots(polynomials: Sequence[Univariate]) -> list[Rational]:
    """Return a rational in each interval that the real roots leave."""
    factors = {f.monic() for p in polynomials for f, _ in p.factor()}
    roots = [root for f in factors for root in Number.zeros(f, real=True)]
    if not roots:
        return [QQ.zero()]
    for precision in precisions():
        tick()
        balls = sorted((root.ball(precision).real() for root in roots), key=estimate)
        gaps = [(a.upper(), b.lower()) for a, b in zip(balls, balls[1:])]
        if all(surely_less(*gap) for gap in gaps):
            break
    inner = [_simple(a.exact_rational(), b.exact_rational()) for a, b in gaps]
    return [QQ(balls[0].lower().floor() - 1), *inner, QQ(balls[-1].upper().ceil() + 1)]


def cell_points(polynomials: Sequence[Polynomial], count: int) -> list[tuple[Rational, ...]]:
    """Return a point in each component of the set where none of the polynomials vanishes.

    They are not zero, and hold only the first ``count`` variables of a ring over ``QQ``.

    EXAMPLES::

        sage: from sage_acsv.algebra.solving.cylindrical import cell_points
        sage: R.<x, y> = QQ[]
        sage: [a^2 + b^2 < 1 for a, b in cell_points([x^2 + y^2 - 1], 2)]
        [False, False, True, False, False]
    """
    if not count:
        return [()]
    factors = {f / f.lc(): None for p in polynomials for f, _ in irreducible_factors(p)}
    if not factors:
        return [(QQ.zero(),) * count]
    ring = polynomials[0].parent()
    x, factors = ring.gen(count - 1), dict.fromkeys(map(ring, factors))
    own = [f for f in factors if f.degree(x)]
    below = [f for f in factors if not f.degree(x)]
    if count > 1:  # the resultant with the derivative holds the leading coefficient
        below += [resultant(f, f.derivative(x), x) for f in own]
        below += [resultant(f, g, x) for f, g in combinations(own, 2)]
    points: list[tuple[Rational, ...]] = []
    for base in cell_points(below, count - 1):
        line = [*base, UNIVARIATE.gen(), *[0] * (ring.ngens() - count)]
        sections = [UNIVARIATE(f(*map(UNIVARIATE, line))) for f in own]
        points += [(*base, value) for value in _between_roots(sections)]
        if len(points) > _MOST_CELLS:
            raise TooManyCells
    return points
