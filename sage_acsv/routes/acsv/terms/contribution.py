"""What one point contributes: check the local hypotheses, and embed its germ's series.

EXAMPLES::

    sage: from sage_acsv.examples import point_of
    sage: from sage_acsv.routes.acsv.terms.contribution import contributions
    sage: (part,) = contributions([point_of(SR("1/(1 - x - y)"))])
    sage: [(shape.power, c) for _, shape, c in part.terms(-3)]  # binomial(2n, n) sqrt(pi) / 4^n
    [(-1/2, 1), (-3/2, -1/8)]
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from sage.rings.rational_field import QQ

from sage_acsv._types import Rational, Scalar, Words
from sage_acsv.account import joined
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.linear import combination
from sage_acsv.errors import BoundaryDirectionError, TangentFactorsError
from sage_acsv.records.model import Model
from sage_acsv.records.scale import TermShape
from sage_acsv.routes.acsv.point import Point
from sage_acsv.routes.acsv.terms.degenerate import Degenerate, DegenerateLoops, Sectors
from sage_acsv.routes.acsv.terms.gaussian import has_definite_real_part, root_of_determinant
from sage_acsv.routes.acsv.terms.germ import Germ, conjugacy_class, not_minimal
from sage_acsv.routes.acsv.terms.loops import Kernels, LoopSaddle
from sage_acsv.routes.acsv.terms.orthants import MOST_CORRELATED, blocks, mean_of_poles
from sage_acsv.routes.acsv.terms.pieces import LocalFraction, pieces
from sage_acsv.routes.acsv.terms.saddle import Key, Saddle
from sage_acsv.runtime import note
from sage_acsv.runtime.memo import memoized


class Contribution:
    """One transverse piece at one point."""

    def __init__(self, point: Point, saddle: Saddle) -> None:
        self.point, self.saddle = point, saddle
        self.top, self.step, self.endless = saddle.top, saddle.step, saddle.endless
        self._hessian, self._inverse = (
            [[self._embed(rows[i][j]) for j in saddle.gaussian] for i in saddle.gaussian]
            for rows in (saddle.hessian, saddle.inverse)
        )
        if saddle.poles:
            self._check_boundary()
        # The frame is real at a contributing point, and its orientation is made positive.
        self._scale = Number.of(self._embed(saddle.frame.determinant).known_real().sign())
        if saddle.gaussian:
            determinant = self._embed(saddle.determinant * 2 ** len(saddle.gaussian))
            root = root_of_determinant(self._hessian, self._inverse, determinant)
            if root is None:
                raise not_minimal(point)
            self._scale /= root
        self._mean = memoized(lambda unit: self._scale * mean_of_poles(self._inverse, unit))
        self._sectors = Sectors(saddle, point) if isinstance(saddle, Degenerate) else None
        self._kernels = Kernels(saddle, point) if isinstance(saddle, LoopSaddle) else None
        #: The highest power of log n that can occur.
        self.logs = self._kernels.logs if self._kernels else 0

    def _embed(self, value: Scalar) -> Number:
        return Germ.embed(value, self.point)

    def _check_boundary(self) -> None:
        poles = self.saddle.poles
        where = (
            f"at {self.point} the direction lies on the face of the cone that omits "
            f"{self.point.model.name(*poles)}"
        )
        for block in blocks(self._inverse, range(len(poles))):
            entries = (self._inverse[i][j] for i in block for j in block)
            if len(block) > MOST_CORRELATED:
                raise BoundaryDirectionError(
                    f"{where}; on a face of codimension {len(poles)} the constant is a solid angle "
                    f"in {len(block)} dimensions, which has no closed form in general"
                )
            if len(block) > 1 and not all(entry.is_real() for entry in entries):
                raise BoundaryDirectionError(
                    f"{where}, and the constant is a solid angle in a metric that is not real"
                )
        if not has_definite_real_part(self._hessian):
            raise BoundaryDirectionError(
                f"{where}, and the real part of the phase Hessian is not proved to be definite"
            )

    def terms(self, lowest: Rational) -> Iterator[tuple[int, TermShape, Number]]:
        """Yield the class of n, the shape and the constant of the terms from ``n^(lowest/2)`` up.

        Powers are those of the model's index, and logarithms those of the user's.
        """
        found = {k: x for k, x in self.saddle.coefficients(lowest).items() if k[1] >= lowest}
        if self._sectors is None:
            yield from self._embedded(found)
            return
        for j in range(self._sectors.order):
            own = {(c, power, unit[1:]): x for (c, power, unit), x in found.items() if unit[0] == j}
            for residue, shape, constant in self._embedded(own):
                yield from ((residue, *term) for term in self._sectors(j, shape, constant))

    def _embedded(self, coefficients: dict[Key, Scalar]) -> Iterator[tuple[int, TermShape, Number]]:
        if self._kernels:
            yield from self._kernels.terms(coefficients, self._scale)
            return
        for (residue, power, unit), value in coefficients.items():
            shape = TermShape.of(QQ(power) / 2, QQ(len(unit) - len(self.saddle.gaussian)) / 2)
            yield residue, shape, self._embed(value) * self._mean(unit)

    def report(self) -> None:
        """Put the kind of the point and its verified hypotheses in the account."""
        saddle, model = self.saddle, self.point.model
        orders = (_with_order(model, j, m) for j, m in saddle.orders.items())
        kind = "singularity" if model.branched.keys() & saddle.orders else "pole"
        text: list[Words] = ["At ", self.point.marked, f" the {kind} "]
        if len(model.problem.names) == len(saddle.piece.powers) == 1:
            text += ["comes from the factor ", *orders, "."]
        elif len(saddle.piece.powers) == 1:
            text += ["is smooth, and comes from the factor ", *orders, "."]
        else:
            text += [
                ["is a transverse crossing of the factors ", joined(" and ", orders)],
                f". The direction lies {'on the boundary of' if saddle.poles else 'inside'} the "
                "cone of their normals.",
            ]
        if isinstance(saddle, Degenerate):
            text.append(
                " The phase Hessian has a real kernel of dimension one, along which the phase "
                f"vanishes to order {saddle.order}."
            )
        elif saddle.dimension:
            determinant = self._embed(saddle.determinant)
            text += [" The phase Hessian has the determinant `", determinant, "`, which is not 0."]
        note("Hypotheses", text)


def _multipliers(germ: Germ, point: Point, indices: Sequence[int]) -> list[Scalar] | None:
    """Write the direction as a non-negative combination of independent normals, if it is one."""
    # The point is critical on its stratum, so the direction is in the span of any larger set.
    known = set(point.stratum) <= set(indices)
    weights = combination([germ.normals[j] for j in indices], germ.direction, in_span=known)
    # Normals are real at minimal points, and at the real points of an arrangement.
    if weights is None or any(germ.embed(w, point).known_real().sign() < 0 for w in weights):
        return None
    return weights


def _refuse_if_it_matters(germ: Germ, point: Point, piece: LocalFraction) -> None:
    branched = point.model.branched.keys() & piece.powers
    for size in range(1, point.model.dimension + 1):
        if any(_multipliers(germ, point, subset) for subset in combinations(piece.powers, size)):
            raise TangentFactorsError(
                f"the factors {point.model.name(*piece.powers)} are tangent at the contributing "
                f"point {point}: their normals are dependent, and partial fractions do not "
                "separate them" + (", as several are branched" if len(branched) > 1 else "")
            )


def _saddle(germ: Germ, point: Point, piece: LocalFraction, multipliers: list[Scalar]) -> Saddle:
    has_loops = point.model.has_cofactor
    saddle = (LoopSaddle if has_loops else Saddle)(germ, piece, multipliers)
    if saddle.determinant is not None:
        return saddle
    return (DegenerateLoops if has_loops else Degenerate)(saddle, point)


def _with_order(model: Model, index: int, order: Rational) -> list[Words]:
    """Name a factor in the account, and say how it occurs in the function."""
    # A factor that was never multiplied out is known to the model by its Taylor polynomial alone.
    is_unexpanded = model.polynomials[index].is_constant()
    name = "`1 - P`" if is_unexpanded else model.marked(index)
    if index not in model.branched:
        return [name, f" (of order {order})"]
    ways = [f"to the power `{-order}`"] * bool(order)
    ways += ["in a logarithm"] * bool(model.branched[index].logs)
    return [name, f" (which occurs {' and '.join(ways)})"]


def contributions(points: Sequence[Point]) -> list[Contribution]:
    """Return the pieces that contribute at these points; conjugate points share their series."""
    germs: dict[object, tuple[Germ, list[LocalFraction], dict[int, Saddle]]] = {}
    found = []
    for point in points:
        key = point.model, conjugacy_class(point)
        if key not in germs:
            germ = Germ(point)
            germs[key] = germ, pieces(germ), {}
        germ, parts, saddles = germs[key]
        if len(parts) > 1:
            split = f", partial fractions split the function into {len(parts)} summands."
            note("Hypotheses", "Near ", point.marked, split)
        for i, piece in enumerate(parts):
            if not piece.is_transverse:
                _refuse_if_it_matters(germ, point, piece)
            elif multipliers := _multipliers(germ, point, list(piece.powers)):
                if i not in saddles:
                    saddles[i] = _saddle(germ, point, piece, multipliers)
                found.append(Contribution(point, saddles[i]))
                found[-1].report()
    return found
