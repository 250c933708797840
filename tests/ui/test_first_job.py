"""From a parts list to array curves, through the window."""

import numpy as np
import openpyxl
import pytest
from PySide6.QtCore import QPointF

from workbench.study.schema.units import TypedLaw

LEVEL = ("arrays", "array-1", "levels", 0)
QUANTITY = ("units", "unit-1", "parts", 3, "quantity")


def drawn(app):
    """Every curve of every chart of the page, as it is on the screen."""
    pane = app.window.workspace.charts.panes[1]
    curves = []
    for tab in range(pane.chooser.count()):
        pane.choose(tab)
        # One unit type drives all of a one-level array's failures, whatever its parts.
        if pane.view.chart.key != "drivers":
            curves += [np.concatenate(trace.main.getData()) for trace in pane.view.traces]
    return curves


def test_import_array_save_reopen_export(app, launch, tutorial, tmp_path):
    assert app.window.workspace.welcome.isVisible()
    app.next_file = tutorial / "module-table-2-1.csv"
    app.press("Ctrl+I")
    app.settle()
    app.press("Ctrl+R")
    app.fill((*LEVEL, "count"), "256")
    app.fill((*LEVEL, "allowed"), "25")
    app.next_file = tmp_path / "Решітка.apaa"
    app.press("Ctrl+S")
    assert not app.window.isWindowModified()
    again = launch(app.next_file)
    again.settle()
    for each in (app, again):
        assert each.shown("module-table-2-1", "90 % life")[0] == "32 919 h"
        each.go_to("arrays", "array-1")
        assert each.shown("Array", "95 % life, with no service")[0] == "27 601 h"
    again.next_file = tmp_path / "Результати.xlsx"
    again.press("Ctrl+E")
    again.settle()
    cells = [c for row in openpyxl.load_workbook(again.next_file).worksheets[0].values for c in row]
    assert pytest.approx(32919.378) in cells
    assert pytest.approx(27600.639) in cells


@pytest.mark.parametrize("page", [("units", "unit-1"), ("arrays", "array-1")])
def test_a_quantity_moves_every_curve_and_undo_moves_it_back(thesis, page):
    thesis.go_to(*page)
    before = drawn(thesis)
    thesis.fill(QUANTITY, "40")
    thesis.go_to(*page)
    assert len(before) >= 4
    assert not any(np.array_equal(old, new) for old, new in zip(before, drawn(thesis), strict=True))
    thesis.press("Ctrl+Z")
    thesis.go_to(*page)
    assert all(np.array_equal(old, new) for old, new in zip(before, drawn(thesis), strict=True))


def test_results_are_dimmed_until_they_are_up_to_date(thesis):
    plot = thesis.window.workspace.charts.panes[1].view.plotItem
    thesis.window.document.set(QUANTITY, 40)
    assert plot.opacity() < 0.5
    assert all(line.is_stale for line in thesis.window.workspace.key_results.values.lines)
    thesis.settle()
    assert plot.opacity() == 1


def test_dragging_the_gamma_guide_edits_the_study(thesis):
    line = thesis.window.workspace.charts.panes[1].view.guides[1]
    line.setValue(0.8004)
    line.sigPositionChangeFinished.emit(line)
    thesis.settle()
    assert thesis.study.settings.gamma == 0.8
    thesis.compare()
    assert thesis.shown("Transceiver module", "80 % life")[1] == "82 218"  # −ln 0.8 / Λ


def test_the_crosshair_reads_every_model(thesis):
    thesis.compare()
    pane = thesis.window.workspace.charts.panes[1]
    pane.view.grab()  # the axes take their range when they are painted
    point = pane.view.plotItem.getViewBox().mapViewToScene(QPointF(32919, 0.5))
    pane.view.scene().sigMouseMoved.emit(point)
    assert "E: 0.915;  E×W: 0.9;" in pane.caption.text()


def test_a_bad_value_stays_in_its_field_with_the_reason(thesis):
    thesis.fill((*LEVEL, "count"), "25x")
    form = thesis.form_with((*LEVEL, "count"))
    assert form.fields["count"].edit.text() == "25x"
    assert form.message("count") == "“25x” is not a number. The results still use 256."
    thesis.fill((*LEVEL, "count"), "20")
    assert form.message("count") == ""
    assert "at most 19 may fail" in thesis.form_with((*LEVEL, "allowed")).message("allowed")


def test_deleting_a_used_module_is_explained_and_can_be_undone(thesis):
    before = thesis.study
    thesis.window.commands.delete.trigger()
    thesis.settle()
    assert "still used by: Array 256/25" in thesis.window.banner.message.text()
    thesis.go_to(*LEVEL)
    assert "deleted" in thesis.form_with((*LEVEL, "module")).message("module")
    thesis.press("Ctrl+Z")
    assert thesis.study == before


def test_a_typed_law_takes_a_decimal_comma(app):
    app.press("Ctrl+L")
    app.fill(("units", "unit-1", "law", "mean"), "1234,5")
    assert app.study.units[0].law.mean == 1234.5
    assert app.shown("Unit", "90 % life")[0] == "130.1 h"


def test_a_typed_law_takes_the_place_of_the_parts_list_until_it_is_dropped(thesis):
    before = thesis.study
    thesis.window.document.set(("units", "unit-1", "law"), TypedLaw(mean=1e4), "fit")
    assert not hasattr(thesis.editor, "parts")
    thesis.editor.back.click()
    assert thesis.study == before
    assert thesis.editor.parts.rowCount() == 10


def test_tab_goes_from_the_units_to_how_many_may_fail(thesis):
    thesis.window.workspace.reveal((*LEVEL, "count"))
    for text, key in (("100", "Tab"), ("10", "Return")):
        thesis.type(text)
        thesis.press(key)
    level = thesis.study.arrays[0].levels[0]
    assert (level.count, level.allowed) == (100, 10)
