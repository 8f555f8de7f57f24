"""The contributing points of a problem, in levels of equal exponential growth."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

from sage_acsv._types import RealBall
from sage_acsv.algebra.numbers.balls import START, precisions, surely_less
from sage_acsv.algebra.numbers.moduli import compare_moduli
from sage_acsv.errors import UnprovedMinimalityError
from sage_acsv.records.model import Model
from sage_acsv.routes.acsv.geometry.critical import Strata, attracts, distinct
from sage_acsv.routes.acsv.point import Point
from sage_acsv.runtime import note


@dataclass(frozen=True)
class Level:
    """Points of equal growth whose contributions give a sequence up to exponentially less.

    ``below``, where the rest of the sequence is understood, returns the levels that give it.
    """

    points: tuple[Point, ...]
    is_assumed: bool = False
    below: Callable[[], list[Level]] | None = None


def _height(point: Point, precision: int) -> RealBall:
    pairs = zip(point.direction, point.coordinates)
    return -sum(r.ball(precision).real() * abs(z.ball(precision)).log() for r, z in pairs)


def compare_growth(a: Point, b: Point) -> int:
    """Return the sign of the difference of the exponential growth that two points stand for.

    EXAMPLES::

        sage: from sage_acsv.examples import point_of
        sage: from sage_acsv.routes.acsv.geometry.levels import compare_growth
        sage: compare_growth(point_of(1/(1 - 3*x)), point_of(SR("1/(1 - x - y)")))  # 3^n and 4^n
        -1
    """
    if a is b:
        return 0
    is_rational = a.model.problem.has_rational_direction
    for precision in precisions(START if is_rational else 4096):
        difference = _height(a, precision) - _height(b, precision)
        if surely_less(difference, 0) or surely_less(0, difference):
            return 1 if surely_less(0, difference) else -1
    if a.model.chart == b.model.chart and a.same_torus(b):
        return 0
    if is_rational:
        a.require_exact_base()
        b.require_exact_base()
        return compare_moduli(a.base**b.model.period, b.base**a.model.period)
    raise UnprovedMinimalityError(
        f"in this irrational direction, the growth from {a} and from {b} could not be compared"
    )


def highest(levels: list[Level]) -> tuple[list[Level], list[Level]]:
    """Separate the levels of the greatest growth from the others."""
    top = levels[:1]
    for level in levels[1:]:
        order = compare_growth(level.points[0], top[0].points[0])
        top = top if order < 0 else [level] if order > 0 else [*top, level]
    return top, [level for level in levels if level not in top]


def is_arrangement(model: Model) -> bool:
    """Whether the poles are hyperplanes, or points of a line, so that residues give everything."""
    is_linear = all(min(e) >= 0 and sum(e) <= 1 for factor in model.factors for e in factor)
    return not model.has_cofactor and (model.dimension == 1 or is_linear)


def arrangement_levels(strata: Strata, under: Point | None = None) -> list[Level]:
    """Return the levels of an arrangement, or those that grow more slowly than a point."""
    note(
        "Hypotheses",
        "The poles form an arrangement of hyperplanes, so the sequence is a sum of residue "
        "integrals, one for each critical point whose cone holds the direction, minimal or not "
        "[BMP24].",
    )
    points = distinct(list(filter(attracts, strata.every_point())))
    slower = (point for point in points if under is None or compare_growth(point, under) < 0)
    return [Level((point,), below=list) for point in slower]
