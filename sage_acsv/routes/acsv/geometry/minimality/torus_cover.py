"""Cover a torus with boxes on which a function provably does not vanish.

Each box gets a Taylor model of order two, in floating point with a bound on all rounding. All
boxes of a round have the same shape, so that a round is a few matrix products.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import Callable

import numpy as np
from sage.rings.rational_field import QQ

from sage_acsv.algebra.numbers.balls import START, ball_field
from sage_acsv.algebra.numbers.rounding import as_floats
from sage_acsv.routes.acsv.geometry.minimality.contact import Contact
from sage_acsv.routes.acsv.geometry.minimality.torus import TURN, TURN_BITS, Budget, OnTorus

_TABLE_BITS = 10
_CHUNK = 1 << 18
_RADIAN = 2 * np.pi / TURN


@cache
def _tables() -> tuple[list[np.ndarray], float]:
    """Tables of ``exp(2 pi i k / TURN)``, one for each ten bits of k, and the error of a phase.

    A phase is a product of at most ``TURN_BITS`` factors, and each product is rounded too.
    """
    turns = (QQ(2 << bit) / TURN for bit in range(TURN_BITS))
    factors, error = as_floats(ball_field(START)(turn).exppii() for turn in turns)
    tables = []
    for first in range(0, TURN_BITS, _TABLE_BITS):
        table = np.ones(1, dtype=complex)
        for factor in factors[first : first + _TABLE_BITS]:
            table = np.concatenate([table, table * factor])
        tables.append(table)
    return tables, 2 * TURN_BITS * (error + 2.0**-51)


class _TaylorModel:
    """The Taylor models of one function."""

    def __init__(self, function: OnTorus) -> None:
        balls = function.weights(START)
        total = sum(map(abs, balls))
        weights, error = as_floats(ball / total for ball in balls)
        self.weights = np.array(weights)
        #: The most by which the function with these weights differs from the true one.
        self.weight_error = 2 * len(weights) * error
        self.exponents = np.array(function.exponents, dtype=np.int64)
        # A unimodular factor exp(-i mean.theta) moves no zero, and shrinks the derivatives.
        self.centred = self.exponents - np.round(16 * np.abs(self.weights) @ self.exponents) / 16
        self.rows, self.columns = np.triu_indices(self.exponents.shape[1])
        products = self.centred[:, self.rows] * self.centred[:, self.columns]
        jets = np.hstack([np.ones((len(balls), 1)), 1j * self.centred, -products])
        self.jets = self.weights[:, None] * jets
        self.cost = len(balls) + jets.shape[1] * (self.exponents.shape[1] + 1) // 3
        self.slopes = np.abs(self.weights) @ np.abs(self.centred)

    def clears(self, centres: np.ndarray, half: np.ndarray) -> np.ndarray:
        """Mark the boxes on which the function provably has no zero."""
        reach, sizes = np.abs(self.centred) @ half, np.abs(self.weights)
        tables, phase_error = _tables()
        largest = (sizes + 2.0**-100) @ (1 + reach) ** 3
        rounding = (phase_error + 2.0**-40 + len(sizes) * 2.0**-50) * largest
        remainder = sizes @ reach**3 / 6 + rounding + self.weight_error
        turns = centres @ self.exponents.T
        low, middle, high = (
            table[(turns >> (_TABLE_BITS * i)) & (len(table) - 1)] for i, table in enumerate(tables)
        )
        square = self.rows == self.columns
        areas = half[self.rows] * half[self.columns] * np.where(square, 0.5, 1)
        jets = (low * middle * high) @ self.jets * np.concatenate([[1], half, areas])
        one_sided = np.concatenate([np.zeros(len(half), dtype=bool), square])
        clear = np.zeros(len(centres), dtype=bool)
        # The image of a box is nearly a polygon. Look for a line between it and 0, across the
        # value or along an edge; any direction of modulus at most 1 gives a valid bound.
        for k in range(len(half) + 1):
            left = np.flatnonzero(~clear)
            axis = jets[left, k] * (1j if k else 1)
            axis = axis.conjugate() / (np.abs(axis) + 2.0**-200)
            parts = (jets[left] * axis[:, None]).real
            parts *= np.where(parts[:, :1] < 0, -1, 1)
            loss = np.where(one_sided, np.maximum(-parts[:, 1:], 0), np.abs(parts[:, 1:]))
            clear[left] = parts[:, 0] - loss.sum(axis=1) > remainder
        return clear


def cover(
    functions: Sequence[OnTorus],
    budget: Budget,
    contacts: Sequence[Contact] = (),
    give_up: Callable[[np.ndarray], bool] = lambda _: False,
) -> int | None:
    """Prove that the functions have no common zero outside the contacts and their mirror images.

    Return the number of boxes used, or None if that was not proved. ``give_up`` sees the centres
    of the boxes that are left after each round.

    EXAMPLES::

        sage: from sage_acsv.routes.acsv.geometry.minimality.torus import Budget, Number, OnTorus
        sage: from sage_acsv.routes.acsv.geometry.minimality.torus_cover import cover
        sage: cover([OnTorus({(0,): 2, (1,): 1}, [Number.of(1)])], Budget()) is not None  # 2 + x
        True
    """
    models = [_TaylorModel(function) for function in functions]
    slopes = sum(model.slopes for model in models)
    half = np.full(len(functions[0].exponents[0]), TURN // 2, dtype=np.int64)
    # The weights are real, so -theta gives the conjugate value: half the torus is enough.
    half[0] //= 2
    centres, used = half[None, :].copy(), 0
    rows = max(1, _CHUNK // max(model.cost for model in models))
    while True:
        used += len(centres)
        radians, left = half * _RADIAN, []
        for start in range(0, len(centres), rows):
            chunk = centres[start : start + rows]
            for contact in contacts:
                chunk = chunk[~contact.contains(chunk * _RADIAN, radians)]
            for model in models:
                if not budget.spend(model.cost * (len(chunk) + 100)):
                    return None
                chunk = chunk[~model.clears(chunk, radians)]
            left.append(chunk)
        centres = np.concatenate(left)
        if not len(centres):
            return used
        axis = int(np.argmax(half * slopes))
        if half[axis] == 1 or give_up(centres):
            return None
        half[axis] //= 2
        step = half * (np.arange(len(half)) == axis)
        centres = np.concatenate([centres - step, centres + step])
