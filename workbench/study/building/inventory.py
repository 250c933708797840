"""The replaceable types of a system, and how many pieces of each it holds."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from workbench.study.building.system_laws import ageing_of, member_item
from workbench.study.schema.arrays import Array
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit


class Duty(NamedTuple):
    """How fast pieces age, and whether a waiting reserve takes over from those that fail."""

    ageing: float = 1.0
    is_relieved: bool = False


@dataclass(frozen=True)
class Replaceable:
    unit: Unit
    duties: Mapping[Duty, int]

    @property
    def pieces(self) -> int:
        return sum(self.duties.values())

    @property
    def ageing_pieces(self) -> int:
        return sum(self.by_ageing.values())

    @property
    def by_ageing(self) -> dict[float, int]:
        """The pieces that age at all, by how fast they do, from the working ones down."""
        pieces: Counter[float] = Counter()
        for duty, count in sorted(self.duties.items(), reverse=True):
            if duty.ageing:
                pieces[duty.ageing] += count
        return pieces


def arrays_of(study: Study, system: System) -> list[Array]:
    if isinstance(system, Array):
        return [system]
    return list(filter(None, map(study.array, system.item_ids)))


def inventory(study: Study, system: System) -> list[Replaceable]:
    """In the study's order. A module inside a parts list is replaced with the unit around it."""
    duties: dict[str, Counter[Duty]] = defaultdict(Counter)
    for item, duty, copies in _items(study, system):
        if isinstance(item, Unit):
            duties[item.id][duty] += copies
        else:
            for slot in item.slots():
                own, positions = slot.reserve, copies * slot.positions
                if own.ageing:
                    duties[slot.unit_id][duty] += positions * own.total
                else:
                    duties[slot.unit_id][Duty(duty.ageing, True)] += positions * own.needed
                    duties[slot.unit_id][Duty(0.0)] += positions * own.reserve
    return [Replaceable(unit, duties[unit.id]) for unit in study.units if unit.id in duties]


def _items(study: Study, system: System) -> Iterator[tuple[Array | Unit, Duty, int]]:
    if isinstance(system, Array):
        yield system, Duty(), 1
        return
    for index, member in enumerate(system.members):
        item, ageing = member_item(study, system, index), ageing_of(member)
        yield item, Duty(is_relieved=member.reserve > 0 and ageing < 1), member.needed
        if member.reserve:
            yield item, Duty(ageing), member.reserve
