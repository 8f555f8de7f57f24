"""Exact coefficients, against closed forms and the defining equation of the series."""

import itertools
import random
import re

import pytest
from sage.all import QQ, SR, ZZ, PolynomialRing, binomial, factorial, fibonacci, sqrt

from sage_acsv import SizeLimitError, diagonal_coefficients
from sage_acsv.reading.function import read_problem

w, x, y, z = SR.var("w, x, y, z")
BINOMIAL = 1 / (1 - x - y)
APERY = 1 / (1 - w * (1 + x) * (1 + y) * (1 + z) * (1 + y + z + y * z + x * y * z))


def apery(n):
    return sum((binomial(n, k) * binomial(n + k, k)) ** 2 for k in range(n + 1))


CLOSED_FORMS = {
    "central binomial": (BINOMIAL, None, lambda n: binomial(2 * n, n)),
    "skew": (BINOMIAL, (7, 3), lambda n: binomial(10 * n, 3 * n)),
    "apery": (APERY, None, apery),
    "fibonacci": (x / (1 - x - x**2), [3], lambda n: fibonacci(3 * n)),
    "trinomial": (1 / (1 - x - y - z), None, lambda n: factorial(3 * n) / factorial(n) ** 3),
    "periodic": (1 / (1 - x - y**2), None, lambda n: 0 if n % 2 else binomial(3 * n // 2, n)),
    "signed": (1 / (1 + x + y), (2, 1), lambda n: (-1) ** n * binomial(3 * n, n)),
    "rational": (x / (7 - 7 * x / 2 - 7 * y), (1, 0), lambda n: n and QQ(2) ** (1 - n) / 7),
    "scaled": (1 / (3 - x - 2 * y), None, lambda n: binomial(2 * n, n) * QQ("2/9") ** n / 3),
    "triple pole": (BINOMIAL**3, None, lambda n: factorial(2 * n + 2) / factorial(n) ** 2 / 2),
    "two factors": (BINOMIAL / (1 - x), None, lambda n: binomial(2 * n + 1, n)),
    "zero entry": (1 / (1 - x - y - z), (1, 0, 1), lambda n: binomial(2 * n, n)),
    "laurent": (BINOMIAL / x**2, None, lambda n: binomial(2 * n + 2, n)),
    "laurent with zero entry": (BINOMIAL / y, (1, 0), lambda n: n + 1),
    "polynomial": ((1 + x * y) ** 5, None, lambda n: binomial(5, n)),
    "constant": (4, None, lambda n: 0 if n else 4),
    "zero": (0, (1, 1), lambda n: 0),
}


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_closed_forms(name):
    F, r, term = CLOSED_FORMS[name]
    assert diagonal_coefficients(F, r, count=30) == [term(ZZ(n)) for n in range(30)]


def test_types_and_counts():
    values = diagonal_coefficients((1 + x) / (1 - x / 2), count=3)
    assert [value.parent() for value in values] == [ZZ, QQ, QQ]
    assert len(diagonal_coefficients(BINOMIAL)) == 10
    assert diagonal_coefficients(BINOMIAL, count=1) == [1]
    assert diagonal_coefficients(BINOMIAL, count=0) == []


def test_arbitrary_indices():
    indices = [(5, 2), (-1, 4), (-2, 4), (0, -1), (5, 2), (0, 9)]
    assert read_problem(BINOMIAL / x).source.coefficients(indices) == [28, 1, 0, 0, 28, 10]
    with pytest.raises(ValueError, match="one entry for each"):
        read_problem(BINOMIAL).source.coefficients([(1, 2, 3)])


@pytest.mark.parametrize("seed", range(20))
def test_the_series_times_the_denominator_is_the_numerator(seed):
    rng = random.Random(seed)
    corner = [rng.randint(0, 6) for _ in range(rng.randint(1, 3))]
    ring = PolynomialRing(QQ, len(corner), "v")

    def polynomial():
        keys = [tuple(rng.randint(0, 3) for _ in corner) for _ in range(5)]
        terms = {key: QQ((rng.randint(-4, 4), rng.randint(1, 3))) for key in keys if any(key)}
        return ring(terms) + rng.randint(1, 3)

    G, H = polynomial(), polynomial() * polynomial() ** 2
    box = list(itertools.product(*(range(c + 1) for c in corner)))
    series = ring(dict(zip(box, read_problem(G / H).source.coefficients(box))))
    assert not set(box) & {tuple(e) for e in (series * H - G).dict()}


@pytest.mark.parametrize("r", [(QQ("1/2"), 1), (sqrt(2), 1)], ids=str)
def test_the_direction_must_be_integral(r):
    with pytest.raises(ValueError, match="not an integer"):
        diagonal_coefficients(BINOMIAL, r)


@pytest.mark.parametrize(
    ("F", "r", "count"),
    [(APERY, None, 1000), (1 / (1 - x), None, 10**400), (BINOMIAL, (10**400, 1), 2)],
    ids=["box", "count", "direction"],
)
def test_size_limit(F, r, count):
    with pytest.raises(SizeLimitError, match="limit") as caught:
        diagonal_coefficients(F, r, count)
    assert 1 <= int(re.search(r"count=(\d+)", str(caught.value))[1]) < count


def test_size_limit_on_indices():
    with pytest.raises(SizeLimitError, match="limit"):
        read_problem(BINOMIAL).source.coefficients([(10**9, 10**9)])


@pytest.mark.parametrize("r", [(1, 1), (sqrt(2), 1)], ids=str)
def test_affordable_count_stays_within_its_budget(r):
    problem = read_problem(BINOMIAL, r)
    small, large = problem.affordable_count(10**6), problem.affordable_count(10**9)
    assert 0 < small < large
    assert problem.source.work([((large - 1) * e).ceil() for e in problem.direction]) <= 10**9
