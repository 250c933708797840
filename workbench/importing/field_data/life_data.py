"""Reads a table of lives: times, with states and counts, or the ends of intervals."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.common.notices import Notice, Severity
from workbench.importing.field_data.life_cells import TIME_UNIT, ZERO, LifeCells
from workbench.importing.field_data.life_columns import START, settled
from workbench.importing.field_data.life_headings import (
    AT_RISK,
    COUNTS,
    INSPECTION,
    PLURAL,
    STATES,
    VOCABULARY,
    legend,
)
from workbench.importing.field_data.life_inspections import (
    INSPECTIONS,
    Inspection,
    could_be_the_same_items,
    counted,
)
from workbench.importing.field_data.life_states import STATE_CODES, UNCLEAR, StateColumn
from workbench.importing.formats.cells import SheetRow, located
from workbench.importing.formats.files import Source, read_sheets
from workbench.importing.tables.body import Skipped, sort_rows
from workbench.importing.tables.headings import normalised
from workbench.importing.tables.numbers import CellNumber
from workbench.importing.tables.questions import DECIMAL_MARK, SHEET, Answers, Topic
from workbench.importing.tables.search import find_table
from workbench.importing.tables.table import SheetTable
from workbench.study.schema.life_data import LifeRow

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
    TIME_UNIT.topic,
    _NUMBERS,
    STATE_CODES,
    INSPECTIONS,
    START,
    *(term.topic for term in VOCABULARY.terms),
)
_TALLIES = ("failed", "suspended", "left")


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
    reader = _Reader(settled(table, body.entries, answers), body.entries, answers, any_unit)
    rows = tuple(reader.lives())
    notices = [*reader.notices, *body.notices]
    if encoding := table.sheet.guessed_encoding:
        cause = _("The file does not state its encoding. It was read as {encoding}.")
        notices.append(
            Notice(Severity.NOTE, located(table.origin, cause.format(encoding=encoding)))
        )
    return Lives(rows, notices, body.skipped, reader.in_hours)


class _Reader(LifeCells):
    def __init__(
        self, table: SheetTable, rows: list[SheetRow], answers: Answers, any_unit: bool
    ) -> None:
        super().__init__(table, rows, answers, any_unit)
        self.tallies = [key for key in _TALLIES if key in self.columns]
        if not self._holds_counts(answers):
            self.tallies = []
        keys = [] if self.tallies else [key for key in STATES if key in self.columns]
        self.flags = [StateColumn(table, key, rows, answers) for key in keys]
        self.notices += [notice for flag in self.flags for notice in flag.notices]
        self.total = next((key for key in ("inspected", "count") if key in self.columns), None)
        self.inspections = self._inspections(answers) if "failed" in self.tallies else None
        self.is_found_later = not self.tallies and self._is_found_later(answers)
        self._explain()

    def _holds_counts(self, answers: Answers) -> bool:
        """Whether the failed and suspended columns say how many, and not yes or no."""
        if answer := _NUMBERS.answer(answers):
            return answer == "counts"
        cells = [each for key in self.tallies for each in self.figures[key]]
        numbers = {each.number for each in cells if isinstance(each, CellNumber)}
        if not numbers or any(legend(self.table.heading(key)) for key in self.tallies):
            return False
        key = self.tallies[0]
        heading = normalised(self.table.heading(key))
        is_pair = {"failed", "suspended"} <= set(self.tallies) or "inspected" in self.columns
        if is_pair or (key == "failed" and COUNTS.search(heading)):
            return True
        if -1 in numbers:
            return False
        is_tally = bool(PLURAL.search(heading) or COUNTS.search(heading))
        if numbers <= {0, 1}:
            if 0 not in numbers or not is_tally:
                return False
        elif key == "failed" and (is_tally or self.has_intervals or self.has_spans):
            return True
        text = _("Does “{heading}” say yes or no, or how many?")
        cause = text.format(heading=self.table.heading(key))
        raise _NUMBERS.question(located(self.table.heading_cell(key), cause))

    def _inspections(self, answers: Answers) -> list[tuple[LifeRow, int, int]] | None:
        """The rows' failures and survivors, if the table counts the items at inspections."""
        is_inspected = INSPECTION.search(normalised(self.table.heading(self.end)))
        has_survivors = "suspended" in self.tallies
        is_grouped = "from" in self.columns
        if self.total is None or has_survivors:
            is_doubtful = not is_grouped and (is_inspected or self.total == "inspected")
            if not is_doubtful and INSPECTIONS.key not in answers:
                return None
        rows = []
        for at in range(len(self.rows)):
            life, failed = self._times(at), self._count("failed", at)
            if self.total is None or has_survivors:
                total = failed + (self._count("suspended", at) if has_survivors else 0)
            else:
                total = self._count(self.total, at)
            rows.append(Inspection(life, total, failed))
        way = INSPECTIONS.answer(answers) or self._way_of_inspections(rows, answers)
        self._warn(
            self.end,
            _("The counts were read so. {way}."),
            Severity.NOTE,
            way=_(INSPECTIONS.options[way]),
        )
        if self.total is None or has_survivors:
            # The survivors are stated, so they are not worked out from the totals.
            return [
                (life, failed, row.total - row.failed)
                for (life, failed, _left), row in zip(counted(rows, way), rows, strict=True)
            ]
        return counted(rows, way)

    def _way_of_inspections(self, rows: list[Inspection], answers: Answers) -> str:
        if self.total == "inspected" and "suspended" not in self.tallies:
            way, heading = None, normalised(self.table.heading("inspected"))
            if "from" in self.columns:
                way = "repeated" if AT_RISK.search(heading) else None
            elif INSPECTION.search(heading) and not could_be_the_same_items(rows):
                way = "once"
            if way:
                INSPECTIONS.guessed(answers, way)
                return way
        cause = _("How were the items in “{heading}” found failed?")
        where, heading = self.table.heading_cell("failed"), self.table.heading("failed")
        raise INSPECTIONS.question(located(where, cause.format(heading=heading)))

    def _is_found_later(self, answers: Answers) -> bool:
        """Whether the times in a list of states are those of each item's one inspection."""
        heading = self.table.heading(self.end)
        is_doubtful = self.flags and INSPECTION.search(normalised(heading))
        if "from" in self.columns or not (is_doubtful or INSPECTIONS.key in answers):
            return False
        options = {way: _(INSPECTIONS.options[way]) for way in ("once", "exact")}
        if (way := INSPECTIONS.answer(answers)) not in options:
            cause = _("Is “{heading}” the time of a failure, or of the inspection that found it?")
            where = self.table.heading_cell(self.end)
            raise INSPECTIONS.question(located(where, cause.format(heading=heading)), options)
        return way == "once"

    def _explain(self) -> None:
        if "from" in self.table.columns:
            cause = _("“{heading}” was read as the time when a failed item was last seen working.")
            self._warn("from", cause, Severity.NOTE)
        if "entry" in self.columns:
            cause = _("“{heading}” was read as the age at which an item's observation began.")
            self._warn("entry", cause, Severity.NOTE)
        if self.tallies == ["failed"] and self.total is None:
            self._warn("failed", _("“{heading}” was read as counts, with no suspended items."))
        if "suspension-time" in self.columns and not self.tallies:
            cause = _("“{heading}” was read as the times of other items, which were suspended.")
            self._warn("suspension-time", cause, Severity.NOTE)
        elif not self.flags and not self.tallies:
            cause = _("No column gives the state, so a time with no mark was read as a failure.")
            self._warn(self.end, cause, Severity.NOTE)
        idle = {"status", "suspension-time"} if self.tallies else {"inspected"}
        if self.tallies and ("suspended" in self.tallies or self.inspections is None):
            idle |= {"count", "inspected"}
        used = [column for key, column in self.columns.items() if key not in idle]
        if others := [text for at, text in self.table.header.headings.items() if at not in used]:
            cause = _("These columns were not read: {headings}.").format(headings="; ".join(others))
            self.notices.append(Notice(Severity.WARNING, located(self.table.origin, cause)))

    def lives(self) -> Iterator[LifeRow]:
        for at in range(len(self.rows)):
            if self.inspections is not None:
                yield from self._inspected(at, *self.inspections[at])
            elif self.tallies:
                yield from self._tallied(at)
            elif "count" not in self.columns or self.figures["count"][at] != ZERO:
                yield from self._listed(at)

    def _times(self, at: int, end: str | None = None) -> LifeRow:
        life = self._put(LifeRow(), "time", end or self.end, at)
        for field, key in (("since", "from"), ("entry", "entry")):
            if key in self.columns:
                life = self._put(life, field, key, at)
        return life

    def _inspected(self, at: int, life: LifeRow, failed: int, left: int) -> Iterator[LifeRow]:
        if min(failed, left) < 0:
            self._refuse("failed", at, _("The failures do not agree with the count of items."))
            yield life.with_unread("count", self._text(self.rows[at], "failed") or "?")
            return
        if failed:
            yield self._settled(replace(life, count=failed), self.spans[at].state, at)
        if left:
            since = life.since if life.time is None else None
            yield self._settled(replace(life, count=left, since=since), "suspended", at)
        if "left" in self.tallies and (earlier := self._count("left", at)):
            yield self._settled(replace(life, count=earlier, since=None), "left", at)

    def _tallied(self, at: int) -> Iterator[LifeRow]:
        life = self._times(at)
        for key in self.tallies:
            if self.figures[key][at] not in (None, ZERO):
                part = self._put(life, "count", key, at)
                if key != "failed" and part.time is not None:
                    part = replace(part, since=None)
                yield self._settled(part, self.spans[at].state if key == "failed" else key, at)

    def _listed(self, at: int) -> Iterator[LifeRow]:
        ends = {self.end: self.spans[at].state}
        if "suspension-time" in self.columns:
            both = {self.end: ends[self.end] or "failed", "suspension-time": "suspended"}
            ends = {key: each for key, each in both.items() if self.figures[key][at] is not None}
        row = self.rows[at]
        for end, marked in ends.items():
            life = self._times(at, end)
            if "count" in self.columns:
                life = self._put(life, "count", "count", at)
            states = {state for state in (marked, *(f.state(row) for f in self.flags)) if state}
            if self.is_found_later and states <= {"failed"} and (states or not self.flags):
                states.add("left")
            if "left" in states or "interval" in states:
                states.discard("failed")
            is_unsaid = not states and any(flag.key != "left" for flag in self.flags)
            if UNCLEAR in states or len(states) > 1 or is_unsaid:
                key = self.flags[0].key if self.flags else self.end
                text = self._text(row, key)
                cause = _("It is not clear from “{text}” whether the item failed or was suspended.")
                self._refuse(key, at, cause.format(text=text or "—"))
                yield life.with_unread("status", text or "?")
            else:
                yield self._settled(life, states.pop() if states else None, at)

    def _settled(self, life: LifeRow, state: str | None, at: int) -> LifeRow:
        if life.unread:
            return replace(life, status="suspended") if state == "suspended" else life
        if state == "left" and (life.time is None or life.since in (None, life.time)):
            # Tools put the one time of such a row in either column, or in both.
            life = replace(life, time=life.since if life.time is None else life.time, since=0.0)
        elif life.time is None and life.since is not None and self.has_intervals:
            if state in (None, "suspended"):
                life, state = replace(life, time=life.since, since=None), "suspended"
        elif life.since is None and self.has_intervals and state != "suspended":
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
            self._refuse("entry" if problem[0] == "entry" else "from", at, problem[1])
        return life
