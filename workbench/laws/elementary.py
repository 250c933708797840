"""The exponential, Weibull and generalised exponential laws."""

import math
from dataclasses import dataclass

import numpy as np

from workbench.common.errors import InputError
from workbench.common.i18n import N_, _

from . import checks
from .formula_law import FormulaLaw, Wear, scaled_time, state_of
from .numerics.state import LOG_FLOOR, Floats, State


@dataclass(frozen=True, init=False)
class Exponential(FormulaLaw):
    """The law of a constant failure rate.

        P = exp(-rate·t),  mean = 1/rate.

    Args:
        rate: Failures per hour. A rate of 0 never fails. Give this or `mean`.
        mean: The mean life, in hours.

    Example:
        >>> round(Exponential(rate=1e-4).survival(1000), 4)  # exp(-0.1)
        0.9048
    """

    rate: float
    mean: float

    def __init__(self, *, rate: float | None = None, mean: float | None = None) -> None:
        checks.exactly_one(rate=rate, mean=mean)
        if rate is None:
            mean = checks.life(mean)
            rate = checks.non_negative(1 / mean, checks.BAD_RATE)
        else:
            rate = checks.non_negative(rate, checks.BAD_RATE)
            mean = 1 / rate if rate else math.inf
        vars(self).update(rate=rate, mean=mean)

    @property
    def _parameters(self) -> tuple[float, ...]:
        return (self.rate,)

    @staticmethod
    def _wear(t: Floats, parameters: Floats) -> Wear:
        (rate,) = parameters
        age = np.where(rate > 0, t, 0.0)
        return Wear(rate * age, np.full(age.shape, rate), np.log(rate) + np.log(age))

    def _state(self, t: Floats) -> State:
        if not self.rate:
            return super()._state(t)
        hazard = np.empty(t.shape)
        hazard.fill(self.rate)
        return state_of(self.rate * t, hazard, lambda: math.log(self.rate) + np.log(t))

    def _exact_mean(self) -> float:
        return self.mean


@dataclass(frozen=True, init=False)
class Weibull(FormulaLaw):
    """The law whose hazard is a power of time.

        P = exp(-(t/scale)^shape),  mean = scale·Γ(1 + 1/shape).

    Args:
        mean: The mean life, in hours. Give this or `scale`.
        scale: The time at which P = 1/e, in hours.
        shape: Above 0. The hazard falls if it is below 1, and rises if it is above 1.

    Example:
        >>> law = Weibull(scale=1000, shape=2)
        >>> round(law.survival(500), 4)  # exp(-0.5²)
        0.7788
        >>> round(law.mean_life(), 1)  # 1000·√π/2
        886.2
    """

    mean: float
    scale: float
    shape: float

    def __init__(
        self, *, mean: float | None = None, scale: float | None = None, shape: float
    ) -> None:
        checks.exactly_one(mean=mean, scale=scale)
        shape = checks.positive(shape, N_("The shape must be a number above zero, not {value}."))
        mean_per_scale = math.gamma(1 + 1 / shape) if shape > 1 / 170 else math.inf
        if scale is None:
            mean = checks.life(mean)
            scale = mean / mean_per_scale
            if not scale > 0:
                raise InputError(
                    _("The shape {shape} is too small for a law given by its mean.").format(
                        shape=shape
                    )
                )
        else:
            scale = checks.life(scale, N_("The scale must be a number above zero, not {value}."))
            mean = scale * mean_per_scale
        vars(self).update(mean=mean, scale=scale, shape=shape)

    @property
    def _parameters(self) -> tuple[float, ...]:
        return self.scale, self.shape

    @staticmethod
    def _wear(t: Floats, parameters: Floats) -> Wear:
        scale, shape = parameters
        # fmax also turns the NaN of an infinite time on an infinite scale into "no age".
        log_age = np.fmax(np.log(t) - np.log(scale), -np.inf)
        log_cumulative = shape * log_age
        bounded = np.clip(log_age, LOG_FLOOR, -LOG_FLOOR)
        hazard = np.exp((shape - 1) * bounded + (np.log(shape) - np.log(scale)))
        return Wear(np.exp(log_cumulative), hazard, log_cumulative)

    def _exact_mean(self) -> float:
        return self.mean


@dataclass(frozen=True, kw_only=True)
class GeneralisedExponential(FormulaLaw):
    """A weighted sum of two exponentials. With z = t/mean and r the ratio,

        P = (1 - r)·exp(-2z) + r·exp(-2rz/(1 + r)).

    Args:
        mean: The mean life, in hours.
        ratio: Above 0. The hazard falls if it is below 1, and rises if it is above 1.

    Example:
        >>> law = GeneralisedExponential(mean=1000, ratio=4)
        >>> round(law.survival(1000), 4)  # 4·exp(-1.6) - 3·exp(-2)
        0.4016
    """

    mean: float
    ratio: float = 4.0

    def __post_init__(self) -> None:
        bad_ratio = N_("The ratio must be a number above zero, not {value}.")
        vars(self).update(mean=checks.life(self.mean), ratio=checks.positive(self.ratio, bad_ratio))

    @property
    def _parameters(self) -> tuple[float, ...]:
        return self.mean, self.ratio

    @staticmethod
    def _wear(t: Floats, parameters: Floats) -> Wear:
        # With the slower exponential taken out, P = exp(-slow·z)·(1 + (r - 1)·spent), and the
        # weights of opposite sign never meet.
        mean, ratio = parameters
        z = scaled_time(t, mean)
        gap = 2 / (1 + ratio)
        slow = ratio * gap
        left, spent = np.exp(-gap * z), -np.expm1(-gap * z)
        excess = (ratio - 1) * spent
        factor = np.where(ratio < 1, ratio + (1 - ratio) * left, 1 + excess)
        log_factor = np.where(excess > -0.5, np.log1p(excess), np.log(factor))
        flow = np.where(ratio < 1, slow * ratio + 2 * (1 - ratio) * left, gap + 2 * excess)
        return Wear(slow * z - log_factor, flow / factor / mean, np.log(gap * z))

    def _exact_mean(self) -> float:
        return self.mean
