"""A formula or a limit law beside the exact coefficients of its series.

A problem and what was proved about it come in, and a table with a verdict goes out, which is
evidence and no proof. Read ``comparison.py`` first; ``distribution.py`` does the same for a law.
"""
