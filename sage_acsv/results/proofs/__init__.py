"""The account of a proof, written out as a document.

An ``Account`` comes in, whose sentences hold exact numbers and marked formulas, and text, HTML or
LaTeX goes out. Read ``document.py`` first. ``statements.py`` adds the theorem to the account,
``glossary.py`` writes its numbers, and ``marks.py`` and ``mathematics.py`` typeset its formulas.
"""
