"""The limits on a request that depend on the points that contribute to it."""

from __future__ import annotations

from itertools import combinations

from sage_acsv.algebra.numbers.balls import surely_nonzero
from sage_acsv.reduction.classes import limit_orders
from sage_acsv.routes.acsv.point import Point

# The most orders, by the dimension q of the saddle-point integral; k orders cost about k^(2q+1).
MOST_ORDERS = {1: 200, 2: 32, 3: 14, 4: 9, 5: 6, 6: 5}
_IN_HIGHER_DIMENSIONS = 4
_LONG_DIRECTION = 10**4


def check_orders(dimension: int, precision: int) -> None:
    """Refuse too many orders. With no integral the expansion ends, so any precision will do.

    EXAMPLES::

        sage: from sage_acsv.routes.acsv.size_limits import check_orders
        sage: check_orders(2, 33)
        Traceback (most recent call last):
        SizeLimitError: expansion_precision is too large: ... the number of orders is 32
    """
    most = MOST_ORDERS.get(dimension, _IN_HIGHER_DIMENSIONS)
    if dimension:
        saddle = f"this expansion never ends, and for its saddle of dimension {dimension}"
        limit_orders(precision, most, saddle)


def check_points(points: list[Point], precision: int) -> None:
    """Raise a ``SizeLimitError`` before an expansion that would not end is started."""
    problem = points[0].model.problem
    if not problem.has_rational_direction:
        return
    # A loop around a branch point, unlike a residue, leaves its variable in the series.
    dimension = max(p.model.dimension - len({*p.stratum} - {*p.model.branched}) for p in points)
    check_orders(dimension, precision)
    is_long = problem.stride * max(problem.direction) > _LONG_DIRECTION
    for a, b in combinations(points, 2) if is_long else ():
        if not surely_nonzero((a.base**b.model.period - b.base**a.model.period).ball()):
            a.require_exact_base()  # only algebra can tell whether the two bases are equal
            b.require_exact_base()
