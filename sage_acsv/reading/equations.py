"""Reading an equation for a series, and the start that picks one of its solutions."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from itertools import combinations

from sage.rings.infinity import infinity
from sage.rings.power_series_ring_element import PowerSeries
from sage.symbolic.expression import Expression, SymbolicSeries
from sage.symbolic.ring import SR

from sage_acsv._types import Polynomial, UserInput
from sage_acsv.algebra.curves.branch import Branch, branches
from sage_acsv.algebra.curves.curve import Curve
from sage_acsv.algebra.numbers.convert import from_algebraic
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.factoring import irreducible_factors
from sage_acsv.reading.foreign import is_sympy
from sage_acsv.reading.fractions import read_fraction
from sage_acsv.reading.numbers import brief, is_number, read_real_algebraic
from sage_acsv.reading.sizes import check_limit
from sage_acsv.reading.variables import function_names, variable_name

_MOST_LISTED = 12


def one_side(equation: UserInput) -> UserInput:
    """Return an expression that is zero where an equation holds."""
    if isinstance(equation, bool):
        raise TypeError(
            f"an equation is {equation}, as == between polynomials gives; write f - g for f == g"
        )
    if isinstance(equation, (str, bytes)):
        raise TypeError("an equation must be a relation or an expression, not a string")
    if isinstance(equation, Expression) and equation.is_relational():
        if equation.operator() is not operator.eq:
            raise ValueError(f"{brief(equation)} is not an equation; write one with ==")
        return equation.lhs() - equation.rhs()
    if is_sympy(equation) and equation.is_Relational:
        if not equation.is_Equality:
            raise ValueError(f"{brief(equation)} is not an equation; write one with Eq")
        return equation.lhs - equation.rhs
    return equation


def read_equation(
    equation: UserInput, unknown: UserInput, variables: Sequence[str] = ()
) -> tuple[tuple[str, ...], Polynomial]:
    """Return the names, with the unknown last, and the polynomial whose zeros are the solutions.

    The ``variables`` come first, whether or not they occur.
    """
    expression, name = one_side(equation), variable_name(unknown, "the unknown")
    names = tuple(dict.fromkeys((*variables, *function_names(expression))))
    if name not in names:
        raise ValueError(
            f"the unknown {name} does not occur in the equation; name the symbol that stands for "
            f"the series, among ({', '.join(names)})"
        )
    if len(names) < 2:
        raise ValueError(
            f"the equation needs a variable beside the unknown {name}, but its variables are "
            f"({', '.join(names)})"
        )
    names = (*(other for other in names if other != name), name)
    polynomial, _ = read_fraction(expression, names)
    if polynomial.degrees()[-1] <= 0:
        raise ValueError(
            f"once simplified, the equation says nothing of the unknown {name}; check its terms"
        )
    check_limit("degree in the unknown", polynomial.degrees()[-1])
    return names, polynomial


def read_start(start: UserInput, name: str) -> list[Number]:
    """Return the first coefficients, from a number, a list, a polynomial or a power series."""
    if isinstance(start, PowerSeries):
        if start.variable() != name:
            raise ValueError(f"start must be a series in {name}, not in {start.variable()}")
        check_limit("degree", start.degree() if start.prec() == infinity else start.prec())
        terms = start.padded_list() or [0] * (start.prec() == infinity)
    elif isinstance(start, (list, tuple)):
        terms = list(start)
    elif is_number(start) or (is_sympy(start) and start.is_number):
        terms = [start]
    elif is_sympy(start) and function_names(start) == (name,) and start.is_polynomial():
        # As expressions, the coefficients are neither rounded nor rewritten.
        terms = start.as_poly(*start.free_symbols, domain="EX").all_coeffs()[::-1]
    else:
        wanted = f"start must be a number or a polynomial in {name}, not {brief(repr(start))}"
        if isinstance(start, (str, bool, dict, set)):
            raise ValueError(wanted)
        try:
            expression, x = SR(start), SR.symbol(name)
        except TypeError:
            raise TypeError(wanted) from None
        has_others = set(map(str, expression.variables())) - {name}
        if has_others or not (expression := expression.truncate()).is_polynomial(x):
            raise ValueError(wanted)
        check_limit("degree", expression.degree(x))
        terms = expression.expand().coefficients(x, sparse=False) or [0]
        if isinstance(start, SymbolicSeries) and not start.is_terminating_series():
            terms += [0] * (start.degree(x) - len(terms))  # the zeros before the O-term are known
    return [from_algebraic(read_real_algebraic(term)) for term in terms]


def show_sum(terms: Iterable[tuple[str, Number]], error: str) -> str:
    """Write monomials with real coefficients, and an error term."""
    text = ""
    for monomial, value in terms:
        if sign := value.sign():
            size = repr(value * sign)
            factors = [size] * (size != "1" or not monomial) + [monomial] * bool(monomial)
            text += (" - " if sign < 0 else " + ") + "*".join(factors)
    text += f" + {error}"
    return text[3:] if text.startswith(" + ") else "-" + text[3:]


def show_terms(terms: Sequence[Number], name: str, low: int = 0) -> str:
    """Write the terms of a series with real coefficients, from the exponent ``low`` on."""
    end = low + len(terms)
    powers = (name * i if i in (0, 1) else f"{name}^{i}" for i in range(low, end))
    return show_sum(zip(powers, terms), f"O({name}{f'^{end}' * (end != 1)})")


def listed_branches(found: Sequence[Branch], names: Sequence[str], length: int) -> str:
    """Write the first terms of some branches, and enough of them to tell these apart."""
    shown, length = found[:_MOST_LISTED], max(length, 3)
    while any(a.starts_with(b.coefficients(length)) for a, b in combinations(shown, 2)):
        length += 1
    series = [f"{names[1]} = {show_terms(each.coefficients(length), names[0])}" for each in shown]
    return "; ".join(series + [f"and {len(found) - len(shown)} more"] * (len(found) > len(shown)))


def branches_through(polynomial: Polynomial, value: Number | None) -> list[Branch]:
    """Return the real power series that solve an equation, or those with that value at 0."""
    curves = [Curve(f) for f, _ in irreducible_factors(polynomial) if f.degrees()[1]]
    return [each for curve in curves for each in branches(curve, value) if each.is_real]


def read_branch(names: Sequence[str], polynomial: Polynomial, start: UserInput) -> Branch:
    """Return the one power series with real coefficients that solves and starts as asked."""
    terms = [] if start is None else read_start(start, names[0])
    through = branches_through(polynomial, terms[0] if terms else None)
    found = [each for each in through if each.starts_with(terms)]
    if len(found) == 1:
        return found[0]
    asked = f" and start with {show_terms(terms, names[0])}" * bool(terms)
    if found:
        raise ValueError(
            f"{len(found)} power series solve the equation{asked}; give enough terms as start to "
            f"choose one of the branches {listed_branches(found, names, len(terms))}"
        )
    if others := branches_through(polynomial, None):
        raise ValueError(
            f"no power series solves the equation{asked.replace('start', 'starts')}; its branches "
            f"are {listed_branches(others, names, len(terms))}"
        )
    raise ValueError(
        f"no power series in {names[0]} with real coefficients solves the equation: at 0 each "
        "branch has a pole, a fractional power or a coefficient that is not real; for a pole, "
        f"multiply the unknown by a power of {names[0]}, and for a fractional power, put a power "
        f"of {names[0]} in its place"
    )
