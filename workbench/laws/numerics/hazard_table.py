"""The mean and the quantiles of any law, from a few batched evaluations of it.

Both work in u = ln t, so no time scale is special, and on y = ln H, which is close to a straight
line in u. They start from one table of the law, which never changes: a result does not depend on
what was asked before it.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.polynomial.legendre import Legendre
from numpy.typing import NDArray

from workbench.common.cancellation import checkpoint

from .roots import solve_increasing, solve_one
from .state import Floats, State

_FIRST_KNOTS = math.log(10) * np.array(
    [-300, -100, -30, -12, -6, -2, 0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 13, 30, 100, 300], dtype=float
)
# Values of H that cut a life into stages, over each of which P is smooth as a rule.
_STAGES = np.log([1e-11, 1e-6, 1e-3, 0.05, 0.7, 4.0, 12.0, 30.0])
_SPENT = math.log(50.0)
_STAGE_NUMBERS = np.arange(_STAGES.size, dtype=float)
# A call of a law costs as much as dozens of times in it, so one dense round beats two sparse ones.
_KNOTS_PER_STAGE = 4
_NARROWEST = 1e-11
# Between knots this close in u and in y, the cubic errs by the fourth power of that. It is trusted
# if their slopes agree with their rise, which a kink between them would spoil.
_CLOSE, _SMOOTH = 2e-4, 1e-7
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
_RISE = np.array([-1.0, *[0.0] * (_NODES.size - 2), 1.0])  # from the first node to the last


class HazardTable:
    """A table of one law, dense where it fails. Use it with floating-point warnings off."""

    def __init__(self, state_at: Callable[[Floats], State]) -> None:
        table = self._rows(state_at, _FIRST_KNOTS)
        while True:
            u, y = table[0], table[1]
            stage = np.interp(y, _STAGES, _STAGE_NUMBERS)
            crossed, width = stage[1:] - stage[:-1], u[1:] - u[:-1]
            (coarse,) = ((crossed > 1) & (width > _NARROWEST)).nonzero()
            if not coarse.size:
                break
            checkpoint()
            knots = []
            for i in coarse.tolist():
                pieces = _KNOTS_PER_STAGE * math.ceil(crossed[i]) + 1
                start, step = u.item(i), width.item(i) / pieces
                knots += [start + step * k for k in range(1, pieces)]
            table = np.concatenate([table, self._rows(state_at, np.array(knots))], axis=1)
            table = table.take(table[0].argsort(), axis=1)
        table[1] = np.maximum.accumulate(y)
        self._knots, self._stage = table, stage
        self._u, self._y, self._slope = u, y, table[2]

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
        if state_at is not None and wanted.size == 1:
            return np.exp([self._log_time_at(state_at, wanted.item())])
        above = np.searchsorted(self._y, wanted)
        result = np.where(above == 0, 0.0, np.inf)
        inside = (above > 0) & (above < self._y.size) & (wanted < np.inf)
        target, right = wanted[inside], above[inside]
        before, after = self._knots[:, right - 1], self._knots[:, right]
        low, high, guess = before[0], after[0], _on_cubic(before, after, target)
        guess = np.where((guess >= low) & (guess <= high), guess, (low + high) / 2)
        if state_at is None or not guess.size:
            result[inside] = np.exp(guess)
            return result

        steepest = np.fmax(np.fmax(before[2], after[2]), 1.0)
        roots, is_root = self._refined(state_at, guess, steepest, target)
        guess = np.where((roots >= low) & (roots <= high), roots, (low + high) / 2)
        left = ~is_root
        target = target[left]

        def residual(u: Floats, index: NDArray[np.intp]) -> tuple[Floats, Floats]:
            _u, y, slope = self._rows(state_at, u)
            return y - target[index], slope

        roots[left] = solve_increasing(residual, low[left], high[left], guess[left])
        result[inside] = np.exp(roots)
        return result

    def _refined(
        self, state_at: Callable[[Floats], State], guess: Any, steepest: Any, target: Any
    ) -> tuple[Any, Any]:
        """A better guess, and whether it is the root already: for numbers or vectors alike.

        Two knots close around a good guess give the root to rounding, in one call of the law.
        """
        half = _CLOSE / steepest
        u = np.array([guess - half, guess + half])
        pair = self._rows(state_at, u.ravel()).reshape(3, *u.shape)
        before, after = pair[:, 0], pair[:, 1]
        rise, slope = after[1] - before[1], (before[2] + after[2]) / 2
        is_smooth = abs(2 * half * slope / rise - 1) < _SMOOTH
        is_root = is_smooth & (before[1] < target) & (target < after[1])
        newton = guess + (target - before[1] - rise / 2) / slope
        return np.where(is_root, _on_cubic(before, after, target), newton)[()], is_root

    def _log_time_at(self, state_at: Callable[[Floats], State], target: float) -> float:
        """One root, as most callers want: the very same steps, without the bookkeeping of many."""
        right = int(self._y.searchsorted(target))
        if right in (0, self._y.size) or target == math.inf:
            return math.inf if right else -math.inf
        before, after = self._knots[:, right - 1], self._knots[:, right]
        low, high = before[0], after[0]
        guess = _on_cubic(before, after, target)
        guess = guess if low <= guess <= high else (low + high) / 2
        guess, is_root = self._refined(state_at, guess, max(1.0, before[2], after[2]), target)
        if is_root:
            return float(guess)

        def residual(u: float) -> tuple[float, float]:
            t = np.exp([u])
            y, rate = state_at(t).log_cumulative_hazard()
            return y[0] - target, rate[0] * t[0]

        return solve_one(residual, low, high, guess if low <= guess <= high else (low + high) / 2)

    def mean(self, state_at: Callable[[Floats], State]) -> float:
        """The integral of P, by adaptive Lobatto panels in ln t."""
        t, survival = np.exp(self._u), np.exp(-np.exp(self._y))
        if survival[-1] > 0:
            return math.inf
        # P never rises, so the table alone bounds the integral over each of its intervals.
        span = t[1:] - t[:-1]
        lower, doubt = span * survival[1:], span * (survival[:-1] - survival[1:])
        parts = [t.item(0) * survival.item(0), *lower.tolist()]
        least = sum(parts)
        (open_,) = (doubt > 0.01 * _TOLERANCE * least).nonzero()
        if not open_.size:
            return float(least)
        first, last = open_.item(0), open_.item(-1) + 1
        total = sum(parts[: first + 1]) + sum(parts[last + 1 :])

        stage = np.floor(self._stage).tolist()
        starts = [i for i in range(first + 1, last) if stage[i] != stage[i - 1]]
        u = self._u.tolist()
        # The last interval may run far past the end of life, which halving would be slow to find.
        spent = u[last - 1] + (_SPENT - self._y[last - 1]) / self._slope[last - 1]
        cut = [spent] if u[last - 1] < spent < (u[last - 1] + u[last]) / 2 else []
        edges = np.array([u[first], *(u[i] for i in starts), *cut, u[last]])
        low, width = edges[:-1], edges[1:] - edges[:-1]
        while True:
            checkpoint()
            area, error = _panels(state_at, low, width)
            least = max(least, total + sum(np.maximum(area - error, 0.0).tolist()))
            rough = (error > _TOLERANCE * least) & (width > _NARROWEST)
            if not 0 < np.count_nonzero(rough) <= _MOST_PANELS:
                return float(total + sum(area.tolist()))
            total += area[~rough].sum()
            low, half = low[rough], width[rough] / 2
            low, width = np.concatenate([low, low + half]), np.concatenate([half, half])


def _on_cubic(before: Floats, after: Floats, y: float | Floats) -> Any:
    """u at this y, on the cubic through two knots and their slopes."""
    rise, width = after[1] - before[1], after[0] - before[0]
    s = (y - before[1]) / rise
    bend = (1 - s) * (rise / before[2] - width) - s * (rise / after[2] - width)
    return before[0] + s * (width + (1 - s) * bend)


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
    held = survival * t
    # Where P is 0 the hazard may be infinite, and fmax drops that NaN.
    falling = np.fmax(held * state.hazard.reshape(t.shape), 0.0)
    area, mass, moment = held.dot(_WEIGHTS), falling.dot(_WEIGHTS), (falling * t).dot(_WEIGHTS)
    mass_error = mass * width + survival.dot(_RISE)
    moment_error = (area - moment) * width - held.dot(_RISE)
    # The mass counts at its mean time, so that it stands in where the other error passes through 0.
    return area * width, np.abs(mass_error) * np.fmax(moment / mass, t[:, 0]) + np.abs(moment_error)
