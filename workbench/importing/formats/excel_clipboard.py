"""Cells copied in Excel, with their full values.

The clipboard's text has the numbers as they are displayed, and its "XML Spreadsheet" has every
digit. The text decides which cells were copied, since the XML may hold filtered rows too.
"""

import csv
import io
import unicodedata
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from itertools import product
from xml.etree.ElementTree import Element, ParseError, fromstring

from workbench.common.cancellation import checkpoint
from workbench.common.i18n import N_
from workbench.importing.formats import cell_formats
from workbench.importing.formats.cell_formats import NumberFormat
from workbench.importing.formats.cells import Cell, Kind, SheetRow, SizeCounter
from workbench.importing.formats.delimited import typed_cell
from workbench.importing.formats.rich_text import (
    PLAIN,
    Font,
    Run,
    in_font,
    is_symbol_font,
    rich_cell,
)

ROUNDED = N_(
    "Excel's full values could not be read, so the numbers were taken as it displays them. "
    "They may be rounded."
)

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"
_MOST_BYTES = 50 << 20
_MOST_COLUMNS, _MOST_ROWS = 1 << 14, 1 << 20

Block = Sequence[Sequence[str]]


def split_block(text: str) -> Block:
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), "excel-tab", strict=True))
    except csv.Error:
        # Excel does not escape a quotation mark unless the cell also holds a line break.
        rows = [line.split("\t") for line in text.splitlines()]
    return [row or [""] for row in rows]


def full_rows(xml: bytes, block: Block, source: str) -> list[SheetRow] | None:
    """A row for each of the block's; None if the XML is damaged or holds other cells."""
    xml = xml.partition(b"\0")[0]
    # Entities can swell a few bytes to gigabytes.
    if len(xml) > _MOST_BYTES or b"<!DOCTYPE" in xml:
        return None
    try:
        table = _Table(fromstring(xml))
    except (ParseError, LookupError, ValueError, ArithmeticError, RecursionError):
        return None
    shown = {
        (down, across): cell
        for down, texts in enumerate(block)
        for across, text in enumerate(texts)
        if (cell := typed_cell(text))
    }
    for left_out in product((set(), table.hidden_rows), (set(), table.hidden_columns)):
        down, across = _places(len(block), left_out[0]), _places(_width(block), left_out[1])
        cells = {
            (down.get(row, -1), across.get(column, -1)): cell
            for (row, column), cell in table.cells.items()
            if row not in left_out[0] and column not in left_out[1]
        }
        if cells.keys() == shown.keys() and all(_agree(cells[at], shown[at]) for at in cells):
            break
    else:
        return None
    rows = [SheetRow(at + 1, {}, 0, row in table.hidden_rows) for row, at in down.items()]
    for (row, column), cell in cells.items():
        rows[row].cells[column] = shown[row, column] if _is_code(cell, shown[row, column]) else cell
    tally = SizeCounter(source)
    for top, bottom, column in table.merged:
        if top in down and column in across:
            last = bottom - sum(top < row <= bottom for row in left_out[0]) - top + down[top]
            cell_formats.mark_merged(rows, across[column], down[top] + 1, last + 1, tally)
    return rows


def _width(block: Block) -> int:
    return max(map(len, block), default=0)


def _places(count: int, left_out: set[int]) -> dict[int, int]:
    """Where the table's rows or columns stand in the block."""
    kept = [at for at in range(count + len(left_out)) if at not in left_out]
    return {at: place for place, at in enumerate(kept[:count])}


def _agree(full: Cell, shown: Cell) -> bool:
    if full.kind is not Kind.TEXT or full == shown or full.text in ("TRUE", "FALSE"):
        return True
    # The text has the struck-out characters too, and Latin letters for those of the Symbol font.
    greek = in_font(shown, Font(is_symbol=True)) or shown
    own = in_font(full, Font(is_symbol=True)) or full
    return bool(full.struck) or _letters(own.text) in _letters(greek.text)


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text)))


def _is_code(full: Cell, shown: Cell) -> bool:
    """Such as the size 0805, whose first digit comes from the cell's format."""
    return full.kind is Kind.NUMBER and shown.text[0] == "0" and shown.text.lstrip("0") == full.text


