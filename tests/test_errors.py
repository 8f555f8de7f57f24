"""What the user sees of an error: the call, the reason and the advice, and none of our frames."""

import inspect
import logging
import pickle
import re
import sys
import traceback
from pathlib import Path

import nbformat
import pytest
from sage.all import SR, cos, exp, gamma, sin, sqrt
from sage.misc.sageinspect import sage_getargspec

import sage_acsv
from sage_acsv import (
    ACSVException,
    ACSVSettings,
    OutOfScaleError,
    SizeLimitError,
    UnsupportedInputError,
    all_directions,
    analyze,
    diagonal,
    diagonal_coefficients,
    kronecker,
    limit_law,
)
from sage_acsv.reading.numbers import NotRationalError
from tests.project.test_notebooks import execute  # noqa: F401

x, y, z = SR.var("x, y, z")
CENTRAL = 1 / (1 - x - y)
CONE = 1 - x - y - z + 4 * x * y * z
# Written by the release whose errors had format version 1; it must never be regenerated.
FIXTURE = Path(__file__).parent / "data" / "errors_version1.pickle"


def paper(F, r=None):
    return analyze(F, r, method="acsv")


# For each class, a call that it refuses and words of the advice.
REFUSALS = {
    "ACSVException": (lambda: all_directions((1 + y) / (1 - x)), "plane by plane"),
    "BoundaryDirectionError": (lambda: analyze(1 / CONE, [4, 1, 1]), "nearby direction"),
    "DegenerateHessianError": (lambda: limit_law(1 / (1 - x * y), x), "Set to 1"),
    "InfiniteSolutionsError": (lambda: kronecker([x * y - 1], [x, y]), "Add equations"),
    "NoMinimalPointError": (lambda: paper(1 / (2 + y - x * (1 + y) ** 2)), "another direction"),
    "NoPowerSeriesError": (lambda: analyze(sqrt(x)), "put x^2 for x"),
    "NonSeparatingFormError": (lambda: kronecker([x, y**2 - 1], [x, y], x), "another linear_form"),
    "OutOfScaleError": (lambda: analyze(exp(x / (1 - x))), "diagonal_coefficients"),
    "PeriodicityError": (lambda: limit_law(1 / (1 - x - x * y**2), x), "z for z^2"),
    "PoleAtOriginError": (lambda: analyze(1 / (x + y)), "series_in=x"),
    "SingularPointError": (lambda: analyze(1 / (CONE * (1 - 2 * x))), "another direction"),
    "SizeLimitError": (lambda: analyze(CENTRAL, expansion_precision=10**4), "expansion_precision="),
    "TangentFactorsError": (lambda: paper(1 / ((2 - x - y) * (3 - x - y - x * y))), "outside"),
    "TimeLimitError": (lambda: analyze(1 / CONE, timeout=1e-6), "larger timeout"),
    "UndecidedError": (lambda: analyze(1 / (sin(x) ** 2 + cos(x) ** 2 - 1)), "Simplify"),
    "UnprovedMinimalityError": (lambda: all_directions(1 / CONE), "analyze(F, r)"),
    "UnsupportedInputError": (lambda: analyze(gamma(1 + x)), "implicit_series"),
    "VanishingExpansionError": (lambda: analyze(1 / sqrt(CONE)), "diagonal_coefficients"),
}


def error_of(call):
    with pytest.raises(Exception) as caught:
        call()
    return caught.value


def shown(error):
    return "".join(traceback.format_exception(type(error), error, error.__traceback__))


def assert_is_bare(error):
    files = {Path(frame.filename).name for frame in traceback.extract_tb(error.__traceback__)}
    assert files == {Path(__file__).name, *["entry.py"] * (sys.version_info < (3, 11))}
    assert shown(error).count("Traceback") == 1


def test_every_class_is_tried():
    classes = {name for name in sage_acsv.__all__ if name.endswith(("Error", "Exception"))}
    assert set(REFUSALS) == classes


@pytest.mark.parametrize("name", REFUSALS)
def test_a_refusal_ends_with_its_advice(name):
    call, words = REFUSALS[name]
    error = error_of(call)
    assert type(error) is getattr(sage_acsv, name) and words in error.advice
    assert str(error).endswith(f". {error.advice}") and str(error).count(words) == 1
    assert_is_bare(error)
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), str(copy), copy.advice) == (type(error), str(error), error.advice)


@pytest.mark.parametrize("name", sage_acsv.__all__)
def test_every_function_is_an_entry_point(name):
    if inspect.isfunction(function := getattr(sage_acsv, name)):
        error = error_of(lambda: function(no_such_argument=1))
        assert isinstance(error, TypeError) and "; it takes (" in str(error)
        assert_is_bare(error)


