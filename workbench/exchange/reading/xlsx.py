"""An .xlsx or .xlsm workbook as sheets.

The XML is read directly. python-calamine gives an error cell, an uncomputed formula and an empty
cell alike and drops percent formats; openpyxl tells them apart only in two slow passes.
"""

import io
import posixpath
import re
import zlib
from bisect import bisect_right
from collections.abc import Iterator
from datetime import datetime, timedelta
from decimal import Decimal
from enum import IntEnum, auto
from functools import cache, lru_cache
from xml.etree.ElementTree import Element, ParseError, fromstring, iterparse
from zipfile import BadZipFile, ZipFile

from workbench.cancellation import checkpoint
from workbench.errors import InputError
from workbench.exchange.reading.cells import (
    Cell,
    Kind,
    Origin,
    Row,
    Sheet,
    column_index,
    located,
    refuse_if_too_many,
)
from workbench.exchange.reading.delimited import typed_cell
from workbench.i18n import _

MOST_UNPACKED_MEGABYTES = 200

_RAISED = str.maketrans("0123456789-−–+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁺")
_ESCAPED = re.compile(r"_x(00[0-9A-F]{2})_")
_RANGE = re.compile(r"([A-Z]+)(\d+):[A-Z]+(\d+)")
_LITERALS = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]')
_BUILT_IN_FORMATS = {"9": "0%", "10": "0%"} | {
    str(code): "d" for code in (*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59))
}
_DAMAGE = (BadZipFile, ParseError, zlib.error, EOFError, LookupError, ValueError, RuntimeError)
_column = cache(column_index)


class _Shown(IntEnum):
    PLAIN = auto()
    PERCENT = auto()  # 0.44 shown as 44%
    PERCENT_SIGN = auto()  # 44 shown as 44%
    DATE = auto()


def read_workbook(data: bytes, file: str) -> tuple[Sheet, ...]:
    try:
        with ZipFile(io.BytesIO(data)) as archive:
            if sum(item.file_size for item in archive.infolist()) > MOST_UNPACKED_MEGABYTES << 20:
                cause = _("The workbook unpacks to more than {limit} MB.")
                raise InputError(located(file, cause.format(limit=MOST_UNPACKED_MEGABYTES)))
            return tuple(_Workbook(archive, file).sheets())
    except InputError:
        raise
    except (*_DAMAGE, ArithmeticError, OSError) as error:
        cause = _("The workbook is damaged or incomplete. Open it in Excel and save it again.")
        raise InputError(located(file, cause)) from error


