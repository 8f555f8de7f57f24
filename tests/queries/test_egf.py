"""Counts from exponential generating functions, as tuples and as exact terms."""

import pytest
from sage.all import (
    QQ,
    SR,
    ZZ,
    bell_number,
    binomial,
    euler_number,
    exp,
    factorial,
    log,
    pi,
    prod,
    sqrt,
    stirling_number2,
)

from sage_acsv import (
    SizeLimitError,
    algebraic_diagonal,
    algebraic_series,
    analyze,
    diagonal_asy,
    diagonal_coefficients,
)

n, t, x, y = SR.var("n, t, x, y")


@pytest.mark.parametrize(
    ("F", "r", "egf", "count"),
    [
        (1 / (1 - x), None, x, factorial),
        (exp(exp(x) - 1), None, "x", bell_number),
        (1 / x.cosh(), [2], True, lambda k: euler_number(2 * k)),
        (log(1 / (1 - x)), None, [x], lambda k: factorial(k - 1) if k else 0),
        (1 / (2 - x), None, x, lambda k: factorial(k) / 2 ** (k + 1)),
        (1 / (1 - sqrt(2) * x), None, x, lambda k: factorial(k) * sqrt(2) ** k),
        (exp(1 + x), None, x, lambda k: exp(1)),
        (exp(y * (exp(x) - 1)), [2, 1], x, lambda k: stirling_number2(2 * k, k)),
        (1 / (1 - x - y), [2, 1], True, lambda k: factorial(3 * k)),
        (1 / (1 - x - y), [1, 0], {x, y}, factorial),
        (1 / (1 - x - y), None, False, lambda k: binomial(2 * k, k)),
        (
            1 / (1 - t * (x + 1 / x)),
            {t: 2, x: 0},
            t,
            lambda k: factorial(2 * k) ** 2 / factorial(k) ** 2,
        ),
    ],
)
def test_exact_counts(F, r, egf, count):
    found = diagonal_coefficients(F, r, 7, egf=egf)
    for k, value in enumerate(found):
        expected = count(ZZ(k))
        assert value == expected and (value.parent() is ZZ) == (expected in ZZ)
    assert len(found) == 7


def test_labelled_binary_trees():
    trees = algebraic_series(y == x + y**2 / 2, y, 0)
    assert diagonal_coefficients(trees, count=6, egf=x) == [0, 1, 1, 3, 15, 105]


def test_the_second_entry_holds_the_factorials():
    expected = [(4, factorial(n) ** 2 / sqrt(n), 1 / sqrt(pi), 1)]
    assert diagonal_asy(1 / (1 - x - y), egf=True) == expected
    assert diagonal_asy(1 / (1 - x - y), egf=True, return_points=True)[0] == expected
    assert diagonal_asy(1 / (1 - x), [QQ(1) / 2], egf=x) == [(1, factorial(n / 2), 1, 1)]
    # Those of an expansion are of the coefficient, as they were released.
    assert analyze(1 / (1 - x - y), egf=True).tuples() == [(4, 1 / sqrt(n), 1 / sqrt(pi), 1)]


@pytest.mark.parametrize(
    ("F", "r", "egf", "count"),
    [
        (1 / x.cos(), None, x, lambda k: abs(euler_number(k))),
        (1 / (1 - x - y), [2, 1], True, lambda k: factorial(3 * k)),
        (1 / (1 - x - y), [2, 1], y, lambda k: factorial(3 * k) / factorial(2 * k)),
        (1 / sqrt(1 - 2 * x), None, x, lambda k: ZZ(2 * k - 1).multifactorial(2)),
    ],
)
def test_tuples_and_sum_give_the_count(F, r, egf, count):
    options = {"egf": egf, "expansion_precision": 3}
    tuples = sum(SR(a) ** n * prod(map(SR, rest)) for a, *rest in diagonal_asy(F, r, **options))
    for formula in (tuples, diagonal_asy(F, r, as_symbolic=True, **options)):
        assert abs(formula.subs({n: 40}).n(100) / count(40) - 1) < 1e-5


@pytest.mark.parametrize("function", [diagonal_asy, diagonal_coefficients])
def test_bad_egf(function):
    with pytest.raises(ValueError, match="unknown variable y"):
        function(1 / (1 - x), egf=y)
    with pytest.raises(TypeError, match="not a variable, as egf"):
        function(1 / (1 - x), egf=1)
    with pytest.raises(ValueError, match="no negative entry"):
        function(1 / (1 - t * (x + 1 / x)), {t: 3, x: -1}, egf=True)
    with pytest.warns(UserWarning, match=r"for each of \(x, y\).*pass egf=x"):
        function(algebraic_diagonal(1 / (1 - x - y)), egf=True)


def test_factorials_that_would_fill_the_memory_are_refused():
    with pytest.raises(SizeLimitError, match="allows count="):
        diagonal_coefficients(1 / (1 - x), count=10**5, egf=x)
