"""The page of failure modes: typing, adding a mode, pasting, Excel, and a deleted unit."""

import pytest
from PySide6.QtWidgets import QApplication

from workbench.study.schema.checklist.failure_modes import FailureMode
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit

PAGE = ("stations", "s", "failure_modes")


@pytest.fixture
def page(app):
    units = tuple(Unit(name.lower(), name, law=TypedLaw(mean=2e5)) for name in ("Fan", "Pump"))
    station = Station("s", "Station", (Member("fan", 1, 1), Member("pump")))
    app.window.document.start(Study(units=units, stations=(station,)))
    app.go_to(*PAGE)
    return app


def column(app, key):
    sheet = app.editor.sheet
    at = [each.key for each in sheet.columns].index(key)
    return [sheet.look(line, at).text for line in range(len(sheet.lines))]


def type_into(app, line, key, text):
    view = app.editor.panel.view
    view.go_to(line, [each.key for each in view.sheet.columns].index(key))
    view.setFocus()
    app.type(text)
    app.press("Return")
    app.settle()


def test_only_what_is_typed_is_stored_and_it_can_be_undone(page):
    assert column(page, "severity") == ["Minor (proposed)", "Critical (proposed)"]
    type_into(page, 1, "share", "40")
    assert page.study.failure_modes.rows == (FailureMode("pump", share=0.4),)
    assert column(page, "criticality") == ["1", "0.2", "0.3"]
    type_into(page, 1, "share", "100")
    assert column(page, "mode") == ["Loss of function"] * 2
    page.editor.panel.view.go_to(0, 0)
    page.editor.panel.view.insert_rows()
    page.settle()
    assert column(page, "mode") == ["Loss of function", "New mode", "Loss of function"]
    assert column(page, "criticality")[:2] == ["0.5", "0.5"]
    page.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert page.study.failure_modes.rows == ()


def test_the_cursor_follows_a_new_row_to_its_unit(page):
    type_into(page, 0, "measures", "Grease")
    view = page.editor.panel.view
    view.sheet.setData(view.sheet.index(2, 0), "Fan")
    page.qtbot.waitUntil(lambda: view.currentIndex().row() == 1)
    assert column(page, "unit") == ["Fan", "Fan", "Pump"]


def test_a_pasted_table_is_matched_by_name_and_goes_through_excel(page, tmp_path):
    QApplication.clipboard().setText("Unit\tFailure mode\tMeasures\nPump\tLeak\tSeal\n")
    page.editor.panel.view.paste()
    page.settle()
    rows = (FailureMode("pump", "Leak", measures="Seal"),)
    assert page.study.failure_modes.rows == rows
    page.next_file = tmp_path / "modes.xlsx"
    page.editor.command_wanted.emit("export_modes")
    page.qtbot.waitUntil(page.next_file.exists)
    page.window.document.history.undo()
    page.go_to("units", "fan")
    page.window.commands.import_parts.trigger()
    page.settle()
    assert page.study.failure_modes.rows == rows
    assert page.window.workspace.place == PAGE


def test_the_text_of_a_deleted_unit_stays_in_sight(page):
    type_into(page, 0, "measures", "Grease")
    page.window.document.set(("stations", "s", "members"), (Member("pump"),), "Take out")
    page.go_to("units", "fan")
    page.window.items.delete()
    page.go_to(*PAGE)
    assert column(page, "unit") == ["Pump", "Fan"]
    assert column(page, "measures") == ["", "Grease"]
    assert "kept but not counted" in page.editor.panel.totals.text()
