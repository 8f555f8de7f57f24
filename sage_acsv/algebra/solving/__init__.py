"""Kronecker representations of polynomial systems, from Singular or msolve."""
