"""Refusals: one class for each hypothesis that can fail, and one warning."""

from __future__ import annotations

from sage_acsv.account import Account


class ACSVException(Exception):
    """A refusal: the input is well formed, but no theorem was proved about it."""

    account: Account = Account()

    def proof(self) -> Account:
        """Return the account of the analysis, as far as it got."""
        return self.account


class PoleAtOriginError(ACSVException, ValueError):
    """A factor of the denominator, other than a monomial, vanishes at the origin."""


class SizeLimitError(ACSVException, ValueError):
    """The input is past a stated limit on its size."""


class TimeLimitError(ACSVException):
    """The time given as ``timeout`` ran out."""


class InfiniteSolutionsError(ACSVException):
    """A polynomial system, such as that of the critical points, has infinitely many solutions."""


class NonSeparatingFormError(ACSVException):
    """The given linear form takes the same value at two solutions."""


class NoMinimalPointError(ACSVException):
    """No critical point is both minimal and contributing."""


class UnprovedMinimalityError(ACSVException):
    """A critical point may be minimal, but that was neither proved nor disproved."""


class SingularPointError(ACSVException):
    """An irreducible factor of the denominator is singular at a point that may matter."""


class TangentFactorsError(ACSVException):
    """Factors of the denominator meet at a contributing point, but not transversally."""


class DegenerateHessianError(ACSVException):
    """The phase Hessian is singular at a contributing point."""


class BoundaryDirectionError(ACSVException):
    """The direction lies on a face of a point's cone where the constant is not algebraic."""


class VanishingExpansionError(ACSVException):
    """Every order that was computed is zero; the message gives the bound that is proved."""


class CombinatorialAssumptionWarning(UserWarning):
    """The answer holds provided that the series has finitely many negative coefficients."""
