"""The critical equations, with one unknown for each class of coordinates that a symmetry equates.

The classes are guessed. They are right if the equations of a class become the same, term by term,
as they do under every permutation that fixes the factors and the direction.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from sage_acsv.algebra.functions.program import Program, Term
from sage_acsv.runtime import tick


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
    """``H_j = 0`` and ``r_i + sum(lambda_j z_i dH_j/dz_i / H_j(0)) = 0``, as sums of ``system``.

    ``classes`` gives the unknown for each coordinate, and then for each multiplier.
    """

    def __init__(
        self, program: Program, factors: Sequence[int], r: Sequence[Any], classes: Sequence[int]
    ) -> None:
        self.classes, self.system = classes, Program(max(classes) + 1)
        self._factors = factors
        self._numbers: dict[Any, int] = {}
        self._values: dict[int, int] = {}
        self._slopes: dict[int, dict[int, int]] = {}
        for number in program.needed(factors):
            self._restrict(number, program.sums[number])
        numbers = [self._values[j] for j in factors]
        for i, entry in enumerate(r):
            terms: list[Term] = [(entry, self.system.origin, ())]
            for place, j in enumerate(factors, len(r)):
                if i in self._slopes[j]:
                    unknown = self._monomial([0] * place + [1])
                    terms.append((~program.constants[j], unknown, ((self._slopes[j][i], 1),)))
            numbers.append(self._number(terms))
        self.numbers = list(dict.fromkeys(numbers))

    @property
    def is_square(self) -> bool:
        """Whether as many equations as unknowns are left."""
        return len(self.numbers) == self.system.size

    def at(self, point: Sequence[Any]) -> list[Any]:
        """Evaluate the equations."""
        values = self.system.values(self.numbers, point)
        return [values[number] for number in self.numbers]

    def gradients(self, point: Sequence[Any]) -> list[list[Any]]:
        """Evaluate the logarithmic gradients of the factors, in all the variables."""
        rows = [self._slopes[j] for j in self._factors]
        values = self.system.values([k for row in rows for k in row.values()], point)
        axes = range(len(self.classes) - len(rows))
        return [[values[row[i]] if i in row else point[0] * 0 for i in axes] for row in rows]

    def _monomial(self, exponents: Sequence[int]) -> tuple[int, ...]:
        total = [0] * self.system.size
        for place, e in zip(self.classes, exponents):
            total[place] += e
        return tuple(total)

    def _number(self, terms: Iterable[Term]) -> int:
        """The number of a sum, which is the same for sums with the same terms."""
        collected: dict[Any, Any] = {}
        for value, exponents, powers in terms:
            merged: dict[int, int] = {}
            for k, m in powers:
                merged[k] = merged.get(k, 0) + m
            key = exponents, tuple(sorted(pair for pair in merged.items() if pair[1]))
            collected[key] = collected.get(key, 0) + value
        whole = tuple((value, *key) for key, value in sorted(collected.items()) if value)
        if whole not in self._numbers:
            self._numbers[whole] = self.system.add(whole)
        return self._numbers[whole]

    def _restrict(self, number: int, terms: Sequence[Term]) -> None:
        """Write a sum and its logarithmic derivatives in the unknowns."""
        tick()
        values: list[Term] = []
        slopes: dict[int, list[Term]] = {}
        for value, exponents, powers in terms:
            monomial, inner = self._monomial(exponents), [(self._values[k], m) for k, m in powers]
            values.append((value, monomial, tuple(inner)))
            for i, e in enumerate(exponents):
                if e:
                    slopes.setdefault(i, []).append((value * e, monomial, tuple(inner)))
            for k, m in powers:
                for i, slope in self._slopes[k].items():
                    chain = (*inner, (self._values[k], -1), (slope, 1))
                    slopes.setdefault(i, []).append((value * m, monomial, chain))
        self._values[number] = self._number(values)
        self._slopes[number] = {i: self._number(each) for i, each in slopes.items()}
