"""The spares of the types that can run out, with a row for each history and a column a type."""

from collections.abc import Sequence

import numpy as np

from workbench.laws import Floats
from workbench.maintenance.in_service.model import LimitedStock
from workbench.simulation.array.lives import Flags, Ints


class Store:
    """`owed` units were lacking at a call, and are on order. Times are on the supply's clock."""

    def __init__(self, stocks: Sequence[LimitedStock], histories: int) -> None:
        self._levels = np.array([each.count for each in stocks], dtype=np.int64)
        self._deliveries = np.array([each.delivery or 0.0 for each in stocks])
        self._top_ups = np.array([each.top_up or 0.0 for each in stocks])
        self._is_ordered = np.array([(s.delivery, s.top_up) != (None, None) for s in stocks])
        self.shelf = np.tile(self._levels, (histories, 1))
        self.owed = np.zeros_like(self.shelf)
        self._due = np.full((histories, 1, len(stocks)), np.inf)
        self._coming = np.zeros(self._due.shape, dtype=np.int64)

    def keep(self, kept: Flags) -> None:
        self.shelf, self.owed = self.shelf[kept], self.owed[kept]
        self._due, self._coming = self._due[kept], self._coming[kept]

    def awaited(self) -> Floats:
        """The next delivery of a type that is owed; infinite if none is."""
        return np.asarray(np.where(self.owed > 0, self._due.min(axis=1), np.inf).min(axis=1))

    def receive(self, calendar: Floats) -> None:
        has_come = self._due <= calendar[:, None, None] * (1 + 1e-12)
        self.shelf += (self._coming * has_come).sum(axis=1)
        self._coming[has_come], self._due[has_come] = 0, np.inf

    def settle(self, fitted: Ints, left: Ints, is_call: Flags, calendar: Floats) -> None:
        """Takes what was fitted off the shelf, and orders up to the level plus what is owed.

        Only a call adds to what is owed, or each delivery would lead to another visit.
        """
        self.shelf -= fitted
        owed = np.where(is_call[:, None], left, np.maximum(self.owed - fitted, 0))
        self.owed = owed * self._is_ordered
        order = self._levels + self.owed - self.shelf - self._coming.sum(axis=1)
        rows, types = np.nonzero(order * self._is_ordered)
        if np.isfinite(self._due[rows, :, types]).all(axis=1).any():
            self._due = np.hstack([self._due, np.full_like(self._due, np.inf)])
            self._coming = np.hstack([self._coming, np.zeros_like(self._coming)])
        free = self._due[rows, :, types].argmax(axis=1)
        sent, top_ups = calendar[rows], self._top_ups[types]
        # What a visit on the very day of a top-up uses is left to the next one.
        passed = np.floor(sent / np.where(top_ups > 0, top_ups, 1) + 1e-9)
        sent = np.where(top_ups > 0, (passed + 1) * top_ups, sent)
        self._due[rows, free, types] = sent + self._deliveries[types]
        self._coming[rows, free, types] = order[rows, types]


def latest_first(rows: Ints, times: Floats, spares: Ints) -> Flags:
    """Which failed units get a spare. The latest come first, as those have failed the array."""
    counts = np.bincount(rows, minlength=spares.size)
    is_fitted = (counts <= spares)[rows]
    short = np.flatnonzero(~is_fitted)
    short = short[np.lexsort((-times[short], rows[short]))]
    ranks = np.arange(short.size) - np.searchsorted(rows[short], rows[short])
    is_fitted[short] = ranks < spares[rows[short]]
    return is_fitted
