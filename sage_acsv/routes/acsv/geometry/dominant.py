"""Find the minimal torus, and all contributing points on it."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from functools import partial
from typing import NoReturn

from sage.rings.rational_field import QQ

from sage_acsv._types import Words
from sage_acsv.account import joined
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.algebra.polynomials.laurent import dot
from sage_acsv.algebra.polynomials.linear import combination, independent
from sage_acsv.errors import (
    InfiniteSolutionsError,
    NoMinimalPointError,
    UnprovedMinimalityError,
)
from sage_acsv.routes.acsv.geometry.cone_points import Singularities, cone_points
from sage_acsv.routes.acsv.geometry.critical import Indices, Strata, Stratum, attracts, distinct
from sage_acsv.routes.acsv.geometry.levels import compare_growth
from sage_acsv.routes.acsv.geometry.minimality.factor import Zeros
from sage_acsv.routes.acsv.geometry.minimality.judge import Candidate, Judge
from sage_acsv.routes.acsv.geometry.minimality.negative_coefficients import require_plausible_signs
from sage_acsv.routes.acsv.geometry.minimality.stability import decide_exactly
from sage_acsv.routes.acsv.geometry.obstacles import avoids_torus
from sage_acsv.routes.acsv.point import Point
from sage_acsv.runtime import note, stage

_IF_COMBINATORIAL = (
    "If you know that the series has only finitely many negative coefficients, pass "
    "assume_combinatorial=True; otherwise try another direction."
)


def judged(point: Point, strata: Strata, judge: Judge, singularities: Singularities) -> Candidate:
    """Test a critical point's polydisk, with the zeros on its torus that its stratum knows.

    Where a flat or singular zero on the torus defeats every search, the exact test is applied.
    """
    stratum, is_singular = strata[point.stratum], partial(singularities.meet_torus, point)
    candidate = judge(point, lambda: list(filter(point.same_torus, stratum.points())), is_singular)
    verdicts = candidate.verdicts
    for j in [] if judge.assume else candidate.having(Zeros.UNKNOWN, Zeros.ASSUMED):
        if any(verdict.is_flat for verdict in verdicts.values()) or is_singular(j):
            with stage("minimality"):
                verdicts[j] = decide_exactly(judge.factors[j], point) or verdicts[j]
        if verdicts[j].zeros is Zeros.INSIDE:
            return Candidate(point, {j: verdicts[j]})
    return candidate


def _candidates(strata: Strata, judge: Judge, singularities: Singularities) -> Iterator[Candidate]:
    """Yield the candidates that are not disproved, one for each torus of each stratum.

    As in the simplex method, a factor that cuts into a candidate's polydisk joins the stratum,
    and those strata go first. The order is only a matter of speed: in the end all are tried.
    Cone points come last.
    """
    urgent, torus = deque[Indices](), strata.model.torus

    def among(points: Iterable[Point]) -> Iterator[Candidate]:
        seen: list[Point] = []
        for point in (point for point in points if not any(map(point.same_torus, seen))):
            seen.append(point)
            candidate = judged(point, strata, judge, singularities)
            if inside := candidate.having(Zeros.INSIDE):
                candidate.report(f"is dropped, since no point of its {torus} is minimal")
                urgent.extendleft(_exchanges(strata, point.stratum, inside[0]))
            else:
                yield candidate

    rest, done = strata.subsets(), set()
    while indices := (urgent.popleft() if urgent else next(rest, None)):
        if indices not in done:
            done.add(indices)
            yield from among(filter(_is_kept, strata[indices].points()))
    yield from among(singularities.candidates())


def _is_kept(point: Point) -> bool:
    if not (is_kept := attracts(point)):
        reason = "the direction is not inside the cone of the factors' normals there"
        note("Minimality", "The point ", point.marked, f" is dropped: {reason}.")
    return is_kept


def _exchanges(strata: Strata, indices: Indices, entering: int) -> Iterator[Indices]:
    """The strata with one more factor, and at most one less; the most promising comes last."""
    for leaving in () if entering in indices else (*indices, None):
        subset = tuple(sorted({*indices, entering} - {leaving}))
        if len(subset) <= strata.model.dimension and strata.spans_direction(subset):
            yield subset


def minimal_candidate(strata: Strata, judge: Judge) -> Candidate:
    """Return a contributing point that is minimal, by proof if possible, or refuse.

    EXAMPLES::

        sage: from sage_acsv.examples import model_of
        sage: from sage_acsv.routes.acsv.geometry.dominant import Judge, Strata, minimal_candidate
        sage: model = model_of(1/((1 - 2*x)*(1 - 3*x)))
        sage: minimal_candidate(Strata(model), Judge(model, False)).point
        x = 1/3
    """
    assumed, undecided, singularities = [], [], Singularities(judge)
    for candidate in _candidates(strata, judge, singularities):
        if unknown := candidate.having(Zeros.UNKNOWN):
            candidate.report("is undecided: it may be minimal or not", unknown)
            undecided.append(candidate)
        elif candidate.is_assumed and not judge.assume:
            assumed.append(candidate)
        else:
            break
    else:
        if not assumed:
            if strata.complete():
                return minimal_candidate(strata, judge)
            singularities.refuse_other_kinds()
            _refuse(strata, judge, undecided)
        candidate = assumed[0]
        _require_no_rival(candidate, assumed[1:], undecided)
        require_plausible_signs(strata.model)
    candidate.report("is minimal" + ", under the assumption" * candidate.is_assumed)
    return candidate


def _require_no_rival(
    kept: Candidate, assumed: list[Candidate], undecided: list[Candidate]
) -> None:
    """Refuse to let the assumption alone choose between tori.

    It would rule out an undecided point that grows at least as fast, whose term would spoil the
    formula; and two positive points that pass the paper's test leave nothing to choose by.
    """
    for rival in (*assumed, *undecided):
        if kept.point.same_torus(rival.point):
            continue
        order = compare_growth(rival.point, kept.point)
        if order >= 0 or rival in assumed:
            growth = ("the same", "a faster", "a slower")[order]
            raise UnprovedMinimalityError(
                f"neither of the critical points {kept.point} and {rival.point} was proved or "
                f"disproved to be minimal, and the second stands for {growth} growth, so the "
                "first is not assumed to be minimal",
                advice=_IF_COMBINATORIAL,
            )


def _refuse(strata: Strata, judge: Judge, undecided: list[Candidate]) -> NoReturn:
    if undecided and not judge.assume:
        first = undecided[0]
        index = first.having(Zeros.UNKNOWN)[0]
        raise UnprovedMinimalityError(
            f"the critical point {first.point} may be minimal, but the factor "
            f"{strata.model.name(index)} was not proved to have no zero inside its polydisk: "
            f"{first.verdicts[index].reason}",
            advice=_IF_COMBINATORIAL,
        )
    strata.require_finite(", and no isolated critical point is minimal and contributing")
    if undecided:
        raise NoMinimalPointError(
            "no positive critical point is minimal and contributing, so the paper's test does not "
            "apply",
            advice="Leave out assume_combinatorial=True, so that the other points are tried too.",
        )
    raise NoMinimalPointError(
        "no critical point is minimal and contributing: the growth may come from a point "
        "that is not minimal, from a singular point, or from infinity"
    )


def _fixed_normals(candidate: Candidate, judge: Judge) -> dict[int, list[Number]]:
    """The normals of the factors that are known to have just one on the whole torus."""
    point, normals = candidate.point, {}
    for j in candidate.having(Zeros.TOUCHING):
        factor = judge.factors[j]
        if factor.chart.rank == 1:
            (row,) = factor.chart.basis
            normals[j] = [Number.of(QQ(e) / dot(row, point.model.grading)) for e in row]
        elif factor.is_aligned and j in point.vanishing:
            normals[j] = point.normal(j) or []
    return normals


def _strata_on_torus(candidate: Candidate, strata: Strata, judge: Judge) -> Iterator[Indices]:
    """Yield the strata that may hold a contributing point of the torus, other than the known."""
    point = candidate.point
    active = candidate.having(Zeros.TOUCHING, Zeros.CLEAR, Zeros.ASSUMED)
    normals = _fixed_normals(candidate, judge)
    simple = len(normals) == len(active) and independent(list(normals.values()))
    for indices in [point.stratum] if simple else strata.subsets(active):
        # On the torus, the zeros of 1 - P are one of them times the characters of its lattice.
        aligned = [j for j in indices if judge.factors[j].is_aligned and j in point.vanishing]
        rows = [row for j in aligned for row in judge.factors[j].chart.basis]
        if rows and Chart.spanning(rows).is_invertible:
            continue
        if not simple and all(j in normals for j in indices):
            weights = combination([normals[j] for j in indices], point.direction)
            if weights is None or not all(weight.is_positive() for weight in weights):
                continue
        yield indices


def _zeros_are_listed(candidate: Candidate, judge: Judge) -> bool:
    """Whether a search has shown that the stratum's known points are all of it on the torus."""
    return any(
        candidate.verdicts[j].only_known_zeros and judge.factors[j].chart.is_invertible
        for j in candidate.point.stratum
    )


