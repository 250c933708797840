"""The ages of the modules of one type in an array, as they fail and are replaced."""

from collections import deque

import numpy as np

from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.laws import Floats


class History:
    """All the `pieces` are new at the time `start`.

    A log does not say which module failed, so a failure is charged to the oldest ones at work.
    That is exact for constant rates, and the likeliest reading under wear.
    """

    def __init__(self, pieces: int, start: float = 0.0) -> None:
        self.pieces = pieces
        self.failed = 0  # down now, and not yet replaced
        self.lives: list[float] = []  # the age at each failure so far
        self._cohorts = deque([(start, pieces)])

    def fail(self, time: float, count: int = 1) -> None:
        if count > self.pieces - self.failed:
            text = _("Only {working} of this type were still working, so {count} cannot fail.")
            raise InputError(text.format(working=self.pieces - self.failed, count=count))
        self.failed += count
        while count:
            installed, working = self._cohorts.popleft()
            taken = min(count, working)
            self.lives += [time - installed] * taken
            count -= taken
            if working > taken:
                self._cohorts.appendleft((installed, working - taken))

    def replace(self, time: float, count: int | None = None) -> None:
        """New modules take the places of `count` failed ones, or of all of them."""
        if count is None:
            count = self.failed
        if count > self.failed:
            text = _("Only {failed} of this type had failed, so {count} cannot be replaced.")
            raise InputError(text.format(failed=self.failed, count=count))
        if count:
            self.failed -= count
            self._cohorts.append((time, count))

    def survivors(self, time: float) -> tuple[Floats, Floats]:
        """The ages of those at work, and how many have each age."""
        installed, counts = np.array(self._cohorts, dtype=float).reshape(-1, 2).T
        return time - installed, counts
