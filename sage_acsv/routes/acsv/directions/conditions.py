"""The inequalities that describe a cell, without those that are proved to follow."""

from __future__ import annotations

from typing import Any

from sage_acsv.algebra.polynomials.laurent import dot
from sage_acsv.algebra.polynomials.quotients import coefficients_in, top
from sage_acsv.records.atlas import Powers
from sage_acsv.routes.acsv.directions.cell_equations import smooth_cell
from sage_acsv.routes.acsv.directions.forms import Forms
from sage_acsv.routes.acsv.directions.walls import cone_of, exponents_of


def _condition(forms: Forms, function: Any) -> Powers | None:
    """Return what is left of ``function > 0``: nothing if it is true, and None if false."""
    if not function:
        return None
    (constant, _), *powers = forms.factored(function)
    sign = int(constant.constant_coefficient().sign())
    unknown = [(f, 2 - e % 2) for f, e in powers if not forms.signs(f)]
    if not unknown:
        return () if sign > 0 else None
    for k, (factor, exponent) in enumerate(unknown):
        if exponent == 1:
            unknown[k] = sign * factor, 1
            break
    else:
        return tuple(unknown) if sign > 0 else None
    if len(unknown) == 1:
        forms.signs.positive.add(unknown[0][0])
    return tuple(unknown)


def _by_each_alone(forms: Forms) -> list[Any] | None:
    """Two walls are both active where the point of each alone is beyond the other."""
    if len(forms.own) != 2 or forms.cell.fixed is not None:
        return None
    beyond = []
    for index, other in zip(forms.cell.active, reversed(forms.own)):
        cone = cone_of([forms.walls[index]])
        if not forms.cone.interior_contains(sum(ray.vector() for ray in cone.rays())):
            continue  # alone, it leaves the direction unbounded
        if cone != forms.cone:
            return None
        alone = Forms(forms.space, forms.walls, smooth_cell(forms.space, forms.walls, (index,)))
        value = alone.at_point(other.polynomial)
        if value is None or alone.has_root(value):
            return None
        beyond.append(-value)
    return beyond


def _inequalities(forms: Forms) -> list[Any]:
    """Return functions that are positive in the cell, and inside its cone nowhere else."""
    values = [(f, forms.at_point(f)) for f in forms.cell.inequalities]
    functions = [f if value is None else value for f, value in values]
    if (beyond := _by_each_alone(forms)) is not None:
        functions[:2] = beyond
    elif forms.closed and len(forms.own) > 1:
        functions[:0] = forms.point
    # The square root is real if a coordinate's two values have opposite signs.
    parts = [coefficients_in(top(u), forms.space.root) for u in forms.point]
    norms = [p[0] ** 2 - p[1] ** 2 * forms.signs.radicand for p in parts if len(p) == 2]
    if forms.closed and not any(forms.signs(norm) < 0 for norm in norms):
        functions.insert(0, forms.signs.radicand)
    return functions


def conditions(forms: Forms) -> tuple[Powers, ...] | None:
    """Return the conditions on the indices and the weights; None if they never hold."""
    if forms.cell.slopes is not None:
        return ()
    facets = [dot(row.A(), forms.space.r) for row in forms.cone.inequalities()]
    found: list[Powers] = [((f, 1),) for f in sorted(facets, reverse=True)]
    for function in _inequalities(forms):
        if (condition := _condition(forms, function)) is None:
            return None
        found += [condition] if condition and condition not in found else []
    for monomial in forms.point if forms.closed else ():
        _condition(forms, monomial)  # it holds in the cell, and may tell the sign of a factor
    return tuple(found)


def selectors(forms: Forms) -> tuple[Powers, ...]:
    """Return what tells the point from other positive solutions: its multipliers' signs."""
    is_linear = all(sum(e) == 1 for e in exponents_of(forms.own))
    if forms.closed or forms.cell.fixed or len(forms.own) == 1 or is_linear:
        return ()
    signs, forms.signs.positive = forms.signs.positive, set()
    found = [_condition(forms, f) for f in forms.cell.inequalities[: len(forms.own)]]
    forms.signs.positive |= signs
    return tuple(filter(None, found))
