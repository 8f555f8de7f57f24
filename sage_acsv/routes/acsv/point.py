"""An algebraic point of a model."""

from __future__ import annotations

from functools import cached_property

from sage_acsv._types import Algebraic, Words
from sage_acsv.account import located
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.moduli import same_modulus
from sage_acsv.algebra.numbers.roots import Root
from sage_acsv.algebra.polynomials.laurent import Evaluator, outward_normal
from sage_acsv.records.model import Model
from sage_acsv.records.theorem import Fibre
from sage_acsv.reduction.bases import base_of, require_exact
from sage_acsv.runtime.memo import memoized


class Point:
    """An algebraic point of a model at which the factors in ``stratum`` vanish.

    The coordinates and the direction are rational expressions in ``root``, or rational if that
    is None. Galois conjugate points have the same ``family``; it is None for a point that is known
    otherwise. Irrational coefficients are such expressions too if the ``generator`` of their field
    is given as one.

    EXAMPLES::

        sage: from sage_acsv.examples import point_of
        sage: point = point_of(SR("1/(1 - x - y)"))
        sage: point, point.base
        ((x, y) = (1/2, 1/2), 4)
    """

    def __init__(
        self,
        model: Model,
        stratum: tuple[int, ...],
        coordinates: tuple[Number, ...],
        direction: tuple[Number, ...],
        root: Root | None,
        family: object,
        generator: Number | None = None,
    ) -> None:
        self.model, self.stratum, self.root, self.family = model, stratum, root, family
        self.coordinates, self.direction = coordinates, direction
        self.at = Evaluator(coordinates, generator)
        #: The terms here of the factor with an index.
        self.terms = memoized(lambda index: self.at.terms(self.model.factors[index]))

    def normal(self, index: int) -> list[Number] | None:
        """Return a factor's logarithmic gradient, scaled to grade one; None if its grade is 0."""
        found = outward_normal(self.terms(index), self.model.grading)
        return None if found is None else found[0]

    @cached_property
    def vanishing(self) -> tuple[int, ...]:
        """All factors that vanish here."""
        if self.model.dimension == 1 and not self.model.has_cofactor:  # coprime, so no shared root
            return self.stratum
        return tuple(
            j
            for j in range(len(self.model.factors))
            if j in self.stratum or Number.sum(value for _, value in self.terms(j)).is_zero()
        )

    @property
    def is_real(self) -> bool:
        """Whether all coordinates are real."""
        return self.root is None or self.root.is_real

    @cached_property
    def is_positive(self) -> bool:
        """Whether all coordinates are positive."""
        return all(z.is_positive() for z in self.coordinates)

    @cached_property
    def base(self) -> Number:
        """The growth over one period that this point stands for, in a rational direction."""
        model = self.model
        return base_of(self.coordinates, self._exponents, model.period, model.problem.stride)

    @property
    def _exponents(self) -> list[Algebraic]:
        return [-self.model.period * r for r in self.model.direction]

    def require_exact_base(self) -> None:
        """Refuse if the base is too large for an exact comparison with another."""
        require_exact(self.coordinates, self._exponents)

    def same_torus(self, other: Point) -> bool:
        """Decide whether two points have the same coordinate-wise modulus."""
        if self.root is not None and self.root.conjugate() is other.root:
            return True
        return all(map(same_modulus, self.coordinates, other.coordinates))

    def equals(self, other: Point) -> bool:
        """Decide whether two points are the same."""
        if self.family is other.family:
            return self.root is other.root
        return all(map(Number.equals, self.coordinates, other.coordinates))

    def fibre(self) -> Fibre:
        """Return the points of the user's space that this one stands for."""
        return self.model.fibre(self.coordinates)

    @cached_property
    def marked(self) -> list[Words]:
        """The point as a step of the proof names it."""
        return located(self.model.problem.names, self.fibre().first())

    def __repr__(self) -> str:
        return "".join(map(str, self.marked)).strip("`")
