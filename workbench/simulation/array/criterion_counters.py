"""Each rule as a count that an operator monitors, read from the units' failure times.

Times have a row for each history. `probes` are moments to look at, with a column for each, and
`wear` gives each slot's cumulative hazard over the time ahead, shaped like the probes.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import reduce

import numpy as np

from workbench.arrays.layout import Path
from workbench.arrays.rules import Count, Nested, Peak, Rule, Subarrays, TwoWay, whole_channels
from workbench.common.caches import computed_once
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.laws import Floats
from workbench.simulation.array.chances import at_most, at_most_of_unequal, pool_holds
from workbench.simulation.array.lives import Ints
from workbench.simulation.array.units import SlotState

Wear = Sequence[Floats]

_SCATTER = np.uint64(0x9E3779B97F4A7C15)  # 2⁶⁴ over the golden ratio
_ALL = slice(None)
_MANY_CHANNELS = 1000  # from here on, counting history by history is quick


class FailureTimes:
    """The failure times of a whole array. `counts` go by tier, and start with the array's 1.

    With `until`, its counters tell only whether and when the array fails by then, which is quicker.
    """

    def __init__(
        self, counts: Sequence[int], slot_states: Sequence[SlotState], until: Floats | None = None
    ) -> None:
        self.until = until
        self.counts, self.slot_states, self.rows = counts, slot_states, len(slot_states[0].ends)
        self.sizes = [math.prod(counts[: tier + 1]) for tier in range(len(counts))]

    def own(self, tier: int, path: Path = Path.EITHER, rows: Ints | slice = _ALL) -> Floats:
        held = [b.ends for b in self.slot_states if b.slot.tier == tier and path.holds(b.slot.name)]
        if not held:
            return np.full((self.rows, self.sizes[tier]), np.inf)[rows]
        return reduce(np.minimum, (each[rows] for each in held))

    def channels(self, path: Path, rows: Ints | slice = _ALL) -> Floats:
        times = self.own(1, path, rows)
        for tier in range(2, len(self.counts)):
            below = self.own(tier, path, rows).reshape(len(times), -1, self.counts[tier])
            times = np.minimum(times[..., None], below).reshape(len(times), -1)
        return times

    def may_lose(self, count: int, path: Path) -> Ints:
        """The rows in which so many channels may be out by `until`: overlaps count twice."""
        assert self.until is not None
        most = np.zeros(self.rows)
        for each in self.slot_states:
            if path.holds(each.slot.name):
                failed = [np.count_nonzero(row) for row in each.ends <= self.until[:, None]]
                most += np.multiply(failed, self.sizes[-1] // self.sizes[each.slot.tier])
        return np.flatnonzero(most >= count)

    def by_tier(self) -> list[Floats]:
        """Each tier's own times, with a common cause counted as a failure of the group's parent."""
        times = [self.own(tier) for tier in range(len(self.counts))]
        for tier in sorted({b.slot.tier for b in self.slot_states if b.slot.common_cause}):
            groups = self.own(tier).reshape(self.rows, -1, self.counts[tier])
            last = groups.max(axis=-1)
            is_last = groups == last[..., None]
            is_common = is_last.sum(axis=-1) > 1
            is_moved = (is_last & is_common[..., None]).reshape(self.rows, -1)
            times[tier] = np.where(is_moved, np.inf, times[tier])
            times[tier - 1] = np.minimum(times[tier - 1], np.where(is_common, last, np.inf))
        return times

    def earliest(self, times: Floats, count: int) -> Floats:
        """As `_earliest`, of times shaped (row, group, unit). With `until`, the last alone."""
        if self.until is None:
            return _earliest(times, count)
        has_enough = _passed(times, self.until[:, None])[:, 0] >= count
        last = np.full((*has_enough.shape, 1), np.inf)
        last[has_enough] = _earliest(times[has_enough], count)[:, -1:]
        return last

    def tier_wear(self, wear: Wear, path: Path = Path.EITHER) -> Floats:
        """By tier, with each common-cause share moved up to the parent."""
        total = np.zeros((len(self.counts), *wear[0].shape))
        for slot_state, own in zip(self.slot_states, wear, strict=True):
            if path.holds((slot := slot_state.slot).name):
                total[slot.tier] += (1 - slot.common_cause) * own
                total[slot.tier - 1] += slot.common_cause * own
        return total


def _earliest(times: Floats, count: int) -> Floats:
    """The first `count` along the last axis, with the latest of them last."""
    if count > times.shape[-1]:
        return np.concatenate([times, np.full((*times.shape[:-1], 1), np.inf)], axis=-1)
    return np.partition(times, count - 1, axis=-1)[..., :count]


def _passed(times: Floats, probes: Floats) -> Floats:
    """How many of each group's times have passed: (row, group, time) to (row, probe, group)."""
    has_passed = times[:, None] <= probes[:, :, None, None]
    if times.shape[-1] < 256:  # bytes add up twice as fast
        return np.asarray(np.einsum("...k->...", has_passed.view(np.uint8)), dtype=float)
    return np.asarray(has_passed.sum(axis=-1, dtype=np.int32), dtype=float)


