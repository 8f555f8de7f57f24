"""The expansion of the Cauchy integral near a transverse point, to any order.

In the frame, a factor with a positive multiplier gives a residue in its ``y``. What is left is
a saddle-point integral in the ``t``, and in the ``y`` whose multiplier is zero. Scaling the former
by 1/n and the latter by 1/sqrt(n) makes the integrand a series in 1/sqrt(n) whose parts are
polynomials, and these are integrated monomial by monomial.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from math import factorial
from typing import Any

from sage.rings.rational_field import QQ

from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import Terms
from sage_acsv.algebra.polynomials.linear import inverse
from sage_acsv.algebra.polynomials.series import Series, SeriesRing, combine
from sage_acsv.routes.acsv.terms.frame import Frame
from sage_acsv.routes.acsv.terms.gaussian import Moments
from sage_acsv.routes.acsv.terms.germ import Germ
from sage_acsv.routes.acsv.terms.pieces import LocalFraction
from sage_acsv.routes.acsv.terms.stokes import Stokes
from sage_acsv.runtime import tick

# From this step on, less the dimension, integrating by parts beats expanding the exponential.
_MANY_STEPS = 14

# A residue class of n, twice the power of n, and the poles whose mean is the unit.
Key = tuple[int, Any, tuple[int, ...]]


class Saddle:
    """One transverse piece of a germ, given the direction's multipliers on its normals."""

    def __init__(self, germ: Germ, piece: LocalFraction, multipliers: list[Any]) -> None:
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
        self.ring = SeriesRing(bounds + [0] * (size - count), one)
        factors = [_scaled(germ.terms[j], ~germ.scales[j]) for j in order]
        normals = [germ.normals[j] for j in order]
        self.frame = Frame(self.ring, factors, normals, [2] * count + [1] * len(self.poles))
        self.dimension = size - count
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
        self.hessian = self._hessian()
        #: The inverse and the determinant of the Hessian, or None if it is singular.
        self.inverted = inverse(self.hessian, one)
        self._exponential: Series = [{0: one}]
        self._moments: dict[tuple[int, ...], tuple[Moments, dict[int, Any]]] = {}
        self._done, self._coefficients = 0, dict[Key, Any]()

    def _phase(self, weight: int) -> Any:
        """One part of ``-r.s``, of weight two or more, where only the pivots occur."""
        self.frame.extend(weight + 1)
        scalars = [-self.germ.direction[i] for i in self.frame.pivots]
        return combine([series[weight] for series in self.frame.solved], scalars)

    def _hessian(self) -> list[list[Any]]:
        axes = range(len(self.residues), self.ring.size)
        quadratic, zero = self._phase(2) if axes else {}, self.ring.one * 0
        return [
            [quadratic.get(self.ring.key(i, j), zero) * (1 + (i == j)) for j in axes] for i in axes
        ]

    def _integral(self, key: int, moments: Moments) -> Any:
        """Integrate one monomial, divided by the poles; None stands for zero."""
        exponents, count = self.ring.exponents(key), len(self.residues)
        shifts = [self.piece.powers[j] for j in self.poles] + [0] * self.dimension
        value = moments(tuple(e - m for e, m in zip(exponents[count:], shifts)))
        for j, multiplier, e in zip(self.residues, self.multipliers, exponents):
            if value is not None:  # minus the residue of exp(-multiplier y) y^(e - m)
                order = self.piece.powers[j] - 1 - e
                value = -value * (-multiplier) ** order / factorial(order)
        return value

    def _integrate(self, amplitude: Series, step: int, odd: tuple[int, ...]) -> Any:
        """Integrate one part of the amplitude times the exponential of the higher phase."""
        if odd not in self._moments:
            covariance = [[-x for x in row] for row in (self.inverted or ([],))[0]]
            self._moments[odd] = Moments(covariance, self.ring.one, len(self.poles), odd), {}
        moments, known = self._moments[odd]
        total = self.ring.one * 0
        for key, value in self.ring.product_part(amplitude, self._exponential, step).items():
            if key not in known:
                known[key] = self._integral(key, moments)
            if known[key] is not None:
                total += value * known[key]
        return total

    def _integrals(self, amplitude: Series, step: int) -> Iterator[tuple[tuple[int, ...], Any]]:
        """Yield the integral of one part, as multiples of constants that are not in the field."""
        for size in range(len(self.poles) + 1):
            for odd in combinations(range(len(self.poles)), size):
                tick()
                yield odd, self._integrate(amplitude, step, odd)

    def _amplitudes(self, length: int) -> dict[int, Series]:
        """For each class of n, everything in the integrand but the poles and the phase."""
        germ, model, ring, frame = self.germ, self.germ.model, self.ring, self.frame
        units = [(germ.at.terms(unit), power) for unit, power in self.piece.units]
        units.append((germ.at.terms(self.piece.multiplier), 1))
        for j, (_, power) in enumerate(model.problem.source.factors):
            if j not in germ.vanishing:
                units.append((germ.terms[j], -power))
        constant = ~frame.determinant
        for j, power in self.piece.powers.items():
            constant = constant / germ.scales[j] ** power
        common = [combine([part], [constant]) for part in frame.volume(length)]
        for terms, power in units:
            common = ring.multiply(common, ring.power(frame.compose(terms, length), power))
        return {
            c: ring.multiply(common, frame.compose(terms, length))
            for c, terms in germ.numerators().items()
        }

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
        stokes = Stokes(self.ring, axes, phase, (self.inverted or ([],))[0])
        for c, amplitude in self._amplitudes(steps[-1] + 1).items():
            for j, value in enumerate(stokes.integral(amplitude)):
                if value:  # each factor gives minus a residue
                    self._coefficients[c, self.top - 2 * j, ()] = value * (-1) ** len(self.residues)
        self._done = steps[-1] + 2

    def coefficients(self, lowest: Any) -> dict[Key, Any]:
        """Return the non-zero coefficients of at least the powers ``n^(lowest/2)`` and above."""
        stride = int(self.step)
        # With no integral, the sum ends.
        last = QQ(self.top - (lowest if self.endless else max(lowest, 0))).floor()
        steps = range(self._done, last + 1, stride)
        if steps and steps[-1] + self.dimension >= _MANY_STEPS and self._is_plain:
            self._by_parts(steps)
        elif steps:
            length = steps[-1] + 1
            phase: Series = [{}, *(self._phase(step + 2) for step in range(1, length))]
            while len(self._exponential) < length:
                self._exponential.append(self.ring.next_exp_part(phase, self._exponential))
            for c, amplitude in self._amplitudes(length).items():
                for step in steps:
                    for unit, value in self._integrals(amplitude, step):
                        if not value.is_zero():
                            self._coefficients[c, self.top - step, unit] = value
            self._done = steps[-1] + stride
        return self._coefficients


def _scaled(terms: Terms, scalar: Any) -> Terms:
    return [(e, value * scalar) for e, value in terms]
