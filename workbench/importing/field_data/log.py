"""Reads a failure log: operating times or dates, module types, and replacements."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from workbench.common.dates import is_ambiguous, iso_date, parse_date, proven_order
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import is_blank
from workbench.importing.field_data.log_headings import (
    DATE_ORDER,
    LOG_VOCABULARY,
    TIME_UNIT,
    event_named,
    yes_or_no,
)
from workbench.importing.field_data.time_units import elapsed_unit
from workbench.importing.formats.cells import SheetRow, located
from workbench.importing.formats.files import Source, read_sheets
from workbench.importing.tables.body import Body, Skip, sort_rows
from workbench.importing.tables.headings import normalised
from workbench.importing.tables.imported import Imported
from workbench.importing.tables.numbers import CellNumber, Reading, Unreadable, read_figures
from workbench.importing.tables.questions import Answers, QuestionError
from workbench.importing.tables.search import find_table
from workbench.importing.tables.table import SheetTable
from workbench.study.schema.logs import FailureLog, LogRow
from workbench.study.schema.study import Study

_NUMERIC = ("time", "count", "replaced")


def read_log(path: Source, answers: Answers, study: Study, log: FailureLog) -> Imported[FailureLog]:
    """A header with no rows under it is a log with no failures yet."""
    table = find_table(read_sheets(path), LOG_VOCABULARY, answers)
    body = sort_rows(table, "module")
    reader = _LogReader(table, body.entries, answers, study, log)
    rows = tuple(row for index in range(len(body.entries)) for row in reader.rows(index))
    notices = [*body.notices, *reader.notices, *_undated(table, body), *_unread(table, body)]
    return Imported(replace(log, rows=rows), len(rows), notices, body.skipped)


def _unread(table: SheetTable, body: Body) -> Iterator[Notice]:
    others = [
        heading
        for at, heading in table.header.headings.items()
        if at not in table.columns.values() and any(row.text(at) for row in body.entries)
    ]
    if others:
        cause = _("These columns were not read: {headings}.").format(headings="; ".join(others))
        yield Notice(Severity.NOTE, located(table.origin, cause))


def _undated(table: SheetTable, body: Body) -> Iterator[Notice]:
    """A module's name alone on a line is more likely a failure with no time than a remark."""
    names = {row.text(table.columns.get("module")) for row in body.entries}
    for skipped in body.skipped:
        if skipped.reason is Skip.REMARK and skipped.text in names:
            cause = _("The row has no operating time and no date, so it was left out.")
            yield Notice(Severity.WARNING, located(table.origin.row(skipped.row), cause))


