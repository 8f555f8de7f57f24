"""Refusals: one class for each hypothesis that can fail, and one warning."""

from __future__ import annotations

from sage_acsv._types import Stored
from sage_acsv.account import FORMAT_VERSION, Account, check_version


class ACSVException(Exception):
    """A refusal: the input is well formed, but no theorem was proved about it.

    Its message gives the reason, and ends with the ``advice`` on what to try next.
    """

    account: Account = Account()
    # The place that refuses, or else the entry point, may know better than the class. The advice
    # joins the message only on the way out to the user, so that a reason can be quoted without it.
    advice: str = "Look at the exact terms, with diagonal_coefficients(F, r)."

    def __init__(self, *args: object, advice: str | None = None) -> None:
        super().__init__(*args)
        if advice is not None:
            self.advice = advice

    def proof(self) -> Account:
        """Return the account of the analysis, as far as it got."""
        return self.account

    def __reduce__(self) -> str | tuple[object, ...]:
        if globals().get(type(self).__name__) is not type(self):
            return super().__reduce__()  # a subclass from elsewhere has no name in the format
        data = {
            "version": FORMAT_VERSION,
            "error": type(self).__name__,
            "message": str(self),
            "advice": vars(self).get("advice"),
            "account": self.account.to_data(),
        }
        return load_error, (data,)


def load_error(data: Stored) -> ACSVException:
    """Rebuild a pickled refusal. Pickles name this function, so it must not move."""
    check_version(data, "error")
    kind = globals().get(data["error"])
    # A refusal that only a later release knows is still a refusal.
    known = isinstance(kind, type) and issubclass(kind, ACSVException)
    build = globals()[data["error"]] if known else ACSVException
    error: ACSVException = build(data["message"], advice=data.get("advice"))
    error.account = Account.from_data(data["account"])
    return error


class UnsupportedInputError(ACSVException, ValueError):
    """The input holds a function or a constant of a kind that this entry point does not take."""

    advice = (
        "Use exact constants, and in a function only arithmetic, rational powers, exp, log, and "
        "trigonometric and hyperbolic functions; for the root of an equation, use implicit_series."
    )


class PoleAtOriginError(ACSVException, ValueError):
    """A factor of the denominator, other than a monomial, vanishes at the origin."""

    advice = (
        "Check the constant term of that factor; if it is right, substitute for a variable, as x*y "
        "for y in x + y, so that only a monomial vanishes at the origin."
    )


class NoPowerSeriesError(ACSVException, ValueError):
    """A part of a closed form has no series at the origin, as ``sqrt(x)`` has none."""

    advice = (
        "Rewrite the function so that each part is analytic at 0; for a root such as sqrt(x), put "
        "x^2 for x and simplify by hand."
    )


class SizeLimitError(ACSVException, ValueError):
    """The input is past a stated limit on its size."""

    advice = (
        "Make the problem smaller: substitute for high powers of a variable, or take smaller "
        "numbers in the function or the direction."
    )


class TimeLimitError(ACSVException):
    """The time given as ``timeout`` ran out."""

    advice = "Try a larger timeout."


class InfiniteSolutionsError(ACSVException):
    """A polynomial system, such as that of the critical points, has infinitely many solutions."""

    advice = (
        "Try a nearby direction; or, if a factor depends on the monomial z^r alone, leave it out "
        "and divide the diagonal's generating function by it afterwards."
    )


class NonSeparatingFormError(ACSVException):
    """The given linear form takes the same value at two solutions."""

    advice = "Give another linear_form, or none."


class NoMinimalPointError(ACSVException):
    """No critical point is both minimal and contributing."""

    advice = "Try another direction, or look at the exact terms with diagonal_coefficients(F, r)."


class UnprovedMinimalityError(ACSVException):
    """A critical point may be minimal, but that was neither proved nor disproved."""

    advice = (
        "Try a nearby rational direction, or look at the exact terms with diagonal_coefficients(F, "
        "r)."
    )


class SingularPointError(ACSVException):
    """An irreducible factor of the denominator is singular at a point that may matter."""

    advice = (
        "Try another direction, whose minimal point may lie elsewhere, or look at the exact terms "
        "with diagonal_coefficients(F, r)."
    )


class TangentFactorsError(ACSVException):
    """Factors of the denominator meet at a contributing point, but not transversally."""

    advice = "Try a direction outside the cone of the normals of the factors through that point."


class DegenerateHessianError(ACSVException):
    """The phase Hessian at a contributing point is too singular, as with a kernel of rank two."""

    advice = "Try a nearby direction."


class BoundaryDirectionError(ACSVException):
    """The direction lies on a face of a point's cone where no formula is known."""

    advice = "Try a nearby direction, on either side of this one."


class PeriodicityError(ACSVException):
    """A limit law needs one pole on the minimal torus, and there are more."""

    advice = "Write the function in the monomials that it depends on, as z for z^2."


class VanishingExpansionError(ACSVException):
    """Every order that was computed is zero; the message gives the bound that is proved."""

    advice = "Look at the exact terms with diagonal_coefficients(F, r), or try a nearby direction."


class UndecidedError(ACSVException):
    """A question about transcendental functions was settled neither by balls nor by an identity."""

    advice = (
        "Simplify the function by hand where parts of it cancel, or look at the exact terms with "
        "diagonal_coefficients(F, r)."
    )


class OutOfScaleError(ACSVException):
    """The growth is no sum of terms ``a^n n^b log(n)^k``, as at an essential singularity."""

    advice = (
        "Such growth needs another method, such as that of saddle points; diagonal_coefficients(F, "
        "r) gives the exact terms."
    )


class CombinatorialAssumptionWarning(UserWarning):
    """The answer holds provided that the series has finitely many negative coefficients."""
