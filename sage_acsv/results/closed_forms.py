"""Numbers that need not be algebraic, in the symbolic ring."""

from __future__ import annotations

from collections.abc import Callable

from sage.functions import all as sage_functions
from sage.functions.gamma import psi
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.constants import I, pi
from sage.symbolic.function_factory import function
from sage.symbolic.ring import SR

from sage_acsv._types import Algebraic, Expression, Rational
from sage_acsv.algebra.equations.polya import PolyaSum
from sage_acsv.algebra.numbers import graph
from sage_acsv.algebra.numbers.analytic import (
    imaginary_part,
    is_from_newton,
    normalized,
    solutions_in,
)
from sage_acsv.algebra.numbers.balls import BALL_LIMIT, surely_less, surely_nonzero
from sage_acsv.algebra.numbers.convert import to_qqbar
from sage_acsv.algebra.numbers.effort import USUAL_WORK, attempt
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.identify import degree_bound
from sage_acsv.algebra.numbers.normal import IMAGINARY
from sage_acsv.results.held import held, held_number
from sage_acsv.results.printing.recognition import (
    Surd,
    as_rational,
    as_surd,
    may_be_short,
    parts,
    proved_zero,
)

#: A longer form is printed only where the number has no digits.
LONGEST = 40
# A graph is written out as a tree, so one with more nodes than this is shown in its normal form.
_SMALL_GRAPH = 40
_SMALL_FIELD = 64
#: Sage's exact algebra is quick in a field up to this degree.
QUICK_DEGREE = 16
# The symbolic ring writes out the powers of a rational, whatever their length.
_HIGHEST_POWER = 1 << 16
_MOST_BITS_WRITTEN = 1 << 22
_TOLERABLE_CANCELLATION = 256


def _radicand(surd: Surd) -> Expression:
    """Write ``a + b*sqrt(d)``; by its conjugate, where floating-point numbers would cancel."""
    root, norm = surd.b * SR(surd.d).sqrt(), surd.a**2 - surd.b**2 * surd.d
    if surd.a * surd.b < 0 and surd.a**2 > _TOLERABLE_CANCELLATION * abs(norm):
        return abs(norm) / ((surd.a - root) * norm.sign())
    return surd.a + root


def symbolic_surd(surd: Surd) -> Expression:
    """Return a surd in the symbolic ring."""
    return _radicand(surd) ** (SR(1) / surd.order) * surd.factor


def _real_in_radicals(number: Number) -> Expression:
    if not surely_nonzero(number.ball(BALL_LIMIT)):
        return SR.zero() if proved_zero(number) else None
    surd = as_surd(number)
    return surd and symbolic_surd(surd)


def in_radicals(number: Number) -> Expression:
    """Return an algebraic number in the radicals in which it is printed; None if it has none."""
    if "radicals" not in number.cache:
        if (rational := as_rational(number)) is not None:
            return SR(rational)
        real, imaginary = map(_real_in_radicals, parts(number))
        has_both = real is not None and imaginary is not None
        number.cache["radicals"] = real + I * imaginary if has_both else None
    return number.cache["radicals"]


def with_exact_axis(number: Number) -> Algebraic:
    """Return a number in ``QQbar``; if it is real or imaginary, in a form that shows it.

    The symbolic ring asks for the signs of both parts, and finds a zero by very slow algebra.
    """
    if attempt(number.is_real, 10 * USUAL_WORK):
        return to_qqbar(number.known_real())
    if attempt((turned := number * Number.unity(QQ((-1, 4)))).is_real, 10 * USUAL_WORK):
        return to_qqbar(turned.known_real()) * QQbar.gen()
    return to_qqbar(number)


def algebraic_form(number: Number) -> Expression:
    """Return an algebraic number in the symbolic ring, in radicals if it is printed in them."""
    form = in_radicals(number)
    return SR(with_exact_axis(number)) if form is None else form


def _held_form(number: Number) -> Expression:
    """Write an algebraic number in radicals, or else by its two parts, which are held."""
    if (form := in_radicals(number)) is not None:
        return form
    pairs = list(zip(parts(number), (1, I)))
    zeros = [attempt(part.is_zero) for part, _ in pairs]
    if None in zeros:  # a part may be zero, but neither is once the number is turned
        return _held_form(number * (IMAGINARY + 2)) / (I + 2)
    kept = (pair for pair, is_zero in zip(pairs, zeros) if not is_zero)
    return SR.sum(unit * held_number(part, to_qqbar) for part, unit in kept)


def _leaves(number: Number) -> list[Number]:
    return [node for node in number.outline() if node.algebraic]


def _length(node: Number, args: list[int]) -> int:
    """Estimate the bits of a number once its shared parts, as in a power, are multiplied out."""
    return int(node.data.height().nbits()) if node.rational else sum(args) + 1


