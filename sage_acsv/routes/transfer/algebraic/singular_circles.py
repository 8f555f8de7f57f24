"""The singularities of a sum of sheets, one circle after another."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial

from sage.rings.rational_field import QQ

from sage_acsv._types import Rational, T
from sage_acsv.account import located
from sage_acsv.algebra.curves.continuation import Arrival, Inaccurate, Path, best_tilt
from sage_acsv.algebra.curves.curve import Orbit, Zero
from sage_acsv.algebra.curves.fields import Embedding, embed
from sage_acsv.algebra.curves.operators import Equation, equation
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.moduli import circles
from sage_acsv.records.theorem import Fibre
from sage_acsv.routes.transfer.algebraic.local_branches import (
    ChosenRoots,
    Cluster,
    PlaceSeries,
    clusters,
)
from sage_acsv.routes.transfer.algebraic.sheets import Sheet, SheetSum
from sage_acsv.routes.transfer.transfer_theorem import Circle, LocalTerm, Singularity
from sage_acsv.runtime import note, stage

# Past this degree of a zero times that of the curves, a turn in balls costs less than algebra.
_LARGEST_FIELD = 100


class _Follower:
    """Tells which branches at one zero belong to the sum, following each sheet when first asked."""

    def __init__(self, total: SheetSum, zero: Zero, tilt: Callable[[], Rational]) -> None:
        self._total, self._zero, self._tilt = total, zero, tilt
        self._precision, self._arrivals = 192, dict[Sheet, tuple[Arrival, bool]]()

    def _follow(self, sheet: Sheet) -> tuple[Arrival, bool]:
        total = self._total
        path = Path(self._zero, total.zeros, total.radius, self._tilt(), self._precision)
        roots, are_inside = total.roots(sheet, path.start)
        return path.follow(sheet.curve, roots), are_inside

    def _decide(self, sheet: Sheet, question: Callable[[Arrival, bool], T]) -> T:
        while True:
            try:
                with stage("continuation"):
                    if sheet not in self._arrivals:
                        self._arrivals[sheet] = self._follow(sheet)
                    return question(*self._arrivals[sheet])
            except Inaccurate:
                self._precision, self._arrivals = 2 * self._precision, {}

    def is_single_valued(self) -> bool:
        """Decide whether a turn around the zero takes the roots of the sum to themselves."""
        sheets = (s for s in self._total.sheets if 0 < s.count < s.curve.degree)
        return all(self._decide(sheet, lambda arrival, _: arrival.returns()) for sheet in sheets)

    def chosen(self, germ: PlaceSeries, embedding: Embedding) -> list[bool]:
        """Say of each root of a place whether the sum takes it."""
        if germ.sheet.count == germ.sheet.curve.degree:
            return [True] * germ.place.ramification
        return self._decide(
            germ.sheet,
            lambda arrival, inside: [a == inside for a in arrival.among(germ.place, embedding)],
        )


class _AlgebraicSingularity(Singularity):
    """A zero, with the parts of the sum that may be singular there."""

    def __init__(
        self, total: SheetSum, zero: Zero, parts: list[ChosenRoots], fibres: list[Fibre]
    ) -> None:
        self.zero, self._parts, self.fibres = zero, parts, fibres
        self.point, self.step, self.period = zero.value, total.step, total.period
        self.lowest = min(part.lowest for part in parts)
        self.is_pole = not any(part.is_branched for part in parts)

    def expansion(self, limit: Rational) -> Iterator[LocalTerm]:
        for part in self._parts:
            for residue, exponent, value in part.singular_terms(limit):
                yield LocalTerm(residue, exponent, 0, value)


def _examined(
    total: SheetSum, zero: Zero, near: Callable[[Orbit], Sequence[Cluster]], follower: _Follower
) -> _AlgebraicSingularity | None:
    """Keep the clusters that part the roots of the sum from the others, or run off to infinity."""
    kept, fibres, reasons = [], [], []
    is_fixed = zero.orbit.polynomial in total.poles
    is_dear = zero.orbit.polynomial.degree() * total.degree > _LARGEST_FIELD
    # A bounded function of one value has a removable singularity (Riemann).
    is_removable = is_dear and total.is_bounded(zero) and follower.is_single_valued()
    for cluster in () if is_removable else near(zero.orbit):
        for embedding in cluster.field.extensions(zero.embedding, zero.orbit.field):
            parts = [
                ChosenRoots(germ, each, follower.chosen(germ, each))
                for germ in cluster.germs
                for each in germ.place.field.extensions(embedding, cluster.field)
            ]
            is_whole = not cluster.is_shared and all(all(part.chosen) for part in parts)
            parts = [part for part in parts if any(part.chosen)]
            if not parts or (is_whole and not is_fixed and cluster.centre is not None):
                continue
            parts = [part for part in parts if part.is_branched or part.lowest < 0]
            centre = None if cluster.centre is None else embed(cluster.centre, embedding)
            if parts:
                kept += parts
                reasons.append(_reason(parts, centre, is_whole))
                meeting = None if is_whole else centre
                fibres.append(total.fibre(parts[0].germ.sheet, zero.value, meeting))
    where = ["At ", located([total.name], [zero.value])]
    if not kept:
        note("Singularities", where, f" the series is analytic: {total.regular}.")
        return None
    note(
        "Singularities", where, f" the series may be singular: {'; '.join(dict.fromkeys(reasons))}."
    )
    return _AlgebraicSingularity(total, zero, kept, list(dict.fromkeys(filter(None, fibres))))


def _reason(parts: list[ChosenRoots], centre: Number | None, is_whole: bool) -> str:
    order = max(part.order if part.is_branched else 1 for part in parts)
    if order > 1:
        kind = f"a root on which it depends has a branch point of order {order}"
        return kind + ", and tends to infinity" * (centre is None)
    if centre is None:
        return "a root on which it depends tends to infinity"
    if is_whole:
        return "a factor of the denominator in that variable alone vanishes"
    return "a root on which it depends meets another"


def singular_circles(total: SheetSum) -> Iterator[Circle]:
    """Yield the circles on which the sum may be singular, from the smallest on.

    A later circle is meaningful only if the sequence's own series is analytic on the earlier ones.

    EXAMPLES::

        sage: from sage_acsv.routes.transfer.algebraic.singular_circles import singular_circles
        sage: from sage_acsv.examples import model_of
        sage: from sage_acsv.routes.transfer.algebraic.residues import ResidueSum
        sage: circle = next(singular_circles(ResidueSum(model_of(1/(1 - x - var("y"))))))
        sage: [(each.point, each.is_pole) for each in circle.singularities]
        [(1/4, False)]
    """
    with stage("candidates"):
        zeros = total.zeros
    note(
        "Singularities",
        "Away from 0, the series can be singular only where roots of its equation meet or tend to "
        "infinity, or where a denominator vanishes [FS09, Lemma VII.4]. That leaves "
        f"{len(zeros)} value{'s' * (len(zeros) != 1)} of `{total.name}`. In interval "
        "arithmetic, the roots are continued to each such value, in the order of their moduli.",
    )
    near = cache(partial(clusters, total))
    residues = sorted({c for sheet in total.sheets for c in sheet.numerators})

    @cache
    def equations() -> list[Equation]:
        with stage("differential equation"):
            return [equation(total.summands(c), total.step) for c in residues]

    for indices in circles([zero.value for zero in zeros]):
        circle = [zeros[i] for i in indices]
        # A section is a sum of rotations of the series, which must follow rotations of one path.
        tilt = cache(partial(best_tilt, circle, zeros))
        with stage("singularities"):
            found = (_examined(total, z, near, _Follower(total, z, tilt)) for z in circle)
            singular = [each for each in found if each]

        def depth(singular: list[_AlgebraicSingularity] = singular) -> Rational:
            orbits = {each.zero.orbit for each in singular}
            return max(L.largest_exponent(o.polynomial) for L in equations() for o in orbits)

        if singular:
            patience = QQ(0 if equations.cache_info().currsize else total.degree) / 2
            yield Circle(singular, total.name, depth, patience)
