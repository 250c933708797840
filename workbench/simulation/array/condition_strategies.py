"""Strategies 2 and 4: what an operator concludes from the log after each failure."""

from collections.abc import Sequence

import numpy as np
from scipy.special import gammaincinv

from workbench.laws import Floats
from workbench.maintenance.strategies import FEW_FAILURES
from workbench.simulation.array.criterion_counters import CriterionCounter
from workbench.simulation.array.lives import Flags
from workbench.simulation.array.setup import Policy, Setup
from workbench.simulation.array.units import SlotState

AGE_BANDS = 24
PROBES = 8
_HORIZON_ROUNDS = 4


def calling_count(counter: CriterionCounter, margin: int) -> int:
    """With a count of 0 there is nothing to replace, whatever the margin."""
    return max(counter.allowed - margin, 1)


class _Log:
    """One slot's failures up to `until`, in their order, and its units in bands of age."""

    def __init__(self, slot_state: SlotState, now: Floats, until: Floats) -> None:
        assert slot_state.born is not None
        self.slot_state, self.law, size, histories = (
            slot_state,
            slot_state.slot.law,
            slot_state.slot.size,
            now.size,
        )
        places = slot_state.failed(until)
        rows = places // size
        counts = np.bincount(rows, minlength=histories)
        columns = np.arange(places.size) - (counts.cumsum() - counts)[rows]
        width = int(counts.max())
        times, held = np.full((histories, width), np.inf), np.zeros((histories, width), np.int64)
        times[rows, columns], held[rows, columns] = slot_state.ends.take(places), places
        order = times.argsort(axis=1)
        self.times, held = np.take_along_axis(times, order, 1), np.take_along_axis(held, order, 1)
        born = slot_state.born.take(held)
        lives = np.where(self.times < np.inf, self.times - born, 0)
        # The running sums below start with the state before the first failure.
        self._worn = _running(self.law.cumulative(lives))
        if self.law.rate is not None:
            # Ages do not matter, and the exposure needs only their mean.
            self._births = slot_state.born.sum(axis=1, keepdims=True) - _running(born)
            return
        ages = now[:, None] - slot_state.born
        if size <= AGE_BANDS:
            count, bands = size, np.tile(np.arange(size), (histories, 1))
        else:
            oldest = np.maximum(ages.max(axis=1, keepdims=True), 1e-100)
            count, bands = AGE_BANDS, (ages * ((AGE_BANDS - 0.5) / oldest)).astype(np.int64)
        failed_bands = bands.take(held)
        cells = (bands + count * np.arange(histories)[:, None]).ravel()
        self._units = np.bincount(cells, minlength=histories * count).reshape(histories, 1, count)
        births = np.bincount(cells, slot_state.born.ravel(), histories * count)
        self._births = births.reshape(self._units.shape) / np.maximum(self._units, 1)
        self._gone = np.zeros((histories, width + 1, count), dtype=np.int32)
        self._gone[np.arange(histories)[:, None], np.arange(1, width + 1), failed_bands] = 1
        np.cumsum(self._gone, axis=1, out=self._gone)

    def look(self, probes: Floats) -> None:
        """Sets the attributes that say how things stand at each probe."""
        rows = np.arange(len(probes))[:, None]
        down = (self.times[:, None] <= probes[..., None]).sum(axis=-1, dtype=np.int32)
        self.working = self.slot_state.slot.size - down
        self.failures = self.slot_state.replaced[:, None] + down
        self.has_just_failed = np.zeros(probes.shape, dtype=bool)
        if self.times.size:
            self.has_just_failed = self.times[rows, np.maximum(down - 1, 0)] == probes
        if self.law.rate is not None:
            running = self.law.rate * (self.working * probes - self._births[rows, down])
        else:
            self._live = self._units - self._gone[rows, down]
            self._ages = np.maximum(probes[..., None] - self._births, 0)
            self._wear = self.law.cumulative(self._ages)
            running = (self._live * self._wear).sum(axis=-1)
        self.exposure = self.slot_state.exposure[:, None] + self._worn[rows, down] + running

    def wear(self, ahead: Floats, factor: Floats) -> Floats:
        """−ln of the mean chance that a working unit lasts the time ahead."""
        if self.law.rate is not None:
            return self.law.rate * factor * ahead
        added = np.maximum(self.law.cumulative(self._ages + ahead[..., None]) - self._wear, 0)
        lost = (self._live * -np.expm1(-factor[..., None] * added)).sum(axis=-1)
        return np.asarray(-np.log1p(-np.minimum(lost / np.maximum(self.working, 1), 1 - 1e-15)))


def _running(values: Floats) -> Floats:
    sums = np.zeros((len(values), values.shape[1] + 1))
    np.cumsum(values, axis=1, out=sums[:, 1:])
    return sums


