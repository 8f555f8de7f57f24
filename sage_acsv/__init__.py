"""Rigorous asymptotics of the coefficients of generating functions.

A function and a direction come in, and a proved expansion goes out. Read ``diagonal.py`` first: its
``analyze`` has the input read, asks ``strategies.py`` for a theorem, and returns it as a result.
"""

from sage_acsv import _sage, old_names  # noqa: F401
from sage_acsv.compat.combinatorial import diagonal_asymptotics_combinatorial
from sage_acsv.compat.settings import ACSVSettings
from sage_acsv.compat.terms import Term, get_expansion_terms
from sage_acsv.diagonal import analyze, diagonal_asy
from sage_acsv.errors import (
    ACSVException,
    BoundaryDirectionError,
    CombinatorialAssumptionWarning,
    DegenerateHessianError,
    InfiniteSolutionsError,
    NoMinimalPointError,
    NonSeparatingFormError,
    NoPowerSeriesError,
    OutOfScaleError,
    PeriodicityError,
    PoleAtOriginError,
    SingularPointError,
    SizeLimitError,
    TangentFactorsError,
    TimeLimitError,
    UndecidedError,
    UnprovedMinimalityError,
    UnsupportedInputError,
    VanishingExpansionError,
)
from sage_acsv.kronecker import kronecker, kronecker_representation
from sage_acsv.queries.algebraic import AlgebraicSeries, algebraic_diagonal, algebraic_series
from sage_acsv.queries.all_directions import all_directions
from sage_acsv.queries.critical_points import (
    contributing_points_combinatorial,
    critical_points,
    minimal_critical_points_combinatorial,
)
from sage_acsv.queries.exact_terms import diagonal_coefficients
from sage_acsv.queries.implicit_series import implicit_series
from sage_acsv.queries.limit_law import limit_law
from sage_acsv.queries.solved_series import ImplicitSeries
from sage_acsv.results.certified import CertifiedNumber
from sage_acsv.results.directions import AllDirections
from sage_acsv.results.expansion import Expansion
from sage_acsv.results.law import LimitLaw

# A literal, so that a build can read it without Sage.
__version__ = "0.1.0"

__all__ = [
    "ACSVException",
    "ACSVSettings",
    "AlgebraicSeries",
    "AllDirections",
    "BoundaryDirectionError",
    "CertifiedNumber",
    "CombinatorialAssumptionWarning",
    "DegenerateHessianError",
    "Expansion",
    "ImplicitSeries",
    "InfiniteSolutionsError",
    "LimitLaw",
    "NoMinimalPointError",
    "NoPowerSeriesError",
    "NonSeparatingFormError",
    "OutOfScaleError",
    "PeriodicityError",
    "PoleAtOriginError",
    "SingularPointError",
    "SizeLimitError",
    "TangentFactorsError",
    "Term",
    "TimeLimitError",
    "UndecidedError",
    "UnprovedMinimalityError",
    "UnsupportedInputError",
    "VanishingExpansionError",
    "algebraic_diagonal",
    "algebraic_series",
    "all_directions",
    "analyze",
    "contributing_points_combinatorial",
    "critical_points",
    "diagonal_asy",
    "diagonal_asymptotics_combinatorial",
    "diagonal_coefficients",
    "get_expansion_terms",
    "implicit_series",
    "kronecker",
    "kronecker_representation",
    "limit_law",
    "minimal_critical_points_combinatorial",
]
