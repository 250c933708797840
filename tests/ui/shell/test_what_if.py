"""Scenarios, the slider and pinned curves, through the window."""

import numpy as np
import pytest

from workbench.analyses.study_jobs import analyse
from workbench.study.schema.uncertainties import ErrorFactor
from workbench.study.storage import study_file

QUANTITY = ("units", "unit-1", "parts", 3, "quantity")
ALLOWED = ("arrays", "array-1", "levels", 0, "allowed")


def test_a_scenario_is_edited_compared_saved_and_undone(thesis, tmp_path):
    thesis.compare()
    bar = thesis.window.what_if
    bar.scenarios.activated.emit(1)
    thesis.fill(ALLOWED, "12")
    thesis.go_to("arrays", "array-1")
    assert thesis.shown("Array 256/25", "95 % life, with no service")[1] == "11 335"  # 256/12
    thesis.next_file = tmp_path / "scenarios.apaa"
    thesis.press("Ctrl+S")
    saved = study_file.load(thesis.next_file)
    assert saved.arrays[0].levels[0].allowed == 25
    thesis.go_to("scenarios")
    table = thesis.section("scenarios:array-1").table("results")
    assert table.column("scenario") == ["Baseline", "Scenario"]
    assert table.rows[0][1] == pytest.approx(28775.27)
    assert (
        table.rows
        == next(each for each in analyse(saved) if each.key == "scenarios:array-1").tables[0].rows
    )
    thesis.window.document.history.undo()
    assert thesis.study.arrays[0].levels[0].allowed == 25


def test_an_export_from_a_scenario_reports_the_baseline(thesis):
    thesis.window.what_if.add_scenario()
    thesis.fill(ALLOWED, "12")
    assert "array:array-1" not in thesis.window.exports.ready_sections()


def test_the_curves_follow_a_drag_that_is_one_undo_step(thesis):
    before, slider = thesis.study, thesis.window.what_if.slider.slider
    thesis.window.workspace.reveal(QUANTITY)
    slider.setSliderDown(True)
    lives = []
    for position in (30, 60, 100):
        slider.setValue(position)
        thesis.settle()
        lives.append(thesis.section("array:array-1").value("mean_life", "E").number)
    slider.setSliderDown(False)
    assert lives == sorted(set(lives), reverse=True)
    assert thesis.study.units[0].parts[3].quantity == 50
    thesis.window.document.history.undo()
    assert thesis.study == before


def test_the_gradual_share_slides_against_the_sudden_one(thesis):
    bar, part = thesis.window.what_if.slider, thesis.study.units[0].parts[3]
    thesis.window.workspace.reveal((*QUANTITY[:-1], "sudden_share"))
    thesis.press("Right")
    assert "Gradual failures" in bar.toolTip()
    bar.slider.setValue(-100)
    slid = thesis.study.units[0].parts[3]
    assert slid.gradual_share == pytest.approx(part.gradual_share / 5)
    assert slid.sudden_share == pytest.approx(1 - part.gradual_share / 5)
    assert thesis.window.document.history.undoText() == "Change “Gradual failures”"


def test_a_temperature_slides_by_degrees(thesis):
    bar, place = thesis.window.what_if.slider, (*QUANTITY[:-1], "temperature")
    thesis.window.document.set(place, 0.0, "Set")
    thesis.window.workspace.reveal(place)
    bar.slider.setValue(-50)
    assert thesis.study.units[0].parts[3].temperature == -25


def test_the_slider_asks_for_a_number_where_the_cell_is_empty(thesis):
    bar = thesis.window.what_if.slider
    thesis.window.workspace.reveal((*QUANTITY[:-1], "weibull_mean"))
    assert not bar.slider.isEnabled()
    assert "Type a number here" in bar.toolTip()


def test_pinned_curves_stay_behind_while_editing_and_reach_the_exports(thesis):
    view = thesis.window.workspace.charts.panes[1].view
    before = view.chart.curves[0].y
    thesis.press("Ctrl+G")
    thesis.fill(QUANTITY, "40")
    pin = next(curve for curve in view.chart.curves if curve.is_pinned)
    assert pin.y == pytest.approx(before, rel=1e-5)
    assert not np.array_equal(view.chart.curves[0].y, before)
    reopened = study_file.loads(study_file.dumps(thesis.study))
    assert any(curve.is_pinned for curve in analyse(reopened)[0].charts[1].curves)
    thesis.press("Ctrl+G")
    assert not any(curve.is_pinned for curve in view.chart.curves)


def test_undo_shows_the_scenario_that_it_changes(thesis):
    document = thesis.window.document
    thesis.window.what_if.add_scenario()
    thesis.fill(ALLOWED, "12")
    document.show_scenario(None)
    document.history.undo()
    assert thesis.window.what_if.scenarios.currentText() == "Scenario"
    assert document.scenario.changes == ()
    document.history.undo()
    assert document.scenario is None


def test_a_scenarios_own_values_are_tinted_and_tell_the_baselines(thesis):
    thesis.window.what_if.add_scenario()
    thesis.fill(QUANTITY, "40")
    sheet = thesis.editor.parts
    assert [row for row in range(9) if sheet.look(row, 1).paper] == [3]
    assert "In the baseline: 10" in sheet.tip(3, 1)
    thesis.fill(ALLOWED, "12")
    control = thesis.form_with(ALLOWED).fields["allowed"].control
    assert "In the baseline: 25" in control.toolTip()
    assert "background" in control.styleSheet()
    thesis.window.document.show_scenario(None)
    assert control.toolTip() == control.styleSheet() == ""


def test_a_duplicated_module_keeps_its_error_factors(thesis):
    factors = ErrorFactor(QUANTITY[:2], 2.0), ErrorFactor(QUANTITY[:4], 5.0)
    thesis.window.document.set(("uncertainties", "factors"), factors, "Doubt")
    thesis.go_to(*QUANTITY[:2])
    thesis.window.items.duplicate()
    copy = thesis.study.units[-1].place
    assert thesis.study.uncertainties.factors[2:] == (
        ErrorFactor(copy, 2.0),
        ErrorFactor((*copy, "parts", 3), 5.0),
    )
    thesis.window.items.delete()
    assert thesis.study.uncertainties.factors == factors


def test_parts_typed_into_inserted_rows_survive_a_sort_of_the_baseline(thesis):
    document, sheet = thesis.window.document, thesis.editor.parts
    thesis.window.what_if.add_scenario()
    sheet.insert(3, 2)
    assert "went into the baseline" in thesis.window.banner.message.text()
    sheet.write({(3, 0): "AAA", (3, 1): "2", (4, 0): "BBB", (4, 1): "3"}, "Type")
    assert thesis.window.banner.isHidden()
    before, scenario = set(thesis.study.units[0].parts), document.scenario
    document.show_scenario(None)
    sheet.sort_by(0, False)
    document.show_scenario(scenario.id)
    assert set(thesis.study.units[0].parts) == before


def test_deleting_what_a_scenario_changes_is_warned_of_at_once(thesis):
    thesis.window.what_if.add_scenario()
    thesis.fill(QUANTITY, "40")
    thesis.window.document.show_scenario(None)
    thesis.editor.parts.delete([3])
    assert "are now deleted: Scenario." in thesis.window.banner.message.text()
