"""The names of the published 0.3.0; printed forms are those that it gives."""

import importlib
import logging
import pickle
import sys

import pytest
from sage.all import CC, QQ, SR, QQbar, pi, sqrt

import sage_acsv
from sage_acsv import analyze, diagonal_asy, diagonal_coefficients
from sage_acsv.compat.combinatorial import diagonal_asymptotics_combinatorial as asymptotics
from sage_acsv.compat.settings import ACSVSettings
from sage_acsv.compat.terms import Term, get_expansion_terms
from sage_acsv.kronecker import kronecker_representation

x, y, n = SR.var("x, y, n")
F, HALF = 1 / (1 - x - y), QQ(1) / 2
FORMATS = ["asymptotic", "symbolic", "tuple"]


@pytest.fixture(autouse=True)
def default_settings():
    yield
    ACSVSettings.set_default_output_format(None)
    ACSVSettings.set_default_kronecker_backend(None)
    ACSVSettings.set_default_groebner_backend(None)


def test_formats():
    assert repr(asymptotics(F)) == "1/sqrt(pi)*4^n*n^(-1/2) + O(4^n*n^(-3/2))"
    assert repr(asymptotics(F, output_format="symbolic")) == "4^n/(sqrt(pi)*sqrt(n))"
    assert repr(asymptotics(F, output_format="tuple")) == "[(4, 1/sqrt(n), 1/sqrt(pi), 1)]"
    assert repr(asymptotics(F, output_format="tuple", as_symbolic=True)) == "4^n/(sqrt(pi)*sqrt(n))"
    assert repr(asymptotics(F, None, x, 2, True, None, ["strata"])) == (
        "(1/sqrt(pi)*4^n*n^(-1/2) - 1/8/sqrt(pi)*4^n*n^(-3/2) + O(4^n*n^(-5/2)), [[1/2, 1/2]])"
    )
    assert repr(asymptotics(1 / (1 - x**2 - y**2))).count("(e^(I*arg(-1)))^n") == 1
    with pytest.raises(ValueError, match="OutputFormat"):
        asymptotics(F, output_format="table")


@pytest.mark.parametrize("output_format", FORMATS)
def test_terms(output_format):
    terms = get_expansion_terms(asymptotics(F, expansion_precision=2, output_format=output_format))
    assert terms == [Term(1, 1 / sqrt(pi), 4, -HALF), Term(-QQ(1) / 8, 1 / sqrt(pi), 4, -3 * HALF)]
    assert terms[0].base.parent() is terms[0].coefficient.parent() is QQbar
    assert sorted(terms) == terms[::-1]
    assert get_expansion_terms(asymptotics(1 + x, output_format=output_format)) == []


@pytest.mark.parametrize("output_format", FORMATS)
@pytest.mark.parametrize(
    "G", [1 / (1 - x), 1 / (2 + x) ** 2, 1 / (1 - x + 2 * x**2), (1 + x) / (1 - 3 * x**7)]
)
def test_terms_add_up_to_the_coefficient(G, output_format):
    terms = get_expansion_terms(asymptotics(G, expansion_precision=2, output_format=output_format))
    value = sum(CC(t.coefficient) * CC(t.base) ** 15 * 15 ** CC(t.power) for t in terms)
    assert abs(value / diagonal_coefficients(G, count=16)[15] - 1) < 1e-11


@pytest.mark.parametrize("output_format", FORMATS)
def test_terms_keep_the_sign_of_an_irrational_base(output_format):
    result = asymptotics(1 / (1 - x + y), (sqrt(2), 1), output_format=output_format)
    (term,) = get_expansion_terms(result)
    assert abs(CC(term.base) - CC((2 - sqrt(2)) ** -sqrt(2) / (1 - sqrt(2)))) < 1e-13


def test_other_input_for_terms():
    assert get_expansion_terms(analyze(F)) == [Term(1, 1 / sqrt(pi), 4, -HALF)]
    assert get_expansion_terms((4, 1 / n, 1, 1 - 2 / n)) == [Term(1, 1, 4, -1), Term(-2, 1, 4, -2)]
    assert get_expansion_terms([(4, 1 / n, 1, 0)]) == []
    with pytest.raises(TypeError, match="first entry"):
        get_expansion_terms(asymptotics(F, return_points=True))
    with pytest.raises(ValueError, match="does not belong"):
        get_expansion_terms(n**n)


def test_default_format():
    ACSVSettings.set_default_output_format("symbolic")
    assert ACSVSettings.get_default_output_format() is ACSVSettings.Output.SYMBOLIC
    assert asymptotics(F).parent() is SR and isinstance(diagonal_asy(F), list)
    ACSVSettings.set_default_output_format(None)
    assert ACSVSettings.get_default_output_format() is ACSVSettings.Output.ASYMPTOTIC


def test_solver_settings(monkeypatch):
    monkeypatch.setattr(
        sys.modules["sage_acsv.kronecker"], "kronecker", lambda *args, solver: solver
    )
    ACSVSettings.set_default_groebner_backend("macaulay2")
    assert kronecker_representation([x], [x]) is None
    ACSVSettings.set_default_kronecker_backend(ACSVSettings.Kronecker.MSOLVE)
    assert kronecker_representation([x], [x]) == "msolve"


def test_logging_level(caplog):
    before = ACSVSettings.get_logging_level()
    try:
        ACSVSettings.set_logging_level(logging.INFO)
        asymptotics(F)
    finally:
        ACSVSettings.set_logging_level(before)
    assert any(record.name == "sage_acsv" for record in caplog.records)


MODULES_OF_0_3_0 = {
    "asymptotics": "ACSVException ACSVSettings contributing_points_combinatorial critical_points "
    "diagonal_asy diagonal_asymptotics_combinatorial minimal_critical_points_combinatorial",
    "helpers": "ACSVException Term get_expansion_terms",
    "kronecker": "ACSVException ACSVSettings kronecker kronecker_representation",
    "settings": "ACSVSettings",
}


@pytest.mark.parametrize("module", MODULES_OF_0_3_0)
def test_imports_from_modules(module):
    found = importlib.import_module(f"sage_acsv.{module}")
    for name in MODULES_OF_0_3_0[module].split():
        assert getattr(found, name) is getattr(sage_acsv, name)
        assert getattr(getattr(sage_acsv, module), name) is getattr(sage_acsv, name)
    assert sage_acsv.kronecker([x**2 - 2], [x], x)[0].list() == [-2, 0, 1]


def test_pickles_that_name_the_classes_of_the_first_release():
    assert pickle.loads(b"csage_acsv.compat\nTerm\n.") is Term
    stored = b"csage_acsv.compat\nOutputFormat\n(Vtuple\ntR."
    assert pickle.loads(stored) is ACSVSettings.Output.TUPLE
