"""Identities between closed forms, proved at stand-ins for their variables.

EXAMPLES::

    sage: from sage_acsv.algebra.functions.identities import generic_point, vanishes
    sage: (z,) = generic_point(1)
    sage: vanishes((z + 1) * (z - 1) - z * z + 1), vanishes(z * z)
    (True, False)
"""

from __future__ import annotations

from functools import cache

from sage.rings.rational_field import QQ

from sage_acsv.algebra.numbers.analytic import coordinate, is_identically_zero, replaced
from sage_acsv.algebra.numbers.balls import ball_field, surely_nonzero
from sage_acsv.algebra.numbers.closed_roots import StandIn
from sage_acsv.algebra.numbers.exact import Number

#: Identities are proved near a point whose coordinates are below this; a polydisk must hold it.
LEAST_RADIUS = QQ(2) ** -64


@cache
def stand_in(index: int) -> Number:
    """Return a number near 0 about which nothing is known; there is one for each index."""
    return coordinate(StandIn(ball_field(256)(LEAST_RADIUS / (index + 3))), 0)


def generic_point(dimension: int) -> tuple[Number, ...]:
    """Return stand-ins for the variables: an identity for them holds on an open set near 0."""
    return tuple(map(stand_in, range(dimension)))


def vanishes(number: Number) -> bool:
    """Try to prove that a number is zero, whatever its unknowns are near 0; False is no proof."""
    if number.algebraic:
        return number.is_zero()
    if not number.constant:
        number = replaced(number, lambda x: x.constant, lambda x: stand_in(x.data[0]))
    return not surely_nonzero(number.ball(256)) and is_identically_zero(number)
