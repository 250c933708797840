"""The diffusion laws: DN (inverse Gaussian) and DM (Birnbaum–Saunders)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import erfcx, log_ndtr, ndtri_exp

from workbench.common.i18n import N_

from . import checks
from .formula_law import FormulaLaw, Wear, scaled_time
from .numerics.roots import solve_increasing
from .numerics.state import LOG_HALF, Floats, log_complement

_ROOT_2 = math.sqrt(2)
_ROOT_2_PI = math.sqrt(2 * math.pi)
# From here on erfcx's asymptotic series is exact to rounding within _FAR_TERMS terms.
_FAR = 20.0
_FAR_TERMS = 7


@dataclass(frozen=True, kw_only=True)
class DN(FormulaLaw):
    """The non-monotonic diffusion law (inverse Gaussian), for wear-out of electronic parts.

    With x = t/mean and Φ the standard normal distribution function,

        Q = Φ((x - 1)/(cv·√x)) + exp(2/cv²)·Φ(-(x + 1)/(cv·√x)).

    Args:
        mean: The mean life, in hours.
        cv: The coefficient of variation, above 0.

    Example:
        >>> round(DN(mean=1000, cv=1).failure(1000), 4)  # Φ(0) + e²·Φ(-2)
        0.6681
    """

    mean: float
    cv: float

    def __post_init__(self) -> None:
        vars(self).update(mean=checks.life(self.mean), cv=checks.positive(self.cv, checks.BAD_CV))

    @property
    def _parameters(self) -> tuple[float, ...]:
        return self.mean, self.cv

    @staticmethod
    def _wear(t: Floats, parameters: Floats) -> Wear:
        mean, cv = parameters
        cumulative, hazard, log_early = _unit_dn(scaled_time(t, mean), cv)
        return Wear(cumulative, hazard / mean, log_early)

    def _exact_mean(self) -> float:
        return self.mean


def _unit_dn(x: Floats, cv: Floats) -> Wear:
    """The DN law of mean 1.

    With a, b = (x ∓ 1)/(cv·√(2x)), the factor exp(2/cv²) = exp(b² - a²) cancels: Q before the
    mean and P after it are exp(-a²)·(erfcx|a| ± erfcx b)/2.
    """
    root = np.sqrt(x)
    inverse, spread = 1 / root, 1 / (_ROOT_2 * cv)
    a, b = (root - inverse) * spread, (root + inverse) * spread
    late = a > 0
    scaled = 0.5 * (erfcx(np.abs(a)) - np.copysign(erfcx(b), a - 1e-300))
    log_tail = np.log(scaled) - a * a
    tail = np.exp(log_tail)
    cumulative = -np.where(late, log_tail, np.log1p(-tail))
    density_per_tail = inverse / (x * scaled * (_ROOT_2_PI * cv))
    hazard = density_per_tail * np.where(late, 1.0, tail / (1 - tail))
    hazard[(tail == 0) & ~late] = 0.0
    far = a > _FAR
    if far.any():
        cumulative[far], hazard[far] = _far_dn(x[far], np.broadcast_to(cv, x.shape)[far], a[far])
    return Wear(cumulative, hazard, log_tail)


def _far_dn(x: Floats, cv: Floats, a: Floats) -> tuple[Floats, Floats]:
    """H and h where erfcx a - erfcx b cancels: their series are subtracted term by term."""
    ratio = 1 - 2 / (x + 1)  # a/b
    step, pair, square = -0.5 / (a * a), ratio * (1 + ratio), ratio * ratio
    term, powers, total = np.ones_like(x), np.ones_like(x), np.ones_like(x)
    for n in range(1, _FAR_TERMS):
        term *= (2 * n - 1) * step
        powers += pair  # 1 + ratio + … + ratio^2n
        pair *= square
        total += term * powers
    cumulative = a * a + np.log(a) + np.log1p(x) - np.log(total / math.sqrt(math.pi))
    return cumulative, (1 - 1 / x) * (1 + 1 / x) / (2 * cv * cv * total)


def dn_mean_for(time: ArrayLike, cumulative_hazard: ArrayLike, cv: ArrayLike) -> Floats:
    """The DN mean at which -ln P(time) = cumulative_hazard: infinite where that is 0.

    The arguments are numbers or arrays, which broadcast. The result is an array, in hours.

    Args:
        time: Hours, above 0.
        cumulative_hazard: H, 0 or above. For a gamma-percent life it is -ln γ.
        cv: The coefficient of variation, above 0.

    Example:
        A DN law with cv = 1 has P = 1/2 - e²·Φ(-2) = 0.331898 at its mean.

        >>> round(float(dn_mean_for(1000, -math.log(0.331898), 1)))
        1000
    """
    tiny, huge = float(np.finfo(float).tiny), float(np.finfo(float).max)
    bad_time = N_("The time must be a number of hours above zero, not {value}.")
    bad_hazard = N_("The cumulative hazard must be a number, zero or above, not {value}.")
    times, wanted, cvs = np.broadcast_arrays(
        checks.numbers(time, bad_time, tiny, huge),
        checks.numbers(cumulative_hazard, bad_hazard, 0, huge),
        checks.numbers(cv, checks.BAD_CV, tiny, huge),
    )
    means = np.full(times.shape, np.inf)
    wears = wanted > 0
    log_p, spread = -wanted[wears], cvs[wears]
    target = np.log(-log_p)

    def residual(u: Floats, index: NDArray[np.intp]) -> tuple[Floats, Floats]:
        x = np.exp(u)
        y, rate = _unit_dn(x, spread[index]).state().log_cumulative_hazard()
        return y - target[index], rate * x

    with np.errstate(all="ignore"):
        # DN's Q lies between that of the DM law with the same parameters and twice that.
        low = 2 * np.arcsinh(spread / 2 * ndtri_exp(log_complement(log_p) + LOG_HALF))
        high = 2 * np.arcsinh(-spread / 2 * ndtri_exp(log_p))
        log_age = solve_increasing(residual, low, high, (low + high) / 2)
        means[wears] = times[wears] * np.exp(-log_age)
    return means


@dataclass(frozen=True, init=False)
class DM(FormulaLaw):
    """The monotonic diffusion law (Birnbaum–Saunders), for mechanical parts.

    With x = t/median and Φ the standard normal distribution function,

        Q = Φ((x - 1)/(cv·√x)),  mean = median·(1 + cv²/2).

    Args:
        median: The median life, in hours. Give this or `mean`.
        mean: The mean life, in hours.
        cv: The shape, above 0. While it is small, it is close to the coefficient of variation.

    Example:
        >>> fan = DM(median=1000, cv=0.5)
        >>> round(fan.failure(4000), 5)  # Φ(3)
        0.99865
        >>> fan.mean_life()  # 1000·(1 + 0.5²/2)
        1125.0
    """

    median: float
    mean: float
    cv: float

    def __init__(
        self, *, median: float | None = None, mean: float | None = None, cv: float
    ) -> None:
        checks.exactly_one(median=median, mean=mean)
        cv = checks.positive(cv, checks.BAD_CV)
        bad_median = N_("The median life must be a number above zero, not {value}.")
        if median is None:
            mean = checks.life(mean)
            median = checks.life(mean / (1 + cv * cv / 2), bad_median)
        else:
            median = checks.life(median, bad_median)
            mean = median * (1 + cv * cv / 2)
        vars(self).update(median=median, mean=mean, cv=cv)

    @property
    def _parameters(self) -> tuple[float, ...]:
        return self.median, self.cv

    @staticmethod
    def _wear(t: Floats, parameters: Floats) -> Wear:
        median, cv = parameters
        root = np.sqrt(scaled_time(t, median))
        score = (root - 1 / root) / cv
        # Beyond these bounds the hazard equals its limits, and the formula meets 0 × infinity.
        root = np.clip(root, 1e-60, 1e60)
        mills = erfcx((root - 1 / root) / (_ROOT_2 * cv))
        hazard = (1 / root + root**-3) / (_ROOT_2_PI * cv * mills) / median
        return Wear(-log_ndtr(-score), hazard, log_ndtr(score))

    def _exact_mean(self) -> float:
        return self.mean
