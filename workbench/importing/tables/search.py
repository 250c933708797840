"""Finds the table in a file: its sheet, then its header, then its columns."""

from collections.abc import Sequence

from workbench.importing.formats.cells import (
    Sheet,
)
from workbench.importing.tables.columns import assigned_table, checked_table, table_under
from workbench.importing.tables.header_search import FIGURE, find_header
from workbench.importing.tables.headings import Vocabulary
from workbench.importing.tables.questions import SHEET, Answers
from workbench.importing.tables.sheet_choice import (
    ALL_SHEETS,
    choose_sheet,
    choose_unheaded_sheet,
    joined_pages,
    without_hidden,
)
from workbench.importing.tables.table import NO_COLUMN, SheetTable, TableGuesses
from workbench.importing.tables.unheaded import (
    answered_header_row,
    header_row_question,
)


def find_table(sheets: Sequence[Sheet], vocabulary: Vocabulary, answers: Answers) -> SheetTable:
    """By its headings, or else by the answers that name its header's row and its columns."""
    found = [(sheet, header) for sheet in sheets if (header := find_header(sheet, vocabulary))]
    if SHEET.answer(answers) in (None, ALL_SHEETS):
        sheets, found = without_hidden(sheets, found)
    if isinstance(answers, TableGuesses):
        answers.is_understood = bool(found)
    named = {term.topic.answer(answers) for term in vocabulary.terms} - {None, NO_COLUMN}
    unheaded = {sheet.origin.sheet for sheet in sheets if sheet.rows}
    unheaded -= {sheet.origin.sheet for sheet, _header in found}
    if found and not (named and SHEET.answer(answers) in unheaded - {""}):
        sheet, header = choose_sheet(found, joined_pages(sheets, found), answers)
        answered = answered_header_row(sheet, answers)
        if answered in (None, header.rows[-1].number):
            table = checked_table(table_under(sheet, vocabulary, header, answers), answers)
            # A figure at the top of a named column: the words beside it may be a part's name.
            if answered is None and any(map(FIGURE.fullmatch, map(table.heading, table.columns))):
                raise header_row_question(sheet)
            return table
    else:
        sheet = choose_unheaded_sheet(sheets, vocabulary, answers)
    return assigned_table(sheet, vocabulary, answers)
