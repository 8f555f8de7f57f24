"""Results as plain versioned data: dicts, lists, tuples, strings, integers and None.

The records of a result go in, and data that any later release can read comes out. ``codec.py``
writes and reads today's format, and ``released.py`` reads those of earlier releases.
"""
