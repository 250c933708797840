from dataclasses import replace

import pytest

from workbench.common.places import with_item
from workbench.parts.conditions import Conditions
from workbench.parts.part import Part
from workbench.study.schema.plan import Plan
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.sweeps import ResultKey, Sweep


def pick(app, picker, words):
    picker.showPopup()
    picker.search.setText(words)
    picker.search.returnPressed.emit()
    app.settle()


def test_a_sweep_is_typed_in_shown_units_and_its_goal_is_applied(thesis):
    thesis.window.document.edit("Add", with_item(thesis.study, ("sweeps",), Sweep("s", "S")))
    thesis.go_to("sweeps", "s")
    pick(thesis, thesis.editor.pickers["across"], "operating t₀")
    pick(thesis, thesis.editor.result_picker, "hazard E×W")
    field = thesis.form_with(("sweeps", "s", "target")).fields["target"]
    field.edit.setText("5")
    field.edit.editingFinished.emit()
    assert (thesis.study.sweeps[0].target, thesis.study.sweeps[0].aim) == (5e-6, "most")
    thesis.window.document.set(("sweeps", "s", "across", "stop"), 1e5)
    thesis.settle()
    thesis.editor.take(thesis.section("sweep:s").offers[0])
    thesis.settle()
    assert thesis.editor.option.value.number == pytest.approx(5e-6, rel=1e-3)


def test_a_new_sweep_follows_the_missed_index_in_service(thesis):
    array = thesis.study.arrays[0]
    plan = Plan(life=2e4, policy="period", period=200.0, planned_time=1.0, repair_time=5.0)
    required = Requirements(mtbf=1.0, utilisation=0.9999)
    thesis.window.document.set(array.place, replace(array, plan=plan, requirements=required), "Set")
    thesis.window.document.edit(
        "Add", with_item(thesis.study, ("sweeps",), Sweep("s", "S", points=2))
    )
    thesis.go_to("sweeps", "s")
    pick(thesis, thesis.editor.pickers["across"], "service period")
    assert thesis.study.sweeps[0].result == ResultKey(f"in_service:{array.id}", "utilisation")
    assert thesis.section("sweep:s").table("sweep").column("input") == [100, 400]


def test_the_temperature_page_comes_with_a_rate_that_moves_and_a_choice_has_no_range(thesis):
    document, unit = thesis.window.document, thesis.study.units[0]
    assert thesis.window.runner.result("temperature") is None
    parts, conditions = (Part("DA1", 1, kind="mmic_100"),), Conditions(works_in="GF")
    document.set(unit.place, replace(unit, parts=parts, conditions=conditions), "Set")
    thesis.go_to("temperature")
    drawn = [pane.view.chart.key for pane in thesis.window.workspace.charts.panes]
    assert drawn == ["mtbf_by_temperature", "rate_by_temperature"]
    document.edit("Add", with_item(thesis.study, ("sweeps",), Sweep("s", "S")))
    thesis.go_to("sweeps", "s")
    pick(thesis, thesis.editor.pickers["across"], "quality of the parts")
    assert thesis.section("sweep:s").charts[0].x.categories == ["commercial", "military"]
    assert not thesis.form_with(("sweeps", "s", "across", "start")).isEnabled()
