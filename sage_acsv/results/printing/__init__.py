"""Formulas for people to read.

A theorem, a law or an atlas comes in, and lines go out as ``Piece`` objects, each in Sage's syntax
and in LaTeX. Read ``notation.py`` first, and then ``formula.py``. ``numerals.py`` writes a single
number, and ``breaking.py`` and ``typeset.py`` fit the LaTeX to a page or a notebook.
"""
