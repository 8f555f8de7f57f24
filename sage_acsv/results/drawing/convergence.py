"""The picture of a check: the error against ``n``."""

from __future__ import annotations

import re
from itertools import cycle
from math import log

from sage.plot.graphics import Graphics
from sage.plot.line import line
from sage.plot.point import point

from sage_acsv._types import RealBall
from sage_acsv.algebra.numbers.balls import surely_nonzero
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.records.scale import Scale, TermShape
from sage_acsv.records.theorem import AsymptoticTerm, Theorem
from sage_acsv.results.checking.comparison import ResidueClass, claimed_order, sharpened
from sage_acsv.results.checking.table import is_resolved
from sage_acsv.results.drawing import COLOURS, framed
from sage_acsv.results.printing.subject import PRINT
from sage_acsv.results.values import Evaluation

# Logarithmic axes need floats, with room for their margins.
_RANGE = 1e-200, 1e200
_MOST_SHARPENED = 256
# For no leading term, for one and for several.
_LABELS = (
    "size of the coefficient",
    "error relative to the leading term",
    "error relative to the leading amplitude",
)
Spot = tuple[int, float]


def _leading(theorem: Theorem) -> list[AsymptoticTerm]:
    top = max((term.shape.scale for term in theorem.terms), default=None)
    return [term for term in theorem.terms if term.shape.scale == top]


def draw_convergence(theorem: Theorem, classes: list[ResidueClass]) -> Graphics:
    """Draw the error over the sum of the leading terms' moduli, and the rate that is claimed."""
    at, leading = Evaluation(64), _leading(theorem)
    sizes: dict[TermShape, RealBall] = {}
    for term in leading:
        sizes[term.shape] = sizes.get(term.shape, 0) + abs(at.ball(term.constant))

    def claimed(n: int) -> RealBall:
        amplitude = sum(size * abs(at.shape(shape, n)) for shape, size in sizes.items())
        return claimed_order(at, theorem, n) / (amplitude if leading else 1)

    first = 1 if all(surely_nonzero(at.shape(shape, 1)) for shape in sizes) else 2  # log(1) = 0
    rows = [[sample for sample in each.samples if sample.n >= first] for each in classes]
    if sum(not is_resolved(sample.error) for row in rows for sample in row) <= _MOST_SHARPENED:
        rows = [[sharpened(sample, theorem) for sample in row] for row in rows]
    is_zero = all(sample.error.is_zero() for row in rows for sample in row)
    picture = Graphics()
    errors: list[Spot] = []
    bounds: list[Spot] = []
    for each, row, colour in zip(classes, rows, cycle(COLOURS)):
        spots: list[Spot] = [(sample.n, 0.0) for sample in row if is_zero]
        for sample in (sample for sample in row if not sample.error.is_zero()):
            size = _clamped((sample.error * claimed(sample.n)).above_abs())
            is_known = is_resolved(sample.error) and size not in _RANGE
            (spots if is_known else bounds).append((sample.n, size))
        label = f"n = {each.residue} mod {each.modulus}" if each.modulus > 1 else "error"
        if spots:
            legend = label if len(classes) <= len(COLOURS) else None
            picture += point(spots, color=colour, size=14, legend_label=legend)
        errors += spots
    for label, marker, is_huge in (("upper bound", "v", False), ("lower bound", "^", True)):
        if spots := [spot for spot in bounds if (spot[1] == _RANGE[1]) == is_huge]:
            picture += point(spots, color="gray", marker=marker, size=14, legend_label=label)
    scale = "linear" if is_zero else "loglog" if theorem.remainder.scale else "semilogy"
    if scale == "loglog" and errors:
        curve = _touching(sorted(errors), {n: claimed(n) for n, _ in errors})
        picture += line(curve, color="black", linestyle="--", legend_label=_rate(theorem, leading))
    if not is_zero:  # Sage's own margin around a single point reaches below zero
        ns, heights = zip(*errors, *bounds)
        # Sage widens a short range to integers, and matplotlib takes none past 64 bits.
        margin = 2 if max(heights) < 1e15 else 20
        low, high = min(heights) / margin, max(heights) * margin
        picture.set_axes_range(0.8 * min(ns), 1.05 * max(ns), low, high)
    return framed(picture, "$n$", _LABELS[min(len(leading), 2)], scale=scale)


def _clamped(ball: RealBall) -> float:
    low, high = _RANGE
    logarithm = float(estimate(ball.log()))
    return low if logarithm < log(low) else high if logarithm > log(high) else float(estimate(ball))


def _touching(errors: list[Spot], claimed: dict[int, RealBall]) -> list[Spot]:
    """Scale the claimed error so that it touches the later half of the errors from above."""
    ratios = (claimed[n].parent()(error) / claimed[n] for n, error in errors[len(errors) // 2 :])
    height = max(ratios, key=lambda ratio: estimate(ratio.log()))
    return [(n, _clamped(height * claimed[n])) for n, _ in errors]


def _rate(theorem: Theorem, leading: list[AsymptoticTerm]) -> str:
    rate = theorem.remainder.unit / leading[0].shape.scale
    rest = "".join(f"{x.latex}^{{{e}}}" for x, e in (rate / Scale.of(rate.power)).factors(PRINT))
    return re.sub(r"\\left|\\right", "", f"claimed rate $n^{{{rate.power}}}{rest}$")
