"""Run every ``sage:`` example in the docstrings, the manual and the README.

Each docstring or page is one session at a fresh Sage prompt. In expected output ``...`` matches
anything, and line breaks count as spaces. An example marked ``# random`` runs with its output
ignored; one marked ``# not tested`` does not run.
"""

import ast
import doctest
import re
from pathlib import Path

import pytest
import sage.all_cmdline
from sage.repl.preparse import preparse
from sage.repl.user_globals import set_globals

ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = re.compile(
    r"^(?P<indent> *)sage: (?P<source>.*\n(?: *\.\.\.\.:.*\n)*)"
    r"(?P<want>(?:(?! *(?:sage: |```|$))(?P=indent).*\n)*)",
    re.MULTILINE,
)
TRACEBACK = re.compile(r"Traceback \(most recent call last\):\n(?:\W.*\n)*(\w(?s:.*))")


class Checker(doctest.OutputChecker):
    """Let the name of an exception go without its module, as in Sage's own examples."""

    def check_output(self, want, got, optionflags):
        check = super().check_output
        short = re.sub(r"^(\w+\.)+(?=\w+:)", "", got)
        return check(want, got, optionflags) or check(want, short, optionflags)


def examples_in(text):
    for match in EXAMPLE.finditer(text + "\n"):
        source = re.sub(r"(?m)^ *\.\.\.\.: ?", "", match["source"])
        want = re.sub(f"(?m)^{match['indent']}", "", match["want"])
        if "# not tested" in source:
            continue
        error = TRACEBACK.match(want)
        yield doctest.Example(
            preparse(source),
            "..." if "# random" in source else want,
            exc_msg=error and error[1],
            lineno=text.count("\n", 0, match.start()),
        )


def failures_in(text, name="example", line=0):
    """Run the examples in ``text``; return the report on those that fail."""
    namespace = {k: v for k, v in vars(sage.all_cmdline).items() if not k.startswith("__")}
    namespace["__name__"] = "__main__"
    test = doctest.DocTest(list(examples_in(text)), namespace, name, name, line, text)
    set_globals(test.globs)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE | doctest.DONT_ACCEPT_TRUE_FOR_1
    report = []
    doctest.DocTestRunner(Checker(), verbose=False, optionflags=flags).run(test, out=report.append)
    return "".join(report)


def texts_in(path):
    """Yield the name, first line and text of each docstring of a module, or of a whole page."""
    content = path.read_text(encoding="utf-8")
    if path.suffix != ".py":
        yield "page", 0, content
        return
    for node in ast.walk(ast.parse(content)):
        if isinstance(node, (ast.Module, ast.ClassDef, ast.FunctionDef)):
            text = ast.get_docstring(node, clean=False)
            if text:
                yield getattr(node, "name", "module"), node.body[0].lineno - 1, text


def sessions():
    for pattern in ("sage_acsv/**/*.py", "docs/**/*.rst", "*.md"):
        for path in sorted(ROOT.glob(pattern)):
            file = str(path.relative_to(ROOT))
            for name, line, text in texts_in(path):
                if EXAMPLE.search(text + "\n"):
                    yield pytest.param(text, file, line, id=f"{file}:{name}")


@pytest.mark.parametrize(("text", "file", "line"), list(sessions()))
def test_examples(text, file, line, tmp_path, monkeypatch):
    # Examples may save files.
    monkeypatch.chdir(tmp_path)
    report = failures_in(text, file, line)
    if report:
        pytest.fail(report, pytrace=False)


@pytest.mark.parametrize(
    ("text", "passes"),
    [
        ("```\nsage: 2^3/6\n4/3\n```", True),
        ("  sage: for i in (1, 2):\n  ....:     print(i)\n  1\n  2\nProse.", True),
        ("sage: 1/0\nTraceback (most recent call last):\n...\nZeroDivisionError: ...", True),
        ("sage: 1/0\nTraceback (most recent call last):\n...\nValueError: ...", False),
        ("sage: 2^3\n1", False),
        ("sage: 2^3", False),
        ("sage: 2^3  # random\n1", True),
        ("sage: 1/0  # random", False),
    ],
)
def test_the_runner_tells_right_from_wrong(text, passes):
    assert list(examples_in(text))
    assert (failures_in(text) == "") == passes
