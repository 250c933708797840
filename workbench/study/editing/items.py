"""New items for a study, with ids and names that are not yet taken."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

from workbench.common.errors import Place
from workbench.common.field_specs import links
from workbench.common.i18n import _
from workbench.common.places import records, value_at, with_value
from workbench.parts.part import Part
from workbench.study.schema.arrays import NEW_ALLOWED, NEW_COUNT, Array, ArrayLevel
from workbench.study.schema.checklist.failure_modes import FailureModes
from workbench.study.schema.plan import Plan
from workbench.study.schema.scenarios import Change
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit

# A system's tables with a row for each unit type.
TABLES_BY_UNIT = (("plan", "types"), ("apportionment", "types"))


def free_name(wanted: str, taken: Iterable[str]) -> str:
    used = set(taken)
    numbered = (f"{wanted} {number}" for number in count(2))
    return wanted if wanted not in used else next(name for name in numbered if name not in used)


def new_unit(
    study: Study, name: str, parts: Sequence[Part] = (), law: TypedLaw | None = None
) -> Unit:
    name = free_name(name, (unit.name for unit in study.units))
    return Unit(study.new_id("unit"), name, tuple(parts), law)


def new_array(study: Study, module_id: str | None) -> Array:
    name = free_name(_("Array"), (array.name for array in study.arrays))
    level = ArrayLevel(_("Channel"), NEW_COUNT, NEW_ALLOWED, module_id)
    return Array(study.new_id("array"), name, (level,))


def evident_module(study: Study, on_show: Unit | None) -> Unit | None:
    """What a new array is plainly meant to be made of: the parts list on show, or the only unit.

    Never a unit that already serves as a supply, a part of a module or a member of a station.
    """
    unit = study.units[0] if len(study.units) == 1 else None
    if on_show is not None and on_show.law is None:
        unit = on_show
    slots = (slot for array in study.arrays for slot in array.slots())
    taken = {slot.unit_id for slot in slots if slot.name.endswith("supply")}
    taken.update(*(each.inner_ids for each in study.units))
    taken.update(*(each.item_ids for each in study.stations))
    return unit if unit is not None and unit.id not in taken else None


def new_station(study: Study) -> Station:
    """It starts with every array of the study in series, under the plan of the first."""
    name = free_name(_("Station"), (station.name for station in study.stations))
    members = tuple(Member(array.id) for array in study.arrays)
    plan = study.plan_owner(study.arrays[0]).plan if study.arrays else Plan()
    return Station(study.new_id("station"), name, members or (Member(),), plan=plan)


def copy_of(study: Study, collection: str, item: Any) -> Any:
    name = free_name(item.name, (other.name for other in getattr(study, collection)))
    if isinstance(item, Array):
        item = replace(item, plan=study.plan_owner(item).plan)
    return replace(item, id=study.new_id(collection.removesuffix("s")), name=name)


def _tables_by_unit(study: Study) -> list[Place]:
    return [(*system.place, *table) for system in study.systems for table in TABLES_BY_UNIT]


def with_copied_rows(study: Study, original: Place, copy: Place) -> Study:
    """A copy has the same error factors, rows of the plans and assumed figures as its original."""
    marks = (each for each in study.assumed if each.input[:2] == original)
    if again := tuple(replace(each, input=(*copy, *each.input[2:])) for each in marks):
        study = replace(study, assumed=study.assumed + again)
    for table in _tables_by_unit(study):
        for row in value_at(study, table):
            if ("units", row.unit) == original:
                study = with_value(study, (*table, copy[1]), replace(row, unit=str(copy[1])))
    modes = study.failure_modes.rows
    if more := tuple(
        replace(row, unit=str(copy[1])) for row in modes if ("units", row.unit) == original
    ):
        study = with_value(study, ("failure_modes", "rows"), modes + more)
    factors = study.uncertainties.factors
    own = (each for each in factors if each.input[:2] == original)
    copied = tuple(replace(each, input=(*copy, *each.input[2:])) for each in own)
    return with_value(study, ("uncertainties", "factors"), factors + copied) if copied else study


def without_rows(study: Study, item: Place) -> Study:
    """Without the error factors and the rows of the plans that are for this item, or its marks."""
    if any(each.input[:2] == item for each in study.assumed):
        study = replace(study, assumed=tuple(e for e in study.assumed if e.input[:2] != item))
    for table in _tables_by_unit(study):
        rows = tuple(row for row in value_at(study, table) if ("units", row.unit) != item)
        if rows != value_at(study, table):
            study = with_value(study, table, rows)
    factors = study.uncertainties.factors
    kept = tuple(each for each in factors if each.input[:2] != item)
    return study if kept == factors else with_value(study, ("uncertainties", "factors"), kept)


def with_modes_detached(study: Study, item: Place) -> Study:
    """For a unit that is about to be deleted: its failure modes stay, under its name."""
    for at, row in enumerate(study.failure_modes.rows):
        if ("units", row.unit) == item:
            detached = row.detached(value_at(study, item).name)
            study = with_value(study, ("failure_modes", "rows", at), detached)
    return study


def users_of(study: Study, item_id: str) -> list[str]:
    """The names of the items that link to this one."""
    names = []
    for place, record in records(replace(study, failure_modes=FailureModes())):
        owner: type = type(record)
        named = [record.value] if isinstance(record, Change) else []
        if len(place) > 1 and item_id in (*named, *(getattr(record, at) for at in links(owner))):
            names.append(value_at(study, place[:2]).name)
    return list(dict.fromkeys(names))
