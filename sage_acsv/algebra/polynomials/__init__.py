"""Lattices, Laurent polynomials, series and small linear algebra."""
