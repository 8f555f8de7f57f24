"""The paper's algorithm: critical points, the minimal ones among them, and their terms."""

from __future__ import annotations

from sage_acsv.errors import (
    InfiniteSolutionsError,
    NoMinimalPointError,
    SingularPointError,
    UnprovedMinimalityError,
    VanishingExpansionError,
)
from sage_acsv.records.model import Model
from sage_acsv.records.problem import RationalProblem
from sage_acsv.records.proof_settings import Settings
from sage_acsv.records.questions import Asymptotics, LocalLimit
from sage_acsv.records.theorem import Gaussian, Theorem
from sage_acsv.reduction.models import EventuallyZero, reduced_model
from sage_acsv.routes.acsv.geometry.critical import Strata
from sage_acsv.routes.acsv.geometry.dominant import contributing_points, minimal_candidate
from sage_acsv.routes.acsv.geometry.levels import Level, arrangement_levels, is_arrangement
from sage_acsv.routes.acsv.geometry.minimality.judge import Judge
from sage_acsv.routes.acsv.geometry.parts import levels_of_parts, numerator_split, split_levels
from sage_acsv.routes.acsv.geometry.strict import law_point
from sage_acsv.routes.acsv.newton.attempt import by_newton
from sage_acsv.routes.acsv.summation import sum_of_terms
from sage_acsv.routes.acsv.terms.limit_parameters import gaussian
from sage_acsv.runtime import stage


def prove(question: Asymptotics) -> Theorem:
    """Find the contributing points of the greatest growth, and add their terms."""
    problem, settings, precision = question.problem, question.settings, question.precision
    model = reduced_model(problem)
    if isinstance(model, EventuallyZero):
        return Theorem(zero_reason=model.reason)
    is_brief = settings.method == "auto" and model.dimension <= 2
    if (theorem := by_newton(question, model)) is not None:
        return theorem
    try:
        return sum_of_terms(problem, levels_or_parts(model, settings, 0), precision, is_brief)
    except VanishingExpansionError:
        # In a sum of functions, the one with the nearest poles may have a zero diagonal.
        if (levels := split_levels(find_levels, problem, settings, 0)) is None:
            raise
        return sum_of_terms(problem, levels, precision, is_brief)


def law(question: LocalLimit) -> Gaussian:
    """Return the local limit law at a smooth pole that is proved to be strictly minimal."""
    point = law_point(question.problem, question.size)
    with stage("expansion"):
        return gaussian([point], question.size)


def model_levels(model: Model, settings: Settings) -> list[Level]:
    """Return the contributing points of a model, in levels of equal growth."""
    critical = Strata(model, settings)  # Kronecker representations, each solved on demand
    judge = Judge(model, settings.assume_combinatorial)
    try:
        minimal = minimal_candidate(critical, judge)
    except NoMinimalPointError:
        if not is_arrangement(model):
            raise
        return arrangement_levels(critical)
    points = contributing_points(minimal, critical, judge)
    below = (lambda: arrangement_levels(critical, points[0])) if is_arrangement(model) else None
    return [Level(tuple(points), minimal.is_assumed, below)]


def find_levels(problem: RationalProblem, settings: Settings, depth: int) -> list[Level]:
    """Reduce a function and return its levels; no levels mean "eventually zero"."""
    model = reduced_model(problem)
    return [] if isinstance(model, EventuallyZero) else levels_or_parts(model, settings, depth)


def levels_or_parts(model: Model, settings: Settings, depth: int) -> list[Level]:
    """Return the levels of a model, or those of its partial fractions if it must be split."""
    try:
        levels = model_levels(model, settings)
    except (
        InfiniteSolutionsError,
        NoMinimalPointError,
        SingularPointError,
        UnprovedMinimalityError,
    ):
        if (of_parts := split_levels(find_levels, model.problem, settings, depth)) is None:
            raise
        return of_parts
    parts = numerator_split(model, levels)
    return levels if parts is None else levels_of_parts(find_levels, parts, settings, depth)
