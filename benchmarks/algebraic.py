"""How the time of the algebraic route grows. No other package is needed, or compared."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from time import process_time

from benchmarks import cells
from benchmarks.cases import FIRST_WARM_UP, Case, algebraic_growth_series
from benchmarks.isolation import Record, run_isolated
from benchmarks.tables import table

NAME = "algebraic"


def _timed(case: Case) -> Iterator[Record]:
    # Only this section needs Sage in the main process, so it is imported late.
    from sage.all import SR

    from sage_acsv import algebraic_series, analyze

    expression = SR(case.function)
    yield {"status": "running"}
    start = process_time()
    F = algebraic_series(expression, "a", 0) if len(case.direction) == 1 else expression
    str(analyze(F, case.direction, method="algebraic").tuples())
    yield {"status": "answered", "seconds": round(process_time() - start, 4), "agrees": None}


def measure(limit: float, repeats: int) -> Iterator[Record]:
    """Yield a row for each case, and end a series at its first time-out."""
    list(_timed(FIRST_WARM_UP))
    for series in algebraic_growth_series():
        for case in series:
            runs = [run_isolated(partial(_timed, case), limit)]
            while len(runs) < repeats and sum(run.get("seconds", limit) for run in runs) < 1:
                runs.append(run_isolated(partial(_timed, case), limit))
            best = min(runs, key=lambda run: run.get("seconds", limit))
            yield {"name": case.name, "size": case.size, "runs": {"ours": best}}
            if best["status"] != "answered":
                break


def fragment(section: Record) -> str:
    """Return the table of the section."""
    columns = [
        ("Case", lambda row: row["name"]),
        ("Degree in the root", lambda row: str(row["size"])),
        ("Processor time (s)", lambda row: cells.seconds(row["runs"]["ours"])),
        ("Memory (MB)", lambda row: cells.memory(row["runs"]["ours"])),
    ]
    return table(columns, section["rows"])
