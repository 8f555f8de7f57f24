"""Input as people type it."""

import random
from fractions import Fraction

import pytest
import sage.all
from sage.all import AA, QQ, SR, ZZ, LaurentPolynomialRing, PolynomialRing, prod, sqrt
from sage.repl.preparse import preparse

from sage_acsv import PoleAtOriginError, SizeLimitError
from sage_acsv.reading.fractions import read_linear_form, read_polynomial
from sage_acsv.reading.function import read_problem
from sage_acsv.reading.numbers import read_count
from sage_acsv.reading.variables import variable_name

x, y, z = SR.var("x, y, z")
BINOMIAL = 1 / (1 - x - y)


def typed(text):
    """Evaluate text as the Sage prompt does."""
    return eval(preparse(text), {**vars(sage.all), "x": x, "y": y, "z": z})


def summary(F):
    problem = read_problem(F)
    factors = [(problem.show(H), m) for H, m in problem.source.factors]
    return problem.show(problem.source.numerator), problem.source.shift, factors


@pytest.mark.parametrize(
    "text",
    [
        "1/(1-x-y)",
        "-2/(2*x+2*y-2)",
        "(1-x^2)/((1+x)*(1-x)*(1-x-y))",
        "(x+y)/expand((x+y)*(1-x-y))",
        "1/(1-x)/(1-y/(1-x))",
        "1/(x*(1/x-1-y/x))",
        "1+(x+y)/(1-x-y)",
        "1/(1.0-x-1.0*y)^1.0",
        "(1/(1-x-y)).function(x, y)",
        "1/QQ['x,y'](1-x-y)",
        "1/ZZ['x,y'](1-x-y)",
        "1/PolynomialRing(QQ, 'x,y', order='lex')(1-x-y)",
        "1/(1-QQ['x'].gen()-QQ['x']['y'].gen())",
        "1/(1-QQ['x'].gen()-Frac(QQ['x'])['y'].gen())",
        "1/(1-sum(QQbar['x,y'].gens()))",
    ],
)
def test_ways_to_write_one_function(text):
    assert summary(typed(text)) == ("1", (0, 0), [("1 - x - y", 1)])
    assert read_problem(typed(text)) == read_problem(BINOMIAL)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1/(1-x-y)^50", ("1", (0, 0), [("1 - x - y", 50)])),
        ("1/((1-x)*(1-x^2))", ("1", (0,), [("1 - x", 2), ("1 + x", 1)])),
        ("(1-x^2)^3/(1-x)^2", ("1 + 2*x - 2*x^3 - x^4", (0,), [])),
        ("y/(x^2*(2-x-y))", ("1/2*y", (-2, 0), [("1 - 1/2*x - 1/2*y", 1)])),
        ("(x+x^2)/(x^3-x^3*y)", ("1 + x", (-2, 0), [("1 - y", 1)])),
        ("((1+x)^2-x^2-2*x-1)/(x+y)", ("0", (0, 0), [])),
        ("1/(1-x)-x/(1-x)", ("1", (0,), [])),
        ("(1+x)^2", ("1 + 2*x + x^2", (0,), [])),
        ("1/(3-ZZ['t'].gen())", ("1/3", (0,), [("1 - 1/3*t", 1)])),
        ("1+LaurentPolynomialRing(QQ, 't').gen()^-2", ("1 + t^2", (-2,), [])),
        ("QQ['s,t'](0)", ("0", (0, 0), [])),
    ],
)
def test_lowest_terms(text, expected):
    assert summary(typed(text)) == expected


def test_order_of_variables():
    assert read_problem(BINOMIAL.function(y, z, x)).names == ("y", "z", "x")
    assert summary(BINOMIAL.function(y, z, x))[2] == [("1 - y - x", 1)]
    b, _, a = PolynomialRing(QQ, "b, c, a").gens()
    assert read_problem(1 / (1 - a - b)).names == ("b", "c", "a")
    b, a = LaurentPolynomialRing(ZZ, "b, a").gens()
    assert summary(a + b**-1) == ("1 + b*a", (-1, 0), [])


