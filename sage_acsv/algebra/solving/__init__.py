"""Polynomial systems, solved by Singular or msolve.

Equations over Q or a real number field come in. Their finitely many solutions go out, as a proved
Kronecker representation that ``galois_orbits.py`` turns into numbers. Read ``systems.py`` first.
"""
