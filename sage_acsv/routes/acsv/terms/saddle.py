"""The expansion of the Cauchy integral near a transverse point, to any order.

In the frame, a factor with a positive multiplier gives a residue in its ``y``. What is left is
a saddle-point integral in the ``t``, and in the ``y`` whose multiplier is zero. Scaling the former
by 1/n and the latter by 1/sqrt(n) makes the integrand a series in 1/sqrt(n) whose parts are
polynomials, and these are integrated monomial by monomial.

EXAMPLES::

    sage: from sage_acsv.examples import point_of
    sage: from sage_acsv.routes.acsv.terms.contribution import contributions
    sage: contributions([point_of(SR("1/(1 - x - y)"))])[0].saddle.hessian  # of -s - log(2 - e^s)
    [[2]]
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from itertools import combinations
from math import factorial, prod

from sage.rings.rational_field import QQ

from sage_acsv._types import Rational, Scalar
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.linear import Rows, inverse
from sage_acsv.algebra.polynomials.series import Part, Series, SeriesRing, combine, multiple
from sage_acsv.routes.acsv.terms.frame import Frame
from sage_acsv.routes.acsv.terms.gaussian import Moments
from sage_acsv.routes.acsv.terms.germ import Germ
from sage_acsv.routes.acsv.terms.pieces import LocalFraction
from sage_acsv.routes.acsv.terms.stokes import Stokes
from sage_acsv.runtime import tick

# From this step on, less the dimension, integrating by parts beats expanding the exponential.
_MANY_STEPS = 14

# A residue class of n, twice the power of n, and the poles whose mean is the unit.
Key = tuple[int, Rational, tuple[int, ...]]


class SaddleIntegral(ABC):
    """Integrals of series in a frame against ``exp(-n direction.s)``, over the Gaussian integral.

    The first ``loops`` coordinates go around 0. The next ones have poles of the given orders.
    """

    def __init__(
        self, frame: Frame, direction: Sequence[Scalar], loops: int, poles: Sequence[int] = ()
    ) -> None:
        self.frame, self.ring, self.direction = frame, frame.ring, direction
        self._loops, self._pole_orders, axes = loops, poles, range(loops, frame.ring.size)
        ring, self.dimension = self.ring, len(axes)
        quadratic, zero = self._phase(2) if axes else {}, ring.one * 0
        self.hessian = [
            [quadratic.get(ring.key(i, j), zero) * (1 + (i == j)) for j in axes] for i in axes
        ]
        inverted: tuple[Rows, Scalar] = inverse(self.hessian, ring.one) or ([], None)
        #: The inverse and the determinant of the Hessian; the latter is None if it is singular.
        self.inverse, self.determinant = inverted
        self._exponential: Series = [{0: ring.one}]
        self._moments: dict[tuple[int, ...], tuple[Moments, dict[int, Scalar]]] = {}

    @abstractmethod
    def _loop(self, index: int, exponent: int) -> Scalar:
        """The integral around 0 of a power of one coordinate, times the singularity in it."""

    def _phase(self, weight: int) -> Part:
        """One part of ``-r.s``, of weight two or more, where only the pivots occur."""
        self.frame.extend(weight + 1)
        scalars = [-self.direction[i] for i in self.frame.pivots]
        return combine([series[weight] for series in self.frame.solved], scalars)

    def _integrand(self, amplitude: Series, step: int) -> Part:
        """One part of the amplitude times the exponential of the higher phase."""
        while (known := len(self._exponential)) <= step:
            phase: Series = [{}, *map(self._phase, range(3, known + 3))]
            self._exponential.append(self.ring.next_exp_part(phase, self._exponential))
        return self.ring.product_part(amplitude, self._exponential, step)

    def _monomial(self, key: int, moments: Moments) -> Scalar | None:
        """Integrate one monomial, divided by the poles; None stands for zero."""
        exponents, shifts = self.ring.exponents(key), [*self._pole_orders, *[0] * self.dimension]
        moment = moments.of(tuple(e - m for e, m in zip(exponents[self._loops :], shifts)))
        loops = map(self._loop, range(self._loops), exponents)
        return None if moment is None else prod(loops, start=moment)

    def _integrate(self, integrand: Part, odd: tuple[int, ...] = ()) -> Scalar:
        """Return the multiple, in an integral, of the mean of the simple poles in ``odd``."""
        if odd not in self._moments:
            covariance = [[-x for x in row] for row in self.inverse]
            self._moments[odd] = Moments(covariance, self.ring.one, odd), {}
        moments, known = self._moments[odd]
        total = self.ring.one * 0
        for key, value in integrand.items():
            if key not in known:
                known[key] = self._monomial(key, moments)
            if known[key] is not None:
                total += value * known[key]
        return total


class Saddle(SaddleIntegral):
    """One transverse piece of a germ, given the direction's multipliers on its normals."""

    def __init__(self, germ: Germ, piece: LocalFraction, multipliers: list[Scalar]) -> None:
        self.germ, self.piece, self.weights = germ, piece, multipliers
        size, one = germ.model.dimension, germ.at.one
        weights = dict(zip(piece.powers, multipliers))
        self.residues = [j for j in piece.powers if not weights[j].is_zero()]
        self.poles = [j for j in piece.powers if j not in self.residues]
        self.multipliers = [weights[j] for j in self.residues]
        order, count = self.residues + self.poles, len(self.residues)
        # A residue sees finitely many powers of its y, and a loop around a branch point all.
        branched = germ.model.branched
        bounds = [0 if j in branched else piece.powers[j] for j in self.residues]
        ring = SeriesRing(bounds + [0] * (size - count), one)
        inverses = {j: ~germ.scales[j] for j in order}
        factors = [[(e, value * inverses[j]) for e, value in germ.terms[j]] for j in order]
        normals = [germ.normals[j] for j in order]
        frame = Frame(ring, factors, normals, [2] * count + [1] * len(self.poles))
        super().__init__(frame, germ.direction, count, [piece.powers[j] for j in self.poles])
        #: The number of variables in which the series are infinite; with none, the expansion ends.
        self.endless = self.dimension + bounds.count(0)
        #: The exponents of the ``1/H_j``.
        self.orders = {
            j: m - branched[j].fraction if j in branched else m for j, m in piece.powers.items()
        }
        #: Twice the highest power of n that can occur.
        self.top = sum((self.orders[j] - 1) * (1 + (j in self.residues)) for j in order)
        self.top -= size - len(order)
        #: The step in which twice the powers fall. With no pole on the contour, parity doubles it.
        self.step = QQ(1 if self.poles else 2)
        #: The variables of the integral in which it is Gaussian.
        self.gaussian = list(range(self.dimension))
        self._done, self._coefficients = 0, dict[Key, Scalar]()

    def _loop(self, index: int, exponent: int) -> Scalar:
        """Minus the residue of ``exp(-multiplier y) y^(exponent - m)``."""
        order = self.piece.powers[self.residues[index]] - 1 - exponent
        return -((-self.multipliers[index]) ** order) / factorial(order)

    def _integrals(self, integrand: Part, step: int) -> Iterator[tuple[tuple[int, ...], Scalar]]:
        """Yield the integral of one part, as multiples of constants that are not in the field."""
        for size in range(len(self.poles) + 1):
            for odd in combinations(range(len(self.poles)), size):
                tick()
                yield odd, self._integrate(integrand, odd)

    def _amplitudes(self, length: int) -> dict[int, Series]:
        """For each class of n, everything in the integrand but the poles and the phase."""
        germ, constant = self.germ, ~self.frame.determinant
        for j, power in self.piece.powers.items():
            constant = constant / germ.scales[j] ** power
        volume = multiple(self.frame.volume(length), constant)
        return germ.amplitudes(self.frame, volume, [*self.piece.units, (self.piece.multiplier, 1)])

    @property
    def _is_plain(self) -> bool:
        """Whether all poles are simple residues, an integral is left, and scalars are a field's."""
        is_simple = not self.poles and set(self.piece.powers.values()) == {1}
        is_rational = not self.germ.model.has_cofactor and not isinstance(self.ring.one, Number)
        return type(self) is Saddle and is_simple and is_rational and self.dimension > 0

    def _by_parts(self, steps: range) -> None:
        """Find the coefficients for even steps, in a way that is quicker when they are many."""
        self.ring.dense = axes = range(len(self.residues), self.ring.size)
        phase: Series = [{}, {}, *map(self._phase, range(2, steps[-1] + 3))]
        stokes = Stokes(self.ring, axes, phase, self.inverse)
        for c, amplitude in self._amplitudes(steps[-1] + 1).items():
            for j, value in enumerate(stokes.integral(amplitude)):
                if value:  # each factor gives minus a residue
                    self._coefficients[c, self.top - 2 * j, ()] = value * (-1) ** len(self.residues)
        self._done = steps[-1] + 2

    def coefficients(self, lowest: Rational) -> dict[Key, Scalar]:
        """Return the non-zero coefficients of at least the powers ``n^(lowest/2)`` and above."""
        stride = int(self.step)
        # With no integral, the sum ends.
        last = QQ(self.top - (lowest if self.endless else max(lowest, 0))).floor()
        steps = range(self._done, last + 1, stride)
        if steps and steps[-1] + self.dimension >= _MANY_STEPS and self._is_plain:
            self._by_parts(steps)
        elif steps:
            for c, amplitude in self._amplitudes(steps[-1] + 1).items():
                for step in steps:
                    for unit, value in self._integrals(self._integrand(amplitude, step), step):
                        if not value.is_zero():
                            self._coefficients[c, self.top - step, unit] = value
            self._done = steps[-1] + stride
        return self._coefficients
