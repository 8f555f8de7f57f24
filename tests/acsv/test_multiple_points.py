"""Denominators whose factors meet."""

import logging

import pytest
from sage.all import QQ, SR, prod, sqrt

from sage_acsv import (
    InfiniteSolutionsError,
    SingularPointError,
    TangentFactorsError,
    analyze,
    contributing_points_combinatorial,
    critical_points,
    diagonal_asy,
    minimal_critical_points_combinatorial,
)
from tests.oracle import assert_matches_series

n, t, x, y, z = SR.var("n t x y z")
GAME = 1 / ((1 - x / 3 - 2 * y / 3) * (1 - 2 * x / 3 - y / 3))
THREE_LINES = 1 / ((4 - 3 * x - y) * (2 - x - y) * (4 - x - 3 * y))


def test_signs_and_far_factors():
    assert diagonal_asy(1 / ((1 - x) * (1 - y) * (1 - x / 4 - y / 4))) == [(1, 1, 1, 2)]
    F = 1 / ((3 - 2 * x - y) ** 2 * (3 - x - 2 * y) ** 3)
    assert diagonal_asy(F) == [(1, n**3, 1, QQ(1) / 162)]


def test_a_full_crossing_has_an_exponentially_small_error():
    result = analyze(GAME)
    assert (result.terms, result.error_term) == ([(1, 1, 1, 3)], (1, None))
    assert diagonal_asy(GAME, [sqrt(2), 1]) == [(1, 1, 1, 3)]


def test_a_direction_on_a_facet():
    terms = assert_matches_series(GAME, [2, 1])
    assert terms[0] == (1, 1, 1, QQ(3) / 2)
    assert repr(analyze(GAME, [2, 1]).error_term) == "(1, 1/n)"


@pytest.mark.parametrize(
    ("F", "r", "orders"),
    [
        (GAME, [4, 1], 2),
        (GAME**2, [2, 1], 2),
        ((1 + x * y) / ((3 - x - y - x**2) ** 2 * (4 - x - 2 * y - y**2)), None, 2),
        (1 / ((1 - x - 4 * y - z) * (1 - 4 * x - y - z)), None, 2),
        ((x - y + x * z - y**2) / ((1 - x - 4 * y - z) * (1 - 4 * x - y - z)), None, 1),
        (THREE_LINES, [3, 2], 2),
        (THREE_LINES, None, 1),
        (1 / ((3 - x - y - x**2) * (3 - x - y - y**2) * (5 - 3 * x - 2 * y**2)), [6, 5], 2),
        (1 / ((1 - 2 * x) * (1 + y**2) * (1 + y + y**2)), None, 1),  # complex crossings
        (1 / ((1 - x**2 - y**2) * (1 - x / 5 - y / 7)), None, 2),  # a far factor breaks symmetry
        (1 / (1 - x / 3 - 2 * y / 3) + 1 / (1 - 2 * x / 3 - y / 3), None, 2),  # no residue there
        (x / (1 - 9 * x**2 - 9 * y**2) + 1 / (1 - x - y), None, 2),  # a summand with no diagonal
        ((x - y) / (1 - x - y) + 1 / (1 - x / 2 - y), None, 1),
        (1 / ((1 - x * y) * (1 - x - y)), None, 2),  # critical everywhere, but far away
        (1 / ((1 - x) * (1 - y) * (1 - x * y) * (1 - x * y**2)), None, 3),
        (1 / ((1 - x) * (1 - y) * (4 - t * (1 + x) ** 2 * (1 + y) ** 2)), None, 1),
    ],
)
def test_against_the_series(F, r, orders):
    assert assert_matches_series(F, r, expansion_precision=orders)


def test_ten_factors_need_few_systems(caplog):
    variables = SR.var("a", 9)
    with caplog.at_level(logging.INFO, "sage_acsv"):
        terms = diagonal_asy(1 / (prod(1 - a for a in variables) * (20 - sum(variables))))
    assert terms == [(1, 1, 1, QQ(1) / 11)]
    assert 0 < sum(getattr(r, "stage", "") == "critical points" for r in caplog.records) <= 20


@pytest.mark.parametrize(
    ("F", "error", "words"),
    [
        (1 / ((2 - x - y) * (3 - x - y - x * y)), TangentFactorsError, r"\(x, y\) = \(1, 1\)"),
        (
            1 / ((1 - x - y - z + 4 * x * y * z) * (1 - 2 * z)),
            SingularPointError,
            r"cone point at \(x, y, z\) = \(1/2, 1/2, 1/2\)",
        ),
    ],
)
def test_refusals_name_the_point_and_its_kind(F, error, words):
    with pytest.raises(error, match=words):
        diagonal_asy(F, method="acsv")


def test_lists_of_points():
    F = 1 / ((1 - (2 * x + y) / 3) * (1 - (3 * x + y) / 4))
    first, second, third = [QQ(2) / 3, 2], [QQ(3) / 4, QQ(3) / 2], [1, 1]
    assert critical_points(F) == [first, second, third]
    assert minimal_critical_points_combinatorial(F) == [second, third]
    assert contributing_points_combinatorial(F, None, x + y, "not needed") == [second]


def test_a_point_of_several_strata_is_listed_once():
    assert critical_points(THREE_LINES).count([1, 1]) == 1


def test_infinitely_many_critical_points_are_not_listed():
    with pytest.raises(InfiniteSolutionsError):
        critical_points(1 / ((1 - x * y) * (1 - x - y)))


def test_listed_points_are_those_of_the_function_itself():
    F = 1 / (1 - x - x * y)
    # On an edge of the support, the contributing point is at infinity.
    assert critical_points(F) == contributing_points_combinatorial(F) == []
    assert diagonal_asy(F, return_points=True) == ([(1, 1, 1, 1)], [])
    assert critical_points(F, [1, 2]) == [[-1, -2]]
    assert minimal_critical_points_combinatorial(F, [1, 2]) == []
    assert critical_points(y / (1 - x - y), [1, 0]) == [[1, 0]]


@pytest.mark.parametrize("assume", [None, True, False])
def test_minimal_points_under_each_setting(assume):
    # Rook paths grow like 9^n; the other critical point, (1, 1), is positive too.
    rooks = 1 / (1 - x / (1 - x) - y / (1 - y))
    third = QQ(1) / 3
    found = minimal_critical_points_combinatorial(rooks, assume_combinatorial=assume)
    assert found == [[third, third]]
    # Of four critical points, two are not real. The nearer positive one is minimal.
    F = 1 / ((1 - x - y) * (20 - x - 40 * y) - 1)
    nearer = min(p for p in critical_points(F) if all(z.imag() == 0 and z > 0 for z in p))
    assert minimal_critical_points_combinatorial(F, assume_combinatorial=assume) == [nearer]
