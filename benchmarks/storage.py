"""The results file, which holds the latest run of each section."""

from __future__ import annotations

import json
from pathlib import Path

from benchmarks.isolation import Record

RESULTS = Path(__file__).with_name("results.json")


def load() -> dict[str, Record]:
    """Return the stored sections by name."""
    return json.loads(RESULTS.read_text(encoding="utf-8")) if RESULTS.exists() else {}


def store(name: str, section: Record) -> None:
    """Replace one section, and keep the others."""
    RESULTS.write_text(json.dumps({**load(), name: section}, indent=1) + "\n", encoding="utf-8")
