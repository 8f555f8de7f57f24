"""A plane curve ``P(t, u) = 0``, and the values of ``t`` at which its roots may be singular."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from sage.rings.real_arb import RealBallField

from sage_acsv._types import Polynomial, RealBall, Ring, Scalar, Univariate
from sage_acsv.algebra.curves.fields import RATIONALS, Embedding, embed
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.algebra.polynomials.laurent import Laurent, from_polynomial
from sage_acsv.algebra.solving import singular

BOUNDS = RealBallField(53)


def in_t(polynomial: Polynomial) -> Univariate:
    """Turn a polynomial in ``(t, u)`` that is free of ``u`` into one in one variable."""
    return UNIVARIATE({e[0]: c for e, c in polynomial.dict().items()})


def specialized(terms: Laurent, ring: Ring, point: Scalar) -> Univariate:
    """Return the polynomial in ``u`` at a value of ``t``, which is exact or a ball."""
    powers = {i: point**i for i in {i for i, _ in terms}}
    coefficients = [ring.base_ring().zero()] * (1 + max(j for _, j in terms))
    for (i, j), value in terms.items():
        coefficients[j] += powers[i] * value
    return ring(coefficients)


def prime_factors(polynomial: Univariate) -> dict[Univariate, int]:
    """Return the monic irreducible factors other than the variable, with their multiplicities."""
    rest = polynomial >> polynomial.valuation()
    return {factor.monic(): int(power) for factor, power in rest.factor()}


def meeting(first: Polynomial, second: Polynomial) -> dict[Univariate, int]:
    """Return the polynomials in ``t`` at whose zeros two coprime curves meet."""
    return prime_factors(in_t(singular.resultant(first, second, first.parent().gen(1))))


class Orbit:
    """The zeros of one irreducible polynomial in ``t``: one element of a field, and its images."""

    def __init__(self, polynomial: Univariate) -> None:
        self.polynomial = polynomial
        self.field, self.element = RATIONALS.adjoin(polynomial)
        self.zeros = [Zero(self, e, embed(self.element, e)) for e in self.field.embeddings]


@dataclass(frozen=True, eq=False)
class Zero:
    """One value of ``t`` in an orbit."""

    orbit: Orbit
    embedding: Embedding
    value: Number


class Curve:
    """The zeros of a polynomial in ``(t, u)`` that is irreducible and not free of ``u``.

    If given, ``branching`` holds irreducible polynomials in ``t`` outside whose zeros and 0 no root
    is branched. That spares the discriminant, most of whose zeros may be mere crossings.

    EXAMPLES::

        sage: from sage_acsv.algebra.curves.curve import Curve
        sage: R.<t, u> = QQ[]
        sage: [factor.roots() for factor in Curve(1 - u + t*u^2).singular_factors]
        [[(1/4, 1)]]
    """

    def __init__(self, polynomial: Polynomial, branching: set[Univariate] | None = None) -> None:
        self.polynomial, self.branching = polynomial, branching
        self.terms = from_polynomial(polynomial)
        self.degree = max(j for _, j in self.terms)
        self.leading = UNIVARIATE({i: c for (i, j), c in self.terms.items() if j == self.degree})

    @cached_property
    def poles(self) -> dict[Univariate, int]:
        """The factors of the leading coefficient."""
        return prime_factors(self.leading)

    @cached_property
    def singular_factors(self) -> set[Univariate]:
        """Away from 0 and the zeros of these, the roots are analytic functions.

        Unless ``branching`` was given, they are distinct there too.
        """
        if self.branching is not None:
            return {*self.poles, *self.branching}
        slope = self.polynomial.derivative(self.polynomial.parent().gen(1))
        return {*self.poles, *(meeting(self.polynomial, slope) if self.degree > 1 else ())}

    def root_bound(
        self, low: RealBall, high: RealBall, gaps: list[tuple[RealBall, int]]
    ) -> RealBall:
        """Bound all roots where ``low <= |t| <= high``, by Fujiwara's bound.

        ``gaps`` has for each non-zero zero p of the leading coefficient a lower bound on all
        values of ``|log(t/p)|``, and the multiplicity. Then ``|1 - t/p| >= 1 - exp(-gap)``.
        """
        order = self.leading.valuation()
        least = BOUNDS(abs(self.leading[order]))
        for gap, multiplicity in gaps:
            least *= (-(-BOUNDS(gap)).expm1()) ** multiplicity
        sizes: dict[int, RealBall] = {}
        for (i, j), value in self.terms.items():
            if j < self.degree:
                size = BOUNDS(high if i > order else low) ** (i - order) * abs(value)
                sizes[j] = size + sizes.get(j, 0)
        bounds = (((size / least).log() / (self.degree - j)).exp() for j, size in sizes.items())
        return 2 * BOUNDS(max(bound.upper() for bound in bounds))
