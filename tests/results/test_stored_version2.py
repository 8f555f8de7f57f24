"""One stored result of each kind that format version 2 added."""

import pickle
from pathlib import Path

import pytest
from sage.all import (
    QQ,
    RealField,
    arcsin,
    binomial,
    euler_number,
    exp,
    factorial,
    harmonic_number,
    log,
    pi,
    sqrt,
    stirling_number2,
)

from sage_acsv import CertifiedNumber, OutOfScaleError, diagonal_coefficients

# Written by SageMath 9.5 in format version 2; it must never be regenerated.
FIXTURE = Path(__file__).parents[1] / "data" / "version2.pickle"
HALF = QQ(1) / 2


@pytest.fixture(scope="module")
def stored():
    return pickle.loads(FIXTURE.read_bytes())


def multinomial(*parts):
    return (
        factorial(sum(parts)) // factorial(parts[0]) // factorial(parts[1]) // factorial(parts[2])
    )


def regular_graphs(n):
    counts = [1, 0, 0]
    for m in range(3, n + 1):
        counts.append((m - 1) * counts[-1] + binomial(m - 1, 2) * counts[-3])
    return counts[n]


# The comment is the function; the value is its coefficient, or its count for an `egf`.
SEQUENCES = {
    # 1/(1 - x - y + 9xy) along (2, 1)
    "gamma": lambda n: sum((-9) ** k * multinomial(2 * n - k, n - k, k) for k in range(n + 1)),
    # log(1/(1 - x))/(1 - x)
    "logarithm": harmonic_number,
    # exp(-x/2 - x^2/4)/sqrt(1 - x)
    "factorial": regular_graphs,
    # tan(x) + sec(x), at an even n
    "sine": lambda n: abs(euler_number(n)),
    # 1/(1 - x exp(x))
    "certified": lambda n: sum(QQ(k) ** (n - k) / factorial(n - k) for k in range(n + 1)),
    # u = 1 + x u^3
    "branch": lambda n: binomial(3 * n, n) / (2 * n + 1),
    # u = x (y + u + u^2) along (3, 1)
    "equation": lambda n: multinomial(n, n + 1, n - 1) / (3 * n),
    # 1/(1 - sqrt(2) x - y)
    "field": lambda n: sqrt(2) ** n * binomial(2 * n, n),
    # 1/sqrt(1 - x - y)
    "power": lambda n: binomial(-HALF, 2 * n) * binomial(2 * n, n),
    # 1/(1 - y (exp(x) - 1)) along (2, 1)
    "stirling": lambda n: factorial(n) * stirling_number2(2 * n, n) / factorial(2 * n),
    # 1/(1 - t (x + 1 + 1/x)) along (3, -1)
    "walk": lambda n: sum(multinomial(k, n + k, 2 * n - 2 * k) for k in range(n + 1)),
    # 1/(1 - x - y - z + 4xyz)
    "cone": lambda n: sum(binomial(n, k) ** 3 for k in range(n + 1)),
}


@pytest.mark.parametrize("name", SEQUENCES)
def test_expansions(stored, name):
    result = stored[name]
    assert abs(result(200) / RealField()(SEQUENCES[name](200)) - 1) < 0.01
    assert "O(" in repr(result) and result.proof().steps
    # The check expands the stored function afresh.
    assert result.check(count=16).agrees is not False


def test_constants_that_are_not_algebraic(stored):
    # 1/((1 - x)(1 - y)(5 - 2x - 2y - z)) along (2, 2, 1): an orthant with the correlation 2/3.
    limit = stored["angle"](10**12) - (QQ(1) / 4 + arcsin(QQ(2) / 3) / (2 * pi)).n()
    assert abs(limit) < 1e-5
    number = stored["number"]
    assert (
        isinstance(number, CertifiedNumber) and abs(exp(1 / number.n(300)) - number.n(300)) < 1e-85
    )
    # 1/(1 - sum k z_k/(1 - z_k)) in eight variables
    (point,) = stored["newton"].points
    weights = [k * z.n(300) / (1 - z.n(300)) for k, z in enumerate(point, 1)]
    normal = [w / (1 - z.n(300)) for w, z in zip(weights, point)]
    assert abs(sum(weights) - 1) < 1e-85 and max(normal) - min(normal) < 1e-85


def test_a_number_whose_algebra_was_put_off(stored):
    # The growth of 1/(1 - x - x^13).
    assert stored["deferred"].minpoly().dict() == {13: 1, 12: -1, 0: -1}


def test_series(stored):
    assert diagonal_coefficients(stored["series"], count=6) == [1, 1, 2, 4, 9, 21]
    assert diagonal_coefficients(stored["diagonal"], count=4) == [1, 3, 13, 63]
    assert diagonal_coefficients(stored["trees"], (3, 1), count=3) == [0, 1, 10]


def test_laws(stored):
    # 1/sqrt(1 - x - xy), whose peak has a gamma factor, and the blocks of an ordered partition.
    law = stored["law"]
    assert (law.mean[0], law.covariance[0, 0]) == (HALF, HALF**2)
    peak = law.gaussian.subs({v: 400 if str(v) == "n" else 200 for v in law.gaussian.variables()})
    assert abs((peak / (binomial(-HALF, 400) * binomial(400, 200))).n() - 1) < 0.01
    assert abs((stored["blocks"].mean[0] - 1 / (2 * log(2))).n()) < 1e-14


def test_a_zero_and_a_refusal(stored):
    assert stored["zero"].terms == [] and "leaves the support" in repr(stored["zero"])
    assert isinstance(stored["refusal"], OutOfScaleError) and "entire" in str(stored["refusal"])
