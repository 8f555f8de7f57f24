"""The results that the user holds, and their views.

A ``Theorem``, a ``Gaussian`` law or an ``Atlas`` comes in, with the account of its proof. Formulas,
values, symbolic expressions, checks, pictures and pickles go out. Read ``expansion.py`` first: each
of its methods leads to one view. ``law.py`` and ``directions.py`` hold the two other results.
"""
