"""Transcendental and radical denominators in several variables, against series and closed forms."""

import pickle
import random

import pytest
from sage.all import (
    QQ,
    SR,
    ComplexField,
    RealField,
    arctan,
    cos,
    cosh,
    e,
    exp,
    factorial,
    lambert_w,
    log,
    pi,
    sin,
    sinh,
    sqrt,
    stirling_number1,
    stirling_number2,
    tan,
)

from sage_acsv import (
    ACSVException,
    NoMinimalPointError,
    NoPowerSeriesError,
    PeriodicityError,
    SingularPointError,
    SizeLimitError,
    UnprovedMinimalityError,
    VanishingExpansionError,
    analyze,
    diagonal_asy,
    diagonal_coefficients,
    limit_law,
)
from sage_acsv.algebra.numbers.normal import Normalizer

x, y, z, w, n = SR.var("x, y, z, w, n")
FIELD = ComplexField(200)
EULERIAN = (1 - y) / (1 - y * exp(x * (1 - y)))


def assert_fits(F, r, orders=3, last=24):
    """The remainder, in units of the last order given, must fall like 1/n.

    A wrong constant in any order would leave it flat, or let it grow. Windows span a period.
    """
    tuples = diagonal_asy(F, r, expansion_precision=orders)
    exact = diagonal_coefficients(F, r, last + 1)
    size = max(abs(FIELD(c) * FIELD(d)) for _, _, c, d in tuples)

    def remainder(k):
        value = sum(
            FIELD(a) ** k * FIELD(SR(b)(n=k)) * FIELD(c) * FIELD(d) for a, b, c, d in tuples
        )
        unit = (
            abs(FIELD(tuples[0][0])) ** k * FIELD(SR(tuples[0][1])(n=k)).real() / k ** (orders - 1)
        )
        return abs(value - FIELD(exact[k])) / (unit * size)

    early, late = (max(remainder(k - j) for j in range(4)) for k in (last // 2, last))
    assert late < 0.62 * early and late < 1, (F, r, early, late)
    return tuples


def is_close(number, expected):
    return abs(FIELD(number) - FIELD(expected)) < 1e-50


@pytest.mark.parametrize(
    ("F", "r"),
    [
        (1 / (1 - y * (exp(x) - 1)), [2, 1]),
        (1 / (1 - y * (exp(x) - 1)) ** 3, [3, 2]),
        (1 / (1 + y * log(1 - x)), [3, 1]),
        (1 / (exp(-x) + exp(-y) - 1), [2, 1]),
        ((tan(x) + 1 / cos(x)) / (1 - y * exp(4 * x)), [1, 1]),
        (x / ((1 - x) * (1 - y / sqrt(1 - 4 * x))), [1, 1]),
        (1 / (1 + y * (2 + exp(-x))), [1, 1]),
        ((1 - x) ** 4 / (x * (1 - y * exp(x))), [1, 1]),
        (1 / (1 - y * (exp(x) - 1 - x)), [3, 1]),
        (1 / (1 - y * (exp(x) - 1) / x), [1, 1]),
        (1 / (1 - y * x / (1 - exp(-x))), [1, 2]),
        (1 / (1 - y * (1 - sqrt(1 - 4 * x)) / (2 * x)), [1, 1]),
        (1 / (1 - y * exp(sinh(x))), [1, 1]),
        (1 / (1 - y * tan(x)), [3, 1]),
        (1 / sqrt(1 - y * exp(x)), [1, 1]),
        ((1 - y * exp(x)) ** QQ("1/3"), [1, 1]),
        # The divisor stands under the root, with either sign at 0.
        (sqrt(1 / (1 - y * exp(x))), [1, 1]),
        (((x - 3) / (y * exp(x) - 1)) ** QQ("1/3"), [1, 1]),
        (((3 - x) / (y * exp(x) - 1) ** 2) ** QQ("1/3"), [1, 1]),
        (1 / (1 - y * exp(x)) + 1 / (8 - y * exp(x)), [1, 1]),
        (1 / ((1 - x - y) * (9 - exp(x))), [1, 1]),
        (1 / (4 - exp(x) - exp(y) - exp(z)), [1, 0, 2]),
        # Several points on the torus: rotations, imaginary points and conjugates.
        ((1 + x) / (1 - y * cosh(x)), [1, 1]),
        ((1 + x) / (1 - y * exp(x**3)), [1, 1]),
        (1 / (1 - y**2 * exp(x)), [1, 1]),
        (sinh(x) / (1 - y * cosh(x)), [1, 1]),
        (1 / (1 - y * sin(x)), [2, 1]),
        (1 / (exp(-(x**3)) + exp(-y) - 1), [3, 1]),
        (1 / (1 - y * exp(x - x**2)), [1, 1]),
    ],
    ids=str,
)
def test_three_orders_fit_the_series(F, r):
    assert_fits(F, r)


@pytest.mark.parametrize(
    "F", [1 / (1 - z * (exp(x) + exp(y) - 1)), 1 / (exp(-x) + exp(-y) + exp(-z) - 2)], ids=str
)
def test_three_variables(F):
    assert_fits(F, [1, 1, 1], orders=2, last=14)


def test_random_large_powers_are_right_or_refused():
    source, answered = random.Random(12), 0
    for _ in range(8):
        a, b, c = (QQ(source.choice([-2, -1, 1, 2, 3])) / source.choice([1, 2]) for _ in range(3))
        phi = source.choice(
            [exp(a * x + b * x**2), 1 + abs(a) * (exp(b * x) - 1), exp(a * x) / sqrt(1 - b * x)]
        )
        try:
            assert_fits((1 + c * x) / (1 - y * phi) ** source.randint(1, 2), [1, 1], 2, 32)
            answered += 1
        except ACSVException:
            pass
    assert answered >= 6


def test_central_eulerian_numbers():
    # The point lies on the plane y = 1, where the numerator and the denominator vanish.
    assert_fits(EULERIAN, [2, 1], orders=2, last=20)


def test_stirlings_series():
    # The coefficient is n^n / n!.
    tuples = diagonal_asy(1 / (1 - y * exp(x)), expansion_precision=4)
    for (a, _, c, d), ratio in zip(tuples, ["1", "-1/12", "1/288", "139/51840"]):
        assert a == e and is_close(FIELD(c) * FIELD(d), QQ(ratio) / sqrt(2 * pi))
    assert len(tuples) == 4


def test_a_direction_with_a_denominator():
    # The coefficient is n^(n/2) / (n/2)!.
    ((a, _, c, d),) = diagonal_asy(1 / (1 - y * exp(x)), [QQ("1/2"), 1])
    assert is_close(a, sqrt(2 * e)) and is_close(FIELD(c) * FIELD(d), 1 / sqrt(pi))


def test_an_irrational_direction():
    result = analyze(1 / (1 - y * exp(x)), [sqrt(2), 1])
    ((_, _, c, d),) = result.tuples()
    assert is_close(FIELD(c) * FIELD(d), 1 / sqrt(2 * pi * sqrt(2)))
    assert is_close(result.points[0][1], exp(-sqrt(2)))


def test_points_are_closed_forms_or_certified():
    assert analyze(1 / (exp(-x) + exp(-y) - 1)).points == [[log(2), log(2)]]
    result = pickle.loads(pickle.dumps(analyze(1 / (1 - y * (exp(x) - 1)), [2, 1])))
    assert is_close(result.points[0][0], 2 + lambert_w(-2 * exp(-2)))
    assert not result.assumptions


def test_a_parity_that_the_direction_misses_gives_zero():
    assert diagonal_asy(x / (1 - y * cosh(x)), [2, 1]) == []


def test_a_parity_is_printed_as_cases():
    assert "if 2 divides n" in str(analyze(1 / (1 - z * cosh(x) * cosh(y)), expansion_precision=2))


def test_printing_does_not_search_long_for_an_identity(monkeypatch):
    # The second constant is real, but arctan is written with i, so no short identity shows it.
    result, products = analyze(1 / (1 - y * arctan(x)), [2, 1], expansion_precision=2), []
    multiply = Normalizer.multiply

    def counted(self, left, right):
        product = multiply(self, left, right)
        products.append(len(left) * len(right))
        assert sum(products) < 100_000
        return product

    monkeypatch.setattr(Normalizer, "multiply", counted)
    assert "cos(pi*n/2)" in str(result)


def test_a_zero_entry_leaves_a_rational_function():
    assert diagonal_asy(1 / (1 - 2 * y * exp(x)), [0, 1]) == [(2, 1, 1, 1)]
    assert diagonal_asy(1 / (1 - y * exp(x)), [1, 0]) == []


@pytest.mark.parametrize(
    ("F", "r", "error"),
    [
        # The numerator has a pole inside the polydisk, off the real axis, or on the torus.
        (1 / ((1 + 4 * x**2) * (1 - y * exp(x))), [1, 1], SingularPointError),
        (log(1 - x) / (1 - y * exp(x)), [1, 1], SingularPointError),
        (1 / ((2 - exp(x)) * (1 - y * exp(x))), [1, 1], SingularPointError),
        # The positive saddle is a local maximum of |phi| on its circle, but not the highest.
        (1 / (1 - y * exp(x + 3 * x**2 - x**3)), [9, 2], UnprovedMinimalityError),
        # Two saddles merge at x = 2.
        (1 / (1 - y * exp(x - x**2 / 8)), [1, 1], NoMinimalPointError),
        (1 / (1 - y * (exp(x) - 1)), [1, 2], NoMinimalPointError),
        (exp(y) / (2 - exp(x)), [1, 1], NoMinimalPointError),
        ((1 - x) / (1 - y * exp(x)), [1, 1], VanishingExpansionError),
    ],
    ids=str,
)
def test_refusals(F, r, error):
    with pytest.raises(error):
        diagonal_asy(F, r)


@pytest.mark.parametrize("F", [log(1 - y * exp(x)), 1 - sqrt(1 - y * exp(x))], ids=str)
def test_a_singular_part_that_is_no_factor_is_named(F):
    with pytest.raises(NoMinimalPointError, match="log or exp, and a radicand in one term"):
        diagonal_asy(F)


def test_too_many_orders_are_refused():
    with pytest.raises(SizeLimitError, match="limit on the number of orders"):
        diagonal_asy(1 / (1 - y * exp(x)), expansion_precision=100)


def test_the_law_of_the_eulerian_numbers():
    law = limit_law(EULERIAN, x)
    assert (law.mean[0], law.covariance[0, 0]) == (QQ("1/2"), QQ("1/12"))
    assert is_close(law.gaussian(n=40, k_y=20), sqrt(6 / (40 * pi)))


def test_the_law_under_a_root_of_the_eulerian_series():
    # The pole, and so the law, is the same; the peak gains the factor [x^n] (1 - x)^(-1/2).
    law = limit_law(sqrt(EULERIAN), x)
    assert (law.mean[0], law.covariance[0, 0]) == (QQ("1/2"), QQ("1/12"))
    assert is_close(law.gaussian(n=40, k_y=20), sqrt(6) / (40 * pi))


def test_the_law_of_the_blocks_of_ordered_partitions():
    law = limit_law(1 / (1 - y * (exp(x) - 1)), x)
    assert is_close(law.mean[0], 1 / (2 * log(2)))
    assert is_close(law.covariance[0, 0], (1 - log(2)) / (4 * log(2) ** 2))
    for k in (144, 148):  # near the mean, the relative error has the order 1/sqrt(n)
        exact = stirling_number2(200, k) * factorial(k) / factorial(200)
        assert abs(RealField(100)(law.gaussian(n=200, k_y=k)) / exact - 1) < 1 / sqrt(200.0)


def test_a_law_with_certified_numbers():
    law = pickle.loads(pickle.dumps(limit_law(1 / (1 - x * y * exp(x)), x)))
    root = lambert_w(1)
    assert is_close(law.mean[0], 1 / (1 + root))
    assert is_close(law.covariance[0, 0], root / (1 + root) ** 3)


@pytest.mark.parametrize(
    ("F", "error"),
    [
        (1 / (1 - y * sinh(x)), PeriodicityError),
        (1 / ((1 - 2 * x) * (1 - y * (exp(x) - 1))), SingularPointError),
        ((1 - y) / (1 - y * (exp(x) - 1)), VanishingExpansionError),
        # The first zero at y = 1 is log(2), but for y = -1 there is one nearer to 0.
        (1 / (2 - exp(x) - x * (y - 1) * (1 - 3 * x) ** 2 / 9 + x * (y - 1) ** 4), ACSVException),
    ],
    ids=str,
)
def test_refused_laws(F, error):
    with pytest.raises(error):
        limit_law(F, x)


@pytest.mark.parametrize(("a", "b"), [(300, 1), (10**5, 1), (1, 10**13)])
def test_a_point_far_from_the_unit_torus(a, b):
    # The coefficient is (b n)^(a n)/(a n)!.
    ((base, _, _, constant),) = diagonal_asy(1 / (1 - y * exp(x)), [a, b])
    assert is_close(FIELD(base) / (FIELD(e) * b / a) ** a, 1) and 2 * a * constant**2 == 1


def test_many_cycles_or_few():
    # [x^N] log(1/(1 - x))^k is k! |s(N, k)|/N!, whichever way the logarithm is written.
    spellings = (log(1 / (1 - x)), -log(1 - x))
    for result in (analyze(1 / (1 - y * f), [300, 1], expansion_precision=3) for f in spellings):
        exact = factorial(4) * stirling_number1(1200, 4) / factorial(1200)
        assert abs(result(4) / exact - 1) < 1e-3


@pytest.mark.parametrize(
    "F",
    [
        1 / (exp(x) - exp(sqrt(2) * y)),
        sin(x - sqrt(2) * y) / (x - sqrt(2) * y),
        (cos(x) - cos(y)) / (x**2 - y**2),
    ],
)
def test_common_zeros_that_are_not_seen_to_cancel(F):
    with pytest.raises(NoPowerSeriesError):
        analyze(F)


@pytest.mark.parametrize(
    ("weight", "a", "b"), [(3, 1, 10**11), (QQ("1000001/1000000"), 1, 10**11), (1, QQ(10) ** -9, 1)]
)
def test_a_base_that_is_never_multiplied_out(weight, a, b):
    # The coefficient is weight^(b n) (b n)^(a n)/(a n)!.
    result, reals = analyze(1 / (1 - weight * y * exp(x)), [a, b]), RealField(200)
    expected = b * reals(weight).log() + a * (1 + reals(b / a).log())
    assert abs(reals(result.error_term[0]).log() / expected - 1) < 1e-40
    assert len(repr(result)) < 300 and "Computed with" in str(result.proof())


def test_a_base_too_large_to_multiply_out():
    with pytest.raises(SizeLimitError, match="bits in an exact base"):
        analyze(1 / (1 - y * exp(x)), [10**12, 10**12 + 1])


@pytest.mark.parametrize(
    ("F", "r"),
    [
        ((exp(x) - exp(y)) / (x * exp(y) - y * exp(x)), [1, 1]),  # the point is on x = y
        ((exp(x) - exp(y)) / (x * exp(y) - y * exp(x)), [2, 1]),
        ((x - 2 * y) / (x * exp(2 * y) - 2 * y * exp(x)), [1, 1]),
        ((exp(x) - exp(y)) / ((x - y) * (1 - x - y)), [1, 1]),
        ((exp(x) - exp(y)) / ((x - y) * (3 - exp(x) - exp(y))), [1, 1]),  # at (log(3/2), log(3/2))
        (sin(x + y) / ((x + y) * (2 - exp(x + y))), [1, 2]),
        ((exp(x) - exp(y**2)) / ((x - y**2) * (1 - x - y)), [1, 1]),
        ((1 - x - y) / ((1 - exp(x + y - 1)) * (1 - x / 2 - y / 3)), [1, 1]),
    ],
    ids=str,
)
def test_common_zeros_off_the_axes(F, r):
    assert_fits(F, r, last=20)


def test_a_divisor_through_the_origin_that_an_equation_removes():
    assert_fits((1 - sqrt(1 - 4 * x - 4 * y)) / (x + y), [1, 1], last=20)


def test_a_divisor_through_the_origin_is_named():
    with pytest.raises(SingularPointError, match=r"x \+ y vanishes at the origin and cancels"):
        analyze(log(1 - x - y) / (x + y))


@pytest.mark.parametrize("root", [1, sqrt(2)])
def test_a_critical_point_at_a_branch_point_is_refused(root):
    u = x * root
    with pytest.raises(NoMinimalPointError, match=r"denominator itself"):
        analyze(1 / (1 - y * ((1 - u) ** QQ("3/2") - 1 + 3 * u / 2)), [3, 1])
