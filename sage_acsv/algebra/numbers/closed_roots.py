"""A root of one equation as an exact number: guessed in closed form, or else certified."""

from __future__ import annotations

from contextlib import suppress
from functools import reduce
from math import lcm

from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_acsv._types import Ball
from sage_acsv.algebra.numbers import graph
from sage_acsv.algebra.numbers.analytic import (
    coordinate,
    exp,
    is_identically_zero,
    log_near,
    normalized,
    readable,
    replaced,
    solutions_in,
    substituted,
    unknown,
)
from sage_acsv.algebra.numbers.balls import ball_field, is_finite, surely_nonzero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.iteration import secant_guess
from sage_acsv.algebra.numbers.normal import (
    IMAGINARY,
    Monomial,
    Polynomial,
    TooLong,
    gaussian_parts,
)
from sage_acsv.algebra.numbers.recovery import algebraic_guess, nearest
from sage_acsv.algebra.numbers.rounding import guess_turns
from sage_acsv.algebra.numbers.solutions import Solution, jets
from sage_acsv.errors import UndecidedError

_BITS = 256
_SHORT = 16
# Repeated factors are sought in no larger equation.
_MOST_TERMS, _HIGHEST_DEGREE = 60, 60


class StandIn(Solution):
    """A stand-in for the unknown. It solves no equation, so an identity for it holds near it."""

    def __init__(self, ball: Ball) -> None:
        super().__init__((), (ball.squash(),))

    def ball(self, index: int, precision: int) -> Ball:
        return ball_field(precision)(self.box[0])


def polished(equation: Number, start: Ball) -> Ball:
    """Guess a root of any multiplicity, by the secant method for ``f/f'``; None on failure."""

    def ratio(x: Ball) -> Ball:
        (value,), ((slope,),) = jets([equation], [x])
        return (value / slope).squash() if surely_nonzero(value) else value * 0

    return secant_guess(ratio, ball_field(3 * _BITS)(start), _BITS)


class _Inversion:
    """Undoes one function after another, while the equation depends on a single monomial."""

    def __init__(self, ball: Ball) -> None:
        self._point, self._normalizer = StandIn(ball), readable()
        self.x = coordinate(self._point, 0)

    def _in_one_monomial(self, zero: Number) -> tuple[Monomial, dict[int, Number]] | None:
        """Write an expression as a unit times a polynomial in one monomial of moving atoms."""
        above, _ = self._normalizer.fraction(self._normalizer.of(zero))
        atoms, used = self._normalizer.atoms, {p for monomial in above for p, _ in monomial}
        places = sorted(p for p in used if self._point in solutions_in(atoms[p].value))
        rows = {m: vector(QQ, [dict(m).get(p, 0) for p in places]) for m in above}
        low = min(rows.values(), default=None)
        line = matrix(QQ, [row - low for row in rows.values()]).row_module(ZZ) if places else None
        if line is None or line.rank() != 1:
            return None
        step, parts = line.basis()[0], dict[int, Polynomial]()
        for monomial, row in rows.items():
            rest = tuple(pair for pair in monomial if pair[0] not in places)
            parts.setdefault(int(line.coordinates(row - low)[0]), {})[rest] = above[monomial]
        monomial = tuple((p, e) for p, e in zip(places, step) if e)
        return monomial, {k: self._normalizer.number(part) for k, part in parts.items()}

    def solve(self, zero: Number) -> Number | None:
        """Guess the unknown from an expression in it that vanishes."""
        if (found := self._in_one_monomial(zero)) is None:
            return None
        (monomial, coefficients), atoms = found, self._normalizer.atoms
        own = self._normalizer.number({monomial: Number.of(1)})
        if (power := _nearest_root(coefficients, own.ball(_BITS))) is None:
            return None
        if all(atoms[place].kind == graph.EXP for place, _ in monomial):
            inner = Number.sum(atoms[place].value.args[0] * e for place, e in monomial)
            return self.solve(inner - log_near(power, power.enclosure(64), inner.ball().imag()))
        if len(monomial) > 1:
            return None
        atom, step = atoms[monomial[0][0]], monomial[0][1]
        angle = atom.value.ball(_BITS).arg() * step
        value = power if step == 1 else exp(log_near(power, power.enclosure(64), angle) / step)
        if atom.kind == graph.LOG:
            return self.solve(atoms[atom.inner].value - exp(value / atom.unit))
        return self.solve(atom.value - value) if atom.kind == graph.SUM else value / atom.unit


def _nearest_root(c: dict[int, Number], ball: Ball) -> Number | None:
    """Guess the root of a polynomial that a ball stands for."""
    if max(c) == 1:
        return normalized(-c[0] / c[1])
    if (guess := algebraic_guess(ball)) is not None:
        return guess
    if max(c) == 2 and (square := normalized(c[1] * c[1] - c[0] * c[2] * 4)):
        roots = ((root - c[1]) / (c[2] * 2) for root in square.roots(2))
        return normalized(nearest(roots, ball))
    return None


