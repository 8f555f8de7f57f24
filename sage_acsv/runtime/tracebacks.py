"""Telling an error that is addressed to the user from a fault in the package."""

from __future__ import annotations

import opcode
import traceback
from types import FrameType

from sage_acsv.errors import ACSVException

_RAISE_STATEMENT = opcode.opmap["RAISE_VARARGS"]


class ChildTraceback(Exception):
    """The traceback of an exception in a child, shown as the cause of its copy."""

    is_for_user = False

    @classmethod
    def of(cls, error: BaseException) -> ChildTraceback:
        """Keep what pickling the error would lose."""
        record = cls("".join(traceback.format_exception(type(error), error, error.__traceback__)))
        record.is_for_user = is_for_user(error)
        return record


def is_in_package(frame: FrameType) -> bool:
    """Say whether a frame runs code of this package."""
    return str(frame.f_globals.get("__name__")).startswith("sage_acsv.")


def is_for_user(error: BaseException) -> bool:
    """Say whether an error is a refusal, or a complaint about the input.

    A complaint comes from a ``raise`` statement of ours. The same classes from Sage, from Python
    or from one of our failed operations are faults, whose tracebacks a report needs.
    """
    if isinstance(error, ACSVException):
        return True
    if isinstance(error.__cause__, ChildTraceback):
        return error.__cause__.is_for_user
    origin = error.__traceback__
    if origin is None or not isinstance(error, (ValueError, TypeError, OverflowError)):
        return False
    while origin.tb_next is not None:
        origin = origin.tb_next
    frame = origin.tb_frame
    return is_in_package(frame) and frame.f_code.co_code[origin.tb_lasti] == _RAISE_STATEMENT
