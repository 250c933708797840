"""The import preview, from a file, a drop and the clipboard."""

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication
from thesis_module import PARTS


@pytest.fixture
def preview_of(thesis, tmp_path):
    thesis.accepts_imports = False

    def open_preview(text, start=thesis.window.commands.import_parts.trigger):
        thesis.next_file = tmp_path / "перелік.csv"
        thesis.next_file.write_text(text, "utf-8")
        start()
        thesis.settle()
        return thesis.window.importer.preview

    return open_preview


def choose(app, combo, text):
    at = combo.findText(text, Qt.MatchFlag.MatchContains)
    combo.setCurrentIndex(at)
    combo.activated.emit(at)
    app.settle()


def test_an_unstated_unit_must_be_answered_before_the_import(thesis, preview_of):
    preview = preview_of("Name;Qty;Failure rate\nR1;2;35\n")
    assert "C1" in preview.summary.text()
    assert not preview.proceed.isEnabled()
    choose(thesis, preview.answer, "FIT")
    preview.proceed.click()
    assert thesis.study.units[-1].parts[0].rate == 35e-9


def test_guessed_columns_and_units_can_be_changed(thesis, preview_of):
    preview = preview_of("My title\nName;Qty;Spare;Failure rate, FIT\nR1;2;7;35\nTotal;2;;\n")
    assert "Total" in preview.skipped.toPlainText()
    choose(thesis, preview.choices.lists["quantity-column"], "Spare")
    choose(thesis, preview.choices.lists["rate-unit"], "million")
    preview.proceed.click()
    (part,) = thesis.study.units[-1].parts
    assert (part.quantity, part.rate) == (7, 35e-6)


def test_a_revised_list_keeps_the_rates_shows_the_changes_and_is_one_step(thesis, preview_of):
    before = thesis.study
    text = f"Name;Qty\n{PARTS[0].name};5\nVD1;1\n"
    preview = preview_of(text, lambda: thesis.editor.import_wanted.emit(thesis.editor.place))
    kinds = [row[1] for row in preview.changes.cells.table.rows]
    assert (kinds.count("added"), kinds.count("removed")) == (1, 8)
    preview.proceed.click()
    assert [(part.quantity, part.rate) for part in thesis.study.units[0].parts] == [
        (5, PARTS[0].rate),
        (1, None),
    ]
    thesis.window.document.history.undo()
    assert thesis.study == before


def test_cancelling_changes_nothing(thesis, preview_of):
    preview_of("Name;Qty\nR1;2\n").reject()
    assert not thesis.window.document.is_modified


def test_dropped_files_are_told_apart(thesis, tutorial, tmp_path):
    (tmp_path / "lives.csv").write_text("hours,failed\n100,1\n250,0\n", "utf-8")
    dropped = QMimeData()
    paths = (
        tutorial / "failure-log-a.csv",
        tmp_path / "lives.csv",
        tutorial / "module-table-2-1.csv",
    )
    dropped.setUrls([QUrl.fromLocalFile(path) for path in paths])
    buttons, keys = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    thesis.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, dropped, buttons, keys))
    thesis.qtbot.waitUntil(lambda: thesis.settle() or len(thesis.study.units) == 2)
    assert (len(thesis.study.logs[0].rows), len(thesis.study.life_data[0].rows)) == (12, 2)


def test_logs_dropped_together_all_belong_to_the_array_on_show(thesis, tutorial):
    thesis.window.items.add_array()
    second = thesis.study.arrays[1]
    thesis.go_to(*second.place)
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(tutorial / "failure-log-a.csv")] * 2)
    thesis.window.importer.take(dropped)
    thesis.qtbot.waitUntil(lambda: thesis.settle() or len(thesis.study.logs) == 2)
    assert [log.array for log in thesis.study.logs] == [second.id] * 2


def test_a_block_with_its_header_comes_from_the_clipboard(app):
    QApplication.clipboard().setText("Кількість\tНайменування\tλ, FIT\n3\tR1\t5\n")
    app.press("Ctrl+Shift+V")
    app.settle()
    (part,) = app.study.units[0].parts
    assert (part.name, part.quantity, part.rate) == ("R1", 3, 5e-9)


def test_a_table_with_no_heading_is_shown_and_assigned(thesis, preview_of):
    preview = preview_of("140;F\n290;S\n")
    assert preview.kind.currentIndex() == -1
    assert preview.source.cells.table.rows == [["1", "140", "F"], ["2", "290", "S"]]
    choose(thesis, preview.kind, "Life data")
    choose(thesis, preview.choices.lists["time-column"], "A:")
    choose(thesis, preview.choices.lists["status-column"], "B:")
    assert not preview.proceed.isEnabled()
    choose(thesis, preview.answer, "Thousands of hours")
    choose(thesis, preview.choices.lists["header-row"], "Row 1")
    assert len(preview.attempt.rows) == 1
    choose(thesis, preview.choices.lists["header-row"], "None")
    preview.proceed.click()
    first, second = thesis.study.life_data[0].rows
    assert (first.time, second.time, second.status) == (140e3, 290e3, "suspended")


def test_times_beside_unknown_flags_are_asked_about_and_not_taken_for_a_log(thesis, preview_of):
    preview = preview_of("Hours;Z\n140;1\n290;0\n330;1\n")
    assert "“Z” could change the result" in preview.summary.text()
    assert (preview.request.collection, preview.proceed.isEnabled()) == ("life_data", False)
