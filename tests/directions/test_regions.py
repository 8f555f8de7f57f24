"""Regions and formulas against closed forms and the series, and what is refused."""

import pytest
from sage.all import AA, QQ, SR, ZZ, binomial, exp, infinity, pi, sqrt

from sage_acsv import (
    ACSVException,
    PoleAtOriginError,
    SingularPointError,
    SizeLimitError,
    TangentFactorsError,
    TimeLimitError,
    UnprovedMinimalityError,
    all_directions,
    analyze,
)
from sage_acsv.reading.function import read_problem
from tests.directions.holding import compare, holds, number

t, w, x, y, z, i, j, k, p, q = SR.var("t, w, x, y, z, i, j, k, p, q")
LINES = 1 / ((1 - x / 3 - 2 * y / 3) * (1 - 2 * x / 3 - y / 3))
PLANES = 1 / ((1 - x / 2 - y / 4 - z / 4) * (1 - x / 6 - y / 2 - z / 3))
ALIGNMENTS = 1 / ((1 - x) ** 2 * (1 - y) ** 2 - x * y)


def coefficient(F, index):
    return read_problem(F).source.coefficients([index])[0]


def borders(F):
    return sorted({slope for region in all_directions(F).regions for slope in region.slopes})


def test_binomials():
    D = all_directions(1 / (1 - x - y))
    assert "(i + j)^(i + j)/(i^i*j^j) * sqrt((i + j)/(2*pi*i*j))" in repr(D)
    (region,) = D.regions
    assert region.slopes == (0, infinity)
    assert [bool(a == b) for a, b in zip(region.point, (i / (i + j), j / (i + j)))] == [True] * 2
    # Stirling's series: the relative error is (1/i + 1/j - 1/(i + j))/12, to first order.
    error = D(700, 300) / binomial(1000, 300) - 1
    assert abs(error * 12 / (1 / 700 + 1 / 300 - 1 / 1000) - 1) < 1e-3
    assert D.growth((7, 3)) == QQ(10**10) / (7**7 * 3**3)
    assert D.growth((QQ(1) / 2, QQ(1) / 2)) == 2


def test_delannoy_is_as_in_pemantle_and_wilson():
    (region,) = all_directions(1 / (1 - x - y - x * y)).regions
    d = sqrt(i**2 + j**2)
    known = ((d - j) / i) ** -i * ((d - i) / j) ** -j * sqrt(i * j / (2 * pi * d)) / (i + j - d)
    for index in ({i: 3, j: 4}, {i: 50, j: 7}, {i: 5, j: 5}):
        assert abs(number(region.formula / known, index) - 1) < 2**-200


def test_two_lines():
    D = all_directions(LINES)
    half = QQ(1) / 2
    assert [region.slopes for region in D.regions] == [(0, half), (half, 2), (2, infinity)]
    assert D(500, 400) == 3 and D.growth((5, 4)) == 1 and D.growth((2, 1)) == 1
    assert D.region((600, 300)) is None and "do not apply" in repr(D)
    assert D(600, 300) == analyze(LINES, (2, 1))(300)
    assert abs(D(600, 300) / coefficient(LINES, (600, 300)) - 1) < 1e-3
    assert repr(D.along((2, 1))) == repr(analyze(LINES, (2, 1)))


@pytest.mark.parametrize(
    ("F", "indices"),
    [
        (LINES, [(9, 1), (4, 3), (1, 9)]),
        ((1 + x) * (1 + y) / (1 - x * y * (2 + x + y + x * y)), [(1, 1), (5, 3)]),
        (1 / (1 - x - y - z), [(3, 2, 1)]),
        (1 / (1 - t * (1 + x + x**2)), [(1, 1), (5, 2), (5, 9)]),
        (PLANES, [(9, 1, 1), (1, 9, 1), (1, 1, 1)]),
        (ALIGNMENTS, [(1, 1), (7, 2)]),
        (1 / (1 - x / (1 - x) - y / (1 - y)), [(1, 1), (2, 9)]),
        ((1 + x * y + x**2 * y**2) / (1 - x - y + x * y - x**2 * y**2), [(1, 1), (3, 2)]),
        (1 / ((1 - x - y - x * y) * (1 - 2 * x - y / 3) ** 2), [(9, 1), (2, 1), (1, 2)]),
        ((1 + y) / ((1 - x - y**2) * (1 - 3 * y / 2)), [(3, 2), (3, 1), (1, 3)]),
        (1 / ((1 - x) * (1 - x**2) * (1 - x**3) * (1 - y - x * y)), [(3, 2), (1, 3)]),
        (1 / (x * (1 - x**2 - x * y - y**2)), [(3, 2), (4, 1)]),
        (1 / ((1 - x - y - z) * (1 - 2 * x) * (1 - 9 * y * z)), [(9, 1, 2), (1, 5, 4), (2, 9, 1)]),
        (1 / ((1 - x - 2 * y - 3 * z - w) * (1 - 2 * x - y - z - 4 * w)), [(1, 1, 1, 1)]),
        (1 / ((1 - x - x**3 - x**7) * (1 - x)), [(50,)]),
    ],
)
def test_formulas_agree_with_analyze(F, indices):
    D = all_directions(F)
    assert all(compare(F, D, [ZZ(e) for e in index]) for index in indices)


