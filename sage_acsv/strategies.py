"""Which route is taken: one table, in order, and the one loop that runs it.

A strategy says which question it answers, when it applies, what it runs, and whether a refusal
passes the question on to the next strategy that applies. A reduction is a strategy that asks the
table again, about an easier problem. A new route is one more row.

EXAMPLES::

    sage: from sage_acsv.reading.function import read_problem
    sage: from sage_acsv.records.questions import Asymptotics, Settings
    sage: from sage_acsv.strategies import answer
    sage: x, y = var("x, y")
    sage: theorem = answer(Asymptotics(read_problem(1/(1 - x - y)), Settings(), 1))
    sage: [term.base for term in theorem.terms]
    [4]
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from sage_acsv.algebra.equations.named_roots import has_roots, with_named_roots
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.functions.summands import Summand
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.errors import (
    ACSVException,
    NoMinimalPointError,
    SingularPointError,
    SizeLimitError,
    TimeLimitError,
    UndecidedError,
    UnprovedMinimalityError,
)
from sage_acsv.records.problem import Problem
from sage_acsv.records.questions import Asymptotics, CriticalPoints, EveryDirection, LocalLimit
from sage_acsv.records.theorem import Gaussian, Theorem
from sage_acsv.reduction import embedding, lagrange, products
from sage_acsv.reduction.models import EventuallyZero, reduced_model
from sage_acsv.reduction.restriction import by_restriction
from sage_acsv.routes.acsv import algorithm, branched, listing
from sage_acsv.routes.acsv.directions.locate import border_pole, growth_at, locate
from sage_acsv.routes.acsv.directions.partition import prove_all
from sage_acsv.routes.acsv.implicit_law import implicit_law
from sage_acsv.routes.acsv.newton.unexpanded import prove_unexpanded
from sage_acsv.routes.acsv.transcendental import theorems as transcendental
from sage_acsv.routes.transfer import singularity_analysis as transfer
from sage_acsv.routes.transfer.algebraic.root import LongEquation
from sage_acsv.runtime import note, supervise
from sage_acsv.runtime.journal import tentative_steps
from sage_acsv.sources import ClosedForm, RationalFunction, SimpleRoot, UnexpandedFraction

# An atlas is consulted by the route that made it.
__all__ = ["answer", "border_pole", "growth_at", "locate"]


class Inquiry:
    """A question on its way down the table, with the refusals so far and what rows share."""

    def __init__(self, question: Any) -> None:
        self.question = question
        self.refusals: dict[str, ACSVException] = {}

    @property
    def problem(self) -> Problem:
        """What the question is about."""
        return self.question.problem

    def about(self, kind: type) -> bool:
        """Whether the source is of this kind."""
        return isinstance(self.problem.source, kind)

    def ask(self, problem: Problem, **changes: object) -> Theorem:
        """Put the same question about another problem."""
        return answer(replace(self.question, problem=problem, **changes))

    def ask_of_part(self, problem: Problem, precision: int) -> Theorem:
        """Ask about a function that need not be combinatorial where the given one is."""
        proving = replace(self.question.settings, linear_form=None, assume_combinatorial=False)
        return self.ask(problem, settings=proving, precision=precision)

    @cached_property
    def sides(self) -> tuple[products.Axes, products.Axes] | None:
        """Two sets of variables that no factor of a rational function links."""
        is_free = self.about(RationalFunction) and self.question.settings.method == "auto"
        return products.separation(self.problem) if is_free and self.problem.names[2:] else None

    @cached_property
    def summands(self) -> list[Summand] | None:
        """The terms of a closed form that is singular only at the zeros of polynomials."""
        is_several = self.about(ClosedForm) and self.problem.names[1:] and not self.has_systems
        return branched.polynomial_singularities(self.problem) if is_several else None

    @property
    def form(self) -> Form:
        """That of a closed form."""
        return self.problem.source.form

    @cached_property
    def has_systems(self) -> bool:
        """Whether a closed form holds the solution of equations."""
        return self.about(ClosedForm) and bool(self.form.systems)

    @cached_property
    def algebraic_series(self) -> Problem | None:
        """The problem for the root of one polynomial, if equations in several variables give it."""
        is_several = self.has_systems and self.problem.names[1:]
        return lagrange.as_algebraic_series(self.problem) if is_several else None

    @cached_property
    def one_unknown(self) -> lagrange.OneUnknown | None:
        """A closed form in several variables, as a function of one series with an equation."""
        return lagrange.with_one_unknown(self.problem)

    @cached_property
    def may_transfer(self) -> bool:
        """Whether the diagonal of a rational function is algebraic, and may be analyzed as such."""
        problem, settings = self.problem, self.question.settings
        if settings.solver == "newton" or settings.method != "auto":
            return False
        if not (problem.has_rational_direction and problem.source.is_over_q):
            return False
        model, _ = supervise(lambda: reduced_model(problem))  # these steps are no part of the proof
        return isinstance(model, EventuallyZero) or model.dimension <= 2


def _unless_a_limit(inquiry: Inquiry, error: ACSVException) -> bool:
    return not isinstance(error, (SizeLimitError, TimeLimitError))


def _if_conjugates(inquiry: Inquiry, error: ACSVException) -> bool:
    return _unless_a_limit(inquiry, error) and branched.has_conjugates(inquiry.problem)


def _if_systems(inquiry: Inquiry, error: ACSVException) -> bool:
    return inquiry.has_systems and isinstance(error, (SizeLimitError, UndecidedError))


def _if_one_unknown(inquiry: Inquiry, error: ACSVException) -> bool:
    """A function of a radical has no factor for a denominator, but may be embedded."""
    is_open = isinstance(error, (NoMinimalPointError, SingularPointError))
    return is_open and not inquiry.about(lagrange.NotToEmbed) and inquiry.one_unknown is not None


class Strategy(NamedTuple):
    """One row of the table."""

    name: str
    answers: type
    applies: Callable[[Inquiry], object]
    run: Callable[[Inquiry], object]
    passes_on: Callable[[Inquiry, ACSVException], bool] = lambda q, error: False


def answer(question: object) -> Any:
    """Run the strategies that apply, until one answers or one's refusal is final.

    The steps that a strategy noted are dropped only when another takes over, so that the last
    refusal comes with as much of a proof as was found.
    """
    inquiry, refusal = Inquiry(question), None
    if isinstance(question, Asymptotics):
        _check_keywords(question)
    with tentative_steps() as drop:
        for strategy in STRATEGIES:
            if isinstance(question, strategy.answers) and strategy.applies(inquiry):
                if refusal:
                    drop()
                try:
                    return strategy.run(inquiry)
                except ACSVException as error:
                    if not strategy.passes_on(inquiry, error):
                        raise
                    refusal = inquiry.refusals[strategy.name] = error
    raise refusal or ArithmeticError(f"no strategy applies to {type(question).__name__}")


def _check_keywords(question: Asymptotics) -> None:
    """Refuse a solver or a method that has no meaning for a closed form."""
    problem, settings = question.problem, question.settings
    if not isinstance(problem.source, ClosedForm):
        return
    if isinstance(problem.source, (SimpleRoot, UnexpandedFraction)):
        return  # these become rational functions
    if settings.solver == "newton":
        raise ValueError('solver="newton" needs a rational function; leave solver out')
    if settings.method == "algebraic" and problem.names[1:]:
        raise ValueError(
            'in several variables, method="algebraic" needs a rational function; leave method out'
        )
    if settings.method == "acsv" and not problem.names[1:]:
        raise ValueError(
            'method="acsv" needs a rational function with rational coefficients; leave method out'
        )


def _by_parts(q: Inquiry) -> Theorem:
    assert q.sides is not None
    return products.by_parts(q.problem, q.sides, q.ask_of_part, q.question.precision)


def _by_embedding(q: Inquiry) -> Theorem:
    axis = next(i for i, r in enumerate(q.problem.direction) if r)
    rational = embedding.embedded(q.problem, axis)
    embedding.report(q.problem, rational, axis)
    return embedding.restored(q.problem, q.ask_of_part(rational, q.question.precision), axis)


@contextmanager
def _or_the_last_refusal(q: Inquiry) -> Iterator[None]:
    """If an embedding fails, the refusal before it stands, as it is in the user's variables."""
    try:
        yield
    except ACSVException as error:
        if q.refusals and _unless_a_limit(q, error):
            raise list(q.refusals.values())[-1] from None
        raise


