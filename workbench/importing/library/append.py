"""Adds rows to one sheet of a workbook, and leaves every other part of the file as it is.

openpyxl would drop the computed values of other people's formulas, and their drawings.
"""

import io
import posixpath
import re
from collections.abc import Mapping, Sequence
from html import escape
from xml.etree.ElementTree import fromstring
from zipfile import ZIP_DEFLATED, ZipFile

from workbench.exporting.workbook.cells import storable
from workbench.importing.formats.cells import address, column_index
from workbench.importing.formats.xlsx import unescaped

Cells = Mapping[int, str | float]
_DATA = re.compile(r"<(\w+:|)sheetData\s*(?:/>|>(.*)</\1sheetData>)", re.DOTALL)
_ROW = re.compile(r"<(\w+:|)row\b([^>]*?)(?:/>|>(.*?)</\1row>)", re.DOTALL)
_CELL = re.compile(r"<(\w+:|)c\b([^>]*?)(?:/>|>.*?</\1c>)", re.DOTALL)
_CODE_START = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")  # Excel would read _x0805_ as one character
_CONTENT = re.compile(r"<(?:\w+:)?(?:v|f|is)\b")


def with_rows(
    workbook: bytes, sheet: str, rows: Sequence[Cells], header: int, headings: Cells
) -> bytes:
    """`headings` are those of new columns, for empty cells of the row numbered `header`."""
    result = io.BytesIO()
    with ZipFile(io.BytesIO(workbook)) as old, ZipFile(result, "w", ZIP_DEFLATED) as new:
        part = _sheet_part(old, sheet)
        for name in old.namelist():
            content = old.read(name)
            if name == part:
                content = _extended(content.decode(), rows, header, headings).encode()
            new.writestr(name, content)
    return result.getvalue()


def _linked(archive: ZipFile, part: str, attribute: str, value: str) -> str:
    folder, name = posixpath.split(part)
    links = fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    link = next(link for link in links if posixpath.basename(link.attrib[attribute]) == value)
    return posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")


def _sheet_part(archive: ZipFile, sheet: str) -> str:
    book = _linked(archive, "", "Type", "officeDocument")
    sheets = fromstring(archive.read(book)).iterfind("{*}sheets/{*}sheet")
    entry = next(entry for entry in sheets if unescaped(entry.attrib["name"]) == sheet)
    link = next(value for key, value in entry.items() if key.endswith("}id"))
    return _linked(archive, book, "Id", link)


def _extended(xml: str, rows: Sequence[Cells], header: int, headings: Cells) -> str:
    data = _DATA.search(xml)
    assert data is not None, "the sheet was read, so it has a header"
    existing, number, last = [], 0, 0
    for row in _ROW.finditer(data[2]):
        stated = re.search(r"\br=[\"'](\d+)", row[2])
        number = int(stated[1]) if stated else number + 1
        is_widened = headings and number == header
        existing.append((number, _widened(row, number, headings) if is_widened else row[0]))
        if _CONTENT.search(row[3] or ""):
            last = number
    # Rows past the last filled one hold only formatting, and give way to the new ones.
    pieces = [
        *(text for at, text in existing if at <= last),
        *(_row(data[1], at, cells) for at, cells in enumerate(rows, last + 1)),
        *(text for at, text in existing if at > last + len(rows)),
    ]
    # The sheet's stated extent is optional, and would now be too small.
    head = re.sub(r"<(?:\w+:)?dimension\b[^>]*/>", "", xml[: data.start(2)])
    return head + "".join(pieces) + xml[data.end(2) :]


def _widened(row: re.Match[str], number: int, headings: Cells) -> str:
    """The new cells take the places of any that hold only formatting."""
    space, column, cells = row[1], -1, {}
    for cell in _CELL.finditer(row[3]):
        stated = re.search(r"\br=[\"']([A-Z]+)", cell[2])
        column = column_index(stated[1]) if stated else column + 1
        cells[column] = cell[0]
    cells |= _written(space, number, headings)
    attributes = re.sub(r"\sspans=[\"'][^\"']*[\"']", "", row[2])
    return f"<{space}row{attributes}>{''.join(cells[at] for at in sorted(cells))}</{space}row>"


def _row(space: str, number: int, cells: Cells) -> str:
    written = "".join(_written(space, number, cells).values())
    return f'<{space}row r="{number}">{written}</{space}row>'


def _written(space: str, number: int, cells: Cells) -> dict[int, str]:
    written = {}
    for column, value in sorted(cells.items()):
        if isinstance(value, str):
            text = escape(" ".join(re.sub(r"[\x00-\x1f]", " ", value).split()), quote=False)
            text = _CODE_START.sub("_x005F_", storable(text))
            rest = f' t="inlineStr"><{space}is><{space}t>{text}</{space}t></{space}is>'
        else:
            rest = f"><{space}v>{value!r}</{space}v>"
        written[column] = f'<{space}c r="{address(number, column)}"{rest}</{space}c>'
    return written
