"""The sums of some forms, as ``newton/descent.py`` reads them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.functions.sums_of_products import constant_term, divisors_in, sums_in


class Program:
    """Sums that are numbered by the ``id`` of their forms."""

    def __init__(self, forms: Sequence[Form]) -> None:
        self.constants = {k: constant_term(form) for k, form in divisors_in(forms).items()}
        self.sums = {
            k: [(c, e, [(id(base), m) for base, m in powers]) for c, e, powers in terms]
            for k, terms in sums_in(forms).items()
        }

    def needed(self, _: Iterable[int]) -> list[int]:
        """Return all sums, inner ones first."""
        return list(self.sums)

    def divisors(self, _: Iterable[int]) -> list[int]:
        """Return the sums by which some sum divides."""
        return list(self.constants)
