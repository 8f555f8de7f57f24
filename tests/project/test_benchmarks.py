"""The benchmark's logic: which answers agree, which count in a ratio, and the stored page."""

from sage.all import QQ, SR, QQbar, pi

from benchmarks import cells, page, storage
from benchmarks.agreement import agree
from benchmarks.isolation import run_isolated
from benchmarks.runner import Runner
from benchmarks.sections import faster
from benchmarks.summary import summarize
from benchmarks.values import tabulate


def row(name, **published):
    ours = {"status": "answered", "seconds": 0.5, "agrees": True, "stages": {}, "megabytes": 1}
    ours["logged_seconds"] = 0.6
    return {"name": name, "runs": {"ours": ours, "published": published}}


def test_answers_agree_whatever_the_grouping_of_their_terms():
    n, base, small = SR.symbol("n"), QQbar(2).sqrt(), QQ((1, 10**30))
    apart = tabulate([(base, 1 / n, 1 / pi, QQbar(1)), (base, n**-10, 1 / pi, QQbar(small))])
    assert agree(apart, tabulate([(base, 1 / n, 1 / pi, 1 + small / n**9)]))
    assert agree(apart, tabulate([(base, 1 / n, 1 / pi, 1 + 2 * small / n**9)])) is False
    assert agree(apart, {"status": "timeout"}) is None


def test_only_equal_answers_count_in_the_mean():
    rows = [
        row("a", status="answered", seconds=2, agrees=True),
        row("b", status="answered", seconds=50, agrees=True),
        row("wrong", status="answered", seconds=1, agrees=False),
        row("slow", status="timeout", seconds=60, agrees=None),
    ]
    assert [cells.ratio(each) for each in rows] == ["4.0", "100", "", "> 120"]
    summary = summarize("growth", {"rows": rows, "limit": 60})
    assert "**20**, and the worst ratio is 4.0 (a)" in summary


def test_the_faster_back_end_counts_only_with_the_right_answer():
    right, quicker, wrong = (
        {"status": "answered", "seconds": seconds, "agrees": agrees}
        for seconds, agrees in ((2, True), (1, True), (0.1, False))
    )
    late, skipped, crashed = (
        {"status": status, "agrees": None} for status in ("timeout", "skipped", "crashed")
    )
    assert faster([right, quicker]) is quicker
    assert faster([wrong, right]) is right
    assert faster([skipped, crashed, late]) is late


def test_the_logged_run_gives_the_stages_and_not_the_time():
    class Canned(Runner):
        def ask(self, case, variant, logged=False, **details):
            stages = {"Singular": 0.001} if logged else {}
            return {"status": "answered", "seconds": 0.002 if logged else 0.1, "stages": stages}

    run = Canned({}, limit=5, repeats=2).measure(None, "ours")
    assert run["seconds"] == 0.1 and cells.solver_share(run) == "50%"


def test_a_child_that_ends_early_has_crashed():
    assert run_isolated(lambda: iter([{"status": "running"}]), 60)["status"] == "crashed"


def test_the_page_shows_the_stored_results():
    for name, text in page.fragments(storage.load()).items():
        assert (page.FOLDER / name).read_text(encoding="utf-8") == text
