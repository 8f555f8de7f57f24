"""Reading input: from whatever the user typed to a ``Problem``, polynomials and integers.

Expressions of Sage or SymPy, elements of rings, directions and keywords come in. Exact data goes
out, or an error that names its remedy. Read ``function.py`` first. A function is first recorded in
``UnexpandedSums``, where its size is checked, and only then multiplied out and factored.
"""

from sage_acsv.reading.fractions import read_linear_form, read_polynomial
from sage_acsv.reading.function import read_problem, read_rational_problem
from sage_acsv.reading.negative_exponents import read_series
from sage_acsv.reading.numbers import read_count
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
