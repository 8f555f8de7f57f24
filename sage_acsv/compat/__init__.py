"""The names that notebooks written for the published ``sage-acsv`` 0.3.0 use."""

from sage_acsv.compat.settings import ACSVSettings, GroebnerBackend, KroneckerBackend, OutputFormat
from sage_acsv.compat.terms import Term

# Pickles of earlier releases look for these classes here.
__all__ = ["ACSVSettings", "GroebnerBackend", "KroneckerBackend", "OutputFormat", "Term"]
