"""Proofs that the divisors which do not vanish at a positive point have no zero on its polydisk."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from sage_acsv._types import Ball, RealBall
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.functions.sums_of_products import (
    TypedTerm,
    constant_term,
    divisors_in,
    sums_in,
    terms_of,
)
from sage_acsv.algebra.numbers.balls import precisions, surely_less
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.algebra.polynomials.laurent import Evaluator, by_degree
from sage_acsv.routes.acsv.geometry.minimality.slices import schur_cohn

_MOST_BITS = 2048
_HIGHEST_DEGREE = 200


def _in_one_monomial(terms: Sequence[TypedTerm], radii: Sequence[Ball]) -> bool | None:
    """Test a polynomial in one monomial: False if that fails, None if the balls are too wide."""
    if any(powers for _, _, powers in terms):
        return False
    chart = Chart.spanning(e for _, e, _ in terms)
    # The exponents of a power series lie on one side of 0.
    degrees = [abs(int((chart.coordinates(e) or ())[0])) for _, e, _ in terms]
    if chart.rank > 1 or max(degrees) > _HIGHEST_DEGREE:
        return False
    at = Evaluator(radii)
    values = (at.monomial(exponents) * value for value, exponents, _ in terms)
    has_zero = schur_cohn(by_degree(list(zip(degrees, values))))
    return None if has_zero is None else not has_zero


def _majorants(forms: Iterable[Form], radii: Sequence[RealBall]) -> dict[int, RealBall]:
    """Bound the distance of sums from their constant terms on a polydisk, by ``id``.

    The bound on a sum holds if those on its divisors are less than their constant terms.
    """
    at, bounds = Evaluator(radii), dict[int, RealBall]()
    for key, terms in sums_in(forms).items():
        bounds[key] = at.one * 0
        for value, exponents, powers in terms:
            size, start = at.monomial(exponents) * abs(value), abs(value)
            for base, m in powers:
                constant, bound = abs(constant_term(base)), bounds[id(base)]
                size *= (constant + (bound if m > 0 else -bound)) ** m
                start *= constant**m
            bounds[key] += size if any(exponents) else size - start
    return bounds


def are_apart(divisors: Sequence[Form], point: Sequence[Number]) -> bool:
    """Try the proof for these sums and their own divisors, none of which vanishes at the origin.

    EXAMPLES::

        sage: from sage_acsv.routes.acsv.newton.divisors import Number, are_apart
        sage: from sage_acsv.algebra.functions.sums_of_products import leaf_of
        sage: H = leaf_of({(0,): 1, (1,): 1, (2,): 1}, 1)  # its zeros are on the unit circle
        sage: [are_apart([H], [Number.of(w)]) for w in (9/10, 2)]
        [True, False]
    """
    # The majorant of a sum rests on those of its divisors, so these go first and get no other test.
    inner = divisors_in(divisors)
    left = {**inner, **{id(form): form for form in divisors}}
    for precision in precisions(_MOST_BITS):
        if not left:
            break
        radii = [z.ball(precision) for z in point]
        bounds = _majorants(left.values(), [z.real() for z in radii])
        for k, form in list(left.items()):
            constant = abs(constant_term(form))
            if surely_less(bounds[k], constant):
                del left[k]
            elif k in inner:
                if surely_less(constant, bounds[k]):
                    return False
                break
            elif is_apart := _in_one_monomial(terms_of(form), radii):
                del left[k]
            elif is_apart is False and surely_less(constant, bounds[k]):
                return False
    return not left
