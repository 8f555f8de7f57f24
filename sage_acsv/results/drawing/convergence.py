"""The picture of a check: the error against ``n``."""

from __future__ import annotations

from itertools import cycle
from typing import Any

from sage.plot.graphics import Graphics
from sage.plot.line import line
from sage.plot.point import point

from sage_acsv.records.theorem import Theorem
from sage_acsv.results.checking.comparison import ResidueClass, Sample
from sage_acsv.results.drawing import COLOURS

# Logarithmic axes need floats, with room for their margins.
_RANGE = 1e-200, 1e200


def draw_convergence(theorem: Theorem, classes: list[ResidueClass]) -> Any:
    """Draw the error over the size of the leading term, and the slope that is claimed."""
    leading = max((term.power for term in theorem.terms), default=0)
    slope = (theorem.error_power or 0) - leading

    def relative(sample: Sample) -> float:
        return float(sample.scaled_error * sample.scaled_error.parent()(sample.n) ** slope)

    errors = [[(sample.n, relative(sample)) for sample in each.samples] for each in classes]
    visible = [[(n, e) for n, e in row if _RANGE[0] < e < _RANGE[1]] for row in errors]
    logarithmic = any(visible)
    if not logarithmic:
        visible = [[(n, min(e, _RANGE[1])) for n, e in row] for row in errors]
    picture = Graphics()
    for each, row, colour in zip(classes, visible, cycle(COLOURS)):
        label = f"n = {each.residue} mod {each.modulus}" if each.modulus > 1 else "error"
        if row:
            legend = label if len(classes) <= len(COLOURS) else None
            picture += point(row, color=colour, size=14, legend_label=legend)
    scale = "semilogy" if logarithmic else "linear"
    if logarithmic and theorem.error_power is not None:
        picture += _claimed_slope(sorted(pair for row in visible for pair in row), slope)
        scale = "loglog"
    if logarithmic:  # Sage's own margin around a single point reaches below zero
        ns, sizes = zip(*(pair for row in visible for pair in row))
        picture.set_axes_range(0.8 * min(ns), 1.05 * max(ns), min(sizes) / 2, max(sizes) * 2)
    label = "error / size of the leading term" if theorem.terms else "size of the coefficient"
    picture._set_extra_kwds(
        {"scale": scale, "frame": True, "axes": False, "axes_labels": ["$n$", label]}
    )
    picture.axes_labels_size(1.1)
    picture.set_legend_options(back_color="white", shadow=False, loc="best")
    return picture


def _claimed_slope(errors: list[tuple[int, float]], slope: Any) -> Any:
    """Draw the line of that slope that touches the later half of the errors from above."""
    last = errors[-1][0]
    height = max(e * (last / n) ** float(slope) for n, e in errors[len(errors) // 2 :])
    ends = [(n, height * (n / last) ** float(slope)) for n in (errors[0][0], last)]
    label = f"claimed rate $n^{{{slope}}}$"
    return line(ends, color="black", linestyle="--", legend_label=label)
