"""An OpenDocument spreadsheet as sheets."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from workbench.importing.formats import cell_formats
from workbench.importing.formats.cells import Cell, Kind, Origin, Sheet, SheetRow, SizeCounter
from workbench.importing.formats.delimited import typed_cell
from workbench.importing.formats.rich_text import (
    PLAIN,
    Font,
    Run,
    in_font,
    is_symbol_font,
    rich_cell,
)
from workbench.importing.formats.zip_xml import Package

_OFFICE, _TABLE, _TEXT, _STYLE, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_ROW, _CELL = _TABLE + "table-row", _TABLE + "table-cell"
_STYLES = (_STYLE + "style", _NUMBER + "number-style", _NUMBER + "time-style")
_SPACES = {_TEXT + "s": " ", _TEXT + "tab": " ", _TEXT + "line-break": "\n"}
_RAISED_POSITION = re.compile(r"super|[1-9]")
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_MOST_COLUMNS = 16384


def read_open_document(package: Package) -> tuple[Sheet, ...]:
    manifest = "META-INF/manifest.xml"
    listing = package.whole(manifest) if manifest in package else Element("")
    if listing.find(".//{*}encryption-data") is not None:
        raise cell_formats.protected(package.file)
    return _Document(package).sheets()


class _Grid:
    """One sheet while it is read."""

    def __init__(self) -> None:
        self.rows: list[SheetRow] = []
        self.merges: list[tuple[int, int, int]] = []
        self.column_styles: list[str] = []
        self.next_row = 1
        self.hidden = False


class _Document:
    def __init__(self, package: Package) -> None:
        self._package = package
        self._tally = SizeCounter(package.file)
        self._fonts: dict[str, dict[str, bool]] = {}  # what each style changes
        self._hidden_styles: set[str] = set()
        self._formats: dict[str, cell_formats.NumberFormat] = {}
        self._format_of: dict[str, str] = {}

    def sheets(self) -> tuple[Sheet, ...]:
        if "styles.xml" in self._package:
            for element, _path in self._package.elements("styles.xml", _STYLES):
                self._note_style(element)
        grids: dict[str, _Grid] = {}
        wanted = {_ROW, _TABLE + "table-column", *_STYLES}
        for element, path in self._package.elements("content.xml", wanted):
            if element.tag in _STYLES:
                self._note_style(element)
            elif len(path) > 4 and path[3].tag == _OFFICE + "spreadsheet":
                name = path[4].get(_TABLE + "name", "")
                grid = grids.get(name) or grids.setdefault(name, _Grid())
                grid.hidden = path[4].get(_TABLE + "style-name") in self._hidden_styles
                if element.tag == _ROW:
                    self._add_rows(grid, element)
                else:
                    count = min(_repeats(element), _MOST_COLUMNS - len(grid.column_styles))
                    self._tally.add(letters=count)
                    style = element.get(_TABLE + "default-cell-style-name", "")
                    grid.column_styles += [style] * count
        if not grids:
            raise cell_formats.unknown_kind(self._package.file)
        for grid in grids.values():
            for merge in grid.merges:
                cell_formats.mark_merged(grid.rows, *merge, self._tally)
        file = self._package.file
        return tuple(
            Sheet(Origin(file, name), tuple(grid.rows), hidden=grid.hidden)
            for name, grid in grids.items()
        )

    def _note_style(self, style: Element) -> None:
        name = style.get(_STYLE + "name", "")
        if style.tag == _NUMBER + "number-style":
            if "%" in "".join(style.itertext()):
                self._formats[name] = cell_formats.NumberFormat.PERCENT_SIGN
            return
        if style.tag == _NUMBER + "time-style":
            if style.get(_NUMBER + "truncate-on-overflow") == "false":
                units = (each.tag.removeprefix(_NUMBER) for each in style)
                first = next((u for u in units if u in ("hours", "minutes", "seconds")), "hours")
                self._formats[name] = cell_formats.ELAPSED[first[0]]
            return
        parent = style.get(_STYLE + "parent-style-name", "")
        inherited = self._format_of.get(parent, "")
        self._format_of[name] = style.get(_STYLE + "data-style-name", inherited)
        font = self._fonts[name] = dict(self._fonts.get(parent, {}))
        for each in style:
            if position := each.get(_STYLE + "text-position"):
                font["is_raised"] = bool(_RAISED_POSITION.match(position))
            lines = {each.get(f"{_STYLE}text-line-through-{key}") for key in ("style", "type")}
            if lines != {None}:
                font["is_struck"] = "none" not in lines
            if face := each.get(_STYLE + "font-name"):
                font["is_symbol"] = is_symbol_font(face.rstrip("0123456789"))
            if each.get(_TABLE + "display") == "false":
                self._hidden_styles.add(name)

    def _add_rows(self, grid: _Grid, row: Element) -> None:
        cells: dict[int, Cell] = {}
        column, first = 0, grid.next_row
        for element in row:
            count = _repeats(element)
            if element.tag == _CELL and (cell := self._cell(element, grid, column)):
                if column + count > _MOST_COLUMNS:
                    raise ValueError(column)
                for at in range(column, column + count):
                    cells[at] = cell
                if (height := int(element.get(_TABLE + "number-rows-spanned", 1))) > 1:
                    grid.merges.append((column, first, first + height - 1))
            column += count
        count = _repeats(row, _TABLE + "number-rows-repeated")
        grid.next_row += count
        if cells:
            self._tally.add_row(cells, count)
            hidden = row.get(_TABLE + "visibility", "visible") != "visible"
            grid.rows += (
                SheetRow(at, dict(cells), 0, hidden) for at in range(first, first + count)
            )

    def _cell(self, element: Element, grid: _Grid, column: int) -> Cell | None:
        inherited = "".join(grid.column_styles[column : column + 1])
        style = element.get(_TABLE + "style-name", inherited)
        changes = self._fonts.get(style)
        font = Font(**changes)._replace(is_raised=False) if changes else PLAIN
        shown = self._formats.get(self._format_of.get(style, ""), cell_formats.NumberFormat.PLAIN)
        if cell := self._value(element, shown):
            return in_font(cell, font)
        return rich_cell(self._paragraphs(element, font)) or in_font(
            typed_cell(element.get(_OFFICE + "string-value", "")), font
        )

    def _value(self, element: Element, shown: cell_formats.NumberFormat) -> Cell | None:
        """None for a cell of text."""
        kind = element.get(_OFFICE + "value-type")
        if element.get(_CALC + "value-type") == "error":
            return Cell(self._text(element) or "#N/A", Kind.ERROR)
        match kind:
            case "float" | "currency":
                return cell_formats.number_cell(float(element.attrib[_OFFICE + "value"]), shown)
            case "percentage":
                value = float(element.attrib[_OFFICE + "value"])
                return cell_formats.number_cell(value, cell_formats.NumberFormat.PERCENT)
            case "date":
                moment = element.attrib[_OFFICE + "date-value"][:19].replace("T", " ")
                return Cell(moment.removesuffix(" 00:00:00"), Kind.DATE)
            case "time" if shown in cell_formats.IN_A_DAY:
                days = _days(element.attrib[_OFFICE + "time-value"])
                return cell_formats.number_cell(days, shown)
            case "time":
                return Cell(
                    self._text(element) or element.attrib[_OFFICE + "time-value"], Kind.DATE
                )
            case "boolean":
                return Cell(element.attrib[_OFFICE + "boolean-value"].upper())
            case None if not len(element) and (formula := element.get(_TABLE + "formula")):
                return Cell("=" + formula.partition("=")[2], Kind.UNCOMPUTED)
        return None

    def _text(self, cell: Element) -> str:
        return "".join(text for text, _font in self._paragraphs(cell, PLAIN)).strip()

    def _paragraphs(self, cell: Element, font: Font) -> Iterator[Run]:
        # A comment on the cell has paragraphs too, but one level down.
        for paragraph in cell.findall(_TEXT + "p"):
            yield from self._runs(paragraph, font)
            yield "\n", PLAIN

    def _runs(self, element: Element, font: Font) -> Iterator[Run]:
        if changes := self._fonts.get(element.get(_TEXT + "style-name", "")):
            font = font._replace(**changes)
        yield _SPACES.get(element.tag, element.text or ""), font
        for child in element:
            yield from self._runs(child, font)
            yield child.tail or "", font


def _days(duration: str) -> float:
    if not (parts := _DURATION.fullmatch(duration)):
        raise ValueError(duration)
    days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
    return (days + hours / 24 + minutes / 1440 + seconds / 86400) * (-1 if parts[1] else 1)


def _repeats(element: Element, attribute: str = _TABLE + "number-columns-repeated") -> int:
    count = int(element.get(attribute, 1))
    if count < 1:
        raise ValueError(count)
    return count
