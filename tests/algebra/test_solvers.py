"""The two solvers, the proof of msolve's results, and the wrappers of Singular."""

import logging
import random
import shlex

import pytest
from sage.all import QQ, PolynomialRing, prod

from sage_acsv import InfiniteSolutionsError, SizeLimitError
from sage_acsv.algebra.solving import groebner, msolve, singular, systems
from sage_acsv.algebra.solving.representation import PRIME
from sage_acsv.algebra.solving.systems import check_solver, solve

x, y = PolynomialRing(QQ, "x, y").gens()
a, b, c = PolynomialRing(QQ, "a, b, c").gens()

needs_msolve = pytest.mark.skipif(msolve.executable() is None, reason="msolve is not installed")
each_solver = pytest.mark.parametrize(
    "solver", ["singular", pytest.param("msolve", marks=needs_msolve)]
)


def points(found):
    roots = found.P.roots(QQ, multiplicities=False)
    assert len(roots) == found.P.degree()
    return {tuple(q(root) / found.P.derivative()(root) for q in found.Q) for root in roots}


def dense(ring, degree, seed):
    generator = random.Random(seed)
    monomials = ((1 + sum(ring.gens())) ** degree).monomials()
    return sum(generator.randint(1, 99) * m for m in monomials)


@each_solver
@pytest.mark.parametrize("seed", range(8))
def test_sheared_grids_with_multiplicities(seed, solver):
    generator = random.Random(seed)
    axes = [[QQ(n) / 2 for n in generator.sample(range(-3, 4), k)] for k in (3, 2, 2)]
    top = 1 + seed % 2
    system = [
        prod((w - value) ** generator.randint(1, top) for value in axis)
        for w, axis in zip((a, b - a**2, c + a - b), axes)
    ]
    grid = {(p, q + p**2, r - p + q + p**2) for p in axes[0] for q in axes[1] for r in axes[2]}
    assert points(solve(system, solver=solver)) == grid
    wanted = {point for point in grid if point[0] * (point[1] - 1) * point[2]}
    assert points(solve(system, [a, b - 1, c], solver=solver)) == wanted


@each_solver
@pytest.mark.parametrize(
    "system, nonzero, expected",
    [
        ([(x - y) * (x - 1), (x - y) * (y - 2)], [x - y], {(1, 2)}),
        # The line a = b = 0 is no factor of an equation, so it takes saturation.
        ([a - b, a * c - 2 * b, a**2 - b], [a, b, c], {(1, 1, 2)}),
        ([x - y, x**3 - x], [x + y - 2], {(0, 0), (-1, -1)}),
        ([x - y, x**3 - x], [x**2 + y], {(1, 1)}),
        ([x - y, x**2 - 1], [x * y - 1], set()),
        ([x - y], [x - y], set()),
        ([x - 1, y], [y], set()),
        ([x**2 - x, y**2 - y], [3 * x**2], {(1, 0), (1, 1)}),
        ([x**2 - x, y**2 - y], [x * y, x**0], {(1, 1)}),
        ([x - 1, y], [0 * x], set()),
        ([x - y, x**2 - PRIME**2], [x], {(PRIME, PRIME), (-PRIME, -PRIME)}),
        ([x - y, (PRIME * x - 1) * (x - 2)], [PRIME * y - 1], {(2, 2)}),
    ],
)
def test_unwanted_solutions(system, nonzero, expected, solver, monkeypatch):
    assert points(solve(system, nonzero, solver=solver)) == expected
    monkeypatch.setattr(systems, "FEW_POINTS", 0)
    assert points(solve(system, nonzero, solver=solver)) == expected


@each_solver
def test_infinitely_many_wanted_solutions(solver):
    with pytest.raises(InfiniteSolutionsError):
        solve([(x - y) * x, (x - y) * y], [x], solver=solver)


