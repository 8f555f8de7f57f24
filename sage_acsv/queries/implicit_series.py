"""The entry point for series that are given by equations."""

from __future__ import annotations

from sage.rings.rational_field import QQ

from sage_acsv._types import UserInput
from sage_acsv.errors import UnsupportedInputError
from sage_acsv.queries.algebraic import root_of_polynomial
from sage_acsv.queries.solved_series import ImplicitSeries
from sage_acsv.reading.solutions_of_equations import TypedEquations
from sage_acsv.records.problem import Problem
from sage_acsv.runtime import stage, supervise
from sage_acsv.runtime.entry import entry_point

_FUNCTIONS = (
    "Use exact constants, and in the equations only arithmetic, powers, exp, log, lambert_w, and "
    "trigonometric and hyperbolic functions."
)


@entry_point({UnsupportedInputError: _FUNCTIONS})
def implicit_series(
    equations: UserInput, unknowns: UserInput, start: UserInput, *, value: UserInput = None
) -> ImplicitSeries:
    r"""Return the power series that some equations define.

    INPUT:

    - ``equations`` -- a relation, or an expression that is to be zero, or a list of these. They may
      hold any function that :func:`analyze` reads. In one variable they may also hold an unknown at
      a power of the variable, and sums such as ``sum(A(x^k)/k, k, 1, oo, hold=True)``.
    - ``unknowns`` -- a variable or a call such as ``A(x)``, or a list with one for each equation
    - ``start`` -- the value of the unknown at 0, or its first terms; for a list of unknowns, a list
    - ``value`` -- (optional) a closed form in the variables and the unknowns; by default the
      first unknown

    OUTPUT: an :class:`ImplicitSeries`; for one polynomial equation and no ``value``, the
    :class:`AlgebraicSeries` that :func:`algebraic_series` gives

    EXAMPLES:

    Cayley's labelled trees::

        sage: from sage_acsv import analyze, implicit_series
        sage: a, b, k, x = var("a, b, k, x")
        sage: trees = implicit_series(a == x*exp(a), a, 0); trees
        Implicit series a = x + x^2 + 3/2*x^3 + 8/3*x^4 + 125/24*x^5 + O(x^6)
        sage: analyze(trees)
        e^n/(sqrt(2*pi)*n^(3/2)) + O(e^n/n^(5/2))

    The inverse of a series, and a system::

        sage: implicit_series(a/(3*exp(a) - 2) == x, a, 0, value=a/x)
        Implicit series F = 1 + 3*x + 21/2*x^2 + 41*x^3 + 1381/8*x^4 + 15323/20*x^5 + O(x^6)
        sage: implicit_series([a == x*exp(b), b == x*(1 + a + a^2)], [a, b], [0, 0])
        Implicit series a = x + x^2 + 3/2*x^3 + 19/6*x^4 + 157/24*x^5 + O(x^6)

    Unlabelled rooted trees::

        sage: A = function("A")
        sage: implicit_series(A(x) == x*exp(sum(A(x^k)/k, k, 1, oo, hold=True)), A(x), 0)
        Implicit series A = x + x^2 + 2*x^3 + 4*x^4 + 9*x^5 + O(x^6)
    """

    def work() -> ImplicitSeries:
        with stage("reading"):
            typed = TypedEquations(equations, unknowns, start, value)
            names = (*typed.names, typed.name)
            if value is None and (polynomial := typed.polynomial_equation) is not None:
                return root_of_polynomial(names, polynomial, typed.starts[0])
            direction = (QQ.one(),) * len(typed.names)
            return ImplicitSeries(Problem(typed.names, typed.source(), direction), names)

    return supervise(work)[0]
