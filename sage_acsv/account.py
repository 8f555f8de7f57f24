"""The account of an analysis, for a human reader."""

from __future__ import annotations

import textwrap
from dataclasses import dataclass


@dataclass(frozen=True)
class Account:
    """The steps of a proof in their order, each a pair (heading, sentence)."""

    steps: tuple[tuple[str, str], ...] = ()

    def __repr__(self) -> str:
        lines, previous = [], None
        for heading, text in self.steps:
            if heading != previous:
                lines.append(heading)
            lines.append(textwrap.fill(text, 88, initial_indent="  - ", subsequent_indent="    "))
            previous = heading
        return "\n".join(lines)
