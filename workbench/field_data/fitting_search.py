"""Searches in one variable that need no derivatives and no good first guess."""

import math
from collections.abc import Callable, Sequence

Function = Callable[[float], float]
_MOST_DOUBLINGS = 60


def peak_within(f: Function, low: float, high: float, tolerance: float) -> tuple[float, float]:
    """Where `f` is highest, and its value there."""
    from scipy.optimize import minimize_scalar

    # Far from its peak a log-likelihood is astronomically low; asinh keeps the parabolas finite.
    found = minimize_scalar(
        lambda step: -math.asinh(f(low + step * (high - low))),
        bounds=(0, 1),
        method="bounded",
        options={"xatol": tolerance},
    )
    return low + float(found.x) * (high - low), -math.sinh(found.fun)


def peak_over(f: Function, grid: Sequence[float], tolerance: float) -> tuple[float, float]:
    """The highest point of the grid, refined between its neighbours."""
    value, at = max((f(x), at) for at, x in enumerate(grid))
    if value == math.inf:
        return grid[at], value
    refined = peak_within(f, grid[max(at - 1, 0)], grid[min(at + 1, len(grid) - 1)], tolerance)
    return refined if refined[1] > value else (grid[at], value)


def peak_near(f: Function, start: float, step: float) -> tuple[float, float]:
    behind, here = start, start + step
    last, value = f(behind), f(here)
    if value < last:
        behind, here, value = here, behind, last
    for _doubling in range(_MOST_DOUBLINGS):
        ahead = here + 2 * (here - behind)
        if (further := f(ahead)) <= value:
            break
        behind, here, value = here, ahead, further
    refined = peak_within(f, behind, ahead, 1e-8)
    return refined if refined[1] > value else (here, value)


def root_within(f: Function, one: float, other: float) -> float:
    from scipy.optimize import brentq

    return float(brentq(lambda x: math.asinh(f(x)), one, other, xtol=1e-10, maxiter=500))


def root_from(f: Function, start: float, step: float, limit: float | None = None) -> float:
    """Where `f`, positive at `start`, falls to zero in the direction of `step`; else `limit`."""
    for _doubling in range(_MOST_DOUBLINGS):
        ahead = start + step
        if limit is not None and (ahead - limit) * step >= 0:
            return limit if f(limit) >= 0 else root_within(f, start, limit)
        if f(ahead) <= 0:
            return root_within(f, start, ahead)
        start, step = ahead, 2 * step
    return math.copysign(math.inf, step)
