"""The entry points for algebraic series, and the class of their results."""

from __future__ import annotations

from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial, Stored, UserInput
from sage_acsv.algebra.functions.form import BRANCH, Form
from sage_acsv.errors import UnsupportedInputError
from sage_acsv.queries import slips
from sage_acsv.queries.exact_terms import require_integer_direction
from sage_acsv.queries.solved_series import ImplicitSeries
from sage_acsv.reading.equations import read_branch, read_equation
from sage_acsv.reading.function import read_rational_problem
from sage_acsv.reading.implicit_start import read_implicit
from sage_acsv.records.problem import Problem
from sage_acsv.results.storage import released
from sage_acsv.runtime import stage, supervise
from sage_acsv.runtime.entry import entry_point, warn
from sage_acsv.sources import BranchOfCurve, SimpleRoot
from sage_acsv.sources.source import Source

_POLYNOMIAL_EQUATION = (
    "Give an equation that is polynomial over Q, or pass this one to implicit_series. A series in "
    "closed form needs no equation, and goes straight to analyze."
)


class AlgebraicSeries(ImplicitSeries):
    r"""A power series that solves one polynomial equation, accepted wherever a function is.

    :func:`algebraic_series` and :func:`algebraic_diagonal` return one. It has the methods of every
    :class:`ImplicitSeries`.
    """

    _TITLE = "Algebraic series "

    def __reduce__(self) -> tuple[object, ...]:
        return self._stored(load_series, "_problem", "_names")

    _read_released = staticmethod(released.series)


def load_series(data: Stored) -> AlgebraicSeries:
    """Rebuild a pickled series. Pickles name this function, so it must not move."""
    return AlgebraicSeries._load(data)


def root_of_polynomial(
    names: tuple[str, ...], polynomial: Polynomial, start: UserInput
) -> AlgebraicSeries:
    """Return the root that starts as asked; the unknown is the last of the names."""
    if len(names) > 2:
        source: Source = SimpleRoot(read_implicit(names, polynomial, start).form())
    else:
        source = BranchOfCurve(Form(BRANCH, data=read_branch(names, polynomial, start)))
    return AlgebraicSeries(Problem(names[:-1], source, (QQ.one(),) * len(names[1:])), names)


@entry_point({UnsupportedInputError: _POLYNOMIAL_EQUATION})
def algebraic_series(
    equation: UserInput, unknown: UserInput, start: UserInput = None
) -> AlgebraicSeries:
    r"""Return the power series that solves an equation.

    INPUT:

    - ``equation`` -- a relation, or an expression that is to be zero, which is rational over Q
      in the unknown and the variables
    - ``unknown`` -- the variable that stands for the series
    - ``start`` -- the value at 0, or the first terms as a polynomial, a power series or a list;
      it may be left out if only one power series with real coefficients solves the equation.
      In several variables it is a number or a polynomial, and must lead to a simple root.

    OUTPUT: an :class:`AlgebraicSeries`

    EXAMPLES:

    Ternary trees::

        sage: from sage_acsv import algebraic_series, analyze
        sage: a, x = var("a, x")
        sage: trees = algebraic_series(a == 1 + x*a^3, a, 1); trees
        Algebraic series a = 1 + x + 3*x^2 + 12*x^3 + 55*x^4 + 273*x^5 + O(x^6)
        sage: analyze(trees)
        sqrt(3)*(27/4)^n/(4*sqrt(pi)*n^(3/2)) + O((27/4)^n/n^(5/2))

    Unary-binary trees, by nodes and leaves::

        sage: y = var("y")
        sage: trees = algebraic_series(a == x*(y + a + a^2), a, 0); trees
        Algebraic series a = x*y + x^2*y + O(x, y)^4
        sage: analyze(trees, (3, 1))
        [x^(3n) y^n] F = sqrt(3)*27^n/(6*pi*n^2) + O(27^n/n^3)

    A start that does not fix the branch::

        sage: algebraic_series(a^2 == x^2*(1 - 4*x), a, 0)
        Traceback (most recent call last):
        ...
        ValueError: 2 power series solve the equation and start with O(x); give enough terms as
        start to choose one of the branches a = ...x^2 + O(x^3); a = ...x^2 + O(x^3)
    """

    def work() -> AlgebraicSeries:
        with stage("reading"):
            return root_of_polynomial(*read_equation(equation, unknown), start)

    series = supervise(work)[0]
    if len(series.variables) > 1 and (absent := slips.absent_variables(series._problem)):
        warn(
            f"the series is taken in the variables ({', '.join(series.variables)}), but does not "
            f"depend on {', '.join(absent)}, so its diagonal is zero; write the equation in a "
            f"ring without {', '.join(absent)}, or give that the entry 0 in a direction r"
        )
    return series


@entry_point({UnsupportedInputError: "For its asymptotics, try analyze(F, r)."})
def algebraic_diagonal(F: UserInput, r: UserInput = None) -> AlgebraicSeries:
    r"""Return the series of the coefficients of ``F`` at ``n*r``, for `n \ge 0`.

    INPUT:

    - ``F`` -- a rational function of two variables
    - ``r`` -- a direction of non-negative integers (default: all ones)

    OUTPUT: an :class:`AlgebraicSeries` in the variable ``t``, whose unknown is called ``a``

    EXAMPLES::

        sage: from sage_acsv import algebraic_diagonal
        sage: x, y = var("x, y")
        sage: series = algebraic_diagonal(1/(1 - x - y), (2, 1)); series
        Algebraic series a = 1 + 3*t + 15*t^2 + 84*t^3 + 495*t^4 + 3003*t^5 + O(t^6)
        sage: series.equation()
        27*t*a^3 - 4*a^3 + 3*a + 1
    """
    problem, _ = supervise(lambda: read_rational_problem(F, r))
    if len(problem.names) != 2:
        raise ValueError(
            f"only in two variables is a diagonal always algebraic, and the variables of the "
            f"function are ({', '.join(problem.names)}); analyze and diagonal_coefficients take "
            "any number"
        )
    require_integer_direction(problem)
    slips.warn_of_absent_variables(problem)
    return AlgebraicSeries(problem, ("t", "a"))
