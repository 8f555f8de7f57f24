"""What the contributing points add to the asymptotics: residues and saddle-point series.

Points of a model come in, which are proved to contribute, and the terms of a theorem go out
(``sum_over_points``). Read ``contribution`` first, which checks the hypotheses at one point, and
then ``saddle``, which has the integral. ``loops``, ``degenerate`` and ``quadric`` adapt it to
branch points, singular Hessians and cone points.
"""
