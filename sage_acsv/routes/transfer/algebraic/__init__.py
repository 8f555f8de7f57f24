"""Algebraic series: one root of a curve, or the sum of residues that a diagonal is."""
