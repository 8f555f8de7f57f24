"""Exact coefficients of a series.

A rational function or a closed form comes in, with the indices that are wanted. What goes out is
the coefficients: rationals where they are, and otherwise exact numbers or balls. Read
``of_fractions`` first; ``of_closed_forms`` reduces several variables to one, and expands in that.
"""
