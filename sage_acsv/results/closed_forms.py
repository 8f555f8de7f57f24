"""Numbers that need not be algebraic, in the symbolic ring."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage.functions.gamma import psi
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.constants import I, pi
from sage.symbolic.ring import SR

from sage_acsv.algebra.numbers import graph
from sage_acsv.algebra.numbers.analytic import normalized, solutions_in
from sage_acsv.algebra.numbers.balls import BALL_LIMIT, surely_nonzero
from sage_acsv.algebra.numbers.convert import simplified, to_qqbar
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.identify import degree_bound
from sage_acsv.results.printing.recognition import as_rational, as_surd, derived, proved_zero

# A graph is written out as a tree, so one with more nodes than this is shown in its normal form.
_SMALL_GRAPH = 40
_SMALL_FIELD = 64


def _surd(number: Number) -> Any:
    """A real algebraic number in radicals, if it has a short form."""
    if not surely_nonzero(number.ball(BALL_LIMIT)):
        return SR.zero() if proved_zero(number) else None
    surd = as_surd(number)
    return surd and SR(surd.a + surd.b * SR(surd.d).sqrt()) ** (SR(1) / surd.order) * surd.factor


def _in_radicals(number: Number) -> Any:
    if (rational := as_rational(number)) is not None:
        return SR(rational)
    turned = (simplified(number) * Number.unity(QQ((-k, 4))) for k in (0, 1))
    parts = [_surd(derived(lambda z: (z + z.conjugate()).known_real(), z)) for z in turned]
    if any(part is None for part in parts):
        return None
    return (parts[0] + I * parts[1]) / 2


def with_exact_axis(number: Number) -> Any:
    """Return a number in ``QQbar``; if it is real or imaginary, in a form that shows it.

    The symbolic ring asks for the signs of both parts, and finds a zero by very slow algebra.
    """
    if number.is_real():
        return to_qqbar(number.known_real())
    if (turned := number * Number.unity(QQ((-1, 4)))).is_real():
        return to_qqbar(turned.known_real()) * QQbar.gen()
    return to_qqbar(number)


def _algebraic(number: Number) -> Any:
    form = _in_radicals(number)
    return SR(with_exact_axis(number)) if form is None else form


def is_writable(number: Number) -> bool:
    """Whether the field that the symbolic ring would build for the algebraic parts is small."""
    leaves = [node for node in number.nodes(lambda node: node.algebraic) if node.algebraic]
    if degree_bound(Number.sum(leaves)) <= _SMALL_FIELD:
        return True
    hard: list[Number] = []
    for leaf in leaves:
        hard += [leaf] * (_in_radicals(leaf) is None)
        if len(hard) > 1 and degree_bound(Number.sum(hard)) > _SMALL_FIELD:
            return False
    return True


def written(number: Number, leaf: Callable[[Number], Any]) -> Any:
    """Write a graph as it stands; ``leaf`` writes the unknowns and the coordinates of solutions."""
    known: dict[Number, Any] = {}
    for node in number.nodes(lambda node: node.algebraic):
        args = [] if node.algebraic else [known[arg] for arg in node.args]
        if node.algebraic:
            value = _algebraic(node)
        elif node.kind in (graph.SUM, graph.REAL, graph.PRODUCT):
            value = SR.prod(args) if node.kind == graph.PRODUCT else SR.sum(args)
        elif node.kind == graph.INVERSE:
            value = 1 / args[0]
        elif node.kind == graph.EXP and (root := _root(node.args[0])):
            value = known[root[0]] ** root[1]
        elif node.kind == graph.LOG and (angle := _angle(node.args[0])) is not None:
            value = I * angle
        elif args:
            value = getattr(args[0], node.kind)()
        elif node.kind == graph.POLYGAMMA:
            value = psi(*node.data) if node.data[0] else psi(node.data[1])
        else:
            value = SR(pi) if node.kind == graph.PI else leaf(node)
        known[node] = SR(value)
    return known[number]


def _angle(number: Number) -> Any:
    """The argument of an algebraic number of modulus 1 in the right half-plane, as an arc sine."""
    if not number.algebraic or number.real or not number.ball().real() > 0:
        return None
    if not (number * number.conjugate()).equals(1):
        return None
    sine = ((number - number.conjugate()) * Number.unity(QQ((-1, 4))) / 2).known_real()
    return _algebraic(abs(sine)).arcsin() * sine.sign()


def _root(exponent: Number) -> tuple[Number, Any] | None:
    """Recognise a rational multiple of the logarithm of a positive number."""
    if exponent.kind != graph.PRODUCT or not exponent.real:
        return None
    first, second = exponent.args
    is_root = first.kind == graph.LOG and second.kind == graph.RATIONAL
    return (first.args[0], second.data) if is_root else None


def closed_form(number: Number) -> Any:
    """Return the number as a symbolic constant; None if it has no such form that is of use."""
    if "closed" not in number.cache:
        normal = normalized(number)
        is_small = len(number.nodes(lambda node: node.algebraic)) <= _SMALL_GRAPH
        choices = [normal] * (normal is not number) + [number] * is_small
        forms = [
            written(each, SR) for each in choices if not solutions_in(each) and is_writable(each)
        ]
        number.cache["closed"] = min(
            forms, key=lambda f: ("?" in str(f), len(str(f))), default=None
        )
    return number.cache["closed"]
