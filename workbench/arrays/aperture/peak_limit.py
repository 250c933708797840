"""The chance that the peak side lobe has passed its limit, for each count of failed units.

It depends on no failure rate, so one table serves every law and plan of an array.
"""

import math
import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from workbench.arrays.aperture.layout import ElementGrid, Indices, Taylor, lay_out
from workbench.arrays.aperture.pattern import PeakSideLobes
from workbench.arrays.aperture.units import unit_of_elements
from workbench.common.caches import locked_cache
from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.laws import Floats

Cell = tuple[int, ...]

_Z_95 = 1.96
# The work is counted in patterns, and never by the clock.
_ELEMENT_PATTERNS, _FEWEST_PATTERNS, _MOST_PATTERNS = 32_000_000, 2000, 5000
_FEWEST_TRIALS = 60
_PILOT_TRIALS = 3
_MOST_SINGLES = 256
# For 1, 2, 3 and more levels: the counts tried up to a level's usual threshold, and the share of
# a count by which the steps between them may misplace a threshold.
_STEPS = ((24, 0.05), (8, 0.05), (5, 0.08), (3, 0.15))
# −ζ(1/2)/√(2π): the mean overshoot of a normal random walk over a far level, in RMS steps.
_OVERSHOOT = 0.5826
_SAFE_MARGIN = 4.0  # in RMS stray fields
# The jobs of one array start together, and all but the first can take its table.
_ONE_AT_A_TIME = threading.Lock()


class Geometry(NamedTuple):
    """The arguments of `lay_out`."""

    is_hexagonal: bool = False
    is_round: bool = True
    aspect: float = 1.0
    spacing: float = 0.5
    taper: Taylor | None = None

    def grid(self, count: int) -> ElementGrid:
        return lay_out(count, **self._asdict())


class PeakLimit(NamedTuple):
    """`level` is in dB. `tiers` are the levels whose units can fail, with 1 for the top one."""

    level: float
    geometry: Geometry
    counts: tuple[int, ...]
    tiers: tuple[int, ...]
    seed: int


@dataclass(frozen=True, eq=False)
class PeakChances:
    """`passed` has an axis for each tier, and is linear between that tier's `knots`.

    It never falls along an axis, and is 1 at the last knot. A count includes the units that have
    failed under a failed unit. `cautious` is the same table at the bad end of its error.
    """

    tiers: tuple[int, ...]
    knots: tuple[Indices, ...]
    passed: Floats
    trials: int
    cautious: "PeakChances | None" = None

    def at(self, failed: Sequence[Indices]) -> Floats:
        """`failed` holds the counts of each tier."""
        from scipy.ndimage import map_coordinates  # slow to import, and few studies need it

        places = [
            np.interp(count, knots, np.arange(knots.size))
            for count, knots in zip(failed, self.knots, strict=True)
        ]
        return np.asarray(map_coordinates(self.passed, places, order=1, mode="nearest"))

    def alone(self, tier: int) -> Floats:
        """The chance for 0, 1, 2… failed units of one tier, when all else works."""
        counts = np.arange(self.knots[self.tiers.index(tier)][-1] + 1)
        return self.at([counts * (each == tier) for each in self.tiers])

    def passed_at(
        self, times: Sequence[NDArray[np.floating]], draws: Floats, until: Floats | None = None
    ) -> Floats:
        """When each row's chance first tops its uniform draw; infinite if that is after `until`.

        `times` holds each tier's failure times, with a column for each unit.
        """

        def has_passed(moments: Floats) -> NDArray[np.bool_]:
            failed = [np.count_nonzero(each <= moments[:, None], axis=1) for each in times]
            return self.at(failed) > draws

        found = np.full(draws.size, np.inf)
        rows = np.arange(draws.size) if until is None else np.flatnonzero(has_passed(until))
        if not rows.size:
            return found
        draws = draws[rows]
        times = [
            np.sort(each[rows])[:, : knots[-1]]
            for each, knots in zip(times, self.knots, strict=True)
        ]
        events, index = np.sort(np.hstack(times)), np.arange(rows.size)
        low, high = np.zeros_like(rows), np.full_like(rows, events.shape[1] - 1)
        while (low < high).any():
            middle = (low + high) // 2
            is_after = has_passed(events[index, middle])
            low, high = np.where(is_after, low, middle + 1), np.where(is_after, middle, high)
        found[rows] = events[index, high]
        return found


