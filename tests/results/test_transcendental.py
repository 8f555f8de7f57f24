"""Views of results that are not algebraic: closed forms, certified numbers, logarithms, egf."""

import pickle

import pytest
from sage.all import CBF, QQ, RIF, SR, ComplexField, RealField, euler_gamma, lambert_w, latex, log

from sage_acsv import CertifiedNumber, analyze, diagonal_asy
from tests.results.test_storage import names_in

x, y, n = SR.var("x y n")
OMEGA = lambert_w(1).n(400)


@pytest.fixture(scope="module")
def base():
    return diagonal_asy(1 / (1 - x * x.exp()))[0][0]


def test_a_certified_number_prints_true_digits(base):
    assert isinstance(base, CertifiedNumber)
    assert repr(base) == str(1 / OMEGA)[:13] + "..." and latex(base).endswith(r"\ldots")
    assert "w*e^w" in repr(base.definition()) and "0.567143" in repr(base.definition())


def test_a_certified_number_converts(base):
    for value in (base.n(300), RealField(300)(base), ComplexField(300)(base), base.n(digits=90)):
        assert abs(value * OMEGA - 1) < 1e-85
    assert 1 / OMEGA in RIF(base) and abs(CBF(base).mid() - 1 / OMEGA) < 1e-15
    assert abs(float(base) - 1 / OMEGA) < 1e-15 and abs(SR(base).n() - 1 / OMEGA) < 1e-15


def test_arithmetic_is_exact(base):
    assert (
        abs(((2 * base - QQ(1) / 3) ** 2 / base).n(300) - (2 / OMEGA - QQ(1) / 3) ** 2 * OMEGA)
        < 1e-85
    )
    assert 1 < base < 2 and base * (1 / base) == 1 and base != 2
    with pytest.raises(ZeroDivisionError):
        1 / (base - base)


def test_certified_numbers_pickle_as_plain_data(base):
    assert names_in(base) == {"sage_acsv.results.certified.load_number"}
    assert abs(pickle.loads(pickle.dumps(base)).n(300) * OMEGA - 1) < 1e-85


@pytest.mark.parametrize(
    "text", ["1/(1 - x*exp(-4*x))", "log(1 - x)^2/sqrt(1 - x^2)", "tan(x)", "1/(1 - 2*arctan(x))"]
)
def test_round_trip(text):
    original = analyze(SR(text), egf=True)
    assert names_in(original) == {"sage_acsv.results.expansion.load_expansion"}
    copy = pickle.loads(pickle.dumps(original))
    assert repr(copy) == repr(original) and copy(31, prec=400) == original(31, prec=400)
    assert copy.check()


def test_the_asymptotic_ring():
    harmonic = analyze(-log(1 - x) / (1 - x)).asymptotic()
    assert str(harmonic) == "log(n) + euler_gamma + O(n^(-1))"
    assert "log(2)" in str(analyze(1 / (2 - x.exp())).asymptotic())
    with pytest.raises(ValueError, match="transcendental"):
        analyze(1 / (2 + x.exp())).asymptotic()


def test_symbolic_sums():
    assert (analyze(-log(1 - x) / (1 - x)).symbolic() - log(n) - euler_gamma).is_trivial_zero()
    assert (
        abs(analyze(1 / (1 - x * x.exp())).symbolic()(n=3).n() * OMEGA**3 * (1 + OMEGA) - 1) < 1e-14
    )


def test_egf():
    derangements = analyze((-x).exp() / (1 - x), egf=x)
    assert repr(derangements) == "e^(-1)*n! + O(n!*c^n) for some c < 1"
    assert derangements(10).round() == 1334961 == derangements.symbolic()(n=10).n().round()
    assert " 14833 " in repr(derangements.check(count=16)) and derangements.check()
    assert derangements.terms == analyze((-x).exp() / (1 - x)).terms
    with pytest.raises(ValueError, match="factorials"):
        derangements.asymptotic()


@pytest.mark.parametrize(
    ("egf", "weight"), [(x, 24), ([y], 2), (True, 48), (["x", y], 48), (False, 1)]
)
def test_egf_in_several_variables(egf, weight):
    F = 1 / (1 - x - y)
    assert abs(analyze(F, [2, 1], egf=egf)(2) / analyze(F, [2, 1])(2) - weight) < 1e-12
    assert repr(analyze(F, [2, 1], egf=True)).startswith("(2n)!*n!*[x^(2n) y^n] F = ")


def test_bad_egf():
    with pytest.raises(ValueError, match="unknown variable y"):
        analyze(1 / (1 - x), egf=y)
    with pytest.raises(ValueError, match="rational direction"):
        analyze(1 / (1 - x - y), [SR(2).sqrt(), 1], egf=True)


def test_many_poles_print_their_exact_growth():
    # The residue at 1 is e/40, and all forty poles lie on the unit circle.
    text = repr(analyze(x.exp() / (1 - x**40)))
    assert text.startswith("e/40 + ") and text.endswith("for some c < 1") and "?" not in text
