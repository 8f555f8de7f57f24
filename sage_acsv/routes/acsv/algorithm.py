"""The paper's algorithm (its section "Algorithmic Details"), one line for each step.

1. Encode the critical points in a Kronecker representation.
2. Find one that is minimal, trying the positive ones first.
3. Find the other critical points with the same coordinate-wise modulus.
4. Add the asymptotic contributions of these points.

The paper has one smooth factor and a combinatorial series. Here each intersection of factors has
its critical points, and minimality is proved where it can be.
"""

from __future__ import annotations

from sage_acsv.errors import NoMinimalPointError, VanishingExpansionError
from sage_acsv.records.model import Model
from sage_acsv.records.questions import Asymptotics, LocalLimit, Settings
from sage_acsv.records.theorem import Gaussian, Theorem
from sage_acsv.reduction.models import EventuallyZero, reduced_model
from sage_acsv.routes.acsv.geometry.critical import Strata
from sage_acsv.routes.acsv.geometry.dominant import contributing_points, minimal_candidate
from sage_acsv.routes.acsv.geometry.levels import Level, arrangement_levels, is_arrangement
from sage_acsv.routes.acsv.geometry.minimality.judge import Judge
from sage_acsv.routes.acsv.geometry.partial_fractions import LevelFinder
from sage_acsv.routes.acsv.geometry.strict import law_point
from sage_acsv.routes.acsv.newton.attempt import by_newton
from sage_acsv.routes.acsv.summation import sum_of_terms
from sage_acsv.routes.acsv.terms.limit_parameters import gaussian
from sage_acsv.runtime import stage


def model_levels(model: Model, settings: Settings) -> list[Level]:
    """Return the contributing points of a model, in levels of equal growth."""
    critical = Strata(model, settings)  # step 1, for each stratum when it is first asked for
    judge = Judge(model, settings.assume_combinatorial)
    try:
        minimal = minimal_candidate(critical, judge)  # step 2
    except NoMinimalPointError:
        if not is_arrangement(model):
            raise
        return arrangement_levels(critical)  # hyperplanes need no minimal point
    points = contributing_points(minimal, critical, judge)  # step 3
    below = (lambda: arrangement_levels(critical, points[0])) if is_arrangement(model) else None
    return [Level(tuple(points), minimal.is_assumed, below)]


def prove(question: Asymptotics) -> Theorem:
    """Find the contributing points of the greatest growth, and add their terms.

    EXAMPLES::

        sage: from sage_acsv.examples import question_of
        sage: from sage_acsv.routes.acsv.algorithm import prove
        sage: [term.base for term in prove(question_of(SR("1/(1 - x - y)"))).terms]  # C(2n, n)
        [4]
    """
    problem, settings, precision = question.problem, question.settings, question.precision
    model = reduced_model(problem)
    if isinstance(model, EventuallyZero):
        return Theorem(zero_reason=model.reason)
    if (theorem := by_newton(question, model)) is not None:
        return theorem
    finder = LevelFinder(model_levels, settings)
    levels = finder.of_model(model)  # steps 1 to 3, on partial fractions if need be
    is_brief = settings.method == "auto" and model.dimension <= 2
    try:
        return sum_of_terms(problem, levels, precision, is_brief)  # step 4
    except VanishingExpansionError as refusal:
        # In a sum of functions, the one with the nearest poles may have a zero diagonal.
        return sum_of_terms(problem, finder.retry(refusal, problem, None), precision, is_brief)


def law(question: LocalLimit) -> Gaussian:
    """Return the local limit law at a smooth pole that is proved to be strictly minimal."""
    point = law_point(question.problem, question.size)
    with stage("expansion"):
        return gaussian([point], question.size)
