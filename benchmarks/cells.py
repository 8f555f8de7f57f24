"""Single figures as text, for the tables and the terminal."""

from __future__ import annotations

from benchmarks import figures
from benchmarks.isolation import Record
from benchmarks.published import MSOLVE


def rounded(value: float) -> str:
    """Return two significant digits, or all those before the point."""
    return f"{value:.0f}" if value >= 9.95 else f"{value:#.2g}"


def seconds(run: Record) -> str:
    """Return the time of a run, or why it has none."""
    if run["status"] == "timeout":
        return f"> {run['seconds']:g}"
    if not figures.answered(run):
        return run["status"]
    return rounded(run["seconds"]) + (" (differs)" if run["agrees"] is False else "")


def back_end(run: Record) -> str:
    """Return the published package's back end that gave this answer."""
    if not figures.answered(run):
        return ""
    return "msolve" if run.get("back_end") == MSOLVE else "default"


def ratio(row: Record) -> str:
    """Return the ratio of the times, or a lower bound on it."""
    exact, bound = figures.ratio(row), figures.ratio_bound(row)
    if exact is not None:
        return rounded(exact)
    return "" if bound is None else f"> {int(bound)}"


def memory(run: Record) -> str:
    """Return the peak memory, which is a lower bound for a call that was cut off."""
    if "megabytes" not in run:
        return ""
    return ("≥ " if run["status"] == "timeout" else "") + str(run["megabytes"])


def solver_share(run: Record) -> str:
    """Return the share of a run that Singular and msolve took."""
    if not figures.answered(run):
        return ""
    return f"{figures.solver_seconds(run) / run['logged_seconds']:.0%}"


def proof(run: Record) -> str:
    """Return the time of a call at the default settings, marked if it left an assumption."""
    return seconds(run) + (" (assumed)" if run.get("assumptions") else "")


def error(run: Record) -> str:
    """Return the relative error against the series."""
    return "" if run.get("error") is None else f"{run['error']:.1e}"
