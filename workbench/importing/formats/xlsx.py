"""An .xlsx or .xlsm workbook as sheets.

The XML is read directly. python-calamine gives an error cell, an uncomputed formula and an empty
cell alike and drops percent formats; openpyxl tells them apart only in two slow passes.
"""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from workbench.common.caches import plain_cache
from workbench.importing.formats import cell_formats
from workbench.importing.formats.cell_formats import NumberFormat
from workbench.importing.formats.cells import (
    Cell,
    Kind,
    Origin,
    Sheet,
    SheetRow,
    SizeCounter,
    column_index,
    indented,
)
from workbench.importing.formats.delimited import typed_cell
from workbench.importing.formats.rich_text import PLAIN, Font, in_font, is_symbol_font, rich_cell
from workbench.importing.formats.zip_xml import Package, opened

# Higher codes stay as they are: many writers leave a name such as R_x0805_1k unescaped.
_ESCAPED = re.compile(r"_x(00[0-9A-F]{2}|00[01][a-f]|005f)_")
_MOST_REMEMBERED = 50_000
_RANGE = re.compile(r"([A-Z]+)(\d+):[A-Z]+(\d+)")

_Run = tuple[str, Font | None]  # with no font of its own, it has the cell's


def read_workbook(data: bytes, file: str) -> tuple[Sheet, ...]:
    with opened(data, file) as package:
        return tuple(_Workbook(package).sheets())


def unescaped(text: str) -> str:
    return _ESCAPED.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


@plain_cache(1024)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(letters)
    return column_index(letters)


def _font(properties: Element) -> Font:
    values = {each.tag.rpartition("}")[2]: each.get("val", "1") for each in properties}
    return Font(
        values.get("vertAlign") == "superscript",
        values.get("strike") in ("1", "true"),
        is_symbol_font(values.get("rFont") or values.get("name")),
    )