@each_solver
def test_linear_form_is_a_first_choice(solver):
    system = [x**2 - 1, y**2 - 1]
    chosen = solve(system, solver=solver, linear_form=(1, 2))
    assert sorted(chosen.P.roots(multiplicities=False)) == [-3, -1, 1, 3]
    for form in [(1, 1), (0, 0), (1,)]:
        found = solve(system, solver=solver, linear_form=form)
        assert points(found) == {(1, 1), (1, -1), (-1, 1), (-1, -1)}


def test_powers_of_the_form_agree_with_traces(monkeypatch):
    system = [dense(x.parent(), 3, seed) for seed in (1, 2)]
    monkeypatch.setattr(groebner, "POWERS_LIMIT", 100)
    by_powers = solve(system, solver="singular")
    monkeypatch.setattr(groebner, "POWERS_LIMIT", 0)
    assert solve(system, solver="singular") == by_powers


@pytest.mark.parametrize("limit", [0, 100], ids=["traces", "powers"])
@pytest.mark.parametrize(
    "system, values",
    [
        ([x**2 - 1, y**2 - 1], [-4, -2, 2, 4]),  # y takes one value at two points
        ([x**2, y**2 - y], [0, 1]),  # y separates, but its powers do not span
        ([x**2, x * y, y**2], [0]),  # the powers of no form span
        ([x - y, y**2 * (y - 1)], [0, 1]),  # the powers of y span, though a solution is double
    ],
)
def test_first_form_that_separates_is_taken(system, values, limit, monkeypatch):
    monkeypatch.setattr(groebner, "POWERS_LIMIT", limit)
    found = groebner.represent(system, [], [(0, 1), (3, 1)])
    assert sorted(found.P.roots(multiplicities=False)) == values
    assert all(f(*point) == 0 for f in system for point in points(found))


@pytest.mark.parametrize(
    "basis, expected",
    [
        ([x**2, x * y, y**3], [(0, 0), (0, 1), (1, 0), (0, 2)]),
        ([x - 1, y - 2], [(0, 0)]),
        ([x**0], []),
        ([x**2, x * y], None),
        ([], None),
    ],
)
def test_staircase(basis, expected):
    assert singular.staircase(basis) == expected


def test_staircase_of_a_dense_system_meets_the_bezout_bound():
    system = [dense(a.parent(), degree, degree) for degree in (2, 3, 4)]
    assert len(singular.staircase(singular.groebner_basis(system))) == 24


def test_only_a_system_without_solutions_is_plainly_empty():
    assert singular.is_plainly_empty([x * y - 1, x])
    for system in ([x * y - 1], [x**2 + 1, y], [0 * x]):
        assert not singular.is_plainly_empty(system)


@needs_msolve
@pytest.mark.parametrize("ring, degree", [(x.parent(), 7), (a.parent(), 3)])
def test_solvers_agree(ring, degree):
    system = [dense(ring, degree, seed) for seed in range(ring.ngens())]
    fast, exact = solve(system, solver="msolve"), solve(system, solver="singular")
    assert (fast.P, fast.Q) == (exact.P, exact.Q)
    assert fast.certificate == f"the count meets the Bezout bound {degree ** ring.ngens()}"


@needs_msolve
def test_certificates():
    system = [x * y - 2, x**2 * y - y - 3]  # two solutions, where Bezout allows six
    assert "count 2 equals" in solve(system, solver="msolve").certificate
    assert not solve(system, solver="msolve", complete=False).is_complete


@needs_msolve
@pytest.mark.parametrize("degree, expected", [(2, "Singular"), (8, "msolve")])
def test_solver_is_chosen_by_size_and_logged(degree, expected, caplog):
    with caplog.at_level(logging.INFO, "sage_acsv"):
        solve([dense(x.parent(), degree, seed) for seed in (1, 2)])
    assert {record.stage for record in caplog.records} & {"Singular", "msolve"} == {expected}


def test_missing_msolve(monkeypatch):
    monkeypatch.setattr(msolve, "executable", lambda: None)
    with pytest.raises(ValueError, match="not found"):
        check_solver("msolve")
    assert solve([dense(x.parent(), 7, seed) for seed in (1, 2)]).P.degree() == 49


