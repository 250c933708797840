"""Chooses the sheet to read, or joins the sheets of one list."""

from collections.abc import Sequence
from dataclasses import replace
from textwrap import shorten
from typing import NamedTuple

from workbench.common.i18n import _
from workbench.importing.formats.cells import (
    ROWS_PER_SHEET,
    Sheet,
    located,
)
from workbench.importing.tables.drawing_form import DrawingForm, count_authors
from workbench.importing.tables.headings import Vocabulary
from workbench.importing.tables.questions import SHEET, Answers
from workbench.importing.tables.table import Header

ALL_SHEETS = "*"  # the answer that joins the sheets; no sheet can have this name
_LONGEST_TITLE = 60


class Pages(NamedTuple):
    """Sheets with one drawing-office form, as one sheet."""

    sheet: Sheet
    header: Header
    is_one_list: bool


def joined_pages(sheets: Sequence[Sheet], found: list[tuple[Sheet, Header]]) -> Pages | None:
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
    return Pages(replace(first, origin=origin, rows=rows), header, is_one_list)


def without_hidden(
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


def choose_sheet(
    found: list[tuple[Sheet, Header]], pages: Pages | None, answers: Answers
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


def choose_unheaded_sheet(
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


def _sheet_label(sheet: Sheet, header: Header) -> str:
    top = sheet.rows[0]
    if top.number == header.rows[0].number:
        return sheet.origin.sheet
    title = shorten(top.text(min(top.cells)), _LONGEST_TITLE, placeholder="…")
    return _("{sheet} ({title})").format(sheet=sheet.origin.sheet, title=title)
