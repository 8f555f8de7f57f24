"""The summary lines of each section."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from statistics import geometric_mean

from benchmarks import cells, figures
from benchmarks.cells import rounded
from benchmarks.figures import answered
from benchmarks.isolation import Record


def summarize(name: str, section: Record) -> str:
    """Return the summary of a section as a list in reStructuredText."""
    rows = section["rows"]
    lines = [*_answers(rows, section["limit"]), *_ratios(rows), *_resources(rows)]
    if name in ("small", "heavy"):
        lines += _proof(rows)
    if name == "heavy":
        lines += _options(rows)
    if name == "expansion":
        lines += _long_expansions(rows)
    return "".join(f"- {line}\n" for line in lines)


def _count(rows: list[Record], variant: str, test: Callable[[Record], object]) -> int:
    return sum(bool(test(row["runs"][variant])) for row in rows)


def _answers(rows: list[Record], limit: float) -> Iterator[str]:
    agreed = _count(rows, "published", lambda run: run["agrees"])
    expired = _count(rows, "published", lambda run: run["status"] == "timeout")
    skipped = _count(rows, "published", lambda run: run["status"] == "skipped")
    others = len(rows) - agreed - expired - skipped
    yield (
        f"We answer {_count(rows, 'ours', answered)} of {len(rows)} cases within {limit:g} s. "
        f"The published package gives the same answer on {agreed} and runs out of time on {expired}"
        + (f", after which {skipped} larger cases are skipped" if skipped else "")
        + (f"; on {others} it fails or has no matching answer." if others else ".")
    )


def _ratios(rows: list[Record]) -> Iterator[str]:
    ratios = {row["name"]: ratio for row in rows if (ratio := figures.ratio(row))}
    if ratios:
        worst = min(ratios, key=ratios.__getitem__)
        yield (
            "Where the answers agree, the geometric mean of the ratios is "
            f"**{rounded(geometric_mean(ratios.values()))}**, "
            f"and the worst ratio is {rounded(ratios[worst])} ({worst})."
        )


def _resources(rows: list[Record]) -> Iterator[str]:
    runs = {row["name"]: row["runs"]["ours"] for row in rows if answered(row["runs"]["ours"])}
    if runs:
        slowest = max(runs, key=lambda name: runs[name]["seconds"])
        total = sum(run["logged_seconds"] for run in runs.values())
        share = sum(map(figures.solver_seconds, runs.values())) / total
        yield (
            f"Our slowest answer takes {rounded(runs[slowest]['seconds'])} s ({slowest}), and our "
            f"largest process {max(run['megabytes'] for run in runs.values())} MB. "
            f"The solvers take {share:.0%} of our total time."
        )


def _largest_extra(rows: list[Record], variant: str, subject: str) -> Iterator[str]:
    extras = {row["name"]: figures.extra_seconds(row, variant) for row in rows}
    known = {name: extra for name, extra in extras.items() if extra is not None}
    if known:
        name = max(known, key=known.__getitem__)
        scope = "" if len(known) == len(rows) else f", over the {len(known)} cases that finish"
        yield f"{subject} adds at most {max(known[name], 0):.3f} s ({name}){scope}."


def _proof(rows: list[Record]) -> Iterator[str]:
    left = [row["name"] for row in rows if row["runs"]["default"].get("assumptions") != 0]
    yield (
        f"At the default settings {len(rows) - len(left)} of {len(rows)} answers are proved with "
        "no assumption" + (f"; not so: {', '.join(left)}." if left else ".")
    )
    yield from _largest_extra(rows, "default", "The proof of minimality")


def _options(rows: list[Record]) -> Iterator[str]:
    yield from _largest_extra(rows, "symbolic", "``as_symbolic=True``")
    yield from _largest_extra(rows, "digits", "Evaluation to 1000 digits")
    yield (
        f"Singular alone answers {_count(rows, 'singular', answered)} cases within the limit, "
        f"{_count(rows, 'singular', lambda run: run['agrees'])} of them with the same answer."
    )


def _long_expansions(rows: list[Record]) -> Iterator[str]:
    long = [row for row in rows if row["group"] == "long"]
    times = (f"{row['name']}, {cells.seconds(row['runs']['ours'])}" for row in long)
    yield f"Our longest expansions, in seconds: {'; '.join(times)}."
