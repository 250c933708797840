"""Groups in series, each restored to new when it fails, while the others stand and do not age."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple


class Cycle(NamedTuple):
    """One group's mean operating time between failures, and its mean time to restore."""

    between: float
    restoration: float


@dataclass(frozen=True)
class Restored:
    """Long-run means, which hold under any laws of life and of restoration."""

    cycles: Sequence[Cycle]

    @property
    def between(self) -> float:
        return 1 / math.fsum(1 / cycle.between for cycle in self.cycles)

    @property
    def downtime(self) -> float:
        """Hours of restoration for each hour of operation."""
        return math.fsum(cycle.restoration / cycle.between for cycle in self.cycles)

    @property
    def restoration(self) -> float:
        return self.downtime * self.between

    @property
    def availability(self) -> float:
        return 1 / (1 + self.downtime)
