"""Cone points: their terms, the proof of minimality on a torus full of zeros, and the refusals."""

import random

import pytest
from sage.all import QQ, SR, QQbar, gamma, pi, prod, sqrt

from sage_acsv import (
    BoundaryDirectionError,
    CombinatorialAssumptionWarning,
    SingularPointError,
    VanishingExpansionError,
    analyze,
    diagonal_asy,
)
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.reading.function import read_problem
from sage_acsv.reduction.models import plain_model
from sage_acsv.routes.acsv.geometry.minimality import stability
from sage_acsv.routes.acsv.geometry.minimality.factor import Factor, Zeros
from sage_acsv.routes.acsv.point import Point
from tests.acsv.convergence import assert_error_falls
from tests.oracle import assert_matches_series

v, w, x, y, z, n = SR.var("v w x y z n")


def askey_gasper(x, y, z):
    return 1 - x - y - z + 4 * x * y * z


def szego(x, y, z):
    return 1 - x - y - z + (x * y + y * z + x * z) * 3 / 4


H = askey_gasper(x, y, z)
NODE = 19 - 20 * (x + y) + 5 * (x + y) ** 2 + x * y * (2 - x) * (2 - y)


def test_the_franel_numbers():
    # The sums of the cubes of the binomial coefficients.
    result = analyze(1 / H, expansion_precision=3, assume_combinatorial=False)
    constant = QQbar(2 / sqrt(3))
    assert result.terms == [
        (8, n**-k, 1 / pi, constant * c) for k, c in enumerate([1, QQ((-1, 3)), QQ((1, 27))], 1)
    ]
    assert result.points == [[QQ((1, 2))] * 3] and "cone point" in str(result.proof())


@pytest.mark.parametrize("seed", range(5))
def test_changes_of_variables_powers_and_numerators(seed):
    rng = random.Random(seed)
    a, b, c = (rng.choice([1, -1, 2, -QQ((1, 2))]) * u for u in (x, y, z))
    shear = seed % 2
    denominator, centre = rng.choice([(askey_gasper, QQ((1, 2))), (szego, QQ((2, 3)))])
    numerator = [1, 2 + a, centre - a, (centre - a) * (centre - b), 1 / b][seed]
    F = numerator / denominator(a, b, c * a**shear) ** (1 + (seed in (1, 3)))
    terms = assert_matches_series(F, [1 + shear, 1, 1], assume_combinatorial=False)
    assert (
        abs(terms[0][0])
        == abs((x ** (1 + shear) * y * z / (a * b * c * a**shear)) ** -1) / centre**3
    )


@pytest.mark.parametrize("power", [QQ((3, 2)), QQ((2, 3)), QQ((-1, 3))])
def test_rational_powers(power):
    ((base, growth, factor, constant),) = diagonal_asy(H**-power)
    # The quadratic part is (u_1 u_2 + u_1 u_3 + u_2 u_3)/2: determinant 1/32, dual form 6 at r.
    expected = 6 ** (power - QQ((3, 2))) * sqrt(32 / pi) / 2 ** (2 * power - 1)
    expected /= gamma(power) * gamma(power - QQ((1, 2)))
    assert (base, growth) == (8, n ** (2 * power - 3))
    assert abs((factor * constant / expected).n() - 1) < 1e-12


def test_a_branch_and_a_cofactor_against_the_series():
    F = SR(x).exp() / (H(x=-x) ** QQ((4, 3)) * sqrt(1 - y))
    assert_error_falls(F, [1, 1, 1], 3, 10)


def test_near_the_edge_of_the_dual_cone():
    # The dual cone is where the square roots of the entries are the sides of a triangle.
    assert_matches_series(1 / H, [3, 1, 1])
    with pytest.raises(BoundaryDirectionError, match="boundary of its dual cone"):
        diagonal_asy(1 / H, [4, 1, 1])
    assert analyze(1 / H, [6, 1, 1]).points != [[QQ((1, 2))] * 3]


def test_an_irrational_direction():
    ((_, growth, factor, constant),) = diagonal_asy(1 / H, [sqrt(2), 1, 1])
    assert (growth, factor, constant) == (1 / n, 1 / pi, QQbar(2 / sqrt(4 * sqrt(2) - 2)))


