"""Breaking a formula into lines keeps its symbols and its meaning."""

import random
import re

import pytest
from sage.all import SR, cos, latex, sqrt

from sage_acsv.results.printing.boxes import parse, source, width
from sage_acsv.results.printing.breaking import broken, lines_of

LAYOUT = re.compile(
    r"\\(begin|end)\{aligned\}|\\\\(\[1ex\])?|\\(quad|times|cdot|,|backslash|left\(|right\))|[&{}\s]"
)


def random_expression(rng, depth):
    if not depth:
        return rng.choice(SR.var("x, y, alpha")) + rng.randint(2, 10 ** rng.choice([1, 3, 12, 120]))
    a, b = (random_expression(rng, depth - 1) for _ in range(2))
    return rng.choice([a + b, a * b, a / b, sqrt(a) - b, a * cos(b), a**3 + b])


@pytest.mark.parametrize("seed", range(20))
def test_every_symbol_is_kept_in_its_order_and_fits(seed):
    formula = str(latex(random_expression(random.Random(seed), 3)))
    lines = broken(formula)
    assert LAYOUT.sub("", lines) == LAYOUT.sub("", formula)
    assert source(parse(formula)).split() == formula.split()
    assert width(parse(lines)) <= 44


def test_a_short_formula_stays_as_it_is():
    assert broken(r"\frac{1}{2} + x^2") == r"\frac{1}{2} + x^2"


def test_a_product_that_goes_on_has_a_sign():
    for joint in (r" \, ", r" \cdot ", " "):
        first, second = lines_of(joint.join([r"\left(1000 + x\right)"] * 2), 10)
        assert first == r"\left(1000 + x\right)" and second == rf"\quad {{}} \times {first}"


def test_a_function_stays_with_its_argument():
    (line,) = lines_of(r"\cos\left(" + " + ".join(["1000 x"] * 6) + r"\right)", 15)
    assert line.startswith(r"\cos\left(\begin{aligned}") and r"\times" not in line


def test_a_bound_stays_with_its_words():
    formula = r"1234567890 \, {a}^{n} + O\left(c^{n}\right) \quad \text{for some } c < 1.20598"
    assert lines_of(formula, 20)[1] == r"\quad {} \text{for some } c < 1.20598"


def test_the_exponent_of_a_long_numeral_follows_all_of_it():
    (line,) = lines_of("1" * 200 + "^{n}")
    assert line.startswith(r"\left(") and line.endswith(r"\right)^{n}") and line.count("1") == 200
