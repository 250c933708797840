"""Finds the table in a file: its sheet, its header under any titles, and its columns."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.importing.formats.cells import (
    ROWS_PER_SHEET,
    Kind,
    Origin,
    Sheet,
    SheetRow,
    column_index,
    column_letters,
    located,
)
from workbench.importing.tables.drawing_form import DrawingForm, count_authors, position_column
from workbench.importing.tables.headings import HeadingTerm, Vocabulary
from workbench.importing.tables.questions import SHEET, Answers, ColumnsError, Guesses
from workbench.importing.tables.unheaded import (
    answered_header_row,
    column_samples,
    filled_columns,
    header_row_question,
    is_among_data,
    likely_header_row,
    lone_column,
    sample,
    with_commas_settled,
)
from workbench.importing.tables.units import is_unit

NO_COLUMN = "none"  # the answer that keeps a field from being read
ALL_SHEETS = "*"  # the answer that joins the sheets; no sheet can have this name
_ROWS_SEARCHED = 100
_WIDEST_HEADER = 500
_LONGEST_TITLE = 60
_USUAL_KEYS = ("name", "quantity", "rate", "time", "failures")
_FIGURE = re.compile(r"[-+]?[\d.,]*\d[\d\s.,]*(?:[eE][-+]?\d+)?\s*%?")


class Header(NamedTuple):
    rows: tuple[SheetRow, ...]
    headings: dict[int, str]
    candidates: dict[str, list[int]]


@dataclass(frozen=True)
class SheetTable:
    sheet: Sheet
    vocabulary: Vocabulary
    header: Header
    columns: dict[str, int]
    notices: tuple[Notice, ...] = ()  # what was assumed in finding the table

    @property
    def origin(self) -> Origin:
        return self.sheet.origin

    def heading(self, key: str) -> str:
        return self.header.headings.get(self.columns[key], "")

    def heading_cell(self, key: str) -> str:
        return self.origin.cell(self.header.rows[0].number, self.columns[key])


class TableGuesses(Guesses):
    """Guesses that also keep the table that the reader found."""

    table: SheetTable | None = None
    is_understood = False  # whether the headings alone make it a table of this kind


def has_figures(row: SheetRow) -> bool:
    return any(_FIGURE.fullmatch(cell.text) for cell in row.cells.values())


def has_header(sheets: Sequence[Sheet], vocabulary: Vocabulary) -> bool:
    return any(_find_header(sheet, vocabulary) for sheet in sheets)


def find_table(sheets: Sequence[Sheet], vocabulary: Vocabulary, answers: Answers) -> SheetTable:
    """By its headings, or else by the answers that name its header's row and its columns."""
    found = [(sheet, header) for sheet in sheets if (header := _find_header(sheet, vocabulary))]
    if SHEET.answer(answers) in (None, ALL_SHEETS):
        sheets, found = _without_hidden(sheets, found)
    if isinstance(answers, TableGuesses):
        answers.is_understood = bool(found)
    named = {term.topic.answer(answers) for term in vocabulary.terms} - {None, NO_COLUMN}
    unheaded = {sheet.origin.sheet for sheet in sheets if sheet.rows}
    unheaded -= {sheet.origin.sheet for sheet, _header in found}
    if found and not (named and SHEET.answer(answers) in unheaded - {""}):
        sheet, header = _choose_sheet(found, _pages(sheets, found), answers)
        answered = answered_header_row(sheet, answers)
        if answered in (None, header.rows[-1].number):
            table = _checked(_table(sheet, vocabulary, header, answers), answers)
            # A figure at the top of a named column: the words beside it may be a part's name.
            if answered is None and any(map(_FIGURE.fullmatch, map(table.heading, table.columns))):
                raise header_row_question(sheet)
            return table
    else:
        sheet = _choose_unheaded_sheet(sheets, vocabulary, answers)
    return _assigned_table(sheet, vocabulary, answers)


def usual_terms(vocabulary: Vocabulary) -> list[HeadingTerm]:
    """The columns that can make a table of this kind, the most usual first."""
    terms = [
        term
        for term in vocabulary.terms
        if any(vocabulary.is_enough({term.key, other.key}) for other in vocabulary.terms)
    ]
    order = {key: at for at, key in enumerate(_USUAL_KEYS)}
    return sorted(terms, key=lambda term: order.get(term.key, len(order)))


def column_names(sheet: Sheet, header: Header) -> dict[str, str]:
    """By its letters, each column's heading, or else its top cells."""
    names = column_samples(sheet)
    for at, heading in header.headings.items():
        if heading != _stand_in(at):
            names[column_letters(at)] = heading
    return {letters: names[letters] for letters in sorted(names, key=column_index)}


