"""Print the examples of the paper (arXiv:2303.09603) and some beyond it, as ``make demo`` does."""

import textwrap

from sage.all import SR

from sage_acsv import ACSVException, analyze, diagonal_asy, kronecker

# A row is a title, F as a person writes it (Sage would print 1/(1 - x - y) as -1/(x + y - 1)),
# and the keywords of the call.
PAPER = [
    ("Central binomial coefficients", "1/(1 - x - y)", {"as_symbolic": True}),
    (
        "Apery numbers",
        "1/(1 - w*(1 + x)*(1 + y)*(1 + z)*(1 + y + z + y*z + x*y*z))",
        {"as_symbolic": True},
    ),
    (
        "Sequence alignments",
        "(x^2*y^2 - x*y + 1)/(1 - (x + y + x*y - x*y^2 - x^2*y + x^2*y^3 + x^3*y^2))",
        {"as_symbolic": True},
    ),
]
BEYOND = [
    ("Delannoy numbers, in radicals and with the error term", "1/(1 - x - y - x*y)", {}),
    ("Catalan numbers, to three orders", "(1 - x/y)/(1 - x - y)", {"expansion_precision": 3}),
    ("Another direction: binomial(3n, n)", "1/(1 - x - y)", {"r": [2, 1]}),
    ("Coefficients of both signs", "1/(1 - x - y + 2*x*y)", {}),
    ("Repeated factors that cross", "1/((3 - 2*x - y)^2*(3 - x - 2*y)^3)", {}),
    (
        "Ways to pay n with coins of 1, 2 and 3",
        "1/((1 - x)*(1 - x^2)*(1 - x^3))",
        {"expansion_precision": 3},
    ),
    ("Two saddles that merge", "1/(1 - x - y + 9*x*y)", {"r": [2, 1]}),
    ("Motzkin numbers, from their radical", "(1 - x - sqrt(1 - 2*x - 3*x^2))/(2*x^2)", {}),
    ("Ordered set partitions", "1/(2 - exp(x))", {"egf": True}),
    ("Harmonic numbers", "log(1/(1 - x))/(1 - x)", {"expansion_precision": 2}),
    ("Walks in the plane that return", "1/(1 - t*(x + 1/x + y + 1/y))", {"r": [1, 0, 0]}),
    ("A cone point", "1/(1 - x - y - z + 4*x*y*z)", {}),
    ("Where no theorem applies, a refusal says why", "1/(1 - w - x - y - z + 27*w*x*y*z)", {}),
]


def show(title, *lines):
    print(title, textwrap.indent("\n".join(lines), "  "), "", sep="\n", flush=True)


def show_examples(function, rows):
    for title, text, keywords in rows:
        try:
            output = str(function(SR(text), **keywords))
        except ACSVException as refusal:
            output = textwrap.fill(f"{type(refusal).__name__}: {refusal}", 96)
        arguments = "".join(f", {name}={value!r}" for name, value in keywords.items())
        show(title, f"sage: F = {text}", f"sage: {function.__name__}(F{arguments})", output)


def show_kronecker():
    text = "x*y*z - x*z - y*z + x + y + z - 1"
    x, y, z, t, lambda_ = variables = SR.var("x, y, z, t, lambda_")
    H = SR(text)
    critical = [v * H.diff(v) - lambda_ for v in (x, y, z)]
    P, Qs = kronecker([*critical, H, H.subs(x=t * x, y=t * y, z=t * z)], variables, x + t)
    show(
        "Kronecker representation of an extended critical system, with u_ = x + t",
        f"H = {text}",
        f"P = {P}",
        *(f"Q_{variable} = {Q}" for variable, Q in zip(variables, Qs)),
    )


if __name__ == "__main__":
    print("\n== The examples of the paper ==\n")
    show_examples(diagonal_asy, PAPER)
    show_kronecker()
    print("== Beyond the paper ==\n")
    show_examples(analyze, BEYOND)
    print("Try your own: `make shell` opens the Sage prompt, and `make notebook` JupyterLab.")