class ConditionMonitor:
    """The failures after `now` and up to `until`, as they would be seen one by one."""

    def __init__(
        self,
        setup: Setup,
        slot_states: Sequence[SlotState],
        counters: Sequence[CriterionCounter],
        now: Floats,
        whole_at: Floats,
        until: Floats,
    ) -> None:
        self._setup, self._counters, self._now, self._whole_at = setup, counters, now, whole_at
        self._logs = [_Log(slot_state, now, until) for slot_state in slot_states]

    def first_call(self, policy: Policy) -> Floats:
        """An even spread of the failures is examined, then those before the first that calls."""
        times = np.sort(np.hstack([log.times for log in self._logs]), axis=1)
        rows, calls = np.arange(len(times)), np.full(len(times), np.inf)
        low, high = (times <= self._now[:, None]).sum(axis=1), (times < np.inf).sum(axis=1)
        while (is_open := low < high).any():
            steps = np.arange(1, min(PROBES, int((high - low).max())) + 1)
            picks = low[:, None] + ((high - low)[:, None] * steps - 1) // steps.size
            probes = times[rows[:, None], np.clip(picks, 0, times.shape[1] - 1)]
            probes = np.where(is_open[:, None], probes, self._now[:, None])
            is_due = self.is_due(policy, probes) & is_open[:, None]
            first, is_found = is_due.argmax(axis=1), is_due.any(axis=1)
            calls = np.where(is_found, probes[rows, first], calls)
            low = np.where(first > 0, picks[rows, first - 1] + 1, low)
            high = np.where(is_found, picks[rows, first], low)
        return calls

    def is_due(self, policy: Policy, probes: Floats) -> Flags:
        setup = self._setup
        for log in self._logs:
            log.look(probes)
        if policy is Policy.FORECAST:
            wear = self._wear(np.full(probes.shape, setup.lead_time), self._factors(True))
            due = [
                g.forecast(probes, wear) >= calling_count(g, setup.margin) for g in self._counters
            ]
            return np.asarray(np.any(due, axis=0))
        return self.survival(probes) <= setup.gamma

    def survival(self, probes: Floats) -> Floats:
        setup = self._setup
        factors = self._factors(setup.rule == "bound")
        if setup.rule == "conditional":
            given = setup.horizon or setup.lead_time
            ahead = np.full(probes.shape, given) if given else self._next_failure(probes, factors)
            wear = self._wear(ahead, factors)
        else:
            worked = probes - self._whole_at[:, None]
            wear = [
                np.minimum(factor * log.law.cumulative(worked), 1e3)
                for log, factor in zip(self._logs, factors, strict=True)
            ]
            probes = np.full(probes.shape, -1.0)  # before any failure: a new array
        return np.asarray(np.min([each.survival(probes, wear) for each in self._counters], axis=0))

    def _wear(self, ahead: Floats, factors: Sequence[Floats]) -> list[Floats]:
        return [log.wear(ahead, factor) for log, factor in zip(self._logs, factors, strict=True)]

    def _factors(self, is_cautious: bool) -> list[Floats]:
        """Each slot's estimated hazard over its design hazard, from all units of its type."""
        found = {}
        for kind in {log.slot_state.slot.kind for log in self._logs}:
            logs = [log for log in self._logs if log.slot_state.slot.kind == kind]
            failures = np.sum([log.failures for log in logs], axis=0)
            exposure = np.maximum(np.sum([log.exposure for log in logs], axis=0), 1e-30)
            if is_cautious:
                # Observation after the last failure adds two degrees of freedom.
                is_later = ~np.any([log.has_just_failed for log in logs], axis=0)
                bound = gammaincinv(failures + is_later, self._setup.confidence)
                failures = np.where(failures > FEW_FAILURES, bound, failures)
            found[kind] = np.where(failures > 0, failures / exposure, 1.0)
        return [found[log.slot_state.slot.kind] for log in self._logs]

    def _next_failure(self, probes: Floats, factors: Sequence[Floats]) -> Floats:
        """The time in which one more unit is expected to fail, by secants on log scales."""
        failures = np.sum([log.failures for log in self._logs], axis=0)
        working = sum(log.working for log in self._logs if log.law.rate != 0)
        target = np.clip(np.asarray(working) - 0.5, 0.5, 1)
        ahead = np.maximum(probes, 1e-12 * self._setup.life) / np.maximum(failures, 1)
        slope, step, before = np.ones(probes.shape), None, np.zeros(probes.shape)
        for _round in range(_HORIZON_ROUNDS):
            wear = zip(self._logs, self._wear(ahead, factors), strict=True)
            expected = np.sum([log.working * -np.expm1(-own) for log, own in wear], axis=0)
            excess = np.log(np.maximum(expected, 1e-30) / target)
            if step is not None:
                slope = np.clip((excess - before) / np.where(step == 0, 1, step), 0.3, 30)
            step, before = np.clip(-excess / slope, -3, 3), excess
            ahead = ahead * np.exp(step)
        return np.asarray(ahead)
