"""The levels of a function's partial fractions, where the function itself has none that serve."""

from __future__ import annotations

from dataclasses import replace
from typing import Callable

from sage_acsv.errors import ACSVException, UnprovedMinimalityError
from sage_acsv.records.model import Model
from sage_acsv.records.problem import RationalProblem
from sage_acsv.records.proof_settings import Settings
from sage_acsv.routes.acsv.geometry import splitting
from sage_acsv.routes.acsv.geometry.levels import Level
from sage_acsv.runtime import note

_DEEPEST_SPLIT = 4

# What finds the levels of one part, given how often the function has been split.
Finder = Callable[[RationalProblem, Settings, int], list[Level]]


def numerator_split(model: Model, levels: list[Level]) -> list[RationalProblem] | None:
    """Split the function if it has no residue along the factors that meet at a point."""
    for point in (point for level in levels for point in level.points):
        if len(point.vanishing) == 1 or any(map(point.at.value, model.numerators.values())):
            continue
        if parts := splitting.by_numerator(model.problem, point.vanishing):
            return parts
    return None


def levels_of_parts(
    find: Finder, parts: list[RationalProblem], settings: Settings, depth: int
) -> list[Level]:
    """Return the levels of all the parts."""
    note(
        "Reduction",
        f"By partial fractions, the function is a sum of {len(parts)} whose denominators have "
        "fewer factors. They are analyzed in turn.",
    )
    # The parts of a combinatorial function need not be combinatorial.
    proving = replace(settings, assume_combinatorial=False)
    try:
        return [level for part in parts for level in find(part, proving, depth + 1)]
    except UnprovedMinimalityError as error:
        if depth:
            raise
        raise UnprovedMinimalityError(
            f"{error}. This is for one of the function's partial fractions, which cannot be "
            "assumed to be combinatorial",
            advice="Analyze the summands of the function one by one.",
        ) from None


def split_levels(
    find: Finder, problem: RationalProblem, settings: Settings, depth: int
) -> list[Level] | None:
    """Return the levels of the function's partial fractions; None if there are none to be had."""
    splittable = len(problem.source.factors) > 1 and depth < _DEEPEST_SPLIT
    parts = splitting.by_relation(problem) if splittable else None
    try:
        return None if parts is None else levels_of_parts(find, parts, settings, depth)
    except ACSVException:
        return None
