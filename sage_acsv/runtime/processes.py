"""Process groups that end with the block that made them, or with the process that did."""

from __future__ import annotations

import os
import select
import signal
from collections.abc import Iterator
from contextlib import AbstractContextManager, suppress
from time import monotonic, sleep

from sage_acsv.runtime.journal import tick

POLL_SECONDS = 0.1
GRACE_SECONDS = 0.5
_WATCHDOG = """trap '' TERM; read line; [ $# = 0 ] || /bin/rm -f -- "$@"; kill -s KILL 0"""


class Expired(Exception):
    """A deadline passed while waiting for another process."""


class ProcessGroup(AbstractContextManager["ProcessGroup"]):
    """A group that ends with its ``with`` block, led by a watchdog in case this process dies.

    The watchdog is a shell that reads from a pipe, the lifeline, which closes however this
    process ends. A thread could not do this, because libSingular holds the interpreter lock.
    It also removes the files in ``litter``, which a killed process could not.
    """

    def __init__(self, *litter: str) -> None:
        reader, self.lifeline = os.pipe()
        self.members: list[int] = []
        try:
            self.leader = os.posix_spawn(
                "/bin/sh",
                ["sh", "-c", _WATCHDOG, "sh", *litter],
                {},
                file_actions=[(os.POSIX_SPAWN_DUP2, reader, 0)],
                setpgroup=0,
            )
        except BaseException:
            os.close(self.lifeline)
            raise
        finally:
            os.close(reader)

    def __exit__(self, *_: object) -> None:
        """End every process of the group and collect those that are our children."""
        try:
            # SIGTERM comes first so that a member can collect its own children.
            self._signal(signal.SIGTERM)
            deadline = monotonic() + GRACE_SECONDS
            while self.members and monotonic() < deadline:
                self.members = [pid for pid in self.members if not _collect(pid, os.WNOHANG)]
                if self.members:
                    sleep(0.0005)
        finally:
            self._signal(signal.SIGKILL)
            os.close(self.lifeline)
            for pid in [*self.members, self.leader]:
                _collect(pid)

    def _signal(self, number: int) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.leader, number)


def _collect(pid: int, flags: int = 0) -> bool:
    """Wait for a child, and return whether it has ended."""
    try:
        return os.waitpid(pid, flags)[0] != 0
    except ChildProcessError:  # the user's program collects children itself
        return True


def read_chunks(descriptor: int, deadline: float | None = None) -> Iterator[bytes]:
    """Yield what arrives on a pipe until it closes, keeping the status line alive."""
    poller = select.poll()
    poller.register(descriptor, select.POLLIN)
    while True:
        wait = POLL_SECONDS if deadline is None else min(POLL_SECONDS, deadline - monotonic())
        if wait <= 0:
            raise Expired
        if poller.poll(1000 * wait):
            chunk = os.read(descriptor, 1 << 16)
            if not chunk:
                return
            yield chunk
        tick()
