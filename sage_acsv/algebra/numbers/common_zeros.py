"""A common zero of several equations as exact numbers: in closed form, or else certified.

The equations are numbers with unknowns. There may be more of them than unknowns, and then those
that are not needed to isolate the zero are proved by identities.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from sage.matrix.constructor import matrix

from sage_acsv._types import Ball, Float
from sage_acsv.algebra.numbers import graph
from sage_acsv.algebra.numbers.analytic import (
    coordinate,
    exp,
    is_identically_zero,
    log_near,
    substituted,
    unknown,
)
from sage_acsv.algebra.numbers.balls import ball_field, is_finite, surely_less, surely_nonzero
from sage_acsv.algebra.numbers.closed_roots import closed_root, exact_root
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.recovery import algebraic_guess
from sage_acsv.algebra.numbers.rounding import estimate, guess_turns
from sage_acsv.algebra.numbers.solutions import Solution, jets
from sage_acsv.runtime import tick

Zero = tuple[Number, ...]
#: The bits of a guess that tells zeros apart, and of one from which closed forms are guessed.
ROUGH, FINE = 48, 256
_MOST_STEPS = 24
# No closed form is sought in more unknowns, nor one with more nodes than this.
_FEW_UNKNOWNS, _SHORT = 8, 16


def guessed_zero(
    equations: Sequence[Number], start: Sequence[Ball], bits: int
) -> list[Ball] | None:
    """Guess a zero to that many bits, by the Gauss-Newton method."""
    field = ball_field(bits + 64)
    point = [field(z).squash() for z in start]
    with suppress(ValueError, ZeroDivisionError):  # either means that a matrix is singular
        for _ in range(_MOST_STEPS):
            tick()
            values, rows = jets(equations, point)
            if not all(is_finite(x) for row in (values, *rows) for x in row):
                break
            A, b = (matrix(field, [[x.squash() for x in r] for r in m]) for m in (rows, [values]))
            left, right = (A, b.T) if A.is_square() else (A.H * A, A.H * b.T)
            steps = left.solve_right(right).list() if point[1:] else [right[0, 0] / left[0, 0]]
            point = [(z - step).squash() for z, step in zip(point, steps)]
            sizes = [_largest(pair) or _largest(point) for pair in zip(point, start)]
            # The error that is left is about the square of the last step.
            if all(_largest([step]) <= size >> bits // 2 + 8 for step, size in zip(steps, sizes)):
                scales = (sum(_largest([x]) * size for x, size in zip(row, sizes)) for row in rows)
                if any(_largest([x]) > scale >> bits // 2 for x, scale in zip(values, scales)):
                    break  # the equations are only as small as they can be
                return [_rounded(z, size >> bits - 8) for z, size in zip(point, sizes)]
    return None


def _largest(balls: Sequence[Ball]) -> Float:
    return max(estimate(abs(z)) for z in balls)


def _rounded(z: Ball, noise: Float) -> Ball:
    parts = (part if abs(estimate(part)) > noise else 0 for part in (z.real(), z.imag()))
    return z.parent()(*parts)


def is_near(zero: Sequence[Number], balls: Sequence[Ball]) -> bool:
    """Guess whether a rough guess stands for a known zero."""
    return not any(
        surely_less(abs(b) >> ROUGH - 16, abs(z.ball() - b)) for z, b in zip(zero, balls)
    )


def _unknowns(equation: Number) -> set[int]:
    nodes = equation.nodes(lambda node: node.constant)
    return {node.data[0] for node in nodes if node.kind == graph.UNKNOWN}


def _rotations(known: Sequence[Zero], balls: Sequence[Ball]) -> Iterator[Zero]:
    """Yield the known zeros and their conjugates, turned by roots of unity to these digits."""
    for zero in (each for z in known for each in (z, tuple(c.conjugate() for c in z))):
        ratios = [b / z.ball(FINE) if b else b.parent().one() for z, b in zip(zero, balls)]
        if all(is_finite(r) and abs(estimate(abs(r)) - 1) < 2.0**-ROUGH for r in ratios):
            turns = list(map(guess_turns, ratios))
            if None not in turns:
                yield tuple(z * Number.unity(turn) for z, turn in zip(zero, turns))


def _closed_guess(ball: Ball) -> Number | None:
    """Guess an algebraic number, or the exponential or a logarithm of one."""
    if not ball:
        return Number.of(0)
    if (found := algebraic_guess(ball)) is not None:
        return found
    if (found := algebraic_guess(ball.log())) is not None:
        return exp(found)
    found = algebraic_guess(ball.exp()) if abs(ball) < 64 else None
    return found and log_near(found, found.enclosure(32), ball.imag())


def _closed_coordinates(equations: Sequence[Number], balls: Sequence[Ball]) -> dict[int, Number]:
    """Guess coordinates, each from an equation that holds no other or else from its digits."""
    found: dict[int, Number] = {}
    untried, tried = list(range(len(balls))), set[tuple[int, int]]()
    while len(found) < len(balls):
        values = [found.get(i, unknown(i)) for i in range(len(balls))]
        reduced = [substituted(f, values) for f in equations]
        alone = [(k, min(own)) for k, f in enumerate(reduced) if len(own := _unknowns(f)) == 1]
        if pair := next((each for each in alone if each not in tried), None):
            tried.add(pair)
            k, i = pair
            guess = closed_root(substituted(reduced[k], [unknown(0)] * len(balls)), balls[i])
        elif untried:
            guess = None if (i := untried.pop()) in found else _closed_guess(balls[i])
        else:
            break
        if guess is not None and len(guess.outline()) <= _SHORT:
            found[i] = guess
    return found


def _completed(
    equations: Sequence[Number], balls: Sequence[Ball], found: dict[int, Number]
) -> Iterator[Zero]:
    """Certify the coordinates that are not given, by as many equations, and prove the rest."""
    left = [i for i in range(len(balls)) if i not in found]

    def point(values: Sequence[Number]) -> Zero:
        given = {**found, **dict(zip(left, values))}
        return tuple(given[i] for i in range(len(balls)))

    centre, unknowns = [balls[i] for i in left], point([unknown(k) for k in range(len(left))])
    reduced = [substituted(f, unknowns) for f in equations] if found else list(equations)
    chosen = _independent(reduced, centre) if len(reduced) > len(left) else reduced
    values: list[Number] = []
    if len(left) == 1 and chosen:
        values = [root for root in [exact_root(chosen[0], centre[0], [])] if root is not None]
    elif left and len(chosen) == len(left):
        reals = [unknown(k, real=True) for k in range(len(left))]
        real = [substituted(f, reals) for f in chosen if all(z.is_real() for z in centre)]
        square = real if real and all(f.real for f in real) else chosen
        if solution := Solution.near(square, [ball_field(FINE // 2)(z) for z in centre]):
            values = [coordinate(solution, k) for k in range(len(left))]
    if len(values) == len(left) and _holds([f for f in reduced if f not in chosen], values):
        yield point(values)


def _independent(equations: Sequence[Number], centre: Sequence[Ball]) -> list[Number]:
    """Choose equations whose gradients seem independent, one for each unknown."""
    if not centre:
        return []
    rows, chosen = dict(enumerate(jets(equations, centre)[1])), []
    for column in range(len(centre)):
        k = max(rows, key=lambda k: estimate(abs(rows[k][column])))
        if not surely_nonzero((top := rows.pop(k))[column]):
            return []
        rows = {
            i: [x - r[column] / top[column] * y for x, y in zip(r, top)] for i, r in rows.items()
        }
        chosen.append(equations[k])
    return chosen


def _holds(equations: Sequence[Number], zero: Sequence[Number]) -> bool:
    values = [substituted(f, zero) for f in equations]
    # A finite ball shows that no divisor is zero, before an identity is sought.
    return all(is_finite(x.ball()) and not surely_nonzero(x.ball()) for x in values) and all(
        not x if x.algebraic else is_identically_zero(x) for x in values
    )


def exact_zero(
    equations: Sequence[Number], guess: Sequence[Ball], known: Sequence[Zero] = ()
) -> Zero | None:
    """Return a proved zero near a guess, if one is found; it may be a rotation of a known one.

    EXAMPLES:

    The point at which the equation of Cayley's trees folds::

        sage: from sage_acsv.algebra.numbers.common_zeros import exact_zero, exp, unknown
        sage: x, a = unknown(0), unknown(1)
        sage: exact_zero([a - x*exp(a), x*exp(a) - 1], [CBF(0.37), CBF(0.99)])
        (0.36787944, 1)
    """
    if (balls := guessed_zero(equations, guess, FINE)) is None:
        return None
    for zero in _rotations(known, balls):
        if _holds(equations, zero):
            return zero
    with suppress(ZeroDivisionError):
        if len(balls) <= _FEW_UNKNOWNS and (found := _closed_coordinates(equations, balls)):
            for zero in _completed(equations, balls, found):
                return zero
    return next(_completed(equations, balls, {}), None)
