"""The window shows the study's verdict from every page, and never an old one."""

import pytest

from workbench.analyses.verdict import Conclusion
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


def test_a_cancelled_calculation_confirms_nothing(pair):
    pair.window.document.set(MEAN, 2e4)
    pair.window.runner.cancel_long_tasks()
    pair.settle()
    assert pair.window.workspace.verdict.verdict.conclusion is Conclusion.NOT_CONFIRMED
