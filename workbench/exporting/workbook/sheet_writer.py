"""Fills one worksheet from the top down, and fits it for reading and for printing."""

import textwrap
from collections.abc import Collection, Mapping, Sequence
from io import BytesIO
from types import MappingProxyType
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.image import Image
from xlsxwriter.utility import quote_sheetname

from workbench.analyses.core.section import Cell
from workbench.common.numerals import NO_VALUE
from workbench.exporting.workbook import cells as sheet_cells
from workbench.exporting.workbook.cells import Entry, InputCell, Live

_TITLE = {"font_size": 14, "bold": True}
_SUBTITLE = {"font_size": 12, "bold": True}
_LINK = {"font_color": "#1F4E8C"}
_BOX = {"border": 1, "border_color": "#B8C0C8", "valign": "vcenter"}
_WORDS = {"align": "left", "text_wrap": True, "indent": 1}
_HEADER = {"bold": True, "bg_color": "#DDE6F0"}
_MARKED = {"bold": True, "bg_color": "#FFF2CC"}
_INPUT = {"font_color": "#0000FF", "bg_color": "#FFF2CC"}
_NUMBER_SIGNS = (NO_VALUE, "∞", "−∞")
_LINE_HEIGHT = 15
_TALLEST_ROW = 409
_NARROWEST, _WIDEST, _PADDING = 6, 64, 3
_WIDEST_PORTRAIT, _PLAIN_WIDTH, _GENERAL_WIDTH = 110, 9, 15
_PIXELS_A_LETTER, _PIXELS_AN_INCH = 7, 96
_A4 = 9


