"""Which factor of a closed form has a smooth minimal point, and the verified hypotheses there.

EXAMPLES::

    sage: from sage_acsv.examples import problem_of
    sage: from sage_acsv.routes.acsv.transcendental.contributing import Number, contributing
    sage: contributing(problem_of(SR("1/(1 - y*exp(x - 1))")), [Number.of(1)] * 2)[2]
    [(1, 1)]
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from sage.rings.complex_mpfr import ComplexField

from sage_acsv._types import Ball, Rational
from sage_acsv.account import located
from sage_acsv.algebra.functions.elementary import power
from sage_acsv.algebra.functions.form import FRACTION, QUOTIENT, Form
from sage_acsv.algebra.functions.germs import Germs
from sage_acsv.algebra.functions.identities import LEAST_RADIUS, vanishes
from sage_acsv.algebra.functions.jets import Jets, Singular, value_at
from sage_acsv.algebra.numbers.balls import surely_less, surely_nonzero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.errors import (
    ACSVException,
    DegenerateHessianError,
    NoMinimalPointError,
    SingularPointError,
    UndecidedError,
    UnprovedMinimalityError,
)
from sage_acsv.records.problem import Problem
from sage_acsv.routes.acsv.geometry.minimality.torus import Budget
from sage_acsv.routes.acsv.transcendental.covering import Exhausted
from sage_acsv.routes.acsv.transcendental.exact_points import Point, exact_point, tidy
from sage_acsv.routes.acsv.transcendental.factors import Factoring, is_entire, product_of
from sage_acsv.routes.acsv.transcendental.minimality import (
    Obstacle,
    balls_of,
    is_curved,
    minimal_points,
    seems_first,
    singular_part,
    stays_principal,
    zeros_by_signs,
)
from sage_acsv.routes.acsv.transcendental.search import CriticalPointSearch
from sage_acsv.runtime import note
from sage_acsv.sources import ClosedForm

MOST_BOXES = 24_000
_NOT_FIRST = (
    "seems not to be minimal: its polydisk holds a zero or a singularity of the denominator"
)


class Split(NamedTuple):
    """The function as ``G / H^power``; ``regular`` is G without its powers of variables."""

    G: Form
    H: Form
    power: Rational
    regular: Form


def _require_unit(problem: Problem[ClosedForm], divisor: Form) -> None:
    """Refuse a divisor with zeros near 0, which the numerator shares, as F has a series there."""
    with suppress(Singular):
        origin = [Number.of(0)] * len(problem.names)
        value = value_at(divisor, [z.ball() for z in origin])
        if not surely_nonzero(value) and vanishes(value_at(divisor, origin)):
            name = problem.show(divisor.data[0]) if divisor.kind == FRACTION else "a divisor"
            raise SingularPointError(
                f"{name} vanishes at the origin and cancels against the numerator; such a quotient "
                "is treated only where the numerator is entire, with no logarithm or root, and the "
                "common zeros are those of a variable minus a polynomial in the others",
                advice="Divide by hand if that can be done, or analyze the function times that "
                "divisor; diagonal_coefficients(F, r) gives the exact terms.",
            )


def _splits(problem: Problem[ClosedForm]) -> Iterator[Split]:
    ring = polynomial_ring(len(problem.names))
    germs = Germs(ring.ngens())
    germs.shift(problem.source.form)
    powers = Factoring(ring, germs.primes).of(problem.source.form)
    for f, m in powers.items():
        if m < 0 and not (f.kind == FRACTION and f.data[0] in ring.gens()):
            _require_unit(problem, f)
    for H, m in powers.items():
        if power(m).singularity and not H.is_never_zero and len(H.axes) == ring.ngens():
            rest = {f: k for f, k in powers.items() if f is not H}
            shift = [f for f in rest if f.kind == FRACTION and f.data[0] in ring.gens()]
            regular = {f: k for f, k in rest.items() if not (f in shift and k.is_integer())}
            yield Split(product_of(rest), H, -m, product_of(regular))


def show(problem: Problem[ClosedForm], point: Sequence[Number]) -> str:
    """Write a point in the user's variables."""
    return f"({', '.join(problem.names)}) = ({', '.join(map(repr, point))})"


def _normal(H: Form, point: Point, size: int) -> list[Number]:
    """The direction of a limit law at the first pole."""
    jets = Jets.around(point, 2)
    slope = ~jets.derivative(H, size)
    normal = (jets.derivative(H, i) * slope for i in range(len(point)))
    return [Number.of(1) if i == size else tidy(entry) for i, entry in enumerate(normal)]


