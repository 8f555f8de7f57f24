"""Numbers with exp and log: identities are proved, and near misses are not."""

import pytest
from sage.all import QQ, ComplexBallField

from sage_acsv import UndecidedError
from sage_acsv.algebra.numbers.analytic import (
    PI,
    coordinate,
    cos,
    exp,
    log,
    log_near,
    normalized,
    polygamma,
    sin,
    unknown,
)
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.normal import IMAGINARY
from sage_acsv.algebra.numbers.solutions import Solution

ONE, TWO, THREE = map(Number.of, (1, 2, 3))
TINY = QQ(1) / 10**400


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (exp(log(TWO) * 3), 8),
        (log(TWO * 3), log(TWO) + log(THREE)),
        (sin(ONE) ** 2 + cos(ONE) ** 2, 1),
        (sin(PI / 6), QQ(1) / 2),
        (log(-TWO), log(TWO) + PI * IMAGINARY),
        (log(exp(IMAGINARY * 7)), IMAGINARY * 7 - PI * IMAGINARY * 2),
        ((log(TWO) + 1).root(2) ** 2, log(TWO) + 1),
        (~(exp(ONE) - 1) + 1, ~(ONE - exp(-ONE))),
    ],
)
def test_identities(left, right):
    assert left.equals(right) and not left.equals(Number.of(right) + TINY)


def test_what_has_no_known_identity_is_refused():
    with pytest.raises(UndecidedError):
        polygamma(1, 1).equals(PI * PI / 6)


def test_a_solution_satisfies_its_equation():
    x, field = unknown(0, real=True), ComplexBallField(128)
    omega = field(1).lambert_w()
    w = coordinate(Solution.near([x * exp(x) - 1], [field(omega.real())]), 0)
    assert w.real and exp(-w).equals(w) and w.ball(1000).accuracy() > 990
    assert Solution.near([x * exp(x) - 1], [field(1) / 2]) is None
    assert Solution.near([(x - 1) * (x - 1)], [field(1)]) is None


def test_an_equation_that_is_one_logarithm_does_not_divide_every_number():
    x, omega = unknown(0, real=True), ComplexBallField(128)(1).lambert_w()
    equation = log_near(x + 1 - x * x * exp(x), omega**0, omega.imag())
    w = coordinate(Solution.near([equation], [omega.parent()(omega.real())]), 0)
    assert not (exp(w * TINY) - 1).is_zero()


@pytest.mark.parametrize("sign", [1, -1])
def test_roots_of_numbers_whose_sign_is_hidden_by_cancellation(sign):
    tiny = QQ(sign) / 10**100
    for small in (log(ONE + tiny), exp(ONE * tiny) - 1, log(TWO + tiny) - log(TWO)):
        root = normalized((small * sign).root(2))
        for each in (root, root.conjugate(), normalized(root.conjugate() + root)):
            ball = each.enclosure(64)
            assert ball.real() > 0 and ball.imag().contains_zero()
