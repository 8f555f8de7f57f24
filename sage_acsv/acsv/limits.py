"""The limits on a request that depend on the points that contribute to it."""

from __future__ import annotations

from itertools import combinations

from sage_acsv.acsv.geometry.levels import Level, highest
from sage_acsv.acsv.point import Point
from sage_acsv.acsv.route import find_levels
from sage_acsv.acsv.terms.total import expand
from sage_acsv.algebra.numbers.balls import surely_nonzero
from sage_acsv.errors import ACSVException, SizeLimitError
from sage_acsv.records.problem import Problem
from sage_acsv.records.settings import Settings
from sage_acsv.runtime import supervise

# The most orders, by the dimension q of the saddle-point integral; k orders cost about k^(2q+1).
MOST_ORDERS = {1: 200, 2: 32, 3: 14, 4: 9, 5: 6, 6: 5}
_IN_HIGHER_DIMENSIONS = 4
_LONG_DIRECTION = 10**4


def _serves(dimension: int, precision: int) -> bool:
    """With no integral the expansion ends, so any precision will do."""
    return not dimension or precision <= MOST_ORDERS.get(dimension, _IN_HIGHER_DIMENSIONS)


def _check_points(points: list[Point], precision: int) -> int:
    """Refuse what the terms of these points cannot serve; return the integral's dimension."""
    dimension = max(point.model.dimension - len(point.stratum) for point in points)
    if not _serves(dimension, precision):
        raise SizeLimitError(
            f"expansion_precision is too large: this expansion never ends, and for its saddle of "
            f"dimension {dimension} the limit on the number of orders is "
            f"{MOST_ORDERS.get(dimension, _IN_HIGHER_DIMENSIONS)}"
        )
    for a, b in combinations(points, 2):
        if not surely_nonzero((a.base**b.model.period - b.base**a.model.period).ball()):
            a.require_exact_base()  # only algebra can tell whether the two bases are equal
            b.require_exact_base()
    return dimension


def check_request(problem: Problem, settings: Settings, precision: int) -> None:
    """Raise a ``SizeLimitError`` before an expansion that would not end is started.

    Ordinary requests pass at once. Others are judged by their points, which are found for this
    purpose alone: their account, and any other refusal, is left to the proof.
    """
    if not problem.is_rational or (
        _serves(len(problem.names) - 1, precision)
        and problem.stride * max(problem.direction) <= _LONG_DIRECTION
    ):
        return

    def work() -> None:
        levels: list[Level] = find_levels(problem, settings, 0)
        while levels:
            top, levels = highest(levels)
            points = [point for level in top for point in level.points]
            if _check_points(points, precision) or expand(points, 1):
                return
            # The residues cancel, so the next level is the one that will be expanded.
            levels += [lower for level in top if level.below for lower in level.below()]

    try:
        supervise(work)
    except SizeLimitError:
        raise
    except ACSVException:
        return
