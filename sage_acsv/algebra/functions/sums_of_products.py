"""The form of a rational function as it was typed, read as sums of products of inner sums.

It is never multiplied out: ``sum(x_i/(1 - x_i))`` has d terms here, and its numerator has 2^d.
In such a form, each leaf is a Laurent polynomial, and each product starts with a leaf. To hash a
form takes a walk through all of it, so tables of forms are keyed by ``id``.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import prod

from sage.rings.rational_field import QQ

from sage_acsv._types import Rational
from sage_acsv.algebra.functions.form import FRACTION, POWER, PRODUCT, SUM, Form
from sage_acsv.algebra.polynomials.laurent import Exponent, Laurent, from_polynomial
from sage_acsv.algebra.solving.singular import polynomial_ring

#: A rational, the exponents of the variables, and inner sums with their exponents.
TypedTerm = tuple[Rational, Exponent, Sequence[tuple[Form, int]]]


def leaf_of(laurent: Laurent, size: int) -> Form:
    """Return a Laurent polynomial in ``size`` variables as a form."""
    ring, terms = polynomial_ring(size), {e: c for e, c in laurent.items() if c}
    shift = tuple(-min(column) for column in zip((0,) * size, *terms))
    if any(shift):
        terms = {tuple(a + b for a, b in zip(e, shift)): c for e, c in terms.items()}
    return Form(FRACTION, data=(ring(terms), ring.monomial(*shift)))


def laurent_of(leaf: Form) -> Laurent:
    """Return the terms of a leaf whose denominator is a monomial."""
    above, below = leaf.data
    return from_polynomial(above, [-e for e in below.degrees()])


def is_zero_leaf(form: Form) -> bool:
    """Whether a form is a sum with no terms."""
    return form.kind == FRACTION and not form.data[0]


def sum_of(terms: Iterable[TypedTerm], size: int) -> Form:
    """Return the form with these terms, less those that have a zero factor."""
    plain: Laurent = {}
    parts = []
    for value, exponents, powers in terms:
        if not powers:
            plain[exponents] = plain.get(exponents, 0) + value
        elif value and not any(m > 0 and is_zero_leaf(base) for base, m in powers):
            factors = (base if m == 1 else Form(POWER, (base,), QQ(m)) for base, m in powers)
            parts.append(Form(PRODUCT, (leaf_of({exponents: value}, size), *factors)))
    if plain or not parts:
        parts.append(leaf_of(plain, size))
    return Form(SUM, tuple(parts)) if parts[1:] else parts[0]


def terms_of(form: Form) -> list[TypedTerm]:
    """List the terms of a form.

    EXAMPLES::

        sage: from sage_acsv.algebra.functions.sums_of_products import leaf_of, sum_of, terms_of
        sage: below = leaf_of({(0,): 1, (1,): -1}, 1)  # 1 - x
        sage: terms_of(sum_of([(3, (2,), [(below, -1)])], 1)) == [(3, (2,), [(below, -1)])]
        True
    """
    if form.kind == FRACTION:
        return [(c, e, ()) for e, c in laurent_of(form).items()]
    if form.kind == SUM:
        return [term for arg in form.args for term in terms_of(arg)]
    first, *factors = form.args
    powers = [(f.args[0], int(f.data)) if f.kind == POWER else (f, 1) for f in factors]
    return [(c, e, powers) for e, c in laurent_of(first).items()]


def sums_in(forms: Iterable[Form]) -> dict[int, list[TypedTerm]]:
    """Return the terms of these forms and of all their inner sums, by ``id``, inner ones first."""
    found: dict[int, list[TypedTerm]] = {}

    def visit(form: Form) -> None:
        if id(form) not in found:
            terms = terms_of(form)
            for base in (base for _, _, powers in terms for base, _ in powers):
                visit(base)
            found[id(form)] = terms

    for form in forms:
        visit(form)
    return found


def divisors_in(forms: Iterable[Form]) -> dict[int, Form]:
    """Return the sums by which these forms divide at any depth, by ``id``, inner ones first."""
    found: dict[int, Form] = {}
    for form in forms:
        found.update(divisors_in(form.args))
        if form.kind == POWER and form.data < 0:
            found[id(form.args[0])] = form.args[0]
    return found


def constant_term(form: Form) -> Rational:
    """Return the value at 0 of a power series in the variables, or in some monomials."""
    if form.kind == FRACTION:
        return form.data[0].monomial_coefficient(form.data[1])
    values = [constant_term(arg) for arg in form.args]
    if form.kind == POWER:
        return values[0] ** int(form.data)
    return sum(values) if form.kind == SUM else prod(values)
