"""Which coefficients a formula in ``n`` speaks of."""

from __future__ import annotations

from collections.abc import Sequence

from sage.rings.qqbar import AA

from sage_acsv.algebra.polynomials.lattice import integer_span
from sage_acsv.algebra.polynomials.laurent import dot
from sage_acsv.records.problem import Problem


def indices(problem: Problem, ns: Sequence[int]) -> list[tuple[int, ...]]:
    """Return for each ``n`` the integer vector at ``n*r``, or one within a bounded distance.

    The vectors satisfy every integer linear relation that the direction satisfies.
    """
    direction = problem.direction
    if problem.has_rational_direction:
        return [tuple(int(n * entry) for entry in direction) for n in ns]
    entries = [AA(entry) for entry in direction]
    chart = integer_span(entries)
    weights = chart.coordinates(entries) or ()
    rounded = ([AA(n * weight).round() for weight in weights] for n in ns)
    return [tuple(int(dot(point, column)) for column in zip(*chart.basis)) for point in rounded]
