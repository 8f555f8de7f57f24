"""Maximise ``r.u`` where all ``log P_j(exp(u)) <= 0``, in floating point. This is only a guess.

EXAMPLES::

    sage: from sage_acsv.algebra.functions.sums_of_products import leaf_of
    sage: from sage_acsv.routes.acsv.newton.descent import descend
    sage: guess = descend([leaf_of({(1, 0): 1, (0, 1): 1}, 2)], [3.0r, 1.0r], (1, 1))  # P = x + y
    sage: [QQ(round(100 * exp(u))) / 100 for u in guess.logarithms]
    [3/4, 1/4]
"""

from __future__ import annotations

from collections.abc import Sequence
from math import log
from typing import NamedTuple

import numpy as np

from sage_acsv._types import Array, Rational
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.functions.sums_of_products import constant_term, divisors_in, sums_in
from sage_acsv.runtime import tick

_STEPS = 60
# The weights of the objective against the barrier, and how far each is from the next.
_HEAVIEST, _GROWTH = 1e11, 30.0

#: A value, with its gradient and its Hessian.
Jet = tuple[float, Array, Array]


class Guess(NamedTuple):
    """The logarithms of the point, and the multipliers of the constraints that seem active."""

    logarithms: list[float]
    multipliers: dict[int, float]


def logarithm(value: Rational) -> float:
    """Return the logarithm of the modulus of a rational of any size."""
    return log(abs(int(value.numerator()))) - log(int(value.denominator()))


class _Logarithms:
    """The logarithms of sums with two derivatives, which neither overflow nor underflow."""

    def __init__(self, forms: Sequence[Form]) -> None:
        self.numbers, self.tables = list(map(id, forms)), {}
        self.signs = {k: constant_term(f).sign() for k, f in divisors_in(forms).items()}
        self.signs.update(dict.fromkeys(self.numbers, 1))
        for number, terms in sums_in(forms).items():
            self.tables[number] = (
                np.array([float(c.sign()) for c, _, _ in terms]),
                np.array([logarithm(c) for c, _, _ in terms]),
                np.array([e for _, e, _ in terms], dtype=float),
                [(t, id(f), m) for t, (_, _, powers) in enumerate(terms) for f, m in powers],
            )

    def __call__(self, u: Array) -> list[Jet] | None:
        """Return None outside the domain of convergence."""
        tick()
        known: dict[int, tuple[Array, ...]] = {}
        for number, (signs, sizes, slopes, inner) in self.tables.items():
            sizes = sizes + slopes @ u
            if inner:
                signs, slopes = signs.copy(), slopes.copy()
            for t, k, m in inner:
                signs[t] *= known[k][0] ** m
                sizes[t] += m * known[k][1]
                slopes[t] += m * known[k][2]
            top = sizes.max()
            weights = signs * np.exp(sizes - top)
            total = weights.sum()
            if not total * self.signs.get(number, total) > 0:
                return None
            weights /= total
            gradient = weights @ slopes
            centred = slopes - gradient
            hessian = (centred.T * weights) @ centred
            for t, k, m in inner:
                hessian += weights[t] * m * known[k][3]
            known[number] = np.sign(total), top + log(abs(total)), gradient, hessian
        return [known[number][1:] for number in self.numbers]


def _inside(jets: list[Jet] | None) -> bool:
    return jets is not None and all(jet[0] < 0 for jet in jets)


def _centre(
    function: _Logarithms, pull: Array, u: Array, jets: list[Jet]
) -> tuple[Array, list[Jet]]:
    """Maximise ``pull.u + sum(log(-log P_j))`` by damped Newton steps."""
    for _ in range(_STEPS):
        gradient = pull + sum(g / v for v, g, _ in jets)
        hessian: Array = sum(np.outer(g, g) / v**2 - h / v for v, g, h in jets)
        step = np.linalg.solve(hessian + 1e-13 * np.diag(hessian.diagonal() + 1e-20), gradient)
        gain = step @ gradient
        if not gain > 0.1:
            break
        length = min(1.0, (8 + abs(u).max()) / abs(step).max())
        for _ in range(_STEPS):
            new = function(u + length * step)
            if new and _inside(new):
                barrier = sum(log(a[0] / b[0]) for a, b in zip(new, jets))
                if length * (pull @ step) + barrier > length * gain / 10:
                    break
            length /= 3
        else:
            break
        u, jets = u + length * step, new
    return u, jets


def _polished(
    function: _Logarithms, r: Array, u: Array, jets: list[Jet] | None, weights: Array
) -> Guess | None:
    """Solve the equations of the active constraints by Newton's method, if it converges at once."""
    active = [j for j, jet in enumerate(jets or ()) if weights[j] > -jet[0]]
    weights, size, last = weights[active], len(u), np.inf
    if not 0 < len(active) <= size:
        return None
    system = np.zeros((size + len(active),) * 2)
    while jets is not None:
        normals = np.array([jets[j][1] for j in active])
        system[:size, :size] = sum(w * jets[j][2] for w, j in zip(weights, active))
        system[size:, :size], system[:size, size:] = normals, normals.T
        try:
            step = np.linalg.solve(
                system, [*(r - weights @ normals), *(-jets[j][0] for j in active)]
            )
        except np.linalg.LinAlgError:
            return None
        u, weights, change = u + step[:size], weights + step[size:], abs(step).max()
        if change < 1e-9 * (1 + abs(u).max()):
            others = (jet for j, jet in enumerate(jets) if j not in active)
            if weights.min() > 0 and all(jet[0] < 0 for jet in others):
                return Guess(u.tolist(), dict(zip(active, weights.tolist())))
            return None
        if not change < last / 1.5:
            return None
        jets, last = function(u), change
    return None


def descend(
    positives: Sequence[Form], direction: Sequence[float], grading: Sequence[int]
) -> Guess | None:
    """Follow the central path of a logarithmic barrier until the active constraints show."""
    function, r = _Logarithms(positives), np.array(direction)
    with np.errstate(all="ignore"):
        starts = (-(2.0**k) * np.array(grading, dtype=float) for k in range(24))
        u, jets = next(((u, j) for u in starts if _inside(j := function(u))), (None, None))
        weight = 1.0
        while jets is not None and weight < _HEAVIEST:
            try:
                u, jets = _centre(function, weight * r, u, jets)
            except np.linalg.LinAlgError:
                return None
            weights = np.array([-1 / (weight * jet[0]) for jet in jets])
            if guess := _polished(function, r, u, jets, weights):
                return guess
            weight *= _GROWTH
    return None
