"""Reading a rational function whose coefficients are real algebraic numbers."""

from __future__ import annotations

from collections.abc import Sequence

from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

from sage_acsv._types import Algebraic, Rational, Ring, UserInput
from sage_acsv.algebra.functions.form import FRACTION, POWER, PRODUCT, SUM, Form
from sage_acsv.algebra.functions.germs import Germs
from sage_acsv.algebra.functions.taylor import NoSeries
from sage_acsv.algebra.numbers.convert import common_field, real_field, to_qqbar
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.identify import degree_bound
from sage_acsv.algebra.polynomials.laurent import Laurent
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.errors import UnsupportedInputError
from sage_acsv.reading.closed import read_form
from sage_acsv.reading.parsing import parse
from sage_acsv.reading.sizes import check_limit
from sage_acsv.reading.unexpanded_sums import Product, UnexpandedSums, in_field

_DEGREE = "algebraic degree of the coefficients"


def _constants(form: Form, germs: Germs) -> dict[Form, Number] | None:
    """The values of the largest constant parts; None unless arithmetic joins algebraic ones."""
    if form.is_constant:
        try:
            lead = germs.lead(form)
        except NoSeries:  # the reader of closed forms names the part
            return None
        value = lead.coefficient if lead else Number.of(0)
        return {form: value} if value.algebraic and value.is_real() else None
    if form.kind not in (FRACTION, SUM, PRODUCT, POWER):
        return None
    if form.kind == POWER and not form.data.is_integer():
        return None
    found: dict[Form, Number] = {}
    for arg in form.args:
        if (more := _constants(arg, germs)) is None:
            return None
        found.update(more)
    return found


def _in_one_field(numbers: Sequence[Number]) -> tuple[Ring, list[list[Rational]]]:
    """A field that holds the numbers, and their coordinates in the powers of its generator."""
    values: list[Algebraic] = []
    for number in numbers:  # one at a time, so that the limit stops a field before it is huge
        check_limit(_DEGREE, degree_bound(number))
        values.append(AA(to_qqbar(number)))
        field, images, embedding = common_field(values)
        check_limit(_DEGREE, field.degree())
    if not values or field is QQ:
        return QQ, [[QQ(value)] for value in values]
    return real_field(embedding(field.gen())), [image.list() for image in images]


def parse_weighted(F: UserInput, names: Sequence[str]) -> tuple[UnexpandedSums, Product, Ring]:
    """Parse a rational function over the field of its coefficients, and return its ring too.

    In one variable that field must be Q: singularity analysis takes other numbers as they are.
    """
    try:
        formula = UnexpandedSums(names)
        return formula, parse(F, formula), polynomial_ring(len(names))
    except UnsupportedInputError:
        form = read_form(F, names, checks=False) if len(names) > 1 else None
        if form is None or (constants := _constants(form, Germs(len(names)))) is None:
            raise
    return _over_field(form, constants, names)


def _over_field(
    form: Form, constants: dict[Form, Number], names: Sequence[str]
) -> tuple[UnexpandedSums, Product, Ring]:
    field, coordinates = _in_one_field(list(constants.values()))
    # Sizes are checked over Q, with the generator as one more variable.
    size, formula = len(names), UnexpandedSums(names if field is QQ else [*names, ""])

    def polynomial(terms: Laurent) -> Product:
        return formula.add([Product(c, e[: len(formula.names)]) for e, c in terms.items() if c])

    known = {
        part: polynomial({(0,) * size + (i,): c for i, c in enumerate(row)})
        for part, row in zip(constants, coordinates)
    }

    def product(part: Form, args: list[Product]) -> Product:
        if part.kind == FRACTION:
            above, below = (
                polynomial({(*map(int, e), 0): c for e, c in f.dict().items()}) for f in part.data
            )
            return formula.multiply([above, formula.power(below, -1)])
        if part.kind == POWER:
            return formula.power(args[0], int(part.data))
        return formula.add(args) if part.kind == SUM else formula.multiply(args)

    whole, ring = form.fold(product, known), polynomial_ring(size).change_ring(field)
    formula.check(whole)
    return formula, in_field(whole, ring), ring
