"""Run a function in a forked child, whose reports and result come back through a pipe."""

from __future__ import annotations

import os
import pickle
import signal
import struct
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from time import monotonic
from typing import Any, NoReturn

from sage_acsv._types import T
from sage_acsv.runtime.entry import warn
from sage_acsv.runtime.journal import Journal, current_journal, recording
from sage_acsv.runtime.processes import Expired, ProcessGroup, read_chunks
from sage_acsv.runtime.tracebacks import ChildTraceback

# The length of a message, and the seconds that it takes to unpickle, where that was measured.
_HEADER = struct.Struct("Qd")
_LARGE_MESSAGE = 10**5
_child_pid: int | None = None


def in_child() -> bool:
    """Return whether this process is one of our children, which may be killed at any time."""
    return _child_pid == os.getpid()


class _Relay(Journal):
    """The journal of a child, which passes every event to the parent."""

    def __init__(self, descriptor: int, is_limited: bool) -> None:
        super().__init__()
        self._is_limited = is_limited
        self._pipe = os.fdopen(descriptor, "wb")

    def record(self, kind: str, *details: Any) -> None:
        message = pickle.dumps((kind, *details), pickle.HIGHEST_PROTOCOL)
        start = monotonic()
        if self._is_limited and len(message) > _LARGE_MESSAGE:
            pickle.loads(message)  # the parent could not be cut off while it does the same
        self._pipe.write(_HEADER.pack(len(message), monotonic() - start) + message)
        self._pipe.flush()


def _events(descriptor: int, deadline: float | None) -> Iterator[tuple[Any, ...]]:
    """Yield the events that a child's relay sends."""
    buffer = bytearray()
    for chunk in read_chunks(descriptor, deadline):
        buffer += chunk
        while len(buffer) >= _HEADER.size:
            length, seconds = _HEADER.unpack_from(buffer)
            if len(buffer) < (end := _HEADER.size + length):
                break
            if deadline is not None and monotonic() + seconds > deadline:
                raise Expired
            yield pickle.loads(buffer[_HEADER.size : end])
            del buffer[:end]


def _portable(error: BaseException) -> BaseException:
    """Return the exception, or a stand-in if it does not survive pickling."""
    try:
        pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError(f"{type(error).__name__}: {error}")
    return error


def _flush_output() -> None:
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError, OSError, ValueError):
            if not type(stream).__module__.startswith("ipykernel"):  # its flush awaits a thread
                stream.flush()


def _serve(
    work: Callable[[], object], group: ProcessGroup, reader: int, writer: int, is_limited: bool
) -> NoReturn:
    """Be the child: never return into the caller's code, nor run its exit handlers."""
    global _child_pid
    try:
        _child_pid = os.getpid()
        os.setpgid(0, group.leader)
        os.close(group.lifeline)
        os.close(reader)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        relay = _Relay(writer, is_limited)
        try:
            with recording(relay), warnings.catch_warnings(record=True) as caught:
                try:
                    result = work()
                finally:
                    _flush_output()
                    for warning in caught:
                        relay.record("warn", str(warning.message), warning.category)
            relay.record("return", result)
        except Exception as error:
            relay.record("raise", _portable(error), ChildTraceback.of(error))
    finally:
        os._exit(0)


def _await_result(descriptor: int, deadline: float | None) -> Any:
    journal = current_journal()
    for kind, *details in _events(descriptor, deadline):
        if kind == "return":
            return details[0]
        if kind == "raise":
            raise details[0] from details[1]
        if kind == "warn":
            warn(details[0], details[1])
        else:
            journal.record(kind, *details)
    raise RuntimeError("the child process ended without a result; it may have run out of memory")


def run_forked(work: Callable[[], T], deadline: float | None = None) -> T:
    """Return ``work()``, computed in a child; raise ``Expired`` at the monotonic deadline."""
    _flush_output()  # or the child would write the buffered text a second time
    with ProcessGroup() as group:
        reader, writer = os.pipe()
        try:
            try:
                pid = os.fork()
                if pid == 0:
                    _serve(work, group, reader, writer, deadline is not None)
                group.members.append(pid)
                # Both sides set the group, so that it is set whichever runs first.
                with suppress(ProcessLookupError, PermissionError):
                    os.setpgid(pid, group.leader)
            finally:
                os.close(writer)
            return _await_result(reader, deadline)
        finally:
            os.close(reader)