def _complete_on_torus(stratum: Stratum, point: Point) -> None:
    """Prove that the stratum's isolated points are all that it has on the point's torus."""
    stratum.complete()
    if not all(avoids_torus(locus, point) for locus in stratum.loci):
        raise InfiniteSolutionsError(
            f"there are infinitely many critical points on {point.model.name(*stratum.indices)}, "
            f"which may meet the minimal torus, that of {point}"
        )


def contributing_points(candidate: Candidate, strata: Strata, judge: Judge) -> list[Point]:
    """Return all points of a minimal candidate's torus whose cone holds the direction.

    By Caratheodory's theorem, the direction is then a positive combination of independent
    normals, so the point is found on the stratum of those factors; or else it is a cone point.
    """
    point, points = candidate.point, [candidate.point]
    # This also raises the refusals for the candidate itself, if it is a cone point.
    for index in candidate.having(Zeros.CLEAR, Zeros.ASSUMED):
        points += (cone for cone in cone_points(index, point) if not point.equals(cone))
    with stage("points on the torus"):
        for indices in _strata_on_torus(candidate, strata, judge):
            stratum = strata[indices]
            if not (indices == point.stratum and _zeros_are_listed(candidate, judge)):
                _complete_on_torus(stratum, point)
            others = (p for p in stratum.points() if point.same_torus(p) and not point.equals(p))
            points += filter(attracts, others)
    points = distinct(points)
    _report(points, strata[point.stratum])
    return points


def _report(points: list[Point], stratum: Stratum) -> None:
    real, complex_count = stratum.real_points()
    others: list[Words] = [p.marked for p in real if not any(map(p.equals, points))]
    complex_count -= sum(p.stratum == stratum.indices and not p.is_real for p in points)
    if complex_count > 0 and stratum.strata.ground.field is None:
        others.append(f"{complex_count} that {'are' if complex_count > 1 else 'is'} not real")
    listed = joined("; ", (point.marked for point in points))
    torus = stratum.model.torus
    subject = f"contributing points on its {torus} are"
    if len(points) == 1:
        subject = f"only contributing point on its {torus} is"
    rest = [
        f" One minimal {torus} settles the asymptotics, so the other critical points of ",
        ["that system play no part: ", joined("; ", others), "."],
    ]
    note("Minimality", f"The {subject} ", listed, ".", rest if others else "")
