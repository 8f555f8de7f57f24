"""The paper's route: analytic combinatorics in several variables.

A question about a rational function comes in, or about a closed form in several variables, and a
theorem or a limit law goes out. Read ``algorithm.py`` first: it has ``geometry/`` find the points
that contribute, and ``terms/`` expand at them. ``branched.py`` does so for powers and logarithms,
``newton/`` without elimination, and ``transcendental/`` for a denominator that is no polynomial.
"""
