"""Every kind of result that a release could store opens, and says what a fresh one says."""

import pickle
from pathlib import Path

import pytest
from sage.all import SR, ComplexField, latex

from sage_acsv import ACSVException
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.identify import in_one_field
from tests.results import stored_calls as calls

DATA = Path(__file__).parents[1] / "data"
# Written by SageMath 9.5 in format version 2; it must never be regenerated.
STORED = pickle.loads((DATA / "version2_every_kind.pickle").read_bytes())


def opened(name):
    """The stored result, and a copy that has passed through today's format as well."""
    result = pickle.loads(STORED[name])
    return result, pickle.loads(pickle.dumps(result))


def test_each_stored_result_has_its_test():
    assert set(STORED) == {*calls.CALLS, *(f"check of {name}" for name in calls.CHECKED)}


@pytest.mark.parametrize("name", calls.EXPANSIONS)
def test_expansions(name):
    fresh = calls.CALLS[name]()
    for result in opened(name):
        assert (repr(result), latex(result)) == (repr(fresh), latex(fresh))
        assert (result.variables, result.direction) == (fresh.variables, fresh.direction)
        assert abs(result(60) - fresh(60)) <= 1e-14 * abs(fresh(60))
        assert len(result.points) == len(fresh.points) and result.proof().steps
        # The check expands the stored function afresh.
        assert repr(result.check(count=8)) == repr(fresh.check(count=8))


@pytest.mark.parametrize("name", calls.CHECKED)
def test_checks(name):
    fresh = calls.CALLS[name]().check(count=calls.CHECKED_TERMS)
    for result in opened(f"check of {name}"):
        assert (repr(result), latex(result)) == (repr(fresh), latex(fresh))


@pytest.mark.parametrize("name", [*calls.LAWS, *calls.SERIES, *calls.ATLASES, "terms of 0.3.0"])
def test_laws_series_and_regions(name):
    fresh = calls.CALLS[name]()
    for result in opened(name):
        assert (type(result), repr(result)) == (type(fresh), repr(fresh))


@pytest.mark.parametrize("name", calls.REFUSALS)
def test_refusals(name):
    for result in opened(name):
        assert type(result) is type(calls.CALLS[name]()) and isinstance(result, ACSVException)
        assert {"unknown function": "gamma"}.get(name, name.split()[-1]) in str(result)


def test_numbers_and_proofs():
    field = ComplexField(100)
    for tuples in opened("tuples"):  # of 1/(1 - x exp(x) - x^3)
        z = 1 / field(tuples[0][0].n(100))
        assert abs(z * z.exp() + z**3 - 1) < 1e-25
    for total in opened("symbolic sum"):
        ratio = (total.subs({SR.var("n"): 31}) / total.subs({SR.var("n"): 30})).n(100)
        assert abs(ratio * z - 1) < 1e-25
    for tuples in opened("deferred tuples"):  # of 1/(1 - x - x^45)
        assert tuples[0][0].minpoly().dict() == {45: 1, 44: -1, 0: -1}
    for (point,) in opened("points"):
        assert abs(sum(k * z.n(100) / (1 - z.n(100)) for k, z in enumerate(point, 1)) - 1) < 1e-25
    for proof in opened("proof"):
        assert "1/2" in str(proof) and latex(proof)


x, y = calls.x, calls.y
FIRST_CHECKS = {
    "smooth point": (1 / (1 - x - y),),
    "Delannoy": (1 / (1 - x - y - x * y),),
    "periodic": (1 / (1 - x**3) ** 2,),
    "oscillating": (1 / (1 - x + 2 * x**2),),
    "irrational direction": (1 / (1 - x - y), [SR(2).sqrt(), 1]),
    "eventually zero": (1 + x * y,),
    "two roots": (1 / (1 - x**3 - y**2), [3, 2]),
}


@pytest.mark.parametrize("name", FIRST_CHECKS)
def test_checks_of_the_first_release(name):
    # Written by SageMath 9.5 in format version 1; it must never be regenerated.
    stored = pickle.loads((DATA / "checks_version1.pickle").read_bytes())[name]
    fresh = calls.analyze(*FIRST_CHECKS[name]).check(count=12)
    for result in (pickle.loads(stored), pickle.loads(pickle.dumps(pickle.loads(stored)))):
        assert (repr(result), result.agrees) == (repr(fresh), fresh.agrees)


def test_a_stored_number_remembers_that_it_lies_in_no_one_field():
    number = Number.unity(calls.THIRD) + Number.of(2).root(2)
    assert not in_one_field(number) and not in_one_field(pickle.loads(pickle.dumps(number)))
