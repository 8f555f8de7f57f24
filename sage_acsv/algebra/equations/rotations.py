"""The proof that a rotation of the variable only multiplies a series by a root of unity.

Each unknown is guessed to turn as its first term does. If that multiplies each equation by a
constant, the turned series solve the same equations from the same start, and so are the solution.
The identities are proved with a stand-in for each unknown, root and logarithm.
"""

from __future__ import annotations

from itertools import chain, count

from sage_acsv._types import Rational
from sage_acsv.algebra.curves.curve import in_t
from sage_acsv.algebra.equations.calculus import exact_value, variable
from sage_acsv.algebra.functions.elementary import BRANCH_POINT, Elementary
from sage_acsv.algebra.functions.form import COMPONENT, FRACTION, SYSTEM, Form
from sage_acsv.algebra.functions.identities import stand_in, vanishes
from sage_acsv.algebra.functions.taylor import Taylor
from sage_acsv.algebra.numbers.balls import is_finite, surely_nonzero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.rounding import guess_turns


def _ratio(turned: Number, plain: Number) -> Rational | None:
    """The turn of the root of unity that one number is proved to be times another."""
    ratio = turned.ball(1024) / plain.ball(1024)
    turn = guess_turns(ratio) if is_finite(ratio) and surely_nonzero(ratio) else None
    return turn if turn is not None and vanishes(turned - plain * Number.unity(turn)) else None


def _is_branched(part: Form) -> bool:
    return part.is_function and part.function.singularity == BRANCH_POINT


def character(form: Form, turn: Rational) -> Rational | None:
    """Return the turn by which a series is multiplied if x is by this one; None is no proof.

    EXAMPLES::

        sage: from sage_acsv.algebra.equations.rotations import character
        sage: from sage_acsv.examples import form_of
        sage: [character(form_of(x*lambert_w(x^3)), turn) for turn in (1/3, 1/2)]
        [1/3, None]
    """
    taylor, fresh = Taylor(), map(stand_in, count())
    # Each root or logarithm that was met, with its argument and its stand-in.
    branched: list[tuple[Elementary, Number, Number]] = []
    x = next(fresh)
    points, values = (x, x * Number.unity(turn)), (dict[Form, Number](), dict[Form, Number]())

    def value(part: Form, known: dict[Form, Number]) -> Number:
        if part not in known and _is_branched(part):
            u = known[part.args[0]]
            same = (y for f, v, y in branched if f is part.function and vanishes(u - v))
            known[part] = next(chain(same, fresh))
            branched.append((part.function, u, known[part]))
        return exact_value(part, known)

    for part in form.parts():
        if part.kind == FRACTION:
            for z, known in zip(points, values):
                above, below = (z.polynomial(in_t(f)) for f in part.data)
                known[part] = above / below
        elif part.kind == SYSTEM:
            unknowns, system = part.data.solution(part.args), part.data
            for f in unknowns:
                values[0][f], lead = next(fresh), taylor.lead(f)
                values[1][f] = values[0][f] * Number.unity(turn * lead.valuation if lead else 0)
            sides = []
            for known in values:
                inner = {variable(j): known[f] for j, f in enumerate((*unknowns, *part.args))}
                sides.append({f: value(f, inner) for f in system.parts})
            if any(_ratio(sides[1][f], sides[0][f]) is None for f in system.equations):
                return None
        elif _is_branched(part) and (lead := taylor.lead(part.args[0])):
            # The root of x^m * u is a power of x, which turns, times the root of the unit u.
            shift = lead.valuation * part.data if lead.valuation else 0
            for z, known in zip(points, values):
                unit = {part.args[0]: known[part.args[0]] / z**lead.valuation}
                known[part] = value(part, unit) * z ** int(shift)
        elif part.kind != COMPONENT:
            for known in values:
                value(part, known)
    return _ratio(values[1][form], values[0][form])
