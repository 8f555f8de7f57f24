"""How far the coefficients must reach before they can speak against a formula.

A true formula may take hold late: after the numerator has had its say, and after each rival
critical point has fallen behind. Until then its error looks just like that of a wrong formula.
"""

from __future__ import annotations

from math import inf
from typing import Any

from sage_acsv.algebra.numbers.analytic import is_from_newton
from sage_acsv.algebra.numbers.balls import surely_nonzero
from sage_acsv.algebra.numbers.convert import from_algebraic
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.errors import ACSVException
from sage_acsv.records.problem import Problem
from sage_acsv.records.theorem import Theorem
from sage_acsv.results.drawing.landscape import critical_fibres
from sage_acsv.results.values import Evaluation

_BITS = 1024
_LEAST_GAP = 1e-300


def _onset(problem: Problem, theorem: Theorem) -> float:
    """An index past the shifts that the numerator makes."""
    exponents = (zip(e, problem.shift, problem.direction) for e in problem.numerator.exponents())
    reach = max((abs((i + s) / float(r or 1)) for e in exponents for i, s, r in e), default=0.0)
    if len(problem.names) == 1:
        return 8 * reach
    if not theorem.terms:  # n*r may leave a cone of exponents at a narrow angle
        degree = max((int(factor.degree()) for factor, _ in problem.factors), default=1)
        return 8 * reach * degree * float(sum(map(abs, problem.direction)) * problem.stride)
    return 8 * reach + 2 * reach**2  # at a saddle, a shift by k costs about exp(-k^2/n)


def _least_gap(problem: Problem, theorem: Theorem) -> float:
    """The logarithm of the ratio of growths between the claimed critical point and the next."""
    assert theorem.growth is not None
    if isinstance(theorem.growth, Number) and is_from_newton(theorem.growth):
        return _LEAST_GAP  # the rivals were never found, and may be too many to list
    at, direction = Evaluation(_BITS), list(map(from_algebraic, problem.typed_direction))

    def height(point: Any) -> Any:
        return -sum(
            at.ball(r).real() * abs(at.ball(z)).log() for z, r in zip(point, direction) if r
        )

    try:
        heights = [height(fibre.first()) for fibre in critical_fibres(problem)]
    except ACSVException:
        return inf
    # Measured from a point and not from the claim, so that a wrong base is not its own excuse.
    claimed = abs(at.exponential(theorem.growth, 1)).log()
    own = min(heights, key=lambda each: abs(each - claimed).mid(), default=claimed)
    gaps = (abs(each - own) for each in heights)
    return min(
        (max(float(gap.mid()), _LEAST_GAP) for gap in gaps if surely_nonzero(gap)), default=inf
    )


def horizon(problem: Problem, theorem: Theorem) -> float:
    """Estimate the ``n`` from which a true formula shows its claimed error."""
    onset = _onset(problem, theorem)
    if not theorem.terms:
        return onset
    # In units of the claim a rival is n^k exp(-gap n), which falls only from n = k/gap on.
    k = sum(power for _, power in problem.factors) + max(-float(theorem.error_power or 0), 0)
    return onset + 4 * (k + 1) / _least_gap(problem, theorem)
