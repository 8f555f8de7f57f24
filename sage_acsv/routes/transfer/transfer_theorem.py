"""The transfer theorem: from expansions at the singularities of one circle to the terms in n.

With ``t = point * exp(-w)``, Hankel's loop turns ``w^a`` into ``point^-N * N^(-a-1) / gamma(-a)``
exactly, so no further series in 1/N is needed (Flajolet and Odlyzko).
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from sage.rings.rational_field import QQ

from sage_acsv._types import Rational, Words
from sage_acsv.account import located
from sage_acsv.algebra.numbers.analytic import tidied
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.records.scale import Scale, TermShape
from sage_acsv.records.theorem import Fibre, Remainder, Theorem
from sage_acsv.reduction.bases import base_of
from sage_acsv.reduction.classes import DominantSum, PointTerms, limit_orders
from sage_acsv.reduction.hankel import hankel
from sage_acsv.runtime import note, stage

MOST_ORDERS = 200


class LocalTerm(NamedTuple):
    """The term ``coefficient * w^exponent * log(1/w)^logs`` of the series of one class of n."""

    residue: int
    exponent: Rational
    logs: int
    coefficient: Number


class Singularity:
    """A point near which series have expansions in ``w``, one for each class of n.

    The term ``c + period * k`` of the sequence is the coefficient of ``t^(step * k)`` in the series
    of the class c. No exponent is below ``lowest``, and all are integers if it ``is_pole``.
    """

    point: Number
    step: int
    period: int
    lowest: Rational
    is_pole: bool
    fibres: Sequence[Fibre]
    has_logs = False

    def expansion(self, limit: Rational) -> Iterator[LocalTerm]:
        """Yield the singular terms with an exponent below the limit."""
        raise NotImplementedError


@dataclass(frozen=True)
class Circle:
    """The points of one modulus of the variable ``name`` at which a series may be singular.

    If all singular terms vanish up to the exponent ``depth()``, so do all others. That bound is
    dear, and is asked for only once they vanish up to the exponent ``patience``.
    """

    singularities: Sequence[Singularity]
    name: str
    depth: Callable[[], Rational]
    patience: Rational


def _point_terms(singularity: Singularity, stride: int) -> PointTerms:
    rate = Number.of(singularity.step) / (singularity.period * stride)

    def terms(lowest: Rational) -> Iterator[tuple[int, TermShape, Number]]:
        for term in singularity.expansion(-lowest - 1):
            for shape, constant in hankel(-term.exponent, term.logs, rate):
                yield term.residue, shape, constant * term.coefficient

    base = base_of([singularity.point], [-singularity.step], singularity.period, stride)
    return PointTerms(base, singularity.period, terms)


def theorem_of(circle: Circle, stride: int, precision: int) -> Theorem | None:
    """Return what a circle contributes; None if the sequence's series is analytic on it.

    EXAMPLES::

        sage: from sage_acsv.examples import problem_of
        sage: from sage_acsv.routes.transfer.singularity_analysis import RootSum, singular_circles
        sage: from sage_acsv.routes.transfer.transfer_theorem import theorem_of
        sage: circle = next(singular_circles(RootSum(problem_of(1/sqrt(1 - 4*x)))))
        sage: [t.constant for t in theorem_of(circle, 1, 2).terms]
        [1, -1/8]
    """
    singularities = circle.singularities
    total = DominantSum([_point_terms(each, stride) for each in singularities], stride)
    only_poles = all(each.is_pole for each in singularities)
    if not only_poles:
        limit_orders(precision, MOST_ORDERS, "this expansion may never end, and")

    def is_analytic(lowest: Rational) -> bool:
        seen = -lowest - 1  # the singular terms below this exponent all vanish
        return bool(
            seen >= 0 and (only_poles or (seen > circle.patience and seen > circle.depth()))
        )

    top = QQ(-min(each.lowest for each in singularities) - 1)
    with stage("expansion"):
        if (found := total.leading_terms(top, precision, is_zero=is_analytic)) is None:
            note("Singularities", _cancellation(circle, only_poles))
            return None
        terms, error = found
        # The first terms that are left out decide the power of log n in the error.
        has_logs = any(each.has_logs for each in singularities)
        further = total.terms(error - QQ((1, 100))) if has_logs else []
        logs = max((term.shape.logs for term in further if term.power == error), default=0)
    note(
        "Conclusion",
        "These are the singularities of least modulus, and their contributions do not cancel. ",
        "The series is meromorphic on a larger disk, so each pole contributes a residue, and the "
        "rest is exponentially smaller [FS09, Theorem IV.10]."
        if only_poles
        else "The series continues to a larger disk with a slit at each of them, so its local "
        "expansions transfer to the coefficients term by term [FO90], [FS09, Theorems VI.1, VI.2 "
        "and VI.5].",
    )
    return Theorem(
        tuple(replace(term, constant=tidied(term.constant)) for term in terms),
        Remainder(total.growth(), None if only_poles and error < 0 else Scale.of(error, logs)),
        tuple(fibre for each in singularities for fibre in each.fibres),
    )


def _cancellation(circle: Circle, only_poles: bool) -> list[Words]:
    where = ["On the circle through ", located([circle.name], [circle.singularities[0].point])]
    if only_poles:
        return [where, " the polar parts sum to zero, so that circle contributes nothing."]
    return [
        where,
        f" the singular terms sum to zero up to the exponent `{circle.depth()}`. By the series' "
        "differential equation none can start later, so that circle contributes nothing.",
    ]
