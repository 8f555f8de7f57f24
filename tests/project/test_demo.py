"""What ``make demo`` prints."""

import re
import runpy
from pathlib import Path

DEMO = Path(__file__).resolve().parents[2] / "docs" / "demo.py"


def test_demo_shows_the_paper_and_refuses_only_where_it_says_so(capsys, recwarn):
    tables = runpy.run_path(str(DEMO), run_name="__main__")
    output = capsys.readouterr().out
    assert "F = 1/(1 - x - y)\n  sage: diagonal_asy(F, as_symbolic=True)\n" in output
    # As printed in the paper.
    assert "4^n/(sqrt(pi)*sqrt(n))" in output
    assert "1.225275868941647?*33.97056274847714?^n" in output
    assert "0.9430514023983397?*4.518911369262258?^n" in output
    assert "P = u_^8 - 18*u_^7 + 146*u_^6" in output
    assert output.count("sage: analyze(F") == len(tables["BEYOND"]) > 0
    for block in output.split("\n\n"):
        assert bool(re.search(r"\wError: ", block)) == ("refusal" in block.split("\n")[0])
    assert not [each for each in recwarn if issubclass(each.category, UserWarning)]