def test_names_that_the_package_also_uses():
    names = ("lambda_", "n", "t", "u_", "z0", "z1")
    F = 1 / (1 - sum((i + 2) * SR.var(name) for i, name in enumerate(names)))
    assert summary(F)[2] == [("1 - 2*lambda_ - 3*n - 4*t - 5*u_ - 6*z0 - 7*z1", 1)]


@pytest.mark.parametrize("constant", [3, ZZ(3), QQ(3), SR(3), Fraction(3), 3.0])
def test_a_constant_takes_any_direction(constant):
    assert summary(constant) == ("3", (0,), [])
    assert read_problem(constant, [1, 2]).direction == (1, 2)
    assert read_problem(constant, {y: 1, x: 2}).names == ("y", "x")


@pytest.mark.parametrize("seed", range(40))
def test_random_nested_fractions_keep_their_value(seed):
    rng, field = random.Random(seed), PolynomialRing(QQ, "x, y").fraction_field()

    def grow(depth):
        """Return one function twice, symbolic and in the field; its value at 0 is positive."""
        if not depth:
            c, i = QQ((rng.randint(1, 3), rng.randint(1, 2))), rng.randrange(2)
            return 1 - c * (x, y)[i], 1 - c * field.gen(i)
        (a, p), (b, q) = grow(depth - 1), grow(rng.randrange(depth))
        return rng.choice([(a + b, p + q), (a * b, p * q), (a / b, p / q), (2 / a**2, 2 / p**2)])

    symbolic, exact = grow(4)
    problem = read_problem(symbolic.function(x, y))
    denominator = prod((H**m for H, m in problem.source.factors), problem.source.ring.one())
    assert problem.source.numerator(*field.gens()) == exact * denominator(*field.gens())
    assert problem.source.numerator.gcd(denominator).is_constant()
    assert all(H.constant_coefficient() == 1 for H, _ in problem.source.factors)
    assert problem == read_problem(exact)


@pytest.mark.parametrize(
    "factors",
    [
        ["1 - x^30 - y^30"],
        ["1 - x - y", "1 - x^30 - y^30"],
        # A factor in one variable, which giving that variable a value would hide.
        ["1 - y - y^2", "1 - x^2 - y^30"],
        # At y = 2, the first factor loses its x.
        ["1 - 2*x + x*y", "1 - x^2 - y^30"],
    ],
)
def test_factors_of_high_degree(factors):
    F = 1 / prod(map(typed, factors)).expand()
    assert summary(F)[2] == [(factor, 1) for factor in factors]


@pytest.mark.parametrize(
    ("decimal", "exact"),
    [
        ("1/(1-0.1*x-0.25*y)", "1/(1-x/10-y/4)"),
        ("1/(1-x/3-0.1*y)", "1/(1-x/3-y/10)"),
        ("1/(1-0.1*x-0.2*x)", "1/(1-3/10*x)"),
        ("1/(1-(0.1*x)^2)", "1/(1-x^2/100)"),
        ("1e-30*x+1.5e40", "x/10^30+15*10^39"),
        ("0.1234567891*x", "1234567891/10^10*x"),
        ("0.1r*x", "x/10"),
        ("RDF(0.7)*x", "7/10*x"),
    ],
)
def test_short_decimals_mean_what_was_typed(decimal, exact):
    assert read_problem(typed(decimal)) == read_problem(typed(exact))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0.3333333333333333", r"0\.3333333333333333 .* 1/3"),
        ("0.3333333333333333r", r"0\.3333333333333333 .* 1/3"),
        ("0.333333333333333", r"0\.333333333333333 .* 1/3"),
        ("1/0.3", "10/3"),
        ("0.999999999999999", "rounded"),
        ("0.9999999999999999", "rounded"),
        ("0.9999999999999999r", "rounded"),
        ("0.1000000000000000000001", "rounded"),
        ("RealField(10)(1/3)", "rounded"),
    ],
)
def test_rounded_decimals_are_refused(text, message):
    with pytest.raises(ValueError, match=message):
        read_problem(1 / (1 - typed(text) * x))


