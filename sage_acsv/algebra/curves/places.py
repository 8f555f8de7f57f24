"""Puiseux expansions of the roots of ``P(t, u)``, by Newton's polygon in Duval's rational form.

Near a point that is not 0 the local variable is ``w`` with ``t = point * exp(-w)``; near 0 it is
``w = t``. A place is a root ``u(s)`` with ``w = scale * s^ramification``. It stands for one root
of ``P`` for each embedding of its field and each choice of ``s``.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

from sage.rings.rational_field import QQ

from sage_acsv._types import Ball, FieldElement, Rational, Ring, Scalar, TruncatedSeries, Univariate
from sage_acsv.algebra.curves.fields import Embedding, Field, embed
from sage_acsv.algebra.curves.lifting import (
    Lifting,
    Powers,
    Substituted,
    derivative,
    exponential_powers,
    monomial_powers,
)
from sage_acsv.algebra.numbers.balls import precisions
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import Laurent
from sage_acsv.runtime import tick

_ONE = QQ.one()


def reflected(terms: Laurent, degree: int = 0) -> Laurent:
    """Put ``1/u`` for ``u``, and multiply by ``u`` to the degree, or to a higher one if given."""
    degree = max(degree, *(j for _, j in terms))
    return {(i, degree - j): value for (i, j), value in terms.items()}


@dataclass(frozen=True, eq=False)
class Place:
    """Roots of ``terms`` that start with ``prefix``, up to and including ``s^order``.

    At infinity, ``terms`` is reflected and the series is that of ``1/u``.
    """

    terms: Laurent
    field: Field
    point: FieldElement
    prefix: TruncatedSeries
    at_infinity: bool = False
    scale: FieldElement = _ONE
    ramification: int = 1
    order: int = 0

    def _powers(self, ring: Ring, point: Scalar, scale: Scalar) -> Powers:
        if not self.point:
            return monomial_powers(ring, scale, self.ramification)
        return cache(exponential_powers(ring, point, scale, self.ramification))

    @cached_property
    def _exact_powers(self) -> Powers:
        return self._powers(self.field.ring, self.point, self.scale)

    def substituted(self, terms: Laurent) -> Substituted:
        """Put the parametrization of ``t`` into a polynomial."""
        return Substituted(terms, self._exact_powers)

    @cached_property
    def _slope(self) -> int:
        return _valuation(self.substituted(derivative(self.terms)), lambda _: self.prefix)

    def _lifting(self, powers: Powers, prefix: TruncatedSeries) -> Lifting:
        value, slopes = (Substituted(f, powers) for f in (self.terms, derivative(self.terms)))
        return Lifting(value, slopes, prefix, self.order, self._slope)

    @cached_property
    def root(self) -> Lifting:
        """The exact series."""
        return self._lifting(self._exact_powers, self.prefix)

    def enclosed(self, embedding: Embedding, ring: Ring) -> Lifting:
        """Return the series under an embedding, in a ring of polynomials over balls."""
        balls = ring.base_ring()

        def enclose(value: FieldElement) -> Ball:
            return balls(embed(value, embedding).enclosure(balls.precision()) if value else 0)

        powers = self._powers(ring, enclose(self.point), enclose(self.scale))
        return self._lifting(powers, ring([enclose(c) for c in self.prefix.list()]))

    def units(self, embedding: Embedding) -> list[Number]:
        """Return the values of ``s`` at ``w = 1``, each a fixed turn beyond the one before."""
        return (~embed(self.scale, embedding)).roots(self.ramification)

    def valuation(self, terms: Laurent) -> int:
        """Return the order of a polynomial that is not zero along the root."""
        return _valuation(self.substituted(terms), self.root.to)

    @cached_property
    def pole(self) -> int:
        """The order of the pole of ``u``."""
        return self.valuation({(0, 1): QQ.one()}) if self.at_infinity else 0


def _valuation(function: Substituted, series: Callable[[int], TruncatedSeries]) -> int:
    return next(int(v.valuation()) for n in precisions(start=2) if (v := function(series(n), n)))


def _lower_hull(points: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
    hull: list[tuple[int, int]] = []
    for x, y in points:
        while len(hull) > 1:
            (a, b), (c, d) = hull[-2:]
            if (d - b) * (x - a) < (y - b) * (c - a):
                break
            hull.pop()
        hull.append((x, y))
    return hull


def _polygon(start: Place, count: int) -> tuple[list[TruncatedSeries], list[tuple[int, int]]]:
    """The Taylor coefficients at the prefix, and the vertices for the roots that start with it.

    A coefficient that is zero as far as it was computed lies above the polygon. If that is the
    first, the polygon begins at 1: one root is nearer to the prefix than all others.
    """
    functions = [start.substituted(derivative(start.terms, k)) for k in range(count + 1)]
    for length in precisions(start=2):
        tick()
        values = [function(start.prefix, length) for function in functions]
        hull = _lower_hull([(k, int(v.valuation())) for k, v in enumerate(values) if v])
        if len(hull) > 1 and hull[-1][0] == count:
            (first, top), (second, lower) = hull[:2]
            if first == 0 or (first == 1 and (length - top) * (second - 1) > top - lower):
                break
    return values, hull


def _refined(start: Place, slope: Rational, factor: Univariate) -> Place:
    """Add the term v with ``v^e = xi * s^a``, for the slope a/e and a root xi of the factor."""
    a, e = int(slope.numerator()), int(slope.denominator())
    field, xi = start.field.adjoin(factor)
    alpha = -pow(a, -1, e) % e
    s = field.ring.gen()
    prefix = field.ring([field.convert(c, start.field) for c in start.prefix.list()])
    return replace(
        start,
        field=field,
        point=field.convert(start.point, start.field),
        prefix=prefix(xi**alpha * s**e) + xi ** ((1 + alpha * a) // e) * s**a,
        scale=field.convert(start.scale, start.field) * xi ** (alpha * start.ramification),
        ramification=start.ramification * e,
        order=a,
    )


def _separated(start: Place, count: int) -> Iterator[Place]:
    if count == 1:
        yield start
        return
    values, hull = _polygon(start, count)
    for (left, top), (right, bottom) in zip(hull, hull[1:]):
        slope = QQ(top - bottom) / (right - left)
        if left == hull[0][0] == 1:
            yield replace(start, order=int(slope.floor()))
        columns = range(left, right + 1, slope.denominator())
        edge = [values[k][top - i * slope.numerator()] for i, k in enumerate(columns)]
        for factor, multiplicity in factored(start.field.ring(edge)):
            yield from _separated(_refined(start, slope, factor), multiplicity)


def factored(polynomial: Univariate) -> list[tuple[Univariate, int]]:
    """Factor a polynomial over a number field, with no set-up where it is linear."""
    if polynomial.degree() <= 1:
        return [(polynomial, 1)] * polynomial.degree()
    return [(factor, int(power)) for factor, power in polynomial.factor()]


def places(
    terms: Laurent, field: Field, point: FieldElement, centre: FieldElement | None
) -> list[Place]:
    """Return the places of a square-free polynomial at which ``u`` tends to ``centre``.

    ``point`` and ``centre`` lie in the field; None is the centre at infinity.

    EXAMPLES::

        sage: from sage_acsv.algebra.curves.places import places
        sage: from sage_acsv.algebra.curves.fields import RATIONALS
        sage: (cusp,) = places({(0, 2): 1, (3, 0): -1}, RATIONALS, 0, 0)  # u^2 = t^3
        sage: cusp.ramification, cusp.root.to(5)
        (2, s^3)
    """
    own = reflected(terms) if centre is None else terms
    start = Place(own, field, point, field.ring(centre or 0), at_infinity=centre is None)
    count = 0
    while not start.substituted(derivative(own, count))(start.prefix, 1):
        count += 1
    return list(_separated(start, count)) if count else []
