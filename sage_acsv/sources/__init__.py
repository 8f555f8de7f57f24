"""The kinds of series that a problem can be about.

A *source* is what the user had, once it is read: a rational function, a closed form or an equation.
It gives its exact coefficients and the sentence that defines it, and it is stored as the fields of
its dataclass. Read ``source.py`` first. A new kind is one file here, and one entry of ``SOURCES``.
"""

from sage_acsv.sources.algebraic_series import BranchOfCurve, SimpleRoot
from sage_acsv.sources.closed_form import ClosedForm
from sage_acsv.sources.rational_function import RationalFunction
from sage_acsv.sources.solved_equations import SolvedEquations
from sage_acsv.sources.unexpanded_fraction import UnexpandedFraction

__all__ = [
    "BranchOfCurve",
    "ClosedForm",
    "RationalFunction",
    "SimpleRoot",
    "SolvedEquations",
    "UnexpandedFraction",
]

#: The kinds that results keep. Stored results hold the names of these classes and of their fields.
SOURCES = (RationalFunction, ClosedForm, BranchOfCurve, SimpleRoot, SolvedEquations)