class _Table:
    """Its rows and columns count from 0."""

    def __init__(self, book: Element) -> None:
        self.cells: dict[tuple[int, int], Cell] = {}
        self.merged: list[tuple[int, int, int]] = []  # the top, the bottom and the column
        self.hidden_rows: set[int] = set()
        self._shown: dict[str | None, NumberFormat] = {}
        self._fonts: dict[str | None, Font] = {}
        for style in book.iterfind(f"{_SS}Styles/{_SS}Style"):
            self._shown[style.get(f"{_SS}ID")] = self._shown_by(style)
            self._fonts[style.get(f"{_SS}ID")] = self._font_of(style)
        table = book.findall(f"{_SS}Worksheet/{_SS}Table")[0]
        columns = {
            at: column
            for span, column in _spans(table, "Column", "Span", _MOST_COLUMNS)
            for at in span
        }
        self.hidden_columns = {at for at, column in columns.items() if _is_hidden(column)}
        for rows, row in _spans(table, "Row", "Span", _MOST_ROWS):
            checkpoint()
            if _is_hidden(row):
                self.hidden_rows.update(rows)
            for span, cell in _spans(row, "Cell", "MergeAcross", _MOST_COLUMNS):
                owners = (cell, row, columns.get(span[0], table), table)
                styles = (each.get(f"{_SS}StyleID") for each in owners)
                key = next((name for name in styles if name), "Default")
                data = cell.find(f"{_SS}Data")
                if data is not None and (
                    found := _cell(
                        data, self._shown.get(key, NumberFormat.PLAIN), self._fonts.get(key, PLAIN)
                    )
                ):
                    self.cells[rows[0], span[0]] = found
                    if below := int(cell.get(f"{_SS}MergeDown", 0)):
                        self.merged.append((rows[0], rows[0] + below, span[0]))

    def _font_of(self, style: Element) -> Font:
        if (font := style.find(f"{_SS}Font")) is None:
            return self._fonts.get(style.get(f"{_SS}Parent"), PLAIN)
        is_struck = font.get(f"{_SS}StrikeThrough") == "1"
        return Font(False, is_struck, is_symbol_font(font.get(f"{_SS}FontName")))

    def _shown_by(self, style: Element) -> NumberFormat:
        if (number := style.find(f"{_SS}NumberFormat")) is None:
            return self._shown.get(style.get(f"{_SS}Parent"), NumberFormat.PLAIN)
        code = number.get(f"{_SS}Format", "")
        shown = NumberFormat.PERCENT if code == "Percent" else cell_formats.shown_by(code)
        # Dates have a type of their own, and a format named "Fixed" only has their letters.
        return NumberFormat.PLAIN if shown is NumberFormat.DATE else shown


def _spans(parent: Element, tag: str, extent: str, most: int) -> Iterator[tuple[range, Element]]:
    """The rows or columns that each child takes up. One with no index follows the one before."""
    end = 0
    for child in parent.iterfind(_SS + tag):
        start = int(child.get(f"{_SS}Index", end + 1)) - 1
        span = range(start, start + 1 + int(child.get(_SS + extent, 0)))
        if not end <= span.start < span.stop <= most:
            raise ValueError(tag)
        end = span.stop
        yield span, child


def _is_hidden(line: Element) -> bool:
    return line.get(f"{_SS}Hidden") == "1"


def _cell(data: Element, shown: NumberFormat, font: Font) -> Cell | None:
    text = "".join(data.itertext())
    match data.get(f"{_SS}Type"):
        case "Number":
            cell = cell_formats.number_cell(float(text), shown)
        case "DateTime" if shown in cell_formats.IN_A_DAY:
            days = (
                datetime.fromisoformat(text[:23].replace("1900-02-29", "1900-03-01"))
                - datetime(1899, 12, 31)
            ) / timedelta(1)
            # Excel counts a 29 February 1900.
            cell = cell_formats.number_cell(days + (text >= "1900-03"), shown)
        case "DateTime":
            cell = Cell(text[:19].replace("T", " ").removesuffix(" 00:00:00"), Kind.DATE)
        case "Boolean":
            cell = Cell("TRUE" if text == "1" else "FALSE")
        case "Error":
            cell = Cell(text, Kind.ERROR)
        case _:
            # Text in several fonts states each in full.
            return rich_cell(_runs(data, PLAIN if len(data) else font))
    return in_font(cell, font)


def _runs(element: Element, font: Font) -> Iterator[Run]:
    tag = element.tag.rpartition("}")[2]
    face = next((value for key, value in element.items() if key.endswith("Face")), None)
    font = Font(
        font.is_raised or tag == "Sup",
        font.is_struck or tag == "S",
        is_symbol_font(face) if face else font.is_symbol,
    )
    yield element.text or "", font
    for child in element:
        yield from _runs(child, font)
        yield child.tail or "", font
