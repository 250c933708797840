"""An Excel 97–2003 workbook as sheets."""

import io
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

import xlrd

from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.importing.formats import cell_formats
from workbench.importing.formats.cells import (
    Cell,
    Kind,
    Origin,
    Sheet,
    SheetRow,
    SizeCounter,
    indented,
)
from workbench.importing.formats.decoding import likeliest_page
from workbench.importing.formats.rich_text import PLAIN, Font, in_font, is_symbol_font, rich_cell

_SUPERSCRIPT = 1
_UNICODE_VERSION = 80


def read_old_workbook(data: bytes, file: str) -> tuple[Sheet, ...]:
    with _opened(data, file) as book:
        sheets = tuple(_OldWorkbook(book, file).sheets())
        if book.biff_version >= _UNICODE_VERSION or book.codepage is not None:
            return sheets
    # With no code page stated, xlrd has read each byte as the Latin-1 letter of that number.
    texts = (cell.text for sheet in sheets for row in sheet.rows for cell in row.cells.values())
    page = likeliest_page(" ".join(texts).encode("latin-1", "ignore"))
    with _opened(data, file, page) as book:
        sheets = tuple(_OldWorkbook(book, file).sheets())
    return tuple(replace(sheet, guessed_encoding=page) for sheet in sheets)


def _opened(data: bytes, file: str, encoding: str | None = None) -> Any:
    try:
        return xlrd.open_workbook(
            file_contents=data,
            logfile=io.StringIO(),
            encoding_override=encoding,
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            # Some accounting programs list a sector under two streams, which Excel allows.
            ignore_workbook_corruption=True,
        )
    except Exception as error:  # xlrd fails on damage with errors of every type
        raise _refusal(error, file) from error


def _refusal(error: Exception, file: str) -> InputError:
    if "encrypted" in str(error):
        return cell_formats.protected(file)
    return (
        cell_formats.unknown_kind(file)
        if "find workbook" in str(error)
        else cell_formats.damaged(file)
    )


class _OldWorkbook:
    def __init__(self, book: Any, file: str) -> None:
        self._book = book
        self._file = file
        self._tally = SizeCounter(file)
        self._epoch = cell_formats.DAYS_FROM_1900_TO_1904 if book.datemode else 0
        codes = {key: entry.format_str or "" for key, entry in book.format_map.items()}
        codes |= cell_formats.BUILT_IN_FORMATS
        self._formats = {
            at: cell_formats.shown_by(codes.get(style.format_key, ""))
            for at, style in enumerate(book.xf_list)
        }
        self._fonts = {
            at: Font(
                font.escapement == _SUPERSCRIPT, bool(font.struck_out), is_symbol_font(font.name)
            )
            for at, font in enumerate(book.font_list)
        }
        self._cell_fonts = {
            at: self._fonts.get(style.font_index, PLAIN)._replace(is_raised=False)
            for at, style in enumerate(book.xf_list)
        }

    def sheets(self) -> Iterator[Sheet]:
        for index in range(self._book.nsheets):
            try:
                sheet = self._book.sheet_by_index(index)
            except Exception as error:
                raise _refusal(error, self._file) from error
            yield Sheet(
                Origin(self._file, sheet.name), self._rows(sheet), hidden=bool(sheet.visibility)
            )
            self._book.unload_sheet(index)

    def _rows(self, sheet: Any) -> tuple[SheetRow, ...]:
        rows = []
        for at in range(sheet.nrows):
            if at % 500 == 0:
                checkpoint()
            cells = {
                column: cell
                for column, kind in enumerate(sheet.row_types(at))
                if kind and (cell := self._cell(sheet, at, column, kind))
            }
            # A row of nothing but formulas that give "" is the unused end of a template.
            if any(cell.kind is not Kind.UNCOMPUTED for cell in cells.values()):
                self._tally.add_row(cells)
                hidden = at in sheet.rowinfo_map and bool(sheet.rowinfo_map[at].hidden)
                rows.append(SheetRow(at + 1, cells, hidden=hidden))
        for top, bottom, column, _right in sheet.merged_cells:
            cell_formats.mark_merged(rows, column, top + 1, bottom, self._tally)
        return tuple(rows)

    def _cell(self, sheet: Any, row: int, column: int, kind: int) -> Cell | None:
        value, style = sheet.cell_value(row, column), sheet.cell_xf_index(row, column)
        font = self._cell_fonts.get(style, PLAIN)
        if kind != xlrd.XL_CELL_TEXT or not value:
            return in_font(self._plain_cell(value, kind, style), font)
        runs = sheet.rich_text_runlist_map.get((row, column), ())
        cell = rich_cell(
            (value[start:end], self._fonts.get(own, font))
            for (start, own), (end, _next) in pairwise([(0, -1), *runs, (len(value), -1)])
        )
        styles = self._book.xf_list
        return indented(cell, styles[style].alignment.indent_level if style < len(styles) else 0)

    def _plain_cell(self, value: Any, kind: int, style: int) -> Cell | None:
        match kind:
            case xlrd.XL_CELL_NUMBER | xlrd.XL_CELL_DATE:
                shown = self._formats.get(style, cell_formats.NumberFormat.PLAIN)
                return cell_formats.number_cell(value, shown, self._epoch)
            case xlrd.XL_CELL_ERROR:
                return Cell(xlrd.error_text_from_code.get(value, "#N/A"), Kind.ERROR)
            case xlrd.XL_CELL_BOOLEAN:
                return Cell("TRUE" if value else "FALSE")
            case xlrd.XL_CELL_TEXT:
                # Libraries that cannot compute a formula store empty text for it.
                return Cell("=…", Kind.UNCOMPUTED)
        return None
