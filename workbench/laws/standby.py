"""Working units with spares that wait, and a switch-over that may fail."""

from dataclasses import KW_ONLY, dataclass

import numpy as np
from scipy.special import betainc, gammainc

from workbench.common.caches import computed_once
from workbench.common.errors import InputError
from workbench.common.i18n import N_, _

from . import checks
from .elementary import Exponential
from .law import Law, checked_law
from .numerics.log_density import LogDensity
from .numerics.state import Floats, State, log_complement, log_sum
from .series import Series
from .standby_wear import group_density

_BAD_RESERVE = N_("The reserve must be a whole number from 0 to 1000, not {value}.")
_BAD_AGEING = N_("The ageing in reserve must be a share from 0 to 1, not {value}.")
_BAD_SWITCH = N_("The switch-over's success must be a probability from 0 to 1, not {value}.")
# A numerical density whose mass misses one by more than this is refused.
_MASS_ERROR = 1e-5
# Slower ageing than this cannot be told from none in double precision.
_COLD = 1e-30
# Tails below this are summed directly, well before the incomplete beta function underflows.
_DEEP = 1e-200
_DEEP_TERMS = 400


@dataclass(frozen=True)
class Standby(Law):
    """Working units with spares that wait, and take over one by one.

    A spare starts work at the age that it has gathered. One that fails while waiting is passed
    over. A switch-over that fails stops the group. For cold spares of a constant rate λ,

        P = exp(-x)·Σ (switch·x)^k/k!,  for k from 0 to reserve, with x = needed·λ·t.

    Warm spares of a constant rate and hot spares of any law have a closed form too. The rest is
    convolved numerically, except warm spares for several working units, which are refused.

    Args:
        unit: The law of one working unit.
        needed: How many units work at once.
        reserve: How many spares wait, up to 1000.
        ageing: How fast a spare ages against a working unit, from 0 (cold) to 1 (hot).
        switch: The probability that a switch-over succeeds.

    Example:
        >>> pair = Standby(Exponential(mean=1000), reserve=1, switch=0.9)
        >>> round(pair.survival(1000), 4)  # exp(-1)·(1 + 0.9)
        0.699
    """

    unit: Law
    _: KW_ONLY
    needed: int = 1
    reserve: int
    ageing: float = 0.0
    switch: float = 1.0

    def __post_init__(self) -> None:
        checked_law(self.unit)
        vars(self).update(
            needed=checks.unit_count(self.needed),
            reserve=checks.whole(self.reserve, _BAD_RESERVE, 0, 1000),
            ageing=checks.share(self.ageing, _BAD_AGEING),
            switch=checks.share(self.switch, _BAD_SWITCH),
        )
        if not self.is_numerical:
            return
        if self.needed > 1 and self.ageing:
            raise InputError(_no_method())
        if not abs(self._density.log_mass) < _MASS_ERROR:
            raise InputError(_too_rough())

    @computed_once
    def is_numerical(self) -> bool:
        """False where a closed form holds: for a constant rate, and for hot spares of any law."""
        if self.ageing == 1 or not self.reserve or not self.switch:
            return False
        sole = self.unit._sole if isinstance(self.unit, Series) else self.unit
        return not isinstance(sole, Exponential) and self.unit.survival(np.inf) < 1

    @computed_once
    def _density(self) -> LogDensity:
        with np.errstate(all="ignore"):
            return group_density(self.unit, self.needed, self.reserve, self.ageing, self.switch)

    def _state(self, t: Floats) -> State:
        if not self.is_numerical:
            return self._closed_form(self.unit._state(t))
        state = self._density.state(np.log(t))
        if not t.all():
            # New spares are all there, so only a failed switch-over stops the group.
            at_start = self.unit._state(np.zeros(1)).hazard[0]
            limit = (1 - self.switch) * self.needed * at_start
            state.hazard[t == 0] = limit
        if (is_end := np.isinf(t)).any():
            # The table's tail is extrapolated. In the limit only the working units' hazard is left.
            state.hazard[is_end] = self.needed * self.unit.hazard(np.inf)
        return state

    def _closed_form(self, unit: State) -> State:
        """A death process in the unit's cumulative hazard x, whose rates fall by equal steps.

        With j units lost, the next goes at the rate r_j = needed + (reserve − j)·ageing. Whether
        that loss is survived does not depend on when it comes, so every term is positive.
        """
        ageing = self.ageing if self.ageing > _COLD else 0.0
        x = np.minimum(-unit.log_p, 1e290)
        log_x, _slope = unit.log_cumulative_hazard()
        log_w = np.minimum(log_x, np.log(1e290))
        if ageing:
            log_w = np.where(ageing * x > 1e-17, np.log(-np.expm1(-ageing * x) / ageing), log_w)
        lost = np.arange(self.reserve + 1)
        waiting = (self.reserve - lost) * ageing
        rates = self.needed + waiting
        steps = np.log(rates[:-1] / lost[1:])[:, None] + log_w
        # ln Pr(j lost) with a perfect switch, less the common term −needed·x.
        counts = np.vstack([np.zeros(x.size), np.cumsum(steps, axis=0)]) - waiting[:, None] * x
        survived = np.log1p(-(1 - self.switch) * self.needed / rates[:-1])
        kept = np.append(0.0, np.cumsum(survived))[:, None]

        shares = counts + kept
        log_p = log_sum(shares) - self.needed * x
        fatal = ((1 - self.switch) * shares[:-1].sum(axis=0) + shares[-1]) / shares.sum(axis=0)
        by_switch = log_sum(counts + log_complement(kept)) - self.needed * x
        log_q = np.logaddexp(by_switch, self._log_spent(ageing, x, log_w, counts[-1]))
        log_p[unit.log_p == -np.inf] = -np.inf
        return State.from_tails(log_p, log_q, self.needed * fatal * unit.hazard)

    def _log_spent(self, ageing: float, x: Floats, log_w: Floats, log_last: Floats) -> Floats:
        """ln Q with a perfect switch: the tail of a negative binomial or a Poisson law."""
        needed, spent = self.needed, self.reserve + 1
        if ageing:
            tail = betainc(spent, needed / ageing, -np.expm1(-ageing * x))
        else:
            tail = gammainc(spent, needed * x)
        result: Floats = np.log(tail)
        deep = tail < _DEEP
        if deep.any():
            more = spent + np.arange(_DEEP_TERMS)
            ratios = ((needed + more * ageing) / (more + 1))[:, None] * np.exp(log_w[deep])
            first = log_last[deep] + np.log(needed / spent) + log_w[deep]
            rest = np.log1p(np.cumprod(ratios, axis=0).sum(axis=0))
            result[deep] = first - needed * x[deep] + rest
        return result


def _no_method() -> str:
    return _(
        "Warm standby for several working units can be computed only if their failure rate is "
        "constant. Choose hot or cold standby, or list each working unit with its own reserve."
    )


def _too_rough() -> str:
    return _(
        "The life law of this unit is too irregular for cold or warm standby to be computed "
        "accurately. Choose hot standby."
    )
