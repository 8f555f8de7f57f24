"""Saddles of corank one, and directions on faces where the constant is a solid angle."""

import pickle
import random

import pytest
from sage.all import QQ, SR, arcsin, pi, prod, sqrt

from sage_acsv import BoundaryDirectionError, DegenerateHessianError, analyze, diagonal_asy
from tests.acsv.convergence import assert_error_falls
from tests.oracle import assert_matches_series

v, w, x, y, z, n = SR.var("v w x y z n")
# Two saddles of its powers merge at x = 1/3, where the exponent of x is half of the power.
AIRY = (1 - x) * (1 + x) ** 4
# Three merge at x = 1, where the exponent is twice the power: the second cumulant is zero.
FLAT = (-1 + 4 * x + 10 * x**2 + 4 * x**3 - x**4) / 16


@pytest.mark.parametrize("seed", range(8))
def test_two_variables_agree_with_the_algebraic_route(seed):
    rng = random.Random(seed)
    H, r = [(1 - x - y + 9 * x * y, [2, 1]), (1 - y * AIRY, [1, 2]), (1 - y * FLAT, [2, 1])][
        seed % 3
    ]
    numerator = rng.choice([1, 1 - 3 * x, 1 - x, (1 - x) ** 2 + y])
    F = (numerator / H ** rng.randint(1, 2))(x=rng.choice([1, -2]) * x, y=rng.choice([-1, 3]) * y)
    r = [QQ(entry) * (1 + seed % 2) / (1 + 2 * (seed == 5)) for entry in r]
    ours, theirs = (
        analyze(F, r, expansion_precision=2, assume_combinatorial=False, method=method)
        for method in ("acsv", "algebraic")
    )
    assert "kernel of dimension one" in " ".join(str(ours.proof()).split())
    assert ours.terms == theirs.terms and ours.error_term == theirs.error_term


@pytest.mark.parametrize(
    ("F", "r", "power"),
    [
        (1 / (1 - z * AIRY * (1 + y)), [1, 1, 2], QQ((-5, 6))),
        # The kernel is no axis, and the stationary curve bends.
        (
            (1 - 3 * x) / (1 - z * (AIRY * (1 + y) + (1 - 3 * x) ** 2 * (1 - y) / 50))(y=x * y),
            [2, 1, 2],
            None,
        ),
        (1 / (1 - z * FLAT(x=x * y) * (1 + y) ** 2), [2, 3, 1], QQ((-3, 4))),
        (1 / ((1 - z * AIRY * (1 + y)) * (1 - 2 * y)), [1, 1, 2], QQ((-1, 3))),
    ],
)
def test_three_variables_against_the_series(F, r, power):
    terms = assert_matches_series(F, r, assume_combinatorial=False)
    assert power is None or terms[0][1] == n**power


def test_a_branched_factor_at_a_degenerate_saddle():
    terms = assert_matches_series(1 / sqrt(1 - y * AIRY), [1, 2])
    assert terms[0][1] == n ** QQ((-5, 6))


def test_corank_two_is_refused():
    with pytest.raises(DegenerateHessianError, match="dimension two or more"):
        diagonal_asy(1 / (1 - z * AIRY * AIRY(x=y)), [1, 1, 2])


@pytest.mark.parametrize("seed", range(4))
def test_faces_of_codimension_two(seed):
    rng = random.Random(seed)
    a, b = rng.randint(1, 2), rng.randint(1, 2)
    X, Y, Z = (rng.choice([1, -1, 2]) * u for u in (x, y, z))
    F = [1, 1 + X, 2 - X - Y, 1 - Z][seed] / ((1 - X) ** (1 + seed % 2) * (1 - Y))
    assert_error_falls(F / (a + b + 1 - a * X - b * Y - Z), [a, b, 1], 3, 16)


def test_the_constant_is_the_probability_of_an_orthant():
    # The sums of the multinomial coefficients with all but one entry at most n. Given that one,
    # the others are negative multinomial, with correlation 1/2: each is as likely to be the least.
    assert diagonal_asy(3 / ((1 - x) * (1 - y) * (3 - x - y - z)))[0] == (1, 1, 1, 1)
    assert diagonal_asy(4 / ((1 - w) * (1 - x) * (1 - y) * (4 - w - x - y - z)))[0] == (1, 1, 1, 1)
    # With weights 2, 2, 1 the correlation is 2/3.
    result = analyze(1 / ((1 - x) * (1 - y) * (5 - 2 * x - 2 * y - z)), [2, 2, 1])
    orthant = QQ((1, 4)) + arcsin(QQ((2, 3))) / (2 * pi)
    assert abs((prod(result.terms[0]) - orthant).n()) < 1e-14 and "arcsin" in repr(result)
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
    F = 1 / ((1 - w) * (1 - x) * (1 - y) * (6 - w - 2 * x - 2 * y - z))
    orthant = QQ((1, 8)) + (arcsin(QQ((2, 3))) + 2 * arcsin(1 / sqrt(3))) / (4 * pi)
    assert abs((prod(diagonal_asy(F, [1, 2, 2, 1])[0]) - orthant).n()) < 1e-14


def test_a_face_of_codimension_three_against_the_series():
    assert_error_falls(1 / ((1 - w) ** 2 * (1 - x) * (1 - y) * (4 - w - x - y - z)), [1] * 4, 3, 10)


def test_codimension_four_is_refused():
    F = 1 / ((1 - v) * (1 - w) * (1 - x) * (1 - y) * (5 - v - w - x - y - z))
    with pytest.raises(BoundaryDirectionError, match="codimension 4"):
        diagonal_asy(F)


def test_an_airy_saddle_in_an_irrational_direction_has_a_real_constant():
    result = analyze(1 / (1 - z * (1 - x) * (1 + x) ** 4 * (1 + y)), [1, sqrt(2), 2])
    assert "*I" not in repr(result) and result.check(count=24).agrees
