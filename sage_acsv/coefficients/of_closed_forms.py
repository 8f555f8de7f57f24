"""Coefficients of the series of a closed form.

Several variables become one by ``z_i = t^(M/m_i)``, where M is the product of coprime moduli
``m_i``. Exponents with the same image agree modulo each ``m_i``, so if one of them is below all
the moduli, the other is no smaller in any entry, and they are equal.

EXAMPLES::

    sage: from sage_acsv.coefficients.of_closed_forms import coefficients
    sage: from sage_acsv.examples import form_of
    sage: coefficients(form_of(SR("exp(x + 2*y)")), [(3, 0), (1, 2)])
    [1/6, 2]
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import count, islice
from math import gcd, prod
from operator import ge, mul

from sage.rings.integer_ring import ZZ

from sage_acsv._types import Ball, Scalar
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.functions.germs import Germs, MonomialCurve
from sage_acsv.algebra.functions.scalars import (
    EXACT_SCALARS,
    RATIONAL_SCALARS,
    NotRational,
    Scalars,
    ball_scalars,
)
from sage_acsv.algebra.functions.taylor import Taylor
from sage_acsv.algebra.numbers.balls import precisions, surely_nonzero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.errors import SizeLimitError, UndecidedError

# Sums of series with different irrational constants are multiplied term by term.
MOST_IRRATIONAL_TERMS = 200
_MOST_IRRATIONAL_PLACES = 3500
_SPARE_PATHS = 2


def _weights(corner: Sequence[int]) -> list[int]:
    """Exponents of t that keep each index up to the corner apart from all other indices."""
    moduli: list[int] = []
    for entry in corner:
        product = prod(moduli)
        moduli.append(next(m for m in count(max(int(entry), 0) + 1) if gcd(m, product) == 1))
    return [prod(moduli) // m for m in moduli]


def work(form: Form, corner: Sequence[int]) -> int:
    """Estimate the steps for the coefficients up to an index."""
    corner = [max(int(entry), 0) for entry in corner]
    length = sum(map(mul, corner, _weights(corner))) + 1
    # A path through several variables has shorter coefficients for its length.
    steps = 20 if len(corner) == 1 else 4
    # Newton's iteration passes through the equations and their derivatives about four times.
    parts = len(form.parts()) + sum(4 * len(node.data.parts) for node in form.systems)
    return steps * parts * length * (sum(corner) + 1) * length.bit_length()


def _over(taylor: Taylor, form: Form, indices: Sequence[int], scalars: Scalars) -> list[Scalar]:
    """The coefficients, each divided by the first of the series."""
    first = (taylor.lead(form) or (0,))[0]
    unit = taylor.unit(form, max(1, max(indices) - first + 1), scalars)
    return [unit[i - first] if i >= first else unit[0] * 0 for i in indices]


def _enclosed(
    taylor: Taylor, form: Form, indices: Sequence[int], bits: int, degree: int
) -> list[Ball]:
    """Balls with that accuracy, or that hold 0 and are as small as the others are accurate."""
    for precision in precisions(start=bits + 2 * degree + 64):
        balls = _over(taylor, form, indices, ball_scalars(precision))
        sizes = [abs(ball).lower() for ball in balls if surely_nonzero(ball)]
        if all(b.accuracy() >= bits or b.rad() <= min([1, *sizes]) * ZZ(2) ** -bits for b in balls):
            break
    return balls


def coefficients(form: Form, indices: Sequence[Sequence[int]], bits: int = 0) -> list[Scalar]:
    """Return Sage rationals where all are seen to be; else numbers, or balls if given ``bits``."""
    if not indices:
        return []
    corner = [int(max(column)) for column in zip(*indices)]
    degree = sum(max(entry, 0) for entry in corner)
    if len(corner) == 1:
        return _at_places(form, [int(index[0]) for index in indices], bits, degree)
    germs = Germs(len(corner))
    shift = germs.shift(form)
    margins = ([i * margin for i in range(len(corner), 0, -1)] for margin in count())
    weights = (_weights([max(c - s, 0) + m for c, s, m in zip(corner, shift, e)]) for e in margins)
    paths = (MonomialCurve([1] * len(corner), each) for each in weights)
    usable = (path for path in paths if all(map(path.polynomial, germs.primes)))

    def along(path: MonomialCurve) -> list[Scalar]:
        below = sum(map(mul, shift, path.weights)) - 1  # a place where the series has no term
        places = [
            int(sum(map(mul, index, path.weights))) if all(map(ge, index, shift)) else below
            for index in indices
        ]
        return _at_places(path.form(form), places, bits, degree)

    for path in islice(usable, _SPARE_PATHS):
        with suppress(UndecidedError):  # a part such as exp(x) - exp(y) may vanish on one path
            return along(path)
    return along(next(usable))


def _at_places(form: Form, places: Sequence[int], bits: int, degree: int) -> list[Scalar]:
    """The coefficients in one variable; their sizes grow with the total ``degree``."""
    taylor = Taylor()
    lead = taylor.lead(form)
    if lead is None:
        return [ZZ.zero()] * len(places)
    scale = lead.coefficient
    try:
        values = _over(taylor, form, places, RATIONAL_SCALARS)
        if scale.rational:
            values = [value * scale.data for value in values]
            return [value.numerator() if value.is_integer() else value for value in values]
    except NotRational:
        if bits:
            balls = _enclosed(taylor, form, places, bits, degree)
            return [ball * scale.enclosure(bits) for ball in balls]
        if degree > MOST_IRRATIONAL_TERMS or max(places) > _MOST_IRRATIONAL_PLACES:
            raise SizeLimitError(
                "count is too large: this series adds irrational coefficients, for which the limit "
                f"is the index {MOST_IRRATIONAL_TERMS}, or in several variables a box of about "
                f"{_MOST_IRRATIONAL_PLACES} indices divided by their number",
                advice="Ask for a smaller count.",
            ) from None
        values = _over(taylor, form, places, EXACT_SCALARS)
    numbers = [scale * Number.of(value) for value in values]
    return [number.ball(bits) for number in numbers] if bits else numbers
