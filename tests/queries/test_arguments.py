"""Misplaced arguments and unused variables: each gets a message that names the remedy."""

import warnings
from functools import partial

import pytest
import sage.all
from sage.all import QQ, SR, ZZ, exp

import sage_acsv
from sage_acsv import (
    algebraic_diagonal,
    algebraic_series,
    all_directions,
    analyze,
    critical_points,
    diagonal_asy,
    diagonal_asymptotics_combinatorial,
    diagonal_coefficients,
    kronecker,
)

x, y = SR.var("x, y")
a, b, s = QQ["a, b, s"].gens()
F = 1 / (1 - x - y)
FORM = r"r=\[1, 1\] or r=\{x: 1, y: 1\}"


@pytest.mark.parametrize(
    ("call", "error", "remedy"),
    [
        (lambda: diagonal_coefficients(F, 10), TypeError, "pass count=10"),
        (lambda: diagonal_coefficients(1 / (1 - x), ZZ(5)), TypeError, r"r=\[1\].*count=5"),
        (lambda: diagonal_coefficients(F, x, 10), TypeError, FORM),
        (lambda: analyze(F, x), TypeError, FORM + ".*egf=x"),
        (lambda: analyze(F, "y"), TypeError, FORM + ".*egf=y"),
        (lambda: analyze(F, [x, y]), ValueError, FORM),
        (lambda: analyze(F, 2, 1), TypeError, FORM),
        (lambda: analyze(F, QQ(1) / 2), TypeError, FORM),
        (lambda: analyze(F, [1]), ValueError, FORM),
        (lambda: diagonal_asy(F, 3), TypeError, "pass expansion_precision=3"),
        (lambda: critical_points(F, x), TypeError, FORM),
        (lambda: algebraic_diagonal(F, 2), TypeError, FORM),
        (lambda: all_directions(F).along(2), TypeError, FORM),
        (lambda: analyze(F, [1, 1], 3), ValueError, "third argument is linear_form"),
        (lambda: diagonal_asy(F, None, True), TypeError, "third argument is linear_form"),
        (lambda: analyze(F, as_symbolic=True), TypeError, "by name expansion_precision="),
        (lambda: analyze(F, series_in=True), TypeError, "not a variable, as series_in"),
        (lambda: all_directions(F, [x]), TypeError, r"takes \(F\), and by name parameters="),
        (lambda: all_directions(F).along([1, 1], order=2), TypeError, "expansion_precision="),
        (lambda: analyze(F).check(50), TypeError, "takes by name count="),
        (lambda: analyze(F)(10, 100), TypeError, "by name prec="),
        (lambda: algebraic_series(y, y == x + y**2), TypeError, "as the unknown must be"),
        (lambda: kronecker(2, 7), TypeError, r"kronecker_symbol\(2, 7\)"),
        (lambda: kronecker(QQ(2) / 3, SR(5)), TypeError, r"kronecker_symbol\(2/3, 5\)"),
        (lambda: kronecker(x**2 - 2, x), TypeError, r"kronecker\(\[x\^2 - 2\], \[x\]\)"),
        (lambda: kronecker([a - 1, b, s], a.parent()), TypeError, "variables must be a list"),
        (lambda: analyze(1 / (1 - a - b - s), a.parent()), TypeError, r"r=\[1, 1, 1\]"),
        (lambda: algebraic_series(y == x + y**2, y, range(2)), TypeError, "start must be"),
        (lambda: kronecker([x], [x**2 - 2]), TypeError, "second argument"),
    ],
)
def test_misplaced_arguments(call, error, remedy):
    with pytest.raises(error, match=remedy):
        call()


def test_kronecker_is_the_only_name_that_hides_one_of_sage():
    assert set(sage_acsv.__all__) & set(vars(sage.all)) == {"kronecker"}


def test_an_option_in_the_place_of_a_switch_is_answered_with_a_warning():
    with pytest.warns(UserWarning, match="return_points.*expansion_precision=3"):
        assert diagonal_asy(F, None, None, 3) == diagonal_asy(F, return_points=True)
    with pytest.warns(UserWarning, match="return_points.*'tuple'"):
        diagonal_asymptotics_combinatorial(F, None, None, 1, "tuple")


def test_an_unused_generator_in_an_equation():
    with pytest.warns(UserWarning, match=r"\(b, s\), but does not depend on b") as caught:
        series = algebraic_series(a - s - a**2, a, 0)
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="0 for b"):
        assert analyze(series).terms == []
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        assert diagonal_coefficients(series, [0, 1], 6) == [0, 1, 1, 2, 5, 14]


@pytest.mark.parametrize(
    ("function", "given", "name"),
    [
        (analyze, 1 / (1 - a - s), "b"),
        (diagonal_asy, 1 / (1 - a - s), "b"),
        (diagonal_asy, (exp(x) / (1 - x)).function(x, y), "y"),
        (partial(diagonal_coefficients, series_in=a), 1 / (1 - a * (s + 1 / s)), "b"),
        (diagonal_coefficients, exp(x).function(x, y), "y"),
        (critical_points, 1 / (1 - a), "b, s"),
        (algebraic_diagonal, (1 / (1 - x)).function(x, y), "y"),
    ],
)
def test_an_unused_variable_of_a_function(function, given, name):
    with pytest.warns(UserWarning, match=f"does not depend on {name},") as caught:
        function(given)
    assert [each.filename for each in caught if each.category is UserWarning] == [__file__]


def test_no_warning_where_every_variable_is_meant():
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        assert diagonal_asy(1 / (1 - a - s), [1, 0, 1], None, 1)[0][0][0] == 4
        assert diagonal_asy(y / (1 - x)) == diagonal_asy(1 / (y * (1 - x))) == diagonal_asy(3) == []
