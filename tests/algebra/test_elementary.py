"""The table of elementary functions: its rows agree, a new one works, and no other kind does."""

import pickle
from dataclasses import replace
from operator import methodcaller

import pytest
from sage.all import QQ, SR, ZZ, ComplexBallField, binomial, erf, factorial, pi

from sage_acsv import OutOfScaleError, analyze, diagonal_coefficients
from sage_acsv.algebra.functions import elementary
from sage_acsv.algebra.functions.elementary import (
    BRANCH_POINT,
    FUNCTIONS,
    POLE,
    Derivative,
    Elementary,
    power,
)
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.functions.germs import Germs
from sage_acsv.algebra.functions.jets import Jets
from sage_acsv.algebra.functions.orders import order_along
from sage_acsv.algebra.functions.scalars import ball_scalars
from sage_acsv.algebra.functions.summands import Summand, constant_value, summands_of
from sage_acsv.algebra.functions.taylor import Taylor
from sage_acsv.algebra.functions.weights import of_weight_zero
from sage_acsv.algebra.numbers.analytic import PI, Analytic, exp, is_identically_zero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.series import SeriesRing
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.examples import form_of, point_of
from sage_acsv.reduction.restriction import _folded
from sage_acsv.routes.acsv.terms.cofactor import Cofactor
from sage_acsv.routes.acsv.terms.frame import Frame
from sage_acsv.routes.acsv.terms.germ import Germ
from sage_acsv.routes.transfer.analytic.cells import CellEnclosure
from sage_acsv.routes.transfer.analytic.exact_singularities import equations_of
from sage_acsv.routes.transfer.analytic.local_expansions import LocalExpansions
from sage_acsv.routes.transfer.analytic.singular_parts import SingularParts
from sage_acsv.routes.transfer.analytic.variation import Variation

x, y = SR.var("x y")
BALLS, LENGTH = ComplexBallField(256), 6

NEW_ROWS = [
    Elementary(
        "cosh", Derivative(1, "sinh"), methodcaller("cosh"), 1, lambda u: (exp(u) + exp(-u)) / 2
    ),
    Elementary(
        "sinh", Derivative(1, "cosh"), methodcaller("sinh"), 0, lambda u: (exp(u) - exp(-u)) / 2
    ),
    # The error function has no exact value in terms of the others, but its derivative has one.
    Elementary("erf", Derivative(1, "gaussian"), methodcaller("erf"), start=0),
    Elementary(
        "gaussian",
        Derivative(-2, "gaussian", exponent=1),
        ball=lambda u: 2 * (-u * u).exp() / u.parent().pi().sqrt(),
        exact=lambda u: exp(-u * u) * 2 / PI.root(2),
        is_never_zero=True,
    ),
]
ROWS = [*FUNCTIONS.values(), *NEW_ROWS, *(power(QQ(a)) for a in (0, 1, 3, -1, -2, "1/2", "-5/3"))]
each_row = pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row.name} {row.exponent}")


@pytest.fixture(autouse=True)
def new_rows(monkeypatch):
    for row in NEW_ROWS:
        monkeypatch.setitem(elementary.FUNCTIONS, row.name, row)


def is_close(ball, other, digits=25):
    return bool(abs(BALLS(ball) - BALLS(other)) < QQ(10) ** -digits)


def by_cauchy(f, centre):
    """Taylor coefficients from values alone, by the trapezoid rule on a small circle."""
    steps = [BALLS(QQ(k) / 16).exppii() / 64 for k in range(32)]
    return [sum(f(centre + s) / s**k for s in steps) / 32 for k in range(LENGTH)]


@each_row
@pytest.mark.parametrize(
    "u", [BALLS(QQ(7) / 5), BALLS(QQ(-1) / 2, QQ(3) / 4)], ids=["real", "left"]
)
def test_the_derivative_and_each_series_agree_with_the_ball(row, u):
    def value(g):
        return g.ball(u)

    plain = [row.coefficient(k, u, value) for k in range(LENGTH)]
    assert all(map(is_close, plain, by_cauchy(row.ball, u)))
    assert is_close(row.slope(u), plain[1])

    expected = by_cauchy(lambda t: row.ball(u + t + 2 * t * t), 0)
    series = [{k: c} for k, c in enumerate([u, BALLS(1), BALLS(2)])] + [{}] * (LENGTH - 3)
    jet = row.jet(SeriesRing([0], BALLS(1)), series, lambda g: {0: value(g)})
    assert all(is_close(jet[k].get(k, 0), expected[k]) for k in range(LENGTH))

    scalars, (scale, at) = ball_scalars(256), (~u, QQ(1)) if row.singularity else (1, u)
    for each in (row, replace(row, basis=None)):
        small = scalars.series([0, 1, 2]) * scale
        found = each.series(small, LENGTH, scalars, lambda k: row.coefficient(k, at, value))
        assert all(is_close(found[k], expected[k]) for k in range(LENGTH))


