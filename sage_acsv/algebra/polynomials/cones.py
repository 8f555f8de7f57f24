"""The cone that some exponents span, and bases of the lattice that start with a given form."""

from __future__ import annotations

from collections.abc import Iterable
from math import gcd

import ppl
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from sage_acsv.algebra.polynomials.laurent import Exponent, unit_vectors


def constraints(exponents: Iterable[Exponent], size: int) -> list[tuple[Exponent, bool]]:
    """Return the primitive forms that cut out the cone, each with whether it is zero on it.

    EXAMPLES::

        sage: from sage_acsv.algebra.polynomials.cones import constraints
        sage: sorted(constraints([(1, 0), (1, 2)], 2))  # 0 <= j <= 2i
        [((0, 1), False), ((2, -1), False)]
    """
    generators = ppl.Generator_System(ppl.point(ppl.Linear_Expression([0] * size, 0)))
    for e in sorted(exponents):
        if any(e):
            generators.insert(ppl.ray(ppl.Linear_Expression(list(map(int, e)), 0)))
    found = ppl.C_Polyhedron(generators).minimized_constraints()
    forms = [(tuple(map(int, each.coefficients())), each.is_equality()) for each in found]
    return [(form, is_zero) for form, is_zero in forms if any(form)]


def completion(form: Exponent) -> list[Exponent]:
    """Return forms that make a basis with a primitive one: unit vectors, where those will do."""
    assert gcd(*form) == 1
    if (unit := next((i for i, e in enumerate(form) if abs(e) == 1), None)) is not None:
        return [each for each in unit_vectors(len(form)) if not each[unit]]
    _, _, right = matrix(ZZ, [form]).smith_form()
    return [tuple(map(int, row)) for row in (~right).rows()[1:]]
