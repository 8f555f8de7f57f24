"""From a function and a direction to a ``Problem`` in lowest terms."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage_acsv.algebra.polynomials.factoring import irreducible_factors, split_monomial
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.errors import PoleAtOriginError
from sage_acsv.reading.direction import listed, names_for_constant, read_direction
from sage_acsv.reading.formula import Formula, Product
from sage_acsv.reading.numbers import brief
from sage_acsv.reading.parsing import parse
from sage_acsv.reading.variables import function_names
from sage_acsv.records.problem import Problem

Powers = list[tuple[Any, int]]


def read_problem(F: Any, r: Any = None) -> Problem:
    """Read a rational function and a direction.

    INPUT:

    - ``F`` -- a rational function over Q: a symbolic expression, a callable one, a polynomial,
      a Laurent polynomial, a quotient of polynomials, an element of a function field, a
      factorization, a SymPy expression or a number
    - ``r`` -- a list, tuple, vector, array or dict of non-negative real algebraic numbers, one for
      each variable (default: all ones)

    OUTPUT: a ``Problem``, whose ``shift`` is minus the exponents of the monomial that divides
    the denominator in lowest terms

    EXAMPLES::

        sage: from sage_acsv.reading import read_problem
        sage: x, y = var("x, y")
        sage: problem = read_problem((1 - x^2)/(x*(1 - x)*(2 - x - y)^3), {x: 2, y: 1})
        sage: problem.show(problem.numerator), problem.shift, problem.direction
        ('1/8 + 1/8*x', (-1, 0), (2, 1))
        sage: [(problem.show(H), m) for H, m in problem.factors]
        [('1 - 1/2*x - 1/2*y', 3)]
    """
    r = listed(r)
    names = function_names(F) or names_for_constant(r)
    formula = Formula(names)
    product = parse(F, formula)
    direction = read_direction(r, names)
    ring = polynomial_ring(len(names))
    numerator, shift, factors = _lowest_terms(product, formula.expand_sums(ring), ring)
    problem = Problem(names, numerator, shift, tuple(sorted(factors, key=_order)), direction)
    for factor, _ in problem.factors:
        if not factor.constant_coefficient():
            raise PoleAtOriginError(
                f"the factor {brief(problem.show(factor))} of the denominator vanishes at the "
                "origin, so the function has no power series there"
            )
    return problem


def _lowest_terms(
    product: Product, sums: Sequence[Any], ring: Any
) -> tuple[Any, tuple[int, ...], Powers]:
    """Return the numerator, the shift and the irreducible factors of the denominator."""
    constant, exponents = product.coefficient, product.exponents
    if not constant or not all(sums[number] for number, _ in product.powers):
        return ring.zero(), (0,) * ring.ngens(), []
    above: Powers = []
    below: dict[Any, int] = {}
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
    shift = tuple(min(e, 0) for e in exponents)
    return numerator, shift, [(factor, m) for factor, m in below.items() if m > 0]


def _normalized_factors(polynomial: Any) -> tuple[Any, Powers]:
    """Factor into a constant and irreducibles with constant term 1 (or else monic)."""
    unit, factors = polynomial.lc(), []
    for factor, multiplicity in irreducible_factors(polynomial):
        normalized = factor * ~(factor.constant_coefficient() or factor.lc())
        unit /= normalized.lc() ** multiplicity
        factors.append((normalized, multiplicity))
    return unit, factors


def _cancel(base: Any, power: int, below: dict[Any, int]) -> Any:
    """Divide the factors in ``below`` out of ``base^power``; return what is left of ``base``."""
    for factor in below:
        while below[factor] > 0 and factor.divides(base):
            base //= factor
            below[factor] -= power
    return base


def _order(pair: tuple[Any, int]) -> Any:
    """Sort factors by degree and then by their terms, whatever order Singular found them in."""
    terms = sorted((tuple(-e for e in key), value) for key, value in pair[0].dict().items())
    return pair[0].degree(), terms
