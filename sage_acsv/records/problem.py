"""The problem to solve: a rational function in factored form, and a direction."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from math import lcm, prod
from typing import Any

from sage.rings.rational_field import QQ

from sage_acsv.account import joined
from sage_acsv.algebra.functions.form import FRACTION, Form
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import dot


@dataclass(frozen=True)
class Problem:
    """The coefficients along ``direction`` of ``z^shift * numerator / prod(H^m)``.

    All polynomials lie in one multivariate ring over ``QQ`` (also for one variable), whose
    generators ``z0, z1, ...`` stand for the user's variables ``names``. The ``factors`` are
    pairs ``(H, m)`` of distinct irreducible polynomials with ``H(0) = 1`` and multiplicities,
    none of which divides the numerator. The entries of ``direction`` are non-negative, not
    all zero, and lie in ``QQ``, or in ``AA`` where they are irrational.

    In several variables the ring may be over a number field with an embedding in ``AA``.

    Any other function is given by its ``form`` instead, whose leaves lie in the ring over
    ``QQ``. Its numerator is then 1, and it has no shift and no factors.

    For a series with negative exponents, the generators stand for the monomials ``z^basis[i]``,
    a basis of all monomials. The direction is written in it too, and has a negative entry only if
    it is outside the cone of the factors' exponents.
    """

    names: tuple[str, ...]
    numerator: Any
    shift: tuple[int, ...]
    factors: tuple[tuple[Any, int], ...]
    direction: tuple[Any, ...]
    form: Form | None = None
    basis: tuple[tuple[int, ...], ...] = ()

    def typed(self, exponents: Iterable[Any]) -> tuple[Any, ...]:
        """Return the exponents that a monomial has in the user's variables."""
        own = tuple(exponents)
        return tuple(dot(own, column) for column in zip(*self.basis)) if self.basis else own

    @property
    def typed_direction(self) -> tuple[Any, ...]:
        """The direction in the user's variables."""
        return tuple(QQ(r) if r in QQ else r for r in self.typed(self.direction))

    #: The variables by whose exponents' factorials the views multiply the coefficient.
    factorials: tuple[int, ...] = ()

    @property
    def is_rational(self) -> bool:
        """Whether the direction is rational."""
        return all(entry.parent() is QQ for entry in self.direction)

    @property
    def field(self) -> Any:
        """The field of the polynomials' coefficients."""
        return self.numerator.base_ring()

    @property
    def is_over_q(self) -> bool:
        """Whether that field is ``QQ``."""
        return self.field is QQ

    @property
    def stride(self) -> int:
        """The number whose multiples are the ``n`` that a formula speaks of."""
        return lcm(*(int(r.denominator()) for r in self.direction)) if self.is_rational else 1

    def weight(self, n: int, factorial: Callable[[int], Any]) -> Any:
        """Return the product of the factorials that count the objects at ``n*r``."""
        return prod(factorial(int(n * self.typed_direction[i])) for i in self.factorials)

    def section(self, polynomial: Any) -> Any:
        """Set to zero the variables whose entry of the direction is zero."""
        if all(self.direction):
            return polynomial
        return polynomial(
            *(z if r else 0 * z for z, r in zip(polynomial.parent().gens(), self.direction))
        )

    def polynomials(self) -> list[Any]:
        """Return the polynomials from which the function is built, the numerator first."""
        parts = self.form.parts() if self.form is not None else []
        leaves = (f for part in parts if part.kind == FRACTION for f in part.data)
        return [self.numerator, *(factor for factor, _ in self.factors), *leaves]

    def monomial(self, exponents: Iterable[Any]) -> str:
        """Write a monomial in the user's variables."""
        powers = zip(self.names, self.typed(exponents))
        return "*".join(x if e == 1 else f"{x}^{e}" for x, e in powers if e)

    def spelled(self, polynomial: Any) -> list[Any]:
        """Write a polynomial as :meth:`show` does, but keep irrational coefficients as numbers."""
        parts: list[Any] = []
        terms = sorted(polynomial.dict().items(), key=lambda t: (sum(t[0]), [-e for e in t[0]]))
        for exponents, value in terms:
            powers: list[Any] = [self.monomial(exponents)] if any(exponents) else []
            if abs(value) != 1 or not powers:
                powers.insert(0, str(QQ(abs(value))) if value in QQ else Number.of(abs(value)))
            sign = (" - " if value < 0 else " + ") if parts else "-" if value < 0 else ""
            parts += [sign, *joined("*", powers)]
        return parts or ["0"]

    def show(self, polynomial: Any) -> str:
        """Write a polynomial in the user's variables, lowest degree first."""
        return "".join(map(str, self.spelled(polynomial)))


class Posed:
    """A series that is known as the sequence of a problem, or in several variables as its form."""

    def _posed(self) -> tuple[str, Problem]:
        """Return the name of the first variable, and the problem."""
        raise NotImplementedError
