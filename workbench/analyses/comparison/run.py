"""Simulates batch after batch until the figures are precise enough."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from workbench.common.cancellation import checkpoint
from workbench.laws import Floats
from workbench.simulation.array.histories import simulate
from workbench.simulation.array.model import ArrayModel
from workbench.simulation.array.setup import Metric
from workbench.simulation.tally import Tally
from workbench.simulation.workers import Workers
from workbench.study.schema.comparison import Comparison

# With fewer histories than this, the spread itself is too uncertain to stop on.
_LEAST_HISTORIES = 40
# Worker processes take a second to start, which pays only if this many batches are left.
_BATCHES_WORTH_SHARING = 8
_MOST_TRACE_POINTS = 200


@dataclass
class Run:
    """`trace` holds the count of histories, and each strategy's loss and its error, so far."""

    wanted: Comparison
    tally: Tally
    trace: list[tuple[int, Floats, Floats]] = field(default_factory=list)

    @property
    def metric(self) -> Metric:
        return Metric.COST_PER_HOUR if self.wanted.aim == "cost" else Metric.UTILISATION

    @property
    def losses(self) -> Floats:
        """Each strategy's cost per hour, or the share of the time that it is down."""
        means = self.tally.mean[:, self.metric]
        return means if self.wanted.aim == "cost" else 1 - means

    @property
    def best(self) -> int:
        return int(self.losses.argmin())

    @property
    def precision(self) -> float:
        errors = self.tally.error[:, self.metric]
        return float(
            np.divide(errors, self.losses, np.zeros(errors.size), where=self.losses > 0).max()
        )

    @property
    def histories_needed(self) -> float:
        by_error = self.tally.count * (self.precision / self.wanted.precision) ** 2
        return min(max(by_error, _LEAST_HISTORIES), self.wanted.most_histories)

    def add(self, samples: Floats) -> None:
        self.tally.add(samples[: self.wanted.most_histories - self.tally.count])
        if len(self.trace) >= _MOST_TRACE_POINTS:
            self.trace = self.trace[::2]
        self.trace.append((self.tally.count, self.losses.copy(), self.tally.error[:, self.metric]))


def converge(model: ArrayModel, wanted: Comparison, workers: int | None = None) -> Iterator[Run]:
    """The run after each batch. The last one is the answer, whatever the number of `workers`."""
    first = simulate(model, wanted.seed, 0)
    run = Run(wanted, Tally(*first.shape[1:]))
    run.add(first)
    if workers is None and run.histories_needed < _BATCHES_WORTH_SHARING * len(first):
        workers = 0
    with Workers(workers) as pool:
        batches = pool.results(simulate, ((model, wanted.seed, number) for number in count(1)))
        while run.tally.count < run.histories_needed:
            checkpoint(run.tally.count / run.histories_needed)
            yield run
            run.add(next(batches))
    yield run
