"""Minimality with no assumption, and the three values of ``assume_combinatorial``."""

import random
import warnings
from functools import partial

import numpy as np
import pytest
from sage.all import QQ, SR, ComplexBallField, I, PolynomialRing, prod

import sage_acsv
from sage_acsv import (
    CombinatorialAssumptionWarning,
    NoMinimalPointError,
    SingularPointError,
    UnprovedMinimalityError,
)
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.routes.acsv.geometry.minimality import torus
from sage_acsv.routes.acsv.geometry.minimality.contact import contact
from sage_acsv.routes.acsv.geometry.minimality.segment import meets_segment
from sage_acsv.routes.acsv.geometry.minimality.slices import Slices
from sage_acsv.routes.acsv.geometry.minimality.torus import Budget, OnTorus
from sage_acsv.routes.acsv.geometry.minimality.torus_cover import cover
from tests.oracle import assert_matches_series

# In two variables the other route would answer in place of each refusal and assumption.
analyze = partial(sage_acsv.analyze, method="acsv")
t, w, x, y, z = SR.var("t w x y z")
ROOKS = 1 / (1 - x / (1 - x) - y / (1 - y))
DECOY = 1 / ((1 - x - y) * (1 + 3 * x + 2 * y) + x * y)


@pytest.mark.parametrize(
    ("F", "r"),
    [
        (1 / (1 + x + y), [2, 1]),
        (1 / (1 - x - y + 2 * x * y), None),  # vanishes on a curve of the torus
        (1 / (1 - x - y + 3 * x * y), None),
        (1 / (1 - x - y + 6 * x**2), None),
        (1 / (1 - x - y - z + 5 * x * y * z), None),
        (1 / ((1 - x) * (1 - x + 2 * x**2)), None),
        (1 / ((1 + x / 3 + 2 * y / 3) * (1 - 2 * x / 3 - y / 3)), None),  # not minimal
        (1 / ((1 - x - y + 6 * x**2) * (1 - x / 2 + y / 3 + x * y)), None),
        (1 / ((1 - z * (1 + x - x**2) * (1 + y)) ** 2), None),
        (DECOY, None),
    ],
)
def test_signed_series(F, r):
    assert assert_matches_series(F, r, assume_combinatorial=False, expansion_precision=2)


def test_the_root_of_the_determinant_in_four_variables():
    # Each of three eigenvalues has an argument past pi/3, so the principal root is the wrong one.
    F = 1 / (1 - t * prod(1 + v - v**2 / 30 for v in (x, y, z)))
    assert len(assert_matches_series(F)) > 1
    assert assert_matches_series(1 / (1 - w - x - y - z + 30 * w * x * y * z))


def test_the_decoy_is_disproved():
    result = analyze(DECOY)
    assert abs(abs(result.terms[0][0]) - 22.579) < 1e-3 and not result.assumptions
    assert "is dropped" in repr(result.proof())


@pytest.fixture
def no_budget(monkeypatch):
    monkeypatch.setattr(torus, "STEPS", 0)


def test_past_the_budget_the_assumption_is_recorded_and_warned_of(no_budget):
    with pytest.warns(CombinatorialAssumptionWarning) as caught:
        result = analyze(ROOKS)
    assert result.assumptions and result.terms[0][0] == 9 and caught[0].filename == __file__


def test_false_refuses_past_the_budget(no_budget):
    with pytest.raises(UnprovedMinimalityError, match="budget") as caught:
        analyze(ROOKS, assume_combinatorial=False)
    assert "undecided" in repr(caught.value.proof())


def test_a_complex_point_is_never_assumed(no_budget):
    with pytest.raises(UnprovedMinimalityError):
        analyze(1 / (1 - x - y + 6 * x**2))


def test_true_records_the_assumption_only_where_it_is_used():
    with warnings.catch_warnings():
        warnings.simplefilter("error", CombinatorialAssumptionWarning)
        assert analyze(ROOKS, assume_combinatorial=True).assumptions
        assert not analyze(1 / (1 + x + y), assume_combinatorial=True).assumptions
        assert not analyze(ROOKS).assumptions
    with pytest.raises(NoMinimalPointError, match="positive"):
        analyze(1 / (1 - x - y + 6 * x**2), assume_combinatorial=True)


