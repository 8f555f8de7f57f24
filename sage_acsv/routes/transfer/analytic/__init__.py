"""Closed forms with exp, log and sines: a sweep of the disk finds their singularities.

A ``Form`` in one variable comes in. What goes out is its singularities, one circle after another,
each with its expansion in powers and logarithms. Read ``singularities`` first. It takes the points
from ``sweep``, which covers the plane with ``cells`` and ``zero_free_disks``, and the terms from
``local_expansions``.
"""
