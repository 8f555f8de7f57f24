"""Which coefficients a formula in ``n`` speaks of."""

from __future__ import annotations

from collections.abc import Sequence

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

from sage_acsv.algebra.convert import common_field
from sage_acsv.algebra.lattice import Chart
from sage_acsv.algebra.laurent import dot
from sage_acsv.problem import Problem


def indices(problem: Problem, ns: Sequence[int]) -> list[tuple[int, ...]]:
    """Return for each ``n`` the integer vector at ``n*r``, or one within a bounded distance.

    The vectors satisfy every integer linear relation that the direction satisfies.
    """
    direction = problem.direction
    if problem.is_rational:
        return [tuple(int(n * entry) for entry in direction) for n in ns]
    entries = [AA(entry) for entry in direction]
    _, images, _ = common_field(entries)
    components = matrix(QQ, [image.list() for image in images]).transpose()
    span = matrix(ZZ, components * components.denominator()).hermite_form(include_zero_rows=False)
    basis = span.saturation().hermite_form().LLL()
    weights = Chart(tuple(tuple(map(int, row)) for row in basis)).coordinates(entries) or ()
    rounded = ([AA(n * weight).round() for weight in weights] for n in ns)
    return [tuple(int(dot(point, column)) for column in basis.columns()) for point in rounded]
