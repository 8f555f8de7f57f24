"""The manual names only modules, functions and files that exist.

A page names a part of the package by its full dotted path in double backticks.
"""

import re
from pathlib import Path
from pkgutil import resolve_name

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = sorted((ROOT / "docs").rglob("*.rst"))
# The other two pages of that folder lead to the proofs, and hold none.
PROOFS = [p for p in PAGES if p.parent.name == "proofs" and p.stem not in ("index", "glossary")]
NAME = re.compile(r"``((?:sage_acsv|tests|benchmarks)(?:\.\w+)+)``")
COMMAND = re.compile(r"python -m ((?:tests|benchmarks)[\w.]*)")


def for_each(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: str(page.relative_to(ROOT)))


def exists(name):
    if not name.startswith("sage_acsv"):  # a script, which importing might run
        path = ROOT.joinpath(*name.split("."))
        return path.is_dir() or path.with_suffix(".py").is_file()
    try:
        resolve_name(name)
    except (ImportError, AttributeError):
        return False
    return True


def missing_in(text):
    return [name for name in NAME.findall(text) + COMMAND.findall(text) if not exists(name)]


@for_each(PAGES)
def test_every_name_exists(page):
    assert missing_in(page.read_text(encoding="utf-8")) == []


@pytest.mark.parametrize(
    ("text", "missing"),
    [
        ("``sage_acsv.errors`` and ``sage_acsv.errors.ACSVException.proof``", []),
        ("``sage_acsv.no_module``", ["sage_acsv.no_module"]),
        ("``sage_acsv.errors.no_function``", ["sage_acsv.errors.no_function"]),
        ("``python -m tests.no_study``", ["tests.no_study"]),
    ],
)
def test_a_missing_name_is_noticed(text, missing):
    assert missing_in(text) == missing


@for_each(PROOFS)
def test_a_proof_has_its_three_parts(page):
    text = page.read_text(encoding="utf-8")
    headings = re.findall(r"(?m)^(.+)\n-{3,}$", text)
    assert headings[:2] == ["Statement", "Proof"]
    assert headings[-1] == "In the code"
    assert NAME.search(text.rpartition("\nIn the code\n")[2])


def test_the_links_of_the_readme_lead_to_files():
    links = re.findall(r"\]\(([^):#]+)\)", (ROOT / "README.md").read_text(encoding="utf-8"))
    assert links
    assert [link for link in links if not (ROOT / link).exists()] == []
