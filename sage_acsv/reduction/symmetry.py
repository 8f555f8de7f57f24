"""Average the numerator over the permutations that fix the denominator and the direction."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, permutations, product
from math import factorial, prod

from sage_acsv.algebra.polynomials.laurent import Exponent, Laurent, from_polynomial, to_polynomial
from sage_acsv.records.problem import RationalProblem
from sage_acsv.runtime import tick

# Past these, only exchanges of two variables are tried, and the average is given up.
_MOST_PERMUTATIONS = 720
_MOST_TERMS = 20_000


def _moved(exponent: Exponent, permutation: Exponent) -> Exponent:
    return tuple(exponent[i] for i in permutation)


def _candidates(problem: RationalProblem) -> Iterator[Exponent]:
    """Yield permutations that keep each variable's entry of r and its degrees in the factors."""
    size, keys, classes = len(problem.names), [], dict[int, list[int]]()
    for i, entry in enumerate(problem.direction):
        key = entry, sorted(factor.degrees()[i] for factor, _ in problem.source.factors)
        if key not in keys:
            keys.append(key)
        classes.setdefault(keys.index(key), []).append(i)
    groups = list(classes.values())
    if prod(factorial(len(members)) for members in groups) <= _MOST_PERMUTATIONS:
        for images in product(*map(permutations, groups)):
            moves = {i: j for pair in zip(groups, images) for i, j in zip(*pair)}
            yield tuple(moves[i] for i in range(size))
    else:
        for i, j in (pair for members in groups for pair in combinations(members, 2)):
            yield tuple({i: j, j: i}.get(k, k) for k in range(size))


def _symmetries(problem: RationalProblem) -> list[Exponent]:
    factors = [(from_polynomial(factor), power) for factor, power in problem.source.factors]

    def fixes(permutation: Exponent) -> bool:
        tick()
        return all(
            ({_moved(e, permutation): c for e, c in factor.items()}, power) in factors
            for factor, power in factors
        )

    return list(filter(fixes, _candidates(problem)))


def averaged(problem: RationalProblem) -> RationalProblem | None:
    """Return a problem with the same diagonal and a symmetric numerator; None if it is no other.

    A permutation that fixes the denominator and r keeps each coefficient of the diagonal.

    EXAMPLES::

        sage: from sage_acsv.examples import problem_of
        sage: from sage_acsv.reduction.symmetry import averaged
        sage: averaged(problem_of(SR("(x + 3*y)/(1 - x - y)"))).source.numerator
        2*z0 + 2*z1
    """
    if problem.source.numerator.number_of_terms() == 1:
        return None
    terms = from_polynomial(problem.source.numerator, problem.source.shift)
    means: Laurent = {}
    symmetries = _symmetries(problem)
    for exponent in (e for e in terms if e not in means):
        orbit, seen = [exponent], {exponent}
        for known in orbit:
            tick()
            new = {_moved(known, permutation) for permutation in symmetries} - seen
            orbit += new
            seen |= new
            if len(means) + len(orbit) > _MOST_TERMS:
                return None
        means.update(dict.fromkeys(orbit, sum(terms.get(e, 0) for e in orbit) / len(orbit)))
    if means == terms:
        return None
    shift = tuple(min(0, *column) for column in zip(*means))
    return problem.changed(numerator=to_polynomial(means, problem.source.ring, shift), shift=shift)
