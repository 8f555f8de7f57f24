"""The singularities of a closed form in one variable, one circle after another.

EXAMPLES::

    sage: from sage_acsv.routes.transfer.analytic.singularities import Sweep, singular_circles
    sage: from sage_acsv.examples import form_of
    sage: circle = next(singular_circles(Sweep(form_of(tan(x)), "x"), 1))
    sage: sorted((s.point.sign(), s.lowest) for s in circle.singularities)  # poles at +-pi/2
    [(-1, -1), (1, -1)]
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import NoReturn

from sage.rings.rational_field import QQ

from sage_acsv._types import Rational, Words
from sage_acsv.account import located
from sage_acsv.algebra.functions.form import COMPONENT, EXP, LOG, PRODUCT, SUM, TABULATED, Form
from sage_acsv.algebra.numbers.balls import BALL_LIMIT, surely_nonzero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.errors import OutOfScaleError, UndecidedError
from sage_acsv.records.theorem import Fibre
from sage_acsv.routes.transfer.analytic.images import mirror, orbit, rotations
from sage_acsv.routes.transfer.analytic.local_expansions import LocalExpansions
from sage_acsv.routes.transfer.analytic.log_puiseux import OutOfScale, TooShort
from sage_acsv.routes.transfer.analytic.sweep import Sweep
from sage_acsv.routes.transfer.analytic.zero_free_disks import ZeroFreeDisk
from sage_acsv.routes.transfer.transfer_theorem import Circle, LocalTerm, Singularity
from sage_acsv.runtime import note, stage

# Singular terms at a branch point are sought up to this exponent.
_PATIENCE = 12
_BRANCH_POINT = "a branch point of a root or a logarithm in `F`"


class _AnalyticSingularity(Singularity):
    """The centre of a disk that holds no other singularity."""

    def __init__(self, form: Form, disk: ZeroFreeDisk, step: int) -> None:
        assert disk.point is not None
        self._form, self._disk = form, disk
        self.point, self.step, self.period = disk.point, step, 1
        self._depth = 1
        self._expand(QQ(0))
        self.lowest = min([self._local.order, *(a for a, _ in self._local.terms)])
        self.has_logs = not self.is_pole and any(part.kind == LOG for part in form.parts())
        if self._is_own_mirror():
            self.point = self.point.known_real()
        self.fibres = [Fibre.at((self.point,))]

    def _is_own_mirror(self) -> bool:
        """The conjugate of a true singularity is one too, and a disk holds no second one."""
        if self.point.real or not self._disk.holds(self.point.ball(BALL_LIMIT).conjugate()):
            return False
        return self.is_true()

    def is_true(self) -> bool:
        """Whether a singular term is seen not to vanish."""
        terms = (term for limit in (0, 1, 4) for term in self.expansion(QQ(limit)))
        return any(surely_nonzero(term.coefficient.ball(BALL_LIMIT)) for term in terms)

    def _expand(self, limit: Rational) -> None:
        """Expand until the remainder is smaller than ``w^limit``."""

        disk = self._disk
        while True:
            self._local, used = disk.expanded(self._depth, lambda f: (f(self._form), f))
            self.is_pole, self._depth = not used.is_branched, used.depth
            if self._local.order >= limit:
                return
            self._depth += int((limit - self._local.order).ceil())

    def expansion(self, limit: Rational) -> Iterator[LocalTerm]:
        limit = min(limit, QQ(0)) if self.is_pole else limit
        if self._local.order < limit:
            self._expand(limit)
        for (a, k), value in self._local.terms.items():
            if a < limit and (k or a < 0 or not a.is_integer()):
                yield LocalTerm(0, a, k, value)


def _is_unbounded(form: Form, expand: LocalExpansions) -> bool:
    """Whether one exponential outgrows every power in some direction, and nothing can cancel it."""
    wild = []
    for arg in () if form.kind == COMPONENT else form.args:
        try:
            if not expand(arg).terms:
                return False
        except OutOfScale:
            wild.append(arg)
    if form.kind == EXP and not wild:
        return bool(expand(form.args[0]).ordered()[0][0] < QQ((-1, 2)))
    return form.kind in (SUM, PRODUCT) and len(wild) == 1 and _is_unbounded(wild[0], expand)


def _out_of_scale(sweep: Sweep, disk: ZeroFreeDisk, reason: OutOfScale) -> OutOfScaleError:
    assert disk.point is not None
    form, name = sweep.form, sweep.name

    def is_unbounded(expand: LocalExpansions) -> bool:
        with suppress(TooShort):
            return _is_unbounded(form, expand)
        return False

    is_singular = disk.expanded(4, is_unbounded)
    nearer, index = "No singularity is nearer", ""
    if sweep.is_past_poles:
        nearer, index = "The nearer poles cancel in the direction r", " with n a multiple of r"
    bound = "" if is_singular and not sweep.is_past_poles else "at most "
    return OutOfScaleError(
        f"at {name} = {disk.point} {'the' if is_singular else 'a part of the'} function has "
        f"{reason}, which is outside the scale of powers of n and of log(n). {nearer}, so limsup "
        f"|f_n|^(1/n) is {bound}{~abs(disk.point)} for the coefficients f_n of {name}^n{index}"
    )


def _undecided(name: str, point: Number) -> NoReturn:
    """Nothing bounds the first singular exponent of a closed form that is not algebraic."""
    raise UndecidedError(
        f"at {name} = {point} a part of the function has a branch point, but the singular terms "
        f"cancel up to the exponent {_PATIENCE}",
        advice="If the branch point is removable, simplify the function by hand.",
    )


def _note_systems(form: Form) -> None:
    if form.systems:
        note(
            "Singularities",
            "The solution of an equation can also be singular where the Jacobian in its unknowns "
            "is. It is continued from 0 over the same disk: on each piece of the covering, "
            "Newton's map takes a polydisk into itself, and so has one fixed point there [EH70]. "
            "Near the points below, the interval Newton method gives its expansion.",
        )
    if any(part.kind == TABULATED for part in form.parts()):
        note(
            "Singularities",
            "The terms in which an unknown is taken at a higher power of the variable converge on "
            "a larger disk, where their first coefficients and Cauchy's bound enclose them [FS09, "
            "Section VII.5].",
        )


def _branch_point(disk: ZeroFreeDisk) -> list[Words]:
    folds = [
        ["a fold of the equations, where ", located(node.data.names, values), ", and the solution "]
        for node, values in disk.folds()
    ]
    return [folds[0], "starts with a square root"] if folds else [_BRANCH_POINT]


def singular_circles(sweep: Sweep, step: int) -> Iterator[Circle]:
    """Yield the circles on which the function may be singular, from the smallest on."""
    note(
        "Singularities",
        "The function can be singular only where a denominator, a radicand or the argument of a "
        "logarithm vanishes. Interval arithmetic shows that, apart from 0, there are no such "
        "zeros but the following and their complex conjugates, in a disk that is larger than their "
        "moduli: near each by an expansion with a proved remainder, and elsewhere by a covering.",
    )
    _note_systems(sweep.form)
    form, name, circles = sweep.form, sweep.name, sweep.circles()
    while True:
        with stage("singularities"):
            disks = next(circles, None)
        if disks is None:
            raise OutOfScaleError(
                "the generating function of this sequence is entire, so the coefficients fall "
                "faster than any exponential: outside the scale of powers of n and of log(n)"
            )
        found: list[Singularity] = []
        points = [each.point for each in disks if each.point is not None]
        symmetry = rotations(form, points) if form.systems else None
        if symmetry:
            note(
                "Singularities",
                f"The exponents of the series lie in one class modulo {symmetry[0]}, so its "
                "singularities are symmetric under that many rotations.",
            )
        images: list[Singularity] = []
        for disk in disks:
            if any(disk.holds(each.point.ball(BALL_LIMIT)) for each in images):
                continue
            try:
                each = _AnalyticSingularity(form, disk, step)
            except OutOfScale as reason:
                raise _out_of_scale(sweep, disk, reason) from None
            where = located([name], [each.point])
            if each.is_pole and each.lowest >= 0:
                note("Singularities", "At ", where, " the singularity is removable.")
                continue
            kind = f"a pole of order {-each.lowest}" if each.is_pole else _branch_point(disk)
            note("Singularities", "At ", where, " there is ", kind, ".")
            if symmetry and each.is_true():
                images += orbit(each, disk, *symmetry)
            else:
                found += [each] if each.point.is_real() else [each, mirror(each)]
        found += images

        if found:
            yield Circle(found, name, partial(_undecided, name, found[0].point), _PATIENCE)
            sweep.is_past_poles = True
