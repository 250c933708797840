"""What every law reports at a set of times, and the log-space arithmetic that keeps it exact."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workbench.common.cancellation import checkpoint

Floats = NDArray[np.float64]

LOG_HALF = float(np.log(0.5))
# Stands in for ln 0 where it is multiplied by a count that may be zero.
LOG_FLOOR = -1e250
# Elements in one temporary array: small enough to stay in the processor's cache.
BATCH = 1 << 16


class State(NamedTuple):
    """A law at a vector of times. Each field has full relative accuracy by itself.

    Args:
        log_p: ln P.
        log_q: ln Q, where Q = 1 - P.
        hazard: h = -d(ln P)/dt, per hour.

    Example:
        ln P = ln(1 - Q) is recovered from a Q so small that P rounds to 1.

        >>> state = State.from_tails(np.zeros(1), np.log([1e-30]), np.zeros(1))
        >>> print(f"{state.log_p[0]:.3g}")
        -1e-30
    """

    log_p: Floats
    log_q: Floats
    hazard: Floats

    @classmethod
    def from_tails(cls, log_p: Floats, log_q: Floats, hazard: Floats) -> "State":
        """Keep the smaller of P and Q, and derive the larger, whose logarithm is near 0."""
        return cls(*complete_tails(np.minimum(log_p, log_q), log_q < log_p), hazard)

    @classmethod
    def joined(cls, states: list["State"]) -> "State":
        if len(states) == 1:
            return states[0]
        return cls(*(np.concatenate(column) for column in zip(*states, strict=True)))

    def log_cumulative_hazard(self) -> tuple[Floats, Floats]:
        """ln H, and its derivative by time."""
        cumulative = np.abs(self.log_p)
        return np.where(self.log_q < -40, self.log_q, np.log(cumulative)), self.hazard / cumulative


def complete_tails(log_small: Floats, small_is_q: NDArray[np.bool_]) -> tuple[Floats, Floats]:
    """ln P and ln Q from the smaller of the two."""
    log_large = np.log1p(-np.exp(log_small))
    return np.where(small_is_q, log_large, log_small), np.where(small_is_q, log_small, log_large)


def log_complement(log_x: Floats) -> Floats:
    """ln(1 - x) from ln x."""
    return np.where(log_x > LOG_HALF, np.log(-np.expm1(log_x)), np.log1p(-np.exp(log_x)))


def log_failed(cumulative: Floats) -> Floats:
    """ln Q from H, as -ln(1 + 1/(e^H - 1)): one form for both tails, if H is above 1e-308."""
    return -np.log1p(np.reciprocal(np.expm1(cumulative)))


def log_sum(terms: Floats, axis: int = 0) -> Floats:
    """ln of the sum of exp(terms). Overwrites `terms` with the summands, scaled to at most 1."""
    top = np.maximum(terms.max(axis=axis, keepdims=True), -np.finfo(float).max)
    terms -= top
    np.exp(terms, out=terms)
    total: Floats = np.log(terms.sum(axis=axis)) + top.squeeze(axis)
    return total


def batches(size: int, width: int) -> Iterator[slice]:
    """Cut `size` items, each of which needs `width` elements, into cancellable pieces."""
    step = max(1, BATCH // max(width, 1))
    for start in range(0, size, step):
        checkpoint()
        yield slice(start, start + step)
