import csv
import io
from contextlib import suppress
from datetime import date
from pathlib import Path
from zipfile import ZipFile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.utils import get_column_letter

from workbench.common.errors import InputError
from workbench.importing.formats import cells, files, xlsx, zip_xml
from workbench.importing.formats.cells import Cell, Kind, column_index, column_letters
from workbench.importing.formats.files import Pasted, read_sheets

TABLE = [["Найменування", "Кількість", "Час, год"], ["Резистор; 1,5 Ом", "3", "0,138"]]


def texts(sheet):
    return [[cell.text for cell in row.cells.values()] for row in sheet.rows]


def delimited(rows, separator):
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator).writerows(rows)
    return stream.getvalue()


def edit_sheet_xml(path, old, new):
    with ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    xml = members[sheet].decode().replace("<v></v>", "<v/>").replace("<v />", "<v/>")
    assert old in xml
    with ZipFile(path, "w") as archive:
        for name, content in (members | {sheet: xml.replace(old, new)}).items():
            archive.writestr(name, content)


@given(st.integers(0, 16383))
def test_column_letters_are_excels(column):
    assert column_letters(column) == get_column_letter(column + 1)
    assert column_index(column_letters(column)) == column


@pytest.mark.parametrize("separator", ";,\t|")
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251", "koi8-u"]
)
def test_encoding_and_separator_are_detected(write_text, encoding, separator):
    (sheet,) = read_sheets(write_text(delimited(TABLE, separator), encoding))
    assert texts(sheet) == TABLE


@pytest.mark.parametrize("encoding", ["cp1251", "koi8-r", "cp866"])
def test_capitals_do_not_confuse_the_code_pages(write_text, encoding):
    (sheet,) = read_sheets(write_text("НАИМЕНОВАНИЕ;КОЛИЧЕСТВО\nРЕЗИСТОР;1", encoding))
    assert texts(sheet)[1] == ["РЕЗИСТОР", "1"]


def test_western_letters_stay_western(write_text):
    assert texts(read_sheets(write_text("Part;Qty\n10 µF Würth;1", "cp1252"))[0])[1][0] == (
        "10 µF Würth"
    )


def test_one_column_keeps_its_decimal_commas():
    (sheet,) = read_sheets(Pasted("time\n347,5\n12,25"))
    assert texts(sheet) == [["time"], ["347,5"], ["12,25"]]


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    (sheet,) = read_sheets(Pasted('\n"a\nb"\tc\n\n\t1'))
    assert [(row.number, list(row.cells)) for row in sheet.rows] == [(2, [0, 1]), (4, [1])]


def test_an_unclosed_quote_does_not_swallow_rows():
    with pytest.raises(InputError, match="line 2 is not closed"):
        read_sheets(Pasted('Part;Qty\n"Луч;1\nR;2\nC;3\n'))


def test_workbook_cells_keep_their_kind_and_address(write_book):
    raised = CellRichText("10", TextBlock(InlineFont(vertAlign="superscript"), "-6"))

    def formats(sheet):
        sheet["C2"].number_format = "0.0%"
        sheet["D2"].number_format = '0" %"'
        sheet["I2"].number_format = '0.00E+00" hours"'

    row = [None, 0.1 + 0.2, 0.445, 44, "#DIV/0!", "=B2*2", date(2025, 1, 16), raised, 5]
    (sheet,) = read_sheets(write_book(formats, Блок=[[], row]))
    assert sheet.rows[0].cells == {
        1: Cell("0.3", Kind.NUMBER),
        2: Cell("44.5%", Kind.NUMBER),
        3: Cell("44%", Kind.NUMBER),
        4: Cell("#DIV/0!", Kind.ERROR),
        5: Cell("=B2*2", Kind.UNCOMPUTED),
        6: Cell("2025-01-16", Kind.DATE),
        7: Cell("10⁻⁶"),
        8: Cell("5", Kind.NUMBER),
    }
    assert sheet.origin.cell(sheet.rows[0].number, 4) == "перелік.xlsx, sheet “Блок”, cell E2"


@pytest.mark.parametrize(
    ("cached", "cell"), [("6", Cell("6", Kind.NUMBER)), ("0", Cell("=2*3", Kind.UNCOMPUTED))]
)
def test_a_formula_gives_its_value_unless_that_is_a_placeholder(write_book, cached, cell):
    path = write_book(Sheet=[["=2*3"]])
    edit_sheet_xml(path, "<v/>", f"<v>{cached}</v>")
    assert read_sheets(path)[0].rows[0].cells[0] == cell


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b" ;;\r\n\r\n", "empty"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0", "damaged"),
        (b"<html><table><tr><td>1", "web page"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"\x89PNG\r\n\x1a\n\x00\x01\x02", "neither"),
        ("Резистор;1\n".encode() + b"\xff;2", "line 2"),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(tmp_path, content, cause):
    path = tmp_path / "list.xlsx"
    path.write_bytes(content)
    with pytest.raises(InputError, match=f"list.xlsx: .*{cause}"):
        read_sheets(path)


def test_missing_folder_and_locked_are_told_apart(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="no such file"):
        read_sheets(tmp_path / "gone.csv")
    with pytest.raises(InputError, match="a folder"):
        read_sheets(tmp_path)

    def locked(*_arguments):
        raise PermissionError

    with monkeypatch.context() as patch, pytest.raises(InputError, match="locked"):
        patch.setattr(Path, "open", locked)
        read_sheets(tmp_path / "open.xlsx")


@pytest.mark.parametrize(
    ("module", "limit", "cause"),
    [
        (files, "MOST_MEGABYTES", "larger than"),
        (zip_xml, "MOST_UNPACKED_MEGABYTES", "unpacks to"),
        (cells, "MOST_ROWS", "more than 0 rows"),
        (cells, "MOST_LETTERS", "more than 0 characters"),
        (cells, "MOST_CELLS", "more than 0 cells"),
    ],
)
def test_limits_are_enforced(write_book, monkeypatch, module, limit, cause):
    monkeypatch.setattr(module, limit, 0)
    with pytest.raises(InputError, match=cause):
        read_sheets(write_book(Sheet=TABLE))


def test_a_workbook_with_a_spoilt_byte_is_read_right_or_refused(write_book):
    whole = write_book(Sheet=TABLE).read_bytes()
    for at in range(0, len(whole), 17):
        spoilt = whole[:at] + bytes([whole[at] ^ 0xFF]) + whole[at + 1 :]
        with suppress(InputError):
            assert texts(xlsx.read_workbook(spoilt, "list.xlsx")[0]) == TABLE
