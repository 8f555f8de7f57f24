"""Where imports written for 0.3.0 look for these names."""

from sage_acsv.compat.combinatorial import diagonal_asymptotics_combinatorial
from sage_acsv.compat.settings import ACSVSettings
from sage_acsv.diagonal import diagonal_asy
from sage_acsv.errors import ACSVException
from sage_acsv.queries.critical_points import (
    contributing_points_combinatorial,
    critical_points,
    minimal_critical_points_combinatorial,
)

__all__ = [
    "ACSVException",
    "ACSVSettings",
    "contributing_points_combinatorial",
    "critical_points",
    "diagonal_asy",
    "diagonal_asymptotics_combinatorial",
    "minimal_critical_points_combinatorial",
]
