"""The first page gives the verdict, its cause and a way out, each with a link to its place."""

import pytest
from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtWidgets import QApplication

from workbench.analyses.core.section import Offer
from workbench.parts.conditions import Conditions
from workbench.parts.part import Part
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.plan import Plan
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit

ARRAY = ("arrays", "a")
MTBF = (*ARRAY, "requirements", "mtbf")


@pytest.fixture
def pair(app):
    """An MTBF of 110 425 h in service, where 200 000 h is required."""
    plan, levels = Plan(1e4, policy="period", period=1000.0), (ArrayLevel("Channel", 2, 1, "u"),)
    array = Array("a", "Pair", levels, requirements=Requirements(mtbf=2e5), plan=plan)
    unit = Unit("u", "Amplifier", law=TypedLaw(mean=1e4))
    app.window.document.start(Study(units=(unit,), arrays=(array,)))
    app.settle()
    return app


def words(label):
    return " ".join(QTextDocumentFragment.fromHtml(label.text()).toPlainText().split())


def test_it_opens_first_with_the_verdict_its_cause_and_the_next_step(pair):
    page = pair.editor
    assert page.place == ("summary",)
    assert page.headline.text() == "Pair. Requirements not met: 1 of 1"
    assert "MTBF ≥ 200 000 h 110 425 h not met" in words(page.table)
    assert "MTBF. “Amplifier” causes 100 % of the failures" in words(page.causes)
    assert "no source" in words(page.gaps)
    assert pair.window.workspace.header.next_place == ("units", "u")


def test_a_power_amplifier_on_parts_count_is_named_under_the_verdict_until_it_is_mended(app):
    unit = Unit(
        "u", "Board", (Part("PA", 1, kind="mmic_power"),), conditions=Conditions("GF", "GF")
    )
    levels, required = (ArrayLevel("Channel", 2, 1, "u"),), Requirements(mean_life=100.0)
    array = Array("a", "Pair", levels, requirements=required)
    app.window.document.start(Study(units=(unit,), arrays=(array,)))
    app.settle()
    page, runner = app.editor, app.editor.runner
    assert "may be far too low" in page.headline.text()
    assert "left on parts count" in words(page.basis) and "100 % of" in words(page.basis)
    assert runner.showing.is_provisional
    page.take(Offer("Heat", [(("units", "u", "parts", 0, "temperature"), 140.0)]))
    app.settle()
    assert page.headline.text() == "Pair. Every requirement is met"
    assert "parts count" not in words(page.basis) and not runner.showing.is_provisional
    page.page_wanted.emit(("units", "u"))
    app.settle()
    assert runner.result("working:u").section is None  # it would slow every edit


def test_each_change_on_offer_meets_the_requirements_and_is_one_undo_step(pair):
    page, before = pair.editor, pair.study
    offered = [apply for _words, apply in page.remedies if apply.isVisible()]
    assert len(offered) >= 3
    for apply in offered:
        apply.click()
        assert not page.table.isVisible()  # the old figures are no longer true
        after = pair.study
        apply.click()
        assert pair.study is after
        pair.settle()
        assert page.headline.text() == "Pair. Every requirement is met"
        assert not any(each.isVisible() for each in offered)
        pair.window.document.history.undo()
        pair.settle()
        assert pair.study == before


def test_every_link_leads_to_its_input(pair):
    page = pair.editor
    expected = {
        page.table: [MTBF, (*ARRAY, "plan", "life")],
        page.gaps: [("units", "u", "restoration_time"), ("units", "u", "law", "source")],
    }
    for text, places in expected.items():
        assert len(text.links) == len(places)
        for at, place in enumerate(places):
            pair.go_to("summary")
            text.linkActivated.emit(str(at))
            assert QApplication.focusWidget() is pair.form_with(place).fields[place[-1]].control


def test_with_nothing_required_it_gives_the_main_results_and_asks(pair):
    pair.window.document.set(MTBF, None)
    pair.settle()
    assert "MTBF 110 425 h" in words(pair.editor.table)
    assert "No requirement is entered yet." in words(pair.editor.gaps)
    assert pair.window.workspace.header.next_place == ("requirements",)


def test_a_cancelled_verdict_stays_cancelled(pair):
    pair.window.document.set(("units", "u", "law", "mean"), 1e5)
    pair.window.runner.cancel_long_tasks()
    pair.settle()
    assert pair.editor.headline.text() == "Pair. Compliance is not confirmed"


def test_all_requirements_are_on_one_page_beside_their_results(pair):
    pair.window.items.add_station()
    pair.go_to("requirements")
    page = pair.editor
    places = {field.place for form in page.forms for field in form.fields.values()}
    for system in pair.study.systems:
        assert {(*system.place, "requirements", n) for n in Requirements.__slots__} <= places
    assert words(page.rows[MTBF].calculated) == "110 425 h"
    assert page.rows[MTBF].verdict.text().startswith("not met")
    pair.fill(MTBF, "100000")
    assert page.rows[MTBF].verdict.text().startswith("met")
    assert words(page.rows[*ARRAY, "requirements", "mean_life"].calculated) == "15 000 h"


def test_assumptions_are_one_click_away(pair):
    pair.window.document.set((*ARRAY, "plan", "policy"), "failure")
    pair.go_to(*ARRAY, "plan")
    (findings,) = pair.editor.findings
    assert "keep their age" in findings.assumptions.text()
    assert not findings.assumptions.isVisible()
    findings.fold.handle.click()
    assert findings.assumptions.isVisible()
    listed = pair.window.workspace.problems
    assert not any("No service is planned" in each for each in pair.problems())
    listed.itemClicked.emit(listed.switch)
    assert any("No service is planned" in each for each in pair.problems())