def answer(P, derivative, v):
    """Write, as msolve does, the points with y = u and x = -v(u) / P'(u)."""
    P, derivative, v = ([len(f) - 1, f] for f in (P, derivative, v))
    return f"{[0, [0, 2, 2, ['z0', 'z1'], [0, 1], [1, [P, derivative, [[v, 1]]]]]]}:"


def echo(text):
    return f"echo {shlex.quote(text)}"


@pytest.fixture
def fake_msolve(tmp_path, monkeypatch):
    def install(script):
        program = tmp_path / "msolve"
        program.write_text(f"#!/bin/sh\n{script}\n")
        program.chmod(0o755)
        monkeypatch.setattr(msolve, "executable", lambda: str(program))

    return install


TWO_POINTS = [x - 2 * y, y**2 - 1]
HONEST = echo(answer([-1, 0, 1], [0, 2], [-4]))
DROPS_ONE = echo(answer([-1, 1], [1], [-2]))


def test_honest_stand_in_is_accepted(fake_msolve):
    fake_msolve(HONEST)
    found = solve(TWO_POINTS, solver="msolve")
    assert points(found) == {(2, 1), (-2, -1)}
    assert "Bezout" in found.certificate


@pytest.mark.parametrize("complete", [True, False])
@pytest.mark.parametrize(
    "script",
    [
        "kill -s KILL $$",
        f"{HONEST}; exit 1",
        "true",
        r"printf 'rubbish \377'",
        echo("[0, [0, 2, 2, ['z0', 'z1'], [0, 1], [1, [[2, [-1, 0"),
        echo("[0, []]:"),
        echo("[-1]:"),
        echo("[1, 2, -1, []]:"),
        echo(answer([0], [0], [0])),
        echo(answer([-1, 0, 1], [0, 2], [-5])),
        echo(answer([-4, 0, 1], [0, 2], [-16])),
        echo(answer([1, -2, 1], [-2, 2], [4, -4])),  # one solution, twice
    ],
)
def test_bad_msolve_falls_back_on_singular(script, complete, fake_msolve):
    fake_msolve(script)
    found = solve(TWO_POINTS, solver="msolve", complete=complete)
    assert points(found) == {(2, 1), (-2, -1)}
    assert found.certificate == groebner.CERTIFICATE


def test_dropped_solution_is_noticed(fake_msolve):
    fake_msolve(DROPS_ONE)
    assert points(solve(TWO_POINTS, solver="msolve", complete=False)) == {(2, 1)}
    assert points(solve(TWO_POINTS, solver="msolve")) == {(2, 1), (-2, -1)}


def test_two_roots_for_one_point_are_noticed(fake_msolve):
    # The roots 0 and 1 of a new variable both give (2, 1).
    coordinates = [[[1, [2, -4]], 1], [[1, [1, -2]], 1]]
    parametrization = [1, [[2, [0, -1, 1]], [1, [-1, 2]], coordinates]]
    fake_msolve(echo(f"{[0, [0, 3, 2, ['z0', 'z1', 'A'], [1, 1, 1], parametrization]]}:"))
    assert points(solve(TWO_POINTS, solver="msolve")) == {(2, 1), (-2, -1)}


@pytest.mark.parametrize("complete", [True, False])
def test_a_form_that_msolve_adds_unasked_is_not_taken_for_ours(complete, fake_msolve):
    # As up to 0.6.1: A = 3x + y is 7 or -7, with x = 28/P'(A) and y = 14/P'(A).
    parametrization = [1, [[2, [-49, 0, 1]], [1, [0, 2]], [[[0, [-28]], 1], [[0, [-14]], 1]]]]
    text = f"{[0, [0, 3, 2, ['z0', 'z1', 'A'], [3, 1, 1], parametrization]]}:"
    assert points(msolve.read_output(text, ["z0", "z1"])) == {(2, 1), (-2, -1)}
    fake_msolve(echo(text))
    assert points(solve(TWO_POINTS, solver="msolve", complete=complete)) == {(2, 1), (-2, -1)}
    found = solve(TWO_POINTS, solver="msolve", linear_form=(0, 1), is_form_fixed=True)
    assert found.P.list() == [-1, 0, 1] and found.certificate == groebner.CERTIFICATE


