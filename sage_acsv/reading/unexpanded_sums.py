"""A rational function as it was typed: products of powers of sums, measured but not expanded."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import log2
from operator import add, sub
from typing import NamedTuple

from sage.rings.rational_field import QQ

from sage_acsv._types import FieldElement, Polynomial, Rational, Ring
from sage_acsv.algebra.polynomials.laurent import unit_vectors
from sage_acsv.reading.sizes import Size, check_limit, size_of_sum

ONE = QQ.one()


class Product(NamedTuple):
    """A rational number, times a Laurent monomial, times integer powers of numbered sums."""

    coefficient: Rational
    exponents: tuple[int, ...]
    powers: tuple[tuple[int, int], ...] = ()


class UnexpandedSums:
    """Arithmetic on products. Each sum gets a number, and is a polynomial in earlier sums."""

    def __init__(self, names: Sequence[str]) -> None:
        check_limit("number of variables", len(names))
        self.names = tuple(names)
        self._origin = (0,) * len(names)
        self._numbers: dict[tuple[Product, ...], int] = {}
        self._sizes: list[Size] = []
        self._divisors: set[int] = set()
        self._cleared: list[tuple[int, Product]] = []  # each sum, with what it was multiplied by
        self._variables = {x: Product(ONE, e) for x, e in zip(names, unit_vectors(len(names)))}

    def constant(self, value: Rational) -> Product:
        """Return a rational number as a product."""
        return Product(value, self._origin)

    def variable(self, name: str) -> Product:
        """Return the variable called ``name``."""
        if name not in self._variables:
            raise ValueError(f"unknown variable {name}: the variables are {', '.join(self.names)}")
        return self._variables[name]

    def multiply(self, factors: Iterable[Product]) -> Product:
        """Return the product of ``factors``."""
        coefficient, exponents = ONE, self._origin
        powers: dict[int, int] = {}
        for factor in factors:
            coefficient *= factor.coefficient
            exponents = tuple(map(add, exponents, factor.exponents))
            for number, power in factor.powers:
                powers[number] = powers.get(number, 0) + power
        check_limit("number of factors", len(powers))
        return Product(coefficient, exponents, tuple(sorted(p for p in powers.items() if p[1])))

    def power(self, base: Product, exponent: int) -> Product:
        """Return an integer power of ``base``."""
        check_limit("degree", abs(exponent))
        if base.coefficient != ONE:
            check_limit("number of bits in a coefficient", abs(exponent) * _bits(base.coefficient))
        if exponent < 0:
            if not base.coefficient:
                raise ValueError("the input divides by zero")
            self._divisors.update(number for number, _ in base.powers)
        return Product(
            base.coefficient**exponent,
            tuple(e * exponent for e in base.exponents),
            tuple((number, power * exponent) for number, power in base.powers if exponent),
        )

    def add(self, terms: Sequence[Product]) -> Product:
        """Return the sum of ``terms``, as a new sum over their common denominator."""
        if len(terms) <= 1:
            return terms[0] if terms else self.constant(QQ.zero())
        denominator = self._common_denominator(terms)
        if denominator.powers or any(denominator.exponents):
            # Refuse on the first term where possible: each repeats most of the denominator.
            self._size(self.multiply((terms[0], denominator))).check()
            terms = [self.multiply((term, denominator)) for term in terms]
        key = tuple(terms)
        number = self._numbers.get(key)
        if number is None:
            size = size_of_sum([self._size(term) for term in terms])
            size.check()
            number = self._numbers[key] = len(self._sizes)
            self._sizes.append(size)
        self._cleared.append((number, denominator))
        powers = (*((k, -m) for k, m in denominator.powers), (number, 1))
        return Product(ONE, tuple(map(sub, self._origin, denominator.exponents)), powers)

    def check(self, product: Product) -> None:
        """Refuse a product whose numerator, or whose unexpanded denominator, is too large."""
        denominator = self._common_denominator([product])
        self._size(self.multiply((product, denominator))).check()
        check_limit("degree", self._size(denominator).degree)

    def expand_sums(self, ring: Ring) -> list[Polynomial]:
        """Multiply out every sum in a multivariate ``ring``; the list is indexed by number.

        Over a number field, the formula has one more variable, which stands for the generator.
        """
        values: list[Polynomial] = []
        for number, written in enumerate(self._numbers):
            terms = [in_field(term, ring) for term in written]
            values.append(_expand(terms, values, ring))
            # Checked for each divisor, as 1/(1 + 1/0) would otherwise pass for 0/(0 + 1).
            if number in self._divisors and not values[-1]:
                raise ValueError("the input divides by an expression that expands to zero")
        return values

    def written_divisors(self) -> list[tuple[int, tuple[int, ...]]]:
        """Return the sums that are divided by, and the exponents that their constants moved to."""
        origins: dict[int, tuple[int, ...]] = {}
        found = []
        for number, (_, origin, powers) in self._cleared:
            for inner, power in powers:
                origin = tuple(a + power * b for a, b in zip(origin, origins[inner]))
            origins[number] = origin
            found += [(number, origin)] * (number in self._divisors)
        return found

    def _common_denominator(self, terms: Sequence[Product]) -> Product:
        lowest = map(min, zip(self._origin, *(term.exponents for term in terms)))
        powers: dict[int, int] = {}
        for term in terms:
            for number, power in term.powers:
                if -power > powers.get(number, 0):
                    powers[number] = -power
        check_limit("number of factors", len(powers))
        return Product(ONE, tuple(-e for e in lowest), tuple(sorted(powers.items())))

    def _size(self, product: Product) -> Size:
        """Bound a product without negative exponents."""
        size = Size(product.exponents, sum(product.exponents), 1, _bits(product.coefficient))
        for number, power in product.powers:
            size = size.times(self._sizes[number], power)
        return size


def in_field(product: Product, ring: Ring) -> Product:
    """Move the power of a number field's generator into the coefficient."""
    if ring.base_ring() is QQ:
        return product
    *exponents, last = product.exponents
    coefficient = product.coefficient * ring.base_ring().gen() ** last
    return Product(coefficient, tuple(exponents), product.powers)


def _bits(rational: Rational) -> float:
    return log2(int(rational.height()))


def _expand(terms: Sequence[Product], sums: Sequence[Polynomial], ring: Ring) -> Polynomial:
    monomials: dict[tuple[int, ...], FieldElement] = {}
    parts = []
    for coefficient, exponents, powers in terms:
        if powers:
            part = ring({exponents: coefficient})
            for number, power in powers:
                part *= sums[number] ** power
            parts.append(part)
        else:
            monomials[exponents] = monomials.get(exponents, 0) + coefficient
    # Adding one term at a time, as the ring's own constructor does, takes quadratic time.
    items = list(monomials.items())
    parts += [ring(dict(items[i : i + 64])) for i in range(0, len(items), 64)]
    while len(parts) > 1:
        parts = [sum(parts[i + 1 : i + 2], parts[i]) for i in range(0, len(parts), 2)]
    return parts[0]
