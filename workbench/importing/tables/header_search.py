"""Finds a table's header under any titles."""

import re
from collections.abc import Sequence
from operator import attrgetter

from workbench.importing.formats.cells import (
    Kind,
    Sheet,
    SheetRow,
)
from workbench.importing.tables.drawing_form import position_column
from workbench.importing.tables.headings import Vocabulary
from workbench.importing.tables.table import Header
from workbench.importing.tables.unheaded import (
    is_among_data,
)
from workbench.importing.tables.units import is_unit

_TEXT = attrgetter("text")
_ROWS_SEARCHED = 100
_WIDEST_HEADER = 500
FIGURE = re.compile(r"[-+]?[\d.,]*\d[\d\s.,]*(?:[eE][-+]?\d+)?\s*%?")


def has_figures(row: SheetRow) -> bool:
    # From the right, since names and designators come first.
    return any(map(FIGURE.fullmatch, map(_TEXT, reversed(row.cells.values()))))


def has_header(sheets: Sequence[Sheet], vocabulary: Vocabulary) -> bool:
    return any(find_header(sheet, vocabulary) for sheet in sheets)


def find_header(sheet: Sheet, vocabulary: Vocabulary) -> Header | None:
    """The row, or two or three rows, that name the most columns above the first figures."""
    best: Header | None = None
    rows = tuple(
        row
        for row in sheet.rows[:_ROWS_SEARCHED]
        if len(row.cells) <= _WIDEST_HEADER and not row.is_paragraph
    )
    for at, row in enumerate(rows):
        if has_figures(row) and best and len(row.cells) > 2:
            break
        header = header_of((row,), vocabulary)
        if at + 1 < len(rows) and _may_continue(row, rows[at + 1]):
            pair = header_of(rows[at : at + 2], vocabulary)
            gained = len(pair.candidates) - len(header.candidates)
            alone = len(header_of((rows[at + 1],), vocabulary).candidates)
            if (
                (gained > 0 and len(pair.candidates) > alone)
                or (gained == 0 and _only_qualifies(rows[at + 1], header))
                or (len(pair.candidates) >= alone and gained >= 0 and _is_merged_up(rows[at + 1]))
            ):
                header = pair
                if at + 2 < len(rows) and _is_third_line(rows[at + 1], rows[at + 2]):
                    header = header_of(rows[at : at + 3], vocabulary)
        if (
            vocabulary.is_enough(header.candidates)
            and (best is None or len(header.candidates) > len(best.candidates))
            and not is_among_data(sheet, row, [each[0] for each in header.candidates.values()])
        ):
            best = header
    return best


def _may_continue(upper: SheetRow, lower: SheetRow) -> bool:
    return len(upper.cells) > 1 and lower.number == upper.number + 1 and not has_figures(lower)


def _is_merged_up(row: SheetRow) -> bool:
    return any(cell.kind is Kind.MERGED for cell in row.cells.values())


def _is_third_line(second: SheetRow, row: SheetRow) -> bool:
    if row.number != second.number + 1 or has_figures(row):
        return False
    return _is_merged_up(row) or all(is_unit(cell.text) for cell in row.cells.values())


def _only_qualifies(lower: SheetRow, header: Header) -> bool:
    """Whether the row adds units or subheadings, and is neither a group heading nor an item."""
    if all(is_unit(cell.text) or cell.kind is Kind.MERGED for cell in lower.cells.values()):
        return True
    names = header.candidates.get("name", ())
    if position_column(header.headings) is not None and any(
        at in lower.cells and lower.cells[at].kind is not Kind.MERGED for at in names
    ):
        return False
    first = min((min(columns) for columns in header.candidates.values()), default=0)
    own = [column for column, cell in lower.cells.items() if cell.kind is not Kind.MERGED]
    return len(own) > 1 and min(own) > first


def header_of(rows: tuple[SheetRow, ...], vocabulary: Vocabulary) -> Header:
    headings = {column: cell.text for column, cell in rows[0].cells.items()}
    for lower in rows[1:]:
        # An upper heading stands in the first of the columns that it spans.
        upper = dict(headings)
        spanning: dict[int, str] = {}
        for column, cell in sorted(lower.cells.items()):
            if cell.kind is not Kind.MERGED:
                spanning[column] = upper.get(column) or spanning.get(column - 1, "")
                headings[column] = f"{spanning[column]} {cell.text}".strip()
    candidates = vocabulary.columns(headings)
    return Header(rows, {at: " ".join(text.split()) for at, text in headings.items()}, candidates)
