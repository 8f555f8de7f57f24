"""Exact coefficients beside the formula, and whether the error shrinks as claimed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from math import ceil, inf, lcm, log

from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

from sage_acsv._types import Ball, Rational, RealBall
from sage_acsv.algebra.numbers.balls import surely_nonzero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.rounding import estimate, guess_turns
from sage_acsv.algebra.polynomials.lattice import integer_span
from sage_acsv.algebra.polynomials.laurent import dot
from sage_acsv.coefficients.of_fractions import MAX_WORK
from sage_acsv.errors import SizeLimitError
from sage_acsv.records.problem import Problem
from sage_acsv.records.scale import Scale, TermShape
from sage_acsv.records.theorem import AsymptoticTerm, Theorem
from sage_acsv.results.checking.horizon import horizon
from sage_acsv.results.checking.table import is_resolved
from sage_acsv.results.periodic import LONGEST_PERIOD, Parts, by_class, terms_at
from sage_acsv.results.printing.recognition import proved_zero
from sage_acsv.results.values import Evaluation

MOST_TERMS = 10**5
# A residue class with fewer terms leaves too few in each window for a verdict.
FEWEST_TERMS = 8
_USUAL_TERMS = 200
# The most evaluations of a term that are spent on a verdict without being asked for.
_MOST_VALUES = 50_000
_SPARE_BITS = 256
_SHARP_BITS = 2048


@dataclass(frozen=True)
class Sample:
    """One coefficient, the ``value`` of the ``terms`` there, and the ``error`` between the two.

    The error is in units of the claimed one, or of ``growth^n`` where it is claimed to be
    exponentially small. The coefficient is rational or a ball, and the other two are balls.
    """

    n: int
    index: tuple[int, ...]
    terms: tuple[AsymptoticTerm, ...]
    coefficient: Rational | Ball
    value: RealBall
    error: RealBall


@dataclass(frozen=True)
class ResidueClass:
    """The samples whose ``n`` has one residue, and their verdict: None is undecided."""

    residue: int
    modulus: int
    samples: tuple[Sample, ...]
    agrees: bool | None


def indices(problem: Problem, ns: Sequence[int]) -> list[tuple[int, ...]]:
    """Return for each ``n`` the integer vector at ``n*r``, or one within a bounded distance.

    The vectors satisfy every integer linear relation that the direction satisfies.
    """
    direction = problem.direction
    if problem.has_rational_direction:
        return [tuple(int(n * entry) for entry in direction) for n in ns]
    entries = [AA(entry) for entry in direction]
    chart = integer_span(entries)
    weights = chart.coordinates(entries) or ()
    rounded = ([AA(n * weight).round() for weight in weights] for n in ns)
    return [tuple(int(dot(point, column)) for column in zip(*chart.basis)) for point in rounded]


def _period(problem: Problem, theorem: Theorem) -> int:
    """Guess after how many samples the periodic terms repeat; this only sorts the samples."""
    step = problem.stride
    bases = {term.base for term in theorem.terms if isinstance(term.base, Number)}
    turns = (guess_turns(base.enclosure(128), LONGEST_PERIOD) for base in bases)
    return lcm(*(int((step * t).denominator()) for t in turns if t is not None))


def _affordable(problem: Problem, budget: float) -> int:
    return max(problem.affordable_count(budget) - 1, 0) // problem.stride


def _default_count(problem: Problem, period: int) -> int:
    """Take about a second's work, or ten times that if a verdict needs it."""
    wanted = 2 * FEWEST_TERMS * period
    count = max(_affordable(problem, 1e9), min(wanted, _affordable(problem, 1e10)))
    return min(max(count, 1), max(_USUAL_TERMS, 4 * wanted), MOST_TERMS)


def claimed_order(at: Evaluation, theorem: Theorem, n: int) -> RealBall:
    """Enclose the claimed error without its exponential factor."""
    scale = theorem.remainder.unit
    logarithm = Scale.of(0, scale.logs)  # which is taken to be more than 1
    return abs(at.shape(scale / logarithm, n) * at.shape(logarithm, max(n, 3)))


def _sample(
    at: Evaluation,
    theorem: Theorem,
    n: int,
    index: tuple[int, ...],
    terms: tuple[AsymptoticTerm, ...],
    coefficient: Rational | Ball,
) -> Sample:
    value = at.total(terms, n, index)
    size = at.exponential(Number.of(1) if theorem.growth is None else theorem.growth, n, index)
    error = abs((at.field(coefficient) - value) / size) / claimed_order(at, theorem, n)
    return Sample(n, index, terms, coefficient.real(), value.real(), error)


def _is_exact(sample: Sample) -> bool:
    """Whether the terms add up to a rational coefficient, and that is cheap to prove."""
    difference = Number.of(-sample.coefficient)
    for term in sample.terms:
        if term.shape != TermShape.of(term.power.floor()) or not isinstance(term.base, Number):
            return False
        difference += term.constant * term.base**sample.n * QQ(sample.n) ** ZZ(term.power)
    return proved_zero(difference)


def sharpened(sample: Sample, theorem: Theorem) -> Sample:
    """Find the digits of an error that is below the working precision, or prove that it is 0."""
    exact = sample.coefficient
    if (is_resolved(sample.error) and is_resolved(sample.value)) or not exact.parent().is_exact():
        return sample
    at = Evaluation(max(_SHARP_BITS, sample.error.parent().precision()))
    finer = _sample(at, theorem, sample.n, sample.index, sample.terms, exact)
    if not surely_nonzero(finer.error) and _is_exact(sample):
        field = finer.value.parent()
        return replace(sample, value=field(exact), error=field.zero())
    return finer


