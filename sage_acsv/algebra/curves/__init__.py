"""Plane algebraic curves: their branches near a point, along a path, and their equations.

A polynomial ``P(t, u)`` comes in. Out go the Puiseux series of its roots ``u(t)``, their
continuations in balls, and equations for sums over them. Read ``curve.py``, then ``places.py``.
"""
