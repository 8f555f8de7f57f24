"""Read a printed formula back, as a person would."""

import re

from sage.all import QQ, SR, ComplexField, sage_eval

WIDE = ComplexField(300)
_CASE = re.compile(r"(.*?) if (?:(\d+) divides n|n = ([\d, ]+) mod (\d+)), ")


def _chosen(text, at):
    """Replace the bracket of cases by the one case that holds."""
    if " if " not in text:
        return text
    start, depth = text.index(" if "), 0
    while depth >= 0:
        start -= 1
        depth += {")": 1, "(": -1}.get(text[start], 0)
    cases, rest = text[start + 1 :].split("else ")
    holding = [
        value
        for value, divisor, residues, modulus in _CASE.findall(cases)
        if str(at % int(divisor or modulus)) in (residues or "0").split(", ")
    ]
    assert len(holding) <= 1
    end = next(i for i in range(len(rest)) if rest[: i + 1].count(")") > rest[:i].count("("))
    return f"{text[:start]}({holding[0] if holding else rest[:end]}{rest[end:]}"


def printed_value(text, at):
    """Evaluate the terms of a printed formula as Sage input."""
    terms = " ".join(text.split()).split("] F = ")[-1].split(" + O(")[0]
    terms = _chosen(terms, at).replace("...", "").replace("?", "")
    return WIDE(SR(sage_eval(terms, {"n": QQ(at)})).n(300))
