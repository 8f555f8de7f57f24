"""What a proof proves, in sentences."""

from __future__ import annotations

from sage_acsv._types import Words
from sage_acsv.account import SETTING, STATEMENT, Account
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.reading.description import coefficients_meant
from sage_acsv.records.atlas import Atlas
from sage_acsv.records.theorem import Theorem
from sage_acsv.results.printing.formula import Formula
from sage_acsv.results.printing.notation import WIDTH, Piece, product
from sage_acsv.results.printing.region_formulas import atlas_lines
from sage_acsv.results.printing.subject import coefficient, factorials
from sage_acsv.results.proofs.glossary import explanations
from sage_acsv.results.proofs.marks import marked

_MARGIN = 8
_MOST_EXPLAINED = 4


def _claim(formula: Formula) -> str:
    problem, theorem = formula.problem, formula.theorem
    step = problem.stride
    if problem.has_rational_direction:
        subject = coefficient(problem)
        opening, closing = "", ""
        scope = f" through multiples of {step}" * (step > 1)
    else:
        index = Piece("f(n*r + delta)", r"f_{n r + \delta}")
        subject = product([*factorials(problem), index])
        opening = (
            "Let `n*r + delta` be an integer vector that satisfies every integer linear relation "
            f"that `r` satisfies, with `delta` bounded, and let {marked(index)} be the coefficient "
            "at that index. "
        )
        closing = ", with each term multiplied by `w^(-delta)`, where `w` is its contributing point"
        scope = ""
    if not theorem.terms:
        reason = f", because {theorem.zero_reason}" * bool(theorem.zero_reason)
        divisible = f" divisible by {step}" * (step > 1)
        return (
            f"{opening}The coefficient {marked(subject)} is 0 for all large `n`{divisible}{reason}."
        )
    equation = formula.equation(subject, WIDTH - _MARGIN)
    return f"{opening}As `n` tends to infinity{scope}, {marked(equation, display=True)}{closing}."


def _numbers(theorem: Theorem) -> list[Number]:
    """The numbers that a formula may show as they are."""
    constants = [term.constant for term in theorem.terms[:_MOST_EXPLAINED]]
    return [theorem.growth, *constants] if isinstance(theorem.growth, Number) else constants


def of_expansion(account: Account, formula: Formula) -> Account:
    """Complete the account of an expansion."""
    problem, steps = formula.problem, list[tuple[str, Words]]()
    # The accounts of earlier releases do not open with the function.
    if not any(heading == SETTING for heading, _ in account.entries):
        known = problem.source.definition(problem), coefficients_meant(problem)
        steps += [(SETTING, parts) for parts in known if parts]
    assumed = [f"Assumed without proof: {text}." for text in formula.theorem.assumptions]
    heading = STATEMENT + " under an assumption" * bool(assumed)
    claim = _claim(formula)
    claim += explanations(_numbers(formula.theorem), claim)
    return account.extended([*steps, *((heading, text) for text in (*assumed, claim))])


def of_atlas(account: Account, atlas: Atlas) -> Account:
    """Complete the account of all directions."""
    family = atlas.family
    powers = "*".join(f"{name}^{index}" for name, index in zip(family.names, atlas.indices))
    meant = f"The coefficient meant is that of `{powers}` in the series of `F` at the origin."
    if family.weights:
        meant += f" The parameters `{', '.join(family.weights)}` are positive constants."
    # A paper's reader has no use for the name of a method.
    lines = marked(*atlas_lines(atlas, has_hints=False), display=True)
    uniformity = (
        "As the indices grow within a compact set of directions and parameters in which a "
        "region's condition holds, the coefficient is that region's formula times `1 + O(1/n)`, "
        "uniformly, where `n` is the sum of the indices. The closures of the regions cover the "
        "whole cone that the exponents of the denominator span"
    ) + ", for general values of the parameters" * bool(family.weights)
    steps = (STATEMENT, f"The leading terms are as follows. {lines}"), (STATEMENT, uniformity + ".")
    return account.extended([(SETTING, meant), *steps])
