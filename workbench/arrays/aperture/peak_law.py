"""The life under a limit on the peak side lobe: its table of chances, mixed over binomials."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy.special import gammaln

from workbench.arrays.aperture.layout import Indices
from workbench.arrays.aperture.peak_limit import PeakChances
from workbench.arrays.joint_simulated import FEWEST_FAILURES, SimulatedLaw
from workbench.arrays.layout import HardwareLayout, in_series
from workbench.common.caches import computed_once
from workbench.laws import Floats, State
from workbench.laws.numerics import binomial
from workbench.laws.numerics.state import LOG_FLOOR, batches, log_sum

# Beyond this ln P of a unit, only the states with the fewest working units count.
_DEEPEST = -1e4


class PeakLaw(SimulatedLaw):
    """Q = Σ Φ(k₁, k₂, …)·Π Pr(kⱼ units of tier j have failed), with Φ from the table."""

    def __init__(self, chances: PeakChances, layout: HardwareLayout) -> None:
        self._chances, self._layout, self.trials = chances, layout, chances.trials
        self._units = [in_series(layout.tiers[tier].laws()) for tier in chances.tiers]
        counts = [tier.count for tier in layout.tiers]
        self._tiers = [
            _Tier(math.prod(counts[: tier + 1]), knots)
            for tier, knots in zip(chances.tiers, chances.knots, strict=True)
        ]

    def _state(self, t: Floats) -> State:
        units = np.array([unit._state(t) for unit in self._units])
        width = max(self._chances.passed.size, *(knots[-1] for knots in self._chances.knots))
        own = State.joined([self._mixed(units[..., part]) for part in batches(t.size, width // 8)])
        if (root := self._layout.tiers[0].law()) is None:
            return own
        common = root._state(t)
        log_q = np.logaddexp(common.log_q, common.log_p + own.log_q)
        return State.from_tails(own.log_p + common.log_p, log_q, own.hazard + common.hazard)

    def _mixed(self, units: Floats) -> State:
        states, passed = [State(*unit) for unit in units], self._chances.passed
        weights, flows = zip(
            *(tier.weights(state) for tier, state in zip(self._tiers, states, strict=True)),
            strict=True,
        )
        log_p, hazard, beyond = _mean(1 - passed, weights), np.zeros(units.shape[-1]), 0.0
        for axis, (tier, state) in enumerate(zip(self._tiers, states, strict=True)):
            mixed = [*weights[:axis], flows[axis], *weights[axis + 1 :]]
            hazard += state.hazard * np.exp(_mean(np.diff(passed, axis=axis), mixed) - log_p)
            beyond += tier.fewest_working * np.minimum(state.log_p - _DEEPEST, 0)
        return State.from_tails(log_p + beyond, _mean(passed, weights), hazard)

    @computed_once
    def _cautious(self) -> "PeakLaw":
        return PeakLaw(self._chances.cautious or self._chances, self._layout)

    @property
    def resolved_from(self) -> float:  # type: ignore[override]
        return self.gamma_life(1 - FEWEST_FAILURES / self.trials)

    def relative_error(self, t: Floats) -> Floats:
        own = np.maximum(-self.log_survival(t), 1e-300)
        return np.asarray(np.maximum(-self._cautious.log_survival(t) / own - 1, 0))

    def _time_errors(self, gammas: Floats) -> Floats:
        return np.asarray(np.abs(self.gamma_life(gammas) - self._cautious.gamma_life(gammas)))


class _Tier:
    def __init__(self, total: int, knots: Indices) -> None:
        self._total, self._knots = total, knots
        self.fewest_working = total - int(knots[-1]) + 1
        self._failed = failed = np.arange(knots[-1])[:, None]
        self._log_ways = gammaln(total + 1) - gammaln(failed + 1) - gammaln(total - failed + 1)

    def weights(self, unit: State) -> tuple[Floats, Floats]:
        """Logarithms: of each knot's weight, and of the flow between knots over a unit's hazard."""
        log_p, log_q = np.maximum(unit.log_p, _DEEPEST), np.maximum(unit.log_q, LOG_FLOOR)
        working = self._total - self._failed
        terms = self._log_ways + self._failed * log_q + working * log_p
        weights = np.full((self._knots.size, log_p.size), -np.inf)
        flows = np.empty((self._knots.size - 1, log_p.size))
        for at, (start, end) in enumerate(pairwise(self._knots)):
            top = terms[start:end].max(axis=0)
            ahead = np.arange(end - start) / (end - start)
            factors = np.array([1 - ahead, ahead, working[start:end, 0] / (end - start)])
            sums = np.log(factors @ np.exp(terms[start:end] - top)) + top
            weights[at] = np.logaddexp(weights[at], sums[0])
            weights[at + 1], flows[at] = sums[1:]
        tail = binomial.tails(self._total, int(self._knots[-1]) - 1, unit.log_p, unit.log_q)[1]
        weights[-1] = np.logaddexp(weights[-1], tail)
        return weights, flows


def _mean(table: Floats, weights: Sequence[Floats]) -> Floats:
    """ln Σ table·Π weights, from the logarithms of each axis's weights."""
    cells = np.nonzero(table > 0)
    terms = np.log(table[cells])[:, None]
    for each, indices in zip(weights, cells, strict=True):
        terms = terms + each[indices]
    return log_sum(terms)