def test_a_singular_point_on_the_assumed_torus_is_refused():
    # Smooth and critical at (1, 1), with a node at (-1, -1).
    u, v = 1 + x, 1 + y
    H = (2 - x - y) * (u**2 + v**2 + u * v) + (x - y) ** 2 * u * v / 100
    with pytest.raises(SingularPointError, match=r"\(-1, -1\), on the minimal torus"):
        analyze(1 / H, assume_combinatorial=True)


def on_unit_torus(laurent):
    one = Number.of(1)
    return OnTorus({e: QQ(c) for e, c in laurent.items()}, [one] * len(next(iter(laurent))))


def test_boxes_never_cover_a_zero():
    generator = random.Random(1)
    for _ in range(25):
        laurent = {
            (generator.randint(-3, 3), generator.randint(-3, 3)): generator.randint(1, 9)
            for _ in range(6)
        }
        # Two coefficients are adjusted to put a zero at (i, (3 + 4i)/5).
        value = sum(c * I ** e[0] * ((3 + 4 * I) / 5) ** e[1] for e, c in laurent.items())
        laurent[0, 0] = laurent.get((0, 0), 0) - value.real()
        laurent[1, 0] = laurent.get((1, 0), 0) - value.imag()
        assert cover([on_unit_torus(laurent)], Budget(10**6)) is None


def test_boxes_cover_a_narrow_miss():
    laurent = {(0, 0): 2 + QQ(1) / 10**6, (1, 0): -1, (0, 1): -1}
    assert cover([on_unit_torus(laurent)], Budget()) is not None


def test_a_contact_holds_no_second_zero():
    # On the torus, 1 - x/2 - y/2 composed with 8th powers has zeros 2 pi / 8 apart.
    field = ComplexBallField(128)
    values = [field(1), field(-1) / 2, field(-1) / 2]
    found = contact([(0, 0), (8, 0), (0, 8)], values, (1, 1), [field(0).real()] * 2)
    step, size = 2 * np.pi / 8, np.zeros(2)
    centres = np.array([[0, 0], [step, 0], [step, step], [step, -step]])
    assert list(found.contains(centres, size)) == [True, False, False, False]


def test_no_contact_where_the_zeros_enter_the_polydisk():
    # 1 - y (1 + x - x^2) at (1, 1): the modulus of 1 + x - x^2 is least there, not greatest.
    field = ComplexBallField(128)
    values = [field(c) for c in (1, -1, -1, 1)]
    assert contact([(0, 0), (0, 1), (1, 1), (2, 1)], values, (1, 3), [field(0).real()] * 2) is None


@pytest.mark.parametrize(("root", "inside"), [(1 - QQ(1) / 10**30, True), (1, False), (2, False)])
def test_slices_find_only_zeros_strictly_inside(root, inside):
    u = PolynomialRing(QQ, "u").gen()
    laurent = {(e,): c for e, c in ((root - u) * (3 + u + u**2)).dict().items()}
    slices = Slices(on_unit_torus(laurent), (1,), Budget())
    assert slices.find_zero([[0]]) is inside and slices.one_is_clear is (root == 2)


@pytest.mark.parametrize(
    ("roots", "expected"),
    [
        ([1, 2], False),
        ([1, 1, -1], False),
        ([QQ(1) / 3, QQ(1) / 3, 1], True),  # only touches zero
        ([1 - QQ(1) / 10**200, 1], True),
        ([1 + QQ(1) / 10**200, 1], False),
    ],
)
def test_the_segment(roots, expected):
    u = PolynomialRing(QQ, "u").gen()
    terms = [((e,), Number.of(c)) for e, c in prod(1 - u / r for r in roots).dict().items()]
    assert meets_segment(terms, (1,)) is expected


@pytest.mark.parametrize(
    ("coefficients", "expected"),
    [
        ([1, -3, 3], False),  # positive, but with a negative Bernstein coefficient
        ([1, -5, 5], True),  # positive at both ends
        ([1, -2], True),
    ],
)
def test_the_segment_goes_by_the_sign_of_values(coefficients, expected):
    terms = [((e,), Number.of(c)) for e, c in enumerate(coefficients)]
    assert meets_segment(terms, (1,)) is expected


def test_the_assumption_does_not_pass_to_partial_fractions(no_budget):
    F = 1 / (3 - 2 * x - y + (1 - x) * (1 - y) / 10) + 1 / (3 - x - 2 * y)
    with pytest.raises(UnprovedMinimalityError, match="partial fractions"):
        analyze(F, assume_combinatorial=True)
