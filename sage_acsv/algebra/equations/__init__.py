"""Series that are given by equations.

Equations in some unknowns come in, each a ``Form``. What goes out is a form for each unknown, in
which a ``SYSTEM`` node stands for the solution of equations that cannot be taken apart. Read
``system`` first, and then ``blocks``, which takes equations apart. ``polydisks`` proves that a
solution exists near a point, ``polya`` treats the terms ``A(x^k)``, and ``elimination`` finds the
minimal polynomial of a solution that is algebraic.
"""
