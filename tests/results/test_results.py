"""The views of an expansion: its formula, value, tuples, symbolic sum and asymptotic ring."""

import re
from dataclasses import replace

import pytest
from sage.all import (
    AA,
    CC,
    QQ,
    SR,
    QQbar,
    RealField,
    assume,
    assumptions,
    binomial,
    fibonacci,
    forget,
    latex,
    pi,
    sqrt,
)
from sage.rings.qqbar import AlgebraicNumber_base

from sage_acsv import Expansion, analyze, diagonal_coefficients
from sage_acsv.account import Account
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.roots import UNIVARIATE, nonreal_roots, real_roots
from sage_acsv.reading.function import read_problem
from sage_acsv.records.scale import TermShape
from sage_acsv.records.theorem import AsymptoticTerm, Remainder, Theorem
from sage_acsv.results.printing import numerals
from sage_acsv.results.printing.conjugates import conjugate_of
from tests.results.printed import WIDE, printed_value

w, x, y, z, n = SR.var("w, x, y, z, n")
u, HALF = UNIVARIATE.gen(), QQ(1) / 2
ROOT2 = Number.of(2).root(2)


def by_hand(terms, growth, **more):
    return Expansion(
        read_problem(1 / (1 - x), None), Theorem(terms, Remainder(growth), **more), Account()
    )


@pytest.mark.parametrize(
    ("F", "r", "text"),
    [
        (1 / (1 - x - y), None, "[x^n y^n] F = 4^n/sqrt(pi*n) + O(4^n/n^(3/2))"),
        (1 / (1 + x), None, "(-1)^n + O(c^n) for some c < 1"),
        (-1 / (2 - x), None, "-(1/2)^n/2 + O(c^n) for some c < 1/2"),
        (1 / (1 - x) ** 3, None, "n^2/2 + O(n)"),
        (1 / (1 + x**2), None, "cos(pi*n/2) + O(c^n) for some c < 1"),
        (-1 / (1 + x**2), None, "-cos(pi*n/2) + O(c^n) for some c < 1"),
        (x / (1 + 4 * x**2), None, "2^n*cos(pi*n/2 - pi/2)/2 + O(c^n) for some c < 2"),
        (1 + x * y, None, "[x^n y^n] F = 0 for all large n"),
        (
            1 / (1 - x - y),
            (HALF, HALF),
            "[x^(n/2) y^(n/2)] F = sqrt(2)*2^n/sqrt(pi*n) + O(2^n/n^(3/2))",
        ),
    ],
)
def test_closed_forms(F, r, text):
    assert repr(analyze(F, r)).splitlines()[0] == text


def test_the_papers_radicals_for_apery():
    H = 1 - w * (1 + x) * (1 + y) * (1 + z) * (1 + y + z + y * z + x * y * z)
    text = repr(analyze(1 / H))
    paper = (12 * sqrt(2) + 17) ** 5 * sqrt(17 * sqrt(2) / 2 + 12) / (4 * (5 * pi) ** (3 * HALF))
    assert "..." not in text
    assert abs(printed_value(text, 5) / paper.n(300) - 1) < 1e-80


@pytest.mark.parametrize(
    "F",
    [
        1 / (1 - x + 2 * x**2),
        (3 - x) / (1 + x + 3 * x**2),
        (x - 5) / (1 - x + x**2),
        (1 + 2 * x) / (1 - 2 * x**3),
        (1 - 3 * x + x**4) / (1 + 3 * x**5),
        (2 + x**3) / (1 - x**12),
        x / (1 - 5 * x**2) ** 2,
        (1 + x) / (1 + x**2 + 7 * x**4),
        1 / (10**30 - 7 * x**2),
    ],
)
def test_printed_waves_are_the_coefficients(F):
    # All poles have one modulus, so the full expansion is exact.
    expansion, exact = analyze(F, expansion_precision=2), diagonal_coefficients(F, count=14)
    text = repr(expansion)
    tolerance = 1e-9 if "..." in text else 1e-70
    for at in range(1, 14):
        size = at * WIDE(expansion.error_term[0]).real() ** at * max(map(abs, exact[:2]))
        assert abs(printed_value(text, at) - exact[at]) < tolerance * size


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (ROOT2 * -3 + 1, "-(3*sqrt(2) - 1)"),
        (ROOT2 * -1 + 2, "2 - sqrt(2)"),
        (Number.of(QQ(8) / 3).root(2), "2*sqrt(6)/3"),
        (Number.of(16).root(3), "2*2^(1/3)"),
        (ROOT2 + Number.of(3).root(2), "sqrt(5 + 2*sqrt(6))"),
        # Near a short form, but not equal to it.
        (ROOT2 + QQ(10) ** -200, "1.41421356237..."),
        (Number.of(1 - QQ(10) ** -200), "0.999999999999..."),
        (Number.of(QQ(2) / 3 * 10**50), "6.66666666666...*10^49"),
        (Number.of(-QQ(2) / 3 / 10**50), "-6.66666666666...*10^(-51)"),
        (Number.of(QQ(10) ** -50), "1.00000000000?*10^(-50)"),
        (Number.element(real_roots(u**3 - u - 1)[0], u), "1.32471795724..."),
    ],
)
def test_numerals(number, text):
    assert numerals.real(number).alone().text == text


