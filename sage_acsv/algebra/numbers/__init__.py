"""Exact algebraic numbers, the balls that enclose them, and roots of polynomials."""
