"""Reading polynomials and linear forms in variables that are already known."""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm
from typing import Any

from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.reading.numbers import brief
from sage_acsv.reading.parsing import parse
from sage_acsv.reading.unexpanded_sums import UnexpandedSums


def read_polynomial(expression: Any, names: Sequence[str], ring: Any) -> Any:
    """Read a polynomial over Q into a given ring.

    INPUT:

    - ``expression`` -- a symbolic expression, a polynomial or a number
    - ``names`` -- the variables that it may contain
    - ``ring`` -- a polynomial ring over ``QQ``, whose i-th generator stands for the i-th name

    OUTPUT: an element of ``ring``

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


def read_linear_form(form: Any, names: Sequence[str]) -> tuple[int, ...]:
    """Read a linear form, and clear its denominators.

    INPUT:

    - ``form`` -- a non-zero linear combination of variables with rational coefficients
    - ``names`` -- the variables that it may contain

    OUTPUT: a tuple of integers, one for each name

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


def _expand(expression: Any, names: Sequence[str]) -> Any:
    """Return the expression as a polynomial, or ``None`` if it is a proper fraction."""
    # A ring needs at least one generator; no variable has the empty name.
    formula = UnexpandedSums(tuple(names) or ("",))
    coefficient, exponents, powers = parse(expression, formula)
    ring = polynomial_ring(len(formula.names))
    sums = formula.expand_sums(ring)
    numerator = ring({tuple(max(e, 0) for e in exponents): coefficient})
    numerator *= ring.prod(sums[number] ** m for number, m in powers if m > 0)
    divisors = [(sums[number], -m) for number, m in powers if m < 0]
    for divisor, power in [(ring({tuple(max(-e, 0) for e in exponents): 1}), 1), *divisors]:
        for _ in range(power):
            if not divisor.divides(numerator):
                return None
            numerator //= divisor
    return numerator
