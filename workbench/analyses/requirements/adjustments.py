"""What can be changed in a design to meet the requirements, each in steps of round values."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto

from workbench.analyses.requirements.trials import Changes
from workbench.arrays.allocation import three_digit_step, three_digits
from workbench.common.errors import Place
from workbench.common.field_specs import Number, captions
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PIECES, PLAIN, Measure
from workbench.common.places import caption_at, value_at
from workbench.study.building.clocks import operating_law
from workbench.study.building.inventory import arrays_of
from workbench.study.editing.plans import units_in_use
from workbench.study.editing.scaling import factor_limits, scaling_changes
from workbench.study.schema.arrays import Array, ArrayLevel, reserve_field
from workbench.study.schema.stations import Station, System
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

# A unit that lives this many times longer is as good as one that never fails.
_FURTHEST_FACTOR = 1e6
DIGITS_STRIDE = 40
_FEWEST_EXTRA_UNITS = 10
_MOST_ADDED_RESERVE = 3


class AdjustmentKind(Enum):
    LIFE = auto()
    LIMIT = auto()  # of what may fail: a lower one leaves less to restore
    RESERVE = auto()
    PERIOD = auto()
    SERVICE = auto()  # as the period, it leaves the lives from new as they are


@dataclass(frozen=True)
class Adjustment:
    """A higher step is more reliable. `start` is the step nearest to the value `now`.

    `words` stand for the values that are no numbers. One that `is_remedy` has nothing to relax.
    """

    kind: AdjustmentKind
    label: str
    measure: Measure
    now: float
    steps: range
    start: int
    value: Callable[[int], float]
    changes: Callable[[int], Changes]
    stride: int = 1
    is_remedy: bool = False
    words: Mapping[float, str] = field(default_factory=dict)
    times: Sequence[tuple[str, float]] = ()  # those that a joint one scales, by their labels

    @property
    def is_joint(self) -> bool:
        """Whether it is one factor on several inputs."""
        return (
            self.kind in (AdjustmentKind.LIFE, AdjustmentKind.SERVICE)
            and self.measure is PLAIN
            and not self.words
        )


def life_adjustment(study: Study, unit: Unit, system: System | None = None) -> Adjustment | None:
    """In the operating hours of `system`, or the unit's own. None if it may never fail."""
    mean = operating_law(study, system or unit, unit).mean_life()
    if math.isinf(mean):
        return None
    return _scaling(unit.name, HOURS, mean, study.units_within([unit.id]))


def joint_adjustment(study: Study, units: Sequence[Unit]) -> Adjustment:
    """One factor on the lives of all the units."""
    within = study.units_within(unit.id for unit in units)
    return _scaling(_("All unit types together"), PLAIN, 1.0, within)


def weighted_adjustment(units: Sequence[Unit], changes: Callable[[float], Changes]) -> Adjustment:
    """One factor, of which `changes` gives each of the units a part."""
    # Rounding may carry a life up to 1 %, or ten steps, further than the factor does.
    joint = _scaling(_("All unit types together"), PLAIN, 1.0, units)
    steps = joint.steps[:-10] or joint.steps
    return replace(joint, steps=steps, changes=lambda step: changes(three_digits(step)))


def _scaling(label: str, measure: Measure, now: float, units: Sequence[Unit]) -> Adjustment:
    low, high = factor_limits(units)
    lowest = three_digit_step(now * max(low, 1 / _FURTHEST_FACTOR)) + 1
    highest = three_digit_step(now * min(high, _FURTHEST_FACTOR)) - 1
    return Adjustment(
        AdjustmentKind.LIFE,
        label,
        measure,
        now,
        range(lowest, max(lowest, highest) + 1),
        three_digit_step(now),
        three_digits,
        lambda step: scaling_changes(units, three_digits(step) / now),
        DIGITS_STRIDE,
    )


def redundancy_adjustments(study: Study, system: System) -> Iterator[Adjustment]:
    if isinstance(system, Station):
        yield from _reserves(study, system)
    for array in arrays_of(study, system):
        for adjustment in (*_array_adjustments(study, array), *_slot_reserves(study, array)):
            label = _("“{array}”: {adjustment}").format(
                array=array.name, adjustment=adjustment.label
            )
            yield adjustment if array is system else replace(adjustment, label=label)
    for unit in study.units_within(each.id for each in units_in_use(study, system)):
        yield from _inner_reserves(study, unit)


def _reserves(study: Study, station: Station) -> Iterator[Adjustment]:
    for index, member in enumerate(station.members):
        if item := study.array(member.item) or study.unit(member.item):
            label = _("Member {number}, “{name}”: in reserve")
            place = (*station.place, "members", index, "reserve")
            adjustment = _count(study, label.format(number=index + 1, name=item.name), place)
            yield replace(adjustment, kind=AdjustmentKind.RESERVE)


def _slot_reserves(study: Study, array: Array) -> Iterator[Adjustment]:
    for slot in array.slots():
        label = _("{level}, {slot}: in reserve").format(
            level=_level_name(array, slot.level), slot=_(captions(ArrayLevel)[slot.name].label)
        )
        place = (*array.place, "levels", slot.level, reserve_field(slot.name), "reserve")
        yield _added_reserve(study, label, place)


def _inner_reserves(study: Study, unit: Unit) -> Iterator[Adjustment]:
    for index, part in enumerate(unit.parts if unit.law is None else ()):
        if part.quantity and (inner := study.unit(part.module)):
            label = _("“{unit}”, row {row}, “{inner}”: in reserve")
            label = label.format(unit=unit.name, row=index + 1, inner=inner.name)
            yield _added_reserve(study, label, (*unit.place, "parts", index, "reserve"))


def _added_reserve(study: Study, label: str, place: Place) -> Adjustment:
    now = value_at(study, place) or 0
    adjustment = _count(study, label, place, now + _MOST_ADDED_RESERVE)
    return replace(adjustment, kind=AdjustmentKind.RESERVE, is_remedy=not now)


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
    by_range = criteria.by_transmit_range or criteria.by_two_way_range
    if not (by_range or criteria.by_side_lobes or criteria.by_peak):
        only_top = criteria.by_channels or criteria.by_subarrays
        for index in range(1 if only_top else len(array.levels)):
            yield _extra_units(study, array, index)


def _most(study: Study, place: Place) -> int:
    number = caption_at(study, place)
    assert isinstance(number, Number) and number.most is not None
    return int(number.most)


def _count(study: Study, label: str, place: Place, most: float = math.inf) -> Adjustment:
    now = value_at(study, place) or 0
    steps = range(int(min(most, _most(study, place))) + 1)
    return Adjustment(
        AdjustmentKind.LIMIT,
        label,
        PIECES,
        now,
        steps,
        now,
        int,
        lambda step: [(place, step)],
        now // 8 + 1,
    )


def _limit(study: Study, label: str, place: Place, steps_per_unit: int, steps: range) -> Adjustment:
    now, number = value_at(study, place), caption_at(study, place)
    assert isinstance(number, Number)
    start = round(now * steps_per_unit)
    return Adjustment(
        AdjustmentKind.LIMIT,
        label,
        number.measure,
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
        AdjustmentKind.RESERVE,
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
