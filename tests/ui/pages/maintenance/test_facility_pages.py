"""A facility and its search, through the window."""

import pytest

from workbench.study.schema.facilities import SearchStep

PLACE = ("facilities", "facility-1")
SEARCH = (*PLACE, "search")


@pytest.fixture
def paper(app):
    app.window.files.open_example("facility")
    app.go_to(*PLACE)
    return app


def test_the_simulation_waits_for_run_and_only_the_fields_that_matter_are_shown(paper):
    def shown():
        return set(paper.form_with((*PLACE, "inspection", "kind")).fields)

    assert shown() == {"kind", "lead"}
    assert paper.section("facility-simulation:facility-1") is None
    paper.editor.run_bar.run.click()
    paper.settle()
    assert paper.section("facility-simulation:facility-1").value("mtbf").is_met
    paper.window.document.set((*PLACE, "inspection", "kind"), "winters")
    assert shown() == {"kind", "lead", "alpha", "beta", "chi", "season"}
    paper.fill((*PLACE, "elements", 0, "mean"), "5000")
    assert paper.section("facility:facility-1").value("baseline_mtbf").number < 1100


def test_steps_are_accepted_overridden_and_undone(paper):
    def steps():
        return paper.study.facilities[0].search.steps

    paper.fill((*SEARCH, "histories"), "50")
    paper.editor.run_bar.run.click()
    paper.settle()
    paper.editor.findings[0].views["facility-search:facility-1"].buttons[0].click()
    paper.settle()
    assert [step.element for step in steps()] == ["132"]
    assert "step 2" in paper.section("facility-search:facility-1").table("grid").title
    paper.editor.own.click()
    assert len(steps()) == 1
    paper.fill((*SEARCH, "own_wear"), "0.55")
    paper.fill((*SEARCH, "own_lead"), "0.4")
    paper.editor.own.click()
    paper.settle()
    assert steps()[1] == SearchStep("12", 0.55, 0.4)
    paper.window.document.history.undo()
    assert len(steps()) == 1
    paper.editor.again.click()
    paper.settle()
    assert steps() == ()
