"""The names that notebooks written for the published ``sage-acsv`` 0.3.0 use.

They take that package's arguments, call ``analyze``, and return its three formats. Read
``combinatorial.py`` first.
"""

from sage_acsv.compat.settings import ACSVSettings, GroebnerBackend, KroneckerBackend, OutputFormat
from sage_acsv.compat.terms import Term

# Pickles of earlier releases look for these classes here.
__all__ = ["ACSVSettings", "GroebnerBackend", "KroneckerBackend", "OutputFormat", "Term"]
