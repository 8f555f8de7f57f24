"""Lattices, Laurent polynomials, series and small linear algebra.

Sage's polynomials come in; their factors, values, truncated series and monomial changes of
variables go out, mostly as plain lists and dicts over any scalars. Read ``laurent.py`` first.
"""
