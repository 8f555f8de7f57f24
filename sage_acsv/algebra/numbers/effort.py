"""A limit on exact algebra that would only make a result read better.

Work is counted from the sizes of its operands before it is done, so no clock decides what is
printed. A unit is roughly a microsecond. Outside an :func:`attempt` nothing is counted.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from sage_acsv._types import Rational, T, Univariate
from sage_acsv.errors import SizeLimitError, UndecidedError

USUAL_WORK = 300_000
_WHOLE_WORK, _LEAST_WORK = 5 * USUAL_WORK, USUAL_WORK // 30
# What is left to each attempt that is under way, the outermost first.
_left: ContextVar[tuple[list[int], ...]] = ContextVar("left", default=())
_allowed: ContextVar[list[int] | None] = ContextVar("allowed", default=None)


class _Exhausted(Exception):
    """The next step would cost more than is left."""


def attempt(work: Callable[[], T], units: int = USUAL_WORK) -> T | None:
    """Return ``work()``, or None if it costs more than that or is refused.

    An attempt within another is charged to both.

    EXAMPLES::

        sage: from sage_acsv.algebra.numbers.effort import attempt
        sage: from sage_acsv.algebra.numbers.exact import Number
        sage: zero = Number.of(2).root(2) * Number.of(3).root(2) - Number.of(6).root(2)
        sage: attempt(zero.is_zero, units=1), attempt(zero.is_zero)
        (None, True)
    """
    # An allowance leaves alone the long attempts, on which the type of a result depends.
    allowed = None if _left.get() or units > 2 * USUAL_WORK else _allowed.get()
    if allowed is not None:
        units = min(units, max(allowed[0], _LEAST_WORK))
    token = _left.set((*_left.get(), own := [units]))
    try:
        return work()
    except (_Exhausted, SizeLimitError, UndecidedError):
        return None
    finally:
        _left.reset(token)
        if allowed is not None:
            allowed[0] -= units - own[0]


@contextmanager
def allowance() -> Iterator[None]:
    """Let the attempts for a whole formula share their work; once it is spent, each gets little."""
    token = _allowed.set([_WHOLE_WORK])
    try:
        yield
    finally:
        _allowed.reset(token)


def spend(cost: Callable[..., Rational], *operands: object) -> None:
    """Charge ``cost(*operands)`` to the attempts that are under way, or end the innermost."""
    if accounts := _left.get():
        units = int(cost(*operands))
        if any(units > left for (left,) in accounts):
            raise _Exhausted
        for account in accounts:
            account[0] -= units


def _bits(*polynomials: Univariate) -> int:
    """About the length of the longest coefficient, over a common denominator."""
    pairs = ((max(map(abs, f.list()), default=0), f.denominator()) for f in polynomials)
    return max(max(int(largest * below), int(below)).bit_length() for largest, below in pairs)


def product_cost(modulus: Univariate, *factors: Univariate) -> int:
    """Estimate the work of a product or a sum of polynomials, modulo another."""
    degree = modulus.degree()
    return 20 + degree * (degree + _bits(modulus, *factors) // 5) // 25


def inverse_cost(modulus: Univariate, value: Univariate) -> int:
    """Estimate the work of inverting a polynomial modulo another."""
    degree, bits = modulus.degree(), _bits(modulus, value) + 30
    return 50 + degree**2 * bits * (1 + degree * bits // 100_000) // 12


def characteristic_cost(modulus: Univariate, value: Univariate) -> int:
    """Estimate the work of finding the characteristic polynomial of a polynomial modulo another."""
    return 100 + modulus.degree() ** 3 * (_bits(modulus, value) + 20) // 100


def composition_cost(first: Univariate, second: Univariate) -> int:
    """Estimate the work of composing two polynomials, or their roots, and factoring the result."""
    degree = first.degree() * second.degree()
    bits = first.degree() * _bits(second) + second.degree() * _bits(first)
    return 700 + degree * bits // 2 + degree**3 // 300


def enclosure_cost(number: Any, precision: int) -> int:
    """Estimate the work of enclosing every node of a graph."""
    return len(number.nodes()) * (5 + precision // 200)
