"""Add the terms of the highest level of points; where they cancel, go on to the next."""

from __future__ import annotations

from dataclasses import replace

from sage_acsv.errors import VanishingExpansionError
from sage_acsv.records.problem import RationalProblem
from sage_acsv.records.scale import Scale
from sage_acsv.records.theorem import COMBINATORIAL, Fibre, Theorem, distinct_fibres
from sage_acsv.routes.acsv.geometry.levels import Level, highest
from sage_acsv.routes.acsv.point import Point
from sage_acsv.routes.acsv.singular_point import SingularPoint
from sage_acsv.routes.acsv.size_limits import check_points
from sage_acsv.routes.acsv.terms.sum_over_points import expand
from sage_acsv.runtime import note, stage


def _of_highest_poles(points: list[Point], precision: int) -> Theorem | None:
    """In one variable, leave out the poles of so low an order that the error term covers them."""
    if any(p.model.dimension > 1 or p.model.has_cofactor for p in points):
        return None
    orders = [sum(p.model.orders[j] for j in p.vanishing) for p in points]
    least = max(orders) - precision
    kept = [point for point, order in zip(points, orders) if order > least]
    if len(kept) == len(points) or not points[0].model.problem.has_rational_direction:
        return None
    note(
        "Conclusion",
        f"A pole `w` of order at most {least} contributes `O(n^{least - 1}*|w|^(-n*r))`, which is "
        "within the error term.",
    )
    result = expand(kept, precision)
    return result if result and result.remainder.scale == Scale.of(least - 1) else None


def _fibres(points: list[Point]) -> tuple[Fibre, ...]:
    """List a point once, though several summands of a closed form are singular there."""
    fibres = tuple(point.fibre() for point in points)
    return distinct_fibres(fibres) if any(p.model.has_cofactor for p in points) else fibres


def _conclusion(points: list[Point]) -> str:
    """Name the theorems by which these points give the asymptotics."""
    if all(p.model.dimension == 1 and not p.model.has_cofactor for p in points):
        return (
            "Up to an exponentially smaller error, the coefficient is the sum of the contributions "
            "of these poles, each of which is a residue [FS09, Theorem IV.10]."
        )
    sentences = [
        "Up to an exponentially smaller error, Cauchy's integral for the coefficient is the sum of "
        "the integrals over neighbourhoods of the contributing points [BP11]."
    ]
    for point in points:
        if isinstance(point, SingularPoint):
            sentences.append("The integral at a cone point is expanded as in [BP11].")
        elif point.model.branched.keys() & set(point.vanishing):
            sentences.append(
                "At a branch point, the integral is one over Hankel's contour [FS09, Theorem B.1], "
                "followed by a saddle-point expansion in any variables that remain."
            )
        elif len(point.vanishing) == 1:
            sentences.append(
                "At a smooth point, the integral is a residue followed by a saddle-point "
                "expansion, as in [Mel21, Theorem 5.1]."
            )
        else:
            sentences.append(
                "Where several factors meet, the integral is an iterated residue, followed by a "
                "saddle-point expansion in any variables that remain, as in [RW12, Theorems 3.4 "
                "and 3.7]."
            )
    return " ".join(dict.fromkeys(sentences))


def sum_of_terms(
    problem: RationalProblem, levels: list[Level], precision: int, is_brief: bool = False
) -> Theorem:
    """Return what the first level that does not cancel contributes.

    EXAMPLES::

        sage: from sage_acsv.examples import point_of
        sage: from sage_acsv.routes.acsv.summation import Level, sum_of_terms
        sage: point = point_of(SR("1/(1 - x - y)"))
        sage: [t.constant for t in sum_of_terms(point.model.problem, [Level((point,))], 2).terms]
        [1, -1/8]
    """
    reason = "the contributions of the poles cancel" if levels else "no pole contributes along r"
    while levels:
        top, levels = highest(levels)
        points = [point for level in top for point in level.points]
        check_points(points, precision)
        with stage("expansion"):
            result = _of_highest_poles(points, precision) or expand(points, precision, is_brief)
        if result is not None:
            note("Conclusion", _conclusion(points))
            assumptions = (COMBINATORIAL,) if any(level.is_assumed for level in top) else ()
            kinds = {(p.model, p.vanishing) for p in points}
            poles = {(model, each) for model, each in kinds if model.is_pole_of(problem, each)}
            fibres = _fibres([p for p in points if (p.model, p.vanishing) in poles])
            return replace(result, fibres=fibres, assumptions=assumptions)
        for level in top:
            if level.below is None:
                raise VanishingExpansionError(
                    f"the contributions of {points[0]} and the points like it sum to zero; what is "
                    "proved is that the diagonal is exponentially smaller than the growth there"
                )
            levels += level.below()
    return Theorem(zero_reason=reason)
