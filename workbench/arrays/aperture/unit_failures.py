"""The side lobes as whole units of an array's tree fail, against as many scattered channels."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from workbench.arrays.aperture.layout import ElementGrid, Indices
from workbench.arrays.aperture.pattern import PeakSideLobes
from workbench.arrays.aperture.units import unit_of_elements
from workbench.arrays.layout import HardwareLayout, in_series
from workbench.common.cancellation import checkpoint
from workbench.laws import Floats


@dataclass(frozen=True, eq=False)
class Levels:
    """In dB, with a row for each trial and a column for each failed share."""

    peaks: Floats
    means: Floats


def failed_by_level(hardware: HardwareLayout, shares: Floats) -> Floats:
    """The share of each level's units that have failed when `shares` of the channels are out.

    There is a row for each share. The array runs from new with no repair. A common cause of the
    top level leaves no pattern at all, so it is left out.
    """
    laws = [tier.law() for tier in hardware.tiers[1:]]
    failed = np.zeros((shares.size, len(laws)))
    if held := [law for law in laws if law is not None]:
        times = in_series(held).gamma_life(1 - shares[shares > 0])
        for level, law in enumerate(laws):
            failed[shares > 0, level] = 0 if law is None else law.failure(times)
    return failed


def lost_by_level(failed: Floats) -> Floats:
    """The share of all channels that each level takes out. The highest failed unit counts."""
    return -np.diff(np.cumprod(1 - failed, axis=-1), prepend=1)


def simulate_units(
    layout: ElementGrid, counts: Sequence[int], failed: Floats, *, trials: int, seed: int
) -> tuple[Levels, Levels]:
    """With whole units failed as in the rows of `failed`, and with scattered channels."""
    lobes, units = PeakSideLobes(layout), unit_of_elements(layout, counts)
    random = np.random.default_rng(seed)
    scattered = lost_by_level(failed).sum(axis=1, keepdims=True)
    intact = lobes.peak_and_mean(layout.weights)
    found = np.empty((2, 2, trials, len(failed)))
    for trial in range(trials):
        for kind, (tiles, shares) in enumerate(((units, failed), (units[-1:], scattered))):
            turns = _turns(tiles, random)
            for point, own in enumerate(shares):
                checkpoint(trial / trials)
                works = (turns >= own[:, None]).all(axis=0)
                levels = intact if works.all() else lobes.peak_and_mean(layout.weights * works)
                found[kind, :, trial, point] = levels
    checkpoint(1.0)
    return Levels(*found[0]), Levels(*found[1])


def _turns(units: Sequence[Indices], random: np.random.Generator) -> Floats:
    """For each level and element, the failed share of that level at which its unit goes out.

    So a share that makes 2.3 units fails two, and a third in 30 % of the trials.
    """
    totals = [int(each.max()) + 1 for each in units]
    return np.array(
        [
            (random.permutation(total)[each] + random.random()) / total
            for each, total in zip(units, totals, strict=True)
        ]
    )
