"""Multiply factors together again where factoring hid a period, as in ``1 - x^1000``."""

from __future__ import annotations

from math import gcd, prod

from sage_acsv._types import Polynomial, Univariate
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.algebra.polynomials.laurent import Exponent
from sage_acsv.records.problem import RationalProblem
from sage_acsv.reduction.face import ray_of, support


def _in_highest_power(factors: list[Polynomial], ray: Exponent) -> list[Polynomial]:
    """Factor a product anew, as a polynomial in the highest power of its monomial."""
    ring = factors[0].parent()
    product: Univariate = prod(
        UNIVARIATE({gcd(*e): c for e, c in f.dict().items()}) for f in factors
    )
    step = gcd(*product.exponents())
    if step == 1:
        return factors
    pieces = UNIVARIATE(product.list()[::step]).factor()
    return [
        ring({tuple(i * step * e for e in ray): c / piece[0] for i, c in piece.dict().items()})
        for piece, _ in pieces
    ]


def regrouped(problem: RationalProblem) -> RationalProblem:
    """Return the same function with fewer factors, if their exponents span a coarser lattice.

    The new factors are irreducible in the variables of that lattice, which is what a model needs,
    and one point there stands for many.

    EXAMPLES::

        sage: from sage_acsv.examples import problem_of
        sage: from sage_acsv.reduction.regrouping import regrouped
        sage: regrouped(problem_of(1/(1 - x^6))).source.factors
        ((-z0^6 + 1, 1),)
    """
    if not (problem.source.is_over_q and problem.has_rational_direction):
        return problem
    groups: dict[tuple[Exponent | None, int], list[Polynomial]] = {}
    for factor, power in problem.source.factors:
        groups.setdefault((ray_of(factor), power), []).append(factor)
    factors = tuple(
        (factor, power)
        for (ray, power), group in groups.items()
        for factor in (group if ray is None or len(group) == 1 else _in_highest_power(group, ray))
    )
    if len(factors) == len(problem.source.factors):
        return problem
    joined = problem.changed(factors=factors)
    chart = Chart.spanning(support(joined))
    new = set(factors) - set(problem.source.factors)
    return joined if all(_is_irreducible(factor, chart) for factor, _ in new) else problem


def _is_irreducible(factor: Polynomial, chart: Chart) -> bool:
    """Whether a polynomial in one monomial is irreducible in the variables of a chart."""
    terms = {gcd(*map(int, chart.coordinates(e) or ())): c for e, c in factor.dict().items()}
    return bool(UNIVARIATE(terms).is_irreducible())
