"""Assigns a table's columns, by their headings or by the user's answers."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.importing.formats.cells import (
    Sheet,
    SheetRow,
    column_index,
    column_letters,
    located,
)
from workbench.importing.tables.header_search import header_of
from workbench.importing.tables.headings import HeadingTerm, Vocabulary
from workbench.importing.tables.questions import Answers, ColumnsError
from workbench.importing.tables.table import NO_COLUMN, Header, SheetTable, TableGuesses
from workbench.importing.tables.unheaded import (
    answered_header_row,
    column_samples,
    filled_columns,
    header_row_question,
    likely_header_row,
    lone_column,
    sample,
    with_commas_settled,
)

_USUAL_KEYS = ("name", "quantity", "rate", "time", "failures")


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


def assigned_table(sheet: Sheet, vocabulary: Vocabulary, answers: Answers) -> SheetTable:
    answered = answered_header_row(sheet, answers)
    number, is_sure = likely_header_row(sheet) if answered is None else (answered, True)
    letters = {(term.topic.answer(answers) or "").upper() for term in vocabulary.terms}
    takes_lone_times = vocabulary.is_enough({"time"})
    # A second column, once it is named, shows that the commas separate.
    if not number and "B" not in letters and (takes_lone_times or "A" in letters):
        _show(SheetTable(sheet, vocabulary, _header_at(sheet, 0, vocabulary), {}), answers)
        sheet = with_commas_settled(sheet, answers)
    table = table_under(sheet, vocabulary, _header_at(sheet, number, vocabulary), answers)
    notices = []
    is_open = takes_lone_times and not (number or table.columns or NO_COLUMN.upper() in letters)
    if is_open and (lone := lone_column(sheet)) is not None:
        table = replace(table, columns={"time": lone})
        cause = _("There is no heading. The one column of numbers was read as failure times.")
        notices.append(Notice(Severity.WARNING, located(sheet.origin, cause)))
    checked_table(table, answers)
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
    header = header_of((row,), vocabulary)
    unnamed = {at: _stand_in(at) for at in filled_columns(sheet)}
    return header._replace(headings=unnamed | header.headings)


def _stand_in(column: int) -> str:
    # By number, since "Column H" would state hours.
    return _("Column {number}").format(number=column + 1)


def _show(table: SheetTable, answers: Answers) -> None:
    if isinstance(answers, TableGuesses):
        answers.table = table


def checked_table(table: SheetTable, answers: Answers) -> SheetTable:
    _show(table, answers)
    if not table.vocabulary.is_enough(table.columns):
        raise ColumnsError(
            located(table.origin, _(table.vocabulary.no_header)),
            (term.topic.key for term in usual_terms(table.vocabulary)),
            column_samples(table.sheet),
        )
    return table


def table_under(
    sheet: Sheet, vocabulary: Vocabulary, header: Header, answers: Answers
) -> SheetTable:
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
