"""The law of any system of a study: an array, or a station with its standby groups."""

from collections.abc import Callable, Iterator

from workbench.arrays.simulated_groups import SampledGroup, SimulatedGroups
from workbench.arrays.tree import Tree
from workbench.common.errors import InputError, Place
from workbench.common.i18n import _
from workbench.laws import Law, Series
from workbench.laws.reserved import with_reserve
from workbench.parts.part import Model
from workbench.study.building.array_laws import array_law, array_tree
from workbench.study.building.clocks import operating_law
from workbench.study.schema.arrays import Array
from workbench.study.schema.stations import Member, Station, System
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

ArrayLaw = Callable[[Study, Array, Model | None], Law]


def system_law(study: Study, system: System, model: Model | None) -> Law:
    if isinstance(system, Array):
        return array_law(study, system, model)
    return Series(*member_laws(study, system, model))


def is_simulated(study: Study, system: System, model: Model | None) -> bool:
    """Whether the system is, or holds, an array whose law comes from a simulation."""
    return any(tree.is_simulated for tree in trees_of(study, system, model))


def trees_of(study: Study, system: System, model: Model | None) -> Iterator[Tree]:
    arrays = [system] if isinstance(system, Array) else map(study.array, system.item_ids)
    return (array_tree(study, array, model) for array in arrays if array)


def with_sampling_error(study: Study, system: System, model: Model | None, law: Law) -> Law:
    """The system's `law`, as a `SimulatedLaw` if any array in it is simulated."""
    if isinstance(system, Array) or not is_simulated(study, system, model):
        return law
    assert isinstance(law, Series)
    return SimulatedGroups(
        [
            SampledGroup(group, _copy_law(study, system, at, model), _waits(member))
            for at, (member, group) in enumerate(zip(system.members, law.laws, strict=True))
        ]
    )


def _waits(member: Member) -> bool:
    return member.reserve > 0 and ageing_of(member) < 1


def member_laws(
    study: Study, station: Station, model: Model | None, of_array: ArrayLaw = array_law
) -> list[Law]:
    if not station.members:
        text = _("“{station}” has no members yet. Add an array or a unit.")
        raise InputError(text.format(station=station.name), (*station.place, "members"))
    return [
        group_law(station, index, _copy_law(study, station, index, model, of_array))
        for index in range(len(station.members))
    ]


def _copy_law(
    study: Study, station: Station, index: int, model: Model | None, of_array: ArrayLaw = array_law
) -> Law:
    item = member_item(study, station, index)
    if isinstance(item, Unit):
        return operating_law(study, station, item, model)
    if study.has_duty and study.plan_owner(item).id != station.id:
        study = study.excerpt(station.id)  # here the array is on this station's clock
    return of_array(study, item, model)


def member_place(station: Station, index: int, field: str) -> Place:
    return (*station.place, "members", index, field)


def member_item(study: Study, station: Station, index: int) -> Array | Unit:
    item_id = station.members[index].item
    item = study.array(item_id) or study.unit(item_id)
    if item is not None:
        return item
    if item_id is None:
        text = _("Choose the array or unit for member {number} of “{station}”.")
    else:
        text = _("Member {number} of “{station}” has been deleted. Choose another array or unit.")
    raise InputError(
        text.format(number=index + 1, station=station.name), member_place(station, index, "item")
    )


def ageing_of(member: Member) -> float:
    """How fast a waiting unit ages, against a working one."""
    return {"hot": 1.0, "warm": member.dormant_ageing, "cold": 0.0}[member.standby]


def group_law(station: Station, index: int, item: Law) -> Law:
    """The member's group, were `item` the law of one copy."""
    member = station.members[index]
    # With nothing in reserve, a common cause could only flatter the result.
    beta = member.common_cause if member.reserve else 0.0
    own = Series(item, counts=[1 - beta]) if beta else item
    try:
        group = with_reserve(
            own, member.needed, member.reserve, ageing_of(member), member.switch_success
        )
    except InputError as error:
        text = _("Member {number} of “{station}”: {problem}")
        raise InputError(
            text.format(number=index + 1, station=station.name, problem=error),
            member_place(station, index, "standby"),
        ) from error
    return Series(item, group, counts=[beta, 1]) if beta else group
