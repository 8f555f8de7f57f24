"""Add the contributions of points of equal growth, down to the order that was asked for."""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm
from typing import Any

from sage.rings.rational_field import QQ

from sage_acsv.acsv.point import Point
from sage_acsv.acsv.terms.contribution import Contribution, contributions
from sage_acsv.algebra.numbers.clusters import first_equal
from sage_acsv.algebra.numbers.convert import from_algebraic, simplified
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.lattice import integer_span
from sage_acsv.algebra.polynomials.laurent import Evaluator
from sage_acsv.errors import VanishingExpansionError
from sage_acsv.records.theorem import PowerProduct, Term, Theorem
from sage_acsv.runtime import note

# How many vanishing orders are passed over, by the dimension of the saddle-point integral.
DEPTHS = {1: 32, 2: 10, 3: 6}
LEAST_DEPTH = 3


class _Sum:
    """Contributions in a rational direction, grouped by their growth over a common period."""

    def __init__(self, parts: Sequence[Contribution]) -> None:
        self.period = lcm(*(part.point.model.period for part in parts))
        self.scale = parts[0].point.model.problem.stride
        bases = [part.point.base ** (self.period // part.point.model.period) for part in parts]
        members: dict[Number, list[Contribution]] = {}
        for part, first in zip(parts, first_equal(bases)):
            members.setdefault(bases[first], []).append(part)
        self.groups = [(b.known_real() if b.is_real() else b, each) for b, each in members.items()]

    def growth(self) -> Number:
        return abs(self.groups[0][0]).root(self.period * self.scale)

    def _by_class(self, members: list[Contribution], lowest: int) -> Any:
        """For each power of n and of pi, the constant on each class of n."""
        sums: dict[tuple[int, int], dict[int, Number]] = {}
        for part in members:
            period = part.point.model.period
            for residue, power, pi_power, constant in part.terms(lowest):
                classes = sums.setdefault((power, pi_power), {})
                for i, c in enumerate(range(residue, self.period, period)):
                    classes[c] = constant * part.point.base**i + classes.get(c, 0)
        return sums.items()

    def terms(self, lowest: int) -> list[Term]:
        """Return the non-zero terms down to ``n^(lowest/2)``."""
        found = []
        for growth, members in self.groups:
            bases = growth.roots(self.period)
            for (power, pi_power), classes in self._by_class(members, lowest):
                values = [(c, value / self.period) for c, value in classes.items() if value]
                for base in bases:
                    # The mean of (a/b)^(n - c) over these bases a picks out the class of c.
                    constant = Number.sum(value * base**-c for c, value in values)
                    if constant:
                        found.append(self._term(base, power, pi_power, constant))
        return found

    def _term(self, base: Number, power: int, pi_power: int, constant: Number) -> Term:
        if base.real:  # the sequence is real, and its terms come in conjugate pairs
            constant = constant.known_real()
        if self.scale > 1:  # the model's n is the user's n / scale
            base, constant = (
                base.root(self.scale),
                constant * Number.of(self.scale).root(2) ** -power,
            )
        return Term(base, QQ(power) / 2, QQ(pi_power) / 2, constant)


def _order(term: Term) -> Any:
    """Highest power first; then the positive base, and the others by their angle to it."""
    if isinstance(term.base, PowerProduct):
        return (-term.power,)
    value = term.base.enclosure(64).mid()
    return -term.power, round(float(abs(value.arg())), 12), bool(value.imag() < 0), -term.pi_power


def _in_rational_direction(parts: list[Contribution], precision: int) -> Theorem | None:
    total = _Sum(parts)
    top = max(part.saddle.top for part in parts)
    integrals = [part.saddle for part in parts if part.saddle.dimension]
    # Pure residues end at n^0. Integrals never end, so they are followed to a stated depth.
    floor = 0
    if integrals:
        depth = DEPTHS.get(max(saddle.dimension for saddle in integrals), LEAST_DEPTH)
        floor = max(saddle.top for saddle in integrals) - 2 * max(depth, precision) + 1
    lowest = top - 2 * precision + 1
    while not (terms := total.terms(lowest)) and lowest > floor:
        lowest = max(floor, lowest - max(2, (top - lowest) // 2))
    if not terms and integrals:
        raise VanishingExpansionError(
            f"every order that was computed at {parts[0].point} vanishes; what is proved is that "
            f"the diagonal is O(rho^n * n^({QQ(lowest - 1) / 2})) with rho = {total.growth()}. It "
            "may be zero or exponentially smaller; a larger expansion_precision looks deeper"
        )
    if not terms:
        note("Theorem", "The residues at these points sum to zero.")
        return None
    error = max(term.power for term in terms) - precision
    if 2 * error + 1 < lowest:
        terms = total.terms(int(2 * error) + 1)
    kept = tuple(sorted((term for term in terms if term.power > error), key=_order))
    return Theorem(kept, total.growth(), error if integrals or error >= 0 else None)


def _power_product(point: Point, *, modulus: bool = False) -> PowerProduct:
    direction = point.model.problem.direction
    values = (z if r else Number.of(1) for z, r in zip(point.fibre().first(), direction))
    return PowerProduct(
        tuple(simplified(abs(z) if modulus else z) for z in values),
        tuple(from_algebraic(-r) for r in direction),
    )


def _in_irrational_direction(parts: list[Contribution]) -> Theorem:
    """The leading term alone: later ones depend on how the index is rounded."""
    top = max(part.saddle.top for part in parts)
    sums: dict[tuple[Point, int], Number] = {}
    # Points whose monomials agree at all admissible indices give one term.
    basis, seen = integer_span(parts[0].point.model.problem.direction).basis, dict[Point, Any]()
    for part in parts:
        values = list(map(Evaluator(part.point.fibre().first()).monomial, basis))
        point = next((p for p in seen if all(map(Number.equals, seen[p], values))), part.point)
        seen[point] = values
        for _, _, pi_power, constant in part.terms(top):
            sums[point, pi_power] = constant + sums.get((point, pi_power), 0)
    terms = tuple(
        Term(_power_product(point), QQ(top) / 2, QQ(pi_power) / 2, constant)
        for (point, pi_power), constant in sums.items()
        if constant
    )
    if not terms:
        raise VanishingExpansionError(
            f"the leading term vanishes at {parts[0].point}, and in an irrational direction the "
            "next one depends on how the index is rounded; use a rational direction"
        )
    error = None
    if top > 0 or any(part.saddle.dimension for part in parts):
        halves = any(part.saddle.poles or (top - part.saddle.top) % 2 for part in parts)
        error = QQ(top - (1 if halves else 2)) / 2
    return Theorem(terms, _power_product(parts[0].point, modulus=True), error)


def expand(points: Sequence[Point], precision: int) -> Theorem | None:
    """Return the sum of the points' contributions, or None if it is exactly zero."""
    parts = contributions(points)
    if not parts:
        return None
    if points[0].model.problem.is_rational:
        return _in_rational_direction(parts, precision)
    return _in_irrational_direction(parts)
