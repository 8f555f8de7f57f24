"""A polynomial restricted to a torus, and the budget that searches on tori share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from sage.rings.number_field.number_field_element import NumberFieldElement

from sage_acsv._types import Ball, FieldElement, RealBall, Scalar
from sage_acsv.algebra.numbers.balls import precisions
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.graph import turned_off_cut
from sage_acsv.algebra.polynomials.laurent import Evaluator, Exponent, Laurent
from sage_acsv.runtime import tick
from sage_acsv.runtime.memo import memoized

# Angles are integer multiples of one TURN-th of a full turn, so that phases are exact.
TURN_BITS = 30
TURN = 1 << TURN_BITS
# A step is about one term of a polynomial evaluated on one box.
STEPS = 200_000_000


@dataclass
class Budget:
    """Work that is left, counted in steps so that an outcome never depends on the clock."""

    steps: int = field(default_factory=lambda: STEPS)

    def spend(self, steps: int) -> bool:
        """Take the steps if there are enough."""
        tick()
        if steps > self.steps:
            return False
        self.steps -= steps
        return True


class OnTorus:
    """The function ``sum(a_e exp(i e.theta))`` with real ``a_e = c_e |w|^e``.

    ``exponents`` may rewrite the exponents in a basis of their own lattice, which leaves the
    values of the function as they are and removes its periods.

    EXAMPLES::

        sage: from sage_acsv.routes.acsv.geometry.minimality.torus import Number, OnTorus
        sage: OnTorus({(0,): 1, (3,): 16}, [Number.of(-1/2)]).weights(64) == [1, 2]
        True
    """

    def __init__(
        self, laurent: Laurent, point: Sequence[Number], exponents: Sequence[Exponent] = ()
    ) -> None:
        self.laurent, self.point = laurent, point
        self.exponents = list(exponents or laurent)
        self.weights = memoized(self._weights)

    def _weights(self, precision: int) -> list[RealBall]:
        """Enclose the ``a_e`` in real balls, which are tight even if a coefficient cancels."""
        bits = precision - 32
        at = Evaluator([abs(z.enclosure(bits)) for z in self.point])

        def enclosed(c: FieldElement) -> Scalar:
            return Number.of(c).enclosure(bits).real() if isinstance(c, NumberFieldElement) else c

        return [at.monomial(e) * enclosed(c) for e, c in self.laurent.items()]


def angle(ball: Ball) -> RealBall:
    """Return the argument of a complex ball in turns, as a real ball with no jump at -1."""
    flip, argument = turned_off_cut(ball)
    return (argument / ball.parent().pi().real() + flip) / 2


def tight_balls(numbers: Sequence[Number], bits: int) -> list[Ball]:
    """Enclose non-zero numbers with that accuracy, all in one field."""
    balls = ([number.ball(p) for number in numbers] for p in precisions() if p > bits)
    return next(found for found in balls if all(ball.accuracy() >= bits for ball in found))