@each_row
def test_the_other_entries_agree_with_the_ball(row):
    for u in (Number.of(QQ(7) / 5), Number.unity(QQ(1) / 3), PI, Number.of(row.centre)):
        assert is_close(row.at(u).ball(256), row.ball(u.ball(256)))
    assert row.start is None or is_close(row.start, row.ball(BALLS(row.centre)))
    assert (row.derivative.exponent == -1) if row.singularity else row.derivative.exponent >= 0
    above, below = (row.ball(BALLS(-2, side * QQ(10) ** -40)) for side in (1, -1))
    assert is_close(above, below) == (row.singularity != BRANCH_POINT) == (not row.of_logarithm)
    if row.of_logarithm:
        assert is_close(row.of_logarithm(BALLS(2).log() - BALLS(0, 1) * BALLS.pi()), below)
    assert row.slope(BALLS(0)).real().is_finite() == (not row.singularity)
    assert pickle.loads(pickle.dumps(row)) is row


@each_row
def test_a_local_expansion_is_within_its_remainder_of_the_ball(row):
    inner = polynomial_ring(1)({(0,): 2, (1,): -3, (2,): 1})
    form, radius = Form(row.name, (Form.polynomial(inner),), row.exponent), QQ(1) / 4
    local = LocalExpansions(None, radius, 3, lambda *_: None)(form)
    assert local.size.is_finite()
    for w in (BALLS(QQ(k) / 4).exppii() * radius for k in range(8)):
        terms = sum(c.ball(256) * w**a for (a, _), c in local.terms.items())
        assert not abs(row.ball(2 - 3 * w + w * w) - terms) > local.size * radius**local.order


def test_a_new_row_is_read_as_itself():
    assert [part.kind for part in form_of(x.cosh()).parts()] == ["fraction", "cosh"]


def test_coefficients_with_a_new_row():
    euler = diagonal_coefficients(1 / x.cosh(), count=7)
    assert [c * factorial(n) for n, c in enumerate(euler)] == [1, 0, -1, 0, 5, 0, -61]
    assert diagonal_coefficients((x + y).cosh(), count=4) == [
        1 / factorial(n) ** 2 for n in range(4)
    ]
    # The divisor cancels: sinh(x) - sinh(y) is the sum of the (x^k - y^k)/k! with k odd.
    quotient = diagonal_coefficients((x.sinh() - y.sinh()) / (x - y), count=3)
    assert quotient == [1 / factorial(2 * n + 1) for n in range(3)]
    scaled = diagonal_coefficients(erf(x) * pi.sqrt() / 2, count=6)
    assert scaled == [0, 1, 0, QQ(-1) / 3, 0, QQ(1) / 10]
    last = diagonal_coefficients(erf(x) * pi.sqrt() / 2, count=302)[-1]
    assert last == 1 / (301 * factorial(150))


@pytest.mark.parametrize(
    ("text", "r"),
    [
        ("1/(2 - cosh(x))", [2]),
        ("sqrt(1 - sinh(x))", [1]),
        ("cosh(sqrt(1 - x) + 1)", [1]),
        ("cosh(x + y)/(1 - x - y)", [1, 1]),
        ("cosh(x*y + x)/sqrt(1 - x - y)", [2, 1]),
        ("1/(1 - y*sinh(x) - x)", [2, 1]),
        ("cosh(y)/(1 - x*cosh(x + y))", [1, 0]),
    ],
)
def test_a_new_row_gives_what_exponentials_give(text, r, monkeypatch):
    result = analyze(SR(text), r, expansion_precision=3)
    monkeypatch.undo()
    assert not {"cosh", "sinh"} & {part.kind for part in form_of(SR(text)).parts()}
    expected = analyze(SR(text), r, expansion_precision=3)
    assert is_close(result(30, prec=200) / expected(30, prec=200), 1)


def test_asymptotics_with_a_new_row_in_closed_form():
    root = BALLS(2).arccosh()  # the poles at +-root have the residues -+1/sqrt(3)
    found = analyze(1 / (2 - x.cosh()), [2])(10, prec=200)
    assert is_close(found, 2 / (BALLS(3).sqrt() * root**21))
    found = analyze((x + y).cosh() / (1 - x - y))(10, prec=200)
    assert is_close(found, BALLS(1).cosh() * 4**10 / (10 * BALLS.pi()).sqrt())


