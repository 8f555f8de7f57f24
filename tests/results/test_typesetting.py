"""What looked wrong when the LaTeX was rendered in a browser."""

from sage.all import SR, latex

from sage_acsv import analyze

x, y, t = SR.var("x, y, t")


def test_a_long_sum_breaks_before_a_sign():
    result = analyze(1 / (1 - x - y - x * y), expansion_precision=6)
    first, *later = str(latex(result)).split(r"\\[1ex] & ")
    assert later and first.count(r"\frac") == 2
    # Without the empty group, LaTeX sets the sign as that of a number.
    assert all(line.startswith((r"\quad {} + ", r"\quad {} - ")) for line in later)


def test_a_root_or_a_decimal_as_a_base_has_parentheses():
    assert r"{\left(\sqrt{5}\right)}^{n}" in latex(analyze(1 / (1 - t * (1 + x - x**2))))
    assert r"\ldots\right)}^{n}" in latex(analyze(1 / (2 - (1 + x) * (1 + y) * (1 + t))))


def test_fractions_in_cases_keep_their_size():
    assert r"\displaystyle \frac" in latex(analyze(1 / (1 - x**5 - y**5)))
