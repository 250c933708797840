"""A column of times between failures, with or without a header."""

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.common.notices import Notice, Severity
from workbench.field_data.detection import looks_cumulative
from workbench.importing.field_data.fleet import with_figure
from workbench.importing.field_data.time_units import ELAPSED_UNITS
from workbench.importing.formats.cells import Sheet, SheetRow, column_letters, located
from workbench.importing.formats.files import Source, read_sheets
from workbench.importing.tables.body import Skipped, sort_rows
from workbench.importing.tables.header_search import has_figures, has_header
from workbench.importing.tables.headings import HeadingTerm, Vocabulary, normalised
from workbench.importing.tables.numbers import CellNumber, Unreadable, read_figures
from workbench.importing.tables.questions import DECIMAL_MARK, SHEET, Answers, Topic
from workbench.importing.tables.search import find_table
from workbench.importing.tables.table import Header, SheetTable, TableGuesses
from workbench.importing.tables.unheaded import HEADER_ROW, SPLIT_FRACTION, as_one_column, line_of
from workbench.importing.tables.units import ONE, UnitQuestion, is_unit, time_unit
from workbench.study.schema.monitors import IntervalRow

COLUMN = Topic("interval-column", N_("the column that holds the times"), metavar="LETTER")
TIMES = Topic(
    "times",
    N_("what the column holds, if it could be cumulative"),
    {
        "intervals": N_("Times between failures, the oldest first"),
        "cumulative": N_("Times of failures, counted from a start at 0"),
        "readings": N_("Times of failures; the earliest only marks the start"),
    },
)
TIME_UNIT = UnitQuestion(
    "time-unit",
    N_("the unit of the times, if it matters and the heading does not state it"),
    ELAPSED_UNITS,
)
INTERVAL_QUESTIONS = (SHEET, HEADER_ROW, COLUMN, TIMES, TIME_UNIT.topic, DECIMAL_MARK)

_BETWEEN = r"between|interval|inter ?arrival|\btbf|since (the )?(last|prev)|між|между|[іи]нтервал"
_CUMULATIVE = (
    r"cumul|total|since (the )?(start|new)|meter|(time|hours) (of|at) fail|failure time"
    r"|накопич|накоплен|сумарн|суммарн|наростаюч|нарастающ|з початку|с начала|момент|лічильник"
    r"|счетчик|час відмов|время отказ"
)
_TIME = r"time|hours|напрацюван|наробіт|наработк|\bчас\b|\bчасы|время|тривал|^t\b"
_NOT_A_TIME = (
    r"repair|restor|down ?time|date|ремонт|відновл|восстановл|просто[юйя]|дата"
    r"|№|#|\bno\b|number|номер"
)
_VOCABULARY = Vocabulary(
    (
        HeadingTerm(
            "interval", N_("Time between failures"), (_BETWEEN, _TIME + "|" + _CUMULATIVE), COLUMN
        ),
    ),
    lambda keys: "interval" in keys,
    N_("No column of times between failures was found."),
    ignored=_NOT_A_TIME,
)


class Intervals(NamedTuple):
    rows: tuple[IntervalRow, ...]
    is_in_hours: bool
    notices: list[Notice]  # an error for each cell kept unread, and warnings
    skipped: list[Skipped]


