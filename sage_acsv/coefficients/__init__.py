"""Exact coefficients."""
