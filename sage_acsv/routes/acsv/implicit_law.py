"""The limit law of an algebraic series, from that of its rational embedding.

The series' coefficients are those of the embedding on the slice where the unknown has the
exponent 0. The local limit theorem is uniform, so it holds on the slice, as a conditioned Gaussian.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cmp_to_key

from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.moduli import compare_moduli
from sage_acsv.algebra.polynomials.laurent import tally
from sage_acsv.algebra.solving.ground import Ground
from sage_acsv.errors import NoMinimalPointError
from sage_acsv.records.model import Model
from sage_acsv.records.problem import Problem
from sage_acsv.records.theorem import Gaussian
from sage_acsv.reduction.embedding import embedded, on_slice, report
from sage_acsv.reduction.models import plain_model
from sage_acsv.routes.acsv.geometry.strict import strict_point
from sage_acsv.routes.acsv.point import Point
from sage_acsv.routes.acsv.terms.limit_parameters import gaussian
from sage_acsv.runtime import stage
from sage_acsv.sources import SimpleRoot


def _branch_points(model: Model, size: int) -> Iterator[tuple[Number, Point]]:
    """The real double roots at a positive x, where the other variables are 1, from the least x."""
    terms = model.factors[0].items() if model.factors else ()
    curve = tally(((e[size], e[-1] - sum(e[:-1])), c) for e, c in terms)  # at x/b, 1/b and b
    tangent = {e: c * e[1] for e, c in curve.items() if e[1]}
    ground = Ground(model.problem.source.field)
    found = ground.zeros([curve, tangent], real=True) if tangent else ()
    positive = (each for each in found if each[2][0].sign() > 0)
    order = cmp_to_key(compare_moduli)
    for family, root, solution in sorted(positive, key=lambda each: order(each[2][0])):
        x, b = solution[:2]
        u = (x / b if i == size else ~b for i in range(model.dimension - 1))
        yield x, Point(model, (0,), (*u, b), (), root, family, ground.inner(solution))


def implicit_law(problem: Problem[SimpleRoot], size: int) -> Gaussian:
    """Return the law at a square-root singularity that is proved to be strictly minimal.

    EXAMPLES::

        sage: from sage_acsv import algebraic_series
        sage: from sage_acsv.routes.acsv.implicit_law import implicit_law
        sage: motzkin = algebraic_series(SR("a - x*(y + a + a^2)"), SR("a"), 0)._problem
        sage: implicit_law(motzkin, 0).mean[0].equals(1/3)  # a third of the nodes are leaves
        True
    """
    rational = embedded(problem, size)
    report(problem, rational, size)
    for x, point in _branch_points(plain_model(rational), size):
        with suppress(NoMinimalPointError):
            strict_point(point, size)
            with stage("expansion"):
                return on_slice(gaussian([point], size), x, problem, size)
    raise NoMinimalPointError(
        f"with the other variables set to 1, no branch point of {problem.source.series.name} at "
        f"a positive value of {problem.names[size]} is minimal"
    )
