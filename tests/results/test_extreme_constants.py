"""Constants that are huge or tiny: never infinity, never zero, and a true cause for each error."""

import pickle

import mpmath
import pytest
from sage.all import QQ, SR, RealBallField, RealField, exp, lambert_w, latex, log, sin, sqrt

from sage_acsv import SizeLimitError, UndecidedError, analyze
from sage_acsv.algebra.numbers import analytic
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.results.printing import numerals

x, y = SR.var("x, y")
ONE = Number.of(1)


def tower(height, top):
    return exp(tower(height - 1, top)) if height else top


def first_term(expansion):
    return repr(expansion).split(" + O(")[0].split("\n")[0]


@pytest.mark.parametrize(
    "G",
    [
        tower(3, 9 * x),
        exp(-tower(2, 9 * x)),
        tower(4, 5 * x),
        -exp(-tower(5, 3 * x)),
        exp(10**30 * x),
        1 + exp(-(10**6) * x),
        tower(4, 9 * x) - 1,
        tower(4, 5 * x) - tower(4, 4 * x),
        exp(-tower(3, 9 * x)) + exp(-tower(3, 8 * x)),
        exp(exp(-(10**6) * x)) - 1,
    ],
)
def test_every_view_has_the_closed_form(G):
    expansion, constant = analyze(G / (1 - x)), G(x=1)
    assert (SR(first_term(expansion)) - constant).is_trivial_zero()
    for form in (expansion.tuples()[0][3], expansion.symbolic()):
        assert (form - constant).is_trivial_zero()
    assert str(expansion.asymptotic()) == f"{constant} + O(n^(-1))"
    assert repr(pickle.loads(pickle.dumps(expansion))) == repr(expansion)
    for text in (latex(expansion), repr(expansion.proof())):
        assert "?" not in text and "0.0000" not in text


def test_a_second_order_is_a_difference_of_towers():
    G = tower(4, 9 * x)
    terms = analyze(G / (1 - x) ** 2, expansion_precision=2).tuples()
    assert (terms[1][3] - (G - G.diff(x))(x=1)).expand().is_trivial_zero()


def test_a_power_too_long_to_write_out():
    expansion = analyze(2 ** (10**12 * x) / (1 - x))
    assert first_term(expansion) == str(expansion.symbolic()) == f"2^{10**12}"
    assert expansion(1) == RealField(53)(2) ** 10**12


@pytest.mark.parametrize("size", [10**30, -(10**30), 10**60])
def test_true_digits_with_a_true_exponent(size):
    with mpmath.workdps(120):
        w = mpmath.lambertw(1)
        logarithm = (size * w - mpmath.log(1 + w)) / mpmath.log(10)
        exponent = int(mpmath.floor(logarithm))
        digits = mpmath.nstr(10 ** (logarithm - exponent), 30)[:13]
    expansion = analyze(exp(size * x) / (1 - x * exp(x)))
    constant = expansion.tuples()[0][3]
    assert repr(constant) == f"{digits}...*10^{exponent if size > 0 else f'({exponent})'}"
    assert repr(expansion).startswith(repr(constant)) and constant > 0
    assert repr(pickle.loads(pickle.dumps(constant))) == repr(constant)
    assert abs(RealBallField(300)(constant).log(10) - exponent) < 1
    assert "infinity" not in f"{expansion.symbolic()} {expansion.asymptotic()}"
    for view in (constant.n, lambda: float(constant), lambda: expansion(3)):
        with pytest.raises(OverflowError, match=r"is about 10.*past the range"):
            view()


def test_a_tower_with_no_closed_form_is_written_by_its_parts():
    # The exponent is exp(exp(19 w)) with w*exp(w) = 1.
    with mpmath.workdps(40):
        logarithm = mpmath.exp(19 * mpmath.lambertw(1)) / mpmath.log(10)
        inner = f"{mpmath.nstr(10 ** mpmath.frac(logarithm), 30)[:13]}...*10^{int(logarithm)}"
    expansion = analyze(exp(-tower(3, 19 * x)) / (1 - x * exp(x)))
    assert f"-e^({inner})" in repr(expansion) and expansion.tuples()[0][3] > 0


