"""The service period τ that makes L = Σ [p·(1 + N·Q_channel) − r·ln P_array]/τ least.

With times for p and r, L is the downtime per operating hour; with costs, the cost per hour.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from workbench.arrays.tree import Tree
from workbench.common.caches import computed_once
from workbench.common.cancellation import checkpoint
from workbench.laws import Floats, Law
from workbench.maintenance.at_failure import AtFailure

# Each law adds its own quantiles to the search, so a steep one cannot hide a dip between knots.
_SURVIVALS = np.exp(-np.append(np.geomspace(1e-12, 1e-3, 10), np.geomspace(3e-3, 30, 20)))
_KNOTS_PER_DECADE = 16
_FAR_DECADES = 8
_SPLITS = np.linspace(0, 1, 9)
_MOST_DIPS = 4
# A dip must beat a rival by more than rounding.
_CLEARLY = 1 - 1e-9


@dataclass(frozen=True)
class LossTerm:
    """`copies` arrays of `channels` each. A failure of `law` calls for an emergency repair."""

    law: Law
    channel: Law
    channels: int
    planned: float
    repair: float
    copies: int = 1

    @classmethod
    def of(cls, tree: Tree, planned: float, repair: float) -> "LossTerm":
        return cls(tree.law(), tree.channel_law, tree.channels, planned, repair)


class Optimum(NamedTuple):
    period: float
    loss: float

    def beats(self, loss: float) -> bool:
        return self.loss < _CLEARLY * loss


class Loss:
    """L(τ) of arrays that are serviced together."""

    def __init__(self, terms: Sequence[LossTerm]) -> None:
        self.terms = tuple(terms)

    def parts(self, periods: Floats) -> tuple[Floats, Floats]:
        """The planned and the emergency part of L."""
        planned, emergency = self._table(periods)[:2]
        return planned, emergency

    def __call__(self, periods: Floats) -> Floats:
        planned, emergency = self.parts(periods)
        return planned + emergency

    @computed_once
    def limit(self) -> float:
        """L(∞): never serviced, and only patched at each failure. Infinite under wear-out."""
        return sum(term.repair * term.law.hazard(math.inf) for term in self.terms)

    @computed_once
    def lowest_dip(self) -> Optimum | None:
        """The least of all the local minima. L may still be lower in the `limit`."""
        (period,), (loss,) = self.dips(np.ones(1), rounds=5)
        return None if math.isnan(period) else Optimum(float(period), float(loss))

    def optimum(self, run_to_failure: float) -> Optimum | None:
        """The lowest dip, unless both never servicing and running to failure are as good.

        A falling hazard makes the limit 0, by endless patching of an array that is all but dead.
        That must not hide a period which beats every real policy.
        """
        dip = self.lowest_dip
        return dip if dip and dip.beats(max(self.limit, run_to_failure)) else None

    def dips(self, factors: Floats, rounds: int = 2) -> tuple[Floats, Floats]:
        """The lowest dip's period and L, with every p multiplied by each factor; NaN for none."""
        knots, table = self._coarse_scan
        owners, lefts = [], []
        for owner, factor in enumerate(factors):
            loss, slope = factor * table[0] + table[1], factor * table[2] + table[3]
            turns = np.flatnonzero((slope[:-1] < 0) & (slope[1:] >= 0))
            turns = turns[np.argsort(np.minimum(loss[turns], loss[turns + 1]))][:_MOST_DIPS]
            lefts += turns.tolist()
            owners += [owner] * turns.size
        periods, losses = np.full((2, factors.size), np.nan)
        if not owners:
            return periods, losses
        left, scale = np.array(lefts), factors[owners]

        def slope_at(t: Floats) -> Floats:
            rows = self._table(t)
            return np.asarray(scale[:, None] * rows[2] + rows[3])

        found = _crossings(slope_at, knots[left], knots[left + 1], rounds)
        planned, emergency = self.parts(found)
        for owner, period, least in zip(owners, found, scale * planned + emergency, strict=True):
            if not losses[owner] <= least:
                periods[owner], losses[owner] = period, least
        return periods, losses

    def band(self, optimum: Optimum, tolerance: float) -> tuple[float, float]:
        """The unbroken range around the optimum where L exceeds it by at most that share."""
        knots, table = self._coarse_scan
        ceiling = optimum.loss * (1 + tolerance)
        outside = knots[table[0] + table[1] > ceiling]
        # L is never below the bare visits' p/τ, so the band cannot start before this.
        before = outside[outside < optimum.period].max(initial=self._visit / ceiling / 2)
        edges = np.append(before, outside[outside > optimum.period][:1])
        starts = np.full(edges.size, optimum.period)
        ends = _crossings(lambda t: self(t) - ceiling, starts, edges, rounds=5)
        return float(ends[0]), float(ends[1]) if ends.size > 1 else math.inf

    @property
    def _visit(self) -> float:
        return sum(term.planned * term.copies for term in self.terms)

    @computed_once
    def _coarse_scan(self) -> tuple[Floats, Floats]:
        """Knots that follow from the laws alone, so that no unit of time is special."""
        laws = [law for term in self.terms for law in (term.law, term.channel)]
        lives = np.concatenate([law.gamma_life(_SURVIVALS) for law in laws])
        lives = lives[(lives > 0) & (lives < np.inf)]
        if not lives.size:
            return lives, np.empty((4, 0))
        # No period shorter than p/L(t) can beat t. The rest is room for smaller p in a nomogram.
        first = 1e-4 * self._visit / self(lives).min()
        last = max(lives.max(), 1e4 * first)
        even = np.geomspace(first, last, math.ceil(_KNOTS_PER_DECADE * math.log10(last / first)))
        far = last * np.logspace(0, _FAR_DECADES, 2 * _FAR_DECADES + 1)
        knots = np.unique(np.concatenate([lives[lives > first], even, far]))
        return knots, self._table(knots)

    def _table(self, t: Floats) -> Floats:
        """The two parts of L, and their derivatives by ln τ."""
        rows = np.zeros((4, *t.shape))
        with np.errstate(all="ignore"):
            for term in self.terms:
                checkpoint()
                channel, array = term.channel.curves(t), term.law._state(t.ravel())
                price = term.planned * term.copies
                rows[0] += price * (1 + term.channels * channel.failure) / t
                rows[1] -= term.repair * array.log_p.reshape(t.shape) / t
                rows[2] += price * term.channels * channel.density
                rows[3] += term.repair * array.hazard.reshape(t.shape)
            rows[2:] -= rows[:2]
        # Where the wear overflows, L is rising.
        rows[3][np.isinf(rows[1])] = np.inf
        return rows


