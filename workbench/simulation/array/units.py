"""The units in one slot of the tree, in many histories at once: a row for each history."""

import copy
from dataclasses import dataclass, replace

import numpy as np

from workbench.field_data.tabulated import TabulatedLaw
from workbench.laws import Floats
from workbench.simulation.array.copies import CopyRules
from workbench.simulation.array.lives import (
    PIECE,
    Flags,
    Ints,
    KeySource,
    LifeSampler,
    next_keys,
    uniforms,
)


@dataclass(frozen=True, eq=False)
class SimulatedSlot:
    """`size` units of the type `kind`, in groups of `group`. The array itself is tier 0.

    `law` is a whole position's, and `piece` one piece's. `copies` are set unless each position
    holds a single piece that waits for a visit.
    """

    name: str
    tier: int
    size: int
    group: int
    kind: int
    law: TabulatedLaw
    common_cause: float
    own: LifeSampler
    shared: LifeSampler | None
    piece: TabulatedLaw
    copies: CopyRules | None = None
    outage: float | None = None
    wait: float = 0.0

    @property
    def pieces(self) -> int:
        return self.size * (self.copies.reserve.total if self.copies else 1)

    @property
    def is_at_once(self) -> bool:
        return self.copies is not None and self.copies.outage is not None

    def waiting(self) -> "SimulatedSlot":
        return replace(self, copies=self.copies and replace(self.copies, outage=None))


def count_by_row(places: Ints, rows: int, width: int) -> Ints:
    """How many of these flat places, which are in rising order, lie in each row."""
    if places.size < 16 * rows:
        return np.bincount(places // width, minlength=rows)
    starts = places.searchsorted(np.arange(0, (rows + 1) * width, width))
    return starts[1:] - starts[:-1]


class _NextFailures:
    """The operating time at which each position fails next."""

    def __init__(self, lives: LifeSampler, shape: tuple[int, int], draw: KeySource) -> None:
        self._lives, self._keys = lives, draw(shape)
        self.ends = lives.drawn(self._keys)

    def restart(self, places: Ints, times: Floats) -> None:
        all_keys, ends = self._keys.ravel(), self.ends.ravel()
        for start in range(0, places.size, PIECE):
            own = places[start : start + PIECE]
            keys = all_keys[own] = next_keys(all_keys.take(own))
            lives = self._lives.at(uniforms(keys))
            lives += times[start : start + PIECE]
            ends[own] = lives

    def rows(self, kept: Flags) -> "_NextFailures":
        other = copy.copy(self)
        other._keys, other.ends = self._keys[kept], self.ends[kept]
        return other


class SlotState:
    """`ends` holds each unit's failure time, past or to come. Places are rising flat indices.

    `born`, `replaced` and `exposure` are what an operator's log tells; they are kept on request.
    """

    def __init__(self, slot: SimulatedSlot, histories: int, draw: KeySource) -> None:
        self.slot = slot
        self._own = _NextFailures(slot.own, (histories, slot.size), draw)
        groups = (histories, slot.size // slot.group)
        self._shocks = _NextFailures(slot.shared, groups, draw) if slot.shared else None
        self.born: Floats | None = None
        self.replaced, self.exposure = np.zeros((2, histories))
        self.work = np.zeros(2, dtype=np.int64)
        self._combine()

    def rows(self, kept: Flags) -> "SlotState":
        """A copy with these histories alone."""
        other = copy.copy(self)
        other._own = self._own.rows(kept)
        other._shocks = self._shocks.rows(kept) if self._shocks else None
        other.born = None if self.born is None else self.born[kept]
        other.replaced, other.exposure = self.replaced[kept], self.exposure[kept]
        other._combine()
        return other

    def keep_log(self) -> None:
        self.born = np.zeros(self.ends.shape)

    def failed(self, times: Floats) -> Ints:
        return np.flatnonzero(self.ends <= times[:, None])

    def failed_pieces(self, times: Floats) -> Ints:
        """Flat places in rows of `slot.pieces`. A history with a negative time is passed over."""
        return self.failed(times)

    def failure_times(self, places: Ints) -> Floats:
        return self.ends.take(places)

    def replace(self, places: Ints, now: Floats) -> None:
        times = now.repeat(count_by_row(places, now.size, self.slot.size))
        if self.born is not None:
            rows = places // self.slot.size
            wear = self.slot.law.cumulative(self.ends.take(places) - self.born.take(places))
            self.exposure += np.bincount(rows, wear, now.size)
            self.replaced += np.bincount(rows, minlength=now.size)
            self.born.ravel()[places] = times
        if self._shocks:
            self._restart_shocks(self._shocks, places, now)
        self._own.restart(places, times)
        self._combine()

    def _restart_shocks(self, shocks: _NextFailures, places: Ints, now: Floats) -> None:
        """A group's common cause has the age of its first unit, so it does not wear for ever."""
        group = self.slot.group
        is_over = (shocks.ends <= now[:, None]).ravel()
        # Struck units that get no spare now must stay failed.
        self._own.ends.reshape(-1, group)[is_over] = self.ends.reshape(-1, group)[is_over]
        is_over[places[places % group == 0] // group] = True
        groups = np.flatnonzero(is_over)
        shocks.restart(groups, now[groups // shocks.ends.shape[1]])

    def _combine(self) -> None:
        self.ends = self._own.ends
        if self._shocks:
            self.ends = np.minimum(self.ends, self._shocks.ends.repeat(self.slot.group, axis=1))