def test_python_floats_have_a_smaller_range():
    constant = analyze(exp(-2000 * x) / (1 - x * exp(x))).tuples()[0][3]
    w = lambert_w(RealField(100)(1))
    assert abs(constant.n() / (exp(-2000 * w) / (1 + w)) - 1) < 1e-15
    with pytest.raises(OverflowError, match="Python's floats"):
        float(constant)


def test_a_certified_number_is_ordered_beyond_128_bits():
    base = analyze(1 / (1 - x * exp(x))).tuples()[0][0]
    digits = 1 / lambert_w(RealField(400)(1))
    below, above = digits - QQ(2) ** -300, digits + QQ(2) ** -300
    assert below < base < above and not base < below
    assert base > sqrt(3) and base < sqrt(QQ(25) / 8) and 1.75 < base < float("inf")


def test_conjugate_towers_and_several_variables():
    assert "e^(e^(e^(e^5)) + I)" in repr(analyze(exp(tower(3, 5 * x**4) + x) / (1 + x**2)))
    assert first_term(analyze(tower(4, 38 * x) / (1 - x - y))).endswith(
        "e^(e^(e^(e^19)))*4^n/sqrt(pi*n)"
    )


def test_a_value_that_is_a_tiny_part_of_its_terms():
    for tiny in (exp(-(10**6) * x), SR(QQ(10) ** -3000)):
        expansion = analyze(1 / (1 - x**2) + tiny / (1 - x))
        assert abs(expansion(3) / tiny(x=1).n(100) - 1) < 1e-15
    assert analyze(exp(-(10**6) * x**2) / (1 - x**2))(3) == 0


def test_errors_name_the_true_cause():
    with pytest.raises(OverflowError, match=r"about 10\^\(-10\^3518\)"):
        analyze(exp(-tower(2, 9 * x)) / (1 - x))(1)
    for view, error in ((lambda e: e(1), OverflowError), (lambda e: e.check(), SizeLimitError)):
        with pytest.raises(error, match=r"exp\(t\) with \|t\| about 10\^\(10\^64\)"):
            view(analyze(tower(4, 5 * x) / (1 - x)))
    with pytest.raises(SizeLimitError, match=r"sin\(t\) with"):
        analyze(sin(tower(3, 5 * x)) / (1 - x))
    with pytest.raises(UndecidedError, match="cancel to"):
        analytic.polygamma(1, 1).equals(analytic.PI**2 / 6)


def test_the_check_shows_true_exponents():
    # The decimal logarithm of exp(10^30) is 434294481903251827651128918916.605...
    table = repr(analyze(exp(10**30 * x) / (1 - x)).check(count=2))
    assert f"4.027933523e{(10**30 / log(10)).n(200).floor()}" in table


def test_signs_and_zeros_by_theorems():
    huge = analytic.exp(analytic.exp(analytic.exp(analytic.exp(ONE * 20))))
    tiny = analytic.exp(-huge)
    positive = [huge - 5, tiny, ~(huge + 1), tiny * (huge - 1), ONE - tiny, analytic.log(tiny + 1)]
    assert [(each.sign(), (-each).sign()) for each in positive] == [(1, -1)] * len(positive)
    assert (huge * analytic.exp(-huge.args[0]) - 1).is_zero()


def test_algebraic_numbers_that_cancel_far():
    # The power is 10^(4000 log10(sqrt(2) - 1)), and has coefficients of 1531 digits.
    unit = Number.of(2).root(2) - 1
    tiny = (unit + 1) ** 4000 + unit**4000 - (unit + 1) ** 4000
    digits, exponent = str(((sqrt(2) - 1) ** 4000).n(200)).split("e")
    assert numerals.real(tiny).alone().text == f"{digits[:13]}...*10^({exponent})"
