"""Fast draws of lives from any law, on random numbers that are tied to the position."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from workbench.field_data.tabulated import TabulatedLaw
from workbench.laws import Floats

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Keys = NDArray[np.uint64]
KeySource = Callable[[tuple[int, int]], Keys]  # a row for each history

# Of ln H. The ends lie beyond what 52 random bits can reach.
_LOWEST, _HIGHEST, _CELLS = -38.0, 4.0, 8192
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_MIXERS = ((30, np.uint64(0xBF58476D1CE4E5B9)), (27, np.uint64(0x94D049BB133111EB)))


class LifeSampler:
    """ln t against ln H on an even grid, which needs no search and is exact for a Weibull law.

    The lives are those under `share` of the law's hazard, and none is shorter than `shortest`.
    """

    def __init__(self, law: TabulatedLaw, share: float, shortest: float) -> None:
        self._shortest = shortest
        self._rate = 0.0 if not share else None if law.rate is None else law.rate * share
        if self._rate is None:
            logs = np.log(law.time_at(np.exp(np.linspace(_LOWEST, _HIGHEST, _CELLS + 1)) / share))
            self._logs, self._slopes = logs[:-1], np.diff(logs)

    @property
    def wears(self) -> bool:
        return self._rate is None

    def at(self, survivals: Floats) -> Floats:
        """The times at which the survival falls to these values."""
        if self._rate == 0:
            return np.full(survivals.shape, np.inf)
        wear = -np.log(survivals)
        if self._rate is not None:
            return np.maximum(wear / self._rate, self._shortest)
        places = (np.log(wear) - _LOWEST) * (_CELLS / (_HIGHEST - _LOWEST))
        cells = places.astype(np.int64)
        lives: Floats = np.exp(self._logs[cells] + (places - cells) * self._slopes[cells])
        return np.maximum(lives, self._shortest)


def new_keys(random: np.random.Generator, shape: tuple[int, int]) -> Keys:
    return random.integers(0, 2**64, shape, dtype=np.uint64)


class NumberedKeys:
    """Keys that follow from a history's number, however the histories are cut into batches."""

    def __init__(self, seed: int, first: int) -> None:
        self._seeds, self._first = np.random.SeedSequence(seed), first

    def __call__(self, shape: tuple[int, int]) -> Keys:
        bits = np.random.PCG64(self._seeds.spawn(1)[0]).advance(self._first * shape[1])
        return new_keys(np.random.Generator(bits), shape)


def next_keys(keys: Keys) -> Keys:
    return keys + _GOLDEN


def uniforms(keys: Keys) -> Floats:
    """SplitMix64's output, strictly between 0 and 1.

    Each position has its own sequence of keys, so its k-th life does not depend on when it is
    drawn. That gives all policies the same lives without storing any.
    """
    for shift, factor in _MIXERS:
        keys = (keys ^ (keys >> np.uint64(shift))) * factor
    bits = (keys ^ (keys >> np.uint64(31))) >> np.uint64(12)
    return (bits.view(np.int64) + 0.5) * 2.0**-52
