"""The contributing points for factors ``1 - P`` with P non-negative, with no elimination.

A model comes in (``expanded``), or a rational function as it was typed (``unexpanded``). Out comes
a theorem, or the exception ``Declined``, after which elimination may still succeed. Read
``optimum`` first: it finds the positive point in floating point, and then proves it.
"""