class SheetWriter:
    """Its rows and columns count from 1, as in a formula. Those of `sheet` count from 0."""

    def __init__(self, book: Workbook, name: str) -> None:
        self.book = book
        self.sheet = book.add_worksheet(sheet_cells.sheet_name(name, book.sheetnames))
        self.reference: str = quote_sheetname(self.sheet.name)
        self.row = 1
        # How many columns are printed, on a sheet whose charts have their data beyond them.
        self._printed = 0
        self._widths: dict[int, int] = {}
        self._caps: dict[int, int] = {}
        self._heights: dict[int, float] = {}
        self._formats: dict[tuple[object, ...], Any] = {}
        self._wrapped: list[tuple[int, int, str]] = []
        self._paragraphs: list[tuple[int, str, Mapping[str, object]]] = []

    def title(self, text: str) -> None:
        self._put(self.row, 1, text, _TITLE)
        self._heights[self.row] = 1.5 * _LINE_HEIGHT
        self.row += 1

    def subtitle(self, text: str, link: str = "") -> None:
        """A click on it goes to the sheet whose reference is `link`."""
        self.skip()
        if link:
            self.sheet.write_url(self.row - 1, 0, f"internal:{link}!A1")
        self._put(self.row, 1, text, _SUBTITLE | (_LINK | {"underline": 1} if link else {}))
        self.row += 1

    def link(self, text: str, link: str) -> None:
        self.sheet.write_url(self.row - 1, 0, f"internal:{link}!A1")
        self._paragraphs.append((self.row, text, _LINK))
        self.row += 1

    def caption(self, row: int, column: int, text: str) -> None:
        self._put(row, column, text, _SUBTITLE)

    def skip(self) -> None:
        self.row += 1

    def paragraph(self, text: str, colour: str = "#000000") -> None:
        """Text that runs across all the columns."""
        style = {"font_color": colour, "valign": "top", "text_wrap": True}
        self._paragraphs.append((self.row, text, style))
        self.row += 1

    def picture(self, png: bytes, row: int, x: int, width: int, height: int) -> None:
        """Fits the picture into `width` by `height` screen pixels, below `row` and from `x`."""
        image = Image(BytesIO(png))
        scale = min(width / image.width, height / image.height) * image.x_dpi / _PIXELS_AN_INCH
        self.sheet.insert_image(row, 0, image, {"x_offset": x, "x_scale": scale, "y_scale": scale})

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
            self._body(self.row + 1 + at, column, cell, common, _MARKED if at in marked else {})

    def grid(
        self, across: Sequence[Cell], down: Sequence[Cell], rows: Sequence[Sequence[Cell]]
    ) -> None:
        """Numbers of one kind, under the headers `across` and beside the headers `down`."""
        self.repeat_header()
        self.sheet.freeze_panes(self.row, 1)
        headers = [(self.row, column, name) for column, name in enumerate(across, 2)]
        headers += [(row, 1, name) for row, name in enumerate(down, self.row + 1)]
        for row, column, name in headers:
            self._body(row, column, name, None, _HEADER)
        common = sheet_cells.column_format([cell for cells in rows for cell in cells])
        for row, cells in enumerate(rows, self.row + 1):
            for column, cell in enumerate(cells, 2):
                if cell is not None:
                    self._body(row, column, cell, common, {})
        self.row += len(rows) + 1

    def repeat_header(self) -> None:
        """Keeps the next row in view, and prints it on every page."""
        if not self._paragraphs:  # frozen above the header, they would fill the screen
            self.sheet.freeze_panes(self.row, 0)
        self.sheet.repeat_rows(self.row - 1)

    def filter_last(self, rows: int, columns: int) -> None:
        """Gives filter buttons to the table that was just written."""
        self.sheet.autofilter(self.row - rows - 2, 0, self.row - 2, columns - 1)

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
        return sum(self._heights.get(at, _LINE_HEIGHT) for at in range(1, row)) * 4 / 3

    def finish(self, footer: str, *, portrait: bool | None = None) -> None:
        """Unless `portrait` says which way the page lies, the columns' width decides."""
        printed = self._fit()
        for row, text, style in self._paragraphs:
            if max(printed) > 1:
                self.sheet.merge_range(row - 1, 0, row - 1, max(printed) - 1, "")
            self._put(row, 1, text, style)
        for row, height in self._heights.items():
            self.sheet.set_row(row - 1, height)
        wide = sum(printed.values()) > _WIDEST_PORTRAIT if portrait is None else not portrait
        self._set_up_page(footer, wide=wide)

    def _fit(self) -> dict[int, int]:
        """Sizes the columns and rows. Returns the printed columns' widths."""
        widths = {column: width + _PADDING for column, width in self._widths.items()}
        if self._paragraphs and not self._printed:
            widths[1] = widths.get(1, 0) + max(0, _WIDEST - sum(widths.values()))
        for column, width in widths.items():
            self.sheet.set_column_pixels(column - 1, column - 1, _PIXELS_A_LETTER * width)
        while self._wrapped:
            row, column, text = self._wrapped.pop()
            self._make_room(row, text, widths[column])
        printed = {at: width for at, width in widths.items() if at <= (self._printed or at)}
        for row, text, _style in self._paragraphs:
            self._make_room(row, text, sum(printed.values()))
        return printed

    def _put(self, row: int, column: int, value: Cell | Live, style: Mapping[str, object]) -> None:
        if (key := tuple(style.items())) not in self._formats:
            self._formats[key] = self.book.add_format(style)
        at, look = (row - 1, column - 1), self._formats[key]
        if isinstance(value, Live):
            self.sheet.write_formula(*at, value.formula, look, value.stored)
        elif isinstance(value, str) and value:  # write() would take "=1+1" for a formula
            self.sheet.write_string(*at, sheet_cells.storable(value), look)
        else:
            self.sheet.write(*at, value, look)

    def _heading(self, column: int, text: str) -> None:
        self._put(self.row, column, text, _BOX | _HEADER | {"align": "center", "text_wrap": True})
        self._widen(column, max([len(text) // 3, *(len(word) + 1 for word in text.split())]))
        self._wrapped.append((self.row, column, text))

    def _body(
        self, row: int, column: int, value: Entry, common: str | None, look: Mapping[str, object]
    ) -> None:
        pattern, worded = "General", isinstance(value, str) and value not in _NUMBER_SIGNS
        if isinstance(value, InputCell):
            value, look = value.value, _INPUT
            self._widen(column, _GENERAL_WIDTH)
        elif isinstance(value, Live):
            pattern = value.pattern
            self._widen(column, _GENERAL_WIDTH)
        elif isinstance(value, str):
            pattern = "@" if value.startswith(("=", "+", "-", "@")) else pattern
            cap = self._caps.get(column, _WIDEST)
            self._widen(column, min(cap, max(map(len, value.split("\n"))) + bool(look)))
            if len(value) > cap or "\n" in value:
                self._wrapped.append((row, column, value))
        elif value is not None:
            pattern = common or sheet_cells.number_format(value)
            is_general = pattern == "General"
            length = _GENERAL_WIDTH if is_general else sheet_cells.printed_length(value, pattern)
            self._widen(column, length)
        side = _WORDS if worded else {"align": "right"}
        self._put(row, column, value, {**_BOX, **side, **look, "num_format": pattern})

    def _widen(self, column: int, length: int) -> None:
        self._widths[column] = min(_WIDEST, max(self._widths.get(column, _NARROWEST), length))

    def _make_room(self, row: int, text: str, width: int) -> None:
        # Excel never fits the height of a merged cell by itself.
        lines = sum(len(textwrap.wrap(line, width - _PADDING)) or 1 for line in text.split("\n"))
        height = max(self._heights.get(row, 0), lines * _LINE_HEIGHT + 2)
        self._heights[row] = min(_TALLEST_ROW, height)

    def _set_up_page(self, footer: str, *, wide: bool) -> None:
        self.sheet.hide_gridlines(2)
        self.sheet.set_paper(_A4)
        self.sheet.fit_to_pages(1, 0)
        self.sheet.set_margins(0.7, 0.5, 0.6, 0.8)
        if wide:
            self.sheet.set_landscape()
        # "&" starts a code there, and the whole footer may hold 255 characters.
        text = " ".join(sheet_cells.storable(footer).split())[:80]
        # XlsxWriter would take even the doubled "&" of "R&G" for the code of a picture.
        text = text.replace("&", f"&&{sheet_cells.INVISIBLE}")
        self.sheet.set_footer(f"&L{text}&R&P / &N", {"margin": 0.4})
