"""A proof can stand in a paper: it states its theorem, is exact, cites, and typesets."""

import pickle
import re
import shutil
import subprocess
from functools import cache
from pathlib import Path

import pytest
import sympy
from sage.all import QQ, SR, arcsin, exp, html, latex, log, prod, sqrt

import sage_acsv
from sage_acsv import ACSVException, algebraic_series, all_directions, analyze, diagonal_asy
from sage_acsv.account import Account
from sage_acsv.reading.description import LONGEST_FORMULA, abridged
from sage_acsv.results.proofs import glossary
from sage_acsv.results.proofs.marks import spans
from sage_acsv.results.proofs.mathematics import typeset
from sage_acsv.results.proofs.references import WORKS

a, t, x, y, z, p = SR.var("a, t, x, y, z, p")
DATA = Path(__file__).parents[1] / "data"
MANY = SR.var([f"z{k}" for k in range(1, 9)])
ODD_NAMES = [SR.symbol(name) for name in ("\N{GREEK SMALL LETTER ALPHA}", "lambda", "my_long_name")]
CALLS = {
    "fibonacci": lambda: analyze(1 / (1 - x - x**2)),
    "tribonacci": lambda: analyze(1 / (1 - x - x**2 - x**3)),
    "delannoy": lambda: analyze(1 / (1 - x - y - x * y)),
    "coins": lambda: analyze(1 / ((1 - x) * (1 - x**7)), expansion_precision=2),
    "complex points": lambda: analyze(1 / (1 - x + y - x * y**2 + 2 * x**2), expansion_precision=2),
    "crossing": lambda: analyze(1 / ((3 - 2 * x - y) ** 2 * (3 - x - 2 * y) ** 3)),
    "cone": lambda: analyze(1 / (1 - x - y - z + 4 * x * y * z)),
    "irrational direction": lambda: analyze(1 / (1 - x - y), (sqrt(2), 1)),
    "irrational coefficient": lambda: analyze(1 / (1 - sqrt(2) * x - y), (QQ(1) / 2, 1)),
    "walks": lambda: analyze(1 / (1 - t * (x + 1 + 1 / x)), (3, -1)),
    "zero": lambda: analyze(x / (1 - x**2 - y**2)),
    "product": lambda: analyze(1 / ((1 - x - y + 2 * x * y) * (1 - z - t - z * t))),
    "rooks": lambda: analyze(1 / (1 - sum(v / (1 - v) for v in MANY))),
    "alignments": lambda: analyze(1 / (2 - prod(1 + v for v in MANY))),
    "enormous": lambda: analyze(1 / (1 - y - sum(k * x**k for k in range(1, 90)) / 10**4)),
    "long integer": lambda: analyze(1 / (1 - 3**150 * x - y)),
    "odd names": lambda: analyze(1 / (1 - sum(ODD_NAMES))),
    "surjections": lambda: analyze(1 / (2 - exp(x)), egf=x),
    "lambert": lambda: analyze(1 / (1 - x * exp(x))),
    "arcsine": lambda: analyze(arcsin(x)),
    "sympy": lambda: analyze(sympy.asin(sympy.Symbol("x")) / (1 - 2 * sympy.Symbol("x"))),
    "branched": lambda: analyze(sqrt(1 - x - y) * log(1 - x - y)),
    "exponential pair": lambda: analyze(1 / (2 - exp(x + y))),
    "ternary trees": lambda: analyze(algebraic_series(a == 1 + x * a**3, a, 1)),
    "marked trees": lambda: analyze(algebraic_series(a**2 == 2 + x + y, a, sqrt(2))),
    "algebraic route": lambda: analyze(1 / (1 - x - y - x * y), method="algebraic"),
    "regions": lambda: all_directions(1 / ((3 - x - 2 * y) * (3 - 2 * x - y))),
    "parameters": lambda: all_directions(1 / ((1 - p * x - y) * (1 - x)), parameters=[p]),
    "refusal": lambda: analyze(1 / (x + y)),
    "late refusal": lambda: analyze(exp(1 / (1 - x))),
}


@cache
def proof_of(name):
    try:
        return CALLS[name]().proof()
    except ACSVException as error:
        return error.proof()


def flat(proof):
    return " ".join(str(proof).split())


def stored_proofs():
    """The proofs of the results that earlier releases pickled."""
    loaded = [pickle.loads(path.read_bytes()) for path in sorted(DATA.glob("*.pickle"))]
    lists = [each.values() if isinstance(each, dict) else each for each in loaded]
    results = [r for each in lists for r in (each if hasattr(each, "__len__") else [each])]
    return [result.proof() for result in results if hasattr(result, "proof")]


