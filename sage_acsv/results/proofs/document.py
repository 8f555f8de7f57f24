"""An account as text, as HTML for Jupyter, and as LaTeX for a paper."""

from __future__ import annotations

import html
import re
import textwrap
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby

from sage_acsv.account import DEFINITION, REFUSAL, SETTING, STATEMENT, Sentence
from sage_acsv.results.printing import boxes
from sage_acsv.results.printing.breaking import lines_of
from sage_acsv.results.printing.notation import WIDTH
from sage_acsv.results.printing.typeset import paragraph
from sage_acsv.results.proofs.glossary import Glossary
from sage_acsv.results.proofs.marks import Span, abbreviated, plain_blocks, shortened, spans
from sage_acsv.results.proofs.references import WORKS, cited
from sage_acsv.runtime import require_main_thread

Steps = Sequence[tuple[str, str]]

# In em: a line of a plain article, and the widest formula that stays within a line of prose.
_PAGE, _INLINE = 34.0, 29.0
_ESCAPES = {sign: "\\" + sign for sign in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\^{}",
    "~": r"\~{}",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
    "`": "'",
    '"': "''",
    "ö": r"\"o",
}


def written(entries: Iterable[tuple[str, Sentence]]) -> Steps:
    """Write the numbers of each step. A step that would be repeated at once is said once."""
    glossary, last = Glossary(), None
    headings, sentences = [], []
    for heading, sentence in entries:
        if sentence.has_numbers:
            require_main_thread()
        text, explanations = glossary.written(sentence.parts())
        if (heading, text) != last:
            headings.append(heading)
            sentences.append(text + explanations)
        last = heading, text
    return list(zip(headings, abbreviated(list(shortened(sentences)))))


def _rank(heading: str) -> int:
    return 0 if heading == SETTING else 1 if heading.startswith(STATEMENT) else 2


def _sections(steps: Steps) -> list[tuple[str, list[str]]]:
    ordered = sorted(steps, key=lambda step: _rank(step[0]))
    return [(h, [text for _, text in own]) for h, own in groupby(ordered, lambda step: step[0])]


def _ending(steps: Steps, release: str) -> list[str]:
    """The last line, which names the release; the definition of a number does not depend on it."""
    headings = {heading for heading, _ in steps}
    if headings <= {DEFINITION}:
        return [] if steps else ["No step was recorded."]
    return [f"{'Attempted' if REFUSAL in headings else 'Computed'} with sage_acsv {release}."]


def _filled(text: str, first: str) -> list[str]:
    # A number or polynomial that is cut in two could be misread.
    return textwrap.wrap(
        text.strip(),
        WIDTH,
        initial_indent=first,
        subsequent_indent=" " * 4,
        break_long_words=False,
        break_on_hyphens=False,
    )


def _in_text(sentence: str) -> Iterator[str]:
    for place, block in enumerate(plain_blocks(sentence)):
        if place % 2:
            yield textwrap.indent(block, " " * 6)
        else:
            yield from _filled(block, " " * 4 if place else "  - ")


def as_text(steps: Steps, release: str) -> str:
    """Write the account for the prompt."""
    lines = []
    for heading, sentences in _sections(steps):
        lines += [heading, *(line for each in sentences for line in _in_text(each))]
    keys = cited(text for _, text in steps)
    lines += ["References"] * bool(keys)
    for key in keys:
        lines += _filled(f"[{key}] {', '.join(WORKS[key])}.", "  ")
    return "\n".join([*lines, *_ending(steps, release)])


def _laid_out(sentence: str) -> Iterator[Span]:
    """Display the wide formulas too. A display takes in the punctuation that follows it."""
    found = list(spans(sentence))
    for place, span in enumerate(found):
        if span.latex and (span.is_display or boxes.width(boxes.parse(span.latex)) > _INLINE):
            later = found[place + 1].text
            stop = later[:1] if later[:1] in ".,;:" else ""
            found[place + 1] = Span(later.removeprefix(stop).lstrip())
            span = span._replace(latex=span.latex + stop, is_display=True)
        yield span