def _choose_unheaded_sheet(
    sheets: Sequence[Sheet], vocabulary: Vocabulary, answers: Answers
) -> Sheet:
    filled = {sheet.origin.sheet: sheet for sheet in sheets if sheet.rows}
    wanted = SHEET.answer(answers)
    if wanted in filled:
        return filled[wanted]
    if "" in filled or not filled or (wanted is None and len(filled) == 1):
        return next(iter(filled.values()), sheets[0])
    text = _(vocabulary.no_header) + " " + _("On which sheet are the columns to be assigned?")
    raise SHEET.question(located(sheets[0].origin.file, text), {name: name for name in filled})


def _assigned_table(sheet: Sheet, vocabulary: Vocabulary, answers: Answers) -> SheetTable:
    answered = answered_header_row(sheet, answers)
    number, is_sure = likely_header_row(sheet) if answered is None else (answered, True)
    letters = {(term.topic.answer(answers) or "").upper() for term in vocabulary.terms}
    takes_lone_times = vocabulary.is_enough({"time"})
    # A second column, once it is named, shows that the commas separate.
    if not number and "B" not in letters and (takes_lone_times or "A" in letters):
        _show(SheetTable(sheet, vocabulary, _header_at(sheet, 0, vocabulary), {}), answers)
        sheet = with_commas_settled(sheet, answers)
    table = _table(sheet, vocabulary, _header_at(sheet, number, vocabulary), answers)
    notices = []
    is_open = takes_lone_times and not (number or table.columns or NO_COLUMN.upper() in letters)
    if is_open and (lone := lone_column(sheet)) is not None:
        table = replace(table, columns={"time": lone})
        cause = _("There is no heading. The one column of numbers was read as failure times.")
        notices.append(Notice(Severity.WARNING, located(sheet.origin, cause)))
    _checked(table, answers)
    if not is_sure:
        raise header_row_question(sheet)
    if number and answered is None:
        texts = sample([cell.text for cell in table.header.rows[0].cells.values()])
        cause = _("“{text}” was taken for the headings, and not for data.").format(text=texts)
        notices.append(Notice(Severity.NOTE, located(sheet.origin.row(number), cause)))
    return replace(table, notices=tuple(notices))


def _header_at(sheet: Sheet, number: int, vocabulary: Vocabulary) -> Header:
    """Row 0 stands for the header of a table that has none."""
    row = next((row for row in sheet.rows if row.number == number), SheetRow(0, {}))
    if len(row.cells) < 2:
        widths = Counter(each.width for each in sheet.rows if each.number > number)
        row = row._replace(width=max(widths, key=widths.__getitem__, default=0))
    header = _header_of((row,), vocabulary)
    unnamed = {at: _stand_in(at) for at in filled_columns(sheet)}
    return header._replace(headings=unnamed | header.headings)


def _stand_in(column: int) -> str:
    # By number, since "Column H" would state hours.
    return _("Column {number}").format(number=column + 1)


def _show(table: SheetTable, answers: Answers) -> None:
    if isinstance(answers, TableGuesses):
        answers.table = table


def _checked(table: SheetTable, answers: Answers) -> SheetTable:
    _show(table, answers)
    if not table.vocabulary.is_enough(table.columns):
        raise ColumnsError(
            located(table.origin, _(table.vocabulary.no_header)),
            (term.topic.key for term in usual_terms(table.vocabulary)),
            column_samples(table.sheet),
        )
    return table


def _table(sheet: Sheet, vocabulary: Vocabulary, header: Header, answers: Answers) -> SheetTable:
    _show(SheetTable(sheet, vocabulary, header, {}), answers)
    named = {
        term.key: _named_column(term, letters, sheet, header)
        for term in vocabulary.terms
        if (letters := term.topic.answer(answers)) and letters != NO_COLUMN
    }
    columns = dict(named)
    unnamed = {at: _stand_in(at) for at in named.values() if at not in header.headings}
    header = header._replace(headings=header.headings | unnamed)
    for term in vocabulary.terms:
        free = [at for at in header.candidates.get(term.key, ()) if at not in named.values()]
        if term.key in named or not free or term.topic.answer(answers) == NO_COLUMN:
            continue
        if len(free) > 1:
            text = _("Several columns could hold “{field}”. Which one is to be read?")
            where = sheet.origin.cell(header.rows[0].number, free[1])
            raise term.topic.question(
                located(where, text.format(field=_(term.label))), _column_options(header, free)
            )
        columns[term.key] = free[0]
    return SheetTable(sheet, vocabulary, header, columns)


def _column_options(header: Header, columns: Sequence[int]) -> dict[str, str]:
    label = _("Column {letters}: {heading}")
    return {
        column_letters(at): label.format(letters=column_letters(at), heading=header.headings[at])
        for at in columns
    }


def _named_column(term: HeadingTerm, letters: str, sheet: Sheet, header: Header) -> int:
    names = column_names(sheet, header)
    if letters.upper() in names:
        return column_index(letters)
    label = _("Column {letters}: {heading}")
    text = _("The table has no column “{letters}”. Which one holds “{field}”?")
    raise term.topic.question(
        located(sheet.origin, text.format(letters=letters, field=_(term.label))),
        {each: label.format(letters=each, heading=name) for each, name in names.items()},
    )


