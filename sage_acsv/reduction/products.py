"""A denominator whose factors fall into sets of disjoint variables: the diagonals multiply."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce
from itertools import product

from sage.matrix.constructor import matrix

from sage_acsv._types import FieldElement, Scalar
from sage_acsv.algebra.numbers.clusters import first_equal
from sage_acsv.algebra.numbers.convert import simplified
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.moduli import compare_moduli
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.algebra.polynomials.laurent import Exponent
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.errors import VanishingExpansionError
from sage_acsv.records.problem import Problem, RationalProblem
from sage_acsv.records.scale import Scale, TermShape
from sage_acsv.records.theorem import Base, Fibre, Remainder, Theorem, distinct_fibres
from sage_acsv.reduction.classes import DominantSum, PointTerms
from sage_acsv.runtime import note
from sage_acsv.sources import RationalFunction

Axes = tuple[int, ...]
# How many orders that cancel between the parts are passed over.
_DEPTH = 4


def separation(problem: RationalProblem) -> tuple[Axes, Axes] | None:
    """Divide the variables in two sets that no factor links, and on both of which r is not 0.

    EXAMPLES::

        sage: from sage_acsv.examples import problem_of
        sage: from sage_acsv.reduction.products import separation
        sage: separation(problem_of(SR("1/((1 - x - z)*(1 - y))")))
        ((0, 2), (1,))
    """
    if not problem.has_rational_direction or problem.basis:
        return None
    axes = range(len(problem.names))
    first = {next(i for i in axes if problem.direction[i])}
    supports = [{i for i in axes if factor.degrees()[i]} for factor, _ in problem.source.factors]
    for _ in supports:
        first = first.union(*(support for support in supports if support & first))
    second = tuple(i for i in axes if i not in first)
    return (tuple(sorted(first)), second) if any(problem.direction[i] for i in second) else None


def _part(
    problem: RationalProblem, axes: Axes, numerator: dict[Exponent, FieldElement]
) -> RationalProblem:
    ring = polynomial_ring(len(axes)).change_ring(problem.source.field)

    def own(vector: Sequence[Scalar]) -> tuple[Scalar, ...]:
        return tuple(vector[i] for i in axes)

    factors = tuple(
        (ring({own(e): c for e, c in factor.dict().items()}), power)
        for factor, power in problem.source.factors
        if any(own(factor.degrees()))
    )
    names, shift, direction = map(own, (problem.names, problem.source.shift, problem.direction))
    return Problem(names, RationalFunction(ring(numerator), shift, factors), direction)


def _summands(
    problem: RationalProblem, sides: tuple[Axes, Axes]
) -> list[tuple[RationalProblem, RationalProblem]]:
    """Write the function as a shortest sum of products, by the rank of its numerator."""
    terms = problem.source.numerator.dict()
    entries = {tuple(tuple(e[i] for i in axes) for axes in sides): c for e, c in terms.items()}
    left, right = (sorted({key[k] for key in entries}) for k in (0, 1))
    table = matrix(problem.source.field, [[entries.get((a, b), 0) for b in right] for a in left])
    firsts = (_part(problem, sides[0], dict(zip(left, table.column(j)))) for j in table.pivots())
    seconds = (_part(problem, sides[1], dict(zip(right, row))) for row in table.rref().rows())
    return list(zip(firsts, seconds))


def has_mixed_signs(problem: RationalProblem) -> bool:
    """Whether some factor is not ``1 - P`` with P non-negative."""
    return any(sum(c > 0 for c in H.coefficients()) > 1 for H, _ in problem.source.factors)


def _product(a: Base | None, b: Base | None, power: int = 1) -> Number:
    """Multiply in small fields, since a number in a tower of both parts' is shown as a decimal."""
    assert isinstance(a, Number) and isinstance(b, Number)  # the direction is rational
    return simplified(simplified(a**power) * simplified(b**power))


