"""Write the files that ``docs/performance.rst`` includes."""

from __future__ import annotations

from benchmarks import algebraic, equations, plot, tables
from benchmarks.isolation import Record
from benchmarks.published import ROOT
from benchmarks.summary import summarize

FOLDER = ROOT / "docs" / "performance"
#: The sections that have no counterpart in the published package.
OURS_ALONE = {module.NAME: module for module in (algebraic, equations)}
_NOTICE = ".. Written by make bench from benchmarks/results.json; do not edit.\n\n"


def fragments(results: dict[str, Record]) -> dict[str, str]:
    """Return the text of each included file by its name."""
    compared = {name: section for name, section in results.items() if name not in OURS_ALONE}
    every_row = [row for section in compared.values() for row in section["rows"]]
    texts = {
        "conditions": tables.conditions_table(results),
        "disagreements": tables.disagreements_table(every_row),
    }
    for name in filter(results.__contains__, OURS_ALONE):
        texts[name] = OURS_ALONE[name].fragment(results[name])
    for name, section in compared.items():
        texts[name] = f"{summarize(name, section)}\n{tables.section_table(name, section['rows'])}"
    if "heavy" in results:
        texts["options"] = tables.options_table(results["heavy"]["rows"])
    return {f"{name}.inc": _NOTICE + text for name, text in texts.items()}


def write(results: dict[str, Record]) -> None:
    """Refresh the tables, the summaries and the plot."""
    FOLDER.mkdir(exist_ok=True)
    for name, text in fragments(results).items():
        (FOLDER / name).write_text(text, encoding="utf-8")
    plot.draw(results, FOLDER / "times.png")
    plot.draw_growth(results, FOLDER / "growth.png")
