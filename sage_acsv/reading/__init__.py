"""Reading input: from whatever the user typed to a ``Problem``, polynomials and integers.

A function is first recorded as a ``Formula``, unexpanded, which is where its size is checked.
Only then are its sums multiplied out and its denominators factored.
"""

from sage_acsv.reading.function import read_problem, read_rational_problem
from sage_acsv.reading.negative_exponents import read_series
from sage_acsv.reading.numbers import read_count
from sage_acsv.reading.polynomials import read_linear_form, read_polynomial
from sage_acsv.reading.variables import variable_name

__all__ = [
    "read_count",
    "read_linear_form",
    "read_polynomial",
    "read_problem",
    "read_rational_problem",
    "read_series",
    "variable_name",
]
