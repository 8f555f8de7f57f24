"""The saddle-point series of ``G / H^power`` at a smooth zero of ``H``, to any order.

With ``z = w exp(s)``, the coordinates are ``u = H / scale = -r.s + ...``, of weight 2, and all
``s_i`` but a pivot, of weight 1. In the series, u has the pivot's place.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod
from typing import Any

from sage.rings.rational_field import QQ

from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.numbers.analytic import solutions_in
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.linear import inverse
from sage_acsv.algebra.polynomials.series import Part, Series, SeriesRing, combine
from sage_acsv.records.scale import TermShape
from sage_acsv.routes.acsv.terms.gaussian import Moments, root_of_determinant
from sage_acsv.routes.acsv.transcendental.exact_points import Point, tidy
from sage_acsv.routes.acsv.transcendental.jets import Jets, principal_power


class SmoothPoint:
    """A critical point for ``direction``, where the real part of the Hessian is definite."""

    def __init__(
        self, G: Form, H: Form, power: Any, point: Point, direction: Sequence[Number], pivot: int
    ) -> None:
        self.G, self.H, self.power, self.point, self.pivot = G, H, power, point, pivot
        self.free, one = [i for i in range(len(point)) if i != pivot], Number.of(1)
        # A pole needs the powers of u below its order, and the volume is a derivative in u.
        bound = int(power) + 1 if power.is_integer() else 0
        self.ring = ring = SeriesRing([bound * (i == pivot) for i in range(len(point))], one)
        is_closed = not any(map(solutions_in, (*point, *direction)))
        self._tidy = tidy if is_closed else Number.of
        self._known: dict[tuple[Point, ...], list[Number]] = {}
        self._rate = direction[pivot]
        self._scale = self._tidy(-Jets.around(point, 2).derivative(H, pivot) / self._rate)
        self._solved: Series = [{}, {ring.key(i): -direction[i] / self._rate for i in self.free}]
        quadratic = self._phase(2)
        self.hessian = [
            [quadratic.get(ring.key(i, j), one * 0) * (1 + (i == j)) for j in self.free]
            for i in self.free
        ]
        inverted = inverse(self.hessian, one)
        root = inverted and root_of_determinant(
            self.hessian, inverted[0], self._tidy(inverted[1] * 2 ** len(self.free))
        )
        if inverted is None or root is None:
            raise ArithmeticError("the Hessian was proved to have a definite real part")
        self._moments = Moments([[self._tidy(-x) for x in row] for row in inverted[0]], one, 0, ())
        count = QQ(len(self.free))
        #: The shape of the first term that can occur.
        self.top, left = TermShape.of(power - 1 - count / 2, -count / 2).times_gamma(power, -1)
        self._factor = principal_power(self._scale, -power) * left / root

    def _jets(self, length: int, point: Sequence[Number]) -> Jets:
        ring = self.ring
        logs = [
            self._solved if i == self.pivot else [{}, ring.variable(i)] for i in range(ring.size)
        ]
        series = ([combine([p], [z]) for p in ring.exp(s, length)] for z, s in zip(point, logs))
        return Jets(ring, list(series))

    def _phase(self, weight: int) -> Part:
        """One part of ``-r.s``, of weight two or more, where only the pivot occurs."""
        while (known := len(self._solved)) <= weight:
            # The new part of the pivot enters the new part of H only linearly.
            parts = (
                self._jets(known + 1, self.point).of(self.H)[known],
                self.ring.variable(self.pivot),
            )
            part = combine(parts, (~(self._scale * self._rate), 0 if known > 2 else -~self._rate))
            self._solved.append({key: self._tidy(value) for key, value in part.items()})
        return combine([self._solved[weight]], [-self._rate])

    def _integral(self, key: int, value: Number) -> Number:
        """A Hankel loop gives ``1/gamma(power - e)`` for ``u^e``, and the rest is Gaussian."""
        exponents = self.ring.exponents(key)
        moment = self._moments(tuple(exponents[i] for i in self.free))
        falling = prod(self.power - 1 - j for j in range(exponents[self.pivot]))
        return Number.of(0) if moment is None else value * moment * falling

    def constants(self, orders: int, turns: tuple[Point, ...]) -> list[Number]:
        """Return the coefficients of ``top / n^k``, for k below ``orders``.

        They are summed over these rotations of the point, which must leave H unchanged.
        """
        if len(self._known.get(turns, ())) < orders:
            self._known[turns] = self._constants(orders, turns)
        return self._known[turns][:orders]

    def _constants(self, orders: int, turns: tuple[Point, ...]) -> list[Number]:
        ring, length, unit = self.ring, 2 * orders - 1, self.ring.key(self.pivot)
        phase = [{}, *(self._phase(weight + 2) for weight in range(1, length))]
        volume = [
            {k - unit: v * -e for k, v in part.items() if (e := ring.exponents(k)[self.pivot])}
            for part in self._solved[2 : length + 2]
        ]
        points = ([z * unit for z, unit in zip(self.point, turn)] for turn in turns)
        numerators = zip(*(self._jets(length, point).of(self.G) for point in points))
        amplitude = ring.multiply(
            [combine(parts, [1] * len(turns)) for parts in numerators], volume
        )
        exponential = ring.exp(phase, length)
        parts = (ring.product_part(amplitude, exponential, step) for step in range(0, length, 2))
        sums = (Number.sum(self._integral(*term) for term in part.items()) for part in parts)
        return [self._tidy(total) * self._factor for total in sums]
