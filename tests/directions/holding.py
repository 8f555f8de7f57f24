"""Hold the printed regions against ``analyze``, using nothing but their symbolic attributes."""

from sage.all import SR, RealField, gcd, sage_eval

from sage_acsv import analyze

REALS = RealField(300)
SMALL = REALS(2) ** -200


def number(expression, values):
    """The value, or None where the expression is undefined or not real."""
    try:
        value = SR(expression).subs(values).n(prec=300)
    except (ValueError, ZeroDivisionError):
        return None
    return REALS(value.real()) if abs(value.imag()) <= SMALL * abs(value) else None


def holds(relation, values):
    gap = number(relation.lhs() - relation.rhs(), values)
    if gap is None:
        return False
    sign = 0 if abs(gap) < SMALL else gap.sign()
    return relation.operator()(sign, 0)


def positive_point(expansion):
    return next((z for z in expansion.points if all(c.imag() == 0 and c > 0 for c in z)), None)


def claims(D, index, weights, point):
    """Yield each region whose condition holds, with the value of its formula.

    A point with no closed form is taken from ``analyze``, and must solve the region's equations.
    """
    values = {**dict(zip(D.indices, index)), **{SR.symbol(p): w for p, w in weights.items()}}
    symbols = [SR.symbol(name) for name in D.variables]
    for region in D.regions:
        known, relations = dict(values), list(region.condition)
        if any(z.is_symbol() and str(z) in D.variables for z in region.point):
            if point is None:
                continue
            known.update({z: REALS(c.real()) for z, c in zip(symbols, point)})
            relations += region.equations if region.slopes is None else []
        if all(holds(relation, known) for relation in relations):
            yield region, None if region.formula is None else number(region.formula, known)


def printed_value(region, D, index, weights):
    """Read a printed formula back, if it needs no legend."""
    lines = repr(region).split("\n")
    if any(line.strip().startswith("where") for line in lines):
        return None
    names = {**dict(zip(map(str, D.indices), index)), **weights}
    return sage_eval(lines[-1].strip(), {k: SR(v) for k, v in names.items()}).n(prec=300)


def compare(F, D, index, **weights):
    """Check one index; return whether a formula was claimed for it."""
    n = gcd(index)
    special = SR(F).subs({SR.symbol(p): w for p, w in weights.items()})
    expansion = analyze(special, dict(zip(D.variables, (k // n for k in index))))
    found = list(claims(D, index, weights, positive_point(expansion)))
    assert len(found) <= 1, "the regions overlap"
    expected = expansion(n, prec=200)
    if not found or found[0][0].formula is None:
        assert D.region(index, **weights) is None, "the printed conditions leave a region out"
        return False
    ((region, value),) = found
    assert region is D.region(index, **weights)
    for each in (value, D(*index, prec=200, **weights), printed_value(region, D, index, weights)):
        assert each is None or abs(each / expected - 1) < 2**-150
    assert value is not None
    return True
