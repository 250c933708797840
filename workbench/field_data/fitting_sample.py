"""Censored lives, and what they show without any law."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from workbench.common.cancellation import checkpoint
from workbench.laws import Floats

_MOST_ROUNDS = 5000


@dataclass(frozen=True, eq=False)
class Sample:
    """Lives that are known exactly, known only to exceed a time, or known to lie in an interval."""

    failed: Floats
    failed_counts: Floats
    suspended: Floats
    suspended_counts: Floats
    starts: Floats
    ends: Floats
    interval_counts: Floats
    # For the failed, the suspended and the intervals in turn: the age when observation began.
    entries: Floats

    @classmethod
    def between(
        cls, low: ArrayLike, high: ArrayLike, counts: ArrayLike = 1, entries: ArrayLike = 0
    ) -> "Sample":
        """Each life lies from `low` to `high`: equal for a failure, endless for a suspension.

        An item is in the sample only because it lived to its entry age (left truncation).
        """
        low, high, counts, entries = np.broadcast_arrays(
            *(np.asarray(each, dtype=float) for each in (low, high, counts, entries))
        )
        low = np.maximum(low, entries)
        exact, endless = low == high, np.isinf(high)
        inside, seen = ~exact & ~endless & (counts > 0), endless & (low > entries) & (counts > 0)
        exact &= counts > 0
        return cls(
            low[exact],
            counts[exact],
            low[seen],
            counts[seen],
            low[inside],
            high[inside],
            counts[inside],
            np.concatenate([entries[exact], entries[seen], entries[inside]]),
        )

    @property
    def counts(self) -> Floats:
        """In the order of `entries`."""
        return np.concatenate([self.failed_counts, self.suspended_counts, self.interval_counts])

    @property
    def reached(self) -> Floats:
        """The ages that the items are known to have reached, in the order of `entries`."""
        return np.concatenate([self.failed, self.suspended, self.starts])

    @property
    def late_entries(self) -> int:
        return int(self.counts[self.entries > 0].sum())

    @property
    def first_age(self) -> float:
        """The data say nothing of the ages below this."""
        return float(self.entries.min()) if self.entries.size else 0.0

    @property
    def failures(self) -> int:
        return int(self.failed_counts.sum() + self.interval_counts.sum())

    @property
    def size(self) -> int:
        return self.failures + int(self.suspended_counts.sum())

    @property
    def is_grouped(self) -> bool:
        return bool(self.ends.size)

    @property
    def exposure(self) -> float:
        """The time that all the items are known to have worked under observation."""
        return float(((self.reached - self.entries) * self.counts).sum())

    @property
    def times(self) -> Floats:
        return np.concatenate([self.failed, self.suspended, self.starts, self.ends])

    @property
    def ends_at_a_failure(self) -> bool:
        """Whether the count of failures, and not the clock, ended the observation."""
        return bool(self.failed.size and (self.suspended == self.failed.max()).all())


def plotting_positions(sample: Sample) -> tuple[Floats, Floats]:
    """Times, and the share failed by each, strictly between 0 and 1, of those at `first_age`."""
    times, shares = _turnbull(sample) if sample.is_grouped else _kaplan_meier(sample)
    shown = (times > 0) & (shares > 0) & (shares < 1 - 1e-9)
    return times[shown], shares[shown]


def _entered_before(sample: Sample, times: Floats) -> Floats:
    places = np.where(sample.entries > 0, np.searchsorted(times, sample.entries, "right"), 0)
    return np.cumsum(np.bincount(places, sample.counts, times.size), dtype=float)[: times.size]


def _kaplan_meier(sample: Sample) -> tuple[Floats, Floats]:
    """The middle of each step."""
    times, at = np.unique(np.concatenate([sample.failed, sample.suspended]), return_inverse=True)
    leaving = np.bincount(at, np.concatenate([sample.failed_counts, sample.suspended_counts]))
    failing = np.bincount(at[: sample.failed.size], sample.failed_counts, times.size)
    at_risk = _entered_before(sample, times) - np.cumsum(leaving) + leaving
    after = np.cumprod(1 - failing / at_risk)
    before = np.concatenate([[1.0], after[:-1]])
    return times[failing > 0], (1 - (before + after) / 2)[failing > 0]


def _turnbull(sample: Sample) -> tuple[Floats, Floats]:
    """Shares each record among the times it may have failed by, until the shares reproduce."""
    # A failure may also have come just before another item entered.
    late = sample.entries[sample.entries > sample.first_age]
    times = np.append(np.unique(np.concatenate([sample.failed, sample.ends, late])), np.inf)
    first = np.concatenate(
        [
            np.searchsorted(times, sample.failed),
            np.searchsorted(times, np.concatenate([sample.starts, sample.suspended]), "right"),
        ]
    )
    highs = np.concatenate([sample.failed, sample.ends, np.full(sample.suspended.size, np.inf)])
    beyond = np.searchsorted(times, highs) + 1
    counts = np.concatenate([sample.failed_counts, sample.interval_counts, sample.suspended_counts])
    size, total = times.size, counts.sum()
    entered, alive = _entered_before(sample, times), np.linspace(1, 0, size + 1)
    for _round in range(_MOST_ROUNDS):
        checkpoint()
        pull = counts / np.maximum(alive[first] - alive[beyond], 1e-200)
        gain = np.cumsum(np.bincount(first, pull, size + 1) - np.bincount(beyond, pull, size + 1))
        failing = -np.diff(alive) * gain[:-1]
        at_risk = np.maximum(entered - np.cumsum(failing) + failing, 1e-200)
        # The floor keeps the later entrants' shares defined after all at risk have failed.
        passing = 1 - np.clip(failing, 0, at_risk * (1 - 1e-12))[:-1] / at_risk[:-1]
        previous, alive = alive, np.concatenate([[1.0], np.cumprod(passing), [0.0]])
        if np.abs(alive - previous).max() < 1e-8:
            break
    steps = -np.diff(alive)[:-1] > 1e-3 / total
    return times[:-1][steps], 1 - alive[1:-1][steps]
