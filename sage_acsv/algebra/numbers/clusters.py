"""Which of many numbers may be equal, found by sorting rather than by comparing all pairs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable

from sage_acsv._types import Ball
from sage_acsv.algebra.numbers.exact import Number


def clusters(balls: Sequence[Ball]) -> list[list[int]]:
    """Group the places of complex balls so that balls in different groups are disjoint."""
    # A slanted projection keeps conjugates apart. Disjoint shadows prove disjoint balls.
    shadows = [ball.real() * 1009 + ball.imag() * 619 for ball in balls]
    groups: list[list[int]] = []
    reach = None
    for low, place in sorted((shadow.lower(), i) for i, shadow in enumerate(shadows)):
        high = shadows[place].upper()
        if reach is None or low > reach:
            groups.append([])
        groups[-1].append(place)
        reach = high if reach is None else max(reach, high)
    return [sorted(group) for group in groups]


def first_equal(
    numbers: Sequence[Number], equal: Callable[[Number, Number], bool] = Number.equals
) -> list[int]:
    """Return for each non-zero number the place of the first that is proved equal to it.

    EXAMPLES::

        sage: from sage_acsv.algebra.numbers.clusters import Number, first_equal
        sage: first_equal([Number.of(2).root(2), Number.of(3), Number.of(8).root(2) / 2])
        [0, 1, 0]
    """
    firsts = list(range(len(numbers)))
    if len(numbers) < 2:
        return firsts
    for group in clusters([number.enclosure(64) for number in numbers]):
        distinct: list[int] = []
        for i in group:
            firsts[i] = next((j for j in distinct if equal(numbers[j], numbers[i])), i)
            if firsts[i] == i:
                distinct.append(i)
    return firsts
