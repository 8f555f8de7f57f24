"""Run one analysis, with its account and under its time limit."""

from __future__ import annotations

import math
from collections.abc import Callable
from time import monotonic

from sage_acsv._types import T, UserInput
from sage_acsv.account import Account
from sage_acsv.errors import ACSVException, TimeLimitError
from sage_acsv.runtime.forking import in_child, run_forked
from sage_acsv.runtime.journal import Journal, current_journal, recording
from sage_acsv.runtime.processes import Expired
from sage_acsv.runtime.progress import StatusLine
from sage_acsv.runtime.threads import require_main_thread


def _read_seconds(timeout: UserInput) -> float:
    message = f"timeout must be a positive number of seconds or None, not {timeout!r}"
    if isinstance(timeout, (bool, str, bytes, bytearray)):
        raise TypeError(message)
    try:
        seconds = float(timeout)
    except OverflowError:
        seconds = math.inf if timeout > 0 else -math.inf
    except (TypeError, ValueError):
        raise TypeError(message) from None
    if not seconds > 0:
        raise ValueError(message)
    return seconds


def _run_limited(work: Callable[[], T], seconds: float, journal: Journal) -> T:
    try:
        return run_forked(work, monotonic() + seconds)
    except Expired:
        where = f'in the stage "{" > ".join(journal.stages)}"'
        raise TimeLimitError(
            f"the time ran out after {seconds:g} s, "
            f"{where if journal.stages else 'outside any named stage'}"
        ) from None


def supervise(work: Callable[[], T], timeout: UserInput = None) -> tuple[T, Account]:
    """Return ``work()`` and the account of the steps that it noted.

    A refusal carries the steps so far. With a ``timeout``, in seconds, the work runs in a
    child process, and its result must be picklable.
    """
    require_main_thread()
    seconds = None if timeout is None else _read_seconds(timeout)
    line = StatusLine()
    journal = Journal(None if in_child() else line)
    try:
        with recording(journal):
            result = work() if seconds is None else _run_limited(work, seconds, journal)
    except ACSVException as error:
        error.account = Account(journal.steps).refused(error)
        raise
    finally:
        line.clear()
    return result, Account(tuple(journal.steps))


def isolated(function: Callable[..., T], *args: object) -> T:
    """Return ``function(*args)``, computed where cutting it off does no harm.

    An interrupt can leave libSingular broken, so long calls to it belong in a child process.
    """
    if in_child():
        return function(*args)
    journal = current_journal()
    depth = len(journal.stages)
    try:
        return run_forked(lambda: function(*args))
    finally:
        del journal.stages[depth:]  # a child that is cut off never leaves its stages
