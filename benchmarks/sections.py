"""What each section of the benchmark measures."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from benchmarks.agreement import agree, relative_error, series_index
from benchmarks.cases import Case, fixed, growth_series
from benchmarks.isolation import Record
from benchmarks.runner import Runner

_BOTH_SIDES = ("ours", "published")
VARIANTS = {
    "small": (*_BOTH_SIDES, "default"),
    "heavy": (*_BOTH_SIDES, "default", "symbolic", "digits", "singular"),
    "expansion": _BOTH_SIDES,
    "growth": _BOTH_SIDES,
}
_GROUPS = {"small": ("paper", "smooth"), "heavy": ("heavy",), "expansion": ("expansion", "long")}


def measure_section(runner: Runner, section: str) -> Iterator[Record]:
    """Yield one row for each case of a section."""
    if section == "growth":
        for series in growth_series():
            yield from _measure_series(runner, series)
    else:
        for case in fixed(*_GROUPS[section]):
            yield _measure_case(runner, case, VARIANTS[section])


def _measure_series(runner: Runner, series: list[Case]) -> Iterator[Record]:
    """Leave out a side from the member after its first time-out."""
    expired: set[str] = set()
    for case in series:
        row = _measure_case(runner, case, VARIANTS["growth"], expired)
        expired |= {side for side, run in row["runs"].items() if run["status"] == "timeout"}
        yield row


def _measure_case(
    runner: Runner, case: Case, variants: tuple[str, ...], skipped: Collection[str] = ()
) -> Record:
    runs = {
        variant: {"status": "skipped"} if variant in skipped else runner.measure(case, variant)
        for variant in variants
    }
    row = {"group": case.group, "name": case.name, "size": case.size}
    for run in runs.values():
        run["agrees"] = agree(runs["ours"], run)
    if case.terms > 1 or runs["published"]["agrees"] is False:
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
        kept["seconds"] = round(kept["seconds"], 5)
    return kept