@pytest.mark.parametrize(
    ("F", "index"),
    [
        (ALIGNMENTS, (90, 50)),
        (1 / ((1 - x**2) ** 2 * (1 - y**2) ** 2 - x**2 * y**2), (100, 60)),
        (1 / (1 - (x + y) ** 3), (100, 50)),
        (1 / ((1 - y) ** 2 - x**2), (100, 50)),
        (1 / ((1 - y) ** 12 - x**12), (1200, 100)),
        (1 / ((1 - 3 * x**2 + x**4) * (1 - y)), (100, 5)),
        (1 / ((1 - x) * (1 + x) ** 2 * (1 - y)), (151, 3)),
        (1 / ((1 - x) * (1 - y) * (1 - x * y) * (1 - x * y**2)), (300, 400)),
        (1 / ((1 - x - y) * (1 - 3 * x / 2) * (1 - 3 * y)), (300, 300)),
        (t / (1 - t * (x + y)), (61, 40, 20)),
        (1 / (1 - 3 * x * y + x**2 * y**2), (50, 50)),
        (1 / (1 - 3 * t * x**2 + t**2 * x**4), (50, 100)),
        ((1 + x) / ((1 - 3 * x**2 + x**4) ** 2 * (1 - x)), (301,)),
        (1 / ((1 - 3 * x + x**2) * (1 - 3 * x)), (90,)),
    ],
)
def test_formulas_agree_with_the_series(F, index):
    assert abs(all_directions(F)(*index) / coefficient(F, index) - 1) < 0.03


def test_chambers_of_a_vector_partition_function():
    F = 1 / ((1 - x) * (1 - y) * (1 - z) * (1 - x * y) * (1 - y * z))
    D = all_directions(F)
    indices = [(9, 5, 2), (5, 7, 4), (2, 9, 3), (7, 3, 6), (2, 5, 9)]
    assert sorted(D.regions.index(D.region(index)) for index in indices) == list(range(5))
    for index in indices:
        # The count is a quadratic polynomial in a chamber, so a second difference gives its lead.
        a, b, c = (coefficient(F, [n * e for e in index]) for n in (2, 3, 4))
        assert 2 * D(*index) == a - 2 * b + c


def test_irrational_borders_are_exact():
    F = 1 / ((1 - x - y - x * y) * (1 - 2 * x - y / 3))
    a, b = (AA(13).sqrt() - 1) / 6, 4 - AA(13).sqrt()  # where the two curves cross
    assert 1 - a - b - a * b == 0 == 1 - 2 * a - b / 3
    assert borders(F) == [0, b / (6 * a), (b + a * b) / (a + a * b), infinity]


def test_periodic_support():
    D = all_directions(1 / (1 - x - y**2))
    assert "j = 0 mod 2" in repr(D) and "coefficient is 0" in repr(D)
    assert D(30, 41) == 0 and D.region((30, 41)) is None
    assert abs(D(300, 400) / binomial(500, 200) - 1) < 1e-3
    assert D.growth((1, 1)) == AA(QQ(27) / 4).sqrt()
    assert all_directions(1 / (1 - t * (x + y)))(10, 4, 5) == 0


def test_vanishing_numerator():
    F = (1 - x / y) / (1 - x - y)
    D = all_directions(F)
    assert "numerator vanishes" in repr(D) and "i - j != 0" in repr(D)
    assert D.region((50, 50)) is None and not compare(F, D, [ZZ(50), ZZ(50)])
    assert abs(D(500, 500) * 501 / binomial(1000, 500) - 1) < 0.01  # a Catalan number
    D = all_directions(1 / (1 - x - y) + 1 / (1 - 2 * x - y / 2))
    assert [region.formula is None for region in D.regions] == [False, True, False]
    assert "no formula applies" in repr(D.regions[1])
    assert abs(D(300, 300) / (2 * binomial(600, 300)) - 1) < 0.01