class _Workbook:
    def __init__(self, archive: ZipFile, file: str) -> None:
        self._archive = archive
        self._file = file
        self._cells_read = 0
        main = self._links("").get("officeDocument", "") if "_rels/.rels" in self._names else ""
        self._book = fromstring(archive.read(main)) if main.endswith(".xml") else Element("")
        if not self._book.tag.endswith("workbook"):
            cause = _("This kind of file cannot be read. Save the table as .xlsx or .csv.")
            raise InputError(located(file, cause))
        self._space = self._book.tag.removesuffix("workbook")
        self._parts = self._links(main)
        self._strings = [typed_cell(self._text(item)) for item in self._part("sharedStrings")]
        self._formats = self._read_formats()
        # Libraries that cannot compute a formula store 0 for it and ask Excel to recalculate.
        self._awaits_recalculation = any(
            setting.get("fullCalcOnLoad") in ("1", "true")
            for setting in self._book.iterfind("{*}calcPr")
        )

    def sheets(self) -> Iterator[Sheet]:
        for entry in self._book.iterfind("{*}sheets/{*}sheet"):
            link = {key.rpartition("}")[2]: value for key, value in entry.items()}["id"]
            yield Sheet(Origin(self._file, entry.attrib["name"]), self._rows(self._parts[link]))

    @property
    def _names(self) -> list[str]:
        return self._archive.namelist()

    def _links(self, part: str) -> dict[str, str]:
        """The parts that `part` refers to, by the link's id and by its kind."""
        folder, name = posixpath.split(part)
        links = {}
        for link in fromstring(self._archive.read(posixpath.join(folder, "_rels", f"{name}.rels"))):
            target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
            links[link.attrib["Id"]] = links[posixpath.basename(link.attrib["Type"])] = target
        return links

    def _part(self, kind: str) -> Element:
        name = self._parts.get(kind, "")
        return fromstring(self._archive.read(name)) if name in self._names else Element("")

    def _read_formats(self) -> dict[str, _Shown]:
        styles = self._part("styles")
        codes = _BUILT_IN_FORMATS | {
            entry.attrib["numFmtId"]: entry.get("formatCode", "")
            for entry in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        return {
            str(index): _shown_by(codes.get(style.get("numFmtId", ""), ""))
            for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        }

    def _text(self, item: Element) -> str:
        pieces = [item.findtext(self._space + "t", "")]
        for run in item.findall(self._space + "r"):
            text = run.findtext(self._space + "t", "")
            # The exponent of 10⁻⁶ is often plain digits in a raised font.
            raised = run.find("{*}rPr/{*}vertAlign[@val='superscript']") is not None
            pieces.append(text.translate(_RAISED) if raised else text)
        return _ESCAPED.sub(lambda code: chr(int(code[1], 16)), "".join(pieces))

    def _rows(self, part: str) -> tuple[Row, ...]:
        rows: list[Row] = []
        number = 0
        row_tag, merge_tag = self._space + "row", self._space + "mergeCell"
        with self._archive.open(part) as stream:
            for _event, element in iterparse(stream):
                if element.tag == row_tag:
                    number = int(element.get("r", number + 1))
                    if cells := self._cells(element):
                        hidden = element.get("hidden") in ("1", "true")
                        rows.append(Row(number, cells, hidden=hidden))
                    element.clear()
                    if number % 500 == 0:
                        checkpoint()
                elif element.tag == merge_tag:
                    _mark_merged(rows, element.get("ref", ""))
        return tuple(rows)

    def _cells(self, row: Element) -> dict[int, Cell]:
        cells = {}
        column = -1
        for element in row:
            reference = element.get("r")
            column = _column(reference.rstrip("0123456789")) if reference else column + 1
            if len(element) and (cell := self._cell(element)):
                cells[column] = cell
        self._cells_read += len(cells)
        refuse_if_too_many(self._cells_read, self._file)
        return cells

    def _cell(self, element: Element) -> Cell | None:
        kind = element.get("t", "n")
        value = element.findtext(self._space + "v")
        formula = element.findtext(self._space + "f")
        if kind == "inlineStr":
            return typed_cell("".join(map(self._text, element.findall(self._space + "is"))))
        if formula is not None and (
            value is None
            or (value == "" and kind != "str")
            or (value == "0" and self._awaits_recalculation)
        ):
            return Cell(f"={formula}", Kind.UNCOMPUTED)
        if not value:
            return None
        match kind:
            case "n":
                return _number(value, self._formats.get(element.get("s", "0"), _Shown.PLAIN))
            case "s":
                return self._strings[int(value)]
            case "e":
                return Cell(value, Kind.ERROR)
            case "d":
                return Cell(value, Kind.DATE)
            case "b":
                return Cell("TRUE" if value == "1" else "FALSE")
        return typed_cell(value)


def _shown_by(code: str) -> _Shown:
    bare = _LITERALS.sub("", code).lower().replace("general", "")
    if "%" in bare:
        return _Shown.PERCENT
    if "%" in code.replace("_%", ""):
        return _Shown.PERCENT_SIGN
    return _Shown.DATE if re.search("[dmyhs]", bare) else _Shown.PLAIN


@lru_cache(maxsize=4096)
def _number(value: str, shown: _Shown) -> Cell:
    # Excel shows 15 digits; those after them are the noise of binary arithmetic.
    text = f"{float(value):.15g}"
    if shown is _Shown.PERCENT:
        text = f"{Decimal(text).scaleb(2):f}%"
    elif shown is _Shown.PERCENT_SIGN:
        text += "%"
    elif shown is _Shown.DATE:
        if 0 <= float(value) < 2e6:
            moment = datetime(1899, 12, 30) + timedelta(days=float(value))
            text = moment.isoformat(" ", "seconds").removesuffix(" 00:00:00")
        return Cell(text, Kind.DATE)
    return Cell(text, Kind.NUMBER)


def _mark_merged(rows: list[Row], reference: str) -> None:
    """Fill the cells under the top of a merged block, so that they do not pass for empty."""
    block = _RANGE.fullmatch(reference)
    if not block:
        return
    column, top, bottom = _column(block[1]), int(block[2]), int(block[3])
    start, end = (bisect_right(rows, edge, key=lambda row: row.number) for edge in (top, bottom))
    if start and rows[start - 1].number == top and (text := rows[start - 1].text(column)):
        for row in rows[start:end]:
            row.cells[column] = Cell(text, Kind.MERGED)
