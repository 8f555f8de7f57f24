"""A check against two exact coefficients, for series that are too slow to extrapolate."""

from sage.all import RR

from sage_acsv import analyze
from sage_acsv.reading.negative_exponents import read_series


def assert_error_falls(F, r, orders, n):
    """Doubling n must divide the relative error by about 2^orders, which a wrong term prevents."""
    result = analyze(F, r, expansion_precision=orders)
    exact = read_series(F, r).source.coefficients([[m * e for e in r] for m in (n, 2 * n)], 100)
    values = (RR(v.real().mid() if hasattr(v, "mid") else v) for v in exact)
    first, second = (abs(v / result(m) - 1) for v, m in zip(values, (n, 2 * n)))
    assert second < 1e-3 and second < first / 2 ** (orders - 0.4), (first, second, result)
