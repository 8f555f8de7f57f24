"""The exact value of a number that is built on isolated real solutions of rational equations."""

from __future__ import annotations

from math import prod

from sage.matrix.constructor import matrix

from sage_acsv._types import Polynomial
from sage_acsv.algebra.numbers import graph
from sage_acsv.algebra.numbers.balls import last_left, surely_nonzero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.solutions import Solution
from sage_acsv.algebra.solving.galois_orbits import families
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.algebra.solving.systems import solve
from sage_acsv.errors import InfiniteSolutionsError

_FEW_UNKNOWNS = 12
_RATIONAL = graph.RATIONAL, graph.UNKNOWN, graph.SUM, graph.PRODUCT, graph.INVERSE


def _polynomials(solution: Solution) -> list[Polynomial]:
    """The equations, with a further unknown and equation for each inverse."""
    nodes = graph.Node(graph.SUM, solution.equations).nodes()[:-1]
    size = len(solution.box)
    ring = polynomial_ring(size + sum(node.kind == graph.INVERSE for node in nodes))
    known: dict[graph.Node, Polynomial] = {}
    inverses: list[Polynomial] = []
    for node in nodes:
        args = [known[arg] for arg in node.args]
        if node.kind == graph.INVERSE:
            known[node] = ring.gen(size + len(inverses))
            inverses.append(known[node] * args[0] - 1)
        elif args:
            known[node] = prod(args) if node.kind == graph.PRODUCT else sum(args)
        else:
            known[node] = ring.gen(node.data[0]) if node.kind == graph.UNKNOWN else ring(node.data)
    return [*(known[equation] for equation in solution.equations), *inverses]


def allow_elimination(solution: Solution) -> None:
    """Mark a solution as in reach, if it is a real one of a few rational equations with no zero."""
    nodes = graph.Node(graph.SUM, solution.equations).nodes()
    is_plain = solution.is_real and all(map(surely_nonzero, solution.box))
    if is_plain and len(solution.box) <= _FEW_UNKNOWNS and all(n.kind in _RATIONAL for n in nodes):
        solution.in_reach = True


def _coordinates(solution: Solution) -> tuple[Number, ...]:
    equations = _polynomials(solution)
    nonzero = list(equations[0].parent().gens())
    try:
        points = solve(equations, nonzero)
    except InfiniteSolutionsError:  # ours is simple, and simple solutions are finitely many
        points = solve(equations, [*nonzero, matrix([f.gradient() for f in equations]).det()])
    real = [values for family in families(points) for _, values in family.real]
    axes = range(len(solution.box))
    return last_left(
        real, lambda z, p: any(surely_nonzero(z[i].ball(p) - solution.ball(i, p)) for i in axes)
    )


def _root(node: Number, known: dict[Number, Number]) -> Number:
    """An ``EXP`` here is a root, ``exp(log(x)/k)``, where the logarithm may hold half turns."""
    logarithm, share = node.args[0].args
    order = int(~share.data)
    if logarithm.kind == graph.LOG:
        return known[logarithm.args[0]].root(order)
    square = known[logarithm.args[0].args[0]] ** 2
    return last_left(square.roots(2 * order), lambda x, p: surely_nonzero(x.ball(p) - node.ball(p)))


def exact_value(number: Number) -> Number:
    """Return the same number as an algebraic one, by elimination.

    EXAMPLES::

        sage: from sage_acsv.algebra.solving.isolated import Solution, exact_value
        sage: from sage_acsv.algebra.numbers.analytic import coordinate, unknown
        sage: solution = Solution.near([unknown(0, real=True)^2 - 2], [CBF(2).sqrt()])
        sage: exact_value(coordinate(solution, 0))^2
        2
    """
    points: dict[Solution, tuple[Number, ...]] = {}
    known: dict[Number, Number] = {}
    for node in number.outline():
        if node.algebraic:
            known[node] = node
        elif node.kind == graph.SOLUTION:
            solution, index = node.data
            points[solution] = points.get(solution) or _coordinates(solution)
            known[node] = points[solution][index]
        elif node.kind == graph.EXP:
            known[node] = _root(node, known)
        elif node.kind not in (graph.LOG, graph.PI) and all(arg in known for arg in node.args):
            known[node] = Number(node.kind, tuple(known[arg] for arg in node.args))
    return known[number]
