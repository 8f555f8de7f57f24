"""Equations and radicals with a second variable, against closed forms for their coefficients."""

import re

import pytest
from sage.all import QQ, SR, binomial, e, exp, factorial, lambert_w, log, sqrt, stirling_number2

from sage_acsv import ACSVException, analyze, diagonal_coefficients, implicit_series, limit_law
from tests.equations.series import typed

a, b, t, x, y, z = SR.var("a b t x y z")
LEAVES = implicit_series(a == x * (y + exp(a) - 1), a, 0)
NARAYANA = (1 + z - t * z - sqrt((1 + z - t * z) ** 2 - 4 * z)) / (2 * z)


def assert_converges(F, r, exact, n, orders=2):
    result = analyze(F, r, expansion_precision=orders)
    first, second = (abs(result(m, prec=100) / exact(m) - 1) for m in (n, 2 * n))
    assert second < 0.1 and second < first / 2 ** (orders - 0.4), (first, second)


def test_labelled_trees_by_leaves():
    def trees(n, k):  # Renyi's formula, over n!
        return n * stirling_number2(n - 1, n - k) / factorial(k) / n

    assert diagonal_coefficients(LEAVES, [3, 1], count=5)[1:] == [
        trees(3 * m, m) for m in range(1, 5)
    ]
    assert_converges(LEAVES, [3, 1], lambda m: trees(3 * m, m), 40, orders=3)
    law = limit_law(LEAVES, x)
    assert (law.mean[0] - 1 / e).is_zero() and (law.covariance[0, 0] - (e - 2) / e**2).is_zero()
    assert law.check().agrees


def test_the_logarithm_of_the_narayana_series():
    def coefficient(m):  # by Lagrange's formula for b = z (b + t)(1 + b)
        return binomial(3 * m, m) * binomial(3 * m - 1, m - 1) / (3 * m)

    r = {z: 3, t: 1}
    assert diagonal_coefficients(log(NARAYANA), r, count=4)[1:] == list(map(coefficient, (1, 2, 3)))
    assert_converges(log(NARAYANA), r, coefficient, 50, orders=3)
    law = limit_law(log(NARAYANA), z)
    assert (law.mean[0], law.covariance[0, 0]) == (QQ(1) / 2, QQ(1) / 8)


def test_its_square():
    def coefficient(m):
        terms = (QQ(-1) ** (j + 1) / j * binomial(3 * m - 1, m - 1 - j) for j in range(1, m))
        return 2 * binomial(3 * m, m) * sum(terms) / (3 * m)

    r = {z: 3, t: 1}
    assert diagonal_coefficients(log(NARAYANA) ** 2, r, count=4)[1:] == [
        coefficient(m) for m in (1, 2, 3)
    ]
    assert_converges(log(NARAYANA) ** 2, r, coefficient, 50, orders=3)


@pytest.mark.parametrize(
    ("text", "r"),
    [
        ("implicit_series(a == exp(x*(y + a)), a, 1)", [3, 1]),
        ("implicit_series(a == x + y + a^2*exp(a), a, 0)", [1, 1]),
        ("implicit_series(a == x*(y + exp(a) - 1), a, 0, value=x*exp(a) + y*a^2)", [2, 1]),
        ("implicit_series(a == x*(y + a + a^2), a, 0, value=log(1 + a/2))", [3, 1]),
        ("implicit_series([a == x*(y + b + a*b), b == x*(1 + a)], [a, b], [0, 0])", [4, 1]),
        ("lambert_w(x*(1 + y))", [2, 1]),
        ("exp(1 - sqrt(1 - 4*x - 4*y))", [1, 1]),
    ],
)
def test_against_the_series(text, r):
    F = typed(text)
    exact = diagonal_coefficients(F, r, count=21)
    assert_converges(F, r, exact.__getitem__, 10)


def test_an_entire_function_times_a_radical():
    def coefficient(m):  # only the odd powers of the root are no polynomials
        terms = (binomial(QQ(k) / 2, 2 * m) / factorial(k - 1) for k in range(1, 200, 2))
        return 16**m * binomial(2 * m, m) * sum(terms)

    root = sqrt(1 - 4 * x - 4 * y)
    assert_converges(root * exp(-root), [1, 1], coefficient, 40)


def test_a_law_with_a_negative_unknown():
    law = limit_law(lambert_w(-x * (1 + y)), x)  # the exponent of y is binomial
    assert (law.mean[0], law.covariance[0, 0]) == (QQ(1) / 2, QQ(1) / 4) and law.check().agrees


def test_a_zero_entry_leaves_an_equation_in_one_variable():
    F = implicit_series(a == x * (y * a**2 + exp(a)), a, 0)
    assert abs(analyze(F, [1, 0])(50) / analyze(-lambert_w(-x))(50) - 1) < 1e-14


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[a == x*exp(b + y*a), b == x*(1 + a^2 + b*exp(b))], [a, b], [0, 0]", "one equation"),
        ("a == x*(y + exp(a) - 1), a, 0, value=1/(1 - 9*a)", "not proved to be analytic"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(ACSVException, match=words):
        analyze(typed(f"implicit_series({text})"), [3, 1])


@pytest.mark.parametrize(
    ("ask", "radicand"),
    [(analyze, 1 - 4 * x - 4 * y), (lambda F: limit_law(F, x), 1 - 4 * x - 4 * x * y)],
    ids=["terms", "law"],
)
def test_a_refusal_for_a_radical_is_in_the_users_variables(ask, radicand):
    root = sqrt(radicand)
    with pytest.raises(ACSVException) as caught:
        ask(root**3 * log(1 + root))
    assert not re.search(r"\b[bu]\b", str(caught.value))
