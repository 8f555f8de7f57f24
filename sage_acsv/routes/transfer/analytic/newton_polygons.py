"""The root of a polynomial equation near a point at which it, or a coefficient, is unbounded.

The Newton polygon of the coefficients' expansions gives the first term. The interval Newton method
then proves it and continues it, as in ``local_solutions``.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import combinations

from sage.rings.rational_field import QQ

from sage_acsv._types import Ball, Rational
from sage_acsv.algebra.curves.curve import BOUNDS
from sage_acsv.algebra.equations.polydisks import Polydisk
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.numbers.analytic import readable, unknown
from sage_acsv.algebra.numbers.common_zeros import exact_zero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.routes.transfer.analytic.local_solutions import Enclosure, Unsolved, opposite_inverse
from sage_acsv.routes.transfer.analytic.log_puiseux import LocalExpansion, TooShort


def _horner(coefficients: dict[int, LocalExpansion], a: LocalExpansion) -> LocalExpansion:
    def step(total: LocalExpansion, k: int) -> LocalExpansion:
        return total * a + coefficients[k] if k in coefficients else total * a

    return reduce(step, reversed(range(max(coefficients))), coefficients[max(coefficients)])


class PolygonRoot(Enclosure):
    """A root of the polynomial with these coefficients, on the slit disk of that radius.

    EXAMPLES:

    The root is about ``(1 - 4x)^(-1/2)`` near 1/4::

        sage: from sage_acsv import analyze, implicit_series
        sage: a = var("a")
        sage: analyze(implicit_series((1 - 4*x)*a^3 - a == exp(x/9) - 1, a, 1))
        4^n/sqrt(pi*n) + O(4^n/n^(3/2))
    """

    def __init__(self, coefficients: dict[int, Form], radius: Rational) -> None:
        super().__init__(list(coefficients.values()), radius, {})
        self._degrees = list(coefficients)
        #: The exponents of the first terms of the root, and of the polynomial's terms at the root.
        self._exponent = self._height = QQ.zero()

    def _step(self, inputs: Sequence[LocalExpansion], a: LocalExpansion) -> LocalExpansion:
        """Return what Newton's step adds to the terms of an enclosure."""
        rows = dict(zip(self._degrees, inputs))
        slopes = {k - 1: row.times(Number.of(k)) for k, row in rows.items() if k}
        residual = _horner(rows, a.exactly(a.terms, 2 * a.order - self._exponent))
        if self._is_proved:  # the step is no larger than the remainder
            residual = residual.from_exponent(self._height - self._exponent + a.order)
        # The first term vanishes by the choice of the root.
        return residual.without((self._height, 0)) * opposite_inverse(_horner(slopes, a))

    def _first_term(self, inputs: Sequence[LocalExpansion], w: Ball, near: Ball) -> Number | None:
        """Choose the edge whose terms are the largest at w, and the root of it that is near."""
        if not all(each.terms for each in inputs):
            raise TooShort
        if any(each.ordered()[0][1] for each in inputs):
            raise Unsolved("a coefficient of the equation grows like a logarithm")
        leads = {k: each.factored()[:2] for k, each in zip(self._degrees, inputs)}
        sizes = {k: estimate(abs(c.ball() * w**e * near**k)) for k, (c, e) in leads.items()}
        for i, j in sorted(combinations(leads, 2), key=lambda p: -min(sizes[p[0]], sizes[p[1]])):
            self._exponent = slope = (leads[i][1] - leads[j][1]) / (j - i)
            self._height = min(e + k * slope for k, (_, e) in leads.items())
            edge = {k: c for k, (c, e) in leads.items() if e + k * slope == self._height}
            if i in edge and j in edge:
                equation = Number.sum(unknown(0) ** (k - min(edge)) * c for k, c in edge.items())
                zero = exact_zero([equation], [near / w**slope])
                return zero[0] if zero else None
        return None

    def prove(self, inputs: Sequence[LocalExpansion], w: Ball, entry: Polydisk) -> bool:
        """Try to prove a root on the disk, which at w is near the centre of ``entry``."""
        if (lead := self._first_term(inputs, w, entry.centre[0])) is None:
            return False
        slope = self._exponent
        self.is_branched = not slope.is_integer()
        start = LocalExpansion({(slope, 0): lead}, slope + 1, BOUNDS.zero(), self._radius)
        return self._contracts([start], slope, lambda each: [self._step(inputs, each[0])])

    def expansions(self, inputs: Sequence[LocalExpansion]) -> list[LocalExpansion]:
        heights = (each.order + k * self._exponent for k, each in zip(self._degrees, inputs))
        limit, (a,) = min(heights) - self._height + self._exponent, self._best
        while a.order < limit:
            is_last = 2 * a.order - self._exponent >= limit
            found = self._step(inputs, a).plus(a.terms).tidied(readable(len(a.terms)))
            if found.order <= a.order:
                break
            self._best = [a := found]
            if is_last:
                break
        return self._best
