"""Puts laws on a system's clock, which is its operating time.

A module that is not always on has a law in calendar time. A system operates while any of its units
is on, so its share of calendar time is the largest duty among them.
"""

from dataclasses import replace

from workbench.laws import Law
from workbench.parts.part import Model
from workbench.study.building.unit_laws import unit_law
from workbench.study.schema.arrays import Array
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit


def clock_units(study: Study, item: System | Unit) -> tuple[Unit, ...]:
    """The units that set the item's clock. A station's set that of its arrays."""
    owner = item if isinstance(item, Unit) else study.plan_owner(item)
    if isinstance(owner, Unit):
        return study.units_within([owner.id])
    if isinstance(owner, Array):
        return study.units_within(owner.unit_ids)
    arrays = filter(None, map(study.array, owner.item_ids))
    return study.units_within([*owner.item_ids, *(i for each in arrays for i in each.unit_ids)])


def operating_share(study: Study, item: System | Unit) -> float:
    if not study.has_duty:
        return 1.0
    return max((unit.duty for unit in clock_units(study, item)), default=1.0)


def on_clock(units: tuple[Unit, ...], share: float) -> tuple[Unit, ...]:
    """P(t) becomes P(t/share). Below a share of 1 every unit is a parts list."""
    if share == 1:
        return units
    return tuple(replace(unit, life_factor=unit.life_factor * share) for unit in units)


def operating_law(study: Study, item: System | Unit, unit: Unit, model: Model | None = None) -> Law:
    """The law of `unit` in the operating hours of the `item` that holds it."""
    share = operating_share(study, item)
    if share == 1:
        return unit_law(study, unit, model)
    restated = Study(settings=study.settings, units=on_clock(study.units_within([unit.id]), share))
    return unit_law(restated, restated.unit(unit.id) or unit, model)
