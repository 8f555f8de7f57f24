"""All directions at once: the regions, and the leading term in each (see docs/regions.rst)."""
