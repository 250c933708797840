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

    @classmethod
    def between(cls, low: ArrayLike, high: ArrayLike, counts: ArrayLike = 1) -> "Sample":
        """Each life lies from `low` to `high`: equal for a failure, endless for a suspension."""
        low, high, counts = np.broadcast_arrays(
            *(np.asarray(each, dtype=float) for each in (low, high, counts))
        )
        exact, endless = low == high, np.isinf(high)
        inside, seen = ~exact & ~endless & (counts > 0), endless & (low > 0) & (counts > 0)
        exact &= counts > 0
        return cls(
            low[exact],
            counts[exact],
            low[seen],
            counts[seen],
            low[inside],
            high[inside],
            counts[inside],
        )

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
        """The time that all the items are known to have worked."""
        return float(
            (self.failed * self.failed_counts).sum()
            + (self.suspended * self.suspended_counts).sum()
            + (self.starts * self.interval_counts).sum()
        )

    @property
    def times(self) -> Floats:
        return np.concatenate([self.failed, self.suspended, self.starts, self.ends])

    @property
    def ends_at_a_failure(self) -> bool:
        """Whether the count of failures, and not the clock, ended the observation."""
        return bool(self.failed.size and (self.suspended == self.failed.max()).all())


def plotting_positions(sample: Sample) -> tuple[Floats, Floats]:
    """Times, and the share failed by each of them, strictly between 0 and 1."""
    times, shares = _turnbull(sample) if sample.is_grouped else _kaplan_meier(sample)
    shown = (times > 0) & (shares > 0) & (shares < 1 - 1e-9)
    return times[shown], shares[shown]


def _kaplan_meier(sample: Sample) -> tuple[Floats, Floats]:
    """The middle of each step."""
    times, at = np.unique(np.concatenate([sample.failed, sample.suspended]), return_inverse=True)
    leaving = np.bincount(at, np.concatenate([sample.failed_counts, sample.suspended_counts]))
    failing = np.bincount(at[: sample.failed.size], sample.failed_counts, times.size)
    after = np.cumprod(1 - failing / np.cumsum(leaving[::-1])[::-1])
    before = np.concatenate([[1.0], after[:-1]])
    return times[failing > 0], (1 - (before + after) / 2)[failing > 0]


def _turnbull(sample: Sample) -> tuple[Floats, Floats]:
    """Shares each record among the times it may have failed by, until the shares reproduce."""
    times = np.append(np.unique(np.concatenate([sample.failed, sample.ends])), np.inf)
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
    shares = np.linspace(0, 1, size + 1)
    for _round in range(_MOST_ROUNDS):
        checkpoint()
        pull = counts / total / (shares[beyond] - shares[first])
        gain = np.cumsum(np.bincount(first, pull, size + 1) - np.bincount(beyond, pull, size + 1))
        previous, shares = shares, np.append(0.0, np.cumsum(np.diff(shares) * gain[:-1]))
        if np.abs(shares - previous).max() < 1e-8:
            break
    steps = np.diff(shares)[:-1] > 1e-3 / total
    return times[:-1][steps], shares[1:-1][steps]