def _paragraphs(
    steps: Steps, release: str, write: Callable[[Span], str], bold: str, italic: str
) -> Iterator[str]:
    """Yield the paragraphs of a typeset account; each heading runs into its first."""

    def prose(text: str) -> str:
        return write(Span(text))

    before = 0
    for heading, sentences in _sections(steps):
        first, *rest = ("".join(map(write, _laid_out(each))).strip() for each in sentences)
        if (before, _rank(heading)) == (1, 2):
            yield italic.format("Proof.")
        yield from (f"{bold.format(prose(heading) + '.')} {first}", *rest)
        before = _rank(heading)
    keys = cited(text for _, text in steps)
    yield from [bold.format("References.")] * bool(keys)
    for key in keys:
        authors, title, source = map(prose, WORKS[key])
        yield f"[{key}] {authors}, {italic.format(title)}, {source}."
    yield from map(prose, _ending(steps, release))


def _in_html(span: Span) -> str:
    if not span.latex:
        # In an element of its own, a dollar sign cannot open a formula.
        text = re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(span.text, quote=False))
        return f"<code>{text}</code>" if span.is_marked else text
    if span.is_display:
        lines = "".join(map(paragraph, span.latex.splitlines()))
        return f'<div style="margin: 0.3em 0 0.3em 1em">{lines}</div>'
    # What is clipped is the unseen copy for screen readers, which would bring up a scroll bar.
    style = "display: inline-block; overflow-x: clip; padding: 0 0.05em"
    return rf'<span style="{style}">\({html.escape(span.latex, quote=False)}\)</span>'


def as_html(steps: Steps, release: str) -> str:
    """Write the account as paragraphs, whose formulas MathJax typesets."""
    paragraphs = _paragraphs(steps, release, _in_html, "<strong>{}</strong>", "<em>{}</em>")
    body = "".join(f'<div style="margin: 0.5em 0">{each}</div>' for each in paragraphs)
    return f'<div style="overflow-wrap: anywhere; text-align: left">{body}</div>'


def _escaped(text: str) -> str:
    def safe(character: str) -> str:
        if character in _ESCAPES or (character.isascii() and character.isprintable()):
            return _ESCAPES.get(character, character)
        return f"({unicodedata.name(character, '?').lower()})"

    # A word as long as a line must be able to break.
    words = (re.findall(r".{1,30}", word) for word in re.split(r"\s", text))
    return " ".join(r"\allowbreak{}".join("".join(map(safe, run)) for run in w) for w in words)


def _in_latex(span: Span) -> str:
    if not span.latex:
        return rf"\texttt{{{_escaped(span.text)}}}" if span.is_marked else _escaped(span.text)
    if span.is_display:
        lines = [line for each in span.latex.splitlines() for line in lines_of(each, _PAGE)]
        if not lines[1:]:
            return f"%\n\\[ {lines[0]} \\]\n"
        rows = " \\\\\n".join(f"& {line}" for line in lines)
        return f"%\n\\begin{{align*}}\n{rows}\n\\end{{align*}}\n"
    return f"${span.latex}$"


def as_latex(steps: Steps, release: str) -> str:
    """Write the account as paragraphs that need no package but amsmath."""
    paragraphs = _paragraphs(steps, release, _in_latex, r"\textbf{{{}}}", r"\emph{{{}}}")
    # Sage's view() puts all LaTeX in math mode, where paragraphs need a box around them.
    opening = (
        r"\ifmmode\expandafter\vbox\fi{\raggedright\frenchspacing\allowdisplaybreaks"
        r"\parskip=\smallskipamount"
    )
    return f"{opening}\n" + "".join(f"{each}\n\\par\n" for each in paragraphs) + "}"
