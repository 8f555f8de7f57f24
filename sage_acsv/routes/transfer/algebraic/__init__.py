"""Algebraic series: one root of a curve, or the sum of residues that a diagonal is.

An algebraic closed form (``root.py``) or a model in two variables (``residues.py``) comes in, and
becomes a sum over roots of curves. Out go its singularities, circle by circle, for the transfer
theorem (``singular_circles.py``); or its minimal polynomial and recurrence (``annihilators.py``).
Read ``sheets.py`` first.
"""
