"""A module's law on a stretched time axis, which is how a log's estimate changes it."""

import math
from dataclasses import dataclass

import numpy as np

from workbench.arrays.renewal import has_constant_rate
from workbench.laws import Floats, Law, State

_POINTS, _REACH, _LIMIT = 8001, 45.0, 600.0


@dataclass(frozen=True)
class Stretched(Law):
    """Every life is `scale` times as long as under `law`."""

    law: Law
    scale: float

    def _state(self, t: Floats) -> State:
        log_p, log_q, hazard = self.law._state(t / self.scale)
        return State(log_p, log_q, hazard / self.scale)


class TabulatedLaw:
    """ln H and ln h against ln t, so that a long log costs the same under any law.

    Straight lines between the points are exact for a Weibull law. `rate` is set if it is constant.
    """

    def __init__(self, law: Law) -> None:
        self.law, self.mean = law, law.mean_life()
        early, self.median, late = (float(t) for t in law.gamma_life([0.75, 0.5, 0.25]))
        self.rate: float | None = None
        if math.isinf(self.median):
            self.rate = 0.0
        elif has_constant_rate(law, 20 * self.median):
            self.rate = law.hazard(self.median)
        else:
            self.spread = min(math.log(late / early), 1.5)
            reach = math.asinh(_REACH / self.spread)
            steps = self.spread * np.sinh(np.linspace(-reach, reach, _POINTS))
            self._log_times = math.log(self.median) + steps
            with np.errstate(all="ignore"):
                state = law._state(np.exp(self._log_times))
                log_cumulative = state.log_cumulative_hazard()[0]
                # Where the hazard underflows, ln H stands in for it and keeps the slope.
                log_hazard = np.where(state.hazard > 0, np.log(state.hazard), log_cumulative)
            self._log_cumulative = np.clip(log_cumulative, -1e200, _LIMIT)
            self._log_hazard = np.clip(log_hazard, -1e200, _LIMIT)

    def cumulative(self, t: Floats) -> Floats:
        """H(t)."""
        if self.rate is not None:
            return self.rate * t
        return np.where(t > 0, self.cumulative_at_log(np.log(np.maximum(t, 1e-300))), 0.0)

    def cumulative_at_log(self, log_t: Floats) -> Floats:
        return np.exp(np.interp(log_t, self._log_times, self._log_cumulative))

    def log_density_at_log(self, log_t: Floats) -> Floats:
        log_hazard: Floats = np.interp(log_t, self._log_times, self._log_hazard)
        return log_hazard - self.cumulative_at_log(log_t)

    def time_at(self, cumulative: Floats) -> Floats:
        """The inverse of H."""
        if self.rate is not None:
            return cumulative / self.rate
        return np.exp(np.interp(np.log(cumulative), self._log_cumulative, self._log_times))