def test_cone_points_and_smooth_points_on_one_torus():
    # The creation rates of the Aztec diamond, at its centre.
    F = 1 / (1 - z * (x + 1 / x + y + 1 / y) / 2 + z**2)
    result = analyze(F, [0, 0, 1], assume_combinatorial=False)
    assert len(result.terms) == 4 and [1, 1, 1] in result.points
    assert_matches_series(F, [0, 0, 1])


def test_conjugate_cone_points():
    assert_matches_series((1 + x) / askey_gasper(x + x**2, y, z), assume_combinatorial=False)


@pytest.mark.parametrize("power", [1, QQ((4, 3))])
def test_cone_points_that_are_not_real(power):
    # The norm of H(i x, i y, i z), whose argument turns on the way to its cone points.
    F = (1 + x) / (1 + (x + y + z + 4 * x * y * z) ** 2) ** power
    assert_error_falls(F, [1, 1, 1], 3, 8)


def test_irrational_coefficients():
    # The Franel numbers times sqrt(2)^n.
    ((base, growth, factor, constant),) = diagonal_asy(1 / H(x=sqrt(2) * x))
    assert (growth, factor) == (1 / n, 1 / pi)
    assert (base, constant) == (QQbar(8 * sqrt(2)), QQbar(2 / sqrt(3)))


@pytest.mark.parametrize(
    ("F", "r"),
    [(1 / NODE, [1, 1]), ((1 + y) / NODE**2, [3, 2]), ((1 - x) / NODE(x=-x) ** 3, [1, 1])],
)
def test_nodes_agree_with_the_algebraic_route(F, r):
    ours, theirs = (
        analyze(F, r, expansion_precision=3, assume_combinatorial=False, method=method)
        for method in ("acsv", "algebraic")
    )
    assert ours.terms == theirs.terms and ours.error_term == theirs.error_term


def test_lacunas():
    H4 = 1 - w - x - y - z + 27 * w * x * y * z
    for F in (1 / H4, 1 / sqrt(H)):
        with pytest.raises(VanishingExpansionError, match=r"lacuna.*for every k"):
            diagonal_asy(F)
    assert diagonal_asy(1 / H4**2)[0][:3] == (81, 1, 1 / pi)
    five = v, w, x, y, z
    assert analyze(1 / (1 - sum(five) + 256 * prod(five)), assume_combinatorial=False).terms


def test_refusals_by_name():
    with pytest.raises(SingularPointError, match=r"1 - 2\*x vanishes there too"):
        diagonal_asy(1 / (H * (1 - 2 * x)))
    with pytest.raises(SingularPointError, match="not its logarithm"):
        diagonal_asy(H.log())


def test_the_assumption_where_the_exact_test_is_out_of_reach(monkeypatch):
    monkeypatch.setattr(stability, "_on_unit_torus", lambda *_: None)
    with pytest.warns(CombinatorialAssumptionWarning):
        assert analyze(1 / H).assumptions
    assert analyze(1 / H, assume_combinatorial=True).assumptions


def verdict(polynomial, *radii):
    model = plain_model(read_problem(1 / polynomial))
    point = Point(model, (), tuple(map(Number.of, radii)), (), None, None)
    return stability.decide_exactly(Factor(model, 0), point).zeros


@pytest.mark.parametrize("excess", [0, QQ((1, 10**9))])
def test_the_exact_test_sees_a_sliver(excess):
    expected, half = Zeros.INSIDE if excess else Zeros.CLEAR, QQ((1, 2))
    assert verdict(H, half, half, half + excess) is expected
    assert verdict(H(x=-x), half, half, half + excess) is expected
    assert verdict(szego(-x, y, z), *[QQ((2, 3)) + excess] * 3) is expected
    assert verdict(2 - x**2 + x * y, 1, 1 + excess) is expected
    # Its own reflection in the torus, with roots that leave the circle in pairs.
    assert (
        verdict(1 - y * (1 + x**2) * (1 + excess) + x**2 * y**2 - x * y * excess, 1, 1) is expected
    )
    root = Number.of(half + excess).root(2)
    assert verdict(askey_gasper(-(x**2), y, z), root, half, half) is expected
    assert (
        verdict(1 - x - y * x, Number.of(2).root(2) - 1, Number.of(2).root(2) + excess) is expected
    )
