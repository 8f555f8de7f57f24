"""One-variable slices ``H(tau^grading z)`` of a polydisk, for ``z`` on its torus."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence

from sage.rings.rational_field import QQ

from sage_acsv._types import Ball
from sage_acsv.algebra.numbers.balls import ball_field, precisions, surely_less
from sage_acsv.algebra.polynomials.laurent import by_degree, dot
from sage_acsv.routes.acsv.geometry.minimality.torus import TURN, Budget, OnTorus

# Steps charged for one operation on balls.
_BALL_STEPS = 40


def schur_cohn(coefficients: list[Ball]) -> bool | None:
    """True for a root in the open unit disk, False for none in the closed one, else None.

    EXAMPLES::

        sage: from sage_acsv.routes.acsv.geometry.minimality.slices import schur_cohn
        sage: schur_cohn([CBF(1), CBF(-2)]), schur_cohn([CBF(2), CBF(-1)])  # the roots 1/2 and 2
        (True, False)
    """
    while len(coefficients) > 1:
        reflection = coefficients[-1] / coefficients[0].conjugate()
        if not surely_less(abs(reflection), 1):
            return True if surely_less(1, abs(reflection)) else None
        mirrored = reversed(coefficients[1:])
        coefficients = [a - reflection * b.conjugate() for a, b in zip(coefficients, mirrored)]
    return False


class Slices:
    """What the slices of one function, with constant term not zero, have shown so far."""

    def __init__(self, function: OnTorus, grading: Sequence[int], budget: Budget) -> None:
        self.function, self.budget = function, budget
        self.degrees = [int(dot(grading, e)) for e in function.exponents]
        self.one_is_clear = False
        # The choice of slices only decides how soon a proof is found, and is always the same.
        self._random = random.Random(0)

    def _decide(self, angles: Sequence[int]) -> bool | None:
        top = max(self.degrees)
        phases = [QQ(2 * dot(e, angles)) / TURN for e in self.function.exponents]
        for precision in precisions(max(256, 16 * top)):
            cost = _BALL_STEPS * (top * top // 2 + 10 * len(self.degrees)) * (1 + precision // 512)
            if not self.budget.spend(cost):
                break
            field, weights = ball_field(precision), self.function.weights(precision)
            values = (field(phase).exppii() * weight for phase, weight in zip(phases, weights))
            if (inside := schur_cohn(by_degree(list(zip(self.degrees, values))))) is not None:
                return inside
        return None

    def find_zero(self, choices: Iterable[Sequence[int]]) -> bool:
        """Return True if the slice at one of these angles provably has a zero inside."""
        for angles in choices:
            inside = self._decide([int(a) for a in angles])
            if inside:
                return True
            self.one_is_clear |= inside is False
        return False

    def scattered(self, count: int) -> Iterator[list[int]]:
        """Yield angles from all over the torus."""
        for _ in range(count):
            yield [self._random.randrange(TURN) for _ in self.function.exponents[0]]

    def around(self, centre: Sequence[int], scales: Iterable[int]) -> Iterator[list[int]]:
        """Yield angles within ``2^-scale`` of a turn from the centre, for each scale."""
        for scale in scales:
            yield [c + self._random.randint(-(TURN >> scale), TURN >> scale) for c in centre]
