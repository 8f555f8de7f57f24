"""A rational function over Q in lowest terms; polynomials and linear forms are special cases."""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm

from sage_acsv._types import Polynomial, Rational, Ring, UserInput
from sage_acsv.algebra.polynomials.factoring import irreducible_factors, split_monomial
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.reading.numbers import brief
from sage_acsv.reading.parsing import parse
from sage_acsv.reading.unexpanded_sums import Product, UnexpandedSums
from sage_acsv.sources import RationalFunction
from sage_acsv.sources.source import Variables


def read_factored(F: UserInput, names: Sequence[str]) -> RationalFunction:
    """Read a rational function. Unlike in a problem, a factor may still vanish at the origin."""
    formula = UnexpandedSums(names)
    return lowest_terms(formula, parse(F, formula), polynomial_ring(len(names)))


def read_fraction(F: UserInput, names: Sequence[str]) -> tuple[Polynomial, Polynomial]:
    """Return the numerator and the denominator."""
    source = read_factored(F, names)
    monomial = source.ring({tuple(-e for e in source.shift): 1})
    return source.numerator, monomial * source.ring.prod(f**m for f, m in source.factors)


def read_polynomial(expression: UserInput, names: Sequence[str], ring: Ring) -> Polynomial:
    """Read a polynomial over Q into a ring whose i-th generator stands for the i-th name.

    EXAMPLES::

        sage: from sage_acsv.reading.fractions import read_polynomial
        sage: x, y = var("x, y")
        sage: read_polynomial((x + 0.5)*y^2, ["y", "x"], QQ["a, b"])
        a^2*b + 1/2*a^2
    """
    polynomial = _polynomial(expression, names)
    if polynomial is None:
        raise ValueError(f"{brief(expression)} is not a polynomial; clear its denominator")
    unused = [ring.zero()] * (polynomial.parent().ngens() - len(names))
    return ring(polynomial(*ring.gens()[: len(names)], *unused))


def read_linear_form(form: UserInput, names: Sequence[str]) -> tuple[int, ...]:
    """Return the coefficient of each name in a non-zero linear form over Q, scaled to integers.

    EXAMPLES::

        sage: from sage_acsv.reading.fractions import read_linear_form
        sage: x, z = var("x, z")
        sage: read_linear_form(x/2 - 3*z, ["x", "y", "z"])
        (1, 0, -6)
    """
    try:
        polynomial = _polynomial(form, names)
    except (TypeError, ValueError) as error:
        raise type(error)(f"cannot read the linear form: {error}") from None
    if polynomial is None or polynomial.degree() > 1:
        raise ValueError(f"the form {brief(form)} is not linear, as x + 2*y is")
    if polynomial.constant_coefficient():
        raise ValueError(f"the form {brief(form)} is not linear: it has a constant term")
    if not polynomial:
        raise ValueError("the linear form is zero; give another, or none")
    coefficients = [polynomial.monomial_coefficient(z) for z in polynomial.parent().gens()]
    scale = lcm(*(int(c.denominator()) for c in coefficients))
    return tuple(int(c * scale) for c in coefficients)


def _polynomial(expression: UserInput, names: Sequence[str]) -> Polynomial:
    """Return the expression as a polynomial, or ``None`` if it is a proper fraction."""
    # A ring needs at least one generator; no variable has the empty name.
    source = read_factored(expression, tuple(names) or ("",))
    return None if source.factors or any(source.shift) else source.numerator


def pole_at_origin(variables: Variables, factor: Polynomial) -> str:
    """Say that a factor leaves the function no power series."""
    return (
        f"the factor {brief(variables.show(factor))} of the denominator vanishes at the origin, "
        "so the function has no power series there"
    )


def lowest_terms(formula: UnexpandedSums, product: Product, ring: Ring) -> RationalFunction:
    """Multiply out a product of the formula's sums, factor its denominator, and cancel."""
    sums, constant, exponents = formula.expand_sums(ring), product.coefficient, product.exponents
    if not constant or not all(sums[number] for number, _ in product.powers):
        return RationalFunction(ring.zero(), (0,) * ring.ngens(), ())
    above = []
    below: dict[Polynomial, int] = {}
    for number, power in product.powers:
        monomial, rest = split_monomial(sums[number])
        exponents = tuple(e + power * m for e, m in zip(exponents, monomial))
        if power > 0:
            above.append((rest, power))
            continue
        unit, factors = _normalized_factors(rest)
        constant *= unit**power
        for factor, multiplicity in factors:
            below[factor] = below.get(factor, 0) - power * multiplicity
    numerator = ring({tuple(max(e, 0) for e in exponents): constant})
    for base, power in above:
        numerator *= _cancel(base, power, below) ** power
    numerator *= ring.prod(factor**-m for factor, m in below.items() if m < 0)
    poles = sorted(((f, m) for f, m in below.items() if m > 0), key=_order)
    return RationalFunction(numerator, tuple(min(e, 0) for e in exponents), tuple(poles))


def _normalized_factors(polynomial: Polynomial) -> tuple[Rational, list[tuple[Polynomial, int]]]:
    """Factor into a constant and irreducibles with constant term 1 (or else monic)."""
    unit, factors = polynomial.lc(), []
    for factor, multiplicity in irreducible_factors(polynomial):
        normalized = factor * ~(factor.constant_coefficient() or factor.lc())
        unit /= normalized.lc() ** multiplicity
        factors.append((normalized, multiplicity))
    return unit, factors


def _cancel(base: Polynomial, power: int, below: dict[Polynomial, int]) -> Polynomial:
    """Divide the factors in ``below`` out of ``base^power``; return what is left of ``base``."""
    for factor in below:
        while below[factor] > 0 and factor.divides(base):
            base //= factor
            below[factor] -= power
    return base


def _order(pair: tuple[Polynomial, int]) -> tuple[object, ...]:
    """Sort factors by degree and then by their terms, whatever order Singular found them in."""
    terms = sorted((tuple(-e for e in key), value) for key, value in pair[0].dict().items())
    return pair[0].degree(), terms
