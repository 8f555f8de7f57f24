"""Short ways to the inner records, for the examples in docstrings. Nothing here is public."""

from __future__ import annotations

from sage_acsv._types import UserInput
from sage_acsv.algebra.functions.form import Form
from sage_acsv.reading.negative_exponents import read_series as problem_of
from sage_acsv.records.model import Model
from sage_acsv.records.questions import Asymptotics, Settings
from sage_acsv.reduction.models import reduced_model
from sage_acsv.routes.acsv.algorithm import model_levels
from sage_acsv.routes.acsv.point import Point


def question_of(F: UserInput, r: UserInput = None, precision: int = 1) -> Asymptotics:
    """Return the question that ``analyze`` would ask."""
    return Asymptotics(problem_of(F, r), Settings(), precision)


def form_of(F: UserInput) -> Form:
    """Return the tree of a function that is not rational."""
    return problem_of(F).source.form


def model_of(F: UserInput, r: UserInput = None) -> Model:
    """Return the model of a rational function whose diagonal is not eventually zero."""
    model = reduced_model(problem_of(F, r))
    assert isinstance(model, Model)
    return model


def point_of(F: UserInput, r: UserInput = None) -> Point:
    """Return its first contributing point."""
    return model_levels(model_of(F, r), Settings())[0].points[0]
