"""The cells of a table of lives as counts and hours, with what could not be read in them."""

from decimal import Decimal

from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.common.notices import Notice, Severity
from workbench.importing.field_data.life_headings import (
    IN_MULTIPLES,
    is_open,
)
from workbench.importing.field_data.life_times import written_span
from workbench.importing.field_data.time_units import ELAPSED_UNITS, elapsed_unit
from workbench.importing.formats.cells import SheetRow, located
from workbench.importing.tables.headings import normalised
from workbench.importing.tables.numbers import CellNumber, Reading, Unreadable, read_figures
from workbench.importing.tables.questions import Answers
from workbench.importing.tables.table import SheetTable
from workbench.importing.tables.units import ONE, UnitQuestion, time_unit
from workbench.study.schema.life_data import LifeRow

TIME_UNIT = UnitQuestion(
    "time-unit",
    N_("the unit of the times, if the heading does not state it"),
    ELAPSED_UNITS,
)
_TIMES = ("time", "to", "from", "suspension-time", "entry")
ZERO = CellNumber(Decimal(0))


class LifeCells:
    def __init__(
        self, table: SheetTable, rows: list[SheetRow], answers: Answers, any_unit: bool
    ) -> None:
        self.table, self.rows, self.columns = table, rows, dict(table.columns)
        self.notices: list[Notice] = []
        self.has_intervals = "to" in self.columns
        self.end = "to" if self.has_intervals else "time"
        self.spans = [written_span(row.cells.get(self.columns[self.end])) for row in rows]
        self.has_spans = "from" not in self.columns and any(span.start for span in self.spans)
        self._read_figures(answers)
        self.in_hours = True
        self.units = self._units(answers, any_unit)

    def _text(self, row: SheetRow, key: str) -> str:
        return row.text(self.columns.get(key))

    def _warn(
        self, key: str, cause: str, severity: Severity = Severity.WARNING, **words: str
    ) -> None:
        text = cause.format(heading=self.table.heading(key), **words)
        self.notices.append(Notice(severity, located(self.table.heading_cell(key), text)))

    def _read_figures(self, answers: Answers) -> None:
        end = self.columns[self.end]
        may_be_open = [self.columns[key] for key in ("from", "to", "entry") if key in self.columns]
        bare, starts, open_ends = [], [], set()
        for row, span in zip(self.rows, self.spans, strict=True):
            cells = dict(row.cells)
            if span.end and (self.has_spans or not span.start):
                cells[end] = span.end
            for column in may_be_open:
                if column in cells and is_open(cells[column].text):
                    open_ends.add(cells.pop(column).text)
            bare.append(row._replace(cells=cells))
            if self.has_spans:
                starts.append(row._replace(cells={end: span.start} if span.start else {}))
        # Both ends of a cell's interval are read together, so that they share a decimal mark.
        found = read_figures(self.table.origin, bare + starts, self.columns, answers)
        self.figures = {key: readings[: len(bare)] for key, readings in found.items()}
        if self.has_spans:
            self.figures["from"], self.columns["from"] = found[self.end][len(bare) :], end
        if open_ends:
            cause = _("These were read as open ends: {marks}.")
            text = cause.format(marks="; ".join(sorted(open_ends)))
            self.notices.append(Notice(Severity.NOTE, located(self.table.origin, text)))

    def _units(self, answers: Answers, any_unit: bool) -> dict[str, Decimal]:
        keys = [key for key in _TIMES if key in self.columns]
        headed = [key for key in keys if key in self.table.columns]
        if answer := TIME_UNIT.topic.answer(answers):
            return dict.fromkeys(keys, TIME_UNIT.units[answer][0])
        headings = {key: self.table.heading(key) for key in headed}
        stated = {key: unit for key, text in headings.items() if (unit := elapsed_unit(text))}
        # A fit outside a study stays in days or minutes, if all the columns have that one unit.
        is_kept = len(set(stated.values())) == 1 and not any(map(time_unit, headings.values()))
        if stated and not (any_unit and is_kept):
            self._check_titles(set(stated.values()))
            TIME_UNIT.guessed(answers, next(iter(stated.values())))
            return {key: stated.get(key, next(iter(stated.values()))) for key in keys}
        if not any_unit:
            text = _("The study needs hours, and “{heading}” does not give them. What is its unit?")
            cause = text.format(heading=self.table.heading(self.end))
            raise TIME_UNIT.topic.question(located(self.table.heading_cell(self.end), cause))
        self.in_hours = False
        cause = _(
            "“{heading}” does not state hours. The times were fitted as they stand, so the "
            "results are in this column's own unit."
        )
        self._warn(self.end, cause)
        return dict.fromkeys(keys, ONE)

    def _check_titles(self, units: set[Decimal]) -> None:
        """A line such as "All times in hundreds of hours" may overrule a heading "Hours"."""
        taken = {row.number for row in (*self.rows, *self.table.header.rows)}
        for row in self.table.sheet.rows:
            for cell in () if row.number in taken else row.cells.values():
                found = IN_MULTIPLES.search(normalised(cell.text))
                if found and (unit := time_unit(found[0])) and unit not in units:
                    cause = _("“{text}” and the heading give different units. Which is right?")
                    where = self.table.origin.row(row.number)
                    raise TIME_UNIT.topic.question(located(where, cause.format(text=cell.text)))

    def _count(self, key: str, at: int) -> int:
        if self.figures[key][at] in (None, ZERO):
            return 0
        return self._put(LifeRow(), "count", key, at).count or 0

    def _put(self, life: LifeRow, field: str, key: str, at: int) -> LifeRow:
        reading: Reading = self.figures[key][at]
        if reading is None:
            return life
        text = self._text(self.rows[at], key)
        if isinstance(reading, Unreadable):
            cause = reading.cause
        elif reading.is_percent:
            cause = _("“{text}” is a percentage, which cannot be used here.").format(text=text)
        else:
            try:
                value = float(reading.number * self.units.get(key, ONE))
                return life.with_value(field, LifeRow.numbers()[field].checked(value))
            except InputError as error:
                cause = str(error)
        self._refuse(key, at, cause)
        return life.with_unread(field, text)

    def _refuse(self, key: str, at: int, cause: str) -> None:
        where = self.table.origin.cell(self.rows[at].number, self.columns[key])
        self.notices.append(Notice(Severity.ERROR, located(where, cause)))
