"""A process that imports one of the two packages, and forks a child for each request.

Requests and replies are lines of JSON on standard input and output.
"""

from __future__ import annotations

import importlib
import json
import os
import sys
import warnings
from functools import partial

from benchmarks import published
from benchmarks.cases import Case
from benchmarks.isolation import run_isolated


def serve(side: str) -> None:
    """Answer requests for ``ours`` or ``published`` until standard input ends."""
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # what a package prints must not be read as a reply
    importlib.import_module("sage.all")
    warnings.simplefilter("ignore")
    if side == "published":
        published.activate()
    calls = importlib.import_module("benchmarks.calls")
    calls.prepare(side)
    for line in sys.stdin:
        request = json.loads(line)
        case, variant = Case(**request["case"]), request["variant"]
        if variant == "series":
            job = partial(calls.series, case, request["index"])
        else:
            job = partial(calls.timed, variant, case, request["seed"], "logged" in request)
        print(json.dumps(run_isolated(job, request["limit"])), file=replies, flush=True)


if __name__ == "__main__":
    serve(sys.argv[1])
