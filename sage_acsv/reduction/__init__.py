"""From a problem to an easier one with the same diagonal, and from that one's terms back.

A ``Problem`` comes in. What goes out is a ``Model`` in the fewest variables, the reason why the
diagonal is eventually zero, or simpler problems for the strategies. Read ``models.py`` first.
"""