@locked_cache(16)
def intact_level(geometry: Geometry, count: int) -> float:
    grid = geometry.grid(count)
    return PeakSideLobes(grid).level(grid.weights)


def check_intact(level: float, geometry: Geometry, count: int) -> None:
    if (intact := intact_level(geometry, count)) > level:
        text = _(
            "With no failures at all, the peak side lobe of this aperture is {intact:.1f} dB, "
            "which is above the limit of {limit:g} dB. Raise the limit, or choose a stronger "
            "taper on the Aperture page."
        )
        raise InputError(text.format(intact=intact, limit=level))


@locked_cache(32)
def peak_chances(limit: PeakLimit) -> PeakChances:
    while not _ONE_AT_A_TIME.acquire(timeout=0.05):
        checkpoint()
    try:
        return _tried_once(limit)
    finally:
        _ONE_AT_A_TIME.release()


@locked_cache(4)
def _tried_once(limit: PeakLimit) -> PeakChances:
    check_intact(limit.level, limit.geometry, math.prod(limit.counts))
    return _Trials(limit).table()


class _Trials:
    """Each trial fails the units of every tier in a random order of its own."""

    def __init__(self, limit: PeakLimit) -> None:
        grid = limit.geometry.grid(math.prod(limit.counts))
        self._limit, self._weights, self._lobes = limit, grid.weights, PeakSideLobes(grid)
        units = unit_of_elements(grid, limit.counts)
        self._units = [units[tier - 1] for tier in limit.tiers]
        self._sizes = [math.prod(limit.counts[:tier]) for tier in limit.tiers]
        self._random, self._patterns = np.random.default_rng(limit.seed), 0
        self._field = 10 ** (limit.level / 20)
        steps, self._misplaced = _STEPS[min(len(limit.tiers), len(_STEPS)) - 1]
        self._knots = [self._knots_of(axis, steps) for axis in range(len(limit.tiers))]
        shares = [np.bincount(each, self._weights) / self._weights.sum() for each in self._units]
        self._variances = [float(np.mean(each**2)) for each in shares]
        self._largest = [float(np.abs(each).max()) for each in shares]
        self._gap = self._field - 10 ** (intact_level(limit.geometry, grid.count) / 20)

    def _ranks(self, axis: int) -> Indices:
        """For each element, how many units of the tier fail before its own."""
        return self._random.permutation(self._sizes[axis])[self._units[axis]]

    def _margin(self, is_live: NDArray[np.bool_], unseen: float = 0.0) -> float:
        """The limit's field less the peak's, or less than that; negative only if it is passed."""
        checkpoint()
        self._patterns += 1
        limit = self._field - unseen
        return limit - self._lobes.field_against(self._weights * is_live, limit)

    def _unseen(self, cell: Cell, failed: Sequence[int]) -> float:
        """By how much to lower the limit's field, for the counts stepped over before this cell.

        The peak may have passed the limit there and fallen back. A lobe's field is a random walk,
        and one seen at every nth step passes a level as if that lay √n overshoots further off.
        Half of a failure's stray power is in phase with the lobe.
        """
        tiers = zip(self._knots, cell, self._variances, strict=True)
        steps = max(
            (math.sqrt(knots[at] - knots[at - 1]) - 1) * math.sqrt(variance / 2)
            for knots, at, variance in tiers
            if at
        )
        return float(_OVERSHOOT * steps / (self._left(failed) + 1e-15))

    def _knots_of(self, axis: int, steps: int) -> Indices:
        """Even steps in the square root of the count, which is how the stray field grows."""
        size, thresholds = self._sizes[axis], []
        for _trial in range(_PILOT_TRIALS):
            ranks, count = self._ranks(axis), 1
            while count < size and self._margin(ranks >= count) >= 0:
                count = math.ceil(1.3 * count)
            thresholds.append(min(count, size))
        step, knots = math.sqrt(np.mean(thresholds)) / steps, [0, 1]
        while (last := knots[-1]) < size:
            knots.append(min(max(last + 1, int((math.sqrt(last) + step) ** 2)), size))
        return np.array(knots)

    def _stray(self, failed: Sequence[Any]) -> Any:
        """The most mean power that so many failures add in one direction, over the beam's."""
        variance = sum(k * each for k, each in zip(failed, self._variances, strict=True))
        return variance / (self._left(failed) ** 2 + 1e-30)

    def _left(self, failed: Sequence[Any]) -> Any:
        return math.prod(1 - k / size for k, size in zip(failed, self._sizes, strict=True))

    def _held_cells(self) -> set[Cell]:
        """One trial: the counts at which the limit holds, as it has at all the lesser ones."""
        ranks = [self._ranks(axis) for axis in range(len(self._knots))]
        layer = {(0,) * len(ranks)}
        # With each cell goes the stray power up to which its margin makes a new pattern needless.
        held = dict.fromkeys(layer, (self._gap / _SAFE_MARGIN) ** 2)
        while layer:
            ahead = {_moved(cell, axis, 1) for cell in layer for axis in range(len(cell))}
            layer = set()
            for cell in ahead:
                axes = [axis for axis, at in enumerate(cell) if at]
                before = [held.get(_moved(cell, axis, -1), -1) for axis in axes]
                if min(before) < 0:
                    continue
                failed = [int(knots[at]) for knots, at in zip(self._knots, cell, strict=True)]
                if (stray := self._stray(failed)) > (safe := max(before)):
                    is_live = [rank >= count for rank, count in zip(ranks, failed, strict=True)]
                    margin = self._margin(np.all(is_live, axis=0), self._unseen(cell, failed))
                    if margin < 0:
                        continue
                    safe = stray + (margin / _SAFE_MARGIN) ** 2
                held[cell] = safe
                layer.add(cell)
        return set(held)

    def table(self) -> PeakChances:
        work = np.clip(_ELEMENT_PATTERNS / self._weights.size, _FEWEST_PATTERNS, _MOST_PATTERNS)
        cells: list[Cell] = []
        trials = 0
        while (done := min(self._patterns / work, trials / _FEWEST_TRIALS)) < 1:
            checkpoint(float(done))
            cells += self._held_cells()
            trials += 1
        indices = np.array(cells).T
        held = np.zeros(indices.max(axis=1) + 2)
        np.add.at(held, tuple(indices), 1)
        knots = tuple(each[:size] for each, size in zip(self._knots, held.shape, strict=True))
        found = PeakChances(self._limit.tiers, knots, 1 - held / trials, trials)
        singles = self._singles()
        cautious = _earlier(_with(self._upper(found), singles), self._misplaced)
        return replace(_with(found, singles), cautious=cautious)

    def _singles(self) -> dict[Cell, float]:
        """The exact chances with one failed unit, which count most under frequent service."""
        origin = (0,) * len(self._sizes)
        return {
            _moved(origin, axis, 1): sum(self._margin(units != i) < 0 for i in range(size)) / size
            for axis, (units, size) in enumerate(zip(self._units, self._sizes, strict=True))
            if size <= _MOST_SINGLES
        }

    def _upper(self, found: PeakChances) -> PeakChances:
        """Wilson's upper limit in every cell at once, unless the normal tails of the stray field,
        summed over all lobes, are lower still.
        """
        share, pull = found.passed, _Z_95**2 / found.trials
        upper = (share + pull / 2 + np.sqrt(pull * (share * (1 - share) + pull / 4))) / (1 + pull)
        failed = np.meshgrid(*found.knots, indexing="ij")
        exponent = self._gap**2 / (2 * self._stray(failed) + 1e-300)
        tails = 2 * self._weights.size * np.exp(-exponent)
        # Units with a share s of the beam move no field by more than s, and leave a beam of 1 − s.
        lost = sum(k * each for k, each in zip(failed, self._largest, strict=True))
        can_pass = lost * (1 + self._field) > self._gap
        passed = np.maximum(share, np.minimum(upper, tails * can_pass)).clip(0, 1)
        return replace(found, passed=passed)


def _with(chances: PeakChances, exact: dict[Cell, float]) -> PeakChances:
    passed = chances.passed.copy()
    for cell, chance in exact.items():
        # The table ends where every trial has failed, and must end in certainty.
        if max(cell) < passed.shape[cell.index(1)] - 1:
            passed[cell] = chance
    for axis in range(passed.ndim):
        passed = np.maximum.accumulate(passed, axis=axis)
    return replace(chances, passed=passed)


def _earlier(chances: PeakChances, share: float) -> PeakChances:
    """With each knot moved back by a share of the counts that were stepped over before it."""
    knots = tuple(
        each - (share * (each - np.arange(each.size))).round().astype(each.dtype)
        for each in chances.knots
    )
    return replace(chances, knots=knots)


def _moved(cell: Cell, axis: int, step: int) -> Cell:
    return (*cell[:axis], cell[axis] + step, *cell[axis + 1 :])
