"""Periodic formulas are printed by residue class, with proved zeros and equalities."""

import pickle
import random
import time

import pytest
from sage.all import QQ, SR, QQbar, latex

from sage_acsv import TimeLimitError, analyze, diagonal_asy, diagonal_coefficients
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.fourier import periodic_values
from sage_acsv.results.printing import conjugates, formula
from tests.results.printed import printed_value

w, x, y, z = SR.var("w, x, y, z")
SMALL = " + O(c^n) for some c < 1"


@pytest.mark.parametrize(
    ("F", "text"),
    [
        (1 / (1 - x**100), "(1 if 100 divides n, else 0)"),
        (1 / (1 - x**1000), "(1 if 1000 divides n, else 0)"),
        (x**3 / (1 - x**1200), "(1 if n = 3 mod 1200, else 0)"),
        ((1 + x) / (1 - x**30), "(1 if n = 0, 1 mod 30, else 0)"),
        (1 / (1 + x**10), "(1 if 20 divides n, -1 if n = 10 mod 20, else 0)"),
        (1 / (1 - x**12) + 1 / (1 - x**2), "(2 if 12 divides n, 0 if n = 1 mod 2, else 1)"),
        (1 / (1 - x**12) ** 2 + 1 / (1 - x), "(n/12 + 2 if 12 divides n, else 1)"),
        (1 / (1 - x**12) + x / (1 - x) ** 2, "n + (1 if 12 divides n, else 0)"),
        (1 / ((1 - x**40) * (1 - y**60)), "[x^n y^n] F = (1 if 120 divides n, else 0)"),
        (1 / (1 - x**2), "1/2 + (-1)^n/2"),
    ],
)
def test_texts(F, text):
    expansion = analyze(F, expansion_precision=2)
    assert repr(expansion) == repr(pickle.loads(pickle.dumps(expansion))) == text + SMALL


def test_latex():
    text = latex(analyze(1 / (1 - x**100)))
    assert r"1 & \text{if } 100 \mid n \\ 0 & \text{otherwise}" in text and "cos" not in text


@pytest.mark.parametrize(
    ("F", "r", "period"),
    [
        (1 / (1 - x - y**100), None, 100),
        (1 / (1 - x**2000 - y - z - w), None, 2000),
        (1 / (1 - 2 * x**7), None, 7),
        (1 / (1 - x**5 - y), (QQ(1) / 2, 1), 10),
    ],
)
def test_one_class_holds_all_the_terms(F, r, period):
    expansion = analyze(F, r, expansion_precision=2)
    text = " ".join(repr(expansion).split())
    assert f" if {period} divides n, else 0)" in text
    assert abs(printed_value(text, period) / expansion(period) - 1) < 1e-8


@pytest.mark.parametrize("seed", range(25))
def test_printed_classes_are_the_coefficients(seed):
    # All poles have one modulus, so the full expansion is exact.
    rng = random.Random(seed)
    scale, period = rng.choice([1, 1, 2, QQ(1) / 3]), rng.choice([4, 5, 6, 7, 9, 12])
    top = sum(rng.choice([-1, 1, 1, 2]) * x ** rng.randrange(period) for _ in range(2)) + 5
    F = top / (1 - rng.choice([1, -1, 2]) * x**period) ** rng.choice([1, 2])
    if seed % 2:
        F = top / ((1 - x**period) * (1 - x ** rng.choice([1, 2, 3])))
    F = F(x=scale * x)
    text, exact = repr(analyze(F, expansion_precision=2)), diagonal_coefficients(F, count=30)
    for at in range(1, 30):
        assert abs(printed_value(text, at) - exact[at]) < 1e-7 * max(abs(exact[at]), scale**at)


def test_classes_that_almost_agree_are_kept_apart():
    tiny = QQ(10) ** -400
    text = repr(analyze((1 + (1 + tiny) * x + tiny * x**2) / (1 - x**30)))
    assert text.count(" if ") == 3 and "1 if 30 divides n" in text


def test_sums_without_symmetry():
    turns = QQ(1) / 5
    waves = [(sign * turns, Number.of(1)) for sign in (1, -1)]
    for m, value in enumerate(periodic_values(waves)):
        assert value.equals(Number.unity(m * turns) + Number.unity(-m * turns))


def test_tuples_and_points_are_those_of_every_pole():
    terms, points = diagonal_asy(1 / (1 - x**12), return_points=True)
    roots = {QQbar.zeta(12) ** k for k in range(12)}
    assert len(terms) == len(points) == 12 and terms[0][0] == 1
    assert {a for a, *_ in terms} == {p for (p,) in points} == roots
    assert all(d == QQ(1) / 12 for *_, d in terms)


def test_conjugates_are_not_sought_among_all_terms(monkeypatch):
    calls, compare = [], conjugates._may_be_conjugate
    monkeypatch.setattr(conjugates, "_may_be_conjugate", lambda *a: calls.append(a) or compare(*a))
    expansion = analyze(1 / ((1 - x**30) * (1 - x**7)), expansion_precision=2)
    assert "cos" in repr(expansion) and 0 < len(calls) <= 4 * len(expansion._theorem.terms)


def test_printing_is_within_the_time_limit(monkeypatch):
    expansion = analyze(1 / (1 - x**100), timeout=60)
    monkeypatch.setattr(formula, "by_class", lambda *_: time.sleep(600))
    assert repr(expansion).startswith("(1 if 100 divides n") and "100" in latex(expansion)
    with pytest.raises(TimeLimitError, match="printing"):
        analyze(1 / (1 - x), timeout=3)
    assert diagonal_asy(1 / (1 - x), timeout=60) == [(1, 1, 1, 1)]
