"""A new row of ``KINDS`` is printed, evaluated, checked and drawn with no other change."""

import pickle

import pytest
from sage.all import QQ, SR, exp, latex, pi, sqrt

from sage_acsv import Expansion
from sage_acsv.account import Account
from sage_acsv.algebra.numbers import analytic
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.examples import problem_of
from sage_acsv.records.scale import KINDS, GammaProduct, Kind, Scale, TermShape
from sage_acsv.records.theorem import AsymptoticTerm, Remainder, Theorem

x, n = SR.var("x, n")
HALF, ONE = QQ(1) / 2, Number.of(1)
# Fragmented permutations: Flajolet and Sedgewick, Analytic Combinatorics, Proposition VIII.4.
FORMULA = exp(2 * sqrt(n) - HALF) / (2 * sqrt(pi) * n ** (3 * HALF / 2))


@pytest.fixture(autouse=True)
def stretched_exponential(monkeypatch):
    monkeypatch.setitem(KINDS, "stretched", Kind(1.5, lambda at, q: at.call("exp", at.n**q)))


def scale(multiple, power=0):
    """Return ``exp(multiple * sqrt(n)) * n^power``."""
    return Scale.single("stretched", HALF, multiple) * Scale.of(QQ(power))


def fragmented(factor=HALF, error=None):
    shape = TermShape(scale(2, "-3/4"), GammaProduct(-HALF))
    term = AsymptoticTerm(ONE, shape, analytic.exp(-ONE / 2) * factor)
    theorem = Theorem((term,), Remainder(ONE, error or scale(2, "-5/4")))
    return Expansion(problem_of(exp(x / (1 - x))), theorem, Account())


def test_it_is_ordered():
    assert Scale.of(100) < scale(1) < scale(2, -100) < Scale.single("factorial", 1)


def test_it_is_printed():
    expansion = fragmented()
    assert repr(expansion) == (
        "e^(-1/2)*exp(sqrt(n))^2/(2*sqrt(pi)*n^(3/4)) + O(exp(sqrt(n))^2/n^(5/4))"
    )
    assert r"\exp\left(\sqrt{n}\right)" in latex(expansion)
    assert "exp(sqrt(n))^2" in str(expansion.proof())
    assert repr(pickle.loads(pickle.dumps(expansion))) == repr(expansion)


def test_it_is_evaluated():
    expansion, expected = fragmented(), FORMULA(n=50).n(100)
    assert abs(expansion(50, prec=100) / expected - 1) < 1e-25
    assert abs(expansion.symbolic()(n=50).n(100) / expected - 1) < 1e-25
    with pytest.raises(ValueError, match="AsymptoticRing"):
        expansion.asymptotic()


def test_it_is_checked():
    assert fragmented().check(count=200).agrees is True
    assert fragmented(factor=1).check(count=200).agrees is False
    assert fragmented(error=scale(1)).check(count=200).agrees is False


@pytest.mark.parametrize(("constant", "agrees"), [(1, True), (2, False)])
def test_only_the_new_factor_sets_the_term_above_the_error(constant, agrees):
    """The claim is 2^n + 1 = constant * 2^n + O(2^n * n^3/exp(2*sqrt(n)))."""
    two = Number.of(2)
    term = AsymptoticTerm(two, TermShape.of(0), Number.of(constant))
    theorem = Theorem((term,), Remainder(two, scale(-2, 3)))
    expansion = Expansion(problem_of(1 / (1 - 2 * x) + 1 / (1 - x)), theorem, Account())
    assert expansion.check(count=200).agrees is agrees


def test_it_is_drawn(tmp_path):
    picture = fragmented(error=scale(1)).plot(count=40)
    labels = [each.options().get("legend_label") for each in picture]
    assert r"claimed rate $n^{3/4}\exp(\sqrt{n})^{-1}$" in labels
    picture.save(str(tmp_path / "errors.png"))
