"""Reading polynomials and linear forms in variables that are already known."""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm

from sage_acsv._types import Polynomial, Ring, UserInput
from sage_acsv.reading.fractions import read_factored
from sage_acsv.reading.numbers import brief


def read_polynomial(expression: UserInput, names: Sequence[str], ring: Ring) -> Polynomial:
    """Read a polynomial over Q into a ring whose i-th generator stands for the i-th name.

    EXAMPLES::

        sage: from sage_acsv.reading import read_polynomial
        sage: x, y = var("x, y")
        sage: read_polynomial((x + 0.5)*y^2, ["y", "x"], QQ["a, b"])
        a^2*b + 1/2*a^2
    """
    polynomial = _expand(expression, names)
    if polynomial is None:
        raise ValueError(f"{brief(expression)} is not a polynomial; clear its denominator")
    unused = [ring.zero()] * (polynomial.parent().ngens() - len(names))
    return ring(polynomial(*ring.gens()[: len(names)], *unused))


def read_linear_form(form: UserInput, names: Sequence[str]) -> tuple[int, ...]:
    """Return the coefficient of each name in a non-zero linear form over Q, scaled to integers.

    EXAMPLES::

        sage: from sage_acsv.reading import read_linear_form
        sage: x, z = var("x, z")
        sage: read_linear_form(x/2 - 3*z, ["x", "y", "z"])
        (1, 0, -6)
    """
    try:
        polynomial = _expand(form, names)
    except (TypeError, ValueError) as error:
        raise type(error)(f"cannot read the linear form: {error}") from None
    if polynomial is None or polynomial.degree() > 1:
        raise ValueError(f"the form {brief(form)} is not linear, as x + 2*y is")
    if polynomial.constant_coefficient():
        raise ValueError(f"the form {brief(form)} is not linear: it has a constant term")
    if not polynomial:
        raise ValueError("the linear form is zero; give another, or none")
    coefficients = [polynomial.monomial_coefficient(z) for z in polynomial.parent().gens()]
    scale = lcm(*(int(c.denominator()) for c in coefficients))
    return tuple(int(c * scale) for c in coefficients)


def _expand(expression: UserInput, names: Sequence[str]) -> Polynomial:
    """Return the expression as a polynomial, or ``None`` if it is a proper fraction."""
    # A ring needs at least one generator; no variable has the empty name.
    source = read_factored(expression, tuple(names) or ("",))
    return None if source.factors or any(source.shift) else source.numerator
