"""Rigorous asymptotics of the diagonals of multivariate rational functions."""

from sage_acsv import _sage  # noqa: F401
from sage_acsv.coefficients import diagonal_coefficients
from sage_acsv.errors import (
    ACSVException,
    BoundaryDirectionError,
    CombinatorialAssumptionWarning,
    DegenerateHessianError,
    InfiniteSolutionsError,
    NoMinimalPointError,
    NonSeparatingFormError,
    PoleAtOriginError,
    SingularPointError,
    SizeLimitError,
    TangentFactorsError,
    TimeLimitError,
    UnprovedMinimalityError,
    VanishingExpansionError,
)
from sage_acsv.systems import kronecker

__all__ = [
    "ACSVException",
    "BoundaryDirectionError",
    "CombinatorialAssumptionWarning",
    "DegenerateHessianError",
    "InfiniteSolutionsError",
    "NoMinimalPointError",
    "NonSeparatingFormError",
    "PoleAtOriginError",
    "SingularPointError",
    "SizeLimitError",
    "TangentFactorsError",
    "TimeLimitError",
    "UnprovedMinimalityError",
    "VanishingExpansionError",
    "diagonal_coefficients",
    "kronecker",
]
