"""Singularity analysis in one variable, after Flajolet and Odlyzko.

A closed form, an algebraic series or a diagonal in two variables comes in, and a ``Theorem`` goes
out. Read ``singularity_analysis.py`` first. ``algebraic/`` and ``analytic/`` find the singularities
and expand there, and ``transfer_theorem.py`` turns the expansions into terms in n.
"""
