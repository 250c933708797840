"""Sorts the rows around a table's header into entries and the rest, which is listed."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby, takewhile, zip_longest

from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import is_blank
from workbench.importing.formats.cells import ROWS_PER_SHEET, Kind, Origin, SheetRow, located
from workbench.importing.formats.excel_clipboard import ROUNDED
from workbench.importing.tables.captions import (
    TOTAL,
    column_numbers,
    skip_reason,
    states_result,
)
from workbench.importing.tables.continued_rows import Joiner
from workbench.importing.tables.drawing_form import DrawingForm
from workbench.importing.tables.header_search import has_figures
from workbench.importing.tables.headings import normalised
from workbench.importing.tables.shifted_pages import aligned
from workbench.importing.tables.skipped_rows import Skip, Skipped
from workbench.importing.tables.struck import has_struck, without_struck
from workbench.importing.tables.table import SheetTable

__all__ = ["Body", "Skip", "Skipped", "sort_rows"]


@dataclass
class Body:
    entries: list[SheetRow] = field(default_factory=list)
    totals: list[SheetRow] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    def skip(self, row: SheetRow, reason: Skip, is_checked: bool = True) -> None:
        texts = (" ".join(cell.text.split()) for cell in row.cells.values())
        self.skipped.append(Skipped(row.number, reason, "; ".join(texts)))
        if reason is Skip.TOTAL and is_checked:
            self.totals.append(row)


def sort_rows(table: SheetTable, label_key: str) -> Body:
    """`label_key` is the column that names an entry; the table's other columns hold its values."""
    body = Body(notices=list(table.notices))
    table, shifts = aligned(table)
    for number in shifts:
        cause = _(
            "The header is repeated in other columns, and the rows below were read by it. "
            "Messages name their cells by the first header's columns."
        )
        body.notices.append(Notice(Severity.NOTE, located(table.origin.row(number), cause)))
    label = table.columns.get(label_key)
    values = [column for key, column in table.columns.items() if key != label_key]
    form = DrawingForm.of(table.header.headings, table.columns, table.sheet.rows)
    title_blocks = form.title_blocks(table.sheet.rows) if form else set()
    titles = _titles_of_further_sheets(table)
    page_tops, is_new_page = set(), False
    numbering: tuple[int, ...] = ()
    previous, is_under_header = table.header.rows[-1].number, bool(table.header.rows[-1].cells)
    for row, following in zip_longest(table.sheet.rows, table.sheet.rows[1:]):
        if row.number <= previous:
            if row.number < table.header.rows[0].number:
                body.skip(row, Skip.TITLE)
            continue
        if row.number % 1000 == 0:
            checkpoint()
        previous = max(previous, row.number - row.number % ROWS_PER_SHEET)
        is_new_page |= previous % ROWS_PER_SHEET == 0
        if row.number > previous + 1:
            last = row.number - 1 if row.number > previous + 2 else None
            body.skipped.append(Skipped(previous + 1, Skip.EMPTY, last_row=last))
        previous = row.number
        if has_struck(row):
            standing, warning = without_struck(table, row, label)
            body.notices.append(warning)
            if standing is None:
                body.skip(row, Skip.STRUCK)
                continue
            row = standing
        inside = form.inside(row) if form else row
        reason: Skip | None
        if row.number in title_blocks or not inside.cells:
            reason = Skip.FRAME
        elif row.is_paragraph:
            reason = Skip.PARAGRAPH
        elif row.number in titles:
            reason = Skip.TITLE
        elif form and form.ends_heading(row):
            reason = Skip.HEADER
        else:
            reason = _reason_to_skip(table, inside, label, values)
        if form and reason is Skip.REMARK:
            reason = None  # it may be a line of an entry
        is_result = False
        if reason is None and label_key == "name":
            if (is_under_header or numbering) and _numbers_columns(
                inside, following, label, numbering
            ):
                reason, numbering = Skip.COLUMN_NUMBERS, column_numbers(inside)
            elif is_result := states_result(inside, table.columns):
                reason = Skip.TOTAL
            elif not form:
                reason = skip_reason(row, table.columns)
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
            body.skip(row, reason, is_checked=not is_result)
            is_new_page |= is_under_header or row.number in title_blocks
        else:
            body.entries.append(inside)
            if is_new_page:
                page_tops.add(row.number)
            is_new_page = False
    if form:
        joiner = Joiner(form, _columns_of_figures(form, values, body.entries), page_tops)
        joiner.join(body.entries)
        body.entries = joiner.entries
        for line, what in joiner.skipped:
            body.skip(line, what)
        body.skipped.sort(key=lambda skipped: skipped.row)
    if table.origin.further_sheets:
        _name_sheets(table.origin, body)
    body.notices.extend(_check_layout(table, body.entries))
    return body


