"""Short cuts in factoring and in lattices, held against Sage's general algorithms."""

import random
from itertools import product

import pytest
from sage.all import QQ, ZZ, PolynomialRing, matrix, prod

from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.roots import UNIVARIATE, monic_factors
from sage_acsv.algebra.polynomials.factoring import irreducible_factors
from sage_acsv.algebra.polynomials.lattice import Chart

x, y, z = PolynomialRing(QQ, "x, y, z").gens()


def up_to_constants(factors):
    return {(f / f.lc(), power) for f, power in factors}


def test_monic_factors_of_all_small_polynomials():
    for coefficients in product((0, 1, -2, QQ((1, 4))), repeat=4):
        if f := UNIVARIATE(list(coefficients)):
            assert sorted(monic_factors(f)) == sorted(g.monic() for g, _ in f.factor())


@pytest.mark.parametrize(
    "polynomial",
    [
        x**2,
        x * y,
        1 - x**2,
        2 - x**2,
        (1 - x) ** 2,
        (1 - x - y) ** 2,
        (1 - y**3) * (1 - x - y),  # a factor that is free of the variable of lowest degree
        (1 - y**3) * (1 - x**2 - y),
        (1 - x * (y - 2)) * (1 - x - y**3),  # the value 2 lowers the degree, and hides a factor
        (y - 2) * (y + 3) * (y - 5) * (x**2 - y),  # every value gives zero
        x**2 - 4 - (y - 2) * (y + 3) * (y - 5),  # irreducible, but not at any of the values
        (1 - x**13 - y**12) * (1 + x**12 - y**13),
    ],
)
def test_factors_where_values_mislead(polynomial):
    found = irreducible_factors(polynomial)
    assert up_to_constants(found) == up_to_constants(polynomial.factor())


def test_factors_of_random_products():
    generator = random.Random(1)

    def factor():
        monomials = (prod(w ** generator.randint(0, 1) for w in (x, y, y, z)) for _ in range(3))
        return sum((generator.randint(-2, 2) * m for m in monomials), x.parent()(7))

    for _ in range(200):
        f = prod(factor() for _ in range(generator.randint(1, 2)))
        expected = [] if f.is_constant() else f.factor()  # Sage splits a unit into primes
        assert up_to_constants(irreducible_factors(f)) == up_to_constants(expected)


@pytest.mark.parametrize("seed", range(20))
def test_lifts_are_one_on_each_component_of_the_fibre(seed):
    generator = random.Random(seed)
    rank, count = generator.choice([(1, 1), (1, 3), (2, 2), (2, 3), (3, 3)])
    basis = matrix(ZZ, rank, count)
    while basis.rank() < rank:
        basis = matrix(ZZ, rank, count, lambda *_: generator.randint(-2, 3))
    lifts = list(Chart(tuple(map(tuple, basis))).lifts([Number.of(1)] * rank))
    assert len(lifts) == prod(basis.elementary_divisors())
    # Characters of the saturated lattice are constant on a component, and tell them apart.
    values = [
        [prod(w ** int(e) for w, e in zip(lift, row)) for row in (*basis, *basis.saturation())]
        for lift in lifts
    ]
    assert all((value - 1).is_zero() for row in values for value in row[:rank])
    assert len({str(row) for row in values}) == len(lifts)


def test_factors_of_a_high_degree_in_one_of_the_variables():
    y = QQ["x, y"].gen(1)
    found = irreducible_factors((1 - y**211) * (2 - 3 * y) ** 2 * y)
    cyclotomic = sum(y**k for k in range(211))  # 211 is a prime
    assert set(found) == {(y, 1), (y - 1, 1), (3 * y - 2, 2), (cyclotomic, 1)}
    assert all(factor.parent() is y.parent() for factor, _ in found)
