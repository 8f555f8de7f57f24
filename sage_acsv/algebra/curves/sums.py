"""Sums of a rational function over some roots of a curve, and polynomial equations for them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import comb, factorial, prod
from typing import NamedTuple

from sage.arith.functions import lcm
from sage.arith.misc import gcd
from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial, Rational, Univariate
from sage_acsv.algebra.curves.curve import in_t
from sage_acsv.algebra.numbers.balls import last_left
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.algebra.polynomials.factoring import irreducible_factors
from sage_acsv.algebra.solving import singular
from sage_acsv.errors import SizeLimitError
from sage_acsv.runtime import tick

HIGHEST_DEGREE = 130

# A power series in a second variable, as the list of its coefficients in QQ[t].
Series = list[Univariate]


class SumOverRoots(NamedTuple):
    """The sum of ``numerator/denominator`` over ``count`` roots of a square-free polynomial."""

    polynomial: Polynomial
    count: int  # type: ignore[assignment]
    numerator: Polynomial
    denominator: Polynomial


def rows(polynomial: Polynomial) -> list[Univariate]:
    """Return the coefficients of the powers of ``u``, as polynomials in ``t``."""
    found: list[dict[int, Rational]] = [{} for _ in range(polynomial.degrees()[1] + 1)]
    for (i, j), value in polynomial.dict().items():
        found[j][i] = value
    return [UNIVARIATE(row) for row in found]


def from_rows(coefficients: Sequence[Univariate]) -> Polynomial:
    """Undo :func:`rows`."""
    terms = {(i, j): c for j, row in enumerate(coefficients) for i, c in row.dict().items()}
    return singular.polynomial_ring(2)(terms)


def section(polynomial: Univariate, step: int) -> Univariate:
    """Keep the powers of ``t`` that are multiples of the step, and put ``t`` for ``t^step``."""
    return UNIVARIATE(polynomial.list()[::step])


def rotation_invariant(polynomial: Univariate, step: int) -> Univariate:
    """Return a multiple of a polynomial that is one in ``t^step``."""
    if polynomial == section(polynomial, step)(UNIVARIATE.gen() ** step):
        return polynomial
    t, u = singular.polynomial_ring(2).gens()
    norm = in_t(singular.resultant(polynomial(u), u**step - t, u))
    return norm(UNIVARIATE.gen() ** step)


def values_polynomial(
    polynomial: Polynomial, numerator: Polynomial, denominator: Polynomial
) -> Polynomial:
    """Return a polynomial whose roots are the values of a quotient at the roots of another."""
    ring = singular.polynomial_ring(3)
    t, value, u = ring.gens()
    relation = denominator(t, u) * value - numerator(t, u)
    found = singular.resultant(polynomial(t, u), relation, u)
    return found(*polynomial.parent().gens(), 0)


def _product(left: Series, right: Series) -> Series:
    tick()
    return [sum(left[i] * right[n - i] for i in range(n + 1)) for n in range(len(left))]


def _exp(series: Series) -> Series:
    result, slopes = [UNIVARIATE.one()], [c * i for i, c in enumerate(series)]
    for n in range(1, len(series)):
        tick()
        result.append(sum(slopes[i] * result[n - i] for i in range(1, n + 1)) / n)
    return result


def _log(series: Series, length: int) -> Series:
    """The logarithm of a series that starts with 1."""
    slopes = [UNIVARIATE.zero()]
    for n in range(1, length):
        known = sum(series[i] * slopes[n - i] for i in range(1, min(n, len(series))))
        slopes.append((series[n] * n if n < len(series) else slopes[0]) - known)
    return [c / max(i, 1) for i, c in enumerate(slopes)]


def _pole_bound(coefficients: list[Univariate]) -> Univariate:
    """The least polynomial whose product with each root is integral, by Newton's polygon."""
    *lower, leading = coefficients
    bound = UNIVARIATE.one()
    for factor, power in leading.factor():
        slopes = (QQ(power - c.valuation(factor)) / i for i, c in enumerate(lower[::-1], 1) if c)
        bound *= factor ** max([0, *(slope.ceil() for slope in slopes)])
    return bound


