"""A log's rows as events on the array's own clock. Refusals name the row and the column."""

from collections import Counter
from dataclasses import dataclass

from workbench.common.dates import parse_date
from workbench.common.errors import InputError
from workbench.common.field_specs import captions
from workbench.common.i18n import _
from workbench.common.measures import HOURS
from workbench.common.numerals import format_quantity
from workbench.common.places import with_value
from workbench.field_data.history import History
from workbench.study.schema.arrays import Array, SlotReserve, reserve_field
from workbench.study.schema.logs import FailureLog, LogRow
from workbench.study.schema.study import Study

_SECONDS_IN_HOUR = 3600


@dataclass(frozen=True, slots=True)
class Event:
    """A replacement with no unit is of every type, and with no count, of all that have failed."""

    row: int
    time: float
    unit_id: str | None
    is_failure: bool
    count: int | None


def log_array(study: Study, log: FailureLog) -> Array:
    array = study.array(log.array)
    if array is None:
        if log.array is not None:
            text = _("The array of “{log}” has been deleted. Choose another one.")
        elif study.arrays:
            text = _("Choose the array that “{log}” was kept for.")
        else:
            text = _("Add the array that “{log}” was kept for, and choose it here.")
        raise InputError(text.format(log=log.name), (*log.place, "array"))
    return array


def as_logged(array: Array) -> Array:
    """Without its cold reserves, since a log does not say when they were switched in."""
    for slot in array.slots():
        if not slot.reserve.ageing:
            place = ("levels", slot.level, reserve_field(slot.name))
            array = with_value(array, place, SlotReserve(slot.reserve.needed))
    return array


def cold_reserve_text(array: Array) -> str:
    """Empty if the array has no cold reserve."""
    if as_logged(array) is array:
        return ""
    return _(
        "The cold reserves of “{array}” are left out here: only the working pieces count, and a "
        "position is taken to be down until its failed piece is replaced. This understates the "
        "life."
    ).format(array=array.name)


def pieces_by_type(array: Array) -> dict[str, int]:
    pieces: Counter[str] = Counter()
    for slot in as_logged(array).slots():
        pieces[slot.unit_id] += slot.pieces
    return dict(pieces)


def channel_module(array: Array) -> str | None:
    """The first unit of the lowest level that has one."""
    slot = max(array.slots(), key=lambda each: each.level, default=None)
    return None if slot is None else slot.unit_id


def events(study: Study, log: FailureLog) -> list[Event]:
    """In order of time. At one time, failures come before replacements."""
    array = log_array(study, log)
    types = pieces_by_type(array)
    found = []
    for index, row in enumerate(log.rows):
        if row.is_blank:
            continue
        for field, _text in row.unread:
            raise row_refusal(log, index, field, row.why_unread(field))
        is_failure = row.event == "failure"
        unit_id = row.module or (channel_module(array) if is_failure else None)
        if unit_id not in types and (is_failure or unit_id is not None):
            text = _("“{array}” has no module of this type.").format(array=array.name)
            raise row_refusal(log, index, "module", text)
        if unit_id is None and row.count is not None:
            if len(types) > 1:
                raise row_refusal(log, index, "module", _("Say which type was replaced."))
            unit_id = channel_module(array)
        count = (row.count or 1) if is_failure else row.count
        found.append(Event(index, _time_of(log, index, row), unit_id, is_failure, count))
    return sorted(found, key=lambda event: (event.time, not event.is_failure))


def present_time(log: FailureLog, ordered: list[Event]) -> float:
    last = ordered[-1].time if ordered else log.start_time
    if log.present_time is not None and log.present_time < last:
        text = _("The operating time now cannot be less than the log's last time, {time}.")
        raise InputError(
            text.format(time=format_quantity(last, HOURS)), (*log.place, "present_time")
        )
    return last if log.present_time is None else log.present_time


def histories(study: Study, log: FailureLog) -> tuple[dict[str, History], float]:
    """Each type's history after the whole log, and the present time."""
    pieces = pieces_by_type(log_array(study, log))
    by_type = {unit_id: History(count, log.start_time) for unit_id, count in pieces.items()}
    ordered = events(study, log)
    for event in ordered:
        apply_event(log, event, by_type)
    return by_type, present_time(log, ordered)


def apply_event(log: FailureLog, event: Event, by_type: dict[str, History]) -> None:
    try:
        for unit_id in by_type if event.unit_id is None else [event.unit_id]:
            if event.is_failure:
                by_type[unit_id].fail(event.time, event.count or 1)
            else:
                by_type[unit_id].replace(event.time, event.count)
    except InputError as error:
        raise row_refusal(log, event.row, "count", str(error)) from error


def row_refusal(log: FailureLog, index: int, field: str, cause: str) -> InputError:
    caption = captions(LogRow).get(field)
    text = _("Row {row}, “{column}”: {problem}").format(
        row=index + 1, column=_(caption.label) if caption else field, problem=cause
    )
    return InputError(text, (*log.place, "rows", index, field))


def _time_of(log: FailureLog, index: int, row: LogRow) -> float:
    time, field = row.time, "time"
    if time is None:
        if not row.date:
            raise row_refusal(log, index, "time", _("Give an operating time or a date."))
        time, field = _time_from_date(log, index, row.date), "date"
    if time < log.start_time:
        raise row_refusal(log, index, field, _("This is before the start of the log."))
    return time


def _time_from_date(log: FailureLog, index: int, date: str) -> float:
    try:
        moment = parse_date(date)
    except InputError as error:
        raise row_refusal(log, index, "date", str(error)) from error
    if not log.start_date:
        text = _("The log has dates, so it needs the date of its start.")
        raise InputError(text, (*log.place, "start_date"))
    try:
        start = parse_date(log.start_date)
    except InputError as error:
        raise InputError(str(error), (*log.place, "start_date")) from error
    if log.duty is None:
        text = _("The log has dates, so it needs the share of time that the array works.")
        raise InputError(text, (*log.place, "duty"))
    return log.start_time + log.duty * (moment - start).total_seconds() / _SECONDS_IN_HOUR
