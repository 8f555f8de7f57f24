"""Smooth points of a factor in closed form: found numerically, and proved minimal with balls.

A problem about a closed form in several variables comes in, and a theorem or a limit law goes out.
Read ``theorems`` first. It has the points found and proved in ``contributing``, and their terms
computed in ``smooth``.
"""
