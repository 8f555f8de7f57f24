"""Time this package beside the published one, and refresh the performance page."""

from __future__ import annotations

import argparse
from datetime import date
from math import inf
from time import monotonic

from benchmarks import cells, machine, page, published, storage
from benchmarks.isolation import Record
from benchmarks.runner import Runner, running
from benchmarks.sections import VARIANTS, measure_section
from benchmarks.summary import summarize


def _read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    names = list(VARIANTS)
    parser.add_argument("--sections", nargs="+", choices=names, default=names, help="default: all")
    parser.add_argument("--limit", type=float, default=20, help="seconds per call (default: 20)")
    parser.add_argument("--repeats", type=int, default=3, help="most runs of a call (default: 3)")
    parser.add_argument("--page-only", action="store_true", help="use the stored results")
    options = parser.parse_args()
    if not 0 < options.limit < inf or options.repeats < 1:
        parser.error("--limit and --repeats must be positive and finite")
    return options


def _measure(runner: Runner, name: str) -> Record:
    start, rows = monotonic(), []
    for row in measure_section(runner, name):
        times = (f"{variant} {cells.seconds(run)}" for variant, run in row["runs"].items())
        print(f"{row['name']:<26} {cells.ratio(row):>7}  {', '.join(times)}", flush=True)
        rows.append(row)
    return {
        "date": date.today().isoformat(),
        "limit": int(runner.limit) if runner.limit % 1 == 0 else runner.limit,
        "repeats": runner.repeats,
        "hardware": machine.hardware(),
        "versions": machine.versions(),
        "duration": round(monotonic() - start),
        "rows": rows,
    }


def main() -> None:
    """Measure the chosen sections, store them, and write the page from all stored ones."""
    options = _read_options()
    if not options.page_only:
        published.install()
        with running(options.limit, options.repeats) as runner:
            for name in options.sections:
                print(f"{name:<26} {'ratio':>7}  seconds", flush=True)
                section = _measure(runner, name)
                storage.store(name, section)
                print(f"\n{summarize(name, section)}", flush=True)
    page.write(storage.load())


if __name__ == "__main__":
    main()
