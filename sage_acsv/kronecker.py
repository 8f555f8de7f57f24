"""The Kronecker representation of a polynomial system, as the user types it."""

from __future__ import annotations

from contextlib import suppress

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from sage.structure.factorization import Factorization
from sage.symbolic.expression import Expression

from sage_acsv._types import Univariate, UserInput
from sage_acsv.algebra.solving.representation import Kronecker
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.algebra.solving.systems import check_solver, solve
from sage_acsv.compat.settings import ACSVSettings, default_solver
from sage_acsv.errors import (
    ACSVException,
    InfiniteSolutionsError,
    SizeLimitError,
    UnsupportedInputError,
)
from sage_acsv.reading.equations import one_side
from sage_acsv.reading.fractions import read_linear_form, read_polynomial
from sage_acsv.reading.numbers import brief, is_number
from sage_acsv.reading.variables import is_ring, variable_name
from sage_acsv.runtime import stage, supervise
from sage_acsv.runtime.entry import Advice, entry_point

# Imports written for 0.3.0 look for all of these here.
__all__ = ["ACSVException", "ACSVSettings", "kronecker", "kronecker_representation"]

_ADVICE: Advice = {
    InfiniteSolutionsError: "Add equations, or give values to some variables and leave them out.",
    SizeLimitError: "Substitute for high powers of a variable, or eliminate one by hand.",
    UnsupportedInputError: (
        "Give polynomials over Q; a radical can become a variable, with the polynomial that "
        "defines it."
    ),
}


def _as_list(items: UserInput, what: str) -> list[UserInput]:
    # A polynomial is iterable too, but over its coefficients or terms.
    if not isinstance(items, (str, bytes, dict, RingElement, Factorization)) and not is_ring(items):
        with suppress(TypeError):
            return list(items)
    raise TypeError(
        f"{what} must be a list, not {brief(repr(items))}, as in kronecker([x^2 - 2], [x])"
    )


def _is_constant(value: UserInput) -> bool:
    return is_number(value) or (isinstance(value, Expression) and not value.variables())


def _read_names(vs: UserInput) -> tuple[str, ...]:
    names = tuple(
        variable_name(v, "each entry of the second argument") for v in _as_list(vs, "the variables")
    )
    if not names:
        raise ValueError("at least one variable is needed")
    for name in names:
        if names.count(name) > 1:
            raise ValueError(f"the variable {name} is listed twice")
    return names


@entry_point(_ADVICE)
def kronecker(
    system: UserInput,
    vs: UserInput,
    linear_form: UserInput = None,
    *,
    solver: str | None = None,
    timeout: UserInput = None,
) -> tuple[Univariate, list[Univariate]]:
    r"""
    Return a Kronecker representation of the solutions of a polynomial system.

    INPUT:

    - ``system`` -- list of polynomials over the rationals, or of symbolic equations between
      such, with finitely many complex solutions; it need not be radical

    - ``vs`` -- list of the variables

    - ``linear_form`` -- (optional) a linear form in ``vs`` with integer coefficients that
      takes distinct values at distinct solutions; by default one is chosen, the same on
      every call

    - ``solver`` -- (optional) ``"singular"`` or ``"msolve"``; by default msolve takes large
      systems if it is installed. The result is proved either way.

    - ``timeout`` -- (optional) a limit in seconds

    OUTPUT:

    A pair ``(P, [Q_1, ..., Q_d])`` of polynomials in ``u_`` with integer coefficients. ``P`` is
    square-free, its roots are the values of the linear form at the solutions, and the
    solution of the root `u` has the coordinates `Q_i(u) / P'(u)`. Without solutions ``P`` is 1.

    EXAMPLES::

        sage: from sage_acsv import kronecker
        sage: x, y = var('x, y')
        sage: P, Q = kronecker([x^2 == 2, y == x + 1], [x, y], x)
        sage: P, Q
        (u_^2 - 2, [4, 2*u_ + 4])
        sage: [[q(u) / P.derivative()(u) for q in Q] for u in P.roots(AA, False)]
        [[-1.414213562373095?, -0.4142135623730951?], [1.414213562373095?, 2.414213562373095?]]

    A multiple solution appears once::

        sage: R.<a, b> = QQ[]
        sage: kronecker([(a - 1)^2, (b - 2)^3], [a, b], a + b)
        (u_ - 3, [1, 2])

    The solutions must be finitely many, and a given form must tell them apart::

        sage: kronecker([x*y - 1], [x, y])
        Traceback (most recent call last):
        ...
        sage_acsv.errors.InfiniteSolutionsError: the system has infinitely many solutions. Add...
        sage: kronecker([x^2 - 1, y^2 - 1], [x, y], x + y)
        Traceback (most recent call last):
        ...
        sage_acsv.errors.NonSeparatingFormError: the linear form takes the same value at two...
    """
    if any(map(_is_constant, (system, vs))) and not isinstance(system, (list, tuple)):
        raise TypeError(
            "the system and its variables must be lists: this is sage_acsv's kronecker, which "
            "solves polynomial systems and hides Sage's function of that name. For the Kronecker "
            f"symbol, call kronecker_symbol({brief(system)}, {brief(vs)})."
        )
    check_solver(solver)
    names = _read_names(vs)
    items = _as_list(system, "the system")

    def work() -> Kronecker:
        ring = polynomial_ring(len(names))
        with stage("reading the system"):
            equations = [read_polynomial(one_side(item), names, ring) for item in items]
            equations = equations or [ring.zero()]
            form = None if linear_form is None else read_linear_form(linear_form, names)
        with stage("Kronecker representation"):
            return solve(equations, solver=solver, linear_form=form, is_form_fixed=form is not None)

    points, _ = supervise(work, timeout)
    result = PolynomialRing(QQ, "u_")
    return result(points.P.list()), [result(q.list()) for q in points.Q]


@entry_point()
def kronecker_representation(
    system: UserInput, vs: UserInput, linear_form: UserInput = None
) -> tuple[Univariate, list[Univariate]]:
    """Return :func:`~sage_acsv.kronecker` of the system, with the solver of the settings.

    EXAMPLES::

        sage: from sage_acsv import kronecker_representation
        sage: x, y = var("x, y")
        sage: kronecker_representation([x^2 + y^2 - 6, x + y - 1], [x, y], x)
        (2*u_^2 - 2*u_ - 5, [2*u_ + 10, 2*u_ - 12])
    """
    return kronecker(system, vs, linear_form, solver=default_solver())


# In the package this function hides its module, which 0.3.0 lets users reach by the same name.
vars(kronecker).update({name: globals()[name] for name in __all__})
