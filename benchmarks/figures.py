"""The figures derived from the rows of the results: ratios, shares and verdicts."""

from __future__ import annotations

from benchmarks.isolation import Record


def answered(run: Record) -> bool:
    """Return whether a run gave an answer within the limit."""
    return run["status"] == "answered"


def ratio(row: Record) -> float | None:
    """Return the published package's time over ours, if both gave the same answer."""
    ours, published = row["runs"]["ours"], row["runs"]["published"]
    return published["seconds"] / ours["seconds"] if published["agrees"] else None


def ratio_bound(row: Record) -> float | None:
    """Return the limit over our time, if only the published package ran out of time."""
    ours, published = row["runs"]["ours"], row["runs"]["published"]
    if answered(ours) and published["status"] == "timeout":
        return published["seconds"] / ours["seconds"]
    return None


def extra_seconds(row: Record, variant: str) -> float | None:
    """Return how much longer a variant took than our plain call, if both answered."""
    ours, other = row["runs"]["ours"], row["runs"][variant]
    return other["seconds"] - ours["seconds"] if answered(ours) and answered(other) else None


def solver_seconds(run: Record) -> float:
    """Return the time in the solvers, whose stages never contain each other."""
    return sum(run["stages"].get(stage, 0) for stage in ("Singular", "msolve"))
