"""The window shows the study's verdict from every page, and never an old one."""

import threading

import pytest

from workbench.analyses.in_service import assessment
from workbench.analyses.verdict import Conclusion
from workbench.common.cancellation import checkpoint
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.plan import Plan
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit
from workbench.study.storage import study_file

MEAN = ("units", "u", "law", "mean")


@pytest.fixture
def pair(launch, tmp_path):
    """An MTBF of 110 425 h in service."""
    plan, levels = Plan(1e4, policy="period", period=1000.0), (ArrayLevel("Channel", 2, 1, "u"),)
    array = Array("a", "Pair", levels, requirements=Requirements(mtbf=1e5), plan=plan)
    study_file.save(
        Study(units=(Unit("u", "U", law=TypedLaw(mean=1e4)),), arrays=(array,)), tmp_path / "s.apaa"
    )
    app = launch(tmp_path / "s.apaa")
    app.settle()
    return app


def test_the_verdict_follows_an_edit_on_another_page(pair):
    bar = pair.window.workspace.verdict
    assert bar.isVisible()
    assert bar.words == "Every requirement is met"
    pair.window.document.set(MEAN, 5000.0)
    assert (bar.verdict, bar.words) == (None, "Verdict: calculating…")
    pair.settle()
    assert bar.words == "Requirements not met: 1 of 1"
    assert any("MTBF is" in problem for problem in pair.problems())
    bar.linkActivated.emit("#")
    assert pair.window.workspace.place == ("summary",)


@pytest.fixture
def held_check(pair, monkeypatch):
    """The plan is checked by a simulation, which starts once this is set."""
    go, simulate = threading.Event(), assessment._simulated

    def held(*given):
        while not go.wait(0.005):
            checkpoint()
        return simulate(*given)

    monkeypatch.setattr(assessment, "_simulated", held)
    pair.window.document.set(("arrays", "a", "plan", "is_checked"), True)
    yield go
    go.set()


def _mtbf_cells(app):
    """The figure and its verdict in the key results, if they are not dimmed."""
    model = app.window.workspace.key_results.values
    rows = [at for at, line in enumerate(model.lines) if line.label == "MTBF" and not line.is_stale]
    return [model.look(at + down, 1).text for at in rows for down in (0, 1)]


def test_the_figures_come_before_their_check_and_met_only_after_it(pair, held_check, qtbot):
    bar = pair.window.workspace.verdict
    pair.window.workspace.go_to(("units", "u"))
    qtbot.waitUntil(lambda: _mtbf_cells(pair)[1:] == ["being checked"])
    figure = _mtbf_cells(pair)[0]
    assert (bar.verdict, bar.words) == (None, "No miss so far: checking by simulation…")
    assert "in_service:a" not in pair.window.runner.fresh_sections()
    held_check.set()
    pair.settle()
    assert bar.words == "Every requirement is met"
    assert _mtbf_cells(pair)[0] == figure


def test_a_miss_is_told_before_the_check_and_an_edit_withdraws_it(pair, held_check, qtbot):
    bar = pair.window.workspace.verdict
    pair.window.document.set(MEAN, 5001.0)
    qtbot.waitUntil(lambda: bar.words == "Requirements not met: 1 of 1. Checking by simulation…")
    pair.window.document.set(MEAN, 2e4)
    assert bar.words == "Verdict: calculating…"
    qtbot.waitUntil(lambda: bar.words.startswith("No miss so far"))
    pair.window.runner.cancel_long_tasks()
    assert bar.verdict.conclusion is Conclusion.NOT_CONFIRMED


def test_a_cancelled_calculation_confirms_nothing(pair):
    pair.window.document.set(MEAN, 2e4)
    pair.window.runner.cancel_long_tasks()
    pair.settle()
    assert pair.window.workspace.verdict.verdict.conclusion is Conclusion.NOT_CONFIRMED