def _by_lagrange(q: Inquiry) -> Theorem:
    with _or_the_last_refusal(q):
        found = lagrange.embedded(q.problem, q.one_unknown)
        return found.restored(q.problem, q.ask_of_part(found.problem, q.question.precision))


def _law_by_lagrange(q: Inquiry) -> Gaussian:
    size = q.question.size
    with _or_the_last_refusal(q):
        found = lagrange.embedded(q.problem, q.one_unknown, size)
        law = transcendental.law(found.problem, size, tied=len(q.problem.names))
    return embedding.on_slice(law, ~Number.of(law.peak.base), q.problem, size)


class _WouldAssume(UnprovedMinimalityError):
    """The paper's route needs its assumption, where singularity analysis needs none."""


def _by_critical_points(q: Inquiry) -> Theorem:
    theorem = algorithm.prove(q.question)
    if theorem.assumptions and not q.question.settings.assume_combinatorial and q.may_transfer:
        raise _WouldAssume("minimality was not proved")
    return theorem


def _by_transfer_instead(q: Inquiry) -> Theorem:
    would_assume = isinstance(q.refusals["critical points"], _WouldAssume)
    note(
        "Route",
        "The method of critical points "
        + ("would need an assumption" if would_assume else "gives no proof here")
        + ". The diagonal is an algebraic series, and is analyzed as such.",
    )
    return transfer.prove_diagonal(q.question)


