"""Where the critical points of a function of two variables lie in its pictures."""

from __future__ import annotations

from collections.abc import Sequence

from sage_acsv.algebra.numbers.balls import BALL_LIMIT, surely_nonzero
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.errors import InfiniteSolutionsError
from sage_acsv.records.problem import Problem
from sage_acsv.records.questions import CriticalPoints
from sage_acsv.records.theorem import Fibre
from sage_acsv.strategies import answer

Spot = tuple[float, float]


def critical_fibres(problem: Problem) -> list[Fibre]:
    """Return all critical points, or none if they are infinitely many."""
    try:
        return list(answer(CriticalPoints(problem)))
    except InfiniteSolutionsError:
        return []


def log_moduli(fibres: Sequence[Fibre]) -> list[Spot]:
    """Return ``(log|x|, log|y|)`` for each fibre, whose listed points all share it."""
    logs = ([float(estimate(abs(z.enclosure(53)).log())) for z in each.first()] for each in fibres)
    return [(x, y) for x, y in logs]


def real_points(fibres: Sequence[Fibre]) -> list[Spot]:
    """Return the points that are real as far as balls can tell."""
    balls = ([z.ball(BALL_LIMIT) for z in point] for each in fibres for point in each.points())
    return [
        (float(estimate(x.real())), float(estimate(y.real())))
        for x, y in balls
        if not (surely_nonzero(x.imag()) or surely_nonzero(y.imag()))
    ]
