"""Give each root in a system an unknown of its own.

A solution may reach a point where a radicand of its own equation vanishes. With ``r^q = u`` in the
place of ``u^(1/q)``, the equations are analytic there, and the point is regular or a fold.
"""

from __future__ import annotations

from sage.rings.rational_field import QQ

from sage_acsv.algebra.equations.calculus import plus, raised, rebuilt, times, variable
from sage_acsv.algebra.equations.system import EquationSystem
from sage_acsv.algebra.functions.form import SYSTEM, Form


def _roots(system: EquationSystem) -> dict[Form, Form]:
    """For each fractional power, the root of which it is a whole power."""
    powers = (f for f in system.parts if f.is_root)
    return {f: raised(f.args[0], ~QQ(f.data.denominator())) for f in powers}


def has_roots(form: Form) -> bool:
    """Whether an equation within a form holds a root."""
    return any(_roots(node.data) for node in form.systems)


def _without_roots(system: EquationSystem) -> EquationSystem:
    powers, size = _roots(system), system.size
    roots = {root: variable(j) for j, root in enumerate(dict.fromkeys(powers.values()), size)}
    known = {variable(j): variable(j + len(roots)) for j in range(size, len(system.origin))}
    known |= {f: raised(roots[root], f.data.numerator()) for f, root in powers.items()}
    definitions = (
        plus(raised(r, ~root.data), times(root.args[0].fold(rebuilt, known), -1))
        for root, r in roots.items()
    )
    return EquationSystem(
        (*(f.fold(rebuilt, known) for f in system.equations), *definitions),
        (*system.origin[:size], *map(system.at_origin, roots), *system.origin[size:]),
        (*system.names, *(f"r_{j + 1}" for j in range(len(roots)))),
    )


def with_named_roots(form: Form) -> Form:
    """Return the same series, with no root in any of its systems.

    EXAMPLES::

        sage: from sage_acsv import implicit_series
        sage: from sage_acsv.algebra.equations.named_roots import with_named_roots
        sage: from sage_acsv.examples import form_of
        sage: a = var("a")
        sage: form = form_of(implicit_series(a == x*exp(a)*sqrt(1 - a), a, 0))
        sage: with_named_roots(form).systems[0].data.origin
        (0, 1, 0)
    """

    def step(part: Form, args: list[Form]) -> Form:
        data = _without_roots(part.data) if part.kind == SYSTEM else part.data
        return Form(part.kind, tuple(args), data)

    return form.fold(step)
