"""What an analysis reports while it runs: stages, their timings, and steps of the proof."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import perf_counter
from typing import Any

from sage_acsv._types import Words
from sage_acsv.account import Sentence
from sage_acsv.runtime.progress import StatusLine

logger = logging.getLogger("sage_acsv")


class Journal:
    """The record of one analysis, kept in the process that asked for it."""

    def __init__(self, line: StatusLine | None = None) -> None:
        self.line = line
        self.stages: list[str] = []
        self.steps: list[tuple[str, Sentence]] = []
        self._marks: list[int] = []

    def record(self, kind: str, *details: Any) -> None:
        """Take in an event: a stage is entered or left, or steps are noted or dropped."""
        if kind == "note":
            self.steps.append((details[0], details[1]))
        elif kind == "mark":
            self._marks.append(len(self.steps))
        elif kind == "rewind":
            del self.steps[self._marks[-1] :]
        elif kind == "unmark":
            self._marks.pop()
        elif kind == "enter":
            self.stages.append(details[0])
        else:
            name, seconds = self.stages.pop(), details[0]
            logger.info("%s: %.4f s", name, seconds, extra={"stage": name, "seconds": seconds})
        self.tick()

    def tick(self) -> None:
        """Let the status line appear or advance."""
        if self.line is not None:
            self.line.refresh(self.stages)


_active: ContextVar[Journal | None] = ContextVar("sage_acsv_journal", default=None)


def current_journal() -> Journal:
    """Return the journal of the running analysis, or one that nobody will read."""
    return _active.get() or Journal()


@contextmanager
def recording(journal: Journal) -> Iterator[None]:
    """Send all reports of this thread to ``journal``."""
    token = _active.set(journal)
    try:
        yield
    finally:
        _active.reset(token)


@contextmanager
def stage(name: str) -> Iterator[None]:
    """Name the work of a ``with`` block, for the status line, time limits and the log."""
    journal, start = current_journal(), perf_counter()
    journal.record("enter", name)
    try:
        yield
    finally:
        journal.record("leave", perf_counter() - start)


def note(heading: str, *parts: Words) -> None:
    """Add a step to the account of the running analysis.

    The parts are text, numbers and lists of these; :mod:`sage_acsv.account` describes the marks.
    """
    current_journal().record("note", heading, Sentence(*parts))


def tick() -> None:
    """Give the status line a chance to appear; long loops call this."""
    journal = _active.get()
    if journal is not None:
        journal.tick()


@contextmanager
def tentative_steps() -> Iterator[Callable[[], None]]:
    """Yield a function that drops the steps noted in the block, if they led to no theorem."""
    journal = current_journal()
    journal.record("mark")
    try:
        yield lambda: journal.record("rewind")
    finally:
        journal.record("unmark")
