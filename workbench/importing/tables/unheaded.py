"""What the layout of a sheet tells when none of its headings is understood."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from workbench.common.i18n import N_, _
from workbench.common.numerals import is_blank
from workbench.importing.formats.cells import (
    ROWS_PER_SHEET,
    Cell,
    Kind,
    Sheet,
    SheetRow,
    column_letters,
    located,
)
from workbench.importing.tables.questions import DECIMAL_MARK, Answers, QuestionError, Topic

HEADER_ROW = Topic(
    "header-row",
    N_("the number of the row with the headings, or “none” if every row is data"),
    metavar="ROW",
)
NO_HEADER = "none"
SPLIT_FRACTION = re.compile(r"[-+]?\d[\d\s]*(,\d+([eE][-+]?\d+)?)?")

_SAMPLED_ROWS = 200
_ROWS_OFFERED = 20
_COLUMNS_OFFERED = 100
_LONGEST_SAMPLE = 40
# Wider than a number, so that a marked or mistyped first figure cannot pass for a heading.
_VALUE = re.compile(r"[-+−<>≤≥~≈.,(\s]*\d|[^\W\d][\d.,]{2,}$")
_NO_VALUE = re.compile(r"n/?an?|н/д|\+?inf|\W*", re.IGNORECASE)


def is_value(cell: Cell) -> bool:
    if cell.kind in (Kind.TEXT, Kind.MERGED):
        return bool(_VALUE.match(cell.text))
    return cell.kind is not Kind.PARAGRAPH


def _table_rows(sheet: Sheet) -> list[SheetRow]:
    return [row for row in sheet.rows if not row.is_paragraph]


def filled_columns(sheet: Sheet) -> list[int]:
    return sorted({at for row in sheet.rows[:_SAMPLED_ROWS] for at in row.cells})[:_COLUMNS_OFFERED]


def likely_header_row(sheet: Sheet) -> tuple[int, bool]:
    """The number of the row above the first values, or 0; and whether that is beyond doubt."""
    rows = _table_rows(sheet)[:_SAMPLED_ROWS]
    start = next((at for at, row in enumerate(rows) if any(map(is_value, row.cells.values()))), -1)
    if start <= 0:
        # T50 may be a heading, or a mistyped 150.
        return 0, start == 0 and any(not cell.text[0].isalpha() for cell in rows[0].cells.values())
    *above, top = rows[:start]
    data = rows[start:]
    has_words_over_values = all(
        not is_blank(top.text(at)) and not _NO_VALUE.fullmatch(top.text(at))
        for at, cell in data[0].cells.items()
        if is_value(cell)
    )
    recurs = any(row.text(at) == cell.text for row in data for at, cell in top.cells.items())
    only_titles_above = all(len(row.cells) == 1 < len(top.cells) for row in above)
    return top.number, has_words_over_values and only_titles_above and not recurs


def lone_column(sheet: Sheet) -> int | None:
    """The only column, unless every line may be several numbers with spaces between."""
    rows = _table_rows(sheet)
    columns = {at for row in rows for at in row.cells}
    if len(columns) != 1 or not all(map(is_value, rows[0].cells.values())):
        return None
    (column,) = columns
    return None if all(re.search(r"\d \d", row.text(column)) for row in rows) else column


def is_among_data(sheet: Sheet, row: SheetRow, columns: Collection[int]) -> bool:
    """Whether a row that has the words of a header is “140 hours”, or a remark between figures."""
    at = sheet.rows.index(row)
    if at > 1 and all(
        other.cells.keys() == row.cells.keys() and all(map(is_value, other.cells.values()))
        for other in sheet.rows[:at]
    ):
        return True
    return any(
        all(
            re.match(r"\d", row.text(column))
            and _wording(row.text(column)) == _wording(other.text(column))
            for column in columns
        )
        for other in (*sheet.rows[at - 1 : at], *sheet.rows[at + 1 : at + 2])
    )


def _wording(text: str) -> str:
    return re.sub(r"[\d.,\s]", "", text)


def header_row_options(sheet: Sheet, chosen: int = 0) -> dict[str, str]:
    options = {NO_HEADER: _("None: every row is data")}
    for at, row in enumerate(sheet.rows[:_SAMPLED_ROWS]):
        if (at < _ROWS_OFFERED and row.number < ROWS_PER_SHEET) or row.number == chosen:
            texts = sample([cell.text for cell in row.cells.values()])
            options[str(row.number)] = _("Row {row}: {reason}").format(row=row.number, reason=texts)
    return options


def header_row_question(sheet: Sheet) -> QuestionError:
    text = _("It is not clear where the data begin. Which row holds the headings?")
    return HEADER_ROW.question(located(sheet.origin, text), header_row_options(sheet))


def answered_header_row(sheet: Sheet, answers: Answers) -> int | None:
    """0 if the table is said to have no header."""
    if (answer := HEADER_ROW.answer(answers)) is None:
        return None
    if answer == NO_HEADER:
        return 0
    if any(str(row.number) == answer for row in sheet.rows):
        return int(answer)
    text = _("There is no filled row “{row}”. Which row holds the headings?").format(row=answer)
    raise HEADER_ROW.question(located(sheet.origin, text), header_row_options(sheet))


def sample(texts: Sequence[str]) -> str:
    text = " ".join("; ".join(filter(None, texts)).split())
    return text if len(text) <= _LONGEST_SAMPLE else text[:_LONGEST_SAMPLE] + "…"


def column_samples(sheet: Sheet) -> dict[str, str]:
    """The top cells of each column, by its letters."""
    rows = _table_rows(sheet)[:_ROWS_OFFERED]
    return {
        column_letters(at): sample([row.text(at) for row in rows]) for at in filled_columns(sheet)
    }


def as_one_column(sheet: Sheet) -> Sheet:
    """Puts back the commas that the lines were split at."""
    rows = (SheetRow(row.number, {0: Cell(line_of(row))}, 1) for row in sheet.rows)
    return replace(sheet, rows=tuple(rows))


def line_of(row: SheetRow) -> str:
    return ",".join(row.text(at) for at in range(max(row.cells) + 1))


def with_commas_settled(sheet: Sheet, answers: Answers) -> Sheet:
    """With no heading above them, lines such as 140,5 are one number or two."""
    if (
        sheet.separator != ","
        or all(len(row.cells) == 1 for row in sheet.rows)
        or not all(SPLIT_FRACTION.fullmatch(line_of(row)) for row in sheet.rows)
    ):
        return sheet
    if answer := DECIMAL_MARK.answer(answers):
        return as_one_column(sheet) if answer == "comma" else sheet
    line = next(line_of(row) for row in sheet.rows if len(row.cells) > 1)
    text = _("Is “{text}” one number or two?").format(text=line)
    options = {
        "comma": _("One: the comma is a decimal mark"),
        "point": _("Two: the comma separates columns"),
    }
    raise DECIMAL_MARK.question(located(sheet.origin, text), options)