def test_an_angle_near_a_fraction_of_pi_is_not_that_fraction():
    number = Number.unity(QQ(1) / 6) + QQ(10) ** -40
    assert numerals.angle(Number.unity(QQ(1) / 6) * ROOT2).alone().text == "pi/3"
    assert numerals.angle(number).alone().text == "1.04719755119..."


def test_typesetting():
    expansion = analyze(1 / (1 + 4 * x**2))
    assert latex(expansion).startswith(r"{2}^{n} \, \cos\left(\frac{\pi \, n}{2}\right) + O")
    assert r"\(\displaystyle" in expansion._repr_html_()
    assert expansion._repr_latex_() == rf"$\displaystyle {expansion._latex_()}$"
    assert latex(analyze(3 / (1 - 2 * x))).startswith(r"3 \cdot {2}^{n} + O")
    text = latex(analyze(1 / (1 - x**3 - y**3), expansion_precision=2))
    assert text.count("{") == text.count("}") and text.count(r"\left") == text.count(r"\right")


def test_remarks():
    assert repr(analyze(1 / (1 - x - y), (HALF, QQ(1) / 3))).endswith("for n divisible by 6")
    assert "w^(-delta)" in repr(analyze(1 / (1 - x - y), (sqrt(2), 1)))
    one = Number.of(1)
    assuming = by_hand(
        (AsymptoticTerm(one, TermShape.of(QQ(0)), one),), one, assumptions=("f_n >= 0",)
    )
    assert assuming.assumptions == ["f_n >= 0"]
    assert repr(assuming).endswith("\nassuming: f_n >= 0")
    assert r"\text{assuming: f}\_\text{n }>" in latex(assuming)
    assert "Assumed without proof: f_n >= 0" in repr(assuming.proof())


def test_the_proof_ends_with_the_statement():
    proof = analyze(1 / (1 - x - x**2)).proof()
    assert proof.steps[-1][0] == "Statement proved" and len(proof.steps) > 1
    assert "((1 + sqrt(5))/2)^n" in proof.steps[-1][1]
    assert "c &lt; " in proof._repr_html_()


def test_values():
    assert abs(analyze(x / (1 - x - x**2))(500, prec=400) - fibonacci(500)) < 1e-10
    value = analyze(1 / (1 - x - y))(10**6, prec=200)
    assert value.parent() is RealField(200)
    assert abs(value / (4 ** RealField(300)(10**6) / sqrt(pi.n(300) * 10**6)) - 1) < 2.0**-199
    assert analyze(1 / (1 - x**3 - y**3))(100) == 0
    assert analyze(1 + x)(3) == 0
    tiny = QQ(10) ** -300
    assert abs(analyze(1 / (1 - x**2) + tiny / (1 - x))(3) / tiny - 1) < 1e-15


def test_bad_values():
    expansion = analyze(1 / (1 - x - y), (HALF, 1))
    for bad in (0, -2, 3, HALF, "4"):
        with pytest.raises((ValueError, TypeError)):
            expansion(bad)
    with pytest.raises(OverflowError, match="past the range"):
        expansion(10**30)


