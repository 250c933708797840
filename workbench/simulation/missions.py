"""The chance of a failure within a mission from each start, from simulated failure times."""

import math

import numpy as np
from scipy.special import betaincinv, gammaincinv

from workbench.laws import Floats
from workbench.maintenance.in_service.outcome import Grid
from workbench.simulation.array.lives import Ints

_TOO_FEW = 10


def poisson_bound(seen: float) -> float:
    """The upper end of the 95 % interval for the mean of a count."""
    return float(gammaincinv(seen + 1, 0.975))


def mission_hazards(
    grid: Grid, numbers: Ints, times: Floats, lost: Floats, histories: int
) -> tuple[Floats, Floats]:
    """−ln PFO and its error. History `numbers[i]` failed at `times[i]`; some ended at `lost`.

    The share of failed missions is averaged over nearby starts, as few as hold enough failures.
    Under periodic service these are at the same stage of nearby intervals, so that the peak before
    a service stays. The error includes the change that twice as wide an average makes.
    """
    missions = _FailedMissions(grid, numbers, times, lost, histories)
    share, trials = missions.averaged(1)
    hazard = _hazard(share, trials)
    if times.size < _TOO_FEW:
        # Nothing tells when failures come, so all of them may come in one mission.
        return hazard, np.full(hazard.size, poisson_bound(times.size) / histories)
    failed = share * trials
    most = betaincinv(failed + 1, np.maximum(trials - failed, 0.5), 0.975)
    bias = np.abs(_hazard(*missions.averaged(2)) - hazard)
    return hazard, np.hypot(-np.log1p(-np.minimum(most, 1 - 1e-15)) - hazard, bias)


def _hazard(share: Floats, trials: Floats) -> Floats:
    return np.asarray(-np.log1p(-np.minimum(share, 1 - 0.5 / np.maximum(trials, 1))))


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
        self._intervals, stages = self._split(grid.starts + mission)
        self._stages, self._columns = np.unique(stages, return_inverse=True)
        self._choose_widths(np.sort(self._split(times)[1]))

    def _split(self, times: Floats) -> tuple[Ints, Floats]:
        """The interval of each time, and the time into it. A service ends its interval."""
        periods = (times / self._grid.period).round(9)
        whole = np.clip(np.ceil(periods) - 1, 0, self._grid.services.size)
        return whole.astype(np.int64), self._grid.period * (periods - whole).round(9)

    def _choose_widths(self, stages: Floats) -> None:
        grid, seen, count = self._grid, stages.size, self._grid.services.size + 1
        self._widths, self._reach = np.full(self._stages.size, grid.period), count
        if seen < _TOO_FEW:
            return
        enough = max(seen ** (2 / 3), _TOO_FEW)
        pooled = int(min(enough * math.sqrt(count), max(enough, seen / 5)))
        middles = np.searchsorted(stages, self._stages - grid.mission / 2)
        first = np.clip(middles - pooled // 2, 0, seen - pooled)
        self._widths = np.maximum(stages[first + pooled - 1] - stages[first] - grid.mission, 0)
        in_mission = seen * grid.mission / grid.period
        self._reach = int(count * enough / max(pooled, in_mission) / 2)

    def averaged(self, factor: int) -> tuple[Floats, Floats]:
        """The share of missions that fail, and how many independent ones it rests on."""
        grid, mission, life = self._grid, self._grid.mission, self._grid.edges[-1]
        least = 1e-4 * min(mission, grid.period)
        widths = np.clip(factor * self._widths, least, grid.period)
        services = np.append(0.0, grid.services)[:, None]
        lows = services + np.clip(self._stages - widths / 2, 0, grid.period - widths)
        lows, highs = lows.clip(mission, life), (lows + widths).clip(mission, life)
        own = self._intervals, self._columns
        highs[own] = np.maximum(highs[own], lows[own] + least)
        failed, lengths = (
            self._pooled(each, factor * self._reach)
            for each in (self._total(highs) - self._total(lows), highs - lows)
        )
        trials = np.maximum(lengths / np.minimum(widths[self._columns], mission), 1)
        if mission > grid.period:
            trials = np.maximum(trials * grid.period / mission, 1)  # these missions overlap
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
