"""Hold the 16 symmetric models of walks in the quarter plane against direct counts.

The derivation and the comparison are the cells tagged "definitions" in notebooks/walks.ipynb.
"""

import json
from pathlib import Path
from types import SimpleNamespace

import pytest
from sage.all import CC, RR
from sage.repl.preparse import preparse

from sage_acsv import analyze, diagonal_coefficients

NOTEBOOK = Path(__file__).resolve().parents[2] / "notebooks" / "walks.ipynb"


def read_definitions():
    names = {}
    exec("from sage.all import *", names)
    for cell in json.loads(NOTEBOOK.read_text(encoding="utf-8"))["cells"]:
        if "definitions" in cell["metadata"].get("tags", []):
            exec(preparse("".join(cell["source"])), names)
    return SimpleNamespace(**names)


walks = read_definitions()


@pytest.fixture(scope="module", params=walks.models, ids=walks.name)
def model(request):
    steps = request.param
    function = walks.walk_function(steps)
    counts = walks.count_walks(steps, walks.LENGTH)
    expansion = analyze(function, expansion_precision=walks.ORDERS)
    return SimpleNamespace(steps=steps, function=function, counts=counts, expansion=expansion)


def agrees(model, formula):
    return walks.agrees(*walks.compare(model.steps, model.counts, formula))


def test_the_diagonal_counts_the_walks(model):
    assert diagonal_coefficients(model.function, count=12) == [q.round() for q in model.counts[:12]]


def test_the_expansion_is_proved_and_matches_the_counts(model):
    assert model.expansion.assumptions == []
    assert agrees(model, model.expansion)


def test_the_leading_order_alone_is_the_start_of_that_expansion(model):
    leading = analyze(model.function)
    assert leading.assumptions == []
    top = max(power.subs(n=2).n() for _, power, _, _ in model.expansion.terms)
    start = [term for term in model.expansion.terms if term[1].subs(n=2).n() == top]
    assert leading(101) / evaluate(start, 101) == pytest.approx(1, abs=1e-10)


def test_the_comparison_rejects_a_constant_wrong_in_the_fifth_digit(model):
    for factor in (1 - 5e-5, 1 + 5e-5):
        assert not agrees(model, lambda n, factor=factor: factor * model.expansion(n))


def test_the_comparison_needs_the_oscillating_terms(model):
    terms = model.expansion.terms
    steady = [term for term in terms if CC(term[0]).arg() == 0]
    assert agrees(model, lambda n: evaluate(steady, n)) == (len(steady) == len(terms))


def evaluate(terms, n):
    return sum(CC(a) ** n * RR(b.subs(n=n) * c) * CC(d) for a, b, c, d in terms).real()
