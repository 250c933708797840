"""Reads a table of lives: times, with states and counts, or the ends of intervals."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.common.notices import Notice, Severity
from workbench.importing.field_data.life_headings import (
    COUNTS,
    PLURAL,
    VOCABULARY,
    legend,
    says_yes,
    state_named,
)
from workbench.importing.formats.cells import Cell, SheetRow, located
from workbench.importing.formats.files import Source, read_sheets
from workbench.importing.tables.body import Skipped, sort_rows
from workbench.importing.tables.headings import normalised
from workbench.importing.tables.numbers import CellNumber, Reading, Unreadable, read_figures
from workbench.importing.tables.questions import DECIMAL_MARK, SHEET, Answers, Topic
from workbench.importing.tables.table import SheetTable, find_table
from workbench.importing.tables.units import ONE, TIME_UNITS, UnitQuestion, time_unit
from workbench.study.schema.life_data import LifeRow, Status

_TIME_UNIT = UnitQuestion(
    "time-unit",
    N_("the unit of the times, if the heading does not state it"),
    {
        **TIME_UNITS,
        "days": (Decimal(24), N_("Days of 24 hours")),
        "minutes": (ONE / 60, N_("Minutes")),
    },
)
_NUMBERS = Topic(
    "state-numbers",
    N_("what the numbers in a column of failures mean, if that is unclear"),
    {
        "flags": N_("Yes or no: 1 means what the heading says, and 0 the opposite"),
        "counts": N_("Counts: 0 means that there were none"),
    },
)
QUESTIONS = (
    SHEET,
    DECIMAL_MARK,
    _TIME_UNIT.topic,
    _NUMBERS,
    *(term.topic for term in VOCABULARY.terms),
)
_TIMES = ("time", "to", "from")
_ZERO = CellNumber(Decimal(0))
_TALLIES: tuple[Status, ...] = ("failed", "suspended")
_ENDLESS = re.compile(r"\+?(?:inf|infinity|∞)|nan?|\*", re.IGNORECASE)


@dataclass(frozen=True)
class Lives:
    """An error among the notices is a cell that cannot be used; its row is kept."""

    rows: tuple[LifeRow, ...]
    notices: Sequence[Notice]
    skipped: Sequence[Skipped]
    in_hours: bool


def read_lives(path: Source, answers: Answers, any_unit: bool = False) -> Lives:
    """With `any_unit`, times that cannot be turned into hours stay as they are."""
    table = find_table(read_sheets(path), VOCABULARY, answers)
    body = sort_rows(table, "")
    if not body.entries:
        raise InputError(located(table.origin, _("The table has a header but no rows.")))
    reader = _Reader(table, body.entries, answers, any_unit)
    rows = tuple(life for at in range(len(body.entries)) for life in reader.lives(at))
    notices = [*reader.notices, *body.notices]
    if encoding := table.sheet.guessed_encoding:
        cause = _("The file does not state its encoding. It was read as {encoding}.")
        notices.append(
            Notice(Severity.NOTE, located(table.origin, cause.format(encoding=encoding)))
        )
    return Lives(rows, notices, body.skipped, reader.in_hours)


class _Reader:
    def __init__(
        self, table: SheetTable, rows: list[SheetRow], answers: Answers, any_unit: bool
    ) -> None:
        self.table, self.rows, self.columns = table, rows, dict(table.columns)
        self.notices: list[Notice] = []
        self.has_intervals = "to" in self.columns and "from" in self.columns
        self.end = "to" if self.has_intervals or "time" not in self.columns else "time"
        self.legends = {
            key: legend(table.heading(key)) for key in (*_TALLIES, "status") if key in self.columns
        }
        self.columns.pop("time" if self.end == "to" else "to", None)
        bare = [self._without_marks(row) for row in rows]
        self.figures = read_figures(table.origin, bare, self.columns, answers)
        self.in_hours = True
        self.units = self._units(answers, any_unit)
        self.tallies = [key for key in _TALLIES if key in self.columns]
        if not self._holds_counts(answers):
            self.tallies = []
        self.flags = [] if self.tallies else list(self.legends)
        # Beside T, the letter F is "false" and not "failed".
        self.has_t = any(self._text(row, key).upper() == "T" for row in rows for key in self.flags)
        self._explain()

    def _text(self, row: SheetRow, key: str) -> str:
        return row.text(self.columns.get(key))

    def _warn(self, key: str, cause: str, severity: Severity = Severity.WARNING) -> None:
        text = cause.format(heading=self.table.heading(key))
        self.notices.append(Notice(severity, located(self.table.heading_cell(key), text)))

    def _without_marks(self, row: SheetRow) -> SheetRow:
        """450+ and >450 are suspensions, <450 is a failure before then, and ∞ is an open end."""
        cells, column = dict(row.cells), self.columns[self.end]
        text = row.text(column)
        if self.has_intervals and _ENDLESS.fullmatch(text):
            del cells[column]
        elif (bare := text.removesuffix("+").lstrip("<>").strip()) and bare != text:
            cells[column] = Cell(bare)
        return row._replace(cells=cells)

    def _units(self, answers: Answers, any_unit: bool) -> dict[str, Decimal]:
        keys = [key for key in _TIMES if key in self.columns]
        if answer := _TIME_UNIT.topic.answer(answers):
            return dict.fromkeys(keys, _TIME_UNIT.units[answer][0])
        stated = {key: unit for key in keys if (unit := time_unit(self.table.heading(key)))}
        if stated:
            _TIME_UNIT.guessed(answers, next(iter(stated.values())))
            return {key: stated.get(key, next(iter(stated.values()))) for key in keys}
        if not any_unit:
            text = _("The study needs hours, and “{heading}” does not give them. What is its unit?")
            cause = text.format(heading=self.table.heading(self.end))
            raise _TIME_UNIT.topic.question(located(self.table.heading_cell(self.end), cause))
        self.in_hours = False
        cause = _(
            "“{heading}” does not state hours. The times were fitted as they stand, so the "
            "results are in this column's own unit."
        )
        self._warn(self.end, cause)
        return dict.fromkeys(keys, ONE)

    def _holds_counts(self, answers: Answers) -> bool:
        """Whether the failed and suspended columns say how many, and not yes or no."""
        if answer := _NUMBERS.answer(answers):
            return answer == "counts"
        cells = [each for key in self.tallies for each in self.figures[key]]
        numbers = {each.number for each in cells if isinstance(each, CellNumber)}
        if not numbers or any(self.legends[key] for key in self.tallies):
            return False
        key = self.tallies[0]
        heading = normalised(self.table.heading(key))
        if len(self.tallies) == 2 or (key == "failed" and COUNTS.search(heading)):
            return True
        is_tally = bool(PLURAL.search(heading) or COUNTS.search(heading))
        if numbers <= {0, 1}:
            if 0 not in numbers or not is_tally:
                return False
        elif key == "failed" and (is_tally or self.has_intervals):
            return True
        text = _("Does “{heading}” say yes or no, or how many?")
        cause = text.format(heading=self.table.heading(key))
        raise _NUMBERS.question(located(self.table.heading_cell(key), cause))

    def _explain(self) -> None:
        if self.tallies and "count" in self.columns:
            cause = _(
                "“{heading}” cannot be used beside a count of failures. Give the items that were "
                "still working in a column “Suspended” instead."
            ).format(heading=self.table.heading("count"))
            raise InputError(located(self.table.heading_cell("count"), cause))
        if "from" in self.columns:
            cause = _("“{heading}” was read as the time when a failed item was last seen working.")
            self._warn("from", cause, Severity.NOTE)
        if self.tallies == ["failed"]:
            self._warn("failed", _("“{heading}” was read as counts, with no suspended items."))
        readings = {
            "status": _("In “{heading}”, 1 was read as failed and 0 as suspended."),
            "suspended": _("In “{heading}”, 1 was read as suspended and 0 as failed."),
        }
        for key, cause in readings.items():
            if key in self.flags and not self.legends[key] and _ZERO in self.figures[key]:
                self._warn(key, cause, Severity.NOTE)
        if not self.flags and not self.tallies:
            cause = _("No column gives the state, so a time with no mark was read as a failure.")
            self._warn(self.end, cause, Severity.NOTE)
        used = [self.columns[key] for key in self.columns if key != "status" or not self.tallies]
        if others := [text for at, text in self.table.header.headings.items() if at not in used]:
            cause = _("These columns were not read: {headings}.").format(headings="; ".join(others))
            self.notices.append(Notice(Severity.WARNING, located(self.table.origin, cause)))

    def lives(self, at: int) -> Iterator[LifeRow]:
        """What one row of the file holds: one record, or one for each of its counts."""
        life = self._put(LifeRow(), "time", self.end, at)
        if "from" in self.columns:
            life = self._put(life, "since", "from", at)
        if self.tallies:
            for status in self.tallies:
                if self.figures[status][at] not in (None, _ZERO):
                    counted = self._put(life, "count", status, at)
                    if status == "suspended" and counted.time is not None:
                        counted = replace(counted, since=None)
                    yield self._settled(counted, status, at)
            return
        if "count" in self.columns:
            if self.figures["count"][at] == _ZERO:
                return
            life = self._put(life, "count", "count", at)
        states = {self._state(key, at) for key in self.flags if self._text(self.rows[at], key)}
        text = self._text(self.rows[at], self.end)
        if text.endswith("+") or text.startswith((">", "<")):
            states.add("left" if text.startswith("<") else "suspended")
        if "left" in states or "interval" in states:
            states.discard("failed")
        if None in states or len(states) > 1 or (self.flags and not states):
            key = self.flags[0] if self.flags else self.end
            text = self._text(self.rows[at], key)
            cause = _("It is not clear from “{text}” whether the item failed or was suspended.")
            self._refuse(key, at, cause.format(text=text or "—"))
            yield life.with_unread("status", text or "?")
        else:
            yield self._settled(life, states.pop() if states else None, at)

    def _state(self, key: str, at: int) -> str | None:
        text = self._text(self.rows[at], key)
        if self.legends[key] and isinstance(figure := self.figures[key][at], CellNumber):
            return self.legends[key].get(str(figure.number.normalize()))
        is_so = False if self.has_t and text.upper() == "F" else says_yes(text)
        if is_so is None:
            return state_named(text)
        return "failed" if is_so != (key == "suspended") else "suspended"

    def _settled(self, life: LifeRow, state: str | None, at: int) -> LifeRow:
        if life.unread:
            return replace(life, status="suspended") if state == "suspended" else life
        if life.time is None and life.since is not None and self.has_intervals:
            if state in (None, "suspended") or self.tallies:
                life, state = replace(life, time=life.since, since=None), "suspended"
        elif life.since is None and (
            state == "left" or (self.has_intervals and state != "suspended")
        ):
            life = replace(life, since=0.0)
        if state == "suspended":
            life = replace(life, status="suspended")
        if state == "interval" and life.since is None:
            self._refuse(self.end, at, _("An interval needs a column with its start."))
            return life.with_unread("since", "?")
        if life.time is None:
            self._refuse(self.end, at, _("A value is needed."))
            return life.with_unread("time", "?")
        if problem := life.problem():
            self._refuse("from", at, problem[1])
        return life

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
