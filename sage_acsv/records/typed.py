"""A rational function that has not been multiplied out."""

from __future__ import annotations

from typing import NamedTuple

from sage_acsv.algebra.functions.program import Program, Term
from sage_acsv.records.problem import Problem


class UnexpandedFraction(NamedTuple):
    """The function of ``problem``, which holds it as a form, is the term ``top`` of ``program``.

    No divisor in it vanishes at the origin.
    """

    problem: Problem
    program: Program
    top: Term
