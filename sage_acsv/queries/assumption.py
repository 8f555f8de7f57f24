"""The warning for an answer that rests on the paper's one unchecked hypothesis."""

from __future__ import annotations

import inspect
import warnings

from sage_acsv.errors import CombinatorialAssumptionWarning
from sage_acsv.records.theorem import COMBINATORIAL


def warn_of_assumption() -> None:
    """Warn, at the line of the user's call, that minimality was assumed."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("sage_acsv."):
        frame, level = frame.f_back, level + 1
    warnings.warn(
        f"minimality was not proved, so this answer holds provided that {COMBINATORIAL}. Pass "
        "assume_combinatorial=True if you know this, or False to be refused instead",
        CombinatorialAssumptionWarning,
        stacklevel=level,
    )
