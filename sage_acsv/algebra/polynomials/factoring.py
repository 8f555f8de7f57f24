"""Irreducible factors over Q, with a short cut where Singular's factoring is slow."""

from __future__ import annotations

from itertools import accumulate

from sage.arith.misc import gcd
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial
from sage_acsv.algebra.numbers.roots import UNIVARIATE, monic_factors
from sage_acsv.algebra.polynomials.laurent import Evaluator, Laurent, shifted

# Singular needs minutes for 1 - x^1000 - y^1000, but is the quicker way at middling degrees.
_HIGH_DEGREE = 24
# In one variable it needs up to a minute for 1 - x^1200, and PARI a tenth of a second.
_HIGH_DEGREE_IN_ONE_VARIABLE = 200


def split_monomial(polynomial: Polynomial) -> tuple[tuple[int, ...], Polynomial]:
    """Return the exponents of the largest monomial factor, and the cofactor."""
    ring = polynomial.parent()
    if polynomial.constant_coefficient():
        return (0,) * ring.ngens(), polynomial
    exponents = tuple(int(min(column)) for column in zip(*polynomial.exponents()))
    return exponents, polynomial // ring({exponents: 1})


def irreducible_factors(polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    """Return the irreducible factors with their multiplicities, up to a constant.

    EXAMPLES::

        sage: from sage_acsv.algebra.polynomials.factoring import irreducible_factors
        sage: R.<x, y> = QQ[]
        sage: irreducible_factors(3 * (x + y + 1)^2)
        [(x + y + 1, 2)]
    """
    degree = polynomial.degree()
    if degree <= 0:
        return []
    if degree == 1 or _is_known_irreducible(polynomial):
        return [(polynomial, 1)]
    is_high = degree >= _HIGH_DEGREE_IN_ONE_VARIABLE and polynomial.base_ring() is QQ
    if is_high and len(variables := polynomial.variables()) == 1:
        factors = UNIVARIATE({sum(e): c for e, c in polynomial.dict().items()}).factor()
        return [((f * f.denominator())(variables[0]), int(power)) for f, power in factors]
    return [(factor, int(power)) for factor, power in polynomial.factor()]


def _is_known_irreducible(polynomial: Polynomial) -> bool:
    """Try to prove irreducibility by one variable, x.

    If the degree in x is 1, or values for the others leave that degree and no factor, then in
    any factorization one factor is free of x, and so divides every coefficient of a power of x.
    """
    degrees = [(degree, i) for i, degree in enumerate(polynomial.degrees()) if degree]
    degree, index = min(degrees)
    is_high = len(degrees) > 1 and polynomial.degree() >= _HIGH_DEGREE
    if not (degree <= 2 or is_high) or polynomial.base_ring() is not QQ:
        return False
    ring, groups = polynomial.parent(), dict[int, Laurent]()
    for e, value in polynomial.dict().items():
        groups.setdefault(e[index], {})[shifted(tuple(e), index, -e[index])] = value

    def stays_irreducible(start: int) -> bool:
        at = Evaluator([ZZ(start + 7 * (i - (i > index))) for i in range(ring.ngens())])
        image = UNIVARIATE({k: at.value(group) for k, group in groups.items()})
        return image.degree() == degree and monic_factors(image)[0].degree() == degree

    if degree > 1 and not any(map(stays_irreducible, (2, -3, 5))):
        return False
    if any(len(group) == 1 and not any(*group) for group in groups.values()):
        return True  # one of the coefficients is a constant
    divisors = accumulate(map(ring, sorted(groups.values(), key=len)), gcd)
    return any(common.is_constant() for common in divisors)