def test_a_class_of_lower_order_is_not_taken_for_zero():
    F = 1 / (1 - x - y**2) ** 2 + y / (1 - x - y**2)
    assert abs(all_directions(F)(100, 101) / binomial(150, 50) - 1) < 0.01


@pytest.mark.parametrize(
    "rival",
    [
        1 + 4 * x * y,
        1 + x / 2 + y / 2 - 2 * x * y,
        (1 - y / 2) ** 2 + (x / 2 + 2 * x * y) ** 2,
    ],
)
def test_a_pole_that_touches_one_torus_makes_a_border(rival):
    # Each rival has a zero with |x| = |y| = 1/2, and none on another torus of x + y = 1.
    assert borders(1 / (1 - x - y) ** 3 + 1 / rival) == [0, 1, infinity]


@pytest.mark.parametrize("glue", [0, x**2 * y**2 / 10**9])
def test_a_narrow_window_of_other_poles_is_found(glue):
    def F(c):
        return 1 / ((1 - x - y) * (1 + c * x * y) + glue)

    # Only for slopes within 0.001 of 1 is x*y above 1/c on the line.
    with pytest.raises(UnprovedMinimalityError, match="no positive point"):
        all_directions(F(4 + QQ(1) / 10**6))
    assert borders(F(4 - QQ(1) / 10**3)) == [0, infinity]


@pytest.mark.parametrize(
    ("F", "cases"),
    [
        (1 / (1 + p - x - p * y), [((3, 2), 5, 1)]),
        (1 / (1 - p * x - q * y - x * y), [((3, 2), 5, 2), ((1, 1), 1, 1)]),
        (1 / ((1 - p * x - q * y) * (1 - x)), [((9, 1), QQ(1) / 3, 2), ((9, 1), 3, 2)]),
        (1 / ((1 - p * x - y - x * y) * (1 - q * x)), [((9, 1), 1, 3), ((1, 9), 1, 3)]),
        (1 / ((1 - p * x - y - x * y) * (1 - q * x - y**2)), [((2, 1), 1, 3), ((9, 1), 1, 3)]),
        (1 / ((1 - p * x) * (1 - q * y) * (1 - x * y)), [((2, 1), 2, 3), ((2, 1), QQ(1) / 5, 3)]),
        (
            1 / ((1 - p * x - q * y - z) * (1 - x - y - 3 * z)),
            [((2, 3, 1), 2, 2), ((1, 1, 9), 2, 3)],
        ),
    ],
)
def test_weights(F, cases):
    parameters = [v for v in (p, q) if v in F.variables()]
    D = all_directions(F, parameters=parameters)
    for index, *values in cases:
        assert compare(F, D, [ZZ(e) for e in index], **dict(zip(map(str, parameters), values)))


@pytest.mark.parametrize(
    ("F", "value", "index"),
    [
        (1 / ((1 - p * x - y) * (1 - 8 * y**3)), 3, (40, 200)),
        (1 / ((1 - x - y) * (1 - p**3 * x**3)), 3, (200, 40)),
        (1 / ((1 - x - y) * (1 - y) * (1 - p**3 * x**3)), 3, (200, 40)),
        (1 / ((1 - x - y) * (1 - p**4 * y**4)), 3, (40, 200)),
    ],
)
def test_complex_crossings_do_not_hide_the_region_of_a_real_one(F, value, index):
    D = all_directions(F, parameters=[p])
    at = {i: index[0], j: index[1], p: value}
    (region,) = (each for each in D.regions if all(holds(c, at) for c in each.condition))
    assert region is D.region(index, p=value)
    assert abs(number(region.formula, at) / coefficient(F.subs(p=value), index) - 1) < 1e-3


@pytest.mark.parametrize(("weight", "value"), [(p, QQ(1) / 4), (p**2, QQ(1) / 2)])
def test_a_product_with_weights_in_its_constant_term(weight, value):
    F = 1 / ((2 * weight**2 - weight * x - x**2) * (weight - x) * (1 - x - y))
    D = all_directions(F, parameters=[p])
    assert D.region((400, 10), p=value).point[0].subs(p=value) == QQ(1) / 4
    assert abs(D(400, 10, p=value) / coefficient(F.subs(p=value), (400, 10)) - 1) < 0.01


