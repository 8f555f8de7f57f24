"""Proofs that the divisors which do not vanish at a positive point have no zero on its polydisk."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage_acsv.algebra.functions.program import Program, Term
from sage_acsv.algebra.numbers.balls import precisions, surely_less
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.algebra.polynomials.laurent import Evaluator
from sage_acsv.routes.acsv.geometry.minimality.slices import schur_cohn

_MOST_BITS = 2048
_HIGHEST_DEGREE = 200


def _in_one_monomial(terms: Sequence[Term], radii: Sequence[Any]) -> bool | None:
    """Test a polynomial in one monomial: False if that fails, None if the balls are too wide."""
    if any(powers for _, _, powers in terms):
        return False
    chart = Chart.spanning(e for _, e, _ in terms)
    # The exponents of a power series lie on one side of 0.
    degrees = [abs(int((chart.coordinates(e) or ())[0])) for _, e, _ in terms]
    if chart.rank > 1 or max(degrees) > _HIGHEST_DEGREE:
        return False
    at = Evaluator(radii)
    coefficients = [at.one * 0] * (max(degrees) + 1)
    for degree, (value, exponents, _) in zip(degrees, terms):
        coefficients[degree] += at.monomial(exponents) * value
    has_zero = schur_cohn(coefficients)
    return None if has_zero is None else not has_zero


def are_apart(program: Program, divisors: set[int], point: Sequence[Number]) -> bool:
    """Try the proof for sums that include their own divisors, and do not vanish at the origin."""
    # The majorant of a sum rests on those of its divisors, so these get no other test.
    inner, left = program.divisors(divisors), set(divisors)
    for precision in precisions(_MOST_BITS):
        if not left:
            break
        radii = [z.ball(precision) for z in point]
        bounds = program.majorants(left, [z.real() for z in radii])
        for k in sorted(left):
            constant = abs(program.constants[k])
            if surely_less(bounds[k], constant):
                left.remove(k)
            elif k in inner:
                if surely_less(constant, bounds[k]):
                    return False
                break
            elif is_apart := _in_one_monomial(program.sums[k], radii):
                left.remove(k)
            elif is_apart is False and surely_less(constant, bounds[k]):
                return False
    return not left
