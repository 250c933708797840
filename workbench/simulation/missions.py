"""The chance of a failure within a mission from each start, from simulated failure times."""

from collections.abc import Iterator

import numpy as np
from scipy.special import betaincinv, gammaincinv

from workbench.laws import Floats
from workbench.maintenance.in_service.outcome import Grid
from workbench.simulation.array.lives import Ints

_TOO_FEW = 10
# Shares of an interval: the narrowest window, and those from and up to which it grows in turn
# with the number of intervals.
_NARROWEST, _POOLED_FROM, _WIDENED_TO = 2.0**-9, 2.0**-5, 2.0**-3
_BEYOND_CHANCE, _NARROWER = 1e-3, 4


def poisson_bound(seen: float) -> float:
    """The upper end of the 95 % interval for the mean of a count."""
    return float(gammaincinv(seen + 1, 0.975))


def mission_hazards(
    grid: Grid, numbers: Ints, times: Floats, lost: Floats, histories: int
) -> tuple[Floats, Floats]:
    """−ln PFO and its error. History `numbers[i]` failed at `times[i]`; some ended at `lost`.

    The share of failed missions is averaged over nearby starts, as few as hold enough failures.
    Under periodic service these are at the same stage of nearby intervals, so that the peak before
    a service stays. An average still lowers a peak, so the error reaches the upper bound of a
    narrower one too.
    """
    missions = _FailedMissions(grid, numbers, times, lost, histories)
    enough = max(times.size ** (2 / 3), _TOO_FEW)
    share, trials, least, most = np.zeros((4, grid.starts.size))
    at, ceiling = np.arange(share.size), np.ones(share.size)
    for width, reach in _windows(grid):
        wider, counted = missions.averaged(width, reach)
        # A quiet stretch must not take on the failures of a busy one beside it.
        at = at[wider[at] <= ceiling[at]]
        share[at], trials[at] = wider[at], counted[at]
        failed = share[at] * trials[at]
        passed = np.maximum(trials[at] - failed, 0.5)
        # A peak that a narrow window shows beyond chance must outlast the wider ones.
        surely = betaincinv(np.maximum(failed, 1e-9), passed + 1, _BEYOND_CHANCE)
        least[at] = np.fmax(least[at], surely)
        ceiling[at] = np.minimum(ceiling[at], betaincinv(failed + 1, passed, 1 - _BEYOND_CHANCE))
        upper, is_telling = betaincinv(failed + 1, passed, 0.975), failed >= enough / _NARROWER
        most[at] = np.where(is_telling, np.maximum(most[at], upper), most[at])
        at = at[(failed < enough) & (share[at] < 0.5)]
        if not at.size:
            break
    hazard = _hazard(_with_mean(np.maximum(share, least), grid.starts, missions.mean), trials)
    if times.size < _TOO_FEW:
        # Nothing tells when failures come, so all of them may come in one mission.
        return hazard, np.full(hazard.size, poisson_bound(times.size) / histories)
    failed = share * trials
    most = np.maximum(most, betaincinv(failed + 1, np.maximum(trials - failed, 0.5), 0.975))
    return hazard, np.abs(-np.log1p(-np.minimum(most, 1 - 1e-15)) - hazard)


def _with_mean(share: Floats, starts: Floats, mean: float) -> Floats:
    """Windows widen most where failures are few, which raises the mean. The peak gives way last."""
    span, peak = starts[-1], share.max()
    if not span or not peak:
        return share
    below_peak = share * (1 - share / peak)
    excess = np.trapezoid(share, starts) - mean * span
    lowered = share - below_peak * np.clip(excess / (np.trapezoid(below_peak, starts) or 1), 0, 1)
    scaled: Floats = lowered * mean * span / (np.trapezoid(lowered, starts) or 1)
    return scaled


def _hazard(share: Floats, trials: Floats) -> Floats:
    return np.asarray(-np.log1p(-np.minimum(share, 1 - 0.5 / np.maximum(trials, 1))))


def _windows(grid: Grid) -> Iterator[tuple[float, int]]:
    """Ever wider: the hours of starts in one interval, and the intervals on either side."""
    yield 1e-4 * min(grid.mission, grid.period), 0
    share, reach = min(max(_NARROWEST, grid.mission / grid.period / 4), 1.0), 0
    while True:
        yield share * grid.period, reach
        while share >= _POOLED_FROM and reach < grid.services.size:
            reach = 2 * reach + 1
            yield share * grid.period, reach
            if share < _WIDENED_TO:
                break
        if share == 1:
            return
        share = min(2 * share, 1.0)


class _FailedMissions:
    """Missions go by their ends here. A failure is the first in those that end in some span."""

    def __init__(
        self, grid: Grid, numbers: Ints, times: Floats, lost: Floats, histories: int
    ) -> None:
        self._grid, self._histories, mission = grid, histories, grid.mission
        order = np.lexsort((times, numbers))
        numbers, times = numbers[order], times[order]
        before = np.where(np.diff(numbers, prepend=-1) == 0, np.roll(times, 1), -np.inf)
        self._opens = np.sort(np.append(np.maximum(times, before + mission), lost + mission))
        self._closes = np.sort(times + mission)
        # A mission that ends with a service belongs to the interval before it.
        periods = ((grid.starts + mission) / grid.period).round(9)
        self._intervals = np.clip(np.ceil(periods) - 1, 0, grid.services.size).astype(np.int64)
        stages = grid.period * (periods - self._intervals).round(9)
        self._stages, self._columns = np.unique(stages, return_inverse=True)

    @property
    def mean(self) -> float:
        """The share of all missions that fail, with no averaging."""
        ends = np.array([self._grid.mission, self._grid.edges[-1]])
        return float(np.ptp(self._total(ends)) / (np.ptp(ends) or 1) / self._histories)

    def averaged(self, width: float, reach: int) -> tuple[Floats, Floats]:
        """The share of missions that fail, and how many independent ones it rests on."""
        grid, mission, life = self._grid, self._grid.mission, self._grid.edges[-1]
        services = np.append(0.0, grid.services)[:, None]
        lows = services + np.clip(self._stages - width / 2, 0, grid.period - width)
        lows, highs = lows.clip(mission, life), (lows + width).clip(mission, life)
        own = self._intervals, self._columns
        highs[own] = np.maximum(highs[own], lows[own] + 1e-4 * min(mission, grid.period))
        failed, lengths = (
            self._pooled(each, reach)
            for each in (self._total(highs) - self._total(lows), highs - lows)
        )
        # Missions that overlap count once.
        trials = np.maximum(lengths / min(width, mission) * min(grid.period / mission, 1), 1)
        return (failed / lengths / self._histories).clip(0, 1), trials * self._histories

    def _total(self, ends: Floats) -> Floats:
        """The length of the spans up to these ends, over all histories."""
        found = np.zeros(ends.shape)
        for sign, times in ((1, self._opens), (-1, self._closes)):
            passed = np.searchsorted(times, ends)
            found += sign * (passed * ends - np.append(0.0, times.cumsum())[passed])
        return found

    def _pooled(self, values: Floats, reach: int) -> Floats:
        sums = np.vstack([np.zeros(values.shape[1]), values.cumsum(axis=0)])
        first = np.maximum(self._intervals - reach, 0)
        last = np.minimum(self._intervals + reach + 1, len(values))
        return np.asarray(sums[last, self._columns] - sums[first, self._columns])
