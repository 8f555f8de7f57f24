"""The expansion of the Cauchy integral near a cone point (Baryshnikov and Pemantle).

With ``z = w exp(s)`` the factor is ``c (Q + R)``, with Q Lorentzian and R of higher order, and
``(Q + R)^-a`` is expanded in powers of R. The integral of ``Q^-a`` is Riesz's kernel, a power of
the dual form of the index, and a polynomial in s acts on that as one in the negated derivatives.

EXAMPLES::

    sage: from sage_acsv import analyze
    sage: analyze(SR("1/(1 - x - y - z + 4*x*y*z)"))  # Franel's sums of binomial(n, k)^3
    [x^n y^n z^n] F = 2*sqrt(3)*8^n/(3*pi*n) + O(8^n/n^2)
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import factorial, prod

from sage.rings.rational_field import QQ

from sage_acsv._types import Rational, Scalar
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import dot
from sage_acsv.algebra.polynomials.linear import inverse
from sage_acsv.algebra.polynomials.series import Part, Series, SeriesRing, combine, multiple, padded
from sage_acsv.errors import SingularPointError
from sage_acsv.records.model import Branching
from sage_acsv.records.scale import TermShape
from sage_acsv.routes.acsv.singular_point import SingularPoint, form_value, quadratic_part
from sage_acsv.routes.acsv.terms.cofactor import Cofactor
from sage_acsv.routes.acsv.terms.frame import Frame
from sage_acsv.routes.acsv.terms.germ import Germ, conjugacy_class
from sage_acsv.routes.acsv.terms.winding import Continued
from sage_acsv.runtime import note

# A residue class of n, the number of orders below the top, and the exponents of the atoms.
Key = tuple[int, int, tuple[int, ...]]


class Quadric:
    """The series at a cone point, over its number field."""

    def __init__(self, point: SingularPoint) -> None:
        model, (self.index,) = point.model, point.vanishing
        self.fraction, logs = model.branched.get(self.index, Branching(QQ.zero(), 0))
        if logs:
            raise SingularPointError(
                f"the factor {model.name(self.index)} has a cone point at {point}, where its "
                "powers are handled but not its logarithm"
            )
        self.germ = germ = Germ(point)
        others = {j: each for j, each in model.branched.items() if j != self.index}
        germ.model = replace(model, branched=others)
        self.size, self.power = model.dimension, model.orders[self.index]
        self.order = self.power - self.fraction
        self.ring = SeriesRing([0] * self.size, germ.at.one)
        self.frame = Frame(self.ring, [], [], [])
        self.cofactor = Cofactor(germ, self.frame, [])
        rows = quadratic_part(germ.terms[self.index])
        self.scale = form_value(rows, model.grading)
        scaled = [[x / self.scale for x in row] for row in rows]
        self._dual, self.determinant = inverse(scaled, germ.at.one) or ([], self.scale)
        self.length = form_value(self._dual, germ.direction)
        # Where a power of the dual form would be a polynomial of negative degree, it is zero.
        self.is_polynomial = (self.order - QQ(self.size) / 2).is_integer()
        self.is_lacuna = self.is_polynomial and 2 * self.order < self.size
        self._done, self._coefficients = 0, dict[Key, Scalar]()

    def _amplitudes(self, length: int) -> dict[int, Series]:
        series = padded({0: self.scale**-self.power}, length)
        if self.germ.model.has_cofactor:
            series = self.ring.multiply(series, self.cofactor.series(length))
        return self.germ.amplitudes(self.frame, series)

    def _kernel(self, exponent: Rational, length: int) -> Series:
        """The series of ``(q(r - h) / q(r))^exponent``, for the dual form q."""
        ring, axes, inverse = self.ring, range(self.size), ~self.length
        linear = {ring.key(i): dot(self._dual[i], self.germ.direction) * -2 for i in axes}
        square = {
            ring.key(i, j): self._dual[i][j] * (1 + (i < j)) for j in axes for i in axes[: j + 1]
        }
        series = [{0: ring.one}, combine([linear], [inverse]), combine([square], [inverse])]
        return ring.power([*series, *({} for _ in range(length))][:length], exponent)

    def _applied(self, operator: Part, kernel: Part) -> Iterator[tuple[tuple[int, ...], Scalar]]:
        for key, value in operator.items():
            exponents, atoms = self.cofactor.split(key)
            plain = sum(e * self.ring.key(i) for i, e in enumerate(exponents))
            yield atoms, value * kernel[plain] * prod(map(factorial, exponents))

    def coefficients(self, count: int) -> dict[Key, Scalar]:
        """Return the coefficients of that many orders at least, in units of the first kernel.

        That unit has ``gamma(first)`` below, where ``first`` is ``self.first_gamma``.
        """
        if self.is_polynomial:
            count = min(count, int(2 * self.order) - self.size + 1)
        if count > self._done:
            ring, sums = self.ring, dict[Key, Scalar]()
            higher = self.frame.compose(self.germ.terms[self.index], count + 2)[3:]
            rest = [{}, *multiple(higher, ~self.scale)]
            products = self._amplitudes(count)
            for k in range(count):
                # The k-th power of R, whose parts are filed by their degree less 2k.
                argument = self.order + k + 1 - QQ(self.size) / 2
                if argument >= self.first_gamma:
                    steps = int(argument - self.first_gamma)
                    rising = prod(argument - i for i in range(1, steps + 1))
                    weight = (self.length / -4) ** k / (factorial(k) * rising)
                    kernel = self._kernel(argument - 1, 2 * k + count)
                    for c, series in products.items():
                        for j in range(self._done, count):
                            for atoms, value in self._applied(series[j], kernel[2 * k + j]):
                                key = c, j, _trimmed(atoms)
                                sums[key] = value * weight + sums.get(key, 0)
                products = {c: ring.multiply(series, rest) for c, series in products.items()}
            self._coefficients.update({key: x for key, x in sums.items() if not x.is_zero()})
            self._done = count
        return self._coefficients

    @property
    def first_gamma(self) -> Rational:
        """The first of the numbers ``order + k + 1 - d/2`` that is no pole of gamma."""
        argument = self.order + 1 - QQ(self.size) / 2
        return max(argument, QQ.one()) if argument.is_integer() else argument


def _trimmed(atoms: tuple[int, ...]) -> tuple[int, ...]:
    return _trimmed(atoms[:-1]) if atoms and not atoms[-1] else atoms


class ConeContribution:
    """What one cone point contributes, when the direction is inside its dual cone."""

    step, logs = QQ(2), 0

    def __init__(self, point: SingularPoint, quadric: Quadric) -> None:
        self.point, self.quadric = point, quadric
        size, order = quadric.size, quadric.order
        self.top = 2 * (2 * order - size)
        # In two variables the factor is two branches that cross, and a pole leaves a residue.
        self.endless = 0 if size == 2 and quadric.is_polynomial else size
        length = Germ.embed(quadric.length, point).known_real()
        determinant = Germ.embed(quadric.determinant, point).known_real()
        shape, first = TermShape.of(0, 1 - QQ(size) / 2).times_gamma(QQ(order), -1)
        self._shape, second = shape.times_gamma(quadric.first_gamma, -1)
        self._scale = (length / 4).power(QQ(order)) * 2 * first * second
        self._scale /= (length**size * abs(determinant)).root(2)
        self._scale *= quadric.cofactor.radical(point)
        if quadric.fraction:
            self._scale *= Continued(point, quadric.index).power(quadric.fraction)

    def terms(self, lowest: Rational) -> Iterator[tuple[int, TermShape, Number]]:
        """Yield the class of n, the shape and the constant of terms from ``n^(lowest/2)`` up."""
        count = (QQ(self.top - lowest) / 2).floor() + 1
        for (residue, j, atoms), value in self.quadric.coefficients(count).items():
            if j < count:
                constant = Germ.embed(value, self.point) * self._scale
                constant *= self.quadric.cofactor.value(atoms, self.point)
                yield residue, self._shape.times(TermShape.of(QQ(self.top) / 2 - j)), constant

    def report(self) -> None:
        """Put the kind of the point and its verified hypotheses in the account."""
        quadric = self.quadric
        note(
            "Hypotheses",
            ["At ", self.point.marked, " the factor ", self.point.model.marked(quadric.index)],
            f" (of order `{quadric.order}`) has a cone point: its quadratic part has the signature "
            f"`(1, {quadric.size - 1})`, and the direction lies inside the dual cone. The integral "
            "near it is a sum of derivatives of Riesz kernels.",
            " This is a lacuna, where all of them vanish." * quadric.is_lacuna,
        )


def cone_contributions(points: Iterable[SingularPoint]) -> list[ConeContribution]:
    """Return what these points contribute; conjugate points share their series."""
    quadrics: dict[object, Quadric] = {}
    found = []
    for point in points:
        key = point.model, conjugacy_class(point)
        if key not in quadrics:
            quadrics[key] = Quadric(point)
        found.append(ConeContribution(point, quadrics[key]))
        found[-1].report()
    return found
