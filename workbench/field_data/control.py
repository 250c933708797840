"""The Poisson control limit of a fleet's failures in a period."""

import numpy as np
from scipy.special import pdtr, pdtrc

from workbench.laws import Floats

LEVEL = 0.975


def control_limits(expected: Floats) -> Floats:
    """The least counts that are not exceeded with the probability `LEVEL`."""
    low = np.full_like(expected, -1.0)
    high: Floats = np.ceil(expected + 3 * np.sqrt(expected) + 3)
    while (high - low > 1).any():
        middle = np.ceil((low + high) / 2)
        is_enough = pdtr(middle, expected) >= LEVEL
        low, high = np.where(is_enough, low, middle), np.where(is_enough, middle, high)
    return high


def chance_of_at_least(counts: Floats, expected: Floats) -> Floats:
    return np.where(counts > 0, pdtrc(np.maximum(counts - 1, 0), expected), 1.0)


def chance_of_alarms(alarms: int, expected: Floats, limits: Floats) -> float:
    """That at least so many periods pass their limits by chance alone."""
    if not alarms:
        return 1.0
    # The last entry gathers every count from `alarms` up.
    chances = np.zeros(alarms + 1)
    chances[0] = 1.0
    for chance in pdtrc(limits, expected):
        moved = chances[:-1] * chance
        chances[:-1] -= moved
        chances[1:] += moved
    return float(chances[-1])
