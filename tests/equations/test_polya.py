"""Unlabelled structures, against the recurrences and the constants that are known for them."""

import pickle

import pytest
from sage.all import QQ, SR, ComplexBallField, RealField, catalan_number, divisors, factorial, pi

from sage_acsv import (
    NoPowerSeriesError,
    UndecidedError,
    UnsupportedInputError,
    analyze,
    diagonal_asy,
    diagonal_coefficients,
)
from sage_acsv.algebra.functions.form import TABULATED
from sage_acsv.examples import form_of
from tests.equations.series import assert_converges, typed

REALS, BALLS = RealField(400), ComplexBallField(300)
MULTISETS = "exp(sum(A(x^k)/k, k, 1, oo, hold=True))"
ROOTED = f"A(x) == x*{MULTISETS}, A(x), 0"


def series(text):
    return typed(f"implicit_series({text})")


def rooted_trees(count):
    """By the recurrence from the logarithmic derivative of the equation."""
    trees, sums = [0, 1], [0]
    for n in range(1, count - 1):
        sums.append(sum(d * trees[d] for d in divisors(n)))
        trees.append(sum(sums[k] * trees[n - k + 1] for k in range(1, n + 1)) // n)
    return trees


def test_the_coefficients():
    assert diagonal_coefficients(series(ROOTED), count=120) == rooted_trees(120)
    # Identity trees, unordered binary trees, and alkyl radicals: A004111, A001190, A000598.
    identity = "A(x) == x*exp(sum((-1)^(k - 1)*A(x^k)/k, k, 1, oo, hold=True)), A(x), 0"
    alkyl = "A(x) == 1 + x*(A(x)^3 + 3*A(x)*A(x^2) + 2*A(x^3))/6, A(x), 1"
    for text, terms in {
        identity: [0, 1, 1, 1, 2, 3, 6, 12, 25],
        "A(x) == x + (A(x)^2 + A(x^2))/2, A(x), 0": [0, 1, 1, 1, 2, 3, 6, 11, 23],
        alkyl: [1, 1, 1, 2, 4, 8, 17, 39, 89],
    }.items():
        assert diagonal_coefficients(series(text), count=9) == terms


def test_otters_constants_to_any_precision():
    ((base, power, factor, constant),) = pickle.loads(
        pickle.dumps(analyze(series(ROOTED)))
    ).tuples()
    assert power == SR("n^(-3/2)") and factor == 1 / pi.sqrt()
    assert abs(base.n() - 2.9557652856) < 1e-10
    assert abs(constant.n() * factor.n() - 0.4399240125) < 1e-10
    # At the fold the series is 1, so rho * exp(1 + A(rho^2)/2 + ...) = 1.
    rho, trees = 1 / base.n(400), REALS["x"](rooted_trees(300))
    assert abs(rho * (1 + sum(trees(rho**k) / k for k in range(2, 300))).exp() - 1) < 1e-115
    assert "S1(u) = 1/2*u^2 + 1/3*u^3 + 3/4*u^4" in str(base.definition())


def test_the_sum_and_its_derivatives_are_enclosed():
    (S,) = (part.function for part in form_of(series(ROOTED)).parts() if part.kind == TABULATED)
    trees, x = QQ["x"](rooted_trees(400)), QQ["x"].gen()
    total = sum(trees.truncate(800 // k)(x**k) / k for k in range(2, 800))
    for z in (BALLS(QQ(1) / 3), BALLS(QQ(-1) / 5, QQ(1) / 4)):
        for order in range(3):
            found = S.coefficient(order, z, lambda row, z=z: row.ball(z))
            expected = total.derivative(order)(z) / max(order, 1)
            assert found.rad() < 1e-70 and found.overlaps(expected.add_error(1e-150))
    assert not S.ball(BALLS(QQ(3) / 5)).real().is_finite()  # past its radius, which is 0.58


@pytest.mark.parametrize(
    "text",
    [
        f"{ROOTED}, value=A(x) - (A(x)^2 - A(x^2))/2",
        f"{ROOTED}, value={MULTISETS}",
        "A(x) == x*exp(sum((-1)^(k - 1)*A(x^k)/k, k, 1, oo, hold=True)), A(x), 0",
        f"2*A(x) == x - 1 + {MULTISETS}, A(x), 0",
        "A(x) == x + x*(A(x)^2 + A(x^2))/2, A(x), 0",
        "A(x) == 1 + 2*x*A(x)*A(x^2), A(x), 1",
        "A(x) == 1 + x*exp(sum((A(x^k) - 1)*x^k/k^2, k, 1, oo, hold=True))*A(x)^2, A(x), 1",
        "[A(x) == x*exp(sum(B(x^k)/k, k, 1, oo, hold=True)), B(x) == x*(1 + A(x) + A(x^2))], "
        "[A(x), B(x)], [0, 0]",
    ],
)
def test_against_the_series(text):
    assert_converges(series(text), index=300)


def test_free_trees_have_the_exponent_five_halves():
    ((_, power, factor, constant),) = diagonal_asy(
        series(f"{ROOTED}, value=A(x) - (A(x)^2 - A(x^2))/2")
    )
    assert power == SR("n^(-5/2)") and abs(constant.n() * factor.n() - 0.5349496061) < 1e-10


def lambert(u):
    return sum(QQ(-m) ** (m - 1) / factorial(m) * u**m for m in range(1, 14))


TERMS = {
    "A(x^(2*k))": lambda A, t: A(t**2),
    "A(x^k)*A(x^(3*k))": lambda A, t: A(t) * A(t**3),
    "lambert_w(A(x^k))": lambda A, t: lambert(A(t)),
    "x^k*lambert_w(A(x^(2*k)) + x^k)": lambda A, t: t * lambert(A(t**2) + t),
    "x^k/(1 - x^k)": lambda A, t: t / (1 - t),
}


@pytest.mark.parametrize("term", TERMS)
@pytest.mark.parametrize("last", [1, 3, "oo"])
@pytest.mark.parametrize(
    ("equation", "terms"),
    [
        (ROOTED, rooted_trees(14)),
        ("A(x) == x + A(x)^2, A(x), 0", [0, *map(catalan_number, range(13))]),
    ],
    ids=["rooted", "plane"],
)
def test_a_sum_in_the_value_means_what_it_says(equation, terms, last, term):
    A = QQ[["t"]](terms, 14)
    t = A.parent().gen().add_bigoh(14)
    total = sum(TERMS[term](A, t**k) / k for k in range(1, 15 if last == "oo" else last + 1))
    F = series(f"{equation}, value=A(x) + sum({term}/k, k, 1, {last}, hold=True)")
    assert diagonal_coefficients(F, count=14) == (A + total).padded_list(14)


def test_a_sum_of_constants_is_a_number():
    F = series("A(x) == x + x*A(x)*sum(k, k, 1, 3, hold=True), A(x), 0")
    assert diagonal_asy(F) == diagonal_asy(typed("x/(1 - 6*x)"))


def test_a_radius_of_one_is_refused():
    with pytest.raises(UndecidedError, match="radius of convergence"):
        analyze(series("A(x) == x + A(x^2), A(x), 0"))


@pytest.mark.parametrize(
    ("text", "error", "words"),
    [
        (f"A(x) == 1 + x*{MULTISETS}, A(x), 1", NoPowerSeriesError, "do not vanish at 0"),
        ("A(x) == x + A(x^2 + x^3), A(x), 0", UnsupportedInputError, r"holds A\(x\^3 \+ x\^2\)"),
        ("A(x) == x + x*A(2*x), A(x), 0", UnsupportedInputError, r"holds A\(2\*x\)"),
        ("A(x) == x + x*A(A(x)), A(x), 0", UnsupportedInputError, r"holds A\(A\(x\)\)"),
        ("a == x + x*sum(a/k, k, 1, 3, hold=True), a, 0", UnsupportedInputError, "no argument"),
        (
            "a == x*exp(a), a, 0, value=sum(a*x^k/k, k, 1, oo, hold=True)",
            UnsupportedInputError,
            "no argument",
        ),
        ("A(x) == x + sqrt(2)*A(x^2), A(x), 0", UnsupportedInputError, "rational"),
        ("A(x, y) == x + y*A(x^2, y^2), A(x, y), 0", UnsupportedInputError, r"variables \(x, y\)"),
        (
            "A(x) == x + x*sum(A(x^k)/2^k, k, 1, oo, hold=True), A(x), 0",
            UnsupportedInputError,
            "weight",
        ),
        (
            "A(x) == x + x*sum(A(x^k)/(k - 3), k, 1, oo, hold=True), A(x), 0",
            UnsupportedInputError,
            "zero",
        ),
        (
            "A(x) == x + x*sum(A(x^k), k, 0, oo, hold=True), A(x), 0",
            UnsupportedInputError,
            "limits",
        ),
        (
            "A(x) == x + x*sum(A(x)^k, k, 1, oo, hold=True), A(x), 0",
            UnsupportedInputError,
            r"of x\^k",
        ),
    ],
)
def test_what_is_no_operator_of_polyas(text, error, words):
    with pytest.raises(error, match=words):
        series(text)