def is_writable(number: Number) -> bool:
    """Whether the symbolic ring would build only short rationals, and only a small field."""
    if number.fold("length", _length, leaf=lambda node: node.algebraic) > _MOST_BITS_WRITTEN:
        return False
    leaves = _leaves(number)
    if degree_bound(Number.sum(leaves)) <= _SMALL_FIELD:
        return True
    hard: list[Number] = []
    for leaf in leaves:
        hard += [leaf] * (in_radicals(leaf) is None)
        if len(hard) > 1 and degree_bound(Number.sum(hard)) > _SMALL_FIELD:
            return False
    return True


def written(number: Number, leaf: Callable[[Number], Expression]) -> Expression:
    """Write a graph as it stands; ``leaf`` writes the unknowns and the coordinates of solutions."""
    known: dict[Number, Expression] = {}
    hard = tuple(each for each in _leaves(number) if in_radicals(each) is None)
    is_quick = degree_bound(Number(graph.SUM, hard)) <= QUICK_DEGREE
    for node in number.outline():
        args = [] if node.algebraic else [known[arg] for arg in node.args]
        if node.algebraic:
            value = algebraic_form(node) if is_quick else _held_form(node)
        elif node.kind in (graph.SUM, graph.REAL, graph.PRODUCT):
            value = SR.prod(args) if node.kind == graph.PRODUCT else SR.sum(args)
        elif node.kind == graph.INVERSE:
            value = 1 / args[0]
        elif node.kind == graph.EXP and (root := _root(node.args[0])):
            base = known[root[0]]
            is_high = root[1].height() > _HIGHEST_POWER and root[0].rational
            value = (held(base) if is_high else base) ** root[1]
        elif node.kind == graph.LOG and (angle := _angle(node.args[0])) is not None:
            value = I * angle
        elif isinstance(node.data, PolyaSum):
            value = function(node.kind)(args[0])
        elif args:
            value = getattr(sage_functions, node.kind)(args[0])
        elif node.kind == graph.POLYGAMMA:
            value = psi(*node.data) if node.data[0] else psi(node.data[1])
        else:
            value = SR(pi) if node.kind == graph.PI else leaf(node)
        known[node] = SR(value)
    return known[number]


def _angle(number: Number) -> Expression:
    """The argument of an algebraic number of modulus 1 in the right half-plane, as an arc sine."""
    if not number.algebraic or number.real or not surely_less(0, number.ball().real()):
        return None
    if not proved_zero(number * number.conjugate() - 1):
        return None
    sine = imaginary_part(number)
    return algebraic_form(abs(sine)).arcsin() * sine.sign()


def _root(exponent: Number) -> tuple[Number, Rational] | None:
    """Recognise a rational multiple of the logarithm of a positive number."""
    if exponent.kind != graph.PRODUCT or not exponent.real:
        return None
    first, second = exponent.args
    is_root = first.kind == graph.LOG and second.rational
    return (first.args[0], second.data) if is_root else None


def normal_form(number: Number) -> Number | None:
    """Return the number in its normal form; None if that is dear, which is found out only once."""
    if "cheaply normal" not in number.cache:
        number.cache["cheaply normal"] = attempt(lambda: normalized(number), 10 * USUAL_WORK)
    return number.cache["cheaply normal"]


def closed_form(number: Number) -> Expression:
    """Return the number as a symbolic constant; None if it has no such form that is of use."""
    if "closed" not in number.cache:
        number.cache["closed"] = attempt(lambda: _shortest_form(number), 10 * USUAL_WORK)
    return number.cache["closed"]


def _is_small(number: Number) -> bool:
    return len(number.outline()) <= _SMALL_GRAPH


def _has_few_radicals(number: Number) -> bool:
    """Whether a graph is small, and has no algebraic part that would be written in decimals."""
    return _is_small(number) and all(in_radicals(leaf) is not None for leaf in _leaves(number))


def sums_in(number: Number) -> list[PolyaSum]:
    """Return the functions in a number that are known only by their series."""
    return [node.data for node in number.outline() if isinstance(node.data, PolyaSum)]


def _shortest_form(number: Number) -> Expression:
    normal = normalized(number)
    choices = [normal] * (normal is not number) + [number] * _is_small(number)
    closed = (each for each in choices if not (solutions_in(each) or sums_in(each)))
    forms = [written(each, SR) for each in closed if is_writable(each)]
    return min(forms, key=lambda f: ("?" in str(f), len(str(f))), default=None)


def short_form(number: Number) -> Surd | Expression:
    """Return a non-zero real number as a ``Surd`` or as a short symbolic constant, or None.

    This is the form in which the number is printed, where it is printed exactly.
    """
    # A number may be algebraic by its equations, which the normal form does not use.
    has_equations = solutions_in(number) and not is_from_newton(number)
    if has_equations and surely_nonzero(number.ball(BALL_LIMIT)) and (surd := as_surd(number)):
        return surd
    if not number.algebraic:
        normal = attempt(lambda: normalized(number)) if may_be_short(number) else None
        if normal is None:
            return None
        if not normal.algebraic:
            form = closed_form(number) if any(map(_has_few_radicals, (normal, number))) else None
            if form is None or len(str(form)) > LONGEST or form.has(I):
                return None
            return None if "?" in str(form) else form
        number = normal
    return as_surd(number) if surely_nonzero(number.ball(BALL_LIMIT)) else None
