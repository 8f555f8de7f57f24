"""An equation without its repeated factors, as Krawczyk's test needs a simple root."""

from __future__ import annotations

from functools import reduce
from math import lcm

from sage.rings.number_field.number_field import QuadraticField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_acsv.algebra.numbers.analytic import (
    readable,
    replaced,
    solutions_in,
    substituted,
    unknown,
)
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.normal import IMAGINARY, TooLong, gaussian_parts

_MOST_TERMS, _HIGHEST_DEGREE = 60, 60


def square_free(equation: Number, x: Number) -> Number | None:
    """Guess a lower equation with the same roots near the stand-in x; None if none is seen."""
    normalizer = readable()
    try:
        above, _ = normalizer.fraction(normalizer.of(substituted(equation, [x])))
    except TooLong:
        return None
    parts = [pair for c in above.values() if (pair := gaussian_parts(c))]
    if not 1 < len(parts) == len(above) <= _MOST_TERMS:
        return None
    places = sorted({place for monomial in above for place, _ in monomial}, reverse=True)
    rows = [[QQ(dict(monomial).get(place, 0)) for place in places] for monomial in above]
    lows = [min(column) for column in zip(*rows)]
    scales = [lcm(*(e.denominator() for e in column)) for column in zip(*rows)]
    powers = [tuple(int((e - low) * k) for e, low, k in zip(row, lows, scales)) for row in rows]
    if max(map(sum, powers)) > _HIGHEST_DEGREE:
        return None
    field = QuadraticField(-1, "i")
    ring = PolynomialRing(field, len(places), "t")
    whole = ring({power: field(list(pair)) for power, pair in zip(powers, parts)})
    repeated = reduce(lambda f, t: f.gcd(whole.derivative(t)), ring.gens(), whole)
    if repeated.is_constant():
        return None
    simple, (point,) = whole // repeated, solutions_in(x)
    # Once centred, a polynomial in a cosine and a sine is written by them again.
    middles = [QQ(d) / 2 * normalizer.is_turning(p) for d, p in zip(simple.degrees(), places)]
    terms = {
        tuple((p, (e - m) / k) for p, e, m, k in zip(places, power, middles, scales) if e != m): (
            IMAGINARY * c[1] + c[0]
        )
        for power, c in (simple / simple.lc()).dict().items()
    }
    number = normalizer.number(terms)
    return replaced(number, lambda node: point not in solutions_in(node), lambda _: unknown(0))
