"""Series given by equations, and diagonals as such series."""

import pickle

import pytest
from sage.all import QQ, SR, ZZ, PolynomialRing, PowerSeriesRing, QQbar, binomial, pi, sqrt

from sage_acsv import (
    SizeLimitError,
    TimeLimitError,
    algebraic_diagonal,
    algebraic_series,
    analyze,
    diagonal_asy,
    diagonal_coefficients,
)
from tests.oracle import assert_matches_series
from tests.plane_study import plane_function

a, n, x, y = SR.var("a, n, x, y")
HALF = QQ("1/2")
CATALAN, FORK = a == 1 + x * a**2, a**2 == x**2 * (1 - 4 * x)
BINOMIAL = 1 / (1 - x - y)
SERIES = PowerSeriesRing(QQ, "x")


@pytest.mark.parametrize("k", [2, 3, 7])
def test_trees(k):
    trees = algebraic_series(a == 1 + x * a**k, a)
    expected = [binomial(k * m, m) / QQ((k - 1) * m + 1) for m in range(12)]
    assert diagonal_coefficients(trees, count=12) == expected
    base, constant = QQ(k) ** k / (k - 1) ** (k - 1), QQbar(QQ(k) / (2 * (k - 1) ** 3)).sqrt()
    assert diagonal_asy(trees) == [(base, n ** (-3 * HALF), pi**-HALF, constant)]


EQUATIONS = {
    "irrational start": (a**2 == 2 + x + x * a**3, sqrt(2)),
    "irrational slope": ((a - 1) ** 2 == x**2 * (2 + a * x), 1 + sqrt(2) * x),
    "reducible": ((a - 1 - x * a**2) * (a - 2 - x * a**3) ** 2, 2),
    "fraction": (a == x + a**2 / (1 - a), 0),
    "periodic": (a == 1 + x**3 * a**7, None),
    "rational": (a * (1 - x - x**2) == 1, None),
    "late fork": (
        (a**2 - 1 + x) ** 2 == x**8 * a,
        [1, -HALF, -(HALF**3), -(HALF**4), QQ("59/128")],
    ),
}


@pytest.mark.parametrize("name", EQUATIONS)
def test_solutions_match_their_series(name):
    equation, start = EQUATIONS[name]
    assert_matches_series(algebraic_series(equation, a, start), expansion_precision=2)


def test_a_curve_with_many_crossings():
    F = 1 / (1 - x - y - x * y - y**2)
    equation = algebraic_diagonal(F, [2, 2]).equation()
    unknown = equation.parent().gen(1)
    series = algebraic_series(equation, unknown, diagonal_coefficients(F, [2, 2], 6))
    assert diagonal_asy(series) == diagonal_asy(F, [2, 2], method="acsv")


@pytest.mark.parametrize(
    "start", [-x, [0, -1], (0, -1, 2), SERIES([0, -1], 2), SERIES([0, -1]), (-x).series(x, 2)]
)
def test_ways_to_give_a_start(start):
    series = algebraic_series(FORK, a, start)
    assert diagonal_coefficients(series, count=5) == [0, -1, 2, 2, 4]


@pytest.mark.parametrize(
    ("equation", "start", "message"),
    [
        (FORK, None, r"2 power series.* a = x - 2\*x\^2"),
        (FORK, 0, r"2 power series.* a = -x \+ 2\*x\^2"),
        (CATALAN, 2, r"no power series.* a = 1 \+ x \+ 2\*x\^2"),
        (CATALAN, SERIES([1, 1, 2], 4), r"no power series.* 5\*x\^3 \+ O\(x\^4\)"),
        (CATALAN, SERIES(0), "no power series"),
        (CATALAN, (1 + x**5).series(x, 3), "no power series"),
        (CATALAN, PowerSeriesRing(QQ, "y")([1, 1]), "a series in x"),
        (CATALAN, 1 / x, "start must be"),
        (CATALAN, 1 + y, "start must be"),
        (CATALAN, {0: 1}, "start must be"),
        (CATALAN, pi, "not a real algebraic number"),
        (a**2 == x, None, "fractional power"),
        (a**2 == x - 1, None, "not real"),
        (a * x == 1, None, "pole"),
        (a > 1 + x, None, "not an equation"),
        (x == y, None, "does not occur"),
    ],
)
def test_bad_equations_and_starts(equation, start, message):
    with pytest.raises(ValueError, match=message):
        algebraic_series(equation, a, start)


