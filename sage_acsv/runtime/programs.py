"""Run an external program so that neither it nor its input file can be left behind."""

from __future__ import annotations

import os
import secrets
import signal
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import IO

from sage_acsv.runtime.forking import in_child
from sage_acsv.runtime.processes import ProcessGroup, read_chunks

# Linux can reopen a file that has no name, and such a file survives no kill. Elsewhere
# /dev/stdin shares its position with all who open it, and msolve reads its input several times.
REOPENS_NAMELESS_FILES = sys.platform == "linux"


@contextmanager
def _group_to_join() -> Iterator[int]:
    """Provide a process group that ends when the analysis is cut off."""
    if not in_child():
        with ProcessGroup() as group:
            yield group.leader
        return
    # A child has such a group already. When told to end, it first collects the program.
    previous = signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    try:
        yield os.getpgrp()
    finally:
        signal.signal(signal.SIGTERM, previous)


@contextmanager
def _input_file() -> Iterator[tuple[IO[bytes], str]]:
    """Provide a file, and the name under which a program that has it as its input opens it."""
    if REOPENS_NAMELESS_FILES:
        with tempfile.TemporaryFile() as nameless:
            yield nameless, "/dev/stdin"
        return
    name = os.path.join(tempfile.gettempdir(), f"sage_acsv-{secrets.token_hex(16)}")
    # The watchdog starts before the file exists, in a group that no kill of ours reaches.
    with ProcessGroup(name):
        try:
            with open(name, "x+b", opener=lambda path, flags: os.open(path, flags, 0o600)) as file:
                yield file, name
        finally:
            with suppress(FileNotFoundError):
                os.unlink(name)


def _known_to_have_failed(pid: int) -> bool:
    try:
        return os.waitpid(pid, 0)[1] != 0
    except ChildProcessError:  # SIGCHLD is ignored, or the user's handler took the status
        return False


def _output(command: list[str], source: int, group: int) -> bytes | None:
    reader, writer = os.pipe()
    actions = [
        (os.POSIX_SPAWN_DUP2, source, 0),
        (os.POSIX_SPAWN_DUP2, writer, 1),
        (os.POSIX_SPAWN_OPEN, 2, os.devnull, os.O_WRONLY, 0),
    ]
    try:
        try:
            pid = os.posix_spawn(
                command[0], command, os.environ, file_actions=actions, setpgroup=group
            )
        finally:
            os.close(writer)
        try:
            output = b"".join(read_chunks(reader))
        except BaseException:
            with suppress(OSError):
                os.kill(pid, signal.SIGKILL)
                os.waitpid(pid, 0)
            raise
        return None if _known_to_have_failed(pid) else output
    finally:
        os.close(reader)


def run_program(command: Sequence[str], text: str) -> str | None:
    """Run ``command`` followed by the name of a file that holds ``text``.

    Return its standard output, or ``None`` if it cannot be started or reports a failure. That
    report is lost where SIGCHLD is ignored, so the caller must verify the output.
    """
    try:
        with _group_to_join() as group, _input_file() as (file, name):
            file.write(text.encode())
            file.seek(0)
            output = _output([*command, name], file.fileno(), group)
    except OSError as error:
        if error.errno is None:  # not the system's, but a TimeoutError of the user's own alarm
            raise
        return None
    return None if output is None else output.decode(errors="replace")
