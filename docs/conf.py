"""Sphinx settings. The link ``docs/notebooks`` makes each notebook a page of the manual."""

import os
import sys
from importlib import import_module
from pathlib import Path

from pygments.lexer import inherit
from pygments.lexers.python import PythonLexer
from pygments.token import Generic, Number

ROOT = Path(__file__).resolve().parent.parent
# Both autodoc and the notebooks' kernel must import this checkout.
sys.path.insert(0, str(ROOT))
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(ROOT), os.getenv("PYTHONPATH")]))

project = "sage_acsv"
author = "The sage_acsv developers"
copyright = f"2026, {author}"
release = import_module("sage_acsv").__version__

extensions = [
    "sphinx.ext.autodoc",
    "sphinx.ext.mathjax",
    "sphinx.ext.viewcode",
    "myst_nb",
    "sphinx-mathjax-offline",  # copies MathJax into the manual, which then needs no network
]
exclude_patterns = ["_build", "**/.ipynb_checkpoints"]
# As in Sage's own manual, text in single backquotes is mathematics.
default_role = "math"
highlight_language = "sage"
autodoc_member_order = "bysource"
autodoc_typehints = "none"

myst_enable_extensions = ["amsmath", "dollarmath"]
# Sage typesets results as HTML with \( \) inside, which MyST would hide from MathJax.
myst_update_mathjax = False
nb_execution_mode = "force"
nb_execution_in_temp = True
nb_execution_raise_on_error = True
nb_execution_show_tb = True
nb_execution_timeout = 600

html_theme = "alabaster"
html_theme_options = {
    "description": "Proved asymptotics of coefficients",
    "page_width": "1160px",
    "body_max_width": "none",
}
html_static_path = ["_static"]


class SageLexer(PythonLexer):
    """Python with Sage's prompts, the question mark that ends an algebraic number, and `n!`."""

    tokens = {  # noqa: RUF012
        "root": [(r"^(sage|\.\.\.\.): ", Generic.Prompt), (r"[?!]", Number), inherit],
    }


def setup(app):
    app.add_lexer("sage", SageLexer)
    # Load MathJax also on pages whose only mathematics is a notebook's output.
    app.set_html_assets_policy("always")
