"""How far a closed form moves on a cell from its value at the centre, by Taylor's formula.

Plain balls overestimate a sum whose terms cancel, by as much as the terms themselves move. Near two
close zeros, that would call for cells as small as the square of their distance.

EXAMPLES::

    sage: from sage_acsv.routes.transfer.analytic.variation import POLYNOMIAL, Form, Variation
    sage: z, region = Form(POLYNOMIAL, data=((1, 1),)), CBF(RBF(0, 0.1))
    sage: variation = Variation(region, lambda _: CBF(1), lambda _: region.exp(), 100)
    sage: 105/1000 < variation.bound(z) < 106/1000  # exp(0.1) - 1
    True
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce

from sage.rings.rational_field import QQ

from sage_acsv._sage import exp_series
from sage_acsv._types import Ball, RealBall, TruncatedSeries
from sage_acsv.algebra.functions import form as forms
from sage_acsv.algebra.functions.elementary import Elementary
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.functions.scalars import ball_scalars
from sage_acsv.algebra.numbers.balls import radius_of, reciprocal, surely_less
from sage_acsv.routes.transfer.analytic.singular_parts import POLYNOMIAL

Values = Callable[[Form], Ball]

# Series are lengthened as long as their remainder is what matters.
_LENGTHS = (4, 8, 16, 32, 64)


def _without_constant(series: TruncatedSeries) -> TruncatedSeries:
    return series >> 1 << 1


class _Series:
    """The series in t of forms at ``x * exp(reach * t)``, for all x with ``log x`` in a ball.

    ``value`` encloses each form at these x, and thereby fixes its branch.
    """

    def __init__(self, logarithm: Ball, reach: RealBall, value: Values) -> None:
        self._logarithm, self._reach, self._value = logarithm, reach, value
        self._scalars = ball_scalars(logarithm.parent().precision())
        #: The series so far, without their constant terms, whose enclosures may yet improve.
        self.increases: dict[tuple[Form, int], TruncatedSeries] = {}

    def of(self, node: Form, length: int) -> TruncatedSeries:
        """Return the first terms."""
        if (node, length) not in self.increases:
            args = [self.of(arg, length) for arg in node.args]
            self.increases[node, length] = _without_constant(self._terms(node, args, length))
        return self.increases[node, length] + self._value(node)

    def _terms(self, node: Form, args: list[TruncatedSeries], length: int) -> TruncatedSeries:
        """The series, but for its constant term."""
        if node.kind == POLYNOMIAL:
            exponent = self._scalars.series([self._logarithm, self._reach])
            return sum((exp_series(exponent * i, length) * c for i, c in node.data), exponent * 0)
        if node.kind in (forms.NUMBER, forms.SUM):
            return sum(args, self._scalars.series([]))
        if node.kind == forms.PRODUCT:
            return reduce(lambda f, g: f.multiplication_trunc(g, length), args)
        function, (arg,), start = node.function, args, self._value(node.args[0])
        if function.exponent is not None and not function.singularity:
            return arg.power_trunc(int(function.exponent), length)
        u, small = start, _without_constant(arg)
        if function.singularity:
            u, small = QQ.one(), small * reciprocal(start)

        def value(row: Elementary) -> Ball:
            return self._value(node) if row is function else row.ball(start)

        return function.series(
            small, length, self._scalars, lambda k: function.coefficient(k, u, value)
        )


class Variation:
    """Functions on the rectangle ``region`` of values of ``log x``.

    ``at_centre`` and ``on_region`` enclose a function that is analytic there, on the same branch.
    No series is begun once ``allowance`` terms have been computed.
    """

    def __init__(self, region: Ball, at_centre: Values, on_region: Values, allowance: int) -> None:
        self._allowance, self._unbounded = allowance, ~region.real().parent().zero()
        reach = radius_of(region)
        self._centre = _Series(region.squash(), reach, at_centre)
        self._region = _Series(region, reach, on_region)
        self._bounds: dict[Form, RealBall] = {}

    @property
    def work(self) -> int:
        """The number of terms of series that were computed."""
        return sum(length for _, length in (*self._centre.increases, *self._region.increases))

    def bound(self, node: Form) -> RealBall:
        """Bound the distance of a function from its value at the centre.

        The remainder is a mean of the next coefficient along a segment, which stays in the region.
        """
        if node not in self._bounds and self.work >= self._allowance:
            return self._unbounded
        for length in () if node in self._bounds else _LENGTHS:
            start, *later = map(abs, self._centre.of(node, length).padded_list(length))
            terms, remainder = sum(later), abs(self._region.of(node, length + 1)[length])
            bound = (terms + remainder).above_abs()
            if node in self._bounds and not surely_less(bound, self._bounds[node]):
                break
            self._bounds[node] = bound
            if not surely_less(terms + start / 8, remainder.above_abs()):
                break
        return self._bounds[node]
