"""Puiseux series, continuation and differential equations, on curves whose roots are known."""

import pytest
from sage.all import QQ, binomial

from sage_acsv.algebra.curves.branch import branches
from sage_acsv.algebra.curves.continuation import Path, all_roots
from sage_acsv.algebra.curves.curve import Curve, Orbit
from sage_acsv.algebra.curves.fields import RATIONALS
from sage_acsv.algebra.curves.operators import equation
from sage_acsv.algebra.curves.places import places
from sage_acsv.algebra.curves.sums import SumOverRoots
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.algebra.solving.singular import polynomial_ring

t, u = polynomial_ring(2).gens()
T, HALF = UNIVARIATE.gen(), QQ("1/2")


@pytest.mark.parametrize(
    ("polynomial", "shapes"),
    [
        (u**2 - t**3, [(2, 1)]),
        (u**2 - 2 * t**2 - t**3, [(1, 2)]),
        ((u**2 - t**3) ** 2 - 4 * t**5 * u - t**7, [(4, 1)]),
        ((u - t) * (u - t - t**5) * (u**3 - 2 * t), [(1, 1), (1, 1), (3, 1)]),
        ((u - t) * ((u - t) ** 2 - t**5), [(1, 1), (2, 1)]),
    ],
)
def test_places_have_their_ramification_and_solve_the_equation(polynomial, shapes):
    terms = Curve(polynomial).terms
    found = places(terms, RATIONALS, QQ(0), QQ(0))
    assert sorted((p.ramification, len(p.field.embeddings)) for p in found) == shapes
    for place in found:
        s = place.field.ring.gen()
        value = polynomial(place.scale * s**place.ramification, place.root.to(40))
        assert not value.truncate(40)


def test_branches_are_the_binomial_series():
    found = [b.coefficients(8) for b in branches(Curve(u**2 - t**2 * (1 + t)))]
    expected = [[0, *(sign * binomial(HALF, k) for k in range(7))] for sign in (-1, 1)]
    assert sorted([c.data for c in terms] for terms in found) == expected


@pytest.mark.parametrize(("point", "returns"), [(HALF, True), (QQ(1), False)])
def test_a_turn_tells_a_crossing_from_a_branch_point(point, returns):
    curve = Curve(u**2 - (1 - 2 * t) ** 2 * (1 - t))
    zeros = {-f[0]: Orbit(f).zeros[0] for f in curve.singular_factors}
    path = Path(zeros[point], list(zeros.values()), QQ("1/8"), QQ("1/4"), 192)
    assert path.follow(curve, all_roots(curve, path.start)[:1]).returns() is returns


@pytest.mark.parametrize("point", [T - 1, T**2 - T - 1])
def test_the_indicial_bound_is_the_exponent_of_a_power(point):
    power = SumOverRoots(u**3 - point(t), 1, u**17 + u, u**0)
    assert equation([power], 1).largest_exponent(point) == QQ("17/3")
    assert equation([power], 2).largest_exponent(point) >= QQ("17/3")
