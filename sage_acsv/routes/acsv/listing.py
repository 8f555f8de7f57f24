"""Lists of critical points, for those who want to see more than the ones that contribute."""

from __future__ import annotations

from dataclasses import replace

from sage_acsv.errors import UnprovedMinimalityError
from sage_acsv.records.model import Model
from sage_acsv.records.problem import RationalProblem
from sage_acsv.records.questions import Settings
from sage_acsv.records.theorem import Fibre
from sage_acsv.reduction.face import on_face, supporting_form
from sage_acsv.reduction.models import charted
from sage_acsv.routes.acsv.algorithm import model_levels
from sage_acsv.routes.acsv.geometry.cone_points import Singularities
from sage_acsv.routes.acsv.geometry.critical import Strata, distinct
from sage_acsv.routes.acsv.geometry.dominant import judged
from sage_acsv.routes.acsv.geometry.levels import highest
from sage_acsv.routes.acsv.geometry.minimality.factor import Zeros
from sage_acsv.routes.acsv.geometry.minimality.judge import Judge
from sage_acsv.routes.acsv.geometry.minimality.negative_coefficients import require_plausible_signs
from sage_acsv.routes.acsv.point import Point


def _own_model(problem: RationalProblem) -> Model | None:
    """Model the denominator alone, on no face but that of the direction's zero entries."""
    bare = problem.changed(numerator=problem.source.ring.one(), shift=(0,) * len(problem.names))
    if not all(problem.direction):
        bare = on_face(bare, tuple(int(not r) for r in problem.direction))
    model = charted(bare) if bare.source.factors else None
    return model and replace(model, series=problem)


def _finite(strata: Strata) -> list[Point]:
    strata.require_finite()
    return distinct(strata.every_point())


def all_critical_fibres(problem: RationalProblem, settings: Settings | None = None) -> list[Fibre]:
    """Return the critical points on all intersections of factors.

    EXAMPLES::

        sage: from sage_acsv.examples import problem_of
        sage: from sage_acsv.routes.acsv.listing import all_critical_fibres
        sage: [f.first() for f in all_critical_fibres(problem_of(SR("1/(1 - x - y)"), [2, 1]))]
        [(2/3, 1/3)]
    """
    model = _own_model(problem)
    return [point.fibre() for point in _finite(Strata(model, settings))] if model else []


def minimal_fibres(problem: RationalProblem, settings: Settings) -> tuple[list[Fibre], bool]:
    """Return the minimal critical points, and whether that rests on the paper's assumption."""
    model = _own_model(problem)
    if model is None:
        return [], False
    strata, judge = Strata(model, settings), Judge(model, settings.assume_combinatorial)
    points, fibres, assumed = _finite(strata), [], False
    while points:
        # A positive point speaks for its torus, since the paper's test applies to it.
        first = next((point for point in points if point.is_positive), points[0])
        torus = [point for point in points if first.same_torus(point)]
        points = [point for point in points if point not in torus]
        candidate = judged(first, strata, judge, Singularities(judge))
        if candidate.having(Zeros.UNKNOWN):
            # The paper's test is silent away from positive points, so these need a disproof.
            if judge.refutes(first):
                continue
            raise UnprovedMinimalityError(f"the critical point {first} may or may not be minimal")
        if not candidate.having(Zeros.INSIDE):
            fibres += [point.fibre() for point in torus]
            assumed |= candidate.is_assumed
    if assumed and not judge.assume:
        require_plausible_signs(model)
    return fibres, assumed


def contributing_fibres(problem: RationalProblem, settings: Settings) -> tuple[list[Fibre], bool]:
    """Return the contributing points of the greatest growth, and whether that is assumed."""
    model = _own_model(problem)
    if model is None or supporting_form(model.problem) != (0,) * len(problem.names):
        return [], False  # the direction is not inside the cone of the exponents
    top, _ = highest(model_levels(model, settings))
    fibres = [point.fibre() for level in top for point in level.points]
    return fibres, any(level.is_assumed for level in top)
