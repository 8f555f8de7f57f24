"""A base for results: each view is an entry point, and refuses threads that pickles may pass."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from inspect import isfunction
from typing import Any, TypeVar

from sage_acsv.runtime.entry import entry_point
from sage_acsv.runtime.threads import on_main_thread, require_main_thread

G = TypeVar("G", bound="Guarded")

_SPECIAL_VIEWS = ("__call__", "__repr__", "_repr_", "_latex_", "_repr_html_")


def _guard(view: Callable[..., Any]) -> Callable[..., Any]:
    @entry_point()
    @wraps(view)
    def guarded(self: Any, *args: Any, **keywords: Any) -> Any:
        require_main_thread()
        if self._unread is not None:
            self.__init__(*self._read(self._unread))
            self._unread = None
        return view(self, *args, **keywords)

    return guarded


class Guarded:
    """Guards each public method and property of a subclass, and those that print or call it.

    A process pool pickles and unpickles in helper threads, where building an algebraic number
    would crash. Data that arrives there stays in ``_unread`` until the first view.
    """

    _unread: dict[str, Any] | None = None

    def __init_subclass__(cls) -> None:
        for name, member in list(vars(cls).items()):
            if name in _SPECIAL_VIEWS or not name.startswith("_"):
                if isinstance(member, property) and member.fget:
                    setattr(cls, name, member.getter(_guard(member.fget)))
                elif isfunction(member):
                    setattr(cls, name, _guard(member))

    @staticmethod
    def _read(data: dict[str, Any]) -> tuple[Any, ...]:
        """Return the constructor's arguments; a result that can be stored defines this."""
        raise NotImplementedError

    @classmethod
    def _load(cls: type[G], data: dict[str, Any]) -> G:
        if on_main_thread():
            return cls(*cls._read(data))
        result = cls.__new__(cls)
        result._unread = data
        return result
