"""An algebraic series in d variables, as a diagonal of a rational function in d + 1.

Let ``P(z, b) = (b - f(z)) U`` with ``f(0) = 0`` and a unit U, and let R be a power series. Then the
coefficient of ``z^i`` in ``R(z, f(z))`` is that of ``u^i b^|i|`` in ``b R P_b / P`` at ``z = b u``
(Furstenberg). This is applied to ``z_j d/dz_j`` of the series, for which R has the denominator
``P_b``. So the numerator need not vanish where the points are, on ``P_b = 0``.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial, Ring, Scalar, Words
from sage_acsv.algebra.functions.implicit import Implicit
from sage_acsv.algebra.numbers.convert import common_field, from_algebraic, real_field, to_qqbar
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.factoring import irreducible_factors
from sage_acsv.algebra.polynomials.laurent import unit_vectors
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.records.problem import Problem, RationalProblem
from sage_acsv.records.scale import Scale, TermShape
from sage_acsv.records.theorem import (
    AsymptoticTerm,
    Fibre,
    Gaussian,
    PowerProduct,
    Remainder,
    Theorem,
    distinct_fibres,
)
from sage_acsv.runtime import note
from sage_acsv.sources import RationalFunction, SimpleRoot

_NO_TERMS = "that holds for the function of which the series is a diagonal"


def _on_axes(problem: Problem, ring: Ring) -> list[Polynomial]:
    """The user's variables: 0 where the direction is, and else the ring's next generator."""
    generators = iter(ring.gens())
    return [next(generators) if r else ring.zero() for r in problem.direction]


def _centred(problem: Problem, series: Implicit) -> Polynomial:
    """The irreducible equation of ``b - b(0)``, over the field of ``b(0)``."""
    ring, start = polynomial_ring(sum(map(bool, problem.direction)) + 1), series.start.data
    if not series.start.rational:
        field, (image,), embedding = common_field([AA(to_qqbar(series.start))])
        ring = ring.change_ring(real_field(embedding(field.gen())))
        start = ring.base_ring()(image.list())
    whole = ring(series.polynomial(*_on_axes(problem, ring), ring.gens()[-1] + start))
    return next(f for f, _ in irreducible_factors(whole) if not f.constant_coefficient())


def _names(problem: Problem, series: Implicit) -> tuple[str, ...]:
    """The user's variables, and b in terms of the unknown."""
    b = series.name
    if series.head or not series.monomial.is_one():
        b = f"({b} - ({problem.show(series.head)}))" if series.head else b
        b = f"({b}/({problem.show(series.monomial)}))"
    if sign := series.start.sign():
        b = f"({b} {'-' if sign > 0 else '+'} {abs(series.start)})"
    return (*(name for name, r in zip(problem.names, problem.direction) if r), b)


def embedded(problem: Problem[SimpleRoot], axis: int) -> RationalProblem:
    """Return a rational function with ``i[axis]`` times the coefficient at i at ``(i, |i|)``.

    That holds for all but finitely many i. It is shown in z and b, where that index is ``(i, 0)``.
    The variables that the direction sets to 0 are left out.

    EXAMPLES::

        sage: from sage_acsv import algebraic_series
        sage: from sage_acsv.reduction.embedding import embedded
        sage: trees = algebraic_series(SR("a - x - y - a^2"), SR("a"), 0)._problem
        sage: embedded(trees, 0).diagonal(range(4)), trees.diagonal(range(4))
        ([0, 2, 60, 2520], [0, 2, 30, 840])
    """
    series = problem.source.series
    P = _centred(problem, series)
    ring = P.parent()
    *u, b = ring.gens()
    point, z = [*(b * x for x in u), b], _on_axes(problem, ring)
    monomial = ring(series.monomial(*z))
    slope = series.monomial.degrees()[axis] * b * P.derivative(b) - z[axis] * P.derivative(z[axis])
    numerator, H = ring((monomial * slope)(*point)), ring(P(*point)) // b
    scale, total = ~H.constant_coefficient(), sum(problem.direction)
    total = QQ(total) if AA(total).minpoly().degree() == 1 else total
    factors = () if H.is_constant() else ((H * scale, 1),)
    names, direction = _names(problem, series), (*filter(None, problem.direction), total)
    basis = (*((*e, -1) for e in unit_vectors(len(u))), (0,) * len(u) + (1,))
    source = RationalFunction(numerator * scale, (0,) * len(names), factors)
    return Problem(names, source, direction, basis)


