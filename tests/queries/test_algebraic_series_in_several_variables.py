"""Algebraic series in several variables, against Lagrange's formula and fixed-point iteration."""

import pickle
import random

import pytest
from sage.all import AA, QQ, RIF, RR, SR, QQbar, binomial, catalan_number, factorial, sqrt

from sage_acsv import (
    PeriodicityError,
    algebraic_series,
    analyze,
    diagonal_coefficients,
    limit_law,
)

a, x, y, z = SR.var("a, x, y, z")
MOTZKIN = a == x * (y + a + a**2)


def motzkin(n, k):
    """Unary-binary trees with n nodes and k leaves."""
    return QQ(factorial(n - 1)) / (factorial(k) * factorial(k - 1) * factorial(n - 2 * k + 1))


def assert_near(result, exact, n, tolerance):
    assert abs(RR(result(n)) / RR(exact) - 1) < tolerance


def test_trees_by_nodes_and_leaves():
    trees = algebraic_series(MOTZKIN, a, 0)
    assert trees.variables == ("x", "y")
    assert diagonal_coefficients(trees, (3, 1), 8)[1:] == [motzkin(3 * n, n) for n in range(1, 8)]
    result = analyze(trees, {y: 1, x: 3}, expansion_precision=3)
    assert_near(result, motzkin(300, 100), 100, 1e-5)
    assert result.variables == ("x", "y")
    assert result.points == [[QQ((1, 3)), 1]]
    assert "Furstenberg" in str(result.proof())
    assert pickle.loads(pickle.dumps(result)).check(count=30)
    assert analyze(trees, (1, 1)).terms == []


def test_equation_recurrence_and_storage():
    trees = pickle.loads(pickle.dumps(algebraic_series(MOTZKIN, a, 0)))
    assert trees.equation() == QQ["x, y, a"](x * (y + a + a**2) - a)
    with pytest.raises(ValueError, match="one variable"):
        trees.recurrence()


def test_fractional_zero_and_irrational_directions():
    trees = algebraic_series(MOTZKIN, a, 0)
    assert_near(
        analyze(trees, (1, QQ((1, 4))), expansion_precision=2), motzkin(400, 100), 400, 1e-3
    )
    result = analyze(algebraic_series(a == 1 + (x + y) * a**2, a, 1), (0, 1), expansion_precision=2)
    assert_near(result, catalan_number(100), 100, 1e-3)
    assert result.points == [[0, QQ((1, 4))]]
    result = analyze(algebraic_series(a == 1 + (x + y) * a**2, a, 1), (sqrt(2), 1))
    assert result.check(count=40)


@pytest.mark.parametrize("seed", range(4))
def test_random_equations_against_iteration(seed):
    rng, ring = random.Random(seed), QQ["x, y"]
    start, degree = rng.randint(-2, 2), rng.randint(2, 3)
    p, q, s = (rng.randint(1, 3) for _ in range(3))

    def phi(x, y, a):
        return start + p * x + q * y + s * (a - start) ** degree + y * (a - start)

    found = ring(start)
    for _ in range(9):
        found = phi(*ring.gens(), found).truncate(ring.gen(0), 5).truncate(ring.gen(1), 5)
    series = algebraic_series(a == phi(x, y, a), a, start)
    assert diagonal_coefficients(series, count=5) == [found[n, n] for n in range(5)]
    exact = diagonal_coefficients(series, count=31)[30]
    assert_near(analyze(series, expansion_precision=2), exact, 30, 1e-2)


def test_a_period():
    result = analyze(algebraic_series(a == x + y + a**3, a, 0), (2, 1), expansion_precision=2)
    exact = binomial(3 * 46, 46) / 93 * binomial(93, 31)
    assert_near(result, exact, 31, 1e-3)
    assert abs(RR(result(30))) < exact * 1e-12


