"""The saddle-point series of ``G / H^power`` at a smooth zero of ``H``, to any order.

This is the integral of ``terms/saddle.py``, in the frame of ``y = H / scale = r.s + ...``. What is
new is that H and G are closed forms, and that the scalars are numbers which must be kept short.

EXAMPLES::

    sage: from sage_acsv import analyze
    sage: (*_, a), (*_, b) = analyze(SR("1/(1 - y*exp(x))"), expansion_precision=2).tuples()
    sage: b/a == -1/12  # Stirling's series, as the diagonal is n^n/n!
    True
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from sage.rings.rational_field import QQ

from sage_acsv._types import Rational
from sage_acsv.algebra.functions import elementary
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.functions.jets import Jets
from sage_acsv.algebra.numbers.analytic import solutions_in
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.series import (
    Part,
    Series,
    SeriesRing,
    combine,
    multiple,
    series_sum,
)
from sage_acsv.records.scale import TermShape
from sage_acsv.routes.acsv.terms.frame import Frame
from sage_acsv.routes.acsv.terms.gaussian import root_of_determinant
from sage_acsv.routes.acsv.terms.saddle import SaddleIntegral
from sage_acsv.routes.acsv.transcendental.contributing import Split
from sage_acsv.routes.acsv.transcendental.exact_points import Point, tidy


class _FormFrame(Frame):
    """The frame of a closed form, in whose logarithmic gradient ``normal`` the pivot is not 0."""

    def __init__(
        self, ring: SeriesRing, H: Form, point: Point, normal: Sequence[Number], pivot: int
    ) -> None:
        super().__init__(ring, [[]], [normal], [2], [pivot, *range(ring.size)])
        self.H, self.point = H, point
        self.tidy = Number.of if any(map(solutions_in, (*point, *normal))) else tidy
        self.scale = self.tidy(Jets.around(point, 2).derivative(H, pivot) / normal[pivot])
        slopes = enumerate((-normal[i] / normal[pivot] for i in self.free), 1)
        self.solved[0].append({ring.key(place): slope for place, slope in slopes})

    def series(self, form: Form, point: Sequence[Number], length: int) -> Series:
        """Expand a form at a point, with the pivot as far as it is solved."""
        logs: list[Series] = [[{}, self.ring.variable(i)] for i in range(1, self.ring.size)]
        logs.insert(self.pivots[0], self.solved[0])
        variables = [multiple(self.ring.exp(s, length), z) for z, s in zip(point, logs)]
        return Jets(self.ring, variables).of(form)

    def _factor_part(self, j: int, weight: int) -> Part:
        return combine([self.series(self.H, self.point, weight + 1)[weight]], [~self.scale])

    def extend(self, length: int) -> None:
        """Solve for the pivot, and shorten each part before the next one uses it."""
        for weight in range(len(solved := self.solved[0]), length):
            super().extend(weight + 1)
            solved[weight] = {key: self.tidy(value) for key, value in solved[weight].items()}

    def volume(self, length: int) -> Series:
        """Return the derivative of the pivot by y, whose value at the point is kept."""
        self.extend(length + 2)
        return self.ring.derivative(self.solved[0][1 : length + 2], 0)


class SmoothPoint(SaddleIntegral):
    """A critical point for ``direction``, where the real part of the Hessian is definite."""

    frame: _FormFrame

    def __init__(self, split: Split, point: Point, direction: Sequence[Number], pivot: int) -> None:
        self.G, self.power = split.G, split.power
        self._known: dict[tuple[Point, ...], list[Number]] = {}
        # A pole needs the powers of y below its order, and the volume is a derivative in y.
        bounds = [int(self.power) + 1 if self.power.is_integer() else 0] + [0] * (len(point) - 1)
        frame = _FormFrame(SeriesRing(bounds, Number.of(1)), split.H, point, direction, pivot)
        super().__init__(frame, direction, 1)
        root = None
        if self.determinant is not None:
            determinant = frame.tidy(self.determinant * 2**self.dimension)
            root = root_of_determinant(self.hessian, self.inverse, determinant)
        if root is None:
            raise ArithmeticError("the Hessian was proved to have a definite real part")
        self.inverse = [list(map(frame.tidy, row)) for row in self.inverse]
        power, half = self.power, QQ(self.dimension) / 2
        #: The shape of the first term that can occur.
        self.top, left = TermShape.of(power - 1 - half, -half).times_gamma(power, -1)
        self._factor = elementary.power(-power).at(frame.tidy(-frame.scale)) * left / root

    def _loop(self, index: int, exponent: int) -> Rational:
        """Hankel's loop gives ``1/gamma(power - e)`` for ``(-y)^e``; the unit is that for e = 0."""
        return prod(j + 1 - self.power for j in range(exponent))

    def constants(self, orders: int, turns: tuple[Point, ...]) -> list[Number]:
        """Return the coefficients of ``top / n^k``, for k below ``orders``.

        They are summed over these rotations of the point, which must leave H unchanged.
        """
        known, frame, length = self._known.setdefault(turns, []), self.frame, 2 * orders - 1
        if len(known) < orders:
            volume = frame.volume(length)
            points = ([z * unit for z, unit in zip(frame.point, turn)] for turn in turns)
            numerator = series_sum([frame.series(self.G, point, length) for point in points])
            amplitude = self.ring.multiply(numerator, volume)
            for step in range(2 * len(known), length, 2):
                integral = self._integrate(self._integrand(amplitude, step))
                known.append(frame.tidy(integral) * self._factor)
        return known[:orders]
