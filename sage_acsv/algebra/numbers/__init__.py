"""Exact numbers, the balls that enclose them, and roots of equations.

Rationals, polynomials and equations come in. Out comes a ``Number``, an expression graph whose
comparisons are decided by balls if possible, and by algebra otherwise. Read ``exact.py`` first.
``balls.py`` compares balls, and says how their precision is raised.
``iteration.py`` and ``recovery.py`` only guess, and their callers prove what they use.
"""
