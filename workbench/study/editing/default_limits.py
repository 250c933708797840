"""Failure criteria that are on with limits that nobody has typed."""

from workbench.common.field_specs import captions
from workbench.common.i18n import _
from workbench.common.places import with_value
from workbench.study.schema.arrays import NEW_ALLOWED, Array
from workbench.study.schema.criteria import Criteria
from workbench.study.schema.study import Study

_TICKS = tuple(name for name in captions(Criteria) if name.startswith("by_"))


def _limits(array: Array, tick: str) -> list[tuple[str, int, bool]]:
    """A criterion's limits on failed units: each one's name, its value, and if it is a default."""
    if tick == "by_levels":
        last = array.levels[-1:]
        return [
            (level.name, level.allowed, level.allowed in (0, NEW_ALLOWED * (level in last)))
            for level in array.levels
            if level.count > 1
        ]
    subarrays = array.levels[0].count if array.levels else 1
    totals = {
        "by_channels": {"allowed_channels": array.channels},
        "by_subarrays": {
            "allowed_subarrays": subarrays,
            "allowed_in_subarray": array.channels // subarrays,
        },
    }
    values = {
        n: getattr(array.criteria, n) for n, total in totals.get(tick, {}).items() if total > 1
    }
    return [(_(captions(Criteria)[n].label), value, not value) for n, value in values.items()]


def ticks_on(array: Array) -> list[str]:
    return [tick for tick in _TICKS if getattr(array.criteria, tick)]


def is_untouched(array: Array, tick: str) -> bool:
    """Whether the criterion has limits on failed units, and all are still the defaults."""
    limits = _limits(array, tick)
    return bool(limits) and all(is_default for _name, _value, is_default in limits)


def default_limits_text(array: Array, tick: str) -> str:
    """The limits that look left over: all of an untouched criterion, or else those of 0."""
    is_all = is_untouched(array, tick)
    limits = _limits(array, tick)
    return "; ".join(f"{name} — {value}" for name, value, _default in limits if is_all or not value)


def without_default_limits(before: Study, after: Study) -> tuple[Study, list[str]]:
    """A criterion that an edit switches on replaces the untouched ones. Gives what to say too."""
    said = []
    for array in after.arrays:
        old = before.array(array.id)
        if old is None or not set(ticks_on(array)) - set(ticks_on(old)):
            continue
        for tick in ticks_on(old):
            if getattr(array.criteria, tick) and is_untouched(array, tick):
                after = with_value(after, (*array.place, "criteria", tick), False)
                text = _(
                    "“{criterion}” is now off, as it still had its default limits ({limits}). "
                    "Tick it again if it applies too."
                )
                label = _(captions(Criteria)[tick].label)
                said.append(text.format(criterion=label, limits=default_limits_text(array, tick)))
    return after, said
