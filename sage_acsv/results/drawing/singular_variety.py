"""The singularities of a function of two variables, with its critical points and direction."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy
from matplotlib.colors import ListedColormap, to_rgba
from sage.plot.arrow import arrow
from sage.plot.contour_plot import ContourPlot
from sage.plot.graphics import Graphics
from sage.plot.line import line
from sage.plot.point import point

from sage_acsv.records.problem import Problem
from sage_acsv.results.drawing import COLOURS
from sage_acsv.results.drawing.amoeba import amoeba_distance, scaled_values

Spot = tuple[float, float]
_GRID = 240


def _window(spots: Sequence[Spot], margin: float) -> tuple[Any, Any]:
    """Return the grid lines of a square around the spots."""
    low, high = numpy.min(spots, axis=0), numpy.max(spots, axis=0)
    radius = 0.6 * max(high - low) + margin
    xs, ys = (numpy.linspace(c - radius, c + radius, _GRID) for c in (low + high) / 2)
    return xs, ys


def _zero_set(values: Any, xs: Any, ys: Any, colour: str, *, fill: bool = False) -> Any:
    """Draw where an array is zero, or shade where it is negative."""
    picture = Graphics()
    if values.min() < 0 and (fill or values.max() > 0):
        colours = [to_rgba(colour, 0.25), (0, 0, 0, 0)] if fill else [colour]
        options = {
            "contours": [-1, 0, 1] if fill else [0],
            "cmap": ListedColormap(colours),
            "fill": fill,
            "plot_points": _GRID,
            "linewidths": 1,
        }
        data = numpy.clip(values, -0.99, 0.99).tolist()
        picture.add_primitive(ContourPlot(data, (xs[0], xs[-1]), (ys[0], ys[-1]), options))
    return picture


def _direction(start: Spot, normal: Any, xs: Any) -> Any:
    if not numpy.hypot(*normal):
        return Graphics()
    end = start + normal / numpy.hypot(*normal) * (xs[-1] - xs[0]) / 6
    return arrow(start, tuple(end), color="black", width=1.2, arrowsize=3, zorder=8)


def _finish(
    picture: Any, others: list[Spot], chosen: list[Spot], xs: Any, ys: Any, labels: list[str]
) -> Any:
    if others:
        style = {"color": "white", "markeredgecolor": "black", "size": 36, "zorder": 9}
        picture += point(others, legend_label="critical", **style)
    if chosen:
        picture += point(chosen, color="#d00000", size=50, zorder=10, legend_label="contributing")
    options = {"frame": True, "axes": False, "axes_labels": labels}
    picture._set_extra_kwds({**picture._extra_kwds, **options})
    picture.axes_labels_size(1.1)
    picture.set_aspect_ratio(1)
    picture.set_axes_range(xs[0], xs[-1], ys[0], ys[-1])
    picture.set_legend_options(back_color="white", shadow=False, loc="lower left")
    return picture


def draw_amoeba(problem: Problem, critical: list[Spot], chosen: list[Spot]) -> Any:
    """Draw each factor's amoeba; the spots are logarithms of moduli.

    The direction is normal to the dashed line, which supports the domain of convergence.
    """
    xs, ys = _window(critical + chosen or [(0, 0)], margin=2)
    picture = Graphics()
    for (H, _), colour in zip(problem.source.factors, cycle(COLOURS)):
        # Half a cell of padding keeps thin tentacles visible.
        distance = amoeba_distance(H, xs, ys) - 0.55 * (xs[1] - xs[0])
        picture += _zero_set(distance, xs, ys, colour, fill=True)
        picture += _zero_set(distance, xs, ys, colour)
    r = numpy.array([float(entry) for entry in problem.direction])
    start = chosen[0] if chosen else (xs.mean(), ys.mean())
    if chosen:
        along = numpy.array([r[1], -r[0]]) / numpy.hypot(*r) * 2 * (xs[-1] - xs[0])
        ends = [tuple(start - along), tuple(start + along)]
        picture += line(ends, color="black", linestyle="--", legend_label="normal to r")
    picture += _direction(start, r, xs)
    return _finish(picture, critical, chosen, xs, ys, [f"log |{x}|" for x in problem.names])


def draw_curve(problem: Problem, critical: list[Spot], chosen: list[Spot]) -> Any:
    """Draw each factor's real zeros; the spots are real points.

    The arrows show where ``|x^r y^s|`` grows fastest, for the direction ``(r, s)``.
    """
    spots = [(0.0, 0.0), *critical, *chosen]
    xs, ys = _window(spots, margin=0.6 * (numpy.abs(chosen or spots).max() or 3))
    picture = line([(xs[0], 0), (xs[-1], 0)], color="lightgray", zorder=0)
    picture += line([(0, ys[0]), (0, ys[-1])], color="lightgray", zorder=0)
    for (H, _), colour in zip(problem.source.factors, cycle(COLOURS)):
        picture += _zero_set(scaled_values(H, xs, ys), xs, ys, colour)
    for spot in chosen:
        gradient = [float(r) / z if r else 0 for r, z in zip(problem.direction, spot)]
        picture += _direction(spot, numpy.array(gradient), xs)
    if not chosen:
        picture._set_extra_kwds({"title": "no contributing point is real"})
    return _finish(picture, critical, chosen, xs, ys, list(problem.names))
