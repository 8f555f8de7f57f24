"""The tables of the performance page, as reStructuredText."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from benchmarks import cells
from benchmarks.figures import answered
from benchmarks.isolation import Record

Column = tuple[str, Callable[[Record], str]]


def _of(variant: str, cell: Callable[[Record], str]) -> Callable[[Record], str]:
    return lambda row: cell(row["runs"][variant])


def _published_outcome(row: Record) -> str:
    run = row["runs"]["published"]
    if "message" in run:
        return f"{run['status']}: ``{run['message'].replace('`', '').strip()}``"
    return "answer not compared" if run["agrees"] is None else "another answer"


_CASE: Column = ("Case", lambda row: row["name"])
_OURS: Column = ("Ours (s)", _of("ours", cells.seconds))
_TIMES: list[Column] = [
    _CASE,
    ("Published (s)", _of("published", cells.seconds)),
    ("Back end", _of("published", cells.back_end)),
    _OURS,
    ("Ratio", cells.ratio),
]
_RESOURCES: list[Column] = [
    ("Solver", _of("ours", cells.solver_share)),
    ("Published (MB)", _of("published", cells.memory)),
    ("Ours (MB)", _of("ours", cells.memory)),
]
_ERRORS: list[Column] = [
    ("n", lambda row: str(row.get("index", ""))),
    ("Published error", _of("published", cells.error)),
    ("Our error", _of("ours", cells.error)),
]
_PROOF: Column = ("With proof (s)", _of("default", cells.proof))
_OPTIONS: list[Column] = [
    ("Symbolic (s)", _of("symbolic", cells.seconds)),
    ("1000 digits (s)", _of("digits", cells.seconds)),
    ("Singular alone (s)", _of("singular", cells.seconds)),
]
_SECTIONS = {
    "small": [*_TIMES, _PROOF, *_RESOURCES],
    "heavy": [*_TIMES, _PROOF, *_RESOURCES],
    "expansion": [*_TIMES, *_ERRORS],
    "growth": [*_TIMES, *_RESOURCES],
}


def _line(entries: Iterable[str]) -> str:
    return "   " + ", ".join('"' + entry.replace('"', '""') + '"' for entry in entries) + "\n"


def table(columns: Sequence[Column], rows: Iterable[Record]) -> str:
    header = _line(title for title, _ in columns)
    body = "".join(_line(cell(row) for _, cell in columns) for row in rows)
    return f".. csv-table::\n   :header-rows: 1\n\n{header}{body}"


def section_table(name: str, rows: list[Record]) -> str:
    """Return the main table of a section."""
    return table(_SECTIONS[name], rows)


def options_table(rows: list[Record]) -> str:
    """Return the times of the heavy cases under other options."""
    return table([_CASE, _OURS, *_OPTIONS], rows)


def _disputed(row: Record) -> bool:
    ours, published = row["runs"]["ours"], row["runs"]["published"]
    both_answered = answered(ours) and answered(published)
    return "message" in published or (both_answered and not published["agrees"])


def disagreements_table(rows: list[Record]) -> str:
    """Return the cases on which the published package stops in time without our answer."""
    disputed = [row for row in rows if _disputed(row)]
    columns = [_CASE, ("Published package", _published_outcome), *_ERRORS]
    return table(columns, disputed) if disputed else "There are none.\n"


def conditions_table(results: dict[str, Record]) -> str:
    """Return the date, limit, hardware and versions, once for sections that share them."""
    titles = ("Date", "Limit (s)", "Runs", "Hardware", "Versions")
    sections: dict[tuple[str, ...], list[str]] = {}
    for name, section in results.items():
        keys = ("date", "limit", "repeats", "hardware", "versions")
        sections.setdefault(tuple(str(section[key]) for key in keys), []).append(name)
    body = "".join(_line([", ".join(names), *values]) for values, names in sections.items())
    return f".. csv-table::\n   :header-rows: 1\n\n{_line(['Sections', *titles])}{body}"
