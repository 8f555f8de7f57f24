"""Functions of one variable with exp, log and sines, against closed forms and their series."""

import random

import pytest
from sage.all import (
    CBF,
    QQ,
    RBF,
    SR,
    ComplexField,
    RealField,
    bernoulli,
    euler_number,
    factorial,
    lambert_w,
)

from sage_acsv import (
    NoPowerSeriesError,
    OutOfScaleError,
    SizeLimitError,
    UndecidedError,
    analyze,
    diagonal_asy,
    diagonal_coefficients,
)
from sage_acsv.algebra.numbers.balls import reciprocal
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.reading.function import read_problem
from sage_acsv.routes.transfer.analytic.log_puiseux import LocalExpansion

x, n = SR.var("x n")
REALS, COMPLEX = RealField(200), ComplexField(200)


def relative_error(F, orders, index, r=1):
    """The distance from the series near an index, over the size of the coefficients there."""
    result, indices = analyze(F, [r], expansion_precision=orders), range(index, index + 6)
    exact = read_problem(F).source.coefficients([[r * i] for i in indices], 200)
    exact = [REALS(c.real().mid()) if hasattr(c, "rad") else REALS(c) for c in exact]
    growth = REALS(result.error_term[0])
    errors = [abs(result(i, prec=200) - c) / growth**i for i, c in zip(indices, exact)]
    return max(errors) / max(abs(c) / growth**i for i, c in zip(indices, exact))


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("1/(2 - exp(x))", [("1/log(2)", "1", "1/(2*log(2))")]),
        ("exp(-x)/(1 - x)", [("1", "1", "exp(-1)")]),
        ("exp(-x/2 - x^2/4)/sqrt(1 - x)", [("1", "1/sqrt(n)", "exp(-3/4)/sqrt(pi)")]),
        ("log(1/(1 - x))/(1 - x)", [("1", "log(n)", "1"), ("1", "1", "euler_gamma")]),
        ("tan(x) + sec(x)", [("2/pi", "1", "4/pi")]),  # the pole at -pi/2 is removable
        ("1/(1 - sin(x))", [("2/pi", "n", "8/pi^2")]),  # a double zero
        ("1/(1 + log(1 - x))", [("e/(e - 1)", "1", "1/(e - 1)")]),
        ("1/(1 - pi*x)", [("pi", "1", "1")]),
        ("sqrt(exp(x)*(1 - x)^2)/(1 - x/2)", [("1/2", "1", "-e")]),  # past a zero of the root
        ("sin(pi*x)/((1 - x)*(1 - 2*x/5))", [("2/5", "1", "-2/3")]),
        ("1/(2 - exp(x + x^2))", [("2/(sqrt(1 + 4*log(2)) - 1)", "1", None)]),
    ],
)
def test_closed_forms(text, terms):
    found = diagonal_asy(SR(text))
    assert len(found) == len(terms)
    for (a, growth, c, d), (base, power, constant) in zip(found, terms):
        assert a.parent() is SR or a in QQ
        assert abs(COMPLEX(a) - COMPLEX(SR(base))) < 1e-55 and str(growth) == power
        assert constant is None or abs(COMPLEX(c) * COMPLEX(d) - COMPLEX(SR(constant))) < 1e-55


def test_classical_numbers():
    assert abs(analyze(x / (x.exp() - 1), egf=x)(100) / bernoulli(100) - 1) < 1e-15
    assert abs(analyze(1 / x.cosh(), egf=True)(60) / euler_number(60) - 1) < 1e-15
    harmonic = analyze(-(1 - x).log() / (1 - x), expansion_precision=8)
    assert abs(harmonic(100, prec=100) - sum(QQ(1) / k for k in range(1, 101))) < 1e-18


