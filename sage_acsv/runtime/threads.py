"""Keep other threads away from Sage: PARI's state exists only in the thread that started it."""

from __future__ import annotations

import threading

# Noted once, because a process that another thread forks calls that thread its main one.
_MAIN_IDENT = threading.main_thread().ident


def on_main_thread() -> bool:
    """Return whether this is the thread that started Sage, or its copy in a forked process."""
    return threading.get_ident() == _MAIN_IDENT


def require_main_thread() -> None:
    """Raise ``RuntimeError`` where PARI would crash; every public door calls this first."""
    if not on_main_thread():
        raise RuntimeError(
            "sage_acsv and its results work only in the main thread, because Sage's PARI library "
            "crashes in any other. Use processes instead, such as those of "
            "concurrent.futures.ProcessPoolExecutor; if another thread starts them, pass "
            'mp_context=multiprocessing.get_context("spawn")'
        )