def _is_root(equation: Number, guess: Number | None, ball: Ball) -> bool:
    if guess is None or not abs(guess.ball(_BITS) - ball) < abs(ball) >> 64:
        return False
    # At a pole of a part, as where the function tends to zero, the equation has no value.
    if not is_finite(jets([equation], [guess.ball(_BITS)], with_slopes=False)[0][0]):
        return False
    value = substituted(equation, [guess])
    return not surely_nonzero(value.ball(_BITS)) and is_identically_zero(value)


def closed_root(equation: Number, ball: Ball) -> Number | None:
    """Return a proved root in closed form that shares 64 bits with a ball, if one is found.

    The equation is in ``unknown(0)``, and the ball's centre should be right to 200 bits. That the
    equation has no other root so near is left to the caller.
    """
    with suppress(TooLong, UndecidedError):
        inversion = _Inversion(ball)
        guess = inversion.solve(substituted(equation, [inversion.x]))
        if guess is not None and _is_root(equation, normalized(guess), ball):
            return normalized(guess)
    guess = algebraic_guess(ball)
    return guess if _is_root(equation, guess, ball) else None


def _on_ray(equation: Number, ball: Ball) -> Number | None:
    """Certify a root at a rational angle, as that of an equation that is real along its ray."""
    turns = guess_turns(ball, 64)
    if turns is None:
        return None
    unit = Number.unity(turns) if turns.denominator() > 2 else Number.of(1)
    size = ball_field(_BITS // 2)((ball / unit.ball(_BITS)).real())
    along = substituted(equation, [unknown(0, real=True) * unit])
    x = coordinate(StandIn(size), 0)
    for each in (along, along * IMAGINARY):
        if each.real or is_identically_zero(substituted(each - each.conjugate(), [x])):
            solution = Solution.near([each.known_real()], [size])
            return None if solution is None else coordinate(solution, 0) * unit
    return None


def _square_free(equation: Number, x: Number) -> Number | None:
    """Guess an equation with the same roots near the stand-in x and no repeated factor."""
    normalizer = readable()
    try:
        above, _ = normalizer.fraction(normalizer.of(substituted(equation, [x])))
    except TooLong:
        return None
    parts = [pair for c in above.values() if (pair := gaussian_parts(c))]
    if not 1 < len(parts) == len(above) <= _MOST_TERMS:
        return None
    places = sorted({place for monomial in above for place, _ in monomial}, reverse=True)
    rows = [[QQ(dict(monomial).get(place, 0)) for place in places] for monomial in above]
    lows = [min(column) for column in zip(*rows)]
    scales = [lcm(*(e.denominator() for e in column)) for column in zip(*rows)]
    powers = [tuple(int((e - low) * k) for e, low, k in zip(row, lows, scales)) for row in rows]
    if max(map(sum, powers)) > _HIGHEST_DEGREE:
        return None
    field = QuadraticField(-1, "i")
    ring = PolynomialRing(field, len(places), "t")
    whole = ring({power: field(list(pair)) for power, pair in zip(powers, parts)})
    repeated = reduce(lambda f, t: f.gcd(whole.derivative(t)), ring.gens(), whole)
    if repeated.is_constant():
        return None
    simple, (point,) = whole // repeated, solutions_in(x)
    # Once centred, a polynomial in a cosine and a sine is written by them again.
    middles = [QQ(d) / 2 * normalizer.is_turning(p) for d, p in zip(simple.degrees(), places)]
    terms = {}
    for power, c in (simple / simple.lc()).dict().items():
        exponents = ((e - m) / k for e, m, k in zip(power, middles, scales))
        terms[tuple((p, e) for p, e in zip(places, exponents) if e)] = IMAGINARY * c[1] + c[0]
    number = normalizer.number(terms)
    return replaced(number, lambda node: point not in solutions_in(node), lambda _: unknown(0))


def exact_root(equation: Number, ball: Ball, known: list[Number]) -> Number | None:
    """Return a root near a good guess: a rotation of a known one, closed, or certified.

    EXAMPLES::

        sage: from sage_acsv.algebra.numbers.closed_roots import exact_root, exp, unknown
        sage: root = exact_root(exp(unknown(0)) - 2, ComplexBallField(256)(2).log(), [])
        sage: exp(3 * root).equals(8)
        True
    """
    for other in (each for number in known for each in (number, number.conjugate())):
        turns = guess_turns(ball / other.ball(_BITS))
        if turns and _is_root(equation, guess := other * Number.unity(turns), ball):
            return guess
    closed = closed_root(equation, ball)
    # Expansions at a long closed form swell, and its equation proves the zeros there more surely.
    if closed is not None and len(closed.outline()) <= _SHORT:
        return closed
    if (root := _on_ray(equation, ball)) is not None:
        return root
    solution = Solution.near([equation], [ball_field(_BITS // 2)(ball)])
    if solution is not None:
        return coordinate(solution, 0)
    # Krawczyk's test needs a simple root.
    simple = _square_free(equation, coordinate(StandIn(ball), 0)) if closed is None else None
    return closed if simple is None else exact_root(simple, ball, known)