@pytest.mark.filterwarnings("error::UserWarning")
def test_growth_on_a_border_is_the_limit_of_the_rates():
    # The coefficient is zero on the diagonal, but not beside it.
    F = x / ((1 - 4 * x**2) * (1 - y**2) * (1 - 2 * x * y))
    assert coefficient(F, (40, 40)) == 0 and coefficient(F, (41, 40)) == 21 * 2**40
    assert all_directions(F).growth((1, 1)) == 2
    # Three planes through (1, 1, 1), and a direction that is the normal of one of them.
    F = 1 / ((3 - x - y - z) * (4 - 2 * x - y - z) * (4 - x - 2 * y - z))
    assert all_directions(F).growth((1, 1, 1)) == 1
    D = all_directions(1 / ((1 - x - y) * (1 - p * x)), parameters=[p])
    assert D.growth((2, 1), p=QQ(3) / 2) == QQ(27) / 4
    # The numerator cancels the pole for this weight, and leaves 1/(1 - 2*x).
    D = all_directions((1 - x - p * y) / ((1 - x - y) * (1 - 2 * x)), parameters=[p])
    assert D.growth((1, 1), p=1) == 0


def test_every_base_of_a_power_is_positive():
    # The point's coordinate (q - p)/(1 + q) once came apart as -1 times p - q.
    D = all_directions(1 / ((1 - p * x - y**2 - x * y**2) * (1 - q * x)), parameters=[p, q])
    assert "(-1)^" not in repr(D)
    assert D.regions[1].formula.subs(i=9, j=QQ(1) / 3, p=1, q=3).n().imag() == 0


def test_weights_at_which_factors_coincide():
    D = all_directions(1 / ((1 - p * x - y) * (1 - x - y)), parameters=[p])
    assert D.region((60, 40), p=1) is None
    assert "for general values of the parameters" in " ".join(str(D.proof()).split())
    assert abs(D(60, 40, p=1) / (101 * binomial(100, 40)) - 1) < 0.01


@pytest.mark.parametrize(
    ("F", "parameters", "error", "message"),
    [
        (1 / (1 - x + y), [], UnprovedMinimalityError, "1 - x \\+ y, not of the form"),
        (1 / ((1 + 3 * x) * (1 - x)), [], UnprovedMinimalityError, "no positive root"),
        (1 / ((1 - x) * (5 - 6 * x + 5 * x**2)), [], UnprovedMinimalityError, "no positive root"),
        (1 / (1 - t * (x - y)), [], UnprovedMinimalityError, "with t = 1, .* 1 - x \\+ y"),
        (1 / (1 - x - y + 2 * x * y), [], UnprovedMinimalityError, "no positive point"),
        (1 / (1 - x - y - z + 4 * x * y * z), [], UnprovedMinimalityError, "only in two variables"),
        (1 / (1 - p * x - (1 - p) * y), [p], UnprovedMinimalityError, "all positive parameters"),
        (
            1 / (19 - 20 * (x + y) + 5 * (x**2 + y**2) + x * y * (14 - 2 * x - 2 * y + x * y)),
            [],
            SingularPointError,
            r"\(1, 1\)",
        ),
        (
            1 / ((3 - x - y - z) * (4 - 2 * x - y - z) * (7 - 3 * x - 2 * y - 2 * z)),
            [],
            TangentFactorsError,
            "not transverse",
        ),
        (1 / ((1 - p * x) * (1 - y) * (1 - p * x * y)), [p], TangentFactorsError, "weights"),
        (1 / ((1 - x - y) * (1 - 4 * x * y) * (1 - 2 * x)), [], TangentFactorsError, "tangent"),
        (1 / ((1 - x**101 - y) * (1 - x / 9)), [], SizeLimitError, "101 residue classes"),
        ((1 + y) / (1 - x), [], ACSVException, "parallel planes"),
        (1 + x * y, [], ACSVException, "polynomial"),
        (1 / (x + p * y), [p], PoleAtOriginError, "origin"),
        (1 / (1 - sqrt(2) * x - y), [], ValueError, "only rational functions"),
        (exp(x), [], ValueError, "only rational functions"),
        (1 / sqrt(1 - x - y), [], ValueError, "only rational functions"),
        (1 / (1 - x - y), [p], ValueError, "p is not among the symbols"),
        (1 / (1 - p * x), [p, p], ValueError, "twice"),
        (1 / (1 - p), [p], ValueError, "no variable"),
        (1 / (1 - p * x), 3, TypeError, "list of variables"),
    ],
)
def test_refusals(F, parameters, error, message):
    with pytest.raises(error, match=message):
        all_directions(F, parameters=parameters)


def test_timeout():
    with pytest.raises(TimeLimitError):
        all_directions(1 / ((1 - x) ** 9 * (1 - y) ** 9 - x * y), timeout=1)
    assert all_directions(LINES, timeout=600).proof() == all_directions(LINES).proof()


def test_analyze_points_here():
    with pytest.raises(ValueError, match="all_directions"):
        analyze(1 / (1 - x - y), (i, j))
