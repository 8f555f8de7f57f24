"""Hold the formula for a series against its coefficients."""

from sage.all import SR, ComplexField
from sage.misc.sage_eval import sage_eval
from sage.symbolic.function_factory import function

import sage_acsv
from sage_acsv import analyze
from sage_acsv.reading.function import read_problem

FIELD = ComplexField(200)
NAMES = {name: SR.var(name) for name in "abcktxyz"}


def typed(text):
    """What a user gets at the Sage prompt, with A and B as functions."""
    functions = {name: function(name) for name in "AB"}
    return sage_eval(text, {**vars(sage_acsv), **NAMES, **functions})


def relative_errors(F, orders, index):
    """The distance from the series near half an index and near it, over the coefficients' size."""
    result = analyze(F, expansion_precision=orders)
    growth = FIELD(result.error_term[0].n(200))
    for first in (index // 2, index):
        ns = range(first, first + 6)
        exact = read_problem(F).source.coefficients([[n] for n in ns], 150)
        exact = [FIELD(c.mid() if hasattr(c, "mid") else c) for c in exact]
        gaps = [abs((result(n, prec=200) - c) / growth**n) for n, c in zip(ns, exact)]
        yield max(gaps) / max(abs(c / growth**n) for n, c in zip(ns, exact))


def assert_converges(F, orders=3, index=200):
    """Doubling n must divide the error by about 2^orders, which a wrong term prevents."""
    first, second = relative_errors(F, orders, index)
    assert second < 1e-3 and (second < 1e-30 or second < first / 2 ** (orders - 0.5)), (
        first,
        second,
    )
