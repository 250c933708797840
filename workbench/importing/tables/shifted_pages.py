"""Pages whose repeated header stands in other columns, as after pasting from a word processor."""

import re
from dataclasses import replace

from workbench.importing.formats.cells import SheetRow
from workbench.importing.tables.header_search import has_figures
from workbench.importing.tables.headings import normalised
from workbench.importing.tables.table import SheetTable


def aligned(table: SheetTable) -> tuple[SheetTable, list[int]]:
    """The table with every page in the first header's columns, and the rows where shifts begin."""
    top = table.header.rows[0]
    spellings = (
        {at: _letters(text) for at, text in table.header.headings.items()},
        {at: _letters(cell.text) for at, cell in top.cells.items()},
    )
    rows, starts = [], []
    moves: dict[int, int] = {}
    width = top.width
    for row in table.sheet.rows:
        if row.number > table.header.rows[-1].number and not has_figures(row):
            found = _moves(table, spellings, row)
            if found is not None:
                is_shifted = any(at != to for at, to in found.items())
                moves, width = found if is_shifted else {}, row.width
                starts += [row.number] if is_shifted else []
        rows.append(_moved(table, row, moves, width) if moves else row)
    if not starts:
        return table, []
    return replace(table, sheet=replace(table.sheet, rows=tuple(rows))), starts


def _letters(text: str) -> str:
    return re.sub(r"[\s.,]", "", normalised(text))


def _moves(
    table: SheetTable, spellings: tuple[dict[int, str], ...], row: SheetRow
) -> dict[int, int] | None:
    """If the row heads every column that is read, where each of its columns belongs."""
    needed = set(table.columns.values())
    if len(row.cells) < max(2, len(needed)):
        return None
    own = {at: _letters(cell.text) for at, cell in sorted(row.cells.items())}
    for headings in spellings:
        free, moves = dict(sorted(headings.items())), {}
        for at, text in own.items():
            to = next((to for to, heading in free.items() if heading == text), None)
            if to is not None:
                moves[at] = to
                del free[to]
        if len(moves) > 1 and needed <= set(moves.values()):
            return moves
    return None


def _moved(table: SheetTable, row: SheetRow, moves: dict[int, int], width: int) -> SheetRow:
    headings = table.header.headings
    past = max([*headings, *row.cells]) + 1
    # A cell under no heading must not fall into a column that has one.
    cells = {
        moves.get(at, past + at if at in headings else at): cell for at, cell in row.cells.items()
    }
    own_width = table.header.rows[0].width if row.width <= width else row.width
    return row._replace(cells=dict(sorted(cells.items())), width=own_width)
