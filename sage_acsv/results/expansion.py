"""The result of an analysis, and the door to each of its views."""

from __future__ import annotations

from typing import Any

from sage.structure.sage_object import SageObject

from sage_acsv.account import Account
from sage_acsv.algebra.convert import to_qqbar
from sage_acsv.asymptotics import Asymptotics
from sage_acsv.problem import Problem
from sage_acsv.results import storage, symbolic


class Expansion(SageObject):
    def __init__(self, problem: Problem, asymptotics: Asymptotics, account: Account) -> None:
        self._problem, self._asymptotics, self._account = problem, asymptotics, account

    def tuples(self) -> list[tuple[Any, Any, Any, Any]]:
        return symbolic.tuples(self._asymptotics)

    def symbolic(self) -> Any:
        return symbolic.symbolic_sum(self._asymptotics)

    @property
    def points(self) -> list[list[Any]]:
        points = (point for fibre in self._asymptotics.fibres for point in fibre.points())
        return [[to_qqbar(z) for z in point] for point in points]

    def proof(self) -> Account:
        return self._account

    def __reduce__(self) -> tuple[Any, ...]:
        return load_expansion, (storage.to_data(self._problem, self._asymptotics, self._account),)


def load_expansion(data: dict[str, Any]) -> Expansion:
    """Rebuild a pickled expansion. Pickles name this function, so it must not move."""
    return Expansion(*storage.from_data(data))
