"""The entry points that list critical points."""

from __future__ import annotations

from typing import Callable

from sage_acsv._types import Algebraic, Float, UserInput
from sage_acsv.algebra.numbers.convert import to_qqbar
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.algebra.solving.systems import check_solver
from sage_acsv.errors import InfiniteSolutionsError, PoleAtOriginError, UnsupportedInputError
from sage_acsv.queries import slips
from sage_acsv.reading.description import introduce
from sage_acsv.reading.function import read_rational_problem
from sage_acsv.reading.keywords import read_settings
from sage_acsv.records.problem import RationalProblem
from sage_acsv.records.questions import Settings
from sage_acsv.records.theorem import Fibre
from sage_acsv.routes.acsv import listing
from sage_acsv.runtime import supervise
from sage_acsv.runtime.entry import Advice, entry_point

# The points, and whether they rest on the paper's assumption.
Found = tuple[list[Fibre], bool]

_ADVICE: Advice = dict.fromkeys(
    (InfiniteSolutionsError, PoleAtOriginError, UnsupportedInputError),
    "The points that decide the growth may still be found, as analyze(F, r).points.",
)


def _listed(
    find: Callable[[RationalProblem, Settings], Found],
    F: UserInput,
    r: UserInput,
    linear_form: UserInput,
    assume_combinatorial: bool | None,
    solver: str | None,
) -> list[list[Algebraic]]:
    def work() -> Found:
        introduce(F)
        problem = read_rational_problem(F, r, over_q=False)
        check_solver(solver)  # Newton's method lists no points
        slips.warn_of_absent_variables(problem)
        return find(problem, read_settings(problem, linear_form, assume_combinatorial, solver))

    (fibres, assumed), _ = supervise(work)
    if assumed and assume_combinatorial is None:
        slips.warn_of_assumption()
    points = [point for fibre in fibres for point in fibre.points()]
    # The order is for the reader alone, so rounded values may decide it.
    points.sort(key=lambda point: [_position(z) for z in point])
    return [[to_qqbar(z) for z in point] for point in points]


def _public(
    find: Callable[[RationalProblem, Settings], Found],
) -> Callable[..., list[list[Algebraic]]]:
    """Give a search for minimal points the arguments that the user passes."""

    def public(
        F: UserInput,
        r: UserInput = None,
        linear_form: UserInput = None,
        whitney_strat: UserInput = None,
        *,
        assume_combinatorial: bool | None = None,
        solver: str | None = None,
    ) -> list[list[Algebraic]]:
        return _listed(find, F, r, linear_form, assume_combinatorial, solver)

    for name in ("__name__", "__qualname__", "__doc__"):
        setattr(public, name, getattr(find, name))
    return entry_point(_ADVICE)(public)


def _position(number: Number) -> tuple[Float, Float]:
    value = estimate(number.enclosure(80) if number else number.ball())
    return value.real().n(53), value.imag().n(53)


@entry_point(_ADVICE)
def critical_points(
    F: UserInput,
    r: UserInput = None,
    linear_form: UserInput = None,
    whitney_strat: UserInput = None,
    *,
    solver: str | None = None,
) -> list[list[Algebraic]]:
    r"""Return the critical points of ``F`` on every intersection of its denominator's factors.

    INPUT:

    - ``F``, ``r``, ``linear_form``, ``solver`` -- as for :func:`diagonal_asy`
    - ``whitney_strat`` -- accepted and not needed

    OUTPUT: a list of lists of coordinates in ``QQbar``. Singular points of a single irreducible
    factor are not listed.

    EXAMPLES::

        sage: from sage_acsv import critical_points
        sage: x, y = var('x, y')
        sage: critical_points(1/((1 - (2*x + y)/3)*(1 - (3*x + y)/4)))
        [[2/3, 2], [3/4, 3/2], [1, 1]]
    """

    def find(problem: RationalProblem, settings: Settings) -> Found:
        return listing.all_critical_fibres(problem, settings), False

    return _listed(find, F, r, linear_form, None, solver)


@_public
def minimal_critical_points_combinatorial(problem: RationalProblem, settings: Settings) -> Found:
    r"""Return the critical points on the boundary of the domain of convergence.

    INPUT: as for :func:`critical_points`, and ``assume_combinatorial`` as for
    :func:`diagonal_asy`. In spite of the name, minimality is proved where it can be.

    OUTPUT: a list of lists of coordinates in ``QQbar``.

    EXAMPLES::

        sage: from sage_acsv import minimal_critical_points_combinatorial
        sage: x, y = var('x, y')
        sage: minimal_critical_points_combinatorial(1/((1 - (2*x + y)/3)*(1 - (3*x + y)/4)))
        [[3/4, 3/2], [1, 1]]
    """
    return listing.minimal_fibres(problem, settings)


@_public
def contributing_points_combinatorial(problem: RationalProblem, settings: Settings) -> Found:
    r"""Return the minimal critical points whose cone of normals holds the direction.

    Where all factors are linear and there is no such point, these are the highest critical
    points whose cone holds the direction. The list is empty unless the direction is inside the
    cone of the denominator's exponents.

    INPUT: as for :func:`minimal_critical_points_combinatorial`.

    OUTPUT: a list of lists of coordinates in ``QQbar``.

    EXAMPLES::

        sage: from sage_acsv import contributing_points_combinatorial
        sage: x, y = var('x, y')
        sage: contributing_points_combinatorial(1/((1 - (2*x + y)/3)*(1 - (3*x + y)/4)))
        [[3/4, 3/2]]
    """
    return listing.contributing_fibres(problem, settings)
