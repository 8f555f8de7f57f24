"""The account of an analysis, for a human reader.

A step is a heading and a sentence, in which

- mathematics stands between backticks in Sage's syntax, or between double ones for a display;
- the mark ``b := (a - 1)`` shows as ``b``, which then replaces that expression in later marks;
- ``[FS09, Theorem VI.5]`` cites a work.

A sentence may hold numbers. Finding their closed forms takes time, so they are written only when
the account is read, by :mod:`sage_acsv.results.proofs`. A refusal holds an account, so this module
lies below those that store and write numbers, and imports them only in the methods that need them.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from sage_acsv._types import Stored, Words

#: The version of everything that is stored. Each reader keeps reading all earlier ones.
FORMAT_VERSION = 3
SETTING, STATEMENT, REFUSAL = "Setting", "Statement proved", "No theorem was proved"
DEFINITION = "Definition"
# The release that stored accounts without saying so.
_FIRST_RELEASE = "0.1.0"


def check_version(data: Stored, what: str) -> None:
    """Refuse stored data in a format that this release does not know."""
    if data.get("version") not in range(1, FORMAT_VERSION + 1):
        raise ValueError(
            f"this {what} was stored in format version {data.get('version')}, but this release of "
            f"sage_acsv reads versions up to {FORMAT_VERSION}; upgrade sage_acsv to load it"
        )


def joined(separator: str, items: Iterable[Words]) -> list[Words]:
    """Put a separator between parts of a sentence."""
    return [part for item in items for part in (separator, item)][1:]


def located(names: Sequence[str], coordinates: Sequence[Words]) -> list[Words]:
    """Name a point in a sentence, as in ``(x, y) = (1/2, 1/2)``."""
    if len(names) == 1:
        return [f"`{names[0]} = ", coordinates[0], "`"]
    return [f"`({', '.join(names)}) = (", *joined(", ", coordinates), ")`"]


def _flat(parts: Iterable[Words]) -> Iterator[Words]:
    for part in parts:
        if isinstance(part, Sentence):
            yield from part.parts()
        elif isinstance(part, (list, tuple)):
            yield from _flat(part)
        else:
            yield part


class Sentence:
    """Runs of text with a ``Number`` between each two, made from nested lists of both.

    Stored numbers stay packed until they are read, since only the main thread may build them.
    """

    def __init__(self, *parts: Words) -> None:
        self._given = parts  # most sentences are never read, so they are not taken apart yet
        self._packed: Stored = None

    @cached_property
    def _texts(self) -> list[str]:
        texts = [""]
        for part in _flat(self._given):
            if isinstance(part, str):
                texts[-1] += part
            else:
                texts.append("")
        return texts

    @cached_property
    def _numbers(self) -> list[Words]:
        from sage_acsv.algebra.numbers.packing import unpack

        if self._packed:
            return list(unpack(self._packed))
        return [part for part in _flat(self._given) if not isinstance(part, str)]

    @property
    def has_numbers(self) -> bool:
        """Whether it is more than text."""
        return len(self._texts) > 1

    def parts(self) -> list[Words]:
        """Return the runs of text and the numbers, in turn."""
        return [self._texts[0], *_flat(zip(self._numbers, self._texts[1:]))]

    def to_data(self) -> Stored:
        """Return the sentence as plain data: a string, unless it holds numbers."""
        from sage_acsv.algebra.numbers.packing import pack

        if not self.has_numbers:
            return self._texts[0]
        self._packed = self._packed or pack(self._numbers)
        return {"texts": self._texts, "numbers": self._packed}

    @staticmethod
    def from_data(data: Stored) -> Sentence:
        """Read back what :meth:`to_data` wrote."""
        if isinstance(data, str):
            return Sentence(data)
        sentence = Sentence()
        sentence._texts, sentence._packed = data["texts"], data["numbers"]
        return sentence

    def __reduce__(self) -> tuple[object, ...]:
        return Sentence.from_data, (self.to_data(),)


class Account:
    r"""A proof, or as much of one as an analysis found before it refused.

    It prints as text, is typeset in Jupyter, and ``latex`` turns it into paragraphs for a paper.

    EXAMPLES::

        sage: from sage_acsv import analyze
        sage: x = var("x")
        sage: proof = analyze(1/(1 - x - x^2)).proof()
        sage: "(sqrt(5) - 1)/2" in str(proof), r"x = \frac{\sqrt{5} - 1}{2}" in latex(proof)
        (True, True)
    """

    def __init__(self, steps: Iterable[tuple[str, Words]] = (), release: str | None = None) -> None:
        #: The pairs (heading, ``Sentence``), with the setting and a refusal among them.
        self.entries = tuple(
            (heading, text if isinstance(text, Sentence) else Sentence(text))
            for heading, text in steps
        )
        self._release = release

    @property
    def release(self) -> str:
        """The version of sage_acsv that found the proof."""
        return self._release or str(sys.modules["sage_acsv"].__version__)

    def extended(self, steps: Iterable[tuple[str, Words]]) -> Account:
        """Return the account with more steps. The setting and the statement are shown first."""
        return Account((*self.entries, *steps), self.release)

    def refused(self, error: Exception) -> Account:
        """Return the account, ending with the message of a refusal."""
        reason = str(error).replace("`", "'").rstrip(".")
        return self.extended([(REFUSAL, f"The analysis stops here: {reason}.")])

    @cached_property
    def _written(self) -> tuple[tuple[str, str], ...]:
        from sage_acsv.results.proofs.document import written

        return tuple(written(self.entries))

    @property
    def steps(self) -> tuple[tuple[str, str], ...]:
        """The pairs (heading, sentence) in plain text, with the statement last if there is one."""
        from sage_acsv.results.proofs.marks import plain

        own = (step for step in self._written if step[0] not in (SETTING, REFUSAL))
        return tuple((heading, plain(text)) for heading, text in own)

    def __eq__(self, other: object) -> bool:
        return self._written == other._written if isinstance(other, Account) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._written)

    def __repr__(self) -> str:
        from sage_acsv.results.proofs.document import as_text

        return as_text(self._written, self.release)

    def _latex_(self) -> str:
        from sage_acsv.results.proofs.document import as_latex

        return as_latex(self._written, self.release)

    def _repr_html_(self) -> str:
        from sage_acsv.results.proofs.document import as_html

        return as_html(self._written, self.release)

    # Without this, show() and "%display latex" would hand the LaTeX to MathJax as one formula.
    _html_ = _repr_html_

    def to_data(self) -> Stored:
        """Return the account as plain data."""
        steps = [(str(heading), sentence.to_data()) for heading, sentence in self.entries]
        return {"steps": steps, "release": self.release}

    @classmethod
    def from_data(cls, data: Stored) -> Account:
        """Read back what :meth:`to_data` wrote, or the bare list of steps of version 1."""
        if not isinstance(data, dict):
            data = {"steps": data, "release": _FIRST_RELEASE}
        steps = ((heading, Sentence.from_data(text)) for heading, text in data["steps"])
        return cls(steps, data["release"])

    def __reduce__(self) -> tuple[object, ...]:
        return load_account, ({"version": FORMAT_VERSION, "account": self.to_data()},)


def load_account(data: Stored) -> Account:
    """Rebuild a pickled account. Pickles name this function, so it must not move."""
    check_version(data, "account")
    return Account.from_data(data["account"])
