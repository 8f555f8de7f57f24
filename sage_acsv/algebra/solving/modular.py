"""Points modulo a prime: a value that is not zero there is not zero in characteristic 0."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_acsv.algebra.solving.representation import INTEGER_U, Kronecker
from sage_acsv.runtime import tick

PRIME = 2**31 - 19
_RING = PolynomialRing(GF(PRIME), "u")


class Reduction:
    """The coordinates of the points as elements of ``GF(p)[u] / P``.

    If ``P`` keeps its degree and ``P'`` is a unit there, the coordinates are integral at
    ``p``, and a unit of this ring comes from a value that vanishes at no point. Otherwise
    the prime is unlucky and proves nothing.
    """

    def __init__(self, points: Kronecker) -> None:
        self._P = P = _RING(INTEGER_U(points.P))
        self._lucky = P.degree() == points.P.degree() > 0 and self._is_unit(P.derivative())
        self._monomials = {(0,) * len(points.Q): _RING.one()}
        if self._lucky:
            inverse = P.derivative().inverse_mod(P)
            self._coordinates = [_RING(INTEGER_U(q)) * inverse % P for q in points.Q]

    def proves_nonzero(self, polynomial: Any) -> bool:
        """Return ``True`` only if the polynomial vanishes at no point."""
        return self._lucky and self._is_unit(self._value(polynomial * polynomial.denominator()))

    def proves_isolated(self, equations: Sequence[Any]) -> bool:
        """Return ``True`` only if the Jacobian of a square system is regular at every point."""
        if not self._lucky:
            return False
        integral = [f * f.denominator() for f in equations]
        rows = [[self._value(f.derivative(z)) for z in f.parent().gens()] for f in integral]
        while rows:
            i = next((i for i, row in enumerate(rows) if self._is_unit(row[0])), None)
            if i is None:
                return False
            pivot, *others = rows.pop(i)
            rows = [
                [(pivot * a - row[0] * b) % self._P for a, b in zip(row[1:], others)]
                for row in rows
            ]
        return True

    def _is_unit(self, value: Any) -> bool:
        return bool(value.gcd(self._P).degree() == 0)

    def _value(self, polynomial: Any) -> Any:
        tick()
        terms = polynomial.dict().items()
        return sum((self._monomial(tuple(e)) * c.numerator() for e, c in terms), _RING.zero())

    def _monomial(self, exponents: tuple[int, ...]) -> Any:
        if exponents not in self._monomials:
            i = next(i for i, e in enumerate(exponents) if e)
            rest = (0,) * (i + 1) + exponents[i + 1 :]
            if any(rest):
                power = exponents[: i + 1] + (0,) * (len(rest) - i - 1)
                value = self._monomial(power) * self._monomial(rest) % self._P
            else:
                value = pow(self._coordinates[i], exponents[i], self._P)
            self._monomials[exponents] = value
        return self._monomials[exponents]