class _Pages(NamedTuple):
    """Sheets with one drawing-office form, as one sheet."""

    sheet: Sheet
    header: Header
    is_one_list: bool


def _pages(sheets: Sequence[Sheet], found: list[tuple[Sheet, Header]]) -> _Pages | None:
    first, header = found[0]
    columns = {key: candidates[0] for key, candidates in header.candidates.items()}
    form = DrawingForm.of(header.headings, columns, first.rows) if len(sheets) > 1 else None
    if form is None or any(other.candidates != header.candidates for _sheet, other in found):
        return None
    headed = {sheet.origin for sheet, _header in found}
    pages = [
        sheet
        for sheet in sheets[sheets.index(first) :]
        if sheet.origin in headed
        or any(form.designators(row) and row.text(form.name) for row in sheet.rows)
    ]
    if len(pages) < 2:
        return None
    rows = tuple(
        row._replace(number=row.number + at * ROWS_PER_SHEET)
        for at, page in enumerate(pages)
        for row in page.rows
    )
    # Two lists each have their own C1, or their own first page.
    named = [{each for row in page.rows for each in form.designators(row)} for page in pages]
    is_one_list = sum(map(len, named)) == len(set().union(*named)) and count_authors(rows) < 2
    origin = replace(first.origin, further_sheets=tuple(page.origin.sheet for page in pages[1:]))
    return _Pages(replace(first, origin=origin, rows=rows), header, is_one_list)


def _without_hidden(
    sheets: Sequence[Sheet], found: list[tuple[Sheet, Header]]
) -> tuple[Sequence[Sheet], list[tuple[Sheet, Header]]]:
    """A hidden sheet is read only if it is asked for, or no other holds the table."""
    filled = [sheet for sheet, header in found if sheet.rows[-1].number > header.rows[-1].number]
    if all(sheet.hidden for sheet in filled):
        return sheets, found
    shown = {sheet.origin: sheet for sheet in sheets if not sheet.hidden}
    if hidden := ", ".join(sheet.origin.sheet for sheet in filled if sheet.hidden):
        cause = _("Hidden sheets hold such a table too, and were not read: {sheets}.")
        warnings = (cause.format(sheets=hidden),)
        shown = {origin: replace(sheet, warnings=warnings) for origin, sheet in shown.items()}
    kept = [(shown[sheet.origin], header) for sheet, header in found if not sheet.hidden]
    return list(shown.values()), kept


def _choose_sheet(
    found: list[tuple[Sheet, Header]], pages: _Pages | None, answers: Answers
) -> tuple[Sheet, Header]:
    by_name = {sheet.origin.sheet: (sheet, header) for sheet, header in found}
    wanted = SHEET.answer(answers)
    if "" in by_name:
        return found[0]
    if wanted in by_name:
        return by_name[wanted]
    if pages and (wanted == ALL_SHEETS or (wanted is None and pages.is_one_list)):
        return pages.sheet, pages.header
    filled = [pair for pair in found if pair[0].rows[-1].number > pair[1].rows[-1].number] or found
    if wanted is None and len(filled) == 1 and not pages:
        return filled[0]
    if wanted is None and found[0][0].origin.is_document:
        text = _("Several tables of the document could be the one. Which is to be read?")
    elif wanted is None:
        text = _("Several sheets hold such a table. Which one is to be read?")
    else:
        text = _("No sheet named “{name}” holds such a table. Which one is to be read?")
    options = {sheet.origin.sheet: _sheet_label(sheet, header) for sheet, header in filled}
    if pages:
        options[ALL_SHEETS] = _("All of them, as one list")
    raise SHEET.question(located(found[0][0].origin.file, text.format(name=wanted)), options)


def _sheet_label(sheet: Sheet, header: Header) -> str:
    top = sheet.rows[0]
    if top.number == header.rows[0].number:
        return sheet.origin.sheet
    title = " ".join(top.text(min(top.cells)).split())[:_LONGEST_TITLE]
    return _("{sheet} ({title})").format(sheet=sheet.origin.sheet, title=title)


def _find_header(sheet: Sheet, vocabulary: Vocabulary) -> Header | None:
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
        header = _header_of((row,), vocabulary)
        if at + 1 < len(rows) and _may_continue(row, rows[at + 1]):
            pair = _header_of(rows[at : at + 2], vocabulary)
            gained = len(pair.candidates) - len(header.candidates)
            alone = len(_header_of((rows[at + 1],), vocabulary).candidates)
            if (
                (gained > 0 and len(pair.candidates) > alone)
                or (gained == 0 and _only_qualifies(rows[at + 1], header))
                or (len(pair.candidates) >= alone and gained >= 0 and _is_merged_up(rows[at + 1]))
            ):
                header = pair
                if at + 2 < len(rows) and _is_third_line(rows[at + 1], rows[at + 2]):
                    header = _header_of(rows[at : at + 3], vocabulary)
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


def _header_of(rows: tuple[SheetRow, ...], vocabulary: Vocabulary) -> Header:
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
