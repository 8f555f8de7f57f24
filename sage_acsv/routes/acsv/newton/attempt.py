"""Try Newton's method, and leave the problem to elimination where it gives no proof."""

from __future__ import annotations

from collections.abc import Callable

from sage_acsv.errors import (
    ACSVException,
    SizeLimitError,
    TimeLimitError,
    UnprovedMinimalityError,
)
from sage_acsv.records.model import Model
from sage_acsv.records.problem import Problem
from sage_acsv.records.proof_settings import Settings
from sage_acsv.records.theorem import Theorem
from sage_acsv.reduction.models import EventuallyZero, reduced_model
from sage_acsv.routes.acsv.newton.expanded import (
    is_non_negative,
    is_slow_to_eliminate,
    newton_level,
)
from sage_acsv.routes.acsv.newton.optimum import Declined
from sage_acsv.routes.acsv.summation import sum_of_terms
from sage_acsv.runtime import supervise
from sage_acsv.runtime.journal import current_journal


def attempt(prove: Callable[[], Theorem]) -> Theorem | None:
    """Return the theorem, or None with no trace in the account."""
    current_journal().record("mark")
    try:
        return prove()
    except (SizeLimitError, TimeLimitError):
        raise
    except ACSVException:
        current_journal().record("rewind")
        return None


def reduces_well(problem: Problem) -> bool:
    """Whether the reductions leave nothing, or only factors ``1 - P``."""
    try:  # with an account of its own, as these steps are no part of the proof
        model, _ = supervise(lambda: reduced_model(problem))
    except SizeLimitError:
        return False
    return isinstance(model, EventuallyZero) or is_non_negative(model)


def by_newton(problem: Problem, model: Model, settings: Settings, precision: int) -> Theorem | None:
    """Answer by Newton's method if that is asked for, or if it is the quicker way and succeeds."""

    def prove() -> Theorem:
        return sum_of_terms(problem, [newton_level(model)], precision)

    if settings.solver != "newton":
        is_free = settings.solver is None and settings.linear_form is None
        return attempt(prove) if is_free and is_slow_to_eliminate(model) else None
    try:
        return prove()
    except Declined as error:
        raise UnprovedMinimalityError(
            f'solver="newton" gives no proof, as {error}',
            advice="Leave solver out, to use elimination.",
        ) from None
