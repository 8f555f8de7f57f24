"""The ways to write equations, and the errors for those that define no series."""

import pytest
import sympy
from sage.all import QQ, SR, exp, latex

from sage_acsv import (
    NoPowerSeriesError,
    UnsupportedInputError,
    analyze,
    diagonal_coefficients,
    implicit_series,
)
from tests.equations.series import typed

a, x = SR.var("a x")
CAYLEY = [0, 1, 1, QQ(3) / 2, QQ(8) / 3]


@pytest.mark.parametrize(
    "text",
    [
        "a - x*exp(a), a, 0",
        "a == x*exp(a), 'a', x + x^2",
        "a == x*exp(a), a, [0, 1]",
        "[a == x*exp(a)], [a], [0]",
        "A(x) == x*exp(A(x)), A(x), 0",
        "(a == x*b, log(b) == a), (a, b), (0, 1)",
        "[b == exp(a), a == x*b], [a, b], [0, 1]",
        "log(b) == x*b, b, 1, value=x*b",
        "b == x, b, 0, value=-lambert_w(-b)",
    ],
)
def test_ways_to_write_one_series(text):
    assert diagonal_coefficients(typed(f"implicit_series({text})"), count=5) == CAYLEY


def test_sympy():
    (t, u, k), A = sympy.symbols("t u k"), sympy.Function("A")
    assert (
        diagonal_coefficients(implicit_series(sympy.Eq(u, t * sympy.exp(u)), u, 0), count=5)
        == CAYLEY
    )
    assert diagonal_coefficients(-sympy.LambertW(-t), count=5) == CAYLEY
    rooted = sympy.Eq(A(t), t * sympy.exp(sympy.Sum(A(t**k) / k, (k, 1, sympy.oo))))
    assert diagonal_coefficients(implicit_series(rooted, A(t), 0), count=7) == [
        0,
        1,
        1,
        2,
        4,
        9,
        20,
    ]


def test_elements_of_a_ring():
    t, u = QQ["t, u"].gens()
    F = implicit_series(u - 1 - t * u**2, u, 1, value=u**2)
    assert diagonal_coefficients(F, count=5) == [1, 2, 5, 14, 42]


def test_the_series_is_shown():
    F = implicit_series(a == x * exp(a), a, 0, value=1 / a)
    assert repr(F).startswith("Implicit series F = x^-1 - 1 - 1/2*x - 2/3*x^2")
    assert "Implicit series" in latex(F) and F.variables == ("x",)
    proof = " ".join(str(analyze(F).proof()).split())
    assert "solves a = x*e^a" in proof and "F = 1/a" in proof and "a fold" in proof


@pytest.mark.parametrize(
    ("text", "error", "words"),
    [
        ("a == x*exp(a), a, 1", ValueError, "has a = 1 at 0; there they hold for a = 0"),
        ("a^2 == exp(x*a), a, 0", ValueError, "hold for a = 1; a = -1"),
        ("exp(a) + 1 == x*a, a, 0", ValueError, "no other real start"),
        ("[a == exp(b), b == x*a], [a, b], [0, 0]", ValueError, "hold for a = 1, b = 0"),
        ("a == x*exp(a), a, x + 2*x^2", ValueError, r"the solution is a = x \+ x\^2"),
        ("x*a == exp(x) - 1, a, 2", ValueError, "the solution is a = 1"),
        ("a^2 == x^2*exp(a), a, 0", ValueError, r"several.*candidates are a = -?x.*; a = -?x"),
        ("a^2 == x*exp(a), a, 0", ValueError, "several solutions or none"),
        ("a^2 == x^2*(1 + a), a, 0, value=exp(a)", ValueError, "2 power series"),
        ("[a == b + x*exp(a), b == a + x], [a, b], [0, 0]", ValueError, "several solutions"),
        ("[a == x*exp(a), a == x], [a, b], [0, 0]", ValueError, "Jacobian.*singular"),
        ("a == x*log(a), a, 0", NoPowerSeriesError, r"log\(a\) is singular"),
        ("a == exp(a)/x, a, 0", NoPowerSeriesError, "pole at 0"),
        ("a == x*sqrt(a - 1)*exp(x), a, 0", ValueError, "not real"),
        ("a == x*gamma(1 + a), a, 0", UnsupportedInputError, "gamma"),
        ("a == x*exp(a), a, 0, value=sqrt(a)", NoPowerSeriesError, "branch point"),
        ("[a == x*exp(b)], [a, b], [0, 0]", ValueError, "one equation for each unknown"),
        ("[a == x*exp(b), b == x], [a, b], 0", ValueError, "start must be a list"),
        ("a == exp(a) - 1, a, 0", ValueError, "need a variable"),
        ("a <= x*exp(a), a, 0", ValueError, "not an equation"),
        ("a == x*exp(a), a^2, 0", TypeError, "not a variable"),
        ("a == x*exp(a), a, None", (TypeError, ValueError), "start"),
        ("a == x*exp(a), a, 0, value='a'", TypeError, "value must be"),
        ("A(x) == x*y*exp(A(x)), A(x), 0", ValueError, r"all of the variables \(x, y\)"),
    ],
)
def test_errors(text, error, words):
    with pytest.raises(error, match=words):
        typed(f"implicit_series({text})")


@pytest.mark.parametrize(
    "text", ["lambert_w(1/x)", "lambert_w(x - 1/e)", "lambert_w(x - 1)", "lambert_w(-1, x)"]
)
def test_lamberts_function_with_no_series(text):
    with pytest.raises(NoPowerSeriesError, match="lambert_w"):
        analyze(typed(text))
