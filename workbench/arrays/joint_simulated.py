"""Smooth laws made from trials, with their errors.

Exact laws carry the shape and the tails. The trials supply only a slowly varying correction,
measured at a few knots and held constant beyond them.
"""

import math
from abc import abstractmethod
from collections.abc import Sequence

import numpy as np

from workbench.laws import Floats, Law, State
from workbench.laws.formula_law import Wear

_Z_95 = 1.96
# The cumulative hazard of the last knot, and the failures that the first one needs.
_LAST_KNOT = 4.0
FEWEST_FAILURES = 25
_WIDEST_STEP = 1.2
_RESAMPLES = 400
_SOFTNESS = np.linspace(0.01, 1, 100)
_MIDPOINTS = (np.arange(24) + 0.5) / 24


class SimulatedLaw(Law):
    """Errors are half-widths of 95 % intervals; before `resolved_from` they are outer bounds."""

    trials: int
    resolved_from: float

    @abstractmethod
    def relative_error(self, t: Floats) -> Floats:
        """Of the cumulative hazard."""

    def survival_error(self, t: float) -> float:
        cumulative = -self.log_survival(t)
        if not 0 < cumulative < np.inf:
            return 0.0
        spread = cumulative * float(self.relative_error(np.array([t]))[0])
        least = max(cumulative - spread, 0.0)
        lower = -np.exp(-cumulative) * np.expm1(-spread)
        return float(max(lower, -np.exp(-least) * np.expm1(least - cumulative)))

    def gamma_error(self, gamma: float) -> float:
        return float(self._time_errors(np.array([gamma]))[0])

    def mean_error(self) -> float:
        """As if every part of the curve erred the same way, which overstates it."""
        return float(self._time_errors(_MIDPOINTS).mean())

    def _time_errors(self, gammas: Floats) -> Floats:
        t = self.gamma_life(gammas)
        return np.asarray(np.minimum(-np.log(gammas) * self.relative_error(t) / self.hazard(t), t))


def knot_ranks(trials: int, spacing: float = 1.0) -> list[int]:
    """The more trials stand behind a stretch of the curve, the closer its knots."""
    ranks, cumulative = [FEWEST_FAILURES - 1], _LAST_KNOT
    while (failed := round(-math.expm1(-cumulative) * trials)) >= 2 * FEWEST_FAILURES:
        ranks.append(failed - 1)
        cumulative /= math.exp(spacing * min(_WIDEST_STEP, 10 / failed ** (1 / 3)))
    return ranks


def knot_times(times: Floats, horizon: float, spacing: float = 1.0) -> Floats:
    return np.unique(np.minimum(np.sort(times)[knot_ranks(times.size, spacing)], horizon))


def _cumulative(failed: Floats, trials: int) -> Floats:
    return np.asarray(-np.log1p(-failed / (trials + 1)))


class _Curve:
    """A monotone cubic through knots, which goes on straight with slope `outside` beyond them."""

    def __init__(self, x: Floats, y: Floats, outside: float) -> None:
        from scipy.interpolate import PchipInterpolator

        before, after = np.array([-2.0, -1.0]), np.array([1.0, 2.0])
        self._x = np.concatenate([x[0] + before, x, x[-1] + after])
        y = np.concatenate([y[0] + outside * before, y, y[-1] + outside * after])
        self._cubic, self._outside = PchipInterpolator(self._x, y), outside

    def __call__(self, x: Floats) -> tuple[Floats, Floats]:
        """The values and the slopes."""
        within = np.clip(x, self._x[0], self._x[-1])
        beyond = (x - within) * self._outside if self._outside else 0.0
        return self._cubic(within) + beyond, self._cubic(within, 1)


def _log_cumulative(law: Law, t: Floats) -> Floats:
    with np.errstate(all="ignore"):
        return law._state(t).log_cumulative_hazard()[0]


class Warped(SimulatedLaw):
    """ln H is a rising function of ln H of a `similar` law. It never fails before `worst`.

    `final` is the hazard as t → ∞, of which the trials say nothing.
    """

    def __init__(
        self, similar: Law, worst: Law, times: Floats, horizon: float, final: float
    ) -> None:
        self._final = final
        self._similar, self._worst, self.trials = similar, worst, times.size
        self._times = np.sort(times)
        knots = knot_times(times, horizon, spacing=0.5)
        self.resolved_from = float(knots[0])
        self._warp = _Curve(_log_cumulative(similar, knots), np.log(self._seen(knots)), 1.0)
        # Between the knots the curve takes on the similar law's ripples, so its misfit counts too.
        self._checks = np.union1d(knots, knot_times(times, horizon, spacing=0.1))
        seen = self._seen(self._checks)
        misfit = np.abs(np.log(seen) - _log_cumulative(self, self._checks))
        self._errors = _Z_95 * np.sqrt(np.expm1(seen) / times.size) / seen + misfit

    def _seen(self, t: Floats) -> Floats:
        """The trials' own H."""
        failed = np.searchsorted(self._times, t, side="right")
        return _cumulative(np.maximum(failed, 0.5), self.trials)

    def _state(self, t: Floats) -> State:
        similar = self._similar._state(t)
        x = similar.log_cumulative_hazard()[0]
        y, slope = self._warp(x)
        factor = np.exp(np.nan_to_num(y - x))
        hazard = np.where(np.isinf(t), self._final, similar.hazard * slope * factor)
        return Wear(np.exp(y), hazard, y).state()

    def relative_error(self, t: Floats) -> Floats:
        errors = np.interp(t, self._checks, self._errors, right=1.0)
        at_most = np.minimum(
            _log_cumulative(self._worst, t),
            _log_cumulative(self, self._checks[:1]) + np.log1p(self._errors[0]),
        )
        with np.errstate(all="ignore"):
            early = np.fmax(np.expm1(np.minimum(at_most - _log_cumulative(self, t), 700)), 1.0)
        return np.where(t < self.resolved_from, early, errors)


