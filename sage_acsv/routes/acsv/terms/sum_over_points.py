"""Add the contributions of points of equal growth, down to the order that was asked for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import lcm
from typing import Union

from sage.rings.rational_field import QQ

from sage_acsv._types import Rational
from sage_acsv.algebra.numbers.convert import from_algebraic, simplified
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.lattice import integer_span
from sage_acsv.algebra.polynomials.laurent import Evaluator
from sage_acsv.errors import VanishingExpansionError
from sage_acsv.records.scale import Scale, TermShape
from sage_acsv.records.theorem import AsymptoticTerm, PowerProduct, Remainder, Theorem
from sage_acsv.reduction.classes import DominantSum, PointTerms
from sage_acsv.routes.acsv.point import Point
from sage_acsv.routes.acsv.singular_point import SingularPoint
from sage_acsv.routes.acsv.size_limits import check_orders
from sage_acsv.routes.acsv.terms.contribution import Contribution, contributions
from sage_acsv.routes.acsv.terms.quadric import ConeContribution, cone_contributions
from sage_acsv.runtime import note

# How many vanishing orders are passed over, by the number of variables with infinite series.
DEPTHS = {1: 32, 2: 10, 3: 6}
LEAST_DEPTH = 3

Local = Union[Contribution, ConeContribution]
# Where the other route can take over, which proves a zero and does not merely look for a term.
BRIEF_DEPTH = 4


def _point_terms(part: Local) -> PointTerms:
    top, step = QQ(part.top), part.step
    order = 2 * lcm(top.denominator(), step.denominator())
    root = Number.of(part.point.model.problem.stride).root(order)

    def terms(lowest: Rational) -> Iterator[tuple[int, TermShape, Number]]:
        least = top - step * (((top - 2 * lowest) / step).ceil() - 1)
        for residue, shape, constant in part.terms(least):
            yield residue, shape, constant * root ** int(-shape.power * order)

    return PointTerms(part.point.base, part.point.model.period, terms)


def _error_scale(parts: list[Local], error: Rational) -> Scale:
    """``n^error``, with the highest power of log n beside it; lower powers of n absorb theirs."""
    gaps = (((part.top - 2 * error) / min(part.step, QQ.one()), part.logs) for part in parts)
    logs = (logs for gap, logs in gaps if gap >= 0 and gap.is_integer())
    return Scale.of(error, max(logs, default=0))


def _in_rational_direction(parts: list[Local], precision: int, is_brief: bool) -> Theorem | None:
    total = DominantSum([_point_terms(part) for part in parts], parts[0].point.model.problem.stride)
    integrals = [part for part in parts if part.endless]
    # Pure residues end at n^0. Integrals never end, so they are followed to a stated depth.
    floor = QQ((-1, 2))
    if integrals:
        depth = DEPTHS.get(max(part.endless for part in integrals), LEAST_DEPTH)
        depth = BRIEF_DEPTH if is_brief else depth
        floor = QQ(max(part.top for part in integrals)) / 2 - max(depth, precision)
    found = total.leading_terms(QQ(max(part.top for part in parts)) / 2, precision, floor)
    if found is None and integrals:
        raise total.all_orders_vanish(parts[0].point, floor)
    if found is None:
        note("Cancellation", "The residues at these points sum to zero.")
        return None
    terms, error = found
    scale = _error_scale(parts, error) if integrals or error >= 0 else None
    return Theorem(terms, Remainder(total.growth(), scale))


def _power_product(point: Point, *, modulus: bool = False) -> PowerProduct:
    direction = point.model.problem.typed_direction
    values = (z if r else Number.of(1) for z, r in zip(point.fibre().first(), direction))
    return PowerProduct(
        tuple(simplified(abs(z) if modulus else z) for z in values),
        tuple(from_algebraic(-r) for r in direction),
    )


def _in_irrational_direction(parts: list[Local]) -> Theorem:
    """The leading term alone: later ones depend on how the index is rounded."""
    top = max(part.top for part in parts)
    sums: dict[tuple[Point, TermShape], Number] = {}
    # Points whose monomials agree at all admissible indices give one term.
    basis = integer_span(parts[0].point.model.problem.typed_direction).basis
    seen: dict[Point, list[Number]] = {}
    for part in parts:
        values = list(map(Evaluator(part.point.fibre().first()).monomial, basis))
        point = next((p for p in seen if all(map(Number.equals, seen[p], values))), part.point)
        seen[point] = values
        for _, shape, constant in part.terms(top):
            sums[point, shape] = constant + sums.get((point, shape), 0)
    # The sequence is real, and so is the term of points whose monomials are.
    real = {point for point, values in seen.items() if all(value.real for value in values)}
    ordered = sorted(sums.items(), key=lambda item: -item[0][1].logs)
    terms = tuple(
        AsymptoticTerm(_power_product(point), shape, c.known_real() if point in real else c)
        for (point, shape), c in ordered
        if c
    )
    if not terms:
        raise VanishingExpansionError(
            f"the leading term vanishes at {parts[0].point}, and in an irrational direction the "
            "next one depends on how the index is rounded",
            advice="Use a rational direction.",
        )
    growth = _power_product(parts[0].point, modulus=True)
    if top <= 0 and not any(part.endless for part in parts):
        return Theorem(terms, Remainder(growth))
    # The powers of a part fall from its own top in its own steps.
    steps = ((QQ(top - part.top), part.step) for part in parts)
    error = (top - min(gap - step * ((gap / step).ceil() - 1) for gap, step in steps)) / 2
    return Theorem(terms, Remainder(growth, _error_scale(parts, error)))


def expand(points: Sequence[Point], precision: int, is_brief: bool = False) -> Theorem | None:
    """Return the sum of the points' contributions, or None if it is exactly zero.

    EXAMPLES::

        sage: from sage_acsv.examples import point_of
        sage: from sage_acsv.routes.acsv.terms.sum_over_points import expand
        sage: [(t.base, t.power) for t in expand([point_of(1/(1 - 2*x)^2)], 2).terms]
        [(2, 1), (2, 0)]
    """
    problem = points[0].model.problem
    cones = cone_contributions(point for point in points if isinstance(point, SingularPoint))
    others = contributions([point for point in points if not isinstance(point, SingularPoint)])
    parts: list[Local] = [*cones, *others]
    if not parts:
        return None
    if not others and all(cone.quadric.is_lacuna for cone in cones):
        point, quadric = cones[0].point, cones[0].quadric
        raise VanishingExpansionError(
            f"the cone point {point} is a lacuna: for the power {quadric.order} in {quadric.size} "
            "variables all its terms vanish. What is proved is that the diagonal is "
            "O(rho^n * n^(-k)) for every k, where rho is the growth that this point stands for"
            + (
                f", {DominantSum([_point_terms(cones[0])], problem.stride).growth()}"
                if problem.has_rational_direction
                else ""
            )
        )
    check_orders(max(part.endless for part in parts), precision)
    if problem.has_rational_direction:
        return _in_rational_direction(parts, precision, is_brief)
    return _in_irrational_direction(parts)
