"""The plots of the performance page: the times of all cases, and the growth series."""

from __future__ import annotations

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullFormatter

from benchmarks.isolation import Record

_COLOURS = {"published": "#d55e00", "ours": "#0072b2"}
_PANELS = {
    "small": "Paper and smooth cases",
    "heavy": "Heavy cases",
    "expansion": "Several terms",
}
_SERIES = {
    "variables": "variables, in a chain",
    "rook": "variables, rook paths",
    "degree": "degree, dense in two variables",
    "sparse": "degree, sparse in one variable",
    "orders": "orders, two variables",
    "orders-3d": "orders, three variables",
    "bits": "bits per coefficient",
    "direction": "k, in the direction (k, 1)",
}
_MEASURES = {"seconds": "seconds", "megabytes": "peak memory (MB)"}


def draw(results: dict[str, Record], path: Path) -> None:
    """Save the plot of the cases in whichever sections have been measured."""
    figure = Figure(figsize=(10, 7), layout="constrained")
    panels = figure.subplot_mosaic([["small", "heavy"], ["small", "expansion"]])
    for name, title in _PANELS.items():
        _draw_cases(panels[name], results.get(name, {}).get("rows", []), title)
    _save(figure, path)


def draw_growth(results: dict[str, Record], path: Path) -> None:
    """Save the curves of time, and under each that of memory."""
    figure = Figure(figsize=(10, 9), layout="constrained")
    growth, width = results.get("growth", {}).get("rows", []), len(_SERIES) // 2
    grid = figure.subplots(4, width, sharey="row", height_ratios=[2, 1, 2, 1])
    for place, (series, label) in enumerate(_SERIES.items()):
        line, column = divmod(place, width)
        for offset, (measure, unit) in enumerate(_MEASURES.items()):
            axes = grid[2 * line + offset, column]
            _draw_series(axes, [row for row in growth if row["group"] == series], measure)
            axes.set(xscale="log", xlabel=label * offset, ylabel=unit * (column == 0))
            axes.xaxis.set_minor_formatter(NullFormatter())
        grid[2 * line, column].set_yscale("log")
    _save(figure, path)


def _save(figure: Figure, path: Path) -> None:
    figure.legend(handles=_legend(), loc="outside upper center", ncols=4, frameon=False)
    figure.savefig(path, dpi=110)


def _mark(axes: Axes, x: float, y: float, side: str, run: Record, arrow: str) -> None:
    if run["status"] == "timeout":
        axes.plot(x, y, arrow, color=_COLOURS[side], markerfacecolor="white")
    else:
        axes.plot(x, y, "x" if run["agrees"] is False else "o", color=_COLOURS[side])


def _draw_cases(axes: Axes, rows: list[Record], title: str) -> None:
    for height, row in enumerate(rows):
        for side in _COLOURS:
            run = row["runs"][side]
            if "seconds" in run:
                _mark(axes, run["seconds"], height, side, run, ">")
    axes.set(title=title, xscale="log", xlabel="seconds")
    axes.set_yticks(range(len(rows)), [row["name"] for row in rows], fontsize=8)
    axes.invert_yaxis()
    axes.grid(alpha=0.25)


def _draw_series(axes: Axes, rows: list[Record], measure: str) -> None:
    for side, colour in _COLOURS.items():
        runs = {row["size"]: row["runs"][side] for row in rows if "seconds" in row["runs"][side]}
        axes.plot(list(runs), [run[measure] for run in runs.values()], color=colour, lw=1)
        for size, run in runs.items():
            _mark(axes, size, run[measure], side, run, "^")
    axes.grid(alpha=0.25)


def _legend() -> list[Line2D]:
    entries = [
        ("ours", "o", _COLOURS["ours"], "full"),
        ("published", "o", _COLOURS["published"], "full"),
        ("cut off at the limit", ">", "dimgray", "none"),
        ("another answer than ours", "x", "dimgray", "full"),
    ]
    return [
        Line2D([], [], linestyle="", label=label, marker=marker, color=colour, fillstyle=fill)
        for label, marker, colour, fill in entries
    ]
