"""Classes of exponents modulo a lattice of full rank, and the part of a series in each class.

The lattice is about the first variables of a ring; any further ones are coefficients.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import gcd, prod

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from sage_acsv._types import Polynomial, Quotient, Rational, Scalar
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import Evaluator, Exponent
from sage_acsv.errors import SizeLimitError
from sage_acsv.runtime import tick

MOST_CLASSES = 100


class Lattice:
    """A triangular basis in which non-negative vectors have non-negative coordinates."""

    def __init__(self, vectors: Iterable[Sequence[int]]) -> None:
        rows = matrix(ZZ, [list(v) for v in vectors]).hermite_form(include_zero_rows=False).rows()
        for a in range(len(rows)):
            for b in range(a + 1, len(rows)):
                rows[a] = rows[a] + (-rows[a][b] // rows[b][b]) * rows[b]
        self.basis = tuple(tuple(map(int, row)) for row in rows)
        self.rank = len(rows)
        self.index = prod(row[a] for a, row in enumerate(self.basis))
        self.inverse = ~matrix(ZZ, self.basis)

    def divide(self, vector: Sequence[int]) -> tuple[Exponent, Exponent]:
        """Return coordinates, and the remainder that stands for the class of the vector."""
        rest, quotients = [int(e) for e in vector][: self.rank], []
        for a, row in enumerate(self.basis):
            quotients.append(rest[a] // row[a])
            rest = [e - quotients[a] * b for e, b in zip(rest, row)]
        return tuple(quotients), tuple(rest)

    def congruences(self) -> list[tuple[Exponent, int]]:
        """Return pairs (row, modulus), such that the lattice is where all row . v are multiples."""
        columns = []
        for column in self.inverse.columns():
            modulus = int(column.denominator())
            row = [int(c * modulus) % modulus for c in column]
            unit = pow(next((c for c in row if gcd(c, modulus) == 1), 1), -1, modulus)
            row = [c * unit % modulus for c in row]
            columns.append((tuple(c - modulus * (2 * c > modulus) for c in row), modulus))
        return [(row, modulus) for row, modulus in dict.fromkeys(columns) if modulus > 1]

    def split(self, polynomial: Polynomial) -> dict[Exponent, Polynomial]:
        """Return the terms of a polynomial, class by class."""
        parts: dict[Exponent, dict[Exponent, Rational]] = {}
        for exponent, value in polynomial.dict().items():
            parts.setdefault(self.divide(exponent)[1], {})[exponent] = value
        return {offset: polynomial.parent()(terms) for offset, terms in parts.items()}

    def rewrite(self, polynomial: Polynomial) -> Polynomial | None:
        """Write a polynomial in the monomials of the basis; None if it is none in them."""
        terms = {}
        for exponent, value in polynomial.dict().items():
            quotients, rest = self.divide(exponent)
            if any(rest):
                return None
            terms[(*quotients, *tuple(exponent)[self.rank :])] = value
        return polynomial.parent()(terms)

    def balanced(self, above: Polynomial, below: Polynomial) -> tuple[Polynomial, Polynomial]:
        """Widen a quotient by a monomial, so that a term below lies in the lattice."""
        exponent = tuple(below.exponents()[0])
        offset = self.divide([-e for e in exponent])[1]
        monomial = below.parent()({offset + (0,) * (len(exponent) - self.rank): 1})
        return above * monomial, below * monomial

    def monomials(self, point: Sequence[Scalar]) -> tuple[Scalar, ...]:
        """Return the monomials of the basis at a point."""
        return tuple(map(Evaluator(point).monomial, self.basis))

    def lift(self, monomials: Sequence[Number]) -> tuple[Number, ...]:
        """Return the positive point at which the monomials of the basis have positive values."""
        at = Evaluator(monomials)
        return tuple(
            at.monomial(row * row.denominator()).root(int(row.denominator()))
            for row in self.inverse.rows()
        )

    def _cofactor(self, factor: Polynomial) -> Polynomial:
        """Return the product of the other conjugates of a polynomial with a constant term.

        This is the Faddeev-LeVerrier recursion; a trace is a multiple of the part in the lattice.
        """
        exponents = [tuple(e)[: self.rank] for e in factor.exponents()]
        degree = self.index // Lattice([*self.basis, *exponents]).index
        _check_classes(degree)
        cofactor = factor.parent().one()
        for k in range(1, degree):
            tick()
            product = cofactor * factor
            cofactor = self.split(product).get((0,) * self.rank, 0 * factor) * degree / k - product
        return cofactor

    def sections(self, powers: Iterable[tuple[Polynomial, int]]) -> dict[Exponent, Quotient]:
        """Split the series of a product of powers into its classes, leaving out those that are 0.

        Each polynomial with a negative exponent is a monomial, or has a term of exponent zero.

        EXAMPLES::

            sage: from sage_acsv.algebra.polynomials.sections import Lattice
            sage: R.<x, y> = QQ[]
            sage: Lattice([(2,)]).sections([(y, 1), (1 - x, -1)])[(1,)] == x*y/(1 - x^2)
            True
        """
        above, below, shift = [], [], (0,) * self.rank
        for factor, exponent in powers:
            if exponent > 0:
                above.append(factor**exponent)
            elif len(factor.exponents()) == 1:
                below.append(factor**-exponent)
                shift = tuple(s + exponent * e for s, e in zip(shift, factor.exponents()[0]))
            elif exponent:
                cofactor = self._cofactor(factor)
                above.append(cofactor**-exponent)
                below.append((cofactor * factor) ** -exponent)
        numerator = prod(above[1:], start=above[0])
        parts = self.split(numerator)
        _check_classes(len(parts))
        denominator = prod(below, start=numerator.parent().one())
        sections = {
            self.divide([a + s for a, s in zip(offset, shift)])[1]: part / denominator
            for offset, part in parts.items()
        }
        return dict(sorted(sections.items()))


def _check_classes(count: int) -> None:
    if count > MOST_CLASSES:
        raise SizeLimitError(
            f"the formula would depend on {count} residue classes of the indices, past the limit "
            f"of {MOST_CLASSES}"
        )
