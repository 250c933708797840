"""Histories that keep what the in-service indices need: when they failed, and what they used."""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np

from workbench.laws import Floats
from workbench.maintenance.in_service.outcome import Grid
from workbench.simulation.array.durations import Durations
from workbench.simulation.array.histories import RunningHistories, Visit
from workbench.simulation.array.lives import Flags, Ints
from workbench.simulation.array.model import ArrayModel, is_monitored, too_many_events
from workbench.simulation.array.units import SlotState

KEPT_HISTORIES = 300
# Rough seconds, which must not depend on the machine. Of a step: for the batch, each history, each
# unit, and each piece that is replaced. Of a pass over reserved groups: for all, and each piece.
_PLAIN_STEP, _MONITORED_STEP = (2.5e-4, 3e-7, 6e-9, 1e-7), (2.5e-3, 4e-5, 2e-8, 3e-7)
_PASS = np.array([1.5e-4, 1.2e-7])
_SECONDS_TO_JUDGE, _MOST_SECONDS = 0.25, 20.0


class Total(IntEnum):
    """Of one history."""

    FAILURES = 0
    STOPPED = 1  # hours, with the waits
    WAITED = 2
    SERVICES = 3
    SERVICE_WORK = 4
    PIECES = 5


class Records:
    """Of all the histories so far. Lists hold a part for each step, and `used` goes by cell."""

    def __init__(self, grid: Grid, slots: int) -> None:
        self.grid, self.histories, self.seconds = grid, 0, 0.0
        self.failures: list[tuple[Ints, Floats]] = []
        self.lost: list[Floats] = []  # when an array stopped for good, for lack of spares
        self.batches: list[tuple[Ints, Floats, Floats]] = []
        # The visits to a failed array: the history, whether it has just failed, and the pieces.
        self.repairs: list[tuple[Ints, Flags, Floats]] = []
        self.causes, self.found_failed, self.serviced = np.zeros((3, slots))
        self.used, self.visits = np.zeros((2, slots, grid.edges.size - 1))

    def cells(self, times: Floats) -> Ints:
        """A service belongs to the cell that it ends, however the two times round."""
        edges = self.grid.edges
        return np.asarray(np.searchsorted(edges[1:-1], times - 1e-10 * edges[-1]))

    def repair_hours(self, durations: Durations) -> Floats:
        """Each history's stoppages, without the waits for spares."""
        if not self.repairs:
            return np.zeros(self.histories)
        numbers, has_failed, pieces = (np.concatenate(x) for x in zip(*self.repairs, strict=True))
        hours = np.where(has_failed, durations.emergency(pieces), durations.replacing(pieces))
        return np.asarray(np.bincount(numbers, hours, self.histories), dtype=float)


class RecordedHistories(RunningHistories):
    def __init__(self, model: ArrayModel, states: Sequence[SlotState], records: Records) -> None:
        super().__init__(model, model.setup.policies[0], states)
        self._records, self._first = records, records.histories
        self.totals = np.zeros((self.now.size, len(Total)))
        self._costs = _MONITORED_STEP if is_monitored(self.setup, self.policy) else _PLAIN_STEP
        self._units = max(sum(slot.size for slot in model.slots), int(np.prod(model.counts)))
        self._seconds = 0.0

    def finish(self) -> Floats:
        results = super().finish()
        self._records.histories += len(results)
        self._records.seconds += self._seconds
        return results

    def _step(self) -> None:
        fixed, each, unit, _piece = self._costs
        self._seconds += fixed + self.now.size * (each + unit * self._units)
        super()._step()
        done = 1 - (1 - self.now / self.setup.life).sum() / len(self.totals)
        if not self._first and self._seconds > max(_SECONDS_TO_JUDGE, _MOST_SECONDS * done):
            raise too_many_events()

    def _waited(self, hours: Floats, is_lost: Flags) -> None:
        if hours.any():
            self.totals[self._numbers, Total.STOPPED] += hours
            self.totals[self._numbers, Total.WAITED] += hours
            self._records.lost.append(self.now[is_lost])

    def _demanded(self, slot: int, rows: Ints, times: Floats) -> None:
        records, used = self._records, self._records.used[slot]
        used += np.bincount(records.cells(times), minlength=used.size)
        self.totals[self._numbers, Total.PIECES] += np.bincount(rows, minlength=self.now.size)

    def _visited(self, visit: Visit) -> None:
        records, numbers = self._records, self._numbers
        for state in self.slot_states:
            self._seconds += float(_PASS @ state.work)
            state.work = np.zeros_like(state.work)
        rows = np.flatnonzero(visit.has_failed | visit.is_service | visit.batch.any(axis=1))
        numbers, now, batch = numbers[rows], self.now[rows], visit.batch[rows]
        has_failed, is_service = visit.has_failed[rows], visit.is_service[rows]
        self._seconds += self._costs[3] * batch.sum()
        added = (
            has_failed,
            visit.stoppage[rows],
            visit.wait[rows],
            is_service,
            visit.work[rows],
            batch.sum(axis=1),
        )
        self.totals[numbers] += np.stack(added, axis=1)
        records.failures.append((self._first + numbers[has_failed], now[has_failed]))
        if (repaired := rows[~is_service]).size:
            pieces, is_new = visit.pieces[repaired], visit.has_failed[repaired]
            records.repairs.append((self._first + self._numbers[repaired], is_new, pieces))
            records.causes += visit.causes[repaired].sum(axis=0)
            records.found_failed += pieces[is_new].sum(axis=0)
        records.serviced += batch[is_service].sum(axis=0)
        cells = records.cells(now)
        for slot, pieces in enumerate(batch.T):
            np.add.at(records.used[slot], cells, pieces)
            np.add.at(records.visits[slot], cells[pieces > 0], 1.0)
        if (is_kept := self._first + numbers < KEPT_HISTORIES).any():
            records.batches.append((self._first + numbers[is_kept], now[is_kept], batch[is_kept]))