def _crossings(
    function: Callable[[Floats], Floats], start: Floats, end: Floats, rounds: int
) -> Floats:
    """Where each row of `function`, negative at its start, first reaches 0 before its end."""
    rows = np.arange(start.size)
    for _round in range(rounds):
        t = start[:, None] * (end / start)[:, None] ** _SPLITS
        values = function(t)
        reached = values[:, 1:] >= 0
        reached[:, -1] = True
        at = reached.argmax(axis=1)
        start, end, low, high = t[rows, at], t[rows, at + 1], values[rows, at], values[rows, at + 1]
    with np.errstate(all="ignore"):
        share = np.clip(np.nan_to_num(low / (low - high)), 0, 1)
    return np.asarray(start + share * (end - start))


def run_to_failure(between: float, failed_channels: float, planned: float, repair: float) -> float:
    """L when each failure brings an emergency repair, and all failed channels are replaced then."""
    return (repair + planned * failed_channels) / between


def optimal_period(tree: Tree, planned: float, repair: float) -> float | None:
    """One array's best period in hours, for times or for costs; None if there is no finite one."""
    life = tree.law().mean_life()
    if math.isinf(life):
        return None
    unplanned = run_to_failure(life, AtFailure(tree).failed_channels(), planned, repair)
    best = Loss([LossTerm.of(tree, planned, repair)]).optimum(unplanned)
    return best.period if best else None


def gain(loss: float, rival: float, is_time: bool) -> float:
    """1 − K_rival/K for times, and 1 − L/L_rival for costs."""
    return (rival - loss) / (1 + rival if is_time else rival)
