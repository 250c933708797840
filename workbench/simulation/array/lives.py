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
# So many lives are drawn at a time, for their arrays to stay in the processor's cache.
PIECE = 8192
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_MIXERS = ((30, np.uint64(0xBF58476D1CE4E5B9)), (27, np.uint64(0x94D049BB133111EB)))
_BITS_OF_ONE = np.uint64(0x3FF0000000000000)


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
        # Each step works in place: a new array costs more than the arithmetic that fills it.
        values: Floats = np.log(survivals)
        if self._rate is not None:
            values /= -self._rate
        else:
            np.log(np.negative(values, out=values), out=values)
            values -= _LOWEST
            values *= _CELLS / (_HIGHEST - _LOWEST)
            whole = np.trunc(values)
            cells = whole.astype(np.intp)
            values -= whole
            values *= self._slopes.take(cells, out=whole, mode="clip")
            values += self._logs.take(cells, out=whole, mode="clip")
            np.exp(values, out=values)
        return np.maximum(values, self._shortest, out=values)

    def drawn(self, keys: Keys) -> Floats:
        """The lives that these keys give."""
        flat, lives = keys.ravel(), np.empty(keys.size)
        for start in range(0, keys.size, PIECE):
            lives[start : start + PIECE] = self.at(uniforms(flat[start : start + PIECE]))
        return lives.reshape(keys.shape)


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
    bits, shifted = keys.copy(), np.empty_like(keys)
    for shift, factor in _MIXERS:
        bits ^= np.right_shift(bits, shift, out=shifted)
        bits *= factor
    bits ^= np.right_shift(bits, np.uint64(31), out=shifted)
    # The top 52 bits are the fraction of a float from 1 to 2, which is then moved down.
    bits >>= np.uint64(12)
    bits |= _BITS_OF_ONE
    values = bits.view(np.float64)
    values -= 1 - 2.0**-53
    return values
