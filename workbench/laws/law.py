"""The one interface of everything that fails: a part, a module, an array, a station."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from workbench.common.caches import computed_once
from workbench.common.errors import InputError
from workbench.common.i18n import N_, _

from . import checks
from .numerics.hazard_table import HazardTable
from .numerics.state import Floats, State

Many = NDArray[Any] | Sequence[float]
Value = TypeVar("Value", float, Floats)

_BAD_GAMMA = N_("Gamma must be a probability from 0 to 1, not {value}.")
_NEAR_ZERO = np.array([1e-200, 1e-180, 1e-160])


@dataclass(frozen=True)
class Curves(Generic[Value]):
    """The four functions of a law at the same times, as `Law.curves` gives them.

    Args:
        survival: P.
        failure: Q = 1 - P.
        density: f = -dP/dt, per hour.
        hazard: h = f/P, per hour.

    Example:
        >>> from workbench.laws import Weibull
        >>> at = Weibull(scale=1000, shape=2).curves(500)
        >>> round(at.survival, 4), round(at.hazard, 6)  # exp(-0.5²) and 2·500/1000²
        (0.7788, 0.001)
    """

    survival: Value
    failure: Value
    density: Value
    hazard: Value


def _shaped(values: Floats, like: Floats) -> Any:
    return values.reshape(like.shape) if like.ndim else float(values[0])


class Law(ABC):
    """A distribution of the time to failure T, in hours. Immutable.

        P(t) = Pr(T > t),  mean life = ∫ P dt,  P(gamma life) = γ.

    A subclass gives `_state`, and `_exact_mean` if it has one. Each function of time takes a
    number and gives a float, or takes an array and gives an array of the same shape.

    Example:
        >>> from workbench.laws import Exponential
        >>> law = Exponential(mean=1000)
        >>> law.survival([0, 1000]).round(4).tolist()  # 1 and 1/e
        [1.0, 0.3679]
        >>> round(law.gamma_life(0.9), 2)  # -1000·ln 0.9
        105.36
    """

    @abstractmethod
    def _state(self, t: Floats) -> State:
        """The law at a non-empty vector of times from 0 to infinity, both included.

        Floating-point warnings are off. At t = 0 the hazard may be NaN for 0 × infinity.
        """

    def _exact_mean(self) -> float | None:
        return None

    @overload
    def survival(self, t: float) -> float: ...
    @overload
    def survival(self, t: Many) -> Floats: ...
    def survival(self, t: ArrayLike) -> Any:
        """P(t), the probability of failure-free operation."""
        times, state = self._checked_state(t)
        return _shaped(np.exp(state.log_p), times)

    @overload
    def failure(self, t: float) -> float: ...
    @overload
    def failure(self, t: Many) -> Floats: ...
    def failure(self, t: ArrayLike) -> Any:
        """Q(t) = 1 - P(t), accurate however small it is."""
        times, state = self._checked_state(t)
        return _shaped(np.exp(state.log_q), times)

    @overload
    def density(self, t: float) -> float: ...
    @overload
    def density(self, t: Many) -> Floats: ...
    def density(self, t: ArrayLike) -> Any:
        """f(t) = -dP/dt, per hour."""
        return self._curves(t).density

    @overload
    def hazard(self, t: float) -> float: ...
    @overload
    def hazard(self, t: Many) -> Floats: ...
    def hazard(self, t: ArrayLike) -> Any:
        """h(t) = f/P, per hour, also where P underflows."""
        return self._curves(t).hazard

    @overload
    def log_survival(self, t: float) -> float: ...
    @overload
    def log_survival(self, t: Many) -> Floats: ...
    def log_survival(self, t: ArrayLike) -> Any:
        """ln P(t)."""
        times, state = self._checked_state(t)
        return _shaped(state.log_p, times)

    @overload
    def log_failure(self, t: float) -> float: ...
    @overload
    def log_failure(self, t: Many) -> Floats: ...
    def log_failure(self, t: ArrayLike) -> Any:
        """ln Q(t)."""
        times, state = self._checked_state(t)
        return _shaped(state.log_q, times)

    @overload
    def curves(self, t: float) -> Curves[float]: ...
    @overload
    def curves(self, t: Many) -> Curves[Floats]: ...
    def curves(self, t: ArrayLike) -> Curves[Any]:
        """Survival, failure, density and hazard for the cost of one of them."""
        return self._curves(t)

    def mean_life(self) -> float:
        """The mean by integral of P: infinite if the law may never fail."""
        return self._mean_life

    @overload
    def gamma_life(self, gamma: float) -> float: ...
    @overload
    def gamma_life(self, gamma: Many) -> Floats: ...
    def gamma_life(self, gamma: ArrayLike) -> Any:
        """The time at which P falls to `gamma` (0.9 for 90 %): infinite if it never does."""
        gammas = checks.numbers(gamma, _BAD_GAMMA, 0, 1)
        with np.errstate(all="ignore"):
            lives = self._hazard_table.times_at(self._state, np.abs(np.log(gammas.ravel())))
        return _shaped(lives, gammas)

    def time_range(self, upper: float = 0.999, lower: float = 0.001) -> tuple[float, float]:
        """The times over which P falls from `upper` to `lower`, for a chart's axis."""
        start, end = self.gamma_life([upper, lower])
        if upper <= lower:
            raise InputError(
                _("The upper probability, {upper}, must be above the lower one, {lower}.").format(
                    upper=upper, lower=lower
                )
            )
        return float(start), float(end)

    @computed_once
    def _hazard_table(self) -> HazardTable:
        return HazardTable(self._state)

    @computed_once
    def _mean_life(self) -> float:
        with np.errstate(all="ignore"):
            exact = self._exact_mean()
            return self._hazard_table.mean(self._state) if exact is None else exact

    def _curves(self, t: ArrayLike) -> Curves[Any]:
        times, (log_p, log_q, hazard) = self._checked_state(t)
        with np.errstate(all="ignore"):
            undefined = np.isnan(hazard) & (times.ravel() == 0)
            if undefined.any():
                hazard[undefined] = self._hazard_at_zero()
            density = np.where(log_p > -np.inf, np.exp(log_p + np.log(hazard)), 0.0)
            columns = np.exp(log_p), np.exp(log_q), density, hazard
        return Curves(*(_shaped(column, times) for column in columns))

    def _checked_state(self, t: ArrayLike) -> tuple[Floats, State]:
        times = checks.times(t)
        flat = times.ravel()
        if not flat.size:
            return times, State(flat, flat, flat)
        with np.errstate(all="ignore"):
            return times, self._state(flat)

    def _hazard_at_zero(self) -> float:
        """The limit for spared units whose own hazard starts infinite.

        Near 0 the hazard is a constant plus a power of t, which three points tell apart.
        """
        near, middle, far = self._state(_NEAR_ZERO).hazard
        if abs(near - far) <= 1e-9 * far:
            return float(near)
        if near > far:
            return np.inf
        first, second = middle - near, far - middle
        constant = near - first * (first / (second - first))
        return float(constant) if constant > 1e-6 * near else 0.0


def rough_lives(law: Law, gammas: Sequence[float]) -> list[float]:
    """Gamma-percent lives that are good enough for the end of an axis, at little cost."""
    with np.errstate(all="ignore"):
        return list(map(float, law._hazard_table.times_at(None, -np.log(gammas))))


def checked_law(value: object) -> Law:
    if not isinstance(value, Law):
        raise InputError(_("A life law is needed here, not {value}.").format(value=repr(value)))
    return value
