"""A detector's thresholds and its operating characteristic, by seeded simulation.

Time is counted in a sound unit's mean life, so one calibration serves every time unit.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from workbench.common.caches import locked_cache
from workbench.common.cancellation import checkpoint
from workbench.field_data.detection_statistics import (
    Rates,
    alarm_profile,
    both_against_one,
    two_changes,
)
from workbench.laws import Floats

_SEED = 2022
_CELLS_AT_ONCE = 30_000
_NORMAL_95 = 1.96
# Where "both" is most easily mistaken is sought among these.
_TRIED_RATIOS: tuple[float, ...] = (1.5, 3.0, 10.0)
_TRIED_SHARES = (0.0, 0.5, 0.85)


@dataclass(frozen=True)
class Design:
    """All that a threshold depends on. `ratio` is λ_d/λ, if both are given."""

    count: int
    units: int
    alpha: float
    has_normal: bool
    has_worse: bool
    ratio: float | None = None
    is_staged: bool = True  # False: "both" is tested against "normal", as published

    def rates(self, true_ratio: float) -> Rates:
        """What the detector is told about a simulated series."""
        worse = self.ratio or true_ratio
        return Rates(1.0 if self.has_normal else None, worse if self.has_worse else None)


class Threshold(NamedTuple):
    level: float
    error: float  # the half-width of its 95 % interval


@locked_cache(64)
def alarm_thresholds(design: Design) -> tuple[Threshold, ...]:
    """One for each test against "normal". Together they fire on a share α of healthy series."""
    runs = _runs(design, cells=6_000_000, fewest=8000, most=60_000)
    peaks = _simulate(design, runs, 0, 1.0, design.count, design.count, _alarm_peaks(design, 1.0))
    # Several tests get the same level, at which any of them fires as often as allowed.
    ranks = peaks.argsort(axis=0).argsort(axis=0).max(axis=1) / (runs - 1)
    level = float(np.quantile(ranks, 1 - design.alpha))
    return tuple(_quantile(column, level) for column in peaks.T)


@locked_cache(64)
def both_threshold(design: Design) -> Threshold:
    """For "both" against "one", under the least favourable of the tried single changes."""
    if design.ratio is None:
        ratios, runs = _TRIED_RATIOS, _runs(design, cells=100_000, fewest=200, most=4000)
    else:
        ratios, runs = (design.ratio,), _runs(design, cells=1_500_000, fewest=1000, most=30_000)

    def under(ratio: float, share: float) -> Threshold:
        rates = design.rates(ratio)
        first = max(int(share * design.count), rates.margins[0])
        gains = _simulate(
            design, runs, 1, ratio, first, design.count, lambda t: both_against_one(t, rates)
        )
        return _quantile(gains, 1 - design.alpha)

    worst = max(under(ratio, share) for ratio in ratios for share in _TRIED_SHARES)
    return worst._replace(level=max(worst.level, 0.0))


@locked_cache(256)
def detection_probability(
    design: Design, ratio: float, first: int, second: int, runs: int = 0
) -> tuple[float, float]:
    """The chance of any alarm, and its error, when the true λ_d/λ is `ratio`."""
    runs = runs or _runs(design, cells=150_000, fewest=200, most=3000)
    levels = [threshold.level for threshold in alarm_thresholds(design)]
    peaks = _simulate(design, runs, 2, ratio, first, second, _alarm_peaks(design, ratio))
    chance = float((peaks > levels).any(axis=1).mean())
    # Wilson's half-width does not vanish when every run agrees.
    spread = math.sqrt(chance * (1 - chance) * runs + _NORMAL_95**2 / 4)
    return chance, _NORMAL_95 * spread / (runs + _NORMAL_95**2)


def availabilities(lives: list[tuple[int, float]], repairs: int, repair_time: float) -> Floats:
    """Samples of up time over all time. `lives` holds counts of unit lives with their rates."""
    random, runs = np.random.default_rng([_SEED, 3]), 100_000
    up = np.sum([random.gamma(count, 1 / rate, runs) for count, rate in lives], axis=0)
    shares: Floats = up / (up + random.gamma(repairs, repair_time, runs))
    return shares


def _alarm_peaks(design: Design, true_ratio: float) -> Callable[[Floats], Floats]:
    def peaks(times: Floats) -> Floats:
        if design.is_staged or design.ratio is None:
            profiles = [alarm_profile(times, design.rates(true_ratio), design.units)]
        else:
            profiles = list(two_changes(times, 1.0, design.ratio))
        return np.stack([profile.max(axis=-1) for profile in profiles], axis=-1)

    return peaks


def _runs(design: Design, cells: int, fewest: int, most: int) -> int:
    return min(max(cells // design.count, fewest), most)


def _simulate(
    design: Design,
    runs: int,
    stream: int,
    ratio: float,
    first: int,
    second: int,
    statistic: Callable[[Floats], Floats],
) -> Floats:
    random = np.random.default_rng([_SEED, stream])
    position = np.arange(design.count)
    means = [np.where(position < at, 1.0, 1 / ratio) for at in (first, second)[: design.units]]
    batch = max(_CELLS_AT_ONCE // design.count, 1)
    found = []
    for done in range(0, runs, batch):
        checkpoint()
        shape = (min(batch, runs - done), design.count)
        lives = (random.standard_exponential(shape) * mean for mean in means)
        found.append(statistic(sum(lives, np.zeros(shape))))
    return np.concatenate(found)


def _quantile(samples: Floats, level: float) -> Threshold:
    reach = _NORMAL_95 * math.sqrt(level * (1 - level) / len(samples))
    low, middle, high = np.quantile(samples, np.clip([level - reach, level, level + reach], 0, 1))
    return Threshold(float(middle), float(high - low) / 2)
