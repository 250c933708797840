"""Numbers on their way to Excel and back, where the system's language is not the window's."""

import pytest
from excel_clipboard import cell, row, spreadsheet
from PySide6.QtCore import QLocale, QMimeData
from PySide6.QtWidgets import QApplication
from workbench.ui.results.table_view import TableView
from workbench.ui.sheet.clipboard import for_system

from workbench.analyses.core.section import Column, Table
from workbench.common.i18n import language


@pytest.fixture
def system(monkeypatch):
    return lambda name: monkeypatch.setattr(QLocale, "system", lambda: QLocale(name))


def copy_in_excel(text, xml):
    data = QMimeData()
    data.setText(text)
    data.setData('application/x-qt-windows-mime;value="XML Spreadsheet"', xml)
    QApplication.clipboard().setMimeData(data)


def paste_into_a_new_module(app):
    app.press("Ctrl+M")
    app.press("Ctrl+V")
    return app.study.units[-1].parts


@pytest.mark.parametrize(
    ("code", "locale", "shown", "copied"),
    [
        ("en", "uk_UA", "1.16", "1,16"),
        ("en", "uk_UA", "−12\xa0345.6", "-12345,6"),
        ("en", "uk_UA", "1.25·10⁻⁷", "1,25e-07"),
        ("en", "uk_UA", "1.5 ± 0.25\xa0h", "1,5 ± 0,25\xa0h"),
        ("en", "uk_UA", "R1.2 on 25.03.2024", "R1.2 on 25.03.2024"),
        ("uk", "en_US", "1,125", "1.125"),
        ("uk", "en_US", "Kp = 0,4; Ke = 2,5", "Kp = 0.4; Ke = 2.5"),
        ("uk", "en_US", "виконано, +3,2\xa0%", "виконано, +3.2\xa0%"),
        ("uk", "uk_UA", "33\xa0000", "33000"),
        ("en", "en_US", "∞", "∞"),
    ],
)
def test_a_figure_is_spelt_for_the_system(system, code, locale, shown, copied):
    system(locale)
    with language(code):
        assert for_system(shown) == copied


def test_a_row_goes_out_with_the_systems_mark_and_comes_back_as_text(app, system):
    system("uk_UA")
    QApplication.clipboard().setText("1.16\t2\t1,125")
    (part,) = paste_into_a_new_module(app)
    assert (part.name, part.rate) == ("1.16", 1.125e-6)
    app.editor.panel.view.selectAll()
    app.press("Ctrl+C")
    text = QApplication.clipboard().text()
    assert text.startswith("1.16\t2\t1,125\t")
    assert paste_into_a_new_module(app) == (part,)
    QApplication.clipboard().setText("\t".join(text.split("\t")[:3]))
    assert paste_into_a_new_module(app) == (part,)


def test_a_number_that_may_be_thousands_on_this_system_is_not_guessed(app, system):
    system("de_DE")
    QApplication.clipboard().setText("R1\t2\t1.200")
    assert paste_into_a_new_module(app)[0].unread == (("rate", "1.200"),)


def test_a_result_table_changes_its_figures_and_keeps_its_names(qtbot, system):
    system("uk_UA")
    qtbot.addWidget(view := TableView())
    rows = [["0805", 1.16, "0.5 %"], ["R 1.5 k ± 5 %", 2.5e-7, "1.5 ± 0.2"]]
    view.cells.table = Table("t", "", [Column(key, key) for key in "abc"], rows)
    view.copy()
    data = QApplication.clipboard().mimeData()
    assert data.text() == "a\tb\tc\n0805\t1,16\t0,5 %\nR 1.5 k ± 5 %\t2,5e-07\t1,5 ± 0,2\n"
    assert "<td>1,16</td>" in data.html()
    QApplication.clipboard().clear()


def test_key_results_are_copied_with_the_systems_mark(thesis, system):
    results = thesis.window.workspace.key_results
    results.setCurrentIndex(results.values.index(1, 1))
    copies = []
    for locale in ("en_US", "uk_UA"):
        system(locale)
        results.copy()
        copies.append(QApplication.clipboard().text())
    assert "\t0." in copies[0]
    assert copies[1] == copies[0].replace(".", ",")


@pytest.mark.parametrize("locale", ["en_US", "uk_UA"])
def test_a_sheet_takes_excels_full_values(app, system, locale):
    system(locale)
    cells = (cell("R1"), cell(1200), cell(1.125), cell(0.4444, StyleID="percent"))
    copy_in_excel("R1\t1 200\t1,1\t44%\r\n", spreadsheet(row(*cells)))
    (part,) = paste_into_a_new_module(app)
    assert (part.quantity, part.rate, part.sudden_share) == (1200, 1.125e-6, 0.4444)


def test_a_sheet_says_when_it_has_only_the_displayed_values(app):
    copy_in_excel("R1\t2\t1,1\r\n", b"<Workbook")
    assert paste_into_a_new_module(app)[0].rate == 1.1e-6
    assert "may be rounded" in app.window.statusBar().currentMessage()


def test_an_import_takes_excels_full_values(app):
    header = row(cell("Part"), cell("Quantity"), cell("λ, FIT"))
    xml = spreadsheet(header, row(cell("R1"), cell(3), cell(5.125)))
    copy_in_excel("Part\tQuantity\tλ, FIT\r\nR1\t3\t5\r\n", xml)
    app.press("Ctrl+Shift+V")
    app.settle()
    assert app.study.units[0].parts[0].rate == 5.125e-9
