"""The paper's examples and hypotheses."""

import random

import pytest
from sage.all import (
    QQ,
    SR,
    ZZ,
    QQbar,
    add,
    assumptions,
    current_randstate,
    pi,
    set_random_seed,
    sqrt,
)

from sage_acsv import (
    ACSVException,
    DegenerateHessianError,
    InfiniteSolutionsError,
    NoMinimalPointError,
    PoleAtOriginError,
    SingularPointError,
    VanishingExpansionError,
    diagonal_asy,
)
from tests.oracle import assert_matches_series

n, t, w, x, y, z = SR.var("n t w x y z")
APERY = 1 / (1 - w * (1 + x) * (1 + y) * (1 + z) * (1 + y + z + y * z + x * y * z))
ALIGNMENT = (x**2 * y**2 - x * y + 1) / (
    1 - (x + y + x * y - x * y**2 - x**2 * y + x**2 * y**3 + x**3 * y**2)
)


def test_central_binomial_prints_as_in_the_paper():
    assert repr(diagonal_asy(1 / (1 - x - y), as_symbolic=True)) == "4^n/(sqrt(pi)*sqrt(n))"


def test_the_five_positions():
    terms, points = diagonal_asy(1 / (1 - x - y), [2, 1], x + 2 * y, True, False)
    assert points == [[QQ(2) / 3, QQ(1) / 3]]
    ((base, power, pi_power, constant),) = terms
    assert (base.parent(), constant.parent()) == (QQbar, QQbar)
    assert (base, constant**2) == (QQ(27) / 4, QQ(3) / 4)
    assert (repr(power), repr(pi_power)) == ("1/sqrt(n)", "1/sqrt(pi)")


def test_apery_in_radicals():
    terms = diagonal_asy(APERY)
    found = add(
        [a.radical_expression() ** n * b * c * d.radical_expression() for a, b, c, d in terms]
    )
    paper = (12 * sqrt(2) + 17) ** n / sqrt((pi * n) ** 3) * sqrt(12 + 17 / sqrt(2)) / 4
    assert abs((found / paper).subs(n=7).n(200) - 1) < 1e-50
    assert "1.225275868941647?*33.97056274847714?^n" in repr(diagonal_asy(APERY, as_symbolic=True))


def test_alignment_degrees_and_digits():
    ((base, _, _, constant),) = diagonal_asy(ALIGNMENT)
    assert (base.minpoly().degree(), constant.minpoly().degree()) == (5, 10)
    assert abs(base - 4.518911369262258) < 1e-14 and abs(constant - 0.9430514023983397) < 1e-14


def test_complex_poles_just_outside_are_left_out():
    ((base, power, pi_power, constant),) = diagonal_asy(1 / (8 + 7 * x - 9 * x**2 - 17 * x**3))
    assert abs(base - 1.285654384750451) < 1e-14 and abs(constant - 0.0339622641645756) < 1e-15
    assert (power, pi_power) == (1, 1)


@pytest.mark.parametrize("assume", [None, True, False])
@pytest.mark.parametrize(
    "F",
    [
        ALIGNMENT,
        1 / (1 - x - y - z * (1 - x) * (1 - y)),
        1 / ((1 - x - y) * (20 - x - 40 * y) - 1),  # two positive critical points
        1 / (1 - x / (1 - x) - y / (1 - y) - z / (1 - z)),  # singular lines away from the torus
        1 / (1 - x / (1 - x) - y / (1 - y) - x * y / (1 - x * y)),
        1 / ((1 - x) ** 2 - y**3),
    ],
)
def test_combinatorial_functions_with_negative_signs(F, assume):
    assert_matches_series(F, assume_combinatorial=assume)


def test_all_points_of_the_torus_are_returned():
    terms, points = diagonal_asy(1 / (1 - x**4 - y**4), return_points=True)
    assert [base**2 for base, *_ in terms] == [2, -2, -2, 2] and terms[0][0] > 0
    assert len({repr(point) for point in points}) == 16
    assert all(a**4 == b**4 == QQ(1) / 2 for a, b in points)


def test_points_are_in_the_users_coordinates():
    F = 1 / (1 - t * (x**2 * y + x * y**2 + x + y))
    _, points = diagonal_asy(F, return_points=True)
    quarter = QQ(1) / 4
    assert sorted(points) == [[-quarter, -1, -1], [quarter, 1, 1]]
    assert diagonal_asy(1 / (1 - x - y - z), [1, 0, 1], return_points=True)[1] == [
        [2 * quarter, 0, 2 * quarter]
    ]


def test_a_form_that_does_not_separate_changes_nothing():
    F = 1 / (1 - x - y - x * y)
    assert diagonal_asy(F, linear_form=x - y) == diagonal_asy(F)


@pytest.mark.parametrize("solver", ["singular", None])
def test_many_critical_points(solver):
    P = sum(
        (1 + (3 * i + 5 * j) % 7) * x**i * y**j for i in range(6) for j in range(6 - i) if i + j
    )
    assert len(assert_matches_series(1 / (1 - P), solver=solver)) == 1


@pytest.mark.parametrize(
    ("F", "r", "error", "words"),
    [
        (1 / (x + y), None, PoleAtOriginError, "x + y"),
        (
            1 / ((1 - x - y - z + 4 * x * y * z) * (1 - 2 * x)),
            None,
            SingularPointError,
            "cone point",
        ),
        (1 / (1 - w - x - y - z + 27 * w * x * y * z), None, VanishingExpansionError, "1/3"),
        (
            1 / (1 - z * (1 - x) * (1 + x) ** 4 * (1 - y) * (1 + y) ** 4),
            [1, 1, 2],
            DegenerateHessianError,
            "(1/3, 1/3, ",
        ),
        (1 / (2 + y - x * (1 + y) ** 2), None, NoMinimalPointError, "infinity"),
        (1 / ((1 - 8 * x * y) * (1 - x - y)), None, InfiniteSolutionsError, "1 - 8*x*y"),
    ],
)
def test_a_failed_hypothesis_is_named(F, r, error, words):
    with pytest.raises(error) as caught:
        diagonal_asy(F, r, method="acsv")
    assert isinstance(caught.value, ACSVException) and words in str(caught.value)


@pytest.mark.parametrize(
    ("keywords", "error"),
    [
        ({"expansion_precision": 0}, ValueError),
        ({"assume_combinatorial": "yes"}, TypeError),
        ({"solver": "maple"}, ValueError),
        ({"linear_form": x * y}, ValueError),
        ({"timeout": -1}, ValueError),
    ],
)
def test_bad_keywords(keywords, error):
    with pytest.raises(error):
        diagonal_asy(1 / (1 - x - y), **keywords)


def test_the_session_is_left_as_it_was():
    def draw():
        return (
            random.random(),
            ZZ.random_element(10**9),
            current_randstate().python_random().random(),
        )

    def after(work):
        random.seed(1)
        set_random_seed(1)
        work()
        return draw()

    def work():
        diagonal_asy(ALIGNMENT, as_symbolic=True)
        diagonal_asy(1 / (1 - x - y), [sqrt(2), sqrt(7)])
        diagonal_asy(1 / ((1 - x) * (1 - y) * (1 - x * y)), return_points=True)

    assert after(work) == after(lambda: None) and not assumptions()
