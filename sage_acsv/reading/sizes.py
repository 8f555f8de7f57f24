"""The limits on input, and bounds on the size of a polynomial that is not yet expanded."""

from __future__ import annotations

from collections.abc import Sequence
from math import comb, log2, prod
from typing import NamedTuple

from sage_acsv.errors import SizeLimitError

LIMITS = {
    "number of variables": 50,
    "degree": 10_000,
    "number of terms": 100_000,
    "number of factors": 500,
    "number of bits in a coefficient": 100_000,
    "number of bits in an entry of r": 100_000,
    "algebraic degree of r": 256,
    "algebraic degree of the coefficients": 64,
    "depth of a closed form": 60,
    "degree in the unknown": 256,
    "number of unknowns": 100,
    "depth of the solved equations": 220,
    "keyword prec": 10_000_000,
}


def check_limit(name: str, value: float) -> None:
    """Refuse a ``value`` that is past the limit called ``name``."""
    if value > LIMITS[name]:
        reached = f"{int(value)}" if value < 10**15 else "more than 10^15"
        raise SizeLimitError(
            f"the input is too large: the limit on the {name} is {LIMITS[name]}, "
            f"and the input as written may reach {reached}",
            advice=f"Bring the {name} within that limit.",
        )


class Size(NamedTuple):
    """Upper bounds for a polynomial; ``bits`` bounds log2 of the sum of its coefficients."""

    degrees: tuple[int, ...]
    degree: int
    terms: int
    bits: float

    def capped(self) -> Size:
        """Lower the bound on terms to the number of monomials that the degrees allow."""
        used = sum(1 for d in self.degrees if d)
        room = min(prod(d + 1 for d in self.degrees), comb(self.degree + used, used))
        return self._replace(terms=min(self.terms, room))

    def times(self, other: Size, power: int) -> Size:
        """Bound the product with a power of another polynomial."""
        degree = self.degree + power * other.degree
        bits = self.bits + power * other.bits
        # These two come first as they keep the binomial coefficient below cheap.
        check_limit("degree", degree)
        check_limit("number of bits in a coefficient", bits)
        degrees = tuple(a + power * b for a, b in zip(self.degrees, other.degrees))
        terms = self.terms * comb(other.terms + power - 1, power)
        return Size(degrees, degree, terms, bits).capped()

    def check(self) -> None:
        """Refuse a polynomial that would be too large to expand."""
        check_limit("degree", self.degree)
        check_limit("number of terms", self.terms)
        check_limit("number of bits in a coefficient", self.bits)


def size_of_sum(sizes: Sequence[Size]) -> Size:
    """Bound a sum of polynomials."""
    degrees, degree, terms, bits = zip(*sizes)
    highest = tuple(map(max, zip(*degrees)))
    return Size(highest, max(degree), sum(terms), max(bits) + log2(len(sizes))).capped()
