"""Products in disjoint variables, and numerators that symmetry cancels."""

import random

import pytest
from sage.all import QQ, SR, QQbar, pi, sqrt

from sage_acsv import VanishingExpansionError, analyze, diagonal_asy, diagonal_coefficients
from tests.acsv.convergence import assert_error_falls
from tests.oracle import assert_matches_series

a, b, c, d, x, y, z, n = SR.var("a b c d x y z n")
# Its diagonal is (-1)^(n/2) 2^(n/2) binomial(n, n/2) for even n, and zero for odd n.
WAVE = 1 / (1 - a - b + 2 * a * b)
# Only singularity analysis answers this one.
CANCELLING = 1 / ((1 - 2 * c) * (1 - c - d))


def test_each_part_takes_its_own_route():
    assert_matches_series(WAVE * CANCELLING)
    assert "No factor links the variables (a, b) with (c, d)" in str(
        analyze(WAVE * CANCELLING).proof()
    )


@pytest.mark.parametrize("seed", range(4))
def test_the_product_is_what_the_whole_gives(seed):
    rng = random.Random(seed)
    numerator = 1 + rng.randint(-3, 3) * a * c + rng.randint(-3, 3) * b
    F = numerator / ((1 + rng.randint(1, 3) * a - b) * (1 - rng.randint(2, 3) * c - d**2))
    r = [QQ(rng.randint(1, 3)) / 2, 1, rng.randint(0, 2), 1]
    parts, whole = (analyze(F, r, expansion_precision=2, method=m) for m in ("auto", "acsv"))
    assert "No factor links" in str(parts.proof())
    assert parts.terms == whole.terms and parts.error_term == whole.error_term
    assert sorted(parts.points) == sorted(whole.points)


def test_orders_that_cancel_between_the_summands():
    # The numerator vanishes at the point (-1/2, -1/2, -1/2), but neither summand does.
    F = (1 + 8 * a**2 * z) / ((1 + a + b) * (1 + 2 * z))
    assert assert_matches_series(F)[0][1] == n ** QQ((-3, 2))


def test_constants_are_shown_in_closed_form():
    F = (a - d**2) * WAVE * WAVE(a=c, b=d)
    assert_error_falls(F, [1] * 4, 2, 16)
    for each in (F, 1 / ((1 - sqrt(2) * a - b + 2 * a * b) * (1 - c + c**2))):
        assert "?" not in repr(analyze(each, expansion_precision=2))


def test_an_exact_product_stays_exact():
    result = analyze(1 / ((1 + 2 * x) ** 2 * (1 + y) * (1 - 3 * z)), expansion_precision=2)
    assert result.terms == [(6, n, 1, 1), (6, 1, 1, 1)] and result.error_term == (6, None)


def test_parts_on_different_classes_are_not_given_a_formula():
    F = WAVE * z / (1 - z**2)
    assert not any(diagonal_coefficients(F))
    try:
        assert diagonal_asy(F) == []
    except VanishingExpansionError as error:
        assert "what is proved" in str(error)


@pytest.mark.parametrize(
    "F",
    [
        (x + y - 2 * z) / (1 - x - y - z + x * y * z),
        (x * y**2 - y * z**2) / (1 - x * y**2 - y * z**2 - z * x**2 - x - y - z),  # a rotation
        (1 / x + 1 / y - 2 / z) / ((1 - x - y) * (1 - y - z) * (1 - x - z)),
    ],
)
def test_the_average_is_zero(F):
    assert not any(diagonal_coefficients(F, count=8))
    assert diagonal_asy(F) == []


def test_a_symmetry_must_fix_the_direction():
    assert assert_matches_series((x + y - 2 * z) / (1 - x - y - z), [1, 1, 2])


def test_the_average_cancels_a_factor():
    F = (1 - 6 * x) / ((1 - 2 * x - 2 * y - 2 * z) * (1 - x - y - z))
    ((base, power, factor, constant),) = diagonal_asy(F)
    assert (base, power, factor, constant) == (27, 1 / n, 1 / pi, QQbar(sqrt(3) / 2))
