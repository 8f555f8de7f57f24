"""Try Newton's method, and leave the problem to elimination where it gives no proof."""

from __future__ import annotations

from sage_acsv.errors import ACSVException, SizeLimitError, TimeLimitError, UnprovedMinimalityError
from sage_acsv.records.model import Model
from sage_acsv.records.questions import Asymptotics
from sage_acsv.records.theorem import Theorem
from sage_acsv.routes.acsv.newton.expanded import is_slow_to_eliminate, newton_level
from sage_acsv.routes.acsv.newton.optimum import Declined
from sage_acsv.routes.acsv.summation import sum_of_terms
from sage_acsv.runtime.journal import tentative_steps


def by_newton(question: Asymptotics, model: Model) -> Theorem | None:
    """Answer by Newton's method if that is asked for, or if it is the quicker way and succeeds.

    EXAMPLES::

        sage: from sage_acsv.examples import model_of, question_of
        sage: from sage_acsv.routes.acsv.newton.attempt import by_newton
        sage: easy, hard = SR("1/(1 - x - y)"), SR("1/(1 - x - y - x^40*y^7 - x^9*y^50)")
        sage: by_newton(question_of(easy), model_of(easy)) is None
        True
        sage: by_newton(question_of(hard), model_of(hard)).terms[0].power
        -1/2
    """
    settings = question.settings
    is_asked_for = settings.solver == "newton"
    is_free = settings.solver is None and settings.linear_form is None
    if not (is_asked_for or (is_free and is_slow_to_eliminate(model))):
        return None
    with tentative_steps() as drop:
        try:
            return sum_of_terms(question.problem, [newton_level(model)], question.precision)
        except ACSVException as error:
            if is_asked_for and isinstance(error, Declined):
                raise UnprovedMinimalityError(
                    f'solver="newton" gives no proof, as {error}',
                    advice="Leave solver out, to use elimination.",
                ) from None
            if is_asked_for or isinstance(error, (SizeLimitError, TimeLimitError)):
                raise
            drop()
    return None