def _fibre(sides: tuple[Axes, Axes], fibres: Sequence[Fibre]) -> Fibre:
    size = sum(map(len, sides))
    rows = [dict(zip(axes, row)) for axes, f in zip(sides, fibres) for row in f.chart.basis]
    return Fibre(
        Chart(tuple(tuple(row.get(i, 0) for i in range(size)) for row in rows)),
        fibres[0].coordinates + fibres[1].coordinates,
        tuple(axes[i] for axes, fibre in zip(sides, fibres) for i in fibre.zeros),
    )


def _sum_of_products(pairs: list[tuple[Theorem, Theorem]], stride: int) -> Theorem:
    """Multiply out the pairs, which are of equal growth; keep the terms above the error."""
    ordered = (each for pair in pairs for each in (pair, pair[::-1]))
    errors = [a.remainder.scale * b.terms[0].shape.scale for a, b in ordered if a.remainder.scale]

    def source(base: Number, shape: TermShape, constant: Number) -> PointTerms:
        return PointTerms(base, 1, lambda _: [(0, shape, constant)])

    products = [(s, t) for a, b in pairs for s, t in product(a.terms, b.terms)]
    bases = [_product(s.base, t.base, stride) for s, t in products]
    sums: dict[tuple[int, TermShape], Number] = {}
    for (s, t), first in zip(products, first_equal(bases)):
        key = first, s.shape.times(t.shape)
        sums[key] = simplified(_product(s.constant, t.constant) + sums.get(key, 0))
    sources = [source(bases[first], shape, value) for (first, shape), value in sums.items()]
    total, error = DominantSum(sources, stride), max(errors, default=None)
    least = min(s.power + t.power for s, t in products) - 1
    terms = total.terms(error.power if error else least)
    return Theorem(tuple(terms), Remainder(total.growth(), error))


def _fastest(pairs: list[tuple[Theorem, Theorem]]) -> list[tuple[Theorem, Theorem]]:
    def order(*both: tuple[Theorem, Theorem]) -> int:
        return compare_moduli(*(_product(a.growth, b.growth) for a, b in both))

    best = reduce(lambda a, b: b if order(a, b) < 0 else a, pairs)
    return [pair for pair in pairs if pair is best or order(pair, best) == 0]


def by_parts(
    problem: RationalProblem,
    sides: tuple[Axes, Axes],
    prove: Callable[[RationalProblem, int], Theorem],
    precision: int,
) -> Theorem:
    """Prove the asymptotics of the parts, to as many orders as it takes, and multiply them.

    ``prove`` makes no assumption.
    """
    summands = _summands(problem, sides)
    first, second = (", ".join(problem.names[i] for i in axes) for axes in sides)
    note(
        "Reduction",
        f"No factor links the variables `({first})` with `({second})`. So the diagonal is "
        + ("the product" if len(summands) == 1 else f"a sum of {len(summands)} products")
        + " of diagonals in each set, which are analyzed in turn.",
    )
    for orders in range(precision, precision + _DEPTH + 1):
        proved = [(prove(a, orders), prove(b, orders)) for a, b in summands]
        if not (pairs := [(a, b) for a, b in proved if a.terms and b.terms]):
            reason = "it is a product, in disjoint variables, with a diagonal that is"
            return Theorem(zero_reason=f"{reason} eventually zero")
        pairs = _fastest(pairs)
        found = _sum_of_products(pairs, problem.stride)
        known = found.remainder.scale
        if not found.terms:
            if known is None:
                break
            continue
        error = found.terms[0].power - precision
        if known and known.power > error:
            continue
        kept = tuple(term for term in found.terms if term.power > error)
        is_whole = known is None and kept == found.terms
        fibres = [_fibre(sides, both) for a, b in pairs for both in product(a.fibres, b.fibres)]
        return replace(
            found,
            terms=kept,
            remainder=Remainder(found.growth, None if is_whole else Scale.of(error)),
            fibres=distinct_fibres(fibres),
        )
    power = found.terms[0].power if found.terms else known and known.power
    bound = "exponentially smaller than rho^n" if power is None else f"O(rho^n * n^({power}))"
    raise VanishingExpansionError(
        f"the terms of the diagonals in ({first}) and in ({second}) cancel in their product; what "
        f"is proved is that the diagonal is {bound} with rho = {found.growth}"
    )
