"""Where imports written for 0.3.0 look for these names."""

from sage_acsv.compat.settings import ACSVSettings, GroebnerBackend, KroneckerBackend, OutputFormat

__all__ = ["ACSVSettings", "GroebnerBackend", "KroneckerBackend", "OutputFormat"]
