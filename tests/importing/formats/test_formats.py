"""books/kinds.* are one workbook of our own, saved by LibreOffice in each format."""

from contextlib import suppress
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

from workbench.common.errors import InputError
from workbench.importing.formats.cells import Cell, Kind
from workbench.importing.formats.files import read_sheets
from workbench.importing.formats.xls import read_old_workbook

BOOKS = Path(__file__).parent / "books"
SPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text")
)
ONE = '<table:table-cell office:value-type="float" office:value="1" {}/>'


def ods(folder, rows, prologue=""):
    path = folder / "list.ods"
    with ZipFile(path, "w", ZIP_DEFLATED) as archive:
        archive.writestr(
            "content.xml",
            f"{prologue}<office:document-content {SPACES}><office:body><office:spreadsheet>"
            f'<table:table table:name="A">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return path


def row(cells, times=1):
    return f'<table:table-row table:number-rows-repeated="{times}">{cells}</table:table-row>'


@pytest.mark.parametrize("ending", ["xls", "ods"])
def test_cells_keep_their_kind_and_address(ending):
    first, second = read_sheets(BOOKS / f"kinds.{ending}")
    assert first.rows[0].cells == {
        1: Cell("0.3", Kind.NUMBER),
        2: Cell("44.5%", Kind.NUMBER),
        3: Cell("44%", Kind.NUMBER),
        4: Cell("#DIV/0!", Kind.ERROR),
        5: Cell("0.6", Kind.NUMBER),
        6: Cell("2025-01-16", Kind.DATE),
        7: Cell("10⁻⁶"),
        8: Cell("5", Kind.NUMBER),
        9: Cell("5", Kind.NUMBER),
    }
    assert [(each.number, each.hidden) for each in first.rows] == [(2, 0), (3, 0), (4, 1)]
    assert first.rows[2].cells[1] == Cell("2", Kind.MERGED)
    assert (second.origin.sheet, second.rows[0][:2]) == ("Другий", (7, {2: Cell("0,5")}))


def test_a_cut_xls_is_read_right_or_refused():
    whole = (BOOKS / "kinds.xls").read_bytes()
    for length in range(8, len(whole), 97):
        with suppress(InputError):
            assert read_old_workbook(whole[:length], "kinds.xls")[0].rows[1].text(0) == "Резистор"


def test_ods_repeats_comments_and_uncomputed_formulas(tmp_path):
    noted = (
        "<table:table-cell><office:annotation><text:p>note</text:p></office:annotation>"
        "<text:p>R<text:s/>1</text:p></table:table-cell>"
    )
    formula = '<table:table-cell table:formula="of:=2*3"/>'
    rows = row("<table:table-cell/>", 1_000_000) + row(noted + formula, 2)
    cells = {0: Cell("R 1"), 1: Cell("=2*3", Kind.UNCOMPUTED)}
    (sheet,) = read_sheets(ods(tmp_path, rows))
    assert [each[:2] for each in sheet.rows] == [(1_000_001, cells), (1_000_002, cells)]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (row(ONE.format(""), 10**9), "more than 200000 rows"),
        (row(ONE.format('table:number-columns-repeated="16000"'), 1000), "2000000 cells"),
        (row(ONE.format('table:number-columns-repeated="1000000000"')), "damaged"),
        (row(ONE.format(""), -1), "damaged"),
        ("<a>" * 50_000 + "</a>" * 50_000, "damaged"),
        (row("x" * 5_000_000), "damaged"),
    ],
    ids=["rows", "cells", "columns", "negative", "deep", "long"],
)
def test_a_swollen_ods_is_refused(tmp_path, rows, cause):
    with pytest.raises(InputError, match=cause):
        read_sheets(ods(tmp_path, rows))


def test_entities_are_refused(tmp_path):
    with pytest.raises(InputError, match="damaged"):
        read_sheets(ods(tmp_path, row(ONE.format("")), '<!DOCTYPE a [<!ENTITY b "c">]>'))
