"""Functions in closed form: their expression trees, series and equations.

A ``Form`` comes in, which is a tree of elementary functions over rational leaves. What goes out is
its series at 0 (``taylor`` in one variable, ``germs`` in several), its polynomial equation if it
is algebraic (``as_branch``), or the same function multiplied out by its singular factors
(``summands``). Read ``form`` first, and then ``elementary``, whose table defines each function.
"""
