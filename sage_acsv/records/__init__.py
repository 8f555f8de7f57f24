"""The frozen data that the parts of the package exchange.

A ``Problem`` (read ``problem.py`` first) is put to the strategies in one of the ``questions``. A
route works on its ``Model``, and returns a ``Theorem``, whose terms and remainder grow on a
``Scale``; or an ``Atlas``, for all directions at once.
"""
