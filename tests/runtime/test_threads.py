"""Other threads get an error that points to processes, and processes work."""

import inspect
import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from sage.all import SR

import sage_acsv
from sage_acsv import analyze, diagonal_coefficients

x, y = SR.var("x, y")
DELANNOY = 1 / (1 - x - y - x * y)
FUNCTIONS = [name for name in sage_acsv.__all__ if inspect.isfunction(getattr(sage_acsv, name))]
ARGUMENTS = {
    "kronecker": ([x**2 - 2, y - x], [x, y]),
    "kronecker_representation": ([x**2 - 2, y - x], [x, y]),
    "limit_law": (DELANNOY, x),
}


def in_thread(function, *args, **keywords):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(function, *args, **keywords).result()


def in_process(method, function, *args):
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context(method)) as pool:
        return pool.submit(function, *args).result()


def refused():
    return pytest.raises(RuntimeError, match=r"only in the main thread.*ProcessPoolExecutor")


@pytest.mark.parametrize("name", sorted(set(FUNCTIONS) - {"get_expansion_terms"}))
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