class _LogReader:
    def __init__(
        self,
        table: SheetTable,
        entries: list[SheetRow],
        answers: Answers,
        study: Study,
        log: FailureLog,
    ) -> None:
        self.notices: list[Notice] = []
        self._table, self._entries, self._answers = table, entries, answers
        numeric = {key: table.columns[key] for key in _NUMERIC if key in table.columns}
        self._figures = read_figures(table.origin, entries, numeric, answers)
        self._hours = self._time_scale()
        self._day_first = self._date_order()
        self._types = self._module_types(study, log)

    def _text(self, index: int, key: str) -> str:
        text = " ".join(self._entries[index].text(self._table.columns.get(key)).split())
        return "" if is_blank(text) else text

    def _where(self, index: int, key: str) -> str:
        return self._table.origin.cell(self._entries[index].number, self._table.columns[key])

    def _time_scale(self) -> Decimal:
        if not any(isinstance(each, CellNumber) for each in self._figures.get("time", ())):
            return Decimal(1)
        stated = elapsed_unit(self._table.heading("time"))
        TIME_UNIT.guessed(self._answers, stated)
        if answer := TIME_UNIT.topic.answer(self._answers):
            return TIME_UNIT.units[answer][0]
        if stated:
            return stated
        text = _("The heading does not say what the operating times are in. Which unit is it?")
        raise TIME_UNIT.topic.question(located(self._table.heading_cell("time"), text))

    def _date_order(self) -> bool | None:
        if answer := DATE_ORDER.answer(self._answers):
            return answer == "day-first"
        dates = [self._text(index, "date") for index in range(len(self._entries))]
        proven = {proven_order(date) for date in dates if "." not in date} - {None}
        if len(proven) == 1:
            return proven.pop()
        for index, date in enumerate(dates):
            if is_ambiguous(date):
                text = _("“{text}” can be read in two ways. Which comes first?").format(text=date)
                raise DATE_ORDER.question(located(self._where(index, "date"), text))
        return None

    def _module_types(self, study: Study, log: FailureLog) -> dict[str, str | None]:
        """The unit for each name in the file, by its normalised spelling."""
        array = study.array(log.array)
        units = [unit for unit in study.units if array is None or unit.id in array.unit_ids]
        known = {normalised(unit.name): unit.id for unit in units}
        first_rows: dict[str, int] = {}
        for index in range(len(self._entries)):
            if name := normalised(self._text(index, "module")):
                first_rows.setdefault(name, index)
        types: dict[str, str | None] = {"": None}
        for name, index in first_rows.items():
            written, key = self._text(index, "module"), f"type:{name}"
            if name in known or key in self._answers:
                types[name] = known.get(name) or self._answers[key]
            elif len(first_rows) == 1 and len(units) <= 1:
                types[name] = None
            elif units:
                text = _("Which module of the study is “{name}”?").format(name=written)
                options = {unit.id: unit.name for unit in units}
                raise QuestionError(key, located(self._where(index, "module"), text), options)
        return types

    def rows(self, index: int) -> Iterator[LogRow]:
        """A line of the file may tell of a failure and of a replacement too."""
        row = self._with_type(self._with_date(LogRow(), index), index)
        row = self._with_number(row, index, "time", "time", self._hours)
        counted = self._with_number(row, index, "count", "count")
        event = event_named(self._text(index, "event"))
        if event is None:
            cause = _("The event must be a failure or a replacement.")
            yield self._unread(counted, index, "event", "event", cause)
            return
        is_none = self._reading(index, "count") == CellNumber(Decimal(0))
        if event != "replacement" and not is_none:
            yield counted
        replaced = self._text(index, "replaced")
        mark = yes_or_no(replaced)
        if replaced and mark is None and self._reading(index, "replaced") != CellNumber(Decimal(0)):
            yield self._with_number(replace(row, event="replacement"), index, "replaced", "count")
        elif event == "replacement":
            yield replace(counted, event="replacement")
        elif mark or event == "both":
            yield replace(counted, event="replacement", count=counted.count or 1)

    def _reading(self, index: int, key: str) -> Reading:
        return self._figures[key][index] if key in self._figures else None

    def _with_number(
        self, row: LogRow, index: int, key: str, field: str, scale: Decimal = Decimal(1)
    ) -> LogRow:
        reading = self._reading(index, key)
        if isinstance(reading, Unreadable):
            return self._unread(row, index, key, field, reading.cause)
        if reading is None or (field == "count" and not reading.number):
            return row
        try:
            return row.with_value(
                field, row.numbers()[field].checked(float(reading.number * scale))
            )
        except InputError as error:
            return self._unread(row, index, key, field, str(error))

    def _with_date(self, row: LogRow, index: int) -> LogRow:
        text = self._text(index, "date")
        try:
            return replace(row, date=iso_date(parse_date(text, self._day_first))) if text else row
        except InputError as error:
            return self._unread(row, index, "date", "date", str(error))

    def _with_type(self, row: LogRow, index: int) -> LogRow:
        name = normalised(self._text(index, "module"))
        if name in self._types:
            return replace(row, module=self._types[name])
        cause = _("The study has no module of this name. Add the array first, and import again.")
        return self._unread(row, index, "module", "module", cause)

    def _unread(self, row: LogRow, index: int, key: str, field: str, cause: str) -> LogRow:
        self.notices.append(Notice(Severity.ERROR, located(self._where(index, key), cause)))
        return row.with_unread(field, self._text(index, key))
