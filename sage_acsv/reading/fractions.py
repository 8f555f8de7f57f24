"""A rational function over Q in lowest terms."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage_acsv.algebra.polynomials.factoring import irreducible_factors, split_monomial
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.reading.parsing import parse
from sage_acsv.reading.unexpanded_sums import Product, UnexpandedSums

Powers = list[tuple[Any, int]]


def read_factored(F: Any, names: Sequence[str]) -> tuple[Any, tuple[int, ...], Powers]:
    """Return the numerator, the shift by a monomial denominator, and the other factors."""
    formula, ring = UnexpandedSums(names), polynomial_ring(len(names))
    product = parse(F, formula)
    return lowest_terms(product, formula.expand_sums(ring), ring)


def read_fraction(F: Any, names: Sequence[str]) -> tuple[Any, Any]:
    """Return the numerator and the denominator."""
    numerator, shift, factors = read_factored(F, names)
    ring = numerator.parent()
    return numerator, ring.prod(f**m for f, m in factors) * ring({tuple(-e for e in shift): 1})


def lowest_terms(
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
    return numerator, shift, sorted(((f, m) for f, m in below.items() if m > 0), key=_order)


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
