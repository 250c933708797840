"""An Excel 97–2003 workbook as sheets."""

import io
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import xlrd

from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.importing.formats import cell_formats
from workbench.importing.formats.cells import Cell, Kind, Origin, Sheet, SheetRow, SizeCounter
from workbench.importing.formats.delimited import typed_cell

_SUPERSCRIPT = 1


def read_old_workbook(data: bytes, file: str) -> tuple[Sheet, ...]:
    try:
        book = xlrd.open_workbook(
            file_contents=data,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
    except Exception as error:  # xlrd fails on damage with errors of every type
        raise _refusal(error, file) from error
    with book:
        return tuple(_OldWorkbook(book, file).sheets())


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
        self._raised = {
            at for at, font in enumerate(book.font_list) if font.escapement == _SUPERSCRIPT
        }

    def sheets(self) -> Iterator[Sheet]:
        for index in range(self._book.nsheets):
            try:
                sheet = self._book.sheet_by_index(index)
            except Exception as error:
                raise _refusal(error, self._file) from error
            yield Sheet(Origin(self._file, sheet.name), self._rows(sheet))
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
        value = sheet.cell_value(row, column)
        match kind:
            case xlrd.XL_CELL_NUMBER | xlrd.XL_CELL_DATE:
                shown = self._formats.get(
                    sheet.cell_xf_index(row, column), cell_formats.NumberFormat.PLAIN
                )
                return cell_formats.number_cell(value, shown, self._epoch)
            case xlrd.XL_CELL_ERROR:
                return Cell(xlrd.error_text_from_code.get(value, "#N/A"), Kind.ERROR)
            case xlrd.XL_CELL_BOOLEAN:
                return Cell("TRUE" if value else "FALSE")
            case xlrd.XL_CELL_TEXT if not value:
                # Libraries that cannot compute a formula store empty text for it.
                return Cell("=…", Kind.UNCOMPUTED)
            case xlrd.XL_CELL_TEXT:
                runs = sheet.rich_text_runlist_map.get((row, column))
                return typed_cell(self._with_raised(value, runs) if runs else value)
        return None

    def _with_raised(self, text: str, runs: list[tuple[int, int]]) -> str:
        return "".join(
            text[start:end].translate(cell_formats.RAISED)
            if font in self._raised
            else text[start:end]
            for (start, font), (end, _next) in pairwise([(0, -1), *runs, (len(text), -1)])
        )
