"""Runs batches of a facility's histories, here at first and on all cores if that takes long."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, field

from workbench.common.cancellation import checkpoint
from workbench.simulation.facility.histories import simulate_batch
from workbench.simulation.facility.model import Estimates, FacilityModel, Plans
from workbench.simulation.workers import Workers

MOST_LIVES = 8_000_000  # in one history, so that a batch of one stays small in memory
_LIVES_IN_A_BATCH = 3_000_000
_SECONDS_ALONE = 1.0  # about what the workers take to start


@dataclass
class Simulator:
    """Where a batch runs never changes its numbers. The caller opens and closes `workers`."""

    model: FacilityModel
    seed: int
    workers: Workers
    seconds_alone: float = _SECONDS_ALONE
    _started: float = field(default_factory=time.monotonic)

    def estimates(self, plans: Plans, histories: int, batch_size: int) -> Iterator[Estimates]:
        """The same object after each batch. Equal batch sizes give common random numbers."""
        size = max(1, min(batch_size, int(_LIVES_IN_A_BATCH / self.model.most_lives)))
        pieces = (
            (self.model, plans, self.seed, batch, min(size, histories - start))
            for batch, start in enumerate(range(0, histories, size))
        )
        found = Estimates(self.model, plans)
        while time.monotonic() - self._started < self.seconds_alone:
            if (piece := next(pieces, None)) is None:
                return
            checkpoint()
            found.add(*simulate_batch(*piece))
            yield found
        for result in self.workers.results(simulate_batch, pieces):
            found.add(*result)
            yield found
