"""Many orders of a saddle-point integral, by integrating by parts.

Write ``A = A(0) + a . grad(phi)``, as a non-singular Hessian allows. Against ``exp(n phi)``, the
second summand has the integral of ``-div(a)/n``. Repeating this gives the mean of A as a series in
1/n, at the cost of two orders of A each time. The mean of phi is the logarithmic derivative in n
of the integral of ``exp(n phi)`` itself. So that exponential is never expanded.

EXAMPLES::

    sage: from sage_acsv.routes.acsv.terms.stokes import SeriesRing, Stokes
    sage: stokes = Stokes(SeriesRing([0], 1), [0], [{}, {}, {2: 1/2}, {}, {}], [[1]])
    sage: stokes.integral([{}, {}, {2: 1}])  # up the imaginary axis, t^2 has the mean -1/n
    [0, -1]
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.rings.rational_field import QQ

from sage_acsv._types import Scalar
from sage_acsv.algebra.polynomials.linear import Rows
from sage_acsv.algebra.polynomials.series import Series, SeriesRing, combine, multiple, series_sum

Matrix = list[list[Series]]


class Stokes:
    """Integrals over the variables ``axes`` of a ring, for a phase and its inverted Hessian."""

    def __init__(self, ring: SeriesRing, axes: Sequence[int], phase: Series, inverse: Rows) -> None:
        self.ring, self.axes = ring, axes
        # By Euler's identity, grad(phi) is this matrix times the vector of the variables.
        gradient = [ring.derivative(phase, i) for i in axes]
        scaled = [[combine([p], [~QQ(w or 1)]) for w, p in enumerate(g)] for g in gradient]
        matrix = [[ring.derivative(g, i) for i in axes] for g in scaled]
        # Two parts fewer will do, as even the phase is divided into series with no constant.
        self._inverse = [[[{0: x}] for x in row] for row in inverse]
        while len(self._inverse[0][0]) < len(phase) - 2:
            self._improve(matrix, min(2 * len(self._inverse[0][0]), len(phase) - 2))
        line = SeriesRing([0], ring.one)
        slopes = self._mean(phase)
        logarithm = [{}, *({0: slopes[j + 1] / -j} for j in range(1, len(slopes) - 1))]
        self._total = [part[0] for part in line.exp(logarithm, len(logarithm))]

    def _dot(self, row: Sequence[Series], column: Sequence[Series], length: int) -> Series:
        def cut(series: Series) -> Series:
            return [*series[:length], *[{}] * (length - len(series))]

        pairs = [(cut(a), cut(b)) for a, b in zip(row, column)]
        found = self.ring.dense_sum(pairs)
        return found or series_sum([self.ring.multiply(*pair) for pair in pairs])

    def _improve(self, matrix: Matrix, length: int) -> None:
        """Take Newton's step ``M - M (N M - 1)``; the first parts of the bracket are zero."""
        old, known = self._inverse, len(self._inverse[0][0])  # symmetric, as N is
        zeros: Series = [{}] * known
        errors = [[zeros + self._dot(n, m, length)[known:] for n in matrix] for m in old]
        steps = [[self._dot(row, error, length)[known:] for error in errors] for row in old]
        self._inverse = [[a + multiple(b, -1) for a, b in zip(*rows)] for rows in zip(old, steps)]

    def _mean(self, series: Series) -> list[Scalar]:
        """The coefficients in 1/n of the mean of a series with an odd number of parts."""
        ring, values = self.ring, []
        units = [(axis, ring.key(axis)) for axis in self.axes]
        while True:
            values.append(series[0].get(0, ring.one * 0))
            if len(series) < 3:
                return values
            quotients: dict[int, Series] = {i: [{} for _ in series[1:]] for i in self.axes}
            for weight, part in enumerate(series[1:]):
                for key, value in part.items():
                    for axis, unit in units:
                        if ring.exponent(key, axis):
                            quotients[axis][weight][key - unit] = -value
                            break
            column = list(quotients.values())
            field = [self._dot(row, column, len(series) - 1) for row in self._inverse]
            series = series_sum([ring.derivative(a, i) for a, i in zip(field, self.axes)])

    def integral(self, amplitude: Series) -> list[Scalar]:
        """Return the series in 1/n over the Gaussian integral; the phase is 2 parts longer."""
        mean, zero = self._mean(amplitude), self.ring.one * 0
        return [
            sum((mean[i] * self._total[j - i] for i in range(j + 1)), zero)
            for j in range(len(mean))
        ]
