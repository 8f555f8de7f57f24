"""Closed forms in several variables: which have a series, and its coefficients."""

import random

import pytest
from sage.all import (
    AA,
    QQ,
    SR,
    ComplexBallField,
    PowerSeriesRing,
    QQbar,
    QuadraticField,
    bernoulli,
    binomial,
    catalan_number,
    cos,
    exp,
    factorial,
    log,
    sin,
    sqrt,
    stirling_number2,
)

from sage_acsv import NoPowerSeriesError, SizeLimitError, diagonal_coefficients
from sage_acsv.reading.function import read_problem

x, y, z = SR.var("x, y, z")
CATALAN = (1 - sqrt(1 - 4 * x)) / (2 * x)
NARAYANA = (1 - x - x * y - sqrt((1 - x - x * y) ** 2 - 4 * x**2 * y)) / (2 * x)
BOX = [(i, j) for i in range(6) for j in range(6)]


def eulerian(n, k):
    return sum((-1) ** j * binomial(n + 1, j) * (k + 1 - j) ** n for j in range(k + 1))


def narayana(n, k):
    return binomial(n, k) * binomial(n, k - 1) / QQ(n) if n else 0


@pytest.mark.parametrize(
    ("F", "coefficient"),
    [
        (
            1 / (1 - y * (exp(x) - 1)),
            lambda i, j: stirling_number2(i, j) * factorial(j) / factorial(i),
        ),
        (CATALAN(x=x * y), lambda i, j: catalan_number(i) * (i == j)),
        (x / (exp(x) - 1) / (1 - y), lambda i, j: bernoulli(i) / factorial(i)),
        ((x + y) / (exp(x + y) - 1), lambda i, j: bernoulli(i + j) / factorial(i) / factorial(j)),
        (exp(x + y) / (x * y**2), lambda i, j: 1 / (factorial(i + 1) * factorial(j + 2))),
        (
            1 / (1 - y * CATALAN),
            lambda i, j: QQ((j, 2 * i + j)) * binomial(2 * i + j, i) if i + j else 1,
        ),
        (
            (exp(x) - exp(y)) / (x * exp(y) - y * exp(x)),
            lambda i, j: eulerian(i + j + 1, i) / factorial(i + j + 1),
        ),
        (exp(log(1 + NARAYANA / y)), lambda i, j: narayana(i, j + 1) + (i == j == 0)),
        (
            1 / (1 / (exp(x * y) - 1 - x * y) * (x * y) ** 2),
            lambda i, j: (i == j) / factorial(i + 2),
        ),
    ],
)
def test_coefficients_with_a_closed_form(F, coefficient):
    assert read_problem(F).source.coefficients(BOX) == [coefficient(*index) for index in BOX]


def test_indices_below_the_shift():
    indices = [(-2, 5), (-1, 0), (3, -1), (-1, 4)]
    assert read_problem(exp(x + y) / x).source.coefficients(indices) == [0, 1, 0, QQ((1, 24))]


def test_a_part_that_vanishes_on_the_first_path():
    F = (exp(x**2) - exp(y**3)) * (exp(x**3) - exp(y**2)) + exp(x + y)
    for count in (1, 2):
        assert diagonal_coefficients(F, count=count) == [1] * count


@pytest.mark.parametrize("seed", range(8))
def test_random_compositions_against_power_series(seed):
    rng, ring = random.Random(seed), PowerSeriesRing(QQ, "x, y, z", default_prec=7)

    def small(depth):
        """A function that is zero at 0, with its series."""
        if not depth:
            weights = [rng.randint(1, 3) for _ in range(3)]
            return [sum(c * v for c, v in zip(weights, vs)) for vs in ((x, y, z), ring.gens())]
        (f, s), (g, t) = small(depth - 1), small(depth - 1)
        s, a = s.add_bigoh(7), QQ((rng.choice([-3, -1, 1, 5]), rng.choice([2, 3])))
        return rng.choice(
            [
                (exp(f) - 1 + g, s.exp() - 1 + t),
                (log(1 + f) / (1 - g), (1 + s).log() / (1 - t)),
                ((1 + f) ** a - 1 + f * g, ((1 + s).log() * a).exp() - 1 + s * t),
                (sin(f) + g, s - s**3 / 6 + s**5 / 120 + t),
            ]
        )

    F, series = small(2)
    indices = [(i, j, k) for i in range(3) for j in range(3) for k in range(3)]
    expected = [series.polynomial()[index] for index in indices]
    assert read_problem(F).source.coefficients(indices) == expected


def test_real_algebraic_coefficients_in_any_ring():
    X, Y = AA["x, y"].gens()
    field = QuadraticField(2)
    tower = field["x"]["y"]
    expected = [binomial(2 * n, n) * QQbar(2).sqrt() ** n for n in range(5)]
    for F in (
        1 / (1 - sqrt(2) * x - y),
        1 / (1 - AA(2).sqrt() * X - Y),
        1 / (1 - field.gen() * tower("x") - tower("y")),
    ):
        assert diagonal_coefficients(F, count=5) == expected


def test_irrational_coefficients_in_balls():
    (ball,) = read_problem(1 / (1 - sqrt(2) * x - y)).source.coefficients([(40, 30)], 100)
    assert ball.accuracy() > 90
    assert ball.overlaps(ComplexBallField(200)(binomial(70, 30) * 2**20))
    with pytest.raises(SizeLimitError, match="irrational"):
        diagonal_coefficients(1 / (1 - sqrt(2) * x - y), count=150)


@pytest.mark.parametrize(
    ("F", "message"),
    [
        (sqrt(x + y), "has no power series.*branch point"),
        (sqrt(x * y), "has no power series.*branch point"),
        (log(x + y), "has no power series.*logarithmic"),
        (exp(x / y), "has no power series.*essential"),
        (exp(sin(x) / (x + y)), "has no power series.*essential"),
        (cos(x) / (x + y), "has no power series.*pole"),
        ((exp(x) - exp(2 * y)) / (x - y), "power series.*pole"),
        (1 / (exp(x) - 1 + y), "not proved.*cancel"),
        (abs(x) + y, "not analytic"),
    ],
)
def test_no_series(F, message):
    with pytest.raises(NoPowerSeriesError, match=message):
        read_problem(F)
