"""The plot of the performance page: the times of all cases, and the growth series."""

from __future__ import annotations

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from benchmarks.isolation import Record

_COLOURS = {"published": "#d55e00", "ours": "#0072b2"}
_PANELS = {
    "small": "Paper and smooth cases",
    "heavy": "Heavy cases",
    "expansion": "Several terms",
}
_SERIES = {
    "degree": ("degree, in two variables", "linear"),
    "variables": ("variables", "linear"),
    "bits": ("bits per coefficient", "log"),
    "direction": ("k, in the direction (k, 1)", "log"),
}


def draw(results: dict[str, Record], path: Path) -> None:
    """Save the plot of whichever sections have been measured."""
    figure = Figure(figsize=(10, 9), layout="constrained")
    top, bottom = figure.subfigures(2, 1, height_ratios=[3, 1])
    panels = top.subplot_mosaic([["small", "heavy"], ["small", "expansion"]])
    for name, title in _PANELS.items():
        _draw_cases(panels[name], results.get(name, {}).get("rows", []), title)
    growth = results.get("growth", {}).get("rows", [])
    row_of_axes = bottom.subplots(1, len(_SERIES), sharey=True)
    for axes, (series, (label, scale)) in zip(row_of_axes, _SERIES.items()):
        axes.set(xlabel=label, xscale=scale, yscale="log")
        _draw_series(axes, [row for row in growth if row["group"] == series])
    row_of_axes[0].set_ylabel("seconds")
    top.legend(handles=_legend(), loc="outside upper center", ncols=4, frameon=False)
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


def _draw_series(axes: Axes, rows: list[Record]) -> None:
    for side, colour in _COLOURS.items():
        runs = {row["size"]: row["runs"][side] for row in rows if "seconds" in row["runs"][side]}
        axes.plot(list(runs), [run["seconds"] for run in runs.values()], color=colour, lw=1)
        for size, run in runs.items():
            _mark(axes, size, run["seconds"], side, run, "^")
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
