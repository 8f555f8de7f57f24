"""Accounts, time limits, interrupts, the status line, and what is left behind."""

import io
import logging
import multiprocessing
import os
import select
import signal
import sys
import tempfile
import threading
import time
import warnings
from contextlib import suppress
from fractions import Fraction
from unittest import mock

import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.all import QQ, RR, ZZ, PolynomialRing, pi, prod

from sage_acsv import CombinatorialAssumptionWarning, NoMinimalPointError, TimeLimitError
from sage_acsv.algebra.solving import msolve
from sage_acsv.algebra.solving.systems import solve
from sage_acsv.runtime import (
    isolated,
    note,
    programs,
    progress,
    run_program,
    stage,
    supervise,
    tick,
)

either_way = pytest.mark.parametrize("timeout", [None, 60])


@either_way
def test_account_and_log(timeout, caplog):
    def work():
        with stage("outer"):
            note("A", "first")
            with stage("inner"):
                isolated(note, "B", "second")
        return ZZ(7)

    with caplog.at_level(logging.INFO, "sage_acsv"):
        result, account = supervise(work, timeout)
    assert result == 7
    assert account.steps == (("A", "first"), ("B", "second"))
    assert [record.stage for record in caplog.records] == ["inner", "outer"]
    assert 0 <= caplog.records[0].seconds <= caplog.records[1].seconds


@either_way
def test_refusal_carries_the_account(timeout):
    def work():
        note("A", "first")
        raise NoMinimalPointError("none")

    with pytest.raises(NoMinimalPointError, match="none") as caught:
        supervise(work, timeout)
    assert caught.value.proof().steps == (("A", "first"),)


@either_way
def test_warnings_and_other_errors_arrive(timeout):
    def work():
        warnings.warn("assumed", CombinatorialAssumptionWarning, stacklevel=1)
        return 1 // 0

    with pytest.warns(CombinatorialAssumptionWarning), pytest.raises(ZeroDivisionError):
        supervise(work, timeout)


def test_reports_outside_an_analysis_are_dropped():
    with stage("alone"):
        note("A", "lost")
        tick()
    assert supervise(tick)[1].steps == ()


@pytest.mark.parametrize("timeout", [ZZ(60), QQ(121) / 2, RR(60), Fraction(60), 20 * pi, 10**400])
def test_kinds_of_timeout(timeout):
    assert supervise(os.getpid, timeout)[0] != os.getpid()


@pytest.mark.parametrize("timeout", [0, -1, float("nan"), "5", True, [1], 1j])
def test_bad_timeout(timeout):
    with pytest.raises((TypeError, ValueError), match="positive number of seconds"):
        supervise(tick, timeout)


def test_large_result():
    assert isolated(bytes, 10**6) == bytes(10**6)


def test_child_that_dies():
    with pytest.raises(RuntimeError, match="without a result"):
        isolated(lambda: os.kill(os.getpid(), signal.SIGKILL))


def limited_square(n):
    return supervise(lambda: n * n, 60)[0]


def test_time_limit_in_a_pool_worker():
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.map(limited_square, [2, 3]) == [4, 9]


def hard_groebner_basis():
    """Start on the cyclic 9-roots, which are out of Singular's reach over Q."""
    z = PolynomialRing(QQ, 9, "z").gens()
    system = [sum(prod((z + z)[i : i + k]) for i in range(9)) for k in range(1, 9)]
    solve([*system, prod(z) - 1], solver="singular")


def endless_program():
    run_program(["/bin/sh", "-c", "sleep 600; true"], "input")


def endless_program_elsewhere():
    """Take the branch for systems other than Linux, in whichever process this runs."""
    with mock.patch.object(programs, "REOPENS_NAMELESS_FILES", False):
        endless_program()


each_endless_task = pytest.mark.parametrize(
    "task", [hard_groebner_basis, endless_program, endless_program_elsewhere]
)


class Witness:
    """A pipe that all descendants inherit, so that it closes when the last one is gone."""

    def __init__(self):
        self.reader, self.writer = os.pipe()
        os.set_inheritable(self.writer, True)

    def sees_no_survivor(self):
        os.close(self.writer)
        with os.fdopen(self.reader, "rb", 0) as pipe:
            return bool(select.select([pipe], [], [], 10)[0]) and pipe.read() == b""


