"""Monomial changes of variables, from a basis of the lattice that a support spans."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, product
from math import gcd, prod

from sage.libs.pari import pari
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

from sage_acsv._types import Algebraic, Matrix, Rational, Vector
from sage_acsv.algebra.numbers.convert import common_field
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import Evaluator, Exponent, Laurent, dot, unit_vectors
from sage_acsv.algebra.polynomials.linear import echelon, inverse

_LOW_DEGREE = 8


@dataclass(frozen=True)
class Chart:
    """The variables ``u_i = z^basis[i]``.

    EXAMPLES::

        sage: from sage_acsv.algebra.polynomials.lattice import Chart
        sage: chart = Chart.spanning([(2, 0), (1, 1)])
        sage: chart.basis, chart.index, chart.coordinates((2, 0))
        (((1, 1), (0, 2)), 2, (2, -1))
    """

    basis: tuple[tuple[int, ...], ...]

    @classmethod
    def diagonal(cls, powers: Sequence[int]) -> Chart:
        """Chart by a power of each variable; powers of 1 give the identity."""
        axes = range(len(powers))
        return cls(tuple(tuple(powers[i] if i == j else 0 for j in axes) for i in axes))

    @classmethod
    def spanning(cls, support: Iterable[Exponent], *, saturated: bool = False) -> Chart:
        """Chart the lattice that the exponents span, or all integer points of their span.

        The basis is the echelon one, unless a reduced basis at least halves a high degree.
        """
        exponents = sorted({tuple(map(int, e)) for e in support if any(e)})
        units = unit_vectors(len(exponents[0]) if exponents else 0)
        if units and set(units).issubset(exponents) and _degree(exponents) <= _LOW_DEGREE:
            return cls(units)  # as for most functions that count something
        chart = cls(_hermite(exponents))
        if saturated:
            chart = cls(_hermite(_rows(matrix(ZZ, chart.basis).saturation())))
        images = [chart.coordinates(e) or () for e in exponents]
        if chart.rank == 1 or _degree(images) <= _LOW_DEGREE:
            return chart
        old = matrix(ZZ, images)
        change = matrix(ZZ, old.__pari__().qflll().sage())
        for j, column in enumerate((old * change).columns()):
            if sum(column) < 0:
                change.rescale_col(j, -1)
        if 2 * _degree(_rows(old * change)) <= _degree(images):
            return cls(_rows(~change * matrix(ZZ, chart.basis)))
        return chart

    @property
    def rank(self) -> int:
        """The number of new variables."""
        return len(self.basis)

    @cached_property
    def is_identity(self) -> bool:
        """Whether the new variables are the old ones."""
        return self.basis == unit_vectors(self.rank)

    @cached_property
    def _solver(self) -> tuple[Sequence[int], list[Vector]]:
        """Columns on which the basis is invertible, and the columns of that inverse."""
        rows = [list(map(QQ, row)) for row in self.basis]
        pivots = echelon(rows, len(rows[0]))[1]
        columns, _ = inverse([[row[i] for row in rows] for i in pivots], QQ(1)) or ([], None)
        return pivots, columns

    def coordinates(self, vector: Sequence[Rational]) -> Exponent | None:
        """Write a vector in the basis, with rational weights; None if it is outside the span."""
        if self.is_identity:
            return tuple(vector)
        pivots, columns = self._solver
        weights = tuple(dot([vector[i] for i in pivots], column) for column in columns)
        others = (i for i in range(len(vector)) if i not in pivots)
        inside = all(dot(weights, [b[i] for b in self.basis]) == vector[i] for i in others)
        return weights if inside else None

    def rewrite(self, laurent: Laurent) -> Laurent:
        """Write a Laurent polynomial whose exponents lie in the lattice in the new variables."""
        return {tuple(map(int, self.coordinates(e) or ())): c for e, c in laurent.items()}

    def grading(self, old: Sequence[int], support: Iterable[Exponent]) -> tuple[int, ...]:
        """Return weights that are positive on the new exponents, given such for the old ones."""
        if all(sum(e) > 0 for e in support if any(e)):
            return (1,) * self.rank
        weights = [int(dot(b, old)) for b in self.basis]
        return tuple(w // gcd(*weights) for w in weights)

    @cached_property
    def _smith(self) -> tuple[list[int], list[list[int]], list[list[int]]]:
        """The diagonal of the Smith form, and the rows of the two transformations.

        PARI works from the last corner. Sage's matrices take far longer to set up than it to run.
        """
        entries = [entry for row in self.basis for entry in row][::-1]
        left, right, diagonal = (
            [[int(m[i, j]) for j in range(m.ncols())][::-1] for i in range(m.nrows())][::-1]
            for m in pari.matrix(self.rank, len(self.basis[0]), entries).matsnf(1)
        )
        return [row[i] for i, row in enumerate(diagonal)], left, right

    @property
    def index(self) -> int:
        """The index of the lattice among the integer points of its span."""
        # The columns of a basis span a lattice of the same index.
        return prod(row[i] for i, row in enumerate(_hermite(zip(*self.basis))))

    @property
    def is_invertible(self) -> bool:
        """Whether the new variables determine the old ones."""
        return self.is_identity or (self.rank == len(self.basis[0]) and self.index == 1)

    def lifts(self, point: Sequence[Number]) -> Iterator[tuple[Number, ...]]:
        """Yield an old point on each component of the fibre over a new point."""
        if self.is_identity:
            yield tuple(point)
            return
        # With left * basis * right diagonal, the equations become v_i^d_i = u^left[i].
        orders, left, right = self._smith
        at = Evaluator(point)
        choices = [at.monomial(row).roots(order) for row, order in zip(left, orders)]
        for roots in product(*choices):
            at = Evaluator(roots)
            yield tuple(at.monomial(row[: self.rank]) for row in right)


def integer_span(vector: Sequence[Algebraic]) -> Chart:
    """A reduced basis of the integer vectors that obey all integer relations of one over ``AA``."""
    _, images, _ = common_field([AA(entry) for entry in vector])
    components = matrix(QQ, [image.list() for image in images]).transpose()
    span = matrix(ZZ, _hermite(_rows(components * components.denominator())))
    return Chart(_rows(span.saturation().hermite_form().LLL()))


def _rows(rows: Matrix) -> tuple[tuple[int, ...], ...]:
    return tuple(tuple(map(int, row)) for row in rows.rows())


def _hermite(vectors: Iterable[Sequence[int]]) -> tuple[tuple[int, ...], ...]:
    """The Hermite basis of a lattice. PARI works on columns, and from the last corner."""
    rows = [vector[::-1] for vector in vectors]
    if not rows:
        return ()
    found = pari.matrix(len(rows), len(rows[0]), [*chain(*rows)]).mattranspose().mathnf()
    return tuple(tuple(map(int, column))[::-1] for column in found)[::-1]


def _degree(exponents: Sequence[Exponent]) -> int:
    """The total degree of a polynomial with these exponents and 0, cleared of denominators."""
    return int(max(0, *map(sum, exponents)) - sum(min(0, *column) for column in zip(*exponents)))
