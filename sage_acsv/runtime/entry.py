"""How errors and warnings leave the package: at the user's own call, with what to try next."""

from __future__ import annotations

import inspect
import logging
import sys
import warnings
from collections.abc import Callable, Mapping
from functools import wraps
from traceback import walk_stack
from typing import Any, TypeVar, cast

from sage_acsv._types import UserInput
from sage_acsv.errors import ACSVException
from sage_acsv.runtime.journal import logger
from sage_acsv.runtime.tracebacks import is_for_user, is_in_package

Function = TypeVar("Function", bound=Callable[..., Any])
Advice = Mapping[type[ACSVException], str]


def entry_point(advice: Advice | None = None) -> Callable[[Function], Function]:
    """Make a function show its refusals, and its errors of bad input, without our frames.

    Faults keep their tracebacks, as does every error while the logger is at the level ``DEBUG``.
    For a refusal without advice of its own, the first class in ``advice`` that fits supplies it.
    """

    def decorate(function: Function) -> Function:
        @wraps(function)
        def entered(*args: UserInput, **keywords: UserInput) -> object:
            handled_by_user = sys.exc_info()[1]
            try:
                return _call(function, args, keywords)
            except Exception as error:
                if isinstance(error, ACSVException):
                    texts = (text for cls, text in (advice or {}).items() if isinstance(error, cls))
                    vars(error).setdefault("advice", next(texts, error.advice))
                if is_nested() or not is_for_user(error):
                    raise
                if isinstance(error, ACSVException):
                    _append_advice(error)
                if not logger.isEnabledFor(logging.DEBUG):
                    _cut_traceback(error, handled_by_user)
                raise  # unlike "raise error", this does not put the present frame back

        # Sage's help, as in "analyze?", reads the signature here and not from __wrapped__.
        vars(entered)["_sage_argspec_"] = lambda: inspect.getfullargspec(inspect.unwrap(function))
        return cast(Function, entered)

    return decorate


def is_nested() -> bool:
    """Whether the running entry point was called by another, and not by the user."""
    frames = (frame for frame, _ in walk_stack(sys._getframe()))
    return sum(f.f_code.co_name == "entered" and f.f_globals is globals() for f in frames) > 1


def _append_advice(error: ACSVException) -> None:
    reason = str(error)
    if not reason.endswith(error.advice):
        error.args = (f"{reason}{'' if reason.endswith('.') else '.'} {error.advice}",)


def _cut_traceback(error: Exception, handled_by_user: BaseException | None) -> None:
    """Drop our frames, and the errors of the routes that were abandoned."""
    if error.__traceback__ is not None:
        error.__traceback__.tb_next = None  # before Python 3.11, "raise" restores this one entry
    error.__traceback__ = error.__cause__ = None
    error.__context__, error.__suppress_context__ = handled_by_user, False


def _call(function: Function, args: tuple[object, ...], keywords: dict[str, object]) -> object:
    """Call the function; if the arguments do not fit it, say which ones would."""
    try:
        return function(*args, **keywords)
    except TypeError as error:
        try:
            inspect.signature(function).bind(*args, **keywords)
        except TypeError:
            raise TypeError(f"{error}; it takes {_usage(function)}") from None
        raise


def _usage(function: Function) -> str:
    """Say which arguments a function takes, and which of them need their names."""
    parameters = inspect.signature(function).parameters.values()
    placed = [p.name for p in parameters if p.kind < p.KEYWORD_ONLY]
    named = [f"{p.name}=..." for p in parameters if p.kind is p.KEYWORD_ONLY]
    placed = [name for name in placed if name not in ("self", "cls")]
    parts = [f"({', '.join(placed)})"] if placed else []
    parts += [f"by name {', '.join(named)}"] if named else []
    return ", and ".join(parts) or "no arguments"


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Warn at the line of the user's call."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and is_in_package(frame):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
