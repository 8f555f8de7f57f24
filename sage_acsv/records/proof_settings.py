"""The choices that a caller makes about how, not what, to prove."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    """The keywords of ``diagonal_asy`` that steer the search for points, after checking."""

    assume_combinatorial: bool | None = None
    solver: str | None = None
    linear_form: tuple[int, ...] | None = None
    method: str = "auto"
