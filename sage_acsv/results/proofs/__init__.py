"""The account of a proof, written out as a document.

An ``Account`` comes in, whose sentences hold exact numbers and marked formulas, and text, HTML or
LaTeX goes out. Read ``document.py`` first. ``statements.py`` adds the theorem to the account,
``glossary.py`` writes its numbers, and ``marks.py`` and ``mathematics.py`` typeset its formulas.
"""

from sage_acsv.account import write_accounts_with
from sage_acsv.algebra.numbers.packing import pack, unpack
from sage_acsv.results.proofs.document import as_html, as_latex, as_text, written
from sage_acsv.results.proofs.marks import plain

write_accounts_with(
    pack=pack,
    unpack=unpack,
    written=written,
    plain=plain,
    text=as_text,
    latex=as_latex,
    html=as_html,
)
