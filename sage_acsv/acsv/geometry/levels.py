"""The contributing points of a problem, in levels of equal exponential growth."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, Callable

from sage_acsv.acsv.geometry import splitting
from sage_acsv.acsv.geometry.critical import Strata, attracts, distinct
from sage_acsv.acsv.geometry.dominant import contributing_points, minimal_candidate
from sage_acsv.acsv.geometry.minimality.judge import Judge
from sage_acsv.acsv.geometry.reduction import reduced_model
from sage_acsv.acsv.model import Model, Point
from sage_acsv.algebra.numbers.balls import precisions, surely_less
from sage_acsv.algebra.numbers.moduli import compare_moduli
from sage_acsv.errors import (
    ACSVException,
    InfiniteSolutionsError,
    NoMinimalPointError,
    SingularPointError,
    UnprovedMinimalityError,
)
from sage_acsv.records.problem import Problem
from sage_acsv.records.settings import Settings
from sage_acsv.runtime import note, stage

_OBSTACLES = (
    InfiniteSolutionsError,
    NoMinimalPointError,
    SingularPointError,
    UnprovedMinimalityError,
)
_DEEPEST_SPLIT = 4


@dataclass(frozen=True)
class Level:
    """Points of equal growth whose contributions give a sequence up to exponentially less.

    ``below``, where the rest of the sequence is understood, returns the levels that give it.
    """

    points: tuple[Point, ...]
    is_assumed: bool = False
    below: Callable[[], list[Level]] | None = None


def _height(point: Point, precision: int) -> Any:
    pairs = zip(point.direction, point.coordinates)
    return -sum(r.ball(precision).real() * abs(z.ball(precision)).log() for r, z in pairs)


def compare_growth(a: Point, b: Point) -> int:
    """Return the sign of the difference of the exponential growth that two points stand for."""
    if a is b:
        return 0
    if a.model.problem.is_rational:
        return compare_moduli(a.base**b.model.period, b.base**a.model.period)
    for precision in precisions(4096):
        difference = _height(a, precision) - _height(b, precision)
        if surely_less(difference, 0) or surely_less(0, difference):
            return 1 if surely_less(0, difference) else -1
    if a.model.chart == b.model.chart and a.same_torus(b):
        return 0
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


def _is_arrangement(model: Model) -> bool:
    """Whether the poles are hyperplanes, or points of a line, so that residues give everything."""
    exponents = (e for factor in model.factors for e in factor)
    return model.dimension == 1 or all(min(e) >= 0 and sum(e) <= 1 for e in exponents)


def _arrangement(strata: Strata) -> list[Level]:
    note(
        "Hypotheses",
        "The poles form an arrangement of hyperplanes, so the sequence is a sum of residue "
        "integrals, one for each critical point whose cone holds the direction, minimal or not "
        "(Baryshnikov, Melczer and Pemantle).",
    )
    points = distinct(list(filter(attracts, strata.every_point())))
    return [Level((point,), below=list) for point in points]


def model_levels(model: Model, settings: Settings) -> list[Level]:
    """Return levels whose sequences sum to the diagonal of a model."""
    judge = Judge(model, settings.assume_combinatorial)
    strata = Strata(model, settings)
    try:
        candidate = minimal_candidate(strata, judge)
    except NoMinimalPointError:
        if not _is_arrangement(model):
            raise
        return _arrangement(strata)
    points = contributing_points(candidate, strata, judge)

    def below() -> list[Level]:
        levels = _arrangement(strata)
        return [level for level in levels if compare_growth(level.points[0], points[0]) < 0]

    return [Level(tuple(points), candidate.is_assumed, below if _is_arrangement(model) else None)]


def _numerator_split(model: Model, levels: list[Level]) -> list[Problem] | None:
    """Split the function if it has no residue along the factors that meet at a point."""
    for point in (point for level in levels for point in level.points):
        if len(point.vanishing) == 1 or any(map(point.at.value, model.numerators.values())):
            continue
        if parts := splitting.by_numerator(model.problem, point.vanishing):
            return parts
    return None


def _of_parts(parts: list[Problem], settings: Settings, depth: int) -> list[Level]:
    note("Reduction", f"Partial fractions give {len(parts)} functions with fewer factors.")
    # The parts of a combinatorial function need not be combinatorial.
    proving = replace(settings, assume_combinatorial=False)
    try:
        return [level for part in parts for level in find_levels(part, proving, depth + 1)]
    except UnprovedMinimalityError as error:
        if depth:
            raise
        raise UnprovedMinimalityError(
            f"{error}. This is for one of the function's partial fractions, which cannot be "
            "assumed to be combinatorial; analyze its summands one by one"
        ) from None


def split_levels(problem: Problem, settings: Settings, depth: int = 0) -> list[Level] | None:
    """Return the levels of the function's partial fractions; None if there are none to be had."""
    splittable = len(problem.factors) > 1 and depth < _DEEPEST_SPLIT
    parts = splitting.by_relation(problem) if splittable else None
    try:
        return None if parts is None else _of_parts(parts, settings, depth)
    except ACSVException:
        return None


def find_levels(problem: Problem, settings: Settings, depth: int = 0) -> list[Level]:
    """Return levels whose sequences sum to the diagonal; none if it is eventually zero."""
    with stage("reduction"):
        model = reduced_model(problem)
    if model is None:
        return []
    try:
        levels = model_levels(model, settings)
    except _OBSTACLES:
        of_parts = split_levels(model.problem, settings, depth)
        if of_parts is None:
            raise
        return of_parts
    parts = _numerator_split(model, levels)
    return levels if parts is None else _of_parts(parts, settings, depth)
