"""The entry points beside ``analyze``: coefficients, critical points, laws, regions and series.

Each takes what the user typed, has it read, puts a question to ``strategies.py``, and returns a
result. ``limit_law.py`` shows the pattern; read it first.
"""