@pytest.fixture
def nothing_left(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    descriptors, witness = len(os.listdir("/dev/fd")), Witness()
    yield
    assert witness.sees_no_survivor()
    assert not list(tmp_path.iterdir())
    assert len(os.listdir("/dev/fd")) <= descriptors
    x, y = PolynomialRing(QQ, "x, y").gens()
    assert solve([x**2 - 2, y**2 - x]).P.list() == [-2, 0, 0, 0, 1]


@each_endless_task
def test_time_runs_out(task, nothing_left):
    def work():
        note("A", "first")
        with stage("finished"):
            pass
        with stage("critical points"):
            task()

    with pytest.raises(TimeLimitError, match=r'ran out .* "critical points') as caught:
        supervise(work, 0.5)
    assert caught.value.proof().steps == (("A", "first"),)


@either_way
@each_endless_task
def test_ctrl_c(task, timeout, nothing_left):
    timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            supervise(task, timeout)
    finally:
        timer.cancel()


def test_sage_alarm(nothing_left):
    try:
        with pytest.raises(AlarmInterrupt):
            alarm(0.3)
            supervise(hard_groebner_basis)
    finally:
        cancel_alarm()


@either_way
@each_endless_task
def test_children_end_with_a_killed_caller(task, timeout, nothing_left):
    caller = multiprocessing.get_context("fork").Process(target=supervise, args=(task, timeout))
    caller.start()
    caller.join(0.4)
    caller.kill()
    caller.join()
    assert caller.exitcode == -signal.SIGKILL
    caller.close()


@pytest.fixture(params=["this system", "not Linux"])
def any_system(request, monkeypatch):
    if request.param == "not Linux":
        monkeypatch.setattr(programs, "REOPENS_NAMELESS_FILES", False)


def test_program_reads_its_input(any_system, nothing_left):
    assert run_program(["/bin/sh", "-c", 'cat "$0" "$0"'], "text") == "texttext"
    assert run_program(["/bin/sh", "-c", 'cat "$0"; false'], "text") is None
    assert run_program(["/no/such/program"], "text") is None


def collect_children(*_):
    with suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass


@pytest.fixture(params=[signal.SIG_IGN, collect_children], ids=["ignored", "handled"])
def foreign_sigchld(request):
    previous = signal.signal(signal.SIGCHLD, request.param)
    yield
    signal.signal(signal.SIGCHLD, previous)


@either_way
def test_output_outlives_a_lost_exit_status(timeout, any_system, foreign_sigchld, nothing_left):
    assert supervise(lambda: run_program(["/bin/cat"], "text"), timeout)[0] == "text"
    assert isolated(abs, -1) == 1


@pytest.mark.skipif(msolve.executable() is None, reason="needs msolve")
def test_msolve_is_heard_without_its_exit_status(any_system, foreign_sigchld):
    x, y = PolynomialRing(QQ, "x, y").gens()
    assert msolve.propose([x**2 - 2, y**2 - x], (0, 1)).P.list() == [-2, 0, 0, 0, 1]


class Terminal(io.StringIO):
    def isatty(self):
        return True


class Notebook(io.StringIO):
    __module__ = "ipykernel.iostream"


def shown(monkeypatch, stdout, stderr, timeout=None):
    def work():
        with stage("minimality"):
            isolated(time.sleep, 0.35)

    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stdout)
        patch.setattr(sys, "stderr", stderr)
        supervise(work, timeout)
    return stdout.getvalue() + stderr.getvalue()


@pytest.mark.parametrize("kind, timeout", [(Terminal, None), (Terminal, 60), (Notebook, None)])
def test_status_line_appears_and_is_erased(kind, timeout, monkeypatch):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0.05)
    text = shown(monkeypatch, kind(), kind(), timeout)
    assert "minimality" in text
    *_, line, blank, end = text.split("\r")
    assert (blank, end) == (" " * len(line), "")


def test_status_line_is_silent_when_piped_or_early(monkeypatch):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 600)
    assert shown(monkeypatch, Terminal(), Terminal()) == ""
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    assert shown(monkeypatch, io.StringIO(), Terminal()) == ""


def load_slowly(seconds, parent, padding):
    assert os.getpid() != parent or not seconds, "the parent began what it had no time for"
    time.sleep(seconds)
    return len(padding)


class SlowToLoad:
    def __init__(self, seconds):
        self.arguments = seconds, os.getpid(), bytes(10**6)

    def __reduce__(self):
        return load_slowly, self.arguments


# The child cannot finish loading the first, and the second fits once but not twice.
@pytest.mark.parametrize("seconds", [600, 0.6])
def test_loading_a_large_result_is_within_the_time_limit(seconds):
    result = SlowToLoad(seconds)
    with pytest.raises(TimeLimitError):
        supervise(lambda: result, 1)


def test_a_large_result_that_loads_in_time_arrives():
    assert supervise(lambda: SlowToLoad(0), 60)[0] == 10**6
