"""Each kind of view typesets in a browser with no TeX error, and fits a cell of 900 px.

With SCREENSHOTS naming a folder, a picture of each page is written there.
"""

import html
import os
from pathlib import Path

import pytest
from sage.all import AA, QQ, SR, exp, latex, log, sqrt

from sage_acsv import (
    ACSVException,
    algebraic_series,
    all_directions,
    analyze,
    diagonal_asy,
    limit_law,
)
from tests.project.browser import faults, find_browser, find_mathjax, render

p, q, t, w, x, y, z = SR.var("p, q, t, w, x, y, z")


@pytest.fixture(scope="module", autouse=True)
def require_a_browser():
    if not (find_browser() and find_mathjax()):
        stop = pytest.fail if os.getenv("CI") == "true" else pytest.skip
        stop("this needs chromium on the PATH, and the package sphinx-mathjax-offline")


def expansions():
    many = SR.var([f"u{k}" for k in range(30)])
    (start,) = (w**3 + 7 * w - 1).roots(ring=AA, multiplicities=False)
    return {
        "many terms": analyze(1 / (1 - x - y - x * y), expansion_precision=6),
        "waves, and a bound": analyze(1 / (1 - x + x**2 + 3 * x**5) ** 2, expansion_precision=2),
        "long terms, and a remark": analyze(1 / (1 - x - y + 3 * x * y), [sqrt(2), 1]),
        "a long case": analyze(1 / (1 - x**5 - y**5 - x**5 * y**5), expansion_precision=4),
        "many residues": analyze(sum(x ** (k**2) for k in range(40)) / (1 - x**211)),
        "logarithms": analyze(log(1 - x) ** 2 / (1 - x) ** (QQ(1) / 3), expansion_precision=2),
        "a reason": analyze(1 / (1 - t * (x + y)), [1, 1, 2]),
        "many variables": analyze(1 / (1 - sum(many)), [2] + [1] * 29),
        "factorials": analyze(1 / (2 - exp(x)), egf=x),
        "a series": algebraic_series(w == x * (y + z * w + 3 * w**2) + y**2, w, 0),
        "a series with long terms": algebraic_series(w**3 + 7 * w == 1 + x * w, w, start),
    }


def regions():
    M, W = SR.var("MM, WW")
    weighted = all_directions(1 / ((1 - p * x - y**2 - x * y**2) * (1 - q * x)), parameters=[p, q])
    return {
        "long conditions": weighted,
        "one region": weighted.regions[0],
        "a long root": all_directions(1 / (1 - x - y - z - x * y * z)),
        "wide letters": all_directions(
            (1 + 7 * M**2) / (1 - M - W + M * W - 123456 * M**2 - M * W**2)
        ),
        "a long numeral": all_directions(1 / (1 - 10**100 * x - y)),
    }


def laws_and_checks():
    one, two = limit_law(1 / (1 - t - z * t**2), t), limit_law(1 / (1 - t * (1 + x + 2 * y)), t)
    wide = limit_law(1 / (1 - t - w * t**2 - x * t**3 - y * t**4 - z * t**5 - p * t**6), t)
    return {
        "law": one,
        "law of two variables": two,
        "law with a wide matrix": wide,
        "check of a law": one.check(),
        "check of a law of two variables": two.check(n=8),
        "check with bounds": analyze(1 / (1 - x**2) + 1 / (1 - x / 10**20)).check(),
        "check with a long claim": analyze(1 / (1 - x - y - x * y - z), [sqrt(2), 3, 1]).check(
            count=4
        ),
    }


def proofs():
    with pytest.raises(ACSVException) as refusal:
        limit_law(1 / (1 - t - t * z**2), t)
    return {
        "expansion": analyze(1 / (1 - x + y - x * y**2 + 2 * x**2), expansion_precision=2).proof(),
        "long function": analyze(1 / (1 - sum(k * x**k for k in range(1, 30)))).proof(),
        "closed form": analyze(1 / (2 - exp(x)), egf=x).proof(),
        "law": limit_law(1 / (1 - t - y * t**2 - z * t**3), t).proof(),
        "all directions": all_directions(1 / ((1 - x - y) * (1 - 3 * x / 2))).proof(),
        "refusal": refusal.value.proof(),
        "definition": diagonal_asy(1 / (1 - x * exp(x)))[0][0].definition(),
    }


def formula(text):
    return rf"\(\displaystyle {html.escape(text, quote=False)}\)"


@pytest.mark.parametrize("kind", [expansions, regions, laws_and_checks, proofs])
def test_views_typeset_and_fit(kind, tmp_path):
    views = kind()
    cells = {name: view._repr_html_() for name, view in views.items()}
    if kind is not proofs:  # whose LaTeX is paragraphs, and not for math mode
        cells.update({f"latex of {name}": formula(latex(view)) for name, view in views.items()})
    screenshot = None
    if folder := os.getenv("SCREENSHOTS"):
        Path(folder).mkdir(parents=True, exist_ok=True)
        screenshot = Path(folder).resolve() / f"{kind.__name__}.png"
    reports = render(cells, tmp_path, screenshot)
    assert faults(reports) == {}
    assert all(report["formulas"] for report in reports.values())


def test_faults_are_seen(tmp_path):
    long = formula(" + ".join(["1234567890"] * 12))
    faulty = {
        "overflow of a formula": long,
        "overflow that is hidden": f'<div style="overflow: hidden">{long}</div>',
        "overflow of text": f"<pre>{'x' * 200}</pre>",
        "TeX error of syntax": formula(r"x^1^2"),
        "TeX error of a delimiter": formula(r"\left( x"),
        "TeX error of a command": formula(r"\nosuchcommand x"),
        "TeX error of a brace": formula(r"\frac{1}{2"),
    }
    reports = render({"sound": formula("x^2"), **faulty}, tmp_path)
    assert reports.pop("sound")["faults"] == []
    for name, report in reports.items():
        assert any(name.startswith(fault.partition(":")[0]) for fault in report["faults"]), name