def test_points_on_a_curve_do_not_meet_the_bezout_bound(fake_msolve):
    fake_msolve(HONEST)
    with pytest.raises(InfiniteSolutionsError):
        solve([x - 2 * y, (x - 2 * y) * y], solver="msolve")


def test_reordered_variables_and_denominators_are_read():
    # As msolve 0.10.1 writes (1/2, 1/3), here with the variables exchanged.
    text = "[0, [0, 2, 1, ['q', 'p'],[0, 1],[1,[[1, [-1, 3]],[0, [3]],[[[0, [-3]],2]]]]]]:\n"
    assert points(msolve.read_output(text, ["p", "q"])) == {(QQ((1, 3)), QQ((1, 2)))}


@each_solver
def test_coefficients_of_thousands_of_digits(solver):
    n = QQ(10) ** 4400 + 1
    found = solve([x - n * y, y**2 - 1], solver=solver)
    assert points(found) == {(n, 1), (-n, -1)}
    assert ("Bezout" in found.certificate) == (solver == "msolve")


@pytest.mark.parametrize("limit", [-1, 10**9], ids=["forked", "in process"])
def test_ideals(limit, monkeypatch):
    monkeypatch.setattr(singular, "SMALL_EFFORT", limit)
    zero = 0 * a

    components = singular.prime_components([a**2 * b, a * c])
    assert {frozenset(basis) for basis in components} == {frozenset([a]), frozenset([b, c])}
    assert singular.prime_components([a, a - 1]) == []

    systems = [[a, a - 1], [a, b, c], [a, b], [a * b], [zero]]
    assert [singular.dimension(system) for system in systems] == [-1, 0, 1, 2, 3]

    assert singular.eliminate([a - c**2, b - c**3], [c]) == [a**3 - b**2]
    assert singular.eliminate([a - c], [c]) == []

    assert singular.lies_in(a**3 - b**2, [a - c**2, b - c**3])
    assert not singular.lies_in(a, [a**2, b])

    generators = [2 * a - c**2, zero, b / 3 - c**3]
    cofactors = singular.lift(72 * a**3 - b**2, generators)
    assert sum(f * g for f, g in zip(cofactors, generators)) == 72 * a**3 - b**2
    assert singular.lift(a, [a**2, b]) is None

    (relation,) = singular.syzygies([a * b, a * c])
    assert [f / relation[0].lc() for f in relation] == [c, -b]
    assert singular.syzygies([a, zero]) == [[0, 1]]
    relations = singular.syzygies([a, 2 * a, b])
    assert len(relations) == 2
    assert all(p * a + 2 * q * a + r * b == 0 for p, q, r in relations)


def test_exponents_past_sixteen_bits_are_refused():
    p, q, r, s = singular.polynomial_ring(4).gens()
    assert singular.eliminate([p - q**151, q - r**217], [q]) == [r**32767 - p]
    chain = [p - q**257, q - r**257]
    high = [p**32000 - q, p**31999 * r**2 - s**32000, q**32000 * p - r]
    for call in (
        lambda: singular.eliminate(chain, [q]),
        lambda: singular.prime_components(chain),
        lambda: singular.dimension(high),
        lambda: singular.syzygies(high),
        lambda: singular.lift(p, high),
        lambda: singular.lies_in(p.parent()({(32000, 32000, 0, 0): 1}), [p - q]),
        lambda: solve([*high, s - r], solver="singular"),
    ):
        with pytest.raises(SizeLimitError, match="exponents in Singular is 32767"):
            call()
