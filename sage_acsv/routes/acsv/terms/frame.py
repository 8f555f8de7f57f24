"""Local coordinates in which the factors through a transverse point are coordinates themselves.

With ``z = w exp(s)``, the first k coordinates are ``y_j = H_j / scale_j``, and the others ``t``
are d - k of the ``s_i``. The remaining ``s_i``, the pivots, become series in ``(y, t)``.

EXAMPLES::

    sage: from sage_acsv.routes.acsv.terms.frame import Frame, SeriesRing
    sage: y = [((1,), 1), ((0,), -1)]  # exp(s) - 1, so that ds/dy = 1/(1 + y)
    sage: Frame(SeriesRing([0], 1), [y], [[1]], [1]).volume(3)
    [{0: 1}, {1: -1}, {2: 1}]
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.rings.rational_field import QQ

from sage_acsv._types import Scalar
from sage_acsv.algebra.polynomials.laurent import Exponent, Terms
from sage_acsv.algebra.polynomials.linear import echelon, inverse
from sage_acsv.algebra.polynomials.series import Part, Series, SeriesRing, add_multiple, combine


class Frame:
    """The change of coordinates, computed one weight at a time.

    ``factors`` are the terms of the ``y_j``, which have the gradients ``normals`` and the
    ``weights`` 1 or 2; each ``t`` has weight 1. With no factors, the coordinates are the s.
    The pivots are the first of the ``axes`` that serve.
    """

    def __init__(
        self,
        ring: SeriesRing,
        factors: Sequence[Terms],
        normals: Sequence[Sequence[Scalar]],
        weights: Sequence[int],
        axes: Sequence[int] = (),
    ) -> None:
        self.ring, self.factors, self.weights = ring, factors, weights
        # Each distinct exponent of the pivots costs a series, so low degrees go first.
        axes = axes or sorted(
            range(ring.size), key=lambda i: len({e[i] for f in factors for e, _ in f})
        )
        columns = echelon([[normal[i] for i in axes] for normal in normals], ring.size)[1]
        self.pivots = [axes[column] for column in columns]
        self.free = [i for i in range(ring.size) if i not in self.pivots]
        jacobian = [[normal[i] for i in self.pivots] for normal in normals]
        inverted = inverse(jacobian, ring.one)
        if inverted is None:
            raise ArithmeticError("a frame needs independent normals")
        self._inverse, self.determinant = inverted
        self.solved: list[Series] = [[{}] for _ in self.pivots]
        self._rational = SeriesRing([0] * ring.size, QQ(1))
        self._free_exps: dict[Exponent, Series] = {}
        self._pivot_exps: dict[Exponent, tuple[Series, Series]] = {}
        self._groups: list[dict[Exponent, tuple[Terms, Series]]] = [
            {key: (terms, []) for key, terms in self._grouped(factor).items()} for factor in factors
        ]

    def _grouped(self, terms: Terms) -> dict[Exponent, Terms]:
        groups: dict[Exponent, Terms] = {}
        for e, value in terms:
            key, rest = tuple(e[i] for i in self.pivots), tuple(e[i] for i in self.free)
            groups.setdefault(key, []).append((rest, value))
        return groups

    def _free_part(self, terms: Terms, weight: int) -> Part:
        """One part of ``sum(value * exp(e.t))``."""
        total: Part = {}
        for e, value in terms:
            known = self._free_exps.setdefault(e, [{0: self._rational.one}])
            while len(known) <= weight:
                linear = {self.ring.key(len(self.pivots) + i): QQ(x) for i, x in enumerate(e) if x}
                known.append(self._rational.next_exp_part([{}, linear], known))
            for key, rational in known[weight].items():
                total[key] = total[key] + value * rational if key in total else value * rational
        return total

    def _pivot_exp(self, e: Exponent, length: int) -> tuple[Series, Series]:
        """The series ``e.s`` over the pivots, as far as they are solved, and its exponential."""
        exponent, known = self._pivot_exps.setdefault(e, ([{}], [{0: self.ring.one}]))
        while self.solved and len(exponent) < len(self.solved[0]):
            exponent.append(combine([s[len(exponent)] for s in self.solved], e))
        while len(known) < length:
            known.append(self.ring.next_exp_part(exponent, known))
        return exponent, known

    def _factor_part(self, j: int, weight: int) -> Part:
        """One part of a factor, with the pivots cut off before that weight."""
        total: Part = {}
        for e, (terms, series) in self._groups[j].items():
            while len(series) <= weight:
                series.append(self._free_part(terms, len(series)))
            part = self.ring.product_part(self._pivot_exp(e, weight + 1)[1], series, weight)
            add_multiple(total, part, 1)
        return total

    def extend(self, length: int) -> None:
        """Solve for the pivots up to that many parts."""
        for weight in range(len(self.solved[0]), length) if self.solved else ():
            # The new part of the pivots enters the new part of each factor only linearly.
            residuals = [
                self.ring.variable(j) if w == weight else {} for j, w in enumerate(self.weights)
            ]
            for j, residual in enumerate(residuals):
                add_multiple(residual, self._factor_part(j, weight), -1)
            for series, row in zip(self.solved, self._inverse):
                series.append(combine(residuals, row))
            for e in {e for groups in self._groups for e in groups}:
                exponent, known = self._pivot_exp(e, weight + 1)
                add_multiple(known[weight], exponent[weight], 1)

    def compose(self, terms: Terms, length: int) -> Series:
        """Return the series of ``sum(value * exp(e.s))``; the exponents may be rational."""
        self.extend(length)
        total: Series = [{} for _ in range(length)]
        for e, group in self._grouped(terms).items():
            free = [self._free_part(group, weight) for weight in range(length)]
            for part, more in zip(total, self.ring.multiply(free, self._pivot_exp(e, length)[1])):
                add_multiple(part, more, 1)
        return total

    def volume(self, length: int) -> Series:
        """Return ``ds / (dy dt)``, divided by its value at the point."""
        if length == 1:
            return [{0: self.ring.one}]
        columns = [
            [self.compose([(e, v * e[i]) for e, v in f if e[i]], length) for f in self.factors]
            for i in self.pivots
        ]
        rows = [
            [[combine(parts, row) for parts in zip(*column)] for column in columns]
            for row in self._inverse
        ]
        return self.ring.power(self.ring.determinant(rows), -1)
