"""What every kind of series gives, and the variables in which it is shown to the user."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence

from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial, Scalar, Words
from sage_acsv.account import joined
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import Exponent, dot


class Variables:
    """The user's names for the generators ``z0, z1, ...`` of our polynomial rings.

    For a series with negative exponents, the generators stand for the monomials ``z^basis[i]`` in
    those names, which are a basis of all monomials.
    """

    def __init__(self, names: tuple[str, ...], basis: tuple[Exponent, ...] = ()) -> None:
        self.names, self.basis = names, basis

    def typed(self, exponents: Iterable[Scalar]) -> tuple[Scalar, ...]:
        """Return the exponents that a monomial has in the user's variables."""
        own = tuple(exponents)
        return tuple(dot(own, column) for column in zip(*self.basis)) if self.basis else own

    def monomial(self, exponents: Iterable[Scalar]) -> str:
        """Write a monomial in the user's variables."""
        powers = zip(self.names, self.typed(exponents))
        return "*".join(x if e == 1 else f"{x}^{e}" for x, e in powers if e)

    def spelled(self, polynomial: Polynomial) -> list[Words]:
        """Write a polynomial as :meth:`show` does, but keep irrational coefficients as numbers."""
        parts: list[Words] = []
        terms = sorted(polynomial.dict().items(), key=lambda t: (sum(t[0]), [-e for e in t[0]]))
        for exponents, value in terms:
            powers: list[Words] = [self.monomial(exponents)] if any(exponents) else []
            if abs(value) != 1 or not powers:
                powers.insert(0, str(QQ(abs(value))) if value in QQ else Number.of(abs(value)))
            sign = (" - " if value < 0 else " + ") if parts else "-" if value < 0 else ""
            parts += [sign, *joined("*", powers)]
        return parts or ["0"]

    def show(self, polynomial: Polynomial) -> str:
        """Write a polynomial in the user's variables, lowest degree first."""
        return "".join(map(str, self.spelled(polynomial)))


class Source(ABC):
    """A series. The first two methods must be given; the others tell what is known of it."""

    @abstractmethod
    def coefficients(self, indices: Sequence[Sequence[int]], bits: int = 0) -> list[Scalar]:
        """Return exact coefficients; with ``bits``, irrational ones are balls of that accuracy."""

    @abstractmethod
    def work(self, corner: Sequence[int]) -> int:
        """Estimate the operations on machine words for the coefficients up to an index."""

    def definition(self, variables: Variables) -> list[Words]:
        """Define F for a proof, if that can be done without the user's own expression."""
        return []

    def kept(self) -> Source:
        """Return the source as a result keeps it."""
        return self

    def parts(self) -> list[Form]:
        """Return the operations from which the series is built, if it has a closed form."""
        return []

    def offsets(self) -> list[Exponent]:
        """Return the exponents of the monomials by which it is, or may be, multiplied."""
        return []

    def singular_polynomials(self) -> list[Polynomial]:
        """Return the polynomials in it at whose zeros it is, or may be, singular."""
        return []

    def pole_order(self) -> int:
        """Return the sum of the orders of the poles that are known."""
        return 0
