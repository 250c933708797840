"""Spares of one replaceable type: the published estimates, and the distribution of the demand."""

import math
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln, xlogy

from workbench.arrays.renewal import has_constant_rate, renewal_tails
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.laws import Floats, Law
from workbench.laws.numerics.binomial import log_pmf

Times = TypeVar("Times", float, Floats)

_MOST_FAILURES = 1e9


def expected_failures(law: Law, pieces: int, time: Times) -> Times:
    """N·Q(t), with no piece replaced meanwhile."""
    return pieces * law.failure(time)


def interval_spares(law: Law, pieces: int, interval: Times) -> Times:
    """The published Z = N·Q(T_γ) + 1, unrounded. `interval` is the system's T_γ."""
    return expected_failures(law, pieces, interval) + 1


def life_spares(law: Law, pieces: int, interval: Times, assigned_life: float) -> Times:
    """The published ε·Z with ε = T/T_γ, unrounded."""
    return assigned_life / interval * interval_spares(law, pieces, interval)


def rounded_up(figure: float) -> int:
    """Whole pieces to order. A rounding error above a whole number does not buy one more."""
    return math.ceil(figure * (1 - 1e-12))


@dataclass(frozen=True, eq=False)
class FailureCount:
    """A random number of failed pieces: `chances[i]` is the probability of `least + i`."""

    least: int
    chances: Floats
    mean: float

    def __add__(self, other: "FailureCount") -> "FailureCount":
        """The demand of two independent groups together."""
        size = self.chances.size + other.chances.size - 1
        both = np.fft.irfft(
            np.fft.rfft(self.chances, size) * np.fft.rfft(other.chances, size), size
        )
        return FailureCount(self.least + other.least, np.maximum(both, 0), self.mean + other.mean)

    @property
    def counts(self) -> NDArray[np.intp]:
        return self.least + np.arange(self.chances.size)

    @property
    def variance(self) -> float:
        return float(((self.counts - self.mean) ** 2 * self.chances).sum())

    def shortage(self, stock: int) -> float:
        """The expected number of pieces that `stock` lacks."""
        return float(((self.counts - stock).clip(0) * self.chances).sum())

    def sufficiency(self, stock: int) -> float:
        """The probability that `stock` pieces do not run out."""
        return min(1.0, float(self.chances[: max(0, stock - self.least + 1)].sum()))

    def sufficiencies(self, stocks: NDArray[np.intp]) -> Floats:
        covered = np.append(0.0, self.chances.cumsum())
        return np.asarray(covered[(stocks - self.least + 1).clip(0, self.chances.size)])

    def shortages(self, stocks: NDArray[np.intp]) -> Floats:
        lacking = np.append(self.chances[:0:-1].cumsum().cumsum()[::-1], 0.0)
        above = stocks - self.least
        return np.asarray(lacking[above.clip(0, lacking.size - 1)] - above.clip(None, 0))

    def stock(self, sufficiency: float) -> int:
        """The least stock that suffices with this probability."""
        return self.least + int(np.searchsorted(np.cumsum(self.chances), sufficiency))

    def at_most(self, most: int) -> "FailureCount":
        """The demand when no more than `most` pieces are there to fail."""
        counts = np.minimum(self.counts, most)
        chances = np.bincount(counts - counts[0], self.chances).astype(float)
        return FailureCount(int(counts[0]), chances, float((counts * self.chances).sum()))


def interval_demand(law: Law, pieces: int, time: float) -> FailureCount:
    """The binomial number of pieces that fail by `time`, when none is replaced."""
    return binomial_count(pieces, law.log_survival(time), law.log_failure(time))


def binomial_count(pieces: int, log_survival: float, log_failure: float) -> FailureCount:
    mean = pieces * math.exp(log_failure)
    counts = _likely_counts(mean, mean * math.exp(log_survival))
    counts = counts[counts <= pieces]
    chances = np.exp(log_pmf(pieces, counts, log_survival, log_failure))
    return FailureCount(int(counts[0]), chances / chances.sum(), mean)


def poisson_count(mean: float, dispersion: float = 1.0) -> FailureCount:
    """With a variance of `dispersion` > 1 times the mean, it is the negative binomial."""
    if dispersion <= 1 or not mean:
        counts = _likely_counts(mean, mean)
        logs = xlogy(counts, mean) - mean
    else:
        counts = _likely_counts(mean, mean * dispersion, math.ceil(30 * dispersion))
        logs = gammaln(counts + mean / (dispersion - 1)) + counts * math.log1p(-1 / dispersion)
    logs -= gammaln(counts + 1)
    chances = np.exp(logs - logs.max())
    return FailureCount(int(counts[0]), chances / chances.sum(), mean)


def renewal_demand(law: Law, pieces: int, time: float) -> FailureCount:
    """The failures by `time` when each failed piece is replaced at once. The mean is N·M(T)."""
    if has_constant_rate(law, time):
        return poisson_count(-pieces * law.log_survival(time))
    tails = renewal_tails(law, time)
    one = -np.diff(tails, prepend=1.0, append=0.0)
    each = float(tails.sum())
    variance = float((one * (np.arange(one.size) - each) ** 2).sum())
    counts = _likely_counts(pieces * each, pieces * variance, margin=one.size)
    # The transform gives the sum modulo its period, which is wider than all the likely counts.
    period = 2 ** math.ceil(math.log2(counts.size))
    wrapped = np.fft.irfft(np.fft.rfft(one, period) ** pieces, period)
    chances = np.maximum(wrapped[counts % period], 0)
    return FailureCount(int(counts[0]), chances / chances.sum(), pieces * each)


def _likely_counts(mean: float, variance: float, margin: int = 0) -> NDArray[np.intp]:
    if not mean <= _MOST_FAILURES:
        raise InputError(_("More than a billion pieces would fail in this time."))
    reach = 10 * math.sqrt(variance) + 30 + margin
    return np.arange(max(0, math.floor(mean - reach)), math.ceil(mean + reach) + 1)
