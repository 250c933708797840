"""The mean and the quantiles of any law, from a few batched evaluations of it.

Both work in u = ln t, so no time scale is special, and on y = ln H, which is close to a straight
line in u. They start from one table of the law, which never changes: a result does not depend on
what was asked before it.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial.legendre import Legendre
from numpy.typing import NDArray

from workbench.common.cancellation import checkpoint

from .roots import solve_increasing
from .state import Floats, State

_FIRST_KNOTS = math.log(10) * np.array(
    [-300, -100, -30, -12, -6, -2, 0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 13, 30, 100, 300], dtype=float
)
# Values of H that cut a life into stages, over each of which P is smooth as a rule.
_STAGES = np.log([1e-11, 1e-6, 1e-3, 0.05, 0.7, 4.0, 12.0, 30.0])
_STAGE_NUMBERS = np.arange(_STAGES.size, dtype=float)
_NARROWEST = 1e-11
# The error allowed to one panel of the mean's integral, as a share of the mean.
_TOLERANCE = 1e-9
# So many rough panels at once mean rounding noise in the law, which halving cannot cure.
_MOST_PANELS = 1000


def _lobatto(points: int) -> tuple[Floats, Floats]:
    """Nodes and weights on [0, 1]. The ends are nodes, so no drop of P can hide beside them."""
    polynomial = Legendre.basis(points - 1)
    nodes = np.concatenate([[-1.0], np.sort(polynomial.deriv().roots().real), [1.0]])
    return (nodes + 1) / 2, 1 / (points * (points - 1) * polynomial(nodes) ** 2)


_NODES, _WEIGHTS = _lobatto(12)


class HazardTable:
    """A table of one law, dense where it fails. Use it with floating-point warnings off."""

    def __init__(self, state_at: Callable[[Floats], State]) -> None:
        table = self._rows(state_at, _FIRST_KNOTS)
        while True:
            u, y, _slope = table
            stage = np.interp(y, _STAGES, _STAGE_NUMBERS)
            crossed, width = stage[1:] - stage[:-1], u[1:] - u[:-1]
            coarse = np.flatnonzero((crossed > 1) & (width > _NARROWEST))
            if not coarse.size:
                break
            checkpoint()
            pieces = [2 * math.ceil(crossed[i]) + 1 for i in coarse]
            knots = [
                u[i] + width[i] / n * np.arange(1, n) for i, n in zip(coarse, pieces, strict=True)
            ]
            table = np.concatenate([table, self._rows(state_at, np.concatenate(knots))], axis=1)
            table = table[:, np.argsort(table[0])]
        self._u, self._y, self._slope = table[0], np.maximum.accumulate(table[1]), table[2]
        self._stage = stage

    @staticmethod
    def _rows(state_at: Callable[[Floats], State], u: Floats) -> Floats:
        """u, y and dy/du."""
        t = np.exp(u)
        y, rate = state_at(t).log_cumulative_hazard()
        return np.array([u, y, rate * t])

    def times_at(self, state_at: Callable[[Floats], State] | None, cumulative: Floats) -> Floats:
        """The times at which H reaches the given values: infinity for those it never does.

        With no `state_at` they are only read off the table.
        """
        wanted = np.log(cumulative)
        above = np.searchsorted(self._y, wanted)
        result = np.where(above == 0, 0.0, np.inf)
        inside = (above > 0) & (above < self._y.size) & (wanted < np.inf)
        target, right = wanted[inside], above[inside]
        left = right - 1
        low, high = self._u[left], self._u[right]

        # The first guess is the cubic through both knots and their slopes.
        rise, width = self._y[right] - self._y[left], high - low
        s = (target - self._y[left]) / rise
        bend = (1 - s) * (rise / self._slope[left] - width) - s * (
            rise / self._slope[right] - width
        )
        guess = low + s * (width + (1 - s) * bend)
        guess = np.where((guess >= low) & (guess <= high), guess, low + width / 2)
        if state_at is None:
            result[inside] = np.exp(guess)
            return result

        def residual(u: Floats, index: NDArray[np.intp]) -> tuple[Floats, Floats]:
            _u, y, slope = self._rows(state_at, u)
            return y - target[index], slope

        result[inside] = np.exp(solve_increasing(residual, low, high, guess))
        return result

    def mean(self, state_at: Callable[[Floats], State]) -> float:
        """The integral of P, by adaptive Lobatto panels in ln t."""
        t, survival = np.exp(self._u), np.exp(-np.exp(self._y))
        if survival[-1] > 0:
            return math.inf
        # P never rises, so the table alone bounds the integral over each of its intervals.
        span, drop = t[1:] - t[:-1], survival[:-1] - survival[1:]
        lower, doubt = span * survival[1:], span * drop
        least = float(t[0] * survival[0] + lower.sum())
        open_ = np.flatnonzero(doubt > 0.01 * _TOLERANCE * least)
        if not open_.size:
            return least
        first, last = open_[0], open_[-1] + 1
        total = t[0] * survival[0] + lower[:first].sum() + lower[last:].sum()

        stage = np.floor(self._stage[first:last])
        starts = first + np.flatnonzero(np.concatenate([[True], stage[1:] != stage[:-1]]))
        edges = self._u[np.append(starts, last)]
        low, width = edges[:-1], edges[1:] - edges[:-1]
        while low.size:
            checkpoint()
            area, error = _panels(state_at, low, width)
            least = max(least, total + np.maximum(area - error, 0).sum())
            rough = (error > _TOLERANCE * least) & (width > _NARROWEST)
            rough &= rough.sum() <= _MOST_PANELS
            total += area[~rough].sum()
            half = width[rough] / 2
            low, width = np.concatenate([low[rough], low[rough] + half]), np.tile(half, 2)
        return float(total)


def _panels(
    state_at: Callable[[Floats], State], low: Floats, width: Floats
) -> tuple[Floats, Floats]:
    """Each panel's integral of P, and an estimate of its error.

    The estimate costs no further evaluation: the same rule is applied to two integrals whose
    values are known, those of dP and of d(tP).
    """
    t = np.exp(low[:, None] + width[:, None] * _NODES)
    state = state_at(t.ravel())
    survival = np.exp(state.log_p).reshape(t.shape)
    falling = np.where(survival > 0, survival * state.hazard.reshape(t.shape) * t, 0.0)
    held = survival * t
    area = held @ _WEIGHTS * width
    mass_error = falling @ _WEIGHTS * width - (survival[:, 0] - survival[:, -1])
    moment_error = area - (falling * t) @ _WEIGHTS * width - (held[:, -1] - held[:, 0])
    return area, np.abs(mass_error) * t[:, 0] + np.abs(moment_error)
