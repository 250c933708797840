"""A system as a list of the places that units fill, any of which can be made better or worse."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from workbench.analyses.topology.single_points import member_where, slot_where
from workbench.arrays.drivers import scaled, with_fixed_pair
from workbench.laws import Law, Series
from workbench.parts.part import Model
from workbench.study.building.array_laws import array_tree
from workbench.study.building.clocks import operating_law
from workbench.study.building.system_laws import group_law, member_item, member_laws
from workbench.study.schema.arrays import Array, Slot
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study


class Position(NamedTuple):
    """`member` is None in a lone array, and `slot` is None for a member that is a unit."""

    member: int | None
    slot: Slot | None
    unit_id: str
    where: str
    pieces: int


class Hardware:
    def __init__(self, study: Study, system: System, model: Model | None) -> None:
        self._study, self._system, self._model = study, system, model
        self._members = [] if isinstance(system, Array) else member_laws(study, system, model)
        self.positions = list(self._positions())

    def law_with(self, positions: Collection[Position], factor: float) -> Law:
        """The system's law with the hazard in these positions multiplied by `factor`."""
        study, system = self._study, self._system
        if isinstance(system, Array):
            return self._array_law(system, positions, factor)
        laws = list(self._members)
        for index in range(len(laws)):
            if own := [position for position in positions if position.member == index]:
                item = member_item(study, system, index)
                if isinstance(item, Array):
                    law = self._array_law(item, own, factor)
                else:
                    law = scaled(operating_law(study, system, item, self._model), factor)
                laws[index] = group_law(system, index, law)
        return Series(*laws)

    def _array_law(self, array: Array, positions: Collection[Position], factor: float) -> Law:
        tree = array_tree(self._study, array, self._model)
        tree = with_fixed_pair(tree)
        for position in positions:
            if position.slot is not None:
                tree = tree.scaled(position.slot.level, position.slot.name, factor)
        return tree.law()

    def _positions(self) -> Iterator[Position]:
        study, system = self._study, self._system
        if isinstance(system, Array):
            for slot in system.slots():
                yield Position(None, slot, slot.unit_id, slot_where(system, slot), slot.pieces)
            return
        for index, member in enumerate(system.members):
            item, copies = member_item(study, system, index), member.needed + member.reserve
            if not isinstance(item, Array):
                yield Position(index, None, item.id, member_where(study, system, index), copies)
                continue
            for slot in item.slots():
                where = member_where(study, system, index, slot_where(item, slot))
                yield Position(index, slot, slot.unit_id, where, copies * slot.pieces)
