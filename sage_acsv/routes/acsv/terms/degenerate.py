"""A saddle whose Hessian has a kernel of dimension one.

One of the t is called v, and the others are shifted to ``x = t - shift(v)``, along the curve where
the phase is stationary in them. The phase then starts with a Gaussian in x and ``c v^k``. With the
weights 2k for y, k for x and 2 for v, each further weight costs a factor ``n^(-1/(2k))``.

EXAMPLES::

    sage: from sage_acsv.examples import point_of
    sage: from sage_acsv.routes.acsv.terms.contribution import contributions
    sage: contributions([point_of(SR("1/(3 - 3*x + x^2 - y)"))])[0].saddle.order  # Airy's case
    3
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from math import prod

from sage.rings.rational_field import QQ

from sage_acsv._types import Rational, Scalar
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import dot, shifted
from sage_acsv.algebra.polynomials.linear import inverse
from sage_acsv.algebra.polynomials.series import Part, Series, add_multiple, padded
from sage_acsv.errors import DegenerateHessianError
from sage_acsv.records.scale import TermShape
from sage_acsv.routes.acsv.point import Point
from sage_acsv.routes.acsv.terms.germ import Germ, not_minimal
from sage_acsv.routes.acsv.terms.loops import LoopSaddle
from sage_acsv.routes.acsv.terms.saddle import Key, Saddle

HIGHEST_ORDER = 12


class Degenerate(Saddle):
    """The same piece as a saddle with a singular Hessian. A unit starts with a power of v."""

    def __init__(self, saddle: Saddle, point: Point) -> None:
        super().__init__(saddle.germ, saddle.piece, saddle.weights)
        where = f"the phase Hessian is singular at the contributing point {point}"
        if self.poles:
            raise DegenerateHessianError(f"{where}, and the direction is on a face of its cone")
        one, axes = self.ring.one, range(self.dimension)
        for flat in axes:
            self.gaussian = [i for i in axes if i != flat]
            minor = [[self.hessian[i][j] for j in self.gaussian] for i in self.gaussian]
            if (inverted := inverse(minor, one)) is not None:
                break
        else:
            raise DegenerateHessianError(f"{where}, with a kernel of dimension two or more")
        rows = [[*row[:flat], one * 0, *row[flat:]] for row in inverted[0]]
        self.inverse = [*rows[:flat], [one * 0] * self.dimension, *rows[flat:]]
        self.determinant = inverted[1]
        self._v, *self._x = (len(self.residues) + i for i in (flat, *self.gaussian))
        #: For each x, the coefficients of v, v^2, ... in its shift.
        self.shifts: list[list[Scalar]] = [[] for _ in self._x]
        for order in range(2, HIGHEST_ORDER + 1):
            self.order, half = order, self.ring.key(self._v) * (order // 2)
            if order % 2 == 0:  # remove the terms x v^(k/2), which weigh as much as v^k
                part = self._weighted_phase(1)[0]
                slopes = [part.get(half + self.ring.key(i), one * 0) for i in self._x]
                for shift, row in zip(self.shifts, inverted[0]):
                    shift.append(-dot(row, slopes))
            self.leading = self._weighted_phase(1)[0].get(self.ring.key(self._v) * order, one * 0)
            if not self.leading.is_zero():
                break
        else:
            raise DegenerateHessianError(f"{where}, and the phase is flat to order {HIGHEST_ORDER}")
        self.step = QQ(2) / self.order
        self.top += 1 - self.step
        self.endless += 1  # an order takes k/2 times as many terms of each series

    def _weighted(self, series: Series, length: int) -> Series:
        """Shift the x, and sort the monomials by their new weights."""
        ring, k, v = self.ring, self.order, self.ring.key(self._v)
        images = []
        for i, shift in zip(self._x, self.shifts):
            image: Series = [{} for _ in range(length + k)]
            image[k][ring.key(i)] = ring.one
            for m, value in enumerate(shift, 1):
                image[2 * m][v * m] = value
            images.append(image)

        @cache
        def power(exponents: tuple[int, ...]) -> Series:
            i = next((i for i, e in enumerate(exponents) if e), None)
            if i is None:
                return padded({0: ring.one}, length)
            return ring.multiply(power(shifted(exponents, i, -1)), images[i])

        total: Series = [{} for _ in range(length)]
        for key, value in (term for part in series for term in part.items()):
            e = ring.exponents(key)
            rest = {key - sum(e[i] * ring.key(i) for i in self._x): value}
            weight = 2 * k * sum(e[: len(self.residues)]) + 2 * e[self._v]
            for target, part in zip(total[weight:], power(tuple(e[i] for i in self._x))):
                if part:
                    ring.add_product(target, rest, part)
        return total

    def _weighted_phase(self, length: int) -> Series:
        """That many parts of the phase, from the weight of ``v^k`` on."""
        top = 2 * self.order + length
        parts = [self._phase(weight) for weight in range(2, (top + 1) // 2)]
        return self._weighted(parts, top)[2 * self.order :]

    def _over_v(self, part: Part) -> dict[int, Part]:
        """Integrate by parts until each power of v is below k - 1; that power gives zero."""
        groups: dict[int, Part] = {}
        k, factor = self.order, -~self.leading
        for key, value in part.items():
            exponent = self.ring.exponents(key)[self._v]
            count, rest = divmod(exponent, k)
            if rest < k - 1:
                weight = factor**count * prod(QQ(rest + 1) / k + i for i in range(count))
                term = {key - exponent * self.ring.key(self._v): value}
                add_multiple(groups.setdefault(rest, {}), term, weight)
        return groups

    def coefficients(self, lowest: Rational) -> dict[Key, Scalar]:
        """Return the non-zero coefficients of at least the powers ``n^(lowest/2)`` and above."""
        # Odd weights are odd in x, and vanish.
        steps = range(self._done, ((self.top - lowest) / self.step).floor() + 1)
        if steps:
            length = 2 * steps[-1] + 1
            exponential = self.ring.exp([{}, *self._weighted_phase(length)[1:]], length)
            for c, series in self._amplitudes(steps[-1] + 1).items():
                amplitude = self._weighted(series, length)
                for step in steps:
                    whole = self.ring.product_part(amplitude, exponential, 2 * step)
                    for rest, part in self._over_v(whole).items():
                        for unit, value in self._integrals(part, 0):
                            if not value.is_zero():
                                key = c, self.top - step * self.step, (rest, *unit)
                                self._coefficients[key] = value
            self._done = steps[-1] + 1
        return self._coefficients


class DegenerateLoops(Degenerate, LoopSaddle):
    """The same for a function with a cofactor."""


class Sectors:
    """The integrals of ``v^j exp(c v^k) / (2 pi i)`` up the imaginary axis, at one point.

    At a minimal point the kernel is real, and ``c v^k`` has no positive real part on that axis.
    So each half of the axis lies in a sector of decay or on its edge, and powers are principal.
    """

    def __init__(self, saddle: Degenerate, point: Point) -> None:
        k = self.order = saddle.order
        rate = -Germ.embed(saddle.leading, point) * Number.unity(QQ(k) / 4)
        rates = [rate, -rate] if k % 2 else [rate]
        if not all(Germ.embed(shift[0], point).is_real() for shift in saddle.shifts) or any(
            (a + a.conjugate()).known_real().sign() < 0 for a in rates
        ):
            raise not_minimal(point)
        self._roots = [a.root(k) for a in rates]

    def __call__(
        self, j: int, shape: TermShape, constant: Number
    ) -> Iterator[tuple[TermShape, Number]]:
        """Multiply a term by one of the integrals, unless parity makes that zero."""
        if self.order % 2 or j % 2 == 0:
            up, down = (root ** -(j + 1) for root in (self._roots[0], self._roots[-1]))
            # gamma(p)/pi = 1/(gamma(1 - p) sin(pi p)), as singularity analysis writes it.
            p = QQ(j + 1) / self.order
            sine = Number.unity(p / 2 - QQ((1, 4))) + Number.unity(QQ((1, 4)) - p / 2)
            value = (up + down * (-1) ** j) * Number.unity(QQ(j) / 4) / (sine * self.order)
            yield shape.times_gamma(1 - p, -1)[0], constant * value
