"""The local integral of a function with a cofactor, where Hankel's loop replaces a residue.

Integration by parts, which is exact and stays in the point's field, reduces each monomial to a few
integrals in one variable, the *kernels*. These are evaluated for each point.

EXAMPLES::

    sage: from sage_acsv import analyze
    sage: analyze(SR("1/sqrt(1 - x - y)"))  # binomial(2n, n) binomial(4n, 2n) / 16^n
    [x^n y^n] F = sqrt(2)*4^n/(2*pi*n) + O(4^n/n^2)
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, cached_property, reduce
from itertools import product
from math import comb, prod

from sage.rings.rational_field import QQ

from sage_acsv._types import Rational, Scalar
from sage_acsv.algebra.numbers.analytic import log
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import shifted
from sage_acsv.algebra.polynomials.series import Part, Series
from sage_acsv.errors import BoundaryDirectionError
from sage_acsv.records.scale import TermShape
from sage_acsv.reduction.hankel import hankel
from sage_acsv.routes.acsv.point import Point
from sage_acsv.routes.acsv.terms.cofactor import Cofactor
from sage_acsv.routes.acsv.terms.germ import Germ
from sage_acsv.routes.acsv.terms.saddle import Key, Saddle
from sage_acsv.runtime import tick

# The exponents of the coordinates, then of the log(-y_j); the powers of 1/H_j are understood.
Monomial = tuple[int, ...]
Combination = dict[Monomial, Scalar]


class LoopSaddle(Saddle):
    """A piece times the cofactor. Its coefficients multiply kernels and atoms."""

    @cached_property
    def singular(self) -> list[int]:
        """The factors that are the first coordinates."""
        return self.residues + self.poles

    @cached_property
    def cofactor(self) -> Cofactor:
        """The series of the cofactor."""
        return Cofactor(self.germ, self.frame, self.singular)

    @cached_property
    def _reductions(self) -> dict[tuple[Monomial, int], Combination]:
        return {}

    def _amplitudes(self, length: int) -> dict[int, Series]:
        cofactor, rational = self.cofactor.series(length), super()._amplitudes(length)
        return {c: self.ring.multiply(series, cofactor) for c, series in rational.items()}

    def _integrals(self, integrand: Part, step: int) -> Iterator[tuple[tuple[int, ...], Scalar]]:
        # A step has degree at most 3 in t, and each t lowers the exponent of a y at most once.
        total: Combination = {}
        floor = -3 * step if self.poles else 0
        for key, value in integrand.items():
            monomial, atoms = self.cofactor.split(key)
            for kernel, weight in self._reduced(monomial, floor).items():
                total[kernel + atoms] = value * weight + total.get(kernel + atoms, 0)
        yield from total.items()

    def _derivative(self, monomial: Monomial, i: int) -> Iterator[tuple[Monomial, Scalar]]:
        """The terms of the derivative by a coordinate."""
        lowered, place = shifted(monomial, i, -1), self.ring.size + i
        is_singular = i < len(self.singular)
        if power := monomial[i] - (self.orders[self.singular[i]] if is_singular else 0):
            yield lowered, power
        if is_singular and monomial[place]:
            yield shifted(lowered, place, -1), monomial[place]

    def _lower_terms(self, monomial: Monomial, floor: int) -> list[tuple[Monomial, Scalar]] | None:
        """Return terms of lower degree with the same integral; None for a kernel."""
        count, size = len(self.residues), self.ring.size
        for i in reversed(range(size)):
            if monomial[i] <= (floor + 1 if count <= i < len(self.singular) else 0):
                continue
            if i < count:
                weight = ~self.multipliers[i]
                return [(lower, weight * c) for lower, c in self._derivative(monomial, i)]
            # E[x_i f] is the sum of the C_ij E[df/dx_j]; the y on a facet are uncorrelated.
            row, rest = self.inverse[i - count], shifted(monomial, i, -1)
            return [
                (lower, row[j - count] * -c)
                for j in ([i] if i < len(self.singular) else range(count, size))
                for lower, c in self._derivative(rest, j)
            ]
        return None

    def _reduced(self, monomial: Monomial, floor: int) -> Combination:
        """Write the integral of a monomial by kernels, whose y on a facet are at the floor."""
        if (monomial, floor) not in self._reductions:
            tick()
            terms = self._lower_terms(monomial, floor)
            total = {monomial: self.ring.one} if terms is None else {}
            for lower, weight in terms or ():
                for kernel, value in self._reduced(lower, floor).items():
                    total[kernel] = value * weight + total.get(kernel, 0)
            self._reductions[monomial, floor] = total
        return self._reductions[monomial, floor]


class Kernels:
    """The values at one point of what the coefficients of a saddle multiply."""

    def __init__(self, saddle: LoopSaddle, point: Point) -> None:
        self.saddle, self.point, count = saddle, point, len(saddle.residues)
        self._rates = [Germ.embed(x, point).known_real() for x in saddle.multipliers]
        rows = saddle.inverse[: len(saddle.poles)]
        if any(row[j] for i, row in enumerate(rows) for j in range(i)):
            raise BoundaryDirectionError(
                f"at {point} the direction lies on a face of the cone whose factors are "
                "correlated; for a function that is not rational the constant has no closed form"
            )
        self._rates += [~Germ.embed(row[i] * 2, point) for i, row in enumerate(rows)]
        self._kernel, self._radical = cache(self._find_kernel), cache(self._find_radical)
        #: The highest power of log n. Where 1/gamma vanishes at every order, one is lost.
        self.logs = 0
        for i, j in enumerate(saddle.singular):
            if j in point.model.branched:
                fraction, logs = point.model.branched[j]
                self.logs += logs - (i < count and not fraction and saddle.orders[j] <= 0)

    def _order(self, i: int, exponent: int) -> tuple[Rational, Rational]:
        """The argument of gamma in a kernel, and the power of its rate."""
        order = QQ(self.saddle.orders[self.saddle.singular[i]] - exponent)
        # Beside a Gaussian, the loop is taken in y^2.
        return (order, order - 1) if i < len(self.saddle.residues) else ((order + 1) / 2, order / 2)

    def _find_kernel(self, i: int, exponent: int, logs: int) -> list[tuple[TermShape, Number]]:
        """The integral of ``y^(exponent - m) (-y)^fraction log(-y)^logs``, but for its radical."""
        (argument, power), rate = self._order(i, exponent), self._rates[i]
        halves = int(i >= len(self.saddle.residues))
        odd = (exponent - self.saddle.piece.powers[self.saddle.singular[i]] + logs) % 2
        scale = rate ** int(power.floor()) * (-1 if odd else 1) / 2 ** (logs * halves)
        # The model's index is the user's n over the stride.
        offset = log(rate / self.point.model.problem.stride) if logs else Number.of(0)
        terms = []
        for shape, value in hankel(argument, logs, Number.of(1)):
            for k in range(shape.logs + 1):
                own = shape.times(TermShape.of(-shape.power, QQ(halves) / 2, k - shape.logs))
                constant = value * (scale * comb(shape.logs, k)) * offset ** (shape.logs - k)
                terms.append((own, constant))
        return terms

    def _find_radical(self, roots: tuple[Rational, ...]) -> Number:
        radicals = map(Number.power, self._rates, roots)
        return prod(radicals, start=self.saddle.cofactor.radical(self.point))

    def _times_kernels(
        self, unit: Monomial, shape: TermShape
    ) -> Iterator[tuple[TermShape, Number]]:
        size, count = self.saddle.ring.size, len(self.saddle.singular)
        atoms = self.saddle.cofactor.value(unit[size + count :], self.point)
        for factors in product(*(self._kernel(i, unit[i], unit[size + i]) for i in range(count))):
            total = reduce(TermShape.times, (other for other, _ in factors), shape)
            yield total, prod((value for _, value in factors), start=atoms)

    def terms(
        self, coefficients: dict[Key, Scalar], scale: Number
    ) -> Iterator[tuple[int, TermShape, Number]]:
        """Yield the terms for some coefficients, given the constant of the Gaussian integral.

        Radicals are factored out of each sum, so that what cancels does so in the point's field.
        """
        saddle, sums = self.saddle, dict[tuple[int, TermShape, tuple[Rational, ...]], Number]()
        for (residue, power, unit), value in coefficients.items():
            powers = (self._order(i, unit[i])[1] for i in range(len(saddle.singular)))
            roots = tuple(e - e.floor() for e in powers)
            constant = Germ.embed(value, self.point)
            start = TermShape.of(QQ(power) / 2, QQ(-len(saddle.gaussian)) / 2)
            for shape, factor in self._times_kernels(unit, start):
                key = residue, shape, roots
                sums[key] = factor * constant + sums.get(key, 0)
        for (residue, shape, roots), total in sums.items():
            yield residue, shape, total * (self._radical(roots) * scale)
