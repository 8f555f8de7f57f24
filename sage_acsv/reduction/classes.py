"""From what is known on each class of n to the terms of the sequence."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from math import lcm
from typing import NamedTuple

from sage_acsv._types import Rational
from sage_acsv.algebra.numbers.clusters import first_equal
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.errors import SizeLimitError, VanishingExpansionError
from sage_acsv.records.scale import TermShape
from sage_acsv.records.theorem import AsymptoticTerm


class PointTerms(NamedTuple):
    """What one point gives to a model, whose index m is the user's n over the stride.

    ``terms(lowest)`` yields triples (c, shape, constant), at least for all powers of n above
    ``lowest``. Each adds ``constant * base^k * shape`` at ``m = c + period * k``.
    """

    base: Number
    period: int
    terms: Callable[[Rational], Iterable[tuple[int, TermShape, Number]]]


class DominantSum:
    """The terms of points of equal growth, grouped by their base over a common period.

    EXAMPLES::

        sage: from sage_acsv.reduction.classes import DominantSum, Number, PointTerms, TermShape
        sage: even = PointTerms(Number.of(9), 2, lambda _: [(0, TermShape.of(0), Number.of(1))])
        sage: [(t.base, t.constant) for t in DominantSum([even], 1).terms(-1)]  # 3^n at even n
        [(3, 1/2), (-3, 1/2)]
    """

    def __init__(self, parts: Sequence[PointTerms], stride: int) -> None:
        self.period, self.stride = lcm(*(part.period for part in parts)), stride
        bases = [part.base ** (self.period // part.period) for part in parts]
        members: dict[Number, list[PointTerms]] = {}
        for part, first in zip(parts, first_equal(bases)):
            members.setdefault(bases[first], []).append(part)
        self.groups = [(b.known_real() if b.is_real() else b, each) for b, each in members.items()]

    def growth(self) -> Number:
        """Return the common modulus of the bases of the terms."""
        # A real base has its modulus in its own field, where a closed form is cheap to prove.
        base = next((b for b, _ in self.groups if b.real), self.groups[0][0])
        return abs(base).root(self.period * self.stride)

    def _by_class(
        self, members: list[PointTerms], lowest: Rational
    ) -> dict[TermShape, dict[int, Number]]:
        sums: dict[TermShape, dict[int, Number]] = {}
        for part in members:
            for residue, shape, constant in part.terms(lowest):
                classes = sums.setdefault(shape, {}) if shape.power > lowest else {}
                for i, c in enumerate(range(residue, self.period, part.period)):
                    classes[c] = constant * part.base**i + classes.get(c, 0)
        return sums

    def terms(self, lowest: Rational) -> list[AsymptoticTerm]:
        """Return the non-zero terms with a power of n above ``lowest``, in their order."""
        found = []
        for growth, members in self.groups:
            bases = growth.roots(self.period)
            for shape, classes in self._by_class(members, lowest).items():
                values = [(c, value / self.period) for c, value in classes.items() if value]
                for base in bases:
                    # The mean of (a/b)^(m - c) over these bases a picks out the class of c.
                    constant = Number.sum(value * base**-c for c, value in values)
                    if constant:
                        # The sequence is real, and its terms come in conjugate pairs.
                        constant = constant.known_real() if base.real else constant
                        found.append(AsymptoticTerm(base.root(self.stride), shape, constant))
        return sorted(found, key=_order) if found[1:] else found

    def leading_terms(
        self,
        top: Rational,
        precision: int,
        floor: Rational | None = None,
        is_zero: Callable[[Rational], bool] = lambda lowest: False,
    ) -> tuple[tuple[AsymptoticTerm, ...], Rational] | None:
        """Return ``precision`` orders from the first that does not cancel, and the next power of n.

        No power is above ``top``. The answer is None if all above ``floor`` cancel, or if
        ``is_zero`` says that the sum is zero, given the power down to which it is seen to be.
        """
        lowest = top - precision
        while not (terms := self.terms(lowest)):
            if (floor is not None and lowest <= floor) or is_zero(lowest):
                return None
            lowest -= max(1, ((top - lowest) / 2).floor())
            lowest = lowest if floor is None else max(lowest, floor)
        error = terms[0].power - precision
        terms = self.terms(error) if error < lowest else terms
        return tuple(t for t in terms if t.power > error), error

    def all_orders_vanish(self, point: object, floor: Rational) -> VanishingExpansionError:
        """Return the refusal for an expansion without end that cancels down to ``n^floor``."""
        return VanishingExpansionError(
            f"every order that was computed at {point} vanishes; what is proved is that the "
            f"diagonal is O(rho^n * n^({floor})) with rho = {self.growth()}. It may be zero or "
            "exponentially smaller",
            advice="A larger expansion_precision looks deeper, and diagonal_coefficients(F, r) "
            "gives the exact terms.",
        )


def _order(term: AsymptoticTerm) -> tuple[Rational, ...]:
    """Largest first; then the positive base, and the others by their angle to it."""
    assert isinstance(term.base, Number)
    value, shape = estimate(term.base.enclosure(64)), term.shape
    angle = round(float(abs(value.arg())), 12), bool(value.imag() < 0)
    return -shape.power, -shape.logs, angle, -shape.special.pi_power, shape.special.gammas


def limit_orders(precision: int, most: int, circumstance: str) -> None:
    """Refuse more orders than the most that a route computes in that circumstance."""
    if precision > most:
        raise SizeLimitError(
            f"expansion_precision is too large: {circumstance} the limit on the number of orders "
            f"is {most}",
            advice=f"Pass expansion_precision={most}, or less.",
        )
