"""Minimality with no covering, where ``H = c (1 - P)`` and P is built to be non-negative.

At a zero w with positive coordinates, ``|P(z)| <= P(w) = 1`` on the closed polydisk, and
``P(z) = 1`` only if each monomial of P has at z its value at w. Signs of variables may be changed.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from math import prod

from sage_acsv.algebra.functions.form import EXP, FRACTION, LOG, POWER, PRODUCT, SUM, Form
from sage_acsv.algebra.numbers.balls import surely_less, surely_nonzero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.routes.acsv.transcendental.covering import FIELD
from sage_acsv.routes.acsv.transcendental.exact_points import Point
from sage_acsv.routes.acsv.transcendental.factors import axes_of, is_singular_power
from sage_acsv.routes.acsv.transcendental.identities import generic_point, vanishes
from sage_acsv.routes.acsv.transcendental.jets import Jets

_LENGTHS = (3, 5, 9)
_MOST_TURNS = 256


class _Mixed(Exception):
    """Coefficients were not seen to be real and of one sign."""


def _common(signs: Sequence[int]) -> int:
    if {1, -1} <= set(signs):
        raise _Mixed
    return max(signs, key=abs, default=0)


def _sign(number: Number) -> int:
    ball = number.ball().real()
    if not (number.real and (surely_nonzero(ball) or vanishes(number))):
        raise _Mixed
    return int(surely_less(0, ball)) - int(surely_less(ball, 0))


def _degree(form: Form) -> int | None:
    """A bound on the degree, if the form is written as a polynomial."""
    if form.kind == FRACTION:
        return max(int(form.data[0].degree()), 0)
    degrees = [d for d in map(_degree, form.args) if d is not None]
    if len(degrees) == len(form.args):
        if form.kind == POWER and not is_singular_power(form.data):
            return degrees[0] * int(form.data)
        if form.kind in (SUM, PRODUCT) or not any(degrees):
            return max(degrees) if form.kind == SUM else sum(degrees)
    return None


def _hyperbolic(form: Form, signs: Sequence[int], origin: Jets) -> int:
    """For a polynomial f, ``a exp(f) + b exp(-f)`` is ``(a + b) cosh(f) + (a - b) sinh(f)``."""
    terms = [arg.args if arg.kind == PRODUCT else (arg,) for arg in form.args]
    moving = [[factor for factor in term if axes_of(factor)] for term in terms]
    if [[factor.kind for factor in term] for term in moving] != [[EXP], [EXP]]:
        raise _Mixed
    f, g = (term[0].args[0] for term in moving)
    if _degree(f) is None or _degree(g) is None:  # for these, an identity holds everywhere
        raise _Mixed
    if not vanishes(Jets.around(generic_point(len(signs)), 1).derivative(Form(SUM, (f, g)))):
        raise _Mixed
    a, b = map(origin.derivative, form.args)  # which take up the constant term of f
    return _common([_sign(a + b), _sign(a - b) * _tail(f, signs, origin)])


def _tail_of_sum(form: Form, signs: Sequence[int], origin: Jets) -> int:
    """A polynomial of the wrong sign may cancel the first terms, as in ``exp(x) - 1 - x``."""
    with suppress(_Mixed):
        return _common([_tail(arg, signs, origin) for arg in form.args])
    with suppress(_Mixed):
        return _hyperbolic(form, signs, origin)
    degrees = list(map(_degree, form.args))
    degree = max((d for d in degrees if d is not None), default=0)
    if not 0 < degree <= _LENGTHS[-1]:
        raise _Mixed
    found = [_tail(arg, signs, origin) for arg, d in zip(form.args, degrees) if d is None]
    jets = Jets.around([Number.of(0)] * len(signs), degree + 1, additive=True)
    for key, value in (pair for part in jets.of(form)[1:] for pair in part.items()):
        found.append(_sign(value) * prod(map(pow, signs, jets.ring.exponents(key))))
    return _common(found)


def _tail(form: Form, signs: Sequence[int], origin: Jets) -> int:
    """The sign that all coefficients but the constant one have, if they are not zero."""
    if form.kind == FRACTION:
        terms = form.data[0].dict().items()
        return _common([int(c.sign()) * prod(map(pow, signs, e)) for e, c in terms if any(e)])
    if not axes_of(form):
        return 0
    if form.kind == SUM:
        return _tail_of_sum(form, signs, origin)
    if form.kind == LOG and (power := form.args[0]).kind == POWER:  # log(u^a) = a log(u) if u > 0
        return int(power.data.sign()) * _tail(Form(LOG, power.args), signs, origin)
    tails = [_tail(arg, signs, origin) for arg in form.args]
    starts = [_sign(origin.derivative(arg)) for arg in form.args]
    if form.kind == PRODUCT:
        return prod(map(_common, zip(starts, tails)))
    if form.kind == POWER and form.data.is_integer() and form.data > 0:
        return _common([*starts, *tails]) ** int(form.data)
    if form.kind == EXP and tails == [1]:
        return 1
    # With P non-negative, so are -log(1 - P), (1 - P)^-a, and 1 - (1 - P)^a for a below 1.
    if (starts, tails) == ([1], [-1]) and (
        form.kind == LOG or (form.kind == POWER and form.data < 1)
    ):
        return 1 if form.kind == POWER and form.data < 0 else -1
    raise _Mixed


def zeros_by_signs(H: Form, point: Point) -> list[Point] | None:
    """List the zeros on the closed polydisk of a zero, where H is analytic; None is no proof."""
    count = len(point)
    try:
        _tail(H, list(map(_sign, point)), Jets.around([Number.of(0)] * count, 1))
    except _Mixed:
        return None
    for length in _LENGTHS:
        jets = Jets.around([FIELD.zero()] * count, length, additive=True)
        terms = (pair for part in jets.of(H)[1:] for pair in part.items())
        support = [jets.ring.exponents(key) for key, value in terms if surely_nonzero(value)]
        chart = Chart.spanning(support) if support else None
        if chart and chart.rank == count and chart.index <= _MOST_TURNS:
            # A part of the support leaves finitely many candidates, and each is decided.
            _, *turns = chart.lifts([Number.of(1)] * count)
            others = [tuple(z * unit for z, unit in zip(point, turn)) for turn in turns]
            values = [Jets.around(other, 1).derivative(H) for other in others]
            left = [pair for pair in zip(others, values) if not surely_nonzero(pair[1].ball())]
            if all(vanishes(value) for _, value in left):
                return [point, *(other for other, _ in left)]
    return None
