"""Many bracketed roots at once, in few calls of a vectorised function."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from workbench.common.cancellation import checkpoint

from .state import Floats

Residual = Callable[[Floats, NDArray[np.intp]], tuple[Floats, Floats]]
"""Given trial points and the indices of their equations: the residuals and their slopes."""

# Newton's method squares the error, so a step this small leaves about 1e-14.
_LAST_STEP = 1e-7
_NARROWEST = 1e-13
_MOST_BEND = 0.1


def solve_increasing(residual: Residual, low: Floats, high: Floats, guess: Floats) -> Floats:
    """Newton's method, with bisection wherever it leaves the bracket or makes slow progress."""
    roots = np.empty_like(guess)
    index = np.arange(guess.size)
    x, last_move = guess, 2 * (high - low)
    before, slope_before = np.full((2, guess.size), np.nan)
    while index.size:
        checkpoint()
        value, slope = residual(x, index)
        step = np.where(value == 0, 0.0, value / slope)
        # The last two slopes give the curvature, which spares about one round in four.
        bend = 0.5 * step * (1 - slope_before / slope) / (x - before)
        newton = x - step * (1 + np.where(np.abs(bend) < _MOST_BEND, bend, 0.0))
        close = (np.abs(step) < _LAST_STEP) & (np.abs(value) < _LAST_STEP)
        low, high = np.where(value < 0, x, low), np.where(value < 0, high, x)
        trusted = close | ((newton > low) & (newton < high) & (np.abs(step) < 0.5 * last_move))
        moved = np.where(trusted, newton, 0.5 * (low + high))
        roots[index] = moved
        going = ~close & (high - low > _NARROWEST * (1 + np.abs(x)))
        last_move = np.abs(moved - x)[going]
        before, slope_before = x[going], slope[going]
        index, x, low, high = index[going], moved[going], low[going], high[going]
    return roots


def solve_one(
    residual: Callable[[float], tuple[float, float]], low: float, high: float, guess: float
) -> float:
    """The same steps for one root. On vectors of one element they cost as much as the law itself.

    The residual gives NumPy's floats, which may be divided by zero.
    """
    x, last_move, before, slope_before = guess, 2 * (high - low), math.nan, math.nan
    while True:
        checkpoint()
        value, slope = residual(x)
        step = value / slope if value else value
        bend = 0.5 * step * (1 - slope_before / slope) / (x - before)
        newton = x - step * (1 + bend if abs(bend) < _MOST_BEND else 1.0)
        if abs(step) < _LAST_STEP and abs(value) < _LAST_STEP:
            return newton
        low, high = (x, high) if value < 0 else (low, x)
        trusted = low < newton < high and abs(step) < 0.5 * last_move
        moved = newton if trusted else 0.5 * (low + high)
        if not high - low > _NARROWEST * (1 + abs(x)):
            return moved
        x, last_move, before, slope_before = moved, abs(moved - x), x, slope