def read_intervals(path: Source, answers: Answers, needs_unit: bool = True) -> Intervals:
    """Without `needs_unit`, times of no stated unit are left as they are."""
    read = read_sheets(path)
    sheets = [_with_decimal_commas(sheet, answers) for sheet in read]
    table = _find(sheets, answers)
    if isinstance(answers, TableGuesses):
        answers.table = table
    body, column = sort_rows(table, ""), table.columns["interval"]
    readings = read_figures(table.origin, body.entries, table.columns, answers)["interval"]
    figures = [reading.number for reading in readings if isinstance(reading, CellNumber)]
    if not figures:
        for entry, reading in zip(body.entries, readings, strict=True):
            if isinstance(reading, Unreadable):
                raise InputError(located(table.origin.cell(entry.number, column), reading.cause))
        raise InputError(located(table.origin, _(_VOCABULARY.no_header)))
    kind = _kind_of_times(table, figures, answers)
    scale = _scale(table, answers, needs_unit)
    notices, rows = list(body.notices), []
    heading = "" if HEADER_ROW.answer(answers) else table.heading("interval")
    if heading and not _VOCABULARY.columns({0: heading}):
        text = _("“{text}” was taken for the heading of the times.").format(text=heading)
        notices.append(Notice(Severity.WARNING, located(table.heading_cell("interval"), text)))
    if sheets[0] is not read[0] and any("," in entry.text(column) for entry in body.entries):
        text = _("The commas were read as decimal marks, not as separators of columns.")
        notices.append(Notice(Severity.NOTE, located(table.origin, text)))
    for entry, reading in zip(body.entries, readings, strict=True):
        where = table.origin.cell(entry.number, column)
        if reading is None:
            notices.append(Notice(Severity.WARNING, located(where, _("The row has no time."))))
            continue
        row, cause = with_figure(
            IntervalRow(), "interval", reading, entry.text(column), scale or ONE
        )
        if cause and kind != "intervals":
            raise InputError(located(where, cause))
        if cause:
            notices.append(Notice(Severity.ERROR, located(where, cause)))
        rows.append(row)
    if kind != "intervals":
        if figures != sorted(figures):
            text = _("The times of failures were put in rising order.")
            notices.append(Notice(Severity.WARNING, located(table.origin, text)))
        start = [Decimal(0)] if kind == "cumulative" and min(figures) else []
        steps = pairwise([*start, *sorted(figures)])
        rows = [IntervalRow(float((late - early) * (scale or ONE))) for early, late in steps]
    return Intervals(tuple(rows), scale is not None, notices, body.skipped)


def _is_data(row: SheetRow) -> bool:
    return has_figures(row) and not _VOCABULARY.columns(_texts(row))


def _texts(row: SheetRow) -> dict[int, str]:
    return {at: cell.text for at, cell in row.cells.items()}


def _with_decimal_commas(sheet: Sheet, answers: Answers) -> Sheet:
    """A lone column has no separator to outvote the commas in its numbers and its heading."""
    start = next((at for at, row in enumerate(sheet.rows) if _is_data(row)), None)
    if sheet.separator != "," or start is None or DECIMAL_MARK.answer(answers) == "point":
        return sheet
    data = sheet.rows[start:]
    if all(row.width == 1 for row in data):
        is_one_column = any(row.width > 1 for row in sheet.rows)
    else:
        above = sheet.rows[start - 1] if start else SheetRow(0, {})
        is_one_column = (
            all(is_unit(text) for at, text in _texts(above).items() if at)
            and all(SPLIT_FRACTION.fullmatch(line_of(row)) for row in data)
            and not _counts_rows(data, 0)
        )
    return as_one_column(sheet) if is_one_column else sheet


def _counts_rows(rows: Sequence[SheetRow], column: int) -> bool:
    texts = [row.text(column).rstrip(".") for row in rows]
    if len(texts) < 2 or not all(text.isdecimal() and len(text) < 10 for text in texts):
        return False
    return all(int(late) == int(early) + 1 for early, late in pairwise(texts))


def _find(sheets: Sequence[Sheet], answers: Answers) -> SheetTable:
    if HEADER_ROW.answer(answers):
        return find_table(sheets, _VOCABULARY, answers)
    cut = [_below_titles(sheet) for sheet in sheets]
    if not has_header(cut, _VOCABULARY):
        return _unnamed_table(sheets, answers)
    table = find_table(cut, _VOCABULARY, answers)
    whole = next(sheet for sheet in sheets if sheet.origin == table.origin)
    above = [row for row in whole.rows if row.number < table.header.rows[0].number]
    data = [row for row in whole.rows if row.number > table.header.rows[-1].number]
    is_title = len(table.header.headings) == 1 and data and len(data[0].cells) > 1
    # Figures above a "header" show that it is only a remark among the data.
    if is_title or sum(map(_is_data, above)) > len(data):
        return _unnamed_table([whole], answers)
    return replace(table, sheet=whole)


