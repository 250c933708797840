"""The tables of a text document as sheets, each with the paragraphs above and below it."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.importing.formats.cells import (
    Cell,
    Kind,
    Origin,
    Sheet,
    SheetRow,
    SizeCounter,
    located,
)

_CAPTION = re.compile(
    r"(?:таблиц[яа]|табл\.|table)\s*(?:№\s*)?(?:\w?\.?\d[\d.]*|$|(?=[—–-]))", re.I
)
_CONTINUED = re.compile(
    r"\W*(?:продовж|продолж|закінч|окончан|кінець|конец|end of|continu\w+ of)\w* табл?"
    r"|\W*(?:end|continuation) of table|.{0,80}\((?:продовж|продолж|cont)[\w.']*\)\W*$"
    r"|\W*(?:(?:арк\w*|лист|стор\w*|page)\W*)?\d{0,3}\W*$",
    re.I,
)
_FIGURE = re.compile(r"[-+<>]?\d[\d.,]*(?:[eE][-+]?\d+|\s*[·×x*]\s*10\S+)?\s*(?:[%+]|шт\.?|pcs)?")
_PARAGRAPHS_KEPT = 3
_TABLES_BETWEEN = 4  # the pieces of a frame between two pages


class Box(NamedTuple):
    """A table's cell, and where its edges are."""

    left: float
    right: float
    cell: Cell | None
    continues: bool = False  # merged with the one above


class Table(NamedTuple):
    rows: list[list[Box]]
    is_frame: bool = False  # it holds another table


Block = Table | Cell
Cells = dict[int, Cell]


@dataclass
class _Joined:
    """One table, from all the pages that it runs over."""

    rows: list[Cells]
    width: int
    header: tuple[str, ...]
    above: list[Cell] = field(default_factory=list)
    below: list[Cell] = field(default_factory=list)
    unjoined: list[int] = field(default_factory=list)


def is_table_in_frame(table: Table) -> bool:
    """Otherwise a table within a cell only lays out that cell's text."""
    return sum(sum(box.cell is not None for box in row) > 1 for row in table.rows) > 1


def document_sheets(blocks: Iterable[Block], file: str) -> tuple[Sheet, ...]:
    tally = SizeCounter(file)
    tables: list[_Joined] = []
    open_tables: list[_Joined] = []  # those that no text has followed yet
    between: list[Cell] = []
    is_continued = False
    for block in blocks:
        checkpoint()
        if isinstance(block, Cell):
            if _CONTINUED.match(block.text):
                is_continued |= "табл" in block.text.lower() or "table" in block.text.lower()
            elif block.kind is not Kind.STRUCK:
                between.append(Cell(block.text, Kind.PARAGRAPH))
            continue
        width, laid_out = laid_in_columns(block)
        rows = [line for cells in laid_out if _has_own_text(cells) for line in _lines(cells)]
        if not rows:
            continue
        for cells in rows:
            tally.add_row(cells)
        table = _Joined(rows, width, _header(rows, width))
        has_caption = any(_CAPTION.match(each.text) for each in between)
        # Words alone do not end a table whose next piece has no header of its own.
        may_join = not between or (not has_caption and (is_continued or not table.header))
        earlier = None if block.is_frame or not may_join else _continued(open_tables, table)
        if earlier:
            earlier.rows += [{0: each} for each in between] + rows
        else:
            table.above, below = _titles(between)
            if open_tables:
                open_tables[-1].below = below
            for each in open_tables if may_join and not block.is_frame else ():
                if not table.header or table.width == each.width:
                    each.unjoined.append(len(tables) + 1)
            if between:
                open_tables = []
            tables.append(table)
            if not block.is_frame:
                open_tables = [*open_tables[-_TABLES_BETWEEN:], table]
        between, is_continued = [], False
    if not tables:
        cause = _("The document has no table. A picture of a table cannot be read.")
        raise InputError(located(file, cause))
    if open_tables:
        open_tables[-1].below = between[:_PARAGRAPHS_KEPT]
    return tuple(
        _sheet(table, Origin(file, str(number) if len(tables) > 1 else "", is_document=True))
        for number, table in enumerate(tables, 1)
    )


def _sheet(table: _Joined, origin: Origin) -> Sheet:
    lines = [{0: each} for each in table.above] + table.rows + [{0: each} for each in table.below]
    rows = tuple(SheetRow(number, cells) for number, cells in enumerate(lines, 1))
    cause = _(
        "Table {number} follows with other columns or headings, and was not read. "
        "If it continues this one, give it the same header."
    )
    return Sheet(origin, rows, warnings=tuple(cause.format(number=n) for n in table.unjoined))


