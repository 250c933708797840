"""What a method says if it knows nothing of the pieces within a position."""

from collections.abc import Iterator

from workbench.analyses.core.section import Statement, assumption
from workbench.analyses.topology.single_points import slot_where
from workbench.common.i18n import _
from workbench.study.building.inventory import arrays_of
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study


def whole_position_statements(study: Study, system: System) -> Iterator[Statement]:
    positions = dict.fromkeys(
        slot_where(array, slot)
        for array in arrays_of(study, system)
        for slot in array.slots()
        if slot.reserve.total > 1
    )
    if positions:
        text = _(
            "Here a position of several pieces counts as one unit, with the life law of the whole "
            "position from new, and its pieces are not counted or replaced one by one: {positions}."
        )
        yield assumption(text.format(positions="; ".join(positions)))