def _judged(
    problem: Problem, split: Split, search: CriticalPointSearch, point: Point, budget: Budget
) -> list[Point]:
    """Verify each hypothesis at a point that solves the equations, and list the torus's zeros."""
    balls, where = balls_of(point), show(problem, point)
    if not is_curved(split.H, balls):
        raise DegenerateHessianError(
            f"at the critical point {where}, the real part of the phase Hessian is not proved to "
            "be definite: the point is not minimal, or its saddle is degenerate"
        )
    # Unless a dividend is entire, its zeros were proved only near 0, at points of that size.
    quotients = (f for g in (split.G, split.H) for f in g.parts() if f.kind == QUOTIENT)
    is_far = all(surely_less(LEAST_RADIUS, abs(z)) for z in balls)
    if not (is_far or all(map(is_entire, quotients))):
        raise UndecidedError(f"the critical point {where} is too near 0 to cancel common zeros")
    try:
        if (part := singular_part(split.H, balls, budget)) is None:
            by_signs = zeros_by_signs(split.H, point)
            points = by_signs or minimal_points(search, point, budget)
            part = singular_part(split.regular, balls, budget)
        if part is not None:
            names = ", ".join(problem.names[i] for i in part.axes)
            raise SingularPointError(
                f"a divisor, logarithm or root in {names or 'the constants'} is not proved to be "
                f"analytic on the closed polydisk of the critical point {where}; for a "
                "transcendental denominator, only smooth points of a single factor are treated"
            )
        for each in () if split.power.is_integer() else points:
            if not stays_principal(split.H, each, budget):
                raise Obstacle("the branch of the power was not followed to it")
    except Obstacle as error:
        raise UnprovedMinimalityError(f"{where} is critical, but {error}") from None
    used = MOST_BOXES - budget.steps
    note(
        "Minimality",
        "The point ",
        located(problem.names, point),
        f" solves the critical point equations exactly. A covering with {used} "
        "boxes proves that the numerator and the denominator are analytic on its closed polydisk. "
        + ("The signs of its coefficients show" if by_signs else "It also shows")
        + f" that the denominator has no zero in the open one, and {len(points)} on the torus.",
    )
    note(
        "Hypotheses",
        "Each zero on the torus is a smooth point, and the real part of its phase Hessian is "
        "definite.",
    )
    return points


def contributing(
    problem: Problem[ClosedForm],
    direction: Sequence[Number],
    size: int = 0,
    tied: int | None = None,
) -> tuple[Split, Sequence[Number], list[Point]]:
    """Find a factor and its minimal points; with no direction, those of a limit law.

    In a law, the variable ``tied`` is not set to 1, but has the same mean exponent as the size.
    """
    count, budget, errors = len(problem.names), Budget(MOST_BOXES), list[ACSVException]()
    splits, passed = list(_splits(problem)), list[tuple[Sequence[Ball], str]]()
    if not splits:
        raise NoMinimalPointError(
            "no divisor or radicand that is a factor of the function depends on all of "
            f"{', '.join(problem.names)}, as the theorem for a smooth point needs; the argument "
            "of log or exp, and a radicand in one term of a sum, do not count",
            advice="Write the function over a common denominator, or analyze each summand.",
        )
    pair = [Number.of(1) if i in (size, tied) else None for i in range(count)]
    for split in splits:
        search = CriticalPointSearch(split.H, count, direction if tied is None else pair, size)
        for balls in search.solutions():
            try:
                if not seems_first(split.H, balls, budget):
                    passed.append((balls, _NOT_FIRST))
                    continue
                point = exact_point(search, balls)
                if point is None or not surely_nonzero(
                    Jets.around(balls_of(point), 2).derivative(split.H, size)
                ):
                    raise UndecidedError(
                        "a critical point was not proved to be smooth and simple",
                        advice="Try a nearby direction that is a ratio of small integers.",
                    )
                normal = direction or _normal(split.H, point, size)
                if tied is not None:
                    normal = [r or entry for r, entry in zip(pair, normal)]
                x = point[size] if tied is None else point[size] * point[tied]
                if direction or all(entry.is_positive() for entry in (x, *normal)):
                    judge = CriticalPointSearch(split.H, count, normal)
                    return split, normal, _judged(problem, split, judge, point, budget)
            except Singular:
                passed.insert(0, (balls, "lies where the denominator itself is singular"))
            except Exhausted:
                raise UnprovedMinimalityError(
                    f"no critical point was proved to be minimal with {MOST_BOXES} boxes"
                ) from None
            except (
                DegenerateHessianError,
                SingularPointError,
                UndecidedError,
                UnprovedMinimalityError,
            ) as error:
                errors.append(error)
    ranked = sorted(errors, key=lambda error: not isinstance(error, SingularPointError))
    raise ranked[0] if ranked else _no_point(problem, passed, None if direction else size)


def _no_point(
    problem: Problem[ClosedForm], passed: list[tuple[Sequence[Ball], str]], size: int | None
) -> NoMinimalPointError:
    """Name the first point that the search passed over, or say that it found none."""
    if size is not None:
        reason = f"a limit law needs a simple first pole at a positive {problem.names[size]}"
    elif passed:
        balls, fate = passed[0]
        digits = ", ".join(str(ComplexField(24)(estimate(z))) for z in balls)
        reason = f"the critical point near ({', '.join(problem.names)}) = ({digits}) {fate}"
    else:
        reason = (
            "Newton's method finds no solution of the critical point equations, as when the "
            "growth comes from a singularity of the denominator itself, or the direction is not "
            "well inside the cone of the series' exponents"
        )
    return NoMinimalPointError(f"no smooth minimal critical point was found: {reason}")