def test_a_new_row_with_no_exact_value():
    ((base, _, _, constant),) = pickle.loads(pickle.dumps(analyze(erf(x) / (1 - 2 * x)))).tuples()
    assert (base, constant) == (2, erf(QQ(1) / 2))
    # The coefficient of t^(2n) in erf(t)/(1 - t) is erf(1), up to an error that falls like 1/n!.
    found = analyze(erf(x + y) / (1 - x - y), expansion_precision=4)(100, prec=200)
    assert is_close(BALLS(found) / (BALLS(1).erf() * binomial(ZZ(200), 100)), 1, digits=9)
    with pytest.raises(OutOfScaleError, match="erf of a logarithm"):
        analyze(erf((1 - x).log()))


def test_the_zeros_of_such_a_row():
    root = BALLS(analyze(1 / (1 - 2 * erf(x))).tuples()[0][0].n(200)) ** -1
    assert is_close(2 * root.erf(), 1)
    F = 1 / (1 - x - y * erf(x) * pi.sqrt() / 2)
    exact = diagonal_coefficients(F, [2, 1], count=9)[-1]
    assert abs(analyze(F, [2, 1], expansion_precision=3)(8) / exact.n() - 1) < 1e-4


def test_values_of_such_a_row_are_told_apart_by_their_arguments():
    at = elementary.function("erf").at
    assert is_identically_zero(at(PI * 2) - at(PI + PI))
    assert not is_identically_zero(at(PI * 2) - at(PI))


def unknown(f):
    return Form("airy", (Form.polynomial(f),))


(t,), (u, v) = polynomial_ring(1).gens(), polynomial_ring(2).gens()
NEAR = BALLS(0).add_error(QQ(1) / 10)
EVALUATORS = {
    "taylor": lambda: Taylor().lead(unknown(t)),
    "germs": lambda: Germs(2).orders(unknown(u)),
    "orders": lambda: order_along(unknown(u), u - v, lambda _: 0),
    "summands": lambda: summands_of(unknown(u), u.parent()),
    "constants": lambda: constant_value(unknown(u**0)),
    "weights": lambda: of_weight_zero(Summand(u**0, (-1, 0), {}, {}, (unknown(u),)), [1, 0]),
    "jets": lambda: Jets.around([NEAR, NEAR], 2).of(unknown(u)),
    "local": lambda: LocalExpansions(None, QQ(1) / 2, 2, lambda *_: None)(unknown(t)),
    "singular parts": lambda: SingularParts(unknown(t)),
    "equations": lambda: equations_of(unknown(t), NEAR, {}),
    "enclosure": lambda: CellEnclosure(
        SingularParts(Form("power", (unknown(t),), QQ(-1))), NEAR, {}, 0
    ),
    "variation": lambda: Variation(NEAR, lambda _: NEAR, lambda _: NEAR, 99).bound(
        Form("airy", (Form("number"),))
    ),
    "numbers": lambda: Analytic("airy", (PI,)).ball(),
    "normal form": lambda: is_identically_zero(Analytic("airy", (PI,))),
}


@pytest.mark.parametrize("name", EVALUATORS)
def test_an_unknown_kind_is_an_error(name):
    with pytest.raises(ArithmeticError, match="is called 'airy'"):
        EVALUATORS[name]()


@pytest.mark.parametrize("name", ["taylor", "local", "enclosure"])
def test_a_new_pole_does_not_get_the_rule_of_a_power(name, monkeypatch):
    row = Elementary("airy", Derivative(-1, "airy", -1), lambda u: ~u, 1, singularity=POLE)
    monkeypatch.setitem(elementary.FUNCTIONS, row.name, row)
    with pytest.raises(ArithmeticError, match="singularity of 'airy' has no rule"):
        EVALUATORS[name]()


def test_an_unknown_kind_is_an_error_in_a_cofactor_and_a_restriction():
    airy = Form("airy", (Form.polynomial(u**0),))
    with pytest.raises(ArithmeticError, match="is called 'airy'"):
        _folded(airy, u.parent())
    germ = Germ(point_of(1 / (1 - x - y)))
    germ.model = replace(germ.model, summand=Summand(u**0, (0, 0), {}, {}, (unknown(u),)))
    with pytest.raises(ArithmeticError, match="is called 'airy'"):
        Cofactor(germ, Frame(SeriesRing([0, 0], germ.at.one), [], [], []), []).series(2)
