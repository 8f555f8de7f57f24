"""The paper's test: a zero of a factor on the segment from the origin to a positive point."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

from sage_acsv._types import RealBall
from sage_acsv.algebra.numbers.balls import BALL_LIMIT, precisions, surely_less, surely_nonzero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import Terms, by_degree, dot
from sage_acsv.runtime import tick

_DEEPEST = 12


def meets_segment(terms: Terms, grading: Sequence[int]) -> bool:
    """Decide whether ``H(t^grading w)`` vanishes for some ``0 < t < 1``; its terms are real.

    EXAMPLES::

        sage: from sage_acsv.examples import point_of
        sage: from sage_acsv.routes.acsv.geometry.minimality.segment import meets_segment
        sage: meets_segment(point_of(SR("1/(1 - x - y)")).terms(0), (1, 1))  # 1 - t/2 - t/2
        False
    """
    coefficients = by_degree([(int(dot(grading, e)), value.known_real()) for e, value in terms])
    # Dividing by 1 - t takes partial sums, of which the last is the value at 1.
    while (sums := list(accumulate(coefficients)))[-1].is_zero():
        coefficients = sums[:-1]
    for precision in precisions(BALL_LIMIT):
        found = _by_subdivision(_bernstein([c.ball(precision).real() for c in coefficients]), 0)
        if found is not None:
            return found
    return _by_sturm(coefficients)


def surely_positive(coefficients: list[RealBall], depth: int) -> bool:
    """Whether bisection to that depth proves a polynomial of real balls positive on [0, 1]."""
    return _by_subdivision(_bernstein(coefficients), _DEEPEST - depth) is False


def _bernstein(coefficients: list[RealBall]) -> list[RealBall]:
    degree, row, choose = len(coefficients) - 1, [], 1
    for i, c in enumerate(coefficients):
        row.append(c / c.parent()(choose))
        choose = choose * (degree - i) // (i + 1)
    points = []
    while row:
        points.append(row[0])
        row = [a + b for a, b in zip(row, row[1:])]
    return points


def _by_subdivision(points: list[RealBall], depth: int) -> bool | None:
    """Whether a polynomial that is 1 at t = 0 has a zero here; None if balls do not tell."""
    tick()
    if all(surely_less(0, p) for p in points):
        return False
    if surely_less(points[-1], 0):
        return True
    if depth == _DEEPEST or not any(map(surely_nonzero, points)):
        return None
    left, right = [], []
    while points:
        left.append(points[0])
        right.append(points[-1])
        points = [(a + b) >> 1 for a, b in zip(points, points[1:])]
    first = _by_subdivision(left, depth + 1)
    return _by_subdivision(right[::-1], depth + 1) if first is False else first


def _by_sturm(coefficients: list[Number]) -> bool:
    """Sturm's theorem, which also counts a root where the polynomial only touches zero."""

    def trimmed(polynomial: list[Number]) -> list[Number]:
        while polynomial and polynomial[-1].is_zero():
            polynomial = polynomial[:-1]
        return polynomial

    chain = [trimmed(coefficients)]
    following = [c * i for i, c in enumerate(chain[0])][1:]
    while following:
        tick()
        rest, inverse = list(chain[-1]), ~following[-1]
        chain.append(following)
        while len(rest) >= len(following):
            quotient = rest.pop() * inverse
            for i, c in enumerate(following[:-1], len(rest) - len(following) + 1):
                rest[i] -= c * quotient
        following = trimmed([-c for c in rest])

    def changes(values: list[Number]) -> int:
        signs = [sign for sign in map(Number.sign, values) if sign]
        return sum(a != b for a, b in zip(signs, signs[1:]))

    return changes([p[0] for p in chain]) > changes([Number.sum(p) for p in chain])
