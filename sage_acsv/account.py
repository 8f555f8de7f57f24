"""The account of an analysis, for a human reader."""

from __future__ import annotations

import html
import textwrap
from dataclasses import dataclass
from itertools import groupby
from typing import Any, Callable

VERSION = 1
_WIDTH = 88


def check_version(data: dict[str, Any], latest: int, what: str) -> None:
    """Refuse stored data in a format that this release does not know."""
    if data.get("version") not in range(1, latest + 1):
        raise ValueError(
            f"this {what} was stored in format version {data.get('version')}, but this release of "
            f"sage_acsv reads versions up to {latest}; upgrade sage_acsv to load it"
        )


@dataclass(frozen=True)
class Account:
    """The steps of a proof in their order, each a pair (heading, sentence)."""

    steps: tuple[tuple[str, str], ...] = ()

    def _sections(self) -> list[tuple[str, list[str]]]:
        sections = groupby(self.steps, key=lambda step: step[0])
        return [(heading, [text for _, text in steps]) for heading, steps in sections]

    def __repr__(self) -> str:
        # A number or polynomial that is cut in two could be misread.
        wrapper = textwrap.TextWrapper(
            _WIDTH,
            initial_indent="  - ",
            subsequent_indent="    ",
            break_long_words=False,
            break_on_hyphens=False,
        )
        lines = []
        for heading, texts in self._sections():
            lines += [heading, *map(wrapper.fill, texts)]
        return "\n".join(lines) or "No step was recorded."

    def _repr_html_(self) -> str:
        parts = []
        for heading, texts in self._sections():
            items = "".join(f"<li>{html.escape(text)}</li>" for text in texts)
            parts.append(f"<p><strong>{html.escape(heading)}</strong></p><ul>{items}</ul>")
        return "".join(parts) or f"<p>{self!r}</p>"

    def to_data(self) -> list[tuple[str, str]]:
        """Return the steps as plain data."""
        return [(str(heading), str(text)) for heading, text in self.steps]

    @classmethod
    def from_data(cls, steps: list[tuple[str, str]]) -> Account:
        """Read back what :meth:`to_data` wrote."""
        return cls(tuple((heading, text) for heading, text in steps))

    def __reduce__(self) -> tuple[Callable[..., Account], tuple[Any, ...]]:
        return load_account, ({"version": VERSION, "account": self.to_data()},)


def load_account(data: dict[str, Any]) -> Account:
    """Rebuild a pickled account. Pickles name this function, so it must not move."""
    check_version(data, VERSION, "account")
    return Account.from_data(data["account"])
