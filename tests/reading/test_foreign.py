"""Factorizations, function fields, and the objects of SymPy and NumPy."""

import array
import subprocess
import sys

import numpy as np
import pytest
import sympy
from sage.all import AA, GF, QQ, SR, ZZ, Factorization, FunctionField, Set, matrix, sqrt

from sage_acsv import (
    SizeLimitError,
    algebraic_series,
    diagonal_asy,
    diagonal_coefficients,
    kronecker,
    limit_law,
)
from sage_acsv.reading.function import read_problem

x, y = SR.var("x, y")
a, b = QQ["x, y"].gens()
p, q = ZZ["x, y"].gens()
X, Y = sympy.symbols("x y", positive=True)
t = FunctionField(QQ, "x").gen()
u = FunctionField(QQ["x"].fraction_field(), "y").gen()
BINOMIAL = 1 / (1 - x - y)


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        (~(3 * (1 - a - b) ** 2 * (2 - a)).factor(), 1 / (3 * (1 - x - y) ** 2 * (2 - x))),
        ((-6 * (1 - p - q)).factor() ** -1, -BINOMIAL / 6),
        ((5 * (1 + b) / (7 * a * (1 - a - b))).factor(), 5 * (1 + y) / (7 * x) * BINOMIAL),
        (~(2 - 2 * a).factor(), (1 / (2 - 2 * x)).function(x, y)),
        (Factorization([(1 - y, -1), (1 - x - y, -2)], sort=False), BINOMIAL**2 / (1 - y)),
        (QQ("-4/3").factor(), QQ("-4/3")),
        ((1 + t) / (3 - t - t**2), (1 + x) / (3 - x - x**2)),
        ((2 * t / (3 - t) ** 2).factor(), 2 * x / (3 - x) ** 2),
        (1 / (1 - u - u.parent().constant_field().gen()), BINOMIAL),
        (1 / (1 - X / 3 - Y / (1 - Y)) ** 2, 1 / (1 - x / 3 - y / (1 - y)) ** 2),
        (1 / (1 - 0.1 * Y - X), 1 / (1 - y / 10 - x)),
        (sympy.Poly(1 + X * Y**2, Y, X), (1 + x * y**2).function(y, x)),
        (sympy.Lambda((Y, X), 1 / (1 - X - 2 * Y)), (1 / (1 - x - 2 * y)).function(y, x)),
        (sympy.Rational(2, 3), QQ("2/3")),
        (np.float32(0.1), QQ("1/10")),
        (np.int8(3), 3),
    ],
    ids=str,
)
def test_functions(given, meant):
    assert read_problem(given) == read_problem(meant)


def test_sympy_names_are_never_evaluated():
    symbols = [sympy.Symbol(name) for name in ("pi", "I", "lambda", "a + b")]
    F = 1 / (1 - sum(symbols))
    assert read_problem(F).names == ("I", "a + b", "lambda", "pi")
    assert diagonal_coefficients(F, count=3) == [1, 24, 2520]


