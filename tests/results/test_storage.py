"""Expansions and refusals survive pickling, as plain versioned data."""

import io
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pytest
from sage.all import AA, QQ, SR, QQbar, load, pi, save, sqrt

import sage_acsv
from sage_acsv import ACSVException, PoleAtOriginError, algebraic_series, analyze, limit_law
from sage_acsv.account import Account

x, y, n = SR.var("x, y, n")
# Written by SageMath 9.5 in format version 1; it must never be regenerated.
FIXTURE = Path(__file__).parents[1] / "data" / "version1.pickle"
ERRORS = [getattr(sage_acsv, name) for name in sage_acsv.__all__ if name.endswith("Error")]


class Names(pickle.Unpickler):
    """Records the functions and classes that a pickle refers to."""

    def find_class(self, module, name):
        self.found.add(f"{module}.{name}")
        return super().find_class(module, name)


def names_in(value):
    reader = Names(io.BytesIO(pickle.dumps(value)))
    reader.found = set()
    reader.load()
    return reader.found


@pytest.mark.parametrize(
    ("F", "r"),
    [
        (1 / (1 - x - y), None),
        ((2 + y / 3) / (x * (1 - x**3 - y**3) ** 2), (2, 1)),
        (1 / (1 - x + 2 * x**2), None),
        (1 / (1 - x - y - x**2 * y**3), (QQ(1) / 2, 1)),
        (1 / (1 - x - y), (sqrt(2), 1)),
        (1 / (2 - x - y), (1, 0)),
        (1 + x, None),
    ],
)
def test_round_trip(F, r):
    original = analyze(F, r)
    assert names_in(original) == {"sage_acsv.results.expansion.load_expansion"}
    copy = pickle.loads(pickle.dumps(original))
    assert copy._problem == original._problem and copy.proof() == original.proof()
    assert repr(copy) == repr(original) and copy(6, prec=200) == original(6, prec=200)
    assert copy.points == original.points
    assert repr(copy.check(count=8)) == repr(original.check(count=8))


def test_save_and_load(tmp_path):
    save(analyze(1 / (1 - x - y)), str(tmp_path / "central"))
    assert load(str(tmp_path / "central.sobj")).terms == [(4, 1 / sqrt(n), 1 / sqrt(pi), 1)]


@pytest.mark.parametrize("kind", [ACSVException, *ERRORS])
def test_errors(kind):
    error = kind("a message")
    error.account = Account((("Heading", "A sentence."),))
    assert names_in(error) == {"sage_acsv.errors.load_error"}
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), str(copy), copy.proof()) == (kind, "a message", error.account)


def test_later_versions_are_refused():
    for value in (analyze(1 / (1 - x)), ACSVException("message"), Account()):
        loader, (data,) = value.__reduce__()
        with pytest.raises(ValueError, match=r"version 99.*upgrade"):
            loader({**data, "version": 99})


def test_process_pool():
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("fork")) as pool:
        good, bad = (pool.submit(analyze, F) for F in (1 / (1 - x - y), 1 / (x + y)))
        assert good.result().points == [[QQ(1) / 2, QQ(1) / 2]]
        assert isinstance(bad.exception(), PoleAtOriginError)


def test_the_stored_fixture():
    delannoy, periodic, irrational, error = pickle.loads(FIXTURE.read_bytes())
    root = AA(2).sqrt()
    assert delannoy.terms == [
        (3 + 2 * root, 1 / sqrt(n), 1 / sqrt(pi), ((4 + 3 * root) / 8).sqrt())
    ]
    assert delannoy.points == [[root - 1, root - 1]] and len(delannoy.proof().steps) > 1
    assert sorted(term[0] ** 3 for term in periodic.terms) == [QQbar(4)] * 3
    assert len(periodic.points) == 9
    assert abs(irrational.terms[0][3] - 0.9238795325112868) < 1e-15
    assert all(each.check(count=48) for each in (delannoy, periodic, irrational))
    assert isinstance(error, PoleAtOriginError) and "origin" in str(error)


def test_a_huge_base_is_stored_whole():
    # The coefficients are binomial((k + 1) n, n).
    k, (u, v) = 20_000, SR.var("u v")
    stored = pickle.loads(pickle.dumps(analyze(1 / (1 - u - v), [k, 1])))
    assert QQ(stored.error_term[0]) == QQ(k + 1) ** (k + 1) / k**k


def test_checks_are_stored_as_plain_data():
    a = SR.var("a")
    checks = {
        "check.load_check": analyze(algebraic_series(a - 1 - x * a**3, a, 1)).check(count=8),
        "law_check.load_law_check": limit_law(1 / (1 - x - x * y), x).check(n=16),
    }
    for loader, check in checks.items():
        assert names_in(check) == {f"sage_acsv.results.checking.{loader}"}
        assert repr(pickle.loads(pickle.dumps(check))) == repr(check)
