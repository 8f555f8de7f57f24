"""The status line that long work shows in a terminal or a notebook."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Sequence
from contextlib import suppress
from time import monotonic
from typing import TextIO

QUIET_SECONDS = 2.0
REFRESH_SECONDS = 0.2


def _interactive_stream() -> TextIO | None:
    """Return the stream of a terminal or a notebook, or ``None`` if output is piped."""
    if type(sys.stdout).__module__.startswith("ipykernel"):
        return sys.stdout  # a notebook would paint standard error red
    with suppress(AttributeError, OSError, ValueError):
        if sys.stdout.isatty() and sys.stderr.isatty():
            return sys.stderr
    return None


class StatusLine:
    """One line, rewritten in place, that names the current stage."""

    def __init__(self) -> None:
        self._start = monotonic()
        self._due = self._start + QUIET_SECONDS
        self._width = 0

    def refresh(self, stages: Sequence[str]) -> None:
        """Show the stages, unless it is too early."""
        now = monotonic()
        if now < self._due:
            return
        self._due = now + REFRESH_SECONDS
        text = f"sage_acsv [{now - self._start:.0f} s] {' > '.join(stages) or 'working'}"
        # A line that wraps cannot be rewritten.
        text = text.ljust(self._width)[: shutil.get_terminal_size().columns - 1]
        self._width = len(text)
        self._write("\r" + text)

    def clear(self) -> None:
        """Erase the line, if there is one."""
        if self._width:
            self._write("\r" + " " * self._width + "\r")
            self._width = 0

    @staticmethod
    def _write(text: str) -> None:
        stream = _interactive_stream()
        if stream is not None:
            with suppress(OSError, ValueError):  # a closed terminal must not cost the result
                stream.write(text)
                stream.flush()
