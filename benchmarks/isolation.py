"""Run one job in a forked child with a time limit, and leave no process behind."""

from __future__ import annotations

import multiprocessing
import os
import resource
import signal
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

Record = dict[str, Any]
Job = Callable[[], Iterator[Record]]

# Seconds for a step that is not timed: the warm-up, or the evaluation of the answer.
UNTIMED_LIMIT = 30.0


def run_isolated(job: Job, limit: float) -> Record:
    """Return the merged records that ``job`` yields in a child, and the child's peak memory.

    The step after a record with the status ``running`` has ``limit`` seconds. Under ``groups``
    a record may name further process groups that the job started, which end with it.
    """
    record: Record = {"status": "starting"}
    reader, writer = multiprocessing.Pipe(duplex=False)
    pid = os.fork()
    if pid == 0:
        _serve(job, writer)
    try:
        writer.close()
        _collect(reader, limit, record)
    finally:
        reader.close()
        usage = _end(pid, record.pop("groups", []))
    unit = 1 if sys.platform == "darwin" else 1024
    return {**record, "megabytes": round(usage.ru_maxrss * unit / 1e6)}


def _serve(job: Job, writer: Connection) -> None:
    try:
        os.setsid()
        for record in job():
            writer.send(record)
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(0)


def _collect(reader: Connection, limit: float, record: Record) -> None:
    """Merge the child's records into ``record``, until it ends or a step takes too long."""
    with suppress(EOFError):
        while reader.poll(limit if record["status"] == "running" else UNTIMED_LIMIT):
            record.update(reader.recv())
        if record["status"] == "running":
            record.update(status="timeout", seconds=limit)
    if record["status"] in ("starting", "running"):
        record.update(status="crashed", message="the process gave no result")


def _end(pid: int, groups: list[int]) -> resource.struct_rusage:
    """Kill the child, its process group and the further groups, and return what it used."""
    os.kill(pid, signal.SIGKILL)
    for group in (pid, *groups):
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(group, signal.SIGKILL)
    return os.wait4(pid, 0)[2]
