"""The settings of 0.3.0."""

from __future__ import annotations

import logging
from enum import Enum
from typing import NoReturn

from sage_acsv.runtime.entry import entry_point
from sage_acsv.runtime.journal import logger


class _Choice(Enum):
    """An enumeration that lists its values when it is given another."""

    @classmethod
    def _missing_(cls, value: object) -> NoReturn:
        values = ", ".join(repr(member.value) for member in cls)
        raise ValueError(f"{value!r} is not a valid {cls.__name__}: choose one of {values}")


class OutputFormat(_Choice):
    """The forms in which :func:`diagonal_asymptotics_combinatorial` returns its result."""

    ASYMPTOTIC = "asymptotic"
    SYMBOLIC = "symbolic"
    TUPLE = "tuple"


class KroneckerBackend(_Choice):
    """``SAGE_ACSV`` lets the size of a system choose its solver; ``MSOLVE`` forces msolve."""

    SAGE_ACSV = "sage_acsv"
    MSOLVE = "msolve"


class GroebnerBackend(_Choice):
    """Both are accepted; Singular computes every Gröbner basis that msolve does not."""

    SINGULAR = "singular"
    MACAULAY2 = "macaulay2"


class ACSVSettings:
    """Defaults for the functions of 0.3.0; ``None`` resets one.

    EXAMPLES::

        sage: from sage_acsv import ACSVSettings, diagonal_asymptotics_combinatorial
        sage: x, y = var("x, y")
        sage: ACSVSettings.set_default_output_format(ACSVSettings.Output.SYMBOLIC)
        sage: diagonal_asymptotics_combinatorial(1/(1 - x - y))
        4^n/(sqrt(pi)*sqrt(n))
        sage: ACSVSettings.set_default_output_format(None)
    """

    Output, Kronecker, Groebner = OutputFormat, KroneckerBackend, GroebnerBackend
    _output = OutputFormat.ASYMPTOTIC
    _kronecker = KroneckerBackend.SAGE_ACSV
    _groebner = GroebnerBackend.SINGULAR

    @classmethod
    @entry_point()
    def set_default_output_format(cls, output_format: OutputFormat | str | None = None) -> None:
        """Set the format that is used when a call names none."""
        cls._output = OutputFormat("asymptotic" if output_format is None else output_format)

    @classmethod
    def get_default_output_format(cls) -> OutputFormat:
        """Return the format that is used when a call names none."""
        return cls._output

    @classmethod
    @entry_point()
    def set_default_kronecker_backend(cls, backend: KroneckerBackend | str | None) -> None:
        """Force msolve, or let the size of a system choose its solver."""
        cls._kronecker = KroneckerBackend("sage_acsv" if backend is None else backend)

    @classmethod
    def get_default_kronecker_backend(cls) -> KroneckerBackend:
        """Return the choice of solver."""
        return cls._kronecker

    @classmethod
    @entry_point()
    def set_default_groebner_backend(cls, backend: GroebnerBackend | str | None) -> None:
        """Record a choice that has no effect."""
        cls._groebner = GroebnerBackend("singular" if backend is None else backend)

    @classmethod
    def get_default_groebner_backend(cls) -> GroebnerBackend:
        """Return the recorded choice."""
        return cls._groebner

    @staticmethod
    def set_macaulay2_path(path: str | None) -> None:
        """Do nothing, as Macaulay2 is never needed."""

    @staticmethod
    def set_logging_level(level: int) -> None:
        """Set the level of the logger ``sage_acsv``; ``logging.INFO`` shows stage timings."""
        logger.setLevel(level if isinstance(level, str) else int(level))
        if not logger.hasHandlers():
            logger.addHandler(logging.StreamHandler())

    @staticmethod
    def get_logging_level() -> int:
        """Return the level of the logger ``sage_acsv``."""
        return logger.level


def default_solver() -> str | None:
    """Return the keyword ``solver`` that the settings stand for."""
    forced = ACSVSettings.get_default_kronecker_backend() is KroneckerBackend.MSOLVE
    return "msolve" if forced else None
