"""Exact algebra that knows nothing of asymptotics.

Sage's rationals, polynomials and balls come in; exact numbers, solutions and series go out. Each of
``numbers``, ``polynomials``, ``solving``, ``curves`` and ``functions`` uses only those before it.
Read ``numbers/exact.py`` first.
"""