@pytest.mark.parametrize(
    "text",
    [
        "1/(1 - x*exp(x))",
        "1/(1 - x*exp(-4*x))",  # a pair at an irrational angle
        "1/(cos(x) - x^2)",  # a rotation of a certified point
        "1/(1 + cos(x) + 2*x^2)",  # a certified point on the imaginary axis
        "1/(1/2 - x - x*arctan(x))",  # a real zero of an equation that is not real as written
        "sin(x)/(2 + cos(x))",
        "exp(x)/(1 - x^6)",
        "1/(1 + exp(x)/(10 - 20*x))",  # past a pole of a part
        "(4 - 3*exp(x))^(-5/3)",
        "log(1 - x)^2/(1 - x)",
        "log(1 - x)/sqrt(1 - x^2)",
        "(1 - x)^x",
        "exp(sqrt(1 - 4*x))",
        "sqrt(1 - x*exp(x))",
        "arcsin(x)",
        "arcsinh(2*x/(1 + 3*x))",  # the argument of its logarithm tends to 0 at a pole
        "1/(1 - x*cot(x))",  # terms of the denominator cancel near 0
        "x^5/(exp(x) - 1 - x - x^2/2 - x^3/6 - x^4/24)",
        "sqrt(1001/1000 - cos(x))*log(1 - x/2)",
        "arcsin(1 - x^4)/(1 - 2*x)",  # real, though it starts at a branch point of arcsin
        "sqrt((1 - x)^3*exp(4*x))",
        "log(exp(5*x)*(1 + x^2))*exp(x)",  # the argument winds past the cut on the way to i
        "((1 + x^2)*exp(4*x))^(1/3)",
        "1/(2 - exp(10^9*x))",
        "log(2 - exp(x))*sqrt(2 + x)",
        "log(1 - x) + (x + 1)^2 - x^2 - 2*x - 1",  # a rational part that is zero
        "1/(1 - 2*x*exp(x) + x^2*exp(2*x))",  # double zeros with no closed form, multiplied out
        "1/(cos(x)^2 - 2*x*cos(x) + x^2)",
        "1/(1 - arcsin(x))",  # points that are real only as the function is
        "sqrt(1 - x - arcsin(x))",
        "x/log(1 + x - x^2*exp(x))",
    ],
)
def test_series(text):
    assert relative_error(SR(text), 8, 300) < 1e-10


@pytest.mark.parametrize("text", ["(1 - x)^sqrt(1 - x)", "1/(9 + (1 - x)^(1/3)*log(1 - x))"])
def test_a_function_of_a_root_times_a_logarithm(text):
    assert relative_error(SR(text), 4, 300) < 1e-4


@pytest.mark.parametrize(
    ("text", "base", "constant"),
    [
        ("exp(x)/((1 - x)*(1 - 101*x/100))", "101/100", "101*exp(100/101)"),
        ("exp(x)/((1 - x)*(1 - x - x/10^30))", "1 + 1/10^30", "(10^30 + 1)*exp(1/(1 + 1/10^30))"),
        ("exp(x)/((1 - x)^2 + 1/10^4)", "1/(1 - I/100)", "exp(1 - I/100)*50/(I + 1/100)"),
        ("exp(x)/((1 - x)^5 - 1/10^20)", "10000/9999", "exp(9999/10000)*2*10^19/9999"),
        ("log(1/((1 - x)*(1 - 101*x/100)))", "101/100", "1"),
        ("1/(exp(2*x) - 4001/1000*exp(x) + 2001/500)", "1/log(2)", "500/log(2)"),
    ],
)
def test_zeros_that_are_close(text, base, constant):
    """The constant at a simple pole is minus the residue over the pole."""
    found = [(COMPLEX(a), COMPLEX(c) * COMPLEX(d)) for a, _, c, d in diagonal_asy(SR(text))]
    base, constant = COMPLEX(SR(base)), COMPLEX(SR(constant))
    assert len(found) == 1 + bool(base.imag())
    assert any(abs(a / base - 1) < 1e-55 and abs(d / constant - 1) < 1e-25 for a, d in found)


def test_many_zeros_on_the_circle():
    logarithm, poles = analyze((1 - x**50).log()), analyze(x.exp() / (1 - x**50))
    assert abs(logarithm(500) + QQ(1) / 10) < 1e-15 and abs(logarithm(501)) < 1e-15
    assert abs(poles(503) - sum(QQ(1) / factorial(k) for k in range(3, 504, 50))) < 1e-15


def test_a_tiny_residue_at_a_zero_of_a_logarithm():
    ((base, _, _, _),) = diagonal_asy(SR("(exp(x/10^200) - 1)/log(1 + x - x^2*exp(x))"))
    assert abs(base.n(200) * lambert_w(1).n(200) - 1) < 1e-55


