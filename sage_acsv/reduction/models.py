"""From a problem to its model: drop what the diagonal does not see, and change variables."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations

from sage.arith.functions import lcm
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

from sage_acsv._types import Algebraic, Rational
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.algebra.polynomials.laurent import Exponent, Laurent, from_polynomial
from sage_acsv.errors import SizeLimitError
from sage_acsv.records.model import Model
from sage_acsv.records.problem import RationalProblem
from sage_acsv.reduction.face import on_face, support, supporting_form
from sage_acsv.reduction.regrouping import regrouped
from sage_acsv.reduction.symmetry import averaged
from sage_acsv.runtime import note, stage

LONGEST_PERIOD = 10_000
_OUTSIDE = "n*r leaves the support: r is outside the cone of the denominator's exponents"


@dataclass(frozen=True)
class EventuallyZero:
    """The finding that the diagonal is eventually zero, with a clause that says why."""

    reason: str


def _evident_zero(problem: RationalProblem) -> EventuallyZero | None:
    """Find a variable whose exponent grows with n, but is bounded in the series."""
    source = problem.source
    if not source.numerator:
        return EventuallyZero("F is zero")
    # After a monomial change of variables, the names are not those of the generators.
    for i, name in enumerate(() if problem.basis else problem.names):
        if problem.direction[i] and not any(f.degrees()[i] for f, _ in source.factors):
            if not source.shift[i] and not source.numerator.degrees()[i]:
                return EventuallyZero(f"{name} does not occur in F")
            if source.factors:
                return EventuallyZero(f"F has only finitely many powers of {name}")
    return None if source.factors else EventuallyZero("F has only finitely many terms")


def _face_model(problem: RationalProblem) -> Model | EventuallyZero:
    """Model a problem as it stands, unless its diagonal is eventually zero for its support."""
    if not problem.source.factors or not problem.source.numerator:
        return EventuallyZero("only finitely many terms of the series lie in the direction r")
    form = supporting_form(problem)
    if form is None:
        return EventuallyZero(_OUTSIDE)
    if any(form):
        return _face_model(on_face(problem, form))
    try:
        return charted(regrouped(problem)) or EventuallyZero(_OUTSIDE)
    except SizeLimitError:  # the period may be too long only for the regrouped factors
        return charted(problem) or EventuallyZero(_OUTSIDE)


def plain_model(problem: RationalProblem) -> Model:
    """Model a problem in its own variables."""
    size = len(problem.names)
    chart = Chart.diagonal([1] * size)
    factors = tuple(from_polynomial(factor) for factor, _ in problem.source.factors)
    numerators = {0: from_polynomial(problem.source.numerator, problem.source.shift)}
    return Model(problem, chart, (1,) * size, factors, problem.direction, 1, numerators)


def charted(problem: RationalProblem, more: Iterable[Exponent] = ()) -> Model | None:
    """Change to the variables of the denominator; None if they do not span the direction.

    The lattice also holds the exponents ``more``, which must lie in the denominator's span.
    """
    rational = problem.has_rational_direction
    # In an irrational direction the indices meet every coset, so no period can be split off.
    chart = Chart.spanning({*support(problem), *more}, saturated=not rational)
    weights = chart.coordinates([problem.stride * r for r in problem.direction])
    if weights is None:
        return None
    direction = tuple(map(QQ if rational else AA, weights))
    period = int(lcm([r.denominator() for r in direction])) if rational else 1
    if period > LONGEST_PERIOD:
        raise SizeLimitError(
            f"the diagonal has period {period}, past the limit of {LONGEST_PERIOD} on the period"
        )
    factors = tuple(chart.rewrite(from_polynomial(factor)) for factor, _ in problem.source.factors)
    grading = chart.grading([1] * len(problem.names), [e for f in factors for e in f])
    problem, numerators = _by_residue(problem, chart, direction, period)
    return Model(problem, chart, grading, factors, direction, period, numerators)


def _by_residue(
    problem: RationalProblem, chart: Chart, direction: tuple[Algebraic, ...], period: int
) -> tuple[RationalProblem, dict[int, Laurent]]:
    """Sort the numerator's terms by the class of n that they reach, dropping those with none."""

    def coset(vector: Sequence[Rational]) -> tuple[Rational, ...]:
        return tuple(QQ(x) - QQ(x).floor() for x in vector)

    offsets = [[c * r if c else 0 for r in direction] for c in range(period)]
    classes = {coset(offset): c for c, offset in enumerate(offsets)}
    kept: Laurent = {}
    numerators: dict[int, Laurent] = {}
    for exponent, value in problem.source.numerator.dict().items():
        weights = chart.coordinates([a + b for a, b in zip(exponent, problem.source.shift)])
        if weights is not None and (c := classes.get(coset(weights))) is not None:
            kept[exponent] = value
            key = tuple(int(a - b) for a, b in zip(weights, offsets[c]))
            numerators.setdefault(c, {})[key] = value
    return problem.changed(numerator=problem.source.ring(kept)), numerators


