"""A population of two kinds of unit."""

import math
from dataclasses import KW_ONLY, dataclass

import numpy as np
from scipy.special import expit

from workbench.common.i18n import N_

from . import checks
from .law import Law, checked_law
from .numerics.state import Floats, State


@dataclass(frozen=True)
class Mixture(Law):
    """A unit drawn at random from a population of two kinds.

        P = weight·P_first + (1 - weight)·P_second.

    Args:
        first: The law of the first kind.
        second: The law of the second kind.
        weight: The share of the first kind, from 0 to 1.

    Example:
        >>> from workbench.laws import Exponential
        >>> batch = Mixture(Exponential(mean=100), Exponential(mean=1000), weight=0.1)
        >>> round(batch.survival(100), 4)  # 0.1·exp(-1) + 0.9·exp(-0.1)
        0.8511
    """

    first: Law
    second: Law
    _: KW_ONLY
    weight: float

    def __post_init__(self) -> None:
        checked_law(self.first)
        checked_law(self.second)
        bad_weight = N_("The weight must be a share from 0 to 1, not {value}.")
        vars(self).update(weight=checks.share(self.weight, bad_weight))

    def _state(self, t: Floats) -> State:
        if self.weight in (0, 1):
            return (self.first if self.weight else self.second)._state(t)
        one, two = self.first._state(t), self.second._state(t)
        log_one, log_two = math.log(self.weight), math.log1p(-self.weight)
        # The log odds that a survivor is of the first kind.
        odds = (one.log_p - two.log_p) + (log_one - log_two)
        hazard = sum(
            np.where(share > 0, share * state.hazard, 0.0)
            for share, state in ((expit(odds), one), (expit(-odds), two))
        )
        return State.from_tails(
            np.logaddexp(log_one + one.log_p, log_two + two.log_p),
            np.logaddexp(log_one + one.log_q, log_two + two.log_q),
            # Where both ln P are -inf, the last survivors are those of the lower hazard.
            np.where(np.isnan(odds), np.minimum(one.hazard, two.hazard), hazard),
        )

    def _exact_mean(self) -> float:
        parts = (self.weight, self.first), (1 - self.weight, self.second)
        return sum(weight * law.mean_life() for weight, law in parts if weight)
