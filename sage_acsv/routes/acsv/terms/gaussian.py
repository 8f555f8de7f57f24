"""Gaussian integrals over imaginary coordinates: moments, and the branch of the square root.

EXAMPLES::

    sage: from sage_acsv.routes.acsv.terms.gaussian import Moments
    sage: Moments([[1]], 1, ()).of((6,))  # 5 * 3 * 1
    15
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import prod

from sage_acsv._types import Ball, RealBall, Scalar
from sage_acsv.algebra.numbers.balls import (
    BALL_LIMIT,
    START,
    precisions,
    surely_less,
    surely_nonzero,
)
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import shifted
from sage_acsv.algebra.polynomials.linear import Rows, ball_pivots, inverse, is_definite
from sage_acsv.runtime.memo import memoized


class Moments:
    """Expectations of monomials under a Gaussian with the given covariance.

    The first variables may have negative exponents, and their contours pass to the left
    of 0. Each moment is a combination of the means of ``1/prod(y)`` over the sets of these; what
    is returned is the coefficient for the set ``odd``.
    """

    def __init__(self, covariance: Rows, one: Scalar, odd: Sequence[int]) -> None:
        self.covariance, self.one, self.odd = covariance, one, odd
        self.of = memoized(self._compute)

    def _compute(self, exponents: tuple[int, ...]) -> Scalar | None:
        """Return the moment, or None if it is zero by parity."""
        i = next((i for i in reversed(range(len(exponents))) if exponents[i] > 0), None)
        if i is None:
            return self._of_poles(exponents)
        # Integration by parts: E[t_i f] = sum of C_ij E[df/dt_j].
        rest = shifted(exponents, i, -1)
        return self._sum(
            (shifted(rest, j, -1), self.covariance[i][j] * power)
            for j, power in enumerate(rest)
            if power
        )

    def _of_poles(self, exponents: tuple[int, ...]) -> Scalar | None:
        present = [i for i, power in enumerate(exponents) if power]
        j = next((j for j in present if exponents[j] < -1), None)
        if j is None:
            return self.one if present == list(self.odd) else None
        # The same identity, solved for E[df/dy_j], in the variables that are present.
        rows = [[self.covariance[i][k] for k in present] for i in present]
        row = (inverse(rows, self.one) or ([],))[0][present.index(j)]
        f = shifted(exponents, j, 1)
        return self._sum((shifted(f, i, 1), weight / f[j]) for i, weight in zip(present, row))

    def _sum(self, terms: Iterable[tuple[tuple[int, ...], Scalar]]) -> Scalar | None:
        total = None
        for exponents, weight in terms:
            if (moment := self.of(exponents)) is not None:
                total = moment * weight if total is None else total + moment * weight
        return total


def _balls(rows: Rows, precision: int) -> list[list[Ball]]:
    return [[entry.ball(precision) for entry in row] for row in rows]


def has_definite_real_part(hessian: Rows) -> bool:
    """Try to prove that the real part is positive definite."""
    return any(is_definite(_balls(hessian, p)) for p in precisions(16 * BALL_LIMIT))


def root_of_determinant(hessian: Rows, inverse: Rows, determinant: Number) -> Number | None:
    """Return the product of the principal square roots of the eigenvalues.

    At a minimal point the real part is positive semi-definite; None means that it is not. After
    adding a small multiple of the identity it is definite, and then the product equals that of
    the principal roots of the pivots, since both are continuous on that convex set of matrices.
    The shift turns the product by less than 1/4 of a radian, which fixes the sign.
    """
    root = determinant.root(2)
    if all(x.real for row in hessian for x in row) and is_definite(_balls(hessian, START)):
        return root
    for precision in precisions():
        norm: RealBall = sum(abs(x) for row in _balls(inverse, precision) for x in row)
        shift = (~(4 * len(hessian) * norm.above_abs())).squash()
        rows = _balls(hessian, precision)
        rows = [[x + shift * (i == j) for j, x in enumerate(row)] for i, row in enumerate(rows)]
        real = ball_pivots([[x.real() for x in row] for row in rows])
        doubtful = next((pivot for pivot in real if not surely_less(0, pivot)), None)
        if doubtful is None:
            ratio = (prod(p.sqrt() for p in ball_pivots(rows)) / root.ball(precision)).real()
            if surely_nonzero(ratio):
                return root if surely_less(0, ratio) else -root
        elif surely_less(doubtful, 0):
            break
    return None
