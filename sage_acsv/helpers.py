"""Where imports written for 0.3.0 look for these names."""

from sage_acsv.compat.terms import Term, get_expansion_terms
from sage_acsv.errors import ACSVException

__all__ = ["ACSVException", "Term", "get_expansion_terms"]
