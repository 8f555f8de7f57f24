"""A neighbourhood of a known zero on the torus, in which the zero set only touches the polydisk.

Scale H so that ``h(theta) = H(w exp(i theta)) = -i g.theta + Q(theta) + R(theta)`` with ``g``
real, of grade one. If ``M = Re Q + kappa g g^T`` is positive definite, then in its norm a zero
has ``|g.theta| <= C2 |theta|^2 + C3 |theta|^3`` and ``|theta|^2 <= kappa (g.theta)^2 + C3
|theta|^3``, which no small ``theta`` other than 0 satisfies.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sage_acsv._types import Array, Ball, RealBall
from sage_acsv.algebra.numbers.balls import surely_less
from sage_acsv.algebra.numbers.rounding import as_floats, estimate
from sage_acsv.algebra.polynomials.laurent import Exponent, dot
from sage_acsv.algebra.polynomials.linear import Rows, ball_pivots, inverse

_ERROR = 2.0**-48


@dataclass(frozen=True)
class Contact:
    """The ellipsoid ``(theta - centre)^T form (theta - centre) < radius^2``, in radians.

    Each float is within ``_ERROR`` of its true value: absolutely in the centre, and relative to
    the largest entry in the form. The radius is at most the true one.
    """

    centre: Array
    form: Array
    radius: float

    def contains(self, centres: Array, half: Array) -> Array:
        """Mark the boxes, given in radians, that provably lie inside."""
        # The offsets and the form's value each carry far less error than is added here.
        offsets = (centres - self.centre + np.pi) % (2 * np.pi) - np.pi
        size = np.abs(self.form).max()
        squares = ((offsets @ self.form) * offsets).sum(axis=1)
        squares += 2.0**-40 * size * np.abs(offsets).sum(axis=1) ** 2
        spread = (half + 2.0**-40) @ np.sqrt(np.diag(self.form) + 2.0**-40 * size)
        return np.sqrt(np.maximum(squares, 0)) + spread < 0.999 * self.radius


def contact(
    exponents: Sequence[Exponent],
    values: Sequence[Ball],
    grading: Sequence[int],
    turns: Sequence[RealBall],
) -> Contact | None:
    """Certify a neighbourhood of a zero whose normal is real, from the balls of its terms.

    EXAMPLES::

        sage: from sage_acsv.routes.acsv.geometry.minimality.contact import contact
        sage: terms = [CBF(1), CBF(-1/2), CBF(-1/2)]  # of 1 - x - y at (1/2, 1/2)
        sage: contact([(0, 0), (1, 0), (0, 1)], terms, (1, 1), [RBF(0), RBF(0)]).radius > 0
        True
    """
    scale = -dot([dot(grading, e) for e in exponents], values)
    weights = [value / scale for value in values]
    reals, axes = [a.real() for a in weights], range(len(grading))
    normal = [-dot([e[i] for e in exponents], reals) for i in axes]
    real_part = [[-dot([e[i] * e[j] for e in exponents], reals) / 2 for j in axes] for i in axes]
    unit = (sum(abs(x) for row in real_part for x in row) / dot(normal, normal)).squash()
    centre, shift = as_floats(2 * t * t.parent().pi() for t in turns)
    if not shift < _ERROR:
        return None
    best: tuple[float, Contact] | None = None
    for kappa in (unit << (2 * k - 4) for k in range(10)):
        form = [[real_part[i][j] + kappa * normal[i] * normal[j] for j in axes] for i in axes]
        pivots = ball_pivots(form)
        entries, error = as_floats(x for row in form for x in row)
        size = max(map(abs, entries))
        is_accurate = 2.0**-200 < size < 2.0**200 and error < _ERROR * size
        if not (is_accurate and all(surely_less(0, pivot) for pivot in pivots)):
            continue
        radius = _radius(exponents, weights, form, kappa)
        width = radius / float(max(map(estimate, pivots)).sqrt())
        if best is not None and width <= best[0]:
            break
        if radius:
            best = width, Contact(np.array(centre), np.reshape(entries, (len(axes), -1)), radius)
    return None if best is None else best[1]


def _radius(
    exponents: Sequence[Exponent], weights: list[Ball], form: Rows, kappa: RealBall
) -> float:
    """A radius, in the norm of the form, within which there is no other zero; 0 if none."""
    if (inverted := inverse(form, kappa.parent().one())) is None:
        return 0.0
    # |e.theta| is at most the dual norm of e times the norm of theta.
    norms = [dot(e, [dot(row, e) for row in inverted[0]]).above_abs().sqrt() for e in exponents]
    second = sum(abs(a.imag()) * norm**2 for a, norm in zip(weights, norms)) / 2
    third: RealBall = sum(abs(a) * norm**3 for a, norm in zip(weights, norms)) / 6
    delta = (~third).squash()
    for _ in range(100):
        delta = 3 * delta / 4
        if surely_less(kappa * (second * delta + third * delta**2) ** 2 + third * delta, 1):
            (radius,), error = as_floats([delta])
            return (radius - error) * (1 - 2.0**-50) if error < radius else 0.0
    return 0.0
