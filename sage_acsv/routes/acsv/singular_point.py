"""A singular point of a factor, and the quadric that the factor starts with there."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from sage_acsv._types import Scalar
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import Terms, dot
from sage_acsv.algebra.polynomials.linear import inverse
from sage_acsv.routes.acsv.point import Point


def quadratic_part(terms: Terms) -> list[list[Scalar]]:
    """Return the matrix of the quadratic part of ``H(w exp(s))``.

    EXAMPLES::

        sage: from sage_acsv.routes.acsv.singular_point import quadratic_part
        sage: quadratic_part([((0, 0), 1), ((1, 0), -1), ((0, 1), -1), ((1, 1), 1)])  # (1-x)(1-y)
        [[0, 1/2], [1/2, 0]]
    """
    axes, zero = range(len(terms[0][0])), terms[0][1] * 0
    return [[sum((v * (e[i] * e[j]) for e, v in terms), zero) / 2 for j in axes] for i in axes]


def form_value(rows: Sequence[Sequence[Scalar]], vector: Sequence[Scalar]) -> Scalar:
    """Return the value of a quadratic form."""
    return dot([dot(row, vector) for row in rows], vector)


class SingularPoint(Point):
    """A point at which the one factor of ``stratum`` has no gradient."""

    @cached_property
    def quadric(self) -> list[list[Number]] | None:
        """The quadratic part, scaled to 1 on the grading, if that is real of signature (1, d-1)."""
        rows, grading = quadratic_part(self.terms(self.stratum[0])), self.model.grading
        if (scale := form_value(rows, grading)).is_zero():
            return None
        rows = [[x / scale for x in row] for row in rows]
        if not all(x.is_real() for row in rows for x in row):
            return None
        # Changing the sign on the complement of the grading must make it positive definite.
        dual, one = [dot(row, grading) for row in rows], self.at.one
        turned = [[a * b * 2 - x for b, x in zip(dual, row)] for a, row in zip(dual, rows)]
        corners = ([row[:k] for row in turned[:k]] for k in range(1, len(rows) + 1))
        is_lorentzian = all((found := inverse(c, one)) and found[1].is_positive() for c in corners)
        return rows if is_lorentzian else None

    @cached_property
    def side(self) -> int:
        """At a cone point, 1, 0 or -1 as the direction is inside, on or outside the dual cone.

        The direction has a positive grade, so it is not in the opposite half of that cone.
        """
        dual, _ = inverse(self.quadric or (), self.at.one) or ([], None)
        return int(form_value(dual, self.direction).known_real().sign())
