"""Pictures of the regions of an atlas. They are sampled, and computed in floating point."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import groupby
from math import log, sqrt
from typing import Any

import numpy
from sage.plot.contour_plot import region_plot
from sage.plot.graphics import Graphics
from sage.plot.line import line
from sage.plot.text import text
from sage.rings.rational_field import QQ

from sage_acsv._sage import plot_options
from sage_acsv._types import Array, Polynomial, Rational
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.algebra.polynomials.quotients import bottom, top
from sage_acsv.records.atlas import Atlas, Patch
from sage_acsv.results.drawing import COLOURS, framed

_SAMPLES = 96
_BISECTIONS = 6
_PIXELS = 200
_HEIGHT = sqrt(3) / 2


def _labels(atlas: Atlas) -> dict[int, tuple[str, str]]:
    """Return for each patch the printed numbers of its regions, and a colour."""
    labels, last = {}, 0
    for k, patch in enumerate(atlas.patches):
        first, last = last + 1, last + len(patch.residues)
        label = f"region {first}" if first == last else f"regions {first} to {last}"
        labels[id(patch)] = label, COLOURS[k % len(COLOURS)]
    return labels


def draw_rates(atlas: Atlas, locate: Callable[[Sequence[Rational]], Any]) -> Graphics:
    """Draw the logarithm of the rate per unit of ``i + j`` against ``j/(i + j)``."""
    found: dict[Rational, tuple[int, float]] = {}

    def visit(share: Rational) -> int:
        if share not in found:
            patch, point = locate([1 - share, share]) or (None, ())
            logs = (float(estimate(z.enclosure(53).real().log())) for z in point)
            found[share] = id(patch), -sum(float(r) * x for r, x in zip((1 - share, share), logs))
        return found[share][0]

    # The shift keeps the samples off the borders that simple slopes make.
    shares = [(k + QQ(1) / 101) / (_SAMPLES + QQ(2) / 103) for k in range(_SAMPLES + 1)]
    for left, right in zip(shares, shares[1:]):
        spans = [(left, right)]
        for _ in range(_BISECTIONS + 1):
            spans = [(a, b) for a, b in spans if visit(a) != visit(b)]
            spans = [half for a, b in spans for half in ((a, (a + b) / 2), ((a + b) / 2, b))]
    labels, picture, curves = _labels(atlas), Graphics(), []
    for key, run in groupby(sorted(found), key=lambda share: found[share][0]):
        if key in labels:
            curves.append([(float(share), found[share][1]) for share in run])
            label, colour = labels[key]
            picture += line(curves[-1], color=colour, thickness=2.5, legend_label=label)
    heights = [height for curve in curves for _, height in curve] or [0.0]
    margin = (max(heights) - min(heights)) / 20 or log(2) / 20
    low, high = min(heights) - margin, max(heights) + margin
    # A curve ends where the next begins.
    ends = [curve[0][0] for curve in curves] + [curve[-1][0] for curve in curves[-1:]]
    for share in (end for end in ends if float(shares[0]) < end < float(shares[-1])):
        picture += line([(share, low), (share, high)], color="gray", linestyle=":")
    i, j = (name if len(name) == 1 else f"r_{k}" for k, name in enumerate(atlas.space.indices, 1))
    names = [f"${j}/({i} + {j})$", rf"$\log |f| \,/\, ({i} + {j})$"]
    picture.set_axes_range(0, 1, low, high)
    return framed(picture, *names)


def _floats(polynomial: Polynomial, columns: Sequence[Array]) -> Array:
    """Evaluate at arrays, one for each generator that may occur."""
    total = 0 * columns[0]
    for exponent, value in polynomial.dict().items():
        total = total + float(value) * numpy.prod([x**e for x, e in zip(columns, exponent)], axis=0)
    return total


def _optimum(atlas: Atlas, weights: Sequence[Rational], r: Array) -> tuple[Array, Array]:
    """Maximise ``r . u`` over the domain, for each row ``r``, by a primal-dual Newton method.

    Return the points ``u``, and which walls are active; none is if the method did not converge.
    """
    walls = []
    for wall in atlas.walls:
        terms: dict[tuple[int, ...], Rational] = {}
        for exponent, value in wall.polynomial.dict().items():
            powers = QQ.prod(p**e for p, e in zip(weights, tuple(exponent)[6:]))
            terms[tuple(exponent)[:3]] = terms.get(tuple(exponent)[:3], 0) + value * powers
        constant = terms.pop((0, 0, 0))
        logs = [float((-value / constant).n().log()) for value in terms.values()]
        walls.append((numpy.array(list(terms), float), numpy.array(logs)))
    start = max(((logs + log(2 * len(logs))) / rows.sum(1)).max() for rows, logs in walls)
    u = numpy.full(r.shape, -start)
    dual, slack = numpy.ones((2, len(r), len(walls)))
    for _ in range(60):
        values, gradients, hessian = [], [], 1e-9 * numpy.eye(3)
        for k, (rows, logs) in enumerate(walls):  # log P is convex
            exponents = u @ rows.T + logs
            values.append(numpy.logaddexp.reduce(exponents, axis=1))
            shares = numpy.exp(exponents - values[-1][:, None])
            gradients.append(shares @ rows)
            second = numpy.einsum("ne,ea,eb->nab", shares, rows, rows)
            second -= gradients[-1][:, :, None] * gradients[-1][:, None, :]
            hessian = hessian + dual[:, k, None, None] * second
        value, normals = numpy.stack(values, 1), numpy.stack(gradients, 1)
        target = numpy.maximum(0.3 * (dual * slack).mean(1, keepdims=True), 1e-9)
        pull = dual + (target + dual * value) / slack
        system = hessian + numpy.einsum("nk,nka,nkb->nab", dual / slack, normals, normals)
        error = r - numpy.einsum("nk,nka->na", pull, normals)
        step = numpy.linalg.solve(system, error[:, :, None])[:, :, 0]
        change = numpy.einsum("nka,na->nk", normals, step)
        moves = pull + dual / slack * change - dual, -value - change - slack
        shrink = numpy.maximum(-moves[0] / dual, -moves[1] / slack).max(1) / 0.9
        size = 1 / numpy.maximum(numpy.maximum(shrink, abs(step).max(1)), 1)[:, None]
        u, dual, slack = u + size * step, dual + size * moves[0], slack + size * moves[1]
    is_solved = abs(r - numpy.einsum("nk,nka->na", dual, normals)).max(1) < 1e-4
    return u, (dual > slack) & is_solved[:, None]


def _members(patch: Patch, u: Array, active: Array, columns: Sequence[Array]) -> Array:
    cell = patch.cell
    inside = (active == [j in cell.active for j in range(active.shape[1])]).all(1)
    if cell.fixed is not None:  # corners may have the same walls, and chambers the same corner
        corner = [float(estimate(z.enclosure(53).real().log())) for z in cell.fixed]
        inside &= abs(u - corner).max(1) < 1e-2
        for function in cell.inequalities:
            inside &= _floats(top(function) * bottom(function), columns) >= 0
    return inside


def draw_triangle(atlas: Atlas, weights: Sequence[Rational]) -> Graphics:
    """Draw the regions in the triangle of the directions whose entries add up to 1."""
    grid = numpy.arange(_PIXELS + 1) / _PIXELS
    across, up = (axis.ravel() for axis in numpy.meshgrid(grid, grid, indexing="ij"))
    r = numpy.stack([1 - across - up / 2, across - up / 2, up], 1)
    places = numpy.flatnonzero((r > 0).all(1))
    with numpy.errstate(all="ignore"):
        u, active = _optimum(atlas, weights, r[places])
        columns = [*numpy.exp(u).T, *r[places].T]
        members = [_members(patch, u, active, columns) for patch in atlas.patches]
    labels, picture = _labels(atlas), Graphics()
    for patch, inside in zip(atlas.patches, members):
        if not inside.any():
            continue
        (label, colour), own = labels[id(patch)], places[inside]
        mask = numpy.full(len(r), -1.0)
        mask[own] = 1
        table = mask.reshape(_PIXELS + 1, -1)
        picture += region_plot(
            lambda x, y, table=table: table[round(x * _PIXELS), round(y / _HEIGHT * _PIXELS)] > 0,
            (0, 1),
            (0, _HEIGHT),
            plot_points=_PIXELS + 1,
            incol=colour,
            outcol=None,
        )
        offsets = numpy.hypot(across[own] - across[own].mean(), up[own] - up[own].mean())
        centre = own[offsets.argmin()]
        spot = float(across[centre]), float(up[centre]) * _HEIGHT
        picture += text(label.split(" ", 1)[1], spot, color="black", fontsize=13, zorder=5)
    picture += line([(0, 0), (1, 0), (0.5, _HEIGHT), (0, 0)], color="black", thickness=2, zorder=4)
    for name, spot in zip(atlas.space.indices, ((-0.03, -0.03), (1.03, -0.03), (0.5, 0.91))):
        picture += text(name, spot, color="black", fontsize=14)
    plot_options(picture, axes=False, frame=False)
    picture.set_aspect_ratio(1)
    return picture