def _subset_sums(
    coefficients: list[Univariate], scale: Univariate, count: int, length: int
) -> Series:
    """The sum of ``exp(x * scale * sum(S))`` over the sets S of that many roots."""
    leading = coefficients[-1]
    reverse = [c * scale**i // leading for i, c in enumerate(coefficients[::-1])]
    # The logarithm of the reversed polynomial holds the power sums of the roots.
    powers = [-c * i / factorial(i) for i, c in enumerate(_log(reverse, length))]
    powers[0] = UNIVARIATE(len(coefficients) - 1)
    symmetric = [[UNIVARIATE(int(i == 0)) for i in range(length)]]
    for k in range(1, count + 1):  # Newton's identities, for the exp(x * scale * root)
        parts = [
            _product(symmetric[k - j], [c * j**i * (-1) ** (j - 1) for i, c in enumerate(powers)])
            for j in range(1, k + 1)
        ]
        symmetric.append([sum(column) / k for column in zip(*parts)])
    return symmetric[count]


def annihilator(summands: Sequence[SumOverRoots], step: int) -> Polynomial:
    """Return a polynomial in ``(t, u)`` that the section of the total is a root of.

    Its roots are the totals for all choices of roots. They are found from their power sums,
    whose exponential series multiply when sums are added (Bostan, Dumont and Salvy).

    EXAMPLES::

        sage: from sage_acsv.algebra.curves.sums import SumOverRoots, annihilator
        sage: R.<t, u> = QQ[]
        sage: annihilator([SumOverRoots(u^2 - t, 1, u + 1, R(1))], 1)(t, u)  # 1 + sqrt(t)
        u^2 - t - 2*u + 1
    """
    degree = prod(comb(s.polynomial.degrees()[1], s.count) for s in summands) ** step
    if degree > HIGHEST_DEGREE:
        raise SizeLimitError(
            f"the equation may have the degree {degree}, past the limit of {HIGHEST_DEGREE} on "
            "the degree of an equation",
            advice="Use recurrence() or analyze, which do not need the equation.",
        )
    values = [rows(values_polynomial(s.polynomial, s.numerator, s.denominator)) for s in summands]
    scale = rotation_invariant(lcm([UNIVARIATE.one(), *map(_pole_bound, values)]), step)
    total = [UNIVARIATE(int(i == 0)) for i in range(degree + 1)]
    for summand, coefficients in zip(summands, values):
        total = _product(total, _subset_sums(coefficients, scale, summand.count, degree + 1))
    if step > 1:  # the section is the mean over the rotations of t
        logarithm = _log([c / total[0][0] for c in total], degree + 1)
        total = [c * degree for c in _exp([section(c, step) * step for c in logarithm])]
        scale = section(scale, step) * step
    reverse = _exp([-c * factorial(i - 1) if i else 0 * c for i, c in enumerate(total)])
    coefficients = [c * scale**j for j, c in enumerate(reverse[::-1])]
    return from_rows(primitive(coefficients))


def primitive(polynomials: Sequence[Univariate]) -> list[Univariate]:
    """Divide polynomials in ``t``, not all zero, by their greatest common divisor in ``ZZ[t]``."""
    common = UNIVARIATE.zero()
    for polynomial in sorted(polynomials, key=lambda f: f.degree()):
        common = common.gcd(polynomial) if common.degree() else common
    reduced = [f // common for f in polynomials]
    content = gcd([f.numerator().content() / f.denominator() for f in reduced])
    return [f / content for f in reduced]


def vanishing_factor(
    polynomial: Polynomial, misses: Callable[[Polynomial, int], bool]
) -> Polynomial:
    """Return the irreducible factor that a root of the polynomial is a root of.

    ``misses(factor, length)`` says whether that many terms of the root prove that it is not.
    """
    factors = [f for f, _ in irreducible_factors(polynomial) if f.degrees()[1]]
    return last_left(factors, misses, start=4)
