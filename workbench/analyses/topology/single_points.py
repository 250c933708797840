"""Single points of failure: where one failure stops a system in which all else works."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

from workbench.analyses.topology.wording import item_name, level_name, reserve_name, slot_name
from workbench.arrays.drivers import stopping_share
from workbench.arrays.tree import Tree
from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.study.building.array_laws import array_tree
from workbench.study.building.system_laws import member_place
from workbench.study.schema.arrays import Array, Slot
from workbench.study.schema.stations import Station, System
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit


class SinglePoint(NamedTuple):
    place: Place
    unit: str
    where: str
    cause: Literal["alone", "common", "switch"]
    # The share of the unit's failures that stop the system.
    share: float = 1.0


def single_points(study: Study, system: System) -> list[SinglePoint]:
    """Raises InputError if an array's criteria are refused."""
    if isinstance(system, Array):
        return list(array_points(study, system))
    return [
        point for at in range(len(system.members)) for point in member_points(study, system, at)
    ]


def slot_where(array: Array, slot: Slot) -> str:
    where = f"{level_name(array, slot.level)} › {slot_name(slot.name)}"
    return f"{where} ({reserve})" if (reserve := reserve_name(slot.reserve)) else where


def member_where(study: Study, station: Station, index: int, within: str = "") -> str:
    member = _("Member {number}").format(number=index + 1)
    if not within:
        return member
    return f"{member} › {item_name(study, station.members[index].item)} › {within}"


def array_points(study: Study, array: Array) -> Iterator[SinglePoint]:
    tree = _structure(study, array)
    for slot in array.slots():
        level, beta = (*array.place, "levels", slot.level), array.levels[slot.level].common_cause
        names = item_name(study, slot.unit_id), slot_where(array, slot)
        if not slot.reserve.reserve and (share := stopping_share(tree, slot.level, slot.name)):
            yield SinglePoint((*level, slot.name), *names, "alone", share)
        elif beta and (share := stopping_share(tree, slot.level, slot.name, common_cause=True)):
            yield SinglePoint((*level, "common_cause"), *names, "common", beta * share)


def member_points(study: Study, station: Station, index: int) -> Iterator[SinglePoint]:
    member = station.members[index]
    names = item_name(study, member.item), member_where(study, station, index)
    if member.reserve and member.common_cause:
        place = member_place(station, index, "common_cause")
        yield SinglePoint(place, *names, "common", member.common_cause)
    if member.reserve and member.switch_success:
        return
    place = member_place(station, index, "item")
    if (array := study.array(member.item)) is None:
        yield SinglePoint(place, *names, "switch" if member.reserve else "alone")
        return
    for point in array_points(study, array):
        where = member_where(study, station, index, point.where)
        yield point._replace(
            place=place, where=where, cause="switch" if member.reserve else point.cause
        )


def _structure(study: Study, array: Array) -> Tree:
    """Only the subarray approximation depends on the laws, so a bad one hides nothing else."""
    if array.criteria.method == "nested":
        return array_tree(study, array, None)
    dummies = tuple(Unit(unit_id, law=TypedLaw(mean=1.0)) for unit_id in array.unit_ids)
    return array_tree(replace(study, units=dummies), array, None)
