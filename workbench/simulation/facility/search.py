"""One step of the search: a grid over the new member's wear level and the lead ratio."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from workbench.simulation.facility.model import Estimates, Outcome, Plans
from workbench.simulation.facility.runs import Simulator

_BATCH = 100


@dataclass(frozen=True)
class SearchAim:
    figure: Outcome
    required_mtbf: float | None

    def is_met(self, found: Estimates, point: int) -> bool:
        return self.required_mtbf is not None and found.shown_mtbf[point] >= self.required_mtbf

    def best(self, found: Estimates, points: Sequence[int]) -> int:
        """Among the points that meet the requirement, or among all if none does."""
        among = [point for point in points if self.is_met(found, point)] or points
        figures = found.tally.mean[among, self.figure]
        return among[int(np.argmin(figures if self.figure is Outcome.COST else -figures))]


@dataclass(frozen=True, eq=False)
class Scan:
    """`points` are (lead ratio, wear) pairs, and `chosen` is the best of them."""

    points: Sequence[tuple[float, float]]
    found: Estimates
    chosen: int

    @property
    def lead(self) -> float:
        return self.points[self.chosen][0]

    @property
    def wear(self) -> float:
        return self.points[self.chosen][1]

    def best_by_lead(self, aim: SearchAim) -> dict[float, int]:
        groups: dict[float, list[int]] = {}
        for at, (lead, _wear) in enumerate(self.points):
            groups.setdefault(lead, []).append(at)
        return {lead: aim.best(self.found, points) for lead, points in groups.items()}


@dataclass(frozen=True)
class Searcher:
    """`order` lists the members that may be maintained, by rising mean life."""

    simulator: Simulator
    order: Sequence[int]
    aim: SearchAim
    histories: int

    def baseline(self) -> Scan:
        *_earlier, found = self.simulator.estimates(Plans(), self.histories, _BATCH)
        return Scan([(0.0, 0.0)], found, 0)

    def scan(
        self, settled: Sequence[float], leads: Sequence[float], wears: Sequence[float]
    ) -> Iterator[Scan]:
        """Add the member after those whose wears are `settled`. Yields after each batch."""
        model, points = self.simulator.model, list(product(leads, wears))
        # A fixed interval is the lead ratio's share of the shortest mean life.
        scale = model.members[self.order[0]].mean if model.monitoring == "fixed" else 1.0
        plans = Plans(
            tuple(self.order[: len(settled) + 1]),
            tuple((*settled, wear) for _lead, wear in points),
            tuple(lead * scale for lead, _wear in points),
        )
        for found in self.simulator.estimates(plans, self.histories, _BATCH):
            yield Scan(points, found, self.aim.best(found, range(len(points))))
