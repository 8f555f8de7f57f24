"""Walks as they are typed: series with negative exponents."""

import pickle
import random

import pytest
from sage.all import QQ, SR, LaurentPolynomialRing, QQbar, binomial, pi, sqrt

from sage_acsv import PoleAtOriginError, analyze, diagonal_asy, diagonal_coefficients, limit_law
from tests.oracle import assert_matches_series

t, x, y, n = SR.var("t x y n")
LINE = 1 / (1 - t * (x + 1 + 1 / x))


@pytest.mark.parametrize("seed", range(6))
def test_walks_are_counted_by_powers_of_the_steps(seed):
    rng, ring = random.Random(seed), LaurentPolynomialRing(QQ, "x, y")
    steps = [(-1, 0), (1, 1), (0, -1), (rng.randint(-2, 2), rng.randint(-2, 2))]
    weights = [rng.randint(1, 3) for _ in steps]
    S, L = (
        sum(w * u**i * v**j for w, (i, j) in zip(weights, steps)) for u, v in [(x, y), ring.gens()]
    )
    r = [4, rng.randint(-1, 0), rng.randint(-1, 1)]
    expected = [(L ** (4 * k) / 2 / ring.gen(0)).dict() for k in range(4)]
    expected = [{tuple(e): c for e, c in terms.items()} for terms in expected]
    expected = [terms.get((k * r[1], k * r[2]), 0) for k, terms in enumerate(expected)]
    F = 1 / (x * (2 - 2 * t * S))
    assert diagonal_coefficients(F, r, count=4) == expected
    assert diagonal_coefficients(QQ["t, x, y"].fraction_field()(F), r, 4, series_in=t) == expected


def test_the_plane():
    result = analyze(1 / (1 - t * (x + 1 / x + y + 1 / y)), [1, 0, 0])
    assert result.terms == [(4, 1 / n, 1 / pi, 1), (-4, 1 / n, 1 / pi, 1)]
    quarter = QQ((1, 4))
    assert sorted(result.points) == [[-quarter, -1, -1], [quarter, 1, 1]]


def test_everything_is_shown_as_typed():
    assert_matches_series(LINE, {t: 3, x: -1}, expansion_precision=2)
    for method in ("acsv", "algebraic"):
        result = pickle.loads(pickle.dumps(analyze(LINE, {t: 3, x: -1}, method=method)))
        assert result.direction == (3, -1) and repr(result).startswith("[t^(3n) x^(-n)] F = ")
        ((T, X),) = result.points
        assert T * (X + 1 + 1 / X) == 1 and 3 * T * (X - 1 / X) == -1
    assert "behaves as claimed" in repr(result.check())


def test_an_irrational_direction():
    base = diagonal_asy(1 / (1 - t * (x + 1 / x)), [sqrt(2), -1])[0][0]
    up, down = (sqrt(2) - 1) / 2, (sqrt(2) + 1) / 2
    assert abs((base - sqrt(2) ** sqrt(2) / up**up / down**down).n()) < 1e-12


def test_the_check_of_an_irrational_direction_uses_the_typed_index():
    check = analyze(1 / (1 - t * (x + 2 + 1 / x)), [3, -sqrt(2)]).check(count=32)
    row = next(line.split() for line in repr(check).splitlines() if "(12, -6)" in line)
    assert check.agrees and row[3] == str(binomial(24, 6))


def test_the_reason_for_a_zero_is_true_of_the_typed_variables():
    # This is the sum of the (-x)^k / y^(k+1), with infinitely many powers of y.
    result = analyze(1 / (x + y), series_in=x)
    assert result.terms == [] and "outside the cone" in repr(result)


def test_cones_that_no_variable_grades():
    F = 1 / (1 - x**2 / y - y**2 / x)
    assert diagonal_coefficients(F, count=4) == [1, 2, 6, 20]
    assert diagonal_asy(F) == [(4, 1 / sqrt(n), 1 / sqrt(pi), 1)]
    assert diagonal_coefficients(1 / (1 - x - 1 / y), [1, -1], count=4) == [1, 2, 6, 20]


def test_other_factors_and_nested_fractions():
    ends = [sum(binomial(2 * k, j) for j in range(k + 1)) for k in range(5)]
    for side in (x, 1 / x):
        assert diagonal_coefficients(1 / ((1 - side) * (1 - t * (x + 1 / x))), [2, 0], 5) == ends
    F = 1 / (1 - t * (x + 1 / x) / (1 - t))
    assert diagonal_coefficients(F, [1, 0], 5) == [1, 0, 2, 4, 12]  # differences of 1, 1, 3, 7, 19


@pytest.mark.parametrize("r", [(1, -2), (1, 2), (-1, 0), (0, -1), (-1, -1)])
def test_directions_that_no_walk_takes(r):
    assert diagonal_asy(LINE, r) == [] and not any(diagonal_coefficients(LINE, r)[1:])


def test_the_edge_of_the_cone():
    result = analyze(1 / (1 - t * (x + 2 / x)), [1, -1])
    assert result.terms == [(2, 1, 1, 1)] and result.points == []


def test_the_law_of_the_end_point():
    law = limit_law(1 / (1 - t * (x + 2 / x + 1 + y + 1 / y)), t)
    assert list(law.mean) == [QQbar(-1) / 6, 0]
    assert law.covariance.list() == [QQ((17, 36)), 0, 0, QQ((1, 3))]
    with pytest.raises(ValueError, match="power series in the size variable x"):
        limit_law(LINE, x)


def test_refusals():
    with pytest.raises(PoleAtOriginError, match=r"pass series_in=t or series_in=x$"):
        diagonal_asy(x / (x - t * (x**2 + x + 1)))
    for F in (1 / (x + y), 1 / (1 - x / y - y / x), 1 / ((1 - x / y) * (2 - y / x))):
        with pytest.raises(PoleAtOriginError, match="vanishes at the origin"):
            diagonal_asy(F)
    with pytest.raises(PoleAtOriginError, match="nor has it a series in t"):
        diagonal_asy(1 / (x + y - t), series_in=t)
    with pytest.raises(ValueError, match="series_in=y is none of the variables"):
        diagonal_asy(LINE, series_in=y)
    for keywords in ({}, {"series_in": x}):
        with pytest.raises(ValueError, match="negative entry -1 for y"):
            diagonal_asy(1 / (1 - x - y), [1, -1], **keywords)
