"""A cache that is cheap to set up, for the many small objects of one analysis."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage_acsv._types import T


class _Values(dict[Any, Any]):
    __slots__ = ("function",)
    function: Callable[[Any], object]

    def __missing__(self, key: object) -> object:
        self[key] = value = self.function(key)
        return value


def memoized(function: Callable[[Any], T]) -> Callable[[Any], T]:
    """Keep the values of a function of one argument."""
    values = _Values()
    values.function = function
    return values.__getitem__
