"""The Gaussian mean of ``1/(y_1 ... y_k)``, whose constant is the solid angle of an orthant.

With ``1/y = -integral of exp(y x) over x > 0``, it is ``(-1)^k`` times the integral of
``exp(-x^T S x / 2)`` over the positive orthant, where ``-S`` is the covariance.

EXAMPLES::

    sage: from sage_acsv.routes.acsv.terms.orthants import Number, mean_of_poles
    sage: mean_of_poles([[Number.of(1/2)]], [0])  # exp(-x^2/4) has the integral sqrt(pi)
    -1
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from sage.rings.rational_field import QQ

from sage_acsv.algebra.numbers.analytic import PI, log
from sage_acsv.algebra.numbers.convert import simplified
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.rounding import guess_turns
from sage_acsv.algebra.polynomials.linear import Rows, inverse

MOST_CORRELATED = 3
_I = Number.unity(QQ((1, 4)))


def blocks(rows: Rows, indices: Sequence[int]) -> list[list[int]]:
    """Divide the indices into the smallest sets that are not correlated with each other."""
    found: list[list[int]] = []
    for i in indices:
        linked = [block for block in found if any(rows[i][j] for j in block)]
        joined = sorted([i, *(j for block in linked for j in block)])
        found = [*(block for block in found if block not in linked), joined]
    return found


def _turns(x: Number, square: Number) -> Number:
    """The argument of ``x + i sqrt(square)`` in turns, as a rational if it is one."""
    size = (x * x + square).root(2)
    unit = simplified((x + _I * square.root(2)) / size)
    guess = guess_turns(unit.enclosure(96), 120)
    if guess is not None and unit.equals(Number.unity(guess)):
        return Number.of(guess)
    return (log(unit) / (PI * (_I * 2))).known_real()


def _of_block(rows: Rows) -> Number:
    size = len(rows)
    if size == 1:
        return -~(rows[0][0] * 2).root(2)
    rows = [[x.known_real() for x in row] for row in rows]
    _, determinant = inverse(rows, Number.of(1)) or ([], Number.of(0))
    cosines = Number.sum(
        rows[i][j] / (rows[i][i] * rows[j][j]).root(2) for i, j in combinations(range(size), 2)
    )
    # The angle between two unit vectors, or half the solid angle between three (Euler).
    volume = determinant / Number.prod(row[i] for i, row in enumerate(rows))
    share = _turns(simplified(cosines + (size - 2)), volume)
    return share * (Number.of(2**size) / determinant).root(2) * (-1) ** size


def mean_of_poles(rows: Rows, indices: Sequence[int]) -> Number:
    """Return that mean over ``pi^(k/2)``. A block has one index, or is real and has up to three."""
    parts = ([[rows[i][j] for j in block] for i in block] for block in blocks(rows, indices))
    return Number.prod(map(_of_block, parts))
