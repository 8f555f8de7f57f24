"""The factors of the denominator as walls: multiplied back to the form 1 - P, where they were."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, combinations, islice
from math import prod

from sage.arith.misc import euler_phi
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from sage_acsv._types import Polynomial
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.algebra.polynomials.laurent import Exponent
from sage_acsv.reading.numbers import brief
from sage_acsv.records.atlas import Powers, Space, Wall
from sage_acsv.runtime import tick
from sage_acsv.sources.source import Variables

_MOST_PRODUCTS = 2000


def show(space: Space, *polynomials: Polynomial) -> str:
    """Write factors in the user's variables."""
    variables = Variables((*space.names, *space.indices, *space.weights))
    return " and ".join(brief(variables.show(f * f.denominator())) for f in polynomials)


def exponents_of(walls: Iterable[Wall]) -> list[Exponent]:
    """Return the exponents of some walls."""
    return sorted({e for wall in walls for e in wall.exponents})


def rank_of(walls: Iterable[Wall]) -> int:
    """Return the dimension that the exponents of some walls span."""
    return int(matrix(ZZ, exponents_of(walls)).rank())


def cone_of(walls: Iterable[Wall]) -> Polyhedron:
    """Return the cone that the exponents of some walls span."""
    return Polyhedron(rays=exponents_of(walls), base_ring=ZZ)


def _constant(space: Space, polynomial: Polynomial) -> Polynomial:
    return polynomial.subs(dict.fromkeys(space.z, space.ring.zero()))


def _is_aligned(space: Space, polynomial: Polynomial) -> bool:
    """Whether the terms with a coordinate are negative, and those without are positive."""
    terms = polynomial.dict().items()
    return all((value < 0) == any(tuple(e)[: space.dimension]) for e, value in terms)


def _core(space: Space, group: Sequence[Polynomial]) -> Polynomial:
    """Return the factor of a product 1 - P that has its positive zeros.

    At fixed weights the product changes its sign once on the diagonal, and so does just one factor.
    """
    diagonal = [UNIVARIATE.gen()] * space.dimension
    diagonal += [UNIVARIATE.one()] * (space.ring.ngens() - space.dimension)
    return next(f for f in group if (line := f(*diagonal))[0] * line.lc() < 0)


def _cyclotomic_order(space: Space, factor: Polynomial, core: Polynomial) -> int:
    """Return n if the core is 1 - Q and the factor is the n-th cyclotomic polynomial of Q; or 0."""
    constant = _constant(space, core)
    degree, step = (max(map(sum, space.exponents(f))) for f in (factor, core))
    ratio, rest = divmod(degree, step)
    for n in range(2, 0 if rest else 7 * ratio):  # n < 7 phi(n) below 10^18
        if euler_phi(n) == ratio:
            terms = enumerate(UNIVARIATE.cyclotomic_polynomial(n))
            value: Polynomial = sum(
                c * (constant - core) ** k * constant ** (ratio - k) for k, c in terms if c
            )
            if value * factor.lc() == factor * value.lc():
                return n
    return 0


def _powers_of_cores(
    space: Space, left: Counter[Polynomial]
) -> Iterator[tuple[Polynomial, Polynomial]]:
    """Yield pairs (1 - Q^n, 1 - Q), and take the factors of the first out of those left."""
    cores = [f for f in left if _is_aligned(space, f)]
    found = [
        (n, factor, core)
        for factor in left
        for core in (() if factor in cores else cores)
        if (n := _cyclotomic_order(space, factor, core))
    ]
    for n, factor, core in sorted(found, key=lambda triple: -triple[0]):
        constant = _constant(space, core)
        member = constant**n - (constant - core) ** n
        while left[factor] > 0:
            left.subtract([f for f in left if f.divides(member)])
            yield member, core


def _groups(factor: Polynomial, others: Sequence[Polynomial]) -> Iterator[tuple[Polynomial, ...]]:
    """Yield a factor with a few others, the fewest first."""
    groups = chain.from_iterable(combinations(others, size) for size in range(1, len(others) + 1))
    for group in islice(groups, _MOST_PRODUCTS):
        tick()
        yield factor, *group


def _index(space: Space, polynomials: Iterable[Polynomial]) -> int:
    """Return the index of the lattice of the exponents among the integer points of its span."""
    rows = matrix(ZZ, [e for f in polynomials for e in space.exponents(f)])
    return int(prod(filter(None, rows.elementary_divisors())))


def _join_conjugates(space: Space, left: Counter[Polynomial]) -> None:
    """Multiply together the factors that roots of unity permute, as they have the same tori."""
    waiting = [f for f in +left if not _is_aligned(space, f)]
    while waiting:
        factor = waiting.pop()
        others = [f for f in +left if f != factor and left[f] == left[factor]]
        for group in _groups(factor, others):
            if _index(space, [whole := prod(group)]) > _index(space, group):
                left[whole] = left[factor]
                left.subtract(dict.fromkeys(group, left[whole]))
                waiting = [f for f in waiting if f not in group] + [whole]
                break


def _members(space: Space, left: Counter[Polynomial]) -> Iterator[tuple[Polynomial, Polynomial]]:
    """Yield products of the factors, each with the one that has its positive zeros."""
    yield from _powers_of_cores(space, left)
    for factor in [f for f in left if not _is_aligned(space, f)]:
        while left[factor] > 0:
            groups = _groups(factor, list((left - Counter([factor])).elements()))
            if not (group := next((g for g in groups if _is_aligned(space, prod(g))), None)):
                break
            left.subtract(group)
            yield prod(group), _core(space, group)
    _join_conjugates(space, left)
    yield from ((factor, factor) for factor in left.elements())


def find_walls(space: Space, powers: Powers) -> tuple[Wall, ...]:
    """Return walls whose product, with their orders, has every pole of the function.

    EXAMPLES::

        sage: from sage_acsv.routes.acsv.directions.walls import Space, find_walls
        sage: space = Space(("x",), ("n",), ())
        sage: (wall,) = find_walls(space, [(1 - space.z[0], -2), (1 + space.z[0], -1)])
        sage: wall.order, wall.exponents  # 1 - x and 1 - x^2
        (2, ((1,), (2,)))
    """
    left: Counter[Polynomial] = Counter()
    for factor, exponent in powers:
        if exponent < 0 and space.exponents(factor) and (constant := _constant(space, factor)):
            left[factor / constant.lc()] -= exponent
    groups: dict[Polynomial, list[Polynomial]] = {}
    for member, core in _members(space, left):
        groups.setdefault(core, []).append(member)
    walls = []
    for members in groups.values():
        least = min(members, key=lambda f: f.degree())
        exponents = tuple(sorted({e for f in members for e in space.exponents(f)}))
        walls.append(Wall(least, len(members), exponents, _is_aligned(space, members[0])))
    return tuple(sorted(walls, key=lambda wall: (wall.polynomial.degree(), str(wall.polynomial))))
