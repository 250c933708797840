"""From a facility as typed to the simulator's model: what is still missing, and what is wrong."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import Any

from workbench.analyses.core.row_notices import unread_cells
from workbench.analyses.core.section import Section, finding, invitation
from workbench.common.errors import InputError
from workbench.common.field_specs import captions
from workbench.common.i18n import _
from workbench.common.numerals import format_number
from workbench.simulation.facility.histories import MOST_INSPECTIONS
from workbench.simulation.facility.model import EventCost, FacilityModel, Plans, SimulatedElement
from workbench.simulation.facility.runs import MOST_LIVES
from workbench.study.schema.facilities import Element, Facility

_MOST_MEAN_LIVES = 2000
_MOST_NAMED = 4
_FAILURE = ("life", "troubleshooting_time", "failure_downtime_cost")
_INSPECTION = ("control_time", "administrative_time", "planned_downtime_cost")


class Use(Enum):
    LIMITS = auto()
    SIMULATION = auto()
    SEARCH = auto()


def rows_of(facility: Facility) -> list[int]:
    """The row of each member of the model."""
    return [at for at, row in enumerate(facility.elements) if not row.is_blank]


def name_of(facility: Facility, row: int) -> str:
    return facility.elements[row].name or _("Row {row}").format(row=row + 1)


def maintained_rows(facility: Facility) -> list[int]:
    return [at for at in facility.candidates if facility.elements[at].upkeep == "yes"]


def _empty(record: Any, *names: str) -> list[str]:
    owner: type = type(record)
    return [_(captions(owner)[name].label) for name in names if getattr(record, name) is None]


def _missing(facility: Facility, use: Use) -> Iterator[str]:
    serviced = {Use.SIMULATION: maintained_rows(facility), Use.SEARCH: facility.candidates}.get(
        use, []
    )
    yield from _empty(facility, *_FAILURE, *(_INSPECTION if serviced else ()))
    if serviced and use is Use.SIMULATION:
        is_fixed = facility.inspection.kind == "fixed"
        yield from _empty(facility.inspection, "interval" if is_fixed else "lead")
    for at in rows_of(facility):
        names = ["mean", "cv", "price", "repair_time", "repair_cost"]
        if at in serviced:
            names += ["renewal_time", "renewal_cost", *(["wear"] if use is Use.SIMULATION else [])]
        for label in _empty(facility.elements[at], *names):
            yield _("{field} ({element})").format(field=label, element=name_of(facility, at))


def is_complete(facility: Facility, use: Use) -> bool:
    """Whether there is an answer, or an error, to report."""
    if any(row.unread for row in facility.elements):
        return True
    return bool(rows_of(facility)) and not any(_missing(facility, use))


def obstacle(facility: Facility, use: Use) -> Section | None:
    """The section to show in place of an answer, if one cannot be given yet."""
    if unread := list(unread_cells((*facility.place, "elements"), facility.elements)):
        return Section(notices=unread)
    if not rows_of(facility):
        return Section(
            statements=[invitation(_("Type or paste the facility's elements, one to a row."))]
        )
    if missing := list(_missing(facility, use)):
        named = "; ".join(missing[:_MOST_NAMED]) + ("…" if missing[_MOST_NAMED:] else ".")
        text = _("Still to be given on the facility's page: {fields}").format(fields=named)
        return Section(
            statements=[
                finding(text),
                invitation(_("Type 0 for a time or a cost that does not apply.")),
            ]
        )
    return None


def model_of(facility: Facility) -> FacilityModel:
    """Call `obstacle` first. A figure that is still empty is then one that is never used."""
    life, planned = facility.life or 0, facility.planned_downtime_cost or 0
    for at in rows_of(facility):
        if life > _MOST_MEAN_LIVES * (facility.elements[at].mean or 0):
            text = _(
                "{element}: the service life is over {count} of its MTTFs. Check that both are in "
                "hours."
            ).format(element=name_of(facility, at), count=_MOST_MEAN_LIVES)
            raise InputError(text, (*facility.place, "elements", at, "mean"))
    stop = (facility.control_time or 0) + (facility.administrative_time or 0)
    rule = facility.inspection
    members = tuple(_member(facility, facility.elements[at]) for at in rows_of(facility))
    smoothing = (rule.alpha, rule.beta, rule.chi, rule.season)
    model = FacilityModel(members, life, EventCost(stop, stop * planned), rule.kind, *smoothing)
    if model.most_lives > MOST_LIVES:
        text = _("There are too many failures in one history. Shorten the service life.")
        raise InputError(text, (*facility.place, "life"))
    return model


def _member(facility: Facility, row: Element) -> SimulatedElement:
    repair = (row.repair_time or 0) + (facility.troubleshooting_time or 0)
    paid = (row.price or 0) + (row.repair_cost or 0)
    failure = EventCost(repair, paid + repair * (facility.failure_downtime_cost or 0))
    time = row.renewal_time or 0
    renewal = EventCost(
        time, (row.renewal_cost or 0) + time * (facility.planned_downtime_cost or 0)
    )
    return SimulatedElement(row.law, row.mean or 0, row.cv or 0, failure, renewal)


def present_plan(facility: Facility) -> Plans:
    maintained, rule = maintained_rows(facility), facility.inspection
    if not maintained:
        return Plans()
    pace = (rule.interval if rule.kind == "fixed" else rule.lead) or 0
    if rule.kind == "fixed" and (facility.life or 0) > MOST_INSPECTIONS * pace:
        text = _("This interval gives more than {count} inspections. Lengthen it.")
        place = (*facility.place, "inspection", "interval")
        raise InputError(text.format(count=format_number(MOST_INSPECTIONS)), place)
    wears = tuple(facility.elements[at].wear or 0 for at in maintained)
    return Plans(tuple(map(rows_of(facility).index, maintained)), (wears,), (pace,))
