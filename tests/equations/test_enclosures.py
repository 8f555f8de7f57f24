"""Proved polydisks and expansions hold the true solution, which Arb's Lambert function gives."""

import random

import pytest
from sage.all import QQ, RBF, SR, ComplexBallField, exp, lambert_w, log

from sage_acsv import implicit_series
from sage_acsv.algebra.equations.polydisks import Inverse, Polydisk, Tangent
from sage_acsv.algebra.equations.rotations import character
from sage_acsv.examples import form_of
from sage_acsv.routes.transfer.analytic.sweep import Sweep

a, b, x = SR.var("a b x")
BALLS = ComplexBallField(192)
SYSTEMS = {
    "exponential": (lambert_w(x), lambda w: [w]),
    "logarithm": (implicit_series(a * log(a) == x, a, 1), lambda w: [w.exp()]),
    "two unknowns": (
        implicit_series([a * exp(b) == x, b * exp(2 * a - b) == x], [a, b], [0, 0]),
        lambda w: [w, w],
    ),
}


@pytest.mark.parametrize("name", SYSTEMS)
def test_a_polydisk_holds_the_solution_and_never_a_fold(name):
    (F, solution), rng, proved = SYSTEMS[name], random.Random(0), 0
    (node,) = form_of(F).systems
    signs = [f.data[0].lc() for f in node.args]  # each input is x or -x
    for _ in range(150):
        z, radius = BALLS(rng.uniform(-0.5, 1), rng.uniform(0.01, 0.6)), QQ(2) ** -rng.randint(1, 7)
        centre = solution(z.lambert_w())
        start = Polydisk(
            [c + QQ(1) / 1000 for c in centre], [], [], {f: RBF(0) for f in node.data.bases}
        )
        tangent = Tangent.near(node.data, start, [z * sign for sign in signs], 5)
        if (found := tangent and tangent.polydisk([RBF(radius)] * len(signs))) is None:
            continue
        proved += 1
        assert abs(z + BALLS(-1).exp()) > radius
        for point in (z + radius * BALLS(QQ(k) / 8).exppii() for k in range(16)):
            if point.imag() > 0:
                gaps = (abs(u - c) for u, c in zip(solution(point.lambert_w()), found.centre))
                assert all(gap < error for gap, error in zip(gaps, found.errors))
    assert 30 < proved < 150


def test_the_bound_on_a_product_with_the_inverse():
    rng = random.Random(1)
    rows = [{j: BALLS(rng.uniform(-1, 1), rng.uniform(-1, 1)) for j in range(3)} for _ in range(3)]
    inverse, radii = Inverse(rows, BALLS), [RBF(1), RBF(2), RBF(5)]
    columns = [inverse.times([BALLS(int(i == j)) for i in range(3)]) for j in range(3)]
    for i, bound in enumerate(inverse.bounds(radii)):
        worst = sum(abs(column[i]) * r for column, r in zip(columns, radii))
        assert worst < bound < 2 * worst


@pytest.mark.parametrize("depth", [1, 3, 6])
def test_the_expansion_at_a_fold_is_within_its_remainder(depth):
    form = form_of(lambert_w(-x))
    (disk,) = next(Sweep(form, "x").circles())
    local = disk.expanded(depth, lambda expand: expand(form))
    assert local.size.is_finite() and local.order >= depth - QQ(1) / 2
    for k in range(-7, 8):
        w = BALLS(QQ(k) / 8).exppii() * disk.radius
        terms = sum(c.ball(192) * w**power for (power, _), c in local.terms.items())
        assert (
            abs((-(-1 - w).exp()).lambert_w() - terms)
            < local.size * RBF(disk.radius) ** local.order
        )


@pytest.mark.parametrize(
    ("equation", "turn", "expected"),
    [
        (a == x * a.cosh(), "1/2", "1/2"),
        (a == x * (1 + a * a.arctan()), "1/2", "1/2"),
        (a == x**2 * exp(a), "1/2", "0"),
        (a == x * exp(a**3), "1/3", "1/3"),
        (a == x * exp(a**3), "1/2", None),
        (a == x * a.cosh() + x**100, "1/2", None),
        (a == x * (1 + log(1 + a) ** 2), "1/2", None),
    ],
)
def test_a_period_is_proved_only_if_it_is_one(equation, turn, expected):
    found = character(form_of(implicit_series(equation, a, 0)), QQ(turn))
    assert found == (expected and QQ(expected))
