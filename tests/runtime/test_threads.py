"""Other threads get an error that points to processes, and processes work."""

import inspect
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from sage.all import AA, SR, SageObject, latex

import sage_acsv
from sage_acsv import all_directions, analyze, diagonal_coefficients, limit_law

x, y = SR.var("x, y")
DELANNOY = 1 / (1 - x - y - x * y)
TILINGS = 1 / (1 - x - x**2 * y)
FUNCTIONS = [name for name in sage_acsv.__all__ if inspect.isfunction(getattr(sage_acsv, name))]
ARGUMENTS = {
    "algebraic_series": (y - 1 - x * y**2, y),
    "implicit_series": (y - 1 - x * y**2, y, 1),
    "kronecker": ([x**2 - 2, y - x], [x, y]),
    "kronecker_representation": ([x**2 - 2, y - x], [x, y]),
    "limit_law": (TILINGS, x),
}


def in_thread(function, *args, **keywords):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(function, *args, **keywords).result()


def in_process(method, function, *args):
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context(method)) as pool:
        return pool.submit(function, *args).result()


def refused():
    return pytest.raises(RuntimeError, match=r"only in the main thread.*ProcessPoolExecutor")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_function_refuses(name):
    with refused():
        in_thread(getattr(sage_acsv, name), *ARGUMENTS.get(name, (DELANNOY,)))


def test_refusal_comes_before_the_child_of_a_time_limit():
    with refused():
        in_thread(analyze, DELANNOY, timeout=60)
    assert diagonal_coefficients(DELANNOY, count=4) == [1, 3, 13, 63]


def test_process_forked_by_another_thread_refuses():
    with refused():
        in_thread(in_process, "fork", analyze, DELANNOY)


def test_process_spawned_by_another_thread_works():
    assert in_thread(in_process, "spawn", analyze, 1 / (1 - x - y)).terms[0][0] == 4


@pytest.mark.parametrize(
    "make",
    [
        lambda: analyze(DELANNOY),
        lambda: analyze(DELANNOY).check(count=8),
        lambda: limit_law(TILINGS, x),
        lambda: all_directions(DELANNOY),
        lambda: all_directions(DELANNOY).regions[0],
    ],
    ids=["expansion", "check", "law", "directions", "region"],
)
def test_every_view_refuses(make):
    result = make()
    names = [name for name in dir(result) if name[0] != "_" and not hasattr(SageObject, name)]
    assert names
    for name in [*names, "__repr__", "_repr_html_", *["__call__"] * callable(result)]:
        with refused():
            in_thread(lambda name=name: getattr(result, name)())


@pytest.mark.parametrize(
    "call",
    [
        (analyze, DELANNOY),
        (analyze, 1 / (1 - x**5 - 3 * x**10)),
        (analyze, 1 / (1 - x - y), [SR(2).sqrt(), 1]),
        (analyze, 1 / (1 - x - y), [AA(2).sqrt() + AA(3).sqrt(), 1]),
        (limit_law, TILINGS, x),
        (all_directions, DELANNOY / (1 - 2 * x - y / 3)),
    ],
    ids=["algebraic", "periodic", "irrational", "irrational sum", "law", "directions"],
)
def test_results_pass_through_the_threads_of_a_pool(call):
    here, there = call[0](*call[1:]), in_process("fork", *call)
    # Sent on before its first view, and after it, and as computed here.
    for result in (there, there, here):
        copy = pickle.loads(in_thread(pickle.dumps, result))
        assert type(result) is type(here)
        assert repr(copy) == repr(result) == repr(here)
        assert latex(copy) == latex(here)
