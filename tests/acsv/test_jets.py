"""The series of a closed form at a point, against the derivatives that the symbolic ring takes."""

import pytest
from sage.all import QQ, SR, ComplexBallField, factorial

from sage_acsv.algebra.functions.form import QUOTIENT, Form
from sage_acsv.algebra.functions.jets import Jets, Singular
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.reading.closed import read_form
from sage_acsv.routes.acsv.transcendental.factors import Factoring, product_of

x, y = SR.var("x y")
RING, BALLS, LENGTH = polynomial_ring(2), ComplexBallField(256), 4
POINT = QQ(1) / 3, QQ(-2) / 5
SCALARS = pytest.mark.parametrize("scalar", [Number.of, BALLS], ids=["numbers", "balls"])


def form(F):
    """The tree of a function, with polynomials for its leaves."""
    return product_of(Factoring(RING).of(read_form(F, ["x", "y"], checks=False)))


def pairs(jets, tree, F, at):
    """Yield each coefficient of the jet as a ball, with that of Taylor's formula for F."""
    for i in range(LENGTH):
        for j in range(LENGTH - i):
            found = jets.of(tree)[i + j].get(jets.ring.key(*[0] * i, *[1] * j), 0)
            derivative = F.diff(x, i).diff(y, j).subs(x=at[0], y=at[1])
            expected = BALLS(derivative) / (factorial(i) * factorial(j))
            yield found.ball(256) if isinstance(found, Number) else BALLS(found), expected


def assert_agrees(jets, tree, F, at):
    for found, expected in pairs(jets, tree, F, at):
        assert found.overlaps(expected) and found.rad() < 1e-40


@SCALARS
@pytest.mark.parametrize(
    "text",
    [
        "exp(x*y + x)*(1 + x^3*y^2)",
        "sin(x + y^2)*cos(x*y) + sqrt(2)*x",
        "log(1 + x - y)/(2 - exp(y))^2",
        "(1 + sin(x)*y)^(-2/3) + (x + exp(y))^5",
        "sqrt(2 + log(1 - x*y)) + tan(x/(1 - y))",
    ],
)
def test_against_derivatives(text, scalar):
    F, point = SR(text), list(map(scalar, POINT))
    assert_agrees(Jets.around(point, LENGTH, additive=True), form(F), F, POINT)
    scaled = F.subs(x=POINT[0] * x.exp(), y=POINT[1] * y.exp())
    assert_agrees(Jets.around(point, LENGTH), form(F), scaled, (0, 0))


def test_a_second_derivative_has_its_factorial():
    jets = Jets.around([Number.of(0), Number.of(3)], 3, additive=True)
    tree = form((x * y).exp())
    assert [jets.derivative(tree, *axes).data for axes in ((), (0,), (0, 0), (0, 1))] == [
        1,
        3,
        9,
        1,
    ]


def quotient():
    """A node with no pole on x = y, its value elsewhere, and a polynomial with its jet there."""
    dividend = (x - y).exp() - 1 - x + y
    node = Form(QUOTIENT, (form(dividend),), (0, Form.polynomial(RING.gen(1)), 2))
    near = sum((x - y) ** k / factorial(k + 2) for k in range(LENGTH))
    return node, dividend / (x - y) ** 2, near


@SCALARS
def test_a_quotient_on_and_off_the_zeros_of_its_divisor(scalar):
    node, F, near = quotient()
    for at, expected in ((POINT, F), ((POINT[0], POINT[0]), near)):
        assert_agrees(Jets.around(list(map(scalar, at)), LENGTH, additive=True), node, expected, at)


@pytest.mark.parametrize("offset", [0, QQ(1) / 40], ids=["across", "beside"])
def test_a_quotient_on_a_box_encloses_its_jet_at_each_point(offset):
    (node, F, _), radius = quotient(), QQ(1) / 100
    box = [BALLS(POINT[0] + offset).add_error(radius), BALLS(POINT[0]).add_error(radius)]
    jets = Jets.around(box, LENGTH, additive=True)
    for side in (radius, -radius):
        at = POINT[0] + offset + side, POINT[0] - side
        assert all(a.overlaps(b) and a.rad() < 0.1 for a, b in pairs(jets, node, F, at))


@pytest.mark.parametrize(
    ("text", "centre"), [("exp(y)/(1 - x)", 1), ("log(1 - x)", 2), ("(1 - x)^(1/3)", 2)]
)
def test_a_box_that_meets_a_pole_or_a_cut_is_refused(text, centre):
    box = [BALLS(centre).add_error(QQ(1) / 10), BALLS(1)]
    with pytest.raises(Singular):
        Jets.around(box, 1).of(form(SR(text)))
