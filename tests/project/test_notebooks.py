"""Execute every notebook in a SageMath kernel of the Python that runs the tests."""

import json
import os
import sys
from pathlib import Path

import nbformat
import pytest
from cysignals.signals import init_cysignals
from nbclient import NotebookClient

from tests.project.browser import faults, find_browser, find_mathjax, render

ROOT = Path(__file__).resolve().parents[2]
each_notebook = pytest.mark.parametrize(
    "path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.name
)


@pytest.fixture
def execute(tmp_path, monkeypatch):
    """Declare a kernel of our own: an installed one may be missing, or be another Sage's."""
    folder = tmp_path / "kernels" / "sage-under-test"
    folder.mkdir(parents=True)
    command = [sys.executable, "-m", "sage.repl.ipython_kernel", "-f", "{connection_file}"]
    spec = {"argv": command, "display_name": "SageMath", "language": "sage"}
    (folder / "kernel.json").write_text(json.dumps(spec))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    yield lambda notebook: NotebookClient(
        notebook, kernel_name=folder.name, timeout=600, resources={"metadata": {"path": tmp_path}}
    ).execute()
    # nbclient resets the handler of SIGINT, through which Sage delivers its interrupts.
    init_cysignals()


def test_the_kernel_reads_sage_and_draws(execute):
    sources = ["import sage_acsv\n2^3/6", "plot(x^2)"]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(s) for s in sources])
    number, picture = execute(notebook).cells
    assert number.outputs[-1].data["text/plain"] == "4/3"
    assert "image/png" in picture.outputs[-1].data


def test_results_typeset_by_default_under_show_and_under_display_latex(execute):
    start = (
        "from sage_acsv import *\nx, y = var('x, y')\nF = 1/(1 - x - x*y - x^2)\n"
        "expansion, law, regions = analyze(F, [2, 1]), limit_law(F, x), all_directions(F)\n"
    )
    views = ["expansion", "expansion.check(count=8)", "expansion.proof()", "regions"]
    views += ["law", "law.check(n=8)"]
    sources = [start, *views, *(f"show({view})" for view in views), "%display latex", *views]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(s) for s in sources])
    shown = [cell.outputs[-1].data["text/html"] for cell in execute(notebook).cells if cell.outputs]
    assert shown == shown[: len(views)] * 3
    assert all(r"\(" in html and r"\verb" not in html for html in shown)


@each_notebook
def test_notebook_runs_and_its_formulas_fit(path, execute, tmp_path):
    cells = execute(nbformat.read(path, as_version=4)).cells
    shown = {
        cell.source: "<br>".join(each.get("data", {}).get("text/html", "") for each in cell.outputs)
        for cell in cells
        if cell.cell_type == "code"
    }
    assert any(r"\(" in html or r"\[" in html for html in shown.values())
    if find_browser() and find_mathjax():  # test_rendering.py insists on them where it must
        assert faults(render(shown, tmp_path)) == {}


@each_notebook
def test_notebook_is_stored_for_sagemath_without_outputs(path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    assert notebook.metadata.kernelspec.name == "sagemath"
    assert not any(cell.get("outputs") for cell in notebook.cells)
