"""What one member does over the assigned life, whether by formula or by simulation."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from workbench.laws import Floats
from workbench.maintenance.in_service.model import Terms

_CELLS_IN_LIFE, _CELLS_IN_INTERVAL = 120, 4
# A service that falls on the very end of the life is not made, however it rounds.
_AT_THE_END = 1e-12


class WithError(NamedTuple):
    """`error` is the half-width of a simulation's 95 % interval, or a formula's greatest bias."""

    value: float
    error: float = 0.0


class Grid:
    """The times that all members share: `services`, cell `edges` and the missions' `starts`.

    Every interval between services is cut at the same `offsets`. With no periodic service, the
    life is one interval.
    """

    def __init__(self, terms: Terms) -> None:
        life, mission = terms.life, min(terms.mission, terms.life)
        self.period = min(terms.period or life, life) if terms.policy == "period" else life
        count = math.ceil(life / self.period * (1 - _AT_THE_END))
        self.services = self.period * np.arange(1.0, count)
        rest = min(life - self.period * (count - 1), self.period)
        cells = max(_CELLS_IN_INTERVAL, math.ceil(_CELLS_IN_LIFE / count))
        # The worst mission ends at a service or with the life, or else starts with the life.
        exact = np.array([-mission, rest - mission, mission, rest]) % self.period
        shares = np.append(np.arange(cells + 1) / cells, exact / self.period)
        self.offsets = self.period * np.unique(shares.round(12))
        self.in_last = int(np.abs(self.offsets - rest).argmin()) or 1
        ends = self.period * np.arange(count)[:, None] + self.offsets[1:]
        self.edges = np.append(0.0, self.within_life(ends))
        self.edges[-1] = life
        self.starts = np.unique(np.append(self.edges, self.edges - mission).clip(0, life - mission))
        self.mission = mission

    def within_life(self, by_cell: NDArray[Any]) -> NDArray[Any]:
        """From a row for each interval and a column for each of its cells, to the life's cells."""
        return by_cell.ravel()[: by_cell.size - by_cell.shape[1] + self.in_last]

    def over_missions(self, cumulative: Floats) -> Floats:
        """What a total that is given at the edges gains over each mission."""
        ends = np.interp(self.starts + self.mission, self.edges, cumulative)
        gained: Floats = ends - np.interp(self.starts, self.edges, cumulative)
        return gained.clip(0)


@dataclass(frozen=True, eq=False)
class Demand:
    """The spares that some pieces call for: `counts[i]` are expected at `times[i]`.

    A stream's count is spread over the cell that ends at its time, and is Poisson. Any other is a
    batch, Binomial(`pieces`, count/`pieces`), which is called for with the probability `chance`.
    A simulation adds some of its `histories`, as the times and sizes of their batches.
    """

    pieces: int
    times: Floats
    counts: Floats
    is_stream: bool
    chance: float = 1.0
    histories: Sequence[tuple[Floats, Floats]] = ()

    @property
    def total(self) -> float:
        return self.chance * float(self.counts.sum())


class SlotOutcome(NamedTuple):
    """`cause` is the slot's share of the failures, and `failed` its pieces that one finds out."""

    cause: float
    failed: float
    demand: Demand


@dataclass(frozen=True, eq=False)
class MemberOutcome:
    """Of one copy. A time is None where the inputs for it are lacking."""

    failures: WithError
    failures_by: Floats  # the expected number by each edge
    mission_hazard: Floats  # −ln PFO from each start
    mission_error: Floats
    stoppage: WithError | None  # the mean of one, with its wait for spares
    wait: float
    services: WithError
    service_work: WithError | None  # the hours of replacing pieces at services, in all
    pieces: WithError
    slots: Sequence[SlotOutcome]  # in the order of the member's slots
    worst_interval: float | None = None  # the formula's largest Q
    histories: int = 0  # none for a formula

    def reaching(self, cautious: "MemberOutcome") -> "MemberOutcome":
        """With errors that also span the outcome of a criterion at the bad end of its own error."""

        def wider(own: WithError, other: WithError | None) -> WithError:
            return WithError(own.value, own.error + abs((other or own).value - own.value))

        return replace(
            self,
            failures=wider(self.failures, cautious.failures),
            mission_error=self.mission_error + abs(cautious.mission_hazard - self.mission_hazard),
            stoppage=self.stoppage and wider(self.stoppage, cautious.stoppage),
        )
