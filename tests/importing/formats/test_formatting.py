"""books/formatting.* are one workbook of our own, saved again by LibreOffice as .xls and .ods."""

from pathlib import Path

import pytest
from openpyxl.styles import Font

from tests.support.excel_clipboard import cell, row, spreadsheet
from workbench.common.errors import InputError
from workbench.importing.field_data.log import read_log
from workbench.importing.formats.cells import Cell, Kind
from workbench.importing.formats.files import Pasted, read_sheets
from workbench.importing.parts.parts_list import read_parts
from workbench.importing.tables.questions import SHEET
from workbench.importing.tables.skipped_rows import Skip
from workbench.study.schema.logs import FailureLog
from workbench.study.schema.study import Study

BOOKS = Path(__file__).parent / "books"
ENDINGS = pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
RIGHT = [("Стабілітрон", 2), ("Пайка", 400), ("Реле", 5)]


def listed(found):
    return [(part.name, part.quantity) for part in found.parts]


def said(found):
    return " ".join(notice.text for notice in found.warnings)


@pytest.mark.parametrize(
    "name",
    [
        "shared_strings_capital.xlsx",
        "zip_backslashes.xlsx",
        "xls95_no_codepage.xls",
        "xls_shared_sectors.xls",
        "table_in_word.docx",
        "struck_row.xlsx",
        "struck_old_quantity.xlsx",
    ],
)
def test_one_list_as_other_programs_save_it(name):
    found = read_parts(BOOKS / name)
    assert listed(found) == RIGHT
    assert sum(part.quantity * part.rate for part in found.parts) == pytest.approx(2e-6)


@ENDINGS
def test_struck_text_and_hidden_sheets_are_left_out_and_listed(ending):
    path = BOOKS / f"formatting.{ending}"
    found = read_parts(path)
    assert read_sheets(path)[0].rows[0].text(2) == "λ, 10⁻⁶ 1/год"
    assert listed(found) == RIGHT
    assert [(each.row, each.reason) for each in found.skipped] == [(3, Skip.STRUCK)]
    assert "left out: 4." in said(found) and "not read: Старий" in said(found)
    hidden = read_parts(path, {SHEET.key: "Старий"})
    assert listed(hidden) == [("Діод", 1)] and "sheet is hidden" in said(hidden)


@ENDINGS
def test_elapsed_hours_are_hours(ending):
    log = FailureLog(id="log", name="Log")
    found = read_log(BOOKS / f"formatting.{ending}", {}, Study(), log)
    assert [each.time for each in found.item.rows] == [1200, 2400.5, 10.25]


def test_a_struck_name_alone_does_not_remove_the_part(write_book):
    def strike(sheet):
        sheet["A2"].font = Font(strike=True)

    found = read_parts(write_book(strike, A=[["Part", "Qty", "λ, FIT"], ["Relay", 5, 200]]))
    assert listed(found) == [("Relay", 5)] and "was counted" in said(found)


def test_excels_clipboard_keeps_the_formatting():
    xml = spreadsheet(
        row(
            cell("1900-02-19T00:30:00.000", "DateTime", StyleID="hours"),
            cell("1900-04-09T00:00:00.000", "DateTime", StyleID="hours"),
            cell("<html:S>4</html:S><html:Font>2</html:Font>"),
            cell(7, StyleID="struck"),
        )
    ).replace(
        b"</Styles>",
        b'<Style ss:ID="hours"><NumberFormat ss:Format="[h]:mm"/></Style>'
        b'<Style ss:ID="struck"><Font ss:StrikeThrough="1"/></Style></Styles>',
    )
    assert list(read_sheets(Pasted("1200:30\t2400:00\t42\t7", xml))[0].rows[0].cells.values()) == [
        Cell("1200.5", Kind.NUMBER),
        Cell("2400", Kind.NUMBER),
        Cell("2", struck="4"),
        Cell("7", Kind.STRUCK),
    ]


@pytest.mark.parametrize("mark", ";,\t")
def test_a_csv_saved_in_one_column_is_split(write_book, mark):
    lines = [["Qty", "Part", '"λ, FIT"'], ["2", '"Relay, small"', "200"], ["1", "Diode", "5"]]
    path = write_book(A=[["Power supply"], *([mark.join(line)] for line in lines)])
    assert listed(read_parts(path)) == [("Relay, small", 2), ("Diode", 1)]


def test_one_column_of_decimals_is_not_split(write_book):
    path = write_book(A=[["Наробіток, год"], ["1,5"], ["2,5"]])
    assert [each.text(0) for each in read_sheets(path)[0].rows[1:]] == ["1,5", "2,5"]


def test_a_csv_cut_at_its_decimal_commas_is_refused(write_book):
    with pytest.raises(InputError, match="Import the CSV file itself"):
        read_parts(write_book(A=[["Part;Qty;FIT"], ["Relay;5;0", 5], ["Diode;1;2"]]))
