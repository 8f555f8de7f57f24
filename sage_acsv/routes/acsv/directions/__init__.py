"""All directions at once: the regions, and the leading term in each.

A rational function, perhaps with positive parameters (a ``Family``), comes in, and an ``Atlas`` of
regions and formulas goes out. Read ``partition.py`` first. The proofs are under Regions in the
manual. Four words follow the names of the stored records:

- A *wall* is a sheet of the singular variety: the factors of the denominator that have the same
  positive zeros, taken as one. It is *aligned* if they are 1 - P with P non-negative.
- A *cell* is an open set of directions whose minimal critical point moves on one stratum, the
  intersection of its *active* walls.
- A *corner* is a multiple point at which the normals of the walls span the space, so that this one
  point is the minimal one for a whole cone of directions.
- A *patch* is a region as it is printed: a cell with its inequalities and its leading terms.
"""
