"""What one point contributes: check the local hypotheses, and embed its germ's series."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

from sage.rings.rational_field import QQ

from sage_acsv.acsv.point import Point
from sage_acsv.acsv.terms.gaussian import has_definite_real_part, root_of_determinant
from sage_acsv.acsv.terms.germ import Germ, conjugacy_class, not_minimal
from sage_acsv.acsv.terms.loops import Kernels, LoopSaddle
from sage_acsv.acsv.terms.pieces import Piece, pieces
from sage_acsv.acsv.terms.saddle import Saddle
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.linear import combination
from sage_acsv.errors import BoundaryDirectionError, DegenerateHessianError, TangentFactorsError
from sage_acsv.records.theorem import Shape
from sage_acsv.runtime import note


class Contribution:
    """One transverse piece at one point."""

    def __init__(self, point: Point, saddle: Saddle) -> None:
        self.point, self.saddle = point, saddle
        if saddle.inverted is None:
            raise DegenerateHessianError(
                f"the phase Hessian is singular at the contributing point {point}, so the "
                "saddle is degenerate; nearby directions usually avoid this"
            )
        self._hessian, self._inverse = (
            [[self._embed(x) for x in row] for row in rows]
            for rows in (saddle.hessian, saddle.inverted[0])
        )
        if saddle.poles:
            self._check_boundary()
        # The frame is real at a contributing point, and its orientation is made positive.
        self._scale = Number.of(self._embed(saddle.frame.determinant).known_real().sign())
        if saddle.dimension:
            determinant = self._embed(saddle.inverted[1] * 2**saddle.dimension)
            root = root_of_determinant(self._hessian, self._inverse, determinant)
            if root is None:
                raise not_minimal(point)
            self._scale /= root
        self._odd_units = [-~(self._inverse[i][i] * 2).root(2) for i in range(len(saddle.poles))]
        self._kernels = Kernels(saddle, point) if isinstance(saddle, LoopSaddle) else None
        #: The highest power of log n that can occur.
        self.logs = self._kernels.logs if self._kernels else 0

    def _embed(self, value: Any) -> Number:
        return Germ.embed(value, self.point)

    def _check_boundary(self) -> None:
        poles = self.saddle.poles
        where = (
            f"at {self.point} the direction lies on the face of the cone that omits "
            f"{self.point.model.name(*poles)}"
        )
        if any(self._inverse[i][j] for i, j in combinations(range(len(poles)), 2)):
            raise BoundaryDirectionError(
                f"{where}; on a face of codimension {len(poles)} the constant is a solid angle, "
                "which is not algebraic in general"
            )
        if not has_definite_real_part(self._hessian):
            raise BoundaryDirectionError(
                f"{where}, and the real part of the phase Hessian is not proved to be definite"
            )

    def terms(self, lowest: Any) -> Iterator[tuple[int, Shape, Number]]:
        """Yield the class of n, the shape and the constant of the terms from ``n^(lowest/2)`` up.

        Powers are those of the model's index, and logarithms those of the user's.
        """
        if self._kernels:
            yield from self._kernels.terms(lowest, self._scale)
            return
        for (residue, power, unit), value in self.saddle.coefficients(lowest).items():
            if power >= lowest:
                constant = self._embed(value) * self._scale
                shape = Shape(QQ(power) / 2, QQ(-self.saddle.dimension) / 2)
                for i in unit:
                    constant *= self._odd_units[i]
                yield residue, shape._replace(pi_power=shape.pi_power + QQ(len(unit)) / 2), constant

    def report(self) -> None:
        """Put the kind of the point and its verified hypotheses in the account."""
        saddle, model = self.saddle, self.point.model
        orders = ", ".join(f"{model.name(j)} (order {m})" for j, m in saddle.orders.items())
        kind = "singularity" if model.branched.keys() & saddle.orders else "pole"
        text = f"At {self.point} the {kind} is " + (
            f"smooth, on {orders}."
            if len(saddle.piece.powers) == 1
            else f"a transverse crossing of {orders}, with the direction "
            + ("on the boundary of" if saddle.poles else "inside")
            + " the cone of their normals."
        )
        if saddle.dimension and saddle.inverted:
            text += f" The phase Hessian has determinant {self._embed(saddle.inverted[1])}, not 0."
        note("Hypotheses", text)


def _multipliers(germ: Germ, point: Point, indices: Sequence[int]) -> list[Any] | None:
    """Write the direction as a non-negative combination of independent normals, if it is one."""
    # The point is critical on its stratum, so the direction is in the span of any larger set.
    known = set(point.stratum) <= set(indices)
    weights = combination([germ.normals[j] for j in indices], germ.direction, in_span=known)
    # Normals are real at minimal points, and at the real points of an arrangement.
    if weights is None or any(germ.embed(w, point).known_real().sign() < 0 for w in weights):
        return None
    return weights


def _refuse_if_it_matters(germ: Germ, point: Point, piece: Piece) -> None:
    branched = point.model.branched.keys() & piece.powers
    for size in range(1, point.model.dimension + 1):
        if any(_multipliers(germ, point, subset) for subset in combinations(piece.powers, size)):
            raise TangentFactorsError(
                f"the factors {point.model.name(*piece.powers)} are tangent at the contributing "
                f"point {point}: their normals are dependent, and partial fractions do not "
                "separate them" + (", as several are branched" if len(branched) > 1 else "")
            )


def contributions(points: Sequence[Point]) -> list[Contribution]:
    """Return the pieces that contribute at these points; conjugate points share their series."""
    germs: dict[object, tuple[Germ, list[Piece], dict[int, Saddle]]] = {}
    found = []
    for point in points:
        key = point.model, conjugacy_class(point)
        if key not in germs:
            germ = Germ(point)
            germs[key] = germ, pieces(germ), {}
        germ, parts, saddles = germs[key]
        if len(parts) > 1:
            note("Hypotheses", f"Near {point}, partial fractions give {len(parts)} pieces.")
        for i, piece in enumerate(parts):
            if not piece.is_transverse:
                _refuse_if_it_matters(germ, point, piece)
            elif multipliers := _multipliers(germ, point, list(piece.powers)):
                if i not in saddles:
                    kind = LoopSaddle if point.model.has_cofactor else Saddle
                    saddles[i] = kind(germ, piece, multipliers)
                found.append(Contribution(point, saddles[i]))
                found[-1].report()
    return found