def _continued(earlier: Sequence[_Joined], table: _Joined) -> _Joined | None:
    """A title block may stand between the two pieces."""
    if table.header:
        return next((each for each in earlier[::-1] if each.header == table.header), None)
    return next((each for each in earlier[::-1] if each.width == table.width), None)


def _titles(paragraphs: list[Cell]) -> tuple[list[Cell], list[Cell]]:
    """Those that head the next table, and those left to end the one before."""
    start = max(len(paragraphs) - 2, min(len(paragraphs) - 1, 1), 0)
    for at in range(max(len(paragraphs) - _PARAGRAPHS_KEPT, 0), len(paragraphs)):
        if _CAPTION.match(paragraphs[at].text):
            start = at
    return paragraphs[start:], paragraphs[:start][:_PARAGRAPHS_KEPT]


def _header(rows: list[Cells], width: int) -> tuple[str, ...]:
    """The letters of the headings; empty if the table begins with its entries."""
    first = next((cells for cells in rows if len(cells) >= min(width, 2)), {})
    texts = [cell.text for cell in first.values()]
    figures = {at for cells in rows for at, cell in cells.items() if _FIGURE.fullmatch(cell.text)}
    # The first line of a long entry has no figures either, but it leaves their columns empty.
    if any(map(_FIGURE.fullmatch, texts)) or (figures and figures.isdisjoint(first)):
        return ()
    return tuple("".join(filter(str.isalnum, text.lower())) for text in texts)


def _has_own_text(cells: Cells) -> bool:
    return any(cell.kind is not Kind.MERGED for cell in cells.values())


def laid_in_columns(table: Table) -> tuple[int, list[Cells]]:
    """Borders that miss each other by a hair add to Word's grid, so the usual row is the guide."""
    counts = Counter(len(row) for row in table.rows if row)
    width = max(counts, key=lambda count: counts[count] * count * count, default=0)
    guide = next((row for row in table.rows if len(row) == width), [])
    extra: dict[float, int] = {}
    rows: list[Cells] = []
    for row in table.rows:
        checkpoint()
        cells: Cells = {}
        is_usual = len(row) == width and all(
            box.left < usual.right and usual.left < box.right
            for box, usual in zip(row, guide, strict=True)
        )
        for at, box in enumerate(row):
            if not box.cell and not box.continues:
                continue
            column = at if is_usual else _column_under(box, guide)
            if column is None or column in cells:
                column = extra.setdefault(box.left, width + len(extra))
            top = rows[-1].get(column) if box.continues and rows else None
            if top:
                cells[column] = top if top.kind is Kind.STRUCK else Cell(top.text, Kind.MERGED)
            elif box.cell:
                cells[column] = box.cell
        rows.append(cells)
    return width, rows


def _column_under(box: Box, guide: list[Box]) -> int | None:
    start = bisect_right(guide, box.left, key=lambda usual: usual.right)
    for at, usual in enumerate(guide[start : start + 2], start):
        shared = min(box.right, usual.right) - max(box.left, usual.left)
        if 2 * shared >= min(box.right - box.left, usual.right - usual.left):
            return at
    return None


def _lines(cells: Cells) -> Iterator[Cells]:
    """Several entries are often typed in one row, each on its own line of every cell."""
    split = {
        at: [line.strip() for line in cell.text.splitlines() if line.strip()]
        for at, cell in cells.items()
    }
    stacked = [
        at for at, lines in split.items() if len(lines) > 1 and all(map(_FIGURE.fullmatch, lines))
    ]
    if not stacked:
        yield cells
        return
    count = len(split[stacked[0]])
    first = min(cells)
    # The row's own number, in front, stands once.
    uneven = [at for at, lines in split.items() if len(lines) != count]
    if uneven and (uneven != [first] or not cells[first].text.rstrip(".").isdecimal()):
        # Kept apart, or 2 over 400 would pass for 2400.
        yield cells | {at: cells[at]._replace(text="; ".join(split[at])) for at in stacked}
        return
    for line in range(count):
        yield {
            at: cells[at]._replace(text=lines[line], struck="" if line else cells[at].struck)
            for at, lines in split.items()
            if line < len(lines)
        }