@pytest.mark.parametrize(
    ("text", "error", "message"),
    [
        ("'1/(1-x)'", TypeError, "string"),
        ("None", TypeError, "rational function"),
        ("True", TypeError, "rational function"),
        ("[x]", TypeError, "rational function"),
        ("1/(1-QQ[['t']].gen())", TypeError, "rational function"),
        ("erf(x)/(1-y)", ValueError, r"not a rational function.*erf"),
        ("1/sqrt(4*x-y)", ValueError, "no power series"),
        ("x^y", ValueError, "no power series"),
        ("x == 1", ValueError, "relation"),
        ("1/(1-I*x-y)", ValueError, "not a real algebraic"),
        ("SR(oo)", ValueError, "rational numbers"),
        ("1/(1-GF(5)['t'].gen())", ValueError, "rational numbers.*Finite Field"),
        ("1/(1+1/((1+x)^2-x^2-2*x-1))", ValueError, "zero"),
        ("(1/(1-x-y)).function(x)", ValueError, "unknown variable y"),
        ("QQ['t']['t'].gen()", ValueError, "same name"),
        ("1/((1-x)*(x+y^2))", PoleAtOriginError, r"factor x \+ y\^2 "),
        ("1/(1-x-1/y-1/z)", PoleAtOriginError, "origin"),
    ],
)
def test_bad_functions(text, error, message):
    F = typed(text)
    with pytest.raises(error, match=message):
        read_problem(F)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("None", (1, 1)),
        ("[2r, 3r]", (2, 3)),
        ("(0, 3)", (0, 3)),
        ("vector([1/2, 3])", ("1/2", 3)),
        ("{y: 3, x: 2}", (2, 3)),
        ("{'y': 3, QQ['x'].gen(): 2}", (2, 3)),
        ("[0.1, SR(2)]", ("1/10", 2)),
        ("[AA(2).sqrt()^2, (1+sqrt(2))*(sqrt(2)-1)]", (2, 1)),
    ],
)
def test_rational_directions(text, expected):
    direction = read_problem(BINOMIAL, typed(text)).direction
    assert direction == tuple(map(QQ, expected))
    assert all(entry.parent() is QQ for entry in direction)


@pytest.mark.parametrize(
    "text", ["sqrt(2)", "AA(2).sqrt()", "QQbar(2).sqrt()", "QuadraticField(2).gen()"]
)
def test_algebraic_directions(text):
    first, second = read_problem(BINOMIAL, [typed(text), 1]).direction
    assert (first.parent(), second.parent()) == (AA, QQ)
    assert first == AA(sqrt(2))


@pytest.mark.parametrize(
    ("text", "error", "message"),
    [
        ("[1]", ValueError, r"length 1.*\(x, y\)"),
        ("[1, 1, 1]", ValueError, "length 3"),
        ("[1, -1]", ValueError, "negative"),
        ("[1, 1-sqrt(2)]", ValueError, "negative"),
        ("[0, 0]", ValueError, "all zero"),
        ("{x: 1, y: 1, z: 1}", ValueError, "unknown variable z"),
        ("{x: 1}", ValueError, "no entry for y"),
        ("{x: 1, 'x': 2, y: 1}", ValueError, "twice"),
        ("{x+y: 1}", TypeError, "not a variable"),
        ("[pi, 1]", ValueError, "pi is not a real algebraic"),
        ("[I, 1]", ValueError, "not a real algebraic"),
        ("[(-8)^(1/3), 1]", ValueError, "not a real algebraic"),
        ("[0.12345678912*sqrt(2), 1]", ValueError, "rounded"),
        ("[x, 1]", ValueError, "not a real algebraic"),
        ("[NumberField(x^2-2, 'a').gen(), 1]", ValueError, "embedding"),
        ("[sqrt(2.0), 1]", ValueError, "rounded"),
        ("[True, 1]", TypeError, "not an exact real"),
        ("['1', 1]", TypeError, "not an exact real"),
        ("'11'", TypeError, "list, tuple, vector or dict"),
        ("{1, 2}", TypeError, "list, tuple, vector or dict"),
    ],
)
def test_bad_directions(text, error, message):
    r = typed(text)
    with pytest.raises(error, match=message):
        read_problem(BINOMIAL, r)


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("1/(1-x-y^(10^9))", "degree"),
        ("1/(1-x-y^(10^400))", "degree"),
        ("1/(2-(1+x+y+z)^100000)", "degree"),
        ("1/(1-x^6000-y)^2", "degree"),
        ("1/(1-PolynomialRing(QQ, 't', sparse=True).gen()^20000)", "degree"),
        ("1/(2-(1+x+y+z)^1000)", "number of terms"),
        ("(1+x+y+z)^1000/(1-x)", "number of terms"),
        ("sum(1/(1-k*x-y-z) for k in range(400))", "number of terms"),
        ("1/(1-sum(SR.var('v', 51)))", "number of variables"),
        ("1/prod(1-k*x for k in range(1, 502))", "number of factors"),
        ("1/(1-2^200000*x)", "number of bits"),
        ("1/(1-1e1000000*x)", "number of bits"),
        ("1/(1-(x+2^1000)^1000)", "number of bits"),
    ],
)
def test_limits_are_named(text, limit):
    F = typed(text)
    with pytest.raises(SizeLimitError, match=f"limit on the {limit}"):
        read_problem(F)


