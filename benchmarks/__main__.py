"""Time this package beside the published one, and refresh the performance page."""

from __future__ import annotations

import argparse
from collections.abc import Iterable
from datetime import date
from math import inf
from time import monotonic

from benchmarks import cells, machine, page, published, storage
from benchmarks.isolation import Record
from benchmarks.runner import running
from benchmarks.sections import VARIANTS, measure_section
from benchmarks.summary import summarize


def _read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    names = [*VARIANTS, *page.OURS_ALONE]
    parser.add_argument("--sections", nargs="+", choices=names, default=names, help="default: all")
    parser.add_argument("--limit", type=float, default=5, help="seconds per call (default: 5)")
    parser.add_argument("--repeats", type=int, default=9, help="most runs of a call (default: 9)")
    parser.add_argument("--page-only", action="store_true", help="use the stored results")
    options = parser.parse_args()
    if not 0 < options.limit < inf or options.repeats < 1:
        parser.error("--limit and --repeats must be positive and finite")
    return options


def _measure(measured: Iterable[Record], options: argparse.Namespace) -> Record:
    start, rows = monotonic(), []
    for row in measured:
        times = (f"{variant} {cells.seconds(run)}" for variant, run in row["runs"].items())
        ratio = cells.ratio(row) if "published" in row["runs"] else ""
        print(f"{row['name']:<26} {ratio:>7}  {', '.join(times)}", flush=True)
        rows.append(row)
    return {
        "date": date.today().isoformat(),
        "limit": int(options.limit) if options.limit % 1 == 0 else options.limit,
        "repeats": options.repeats,
        "hardware": machine.hardware(),
        "versions": machine.versions(),
        "duration": round(monotonic() - start),
        "rows": rows,
    }


def main() -> None:
    """Measure the chosen sections, store them, and write the page from all stored ones."""
    options = _read_options()
    names = [] if options.page_only else options.sections
    if compared := [name for name in names if name in VARIANTS]:
        published.install()
        with running(options.limit, options.repeats) as runner:
            for name in compared:
                print(f"{name:<26} {'ratio':>7}  seconds", flush=True)
                section = _measure(measure_section(runner, name), options)
                storage.store(name, section)
                print(f"\n{summarize(name, section)}", flush=True)
    for name, module in page.OURS_ALONE.items():
        if name in names:
            storage.store(name, _measure(module.measure(options.limit, options.repeats), options))
    page.write(storage.load())


if __name__ == "__main__":
    main()
