"""Proofs, from the way H is built, that it is ``c (1 - P)`` with P non-negative.

At a zero w with positive coordinates, ``|P(z)| <= P(w) = 1`` on the closed polydisk, and
``P(z) = 1`` only if each monomial of P has at z its value at w. So w is minimal, and the exponents
of P give the other zeros on its torus. The *tail* of a series is the series less its constant term.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import permutations
from math import prod
from operator import add, sub
from typing import NamedTuple

from sage.rings.rational_field import QQ

from sage_acsv._types import Rational, Scalar
from sage_acsv.algebra.functions.form import (
    EXP,
    FRACTION,
    LOG,
    NUMBER,
    POWER,
    PRODUCT,
    QUOTIENT,
    SUM,
    Form,
)
from sage_acsv.algebra.functions.identities import generic_point, vanishes
from sage_acsv.algebra.functions.jets import Jets, value_at
from sage_acsv.algebra.functions.sums_of_products import (
    TypedTerm,
    constant_term,
    is_zero_leaf,
    laurent_of,
    leaf_of,
    sum_of,
    terms_of,
)
from sage_acsv.algebra.numbers.balls import surely_less, surely_nonzero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import Exponent, Laurent, shifted

_ONE = QQ.one()
# With fewer quotients the exponents of P span less, and there is little to multiply out.
_FEWEST_QUOTIENTS = 3
# The coefficients of a closed form are computed up to this degree, where terms may cancel.
_HIGHEST_DEGREE = 9


class Signed(NamedTuple):
    """The sign of all coefficients that are not zero, and the exponents of some of these.

    The sign 0 says that there are none.
    """

    sign: int
    support: list[Exponent]


class Constraint(NamedTuple):
    """A proof that ``factor`` is a unit times ``1 - positive``, with ``positive`` non-negative.

    The unit is a product of powers of the latter's divisors. The ``support`` spans a part of the
    lattice of its exponents.
    """

    factor: Form
    positive: Form
    support: list[Exponent]


class _Mixed(Exception):
    """Coefficients were not seen to be real and of one sign."""


def _sign(value: Scalar) -> int:
    if not isinstance(value, Number):
        return int(value.sign())
    ball = value.ball().real()
    if not (value.real and (surely_nonzero(ball) or vanishes(value))):
        raise _Mixed
    return int(surely_less(0, ball)) - int(surely_less(ball, 0))


def _plus(left: Exponent, right: Exponent) -> Exponent:
    return tuple(map(add, left, right))


def _sum(parts: Iterable[Signed]) -> Signed:
    """Terms of one sign cannot cancel."""
    present = [part for part in parts if part.sign]
    if len({part.sign for part in present}) > 1:
        raise _Mixed
    support = dict.fromkeys(e for part in present for e in part.support)
    return Signed(present[0].sign if present else 0, list(support))


def _product(factors: Sequence[tuple[Signed, int]]) -> Signed:
    """Nothing cancels in a product of positive powers of series that each have one sign.

    So any choice of a term from each factor gives a term. We take the first of each, and then
    change one choice, or two within a power: the differences of these span those of all.
    """
    sign = prod(factor.sign**m for factor, m in factors)
    if not all(factor.support for factor, _ in factors):
        return Signed(sign, [])
    first = tuple(map(sum, zip(*([m * a for a in factor.support[0]] for factor, m in factors))))
    support = [first]
    for factor, m in factors:
        steps = [tuple(map(sub, e, factor.support[0])) for e in factor.support[1:]]
        support += [_plus(first, step) for step in steps]
        support += [_plus(first, _plus(step, step)) for step in steps if m > 1]
    return Signed(sign, support)


def _over_geometric(polynomial: Laurent, step: Exponent) -> Signed:
    """The tail of a polynomial over ``1 - z^step``, whose coefficients are running sums."""
    axis = step.index(max(step))
    totals: Laurent = {}
    found = []
    # Along a line, the sum changes only at a term. It is also read one step further, so that
    # the constant term, which may have either sign, does not stand for the next ones.
    for e in sorted({*polynomial, *(_plus(e, step) for e in polynomial)}):
        line = tuple(a - e[axis] // step[axis] * b for a, b in zip(e, step))
        totals[line] = totals.get(line, QQ.zero()) + polynomial.get(e, 0)
        if any(e):
            found.append(Signed(_sign(totals[line]), [e]))
    return _sum(found)


def _degree(form: Form) -> int | None:
    """A bound on the degree, if the form is written as a polynomial."""
    if form.kind == FRACTION:
        return max(int(form.data[0].degree()), 0)
    degrees = [d for d in map(_degree, form.args) if d is not None]
    if len(degrees) == len(form.args):
        if form.kind == POWER and form.data.is_integer() and form.data >= 0:
            return degrees[0] * int(form.data)
        if form.kind in (SUM, PRODUCT) or not any(degrees):
            return max(degrees) if form.kind == SUM else sum(degrees)
    return None


class _Signs:
    """The rules for the series of forms, once each variable is multiplied by its sign.

    Each rule raises ``_Mixed`` where it does not apply. ``constant`` gives the value of a form at
    0. If ``may_expand``, sums whose terms cancel are tried too, which is slow in many variables.
    """

    def __init__(
        self, signs: Sequence[int], constant: Callable[[Form], Scalar], *, may_expand: bool = False
    ) -> None:
        self.signs, self.constant, self.may_expand = signs, constant, may_expand
        self.origin = (0,) * len(signs)
        self._known: dict[int, tuple[Form, Signed | None]] = {}

    def tail(self, form: Form) -> Signed:
        """Return the sign of all coefficients but the constant one."""
        if id(form) not in self._known:
            self._known[id(form)] = form, None
            sign, support = self._by_kind(form)
            self._known[id(form)] = form, Signed(sign, list(filter(any, support)))
        if (known := self._known[id(form)][1]) is None:
            raise _Mixed
        return known

    def _by_kind(self, form: Form) -> Signed:
        if form.kind == FRACTION:
            return _sum(Signed(_sign(c), [e]) for e, c in self.polynomial(form).items() if any(e))
        if form.kind == SUM:
            return self._of_sum(form)
        with suppress(_Mixed):  # a function of constants is one, even if these are not real
            if form.kind == NUMBER or (form.args and not any(self.tail(f).sign for f in form.args)):
                return Signed(0, [])
        if form.kind in (PRODUCT, POWER):
            return self._of_product(form.args if form.kind == PRODUCT else (form,))
        if form.kind == QUOTIENT and is_zero_leaf(form.data[1]):  # by a power of a variable
            (axis, _, order), (sign, support) = form.data, self.tail(form.args[0])
            lowered = [shifted(e, axis, -order) for e in support]
            return Signed(sign * self.signs[axis] ** order, lowered)
        if form.kind == LOG and (power := form.args[0]).kind == POWER:
            # log(u^a) = a log(u), as the rule for log(u) asks for u(0) > 0.
            sign, support = self.tail(Form(LOG, power.args))
            return _sum([Signed(sign * _sign(power.data), support)])
        if form.kind in (EXP, LOG):
            # With P non-negative, exp(c + P) - exp(c) and log(c) - log(c - P) are P times a
            # positive number plus other non-negative terms. Here c is real, or for log positive.
            start, tail = _sign(self.constant(form.args[0])), self.tail(form.args[0])
            if tail.sign > 0 if form.kind == EXP else start > 0 > tail.sign:
                return tail
        raise _Mixed

    def _with_constant(self, start: int, tail: Signed) -> Signed:
        return _sum([Signed(start, [self.origin]), tail])

    def _of_product(self, args: Sequence[Form]) -> Signed:
        powers = [(f.args[0], f.data) if f.kind == POWER else (f, _ONE) for f in args]
        factors = list(self._quotients(powers))
        for base, exponent in filter(lambda pair: pair[1], powers):
            start, tail = _sign(self.constant(base)), self.tail(base)
            is_opposed = start and start * tail.sign <= 0
            if exponent.is_integer() and exponent > 0:
                factors.append((self._with_constant(start, tail), int(exponent)))
            elif is_opposed and exponent < 0 and (start > 0 or exponent.is_integer()):
                # (1 - P)^-a is non-negative, and has all the terms that (1 + P)^2 has.
                factors.append((Signed(1, [self.origin, *tail.support]), 2))
                # The constant of the base adds its sign, to the power; a root has a positive one.
                factors.append((Signed(start, [self.origin]), int(-exponent.floor())))
            elif is_opposed and start > 0 and exponent < 1 and len(args) == 1:
                return tail  # 1 - (1 - P)^a is a P plus other non-negative terms
            elif start > 0 and not tail.sign:  # a root of a positive constant
                factors.append((Signed(1, [self.origin]), 1))
            else:
                raise _Mixed
        return _product(factors)

    def _quotients(self, powers: list[tuple[Form, Rational]]) -> Iterator[tuple[Signed, int]]:
        """Take the quotients like ``(1 - u^k)/(1 - u)`` out of a list of powers."""
        for k, j in permutations(range(len(powers)), 2):
            (above, m), (below, n) = powers[k], powers[j]
            if not (0 < m <= -n and m.is_integer()):
                continue
            with suppress(_Mixed):  # a factor of one sign needs no divisor
                self._with_constant(_sign(self.constant(above)), self.tail(above))
                continue
            with suppress(_Mixed):
                divisor = self.polynomial(below)
                if len(divisor) == 2 and divisor.get(self.origin) and not sum(divisor.values()):
                    scale = divisor[self.origin]
                    dividend = {e: c / scale for e, c in self.polynomial(above).items()}
                    start = _sign(dividend.get(self.origin, QQ.zero()))
                    quotient = self._with_constant(start, _over_geometric(dividend, max(divisor)))
                    yield quotient, int(m)
                    powers[k], powers[j] = (above, QQ.zero()), (below, n + m)

    def polynomial(self, form: Form) -> Laurent:
        """Return the terms of a form in which sums are only added, or multiplied by monomials."""
        if form.kind == FRACTION:
            terms = laurent_of(form)
            if -1 in self.signs:
                return {e: c * prod(map(pow, self.signs, e)) for e, c in terms.items()}
            return terms
        if form.kind not in (SUM, PRODUCT):
            raise _Mixed
        total, *others = map(self.polynomial, form.args)
        for other in others:
            if form.kind == SUM:
                total.update({e: c + total.get(e, 0) for e, c in other.items()})
            elif len(total) == 1 or len(other) == 1:
                total = {_plus(e, f): c * d for e, c in total.items() for f, d in other.items()}
            else:
                raise _Mixed
        return total

    def _of_sum(self, form: Form) -> Signed:
        with suppress(_Mixed):
            return _sum(map(self.tail, form.args))
        if not self.may_expand:
            raise _Mixed
        with suppress(_Mixed):
            return self._hyperbolic(form)
        # A polynomial of the wrong sign may cancel the first terms, as in exp(x) - 1 - x. So the
        # coefficients up to its degree are computed, and the later ones are those of the rest.
        degrees = list(map(_degree, form.args))
        degree = max((d for d in degrees if d is not None), default=0)
        if not 0 < degree <= _HIGHEST_DEGREE:
            raise _Mixed
        found = [Signed(self.tail(f).sign, []) for f, d in zip(form.args, degrees) if d is None]
        jets = Jets.around([Number.of(0)] * len(self.signs), degree + 1, additive=True)
        for key, value in (pair for part in jets.of(form)[1:] for pair in part.items()):
            e = jets.ring.exponents(key)
            found.append(Signed(_sign(value) * prod(map(pow, self.signs, e)), [e]))
        return _sum(found)

    def _hyperbolic(self, form: Form) -> Signed:
        """For a polynomial f, ``a exp(f) + b exp(-f)`` is ``(a + b) cosh(f) + (a - b) sinh(f)``."""
        terms = [arg.args if arg.kind == PRODUCT else (arg,) for arg in form.args]
        moving = [[factor for factor in term if _degree(factor) != 0] for term in terms]
        if [[factor.kind for factor in term] for term in moving] != [[EXP], [EXP]]:
            raise _Mixed
        f, g = (term[0].args[0] for term in moving)
        if _degree(f) is None or _degree(g) is None:  # for these, an identity holds everywhere
            raise _Mixed
        if not vanishes(value_at(Form(SUM, (f, g)), generic_point(len(self.signs)))):
            raise _Mixed
        a, b = map(self.constant, form.args)  # which take up the constant term of f
        return _sum([Signed(_sign(a + b), []), Signed(_sign(a - b) * self.tail(f).sign, [])])


def tail_of(form: Form, point: Sequence[Number]) -> Signed | None:
    """Find one sign for the tail of a closed form, with the variables signed as at a real point.

    The leaves must be polynomials, and the form analytic at 0. None proves nothing.

    EXAMPLES::

        sage: from sage_acsv.examples import form_of
        sage: from sage_acsv.routes.acsv.positivity import tail_of
        sage: [tail_of(form_of(f), [1]).sign for f in (exp(x) - x, log(1 - x))]
        [1, -1]
    """
    at_origin = Jets.around([Number.of(0)] * len(point), 1)
    with suppress(_Mixed):
        return _Signs(list(map(_sign, point)), at_origin.derivative, may_expand=True).tail(form)
    return None


def constraints_of(factors: Iterable[Form], size: int) -> list[Constraint]:
    """Return the proofs that there are for these rational functions, as ``sum_of`` writes them."""
    signs, found = _Signs((1,) * size, constant_term), []
    for factor in filter(constant_term, factors):
        for rule in (_by_terms, _by_running_sums, _by_division):
            with suppress(_Mixed):
                found.append(Constraint(factor, *rule(signs, factor)))
                break
    return found


def _is_quotient(term: TypedTerm) -> bool:
    """Whether a term is ``a m/(1 + q m)``, for a monomial m and ``a >= q > 0``."""
    value, exponents, powers = term
    if len(powers) != 1 or powers[0][1] != -1:
        return False
    others = [each for each in terms_of(powers[0][0]) if any(each[1]) or each[2]]
    if len(others) != 1 or others[0][1:] != (exponents, ()):
        return False
    constant = constant_term(powers[0][0])
    return bool(0 < others[0][0] / constant <= value / constant)


def _by_terms(signs: _Signs, factor: Form) -> tuple[Form, list[Exponent]]:
    """Read P off the terms, among which may be several like ``x/(1 + x)``."""
    origin, size, scale = signs.origin, len(signs.origin), -constant_term(factor)
    terms = [(c / scale, e, p) for c, e, p in terms_of(factor) if any(e) or p]
    quotients = list(filter(_is_quotient, terms))
    whole = sum_of(terms, size)
    rest = sum_of((t for t in terms if not _is_quotient(t)), size) if quotients else whole
    sign, support = signs.tail(rest)
    if sign < 0 or not (support or quotients) or 0 < len(quotients) < _FEWEST_QUOTIENTS:
        raise _Mixed
    offset = constant_term(whole)
    positive = sum_of([*terms, (-offset, origin, ())], size) if offset else whole
    if quotients:
        # With Q_i = q_i m_i, prod(1 + Q_i) (1 - sum(Q_i/(1 + Q_i))) = 1 - sum((k - 1) e_k(Q)).
        # The other terms only add to P. Its pairs and triples span the exponents of the Q_i.
        unit = [(powers[0][0], 1) for _, _, powers in quotients]
        scale = ~prod(constant_term(base) for base, _ in unit)
        parts = [(_ONE, []), (-scale, unit), (scale, [*unit, (positive, 1)])]
        positive = sum_of(((c, origin, powers) for c, powers in parts), size)
    return positive, [*support, *(e for _, e, _ in quotients)]


def _by_running_sums(signs: _Signs, factor: Form) -> tuple[Form, list[Exponent]]:
    """Write a polynomial as ``(1 - z)(1 - P)`` times its constant, for a variable z."""
    origin, size, scale = signs.origin, len(signs.origin), -constant_term(factor)
    terms = {e: c / scale for e, c in signs.polynomial(factor).items() if any(e)}
    for step in (shifted(origin, i) for i in range(size)):
        if terms.get(step, 0) >= 1:
            above = {**terms, step: terms[step] - 1}
            with suppress(_Mixed):
                if (tail := _over_geometric(above, step)).sign > 0:
                    below = leaf_of({origin: _ONE, step: -_ONE}, size)
                    powers = [(leaf_of(above, size), 1), (below, -1)]
                    return sum_of([(_ONE, origin, powers)], size), tail.support
    raise _Mixed


def _by_division(signs: _Signs, factor: Form) -> tuple[Form, list[Exponent]]:
    """Write ``a U + b`` as ``U (a + b/U)``, as for ``U = prod(1 - z_i)``."""
    terms = sorted(terms_of(factor), key=lambda term: len(term[2]))
    if len(terms) != 2 or any(any(e) for _, e, _ in terms) or terms[0][2]:
        raise _Mixed
    (b, origin, _), (a, _, powers) = terms
    if not all(m > 0 and constant_term(base) for base, m in powers):
        raise _Mixed
    inverse = [(base, -m) for base, m in powers]
    return _by_terms(signs, sum_of([(a, origin, ()), (b, origin, inverse)], len(origin)))
