"""A base for results: each view is an entry point, and refuses threads that pickles may pass."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from inspect import isfunction
from typing import Any, TypeVar

from sage_acsv._types import Stored, T
from sage_acsv.account import check_version
from sage_acsv.results.storage.codec import Decoder, to_data
from sage_acsv.runtime.entry import entry_point
from sage_acsv.runtime.threads import on_main_thread, require_main_thread

G = TypeVar("G", bound="Guarded")

_SPECIAL_VIEWS = ("__call__", "__repr__", "_repr_", "_latex_", "_repr_html_")


def _guard(view: Callable[..., T]) -> Callable[..., T]:
    @entry_point()
    @wraps(view)
    def guarded(self: Any, *args: object, **keywords: object) -> T:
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

    _unread: Stored | None = None

    def __init_subclass__(cls) -> None:
        for name, member in list(vars(cls).items()):
            if name in _SPECIAL_VIEWS or not name.startswith("_"):
                if isinstance(member, property) and member.fget:
                    setattr(cls, name, member.getter(_guard(member.fget)))
                elif isfunction(member):
                    setattr(cls, name, _guard(member))

    def _stored(self, load: Callable[[Stored], object], *names: str) -> tuple[object, ...]:
        """Pickle the attributes of these names, which are the constructor's arguments."""
        return load, (self._unread or to_data(getattr(self, name) for name in names),)

    @staticmethod
    def _read_released(data: Stored) -> tuple[object, ...]:
        """Return the constructor's arguments from the data of an earlier release."""
        raise NotImplementedError

    @classmethod
    def _read(cls, data: Stored) -> tuple[object, ...]:
        if "version" in data:  # the first checks were stored with none
            check_version(data, cls.__name__)
        return Decoder(data).read(data["parts"]) if "parts" in data else cls._read_released(data)

    @classmethod
    def _load(cls: type[G], data: Stored) -> G:
        if on_main_thread():
            return cls(*cls._read(data))
        result = cls.__new__(cls)
        result._unread = data
        return result
