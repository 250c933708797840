"""The spares of the types that can run out, with a row for each history and a column a type."""

import numpy as np

from workbench.laws import Floats
from workbench.simulation.array.lives import Flags, Ints


class Store:
    """`owed` units were lacking at a call, and are on order. Times here are on the calendar."""

    def __init__(self, levels: Ints, lead_time: float | None, histories: int) -> None:
        """With no `lead_time`, nothing is ever ordered."""
        self._levels, self._lead_time = levels, lead_time
        self.shelf = np.tile(levels, (histories, 1))
        self.owed = np.zeros_like(self.shelf)
        self._due = np.full((histories, 1), np.inf)
        self._coming = np.zeros((histories, 1, levels.size), dtype=np.int64)

    def keep(self, kept: Flags) -> None:
        self.shelf, self.owed = self.shelf[kept], self.owed[kept]
        self._due, self._coming = self._due[kept], self._coming[kept]

    def awaited(self) -> Floats:
        """The next delivery of a type that is owed; infinite if none is."""
        is_wanted = ((self._coming > 0) & (self.owed > 0)[:, None]).any(axis=2)
        return np.asarray(np.where(is_wanted, self._due, np.inf).min(axis=1))

    def receive(self, calendar: Floats) -> None:
        has_come = self._due <= calendar[:, None] * (1 + 1e-12)
        self.shelf += (self._coming * has_come[..., None]).sum(axis=1)
        self._coming[has_come], self._due[has_come] = 0, np.inf

    def settle(self, fitted: Ints, left: Ints, is_call: Flags, calendar: Floats) -> None:
        """Takes what was fitted off the shelf, and orders up to the level plus what is owed.

        Only a call adds to what is owed, or each delivery would lead to another visit.
        """
        self.shelf -= fitted
        if self._lead_time is None:
            return
        self.owed = np.where(is_call[:, None], left, np.maximum(self.owed - fitted, 0))
        order = self._levels + self.owed - self.shelf - self._coming.sum(axis=1)
        rows = np.flatnonzero(order.any(axis=1))
        if np.isfinite(self._due[rows]).all(axis=1).any():
            self._due = np.hstack([self._due, np.full_like(self._due, np.inf)])
            self._coming = np.hstack([self._coming, np.zeros_like(self._coming)])
        free = self._due[rows].argmax(axis=1)
        self._due[rows, free] = calendar[rows] + self._lead_time
        self._coming[rows, free] = order[rows]


def latest_first(rows: Ints, times: Floats, spares: Ints) -> Flags:
    """Which failed units get a spare. The latest come first, as those have failed the array."""
    counts = np.bincount(rows, minlength=spares.size)
    is_fitted = (counts <= spares)[rows]
    short = np.flatnonzero(~is_fitted)
    short = short[np.lexsort((-times[short], rows[short]))]
    ranks = np.arange(short.size) - np.searchsorted(rows[short], rows[short])
    is_fitted[short] = ranks < spares[rows[short]]
    return is_fitted
