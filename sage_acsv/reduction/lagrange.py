"""A function of one implicit series in d variables, as a diagonal of a closed form in d + 1.

This is the embedding of ``embedding.py`` for any analytic equation ``Phi(z, b) = 0``, and for a
value ``V(z, b)`` that is a power series in b too. If the series b is a multiple of one variable,
only that one is multiplied by b, and the formula is Lagrange's.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial, Words
from sage_acsv.algebra.equations.calculus import (
    derivative,
    differentiation,
    is_zero,
    leaf,
    plus,
    raised,
    rational_part,
    rebuilt,
    substitution,
    times,
    variable,
)
from sage_acsv.algebra.equations.elimination import QUICK_DEGREE, eliminant
from sage_acsv.algebra.functions.form import FRACTION, PRODUCT, SUM, SYSTEM, Form
from sage_acsv.algebra.functions.germs import Germs
from sage_acsv.algebra.functions.implicit import Implicit
from sage_acsv.algebra.functions.taylor import NoSeries, constant_of
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.errors import SizeLimitError, UndecidedError
from sage_acsv.records.problem import Problem
from sage_acsv.records.theorem import Theorem
from sage_acsv.reduction import embedding
from sage_acsv.runtime import note
from sage_acsv.sources import ClosedForm, SimpleRoot

# So many algebraic parts are tried as the series b, the largest first.
_MOST_CANDIDATES = 6


class OneUnknown(NamedTuple):
    """The function as ``value(z, b)``, for the simple root b of ``equation`` that is 0 at 0."""

    value: Form
    equation: Form
    #: What b is, in a proof.
    meaning: Words


def _at(form: Form, point: Sequence[Polynomial], known: dict[Form, Form] | None = None) -> Form:
    """Put polynomials for the variables, and the forms in ``known`` for some parts."""

    def step(part: Form, args: list[Form]) -> Form:
        if part.kind != FRACTION:
            return rebuilt(part, args)
        above, below = (point[0].parent()(f(*point)) for f in part.data)
        return leaf(above / below)

    return form.fold(step, known)


def _holds_a_root(form: Form) -> bool:
    return any(part.is_root or part.kind == SYSTEM for part in form.parts())


def simple_root(form: Form, dimension: int) -> Implicit | None:
    """Return an algebraic form as a simple root of its minimal polynomial, if it is one at 0."""
    with suppress(SizeLimitError, NoSeries):
        germs, ring = Germs(dimension), polynomial_ring(dimension)
        if form.is_algebraic and not germs.has_pole(form):
            start = constant_of(germs.lead(form))
            polynomial = eliminant(form, dimension, QUICK_DEGREE)
            slope = polynomial.derivative(polynomial.parent().gen(dimension)).dict().items()
            if Number.sum(start ** e[dimension] * c for e, c in slope if not any(tuple(e)[:-1])):
                return Implicit("F", polynomial, start, ring.zero(), ring.one())
    return None


def as_algebraic_series(problem: Problem[ClosedForm]) -> Problem[SimpleRoot] | None:
    """Return the problem for the simple root of one polynomial, if the series is that."""
    series = simple_root(problem.source.form, len(problem.names))
    return series and problem.about(SimpleRoot(series.form()))


def _candidates(form: Form, dimension: int) -> Iterator[OneUnknown]:
    *z, b = polynomial_ring(dimension + 1).gens()
    if len(systems := form.systems) == 1 and (system := systems[0].data).size == 1:
        (root,), start = system.solution(systems[0].args), system.origin[0]
        values = [plus(leaf(b), leaf(start)), *(_at(arg, z) for arg in systems[0].args)]
        images = {variable(j): value for j, value in enumerate(values)}
        meaning = [f"`{system.names[0]}`", [" less its value at 0"] * bool(start)]
        equation = substitution(images)(system.equations[0])
        yield OneUnknown(_at(form, z, {root: values[0]}), equation, meaning)
    parts = (f for f in reversed(form.parts()) if f.kind != SYSTEM and f.is_algebraic)
    for part in list(filter(_holds_a_root, parts))[:_MOST_CANDIDATES]:
        if (series := simple_root(part, dimension)) is None or not series.start.rational:
            continue
        images = {part: leaf(b + series.start.data)}
        # Where the part is linear in a root, that root is a rational function of it.
        for root in (f for f in part.parts() if f.is_root and f != part):
            linear = _at(part, z, {root: variable(0)})
            if not linear.systems and (slope := rational_part(derivative(linear, variable(0)))):
                rest = times(substitution({variable(0): leaf(0)})(linear), -1)
                images[root] = times(plus(images[part], rest), leaf(1 / slope))
        equation = series.polynomial(*z, b + series.start.data)
        meaning = ["an algebraic part of `F`, less its value at 0"]
        yield OneUnknown(_at(form, z, images), leaf(equation), meaning)


def with_one_unknown(problem: Problem[ClosedForm]) -> OneUnknown | None:
    """Write a function in terms of one implicit series, in which it must have no pole."""
    dimension = len(problem.names)
    for found in _candidates(problem.source.form, dimension):
        with suppress(NoSeries, UndecidedError):
            if not found.value.systems and not Germs(dimension + 1).has_pole(
                found.value, [dimension]
            ):
                return found
    return None


def _over_unknown(equation: Form, size: int) -> Form | None:
    """Divide by the last variable, term by term so that signs show; None if that gives a pole."""
    *z, b = polynomial_ring(size).gens()
    with suppress(NoSeries, UndecidedError):
        if not Germs(size).has_pole(times(equation, leaf(~b))):
            terms = []
            for term in equation.args if equation.kind == SUM else [equation]:
                start = _at(term, [*z, 0 * b])
                if not is_zero(start):
                    term = plus(term, times(start, -1))
                terms.append(times(*(term.args if term.kind == PRODUCT else [term]), leaf(~b)))
            return plus(*terms)
    return None


class NotToEmbed(ClosedForm):
    """The closed form that an embedding gave, which is not embedded again."""


class Embedded(NamedTuple):
    """A closed form whose diagonal is the series times the exponent of the variable ``axis``.

    The variables in ``scaled`` were multiplied by the last one, which is the unknown.
    """

    problem: Problem[ClosedForm]
    axis: int
    scaled: Sequence[int]

    def restored(self, original: Problem, theorem: Theorem) -> Theorem:
        """Turn the theorem on this function into that on the series."""

        def point(own: tuple[Number, ...]) -> tuple[Number, ...]:
            return tuple(u * own[-1] if i in self.scaled else u for i, u in enumerate(own[:-1]))

        return embedding.restored(original, theorem, self.axis, point)


def embedded(problem: Problem, series: OneUnknown | None, size: int | None = None) -> Embedded:
    """Embed a series; if ``size`` is given, only by Lagrange's formula in that variable.

    EXAMPLES::

        sage: from sage_acsv.examples import problem_of
        sage: from sage_acsv.reduction.lagrange import embedded, with_one_unknown
        sage: problem = problem_of(SR("lambert_w(x*exp(y))"), [2, 1])
        sage: found = embedded(problem, with_one_unknown(problem)).problem
        sage: found.names, found.direction
        (('u', 'y', 'b'), (2, 1, 2))
    """
    if series is None:
        raise UndecidedError(
            "in several variables, the function must be algebraic or come down to one equation in "
            "one unknown, in which it has no pole at the start",
            advice="Give numbers to all variables but one, or eliminate unknowns by hand.",
        )
    axes = range(len(problem.names))
    *z, b = polynomial_ring(len(axes) + 1).gens()
    for scaled in [[size]] if size is not None else [*([i] for i in axes), list(axes)]:
        point = [*(x * b if i in scaled else x for i, x in enumerate(z)), b]
        if (divisor := _over_unknown(_at(series.equation, point), len(point))) is not None:
            break
    else:
        raise _not_divisible(problem, size)
    axis, (value, equation) = scaled[0], series[:2]
    leaves = [f for f in Form(SUM, (value, equation)).parts() if f.kind == FRACTION]
    theta, by_b = (
        differentiation({f: leaf((f.data[0] / f.data[1]).derivative(x) * factor) for f in leaves})
        for x, factor in ((z[axis], z[axis]), (b, 1))
    )
    above = plus(times(theta(value), by_b(equation)), times(by_b(value), theta(equation), -1))
    form = times(_at(above, point), raised(divisor, -1))
    names, total = _names(problem, scaled), sum(problem.direction[i] for i in scaled)
    direction = (*problem.direction, QQ(total) if total in QQ else total)
    _report(problem, series, names, scaled)
    return Embedded(
        replace(problem, names=names, source=NotToEmbed(form), direction=direction), axis, scaled
    )


def _not_divisible(problem: Problem, size: int | None) -> UndecidedError:
    if size is not None:
        return UndecidedError(
            f"the unknown is not seen to be constant at {problem.names[size]} = 0",
            advice="Subtract from the unknown its value there.",
        )
    return UndecidedError(
        "in several variables, the equation is not seen to vanish at an irrational start",
        advice="Shift the unknown so that it starts at 0, and simplify the equation by hand.",
    )


def _names(problem: Problem, scaled: Sequence[int]) -> tuple[str, ...]:
    def unused(*choices: str) -> Iterator[str]:
        more = (f"{choices[0]}{k}" for k in range(2 * len(problem.names) + 1))
        return (name for name in (*choices, *more) if name not in problem.names)

    new = unused("u", "v", "w")
    own = (next(new) if i in scaled else name for i, name in enumerate(problem.names))
    return (*own, next(unused("b", "c")))


def _report(
    problem: Problem, series: OneUnknown, names: Sequence[str], scaled: Sequence[int]
) -> None:
    b, x = names[-1], problem.names[scaled[0]]
    change = ", ".join(f"`{problem.names[i]} = {b}*{names[i]}`" for i in scaled)
    exponent = " plus ".join(f"that of `{names[i]}`" for i in scaled)
    note(
        "Reduction",
        [f"Let `{b}` be ", series.meaning, ". It is a simple root of an equation `Phi = 0`, and "],
        f"`F` is a function `V` of `{b}` and the variables. Consider the function ",
        f"``{b}*{x}*(V_{x}*Phi_{b} - V_{b}*Phi_{x})/Phi`` at {change}, with `{b}` as a variable. "
        "By Furstenberg's theorem [Fur67, Proposition 2], a coefficient of `F`, times its "
        f"exponent of `{x}`, is the coefficient of that function in which the exponent of `{b}` is "
        f"{exponent}. What follows is about that function.",
    )
