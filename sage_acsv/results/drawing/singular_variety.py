"""The singularities of a function of two variables, with its critical points and direction."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import cycle

import numpy
from matplotlib.colors import ListedColormap, to_rgba
from numpy import ndarray
from sage.plot.arrow import arrow
from sage.plot.contour_plot import ContourPlot
from sage.plot.graphics import Graphics
from sage.plot.line import line
from sage.plot.point import point

from sage_acsv._sage import plot_options
from sage_acsv.algebra.numbers.balls import BALL_LIMIT, surely_nonzero
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.errors import InfiniteSolutionsError
from sage_acsv.records.problem import Problem
from sage_acsv.records.questions import CriticalPoints
from sage_acsv.records.theorem import Fibre, Theorem
from sage_acsv.results.drawing import COLOURS, framed
from sage_acsv.results.drawing.amoeba import amoeba_distance, scaled_values
from sage_acsv.sources import RationalFunction
from sage_acsv.strategies import answer

Spot = tuple[float, float]
_GRID = 240


def _log_moduli(fibres: Sequence[Fibre]) -> list[Spot]:
    """Return ``(log|x|, log|y|)`` for each fibre, whose listed points all share it."""
    logs = ([float(estimate(abs(z.enclosure(53)).log())) for z in each.first()] for each in fibres)
    return [(x, y) for x, y in logs]


def _real_points(fibres: Sequence[Fibre]) -> list[Spot]:
    """Return the points that are real as far as balls can tell."""
    balls = ([z.ball(BALL_LIMIT) for z in point] for each in fibres for point in each.points())
    real = (point for point in balls if not any(surely_nonzero(z.imag()) for z in point))
    return [(float(estimate(x.real())), float(estimate(y.real()))) for x, y in real]


def _window(spots: Sequence[Spot], margin: float) -> tuple[ndarray, ndarray]:
    """Return the grid lines of a square around the spots."""
    low, high = numpy.min(spots, axis=0), numpy.max(spots, axis=0)
    radius = 0.6 * max(high - low) + margin
    xs, ys = (numpy.linspace(c - radius, c + radius, _GRID) for c in (low + high) / 2)
    return xs, ys


def _zero_set(
    values: ndarray, xs: ndarray, ys: ndarray, colour: str, *, fill: bool = False
) -> Graphics:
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


def _direction(start: Spot, normal: ndarray, xs: ndarray) -> Graphics:
    if not numpy.hypot(*normal):
        return Graphics()
    end = start + normal / numpy.hypot(*normal) * (xs[-1] - xs[0]) / 6
    return arrow(start, tuple(end), color="black", width=1.2, arrowsize=3, zorder=8)


def _amoeba(problem: Problem, chosen: list[Spot], xs: ndarray, ys: ndarray) -> Graphics:
    """Draw each factor's amoeba; the spots are logarithms of moduli.

    The direction is normal to the dashed line, which supports the domain of convergence.
    """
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
    return picture + _direction(start, r, xs)


def _curve(problem: Problem, chosen: list[Spot], xs: ndarray, ys: ndarray) -> Graphics:
    """Draw each factor's real zeros; the spots are real points.

    The arrows show where ``|x^r y^s|`` grows fastest, for the direction ``(r, s)``.
    """
    picture = line([(xs[0], 0), (xs[-1], 0)], color="lightgray", zorder=0)
    picture += line([(0, ys[0]), (0, ys[-1])], color="lightgray", zorder=0)
    for (H, _), colour in zip(problem.source.factors, cycle(COLOURS)):
        picture += _zero_set(scaled_values(H, xs, ys), xs, ys, colour)
    for spot in chosen:
        gradient = [float(r) / z if r else 0 for r, z in zip(problem.direction, spot)]
        picture += _direction(spot, numpy.array(gradient), xs)
    if not chosen:
        plot_options(picture, title="no contributing point is real")
    return picture


def draw_singularities(problem: Problem, theorem: Theorem, kind: str) -> Graphics:
    """Draw the "amoeba" or the "curve", with the critical points if they are finitely many."""
    if len(problem.names) != 2:
        raise ValueError(f"the {kind} is drawn for two variables, not {len(problem.names)}")
    if problem.basis:
        raise ValueError(f"the {kind} is drawn for power series, with no negative exponents")
    if not isinstance(problem.source, RationalFunction):
        raise ValueError(f"the {kind} is drawn for rational functions with rational coefficients")
    if kind == "amoeba" and not all(problem.direction):
        raise ValueError(
            'a zero in the direction puts the points at infinity in the amoeba; try kind="curve"'
        )
    try:
        fibres = list(answer(CriticalPoints(problem)))
    except InfiniteSolutionsError:
        fibres = []
    if kind == "amoeba":
        critical, chosen = _log_moduli(fibres), _log_moduli(theorem.fibres)
        xs, ys = _window(critical + chosen or [(0, 0)], margin=2)
        picture, labels = _amoeba(problem, chosen, xs, ys), [f"log |{x}|" for x in problem.names]
    else:
        critical, chosen = _real_points(fibres), _real_points(theorem.fibres)
        spots = [(0.0, 0.0), *critical, *chosen]
        xs, ys = _window(spots, margin=0.6 * (numpy.abs(chosen or spots).max() or 3))
        picture, labels = _curve(problem, chosen, xs, ys), list(problem.names)
    if critical:
        style = {"color": "white", "markeredgecolor": "black", "size": 36, "zorder": 9}
        picture += point(critical, legend_label="critical", **style)
    if chosen:
        picture += point(chosen, color="#d00000", size=50, zorder=10, legend_label="contributing")
    picture.set_aspect_ratio(1)
    picture.set_axes_range(xs[0], xs[-1], ys[0], ys[-1])
    return framed(picture, *labels, legend="lower left")