@pytest.mark.parametrize(
    "call",
    [
        lambda: analyze("1/(1 - x)"),
        lambda: analyze(CENTRAL, [1, -1]),
        lambda: analyze(CENTRAL, [1, "a"], timeout=60),
        lambda: analyze(CENTRAL, timeout="soon"),
        lambda: analyze(CENTRAL)(0),
        lambda: analyze(CENTRAL).plot("pie"),
        lambda: analyze(CENTRAL).check(count=10**9),
        lambda: all_directions(CENTRAL).along([1, 1], method="guess"),
        lambda: all_directions(exp(x)),
        lambda: diagonal_coefficients(CENTRAL, 10),
        lambda: ACSVSettings.set_default_output_format("pie"),
    ],
)
def test_bad_input_shows_only_the_call(call):
    error = error_of(call)
    assert isinstance(error, (TypeError, ValueError))
    assert_is_bare(error)


@pytest.mark.parametrize("F", [1 / (x + y), exp(x), gamma(1 + x)])
def test_a_time_limit_changes_no_message(F):
    here, there = (error_of(lambda t=t: analyze(F, timeout=t)) for t in (None, 60))
    assert (type(there), str(there)) == (type(here), str(here))
    assert_is_bare(there)


def test_a_quoted_refusal_has_no_advice():
    error = error_of(lambda: analyze(exp(x)))
    proof = " ".join(repr(error.proof()).split())
    assert "is entire" in proof and error.advice not in proof
    error = error_of(lambda: all_directions(gamma(1 + x)))
    assert "contains gamma" in str(error) and UnsupportedInputError.advice not in str(error)


def test_an_entry_point_within_another_advises_once():
    error = error_of(lambda: sage_acsv.diagonal_asymptotics_combinatorial(exp(x)))
    assert str(error) == str(error_of(lambda: analyze(exp(x))))
    assert_is_bare(error)


@pytest.mark.parametrize("timeout", [None, 60])
@pytest.mark.parametrize("fault", [max, int, lambda *arguments: 1 // 0])
def test_a_fault_keeps_its_traceback(fault, timeout, monkeypatch):
    monkeypatch.setattr(diagonal, "answer", fault)
    error = error_of(lambda: analyze(CENTRAL, timeout=timeout))
    assert isinstance(error, (TypeError, ZeroDivisionError)) and "in work" in shown(error)


@pytest.mark.parametrize("timeout", [None, 60])
def test_the_level_debug_shows_everything(timeout, caplog):
    caplog.set_level(logging.DEBUG, "sage_acsv")
    error = error_of(lambda: analyze(CENTRAL, [1], timeout=timeout))
    assert "in read_direction" in shown(error)


def test_the_users_own_error_stays_the_context():
    try:
        raise KeyError("own")
    except KeyError as own:
        assert error_of(lambda: analyze(gamma(1 + x))).__context__ is own


def test_in_a_notebook(execute):  # noqa: F811
    sources = ["from sage_acsv import *", "analyze(gamma(1 + x), timeout=60)", "analyze(1/x, x)"]
    cells = [nbformat.v4.new_code_cell(s, metadata={"tags": ["raises-exception"]}) for s in sources]
    for cell in execute(nbformat.v4.new_notebook(cells=cells)).cells[1:]:
        (output,) = cell.outputs
        text = re.sub(r"\x1b\[[\d;]*m", "", "\n".join(output.traceback))
        assert "analyze(" in text and output.evalue in text and ".py" not in text
        assert text.count("Traceback") == 1


def test_the_help_of_sage_shows_the_arguments():
    assert sage_getargspec(analyze).args == ["F", "r", "linear_form"]
    assert sage_getargspec(sage_acsv.Expansion.plot).args == ["self", "kind"]


def test_the_old_name_and_old_pickles():
    assert NotRationalError is UnsupportedInputError and issubclass(NotRationalError, ValueError)
    unsupported, entire = pickle.loads(FIXTURE.read_bytes())
    assert type(unsupported) is UnsupportedInputError and str(unsupported).endswith("gamma(x + 1)")
    assert type(entire) is OutOfScaleError and str(entire).endswith("of n and of log(n)")


def test_advice_given_where_the_error_is_raised_survives_pickling():
    error = pickle.loads(pickle.dumps(SizeLimitError("too large", advice="Halve it.")))
    assert (str(error), error.advice) == ("too large", "Halve it.")
    assert ACSVException("reason").advice != error.advice