@pytest.mark.parametrize(
    ("F", "error", "message"),
    [
        (sympy.erf(X + Y), ValueError, "contains erf"),
        (1 / sympy.sqrt(X + Y), ValueError, "no power series"),
        (1 / (1 - sympy.I * X - Y), ValueError, "not a real algebraic"),
        (1 / (1 - (1 / 3) * X), ValueError, "rounded"),
        (sympy.Eq(X, Y), ValueError, "relation"),
        (1 / (1 - X - sympy.Symbol("x")), ValueError, "same name"),
        (1 / (2 - (1 + X + Y) ** 10**6), SizeLimitError, "degree"),
        (sympy.Matrix([X]), TypeError, "rational function"),
        (1 / (1 - FunctionField(GF(5), "x").gen()), ValueError, "rational numbers"),
        (t.parent().extension(t.parent()["w"]([-t, 0, 1])).gen(), ValueError, "not a rational"),
        (np.float32(1 / 3), ValueError, "rounded"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_bad_functions(F, error, message):
    with pytest.raises(error, match=message):
        read_problem(F)


@pytest.mark.parametrize(
    "r",
    [
        range(1, 3),
        np.array([1, 2]),
        np.array([1, 2], dtype=np.uint8),
        np.array([1, 2], dtype=np.float32),
        np.array([[1.0], [2.0]]),
        [np.int64(1), np.array(2)],
        array.array("i", [1, 2]),
        map(int, "12"),
        {"a": 1, "b": 2}.values(),
        matrix([[1, 2]]),
        sympy.Matrix([1, 2]),
        sympy.Tuple(1, 2.0),
        {X: sympy.Integer(1), Y: np.float16(2)},
    ],
    ids=lambda r: type(r).__name__,
)
def test_directions(r):
    assert read_problem(BINOMIAL, r).direction == (1, 2)


def test_an_iterator_is_read_once():
    assert read_problem(3, iter([1, 2])).direction == (1, 2)


def test_an_algebraic_direction_from_sympy():
    r = [sympy.sqrt(2), sympy.Rational(1, 3)]
    assert read_problem(BINOMIAL, r).direction == (AA(sqrt(2)), QQ("1/3"))


@pytest.mark.parametrize(
    "r",
    [np.eye(2), np.array(1), np.array([True, True]), Set([1, 2]), sympy.FiniteSet(1, 2), 1 + 2 * t],
    ids=lambda r: type(r).__name__,
)
def test_bad_directions(r):
    with pytest.raises(TypeError, match="direction r"):
        read_problem(BINOMIAL, r)


def test_the_other_arguments():
    P, Q = kronecker([sympy.Eq(X**2, 2), (b - a - 1).factor()], np.array([X, Y]), X)
    assert (P.list(), [each.list() for each in Q]) == ([-2, 0, 1], [[4], [4, 2]])
    assert kronecker([t**2 - 2], [t], t)[0].list() == [-2, 0, 1]
    assert limit_law(1 / (1 - X - X * Y), X).mean[0] == QQ("1/2")
    keywords = {"expansion_precision": np.int64(2), "assume_combinatorial": np.True_}
    assert diagonal_asy(1 / (1 - X - Y), **keywords)[1][3] == QQ("-1/8")


def test_sympy_is_not_imported_for_other_input():
    program = (
        "import sys; from sage.all import SR; had = 'sympy' in sys.modules; import sage_acsv;"
        "sage_acsv.diagonal_asy(1 / (1 - sum(SR.var('x, y'))), range(1, 3));"
        "sys.exit(('sympy' in sys.modules) != had)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


def test_sympy_keeps_its_branches():
    # Both roots start on the cut, so the product is -sqrt((2 - x)/(1 - x)).
    V = sympy.Symbol("x")
    F = sympy.sqrt(1 / (V - 1)) * sympy.sqrt(V - 2) / sympy.sqrt(2)
    assert diagonal_coefficients(F, count=3) == [-1, QQ("-1/4"), QQ("-7/32")]
    entry = -sympy.I * sympy.sqrt(1 / (1 - sympy.sqrt(2)), evaluate=False)
    assert read_problem(BINOMIAL, [1, entry]).direction[1] == AA(1 + sqrt(2)).sqrt()


def test_sympy_closed_forms():
    F = sympy.asin(X) + sympy.E * sympy.exp(0.5 * X) + sympy.pi * X**2 + sympy.EulerGamma
    expected = ["e + euler_gamma", "1 + e/2", "pi + e/8"]
    for found, value in zip(diagonal_coefficients(F, count=3), expected):
        assert abs((found - SR(value)).n(200)) < 1e-50
    assert diagonal_coefficients(sympy.Derivative(sympy.tan(X), X), count=3) == [1, 0, 1]


@pytest.mark.parametrize("decimal", [1.000000000000004, 1.0000000000000002, 0.9999999999999999])
def test_a_rounded_float_of_sympy_is_refused_wherever_it_stands(decimal):
    for F in (1 / sympy.sqrt(1 - decimal * X), 1 / (1 - decimal * X), (1 - X) ** decimal):
        with pytest.raises(ValueError, match="looks rounded"):
            diagonal_coefficients(F)
    with pytest.raises(ValueError, match="looks rounded"):
        read_problem(BINOMIAL, [1, sympy.sqrt(2) * decimal])


@pytest.mark.parametrize("root", [sqrt(2), sympy.sqrt(2)], ids=["sage", "sympy"])
def test_decimals_within_an_entry_of_the_direction(root):
    for entry in ((1 + root) ** 0.3333333333333333, root * 0.3333333333333333, root + 1 / 7):
        with pytest.raises(ValueError, match=r"entry for y .* looks rounded"):
            read_problem(BINOMIAL, [1, entry])
    with pytest.raises(SizeLimitError, match="algebraic degree"):
        read_problem(BINOMIAL, [1, (1 + root) ** 0.123456789])
    first, second = read_problem(BINOMIAL, [(1 + root) ** 0.5, root * 0.1234567891]).direction
    assert first**2 == 1 + AA(2).sqrt() and second**2 == 2 * QQ("1234567891/10000000000") ** 2


def test_a_start_from_sympy_is_not_rounded():
    slope = 1 + sympy.Rational(4, 10**15)
    equation = (Y * (1 - X) - 1) * (Y * (1 - slope * X) - 1)
    series = algebraic_series(equation, Y, 1 + slope * X)
    assert diagonal_coefficients(series, count=3)[2] == (1 + QQ(4) / 10**15) ** 2
    with pytest.raises(ValueError, match="looks rounded"):
        algebraic_series(equation, Y, 1 + 1.000000000000004 * X)


def test_a_short_float_of_sympy_must_be_what_it_prints_as():
    assert diagonal_coefficients(1 / (1 - sympy.Float("0.5", 3) * X), count=2) == [1, QQ("1/2")]
    with pytest.raises(ValueError, match="looks rounded"):
        diagonal_coefficients(1 / (1 - sympy.N(sympy.sqrt(2), 2) * X))


def test_what_sympy_may_carry_out():
    assert diagonal_coefficients(sympy.binomial(X, 2), count=3) == [0, QQ("-1/2"), QQ("1/2")]
    assert diagonal_coefficients(sympy.Subs(sympy.exp(Y), Y, 2 * X), count=3) == [1, 2, 2]
    binary = sympy.log(1 - X, 2, evaluate=False) * sympy.log(2)
    assert diagonal_coefficients(binary, count=3) == [0, -1, QQ("-1/2")]
    with pytest.raises(ValueError, match="contains Sum"):
        diagonal_coefficients(sympy.Sum(1 / (1 - X**Y), (Y, 1, 10**8)))
