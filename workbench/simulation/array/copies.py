"""Many k + n groups of pieces, each taken from one event of its own to the next."""

import copy
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from workbench.laws import Floats
from workbench.maintenance.in_service.model import Reserve
from workbench.simulation.array.lives import Flags, Ints, Keys, LifeSampler, next_keys, uniforms

WORKING, WAITING, FAILED, IN_REPAIR = range(4)
_ARRAYS = ("status", "due", "since", "left", "keys", "shock", "group_keys", "down_at", "next")
_SHOCK, _SWITCH, _SPREAD = range(3)
_PER_GROUP = 3


@dataclass(frozen=True, eq=False)
class CopyRules:
    """`outage` is the mean time of a repair, for pieces that are replaced at once."""

    reserve: Reserve
    lives: LifeSampler
    shocks: LifeSampler | None
    outage: float | None
    is_in_turn: bool
    shortest: float

    @property
    def are_all_working(self) -> bool:
        """Hot copies behind a perfect switch need not be told from working ones."""
        return not self.reserve.spare or (self.reserve.ageing == 1 and self.reserve.switch == 1)

    @property
    def passes_ahead(self) -> int:
        """The most events that looking ahead to a group's failure steps through."""
        return 0 if self.are_all_working else self.reserve.spare + 1


class Copies:
    """A column for each group, and a row for each copy.

    `due` is a copy's failure or the end of its repair, and `since` when it began to wait or
    failed. A waiting copy had `left` hours of work in it then. `next` is the group's next event.
    """

    def __init__(self, rules: CopyRules, groups: int, draw: Callable[[int], Keys]) -> None:
        """`draw` gives so many keys for each group."""
        self.rules, shape = rules, (rules.reserve.total, groups)
        keys = np.ascontiguousarray(draw(shape[0] + _PER_GROUP).T)
        self.keys, self.group_keys = keys[_PER_GROUP:], keys[:_PER_GROUP]
        self.status = np.full(shape, FAILED, dtype=np.int8)
        self.due, self.since, self.left = np.zeros((3, *shape))
        self.shock, self.down_at, self.next = np.full((3, groups), np.inf)
        self._restart_shocks(np.ones(groups, dtype=bool), np.zeros(groups))
        self.fit(np.ones(shape, dtype=bool), np.zeros(groups))

    def take(self, groups: Ints) -> "Copies":
        other = copy.copy(self)
        for name in _ARRAYS:
            setattr(other, name, getattr(self, name).take(groups, axis=-1))
        return other

    def put(self, groups: Ints, part: "Copies") -> None:
        for name in _ARRAYS:
            whole, new = np.atleast_2d(getattr(self, name), getattr(part, name))
            for row, values in zip(whole, new, strict=True):
                row[groups] = values

    def spreads(self, share: float) -> Flags:
        """Whether each group's present or next failure is among that share of them."""
        return uniforms(self.group_keys[_SPREAD]) < share

    def step(self) -> Flags:
        """Takes each group through its next event. Tells which copies have failed in it."""
        now = self.next
        is_due, is_live = self.due == now, self.status < FAILED
        failed: Flags = is_due & is_live
        if self.rules.shocks:
            is_struck = self.shock == now
            failed |= is_live & is_struck
            self._restart_shocks(is_struck, now)
        lost = (failed & (self.status == WORKING)).sum(axis=0)
        self._mark_failed(failed, now)
        self._take_over(lost, now, self.rules.reserve.switch)
        self.fit(is_due & ~is_live, now)
        return failed

    def fail(self, failed: Flags, now: Floats) -> None:
        self._mark_failed(failed, now)
        self._settle(now)

    def fit(self, new: Flags, now: Floats) -> None:
        """New pieces go in. A visit to a group also puts right a switch that has failed."""
        rules, places = self.rules, np.flatnonzero(new)
        if places.size:
            times, lives = now[places % now.size], rules.lives.at(self._draw(places))
            if rules.are_all_working:
                self.status.ravel()[places], self.due.ravel()[places] = WORKING, times + lives
            else:
                ageing = rules.reserve.ageing
                self.status.ravel()[places] = WAITING
                self.due.ravel()[places] = times + lives / ageing if ageing else np.inf
                self.since.ravel()[places], self.left.ravel()[places] = times, lives
                lacking = rules.reserve.needed - (self.status == WORKING).sum(axis=0)
                self._take_over(lacking * new.any(axis=0), now, 1.0)
            if rules.shocks and rules.shocks.wears:
                # The common cause has the age of the first copy, so it does not wear for ever.
                self._restart_shocks(new[0], now)
        self._settle(now)

    def end_first_repair(self, now: Floats) -> Floats:
        """For groups that stand, so that only repairs go on. Tells how many were in repair."""
        in_repair = self.status == IN_REPAIR
        first = np.where(in_repair, self.due, np.inf).min(axis=0)
        is_done = in_repair & (self.due == first)
        rest = np.maximum(self.due - first, self.rules.shortest)
        self.due = np.where(in_repair, now + rest, self.due)
        self.fit(is_done, now)
        return np.asarray(in_repair.sum(axis=0), dtype=float)

    def unrepaired_ends(self) -> Floats:
        """When each group has failed, or will if no repair ends. A repair only puts that off."""
        rules = self.rules
        if rules.outage is not None and rules.shocks and rules.shocks.wears:
            # A repair draws the common cause anew.
            return np.asarray(np.minimum(self.down_at, self.next))
        if rules.are_all_working:
            lives, spare = np.where(self.status == WORKING, self.due, -np.inf), rules.reserve.spare
            if rules.reserve.needed == 1:
                ends = lives.max(axis=0)
            else:
                ends = np.partition(lives, spare, axis=0)[spare]
            ends = np.minimum(ends, self.shock)
            return np.asarray(np.where(self.down_at < np.inf, self.down_at, ends))
        ends, groups = self.down_at.copy(), np.flatnonzero(self.down_at == np.inf)
        ahead = self.take(groups)
        ahead.rules = CopyRules(
            rules.reserve, rules.lives, rules.shocks, None, False, rules.shortest
        )
        ahead.due[ahead.status == IN_REPAIR] = np.inf
        ahead.next = np.minimum(ahead.due.min(axis=0), ahead.shock)
        while (going := np.flatnonzero((ahead.down_at == np.inf) & (ahead.next < np.inf))).size:
            if going.size < groups.size:
                groups, ahead = groups[going], ahead.take(going)
            ahead.step()
            ends[groups] = ahead.down_at
        return np.asarray(ends)

    def _mark_failed(self, failed: Flags, now: Floats) -> None:
        places = np.flatnonzero(failed)
        self.status.ravel()[places], self.due.ravel()[places] = FAILED, np.inf
        self.since.ravel()[places] = now[places % now.size]

    def _take_over(self, lacking: Ints, now: Floats, success: float) -> None:
        """The copies that have waited longest start work, at the age that they have gathered."""
        if self.rules.are_all_working:
            return
        for turn in range(int(lacking.max(initial=0))):
            is_waiting = self.status == WAITING
            groups = np.flatnonzero((lacking > turn) & is_waiting.any(axis=0))
            if success < 1:
                groups = groups[self._draw_for_groups(_SWITCH, groups) < success]
            places = self._longest(is_waiting, groups)
            aged = self.rules.reserve.ageing * (now[groups] - self.since.take(places))
            left = np.maximum(self.left.take(places) - aged, self.rules.shortest)
            self.status.ravel()[places], self.due.ravel()[places] = WORKING, now[groups] + left

    def _longest(self, among: Flags, groups: Ints) -> Ints:
        since = np.where(among, self.since, np.inf).take(groups, axis=1)
        return np.asarray(since.argmin(axis=0) * among.shape[1] + groups)

    def _settle(self, now: Floats) -> None:
        rules = self.rules
        if rules.outage is not None:
            is_failed = self.status == FAILED
            if rules.is_in_turn:
                is_free = is_failed.any(axis=0) & ~(self.status == IN_REPAIR).any(axis=0)
                places = self._longest(is_failed, np.flatnonzero(is_free))
            else:
                places = np.flatnonzero(is_failed)
            lengths = np.maximum(-rules.outage * np.log(self._draw(places)), rules.shortest)
            self.status.ravel()[places] = IN_REPAIR
            self.due.ravel()[places] = now[places % max(now.size, 1)] + lengths
        is_up = (self.status == WORKING).sum(axis=0) >= rules.reserve.needed
        restored = np.flatnonzero(is_up & (self.down_at < np.inf))
        self.group_keys[_SPREAD, restored] = next_keys(self.group_keys[_SPREAD, restored])
        self.down_at = np.where(is_up, np.inf, np.minimum(self.down_at, now))
        self.next = np.minimum(self.due.min(axis=0), self.shock)

    def _restart_shocks(self, is_over: Flags, now: Floats) -> None:
        if self.rules.shocks:
            groups = np.flatnonzero(is_over)
            lives = self.rules.shocks.at(self._draw_for_groups(_SHOCK, groups))
            self.shock[groups] = now[groups] + lives

    def _draw(self, places: Ints) -> Floats:
        keys = self.keys.ravel()[places] = next_keys(self.keys.take(places))
        return uniforms(keys)

    def _draw_for_groups(self, purpose: int, groups: Ints) -> Floats:
        keys = self.group_keys[purpose, groups] = next_keys(self.group_keys[purpose, groups])
        return uniforms(keys)
