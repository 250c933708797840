"""Histories of an array under each maintenance policy, from one visit straight to the next.

The clock is operating time: units do not age while the array is down. Deliveries go by the
calendar, which is ahead of that clock by the `lag`.
"""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from workbench.arrays.layout import Path
from workbench.common.cancellation import checkpoint
from workbench.laws import Floats
from workbench.simulation.array.condition_strategies import ConditionMonitor, calling_count
from workbench.simulation.array.criterion_counters import (
    CriterionCounter,
    FailureTimes,
    counter_for,
    failure_time,
)
from workbench.simulation.array.lives import Flags, Ints, KeySource, new_keys
from workbench.simulation.array.model import ArrayModel, is_monitored
from workbench.simulation.array.reserved_units import ReservedSlotState
from workbench.simulation.array.setup import Metric, Policy, Timeline
from workbench.simulation.array.stock import Store, latest_first
from workbench.simulation.array.units import SlotState, count_by_row
from workbench.simulation.workers import stream

_TOTALS = ("now", "down", "lag", "cost", "failures", "services", "spares", "whole_at", "periods")


class Visit(NamedTuple):
    """A row for each history. `causes`, `pieces` and `batch` have a column for each slot.

    `batch` leaves out the pieces that are replaced at once, which have their spares already.
    """

    is_service: Flags
    has_failed: Flags
    causes: Floats
    pieces: Floats
    batch: Floats
    stoppage: Floats
    wait: Floats
    work: Floats


def simulate(model: ArrayModel, seed: int, number: int) -> Floats:
    """Batch `number`, shaped (history, policy, metric)."""
    slot_states = new_slot_states(model, model.batch_size, stream(seed, number))
    return np.stack(
        [RunningHistories(model, each, slot_states).finish() for each in model.setup.policies],
        axis=1,
    )


def timeline(model: ArrayModel, policy: Policy, seed: int) -> Timeline:
    """One history in operating time, on the same lives under every policy."""
    run = _Recorded(model, policy, new_slot_states(model, 1, stream(seed)))
    run.finish()
    times, out = np.concatenate(run.times), np.concatenate(run.out).astype(float)
    return Timeline(times, out, np.array(run.serviced), np.array(run.failed))


def new_slot_states(
    model: ArrayModel, histories: int, random: np.random.Generator | KeySource
) -> list[SlotState]:
    draw = partial(new_keys, random) if isinstance(random, np.random.Generator) else random
    return [
        (ReservedSlotState if slot.copies else SlotState)(slot, histories, draw)
        for slot in model.slots
    ]


def causes_of(slot_states: Sequence[SlotState], now: Floats, has_failed: Flags) -> Floats:
    """Each slot's part in each history's failure: it has a position that failed just now."""
    causes, rows = np.zeros((now.size, len(slot_states))), np.flatnonzero(has_failed)
    for at, slot_state in enumerate(slot_states):
        causes[rows, at] = (slot_state.ends[rows] == now[rows, None]).any(axis=1)
    causes[rows] /= np.maximum(causes[rows].sum(axis=1, keepdims=True), 1)
    return causes


