"""Lambert's function W, as the solution of ``w * exp(w) = u``."""

from __future__ import annotations

from functools import lru_cache

from sage_acsv.algebra.equations.calculus import leaf, plus, times, variable
from sage_acsv.algebra.equations.system import EquationSystem
from sage_acsv.algebra.functions.form import EXP, Form
from sage_acsv.algebra.functions.taylor import NoSeries
from sage_acsv.algebra.numbers.analytic import exp, unknown
from sage_acsv.algebra.numbers.closed_roots import exact_root
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.errors import UndecidedError


def lambert_equation(w: Form, u: Form) -> Form:
    """Return the form that vanishes where w is a value of W at u."""
    return plus(times(w, Form(EXP, (w,))), times(u, -1))


def lambert_value(u: Number, branch: int) -> Number:
    """Return the value at a real number, on a branch that is real and analytic there.

    EXAMPLES::

        sage: from sage_acsv.algebra.equations.lambert import Number, lambert_value
        sage: lambert_value(Number.of(1), 0), lambert_value(Number.of(-1/4), -1)
        (0.56714329, -2.1532924)
    """
    if not (u or branch):
        return Number.of(0)
    is_inside = u.is_real() and (u + exp(Number.of(-1))).sign() > 0
    if not (is_inside and (not branch or (branch == -1 and u.sign() < 0))):
        raise NoSeries("is not real and analytic at 0")
    w, ball = unknown(0), u.known_real().ball(768).lambert_w(branch)
    found = exact_root(w * exp(w) - u.known_real(), ball.parent()(ball.real()), [])
    # The equation has at most one real solution on each side of -1.
    if found is None or not found.is_real() or (found + 1).sign() != 1 + 2 * branch:
        raise UndecidedError(f"the value of Lambert's function at {u} was not isolated")
    return found.known_real()


@lru_cache(maxsize=64)
def _system(start: Form, branch: int) -> EquationSystem:
    origin = lambert_value(start.data, branch), start.data
    return EquationSystem((lambert_equation(variable(0), variable(1)),), origin, ("W",))


def lambert_w(u: Form, start: Number, branch: int) -> Form:
    """Apply a branch of the function to a form with that value at 0."""
    system = _system(leaf(start), branch)
    return leaf(system.origin[0]) if u.is_constant else system.solution([u])[0]
