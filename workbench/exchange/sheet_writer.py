"""Fills one worksheet from the top down, and fits it for reading and for printing."""

import textwrap
from collections.abc import Collection, Mapping, Sequence
from copy import copy
from io import BytesIO
from types import MappingProxyType
from typing import Any

from openpyxl import Workbook
from openpyxl.drawing.image import Image
from openpyxl.drawing.spreadsheet_drawing import OneCellAnchor
from openpyxl.drawing.xdr import XDRPositiveSize2D
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from workbench.analyses.section import Cell
from workbench.exchange import sheet_cells
from workbench.exchange.sheet_cells import Entry, Input, Live
from workbench.numerals import NO_VALUE

PIXEL = 9525  # in a drawing's own units

_FONT = "Calibri"
_TITLE = Font(_FONT, 14, bold=True)
_SUBTITLE = Font(_FONT, 12, bold=True)
_LINK = Font(_FONT, 12, bold=True, color="FF1F4E8C", underline="single")
_PLAIN_LINK = Font(_FONT, 11, color="FF1F4E8C")
_INPUT = Font(_FONT, 11, color="FF0000FF")
_HEADER = Font(_FONT, 11, bold=True)
_HEADER_FILL = PatternFill("solid", fgColor="FFDDE6F0")
_MARKED_FILL = PatternFill("solid", fgColor="FFFFF2CC")
_RULE = Side("thin", color="FFB8C0C8")
_BOX = Border(_RULE, _RULE, _RULE, _RULE)
_WORDS = Alignment("left", "center", wrap_text=True, indent=1)
_FIGURES = Alignment("right", "center")
_NUMBER_SIGNS = (NO_VALUE, "∞", "−∞")
_LINE_HEIGHT = 15
_TALLEST_ROW = 409
_NARROWEST, _WIDEST, _PADDING = 6, 64, 3
_WIDEST_PORTRAIT, _PLAIN_WIDTH, _GENERAL_WIDTH = 110, 9, 15
_PIXELS_A_LETTER = 7


def _anchor(corner: Any, width: int, height: int) -> Any:
    return OneCellAnchor(corner, XDRPositiveSize2D(width * PIXEL, height * PIXEL))


