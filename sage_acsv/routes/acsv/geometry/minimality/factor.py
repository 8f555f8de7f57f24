"""One factor of the denominator, and the tests of minimality that need no search."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from functools import cached_property

from sage_acsv.algebra.numbers.balls import BALL_LIMIT, START, precisions, surely_less
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.moduli import compare_moduli
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.algebra.polynomials.laurent import dot
from sage_acsv.algebra.solving.ground import Ground
from sage_acsv.records.model import Model
from sage_acsv.routes.acsv.geometry.minimality.torus import OnTorus
from sage_acsv.routes.acsv.point import Point


class Zeros(Enum):
    """Where a factor's zeros lie with respect to a polydisk."""

    INSIDE = "has a zero inside the {disk}"
    OUTSIDE = "has no zero on the closed {disk}"
    TOUCHING = "has no zero inside the {disk}{smooth}"
    CLEAR = "has no zero inside the {disk}"
    ASSUMED = "has no zero inside the {disk} if the series is combinatorial"
    UNKNOWN = "may have a zero inside the {disk}"

    def clause(self, model: Model) -> str:
        """Say so in a proof."""
        if model.is_univariate:
            return self.value.format(disk="disk", smooth="")
        return self.value.format(disk="polydisk", smooth=", and is smooth on its torus")


@dataclass(frozen=True)
class Verdict:
    """What is known of one factor on one polydisk, and why.

    ``only_known_zeros`` says that, in the factor's own variables, it has no zeros on the torus
    but the points that were given to the search. ``is_flat`` says that no search can succeed, since
    at one of those points the zero set is singular or does not curve away from the torus.
    """

    zeros: Zeros
    reason: str
    only_known_zeros: bool = False
    is_flat: bool = False


class Factor:
    """A factor in a basis of the lattice of its own exponents.

    EXAMPLES::

        sage: from sage_acsv.examples import point_of
        sage: from sage_acsv.routes.acsv.geometry.minimality.factor import Factor
        sage: point = point_of(SR("1/(1 - x - y)"))
        sage: Factor(point.model, 0).decide(point).zeros.name
        'TOUCHING'
    """

    def __init__(self, model: Model, index: int) -> None:
        self.index, self.laurent = index, model.factors[index]
        self._field = model.problem.source.field
        chart = Chart.spanning(self.laurent)
        if chart.rank == 1 and dot(chart.basis[0], model.grading) < 0:
            chart = Chart((tuple(-e for e in chart.basis[0]),))
        self.chart, self.own = chart, chart.rewrite(self.laurent)
        self.grading = chart.grading(model.grading, self.own)

    @cached_property
    def is_aligned(self) -> bool:
        """Whether changing signs of its own variables makes it 1 - P with P non-negative."""
        # Solve parity(e . flips) = [c_e > 0] over GF(2); bit 0 holds the right-hand side.
        basis: list[int] = []
        for exponent, value in self.own.items():
            row = sum((e & 1) << i for i, e in enumerate(exponent, 1)) + int(value > 0)
            for known in basis:
                row = min(row, row ^ known)
            if row and any(exponent):
                basis.append(row)
        return 1 not in basis

    @property
    def is_easy(self) -> bool:
        """Whether :meth:`decide` always decides."""
        return self.is_aligned or self.chart.rank == 1

    def on_torus(self, point: Point) -> OnTorus:
        """Restrict the factor to the torus of a point."""
        return OnTorus(self.laurent, point.coordinates, list(self.own))

    @cached_property
    def _roots(self) -> list[Number]:
        """The zeros of a factor in one monomial that may have the least modulus."""
        roots = [solution[0] for _, _, solution in Ground(self._field).zeros([self.own])]
        sizes = [abs(root.enclosure(64)) for root in roots]
        least = min(sizes, key=estimate)
        return [root for root, size in zip(roots, sizes) if not surely_less(least, size)]

    def decide(self, point: Point) -> Verdict | None:
        """Place the zeros with respect to a point's polydisk, where no search is needed."""
        # At a positive zero of an aligned factor the signs of the terms decide.
        by_signs = self.is_aligned and self.index in point.stratum and point.is_positive
        sign = 0 if by_signs else self._weighed(point)
        if sign < 0:
            return Verdict(Zeros.OUTSIDE, "its constant term outweighs the others there")
        if self.is_aligned:
            sign = sign or self._excess(point)
            reason = f"up to signs it is 1 - P with P non-negative, and P {'=><'[sign]} 1 there"
        elif self.chart.rank == 1:
            value = point.at.monomial(self.chart.basis[0])
            sign = max(compare_moduli(value, root) for root in self._roots)
            monomial = "variable" if point.model.is_univariate else "monomial"
            reason = f"it is a polynomial in one {monomial}, whose roots were compared exactly"
        else:
            return None
        return Verdict((Zeros.TOUCHING, Zeros.INSIDE, Zeros.OUTSIDE)[sign], reason)

    def _weighed(self, point: Point) -> int:
        """The sign of the other terms' moduli less the constant term 1; 0 if balls do not tell."""
        function = self.on_torus(point)
        for precision in precisions(BALL_LIMIT if self.is_aligned else START):
            total = sum(map(abs, function.weights(precision)))
            if sign := surely_less(2, total) - surely_less(total, 2):
                return sign
        return 0

    def _excess(self, point: Point) -> int:
        """The sign of P - 1 at the moduli of the point."""
        values = [value for e, value in point.terms(self.index) if any(e)]
        if self.index in point.vanishing:  # the values sum to -1: the triangle inequality
            return int(not all((-value).is_positive() for value in values))
        return (Number.sum(map(abs, values)) - 1).sign()
