"""An account as a document: its numbers, its mathematics, its statement and its references."""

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