def _cancelled(problem: RationalProblem) -> RationalProblem:
    numerator, factors = problem.source.numerator, []
    for factor, power in problem.source.factors:
        while power and factor.divides(numerator):
            numerator, power = numerator // factor, power - 1
        if power:
            factors.append((factor, power))
    return problem.changed(numerator=numerator, factors=tuple(factors))


def _antisymmetry(problem: RationalProblem) -> tuple[str, str] | None:
    """Find two variables whose exchange keeps the direction and, up to a polynomial, negates F."""
    source, r = problem.source, problem.direction
    if source.numerator.number_of_terms() == 1:
        return None
    for i, j in combinations(range(len(r)), 2):
        z = list(source.ring.gens())
        z[i], z[j] = z[j], z[i]
        if r[i] != r[j] or set(source.factors) != {(H(*z), m) for H, m in source.factors}:
            continue
        gap = source.shift[i] - source.shift[j]  # the rest of the shift is fixed by the exchange
        numerator = source.numerator * source.ring.gen(i if gap > 0 else j) ** abs(gap)
        even = numerator + numerator(*z)
        if not even or not _cancelled(problem.changed(numerator=even)).source.factors:
            return problem.names[i], problem.names[j]
    return None


def reduced_model(problem: RationalProblem) -> Model | EventuallyZero:
    """Return the smallest model of the diagonal, or the reason why that is eventually zero.

    EXAMPLES::

        sage: from sage_acsv.examples import problem_of
        sage: from sage_acsv.reduction.models import reduced_model
        sage: model = reduced_model(problem_of(SR("1/(1 - x^2*y^2)")))
        sage: model.chart.basis, model.period
        (((2, 2),), 2)
    """
    with stage("reduction"):
        model = _evident_zero(problem) or _reduced(problem)
        if isinstance(model, EventuallyZero):
            note("Reduction", f"The diagonal is zero for large n, because {model.reason}.")
    return model


def _reduced(problem: RationalProblem) -> Model | EventuallyZero:
    model = _face_model(problem)
    if isinstance(model, EventuallyZero):
        return model
    if not model.numerators:
        return EventuallyZero("n*r misses the support: no term of the numerator leads to it")
    smaller = _cancelled(model.problem)
    if smaller.source.factors != model.problem.source.factors:
        note(
            "Reduction",
            "The terms of the numerator that can reach the diagonal have a factor in common with "
            "the denominator, which is cancelled.",
        )
        return _reduced(smaller)
    if not smaller.basis and (pair := _antisymmetry(smaller)):
        return EventuallyZero(
            f"terms cancel: exchanging {pair[0]} and {pair[1]} negates the coefficient"
        )
    if mean := averaged(smaller):
        symmetries = "averaged over the permutations that fix the denominator and r"
        if not mean.source.numerator:
            return EventuallyZero(f"terms cancel: the numerator is zero when {symmetries}")
        if (mean := _cancelled(mean)).source.factors != smaller.source.factors:
            note(
                "Reduction",
                f"The numerator may be {symmetries}. It then has a factor in common with the "
                "denominator, which is cancelled.",
            )
            return _reduced(mean)
    if not model.chart.is_identity:
        monomials = ", ".join(map(problem.monomial, model.chart.basis))
        note(
            "Reduction",
            f"The denominator is a function of `{monomials}`, so we take each such monomial as a "
            "variable. A point named below stands for all points where they have the same values."
            + (f" The diagonal has period {model.period}." if model.period > 1 else ""),
        )
    return model
