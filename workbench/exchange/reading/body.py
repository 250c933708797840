"""Sorts the rows around a table's header into entries and the rest, which is listed."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import zip_longest

from workbench.cancellation import checkpoint
from workbench.errors import InputError
from workbench.exchange.reading.cells import Kind, Row, located
from workbench.exchange.reading.headings import normalised
from workbench.exchange.reading.table import Table, has_figures
from workbench.i18n import N_, _
from workbench.notices import Notice, Severity
from workbench.numerals import is_blank

# "Total" and "sum" also begin the names of real items, such as a sum amplifier.
_TOTAL = re.compile(
    r"\W*(?:(?:разом|всього|усього|загалом|підсумок|итого?|всего)\b"
    r"|(?:(?:grand |sub ?)?totals?|sum|сума|сумма|σ|∑)"
    r"(?:\W*$| ?[:,(]| (?:for|of|per|parts|quantity|по|за|для)\b))",
    re.IGNORECASE,
)


class Skip(StrEnum):
    TITLE = N_("Above the header")
    EMPTY = N_("Empty")
    COLUMN_NUMBERS = N_("Column numbers")
    HEADER = N_("Repeated header")
    TOTAL = N_("Total")
    REMARK = N_("Text with no figures")


@dataclass(frozen=True, slots=True)
class Skipped:
    """A row that was left out. A run of empty rows is one entry."""

    row: int
    reason: Skip
    text: str = ""
    last_row: int | None = None

    def __str__(self) -> str:
        if self.last_row:
            message = _("Rows {row}–{last}: {reason}")
        else:
            message = _("Row {row}: {reason} ({text})") if self.text else _("Row {row}: {reason}")
        return message.format(
            row=self.row, last=self.last_row, reason=_(self.reason.value), text=self.text
        )


@dataclass
class Body:
    entries: list[Row] = field(default_factory=list)
    totals: list[Row] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    def skip(self, row: Row, reason: Skip) -> None:
        texts = (" ".join(cell.text.split()) for cell in row.cells.values())
        self.skipped.append(Skipped(row.number, reason, "; ".join(texts)))
        if reason is Skip.TOTAL:
            self.totals.append(row)


def sort_rows(table: Table, label_key: str) -> Body:
    """`label_key` is the column that names an entry; the table's other columns hold its values."""
    body = Body()
    label = table.columns.get(label_key)
    values = [column for key, column in table.columns.items() if key != label_key]
    previous, is_under_header = table.header.rows[-1].number, True
    for row, following in zip_longest(table.sheet.rows, table.sheet.rows[1:]):
        if row.number <= previous:
            if row.number < table.header.rows[0].number:
                body.skip(row, Skip.TITLE)
            continue
        if row.number % 1000 == 0:
            checkpoint()
        if row.number > previous + 1:
            last = row.number - 1 if row.number > previous + 2 else None
            body.skipped.append(Skipped(previous + 1, Skip.EMPTY, last_row=last))
        previous = row.number
        reason = _reason_to_skip(table, row, label, values)
        # A parts list names its rows, so only the other tables can have 1, 2, 3 as data.
        if reason is Skip.COLUMN_NUMBERS and label_key != "name":
            is_first_of_many = following and following.text(min(following.cells)) == "2"
            if not is_under_header or is_first_of_many:
                reason = None
            else:
                cause = _("The row was taken for the numbers of the columns, and left out.")
                body.notices.append(
                    Notice(Severity.WARNING, located(table.origin.row(row.number), cause))
                )
        is_under_header = reason is Skip.HEADER
        if reason:
            body.skip(row, reason)
        else:
            body.entries.append(row)
    body.notices.extend(_check_layout(table, body.entries))
    return body


def _reason_to_skip(table: Table, row: Row, label: int | None, values: list[int]) -> Skip | None:
    caption = row.text(label)
    if _TOTAL.match(caption or row.text(min(row.cells))):
        return Skip.TOTAL
    if (label is None or _bare(caption).isdecimal()) and _counts_columns(row, table):
        return Skip.COLUMN_NUMBERS
    if not has_figures(row) and _repeats_header(table, row):
        return Skip.HEADER
    if not any(at in row.cells and row.cells[at].kind is not Kind.MERGED for at in values):
        return Skip.REMARK
    if all(is_blank(cell.text.strip("-=_")) for cell in row.cells.values()):
        return Skip.EMPTY
    return None


def _bare(text: str) -> str:
    return text.strip("().")


def _counts_columns(row: Row, table: Table) -> bool:
    texts = [_bare(cell.text) for _column, cell in sorted(row.cells.items())]
    counted = [str(number) for number in range(1, len(texts) + 1)]
    return len(texts) >= max(2, len(table.columns)) and texts == counted


def _repeats_header(table: Table, row: Row) -> bool:
    def texts(of: Row) -> list[str]:
        return [normalised(of.text(column)) for column in table.columns.values()]

    if any(texts(row) == texts(line) for line in table.header.rows):
        return True
    named = table.vocabulary.columns({at: cell.text for at, cell in row.cells.items()})
    if table.vocabulary.is_enough(named):
        cause = _("Another table with other headings begins here. Give each a sheet of its own.")
        raise InputError(located(table.origin.row(row.number), cause))
    return False


def _check_layout(table: Table, entries: list[Row]) -> Iterator[Notice]:
    """A separator inside a cell shifts the row's figures into the wrong columns."""
    width = max(row.width for row in table.header.rows)
    widths = Counter(row.width for row in entries)
    for row in entries:
        if row.hidden:
            cause = _("The row is hidden in the workbook, and was read like the others.")
            yield Notice(Severity.WARNING, located(table.origin.row(row.number), cause))
        if row.width == width:
            continue
        where = table.origin.row(row.number)
        ragged_commas = table.sheet.separator == "," and len(widths) > 1
        if row.width > width and (max(row.cells) >= width or ragged_commas):
            cause = _(
                "The row has {count} cells, but the header has {width}. "
                "If a name or a number holds the separator, put it in quotation marks."
            )
            raise InputError(located(where, cause.format(count=row.width, width=width)))
        if row.width <= max(table.columns.values()):
            cause = _("The row has only {count} cells of {width}. The rest are taken as empty.")
            yield Notice(
                Severity.WARNING, located(where, cause.format(count=row.width, width=width))
            )
