import pytest
from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtWidgets import QApplication
from thesis_module import PARTS
from workbench.ui.sheet.clipboard import system_mark

from workbench.parts.part import Part

ROWS = ("units", "unit-1", "parts")


def parts(app):
    return app.study.units[0].parts


def select(app, top, left, bottom, right):
    view = app.editor.panel.view
    view.setFocus()
    view.go_to(top, left)
    area = QItemSelection(view.sheet.index(top, left), view.sheet.index(bottom, right))
    view.selectionModel().select(area, QItemSelectionModel.SelectionFlag.ClearAndSelect)


def cell(app, line, key, role=Qt.ItemDataRole.DisplayRole):
    sheet = app.editor.parts
    return sheet.index(line, [column.key for column in sheet.columns].index(key)).data(role)


def test_a_block_from_excel_is_one_undo_step(app, tutorial):
    lines = (tutorial / "module-table-2-1.csv").read_text("utf-8-sig").splitlines()[1:]
    app.press("Ctrl+M")
    QApplication.clipboard().setText("\r\n".join(lines).replace(";", "\t") + "\r\n")
    app.press("Ctrl+V")
    assert parts(app) == PARTS
    app.press("Ctrl+Z")
    assert parts(app) == ()


def test_typing_a_row_with_tab_and_enter(app):
    app.press("Ctrl+M")
    for text, key in (("R1", "Tab"), ("4", "Tab"), ("0,5", "Return")):
        app.type(text)
        app.press(key)
    app.settle()
    assert [(part.name, part.quantity, part.rate) for part in parts(app)] == [("R1", 4, 5e-7)]
    assert app.shown("Module", "MTTF")[0] == "500 000 h"


def test_bad_text_stays_in_its_cell_and_withholds_the_results(thesis):
    thesis.fill((*ROWS, 1, "rate"), "0.0z4")
    assert cell(thesis, 1, "rate") == "0.0z4"
    assert "is not a number" in cell(thesis, 1, "rate", Qt.ItemDataRole.ToolTipRole)
    assert not thesis.window.workspace.key_results.values.lines
    thesis.fill((*ROWS, 1, "rate"), "0,024")
    assert parts(thesis) == PARTS


def test_either_share_sets_the_other_and_a_pasted_pair_must_agree(thesis):
    thesis.fill((*ROWS, 0, "gradual_share"), "70")
    assert cell(thesis, 0, "sudden_share") == "30"
    select(thesis, 0, 3, 0, 3)
    QApplication.clipboard().setText("44\t60")
    thesis.press("Ctrl+V")
    thesis.settle()
    assert any("do not add up" in text for text in thesis.problems())


def test_a_copied_row_does_not_freeze_its_calibration(thesis):
    select(thesis, 0, 0, 0, 13)
    thesis.press("Ctrl+C")
    assert f"3{system_mark()}72" in QApplication.clipboard().text()
    select(thesis, 9, 0, 9, 0)
    thesis.press("Ctrl+V")
    assert parts(thesis) == (*PARTS, PARTS[0])


def test_a_block_that_is_too_wide_is_refused_whole(thesis):
    select(thesis, 0, 1, 0, 1)
    QApplication.clipboard().setText("\t".join("1" * 40))
    thesis.press("Ctrl+V")
    assert parts(thesis) == PARTS
    assert "Nothing was pasted" in thesis.window.statusBar().currentMessage()


def test_fill_insert_delete_and_clear(thesis):
    select(thesis, 0, 1, 2, 1)
    thesis.press("Ctrl+D")
    assert [part.quantity for part in parts(thesis)[:4]] == [3, 3, 3, 10]
    thesis.press("Ctrl+=")
    assert [part.is_blank for part in parts(thesis)[:4]] == [True, True, True, False]
    thesis.press("Ctrl+-", "Del")
    assert [part.quantity for part in parts(thesis)[:2]] == [None, 3]
    thesis.press(*["Ctrl+Z"] * 4)
    assert parts(thesis) == PARTS


@pytest.mark.parametrize(("column", "first"), [(1, 7), (8, 3)])
def test_sorting_by_an_input_or_by_influence(thesis, column, first):
    select(thesis, 0, column, 0, column)
    thesis.editor.panel.view.sort_rows(descending=True)
    assert parts(thesis)[0] == PARTS[first]
    assert set(parts(thesis)) == set(PARTS)


def test_a_filter_narrows_the_totals_and_edits_but_not_the_results(thesis):
    thesis.editor.panel.filter.setText("резистор")
    assert "their quantity: 16" in thesis.editor.panel.totals.text()
    assert thesis.shown("Transceiver module", "90 % life")[0] == "32 919 h"
    select(thesis, 0, 0, 1, 0)
    thesis.press("Ctrl+-")
    assert parts(thesis) == PARTS[:2] + PARTS[4:]


def test_a_row_can_stand_for_another_module(thesis):
    thesis.press("Ctrl+M")
    thesis.editor.parts.write({(0, 1): "2", (0, 15): "Transceiver module"}, "edit")
    thesis.settle()
    thesis.compare()
    assert thesis.shown("Module", "90 % life")[1] == "19 410"  # half of 38,820.5


def test_a_long_list_is_summed_off_the_windows_thread_and_follows_edits(thesis):
    rows = tuple(Part(f"R{at}", 2, 1e-8, temperature=0.0 if at == 7 else None) for at in range(400))
    thesis.window.document.set(ROWS, rows, "Rows")
    totals = thesis.editor.panel.totals
    assert not totals.isEnabled()
    thesis.fill((*ROWS, 0, "quantity"), "202")
    assert totals.isEnabled()
    assert totals.text().replace("\xa0", " ").endswith("1000 pcs;   total rate Σnλ: 10·10⁻⁶/h")
    assert thesis.editor.groups.switches["temperature"].isChecked()


def test_the_names_stay_in_sight_and_never_cover_the_cursor(thesis):
    view = thesis.editor.panel.view
    assert view.names.isHidden()
    thesis.window.workspace.reveal((*ROWS, 2, "module"))
    assert view.names.isVisible()
    for _step in range(12):
        thesis.press("Left")
        if view.names.isVisible():
            assert view.columnViewportPosition(view.currentIndex().column()) >= view.names.width()
    thesis.press("Home")
    assert view.names.isHidden()
