"""The branch of a factor's logarithm at a minimal point: the one that its series at 0 leads to.

EXAMPLES::

    sage: from sage_acsv.examples import point_of
    sage: from sage_acsv.routes.acsv.terms.winding import Continued
    sage: point = point_of(1/(1 - x - x^2))  # the factor is (1 - tau) (1 + w^2 tau)
    sage: Continued(point, 0).value.equals(point.coordinates[0]^2 + 1)
    True
"""

from __future__ import annotations

from itertools import accumulate

from sage.rings.rational_field import QQ

from sage_acsv._types import Rational, RealBall
from sage_acsv.algebra.numbers.analytic import PI, log
from sage_acsv.algebra.numbers.balls import ball_field, ball_ring, precisions, surely_less
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.normal import IMAGINARY
from sage_acsv.algebra.numbers.rounding import nearest_integer
from sage_acsv.algebra.polynomials.laurent import by_degree, dot
from sage_acsv.routes.acsv.point import Point
from sage_acsv.routes.acsv.singular_point import SingularPoint
from sage_acsv.runtime import tick


class Continued:
    """A factor along the path ``tau^grading * w``, over ``1 - tau`` if it vanishes at w.

    The point is minimal, so this polynomial has no zero for tau in [0, 1]. Its ``value`` at 1 is
    ``H(w)``, or else ``H / -y`` in the frame, and its argument there is ``turns`` past the
    principal one. At a cone point the divisor is ``(1 - tau)^2``, and the value is ``H / Q``.
    """

    def __init__(self, point: Point, index: int) -> None:
        terms = [(dot(e, point.model.grading), value) for e, value in point.terms(index)]
        coefficients = by_degree(terms)
        for _ in range((index in point.vanishing) * (1 + isinstance(point, SingularPoint))):
            coefficients = list(accumulate(coefficients[:-1]))
        self.value, self.turns = Number.sum(coefficients), 0
        if not all(c.real for c in coefficients):
            angle, principal = _argument(coefficients), log(self.value)
            balls = ((angle - principal.ball(p).imag()) / PI.ball(p).real() for p in precisions())
            self.turns = next(k for b in balls if (k := nearest_integer(b / 2)) is not None)

    def log(self) -> Number:
        """Return the logarithm of the value."""
        return log(self.value) + PI * (IMAGINARY * (2 * self.turns))

    def power(self, exponent: Rational) -> Number:
        """Return a rational power of the value."""
        return self.value.power(exponent) * Number.unity(exponent * self.turns)


def _argument(coefficients: list[Number]) -> RealBall:
    """Enclose, to within 1/4, the growth of the argument of a polynomial from 0 to 1."""
    for precision in precisions():
        field = ball_field(precision)
        polynomial = ball_ring(precision)([field(c.ball(precision)) for c in coefficients])
        total, start, step = field.zero().real(), QQ.zero(), QQ.one()
        while start < 1 and step.denominator().nbits() < precision // 2:
            tick()
            # On a step where the quotient keeps to the right half-plane, its argument is principal.
            local = polynomial(polynomial.parent()([start, step]))
            if surely_less(sum(map(abs, local.list()[1:]), total * 0), abs(local[0])):
                total += (local(1) / local[0]).arg()
                start += step
                step = min(2 * step, 1 - start)
            else:
                step /= 2
        if start == 1 and total.rad() < 0.25:
            return total
    raise ArithmeticError("precisions never end")
