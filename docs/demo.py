"""Print the examples of the paper (arXiv:2303.09603), as ``make demo`` does."""

import warnings

from sage.all import SR

from sage_acsv import diagonal_asy, kronecker

w, x, y, z, t, lambda_ = SR.var("w, x, y, z, t, lambda_")

DIAGONALS = {
    "Central binomial coefficients": 1 / (1 - x - y),
    "Apery numbers": 1 / (1 - w * (1 + x) * (1 + y) * (1 + z) * (1 + y + z + y * z + x * y * z)),
    "Sequence alignments": (x**2 * y**2 - x * y + 1)
    / (1 - (x + y + x * y - x * y**2 - x**2 * y + x**2 * y**3 + x**3 * y**2)),
}


def show_diagonal(title, F):
    print(f"{title}\n  F = {F}")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        print(f"  diagonal ~ {diagonal_asy(F, as_symbolic=True)}")
    for warning in caught:
        print(f"  note: {warning.message}")
    print()


def show_kronecker():
    H = x * y * z - x * z - y * z + x + y + z - 1
    critical = [v * H.diff(v) - lambda_ for v in (x, y, z)]
    variables = [x, y, z, t, lambda_]
    P, Qs = kronecker([*critical, H, H.subs(x=t * x, y=t * y, z=t * z)], variables, x + t)
    print(f"Kronecker representation of the extended critical system of\n  H = {H}\n  P = {P}")
    for variable, Q in zip(variables, Qs):
        print(f"  Q_{variable} = {Q}")


if __name__ == "__main__":
    for title, F in DIAGONALS.items():
        show_diagonal(title, F)
    show_kronecker()
