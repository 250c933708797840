"""The numbers in a table's cells, read with the decimal mark that the table itself shows."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.common.numerals import is_blank, mark_shown_by, parse_number
from workbench.importing.formats.cells import Cell, Kind, Origin, SheetRow, located
from workbench.importing.tables.questions import DECIMAL_MARK, Answers, QuestionError
from workbench.importing.tables.table import SheetTable

_MARKS = {"comma": ",", "point": "."}
_TWO_WAYS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_COUNTS = {"count", "failures", "failed", "suspended"}  # of field data
_PIECES = re.compile(r"([0-9]{1,9})\s*(?:шт|pcs?)\.?", re.IGNORECASE)
# A pasted exponent loses its superscript: 0,3·10-6.
_FLAT_POWER = re.compile(r"(?<=\d)(?:\s*[·*×xх∙⋅•´]\s*|\s+)10\s*[-−–]\s*(\d\d?)$")
_BARE_FLAT_POWER = re.compile(r"10[-−–](\d\d?)")
_NO_NUMBER = {
    Kind.ERROR: N_("The cell holds the spreadsheet error {text}."),
    Kind.UNCOMPUTED: N_(
        "The formula {text} has no computed value. Open the workbook in Excel and save it again."
    ),
    Kind.DATE: N_("The cell holds the date {text}. Excel may have turned a typed number into it."),
    Kind.MERGED: N_("The cell is merged with the one above. Give each row its own value."),
}


class CellNumber(NamedTuple):
    number: Decimal
    is_percent: bool = False  # the cell has its own percent sign


class Unreadable(NamedTuple):
    cause: str


Reading = CellNumber | Unreadable | None


def read_figures(
    origin: Origin, rows: Sequence[SheetRow], columns: dict[str, int], answers: Answers
) -> dict[str, list[Reading]]:
    """For each key, what its column holds in each of the rows."""
    # Lists repeat their values, so each spelling is read once.
    first_seen: dict[Cell, tuple[int, int]] = {}
    for row in rows:
        for column in columns.values():
            if (cell := row.cells.get(column)) and cell not in first_seen:
                first_seen[cell] = (row.number, column)
    mark = _decimal_mark(origin, first_seen, answers)
    if DECIMAL_MARK.key not in answers:
        # The decimal commas of the times do not show that a count of 1,000 is one item.
        for at in (at for key, at in columns.items() if key in _COUNTS):
            for row in rows:
                if row.text(at).endswith("000") and doubtful_mark(row.cells[at]):
                    raise _mark_question(origin.cell(row.number, at), row.cells[at])
    readings: dict[Cell | None, Reading] = {None: None}
    for count, cell in enumerate(first_seen):
        if count % 2000 == 0:
            checkpoint()
        readings[cell] = _read(cell, mark)
    found = {key: [readings[row.cells.get(at)] for row in rows] for key, at in columns.items()}
    for index, reading in enumerate(found.get("quantity", ())):
        if isinstance(reading, Unreadable):
            cell = rows[index].cells[columns["quantity"]]
            if cell.kind is Kind.TEXT and (pieces := _PIECES.fullmatch(cell.text)):
                found["quantity"][index] = CellNumber(Decimal(pieces[1]))
    for key in (key for key in found if key.endswith("rate")):
        # In any other column 10-6 may be a range.
        for index, reading in enumerate(found[key]):
            if isinstance(reading, Unreadable):
                cell = rows[index].cells[columns[key]]
                if cell.kind is Kind.TEXT and (power := _BARE_FLAT_POWER.fullmatch(cell.text)):
                    found[key][index] = CellNumber(Decimal(1).scaleb(-int(power[1])))
    return found


def figure_in(row: SheetRow, column: int | None) -> Decimal | None:
    """A cell's number for a comparison, which asks nothing: 1,200 is taken for a fraction."""
    cell = None if column is None else row.cells.get(column)
    if cell is None or not cell.text[:1].isdecimal():
        return None
    if pieces := _PIECES.fullmatch(cell.text):
        return Decimal(pieces[1])
    reading = _read(cell, "," if "," in cell.text else ".")
    return reading.number if isinstance(reading, CellNumber) and not reading.is_percent else None


def doubtful_mark(cell: Cell | None) -> str:
    """The mark in a typed number such as 1,200, which may group thousands. Else empty."""
    found = cell and cell.kind is Kind.TEXT and _TWO_WAYS.fullmatch(cell.text.removeprefix("'"))
    return found[1] if found else ""


def grouping_mark(answers: Answers) -> str:
    """The mark that groups thousands, if the user has named the decimal one."""
    return {"comma": ".", "point": ","}.get(answers.get(DECIMAL_MARK.key, ""), "")


def with_marks_settled(table: SheetTable, grouping: Mapping[int, str]) -> SheetTable:
    """Spells out the doubtful numbers of these columns. Each has the marks that group thousands."""
    if not grouping:
        return table
    rows = []
    for row in table.sheet.rows:
        spelt = {}
        for at, marks in grouping.items():
            if mark := doubtful_mark(row.cells.get(at)):
                text = row.text(at).removeprefix("'").replace(mark, "" if mark in marks else ".")
                spelt[at] = row.cells[at]._replace(text=text, kind=Kind.NUMBER)
        rows.append(row._replace(cells=row.cells | spelt) if spelt else row)
    return replace(table, sheet=replace(table.sheet, rows=tuple(rows)))


def _digits(cell: Cell) -> str:
    # A leading apostrophe is how Excel is told to keep a number as text.
    text = cell.text.removeprefix("'").removesuffix("%").strip()
    return _FLAT_POWER.sub(r"·10^-\1", text) if "10" in text else text


def _decimal_mark(origin: Origin, cells: dict[Cell, tuple[int, int]], answers: Answers) -> str:
    if answer := DECIMAL_MARK.answer(answers):
        return _MARKS[answer]
    typed = [cell for cell in cells if cell.kind is Kind.TEXT]
    shown = {mark for cell in typed if (mark := mark_shown_by(_digits(cell)))}
    for cell in typed:
        # Among decimal points, 1,200 may be a thousand or a slip of the hand: that is asked too.
        if (doubtful := _TWO_WAYS.fullmatch(_digits(cell))) and shown != {doubtful[1]}:
            raise _mark_question(origin.cell(*cells[cell]), cell)
    return shown.pop() if len(shown) == 1 else "."


def _mark_question(where: str, cell: Cell) -> QuestionError:
    text = _("“{text}” can be read in two ways. Which is the decimal mark?")
    return DECIMAL_MARK.question(located(where, text.format(text=cell.text)))


def _read(cell: Cell, mark: str) -> Reading:
    if cell.kind in _NO_NUMBER:
        return Unreadable(_(_NO_NUMBER[cell.kind]).format(text=cell.text))
    if is_blank(cell.text):
        return None
    digits = _digits(cell)
    if cell.kind is Kind.NUMBER:
        mark = "."
    elif (doubtful := _TWO_WAYS.fullmatch(digits)) and doubtful[1] != mark:
        digits = digits.replace(doubtful[1], "")
    try:
        return CellNumber(parse_number(digits or cell.text, mark), cell.text.endswith("%"))
    except InputError as error:
        return Unreadable(str(error))
