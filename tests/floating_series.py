"""The diagonal in floating point, some twenty times as far as exact arithmetic affords.

The variables are scaled by given radii, and the recurrence that ``H * F = G`` states is run on
whole layers of equal total degree. On a torus that borders the domain of convergence, coefficients
and rounding errors both grow only polynomially. Other radii give noise, which confirms no formula.
"""

from math import prod

import numpy as np

LONGEST = 8000


def floating_length(problem, step, work):
    """How many multiples of the integer vector ``step`` fit in ``work`` operations."""
    terms = sum(len(H.dict()) * m for H, m in problem.source.factors)
    others, length = sorted(step)[:-1], 10
    while length < LONGEST:
        if terms * sum(step) * length * (2000 + prod(e * length + 3 for e in others)) > work:
            break
        length += length // 20 + 1
    return length


def floating_series(problem, step, counts, radii, kind=np.float64):
    """Return the coefficients at ``n * step`` for n in ``counts``, or None on overflow."""
    indices = {n: [n * e - int(s) for e, s in zip(step, problem.source.shift)] for n in counts}
    if any(min(index) < 0 for index in indices.values()):
        return None
    # The longest axis is left out of a layer, since the total degree determines it.
    axes = sorted(range(len(step)), key=step.__getitem__)[:-1]
    shape = [indices[max(counts)][i] + 1 for i in axes]

    def scale(exponents):
        return prod(radius**e for radius, e in zip(radii, exponents))

    def terms(polynomial):
        return [
            (sum(e), [e[i] for i in axes], kind((c * scale(e)).n(80).str()))
            for e, c in polynomial.dict().items()
            if all(e[i] < size for i, size in zip(axes, shape))
        ]

    numerator = terms(problem.source.numerator)
    divisions = [(terms(H), {}) for H, m in problem.source.factors for _ in range(m)]
    wanted, values = {sum(index): n for n, index in indices.items()}, {}
    with np.errstate(all="ignore"):
        for degree in range(max(wanted) + 1):
            layer = np.zeros(shape, kind)
            for total, offset, c in numerator:
                if total == degree:
                    layer[tuple(offset)] += c
            for factor, earlier in divisions:
                layer = _divided(layer, degree, factor, earlier)
            if degree in wanted:
                index = indices[wanted[degree]]
                value = layer[tuple(index[i] for i in axes)]
                if not np.isfinite(value):
                    return None
                values[wanted[degree]] = radii[0].parent()(str(value)) / scale(index)
    return values


def _divided(layer, degree, factor, earlier):
    """The next layer of a quotient by ``factor``, whose constant term is 1."""
    layer = layer.copy()
    for total, offset, c in factor:
        if total and degree - total in earlier:
            source = tuple(slice(size - e) for e, size in zip(offset, layer.shape))
            layer[tuple(slice(e, None) for e in offset)] -= c * earlier[degree - total][source]
    if degree % 8 == 0:
        layer[abs(layer) < 1e-200] = 0  # subnormal numbers are slow
    earlier[degree] = layer
    earlier.pop(degree - max(total for total, _, _ in factor), None)
    return layer
