"""A time typed with a unit, converted on the clock of the field that it is typed into."""

from collections.abc import Iterable
from typing import NamedTuple

from workbench.common.durations import HOURS_IN_YEAR, Clock, parse_duration
from workbench.common.errors import InputError, Place
from workbench.common.field_specs import Number
from workbench.common.i18n import _
from workbench.common.numerals import format_number
from workbench.common.places import value_at
from workbench.study.building.clocks import clock_units
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study


class Reading(NamedTuple):
    """`remark` says what was made of a unit, and is empty for a bare number."""

    value: float | None
    remark: str = ""


def read_number(
    study: Study, place: Place, number: Number, text: str, mark: str | None = None
) -> Reading:
    if number.clock is None or (duration := parse_duration(text, mark)) is None:
        return Reading(number.parse(text, mark))
    remark, year = _("“{text}” is read {unit}: {hours} {clock}."), HOURS_IN_YEAR
    if duration.unit.of_year and number.clock is Clock.OPERATING:
        remark = _("“{text}” is read {unit}: {hours} {clock}, at {year} h a year.")
        year = hours_a_year(study, place)
    value = number.checked(duration.hours(year))
    return Reading(
        value,
        remark.format(
            text=text.strip(),
            unit=_(duration.unit.name),
            hours=format_number(value, digits=6),
            clock=_(number.clock.in_full),
            year=format_number(year, digits=6),
        ),
    )


def hours_a_year(study: Study, place: Place) -> float:
    """By the plans that govern the input at `place`, which must agree."""
    if place[0] == "facilities":
        return HOURS_IN_YEAR  # a facility runs all the time
    years = {study.plan_owner(each).plan.hours_a_year for each in _systems_at(study, place)}
    if len(years) == 1:
        return years.pop()
    if years:
        text = _("The plans that bear on this time differ in their hours a year. Type it in hours.")
    else:
        text = _("No plan gives the operating hours a year for this time. Type it in hours.")
    raise InputError(text)


def _systems_at(study: Study, place: Place) -> Iterable[System]:
    if place[0] in ("settings", "failure_modes"):
        return study.systems
    item = value_at(study, place[:2])
    if place[0] in ("arrays", "stations"):
        return [item]
    if place[0] == "logs":
        return filter(None, [study.array(item.array)])
    unit_id = item.id if place[0] == "units" else getattr(item, "unit", None)
    return (s for s in study.systems if any(u.id == unit_id for u in clock_units(study, s)))
