"""A section's tables as text. The layout fits them to the page."""

from collections.abc import Sequence
from dataclasses import replace

from workbench.analyses.core.narration import without
from workbench.analyses.core.section import Cell, Column, Table
from workbench.common.numerals import NO_VALUE, format_exact, format_number
from workbench.exporting.presentation import numbered, with_errors_joined

Texts = tuple[list[str], list[list[str]]]

_MOST_ROWS = 14


def without_empty_columns(table: Table) -> Table:
    empty = [
        column.key
        for at, column in enumerate(table.columns)
        if at and all(row[at] in (None, "") for row in table.rows)
    ]
    return without(table, empty)


def as_listed(table: Table) -> Table:
    """With no empty column. Rows that go by number get theirs, and the blank ones are left out."""
    shown = numbered(table)
    if shown is not table:
        filled = [at for at, row in enumerate(table.rows) if any(row)]
        shown = only_rows(shown, filled)
    return without_empty_columns(shown)


def excerpt(table: Table) -> Table:
    """The top of a long ranking. Of another table: its ends, its marked rows and some between."""
    count = len(table.rows)
    if count <= _MOST_ROWS:
        return table
    if table.columns[0].key == "rank":
        return only_rows(table, range(_MOST_ROWS))
    steps = _MOST_ROWS - 5
    spread = {round(step * (count - 1) / steps) for step in range(steps + 1)}
    return only_rows(table, sorted(spread.union(sorted(table.marked)[:_MOST_ROWS])))


def only_rows(table: Table, kept: Sequence[int]) -> Table:
    marked = [at for at, row in enumerate(kept) if row in table.marked]
    return replace(table, rows=[table.rows[row] for row in kept], marked=marked)


def is_worded(table: Table) -> list[bool]:
    """A column of figures that are already text, such as "≥ 0.9", is still one of figures."""
    return [
        any(isinstance(row[at], str) and _has_words(str(row[at])) for row in table.rows)
        for at, column in enumerate(table.columns)
        if not column.is_error
    ]


def _has_words(text: str) -> bool:
    return text[:1] not in "0123456789≥≤−(∞" + NO_VALUE or sum(map(str.isalpha, text)) > 3


def worded(table: Table, is_typed: bool) -> Texts:
    def text(cell: Cell, column: Column) -> str:
        if isinstance(cell, str) or cell is None:
            return cell or NO_VALUE
        return (format_exact if is_typed else format_number)(cell, column.measure)

    table = with_errors_joined(table)
    rows = [list(map(text, row, table.columns)) for row in table.rows]
    return [column.heading for column in table.columns], rows
