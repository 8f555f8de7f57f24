"""The equations of a point on some walls, and the parts of its leading term."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from math import factorial, prod

from sage.matrix.constructor import matrix

from sage_acsv._types import Polynomial, Quotient, Rational
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import dot
from sage_acsv.algebra.polynomials.quotients import primitive
from sage_acsv.algebra.polynomials.sections import Lattice
from sage_acsv.algebra.solving.galois_orbits import families
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.algebra.solving.systems import Kronecker, solve
from sage_acsv.records.atlas import Cell, Space, Wall
from sage_acsv.routes.acsv.directions.walls import exponents_of

Coordinates = tuple[Number, ...]
Row = Sequence[Polynomial]
Values = Sequence[Rational]  # of the indices, or of the weights


def normal(space: Space, polynomial: Polynomial) -> list[Polynomial]:
    """Return the logarithmic gradient of minus a polynomial, which points out of the domain."""
    return [-z * polynomial.derivative(z) for z in space.z]


def determinant(space: Space, rows: Sequence[Row]) -> Polynomial:
    """Return the determinant of a matrix of polynomials."""
    return space.ring(matrix(space.ring, [list(row) for row in rows]).determinant())


def cramer(space: Space, rows: Sequence[Row], target: Row) -> tuple[Row, Polynomial]:
    """Write the target in terms of the rows of a square matrix: numerators, and their divisor."""
    replaced = ([*rows[:j], target, *rows[j + 1 :]] for j in range(len(rows)))
    return [determinant(space, each) for each in replaced], determinant(space, rows)


def minors(space: Space, rows: Sequence[Row]) -> list[Polynomial]:
    """Return the largest minors, which all vanish where the rows are dependent."""
    return [determinant(space, columns) for columns in combinations(zip(*rows), len(rows))]


def _by_a_minor(space: Space, normals: Sequence[Row]) -> tuple[Row, Polynomial] | None:
    """Solve ``r = sum(lambda_j normal_j)``, if there is a minor that is never zero in the cell."""
    count, size = len(normals), space.dimension
    if count == 1:  # every entry is positive, as those of r are
        a = min(range(size), key=lambda a: len(normals[0][a].exponents()))
        return [space.r[a]], normals[0][a]
    for columns in combinations(range(size), count):
        rows = [[row[a] for a in columns] for row in normals]
        if count == size or len({c > 0 for c in determinant(space, rows).coefficients()}) == 1:
            return cramer(space, rows, [space.r[a] for a in columns])
    return None


def _hessian(space: Space, normals: Sequence[Row], above: Row, below: Polynomial) -> Quotient:
    """Return the modulus of the determinant of the Lagrangian's bordered Hessian."""
    count, size = len(normals), space.dimension
    if count == size:
        return below**2 / space.ring.one()
    if all(sum(e) == 1 for row in normals for entry in row for e in space.exponents(entry)):
        # For linear walls the Lagrangian's Hessian is the diagonal matrix of r (Cauchy-Binet).
        others = reversed(list(combinations(space.r, size - count)))
        return sum(minor**2 * prod(r) for minor, r in zip(minors(space, normals), others))
    # One normal is r over its multiplier, which makes for a much shorter formula.
    borders, scale = ([list(space.r)], (below / above[0]) ** 2) if count == 1 else (normals, 1)
    rows = [
        [dot(above, [z * row[a].derivative(z) for row in normals]) for z in space.z]
        + [row[a] for row in borders]
        for a in range(size)
    ]
    rows += [[*row, *[0] * count] for row in borders]
    return (-1) ** count * determinant(space, rows) * scale / below ** (size - count)


def smooth_cell(space: Space, walls: Sequence[Wall], active: tuple[int, ...]) -> Cell:
    """Return the cell of the points at which these walls, and no others, meet transversally.

    EXAMPLES::

        sage: from sage_acsv import all_directions
        sage: from sage_acsv.routes.acsv.directions.cell_equations import points_of, smooth_cell
        sage: atlas = all_directions(SR("1/(1 - x - y)"))._atlas
        sage: points_of(atlas.space, smooth_cell(atlas.space, atlas.walls, (0,)), [2, 1])
        [(2/3, 1/3)]
    """
    own = [walls[j] for j in active]
    normals = [normal(space, wall.polynomial) for wall in own]
    if solved := _by_a_minor(space, normals):
        above, below = solved
        balance = [below * r - dot(above, column) for r, column in zip(space.r, zip(*normals))]
    else:
        gram = [[dot(a, b) for b in normals] for a in normals]
        above, below = cramer(space, gram, [dot(a, space.r) for a in normals])
        balance = minors(space, [*normals, space.r])
    equations = (*(wall.polynomial for wall in own), *map(primitive, filter(None, balance)))
    multipliers = [a / below for a in above]
    others = [wall.polynomial for j, wall in enumerate(walls) if j not in active]
    scale = prod(x ** (w.order - 1) / factorial(w.order - 1) for x, w in zip(multipliers, own))
    return Cell(
        active,
        Lattice(exponents_of(own)).basis,
        equations,
        below,
        (*(multipliers if own[1:] else ()), *others),
        scale,
        _hessian(space, normals, above, below),
        space.dimension - len(active),
    )


def solve_at(
    space: Space,
    lattice: Lattice,
    equations: Row,
    divisor: Polynomial = None,
    r: Values = (),
    weights: Values = (),
) -> Kronecker:
    """Solve for the lattice's monomials, none of them zero, at given indices and weights."""
    ring = polynomial_ring(space.dimension)
    values = [*ring.gens(), *map(ring, [*(r or [0] * space.dimension), *weights, 0])]

    def special(polynomial: Polynomial) -> Polynomial:
        rewritten: Polynomial = lattice.rewrite(polynomial)
        return ring(rewritten(*values))

    nonzero = [*ring.gens(), *([] if divisor is None else [special(divisor)])]
    return solve([special(f) for f in equations], nonzero)


def _positive(lattice: Lattice, solutions: Kronecker) -> list[Coordinates]:
    real = (values for family in families(solutions) for _, values in family.real)
    return [lattice.lift(values) for values in real if all(u.sign() > 0 for u in values)]


def positive_zeros(space: Space, lattice: Lattice, equations: Row) -> list[Coordinates]:
    """Return the positive common zeros of polynomials in the lattice's monomials."""
    return _positive(lattice, solve_at(space, lattice, equations))


def points_of(space: Space, cell: Cell, r: Values, weights: Values = ()) -> list[Coordinates]:
    """Return the positive solutions of a cell's equations, minimal or not."""
    if cell.fixed is not None:
        return [cell.fixed]
    lattice = Lattice(cell.lattice)
    return _positive(lattice, solve_at(space, lattice, cell.equations, cell.divisor, r, weights))
