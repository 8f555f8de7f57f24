"""What is proved about all directions at once: regions of the indices, each with its term."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from sage_acsv._types import Polynomial, Quotient, Rational, Ring, Scalar
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import Evaluator, Exponent
from sage_acsv.algebra.solving.singular import polynomial_ring

# A product of polynomials, each with an integer exponent.
Powers = tuple[tuple[Polynomial, int], ...]
Basis = tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Family:
    """A rational function in lowest terms, whose ring has the ``names`` and then the ``weights``.

    The polynomials with negative exponents are irreducible. Those that involve a variable, and
    are none themselves, do not vanish identically where all variables are zero.
    """

    names: tuple[str, ...]
    weights: tuple[str, ...]
    powers: Powers


@dataclass(frozen=True)
class Space:
    """The names in one ring: coordinates ``z``, indices ``r``, weights, and a square root."""

    names: tuple[str, ...]
    indices: tuple[str, ...]
    weights: tuple[str, ...]

    @property
    def dimension(self) -> int:
        """The number of coordinates."""
        return len(self.names)

    @property
    def ring(self) -> Ring:
        """The polynomials over ``QQ`` in all of these."""
        return polynomial_ring(2 * self.dimension + len(self.weights) + 1)

    @property
    def z(self) -> tuple[Polynomial, ...]:
        """The coordinates of the point."""
        return tuple(self.ring.gens()[: self.dimension])

    @property
    def r(self) -> tuple[Polynomial, ...]:
        """The indices."""
        return tuple(self.ring.gens()[self.dimension : 2 * self.dimension])

    @property
    def root(self) -> Polynomial:
        """The generator that stands for the positive square root of a region's radicand."""
        return self.ring.gens()[-1]

    def exponents(self, polynomial: Polynomial) -> list[Exponent]:
        """Return the distinct exponents of the coordinates, other than zero."""
        found = {tuple(map(int, e))[: self.dimension] for e in polynomial.exponents()}
        return sorted(e for e in found if any(e))

    def value(
        self,
        function: Quotient,
        point: Sequence[Scalar],
        r: Sequence[Scalar] = (),
        weights: Sequence[Rational] = (),
    ) -> Scalar:
        """Evaluate a polynomial or a fraction at numbers or balls; what is left out is zero."""
        zero = point[0] * 0
        rest = [*(r or [0] * self.dimension), *weights]
        padding = [zero] * (self.ring.ngens() - len(point) - len(rest))
        at = Evaluator([*point, *(zero + x for x in rest), *padding])
        if function.parent() is self.ring:
            return at.value(function.dict())
        return at.value(function.numerator().dict()) / at.value(function.denominator().dict())


@dataclass(frozen=True)
class Wall:
    """The factors of the denominator that have the same positive zeros, taken as one.

    ``polynomial`` is one of them and is positive at the origin; ``order`` counts them all, and
    ``exponents`` are those of them all. ``is_aligned`` says that they are of the form 1 - P.
    """

    polynomial: Polynomial
    order: int
    exponents: tuple[Exponent, ...]
    is_aligned: bool


@dataclass(frozen=True)
class Cell:
    """An open set of directions, whose point lies on the ``active`` walls and on no other.

    The direction has its slope ``r[1]/r[0]`` between the ``slopes``, if they are given; None is
    infinity. The point is ``fixed``, or else is the minimal positive solution of the ``equations``
    at which ``divisor`` is not zero. The ``inequalities`` are positive there.

    The leading term is ``section * scale * z^-r / sqrt((2 pi)^saddle * hessian)``, where the
    section depends on the class of ``r`` modulo the ``lattice``.
    """

    active: tuple[int, ...]
    lattice: Basis
    equations: tuple[Polynomial, ...]
    divisor: Polynomial
    inequalities: tuple[Polynomial, ...]
    scale: Quotient
    hessian: Quotient
    saddle: int
    slopes: tuple[Number, Number | None] | None = None
    fixed: tuple[Number, ...] | None = None


@dataclass(frozen=True)
class Written:
    """A leading term as it is printed, which holds where none of the ``caveats`` is zero.

    It is the product of the ``exponential``, whose pairs are a fraction and a linear exponent, of
    ``amplitude``, of the modulus of ``modulus`` and of ``sqrt(radicand / (2 pi)^saddle)``.
    """

    exponential: tuple[tuple[Quotient, Polynomial], ...]
    amplitude: Powers
    modulus: Powers
    radicand: Powers
    caveats: tuple[Polynomial, ...]


@dataclass(frozen=True)
class Residue:
    """The indices in the class of ``offset``; no ``term`` if ``section`` vanishes there."""

    offset: tuple[int, ...]
    section: Quotient
    term: Written | None


@dataclass(frozen=True)
class Patch:
    """A cell with its formulas. In the classes that are not listed, every coefficient is zero.

    The ``conditions`` are positive exactly in the cell, if it has no slopes, except perhaps on a
    hypersurface. ``closed`` holds the point's monomials for the lattice's basis, in the indices and
    the root of ``radicand``, where they can be so written. Otherwise the ``selectors`` are
    positive at the point, and at no other positive solution.
    """

    cell: Cell
    conditions: tuple[Powers, ...]
    selectors: tuple[Powers, ...]
    closed: tuple[Powers, ...] | None
    radicand: Polynomial
    residues: tuple[Residue, ...]


@dataclass(frozen=True)
class Atlas:
    """The leading terms of a family in all directions.

    A coefficient is zero unless ``row . index = value`` for each of the ``relations``. The indices
    at the ``axes`` then determine the others, and only they and their variables are in ``space``.
    """

    family: Family
    indices: tuple[str, ...]
    axes: tuple[int, ...]
    relations: tuple[tuple[tuple[int, ...], int], ...]
    walls: tuple[Wall, ...] = ()
    patches: tuple[Patch, ...] = ()

    @property
    def space(self) -> Space:
        """The ring of the walls and the patches."""
        names = tuple(self.family.names[a] for a in self.axes)
        indices = tuple(self.indices[a] for a in self.axes)
        return Space(names, indices, self.family.weights)

    @property
    def powers(self) -> Powers:
        """The function in ``space``, with the variables off the axes set to 1."""
        space, count = self.space, len(self.family.names)
        kept = dict(zip(self.axes, space.z))
        images = [kept.get(a, space.ring.one()) for a in range(count)]
        images += space.ring.gens()[2 * space.dimension : -1]
        return tuple((space.ring(f(*images)), e) for f, e in self.family.powers)
