"""Decide exactly whether a factor has a zero in an open polydisk, whatever zeros its torus holds.

Write it as a polynomial in one variable tau, with the others on their torus. The number of roots
inside the circle changes only across the zeros of a resultant, so one slice in each component of
their complement decides.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from math import comb, prod

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial, Rational, Ring
from sage_acsv.algebra.numbers.balls import ball_field, precisions
from sage_acsv.algebra.numbers.convert import common_field, from_algebraic, simplified, to_qqbar
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.identify import degree_bound
from sage_acsv.algebra.polynomials.cones import completion, constraints
from sage_acsv.algebra.polynomials.factoring import irreducible_factors
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.algebra.polynomials.laurent import (
    Evaluator,
    Exponent,
    Laurent,
    by_degree,
    dot,
    from_polynomial,
    to_polynomial,
    unit_vectors,
)
from sage_acsv.algebra.solving.cylindrical import TooManyCells, cell_points, resultant
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.routes.acsv.geometry.minimality.factor import Factor, Verdict, Zeros
from sage_acsv.routes.acsv.geometry.minimality.slices import schur_cohn
from sage_acsv.routes.acsv.point import Point
from sage_acsv.runtime import tick

_FIELD_DEGREE = 6
_MOST_BITS = 2048


class _Slicer:
    """The slices of polynomials over a real field, on the unit torus."""

    def __init__(self, field: Ring, generator: Number) -> None:
        self.field, self.generator = field, generator

    def outcomes(self, laurent: Laurent) -> Iterator[bool | None]:
        """Yield, for slices that together decide, whether each has a zero inside, or None."""
        if len(laurent) == 1:
            return
        own = Chart.spanning(laurent).rewrite(laurent)
        *others, form = _coordinates(own)
        yield from self.outcomes({e: c for e, c in own.items() if not dot(form, e)})
        forms, ring = [*others, form], PolynomialRing(self.field, len(form), "z")
        whole = to_polynomial({tuple(dot(f, e) for f in forms): c for e, c in own.items()}, ring)
        for factor, _ in irreducible_factors(whole) if self.field is QQ else whole.factor():
            if factor.degree(ring.gens()[-1]):
                yield from self._of_irreducible(ring(factor))

    def _of_irreducible(self, f: Polynomial) -> Iterator[bool | None]:
        ring, degrees = f.parent(), tuple(f.degrees())
        tau, terms = ring.gens()[-1], f.dict().items()
        mirror = ring({tuple(d - i for d, i in zip(degrees, e)): c for e, c in terms})
        if mirror * f.lc() == f * mirror.lc():
            # Roots leave the circle only in pairs, and Cohn's theorem tests for that.
            border = resultant(f, f.derivative(tau), tau)
            f = degrees[-1] * f - tau * f.derivative(tau)
        else:
            border = resultant(f, mirror, tau)
        if not border:  # as it would be if f were not irreducible
            raise TooManyCells
        borders = [_in_tangents(factor) for factor, _ in irreducible_factors(self._norm(border))]
        for tangents in cell_points(borders, ring.ngens() - 1):
            yield self._slice(f, tangents)

    def _norm(self, f: Polynomial) -> Polynomial:
        """A multiple over ``QQ``; the last variable, which it lacks, stands for the generator."""
        ring = polynomial_ring(f.parent().ngens())
        terms = from_polynomial(f).items()
        lifted = ring({(*e[:-1], i): a for e, c in terms for i, a in enumerate(c.list())})
        t = ring.gens()[-1]
        return lifted if self.field is QQ else resultant(self.field.polynomial()(t), lifted, t)

    def _slice(self, f: Polynomial, tangents: tuple[Rational, ...]) -> bool | None:
        for precision in precisions(_MOST_BITS):
            tick()
            field, generator = ball_field(precision), self.generator.ball(precision)
            at = Evaluator([*(field(1, t) / field(1, -t) for t in tangents), field(1)], generator)
            terms = [(e[-1], value) for e, value in at.terms(from_polynomial(f))]
            if (inside := schur_cohn(by_degree(terms))) is not None:
                return inside
        return None


def _coordinates(laurent: Laurent) -> list[Exponent]:
    """A basis of forms in which the degrees are low; the last is not negative on the exponents."""
    axes = range(len(next(iter(laurent))))

    def width(form: Exponent) -> int:
        values = [dot(form, e) for e in laurent]
        return int(max(values) - min(values))

    def neighbours(form: Exponent, others: list[Exponent]) -> Iterator[Exponent]:
        yield form
        for other, sign in product(others, (1, -1)):
            yield tuple(a + sign * b for a, b in zip(form, other))

    def reduced(forms: list[Exponent], count: int) -> list[Exponent]:
        before = None
        while forms != before:
            before = list(forms)
            for i in range(count):
                forms[i] = min(neighbours(forms[i], forms[:i] + forms[i + 1 :]), key=width)
        return forms

    thin = reduced(list(unit_vectors(len(axes))), len(axes))
    choices = [form for form, _ in constraints(laurent, len(axes))]
    choices += [tuple(sign * a for a in form) for form in thin for sign in (1, -1)]
    last = min((f for f in choices if all(dot(f, e) >= 0 for e in laurent)), key=width)
    return reduced([*completion(last), last], len(axes) - 1)


def _in_tangents(f: Polynomial) -> Polynomial:
    """A real polynomial in t that vanishes where f does at ``z = (1 + i t)/(1 - i t)``."""
    ring = f.parent()
    turned = ring.sum(
        c * prod((1 + t) ** k * (1 - t) ** (d - k) for t, k, d in zip(ring.gens(), e, f.degrees()))
        for e, c in f.dict().items()
    )
    terms = turned.dict().items()
    real, imaginary = (
        ring({e: c * (-1) ** (sum(e) // 2) for e, c in terms if sum(e) % 2 == odd})
        for odd in (0, 1)
    )
    return real or imaginary


def _symmetric_section(factor: Factor, point: Point) -> Laurent | None:
    """The diagonal of a factor whose terms at the point are symmetric and of degree 1 in each.

    It has a zero in the polydisk only if that section has (Grace, Walsh and Szego).
    """
    size, groups = point.model.dimension, dict[int, list[Number]]()
    for e, value in point.terms(factor.index):
        if not set(e) <= {0, 1} or not value.rational:
            return None
        groups.setdefault(sum(e), []).append(value.data)
    if any(values != values[:1] * comb(size, k) for k, values in groups.items()):
        return None
    return {(k,): sum(values) for k, values in groups.items()}


def _on_unit_torus(factor: Factor, point: Point) -> tuple[_Slicer, Laurent] | None:
    if section := _symmetric_section(factor, point):
        return _Slicer(QQ, Number.of(1)), section
    values = [point.at.monomial(row) for row in factor.chart.basis]
    if any(degree_bound(value) > 2 * _FIELD_DEGREE for value in values):
        return None
    radii = [simplified(abs(value)) for value in values]
    if any(degree_bound(radius) > _FIELD_DEGREE for radius in radii):
        return None
    generator = Number.of(point.model.problem.source.field.gen())
    field, images, embedding = common_field([AA(to_qqbar(x)) for x in (*radii, generator)])
    if field.degree() > _FIELD_DEGREE:
        return None
    slicer = _Slicer(field, from_algebraic(embedding(field.gen())))
    return slicer, dict(Evaluator(images[:-1], images[-1]).terms(factor.own))


def decide_exactly(factor: Factor, point: Point) -> Verdict | None:
    """Return the verdict, or None if the field of the radii or the number of cells is too large.

    EXAMPLES::

        sage: from sage_acsv.examples import point_of
        sage: from sage_acsv.routes.acsv.geometry.minimality.stability import Factor, decide_exactly
        sage: point = point_of(SR("1/(1 - x - y - z + 4*x*y*z)"))  # its diagonal is (1+t)(1-2t)^2
        sage: point, decide_exactly(Factor(point.model, 0), point).zeros.name
        ((x, y, z) = (1/2, 1/2, 1/2), 'CLEAR')
    """
    if (scaled := _on_unit_torus(factor, point)) is None:
        return None
    slicer, laurent = scaled
    outcomes = []
    try:
        for inside in slicer.outcomes(laurent):
            if inside:
                return Verdict(Zeros.INSIDE, "the Schur-Cohn test finds one on a slice")
            outcomes.append(inside)
    except TooManyCells:
        return None
    if None in outcomes:
        return None
    reason = (
        "it is symmetric and of degree 1 in each variable, and has none on the diagonal"
        if len(next(iter(laurent))) < factor.chart.rank
        else f"a slice in each of the {len(outcomes)} cells of the torus has none"
    )
    return Verdict(Zeros.CLEAR, reason)