def _columns_of_figures(form: DrawingForm, values: list[int], rows: list[SheetRow]) -> set[int]:
    """Columns of words, such as a note or a source, run on as names do."""
    columns = {form.quantity}
    for column in values:
        texts = [text for row in rows if (text := row.text(column))]
        if 2 * sum(not text[0].isalpha() for text in texts) > len(texts):
            columns.add(column)
    return columns


def _titles_of_further_sheets(table: SheetTable) -> set[int]:
    """The rows without figures that stand above the header which a further sheet repeats."""
    titles: set[int] = set()
    if table.origin.further_sheets:
        for _page, rows in groupby(table.sheet.rows, lambda row: row.number // ROWS_PER_SHEET):
            above = list(takewhile(lambda row: not has_figures(row), rows))
            tops = (at for at, row in enumerate(above) if _is_header_line(table, row))
            titles.update(row.number for row in above[: next(tops, 0)])
    return titles


def _name_sheets(origin: Origin, body: Body) -> None:
    body.skipped = [replace(each, sheet=origin.of_row(each.row).sheet) for each in body.skipped]
    cause = _("These sheets were read as one list: {sheets}.")
    sheets = ", ".join((origin.sheet, *origin.further_sheets))
    body.notices.append(Notice(Severity.NOTE, located(origin.file, cause.format(sheets=sheets))))


def _reason_to_skip(
    table: SheetTable, row: SheetRow, label: int | None, values: list[int]
) -> Skip | None:
    caption = row.text(label)
    if len(row.cells) == 1 and row.text(min(row.cells)).startswith(("```", "~~~")):
        return Skip.FENCE
    if TOTAL.match(caption or row.text(min(row.cells))):
        return Skip.TOTAL
    if (label is None or _bare(caption).isdecimal()) and _counts_columns(row, table):
        return Skip.COLUMN_NUMBERS
    is_wordy = not has_figures(row)
    if is_wordy and _repeats_header(table, row):
        return Skip.HEADER
    if not any(at in row.cells and row.cells[at].kind is not Kind.MERGED for at in values):
        return Skip.REMARK
    if is_wordy and all(is_blank(cell.text.strip("-=_")) for cell in row.cells.values()):
        return Skip.EMPTY
    return None


def _bare(text: str) -> str:
    return text.strip("().")


def _counts_columns(row: SheetRow, table: SheetTable) -> bool:
    texts = [_bare(cell.text) for _column, cell in sorted(row.cells.items())]
    counted = [str(number) for number in range(1, len(texts) + 1)]
    return len(texts) >= max(2, len(table.columns)) and texts == counted


def _numbers_columns(
    row: SheetRow, following: SheetRow | None, label: int | None, earlier: tuple[int, ...]
) -> bool:
    """Numbers that skip a column, or begin past 1. A list of numbered parts has no such row."""
    if not 0 < len(row.text(label)) < 5 or not following or following.text(label).isdecimal():
        return False
    numbers = column_numbers(row)
    return bool(numbers) and earlier in ((), numbers)


def _is_header_line(table: SheetTable, row: SheetRow) -> bool:
    def texts(of: SheetRow) -> list[str]:
        return [normalised(of.text(column)) for column in table.columns.values()]

    own = texts(row)
    return any(own) and any(own == texts(line) for line in table.header.rows)


def _repeats_header(table: SheetTable, row: SheetRow) -> bool:
    if _is_header_line(table, row):
        return True
    named = table.vocabulary.columns({at: cell.text for at, cell in row.cells.items()})
    if table.header.rows[0].cells and table.vocabulary.is_enough(named):
        cause = _("Another table with other headings begins here. Give each a sheet of its own.")
        raise InputError(located(table.origin.row(row.number), cause))
    return False


def _check_layout(table: SheetTable, entries: list[SheetRow]) -> Iterator[Notice]:
    """A separator inside a cell shifts the row's figures into the wrong columns."""
    width = max(row.width for row in table.header.rows)
    widths = Counter(row.width for row in entries)
    if table.sheet.may_be_rounded:
        yield Notice(Severity.WARNING, located(table.origin, _(ROUNDED)))
    for cause in table.sheet.warnings:
        yield Notice(Severity.WARNING, located(table.origin, cause))
    if table.sheet.hidden:
        cause = _("The sheet is hidden in the workbook. Check that it is the one to be read.")
        yield Notice(Severity.WARNING, located(table.origin, cause))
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
