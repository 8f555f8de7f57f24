"""The names that notebooks written for the published ``sage-acsv`` 0.3.0 use."""

from __future__ import annotations

import logging
from dataclasses import dataclass
from enum import Enum
from typing import Any

from sage.rings.qqbar import QQbar
from sage.symbolic.expression import Expression

from sage_acsv.diagonal import analyze
from sage_acsv.kronecker import kronecker
from sage_acsv.results import parsing
from sage_acsv.results.expansion import Expansion
from sage_acsv.runtime.journal import logger


class OutputFormat(Enum):
    """The forms in which :func:`diagonal_asymptotics_combinatorial` returns its result."""

    ASYMPTOTIC = "asymptotic"
    SYMBOLIC = "symbolic"
    TUPLE = "tuple"


class KroneckerBackend(Enum):
    """``SAGE_ACSV`` lets the size of a system choose its solver; ``MSOLVE`` forces msolve."""

    SAGE_ACSV = "sage_acsv"
    MSOLVE = "msolve"


class GroebnerBackend(Enum):
    """Both are accepted; Singular computes every Gröbner basis that msolve does not."""

    SINGULAR = "singular"
    MACAULAY2 = "macaulay2"


class ACSVSettings:
    """Defaults for the functions of this module; ``None`` resets one.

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
    def set_default_output_format(cls, output_format: OutputFormat | str | None = None) -> None:
        """Set the format that is used when a call names none."""
        cls._output = OutputFormat("asymptotic" if output_format is None else output_format)

    @classmethod
    def get_default_output_format(cls) -> OutputFormat:
        """Return the format that is used when a call names none."""
        return cls._output

    @classmethod
    def set_default_kronecker_backend(cls, backend: KroneckerBackend | str | None) -> None:
        """Force msolve, or let the size of a system choose its solver."""
        cls._kronecker = KroneckerBackend("sage_acsv" if backend is None else backend)

    @classmethod
    def get_default_kronecker_backend(cls) -> KroneckerBackend:
        """Return the choice of solver."""
        return cls._kronecker

    @classmethod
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


def _solver() -> str | None:
    forced = ACSVSettings.get_default_kronecker_backend() is KroneckerBackend.MSOLVE
    return "msolve" if forced else None


def diagonal_asymptotics_combinatorial(
    F: Any,
    r: Any = None,
    linear_form: Any = None,
    expansion_precision: Any = 1,
    return_points: bool = False,
    output_format: OutputFormat | str | None = None,
    whitney_strat: Any = None,
    as_symbolic: bool = False,
) -> Any:
    """Return the asymptotics of a diagonal, as :func:`~sage_acsv.analyze` proves them.

    INPUT:

    - ``F``, ``r``, ``linear_form``, ``expansion_precision`` -- as for ``analyze``
    - ``return_points`` -- whether to return the contributing points too
    - ``output_format`` -- ``"asymptotic"``, ``"symbolic"`` or ``"tuple"``; by default the one
      in :class:`ACSVSettings`
    - ``whitney_strat`` -- accepted and not needed
    - ``as_symbolic`` -- if true, the format is ``"symbolic"``

    OUTPUT: the expansion in that format, or the pair of it and the list of points

    EXAMPLES::

        sage: from sage_acsv import diagonal_asymptotics_combinatorial
        sage: x, y = var("x, y")
        sage: diagonal_asymptotics_combinatorial(1/(1 - x - y))
        1/sqrt(pi)*4^n*n^(-1/2) + O(4^n*n^(-3/2))
        sage: diagonal_asymptotics_combinatorial(1/(1 - x - y), None, None, 1, True, "tuple")
        ([(4, 1/sqrt(n), 1/sqrt(pi), 1)], [[1/2, 1/2]])
    """
    chosen = ACSVSettings.get_default_output_format() if output_format is None else output_format
    view = {
        OutputFormat.ASYMPTOTIC: Expansion.asymptotic,
        OutputFormat.SYMBOLIC: Expansion.symbolic,
        OutputFormat.TUPLE: Expansion.tuples,
    }[OutputFormat("symbolic" if as_symbolic else chosen)]
    expansion = analyze(
        F, r, linear_form=linear_form, expansion_precision=expansion_precision, solver=_solver()
    )
    return (view(expansion), expansion.points) if return_points else view(expansion)


@dataclass
class Term:
    """The term ``coefficient * pi_factor * base^n * n^power`` of an expansion."""

    coefficient: Any
    pi_factor: Any
    base: Any
    power: Any

    def __lt__(self, other: Term) -> bool:
        return (self.base, self.power) < (other.base, other.power)


def get_expansion_terms(expr: Any) -> list[Term]:
    """Take an expansion apart into its non-zero terms.

    INPUT:

    - ``expr`` -- a result in any of the three formats, one tuple, or an ``Expansion``

    OUTPUT: a list of :class:`Term`, the highest power of ``n`` first

    EXAMPLES::

        sage: from sage_acsv import diagonal_asymptotics_combinatorial, get_expansion_terms
        sage: x, y = var("x, y")
        sage: get_expansion_terms(diagonal_asymptotics_combinatorial(1/(1 - x - y)))
        [Term(coefficient=1, pi_factor=1/sqrt(pi), base=4, power=-1/2)]
    """
    if isinstance(expr, Expansion):
        expr = expr.tuples()
    elif isinstance(expr, tuple):
        expr = [expr]
    if isinstance(expr, list) and all(isinstance(t, tuple) and len(t) == 4 for t in expr):
        parts = [each for term in expr for each in parsing.from_tuple(term)]
    elif isinstance(expr, Expression):
        parts = list(parsing.from_symbolic(expr))
    elif hasattr(expr, "summands"):
        parts = list(parsing.from_asymptotic(expr))
    else:
        raise TypeError(
            "expected a list of tuples (a, n^b, pi^c, d), a symbolic sum or an asymptotic "
            "expansion; with return_points=True, that is the first entry of the result"
        )
    parts.sort(key=lambda each: -each[3])
    return [Term(d, pi_factor, base, QQbar(power)) for d, pi_factor, base, power in parts]


def kronecker_representation(system: Any, vs: Any, linear_form: Any = None) -> Any:
    """Return :func:`~sage_acsv.kronecker` of the system, with the solver of the settings.

    EXAMPLES::

        sage: from sage_acsv import kronecker_representation
        sage: x, y = var("x, y")
        sage: kronecker_representation([x^2 + y^2 - 6, x + y - 1], [x, y], x)
        (2*u_^2 - 2*u_ - 5, [2*u_ + 10, 2*u_ - 12])
    """
    return kronecker(system, vs, linear_form, solver=_solver())
