"""Which coefficients a formula in ``n`` speaks of."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import Any

from sage.arith.functions import lcm
from sage.matrix.constructor import matrix
from sage.misc.randstate import seed
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import AA, number_field_elements_from_algebraics
from sage.rings.rational_field import QQ

from sage_acsv.algebra.lattice import Chart
from sage_acsv.algebra.laurent import dot


def is_irrational(direction: Sequence[Any]) -> bool:
    """Whether an entry of the direction is irrational."""
    return any(entry.parent() is AA for entry in direction)


def stride(direction: Sequence[Any]) -> int:
    """Return the number whose multiples are the ``n`` that the formula speaks of."""
    return 1 if is_irrational(direction) else int(lcm([e.denominator() for e in direction]))


def indices(direction: Sequence[Any], ns: Sequence[int]) -> list[tuple[int, ...]]:
    """Return for each ``n`` the integer vector at ``n*r``, or one within a bounded distance.

    The vectors satisfy every integer linear relation that the direction satisfies.
    """
    if not is_irrational(direction):
        return [tuple(int(n * entry) for entry in direction) for n in ns]
    entries = [AA(entry) for entry in direction]
    with seed(0), warnings.catch_warnings():
        # Sage draws random numbers here, and version 9.5 does so by a deprecated call.
        warnings.filterwarnings("ignore", "non-integer arguments to randrange")
        _, images, _ = number_field_elements_from_algebraics(entries)
    components = matrix(QQ, [image.list() for image in images]).transpose()
    span = matrix(ZZ, components * components.denominator()).hermite_form(include_zero_rows=False)
    basis = span.saturation().hermite_form().LLL()
    weights = Chart(tuple(tuple(map(int, row)) for row in basis)).coordinates(entries) or ()
    rounded = ([AA(n * weight).round() for weight in weights] for n in ns)
    return [tuple(int(dot(point, column)) for column in basis.columns()) for point in rounded]
