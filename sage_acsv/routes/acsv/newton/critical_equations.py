"""The critical equations, with one unknown for each class of coordinates that a symmetry equates.

The classes are guessed. They are right if the equations of a class become the same, term by term,
as they do under every permutation that fixes the factors and the direction.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import prod

from sage_acsv._types import Rational, Scalar
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.functions.sums_of_products import TypedTerm, constant_term, sums_in
from sage_acsv.algebra.polynomials.laurent import Evaluator, Exponent, tally
from sage_acsv.runtime import tick

# The exponents of the unknowns, and pairs of the number of an earlier sum and its exponent.
_Product = tuple[Exponent, tuple[tuple[int, int], ...]]
_Term = tuple[Rational, Exponent, Sequence[tuple[int, int]]]


def classes_of(values: Sequence[float], tolerance: float) -> list[int]:
    """Number the values from 0, with one number for those that are close."""
    firsts: list[float] = []
    classes = []
    for value in values:
        close = (i for i, first in enumerate(firsts) if abs(value - first) < tolerance)
        classes.append(next(close, len(firsts)))
        firsts += [value] * (classes[-1] == len(firsts))
    return classes


class Equations:
    """``H_j = 0`` and ``r_i + sum(lambda_j z_i dH_j/dz_i / H_j(0)) = 0``, as numbered sums.

    ``classes`` gives the unknown for each coordinate, and then for each multiplier.

    EXAMPLES::

        sage: from sage_acsv.algebra.functions.sums_of_products import leaf_of
        sage: from sage_acsv.routes.acsv.newton.critical_equations import Equations
        sage: H = leaf_of({(0, 0): 1, (1, 0): -1, (0, 1): -1}, 2)  # 1 - x - y
        sage: Equations([H], [1, 1], [0, 0, 1]).at([x, var("l")])
        [-2*x + 1, -l*x + 1]
    """

    def __init__(
        self, factors: Sequence[Form], r: Sequence[Rational], classes: Sequence[int]
    ) -> None:
        self.classes, self.size = classes, max(classes) + 1
        self._numbers: dict[tuple[tuple[_Product, Rational], ...], int] = {}
        self._values: dict[int, int] = {}
        self._slopes: dict[int, dict[int, int]] = {}
        for key, terms in sums_in(factors).items():
            self._restrict(key, terms)
        self._rows = [self._slopes[id(H)] for H in factors]
        numbers, scales = [self._values[id(H)] for H in factors], list(map(constant_term, factors))
        for i, entry in enumerate(r):
            summands: list[_Term] = [(entry, self._monomial(()), ())]
            for place, (row, scale) in enumerate(zip(self._rows, scales), len(r)):
                if i in row:
                    summands.append((~scale, self._monomial([0] * place + [1]), [(row[i], 1)]))
            numbers.append(self._number(summands))
        self.numbers = list(dict.fromkeys(numbers))

    @property
    def is_square(self) -> bool:
        """Whether as many equations as unknowns are left."""
        return len(self.numbers) == self.size

    def at(self, point: Sequence[Scalar]) -> list[Scalar]:
        """Evaluate the equations."""
        values = self._evaluated(point)
        return [values[number] for number in self.numbers]

    def gradients(self, point: Sequence[Scalar]) -> list[list[Scalar]]:
        """Evaluate the logarithmic gradients of the factors, in all the variables."""
        values, axes = self._evaluated(point), range(len(self.classes) - len(self._rows))
        return [[values[row[i]] if i in row else point[0] * 0 for i in axes] for row in self._rows]

    def _evaluated(self, point: Sequence[Scalar]) -> list[Scalar]:
        at, values, products = Evaluator(point), list[Scalar](), dict[_Product, Scalar]()
        for terms in self._numbers:
            for exponents, powers in (key for key, _ in terms if key not in products):
                factors = (values[k] ** m for k, m in powers)
                products[exponents, powers] = prod(factors, start=at.monomial(exponents))
            values.append(sum((products[key] * value for key, value in terms), at.one * 0))
        return values

    def _monomial(self, exponents: Sequence[int]) -> Exponent:
        total = [0] * self.size
        for place, e in zip(self.classes, exponents):
            total[place] += e
        return tuple(total)

    def _number(self, terms: Iterable[_Term]) -> int:
        """The number of a sum, which is the same for sums with the same terms."""
        total = tally(((e, tuple(sorted(tally(powers).items()))), c) for c, e, powers in terms)
        return self._numbers.setdefault(tuple(sorted(total.items())), len(self._numbers))

    def _restrict(self, key: int, terms: Sequence[TypedTerm]) -> None:
        """Write a sum and its logarithmic derivatives in the unknowns."""
        tick()
        values: list[_Term] = []
        slopes: dict[int, list[_Term]] = {}
        for value, exponents, powers in terms:
            monomial = self._monomial(exponents)
            inner = [(self._values[id(base)], m) for base, m in powers]
            values.append((value, monomial, inner))
            for i, e in enumerate(exponents):
                if e:
                    slopes.setdefault(i, []).append((value * e, monomial, inner))
            for base, m in powers:
                for i, slope in self._slopes[id(base)].items():
                    chain = [*inner, (self._values[id(base)], -1), (slope, 1)]
                    slopes.setdefault(i, []).append((value * m, monomial, chain))
        self._values[key] = self._number(values)
        self._slopes[key] = {i: self._number(each) for i, each in slopes.items()}