def test_large_input_within_the_limits():
    assert summary(1 / (1 - x**1000 - y**1000))[2] == [("1 - x^1000 - y^1000", 1)]
    assert summary(1 / (1 - 2**1000 * x - y))[2] == [(f"1 - {2**1000}*x - y", 1)]
    assert summary(1 / (1 - x - y - z) ** 3000)[2] == [("1 - x - y - z", 3000)]
    ((H, _),) = read_problem(1 / (1 - sum(SR.var("v", 50)))).source.factors
    assert 1 - sum(H.parent().gens()) == H


def test_long_and_deep_expressions():
    numerator = read_problem(((1 + x + y) ** 70).expand()).source.numerator
    assert numerator == (1 + sum(numerator.parent().gens())) ** 70
    horner = SR(1)
    for _ in range(1100):
        horner = 1 + x * horner
    assert read_problem(horner).source.numerator.coefficients() == [1] * 1101


def test_read_polynomial():
    ring = PolynomialRing(QQ, "a, b", order="lex")
    a, b = ring.gens()
    assert read_polynomial((x + 0.5) * y**2, ["y", "x"], ring) == (b + QQ("1/2")) * a**2
    assert read_polynomial(ZZ["z, x"].gen(1) + 1, ["y", "x"], ring) == b + 1
    assert read_polynomial((x**2 - y**2) / (x - y), ["x", "y"], ring) == a + b
    assert read_polynomial(7, ["x", "y"], ring).parent() is ring
    assert read_polynomial(0, ["x", "y"], ring) == 0
    assert read_polynomial(x**2, ["x"], QQ["t"]) == QQ["t"].gen() ** 2
    for bad, message in [(1 / x, "not a polynomial"), (BINOMIAL, "not a poly"), (z, "unknown")]:
        with pytest.raises(ValueError, match=message):
            read_polynomial(bad, ["x", "y"], ring)


def test_read_linear_form():
    assert read_linear_form(2 * x + 4 * z, ["z", "y", "x"]) == (4, 0, 2)
    assert read_linear_form(x / 2 - y / 3, ["x", "y"]) == (3, -2)
    assert read_linear_form(QQ["y"].gen(), ["x", "y"]) == (0, 1)


@pytest.mark.parametrize(
    ("form", "message"),
    [
        (x * y, "not linear"),
        (1 / x, "not linear"),
        (x + 1, "constant term"),
        (x + z, "unknown variable z"),
        (sage.all.sin(x), "linear form"),
        (0, "zero"),
    ],
    ids=str,
)
def test_bad_linear_forms(form, message):
    with pytest.raises(ValueError, match=message):
        read_linear_form(form, ["x", "y"])


def test_variable_name():
    variables = [x, "x", QQ["x"].gen(), ZZ["y, x"].gen(1), QQ["x"].fraction_field().gen()]
    assert [variable_name(v) for v in variables] == ["x"] * 5
    for bad in (2 * x, 1, "x + y", QQ["x"].gen() ** 2):
        with pytest.raises(TypeError, match="not a variable"):
            variable_name(bad)


def test_read_count():
    assert type(read_count(ZZ(3), "count")) is int
    assert read_count(0, "count", minimum=0) == 0
    with pytest.raises(ValueError, match="count must be at least 1"):
        read_count(0, "count")
    for bad in (True, 2.0, "2", None, QQ("1/2")):
        with pytest.raises(TypeError, match="count must be an integer"):
            read_count(bad, "count")