@pytest.mark.parametrize("sign", [1, -1])
def test_irrational_direction(sign):
    expansion = analyze(1 / (1 - sign * x - y), (sqrt(2), 1))
    base = CC(sign * (2 - sqrt(2))) ** -CC(sqrt(2)) / CC(sqrt(2) - 1)
    expected = 0.9238795325112868 * base**7 / CC(sqrt(7 * pi))
    a, b, c, d = expansion.terms[0]
    for value in (expansion(7), expansion.symbolic()(n=7), CC(a) ** 7 * b(n=7) * c * CC(d)):
        assert abs(CC(value) / expected - 1) < 1e-12


def test_tuples_and_error_term():
    expansion = analyze(1 / (1 - x - y))
    (a, b, c, d), *others = expansion.terms
    assert not others and a.parent() is d.parent() is QQbar
    assert (a, b, c, d) == (4, n**-HALF, pi**-HALF, 1)
    assert expansion.error_term == (4, n ** (-3 * HALF))
    assert repr(expansion.symbolic()) == "4^n/(sqrt(pi)*sqrt(n))"
    nothing = analyze(1 + x)
    assert (nothing.terms, nothing.error_term, nothing.points) == ([], None, [])
    assert nothing.symbolic().is_trivial_zero() and nothing.asymptotic() == 0


def test_asymptotic_ring():
    series = analyze(1 / (1 - x - y), expansion_precision=2).asymptotic()
    assert repr(series * series) == "1/pi*16^n*n^(-1) - 1/4/pi*16^n*n^(-2) + O(16^n*n^(-3))"
    assert abs(series.exact_part().subs(n=SR(100)).n() / binomial(200, 100) - 1) < 1e-5
    with pytest.raises(ValueError, match="not positive"):
        analyze(1 / (1 + x - y), (sqrt(2), 1)).asymptotic()


def test_assumptions_on_n_are_left_alone():
    assume(n > 5)
    try:
        before = assumptions()
        expansion = analyze(1 / (1 - x - y))
        expansion.symbolic(), expansion.asymptotic(), expansion.tuples()
        assert assumptions() == before and bool(n > 4)
    finally:
        forget(n > 5)


def test_high_degree_needs_no_exact_algebra_in_sage(monkeypatch):
    polynomial = u**60 - 3 * u - 1
    real = Number.element(real_roots(polynomial)[-1], u)
    turned = [
        AsymptoticTerm(real * Number.unity(QQ(k) / 30), TermShape.of(-HALF, -HALF), real + 1)
        for k in range(30)
    ]
    root = Number.element(nonreal_roots(polynomial, 58)[0], u)
    upper = AsymptoticTerm(root, TermShape.of(QQ(0)), root + 1)
    pair = (upper, replace(upper, base=root.conjugate(), constant=upper.constant.conjugate()))
    exactified = []
    exactify = AlgebraicNumber_base.exactify

    def record(number):
        if type(number._descr).__name__ not in ("ANRational", "ANExtensionElement"):
            exactified.append(number)
        exactify(number)

    monkeypatch.setattr(AlgebraicNumber_base, "exactify", record)
    for expansion in (by_hand(tuple(turned), real), by_hand(pair, abs(root))):
        repr(expansion.symbolic()), repr(expansion.tuples()), repr(expansion.asymptotic())
        assert not exactified
        direct = sum(CC(a) ** 30 * CC(b(n=30) * c) * CC(d) for a, b, c, d in expansion.terms)
        assert abs(CC(expansion.symbolic()(n=30)) / direct - 1) < 1e-11
        assert abs(printed_value(repr(expansion), 30) / direct - 1) < 1e-8
        exactified.clear()
    fan = tuple(replace(turned[0], base=real * Number.unity(QQ(k) / 61)) for k in range(-14, 15))
    assert len(re.findall(r"cos\(\d*\*?pi\*n/\d+\)", repr(by_hand(fan, real)))) == 14
    AA(2).sqrt().exactify()
    assert exactified


def test_a_wide_ball_does_not_make_a_base_real():
    # The base is the square root of -27/4, so its conjugate is no term.
    true = analyze(1 / (1 + x + y), [1, QQ(1) / 2])
    (term,) = true._theorem.terms
    large = Number.unity(QQ(1) / 7) * 10**60
    blurred = replace(term, base=term.base + large - large)
    assert conjugate_of(blurred, [blurred], 2) is None
