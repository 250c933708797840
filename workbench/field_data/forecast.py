"""What lies ahead of an array, given how many modules of each type are down.

A log does not say where they sit, so every placing is taken to be equally likely.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import betainc, gammaln

from workbench.field_data.tabulated import TabulatedLaw
from workbench.laws import Floats

_COARSE = np.linspace(0, 1, 56)
_FINE = np.linspace(0, 1, 65)
_CLOSE = np.linspace(0, 1, 17)
_NEGLIGIBLE = 1e-7


@dataclass(frozen=True)
class Population:
    """The modules of one type: how many are down, and the ages of those at work."""

    law: TabulatedLaw
    scale: float
    failed: int
    ages: Floats
    counts: Floats

    def lost(self, ahead: Floats) -> Floats:
        """The chance to fail within each time ahead, with a row for each age."""
        ages = self.ages[:, None]
        wear = self.law.cumulative((ages + np.append(0.0, ahead)) / self.scale)
        return -np.expm1(np.minimum(wear[:, :1] - wear[:, 1:], 0))

    @property
    def shares(self) -> Floats:
        return np.asarray(self.counts / self.counts.sum())


@dataclass(frozen=True)
class ArrayForecast:
    """`reserve` is how many more module failures the array bears with the probability γ.

    It is negative when the array has failed with a probability above 1 − γ. `trials` is 0 unless
    the forecast is simulated.
    """

    survival: Callable[[float], float]
    gamma_life: float
    mean_life: float
    reserve: int
    trials: int = 0
    errors: tuple[float, float] | None = None  # 95 % half-widths of the two lives


def times_ahead(stocks: Sequence[Population], steps: Floats = _COARSE) -> Floats:
    """Times on a logarithmic scale that span everything that can happen to these modules."""
    medians = [each.law.median * each.scale for each in stocks if each.law.rate != 0]
    start, end = 1e-12 * min(medians), 1e4 * max(medians)
    return np.asarray(start * (end / start) ** steps)


def expected_failures(stocks: Sequence[Population], ahead: Floats) -> Floats:
    return np.asarray(sum(each.counts @ each.lost(ahead) for each in stocks))


def time_to_failures(stocks: Sequence[Population], count: float) -> float:
    """When `count` more modules are expected to have failed, or half a module short of all."""
    coarse = times_ahead(stocks)
    expected = expected_failures(stocks, coarse)
    count = min(count, expected[-1] - 0.5)
    at = max(int(np.searchsorted(expected, count)), 1)
    close = coarse[at - 1] + (coarse[at] - coarse[at - 1]) * _FINE
    return float(np.interp(count, expected_failures(stocks, close), close))


class CountedChannels:
    """An array in which each channel has one module of each type, and `allowed` may be out."""

    def __init__(self, channels: int, allowed: int, gamma: float) -> None:
        self._channels, self._allowed, self._gamma = channels, allowed, gamma

    def forecast(self, stocks: Sequence[Population]) -> ArrayForecast:
        out, chances = self._channels_out(stocks)
        likely = out[min(int(np.searchsorted(np.cumsum(chances), self._gamma)), out.size - 1)]
        reserve, works = self._allowed - int(likely), out <= self._allowed
        if not works.any():
            return ArrayForecast(lambda _ahead: 0.0, 0.0, 0.0, reserve)
        out, chances = out[works, None], chances[works]

        def survival(ahead: Floats) -> Floats:
            lost, square = _channel_loss(stocks, ahead)
            # Unequal ages: the binomial with the count's own mean and variance.
            unevenness = np.maximum(square / np.maximum(lost**2, 1e-300), 1)
            left = self._allowed - out
            working = np.maximum((self._channels - out) / unevenness, left + 1)
            chance = np.minimum(lost * (self._channels - out) / working, 1)
            return np.asarray(chances @ (1 - betainc(left + 1, working - left, chance)))

        lives = _lives(survival, times_ahead(stocks), self._gamma)
        return ArrayForecast(lambda ahead: float(survival(np.array([ahead]))[0]), *lives, reserve)

    def _channels_out(self, stocks: Sequence[Population]) -> tuple[Floats, Floats]:
        """Failed modules of different types may share a channel: a chain of hypergeometrics."""
        counts = sorted((each.failed for each in stocks), reverse=True)
        out, chances = np.array([float(counts[0])]), np.ones(1)
        for failed in filter(None, counts[1:]):
            fresh, before = np.arange(failed + 1.0), out[:, None]
            ways = _log_choose(self._channels - before, fresh) + _log_choose(before, failed - fresh)
            joint = chances[:, None] * np.exp(ways - _log_choose(self._channels, failed))
            summed = np.bincount((before + fresh).astype(int).ravel(), joint.ravel())
            held = np.flatnonzero(summed > 1e-10)
            out, chances = held.astype(float), summed[held] / summed[held].sum()
        return out, chances


def _log_choose(total: Floats | int, taken: Floats | int) -> Floats:
    rest = np.maximum(total - taken + 1, 0)  # the pole at 0 makes an impossible choice −∞
    return np.asarray(gammaln(total + 1) - gammaln(taken + 1) - gammaln(rest))


def _channel_loss(stocks: Sequence[Population], ahead: Floats) -> tuple[Floats, Floats]:
    """The mean and the mean square, over the live channels, of the chance to fail."""
    mean, square = np.zeros(ahead.size), np.zeros(ahead.size)
    for each in stocks:
        lost, shares = each.lost(ahead), each.shares
        own, own_square = shares @ lost, shares @ lost**2
        square = square + 2 * (mean - square) * own + (1 - 2 * mean + square) * own_square
        mean = mean + (1 - mean) * own
    return mean, square


def _lives(
    survival: Callable[[Floats], Floats], coarse: Floats, gamma: float
) -> tuple[float, float]:
    """The gamma-percent life and the mean of a curve that may start below 1."""
    values = survival(coarse)
    first = max(int(np.sum(values >= values[0] * (1 - _NEGLIGIBLE))) - 1, 0)
    last = min(int(np.sum(values > values[0] * _NEGLIGIBLE)), coarse.size - 1)
    span = math.log(coarse[last] / coarse[first])
    times = coarse[first] * np.exp(span * _FINE)
    values = survival(times)
    areas = values * times
    mean = float(areas[0] + span * _FINE[1] * (areas.sum() - (areas[0] + areas[-1]) / 2))
    above = int(np.sum(values > gamma))
    if not above:
        return 0.0, mean
    at = min(above, times.size - 1)
    close = times[at - 1] + (times[at] - times[at - 1]) * _CLOSE
    return float(np.interp(-gamma, -survival(close), close)), mean
