"""The point of a cell in closed form, where it needs at most one square root."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import product
from math import prod

from sage.arith.misc import nth_prime
from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial, Quotient
from sage_acsv.algebra.numbers.balls import BALL_LIMIT, surely_less, surely_nonzero
from sage_acsv.algebra.numbers.identify import degree_bound, minimal_polynomial
from sage_acsv.algebra.polynomials.laurent import Evaluator
from sage_acsv.algebra.polynomials.quotients import (
    bottom,
    coefficients_in,
    factors_of,
    primitive,
    top,
)
from sage_acsv.algebra.polynomials.sections import Lattice
from sage_acsv.algebra.solving.singular import eliminate
from sage_acsv.errors import InfiniteSolutionsError
from sage_acsv.records.atlas import Cell, Space, Wall
from sage_acsv.routes.acsv.directions.cell_equations import Coordinates, Values, solve_at
from sage_acsv.routes.acsv.directions.cell_signs import CellSigns
from sage_acsv.routes.acsv.directions.faces import inner_directions
from sage_acsv.routes.acsv.directions.locate import minimal_point
from sage_acsv.routes.acsv.directions.plane import sample

_CHEAP_DEGREE = 64
_MOST_CHOICES = 256
_SMALL_PRIMES = 10**4


class Surds:
    """Fractions in the indices, the weights and one square root, which stays above the line.

    EXAMPLES::

        sage: from sage_acsv.routes.acsv.directions.closed_points import Space, Surds
        sage: space = Space(("x",), ("n",), ())
        sage: Surds(space, radicand=2).simplify(1/(space.root + 1)) == space.root - 1
        True
    """

    def __init__(self, space: Space, radicand: Polynomial = None) -> None:
        self.space, self.radicand = space, radicand

    def _reduced(self, polynomial: Polynomial) -> Polynomial:
        root = self.space.root
        if polynomial.degree(root) < 2:
            return polynomial
        terms = enumerate(coefficients_in(polynomial, root))
        return sum(c * self.radicand ** (k // 2) * root ** (k % 2) for k, c in terms)

    def simplify(self, fraction: Quotient) -> Quotient:
        """Return the normal form."""
        root, fraction = self.space.root, self.space.ring.fraction_field()(fraction)
        above, below = self._reduced(top(fraction)), self._reduced(bottom(fraction))
        if below.degree(root) > 0:
            conjugate = below.subs({root: -root})
            above, below = self._reduced(above * conjugate), self._reduced(below * conjugate)
        return above / below

    def substitute(self, polynomial: Polynomial, point: Sequence[Quotient]) -> Quotient:
        """Put fractions for the coordinates."""
        size, ring = len(point), self.space.ring
        degree = max(map(sum, self.space.exponents(polynomial)), default=0)
        common = reduce(lambda a, b: a * (b // a.gcd(b)), map(bottom, point))
        at = Evaluator([*(top(x) * (common // bottom(x)) for x in point), common])
        total = ring.zero()
        for exponent, value in polynomial.dict().items():
            own, rest = tuple(exponent)[:size], tuple(exponent)[size:]
            total += ring({(0,) * size + rest: value}) * at.monomial((*own, degree - sum(own)))
        return self._reduced(total) / common**degree

    def square_root(self, polynomial: Polynomial) -> Quotient | None:
        """Return one square root; None if it needs another radicand than the first that came."""
        ring = self.space.ring
        if self.radicand is None:
            odd = primitive(prod((f for f, e in factors_of(polynomial) if e % 2), start=ring.one()))
            unit = (polynomial // odd).lc()
            self.radicand = odd * (unit.numer() * unit.denom()).squarefree_part(_SMALL_PRIMES)
        factors = factors_of(polynomial * self.radicand)
        half = prod((f ** (e // 2) for f, e in factors), start=ring.one())
        unit = polynomial.lc() * self.radicand.lc() / half.lc() ** 2
        if any(e % 2 for _, e in factors) or not unit.is_square():
            return None
        return unit.sqrt() * half * self.space.root / self.radicand


def _by_steps(space: Space, wall: Wall, lattice: Lattice) -> list[Quotient] | None:
    """For one wall with a basis as its exponents, the indices tell the share of each term."""
    size = len(wall.exponents)
    if not (wall.is_aligned and size == space.dimension == len(space.exponents(wall.polynomial))):
        return None
    steps = ~matrix(QQ, wall.exponents)
    counts = [sum(r * c for r, c in zip(space.r, column)) for column in steps.columns()]
    constant, *weights = (
        wall.polynomial.coefficient(dict(zip(space.z, e)))
        for e in ((0,) * space.dimension, *wall.exponents)
    )
    at = Evaluator([-constant * count / (w * sum(counts)) for count, w in zip(counts, weights)])
    rows = (matrix(QQ, lattice.basis) * steps).rows()
    return [at.monomial(tuple(row)) for row in rows]


def _eliminants(space: Space, cell: Cell, lattice: Lattice) -> Iterator[Polynomial]:
    """Yield for each monomial of the basis a polynomial in it, the indices and the weights."""
    if cell.fixed is not None:
        for z, value in zip(space.z, lattice.monomials(cell.fixed)):
            is_cheap = degree_bound(value) <= _CHEAP_DEGREE
            yield space.ring(minimal_polynomial(value)(z) if is_cheap else 0)
        return
    divisor, *system = (lattice.rewrite(f) for f in (cell.divisor, *cell.equations))
    # Several normals are seldom dependent, and to leave those points in costs only a closed form.
    kept: Polynomial = divisor if len(cell.active) == 1 else 1
    nonzero = prod(f for f, _ in factors_of(kept * prod(space.z)))
    system.append(space.root * nonzero - 1)  # the root's generator is free until the end
    for z in space.z:
        basis = eliminate(system, [space.root, *(w for w in space.z if w != z)])
        yield reduce(lambda a, b: a.gcd(b), basis, space.ring.zero())


def _roots(surds: Surds, factor: Polynomial, z: Polynomial) -> list[Quotient] | None:
    coefficients = coefficients_in(factor, z)
    if len(coefficients) == 2:
        return [-coefficients[0] / coefficients[1]]
    if len(coefficients) > 3:
        return None
    c, b, a = coefficients
    root = surds.square_root(b * b - 4 * a * c)
    return None if root is None else [(sign * root - b) / (2 * a) for sign in (1, -1)]


class _Witness:
    """The point in one direction of a connected cell, which tells branches apart."""

    def __init__(self, space: Space, monomials: Coordinates, r: Values, weights: Values) -> None:
        self.balls = [u.ball(BALL_LIMIT) for u in monomials]
        self.space, self.r, self.weights = space, r, list(weights)

    def excludes(self, function: Quotient, radicand: Polynomial = None) -> bool:
        """Whether a function of the monomials is proved not to be zero."""
        root = []
        if radicand is not None:
            square = self.space.value(radicand, self.balls, self.r, self.weights)
            if not surely_less(0, square.real()):
                return False
            root = [square.sqrt()]
        return surely_nonzero(self.space.value(function, self.balls, self.r, self.weights + root))


def _branches(
    surds: Surds, signs: CellSigns, witness: _Witness | None, eliminant: Polynomial, z: Polynomial
) -> list[Quotient] | None:
    """Return the roots that the monomial may be; None if one of them has no closed form."""
    found = []
    for factor, _ in factors_of(eliminant):
        if not factor.degree(z) or (witness.excludes(factor) if witness else signs(factor)):
            continue
        if (roots := _roots(surds, factor, z)) is None:
            return None
        if surds.radicand is not None:
            signs.radicand = surds.radicand
        if witness:
            found += [x for x in roots if not witness.excludes(z - x, surds.radicand)]
        else:
            found += [x for x in roots if signs(x) >= 0]
    return found


def closed_point(
    space: Space, walls: Sequence[Wall], cell: Cell, signs: CellSigns
) -> tuple[list[Quotient], Polynomial] | None:
    """Return the monomials of the cell's lattice at its point, and their radicand; or None.

    On each connected part of the cell, they are one branch of the roots of their eliminants.
    """
    lattice, own = Lattice(cell.lattice), [walls[j] for j in cell.active]
    if len(own) == 1 and cell.fixed is None and (point := _by_steps(space, own[0], lattice)):
        return point, space.ring.one()
    r = sample(cell.slopes) if cell.slopes else next(inner_directions(own))
    weights = [QQ(nth_prime(k + 2)) / nth_prime(2 * k + 5) for k in range(len(space.weights))]
    if cell.fixed is None:
        # The number of solutions in one direction only decides whether elimination is tried.
        try:
            count = solve_at(space, lattice, cell.equations, cell.divisor, r, weights).P.degree()
        except InfiniteSolutionsError:
            return None
        if not 0 < count <= (4 if space.dimension <= 2 else 2):
            return None
    witness = None
    if len(own) == 1 or cell.fixed is not None:  # the cell is connected
        monomials = lattice.monomials(minimal_point(space, walls, cell, r, weights))
        witness = _Witness(space, monomials, r, weights)
    surds, choices = Surds(space), []
    for z, eliminant in zip(space.z, _eliminants(space, cell, lattice)):
        if not eliminant or not (branches := _branches(surds, signs, witness, eliminant, z)):
            return None
        choices.append(branches)
    if prod(map(len, choices)) > _MOST_CHOICES:
        return None
    system = [lattice.rewrite(f) for f in cell.equations]
    points = [p for p in product(*choices) if not any(surds.substitute(f, p) for f in system)]
    if len(points) != 1:
        return None
    # The radicand of a branch that was excluded need not be positive in the cell.
    has_root = any(top(x).degree(space.root) > 0 for x in points[0])
    return list(points[0]), surds.radicand if has_root else space.ring.one()
