"""Sections as text for a terminal. Charts are left out."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from workbench.analyses.section import Cell, Section, Table, Value
from workbench.exchange.presentation import first_of, methods_of, notice_line, side_by_side
from workbench.i18n import _
from workbench.measures import Measure
from workbench.numerals import format_number

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f]+")
_NARROWEST_HEADING = 11
_GAP = "  "


def render(sections: Sequence[Section]) -> str:
    return "\n".join(f"{block}\n" for section in sections for block in _blocks(section))


def one_line(text: str) -> str:
    """The text without the line breaks and control codes that would garble a terminal."""
    return _CONTROLS.sub(" ", text)


def _blocks(section: Section) -> Iterator[str]:
    yield _underlined(section.title, "=")
    if section.values:
        yield _values(section.values)
    for table in section.tables:
        yield f"{_underlined(table.title, '-')}\n{_table(table)}"
    if section.notices:
        yield "\n".join(one_line(notice_line(notice)) for notice in section.notices)


def _underlined(title: str, rule: str) -> str:
    title = one_line(title)
    return f"{title}\n{rule * len(title)}"


def _values(values: Sequence[Value]) -> str:
    grid = side_by_side(values)
    rows = []
    for row in grid.rows:
        first = first_of(row)
        cells = [
            format_number(row[model].number, first.measure) if model in row else ""
            for model in grid.models
        ]
        method = "" if grid.is_exact else methods_of(row)
        rows.append([one_line(first.measure.heading(first.label)), *cells, method])
    headings = [_("Result"), *grid.headings, "" if grid.is_exact else _("Method")]
    return _aligned(headings, rows, [True, *(False for _model in grid.models), True])


def _table(table: Table) -> str:
    rows = [
        [_cell(cell, column.measure) for cell, column in zip(row, table.columns, strict=True)]
        for row in table.rows
    ]
    worded = [
        any(isinstance(row[index], str) for row in table.rows)
        for index in range(len(table.columns))
    ]
    return _aligned([column.heading for column in table.columns], rows, worded)


def _cell(cell: Cell, measure: Measure) -> str:
    return one_line(cell) if isinstance(cell, str) else format_number(cell, measure)


def _aligned(headings: list[str], rows: list[list[str]], to_left: list[bool]) -> str:
    widths, stacks = [], []
    for index, heading in enumerate(headings):
        width = max((len(row[index]) for row in rows), default=0)
        room = max(width, _NARROWEST_HEADING)
        stack = textwrap.wrap(one_line(heading), room, break_long_words=False)
        stacks.append(stack)
        widths.append(max([width, *map(len, stack)]))
    return "\n".join(
        _GAP.join(
            text.ljust(width) if left else text.rjust(width)
            for text, width, left in zip(line, widths, to_left, strict=True)
        ).rstrip()
        for line in (*zip_longest(*stacks, fillvalue=""), *rows)
    )
