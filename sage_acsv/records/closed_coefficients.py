"""Coefficients of the series of a closed form."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.rings.integer_ring import ZZ

from sage_acsv.algebra.functions.form import Form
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
from sage_acsv.algebra.numbers.graph import RATIONAL
from sage_acsv.errors import SizeLimitError

# Sums of series with different irrational constants are multiplied term by term.
MOST_IRRATIONAL_TERMS = 200


def work(form: Form, corner: Sequence[int]) -> int:
    """Estimate the steps for the coefficients up to an index."""
    length = max(int(corner[0]), 0) + 1
    return 20 * len(form.parts()) * length**2 * length.bit_length()


def _over(taylor: Taylor, form: Form, indices: Sequence[int], scalars: Scalars) -> list[Any]:
    """The coefficients, each divided by the first of the series."""
    first = (taylor.lead(form) or (0,))[0]
    unit = taylor.unit(form, max(1, max(indices) - first + 1), scalars)
    return [unit[i - first] if i >= first else unit[0] * 0 for i in indices]


def _enclosed(taylor: Taylor, form: Form, indices: Sequence[int], bits: int) -> list[Any]:
    """Balls with that accuracy, or that hold 0 and are as small as the others are accurate."""
    for precision in precisions(start=bits + 2 * max(0, *indices) + 64):
        balls = _over(taylor, form, indices, ball_scalars(precision))
        sizes = [abs(ball).lower() for ball in balls if surely_nonzero(ball)]
        if all(b.accuracy() >= bits or b.rad() <= min([1, *sizes]) * ZZ(2) ** -bits for b in balls):
            break
    return balls


def coefficients(form: Form, indices: Sequence[Sequence[int]], bits: int = 0) -> list[Any]:
    """Return Sage rationals where all are seen to be; else numbers, or balls if given ``bits``."""
    taylor, places = Taylor(), [int(index[0]) for index in indices]
    lead = taylor.lead(form)
    if lead is None or not places:
        return [ZZ.zero()] * len(places)
    scale = lead.coefficient
    try:
        values = _over(taylor, form, places, RATIONAL_SCALARS)
        if scale.kind == RATIONAL:
            values = [value * scale.data for value in values]
            return [value.numerator() if value.is_integer() else value for value in values]
    except NotRational:
        if bits:
            return [ball * scale.enclosure(bits) for ball in _enclosed(taylor, form, places, bits)]
        if max(places) > MOST_IRRATIONAL_TERMS:
            raise SizeLimitError(
                "count is too large: this series adds irrational coefficients, for which the limit "
                f"is the index {MOST_IRRATIONAL_TERMS}"
            ) from None
        values = _over(taylor, form, places, EXACT_SCALARS)
    numbers = [scale * Number.of(value) for value in values]
    return [number.ball(bits) for number in numbers] if bits else numbers
