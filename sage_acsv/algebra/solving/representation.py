"""The Kronecker representation of finitely many points, and the values of polynomials there."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from sage.arith.functions import lcm
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_acsv._types import Polynomial, Univariate
from sage_acsv.algebra.numbers.roots import UNIVARIATE, inverse_modulo
from sage_acsv.algebra.polynomials.laurent import shifted
from sage_acsv.runtime import tick

INTEGER_U = PolynomialRing(ZZ, "u")
PRIME = 2**31 - 19
_MODULAR_U = PolynomialRing(GF(PRIME), "u")

SUBSTITUTION_ALONE = "each verified by substitution, with no count of all"

System = Sequence[Polynomial]  # in one ring over QQ
LinearForm = tuple[int, ...]
Terms = dict[tuple[int, ...], Univariate]


@dataclass(frozen=True)
class Kronecker:
    """The points ``z_i = Q[i](u) / P'(u)``, one for each root ``u`` of ``P``.

    ``P`` is square-free, and 1 if there is no point. All polynomials lie in ``QQ['u']`` and
    have integer coefficients. ``certificate`` says why no solution is missing.
    """

    P: Univariate
    Q: tuple[Univariate, ...]
    certificate: str = ""

    @property
    def is_complete(self) -> bool:
        """Whether it is proved that no solution is missing."""
        return self.certificate != SUBSTITUTION_ALONE


def normalized(P: Univariate, Q: Sequence[Univariate], certificate: str) -> Kronecker:
    """Reduce the ``Q`` modulo ``P``, and scale all together to coprime integer coefficients."""
    lead = P.leading_coefficient()
    polynomials = [P / lead, *(q % P / lead for q in Q)]
    scale = lcm([f.denominator() for f in polynomials])
    P, *numerators = (scale * f for f in polynomials)
    return Kronecker(P, tuple(numerators), certificate)


def no_points(variables: int, certificate: str) -> Kronecker:
    """Return the representation of the empty set."""
    return Kronecker(UNIVARIATE.one(), (UNIVARIATE.zero(),) * variables, certificate)


def partial_numerators(
    Q: Sequence[Univariate], kept: Univariate, rest: Univariate
) -> list[Univariate]:
    """Return for each ``q`` the ``a`` in ``q / (kept * rest) = a / kept + b / rest``.

    ``Q[i] / P`` is the sum of ``z_i / (u - root)`` over the points, so this selects points.
    Inverses have huge coefficients, hence one is taken only modulo the smaller factor.
    """
    if rest.degree() == 0:
        return [q // rest for q in Q]
    if kept.degree() <= rest.degree():
        inverse = inverse_modulo(rest % kept, kept)
        return [q % kept * inverse % kept for q in Q]
    return [(q - b * kept) // rest for q, b in zip(Q, partial_numerators(Q, rest, kept))]


class Substitution:
    """Polynomials at the points ``Q / P'``, cleared of denominators by a power of ``P'``.

    Nothing is reduced modulo ``P`` on the way, which would blow up the coefficients.

    EXAMPLES::

        sage: from sage_acsv.algebra.solving.representation import Kronecker, Substitution
        sage: u, (x, y) = polygen(QQ, "u"), polygens(QQ, "x, y")
        sage: Substitution(Kronecker(u^2 - 2, (4, 2*u))).vanishes(x^2 - 2*y)  # x = u and y = 1
        True
    """

    def __init__(self, points: Kronecker) -> None:
        P = INTEGER_U(points.P)
        self.P = P // P.content()
        bases = [*(INTEGER_U(q) for q in points.Q), P.derivative()]
        self._power = cache(lambda index, exponent: bases[index] ** exponent)
        # A coordinate that equals u needs no denominator.
        plain = P.derivative().shift(1) - P.degree() * P
        self._plain = next((i for i, q in enumerate(bases[:-1]) if q == plain), None)

    def numerator(self, polynomial: Polynomial) -> Univariate:
        """Return an integer polynomial that vanishes at the same roots of ``P``."""
        terms: Terms = {}
        scale = polynomial.denominator()
        for exponents, value in polynomial.dict().items():
            key, coefficient = list(exponents), INTEGER_U(ZZ(scale * value))
            if self._plain is not None:
                coefficient, key[self._plain] = coefficient.shift(key[self._plain]), 0
            terms[tuple(key)] = terms.get(tuple(key), 0) + coefficient
        return self._homogenized(terms)[0] if terms else INTEGER_U.zero()

    def vanishes(self, polynomial: Polynomial) -> bool:
        """Return whether the polynomial is zero at every point."""
        numerator = self.numerator(polynomial)
        # By Gauss's lemma a primitive P that divides over Q divides over Z.
        return bool(numerator // self.P * self.P == numerator)

    def _homogenized(self, terms: Terms) -> tuple[Univariate, int]:
        """Return ``P'^d * f(Q / P')`` and ``d``, splitting ``f`` in halves to balance products."""
        tick()
        degrees = [max(column) for column in zip(*terms)]
        i = next((i for i, degree in enumerate(degrees) if degree), None)
        if i is None:
            return next(iter(terms.values())), 0
        half = 1 << (degrees[i].bit_length() - 1)
        upper = {shifted(e, i, -half): c for e, c in terms.items() if e[i] >= half}
        lower = {e: c for e, c in terms.items() if e[i] < half}
        high, m = self._homogenized(upper)
        high, m = high * self._power(i, half), m + half
        if not lower:
            return high, m
        low, n = self._homogenized(lower)
        d = max(m, n)
        return high * self._power(-1, d - m) + low * self._power(-1, d - n), d


class Reduction:
    """The coordinates of the points as elements of ``GF(p)[u] / P``, for a quick first look.

    If ``P`` keeps its degree and ``P'`` is a unit there, the coordinates are integral at
    ``p``, and a unit of this ring comes from a value that vanishes at no point. Otherwise
    the prime is unlucky and proves nothing.
    """

    def __init__(self, points: Kronecker) -> None:
        self._P = P = _MODULAR_U(INTEGER_U(points.P))
        self._lucky = P.degree() == points.P.degree() > 0 and self._is_unit(P.derivative())
        self._monomials = {(0,) * len(points.Q): _MODULAR_U.one()}
        if self._lucky:
            inverse = P.derivative().inverse_mod(P)
            self._coordinates = [_MODULAR_U(INTEGER_U(q)) * inverse % P for q in points.Q]

    def proves_nonzero(self, polynomial: Polynomial) -> bool:
        """Return ``True`` only if the polynomial vanishes at no point."""
        return self._lucky and self._is_unit(self._value(polynomial * polynomial.denominator()))

    def proves_isolated(self, equations: System) -> bool:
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

    def _is_unit(self, value: Univariate) -> bool:
        return bool(value.gcd(self._P).degree() == 0)

    def _value(self, polynomial: Polynomial) -> Univariate:
        tick()
        terms = polynomial.dict().items()
        return sum((self._monomial(tuple(e)) * c.numerator() for e, c in terms), _MODULAR_U.zero())

    def _monomial(self, exponents: tuple[int, ...]) -> Univariate:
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
