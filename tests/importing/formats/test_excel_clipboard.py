"""A paste from Excel takes the full values, and only of the cells that were copied."""

import random

import pytest
from excel_clipboard import cell, row, spreadsheet, tagged

from workbench.importing.field_data.intervals import read_intervals
from workbench.importing.formats.cells import Cell, Kind
from workbench.importing.formats.excel_clipboard import full_rows, split_block
from workbench.importing.formats.files import Pasted
from workbench.importing.parts.parts_list import read_parts

HEADER = row(cell("Найменування"), cell("Кількість"), cell("λ, FIT"))
TEXT = "Найменування\tКількість\tλ, FIT\r\nR1\t1,200\t0,14\r\n"
XML = spreadsheet(HEADER, row(cell("R1"), cell(1200), cell("0.13800000000000001", "Number")))


def read(text, *rows):
    found = full_rows(spreadsheet(*rows), split_block(text), "")
    return found and [{at: each.text for at, each in line.cells.items()} for line in found]


@pytest.mark.parametrize(
    ("shown", "written", "expected"),
    [
        ("0,14", cell(0.138, StyleID="fixed"), Cell("0.138", Kind.NUMBER)),
        ("####", cell("1.3799999999999999E-7", "Number"), Cell("1.38e-07", Kind.NUMBER)),
        ("44%", cell(0.4444, StyleID="percent"), Cell("44.44%", Kind.NUMBER)),
        ("44%", cell(0.4444, StyleID="named"), Cell("44.44%", Kind.NUMBER)),
        ("44%", cell(0.4444, StyleID="child"), Cell("44.44%", Kind.NUMBER)),
        ("44%", cell(44.44, StyleID="sign"), Cell("44.44%", Kind.NUMBER)),
        ("0805", cell(805), Cell("0805")),
        ("1.16", cell("2016-01-01T00:00:00.000", "DateTime"), Cell("2016-01-01", Kind.DATE)),
        (
            "3/4",
            cell("2024-04-03T08:30:00.000", "DateTime"),
            Cell("2024-04-03 08:30:00", Kind.DATE),
        ),
        ("ИСТИНА", cell(1, "Boolean"), Cell("TRUE")),
        ("#ДЕЛ/0!", cell("#DIV/0!", "Error"), Cell("#DIV/0!", Kind.ERROR)),
        ("2·10-7", cell("<html:B>2·10</html:B><html:Sup>-7</html:Sup>"), Cell("2·10⁻⁷")),
        ('"a\nb"', cell("a&#10;b"), Cell("a\nb")),
        ('"Луч"', cell("&quot;Луч&quot;"), Cell('"Луч"')),
    ],
)
def test_each_kind_of_cell(shown, written, expected):
    (found,) = full_rows(spreadsheet(row(written)), split_block(f"{shown}\r\n"), "")
    assert found.cells == {0: expected}


def test_a_style_comes_from_the_row_or_the_column_and_a_comment_is_no_value():
    noted = tagged("Cell", '<Comment><Data ss:Type="String">Check</Data></Comment>')
    rows = (row(cell(0.125), cell(0.5)), row(noted, cell(0.125), StyleID="percent"))
    found = read("13%\t0,5\n\t13%\n", tagged("Column", StyleID="percent"), *rows)
    assert found == [{0: "12.5%", 1: "0.5"}, {1: "12.5%"}]


def test_indices_and_merged_cells_keep_the_places():
    found = read(
        "a\t\t1\r\n\t\t2\r\n\t\t\r\n\t3\t\r\n\t\t\r\n",
        row(cell("a", MergeAcross=1, MergeDown=1), cell(1.1)),
        row(cell(2.2, Index=3)),
        row(cell(3.3, Index=2), Index=4),
    )
    assert found == [{0: "a", 2: "1.1"}, {0: "a", 2: "2.2"}, {}, {1: "3.3"}, {}]


@pytest.mark.parametrize("seed", range(40))
def test_hidden_rows_and_columns_are_taken_only_if_the_text_has_them(seed):
    chance = random.Random(seed)
    values = [[chance.randrange(1, 9999) / 100 for _ in range(4)] for _ in range(6)]
    rows, columns = chance.sample(range(6), 2), chance.sample(range(4), 1)
    xml = [tagged("Column", Index=columns[0] + 1, Hidden=1)]
    xml += [row(*map(cell, line), Hidden=int(at in rows)) for at, line in enumerate(values)]
    copied = [
        [value for at, value in enumerate(line) if seed % 2 or at not in columns]
        for down, line in enumerate(values)
        if seed % 4 > 1 or down not in rows
    ]
    text = "".join("\t".join(f"{value:.0f}" for value in line) + "\r\n" for line in copied)
    assert [[float(line[at]) for at in sorted(line)] for line in read(text, *xml)] == copied


def test_other_cells_than_the_texts_are_not_taken():
    assert read("1\r\n3\r\n", row(cell(1.1)), row(cell(2.2)), row(cell(3.3))) is None
    assert read("R1\t1\r\n", row(cell("C7"), cell(1.1))) is None


def test_an_import_takes_every_digit_and_asks_for_no_decimal_mark():
    (part,) = read_parts(Pasted(TEXT, XML)).parts
    assert (part.name, part.quantity, part.rate) == ("R1", 1200, 1.38e-10)


@pytest.mark.parametrize(
    "xml",
    [
        XML[:-60],
        b"\xff\xfe",
        b"<Workbook/>",
        XML.replace(b">1200<", b">many<"),
        XML.replace(b"<Cell>", b'<Cell ss:Index="0">'),
        XML.replace(b"<Row>", b'<Row ss:Hidden="1" ss:Span="99999999999">'),
        XML.replace(b"<Workbook", b'<!DOCTYPE a [<!ENTITY b "c">]><Workbook'),
        XML.replace(b"R1", b"<B>" * 5000 + b"</B>" * 5000),
    ],
    ids=range(8),
)
def test_damaged_xml_leaves_the_text_and_a_warning(xml):
    found = read_parts(Pasted(TEXT.replace("1,200", "12"), xml))
    assert found.parts[0].rate == 1.4e-10
    assert any("may be rounded" in notice.text for notice in found.warnings)


def test_a_column_of_times_is_read_in_full_or_with_a_warning():
    text = "Interval, h\r\n12,3\r\n4,6\r\n"
    xml = spreadsheet(row(cell("Interval, h")), row(cell(12.34)), row(cell(4.56)))
    assert [each.interval for each in read_intervals(Pasted(text, xml), {}).rows] == [12.34, 4.56]
    assert "may be rounded" in str(read_intervals(Pasted(text, xml[:99]), {}).notices)


def test_a_csv_file_that_excel_opened_as_one_column_is_still_split():
    lines = ["Part;Quantity;Failure rate, FIT", "R1;3;5"]
    pasted = Pasted("\r\n".join(lines), spreadsheet(*(row(cell(line)) for line in lines)))
    assert read_parts(pasted).parts[0].quantity == 3
