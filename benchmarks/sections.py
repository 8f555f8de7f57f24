"""What each section of the benchmark measures."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf

from benchmarks.agreement import agree, relative_error, series_index
from benchmarks.cases import Case, fixed, growth_series
from benchmarks.isolation import Record
from benchmarks.published import BACK_ENDS
from benchmarks.runner import Runner

_BOTH_SIDES = ("ours", "published")
VARIANTS = {
    "small": (*_BOTH_SIDES, "default"),
    "heavy": (*_BOTH_SIDES, "default", "symbolic", "digits", "singular"),
    "expansion": _BOTH_SIDES,
    "growth": _BOTH_SIDES,
}
# Seconds by which a first run may be slower than the best of several.
_HEAD_START = 0.5
_GROUPS = {"small": ("paper", "smooth"), "heavy": ("heavy",), "expansion": ("expansion", "long")}


def measure_section(runner: Runner, section: str) -> Iterator[Record]:
    """Yield one row for each case of a section."""
    if section == "growth":
        for series in growth_series():
            yield from _measure_series(runner, series)
    else:
        for case in fixed(*_GROUPS[section]):
            yield _measure_case(runner, case, VARIANTS[section], set())


def _measure_series(runner: Runner, series: list[Case]) -> Iterator[Record]:
    """Leave out a side, or a back end, from the member after its first time-out."""
    expired: set[str] = set()
    for case in series:
        row = _measure_case(runner, case, VARIANTS["growth"], expired)
        if row["runs"]["ours"]["status"] == "timeout":
            expired.add("ours")
        yield row


def faster(runs: list[Record]) -> Record:
    """Pick the run that is best for the published package: a right answer, else the nearest."""

    def rank(run: Record) -> tuple[int, float]:
        place = {"answered": 0, "timeout": 1, "skipped": 3}.get(run["status"], 2)
        return -1 if run["agrees"] else place, run.get("seconds", 0)

    return min(runs, key=rank)


def _measure_published(runner: Runner, case: Case, ours: Record, expired: set[str]) -> Record:
    """Try both back ends; the second is cut off once it cannot be the faster."""
    runs, limit = [], inf
    for variant in reversed(BACK_ENDS):
        run = {"status": "skipped"} if variant in expired else runner.measure(case, variant, limit)
        if run["status"] == "timeout" and run["seconds"] == runner.limit:
            expired.add(variant)
        runs.append({**run, "agrees": agree(ours, run), "back_end": variant})
        if runs[-1]["agrees"]:
            limit = _HEAD_START + run["seconds"]
    return faster(runs)


def _measure_case(
    runner: Runner, case: Case, variants: tuple[str, ...], expired: set[str]
) -> Record:
    runs: dict[str, Record] = {}
    for variant in variants:
        if variant == "published":
            runs[variant] = _measure_published(runner, case, runs["ours"], expired)
        else:
            is_skipped = variant in expired
            runs[variant] = {"status": "skipped"} if is_skipped else runner.measure(case, variant)
    row = {"group": case.group, "name": case.name, "size": case.size}
    for run in runs.values():
        run["agrees"] = agree(runs["ours"], run)
    if (case.terms > 1 and not case.size) or runs["published"]["agrees"] is False:
        row["index"] = _compare_with_series(runner, case, runs)
    return {**row, "runs": {variant: _for_storage(run) for variant, run in runs.items()}}


def _compare_with_series(runner: Runner, case: Case, runs: dict[str, Record]) -> int:
    """Give each run its error against an exact coefficient, and return that one's index."""
    index = series_index(case.direction)
    exact = runner.ask(case, "series", index=index)
    if "value" in exact:
        for run in runs.values():
            run["error"] = relative_error(run, index, exact["value"])
    return index


def _for_storage(run: Record) -> Record:
    kept = {key: value for key, value in run.items() if key not in ("values", "scales")}
    if "stages" in kept:
        kept["stages"] = {name: round(seconds, 5) for name, seconds in kept["stages"].items()}
        kept.update({key: round(kept[key], 5) for key in kept if key.endswith("seconds")})
    return kept
