"""Truncated power series in several variables, graded by weight, over any scalars.

A series is the list of its homogeneous parts. A part maps monomials, packed into one integer
each, to scalars. No scalar is ever tested for zero, which can be costly.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.rings.rational_field import QQ

from sage_acsv._types import Rational, Scalar, Univariate
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.runtime import tick

Part = dict[int, Scalar]
Series = list[Part]

_BITS = 20
_SHORT = 12
# A slot of a packed polynomial costs about as much as this many products of two terms.
_SLOT_COST = 6


def add_multiple(total: Part, part: Part, scalar: Scalar) -> None:
    """Add ``scalar * part`` to ``total``."""
    for key, value in part.items():
        total[key] = total[key] + value * scalar if key in total else value * scalar


def combine(parts: Sequence[Part], scalars: Sequence[Scalar]) -> Part:
    """Return a linear combination of parts."""
    total: Part = {}
    for part, scalar in zip(parts, scalars):
        if not (isinstance(scalar, int) and scalar == 0):
            add_multiple(total, part, scalar)
    return total


def padded(part: Part, length: int) -> Series:
    """Return the series with that many parts, of which all but the first are zero."""
    return [part, *({} for _ in range(1, length))]


def multiple(series: Series, scalar: Scalar) -> Series:
    """Multiply a series by a scalar."""
    return [combine([part], [scalar]) for part in series]


def series_sum(terms: Sequence[Series]) -> Series:
    """Add series of one length."""
    return [combine(parts, [1] * len(parts)) for parts in zip(*terms)]


class SeriesRing:
    """Series in which the i-th variable is nilpotent of order ``bounds[i]``, unless that is 0.

    EXAMPLES::

        sage: from sage_acsv.algebra.polynomials.series import SeriesRing
        sage: SeriesRing([0], 1).power([{0: 1}, {1: -1}, {}, {}], -2)  # (1 - x)^-2
        [{0: 1}, {1: 2}, {2: 3}, {3: 4}]
    """

    def __init__(self, bounds: Sequence[int], one: Scalar) -> None:
        self.size, self.one = len(bounds), one
        #: The variables that occur, if the weight of a monomial is its degree in them, and the
        #: scalars are elements of one field. Long products are then done in FLINT.
        self.dense: Sequence[int] = ()
        # Adding the bias sets a field's top bit exactly when its exponent reaches the bound.
        top = 1 << (_BITS - 1)
        self._bias = sum((top - b) << (_BITS * i) for i, b in enumerate(bounds) if b)
        self._mask = sum(top << (_BITS * i) for i, b in enumerate(bounds) if b)

    def key(self, *indices: int) -> int:
        """Pack the product of the variables with these indices."""
        return sum(1 << (_BITS * i) for i in indices)

    def exponents(self, key: int) -> tuple[int, ...]:
        """Unpack a monomial."""
        return tuple((key >> (_BITS * i)) & ((1 << _BITS) - 1) for i in range(self.size))

    def exponent(self, key: int, index: int) -> int:
        """Unpack one exponent."""
        return (key >> (_BITS * index)) & ((1 << _BITS) - 1)

    def variable(self, index: int) -> Part:
        """Return a variable, which is zero if its bound is one."""
        key = self.key(index)
        return {} if (key + self._bias) & self._mask else {key: self.one}

    def derivative(self, series: Series, index: int) -> Series:
        """Differentiate by a variable of weight one."""
        key = self.key(index)
        return [
            {k - key: value * e for k, value in part.items() if (e := self.exponent(k, index))}
            for part in series[1:]
        ]

    def add_product(self, total: Part, left: Part, right: Part, scalar: Scalar = None) -> None:
        """Add ``scalar * left * right`` to ``total``."""
        tick()
        if len(left) > len(right):
            left, right = right, left
        bias, mask = self._bias, self._mask
        for first, value in left.items():
            factor = value if scalar is None else value * scalar
            for second, other in right.items():
                key = first + second
                if not (mask and (key + bias) & mask):
                    total[key] = total[key] + factor * other if key in total else factor * other

    def product_part(self, left: Series, right: Series, weight: int) -> Part:
        """Return one part of a product."""
        total: Part = {}
        for i, part in enumerate(left[: weight + 1]):
            if part and weight - i < len(right) and right[weight - i]:
                self.add_product(total, part, right[weight - i])
        return total

    def dense_sum(self, pairs: Sequence[tuple[Series, Series]]) -> Series | None:
        """Add products of series of one length in FLINT, or return None if that would not pay.

        This is Kronecker's substitution. The weight of a monomial is its degree in the ``dense``
        variables, so it can stand for the exponent of the last of them.
        """
        if not self.dense:
            return None
        (left, right), field, (*others, last) = pairs[0], self.one.parent(), self.dense
        length, degree = len(left), int(field.degree())
        block, digits = length ** len(others), 2 * degree - 1
        sizes = [len(part) for part in right]
        work = sum(len(part) * sum(sizes[: length - w]) for w, part in enumerate(left))
        if work < _SLOT_COST * length * block * degree:
            return None
        axes = [(self.key(index), length**i) for i, index in enumerate(others)]
        size, last_key, mask = length * block * digits, self.key(last), (1 << _BITS) - 1

        def packed(series: Series) -> Univariate:
            slots = [QQ.zero()] * size
            for weight, part in enumerate(series[:length]):
                for monomial, value in part.items():
                    place = weight * block
                    for key, step in axes:
                        place += (monomial // key & mask) * step
                    if field is QQ:
                        slots[place] = value
                    else:
                        slots[place * digits : place * digits + degree] = field(value).list()
            return UNIVARIATE(slots)

        products = (packed(a).multiplication_trunc(packed(b), size) for a, b in pairs)
        slots = sum(products, UNIVARIATE.zero()).list()
        result: Series = [{} for _ in range(length)]
        for start in range(0, len(slots), digits):
            if any(values := slots[start : start + digits]):
                weight, place = divmod(start // digits, block)
                monomial = weight * last_key
                for key, step in axes:
                    monomial += place // step % length * (key - last_key)
                result[weight][monomial] = values[0] if field is QQ else field(UNIVARIATE(values))
        result[0].setdefault(0, field.zero())
        return result

    def multiply(self, left: Series, right: Series) -> Series:
        """Multiply two series of the same length."""
        if found := self.dense_sum([(left, right)]):
            return found
        return [self.product_part(left, right, weight) for weight in range(len(left))]

    def next_exp_part(self, exponent: Series, known: Series) -> Part:
        """Extend ``exp(exponent)`` by one part; parts that the exponent lacks count as zero."""
        total: Part = {}
        weight = len(known)
        for i, part in enumerate(exponent[1 : weight + 1], 1):
            if part:
                self.add_product(total, part, known[weight - i], QQ(i) / weight)
        return total

    def exp(self, exponent: Series, length: int) -> Series:
        """Return the exponential of a series with no constant term."""
        result = [{0: self.one}]
        while len(result) < length:
            result.append(self.next_exp_part(exponent, result))
        return result

    def power(self, series: Series, exponent: Rational) -> Series:
        """Raise a series with a non-zero constant term to a power; to a fraction if that is 1."""
        if exponent == 1:
            return series
        inverse = ~series[0][0]
        if self.dense[1:] and exponent == -1 and len(series) > _SHORT:
            known = (len(series) + 1) // 2  # Newton's step doubles what is known
            half = self.power(series[:known], -1) + [{}] * (len(series) - known)
            step = self.multiply(half, [{}] * known + self.multiply(half, series)[known:])
            return half[:known] + multiple(step[known:], -1)
        result = [{0: series[0][0] ** int(exponent)}]
        # From f (f^a)' = a f' f^a, with the derivative that multiplies a part by its weight.
        for weight in range(1, len(series)):
            total: Part = {}
            for i in range(1, weight + 1):
                if series[i]:
                    scalar = inverse * (QQ(exponent * i - weight + i) / weight)
                    self.add_product(total, series[i], result[weight - i], scalar)
            result.append(total)
        return result

    def determinant(self, rows: list[list[Series]]) -> Series:
        """Return the determinant of a matrix of series whose constant part is the identity."""
        (pivot, *top), *rest = rows
        if not rest:
            return pivot
        inverse = self.power(pivot, -1)
        top = [self.multiply(entry, inverse) for entry in top]
        minor = [
            [
                [combine(parts, (1, -1)) for parts in zip(entry, self.multiply(row[0], above))]
                for entry, above in zip(row[1:], top)
            ]
            for row in rest
        ]
        return self.multiply(pivot, self.determinant(minor))
