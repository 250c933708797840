"""Topology, criteria, nomograms, requirements and spares, through the window."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication
from workbench.ui.widgets.controls import say

from workbench.study.editing.presets import PRESETS
from workbench.study.storage import study_file

ARRAY = ("arrays", "array-1")


@pytest.fixture
def radar(unserviced):
    return unserviced


def tables(app):
    return {
        key: table
        for view in app.editor.findings[0].views.values()
        for key, table in view.tables.items()
    }


@pytest.mark.parametrize("name", PRESETS)
def test_each_preset_gives_a_life_and_is_one_undo_step(radar, name):
    before = radar.study
    next(each for each in radar.editor.presets.menu().actions() if each.text() == name).trigger()
    radar.settle()
    assert [level.count for level in radar.study.arrays[0].levels] == [n for n, _m in PRESETS[name]]
    assert radar.shown("Array 100 × 64", "90 % life, with no service")[0].endswith(" h")
    radar.window.document.history.undo()
    assert radar.study == before


def test_a_click_in_the_diagram_selects_the_field(radar, qtbot):
    place, view = (*ARRAY, "levels", 1, "supply"), radar.editor.diagram
    box = next(box for box in view.diagram.boxes if box.place == place)
    qtbot.mouseClick(view, Qt.MouseButton.LeftButton, pos=view.rectangle_of(box).center().toPoint())
    assert radar.form_with(place).fields["supply"].hasFocus()


def test_a_second_criterion_governs_when_it_is_tighter(radar):
    before = radar.section("array:array-1").value("mean_life", "ExW").number
    radar.tick((*ARRAY, "criteria", "by_side_lobes"))
    assert radar.section("array:array-1").value("mean_life", "ExW").number < before / 3
    finding = next(iter(radar.editor.findings[0].views.values())).words.text()
    assert "side lobe" in finding.lower().replace("-", " ")


def test_symbols_have_subscripts_and_typed_names_stay_text(radar):
    radar.go_to(*ARRAY, "states")
    words = next(iter(radar.editor.findings[0].views.values())).words
    assert "m<sub>G</sub>" in words.text()
    say(words, "<b>U_1</b> m_S")
    assert words.text() == "&lt;b&gt;U_1&lt;/b&gt; m<sub>S</sub>"


def test_a_missed_requirement_is_met_in_one_click(thesis):
    thesis.fill((*ARRAY, "requirements", "gamma_life"), "35000")
    assert thesis.shown("Array 256/25", "    required ≥ 35 000 h")[0].startswith("not met")
    assert any("90 % life" in text and "is required" in text for text in thesis.problems())
    thesis.go_to(*ARRAY, "allocation")
    view = next(table for table in tables(thesis).values() if table.cells.table.offers)
    view.setFocus()
    view.selectRow(min(view.cells.table.offers))
    thesis.press("Return")
    thesis.settle()
    assert thesis.shown("Array 256/25", "    required ≥ 35 000 h")[0].startswith("met")
    assert not any("is required" in text for text in thesis.problems())
    assert study_file.loads(study_file.dumps(thesis.study)) == thesis.study


def test_a_nomogram_is_normalised_and_exported(radar, tmp_path):
    radar.go_to(*ARRAY, "nomograms")
    pane = radar.editor.pane
    hours = pane.view.chart.curves[0].x.max()
    pane.normalise.click()
    assert pane.view.chart.curves[0].x.max() < hours / 1000
    commands = {each.text(): each for each in pane.view.actions()}
    radar.next_file = tmp_path / "номограма.svg"
    commands["Save as SVG…"].trigger()
    commands["Copy the picture"].trigger()
    radar.settle()
    assert b"<svg" in radar.next_file.read_bytes()
    assert QImage(QApplication.clipboard().image()).width() > 1500


def test_a_station_with_a_cold_reserve_doubles_the_mean_life(radar):
    radar.window.items.add_station()
    member = ("stations", "station-1", "members", 0)
    radar.fill((*member, "reserve"), "1")
    radar.window.workspace.reveal((*member, "standby"))
    radar.press("End")
    radar.settle()
    one, two = (
        radar.section(key).value("mean_life", "E") for key in ("array:array-1", "station:station-1")
    )
    assert two.number == pytest.approx(2 * one.number, rel=1e-4)
