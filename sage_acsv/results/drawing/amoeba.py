"""The amoeba and the real curve of a polynomial in two variables, sampled in floating point.

This serves pictures only; no proof rests on it.
"""

from __future__ import annotations

import numpy
from numpy import ndarray

from sage_acsv._types import Polynomial
from sage_acsv.errors import SizeLimitError

LARGEST_DEGREE = 40
Terms = list[tuple[tuple[int, ...], int, float]]


def _terms(polynomial: Polynomial) -> Terms:
    """List the exponents, sign and logarithm of each coefficient, which cannot overflow."""
    items = polynomial.dict().items()
    return [(tuple(map(int, e)), int(c.sign()), float(abs(c).n().log())) for e, c in items]


def _root_sizes(terms: Terms, xs: ndarray, centre: float) -> ndarray:
    """Return the sorted ``log|y|`` of the zeros, for each ``log|x|`` in ``xs`` and some angles."""
    x_degree, y_degree = (max(e[axis] for e, _, _ in terms) for axis in (0, 1))
    angles = numpy.linspace(0, numpy.pi, 6 * min(max(x_degree, 6), 16) + 1)
    sizes = numpy.array([size + i * xs + j * centre for (i, j), _, size in terms])
    sizes = numpy.exp(sizes - sizes.max(axis=0))
    rows = numpy.zeros((len(xs), len(angles), y_degree + 1), complex)
    for ((i, j), sign, _), size in zip(terms, sizes):
        rows[..., j] += sign * numpy.outer(size, numpy.exp(1j * i * angles))
    leading = numpy.where(abs(rows[..., -1:]) < 1e-100, 1e-100, rows[..., -1:])
    companions = numpy.zeros((*rows.shape[:2], y_degree, y_degree), complex)
    companions[..., 1:, :-1] = numpy.eye(y_degree - 1)
    companions[..., -1] = -rows[..., :-1] / leading
    return centre + numpy.log(numpy.sort(abs(numpy.linalg.eigvals(companions))) + 1e-300)


def _vertical_distance(terms: Terms, xs: ndarray, ys: ndarray) -> ndarray:
    """Return at ``[j, i]`` how far ``(xs[i], ys[j])`` is above or below the amoeba."""
    if not any(e[1] for e, _, _ in terms):
        return numpy.full((len(ys), len(xs)), numpy.inf)
    # The k-th smallest modulus is continuous in the angle of x, so it sweeps out an interval.
    sizes = _root_sizes(terms, xs, float(ys.mean()))
    heights = ys[:, None, None]
    return numpy.maximum(sizes.min(axis=1) - heights, heights - sizes.max(axis=1)).min(axis=2)


def amoeba_distance(polynomial: Polynomial, xs: ndarray, ys: ndarray) -> ndarray:
    """Return an array that is at most 0 at ``[j, i]`` if ``(xs[i], ys[j])`` is in the amoeba."""
    terms = _terms(polynomial)
    # Replacing x^k by x stretches the amoeba, and lowers the degree.
    steps = [int(numpy.gcd.reduce([e[axis] for e, _, _ in terms])) or 1 for axis in (0, 1)]
    terms = [((i // steps[0], j // steps[1]), sign, size) for (i, j), sign, size in terms]
    if max(max(e) for e, _, _ in terms) > LARGEST_DEGREE:
        raise SizeLimitError(
            f"an amoeba is drawn up to the limit of degree {LARGEST_DEGREE} in each variable",
            advice='Try kind="curve".',
        )
    xs, ys = xs * steps[0], ys * steps[1]
    swapped: Terms = [(e[::-1], sign, size) for e, sign, size in terms]
    # A sweep misses the tentacles that run along its own lines, so there are two.
    vertical, horizontal = _vertical_distance(terms, xs, ys), _vertical_distance(swapped, ys, xs)
    return numpy.minimum(vertical / steps[1], horizontal.T / steps[0])


def scaled_values(polynomial: Polynomial, xs: ndarray, ys: ndarray) -> ndarray:
    """Return at ``[j, i]`` the value at ``(xs[i], ys[j])`` over the size of its largest term."""
    terms, (x, y) = _terms(polynomial), numpy.meshgrid(xs, ys)
    log_x, log_y = numpy.log(abs(x) + 1e-300), numpy.log(abs(y) + 1e-300)
    largest, values = numpy.full(x.shape, -numpy.inf), numpy.zeros(x.shape)
    for (i, j), _, size in terms:
        largest = numpy.maximum(largest, size + i * log_x + j * log_y)
    for (i, j), sign, size in terms:
        signs = sign * numpy.sign(x) ** (i % 2) * numpy.sign(y) ** (j % 2)
        values += signs * numpy.exp(size + i * log_x + j * log_y - largest)
    return values
