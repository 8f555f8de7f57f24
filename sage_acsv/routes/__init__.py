"""The ways to a theorem. A question about a ``Problem`` comes in, and a ``Theorem`` goes out.

``acsv/`` is the method of critical points in several variables; read its ``algorithm.py`` first.
``transfer/`` is singularity analysis in one variable. No route imports another: ``strategies.py``
chooses among them.
"""
