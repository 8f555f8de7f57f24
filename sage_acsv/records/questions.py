"""What the entry points ask of the strategies."""

from __future__ import annotations

from dataclasses import dataclass

from sage_acsv.records.atlas import Family
from sage_acsv.records.problem import Problem


@dataclass(frozen=True)
class Settings:
    """The keywords of ``diagonal_asy`` that steer the search for points, after checking."""

    assume_combinatorial: bool | None = None
    solver: str | None = None
    linear_form: tuple[int, ...] | None = None
    method: str = "auto"


@dataclass(frozen=True)
class Asymptotics:
    """Asks for a ``Theorem`` on a problem, with a relative error of ``O(n^-precision)``."""

    problem: Problem
    settings: Settings
    precision: int


@dataclass(frozen=True)
class LocalLimit:
    """Asks for the ``Gaussian`` law of the other exponents, given that of the variable ``size``."""

    problem: Problem
    size: int


@dataclass(frozen=True)
class EveryDirection:
    """Asks for an ``Atlas`` of the leading terms."""

    family: Family


@dataclass(frozen=True)
class CriticalPoints:
    """Asks for all points that compete with the contributing ones, for a check or a picture."""

    problem: Problem