def _below_titles(sheet: Sheet) -> Sheet:
    """A title may name the times just as the heading under it does."""
    start = 0
    for at, row in enumerate(sheet.rows):
        if _is_data(row):
            break
        if _VOCABULARY.columns(_texts(row)) and not all(map(is_unit, _texts(row).values())):
            start = at
    return replace(sheet, rows=sheet.rows[start:])


def _unnamed_table(sheets: Sequence[Sheet], answers: Answers) -> SheetTable:
    """With no heading to go by, the times are the one column of figures that is no numbering."""
    filled = {sheet.origin.sheet: sheet for sheet in sheets if any(map(has_figures, sheet.rows))}
    if not filled:
        return find_table(sheets, _VOCABULARY, answers)
    wanted = SHEET.answer(answers) or ""
    if len(filled) > 1 and wanted not in filled:
        text = _("Several sheets hold such a table. Which one is to be read?")
        raise SHEET.question(located(sheets[0].origin.file, text), {name: name for name in filled})
    sheet = filled.get(wanted) or next(iter(filled.values()))
    # A mistyped first figure must not pass for a heading.
    start = next(
        at
        for at, row in enumerate(sheet.rows)
        if has_figures(row) or re.match(r"[\d#]\S*\d", row.text(min(row.cells)))
    )
    data = sheet.rows[start:]
    headings = _texts(sheet.rows[start - 1]) if start else {}
    columns = sorted(
        {at for row in data for at in row.cells if has_figures(SheetRow(0, {at: row.cells[at]}))}
    )
    likely = [
        at
        for at in columns
        if not _VOCABULARY.ignores(headings.get(at, ""))
        and not (len(columns) > 1 and _counts_rows(data, at))
    ]
    by_letter = {column_letters(at): at for at in columns}
    answer = (COLUMN.answer(answers) or "").upper()
    top = SheetRow(sheet.rows[start - 1].number if start else 0, {}, data[0].width)
    table = SheetTable(sheet, _VOCABULARY, Header((top,), headings, {}), {})
    if answer not in by_letter and (answer or len(likely) != 1):
        if isinstance(answers, TableGuesses):
            answers.table = table
        label = _("Column {letters}: {heading}")
        options = {
            letters: label.format(letters=letters, heading=headings.get(at) or data[0].text(at))
            for letters, at in by_letter.items()
        }
        text = _("Which column holds the times between failures?")
        raise COLUMN.question(located(sheet.origin, text), options)
    return replace(table, columns={"interval": by_letter[answer] if answer else likely[0]})


def _kind_of_times(table: SheetTable, figures: list[Decimal], answers: Answers) -> str:
    if answer := TIMES.answer(answers):
        return answer
    heading = normalised(table.heading("interval"))
    is_named = re.search(_BETWEEN, heading)
    # A few true intervals fall in order by chance.
    if looks_cumulative(list(map(float, figures)), 6 if is_named else 3):
        text = _("The times run one way, as cumulative times do. What does the column hold?")
    elif not is_named and re.search(_CUMULATIVE, heading):
        text = _("The heading suggests cumulative times. What does the column hold?")
    else:
        return "intervals"
    raise TIMES.question(located(table.origin, text))


def _scale(table: SheetTable, answers: Answers, is_needed: bool) -> Decimal | None:
    if answer := TIME_UNIT.topic.answer(answers):
        return TIME_UNIT.units[answer][0]
    scale = time_unit(table.heading("interval"))
    TIME_UNIT.guessed(answers, scale)
    if scale is None and is_needed:
        text = _("No unit is stated for the times. Which is it?")
        raise TIME_UNIT.topic.question(located(table.origin, text))
    return scale