class RunningHistories:
    """The histories that are still going, each at its own time. `slot_states` stay unchanged."""

    now: Floats
    down: Floats
    lag: Floats
    cost: Floats
    failures: Floats
    services: Floats
    spares: Floats
    whole_at: Floats
    periods: Floats

    def __init__(self, model: ArrayModel, policy: Policy, slot_states: Sequence[SlotState]) -> None:
        self.model, self.setup, self.policy = model, model.setup, policy
        histories = len(slot_states[0].ends)
        self.slot_states = [
            slot_state.rows(np.ones(histories, dtype=bool)) for slot_state in slot_states
        ]
        if is_monitored(self.setup, policy):
            for slot_state in self._waiting:
                slot_state.keep_log()
        self._store = Store(list(model.stock.values()), histories) if model.stock else None
        self._is_batch = np.array([not slot.is_at_once for slot in model.slots])
        self._numbers, self._results = np.arange(histories), np.empty((histories, len(Metric)))
        for name in _TOTALS:
            setattr(self, name, np.zeros(histories))

    @property
    def _waiting(self) -> list[SlotState]:
        return [each for each in self.slot_states if not each.slot.is_at_once]

    @property
    def _at_once(self) -> dict[int, ReservedSlotState]:
        return {
            at: each
            for at, each in enumerate(self.slot_states)
            if isinstance(each, ReservedSlotState) and each.slot.is_at_once
        }

    def finish(self) -> Floats:
        while self._numbers.size:
            checkpoint()
            self._step()
        return self._results

    def _step(self) -> None:
        setup, now = self.setup, self.now
        scheduled = self._scheduled()
        until = scheduled if self.policy is Policy.PERIOD else None
        hardware = FailureTimes(self.model.counts, self.slot_states, until)
        counters = [counter_for(rule, hardware) for rule in self.model.rules]
        broken = np.min([each.broken() for each in counters], axis=0)
        is_down, never = broken <= now, np.full(now.size, np.inf)
        awaited = self._store.awaited() - self.lag if self._store else never
        delivery = np.maximum(awaited, now)
        called = self._called(counters, np.minimum(broken, setup.life), awaited < np.inf)
        stop = np.where(is_down, now, np.min([broken, delivery, scheduled, called], axis=0))
        is_lost = is_down & (awaited == np.inf)
        # A service that falls on the very end of the life is not made, however it rounds.
        is_over = is_lost | (stop >= setup.life * (1 - 1e-12))
        self.now = np.where(is_over & ~is_lost, setup.life, stop)
        waited = np.where(is_lost, setup.life - now, np.where(is_down, delivery - now, 0))
        self.down += waited
        self.lag += waited
        self._waited(waited, is_lost)
        self._passed(hardware, now)
        has_failed, is_scheduled = ~is_down & (broken <= stop), ~is_down & (scheduled <= stop)
        if self._at_once:
            has_failed &= self._is_broken_after_repairs()
        is_call = has_failed | is_scheduled | (~is_down & (called <= stop))
        flags = [is_down, has_failed, is_scheduled, is_call, is_call | is_down | (delivery <= stop)]
        self._visit(*(each & ~is_over for each in flags))
        if is_over.any():
            self._close(is_over)

    def _is_broken_after_repairs(self) -> Flags:
        """The step has gone to the failure that would come if no repair ended meanwhile."""
        for slot_state in self._at_once.values():
            slot_state.advance(self.now)
        hardware = FailureTimes(self.model.counts, self.slot_states, self.now)
        return failure_time(self.model.rules, hardware) <= self.now

    def _scheduled(self) -> Floats:
        """The next visit that is made whether or not anything has failed."""
        if self.policy is Policy.PERIOD and self.setup.period:
            return (self.periods + 1) * self.setup.period
        if self.policy is Policy.TIME:
            due = self.whole_at + self.model.gamma_life
            return np.where(due > self.now, due, np.inf)
        return np.full(self.now.size, np.inf)

    def _called(
        self, counters: Sequence[CriterionCounter], until: Floats, is_waiting: Flags
    ) -> Floats:
        """The failure at which the strategy calls. It makes no call while spares are awaited."""
        setup, policy, now = self.setup, self.policy, self.now
        if policy in (Policy.FAILURE, Policy.PERIOD) or not self._waiting:
            return np.full(now.size, np.inf)
        if self._at_once:
            # A piece that is being replaced anyway is no reason to call a service.
            hardware = FailureTimes(self.model.counts, self._waiting)
            counters = [counter_for(rule, hardware) for rule in self.model.rules]
        if is_monitored(setup, policy):
            until = np.where(is_waiting, now, np.maximum(until, now))
            return ConditionMonitor(
                setup, self._waiting, counters, now, self.whole_at, until
            ).first_call(policy)
        margin = 0 if policy is Policy.TIME else setup.margin
        calls = np.full(now.size, np.inf)
        for each in counters:
            if each.allowed:
                calls = np.minimum(calls, each.reaches(calling_count(each, margin)))
        is_overdue = calls <= now
        if policy is Policy.TIME:
            is_overdue |= self.whole_at + self.model.gamma_life <= now
        if (rows := np.flatnonzero(is_overdue & ~is_waiting)).size:
            # The last visit lacked spares, so the call is repeated at the next failure.
            ends = np.hstack([slot_state.ends[rows] for slot_state in self._waiting])
            calls[rows] = np.where(ends > now[rows, None], ends, np.inf).min(axis=1)
        return np.where(is_waiting, np.inf, calls)

    def _visit(
        self, is_down: Flags, has_failed: Flags, scheduled: Flags, is_call: Flags, is_visit: Flags
    ) -> None:
        setup, now, durations = self.setup, self.now, self.model.durations
        causes = causes_of(self.slot_states, now, has_failed)
        # A service leaves alone the pieces that are being replaced at once.
        times = {False: np.where(is_visit, now, -1.0), True: np.where(has_failed, now, -1.0)}
        places = [each.failed_pieces(times[each.slot.is_at_once]) for each in self.slot_states]
        is_whole = self._ration(self._store, places, is_call) if self._store else True
        pieces = np.zeros(causes.shape)
        for at, (slot_state, own) in enumerate(zip(self.slot_states, places, strict=True)):
            pieces[:, at] = count_by_row(own, now.size, slot_state.slot.pieces)
            if not setup.is_repaired_singly:
                slot_state.replace(own, now)
        batch = pieces * self._is_batch
        replaced, work = batch.sum(axis=1), durations.replacing(batch)
        is_service = ~is_down & ~has_failed & (scheduled | (replaced > 0))
        stoppage, wait = self._stoppage(has_failed, causes, pieces)
        stoppage, work = stoppage + work * is_down, work * is_service
        down = stoppage + setup.service_stops * (work + (setup.planned_time or 0.0) * is_service)
        replaced += self._demands()
        self.down += down
        if not setup.supplies:
            self.lag += down
        self.cost += setup.repair_cost * has_failed + setup.planned_cost * (is_service + replaced)
        self.failures += has_failed
        self.services += is_service
        self.spares += replaced
        self.periods += scheduled
        self.whole_at = np.where(is_whole & is_visit, now, self.whole_at)
        self._visited(Visit(is_service, has_failed, causes, pieces, batch, stoppage, wait, work))

    def _stoppage(self, has_failed: Flags, causes: Floats, pieces: Floats) -> tuple[Floats, Floats]:
        """The length of each emergency repair, and the wait for a spare within it."""
        if self.setup.is_repaired_singly:
            group = self._at_once[0]
            outages = group.repair_singly(np.where(has_failed, self.now, -1.0))
            return outages * (group.slot.outage or 0.0), outages * group.slot.wait
        wait = causes @ np.array([slot.wait for slot in self.model.slots])
        return has_failed * self.model.durations.emergency(pieces) + wait, wait

    def _demands(self) -> Floats:
        """The spares that pieces replaced at once have taken in this step."""
        counts = np.zeros(self.now.size)
        for at, slot_state in self._at_once.items():
            rows, times = slot_state.take_demands()
            counts += np.bincount(rows, minlength=counts.size)
            self._demanded(at, rows, times)
        return counts

    def _ration(self, store: Store, places: list[Ints], is_call: Flags) -> Flags:
        """Cuts `places` down to the units that get a spare; tells where none is left failed."""
        calendar = self.now + self.lag
        store.receive(calendar)
        failed = np.zeros_like(store.shelf)
        for column, kind in enumerate(self.model.stock):
            own = [
                (at, slot_state)
                for at, slot_state in enumerate(self.slot_states)
                if slot_state.slot.kind == kind and not slot_state.slot.is_at_once
            ]
            rows = np.concatenate([places[at] // state.slot.pieces for at, state in own])
            times = np.concatenate([state.failure_times(places[at]) for at, state in own])
            failed[:, column] = np.bincount(rows, minlength=calendar.size)
            is_fitted = latest_first(rows, times, store.shelf[:, column])
            for at, _slot_state in own:
                size = places[at].size
                places[at], is_fitted = places[at][is_fitted[:size]], is_fitted[size:]
        fitted = np.minimum(failed, store.shelf)
        store.settle(fitted, failed - fitted, is_call, calendar)
        return np.asarray((failed == fitted).all(axis=1))

    def _close(self, is_over: Flags) -> None:
        setup, kept = self.setup, ~is_over
        figures = {
            Metric.UTILISATION: self.now / (self.now + self.down),
            Metric.COST_PER_HOUR: (self.cost + setup.downtime_cost * self.down) / setup.life,
            Metric.FAILURES: self.failures,
            Metric.SERVICES: self.services,
            Metric.SPARES: self.spares,
        }
        for metric, values in figures.items():
            self._results[self._numbers[is_over], metric] = values[is_over]
        self._numbers = self._numbers[kept]
        for name in _TOTALS:
            setattr(self, name, getattr(self, name)[kept])
        self.slot_states = [slot_state.rows(kept) for slot_state in self.slot_states]
        if self._store:
            self._store.keep(kept)

    def _passed(self, hardware: FailureTimes, since: Floats) -> None:
        """The clock has moved on from `since`. For a run that keeps a record."""

    def _waited(self, hours: Floats, is_lost: Flags) -> None:
        """Failed arrays have waited for spares, some for good. For a run that keeps a record."""

    def _demanded(self, slot: int, rows: Ints, times: Floats) -> None:
        """Pieces that are replaced at once have failed. For a run that keeps a record."""

    def _visited(self, visit: Visit) -> None:
        """A visit has just ended. For a run that keeps a record."""


class _Recorded(RunningHistories):
    def __init__(self, model: ArrayModel, policy: Policy, slot_states: Sequence[SlotState]) -> None:
        super().__init__(model, policy, slot_states)
        self.times: list[Floats] = []
        self.out: list[Ints] = []
        self.serviced: list[float] = []
        self.failed: list[float] = []

    def _passed(self, hardware: FailureTimes, since: Floats) -> None:
        channels = hardware.channels(Path.EITHER)[0]
        lost = np.sort(channels[channels <= self.now[0]])
        times = np.unique(np.append(lost[lost > since[0]], since[0]))
        self.times.append(times)
        self.out.append(np.searchsorted(lost, times, side="right"))

    def _visited(self, visit: Visit) -> None:
        self.serviced += self.now[visit.is_service].tolist()
        self.failed += self.now[visit.has_failed].tolist()

    def finish(self) -> Floats:
        results = super().finish()
        self.times.append(np.array([self.setup.life]))
        self.out.append(self.out[-1][-1:])
        return results
