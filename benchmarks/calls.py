"""The calls that are timed. This module is imported once ``sage_acsv`` has been chosen."""

from __future__ import annotations

import gc
import logging
import random
from collections import Counter
from collections.abc import Iterator
from time import perf_counter
from typing import Any

from sage.all import SR, ZZ, ComplexField, set_random_seed
from sage.interfaces.quit import expect_objects, expect_quitall

import sage_acsv
from benchmarks.cases import FIRST_WARM_UP, SECOND_WARM_UP, Case
from benchmarks.isolation import Record
from benchmarks.published import BACK_ENDS, MSOLVE
from benchmarks.values import series_value, tabulate

_THOUSAND_DIGITS = ComplexField(3325)
_OPTIONS = {
    "ours": {"assume_combinatorial": True},
    "digits": {"assume_combinatorial": True},
    "symbolic": {"assume_combinatorial": True, "as_symbolic": True},
    "singular": {"assume_combinatorial": True, "solver": "singular"},
}


class StageTimes(logging.Handler):
    """The total seconds of each stage that the package logs."""

    def __init__(self) -> None:
        super().__init__()
        self.seconds: Counter[str] = Counter()

    def emit(self, record: logging.LogRecord) -> None:
        if hasattr(record, "stage"):
            self.seconds[record.stage] += record.seconds


def _listen(is_logged: bool) -> StageTimes:
    times = StageTimes()
    if is_logged:
        logger = logging.getLogger("sage_acsv")
        logger.setLevel(logging.INFO)
        logger.addHandler(times)
    return times


def _arguments(case: Case) -> tuple[Any, list[Any]]:
    return SR(case.function), [ZZ(entry) for entry in case.direction]


def _call(variant: str, case: Case, F: Any, r: list[Any]) -> tuple[Any, Record]:
    """Return the answer, and what else the variant reports."""
    if variant in BACK_ENDS:
        terms = ZZ(case.terms + case.vanishing_orders)
        function = sage_acsv.diagonal_asymptotics_combinatorial
        return function(F, r=r, expansion_precision=terms, output_format="tuple"), {}
    if variant == "default":
        result = sage_acsv.analyze(F, r, expansion_precision=ZZ(case.terms))
        return result.tuples(), {"assumptions": len(result.assumptions)}
    answer = sage_acsv.diagonal_asy(F, r, expansion_precision=ZZ(case.terms), **_OPTIONS[variant])
    if variant == "digits":
        str([(_THOUSAND_DIGITS(term[0]), _THOUSAND_DIGITS(term[3])) for term in answer])
    return answer, {}


def _warm_up(variant: str, case: Case) -> None:
    str(_call(variant, case, *_arguments(case))[0])


def prepare(side: str) -> None:
    """Load what a side imports lazily, and stop the programs that forks cannot share."""
    _warm_up(side, FIRST_WARM_UP)
    expect_quitall()
    gc.collect()  # or every fork could inherit a full collection that is about to fall due


def _interface_groups() -> list[int]:
    """Return the process groups of the programs that Sage runs on terminals of their own."""
    interfaces = [reference() for reference in expect_objects]
    return [each.pid() for each in interfaces if each is not None and each.is_running()]


def _failure(error: Exception) -> Record:
    refused = any(kind.__name__ == "ACSVException" for kind in type(error).__mro__)
    message = " ".join(f"{type(error).__name__}: {error}".split())
    return {"status": "refused" if refused else "crashed", "message": message[:120]}


def timed(variant: str, case: Case, seed: int, is_logged: bool) -> Iterator[Record]:
    """Warm up, time one call with the printing of its answer, and evaluate that answer."""
    if variant == MSOLVE:  # each call has a process of its own, so this does not last
        sage_acsv.ACSVSettings.set_default_kronecker_backend("msolve")
    _warm_up(variant, SECOND_WARM_UP)
    set_random_seed(seed)
    random.seed(seed)
    arguments, times = _arguments(case), _listen(is_logged)
    yield {"status": "running", "groups": _interface_groups()}
    start = perf_counter()
    try:
        answer, facts = _call(variant, case, *arguments)
        str(answer)
    except Exception as error:
        yield _failure(error)
        return
    seconds = perf_counter() - start
    yield {"status": "answered", "seconds": seconds, "stages": dict(times.seconds), **facts}
    if variant not in ("symbolic", "digits"):
        yield tabulate(answer)


def series(case: Case, index: int) -> Iterator[Record]:
    """Compute one exact coefficient of the diagonal, from the series alone."""
    yield {"status": "running"}
    coefficients = sage_acsv.diagonal_coefficients(*_arguments(case), index + 1)
    yield {"status": "answered", "value": series_value(coefficients[index])}
