"""Whether a factor has zeros inside a polydisk. The proofs are in docs/proofs/minimality.rst.

A point comes in, and a ``Verdict`` for each factor of the denominator goes out. Read ``judge.py``
first: it tries exact tests, the paper's test on a segment, and then a search over the torus.
"""
