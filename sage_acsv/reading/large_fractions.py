"""Reading a rational function as it was typed, where multiplying out or factoring would be slow."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from math import comb, gcd, prod

from sage_acsv._types import UserInput
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.functions.sums_of_products import (
    constant_term,
    is_zero_leaf,
    sum_of,
    sums_in,
)
from sage_acsv.errors import SizeLimitError
from sage_acsv.reading.direction import read_direction
from sage_acsv.reading.function import read_problem, written_names
from sage_acsv.reading.parsing import parse
from sage_acsv.reading.sizes import check_limit
from sage_acsv.reading.unexpanded_sums import ONE, Product, UnexpandedSums
from sage_acsv.reading.variables import function_names
from sage_acsv.records.problem import Problem
from sage_acsv.sources import UnexpandedFraction

# The degrees from which it is slow to find all roots in one variable, and to factor.
_HIGH_DEGREE, _VERY_HIGH_DEGREE = 40, 200
# A polynomial in x^g has only a g-th of its roots to find, but is factored whole.
_MOST_SAVED = 10
_HIGH_INNER_DEGREE = 500
_FEWEST_VARIABLES = 4
_FEW_TERMS, _MANY_TERMS = 600, 200
_LONG_POWER = re.compile(r"(\^|\*\*)\(?-?\d\d")

#: The terms of each sum, by its number.
Sums = Sequence[Sequence[Product]]


class _Unexpanded(UnexpandedSums):
    """A formula whose sums keep the quotients in them."""

    def add(self, terms: Sequence[Product]) -> Product:
        if len(terms) <= 1:
            return super().add(terms)
        number = self._numbers.setdefault(tuple(terms), len(self._numbers))
        return Product(ONE, self._origin, ((number, 1),))

    def check(self, product: Product) -> None:
        """Bound what evaluating costs, which is far less than what multiplying out does."""
        measures: list[tuple[int, int]] = []
        for terms in (*self._numbers, (product,)):
            # The limit is on a numerator and on a denominator, not on the two together.
            degree = max(
                sum(max(side * m, 0) for m in e)
                + sum(max(side * m, 0) * measures[k][0] for k, m in powers)
                for _, e, powers in terms
                for side in (1, -1)
            )
            depth = max((measures[k][1] for term in terms for k, _ in term.powers), default=0) + 3
            check_limit("degree", degree)
            check_limit("depth of a closed form", depth)
            bits = max(term.coefficient.height().nbits() for term in terms)
            check_limit("number of bits in a coefficient", bits)
            measures.append((degree, depth))

    def cleared(self, top: Product) -> Product:
        """Bring a sum of costly functions over their denominator, which shows the poles."""
        if len(top.powers) != 1 or top.powers[0][1] < 0:
            return top
        ((number, power),), sums = top.powers, self.sums()
        if not _is_costly(sums[:number], len(self.names), always=False):
            return top
        below = self._common_denominator(sums[number])
        above = self.add([self.multiply((term, below)) for term in sums[number]])
        whole = self.multiply((above, self.power(below, -1)))
        return self.multiply((top._replace(powers=()), self.power(whole, power)))

    def sums(self) -> Sums:
        """List the terms of each sum that are not zero."""
        return [[term for term in terms if term.coefficient] for terms in self._numbers]


def _divisors(sums: Sums) -> list[int]:
    return sorted({k for terms in sums for term in terms for k, m in term.powers if m < 0})


def _regular_form(sums: Sums, size: int) -> Form | None:
    """Return the last sum, if there are divisors and all are power series that are not 0 at 0."""
    forms: list[Form] = []
    for terms in sums:
        forms.append(sum_of(((c, e, [(forms[k], m) for k, m in p]) for c, e, p in terms), size))
    divisors = [forms[k] for k in _divisors(sums)]
    exponents = (e for terms in sums_in(divisors).values() for _, e, _ in terms)
    if not divisors or any(map(is_zero_leaf, forms)) or any(min(e) < 0 for e in exponents):
        return None
    return forms[-1] if all(map(constant_term, divisors)) else None


def _has_long_product(sums: Sums, top: Product) -> bool:
    """Whether products in many variables swell a sum, or the numerator, to many terms."""
    counts: list[int] = []
    for terms in (*sums, (top,)) if len(top.exponents) >= _FEWEST_VARIABLES else ():
        products = (prod(comb(counts[k] + m - 1, m) for k, m in p if m > 0) for _, _, p in terms)
        counts.append(sum(products))
        if counts[-1] > max(_MANY_TERMS, sum(map(len, sums))):
            return True
    return False


def _is_costly(sums: Sums, size: int, always: bool) -> bool:
    """Whether a sum holds quotients in many variables, or is of high degree."""
    if _divisors(sums) and (always or size >= _FEWEST_VARIABLES):
        return True
    least = _HIGH_DEGREE if size == 1 else _VERY_HIGH_DEGREE
    inner = {k for terms in sums for _, _, powers in terms for k, _ in powers}
    for number, terms in enumerate(sums):
        degrees = [sum(e) for _, e, _ in terms]
        saved = min(gcd(*degrees) or 1, _MOST_SAVED) if size == 1 else 1
        if len(terms) <= size + 1:
            # A factor with few terms is easy at any degree, but not as a part of another sum.
            if number in inner and max(degrees) >= _HIGH_INNER_DEGREE:
                return True
        elif max(degrees) >= least * saved:
            return True
    return False


def _is_short(F: UserInput) -> bool:
    """Whether a function is quick to multiply out and to factor."""
    formula = UnexpandedSums(function_names(F))
    with suppress(SizeLimitError):
        parse(F, formula)
        # Irreducibility is proved in the variable of least degree.
        return all(
            size.terms <= _FEW_TERMS
            and min(filter(None, size.degrees), default=0) < _VERY_HIGH_DEGREE
            for size in formula._sizes
        )
    return False


def read_unexpanded(
    F: UserInput, r: UserInput, solver: UserInput, linear_form: UserInput
) -> Problem | None:
    """Read a rational function that is costly to expand, unless the keywords ask for elimination.

    For ``solver="newton"`` any quotient within a sum counts as costly. All complaints are left
    to ``read_problem``.
    """
    always = isinstance(solver, str) and solver == "newton"
    if not (always or (solver is None and linear_form is None)):
        return None
    with suppress(TypeError, ValueError):
        names = written_names(F)
        # Small functions are not read twice. A high degree that does not show only costs time.
        if not names or not (
            always or names[_FEWEST_VARIABLES - 1 :] or _LONG_POWER.search(str(F))
        ):
            return None
        formula = _Unexpanded(names)
        top, sums = formula.cleared(parse(F, formula)), formula.sums()
        is_costly = _is_costly(sums, len(names), always) or _has_long_product(sums, top)
        if is_costly and (form := _regular_form([*sums, [top]], len(names))):
            source = UnexpandedFraction(form, _is_short(F), lambda: read_problem(F).source)
            return Problem(names, source, read_direction(r, names))
    return None