class _Workbook:
    def __init__(self, package: Package) -> None:
        self._package = package
        self._file = package.file
        self._tally = SizeCounter(package.file)
        main = package.links("").get("officeDocument", "")
        self._book = package.whole(main) if main.lower().endswith(".xml") else Element("")
        if not self._book.tag.endswith("workbook"):
            raise cell_formats.unknown_kind(package.file)
        self._space = self._book.tag.removesuffix("workbook")
        self._value_tag, self._formula_tag = self._space + "v", self._space + "f"
        self._seen: dict[tuple[str | None, ...], Cell | None] = {}
        self._parts = package.links(main)
        self._rich: dict[int, list[_Run]] = {}
        self._fonts: dict[str, Font] = {}  # by the style, unless plain
        self._indents: dict[str, int] = {}  # by the style
        self._strings = list(self._read_strings())
        self._formats = self._read_formats()
        is_1904 = any(
            setting.get("date1904") in ("1", "true")
            for setting in self._book.iterfind("{*}workbookPr")
        )
        self._epoch = cell_formats.DAYS_FROM_1900_TO_1904 if is_1904 else 0
        # Libraries that cannot compute a formula store 0 for it and ask Excel to recalculate.
        self._awaits_recalculation = any(
            setting.get("fullCalcOnLoad") in ("1", "true")
            for setting in self._book.iterfind("{*}calcPr")
        )

    def sheets(self) -> Iterator[Sheet]:
        for entry in self._book.iterfind("{*}sheets/{*}sheet"):
            link = {key.rpartition("}")[2]: value for key, value in entry.items()}["id"]
            name = unescaped(entry.attrib["name"])
            hidden = entry.get("state", "visible") != "visible"
            yield Sheet(Origin(self._file, name), self._rows(self._parts[link]), hidden=hidden)

    def _elements(self, kind: str, *tags: str) -> Iterator[tuple[Element, Element]]:
        """Those of a part that may be absent, each with its parent."""
        if (name := self._parts.get(kind, "")) in self._package:
            for element, path in self._package.elements(name, [self._space + tag for tag in tags]):
                yield element, path[-1]

    def _read_strings(self) -> Iterator[Cell | None]:
        tally = SizeCounter(self._file)
        for at, (item, _parent) in enumerate(self._elements("sharedStrings", "si")):
            runs = self._runs(item)
            text = "".join([text for text, _own in runs])
            tally.add(cells=1, letters=len(text))
            if len(runs) > 1:
                self._rich[at] = runs
            yield typed_cell(text)

    def _read_formats(self) -> dict[str, NumberFormat]:
        codes = {str(key): code for key, code in cell_formats.BUILT_IN_FORMATS.items()}
        used: list[str] = []
        fonts: dict[str, Font] = {}
        for element, parent in self._elements("styles", "numFmt", "font", "xf"):
            self._tally.add(cells=1)
            if parent.tag.endswith("numFmts"):
                codes[element.attrib["numFmtId"]] = element.get("formatCode", "")
            elif parent.tag.endswith("fonts"):
                fonts[str(len(fonts))] = _font(element)
            elif parent.tag.endswith("cellXfs"):
                font = fonts.get(element.get("fontId", ""), PLAIN)._replace(is_raised=False)
                if font != PLAIN:
                    self._fonts[str(len(used))] = font
                for alignment in element.iterfind("{*}alignment[@indent]"):
                    if (steps := alignment.attrib["indent"]).isdecimal():
                        self._indents[str(len(used))] = int(steps)
                used.append(element.get("numFmtId", ""))
        shown = {key: cell_formats.shown_by(codes.get(key, "")) for key in set(used)}
        return {str(index): shown[key] for index, key in enumerate(used)}

    def _runs(self, item: Element) -> list[_Run]:
        runs: list[_Run] = [(unescaped(item.findtext(self._space + "t", "")), None)]
        for run in item.findall(self._space + "r"):
            own = run.find(self._space + "rPr")
            text = unescaped(run.findtext(self._space + "t", ""))
            runs.append((text, None if own is None else _font(own)))
        return runs

    def _rows(self, part: str) -> tuple[SheetRow, ...]:
        rows: list[SheetRow] = []
        number = 0
        row_tag = self._space + "row"
        for element, _path in self._package.elements(part, (row_tag, self._space + "mergeCell")):
            if element.tag == row_tag:
                number = int(element.get("r", number + 1))
                if cells := self._cells(element):
                    self._tally.add_row(cells)
                    rows.append(SheetRow(number, cells, 0, element.get("hidden") in ("1", "true")))
            elif block := _RANGE.fullmatch(element.get("ref", "")):
                top, bottom = int(block[2]), int(block[3])
                cell_formats.mark_merged(rows, _column(block[1]), top, bottom, self._tally)
        return tuple(rows)

    def _cells(self, row: Element) -> dict[int, Cell]:
        cells = {}
        column = -1
        for element in row:
            reference = element.get("r")
            column = _column(reference.rstrip("0123456789")) if reference else column + 1
            if len(element) == 1 and element[0].tag == self._value_tag:
                # Lists repeat their values, so each plain one is read once.
                key = (element[0].text, element.get("t"), element.get("s"))
                if (cell := self._seen.get(key)) is None:
                    cell = self._cell(element)
                    if len(self._seen) < _MOST_REMEMBERED:
                        self._seen[key] = cell
            else:
                cell = self._cell(element) if len(element) else None
            if cell:
                cells[column] = cell
        return cells

    def _cell(self, element: Element) -> Cell | None:
        kind = element.get("t", "n")
        value = element.findtext(self._value_tag)
        style = element.get("s", "0")
        font, steps = self._fonts.get(style, PLAIN), self._indents.get(style, 0)
        if kind == "inlineStr":
            runs = [run for item in element.findall(self._space + "is") for run in self._runs(item)]
        elif kind == "s" and value and int(value) in self._rich:
            runs = self._rich[int(value)]
        else:
            return indented(in_font(self._plain_cell(element, kind, value), font), steps)
        return indented(rich_cell([(text, own or font) for text, own in runs]), steps)

    def _plain_cell(self, element: Element, kind: str, value: str | None) -> Cell | None:
        formula = element.findtext(self._formula_tag)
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
                shown = self._formats.get(element.get("s", "0"), NumberFormat.PLAIN)
                return cell_formats.number_cell(float(value), shown, self._epoch)
            case "s":
                return self._strings[int(value)]
            case "e":
                return Cell(value, Kind.ERROR)
            case "d":
                return Cell(value, Kind.DATE)
            case "b":
                return Cell("TRUE" if value == "1" else "FALSE")
        return typed_cell(unescaped(value))