class Blended(SimulatedLaw):
    """The first of several failures that depend on the same units, given the law of each.

    Such failures go together, so H lies between the largest Hᵢ and their sum. It is written as
    (ΣHᵢ^(1/θ))^θ, which stays between the two, and the trials give θ.
    """

    def __init__(self, laws: Sequence[Law], knots: Floats, broken: np.ndarray) -> None:
        """`broken` has axes for the knots, the laws and the trials."""
        self._laws, self._knots, self.trials = tuple(laws), knots, broken.shape[-1]
        self.resolved_from = float(self._knots[0])
        for law in laws:
            # The whole is known no better than its least tried part.
            if isinstance(law, SimulatedLaw) and law.trials < self.trials:
                self.trials = law.trials
                self.resolved_from = max(self.resolved_from, law.resolved_from)
        random, softness, errors = np.random.default_rng(0), [], []
        own = self._own(self._knots)
        for failed, each in zip(broken, own.T, strict=True):
            share, error = _added_share(failed, int(each.argmax()), random)
            ratios = each / each.max()
            norms = (ratios[:, None] ** (1 / _SOFTNESS)).sum(axis=0) ** _SOFTNESS
            softness.append(np.interp(1 + share * (ratios.sum() - 1), norms, _SOFTNESS))
            errors.append(error)
        self._softness = _Curve(np.log(own.sum(axis=0)), np.array(softness), 0.0)
        self._errors = np.array(errors)

    def _own(self, t: Floats) -> Floats:
        return -np.array([law.log_survival(t) for law in self._laws])

    def _state(self, t: Floats) -> State:
        states = [law._state(t) for law in self._laws]
        logs = np.array([state.log_cumulative_hazard()[0] for state in states])
        hazards, top = np.array([state.hazard for state in states]), logs.max(axis=0)
        gaps = np.where(logs == top, 0.0, np.maximum(logs - top, -1e4))
        total = np.exp(gaps).sum(axis=0)
        softness, bend = self._softness(top + np.log(total))
        weights = np.exp(gaps / softness)
        log_norm = np.log(weights.sum(axis=0))
        weights /= weights.sum(axis=0)
        excess = softness * log_norm
        hazard = (np.exp((1 / softness - 1) * (gaps - excess)) * hazards).sum(axis=0)
        entropy = log_norm - (weights * gaps).sum(axis=0) / softness
        drift = np.where(bend != 0, bend * entropy * hazards.sum(axis=0) / total, 0.0)
        hazard = np.maximum(hazard + drift * np.exp(excess), 0.0)
        # As t → ∞ the Hᵢ stand to each other as their hazards do.
        most = hazards.max(axis=0)
        norm = ((hazards / most) ** (1 / softness)).sum(axis=0) ** softness
        hazard = np.where(np.isinf(t), most * np.nan_to_num(norm, nan=1.0), hazard)
        return Wear(np.exp(top + excess), hazard, top + excess).state()

    def relative_error(self, t: Floats) -> Floats:
        own = self._own(t)
        share = np.interp(t, self._knots, self._errors, left=1.0, right=1.0)
        spread = share * (own.sum(axis=0) - own.max(axis=0))
        for law, each in zip(self._laws, own, strict=True):
            if isinstance(law, SimulatedLaw):
                spread += each * law.relative_error(t)
        return np.asarray(spread / np.maximum(-self.log_survival(t), np.finfo(float).tiny))


def _added_share(
    failed: np.ndarray, leading: int, random: np.random.Generator
) -> tuple[float, float]:
    """What share of the other rules' H adds to the leading rule's, and its bootstrap error."""
    rules, trials = failed.shape
    bits = 1 << np.arange(rules)
    seen = np.bincount(bits @ failed, minlength=1 << rules)
    counts = np.vstack([seen, random.multinomial(trials, seen / trials, _RESAMPLES)]).astype(float)
    each = counts @ (np.arange(1 << rules)[:, None] & bits > 0)
    others = each[0].sum() - each[0, leading]
    if not others:
        return 1.0, 1.0
    own, joint = _cumulative(each, trials), _cumulative(trials - counts[:, 0], trials)
    added = (joint - own[:, leading]) / np.maximum(own.sum(axis=1) - own[:, leading], 1 / trials)
    error = _Z_95 * added[1:].std() + 2 / others
    return float(np.clip(added[0], 0, 1)), float(min(error, 1.0))
