"""Newton's method for a model, whose factors are multiplied out.

EXAMPLES::

    sage: from sage_acsv.examples import model_of
    sage: from sage_acsv.routes.acsv.newton.expanded import newton_level
    sage: newton_level(model_of(SR("1/(1 - x - y)"))).points
    ((x, y) = (1/2, 1/2),)
"""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial, prod

from sage_acsv._types import Rational
from sage_acsv.algebra.functions.sums_of_products import leaf_of
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.algebra.polynomials.laurent import Evaluator, Laurent
from sage_acsv.records.model import Model
from sage_acsv.routes.acsv.geometry.levels import Level
from sage_acsv.routes.acsv.newton.optimum import Declined, find_optimum
from sage_acsv.routes.acsv.newton.turned_points import TurnedPoint
from sage_acsv.routes.acsv.positivity import Constraint, constraints_of

# Elimination is quick up to this bound on the critical points, times the words of a coefficient.
_QUICK = 128
# It takes about a minute for 1000 critical points. From twice as many on it is out of reach, if
# their product with the number of terms is large.
_MANY_POINTS, _MUCH_WORK = 2000, 50_000


def _most_points(factor: Laurent) -> int:
    """Bound the normalized volume of the Newton polytope by a simplex and by a box."""
    columns = list(zip(*factor))
    # A pyramid of height one, as for 1 - t*Q, has the volume of its base.
    columns = [c for c in columns if c.count(1) < len(c) - 1] or columns
    spans = [max(column) - min(column) for column in columns]
    degree = max(map(sum, zip(*columns))) - sum(map(min, columns))
    return int(min(degree ** len(spans), factorial(len(spans)) * prod(spans)))


def is_slow_to_eliminate(model: Model) -> bool:
    """Estimate from the degrees and the coefficients of the factors."""
    for factor in model.factors if model.problem.source.is_over_q else ():
        count = _most_points(factor)
        words = 1 + max(c.height().nbits() for c in factor.values()) // 64 if count > 1 else 1
        if count * words > _QUICK and len(factor) > model.dimension + 1:
            return True
    return False


def is_non_negative(model: Model) -> bool:
    """Whether every factor is seen to be ``1 - P`` with P non-negative."""
    factors = [leaf_of(factor, model.dimension) for factor in model.factors]
    return len(constraints_of(factors, model.dimension)) == len(factors)


def _in_reach(factor: Laurent, classes: Sequence[int]) -> bool:
    """Judge by the simplex of the highest pure powers, which the Newton polytope contains."""
    degrees = dict.fromkeys(classes, 1)
    for e in factor:
        if min(e) >= 0 and max(e) == sum(e):
            place = classes[e.index(max(e))]
            degrees[place] = max(degrees[place], sum(e))
    count = prod(degrees.values())
    if count < _MANY_POINTS or count * len(factor) < _MUCH_WORK:
        return True
    # A repeated factor in the terms of highest degree, as in a power of a sum, loses most points.
    line = Evaluator([UNIVARIATE([i * i + 1, i + 2]) for i in range(len(classes))])
    degree = max(map(sum, factor))
    top = line.value({e: c for e, c in factor.items() if sum(e) == degree and min(e) >= 0})
    return not top or not top.is_squarefree()


def newton_level(model: Model) -> Level:
    """Return the contributing points of a model, or raise ``Declined``."""
    if not (model.problem.has_rational_direction and model.problem.source.is_over_q):
        raise Declined("the direction or a coefficient is not rational")
    factors = [leaf_of(factor, model.dimension) for factor in model.factors]
    places = {id(factor): j for j, factor in enumerate(factors)}

    def in_reach(active: list[Constraint], classes: Sequence[int]) -> bool:
        return all(_in_reach(model.factors[places[id(each.factor)]], classes) for each in active)

    constraints = constraints_of(factors, model.dimension)
    optimum = find_optimum(constraints, factors, model.direction, model.grading, in_reach)
    stratum = tuple(places[id(each.factor)] for each in optimum.active)
    bases = dict[Rational, Number]()
    points = (TurnedPoint(model, stratum, optimum.coordinates, t, bases) for t in optimum.turns())
    return Level(tuple(points))
