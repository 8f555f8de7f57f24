"""The entry points for the asymptotics of a diagonal."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from sage_acsv._types import UserInput
from sage_acsv.account import SETTING, Account
from sage_acsv.queries import slips
from sage_acsv.reading.description import coefficients_meant, introduce
from sage_acsv.reading.direction import listed
from sage_acsv.reading.keywords import read_egf, read_settings
from sage_acsv.reading.large_fractions import read_unexpanded
from sage_acsv.reading.negative_exponents import read_series
from sage_acsv.reading.numbers import read_count
from sage_acsv.records.questions import Asymptotics
from sage_acsv.results.expansion import Expansion
from sage_acsv.results.symbolic import written
from sage_acsv.runtime import note, stage, supervise
from sage_acsv.runtime.entry import entry_point
from sage_acsv.strategies import answer


@entry_point()
def analyze(
    F: UserInput,
    r: UserInput = None,
    linear_form: UserInput = None,
    *,
    expansion_precision: UserInput = 1,
    assume_combinatorial: bool | None = None,
    method: str = "auto",
    solver: str | None = None,
    timeout: UserInput = None,
    series_in: UserInput = None,
    egf: UserInput = None,
) -> Expansion:
    r"""Return the asymptotics of the ``r``-diagonal of ``F``, with their proof.

    INPUT: as for :func:`diagonal_asy`, without ``return_points`` and ``as_symbolic``. With ``egf``,
    the formula, its values and its check are multiplied by the factorials; the tuples are not.

    OUTPUT: an :class:`Expansion`, which prints as a formula with its error term, and offers its
    terms, points, assumptions and proof, a check against the series, and plots.

    EXAMPLES::

        sage: from sage_acsv import analyze
        sage: x, y = var('x, y')
        sage: result = analyze(1/(1 - x - y), expansion_precision=2)
        sage: result.terms
        [(4, 1/sqrt(n), 1/sqrt(pi), 1), (4, n^(-3/2), 1/sqrt(pi), -1/8)]
        sage: result.points
        [[1/2, 1/2]]
        sage: len(result.assumptions)
        0

    The number of surjections from a set of size `n`::

        sage: surjections = analyze(1/(2 - exp(x)), egf=x); surjections
        n!*(1/log(2))^n/(2*log(2)) + O(n!*c^n) for some c < 1/log(2)
        sage: surjections(10).round()
        102247563
    """
    options = expansion_precision, assume_combinatorial, method, solver, timeout, series_in
    return _analysis(F, r, linear_form, *options, is_printed=True, egf=egf)


def _analysis(
    F: UserInput,
    r: UserInput,
    linear_form: UserInput,
    expansion_precision: UserInput,
    assume_combinatorial: bool | None,
    method: str,
    solver: str | None,
    timeout: UserInput,
    series_in: UserInput,
    *,
    is_printed: bool,
    egf: UserInput,
) -> Expansion:
    """Analyze; a result that will be printed has its formula written within the time limit."""
    slips.check_direction(F, r, counts="orders", keyword="expansion_precision")
    precision = read_count(expansion_precision, "expansion_precision")
    r = listed(r)

    def work() -> tuple[Expansion, Any]:
        introduce(F)
        with stage("reading"):
            typed = read_unexpanded(F, r, solver, linear_form) if series_in is None else None
            problem = typed or read_series(F, r, series_in)
        settings = read_settings(problem, linear_form, assume_combinatorial, solver, method)
        if precision > 1 and not problem.has_rational_direction:
            raise ValueError(
                "expansion_precision must be 1 in an irrational direction, since later terms "
                "depend on how n*r is rounded to an index; for more, take a rational direction"
            )
        note(SETTING, coefficients_meant(problem))
        factorials = read_egf(problem, egf)
        theorem = answer(Asymptotics(problem, settings, precision))
        kept = replace(problem, source=problem.source.kept(), factorials=factorials)
        result = Expansion(kept, theorem, Account())
        if timeout is None or not is_printed:
            return result, None
        with stage("printing"):
            return result, result._formula.summands

    (result, summands), account = supervise(work, timeout)
    if summands is not None:
        result._formula.summands = summands
    result._account = account  # complete only now, and kept by this process
    if result.assumptions and assume_combinatorial is None:
        slips.warn_of_assumption()
    if not result._theorem.terms:
        slips.warn_of_absent_variables(result._problem)
    slips.warn_of_hidden_factorials(F, egf, result._problem)
    return result


@entry_point()
def diagonal_asy(
    F: UserInput,
    r: UserInput = None,
    linear_form: UserInput = None,
    return_points: bool = False,
    as_symbolic: bool = False,
    *,
    expansion_precision: UserInput = 1,
    assume_combinatorial: bool | None = None,
    method: str = "auto",
    solver: str | None = None,
    timeout: UserInput = None,
    series_in: UserInput = None,
    egf: UserInput = None,
) -> Any:
    r"""Prove the asymptotics of the coefficients of ``F`` at the indices ``n*r``.

    INPUT:

    - ``F`` -- a rational function: a symbolic expression, a callable one, an
      element of a fraction field or a function field, a factorization or a SymPy expression; or
      an expression built from such by powers, ``exp``, ``log``, and trigonometric and hyperbolic
      functions; or an :func:`algebraic_series`
    - ``r`` -- the direction (default: all ones), as a list, tuple, vector, array or dict of
      non-negative integers, rationals or real algebraic numbers, in the order of
      ``F.variables()``; a zero entry sets that variable to 0; entries may be negative for a series
      with negative exponents, such as that of ``1/(1 - t*(x + 1/x))``
    - ``linear_form`` -- a linear form that is tried first for separating the critical points;
      the answer does not depend on it
    - ``return_points`` -- whether to return the contributing points as well
    - ``as_symbolic`` -- whether to return a symbolic sum in ``n`` in place of tuples
    - ``expansion_precision`` -- the number ``k`` of orders: if the highest power is ``n^alpha``,
      all terms with a power above ``alpha - k`` are returned
    - ``assume_combinatorial`` -- ``None`` proves minimality within a fixed budget, and past it
      assumes, with a warning, that the series has finitely many negative coefficients, unless
      the series or a rival point speaks against that; ``True`` assumes this with no search;
      ``False`` proves or refuses
    - ``method`` -- ``"acsv"`` for the paper's route; ``"algebraic"`` for singularity analysis,
      which answers every function of two variables; by default ``"auto"``, which takes the second
      where the first refuses or would need the assumption
    - ``solver`` -- ``"singular"`` or ``"msolve"`` to find all critical points by elimination;
      ``"newton"`` to find only the one that matters, for factors ``1 - P`` with ``P``
      non-negative (default: chosen by the size of the system)
    - ``timeout`` -- seconds after which a :class:`TimeLimitError` is raised
    - ``series_in`` -- the variable in whose powers ``F`` is expanded, for a function with negative
      exponents that is not written as such, like ``x/(x - t*(x^2 + 1))``
    - ``egf`` -- a variable, a list of them, or ``True`` for all: ``F`` is exponential in these, so
      the coefficient is multiplied by the factorials of their exponents

    OUTPUT:

    A list of tuples ``(a, n^b, pi^c, d)`` with ``a`` and ``d`` in ``QQbar``, which stands for the
    sum of the ``a^n * n^b * pi^c * d``. Where no power of ``pi`` serves, the third entry is a
    value such as ``1/gamma(1/3)``. If ``F`` is not algebraic, the second may hold a power of
    ``log(n)``, and a number may be symbolic or a :class:`CertifiedNumber`; so may a number whose
    degree is far beyond the reach of elimination. With ``egf``, the second entry holds the
    factorials too.
    An empty list means that the sequence is eventually zero.
    With ``return_points``, a pair of that and a list of points. When a hypothesis fails, a
    subclass of :class:`ACSVException` names it.

    EXAMPLES:

    The central binomial coefficients::

        sage: from sage_acsv import diagonal_asy
        sage: x, y = var('x, y')
        sage: diagonal_asy(1/(1 - x - y), as_symbolic=True)
        4^n/(sqrt(pi)*sqrt(n))
        sage: diagonal_asy(1/(1 - x - y), return_points=True)
        ([(4, 1/sqrt(n), 1/sqrt(pi), 1)], [[1/2, 1/2]])

    The Catalan numbers, where the numerator vanishes at that point::

        sage: diagonal_asy((1 - x/y)/(1 - x - y), expansion_precision=2)
        [(4, n^(-3/2), 1/sqrt(pi), 1), (4, n^(-5/2), 1/sqrt(pi), -9/8)]

    Two factors that cross::

        sage: diagonal_asy(1/((3 - 2*x - y)^2*(3 - x - 2*y)^3), as_symbolic=True)
        1/162*n^3

    The number of derangements::

        sage: diagonal_asy(exp(-x)/(1 - x), egf=x)
        [(1, factorial(n), 1, e^(-1))]
    """
    options = expansion_precision, assume_combinatorial, method, solver, timeout, series_in
    slips.warn_of_switches(return_points=return_points, as_symbolic=as_symbolic)
    result = _analysis(F, r, linear_form, *options, is_printed=False, egf=egf)
    found = result.symbolic(radicals=False) if as_symbolic else result.tuples()
    if result._problem.factorials and not as_symbolic:
        weight = written(result._problem.weight)
        found = [(base, growth * weight, *constants) for base, growth, *constants in found]
    return (found, result.points) if return_points else found
