"""What a designer can change to meet the requirements, each in steps of round values."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from workbench.arrays.allocation import three_digit_step, three_digits
from workbench.common.errors import Place
from workbench.common.field_specs import Number
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PIECES, PLAIN, Measure
from workbench.common.places import caption_at, value_at
from workbench.study.building.unit_laws import unit_law
from workbench.study.editing.scaling import factor_limits, scaling_changes
from workbench.study.schema.arrays import Array
from workbench.study.schema.stations import Station, System
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

Changes = Sequence[tuple[Place, Any]]

# A unit that lives this many times longer is as good as one that never fails.
_FURTHEST_FACTOR = 1e6
_LIFE_STRIDE = 40
_FEWEST_EXTRA_UNITS = 10


@dataclass(frozen=True)
class Adjustment:
    """A higher step is more reliable. `start` is the step nearest to the value `now`."""

    label: str
    measure: Measure
    now: float
    steps: range
    start: int
    value: Callable[[int], float]
    changes: Callable[[int], Changes]
    stride: int = 1


def life_adjustment(study: Study, unit: Unit) -> Adjustment | None:
    """None for a unit that may never fail."""
    mean = unit_law(study, unit).mean_life()
    if math.isinf(mean):
        return None
    return _scaling(unit.name, HOURS, mean, study.units_within([unit.id]))


def joint_adjustment(study: Study, units: Sequence[Unit]) -> Adjustment:
    """One factor on the lives of all the units."""
    within = study.units_within(unit.id for unit in units)
    return _scaling(_("All unit types together"), PLAIN, 1.0, within)


def _scaling(label: str, measure: Measure, now: float, units: Sequence[Unit]) -> Adjustment:
    low, high = factor_limits(units)
    lowest = three_digit_step(now * max(low, 1 / _FURTHEST_FACTOR)) + 1
    highest = three_digit_step(now * min(high, _FURTHEST_FACTOR)) - 1
    return Adjustment(
        label,
        measure,
        now,
        range(lowest, max(lowest, highest) + 1),
        three_digit_step(now),
        three_digits,
        lambda step: scaling_changes(units, three_digits(step) / now),
        _LIFE_STRIDE,
    )


def redundancy_adjustments(study: Study, system: System) -> Iterator[Adjustment]:
    if isinstance(system, Array):
        yield from _array_adjustments(study, system)
        return
    yield from _reserves(study, system)
    for array in filter(None, map(study.array, system.item_ids)):
        for adjustment in _array_adjustments(study, array):
            label = _("“{array}”: {adjustment}").format(
                array=array.name, adjustment=adjustment.label
            )
            yield replace(adjustment, label=label)


def _reserves(study: Study, station: Station) -> Iterator[Adjustment]:
    for index, member in enumerate(station.members):
        if item := study.array(member.item) or study.unit(member.item):
            label = _("Member {number}, “{name}”: in reserve")
            place = (*station.place, "members", index, "reserve")
            yield _count(study, label.format(number=index + 1, name=item.name), place)


def _array_adjustments(study: Study, array: Array) -> Iterator[Adjustment]:
    criteria, at = array.criteria, (*array.place, "criteria")
    if criteria.by_levels:
        for index, level in enumerate(array.levels):
            if level.count > 1:
                label = _("{level}: may fail").format(level=_level_name(array, index))
                place = (*array.place, "levels", index, "allowed")
                yield _count(study, label, place, level.count - 1)
    if criteria.by_channels:
        label = _("Channels that may fail")
        yield _count(study, label, (*at, "allowed_channels"), array.channels - 1)
    if criteria.by_subarrays:
        subarrays = array.levels[0].count
        yield _count(study, _("Subarrays that may fail"), (*at, "allowed_subarrays"), subarrays - 1)
        label, most = _("Channels that may fail in a subarray"), array.channels // subarrays - 1
        yield _count(study, label, (*at, "allowed_in_subarray"), most)
    if criteria.by_transmit_range:
        label = _("Allowed loss of range, transmit only")
        yield _limit(study, label, (*at, "transmit_range_loss"), 10_000, range(10_000))
    if criteria.by_two_way_range:
        label = _("Allowed loss of range, two-way")
        yield _limit(study, label, (*at, "two_way_range_loss"), 10_000, range(10_000))
    if criteria.by_side_lobes:
        label = _("Allowed rise of the side lobes")
        yield _limit(study, label, (*at, "side_lobe_rise"), 100, range(1, 6001))
    # Range and side lobes are judged against the whole aperture, so no unit of it is an extra one.
    if not (criteria.by_transmit_range or criteria.by_two_way_range or criteria.by_side_lobes):
        only_top = criteria.by_channels or criteria.by_subarrays
        for index in range(1 if only_top else len(array.levels)):
            yield _extra_units(study, array, index)


def _most(study: Study, place: Place) -> int:
    field = caption_at(study, place)
    assert isinstance(field, Number) and field.most is not None
    return int(field.most)


def _count(study: Study, label: str, place: Place, most: float = math.inf) -> Adjustment:
    now = value_at(study, place)
    steps = range(int(min(most, _most(study, place))) + 1)
    return Adjustment(
        label, PIECES, now, steps, now, int, lambda step: [(place, step)], now // 8 + 1
    )


def _limit(study: Study, label: str, place: Place, steps_per_unit: int, steps: range) -> Adjustment:
    now, field = value_at(study, place), caption_at(study, place)
    assert isinstance(field, Number)
    start = round(now * steps_per_unit)
    return Adjustment(
        label,
        field.measure,
        now,
        steps,
        start,
        lambda step: step / steps_per_unit,
        lambda step: [(place, step / steps_per_unit)],
        start // 8 + 1,
    )


def _extra_units(study: Study, array: Array, index: int) -> Adjustment:
    """More units on a level, and as many more that may fail."""
    criteria, count = array.criteria, array.levels[index].count
    level, at = (*array.place, "levels", index), (*array.place, "criteria")
    # How much each figure grows with one more unit.
    growth: dict[Place, int] = {(*level, "count"): 1}
    if criteria.by_levels:
        growth[*level, "allowed"] = 1
    if criteria.by_channels:
        growth[*at, "allowed_channels"] = array.channels // count
    if criteria.by_subarrays:
        growth[*at, "allowed_subarrays"] = 1
    now = {place: value_at(study, place) for place in growth}
    fewer = min(count - 1, *(now[place] // each for place, each in growth.items()))
    more = min(
        max(count, _FEWEST_EXTRA_UNITS),
        *((_most(study, place) - now[place]) // each for place, each in growth.items()),
    )
    label = _("{level}: units fitted, with as many working as now")
    return Adjustment(
        label.format(level=_level_name(array, index)),
        PIECES,
        count,
        range(count - fewer, count + more + 1),
        count,
        int,
        lambda step: [
            (place, now[place] + (step - count) * each) for place, each in growth.items()
        ],
    )


def _level_name(array: Array, index: int) -> str:
    return array.levels[index].name or _("Level {number}").format(number=index + 1)
