"""Which plan is in force, and what becomes of the plans when arrays join or leave stations."""

from dataclasses import replace

from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.common.places import with_value
from workbench.study.editing.row_tracking import repointed
from workbench.study.schema.arrays import Array
from workbench.study.schema.plan import Plan
from workbench.study.schema.stations import Station, System
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit


def plan_place(study: Study, system: System) -> Place:
    return (*study.plan_owner(system).place, "plan")


def governing_place(study: Study, place: Place) -> Place:
    """A place in the plan of a station's array stands for the same one in the station's plan."""
    if place[:1] + place[2:3] == ("arrays", "plan") and (array := study.array(str(place[1]))):
        return (*plan_place(study, array), *place[3:])
    return place


def units_in_use(study: Study, system: System) -> list[Unit]:
    """The replaceable types, in the study's order. Broken links are passed over."""
    ids = set(system.unit_ids if isinstance(system, Array) else system.item_ids)
    ids.update(*(array.unit_ids for array in study.arrays if array.id in ids))
    return [unit for unit in study.units if unit.id in ids]


def in_years(plan: Plan) -> Plan:
    return replace(plan, years=min(max(plan.life / plan.hours_a_year, 1e-3), 1000.0))


def in_hours(plan: Plan) -> Plan:
    return replace(plan, life=plan.assigned_life, years=None)


def with_plans_handed_over(before: Study, after: Study) -> Study:
    """A station takes over its first array's plan, and an array that leaves takes the station's.

    No typed plan is overwritten: `plan_changes` tells of the arrays whose plan changes instead.
    """
    study = after
    for array, old, new in _moves(before, after):
        if isinstance(new, Station) and _is_first(before, after, array, new):
            if new.plan in (Plan(), old.plan):
                study = with_value(study, (*new.place, "plan"), old.plan)
                if isinstance(old, Array):
                    study = with_value(study, (*array.place, "plan"), Plan())
                    study = repointed(study, (*old.place, "plan"), (*new.place, "plan"))
        elif isinstance(new, Array) and new.plan == Plan():
            study = with_value(study, (*array.place, "plan"), old.plan)
            if all(each.id != old.id for each in after.stations):
                study = repointed(study, (*old.place, "plan"), (*array.place, "plan"))
    return study


def plan_changes(before: Study, after: Study) -> list[str]:
    """A sentence for each array that is now under another plan."""
    own = _("“{array}” is no longer in a station, so its own plan is in force again.")
    joined = _("“{array}” now follows the plan of its station, “{station}”.")
    return [
        (own if isinstance(new, Array) else joined).format(array=array.name, station=new.name)
        for array, old, new in _moves(before, after)
        if old.plan not in (new.plan, Plan()) or (isinstance(new, Array) and old.plan != new.plan)
    ]


def _moves(before: Study, after: Study) -> list[tuple[Array, System, System]]:
    """The arrays whose plan has another owner, each with the old one and the new."""
    if before.stations is after.stations:
        return []
    owners = (
        (array, before.plan_owner(old), after.plan_owner(array))
        for array in after.arrays
        if (old := before.array(array.id))
    )
    return [(array, old, new) for array, old, new in owners if old.place != new.place]


def _is_first(before: Study, after: Study, array: Array, station: Station) -> bool:
    earlier = (item for each in before.stations if each.id == station.id for item in each.item_ids)
    first = next(filter(after.array, station.item_ids))
    return first == array.id and not any(map(before.array, earlier))
