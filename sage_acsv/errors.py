"""Refusals: one class for each hypothesis that can fail, and one warning."""

from __future__ import annotations

from typing import Any

from sage_acsv.account import Account, check_version

_STORAGE_VERSION = 1


class ACSVException(Exception):
    """A refusal: the input is well formed, but no theorem was proved about it."""

    account: Account = Account()

    def proof(self) -> Account:
        """Return the account of the analysis, as far as it got."""
        return self.account

    def __reduce__(self) -> str | tuple[Any, ...]:
        if globals().get(type(self).__name__) is not type(self):
            return super().__reduce__()  # a subclass from elsewhere has no name in the format
        data = {
            "version": _STORAGE_VERSION,
            "error": type(self).__name__,
            "message": str(self),
            "account": self.account.to_data(),
        }
        return load_error, (data,)


def load_error(data: dict[str, Any]) -> ACSVException:
    """Rebuild a pickled refusal. Pickles name this function, so it must not move."""
    check_version(data, _STORAGE_VERSION, "error")
    kind = globals().get(data["error"])
    # A refusal that only a later release knows is still a refusal.
    known = isinstance(kind, type) and issubclass(kind, ACSVException)
    error: ACSVException = (globals()[data["error"]] if known else ACSVException)(data["message"])
    error.account = Account.from_data(data["account"])
    return error


class PoleAtOriginError(ACSVException, ValueError):
    """A factor of the denominator, other than a monomial, vanishes at the origin."""


class NoPowerSeriesError(ACSVException, ValueError):
    """A part of a closed form has no series at the origin, as ``sqrt(x)`` has none."""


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
    """The phase Hessian at a contributing point is too singular, as with a kernel of rank two."""


class BoundaryDirectionError(ACSVException):
    """The direction lies on a face of a point's cone where no formula is known."""


class PeriodicityError(ACSVException):
    """A limit law needs one pole on the minimal torus, and there are more."""


class VanishingExpansionError(ACSVException):
    """Every order that was computed is zero; the message gives the bound that is proved."""


class UndecidedError(ACSVException):
    """A question about transcendental functions was settled neither by balls nor by an identity."""


class OutOfScaleError(ACSVException):
    """The growth is no sum of terms ``a^n n^b log(n)^k``, as at an essential singularity."""


class CombinatorialAssumptionWarning(UserWarning):
    """The answer holds provided that the series has finitely many negative coefficients."""
