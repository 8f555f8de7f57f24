"""Ask the two servers for measurements, one at a time."""

from __future__ import annotations

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from math import inf
from pathlib import Path

from benchmarks.cases import Case
from benchmarks.isolation import Record
from benchmarks.published import BACK_ENDS, ROOT

# A call is not repeated once its runs have taken this many seconds together.
ENOUGH_SECONDS = 1.0


@dataclass
class Runner:
    """The servers of both sides, with the time limit and the most runs of one call."""

    servers: dict[str, subprocess.Popen[str]]
    limit: float
    repeats: int

    def ask(self, case: Case, variant: str, **details: float) -> Record:
        """Return the record of one child process."""
        side = "published" if variant in BACK_ENDS else "ours"
        server = self.servers[side]
        request = {"case": asdict(case), "variant": variant, "limit": self.limit, **details}
        print(json.dumps(request), file=server.stdin, flush=True)
        reply = server.stdout.readline()
        if not reply:
            raise RuntimeError(f"the server for {side!r} ended; its error is printed above")
        return json.loads(reply)

    def measure(self, case: Case, variant: str, limit: float = inf) -> Record:
        """Return the fastest run of a call, or its first run if that gave no answer.

        Our stages are timed in one more run, which does not count.
        """
        runs: list[Record] = []
        while len(runs) < self.repeats and sum(run["seconds"] for run in runs) < ENOUGH_SECONDS:
            run = self.ask(case, variant, seed=len(runs), limit=min(limit, self.limit))
            if run["status"] != "answered":
                break
            runs.append(run)
        best = min(runs, key=lambda run: run["seconds"], default=run)
        if runs and variant not in BACK_ENDS:
            # Logging takes time, and neither users nor the other package have it on.
            logged = self.ask(case, variant, seed=0, logged=True)
            logged = logged if logged["status"] == "answered" else best
            best.update(stages=logged["stages"], logged_seconds=logged["seconds"])
        return best


def _start(side: str) -> subprocess.Popen[str]:
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    return subprocess.Popen(
        [sys.executable, "-m", "benchmarks.server", side],
        cwd=ROOT,
        env={**os.environ, "PATH": path, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


@contextmanager
def running(limit: float, repeats: int) -> Iterator[Runner]:
    """Provide a runner, whose servers end with the ``with`` block."""
    with _start("ours") as ours, _start("published") as published:
        yield Runner({"ours": ours, "published": published}, limit, repeats)