def report(problem: Problem[SimpleRoot], rational: RationalProblem, axis: int) -> None:
    """Put the embedding in the account."""
    series = problem.source.series
    letters = (series.name, *"bcuv", *(f"b{k}" for k in range(len(problem.names))))
    b = next(name for name in letters if name not in problem.names)
    meaning: list[Words] = [f"(F - ({problem.show(series.head)}))" if series.head else "F"]
    if not series.monomial.is_one():
        meaning += [f"/({problem.show(series.monomial)})"]
    if sign := series.start.sign():
        meaning += [" - " if sign > 0 else " + ", abs(series.start)]
    below = rational.spelled(rational.source.factors[0][0]) if rational.source.factors else "1"
    note(
        "Reduction",
        [f"In the equation, let a new variable `{b} := {rational.names[-1]}` take the place of `"],
        [
            meaning,
            "`. Consider the rational function ``(",
            rational.spelled(rational.source.numerator),
        ],
        [")/(", below, ")``, expanded around the term 1 of its denominator. "],
        "By Furstenberg's theorem [Fur67, Proposition 2], a coefficient of `F` of high degree, "
        f"times its exponent of `{problem.names[axis]}`, is the coefficient of the same monomial "
        f"times `{b}^0` in that function. What follows is about the rational function.",
    )


def restored(
    problem: Problem,
    theorem: Theorem,
    axis: int,
    typed: Callable[[tuple[Number, ...]], tuple[Number, ...]] = tuple,
) -> Theorem:
    """Turn the theorem on the embedded function into that on the series.

    ``typed`` takes one of its points to the user's variables.
    """
    divisor = from_algebraic(problem.direction[axis])
    zeros = tuple(i for i, r in enumerate(problem.direction) if not r)

    def filled(point: tuple[Number, ...]) -> tuple[Number, ...]:
        own = iter(typed(point))
        return tuple(next(own) if r else Number.of(1) for r in problem.direction)

    def base(value: Scalar) -> Scalar:
        if not isinstance(value, PowerProduct):
            return value
        exponents = tuple(from_algebraic(-r) for r in problem.direction)
        return PowerProduct(filled(value.point), exponents)

    points = (filled(each) for fibre in theorem.fibres for each in fibre.points())
    terms = tuple(
        AsymptoticTerm(base(t.base), t.shape.times(TermShape.of(-1)), t.constant / divisor)
        for t in theorem.terms
    )
    error = theorem.remainder.scale
    if error is None and terms and not problem.has_rational_direction:  # the index is n*r + O(1)
        error = terms[0].shape.scale
    return replace(
        theorem,
        terms=terms,
        zero_reason=_NO_TERMS if theorem.zero_reason else "",
        remainder=Remainder(base(theorem.growth), error and error / Scale.of(1)),
        fibres=distinct_fibres(Fibre.at(point, zeros) for point in points),
    )


def on_slice(law: Gaussian, x: Number, problem: Problem, size: int) -> Gaussian:
    """Condition a law on the mean exponent of the unknown, and divide by n; x is the fold."""
    *cross, variance = law.covariance[-1]
    covariance = tuple(
        tuple(entry - a * b / variance for entry, b in zip(row, cross))
        for row, a in zip(law.covariance, cross)
    )
    peak = AsymptoticTerm(~x, law.peak.shape.times(TermShape.of(-1)), law.peak.constant)
    others = tuple(name for i, name in enumerate(problem.names) if i != size)
    note(
        "Conclusion",
        "The law of `F` is that of this function, conditioned on the exponent of its last variable "
        "being the one that gives the coefficients of `F`.",
    )
    return Gaussian(problem.names[size], others, peak, law.mean[:-1], covariance)
