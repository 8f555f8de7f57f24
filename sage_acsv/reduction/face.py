"""Restrict a problem to the face of the cone of its support that holds the direction."""

from __future__ import annotations

from math import gcd

from sage.arith.misc import binomial
from sage.rings.integer_ring import ZZ

from sage_acsv._types import Polynomial
from sage_acsv.algebra.polynomials.cones import constraints
from sage_acsv.algebra.polynomials.laurent import Exponent, dot
from sage_acsv.records.problem import RationalProblem
from sage_acsv.runtime import note, tick


def support(problem: RationalProblem) -> set[Exponent]:
    """Return the non-zero exponents of the denominator's factors."""
    return {tuple(e) for factor, _ in problem.source.factors for e in factor.exponents() if any(e)}


def ray_of(factor: Polynomial) -> Exponent | None:
    """Return the primitive exponent of the monomial in which a factor is a polynomial, if any."""
    rays = {tuple(i // gcd(*e) for i in e) for e in factor.exponents() if any(e)}
    return rays.pop() if len(rays) == 1 else None


def supporting_form(problem: RationalProblem) -> tuple[int, ...] | None:
    """Return a form, non-negative on the cone, whose zeros there are the direction's face.

    It is zero if the direction is inside the cone, and None if it is outside.

    EXAMPLES::

        sage: from sage_acsv.examples import problem_of
        sage: from sage_acsv.reduction.face import supporting_form
        sage: supporting_form(problem_of(SR("1/(1 - x - x*y)"), [1, 1]))  # the face is i - j = 0
        (1, -1)
    """
    exponents, size = support(problem), len(problem.names)
    axes = {e.index(max(e)) for e in exponents if max(e) == sum(e)}
    if len(axes) == size:
        return None if min(problem.direction) < 0 else tuple(int(not r) for r in problem.direction)
    form = [0] * size
    for normal, is_equality in constraints(exponents, size):
        value = dot(normal, problem.direction)
        if value < 0 or (value > 0 and is_equality):
            return None
        if value == 0 and not is_equality:
            form = [a + b for a, b in zip(form, normal)]
    return tuple(form)


def on_face(problem: RationalProblem, form: tuple[int, ...]) -> RationalProblem:
    """Keep the part of the series on which the form is zero, as it is on the direction.

    With ``H = H0 + H1`` and ``H0`` the part on the face, ``1/H^m`` is expanded in powers of
    ``H1``. Each raises the form, so finitely many powers matter.
    """
    source = problem.source
    ring, wanted = source.ring, -dot(form, source.shift)

    def part(polynomial: Polynomial, low: int, high: int) -> Polynomial:
        tick()
        return ring({e: c for e, c in polynomial.dict().items() if low <= dot(form, e) <= high})

    least = min(dot(form, e) for e in source.numerator.exponents())
    numerator, depth = part(source.numerator, least, wanted), max(wanted - least, 0)
    factors: dict[Polynomial, int] = {}
    for factor, power in source.factors:
        flat, rest = part(factor, 0, 0), part(factor, 1, depth)
        count = depth // min(dot(form, e) for e in rest.exponents()) if rest else 0
        series = monomial = ring.one()
        for i in range(1, count + 1):
            monomial = part(monomial * rest, 0, depth)
            series = series * flat + binomial(ZZ(-power), i) * monomial
        numerator = part(numerator * series, least, wanted)
        # A factor in one monomial may have been regrouped, for a lattice that no longer holds.
        is_irreducible = flat == factor and ray_of(factor) is None
        for piece, times in [(flat, 1)] if is_irreducible else flat.factor():
            scaled = piece / piece.constant_coefficient()
            factors[scaled] = factors.get(scaled, 0) + int(times * (power + count))
    note(
        "Reduction",
        "The direction lies on a proper face of the cone of the denominator's exponents, so "
        "only the part of the series on that face matters. What follows is about that part.",
    )
    numerator = part(numerator, wanted, wanted)
    return problem.changed(numerator=numerator, factors=tuple(factors.items()))
