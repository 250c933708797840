"""The log-likelihoods of the Weibull and DN laws, in a scale u and a form s.

Adding to u stretches the time, so every life figure of a law is exp(u + a function of s).
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import erfcx

from workbench.common.cancellation import checkpoint
from workbench.field_data.fitting_sample import Sample
from workbench.field_data.fitting_search import peak_near, root_from, root_within
from workbench.laws import Floats
from workbench.laws.numerics.state import log_complement

_TINY = 1e-300
_STEEPEST = 500.0


@dataclass(frozen=True)
class Slice:
    """The log-likelihood at one form, as a function of the scale, with its peak."""

    at: Callable[[float], float]
    scale: float
    height: float
    width: float

    @classmethod
    def searched(cls, at: Callable[[float], float], guess: float, width: float) -> "Slice":
        return cls(at, *peak_near(at, guess, width), width)

    def edge(self, level: float, side: int) -> float:
        """The scale below or above the peak at which the log-likelihood is down to `level`."""
        if self.height <= level + 1e-12 * (1 + abs(level)):
            return self.scale
        return root_from(lambda u: self.at(u) - level, self.scale, side * self.width)


class Likelihood(ABC):
    forms: tuple[float, ...]  # a coarse grid, from the widest scatter to the narrowest

    def __init__(self, sample: Sample) -> None:
        self.sample = sample
        self._slices: dict[float, Slice] = {}

    def slice(self, form: float) -> Slice:
        if form not in self._slices:
            checkpoint()
            self._slices[form] = self._slice(form)
        return self._slices[form]

    def profile(self, form: float) -> float:
        return self.slice(form).height

    @abstractmethod
    def _slice(self, form: float) -> Slice: ...

    @abstractmethod
    def log_mean(self, form: float) -> float:
        """At u = 0."""

    @abstractmethod
    def log_life(self, form: float, gamma: float) -> float:
        """The gamma-percent life at u = 0."""


class WeibullLikelihood(Likelihood):
    """u = ln η and s = ln β. The exponential law is s = 0."""

    forms = tuple(math.log(shape) for shape in (0.01, 0.3, 1, 3, 20, 1e4))

    def __init__(self, sample: Sample) -> None:
        super().__init__(sample)
        self._failed = np.log(np.maximum(sample.failed, _TINY))
        worked = sample.reached > sample.entries
        reached, entries = sample.reached[worked], sample.entries[worked]
        self._known, self._counts = np.log(reached), sample.counts[worked]
        self._late = np.flatnonzero(entries)
        self._unseen = np.log(entries[self._late] / reached[self._late])
        self._exact = float(sample.failed_counts.sum())
        self._log_sum = float((self._failed * sample.failed_counts).sum())
        self._ends = np.log(sample.ends)
        with np.errstate(divide="ignore"):
            self._gaps = np.log(sample.starts / sample.ends)
        self._top = float(self._known.max()) if self._known.size else 0.0
        self._known -= self._top

    def _slice(self, form: float) -> Slice:
        shape, exact, top = math.exp(form), self._exact, self._top
        # All the time worked under observation enters through this one sum. The floor spares exp
        # the slow path of an underflow.
        powers = np.exp(np.maximum(shape * self._known, -_STEEPEST))
        powers[self._late] *= -np.expm1(shape * self._unseen)
        total = float((powers * self._counts).sum())
        fixed = exact * form + shape * (self._log_sum - exact * top) - self._log_sum

        def of_known(u: float) -> float:
            z = shape * (top - u)
            steep = math.exp(min(z, _STEEPEST)) * (1 + max(z - _STEEPEST, 0))
            return fixed + exact * z - total * steep

        if not self.sample.is_grouped:
            best = top + math.log(total / exact) / shape
            return Slice(of_known, best, of_known(best), 1 / (shape * math.sqrt(exact)))
        log_shares = np.log(-np.expm1(shape * self._gaps))

        def of_all(u: float) -> float:
            gained = shape * (self._ends - u) + log_shares
            held = np.clip(gained, -40, 40)
            inside = np.log(-np.expm1(-np.exp(held))) + np.minimum(gained - held, 0)
            return of_known(u) + float((inside * self.sample.interval_counts).sum())

        return Slice.searched(of_all, float(self._ends.max()), 1 / shape)

    def log_mean(self, form: float) -> float:
        return math.lgamma(1 + math.exp(-form))

    def log_life(self, form: float, gamma: float) -> float:
        return math.log(-math.log(gamma)) * math.exp(-form)


class DnLikelihood(Likelihood):
    """s = ln(1 + 1/ν²) and u + s = ln(μ/ν²).

    So s = 0 is the law's limit for an endless mean, and a search can arrive there.
    """

    def __init__(self, sample: Sample) -> None:
        super().__init__(sample)
        # With no item seen from new there is no one limit at s = 0, so the search stops at ν = 100.
        self.forms = (1e-4 if sample.first_age else 0.0, 0.01, 0.2, 0.7, 1.6, 3.0, 6.0, 11.0, 18.0)
        counts = sample.failed_counts
        self._exact = float(counts.sum())
        self._fixed = -float((counts * np.log(2 * math.pi * sample.failed**3)).sum()) / 2
        # The exact lives enter through their mean and their scatter about it.
        self._mean = float((counts * sample.failed).sum()) / self._exact if self._exact else 1.0
        ratios = sample.failed / self._mean
        self._scatter = float((counts * (ratios - 1) ** 2 / ratios).sum())
        # Dividing by P at an entry age is a suspension there with a negative count.
        late = sample.entries > 0
        self._outlived = np.concatenate([sample.suspended_counts, -sample.counts[late]])
        self._censored = np.concatenate(
            [sample.suspended, sample.entries[late], sample.starts, sample.ends]
        )
        self._guess = math.log(np.concatenate([sample.failed, sample.ends]).mean())

    def _slice(self, form: float) -> Slice:
        sample, drift = self.sample, math.expm1(form)
        first, second = self._outlived.size, self._outlived.size + sample.starts.size

        def at(u: float) -> float:
            log_unit = min(max(u + form, -200), 200)
            unit = math.exp(log_unit)
            x = self._mean / unit
            misfit = (self._scatter + self._exact * (drift * x - 1) ** 2) / x
            total = self._fixed + (self._exact * log_unit - misfit) / 2
            if not self._censored.size:
                return total
            log_q, log_p = dn_tails(self._censored / unit, drift)
            total += float((log_p[:first] * self._outlived).sum())
            if sample.is_grouped:
                early = log_q[second:] < log_p[first:second]
                larger = np.where(early, log_q[second:], log_p[first:second])
                smaller = np.where(early, log_q[first:second], log_p[second:])
                inside = larger + np.log(-np.expm1(np.minimum(smaller - larger, -_TINY)))
                total += float((inside * sample.interval_counts).sum())
            return total

        return Slice.searched(at, self._guess, math.exp(-form / 2) / 2)

    def log_mean(self, form: float) -> float:
        return -math.log(-math.expm1(-form)) if form else math.inf

    def log_life(self, form: float, gamma: float) -> float:
        def excess(v: float) -> float:
            return float(dn_tails(np.exp([v - form]), math.expm1(form))[1][0]) - math.log(gamma)

        reach = 20 * math.exp(-form / 2)
        return root_within(excess, -reach, reach)


def dn_tails(x: Floats, drift: float) -> tuple[Floats, Floats]:
    """ln Q and ln P of the DN law at x = t·ν²/μ, where `drift` is 1/ν² and may be zero."""
    x = np.maximum(x, 1e-150)
    root = np.sqrt(2 * x)
    a, b = (drift * x - 1) / root, (drift * x + 1) / root
    late = a > 0
    scaled = (erfcx(np.abs(a)) + np.where(late, -1, 1) * erfcx(b)) / 2
    tail = np.log(np.maximum(scaled, _TINY)) - a * a
    rest = log_complement(np.minimum(tail, -_TINY))
    return np.where(late, rest, tail), np.where(late, tail, rest)
