"""The picture of a limit law: exact coefficients as points, on the law's curve."""

from __future__ import annotations

from itertools import cycle

import numpy
from sage.plot.graphics import Graphics
from sage.plot.line import line
from sage.plot.point import point

from sage_acsv.results.checking.distribution import Distribution
from sage_acsv.results.drawing import COLOURS, framed

# The ends at which both the coefficients and the law are below this part of the peak are left out.
_VISIBLE = 1e-3


def draw_law(found: Distribution) -> Graphics:
    """Let each exponent vary in turn, with the others at the integers nearest to their means."""
    bell, n, names = found.bell, found.n, found.bell.law.names
    centre, picture = numpy.round(n * bell.mean), Graphics()
    for (axis, name), colour in zip(enumerate(names), cycle(COLOURS)):
        is_on_axis = numpy.delete(found.ks == centre, axis, axis=1).all(axis=1)
        ks, exact = found.ks[is_on_axis], found.heights[is_on_axis]
        heights = numpy.maximum(abs(exact), bell.heights(n, ks))
        (visible,) = numpy.nonzero(heights >= _VISIBLE * heights.max())
        shown = slice(max(visible[0] - 1, 0), visible[-1] + 2)
        ks, exact = ks[shown], exact[shown]
        path = numpy.linspace(ks[0], ks[-1], 200)
        curve = list(zip(path[:, axis].tolist(), bell.heights(n, path).tolist()))
        picture += line(curve, color="black", legend_label=None if axis else "law")
        label = f"exact, along {name}" if names[1:] else "exact"
        spots = list(zip(ks[:, axis].tolist(), exact.tolist()))
        picture += point(spots, color=colour, size=18, legend_label=label, zorder=3)
    horizontal = "exponent, with the others at their means" if names[1:] else f"exponent of {name}"
    title = f"exponent {n} of {bell.law.size}"
    return framed(picture, horizontal, "coefficient / peak of the law", title=title)