@pytest.mark.parametrize("name", CALLS)
def test_the_frame(name):
    text = str(proof_of(name))
    headings = re.findall(r"^\S.*", text, re.MULTILINE)
    assert re.match(r"Setting\n  - Let F", text) and "`" not in text
    assert headings[-1].endswith(f" with sage_acsv {sage_acsv.__version__}.")
    assert ("No theorem was proved" in headings) == ("refusal" in name)
    assert (headings[1] == "Statement proved") == ("refusal" not in name)
    body, _, references = text.partition("\nReferences\n")
    keys = [set(re.findall(r"\[([A-Za-z]+\d\d)[],]", part)) for part in (body, references)]
    assert keys[0] == keys[1] <= set(WORKS)
    if name not in ("zero", "refusal", "late refusal", "cone"):
        assert re.search(r"Theorems? [\dIVB]", " ".join(body.split()))
    if "refusal" not in name:  # every decimal is marked as the first digits of a number
        assert not re.search(r"\d\.\d{5,}(?!\d|\.\.\.|\?)", body)
    marks = [span for _, each in proof_of(name)._written for span in spans(each) if span.is_marked]
    assert marks and all(span.latex for span in marks)


@pytest.mark.parametrize(
    ("name", "phrases"),
    [
        ("fibonacci", ["that of x^n in", "x = (sqrt(5) - 1)/2 is minimal", "Theorem IV.10"]),
        ("tribonacci", ["is a root of w^3 + w^2 + w - 1", "is a root of w^3 - w^2 - w - 1"]),
        ("delannoy", ["[x^n y^n] F = ", "(x, y) = (sqrt(2) - 1, sqrt(2) - 1)", "Theorem 5.1"]),
        ("coins", ["x = exp(2*pi*I/7)"]),
        ("irrational direction", ["r = (sqrt(2), 1)", "(x, y) = (2 - sqrt(2), sqrt(2) - 1)"]),
        ("irrational coefficient", ["1 - sqrt(2)*x - y", "x^(n/2)*y^n", "multiples of 2"]),
        ("walks", ["t^(3*n)*x^(-n) in the expansion of F as a series in"]),
        ("zero", ["[x^n y^n] F is 0 for all large n, because"]),
        ("product", ["= (sqrt(2) - 1, sqrt(2) - 1)"]),
        ("rooks", ["z1 = ... = z8 = 1/9", "the factor 1 - P (of order 1)"]),
        ("alignments", ["z1 = ... = z8 = 2^(1/8) - 1"]),
        ("enormous", ["The formula is abridged."]),
        ("surjections", ["n!*[x^n] F = ", "x = log(2)"]),
        ("lambert", ["x = 0.567143290409...", "w*e^w - 1 = 0"]),
        ("arcsine", ["Let F = arcsin(x).", "VI.5"]),
        ("sympy", ["Let F = arcsin(x)/(1 - 2*x)."]),
        ("branched", ["1 - x - y (which occurs to the power 1/2 and in a logarithm)"]),
        ("exponential pair", ["(x, y) = (log(2)/2, log(2)/2)"]),
        ("ternary trees", ["-1 + F - x*F^3 = 0 with the constant term 1", "x = 4/27"]),
        ("marked trees", ["constant term sqrt(2)", "(x, y, a) = (-1, -1, -sqrt(2))"]),
        ("algebraic route", ["x*y = 3 - 2*sqrt(2)"]),
        ("regions", ["that of x^i*y^j", "if 1/2 < j/i < 2:"]),
        ("refusal", ["Let F = 1/(x + y).", "vanishes at the origin"]),
        ("late refusal", ["that of x^n in"]),
    ],
)
def test_what_it_says(name, phrases):
    assert [phrase for phrase in phrases if phrase not in flat(proof_of(name))] == []


@pytest.mark.parametrize("F", [1 / (1 - x - y - x * y), 1 / (1 - x * exp(x)), exp(1 / (1 - x))])
def test_numbers_are_written_only_when_read(F, monkeypatch):
    def outcome(**options):
        try:
            return analyze(F, **options)
        except ACSVException as error:
            return error

    with monkeypatch.context() as patch:
        patch.delattr(glossary, "_piece")
        direct, forked = outcome(), outcome(timeout=600)
        copy = pickle.loads(pickle.dumps(forked))
    assert direct.proof() == forked.proof() == copy.proof()
    assert str(pickle.loads(pickle.dumps(direct.proof()))) == str(direct.proof())


def test_a_stored_proof_names_the_release_that_found_it(monkeypatch):
    stored, release = pickle.dumps(analyze(1 / (1 - x))), sage_acsv.__version__
    monkeypatch.setattr(sage_acsv, "__version__", "99.0")
    assert str(pickle.loads(stored).proof()).endswith(f"sage_acsv {release}.")


