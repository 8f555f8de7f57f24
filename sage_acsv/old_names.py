"""Where pickles of checks look for classes that have since moved or changed.

Versions 1 and 2 stored a check object by object, each under the path that its class then had.
"""

import sys
from collections import namedtuple
from importlib import import_module

from sage_acsv import asymptotics
from sage_acsv.algebra import numbers
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.records import theorem


class _Attributes:
    """Holds those of an old record, until ``results.storage.released`` has converted it."""


for _old, _new in {
    "problem": "records.problem",
    "algebra.lattice": "algebra.polynomials.lattice",
    "algebra.roots": "algebra.numbers.roots",
    "results.check": "results.checking.check",
    "results.comparison": "results.checking.comparison",
    "results.formula": "results.printing.formula",
    "results.notation": "results.printing.notation",
}.items():
    sys.modules[f"sage_acsv.{_old}"] = import_module(f"sage_acsv.{_new}")

vars(numbers).update(Number=Number)
vars(asymptotics).update(Asymptotics=_Attributes, Term=_Attributes)
vars(asymptotics).update(Fibre=theorem.Fibre, PowerProduct=theorem.PowerProduct)
vars(theorem).update(Term=_Attributes, Shape=namedtuple("Shape", "power pi_power gammas logs"))
