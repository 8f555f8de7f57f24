"""The Kronecker representation of finitely many points, and exact arithmetic with it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from sage.arith.functions import lcm
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_acsv.algebra.numbers.roots import UNIVARIATE, inverse_modulo
from sage_acsv.algebra.polynomials.laurent import shifted
from sage_acsv.runtime import tick

INTEGER_U = PolynomialRing(ZZ, "u")

SUBSTITUTION_ALONE = "each verified by substitution, with no count of all"

Form = tuple[int, ...]
Terms = dict[tuple[int, ...], Any]


@dataclass(frozen=True)
class Kronecker:
    """The points ``z_i = Q[i](u) / P'(u)``, one for each root ``u`` of ``P``.

    ``P`` is square-free, and 1 if there is no point. All polynomials lie in ``QQ['u']`` and
    have integer coefficients. ``certificate`` says why no solution is missing.
    """

    P: Any
    Q: tuple[Any, ...]
    certificate: str = ""

    @property
    def is_complete(self) -> bool:
        """Whether it is proved that no solution is missing."""
        return self.certificate != SUBSTITUTION_ALONE


def normalized(P: Any, Q: Sequence[Any], certificate: str) -> Kronecker:
    """Reduce the ``Q`` modulo ``P``, and scale all together to coprime integer coefficients."""
    lead = P.leading_coefficient()
    polynomials = [P / lead, *(q % P / lead for q in Q)]
    scale = lcm([f.denominator() for f in polynomials])
    P, *numerators = (scale * f for f in polynomials)
    return Kronecker(P, tuple(numerators), certificate)


def no_points(variables: int, certificate: str) -> Kronecker:
    """Return the representation of the empty set."""
    return Kronecker(UNIVARIATE.one(), (UNIVARIATE.zero(),) * variables, certificate)


def partial_numerators(Q: Sequence[Any], kept: Any, rest: Any) -> list[Any]:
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
    """

    def __init__(self, points: Kronecker) -> None:
        P = INTEGER_U(points.P)
        self.P = P // P.content()
        bases = [*(INTEGER_U(q) for q in points.Q), P.derivative()]
        self._power = cache(lambda index, exponent: bases[index] ** exponent)
        # A coordinate that equals u needs no denominator.
        plain = P.derivative().shift(1) - P.degree() * P
        self._plain = next((i for i, q in enumerate(bases[:-1]) if q == plain), None)

    def numerator(self, polynomial: Any) -> Any:
        """Return an integer polynomial that vanishes at the same roots of ``P``."""
        terms: Terms = {}
        scale = polynomial.denominator()
        for exponents, value in polynomial.dict().items():
            key, coefficient = list(exponents), INTEGER_U(ZZ(scale * value))
            if self._plain is not None:
                coefficient, key[self._plain] = coefficient.shift(key[self._plain]), 0
            terms[tuple(key)] = terms.get(tuple(key), 0) + coefficient
        return self._homogenized(terms)[0] if terms else INTEGER_U.zero()

    def vanishes(self, polynomial: Any) -> bool:
        """Return whether the polynomial is zero at every point."""
        numerator = self.numerator(polynomial)
        # By Gauss's lemma a primitive P that divides over Q divides over Z.
        return bool(numerator // self.P * self.P == numerator)

    def _homogenized(self, terms: Terms) -> tuple[Any, int]:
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
