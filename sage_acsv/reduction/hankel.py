"""What a power or a logarithm of a local coordinate gives to the coefficients.

Hankel's loop around ``w^-s exp(N w)`` is ``N^(s-1) / gamma(s)``, and each factor ``log(1/w)`` is a
derivative in s.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import factorial

from sage.rings.rational_field import QQ

from sage_acsv._sage import exp_series
from sage_acsv._types import Rational
from sage_acsv.algebra.functions.scalars import NumberSeries
from sage_acsv.algebra.numbers.analytic import log, polygamma
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.records.scale import TermShape


def hankel(argument: Rational, logs: int, rate: Number) -> Iterator[tuple[TermShape, Number]]:
    """Yield the terms in n of a derivative of ``(rate * n)^(s-1) / gamma(s)`` at a rational s.

    EXAMPLES::

        sage: from sage_acsv.reduction.hankel import Number, hankel
        sage: [(shape.power, constant) for shape, constant in hankel(4, 0, Number.of(1))]
        [(3, 1/6)]
    """
    argument, length = QQ(argument), logs + 1
    steps, e = argument.ceil() - 1, UNIVARIATE.gen()
    rest, power = argument - steps, argument - 1
    # At s + e, the functional equation leads to gamma(rest + e), which has no pole.
    shifts = UNIVARIATE.one()
    for j in range(min(steps, 0), max(steps, 0)):
        shifts = shifts.multiplication_trunc(rest + j + e, length)
    series = NumberSeries((shifts.inverse_series_trunc(length) if steps > 0 else shifts).list())
    if logs:
        slopes = [-polygamma(j - 1, rest) / factorial(j) for j in range(1, length)]
        exponent = NumberSeries([0, slopes[0] + log(rate), *slopes[1:]])
        series = series.multiplication_trunc(exp_series(exponent, length), length)
    shape, _ = TermShape.of(power).times_gamma(rest, -1)
    scale = rate.power(power)
    for j in range(length):
        if any(shifts.list()[: length - j]):
            constant = series[logs - j] * scale * (factorial(logs) // factorial(j))
            yield shape.times(TermShape.of(0, logs=j)), constant
