"""The tables of a Word document as sheets.

The XML is read piece by piece under the limits on size; python-docx would load it whole, and
passes over tracked insertions, symbols and text boxes.
"""

from collections.abc import Iterable, Iterator
from itertools import accumulate
from xml.etree.ElementTree import Element

from workbench.importing.formats.cells import Cell, Sheet, SizeCounter
from workbench.importing.formats.document_tables import (
    Block,
    Box,
    Table,
    document_sheets,
    is_table_in_frame,
)
from workbench.importing.formats.rich_text import PLAIN, Font, Run, is_symbol_font, rich_cell
from workbench.importing.formats.zip_xml import Package

_SPACES = (
    "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}",
    "{http://purl.oclc.org/ooxml/wordprocessingml/main}",
)
_CHARACTERS = {"tab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# A drawing is stored a second time, for older versions, under "Fallback".
_NOT_TEXT = frozenset(("pPr", "rPr", "Fallback", "txbxContent", "sdtPr"))
_OFF = ("0", "false", "off")
_MOST_COLUMNS = 1000


def read_document(package: Package, main: str) -> tuple[Sheet, ...]:
    return document_sheets(_Document(package, main).blocks(), package.file)


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _attribute(element: Element | None, name: str = "val") -> str | None:
    if element is None:
        return None
    return element.get(element.tag.removesuffix(_name(element)) + name)


def _within(parent: Element, *names: str) -> Iterator[Element]:
    """The nearest descendants of these names, since content controls may wrap any of them."""
    for child in parent:
        if (name := _name(child)) in names:
            yield child
        elif name != "Fallback" and len(child):
            yield from _within(child, *names)


def _edges(grid: Iterable[Element]) -> list[float]:
    widths = [_attribute(column, "w") or "" for column in grid if _name(column) == "gridCol"]
    if not all(width.isdecimal() and int(width) for width in widths):
        return [0.0]
    return [0.0, *accumulate(map(float, widths))]


class _Document:
    def __init__(self, package: Package, main: str) -> None:
        self._package, self._main = package, main
        self._tally = SizeCounter(package.file)
        self._styles: dict[str | None, dict[str, bool]] = {}
        if (styles := package.links(main).get("styles", "")) in package:
            for style, _path in package.elements(styles, [space + "style" for space in _SPACES]):
                self._tally.add(cells=1)
                base = self._styles.get(_attribute(style.find("{*}basedOn")), {})
                own = self._changes(style.find("{*}rPr"))
                self._styles[_attribute(style, "styleId")] = base | own

    def blocks(self) -> Iterator[Block]:
        tags = {space + name for space in _SPACES for name in ("p", "tblGrid", "tr")}
        owner: Element | None = None
        rows: list[list[Box]] = []
        inner: list[Block] = []
        edges = [0.0]
        for element, path in self._package.elements(self._main, tags):
            table = next((each for each in path[::-1] if _name(each) == "tbl"), None)
            if table is not owner:
                yield from self._finished(rows, inner)
                owner, rows, inner, edges = table, [], [], [0.0]
            if table is None:
                yield from self._paragraph(element)
            elif _name(element) == "tblGrid":
                edges = _edges(element)
            else:
                rows.append(self._row(element, edges, inner))
        yield from self._finished(rows, inner)

    def _finished(self, rows: list[list[Box]], inner: list[Block]) -> list[Block]:
        return [*inner, Table(rows, bool(inner))] if rows else []

    def _paragraph(self, paragraph: Element) -> Iterator[Block]:
        if cell := rich_cell(self._runs(paragraph, PLAIN)):
            self._tally.add(cells=1, letters=len(cell.text))
            yield cell
        yield from self._in_text_boxes(paragraph)

    def _in_text_boxes(self, parent: Element) -> Iterator[Block]:
        """Boxes with no table are the captions of a drawn frame."""
        for box in _within(parent, "txbxContent"):
            blocks = self._content(box)
            if any(isinstance(block, Table) for block in blocks):
                yield from blocks

    def _content(self, parent: Element) -> list[Block]:
        blocks: list[Block] = []
        for child in _within(parent, "p", "tbl"):
            if _name(child) == "p":
                blocks += self._paragraph(child)
            else:
                inner: list[Block] = []
                edges = _edges(child.iterfind("{*}tblGrid/*"))
                rows = [self._row(row, edges, inner) for row in _within(child, "tr")]
                blocks += self._finished(rows, inner)
        return blocks

    def _row(self, row: Element, edges: list[float], inner: list[Block]) -> list[Box]:
        """The tables that its cells hold go to `inner`."""

        def edge(column: int) -> float:
            return edges[column] if column < len(edges) else edges[-1] + column - len(edges) + 1

        font = Font(is_struck=row.find("{*}trPr/{*}del") is not None)
        column = int(_attribute(row.find("{*}trPr/{*}gridBefore")) or 0)
        boxes = []
        for element in _within(row, "tc"):
            settings = {_name(each): _attribute(each) for each in element.iterfind("{*}tcPr/*")}
            end = column + max(int(settings.get("gridSpan") or 1), 1)
            if not 0 < end <= _MOST_COLUMNS:
                raise ValueError(end)
            continues = "vMerge" in settings and settings["vMerge"] != "restart"
            cell = self._cell(
                element, Font(is_struck=True) if "cellDel" in settings else font, inner
            )
            boxes.append(Box(edge(column), edge(end), cell, continues))
            column = end
        self._tally.add(1, len(boxes), sum(len(box.cell.text) for box in boxes if box.cell))
        return boxes

    def _cell(self, element: Element, font: Font, inner: list[Block]) -> Cell | None:
        if any(each.tag.endswith("}tbl") for each in element.iter()):
            blocks = self._content(element)
            if any(isinstance(each, Table) and is_table_in_frame(each) for each in blocks):
                inner += blocks
                return None
        runs: list[Run] = []
        for paragraph in _within(element, "p"):
            runs += self._runs(paragraph, font)
            # Where the paragraph's end is deleted, the next one runs on.
            if paragraph.find("{*}pPr/{*}rPr/{*}del") is None:
                runs.append(("\n", PLAIN))
        return rich_cell(runs)

    def _runs(self, element: Element, font: Font) -> Iterator[Run]:
        for child in element:
            name = _name(child)
            if name == "pPr":
                font = font._replace(**self._styles.get(_attribute(child.find("{*}pStyle")), {}))
            elif name == "rPr":
                changed = font._replace(**self._changes(child))
                font = changed._replace(is_struck=True) if font.is_struck else changed
            elif name in ("t", "delText"):
                yield child.text or "", font
            elif name == "sym":
                code = int(_attribute(child, "char") or "20", 16)
                if is_symbol_font(_attribute(child, "font")):
                    yield chr(code & 0xFF), font._replace(is_symbol=True)
                else:
                    yield "\ufffd" if code > 0xD7FF else chr(code), font
            elif name in _CHARACTERS:
                yield _CHARACTERS[name], font
            elif name in ("del", "moveFrom"):
                yield from self._runs(child, font._replace(is_struck=True))
            elif name == "sup":  # of an equation
                yield from self._runs(child, font._replace(is_raised=True))
            elif name == "den":
                yield "/", font
                yield from self._runs(child, font)
            elif name not in _NOT_TEXT:
                yield from self._runs(child, font)

    def _changes(self, properties: Element | None) -> dict[str, bool]:
        changes: dict[str, bool] = {}
        lines = []
        for each in () if properties is None else properties:
            match _name(each):
                case "rStyle":
                    changes |= self._styles.get(_attribute(each), {})
                case "vertAlign":
                    changes["is_raised"] = _attribute(each) == "superscript"
                case "strike" | "dstrike" | "vanish":
                    lines.append(_attribute(each) not in _OFF)
                case "rFonts" if face := _attribute(each, "ascii"):
                    changes["is_symbol"] = is_symbol_font(face)
        return changes | {"is_struck": any(lines)} if lines else changes