def _lead(scale: Scale, theorem: Theorem, n: int) -> float:
    """Estimate log2 of a scale over that of the error, without logarithms, which no table shows."""
    ratio = scale / theorem.remainder.unit
    return _bits(Evaluation(_SPARE_BITS).shape(ratio / Scale.of(0, ratio.logs), n))


def _samples(problem: Problem, theorem: Theorem, parts: Parts, count: int) -> list[Sample]:
    largest = min(MOST_TERMS, _affordable(problem, MAX_WORK))
    if count > largest:
        raise SizeLimitError(
            f"count is too large: the limit of {MOST_TERMS} terms and {MAX_WORK:.0e} estimated "
            f"operations allows count={largest} for this function",
            advice="Pass that count, or a smaller one.",
        )
    step = problem.stride
    ns = range(step, step * count + 1, step)
    vectors = indices(problem, ns)
    orders = max((term.power - theorem.remainder.unit.power for term in theorem.terms), default=0)
    leads = (ceil(_lead(s, theorem, ns[-1])) for s in {term.shape.scale for term in theorem.terms})
    at = Evaluation(_SPARE_BITS + max([(int(abs(orders)) + 2) * ns[-1].bit_length(), *leads]))
    coefficients = problem.source.coefficients(vectors, at.field.precision())
    # The points of the terms are in the user's variables.
    return [
        _sample(at, theorem, n, index, terms_at(parts, n // step), coefficient)
        for n, index, coefficient in zip(ns, map(problem.typed, vectors), coefficients)
    ]


def _bits(ball: Ball) -> float:
    """Estimate log2 of the size of a ball; one below the working precision counts as zero."""
    if not (surely_nonzero(ball) and is_resolved(ball)):
        return -inf
    return float(estimate(abs(ball).log())) / log(2)


def _peaks(samples: Sequence[Sample]) -> list[float]:
    """Return log2 of the largest scaled error in three windows, each ending at twice its start.

    The largest error of a window is steady even where the error oscillates.
    """
    count = len(samples)
    windows = (samples[count // (2 * k) : count // k] for k in (4, 2, 1))
    return [max(_bits(sample.error) for sample in window) for window in windows]


def _verdict(samples: Sequence[Sample], theorem: Theorem, gap: float) -> bool | None:
    """The scaled error gains ``gap`` bits as n doubles if the last term is wrong, and else none."""
    if len(samples) < FEWEST_TERMS:
        return None
    early, middle, late = _peaks(samples)
    if late == -inf or not theorem.terms:
        return late == -inf
    if theorem.remainder.scale is None:
        if late > middle - 0.25:
            return False
        # A power of n loses the same from window to window; an exponential loses twice as much.
        return True if middle - late > min(1.4 * max(early - middle, 0), 10) else None
    if late - middle <= gap / 2:
        return True
    # An error that is recovering from a change of sign has not grown through all three windows.
    return False if middle - early > gap / 2 else None


def _classes(
    samples: list[Sample], theorem: Theorem, period: int, step: int, is_early: Callable[[int], bool]
) -> list[ResidueClass]:
    if len(samples) < FEWEST_TERMS * period:
        period = 1
    classes, n = [], samples[-1].n
    leads = {s: _lead(s, theorem, 2 * n) for s in {term.shape.scale for term in theorem.terms}}
    gap = min([1, *(lead - _lead(scale, theorem, n) for scale, lead in leads.items())])
    sizes = ((t.shape.scale, _bits(t.constant.enclosure(53))) for t in theorem.terms)
    scale, constant = max(sizes, key=lambda size: (leads[size[0]], size[1]), default=(None, 0.0))
    is_all_zero = not any(surely_nonzero(sample.value) for sample in samples)
    for residue in range(period):
        group = tuple(samples[(residue - 1) % period :: period])
        verdict = _verdict(group, theorem, gap)
        if verdict and scale:
            # Unless the largest term stands out from the error, any other would do as well.
            size = constant + _lead(scale, theorem, group[-1].n)
            margin = 0 if theorem.remainder.scale else 10
            verdict = None if is_all_zero or _peaks(group)[-1] >= size - margin else True
        elif verdict is False and is_early(n):
            verdict = None
        classes.append(ResidueClass(residue * step, period * step, group, verdict))
    return classes


def compare(problem: Problem, theorem: Theorem, count: int | None) -> list[ResidueClass]:
    """Compare coefficients from ``n = 1`` on with the formula: ``count``, or enough to decide."""
    period, step = _period(problem, theorem), problem.stride
    parts = by_class(theorem, step)
    # Fewer terms than a few periods leave whole windows without a non-zero one.
    reach = cache(lambda: max(horizon(problem, theorem), FEWEST_TERMS * period * step))
    length = count or _default_count(problem, period)
    most = count or min(_affordable(problem, 1e9), _MOST_VALUES // max(len(parts), 1))
    is_first = True
    while True:
        samples = _samples(problem, theorem, parts, length)
        classes = _classes(samples, theorem, period, step, lambda n: n < reach())
        verdicts = {each.agrees for each in classes}
        # An accusation must survive a second, longer look.
        if verdicts == {True} or (False in verdicts and not is_first) or 2 * length > most:
            return classes
        wanted = 4 * length if False in verdicts else max(4 * length, reach() / step)
        length, is_first = ceil(min(wanted, most)), False