class SheetWriter:
    def __init__(self, book: Workbook, name: str) -> None:
        self.sheet: Worksheet = book.create_sheet(sheet_cells.sheet_name(name, book.sheetnames))
        self.row = 1
        # How many columns are printed, on a sheet whose charts have their data beyond them.
        self._printed = 0
        self._widths: dict[int, int] = {}
        self._caps: dict[int, int] = {}
        self._styles: dict[tuple[str, bool, bool], Any] = {}
        self._wrapped: list[tuple[int, int, str]] = []
        self._paragraphs: list[tuple[int, str]] = []

    def title(self, text: str) -> None:
        self._put(self.row, 1, text).font = _TITLE
        self.sheet.row_dimensions[self.row].height = 1.5 * _LINE_HEIGHT
        self.row += 1

    def subtitle(self, text: str, link: str = "") -> None:
        """A click on it goes to the sheet named `link`."""
        self.skip()
        self.caption(self.row, 1, text)
        if link:
            self._link(link, _LINK)
        self.row += 1

    def link(self, text: str, sheet: str) -> None:
        self._put(self.row, 1, text)
        self._link(sheet, _PLAIN_LINK)
        self._paragraphs.append((self.row, text))
        self.row += 1

    def caption(self, row: int, column: int, text: str) -> None:
        self._put(row, column, text).font = _SUBTITLE

    def skip(self) -> None:
        self.row += 1

    def paragraph(self, text: str, colour: str = "FF000000") -> None:
        """Text that runs across all the columns."""
        cell = self._put(self.row, 1, text)
        cell.font = Font(_FONT, 11, color=colour)
        cell.alignment = Alignment(vertical="top", wrap_text=True)
        self._paragraphs.append((self.row, text))
        self.row += 1

    def picture(self, png: bytes, corner: Any, width: int, height: int) -> None:
        """Fits the picture into `width` by `height` screen pixels, from the marker `corner`."""
        image = Image(BytesIO(png))
        scale = min(width / image.width, height / image.height)
        image.width, image.height = round(scale * image.width), round(scale * image.height)
        image.anchor = _anchor(corner, image.width, image.height)
        self.sheet.add_image(image)

    def table(
        self,
        headings: Sequence[str],
        rows: Sequence[Sequence[Entry]],
        *,
        pattern: str | None = None,
        mixed: bool = False,
        marked: Collection[int] = (),
        widest: Mapping[int, int] = MappingProxyType({}),
    ) -> None:
        """In a `mixed` table a column holds different quantities, each with its own format.

        `widest` gives, by a column's index, the width at which its words wrap.
        """
        self._caps.update({index + 1: width for index, width in widest.items()})
        for index, heading in enumerate(headings):
            cells = [row[index] for row in rows]
            self.column(index + 1, heading, cells, mixed, set(marked), pattern)
        self.row += len(rows) + 1

    def column(
        self,
        column: int,
        heading: str,
        cells: Sequence[Entry],
        mixed: bool = False,
        marked: Collection[int] = (),
        pattern: str | None = None,
    ) -> None:
        """One column, headed at the current row, which stays the current one."""
        self._heading(column, heading)
        common = pattern or (None if mixed else sheet_cells.column_format(cells))
        for at, cell in enumerate(cells):
            self._body(self.row + 1 + at, column, cell, common, at in marked)

    def grid(
        self, across: Sequence[Cell], down: Sequence[Cell], rows: Sequence[Sequence[Cell]]
    ) -> None:
        """Numbers of one kind, under the headers `across` and beside the headers `down`."""
        self.repeat_header()
        self.sheet.freeze_panes = f"B{self.row + 1}"
        headers = [(self.row, column, name) for column, name in enumerate(across, 2)]
        headers += [(row, 1, name) for row, name in enumerate(down, self.row + 1)]
        for row, column, name in headers:
            self._body(row, column, name, None, True)
            self.sheet.cell(row, column).fill = _HEADER_FILL
        common = sheet_cells.column_format([cell for cells in rows for cell in cells])
        for row, cells in enumerate(rows, self.row + 1):
            for column, cell in enumerate(cells, 2):
                if cell is not None:
                    self._body(row, column, cell, common, False)
        self.row += len(rows) + 1

    def repeat_header(self) -> None:
        """Keeps the next row in view, and prints it on every page."""
        if not self._paragraphs:  # frozen above the header, they would fill the screen
            self.sheet.freeze_panes = f"A{self.row + 1}"
        self.sheet.print_title_rows = f"{self.row}:{self.row}"

    def filter_last(self, rows: int, columns: int) -> None:
        """Gives filter buttons to the table that was just written."""
        corner = f"{get_column_letter(columns)}{self.row - 1}"
        self.sheet.auto_filter.ref = f"A{self.row - rows - 1}:{corner}"

    def close_columns(self, least: int) -> list[int]:
        """Ends the printed part, at least `least` pixels wide. Returns its columns' pixels."""
        pixels: list[int] = []
        while len(pixels) < max(self._widths, default=0) or sum(pixels) < least:
            width = self._widths.setdefault(len(pixels) + 1, _PLAIN_WIDTH)
            pixels.append(_PIXELS_A_LETTER * (width + _PADDING))
        self._printed = len(pixels)
        return pixels

    def height_above(self, row: int) -> float:
        """In screen pixels."""
        self._fit()
        sizes = self.sheet.row_dimensions
        points = [sizes[at].height if at in sizes else None for at in range(1, row)]
        return sum(each or _LINE_HEIGHT for each in points) * 4 / 3

    def finish(self, footer: str, *, portrait: bool | None = None) -> None:
        """Unless `portrait` says which way the page lies, the columns' width decides."""
        printed = self._fit()
        for row, _text in self._paragraphs:
            self.sheet.merge_cells(None, row, 1, row, max(printed))
        wide = sum(printed.values()) > _WIDEST_PORTRAIT if portrait is None else not portrait
        self._set_up_page(footer, wide=wide)

    def _fit(self) -> dict[int, int]:
        """Sizes the columns and rows. Returns the printed columns' widths."""
        widths = {column: width + _PADDING for column, width in self._widths.items()}
        if self._paragraphs and not self._printed:
            widths[1] = widths.get(1, 0) + max(0, _WIDEST - sum(widths.values()))
        for column, width in widths.items():
            self.sheet.column_dimensions[get_column_letter(column)].width = width
        while self._wrapped:
            row, column, text = self._wrapped.pop()
            self._make_room(row, text, widths[column])
        printed = {at: width for at, width in widths.items() if at <= (self._printed or at)}
        for row, text in self._paragraphs:
            self._make_room(row, text, sum(printed.values()))
        return printed

    def _link(self, sheet: str, font: Font) -> None:
        cell = self.sheet.cell(self.row, 1)
        cell.hyperlink = Hyperlink(cell.coordinate, location=f"{quote_sheetname(sheet)}!A1")
        cell.font = font

    def _put(self, row: int, column: int, value: Cell) -> Any:
        if not isinstance(value, str):
            return self.sheet.cell(row, column, value)
        cell = self.sheet.cell(row, column, sheet_cells.storable(value) or None)
        if value:
            cell.data_type = "s"  # openpyxl would take "=1+1" for a formula and "#N/A" for an error
        return cell

    def _heading(self, column: int, text: str) -> None:
        cell = self._put(self.row, column, text)
        cell.font, cell.fill, cell.border = _HEADER, _HEADER_FILL, _BOX
        cell.alignment = Alignment("center", "center", wrap_text=True)
        self._widen(column, max([len(text) // 3, *(len(word) + 1 for word in text.split())]))
        self._wrapped.append((self.row, column, text))

    def _body(
        self, row: int, column: int, value: Entry, common_format: str | None, marked: bool
    ) -> None:
        if isinstance(value, Live | Input):
            self._audited(row, column, value)
            return
        cell = self._put(row, column, value)
        pattern, worded = "General", isinstance(value, str) and value not in _NUMBER_SIGNS
        if isinstance(value, str):
            pattern = "@" if value.startswith(("=", "+", "-", "@")) else pattern
            cap = self._caps.get(column, _WIDEST)
            self._widen(column, min(cap, max(map(len, value.split("\n"))) + marked))
            if len(value) > cap or "\n" in value:
                self._wrapped.append((row, column, value))
        elif value is not None:
            pattern = common_format or sheet_cells.number_format(value)
            is_general = pattern == "General"
            length = _GENERAL_WIDTH if is_general else sheet_cells.printed_length(value, pattern)
            self._widen(column, length)
        self._style(cell, pattern, worded=worded, marked=marked)

    def _audited(self, row: int, column: int, entry: Live | Input) -> None:
        self._widen(column, _GENERAL_WIDTH)
        if isinstance(entry, Live):
            cell = self.sheet.cell(row, column, entry.formula)
            self._style(cell, entry.pattern, worded=False, marked=False)
        else:
            cell = self._put(row, column, entry.value)
            self._style(cell, "General", worded=False, marked=True)
            cell.font = _INPUT

    def _style(self, cell: Any, pattern: str, *, worded: bool, marked: bool) -> None:
        # Looking each style up again would take most of the time on a long list.
        if (pattern, worded, marked) in self._styles:
            cell._style = copy(self._styles[pattern, worded, marked])
            return
        cell.number_format, cell.border = pattern, _BOX
        cell.alignment = _WORDS if worded else _FIGURES
        if marked:
            cell.font, cell.fill = _HEADER, _MARKED_FILL
        self._styles[pattern, worded, marked] = copy(cell._style)

    def _widen(self, column: int, length: int) -> None:
        self._widths[column] = min(_WIDEST, max(self._widths.get(column, _NARROWEST), length))

    def _make_room(self, row: int, text: str, width: int) -> None:
        # Excel never fits the height of a merged cell by itself.
        lines = sum(len(textwrap.wrap(line, width - _PADDING)) or 1 for line in text.split("\n"))
        size = self.sheet.row_dimensions[row]
        size.height = min(_TALLEST_ROW, max(size.height or 0, lines * _LINE_HEIGHT + 2))

    def _set_up_page(self, footer: str, *, wide: bool) -> None:
        sheet = self.sheet
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.paperSize = int(sheet.PAPERSIZE_A4)
        sheet.page_setup.orientation = "landscape" if wide else "portrait"
        sheet.page_setup.fitToHeight = 0
        sheet.page_margins = PageMargins(0.7, 0.5, 0.6, 0.8, 0.3, 0.4)
        if sheet.oddFooter is not None:
            # "&" starts a code there, and the whole footer may hold 255 characters.
            text = " ".join(sheet_cells.storable(footer).split())[:100]
            sheet.oddFooter.left.text = text.replace("&", "&&")
            sheet.oddFooter.right.text = "&P / &N"
