"""The warning for an answer that rests on the paper's one unchecked hypothesis."""

from __future__ import annotations

from sage_acsv.errors import CombinatorialAssumptionWarning
from sage_acsv.records.theorem import COMBINATORIAL
from sage_acsv.runtime.entry import warn


def warn_of_assumption() -> None:
    """Warn, at the line of the user's call, that minimality was assumed."""
    warn(
        f"minimality was not proved, so this answer holds provided that {COMBINATORIAL}. Pass "
        "assume_combinatorial=True if you know this, or False to be refused instead",
        CombinatorialAssumptionWarning,
    )