@pytest.mark.parametrize("sign", [1, -1])
def test_an_irrational_start(sign):
    series = algebraic_series(a**2 == 2 - x - y, a, sign * sqrt(2))

    def exact(n):
        return sign * sqrt(2) * binomial(QQ((1, 2)), 2 * n) * binomial(2 * n, n) / 4**n

    assert diagonal_coefficients(series, count=4) == [QQbar(exact(n)) for n in range(4)]
    assert_near(analyze(series, expansion_precision=2), exact(50), 50, 1e-3)


def test_a_root_that_is_simple_after_a_monomial():
    equation = (a - 1 - y) ** 2 == x**4 * (1 - x - y)
    with pytest.raises(ValueError, match="not a simple root"):
        algebraic_series(equation, a)
    series = algebraic_series(equation, a, 1 + y - x**2)
    assert series.equation() == QQ["x, y, a"](equation.rhs() - equation.lhs()) * -1
    exact = -binomial(QQ((1, 2)), 198) * binomial(198, 100)
    assert_near(analyze(series, expansion_precision=2), exact, 100, 1e-3)


@pytest.mark.parametrize(
    ("equation", "start", "message"),
    [
        (a**2 == 1 - x - y, None, "give one as start"),
        (a**2 == 1 - x - y, 2, "has a = 2 at 0"),
        (a**2 == 1 - x - y, 1 + x, "terms of start"),
        (a**2 == 1 - x - y, [1], "number or a polynomial in x, y"),
        (a**2 == x + y - 1, None, "no real root"),
        (a**2 == x + y, 0, "not a simple root"),
        (a**2 == x**2 * (1 - y), 2 * x, "no solution was found"),
        (x * a == y, None, "every value"),
    ],
)
def test_refusals(equation, start, message):
    with pytest.raises(ValueError, match=message):
        algebraic_series(equation, a, start)


def test_the_law_of_leaves():
    law = limit_law(algebraic_series(MOTZKIN, a, 0), x)
    assert (law.mean[0], law.covariance[0, 0]) == (QQ((1, 3)), QQ((1, 18)))
    for n, k in [(3000, 1000), (3000, 1010)]:
        values = {"n": n, "k_y": k}
        density = law.gaussian.subs({v: values[str(v)] for v in law.gaussian.variables()})
        assert abs((density / motzkin(n, k)).n() - 1) < 0.03


@pytest.mark.parametrize(("start", "sign"), [(0, 1), (2, -1)])
def test_the_law_of_narayana(start, sign):
    b = sign * (a - start)
    law = limit_law(algebraic_series(b == x * (y + b) * (1 + b), a, start), x)
    assert (law.mean[0], law.covariance[0, 0]) == (QQ((1, 2)), QQ((1, 8)))
    values = {"n": 2000, "k_y": 1000}
    density = law.gaussian.subs({v: values[str(v)] for v in law.gaussian.variables()})
    assert abs((density * sign * 2000 / binomial(2000, 1000) / binomial(2000, 999)).n() - 1) < 0.01


def test_a_law_of_two_parameters():
    law = limit_law(algebraic_series(a == x * (y + z * a + a**2 + a**3), a, 0), x)
    # Degrees are multinomial with weights t^k, conditioned on having the mean 1.
    t = AA.polynomial_root(QQ["t"]([-1, 0, 1, 2]), RIF(0, 1))
    p = [t**k / sum(t**j for j in range(4)) for k in range(4)]
    spread = sum(p[k] * (k - 1) ** 2 for k in range(4))
    assert list(law.mean) == p[:2]
    for i, j in [(0, 0), (0, 1), (1, 1)]:
        expected = p[i] * (i == j) - p[i] * p[j] * (1 + (i - 1) * (j - 1) / spread)
        assert law.covariance[i, j] == expected


def test_a_linear_equation_is_a_rational_function():
    series = algebraic_series(a == 1 + x * a + x * y * a, a)
    assert diagonal_coefficients(series, (2, 1), 4) == [1, 2, 6, 20]
    assert limit_law(series, x).covariance[0, 0] == QQ((1, 4))


def test_a_periodic_law_is_refused():
    with pytest.raises(PeriodicityError):
        limit_law(algebraic_series(a == x + x * y + a**3, a, 0), x)
