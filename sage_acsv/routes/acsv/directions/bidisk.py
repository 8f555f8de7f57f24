"""Where a factor in two variables vanishes on the closed bidisk of a positive point.

In its own variables the factor is K(u, v). It has a zero on the torus of (u, v) only if the
resultant in b of K(a u, b v) and its reflection has a root t = |1 - a|^2 in [0, 4].
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate, product
from math import gcd

from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial
from sage_acsv.algebra.numbers.balls import BALL_LIMIT, ball_field, precisions, surely_less
from sage_acsv.algebra.polynomials.laurent import Evaluator, Laurent, by_degree, dot
from sage_acsv.algebra.polynomials.quotients import coefficients_in, factors_of
from sage_acsv.algebra.polynomials.sections import Lattice
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.records.atlas import Wall
from sage_acsv.routes.acsv.directions.cell_equations import Coordinates
from sage_acsv.routes.acsv.directions.walls import rank_of
from sage_acsv.routes.acsv.geometry.minimality.segment import surely_positive
from sage_acsv.routes.acsv.geometry.minimality.slices import schur_cohn
from sage_acsv.runtime import tick

_TURNS = (0, 1, QQ(1) / 2, QQ(1) / 4, QQ(-1) / 2, QQ(3) / 4)  # in half turns


class Bidisk:
    """The tests for one wall. They use balls, and ``False`` proves nothing."""

    def __init__(self, wall: Wall) -> None:
        self.wall = wall
        self.terms: Laurent = {(e[0], e[1]): c for e, c in wall.polynomial.dict().items()}
        self.has_one_monomial = rank_of([wall]) == 1
        self.basis: tuple[tuple[int, ...], ...]
        if self.has_one_monomial:
            first, step = wall.exponents[0], gcd(*map(sum, wall.exponents))
            self.basis = (tuple(e * step // sum(first) for e in first), (0, 0))
            self.own = {(sum(e) // step, 0): c for e, c in self.terms.items()}
        else:
            lattice = Lattice(wall.exponents)
            self.basis = lattice.basis
            self.own = {lattice.divide(e)[0]: c for e, c in self.terms.items()}
            m, n = map(max, zip(*self.own))
            if m < n:  # the cost of the resultant grows quickly with the degree in v
                self.basis = self.basis[::-1]
                self.own = {e[::-1]: c for e, c in self.own.items()}

    @cached_property
    def resultant(self) -> Polynomial:
        """The resultant, in the first three generators u, v and t of its ring."""
        ring = polynomial_ring(4)
        t, b = ring.gens()[2:]  # until the last step, t stands for a
        m, n = map(max, zip(*self.own))
        ahead = ring({(i, j, i, j): c for (i, j), c in self.own.items()})
        mirror = ring({(i, j, m - i, n - j): c for (i, j), c in self.own.items()})
        symmetric = ahead.resultant(mirror, b) if n else ahead * mirror
        centre, *upper = coefficients_in(symmetric, t)[m * max(n, 1) :]
        total, before, cosine = centre, ring(2), 2 - t  # a^k + a^-k, from k = 1
        for coefficient in upper:
            total += coefficient * cosine
            before, cosine = cosine, (2 - t) * cosine - before
        return total

    def is_clear(self, point: Coordinates, is_active: bool, precision: int) -> bool:
        """Prove that the factor has no zero on the closed bidisk, but for an active one's point.

        That point is then a simple zero, with a Hessian that is not singular if both variables
        occur. The points that the factor's lattice cannot tell from it count as the same.
        """
        at = Evaluator([z.ball(precision) for z in point])
        if self.wall.is_aligned:
            return is_active or surely_less(0, at.value(self.terms).real())
        own = [at.monomial(row) for row in self.basis]
        terms = Evaluator(own).terms(self.own)
        on_axis = by_degree([(i, value) for (i, j), value in terms if not j])
        if self.has_one_monomial:
            return schur_cohn(list(accumulate(on_axis))[:-1] if is_active else on_axis) is False
        opposite = by_degree([(j, value * (-1) ** i) for (i, j), value in terms])
        if schur_cohn(on_axis) is not False or schur_cohn(opposite) is not False:
            return False
        values = Evaluator([*own, 4 * at.one, at.one]).terms(self.resultant.dict())
        # At a zero of the factor, the constant term is zero.
        rest = by_degree([(e[2], value.real()) for e, value in values])[is_active:]
        return bool(rest) and surely_positive([c / rest[0] for c in rest], precision // 4)

    def has_zero_inside(self, point: Coordinates, precision: int) -> bool:
        """Prove that the factor has a zero inside the bidisk."""
        balls = [z.ball(precision) for z in point]
        if self.wall.is_aligned:
            return surely_less(Evaluator(balls).value(self.terms).real(), 0)
        field = ball_field(precision)
        shrink = 1 - field(2) ** -(precision // 4)  # leaves out the zeros on the torus
        factors = [*(field(turn).exppii() * shrink for turn in _TURNS), field(0)]
        for pair in product(factors, repeat=2):
            terms = Evaluator([z * f for z, f in zip(balls, pair)]).terms(self.terms)
            if schur_cohn(by_degree([(sum(e), value) for e, value in terms])):
                return True
        return False

    def events(self, vanishes: Callable[[Laurent], bool]) -> Iterator[Laurent]:
        """Yield functions one of which is zero wherever a root t enters [0, 4] along a curve.

        ``vanishes`` tells whether a function of the user's variables is zero on the whole curve.
        """
        t = self.resultant.parent().gen(2)

        def function(polynomial: Polynomial) -> Laurent:
            columns = list(zip(*self.basis))
            return {tuple(dot(e, c) for c in columns): x for e, x in polynomial.dict().items()}

        for factor, _ in factors_of(self.resultant):
            terms = enumerate(coefficients_in(factor, t))
            kept = [(k, c) for k, c in terms if c and not vanishes(function(c))]
            rest = sum((c * t ** (k - kept[0][0]) for k, c in kept), 0 * t)
            events = [rest.subs({t: 0 * t}), rest.subs({t: 0 * t + 4})]
            if rest.degree(t) > 1:
                events.append(rest.resultant(rest.derivative(t), t) // kept[-1][1])
            yield from map(function, events)


def verdict_on(disks: Sequence[Bidisk], point: Coordinates, active: Sequence[int]) -> bool | None:
    """True if the point is proved strictly minimal, False if it is proved not minimal.

    EXAMPLES::

        sage: from sage_acsv.examples import point_of
        sage: from sage_acsv.routes.acsv.directions.bidisk import Bidisk, Wall, verdict_on
        sage: wall = Wall(QQ["x, y"]("1 - 2*x - y"), 1, ((0, 1), (1, 0)), True)
        sage: verdict_on([Bidisk(wall)], point_of(SR("1/(1 - x - y)")).coordinates, [])
        False
    """
    for precision in precisions(2 * BALL_LIMIT):
        tick()
        if all(disk.is_clear(point, j in active, precision) for j, disk in enumerate(disks)):
            return True
        if any(disk.has_zero_inside(point, precision) for disk in disks):
            return False
    return None
