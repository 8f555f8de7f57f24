"""Run an external program so that neither it nor its input file can be left behind."""

from __future__ import annotations

import os
import signal
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from sage_acsv.runtime.forking import in_child
from sage_acsv.runtime.processes import process_group, read_chunks


@contextmanager
def _group_to_join() -> Iterator[int]:
    """Provide a process group that ends when the analysis is cut off."""
    if not in_child():
        with process_group() as group:
            yield group.leader
        return
    # A child has such a group already. When told to end, it first collects the program.
    previous = signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    try:
        yield os.getpgrp()
    finally:
        signal.signal(signal.SIGTERM, previous)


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
        return output if os.waitpid(pid, 0)[1] == 0 else None
    finally:
        os.close(reader)


def run_program(command: Sequence[str], text: str) -> str | None:
    """Run ``command`` followed by the name of a file that holds ``text``.

    Return its standard output, or ``None`` if it cannot be started or fails.
    """
    # Linux can reopen a file that has no name, and such a file survives no kill.
    nameless = sys.platform == "linux"
    make_file = tempfile.TemporaryFile if nameless else tempfile.NamedTemporaryFile
    try:
        with _group_to_join() as group, make_file() as file:
            file.write(text.encode())
            file.seek(0)
            name = "/dev/stdin" if nameless else file.name
            output = _output([*command, name], file.fileno(), group)
    except OSError as error:
        if error.errno is None:  # not the system's, but a TimeoutError of the user's own alarm
            raise
        return None
    return None if output is None else output.decode(errors="replace")