def test_a_pole_of_high_order():
    ((_, growth, _, constant),) = diagonal_asy(x.exp() / (1 - x) ** 40)
    assert growth == n**39 and constant * factorial(39) == SR(1).exp()


def test_a_double_zero_at_a_removable_point():
    ((base, growth, c, d),) = diagonal_asy(SR("1/(sin(pi*x)/(1 - x) - pi)"))
    assert (base, growth) == (1, n) and abs(COMPLEX(c * d) * REALS.pi() ** 3 + 6) < 1e-55


def test_a_sum_keeps_its_remainder_above_each_logarithm():
    one, radius = Number.of(1), QQ(1) / 2
    first = LocalExpansion({(QQ(1), 1): one}, QQ(2), RBF(0), radius)
    for a in (QQ(k) / 16 for k in range(1, 16)):
        total = first + LocalExpansion({(a, 1): one}, QQ(1), RBF(0), radius)
        assert (a, 1) in total.terms or total.order < a


@pytest.mark.parametrize("text", ["exp(x^2/(9 - x^2))", "log(1 - log(1 - x/3))"])
def test_a_refusal_owns_to_poles_that_cancel(text):
    with pytest.raises(OutOfScaleError, match=r"poles .*cancel in the direction"):
        analyze(SR(text) + x * x.cos() / (1 - x**2), [2])


def test_other_directions():
    assert relative_error(1 / (2 - x.exp()).sqrt(), 6, 100, r=3) < 1e-10
    # The poles at +-pi/2 cancel in the even part, and leave that at 3.
    ((base, _, _, constant),) = diagonal_asy(x.tan() + 1 / (3 - x), [2])
    assert (base, constant) == (QQ(1) / 9, QQ(1) / 3)


def test_a_pole_beside_a_branch_point():
    ((base, _, _, _),) = diagonal_asy(1 / (1 + (1 - x).log() / 40))
    assert abs(1 - 1 / REALS(base) - REALS(-40).exp()) < 1e-50


def test_the_error_has_its_logarithm():
    assert str(analyze((1 - x).log() ** 2 / (1 - x)).error_term[1]) == "log(n)/n"


def test_printed_angles_are_true():
    assert "cos(pi*n/2 - 1)" in repr(analyze(x.exp() / (1 + x**2)))
    assert "+ -" not in repr(analyze(x.exp() * (1 + x**2).log(), [3], expansion_precision=3))
    assert "pi" not in repr(analyze(1 / (1 - x * (-4 * x).exp())))


def test_a_certified_base():
    ((base, _, _, constant),) = diagonal_asy(1 / (1 - x * x.exp()))
    omega = lambert_w(1).n(1100)
    assert (
        abs(base.n(1000) * omega - 1) < 1e-295 and abs(constant.n(1000) * (1 + omega) - 1) < 1e-295
    )


@pytest.mark.parametrize(
    ("text", "error", "words"),
    [
        ("exp(x/(1 - 2*x))", OutOfScaleError, r"x = 1/2 the function has an essential.* is 2 for"),
        ("exp(1/(1 - x))*sin(1/(1 - x))", OutOfScaleError, "at most 1 "),
        ("exp(x)", OutOfScaleError, "entire"),
        ("sin(x)/x", OutOfScaleError, "entire"),
        ("(1 - x)^sqrt(2)", OutOfScaleError, "exponent 1.414"),
        ("log(1 - log(1 - x))", OutOfScaleError, "logarithm of a logarithm"),
        ("sin(log(1 + x))", OutOfScaleError, "not real"),
        ("cos(sqrt(1 - x))/(2 - x)", UndecidedError, "removable"),
        ("1/(1 - x) + 1/(sin(x)^2 + cos(x)^2 - 1)", UndecidedError, "not proved to be zero"),
        ("abs(x)", NoPowerSeriesError, "no power series"),
        ("exp(1/x)", NoPowerSeriesError, "essential singularity at 0"),
        ("sqrt(x)", NoPowerSeriesError, "branch point"),
        ("log(x)", NoPowerSeriesError, "logarithmic"),
        ("log(x - 1)", ValueError, "real coefficients"),
        ("arcsin(1 + x^4)/(1 - 2*x)", ValueError, r"arcsin\(x\^4 \+ 1\) is not real"),
        ("arccos(-cosh(x^2))/(1 - 2*x)", ValueError, "real coefficients"),
        ("gamma(1 + x)", ValueError, "gamma"),
    ],
)
def test_refusals(text, error, words):
    with pytest.raises(error, match=words):
        analyze(SR(text))


