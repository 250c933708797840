"""A slot whose positions hold a reserve, or whose pieces are replaced at once."""

import copy

import numpy as np

from workbench.common.cancellation import checkpoint
from workbench.laws import Floats
from workbench.simulation.array.copies import FAILED, Copies
from workbench.simulation.array.lives import Flags, Ints, KeySource
from workbench.simulation.array.units import SimulatedSlot, SlotState


class ReservedSlotState(SlotState):
    """Where pieces are replaced at once, a time to come in `ends` is only the earliest possible.

    It is the position's failure if no repair ends first, so `advance` to it and look again.
    `work` counts the passes over groups, and the pieces in them.
    """

    def __init__(self, slot: SimulatedSlot, histories: int, draw: KeySource) -> None:
        assert slot.copies is not None
        self.slot, groups = slot, histories * slot.size
        self._copies = Copies(
            slot.copies, groups, lambda each: draw((histories, slot.size * each)).reshape(-1, each)
        )
        self._own_ends = self._copies.unrepaired_ends()
        self.born = None
        self.replaced, self.exposure = np.zeros((2, histories))
        self.work = (2 + slot.copies.passes_ahead) * np.array([1, histories * slot.pieces])
        self._demands: list[tuple[Ints, Floats]] = []
        self._combine()

    def rows(self, kept: Flags) -> "ReservedSlotState":
        other, groups = copy.copy(self), np.flatnonzero(kept.repeat(self.slot.size))
        other._copies, other._own_ends = self._copies.take(groups), self._own_ends[groups]
        other.born = None if self.born is None else self.born[kept]
        other.replaced, other.exposure = self.replaced[kept], self.exposure[kept]
        other._demands = []
        other._combine()
        return other

    def advance(self, times: Floats) -> None:
        until = times.repeat(self.slot.size)
        groups = touched = np.flatnonzero(self._copies.next <= until)
        while groups.size:
            checkpoint()
            part = self._copies.take(groups)
            now = part.next
            self._note(groups, part.step(), now)
            self._put(groups, part)
            groups = groups[part.next <= until[groups]]
        # With no repairs, the ends were exact already.
        if self.slot.is_at_once:
            self._look_ahead(touched, self._copies.take(touched))
            self._combine()

    def take_demands(self) -> tuple[Ints, Floats]:
        """The history and the time of each piece that has called for a spare since last asked."""
        found, self._demands = [(np.zeros(0, np.int64), np.zeros(0)), *self._demands], []
        rows, times = zip(*found, strict=True)
        return np.concatenate(rows), np.concatenate(times)

    def failed_pieces(self, times: Floats) -> Ints:
        if not self.slot.is_at_once:
            self.advance(times)
        has_passed = (self.ends <= times[:, None]).ravel()
        if self.slot.common_cause:
            struck = np.flatnonzero(has_passed & (self._copies.down_at == np.inf))
            part, now = self._copies.take(struck), times[struck // self.slot.size]
            failed = part.status < FAILED
            part.fail(failed, now)
            self._note(struck, failed, now)
            self._put(struck, part)
            self._own_ends[struck] = self.ends.take(struck)
        is_visited = (times >= 0).repeat(self.slot.size)
        return np.flatnonzero(((self._copies.status >= FAILED) & is_visited).T)

    def failure_times(self, places: Ints) -> Floats:
        groups, copies = np.divmod(places, len(self._copies.status))
        return np.asarray(self._copies.since[copies, groups])

    def replace(self, places: Ints, now: Floats) -> None:
        total = len(self._copies.status)
        groups, columns = np.unique(places // total, return_inverse=True)
        rows, new = groups // self.slot.size, np.zeros((total, groups.size), dtype=bool)
        new[places % total, columns] = True
        if self.born is not None:
            # For the operator's estimates, a position that gets a piece is a new one.
            ends = self.ends.take(groups)
            wear = self.slot.law.cumulative(np.minimum(ends, now[rows]) - self.born.take(groups))
            self.exposure += np.bincount(rows, wear, now.size)
            self.replaced += np.bincount(rows, ends <= now[rows], now.size)
            self.born.ravel()[groups] = now[rows]
        part = self._copies.take(groups)
        part.fit(new, now[rows])
        self._put(groups, part)
        self._look_ahead(groups, part)
        self._combine()

    def repair_singly(self, now: Floats) -> Floats:
        """Ends repairs until each lone group works. Tells the mean time, in outages of a piece."""
        outages = np.zeros(now.size)
        while (groups := np.flatnonzero(self._copies.down_at <= now)).size:
            part = self._copies.take(groups)
            outages[groups] += 1 / part.end_first_repair(now[groups])
            self._put(groups, part)
            self._look_ahead(groups, part)
        self._combine()
        return outages

    def _put(self, groups: Ints, part: Copies) -> None:
        self._copies.put(groups, part)
        self.work = self.work + np.array([1, part.status.size])

    def _look_ahead(self, groups: Ints, part: Copies) -> None:
        self._own_ends[groups] = part.unrepaired_ends()
        if groups.size:
            self.work = self.work + part.rules.passes_ahead * np.array([1, part.status.size]) // 2

    def _note(self, groups: Ints, failed: Flags, now: Floats) -> None:
        if self.slot.is_at_once:
            columns = np.flatnonzero(failed) % max(groups.size, 1)
            self._demands.append((groups[columns] // self.slot.size, now[columns]))

    def _combine(self) -> None:
        """The level's common cause is that share of the failures of a group's first position.

        The same share of the other positions' failures does not count, so each keeps its rate.
        """
        slot, ends = self.slot, self._own_ends
        if slot.common_cause:
            copies, uncounted = self._copies, np.full(ends.size, np.inf)
            if slot.is_at_once:
                uncounted = np.where(copies.down_at < np.inf, copies.next, ends)
            spreads = copies.spreads(slot.common_cause)
            shocks = np.where(spreads, ends, uncounted)[:: slot.group]
            own = np.where(spreads, uncounted, ends)
            ends = np.minimum(own, shocks.repeat(slot.group))
        self.ends = ends.reshape(-1, slot.size)
