"""Typeset HTML in headless Chromium with a local MathJax, and report what went wrong."""

import html
import json
import os
import re
import shutil
import subprocess
from importlib.util import find_spec
from pathlib import Path

CELL = 900
_BROWSERS = ("chromium", "chromium-browser", "google-chrome")
_FLAGS = (
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update", "--hide-scrollbars"),
    "--virtual-time-budget=60000",
)
# Jupyter's text has 14 px, so what fits here fits there.
_PAGE = """<!DOCTYPE html><meta charset="utf-8">
<style>
body {{ font: 16px sans-serif; margin: 10px }}
h4 {{ color: #777; font: 12px monospace; margin: 10px 0 2px }}
.cell {{ outline: 1px solid #bbb; width: {cell}px }}
mjx-assistive-mml, .MJX_Assistive_MathML {{ display: none !important }}
td, th {{ padding: 0.2em 0.5em }}
</style>
<script>
function inspect(cell) {{
  const edge = cell.getBoundingClientRect(), faults = [];
  const formulas = cell.querySelectorAll("mjx-math, .mjx-math");
  const text = cell.cloneNode(true);
  text.querySelectorAll("mjx-container, .mjx-chtml, script").forEach(each => each.remove());
  if (/\\\\[a-zA-Z([]/.test(text.textContent)) faults.push("TeX error: left as text");
  for (const each of cell.querySelectorAll("mjx-merror, .mjx-merror"))
    faults.push("TeX error: " + (each.dataset.mjxError || each.textContent));
  // An unknown command is no error to MathJax, which prints its name in red.
  if (cell.querySelector("[style*='color: red']")) faults.push("TeX error: unknown command");
  let width = cell.scrollWidth;
  for (const box of [...formulas].map(each => each.getBoundingClientRect()))
    width = Math.max(width, box.right - edge.left, edge.right - box.left);
  if (width > {cell} + 1) faults.push("overflow: " + Math.round(width) + " px");
  return {{faults: faults, formulas: formulas.length, bottom: edge.bottom}};
}}
function report() {{
  document.fonts.ready.then(() => {{
    const found = [...document.querySelectorAll(".cell")].map(inspect);
    document.getElementById("report").textContent = JSON.stringify(found);
  }});
}}
window.MathJax = {{
  startup: {{pageReady: () => MathJax.startup.defaultPageReady().then(report)}},
  AuthorInit: () => MathJax.Hub.Register.StartupHook("End", report),  // for MathJax 2
  TeX: {{noErrors: {{disabled: true}}}},
}};
</script>
<script src="{mathjax}"></script>
<body>{cells}<pre id="report" hidden></pre></body>
"""


def find_browser():
    return next(filter(None, map(shutil.which, _BROWSERS)), None)


def find_mathjax():
    """JupyterLab's version 3, or else version 2, which the notebook of Debian's SageMath uses."""
    if package := find_spec("sphinx-mathjax-offline"):
        return (Path(package.origin).parent / "static" / "mathjax" / "tex-chtml.js").as_uri()
    debian = Path("/usr/share/javascript/mathjax/MathJax.js")
    return f"{debian.as_uri()}?config=TeX-AMS_CHTML" if debian.exists() else None


def _browse(page, *options):
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0  # who cannot have the sandbox
    profile = f"--user-data-dir={page.parent / 'profile'}"
    command = [find_browser(), *_FLAGS, *["--no-sandbox"] * is_root, profile, *options]
    return subprocess.run(
        [*command, page.as_uri()], capture_output=True, check=True, encoding="utf-8", timeout=300
    ).stdout


def render(cells, folder, screenshot=None):
    """Return for each named piece of HTML its ``faults`` and its number of ``formulas``."""
    page = folder / "page.html"
    body = "".join(
        f'<h4>{html.escape(name)}</h4><div class="cell">{cell}</div>'
        for name, cell in cells.items()
    )
    page.write_text(_PAGE.format(cell=CELL, mathjax=find_mathjax(), cells=body), encoding="utf-8")
    text = re.search(r'<pre id="report"[^>]*>(.*?)</pre>', _browse(page, "--dump-dom"))[1]
    assert text, "MathJax did not finish"
    reports = json.loads(html.unescape(text))
    if screenshot:
        size = f"--window-size={CELL + 100},{int(reports[-1]['bottom']) + 200}"
        _browse(page, size, f"--screenshot={screenshot}")
    return dict(zip(cells, reports))


def faults(reports):
    """Keep the reports that hold faults."""
    return {name: report["faults"] for name, report in reports.items() if report["faults"]}
