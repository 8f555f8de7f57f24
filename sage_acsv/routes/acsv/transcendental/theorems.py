"""Asymptotics and limit laws of a closed form, from the smooth minimal points of one factor.

EXAMPLES::

    sage: from sage_acsv.examples import problem_of
    sage: from sage_acsv.routes.acsv.transcendental.theorems import law
    sage: law(problem_of(SR("1/(1 - t*exp(x - 1))")), 0).covariance  # of a Poisson variable
    ((1,),)
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from sage_acsv._types import Rational
from sage_acsv.algebra.numbers.convert import from_algebraic
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.errors import PeriodicityError, VanishingExpansionError
from sage_acsv.records.problem import Problem
from sage_acsv.records.scale import Scale, TermShape
from sage_acsv.records.theorem import (
    AsymptoticTerm,
    Fibre,
    Gaussian,
    PowerProduct,
    Remainder,
    Theorem,
)
from sage_acsv.reduction.bases import require_exact
from sage_acsv.reduction.classes import DominantSum, PointTerms, limit_orders
from sage_acsv.routes.acsv.terms.limit_parameters import note_limit_theorem
from sage_acsv.routes.acsv.transcendental.contributing import Split, contributing, show
from sage_acsv.routes.acsv.transcendental.exact_points import Point, tidy
from sage_acsv.routes.acsv.transcendental.orbits import RotationClass, orbits
from sage_acsv.routes.acsv.transcendental.smooth import SmoothPoint
from sage_acsv.runtime import note, stage

# The most orders, by the number of variables.
MOST_ORDERS = {2: 16, 3: 6, 4: 4}
_IN_HIGHER_DIMENSIONS = 3
_SKIPPED_ORDERS = 4


def _point_terms(part: SmoothPoint, each: RotationClass, base: Number, stride: int) -> PointTerms:
    def terms(lowest: Rational) -> Iterator[tuple[int, TermShape, Number]]:
        orders = int((part.top.power - lowest).ceil())
        for k, constant in enumerate(part.constants(orders, each.turns)):
            scale = Number.of(stride).power(k - part.top.power)
            yield 0, part.top.times(TermShape.of(-k)), constant * (scale * each.weight)

    return PointTerms(base * each.unit, 1, terms)


def _expansion(problem: Problem, split: Split, points: list[Point], precision: int) -> Theorem:
    stride, sources = problem.stride, list[PointTerms]()
    exponents = [int(stride * r) for r in problem.direction]
    for point, classes in orbits(split.G, split.H, points, exponents):
        require_exact(point, [e * z.algebraic for z, e in zip(point, exponents)])
        base = tidy(Number.prod(z**-e for z, e in zip(point, exponents)))
        part = SmoothPoint(split, point, list(map(Number.of, exponents)), len(point) - 1)
        sources += [_point_terms(part, each, base, stride) for each in classes]
        if not any(each.unit.equals(1) for each in classes):
            return Theorem(zero_reason="terms cancel: F sums to zero over rotations that fix z^r")
    total, top = DominantSum(sources, stride), part.top.power
    depth = max(precision, min(precision + _SKIPPED_ORDERS, _most_orders(problem)))
    if (found := total.leading_terms(top, precision, top - depth)) is None:
        raise total.all_orders_vanish(show(problem, points[0]), top - depth)
    return Theorem(found[0], Remainder(total.growth(), Scale.of(found[1])))


def _peak(
    problem: Problem, split: Split, points: list[Point], direction: Sequence[Number], pivot: int
) -> tuple[SmoothPoint, Number]:
    """The leading constant, where the index is not confined to a line."""
    where = show(problem, points[0])
    if len(points) > 1:
        raise PeriodicityError(
            f"{where} is not the only pole on its torus, so the coefficients oscillate or lie on "
            "a sublattice"
        )
    part = SmoothPoint(split, points[0], direction, pivot)
    (constant,) = part.constants(1, ((Number.of(1),) * len(direction),))
    if not constant:
        raise VanishingExpansionError(
            f"the numerator vanishes at {where}, so the coefficients near the line have no one "
            "leading term; a rational direction has an expansion"
        )
    return part, constant


def _most_orders(problem: Problem) -> int:
    return MOST_ORDERS.get(len(problem.names), _IN_HIGHER_DIMENSIONS)


def prove(problem: Problem, precision: int) -> Theorem:
    """Return the terms along a direction whose entries are positive."""
    axes = range(len(problem.names))
    kind = f"for a transcendental denominator in {len(axes)} variables"
    limit_orders(precision, _most_orders(problem), kind)
    with stage("minimality"):
        entries = [from_algebraic(problem.stride * r) for r in problem.direction]
        split, direction, points = contributing(problem, entries)
    with stage("expansion"):
        if problem.has_rational_direction:
            found = _expansion(problem, split, points, precision)
        else:
            part, constant = _peak(problem, split, points, direction, axes[-1])
            negated = tuple(-r for r in direction)
            term = AsymptoticTerm(PowerProduct(points[0], negated), part.top, constant)
            growth = PowerProduct(tuple(map(abs, points[0])), negated)
            found = Theorem((term,), Remainder(growth, Scale.of(part.top.power - 1)))
    note(
        "Conclusion",
        "Up to an exponentially smaller error, the Cauchy integral is the sum of local integrals "
        "at these points. Each is a residue or an integral over Hankel's contour [FS09, Theorem "
        "B.1], followed by a saddle-point expansion as in [Mel21, Theorem 5.1].",
    )
    fibres = tuple(map(Fibre.at, points))
    return replace(found, fibres=fibres) if found.terms else found


def law(problem: Problem, size: int, tied: int | None = None) -> Gaussian:
    """Return the law of the other indices, given that of the variable ``size``.

    The index of a variable ``tied`` is near that one, and the base is for the two being equal.
    """
    with stage("minimality"):
        split, direction, points = contributing(problem, (), size, tied)
    with stage("expansion"):
        part, constant = _peak(problem, split, points, direction, size)
    note_limit_theorem()
    x = points[0][size] if tied is None else tidy(points[0][size] * points[0][tied])
    # With the size as the pivot, the phase is -log t(exp(s)) along the pole.
    return Gaussian(
        problem.names[size],
        tuple(problem.names[i] for i in part.frame.free),
        AsymptoticTerm(~x, part.top, constant),
        tuple(direction[i] for i in part.frame.free),
        tuple(map(tuple, part.hessian)),
    )