def test_a_search_that_is_given_up_says_where(monkeypatch):
    monkeypatch.setattr("sage_acsv.routes.transfer.analytic.sweep.MOST_CELLS", 100)
    with pytest.raises(UndecidedError, match=r"given up near x = .* no zero at all; .* \|x\| <"):
        analyze(1 / (x.cosh() + x.sinh()))


def test_exact_coefficients():
    counts = diagonal_coefficients(SR("tan(x) + sec(x)"), count=8)
    assert [c * factorial(k) for k, c in enumerate(counts)] == [1, 1, 1, 2, 5, 16, 61, 272]
    bell = diagonal_coefficients(x.exp().exp(), count=5)
    assert [QQ(c * factorial(k) / SR("e")) for k, c in enumerate(bell)] == [1, 1, 2, 5, 15]


def composed(rng, depth):
    """A function that vanishes at 0."""
    c = QQ(rng.choice([-3, -2, -1, 1, 2, 3])) / rng.choice([1, 1, 2])
    if not depth:
        return c * x ** rng.choice([1, 1, 2]) + rng.choice([0, 0, x, -(x**3)])
    f, g = composed(rng, depth - 1), composed(rng, rng.randrange(depth))
    exponent = QQ(rng.choice([-3, -1, 1, 2, 5])) / rng.choice([1, 2, 3])
    choices = [f.exp() - 1, (1 - f).log(), f.sin(), f.tan(), f.sinh(), f.cos() - 1, f.arctan()]
    return c * rng.choice([*choices, (1 - f) ** exponent - 1, f + g, f * g.exp(), f / (1 - g)])


def random_function(seed):
    rng = random.Random(f"analytic {seed}")
    f, g = composed(rng, rng.randint(1, 2)), composed(rng, rng.randint(0, 1))
    shapes = [1 / (1 - f), g.exp() / (1 - f) ** 2, (1 - f).log(), (1 + g) * (1 - f) ** QQ((-1, 3))]
    return rng.choice(shapes) if f.variables() else 1 / (2 - x.exp())


# The seeds whose nearest singularity is outside the scale, and what it is.
OUT_OF_SCALE = {
    0: "a power or a logarithm of a logarithm",  # 1/(1 + arctan(2*x))^2, at i/2
    8: "a power or a logarithm of a logarithm",  # 1/(1 - arctan(u)), where u = i
    16: "an essential singularity",  # exp(1/(1 - x^2)^3), at 1
    21: "a power or a logarithm of a logarithm",  # 1/(1 - arctan(x))^2, at i
}


@pytest.mark.parametrize("seed", range(24))
def test_random_compositions(seed):
    F = random_function(seed)
    if seed in OUT_OF_SCALE:
        with pytest.raises(OutOfScaleError, match=OUT_OF_SCALE[seed]):
            analyze(F, expansion_precision=6)
    else:  # where a second singularity is near, its terms fade only further out
        assert any(relative_error(F, 6, index) < 1e-6 for index in (200, 1400)), F


def test_the_reciprocal_of_a_wide_ball():
    rng = random.Random("reciprocal")
    for _ in range(50):
        centre, half = CBF(rng.uniform(-2, 2), rng.uniform(-2, 2)), rng.random()
        image = reciprocal(centre.add_error(half))
        edge = (
            CBF(s * half, rng.uniform(-half, half)) * CBF(0, 1) ** k
            for s in (1, -1)
            for k in (0, 1)
        )
        assert all(image.overlaps(~(centre + step)) for step in edge)
    assert reciprocal(CBF(1, 1).add_error(0.9)).real().is_finite()


def test_a_pole_at_an_extreme_distance():
    for rate in (SR(10**5).exp(), SR(-(10**5)).exp()):
        ((base, _, _, constant),) = diagonal_asy(1 / (1 - rate * x))
        assert base == rate and constant == 1
    with pytest.raises(SizeLimitError, match="Scale the variable"):
        analyze(1 / (1 - SR(10**30).exp() * x))