def test_a_string_is_no_equation():
    with pytest.raises(TypeError, match="string"):
        algebraic_series("a - x", a)


def test_known_equations_and_recurrences():
    t, u = PolynomialRing(QQ, "t, a").gens()
    m = PolynomialRing(ZZ, "n").gen()
    delannoy = algebraic_diagonal(1 / (1 - x - y - x * y))
    assert delannoy.equation() == (1 - 6 * t + t**2) * u**2 - 1
    assert delannoy.recurrence() == [m + 1, -3 * (2 * m + 3), m + 2]
    catalan = algebraic_series((a - 1 - x * a**2) * (a - 2) ** 2, a, 1)
    assert str(catalan.equation()) == "x*a^2 - a + 1"
    assert catalan.recurrence() == [-4 * m - 2, m + 2]


DIAGONALS = [
    (BINOMIAL, [3, 2]),
    (BINOMIAL, [3, 3]),
    (BINOMIAL, [0, 1]),
    (BINOMIAL / (x * y) ** 2, [1, 1]),
    (BINOMIAL**2 / (1 - 4 * x * y) + x**3 * y**3, [1, 1]),
    (BINOMIAL / (1 - 2 * x + y), [1, 1]),
    (BINOMIAL - 1 / (1 - 2 * x - y / 2) + 1 / (1 - x * y), [1, 1]),
    (BINOMIAL - 1 / (1 + x - y), [2, 2]),
    ((1 + x * y) / (1 - x**2 - y**2), [1, 1]),
    ((1 + y) / (1 - x**2 - y), [3, 3]),
    (x / (1 - x * y), [1, 1]),
    (y / (1 - x), [1, 1]),
    (x + y + x * y, [1, 1]),
    *((plane_function(seed)[0], [1, 1]) for seed in (6, 7, 8, 9, 11, 23)),
]


@pytest.mark.parametrize(("F", "r"), DIAGONALS)
def test_the_equation_and_the_recurrence_hold_from_the_first_term(F, r):
    series, count = algebraic_diagonal(F, r), 80
    terms = diagonal_coefficients(F, r, count)
    assert diagonal_coefficients(series, count=count) == terms
    equation, recurrence = series.equation(), series.recurrence()
    assert SERIES(equation(SERIES.gen(), SERIES(terms, count))).truncate(count) == 0
    assert [power for _, power in equation.factor()] == [1]
    assert recurrence[-1]
    assert len(recurrence) < count // 2
    for m in range(count - len(recurrence)):
        assert sum(p(m) * terms[m + j] for j, p in enumerate(recurrence)) == 0


def test_a_diagonal_is_accepted_as_a_function():
    series = pickle.loads(pickle.dumps(algebraic_diagonal(BINOMIAL)))
    assert diagonal_coefficients(series, [2], 4) == [binomial(4 * m, 2 * m) for m in range(4)]
    assert diagonal_asy(series) == [(4, n**-HALF, pi**-HALF, 1)]
    assert analyze(series).check(count=32)


def test_what_has_no_algebraic_diagonal():
    with pytest.raises(ValueError, match="two variables"):
        algebraic_diagonal(1 / (1 - x - y - a))
    with pytest.raises(ValueError, match="not an integer"):
        algebraic_diagonal(BINOMIAL, [HALF, 1])


def test_limits():
    with pytest.raises(SizeLimitError, match="degree 462"):
        algebraic_diagonal(BINOMIAL, [6, 5]).equation()
    with pytest.raises(TimeLimitError):
        algebraic_diagonal(1 / (1 - x - y - x**4 - y**4), [11, 10]).recurrence(timeout=0.2)