def no_count_to_watch() -> InputError:
    return InputError(
        _(
            "The four strategies watch a count of failed units, and the criterion on the peak "
            "side lobe has no such count. Choose periodic service or running to failure, or "
            "switch that criterion off."
        )
    )


class CriterionCounter(ABC):
    """The array fails once the count exceeds `allowed`."""

    allowed: int

    @abstractmethod
    def broken(self) -> Floats: ...

    def reaches(self, count: int) -> Floats:
        """When the count first stands at 1 ≤ `count` ≤ `allowed` or above."""
        raise no_count_to_watch()

    def forecast(self, probes: Floats, wear: Wear) -> Floats:
        """The count that is expected after the time ahead."""
        raise no_count_to_watch()

    def survival(self, probes: Floats, wear: Wear) -> Floats:
        """The chance that the rule still holds after the time ahead."""
        raise no_count_to_watch()


class _Pooled(CriterionCounter):
    """Channels out under each unit of the tier `top`; the count is that of the worst."""

    def __init__(self, hardware: FailureTimes, allowed: int, path: Path, top: int = 0) -> None:
        self._hardware, self.allowed, self._path, self._top = hardware, allowed, path, top
        self._channels = hardware.channels(path).reshape(hardware.rows, hardware.sizes[top], -1)
        self._first = hardware.earliest(self._channels, allowed + 1)
        self.ends = self._first[..., -1]

    def broken(self) -> Floats:
        return np.asarray(self.ends.min(axis=1))

    def reaches(self, count: int) -> Floats:
        return np.asarray(_earliest(self._first, count)[..., -1].min(axis=1))

    def forecast(self, probes: Floats, wear: Wear) -> Floats:
        out = self._out(probes).max(axis=-1)
        lost = -np.expm1(-self._wear(wear)[self._top :].sum(axis=0))
        return np.asarray(out + (self._channels.shape[-1] - out) * lost)

    def survival(self, probes: Floats, wear: Wear) -> Floats:
        above = self._wear(wear)[: self._top].sum(axis=0)
        return np.asarray(self.each_holds(probes, wear).prod(axis=-1) * np.exp(-above))

    def each_holds(self, probes: Floats, wear: Wear) -> Floats:
        out, tiers = self._out(probes), self._wear(wear)[..., None]
        above = [
            (last.shape[-1] - _passed(last, probes), tiers[tier])
            for tier, last in self._last_channels.items()
            if tiers[tier].any()
        ]
        reserve, step = self._reserve(out, probes, wear)
        held = pool_holds(reserve, self._channels.shape[-1] - out, tiers[-1], above, step)
        return np.asarray(held * np.exp(-tiers[self._top]))

    def _reserve(self, out: Floats, probes: Floats, wear: Wear) -> tuple[Floats, Floats | None]:
        """The channels that may still go out, and the step in which they do if it is not 1."""
        return self.allowed - out, None

    def _out(self, probes: Floats) -> Floats:
        return _passed(self._first, probes)

    def _wear(self, wear: Wear) -> Floats:
        return self._hardware.tier_wear(wear, self._path)

    @computed_once
    def _last_channels(self) -> dict[int, Floats]:
        """When each unit of the tiers in between has no channel left to lose."""
        rows, groups, _each = self._channels.shape
        sizes = self._hardware.sizes
        return {
            tier: self._channels.reshape(rows, groups, sizes[tier] // groups, -1).max(axis=-1)
            for tier in range(self._top + 1, len(sizes) - 1)
        }


class _PooledUntil(CriterionCounter):
    """Most histories are far from the limit, and their channels' times are not worked out."""

    def __init__(self, hardware: FailureTimes, rule: Count) -> None:
        self.allowed, self._broken = rule.allowed, np.full(hardware.rows, np.inf)
        if (rows := hardware.may_lose(rule.allowed + 1, rule.path)).size:
            ends = _earliest(hardware.channels(rule.path, rows), rule.allowed + 1)[:, -1]
            self._broken[rows] = ends

    def broken(self) -> Floats:
        return self._broken


class _TwoWay(_Pooled):
    """The count is that of channels out on both paths which would leave the same reserve."""

    def __init__(self, hardware: FailureTimes, rule: TwoWay) -> None:
        channels = hardware.sizes[-1]
        self._limits, self._loss = rule.receive_limits(channels), rule.loss
        super().__init__(hardware, rule.balanced(channels), Path.SHARED)
        self._transmit, self._receive = (
            np.sort(_earliest(hardware.channels(path), most + 1))
            for path, most in ((Path.TRANSMIT, rule.most_transmit), (Path.RECEIVE, self._limits[0]))
        )

    def broken(self) -> Floats:
        return self._after(0)

    def reaches(self, count: int) -> Floats:
        return self._after(self.allowed + 1 - count)

    def _after(self, more: int) -> Floats:
        """From when the loss of so many more whole channels would break the rule."""
        limits = self._limits[more:] - more
        lost = np.where(limits < 0, 0.0, self._receive[:, np.maximum(limits, 0)])
        lost[:, 1:] = np.maximum(lost[:, 1:], self._transmit[:, : limits.size - 1])
        return np.asarray(np.minimum(lost.min(axis=1), self._transmit[:, limits.size - 1]))

    def _out(self, probes: Floats) -> Floats:
        transmit, receive = (_passed(t[:, None], probes) for t in (self._transmit, self._receive))
        slack = np.arange(self._limits.size) - self._limits
        most = np.searchsorted(slack, transmit - receive, side="right") - 1
        return np.asarray(np.maximum(self.allowed - (most - transmit), 0))

    def _reserve(self, out: Floats, probes: Floats, wear: Wear) -> tuple[Floats, Floats | None]:
        """The step keeps the variance of losses of a whole channel, two thirds and a third."""
        shared, transmit, receive = (
            self._hardware.tier_wear(wear, path)[-1][..., None]
            for path in (Path.SHARED, Path.TRANSMIT_ALONE, Path.RECEIVE_ALONE)
        )
        if not (transmit.any() or receive.any()):
            return self.allowed - out, None
        mean = shared + (2 * transmit + receive) / 3 + 1e-300
        step = (shared + (4 * transmit + receive) / 9 + 1e-300) / mean
        transmit, receive = (_passed(t[:, None], probes) for t in (self._transmit, self._receive))
        channels, counts = self._channels.shape[-1], np.arange(self._limits.size)
        limits = channels * (1 - (1 - self._loss) ** 4 / (1 - counts / channels) ** 2)
        return np.interp(transmit - receive, counts - limits, counts) - transmit, step

    def _wear(self, wear: Wear) -> Floats:
        """A channel lost on transmit costs twice the range of one lost on receive."""
        on = self._hardware.tier_wear
        return (2 * on(wear, Path.TRANSMIT) + on(wear, Path.RECEIVE)) / 3


class _Grouped(CriterionCounter):
    """Failed units of the highest level on which any may fail, in its worst group.

    `allowed` goes from the top level down. Its last level's units are pools, if those are given.
    """

    def __init__(
        self, hardware: FailureTimes, allowed: Sequence[int], pools: _Pooled | None
    ) -> None:
        self._hardware, self._allowed, self._pools = hardware, allowed, pools
        self._monitored = next((level for level, most in enumerate(allowed) if most), 0)
        self.allowed = allowed[self._monitored]
        self._units: dict[int, Floats] = {}
        self._first: dict[int, Floats] = {}
        times = pools.ends if pools else hardware.own(len(allowed))
        for level in reversed(range(len(allowed))):
            self._units[level] = times.reshape(hardware.rows, hardware.sizes[level], -1)
            self._first[level] = hardware.earliest(self._units[level], allowed[level] + 1)
            times = np.minimum(self._first[level][..., -1], hardware.own(level))
        self._broken = times[:, 0]

    def broken(self) -> Floats:
        return self._broken

    def reaches(self, count: int) -> Floats:
        return np.asarray(_earliest(self._first[self._monitored], count)[..., -1].min(axis=1))

    def forecast(self, probes: Floats, wear: Wear) -> Floats:
        level = self._monitored
        failed = _passed(self._first[level], probes)
        if level == len(self._allowed) - 1 and not self._pools:
            lost = -np.expm1(-self._hardware.tier_wear(wear)[-1])[..., None]
            expected = (self._hardware.counts[-1] - failed) * lost
        else:
            expected = self._unit_chances(level, probes, wear).sum(axis=-1)
        return np.asarray((failed + expected).max(axis=-1))

    def survival(self, probes: Floats, wear: Wear) -> Floats:
        return self._parents_hold(0, probes, wear)[..., 0]

    def _parents_hold(self, level: int, probes: Floats, wear: Wear) -> Floats:
        tiers, allowed = self._hardware.tier_wear(wear)[..., None], self._allowed[level]
        failed = _passed(self._first[level], probes)
        if level == len(self._allowed) - 1 and not self._pools:
            # Groups differ only in their failed count, so each count is worked out once.
            counts = np.arange(int(failed.max()) + 1)
            live = self._hardware.counts[-1] - counts
            table = at_most(allowed - counts, live, -np.expm1(-tiers[-1]))
            held = np.take_along_axis(table, failed.astype(np.int64), axis=-1)
        else:
            held = at_most_of_unequal(allowed - failed, self._unit_chances(level, probes, wear))
        return np.asarray(held * np.exp(-tiers[level]))

    def _unit_chances(self, level: int, probes: Floats, wear: Wear) -> Floats:
        """The chance that each unit of this level fails; 0 for those that already have."""
        if self._pools:
            held = self._pools.each_holds(probes, wear)
        else:
            held = self._parents_hold(level + 1, probes, wear)
        is_live = self._units[level][:, None] > probes[:, :, None, None]
        return np.asarray((1 - held).reshape(is_live.shape) * is_live)


class _PeakPassed(CriterionCounter):
    """It has no count to monitor, so the strategies that watch one are refused beforehand."""

    allowed = 0

    def __init__(self, hardware: FailureTimes, rule: Peak) -> None:
        times = hardware.by_tier()
        # One draw must last from a first failure until that unit is replaced, and no longer.
        # So it is read from the last digits of that failure's time.
        first = np.min([each.min(axis=1) for each in times], axis=0)
        draws = (first.view(np.uint64) * _SCATTER >> np.uint64(11)) / 2.0**53
        own = [times[tier] for tier in rule.limit.tiers]
        self._broken = np.minimum(
            rule.chances.passed_at(own, draws, hardware.until), times[0][:, 0]
        )

    def broken(self) -> Floats:
        return self._broken


def monitored_rules(rules: Sequence[Rule], counts: Sequence[int]) -> tuple[Rule, ...]:
    """The same rules, each in the form that has one count to monitor."""
    found: list[Rule] = []
    for rule in rules:
        if isinstance(rule, Subarrays) and len(counts) == 3:
            found.append(Nested((rule.allowed, rule.in_subarray)))
        elif isinstance(rule, TwoWay):
            most = whole_channels(1 - (1 - rule.loss) ** 2, math.prod(counts))
            found.append(TwoWay(rule.loss, max(most, rule.most_transmit)))
            if rule.most_transmit < most:
                found.append(Count(rule.most_transmit, Path.TRANSMIT))
        else:
            found.append(rule)
    return tuple(found)


def failure_time(rules: Sequence[Rule], hardware: FailureTimes) -> Floats:
    return np.asarray(np.min([counter_for(rule, hardware).broken() for rule in rules], axis=0))


def counter_for(rule: Rule, hardware: FailureTimes) -> CriterionCounter:
    match rule:
        case Count() if hardware.until is not None and hardware.sizes[-1] >= _MANY_CHANNELS:
            return _PooledUntil(hardware, rule)
        case Count():
            return _Pooled(hardware, rule.allowed, rule.path)
        case TwoWay():
            return _TwoWay(hardware, rule)
        case Peak():
            return _PeakPassed(hardware, rule)
        case Nested():
            return _Grouped(hardware, rule.allowed, None)
        case Subarrays():
            pools = _Pooled(hardware, rule.in_subarray, Path.EITHER, top=1)
            return _Grouped(hardware, (rule.allowed,), pools) if rule.allowed else pools
