"""The contributing points on the torus of an optimum, as the expansion takes them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from sage_acsv._types import Rational
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.identify import in_one_field, only_root
from sage_acsv.algebra.polynomials.laurent import dot
from sage_acsv.records.model import Model
from sage_acsv.routes.acsv.point import Point


class TurnedPoint(Point):
    """A positive point times roots of unity, at which exactly the factors in ``stratum`` vanish.

    ``bases`` is shared by the points of a torus, so that equal bases are one object.
    """

    def __init__(
        self,
        model: Model,
        stratum: tuple[int, ...],
        positive: Sequence[Number],
        turns: Sequence[Rational],
        bases: dict[Rational, Number],
    ) -> None:
        coordinates = tuple(z * Number.unity(t) for z, t in zip(positive, turns))
        values = (c for f in (*model.factors, *model.numerators.values()) for c in f.values())
        is_exact = all(map(in_one_field, coordinates)) and Number not in map(type, values)
        root = next(filter(None, map(only_root, coordinates)), None) if is_exact else None
        direction = tuple(map(Number.of, model.direction))
        family = object() if is_exact else None
        super().__init__(model, stratum, coordinates, direction, root, family)
        turn = dot(turns, self._exponents)
        turn -= turn.floor()
        if not bases:  # the positive point comes first
            bases[turn] = self.base
        self.base = bases.setdefault(turn, bases[0] * Number.unity(turn))

    @cached_property
    def vanishing(self) -> tuple[int, ...]:
        """All factors that vanish here."""
        return self.stratum

    @property
    def is_real(self) -> bool:
        """Whether all coordinates are real."""
        return all(z.real for z in self.coordinates)