def _by_critical_points_after_all(q: Inquiry) -> Theorem:
    """An answer under the assumption, or after many vanishing orders, is better than none."""
    note("Route", "The diagonal's algebraic equation is too large to be of use.")
    settings = replace(q.question.settings, method="acsv")
    try:
        return algorithm.prove(replace(q.question, settings=settings))
    except ACSVException as error:
        limit = q.refusals["residues instead"]
        raise SizeLimitError(f"{limit}; and the paper's route stops: {error}") from None


STRATEGIES = (
    Strategy(
        "Newton's method on the function as typed",
        Asymptotics,
        applies=lambda q: q.about(UnexpandedFraction) and q.question.settings.method != "algebraic",
        run=lambda q: prove_unexpanded(q.question),
        passes_on=_unless_a_limit,
    ),
    Strategy(
        "multiplying out",
        Asymptotics,
        applies=lambda q: q.about(UnexpandedFraction),
        run=lambda q: q.ask(q.problem.about(q.problem.source.lowest_terms)),
    ),
    Strategy(
        "Furstenberg's embedding",
        Asymptotics,
        applies=lambda q: q.about(SimpleRoot),
        run=_by_embedding,
    ),
    Strategy(
        "singularity analysis",
        Asymptotics,
        applies=lambda q: q.about(ClosedForm) and len(q.problem.names) == 1,
        run=lambda q: transfer.prove_series(q.question),
        passes_on=_if_systems,
    ),
    Strategy(
        "a brief sweep in the place of a long equation",
        Asymptotics,
        applies=lambda q: isinstance(q.refusals.get("singularity analysis"), LongEquation),
        run=lambda q: transfer.prove_by_sweep(q.question, q.form, is_brief=True),
        passes_on=_if_systems,
    ),
    Strategy(
        "the long equation after all",
        Asymptotics,
        applies=lambda q: "a brief sweep in the place of a long equation" in q.refusals,
        run=lambda q: transfer.prove_series(q.question, must_be_short=False),
        passes_on=_if_systems,
    ),
    Strategy(
        "a sweep in the place of elimination",
        Asymptotics,
        applies=lambda q: "singularity analysis" in q.refusals and q.form.is_algebraic,
        run=lambda q: transfer.prove_by_sweep(q.question, q.form),
        passes_on=_if_systems,
    ),
    Strategy(
        "a sweep with the roots as unknowns",
        Asymptotics,
        applies=lambda q: "singularity analysis" in q.refusals and has_roots(q.form),
        run=lambda q: transfer.prove_by_sweep(q.question, with_named_roots(q.form)),
        passes_on=_if_systems,
    ),
    Strategy(
        "eliminating the unknowns",
        Asymptotics,
        applies=lambda q: q.algebraic_series,
        run=lambda q: q.ask(q.algebraic_series or q.problem),
    ),
    Strategy(
        "powers and logarithms of polynomials",
        Asymptotics,
        applies=lambda q: q.summands is not None,
        run=lambda q: branched.prove(q.question, q.summands or []),
        passes_on=_if_conjugates,
    ),
    Strategy(
        "setting variables to zero",
        Asymptotics,
        applies=lambda q: q.about(ClosedForm) and not all(q.problem.direction),
        run=lambda q: by_restriction(q.problem, q.ask),
    ),
    Strategy(
        "a transcendental denominator",
        Asymptotics,
        applies=lambda q: q.about(ClosedForm) and not q.has_systems,
        run=lambda q: transcendental.prove(q.problem, q.question.precision),
        passes_on=_if_one_unknown,
    ),
    Strategy(
        "Lagrange's embedding",
        Asymptotics,
        applies=lambda q: q.about(ClosedForm) and q.problem.names[1:],
        run=_by_lagrange,
    ),
    # Only factors 1 - P are judged as quickly in many variables as in few.
    Strategy(
        "a product with mixed signs",
        Asymptotics,
        applies=lambda q: q.sides and products.has_mixed_signs(q.problem),
        run=_by_parts,
        passes_on=_unless_a_limit,
    ),
    Strategy(
        "residues",
        Asymptotics,
        applies=lambda q: q.about(RationalFunction) and transfer.comes_first(q.question),
        run=lambda q: transfer.prove_diagonal(q.question),
        passes_on=_unless_a_limit,
    ),
    Strategy(
        "critical points",
        Asymptotics,
        applies=lambda q: q.about(RationalFunction) and "residues" not in q.refusals,
        run=_by_critical_points,
        passes_on=_unless_a_limit,
    ),
    Strategy(
        "residues instead",
        Asymptotics,
        applies=lambda q: "critical points" in q.refusals and q.may_transfer,
        run=_by_transfer_instead,
        passes_on=lambda q, error: not isinstance(error, TimeLimitError),
    ),
    Strategy(
        "critical points after all",
        Asymptotics,
        applies=lambda q: isinstance(q.refusals.get("residues instead"), SizeLimitError),
        run=_by_critical_points_after_all,
    ),
    Strategy(
        "a product",
        Asymptotics,
        applies=lambda q: q.sides and "a product with mixed signs" not in q.refusals,
        run=_by_parts,
    ),
    Strategy(
        "a law from Furstenberg's embedding",
        LocalLimit,
        applies=lambda q: q.about(SimpleRoot),
        run=lambda q: implicit_law(q.problem, q.question.size),
    ),
    Strategy(
        "a law from powers and logarithms of polynomials",
        LocalLimit,
        applies=lambda q: q.summands is not None,
        run=lambda q: branched.law(q.question, q.summands or []),
        passes_on=_if_conjugates,
    ),
    Strategy(
        "a law from a transcendental denominator",
        LocalLimit,
        applies=lambda q: q.about(ClosedForm) and not q.has_systems,
        run=lambda q: transcendental.law(q.problem, q.question.size),
        passes_on=_if_one_unknown,
    ),
    Strategy(
        "a law after eliminating the unknowns",
        LocalLimit,
        applies=lambda q: q.algebraic_series,
        run=lambda q: q.ask(q.algebraic_series or q.problem),
    ),
    Strategy(
        "a law from Lagrange's embedding",
        LocalLimit,
        applies=lambda q: q.about(ClosedForm),
        run=_law_by_lagrange,
    ),
    Strategy(
        "a law from a smooth pole",
        LocalLimit,
        applies=lambda q: q.about(RationalFunction),
        run=lambda q: algorithm.law(q.question),
    ),
    Strategy(
        "regions of critical points",
        EveryDirection,
        applies=lambda q: True,
        run=lambda q: prove_all(q.question.family),
    ),
    Strategy(
        "all critical points",
        CriticalPoints,
        applies=lambda q: q.about(RationalFunction),
        run=lambda q: listing.all_critical_fibres(q.problem),
    ),
    Strategy(
        "all candidate singularities",
        CriticalPoints,
        applies=lambda q: q.about(ClosedForm),
        run=lambda q: transfer.candidate_fibres(q.problem),
    ),
)
