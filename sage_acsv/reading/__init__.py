"""Reading input: from whatever the user typed to a ``Problem``, polynomials and integers.

Expressions of Sage or SymPy, elements of rings, directions and keywords come in. Exact data goes
out, or an error that names its remedy. Read ``function.py`` first. A function is first recorded in
``UnexpandedSums``, where its size is checked, and only then multiplied out and factored.
"""
