"""Plane algebraic curves: their branches near a point, along a path, and their equations."""