def test_proofs_of_earlier_releases():
    proofs = stored_proofs()
    assert len(proofs) > 10 and all("`" not in str(each) for each in proofs)
    delannoy = pickle.loads((DATA / "version1.pickle").read_bytes())[0].proof()
    assert "Let F = 1/(1 - x - y - x*y)." in flat(delannoy)
    assert r"\(1 - x - y - x \, y\)" in delannoy._repr_html_()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-1/(e^x - 2)", r"-\frac{1}{{e}^{x} - 2}"),
        ("a - (b - c)", r"a - \left(b - c\right)"),
        ("a/b/c*d", r"\frac{a \, d}{b \, c}"),
        ("a/(b/c)", r"\frac{a}{\frac{b}{c}}"),
        ("a*-b", r"a \, \left(-b\right)"),
        ("(-2)^n*3^(n/2)", r"{\left(-2\right)}^{n} \cdot {3}^{n/2}"),
        ("-x^2", "-{x}^{2}"),
        ("(x^2)^3", r"{\left({x}^{2}\right)}^{3}"),
        ("(2n)!", r"\left(2 \, n\right)!"),
        ("0.123456789012345678901...*I", r"0.123456789012345678901\ldots \, i"),
        ("w in [0.5 +/- 3e-20]", r"w \in \left[0.5 \pm 3 \cdot 10^{-20}\right]"),
        ("lambda + arcsinh(z1)", r"\lambda + \operatorname{arcsinh}\left(z_{1}\right)"),
        ("(x, y), (z, t)", r"\left(\left(x, y\right), \left(z, t\right)\right)"),
        ("two words", None),
        ("open('file').read()", None),
        ("(" * 500 + "x" + ")" * 500, None),
    ],
    ids=lambda value: str(value)[:30],
)
def test_formulas(text, expected):
    assert typeset(text) == expected


@pytest.mark.parametrize(
    ("text", "formulas"),
    [
        ("it is 1 - P with P non-negative, and P > 1 there.", ["1 - P", "P", "P > 1"]),
        ("at (x, y) = (1/2, 1/2), a cone point", ["(x, y) = (1/2, 1/2)"]),
        ("powers of log(n) [FS09, Theorem B.1]", ["log(n)"]),
        ('pass method="algebraic" or assume_combinatorial=True, and/or 3 boxes', []),
    ],
)
def test_formulas_without_marks(text, formulas):
    assert [span.text for span in spans(text) if span.latex] == formulas
    assert "".join(span.text for span in spans(text)) == text


@pytest.mark.parametrize(
    "text",
    [
        "1/(" + "*".join(f"(1 - x^{k})" for k in range(1, 500)) + ")",
        "1/(1 - x*" * 400 + "x" + ")" * 400,
        "1/(1 - " + "7" * 5000 + "*x)",
    ],
    ids=["product", "continued fraction", "integer"],
)
def test_enormous_formulas_keep_their_shape(text):
    short = abridged(text)
    assert len(short) <= LONGEST_FORMULA and short[:7] == text[:7] and "..." in short
    assert typeset(short) is not None


def awkward():
    return Account([("50% & more", "A <b>$ sign, _#~^\\{, caf\xe9 and `no formula $`.")])


def test_html():
    page = proof_of("surjections")._repr_html_()
    assert r"\(x = \log\left(2\right)\)" in page and "log(2)" not in page
    # show() and "%display latex" go through html(), which must not make one formula of it.
    assert str(html(proof_of("surjections"), strict=True)) == page
    assert "<b>" not in awkward()._repr_html_()


@pytest.mark.skipif(shutil.which("pdflatex") is None, reason="needs pdflatex")
def test_latex_compiles_within_the_margins(tmp_path):
    definition = diagonal_asy(1 / (1 - x * exp(x)))[0][0].definition()
    assert r"w \, {e}^{w} - 1 = 0" in latex(definition)
    proofs = [*map(proof_of, CALLS), *stored_proofs(), definition, awkward(), Account()]
    # Sage's view() puts LaTeX in math mode.
    parts = [*map(str, map(latex, proofs)), rf"\noindent${latex(proof_of('delannoy'))}$"]
    (tmp_path / "proofs.tex").write_text(
        "\\documentclass{article}\\usepackage{amsmath}\\begin{document}\n"
        + "\n\\newpage\n".join(parts)
        + "\n\\end{document}\n",
        encoding="ascii",
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "proofs.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-2000:]
    assert re.findall("Overfull.*", run.stdout) == []


@pytest.mark.parametrize("count", [4, 14])
def test_a_monomial_divisor_makes_a_laurent_series_of_a_function_as_typed(count):
    z = SR.var("z", count)
    F = 1 / (1 - sum(v / (1 - v) for v in z))
    assert "Laurent series" in str(analyze(F / z[0]).proof())
    assert "Laurent series" not in str(analyze(F).proof())
