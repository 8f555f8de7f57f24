"""Exact coefficients of the series, from the recurrence that ``H * F = G`` states.

The series is held as rows: FLINT polynomials in one variable, indexed by the exponents of the
others. The rows of a box are visited in lexicographic order, and each passes through one
division for every factor of the denominator.

EXAMPLES::

    sage: from sage_acsv.coefficients.of_fractions import CoefficientBox
    sage: u, v = polygens(QQ, "u, v")
    sage: CoefficientBox(u^0, [(1 - u - v, 1)], (3, 2)).coefficients([(3, 2)])
    {(3, 2): 10}
"""

from __future__ import annotations

import itertools
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from math import lcm, log2, prod
from operator import mul

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_acsv._types import Integer, Polynomial, Rational, Univariate
from sage_acsv.errors import SizeLimitError

# Work is counted in steps, each about one operation on a machine word.
MAX_WORK = 10**11
MAX_COUNT = 10**6
CALL_STEPS = 1500
_DENSE_PRODUCT_STEPS = 300
# Charged once for each word of a row, which keeps a row within MAX_WORK below 400 MB.
_MEMORY_STEPS = 2000

Index = tuple[int, ...]
Terms = dict[Index, Rational]
_ROWS = PolynomialRing(ZZ, "t")


class CoefficientBox:
    """The coefficients of ``numerator / prod(H^m)`` with exponents up to ``corner``."""

    def __init__(
        self, numerator: Polynomial, factors: Sequence[tuple[Polynomial, int]], corner: Index
    ) -> None:
        self.corner = corner
        self.numerator = self._truncated(numerator)
        self.factors = [(self._truncated(H), m) for H, m in factors]
        # With z -> scale*z the factors have integer coefficients and keep the constant term 1.
        self.scale = ZZ(lcm(*(_denominator(terms) for terms, _ in self.factors)))
        words = self._words()
        self.work, self.axis = min((self._work(axis, words), axis) for axis in range(len(corner)))
        self.length = corner[self.axis] + 1
        # The strides leave gaps, so that a step to a negative exponent lands on no row.
        widths = [1 if i == self.axis else 2 * c + 1 for i, c in enumerate(corner)]
        self.strides = [0 if i == self.axis else prod(widths[i + 1 :]) for i in range(len(corner))]

    def coefficients(self, targets: Iterable[Index]) -> Terms:
        """Return the coefficients at ``targets``, which lie in the box."""
        if self.work > MAX_WORK:
            raise SizeLimitError(
                f"the indices are too large: the limit is {MAX_WORK:.0e} estimated operations"
            )
        wanted: dict[int, list[Index]] = {}
        for target in targets:
            wanted.setdefault(self._position(target), []).append(target)
        denominator, values = _denominator(self.numerator), {}
        for position, row in self._quotient_rows(denominator):
            for target in wanted.get(position, ()):
                value = row[target[self.axis]] / (denominator * self.scale ** sum(target))
                values[target] = value.numerator() if value.denominator() == 1 else value
        return values

    def negative_indices(self) -> Iterator[Index]:
        """Yield the indices of the negative coefficients; the scaling keeps all signs."""
        ranges = [range(c + 1) for i, c in enumerate(self.corner) if i != self.axis]
        rows = self._quotient_rows(_denominator(self.numerator))
        for rest, (_, row) in zip(itertools.product(*ranges), rows):
            values = row.list()
            if values and min(values) < 0:
                before, after = rest[: self.axis], rest[self.axis :]
                yield from ((*before, i, *after) for i, value in enumerate(values) if value < 0)

    def _quotient_rows(self, multiplier: int) -> Iterator[tuple[int, Univariate]]:
        numerator, zero = self._rows(self.numerator, multiplier), _ROWS.zero()
        divisions = []
        for terms, multiplicity in self.factors:
            rows = self._rows(terms, 1)
            first = rows.pop(0)
            inverse = None if first.is_one() else first.inverse_series_trunc(self.length)
            divisions += [_Division(rows, inverse, self.length) for _ in range(multiplicity)]
        ranges = [range(0, c * s + 1, s) for c, s in zip(self.corner, self.strides) if s]
        for position in map(sum, itertools.product(*ranges)):
            row = numerator.get(position, zero)
            for division in divisions:
                row = division.next_row(position, row)
            yield position, row

    def _truncated(self, polynomial: Polynomial) -> Terms:
        terms = ((tuple(exponents), value) for exponents, value in polynomial.dict().items())
        return {e: value for e, value in terms if all(i <= c for i, c in zip(e, self.corner))}

    def _position(self, index: Index) -> int:
        return sum(map(mul, index, self.strides))

    def _rows(self, terms: Terms, multiplier: int) -> dict[int, Univariate]:
        rows: dict[int, dict[int, Integer]] = {}
        for index, value in terms.items():
            scaled = ZZ(value * multiplier * self.scale ** sum(index))
            rows.setdefault(self._position(index), {})[index[self.axis]] = scaled
        return {position: _ROWS(row) for position, row in rows.items()}

    def _words(self) -> int:
        """Estimate the machine words in a typical scaled coefficient of the box."""
        degree, growth, poles = int(sum(self.corner)), 0.0, 0
        for terms, multiplicity in self.factors:
            # At the radius 2^-growth, no term of the factor exceeds 1/(number of terms).
            for index, value in terms.items():
                if any(index):
                    size = log2(int((abs(value) * (len(terms) - 1)).ceil()))
                    growth = max(growth, size / sum(index))
            poles += multiplicity
        start = max((value.height().nbits() for value in self.numerator.values()), default=0)
        bits_per_100 = int(100 * (growth + log2(int(self.scale))))
        return 1 + int(start + poles * degree.bit_length() + degree * bits_per_100 // 200) // 64

    def _work(self, axis: int, words: int) -> int:
        """Estimate the steps if the rows run along ``axis``."""
        length = self.corner[axis] + 1
        entries = length * (words + 10)
        steps = CALL_STEPS + length
        for terms, multiplicity in self.factors:
            rests = [index[:axis] + index[axis + 1 :] for index in terms]
            dense = sum(1 for rest in rests if not any(rest)) > 1
            scaled = (c.height().nbits() + sum(e) * log2(int(self.scale)) for e, c in terms.items())
            size = 1 + int(max(scaled)) // 64
            sparse = sum(1 for rest in rests if any(rest)) * size
            products = sparse + (_DENSE_PRODUCT_STEPS if dense else 0)
            steps += multiplicity * (len(set(rests)) * CALL_STEPS + products * entries)
        rows = prod(c + 1 for c in self.corner) // length
        return rows * steps + _MEMORY_STEPS * length * words


class _Division:
    """Division by one factor, given by its later ``rows`` and the ``inverse`` of its first."""

    def __init__(self, rows: dict[int, Univariate], inverse: Univariate, length: int) -> None:
        self.rows = list(rows.items())
        self.inverse = inverse
        self.length = length
        self.reach = max(rows, default=0)
        self.recent: dict[int, Univariate] = {}
        self.positions: deque[int] = deque()

    def next_row(self, position: int, row: Univariate) -> Univariate:
        """Return the quotient's row at ``position``, given the dividend's."""
        for offset, multiplier in self.rows:
            earlier = self.recent.get(position - offset)
            if earlier is not None:
                row -= earlier.multiplication_trunc(multiplier, self.length)
        if row:
            if self.inverse is not None:
                row = row.multiplication_trunc(self.inverse, self.length)
            self.recent[position] = row
            self.positions.append(position)
            while self.positions[0] < position - self.reach:
                del self.recent[self.positions.popleft()]
        return row


def _denominator(terms: Terms) -> int:
    return lcm(*(int(value.denominator()) for value in terms.values()))
