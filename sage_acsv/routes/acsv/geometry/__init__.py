"""Which points contribute to the asymptotics.

A ``Model`` comes in, and its contributing points go out, in *levels* of equal exponential growth.
Read ``critical.py`` first, for the critical points on each *stratum* (intersection of factors), and
then ``dominant.py``, which has ``minimality/`` test them and collects those on the minimal torus.
"""
