import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolButton
from workbench.ui.rates.target import RateDialog

from workbench.importing.library.library_file import add_to_library, read_library
from workbench.parts.part import Part

PARTS = (
    Part("Конденсатор К10-17б-Н90", 2),
    Part("Р1-12", 3, designators="R1-R3"),
    Part("2Т3101", 1, rate=5e-8, source="Own"),
    Part("Twin", 1),
)
ENTRIES = [Part(name, rate=1e-8, source="Book") for name in ("K10-17", "P1-12", "2T3101", "Twin A")]


def command(app, start):
    menu = app.editor.findChild(QToolButton, "rates").menu()
    next(each for each in menu.actions() if each.text().startswith(start)).trigger()
    app.settle()
    return next((one for one in app.window.findChildren(RateDialog) if one.isVisible()), None)


def rates(app):
    return [part.rate for part in app.study.units[0].parts]


@pytest.fixture
def module(app, tmp_path):
    app.press("Ctrl+M")
    app.window.document.set(("units", "unit-1", "parts"), PARTS, "Fill")
    app.editor.panel.view.go_to(0, 0)
    app.next_file = tmp_path / "library.xlsx"
    command(app, "Create")
    add_to_library(app.next_file, ENTRIES)
    return app


def test_matching_is_reviewed_and_is_one_undo_step(module):
    command(module, "Match").proceed.click()
    assert rates(module) == [None, 1e-8, 5e-8, None]
    module.window.document.history.undo()
    review = command(module, "Match")
    review.overwrite.click()
    review.tick_partial.click()
    review.lines[1][1].setCheckState(0, Qt.CheckState.Unchecked)
    review.proceed.click()
    assert rates(module) == [1e-8, None, 1e-8, None]
    module.window.document.history.undo()
    assert module.study.units[0].parts == PARTS


def test_the_library_as_it_was_before_the_last_addition_opens(module):
    add_to_library(module.next_file, [Part("KM-6", rate=3e-8, source="ТУ")])
    assert command(module, "Open the library").entries.topLevelItemCount() == len(ENTRIES)


def test_the_search_follows_the_file(module):
    search = command(module, "Search")
    search.query.setText("км-6")
    assert not search.proceed.isEnabled()
    add_to_library(module.next_file, [Part("KM-6", rate=3e-8, source="ТУ")])
    search.watch.timeout.emit()
    module.settle()
    search.proceed.click()
    assert rates(module)[0] == 3e-8


def test_a_typed_rate_needs_a_source_but_no_library(module):
    module.next_file.unlink()
    dialog = command(module, "Assign")
    assert "no such file" in module.refusals[0]
    dialog.classes.setCurrentIndex(dialog.classes.findData("resistor"))
    dialog.rate.edit.setText("0,02")
    assert not dialog.proceed.isEnabled()
    dialog.source.setText("ТУ")
    dialog.proceed.click()
    assert rates(module) == [None, 2e-8, 5e-8, None]


def test_adding_rows_tells_what_was_kept(module):
    told = []
    module.window.dialogs.inform = lambda *texts: told.extend(texts)
    command(module, "Add")
    assert told[1] == "2Т3101"
    kept = read_library(module.next_file).entries
    assert [each.with_value("part_class", None) for each in kept] == ENTRIES


def test_the_tantalum_calculator(module):
    dialog = command(module, "Rate of a tantalum")
    for box, text in zip(dialog.boxes.values(), ("1,0", "20", "-5", "85", "45"), strict=True):
        box.edit.setText(text)
    assert "greater than" in dialog.boxes["use_voltage"].problem.text()
    assert not dialog.proceed.isEnabled()
    dialog.boxes["use_voltage"].edit.setText("5")
    assert "9.766" in dialog.finding.text()
    dialog.proceed.click()
    assert rates(module)[0] == 9.766e-9
    assert "(5/20)³" in module.study.units[0].parts[0].source
