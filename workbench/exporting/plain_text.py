"""Sections as text for a terminal. Charts and diagrams are left out."""

import re
import textwrap
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import zip_longest

from workbench.analyses.core.requirement_words import requirement_text
from workbench.analyses.core.section import Cell, Section, Table, Value
from workbench.common.i18n import _, ngettext
from workbench.common.measures import Measure
from workbench.common.numerals import format_number
from workbench.exporting.presentation import (
    PARTS_TABLE,
    ValueRow,
    first_of,
    methods_of,
    notice_line,
    numbered,
    said_of,
    side_by_side,
    value_text,
    verdict_text,
    with_errors_joined,
)

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f]+")
_NARROWEST_HEADING = 11
_GAP = "  "
_LINE_LENGTH, _LONGEST_WORDED_CELL = 100, 20
_LONGEST_TABLE, _FIRST_ROWS, _LAST_ROWS, _MOST_MARKED_ROWS = 100, 20, 5, 20
_MARK, _OMISSION = "*", "…"


def render(sections: Sequence[Section]) -> str:
    return "\n".join(f"{block}\n" for section in sections for block in _blocks(section))


def one_line(text: str) -> str:
    """The text without the line breaks and control codes that would garble a terminal."""
    return _CONTROLS.sub(" ", text)


def _blocks(section: Section) -> Iterator[str]:
    yield _underlined(section.title, "=")
    if section.statements:
        yield "\n".join(map(_paragraph, section.statements))
    if in_grid := [value for value in section.values if not _is_wordy(value)]:
        yield _values(in_grid)
    if wordy := [value for value in section.values if _is_wordy(value)]:
        yield "\n".join(map(_worded_value, wordy))
    for table in section.tables:
        yield f"{_underlined(table.title, '-')}\n{_table(numbered(with_errors_joined(table)))}"
    if not section.values and not section.tables and (section.charts or section.diagram):
        yield _("The pictures of this section are in the window and the workbook.")
    if section.notices:
        yield "\n".join(one_line(notice_line(notice)) for notice in section.notices)


def _underlined(title: str, rule: str) -> str:
    title = one_line(title)
    return f"{title}\n{rule * len(title)}"


def _paragraph(text: str) -> str:
    return textwrap.fill(one_line(text), _LINE_LENGTH, break_on_hyphens=False)


def _is_wordy(value: Value) -> bool:
    """Whether its words would stretch a column of numbers."""
    return len(value.text) > _LONGEST_WORDED_CELL and value.requirement is None


def _worded_value(value: Value) -> str:
    label = f"{value.label} ({value.model.label})" if value.model else value.label
    return _paragraph(f"{label}: {value.text}")


def _values(values: Sequence[Value]) -> str:
    grid = side_by_side(values)
    remarks: dict[str, Callable[[ValueRow], str]] = {}
    if grid.has_requirements:
        remarks[_("Required")] = partial(said_of, wording=requirement_text)
        remarks[_("Verdict")] = partial(said_of, wording=verdict_text, joint="\n")
    if not grid.is_exact:
        remarks[_("Method")] = methods_of
    rows = []
    for row in grid.rows:
        first = first_of(row)
        cells = [
            value_text(row[model], with_unit=False) if model in row else "" for model in grid.models
        ]
        stacks = [[one_line(text)] for text in (first.measure.heading(first.label), *cells)]
        stacks += [remark(row).split("\n") for remark in remarks.values()]
        rows += [list(line) for line in zip_longest(*stacks, fillvalue="")]
    to_left = [True, *[False] * len(grid.models), *[True] * len(remarks)]
    return _aligned([_("Result"), *grid.headings, *remarks], rows, to_left)


def _table(table: Table) -> str:
    kept = _kept_rows(table)
    text = _as_paragraphs(table, kept) if table.is_wordy else _as_columns(table, kept)
    if len(kept) == len(table.rows):
        return text
    message = ngettext(
        "Shortened to {shown} of {count} row. JSON and the workbook hold them all.",
        "Shortened to {shown} of {count} rows. JSON and the workbook hold them all.",
        len(table.rows),
    )
    return f"{text}\n{message.format(shown=len(kept), count=format_number(len(table.rows)))}"


def _as_paragraphs(table: Table, kept: Sequence[int]) -> str:
    def lines(row: Sequence[Cell]) -> Iterator[str]:
        for at, (cell, column) in enumerate(zip(row, table.columns, strict=True)):
            if cell not in (None, ""):
                text = _paragraph(f"{column.heading}: {_cell(cell, column.measure)}")
                yield textwrap.indent(text, _GAP if at else "")

    return "\n".join(line for at in kept for line in lines(table.rows[at]))


def _as_columns(table: Table, kept: Sequence[int]) -> str:
    rows, marked = [], set(table.marked)
    for previous, at in zip([-1, *kept], kept, strict=False):
        if at > previous + 1:
            rows.append(["", *[_OMISSION] * len(table.columns)])
        cells = zip(table.rows[at], table.columns, strict=True)
        texts = [_cell(cell, column.measure) for cell, column in cells]
        rows.append([_MARK if at in marked else "", *texts])
    worded = [
        any(isinstance(table.rows[at][index], str) for at in kept)
        for index in range(len(table.columns))
    ]
    headings = [column.heading for column in table.columns]
    if marked:
        return _aligned(["", *headings], rows, [True, *worded])
    return _aligned(headings, [row[1:] for row in rows], worded)


def _kept_rows(table: Table) -> Sequence[int]:
    every = range(len(table.rows))
    if table.key == PARTS_TABLE or len(every) <= _LONGEST_TABLE:
        return every
    marked = sorted(table.marked)[:_MOST_MARKED_ROWS]
    return sorted({*every[:_FIRST_ROWS], *marked, *every[-_LAST_ROWS:]})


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
