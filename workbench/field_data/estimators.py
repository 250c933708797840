"""How much longer or shorter than designed the modules of one type live, by their history."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import gammaincinv, ndtri

from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.field_data.history import History
from workbench.field_data.tabulated import TabulatedLaw
from workbench.laws import Floats

_MOST_AGES = 24
_LOG_REACH = math.log(1e6)
_FINE = np.linspace(0, 1, 201)


class LifeFactor(NamedTuple):
    """Factors on the design life. With no failure to go by, the design stands, without bounds."""

    failures: int = 0
    scale: float = 1.0
    low: float | None = None
    high: float | None = None


def source_bounds(failures: int, confidence: float) -> tuple[float, float]:
    """The published one-sided bounds, as factors on the estimate."""
    share = float(ndtri(confidence)) ** 2 / failures
    half = math.sqrt(share * (4 + share)) / 2
    return 1 + share / 2 - half, 1 + share / 2 + half


def grouped(ages: Floats, counts: Floats) -> tuple[Floats, Floats]:
    """Very many ages merged into a few narrow bands, each at its mean."""
    if ages.size <= _MOST_AGES:
        return ages, counts
    bands = (ages * ((_MOST_AGES - 1) / (ages.max() or 1))).astype(int)
    totals = np.bincount(bands, counts).astype(float)
    held = totals > 0
    return np.bincount(bands, counts * ages)[held] / totals[held], totals[held]


class LifeEstimator:
    """Follows one history as it grows. A module that fails at age 0 says nothing of the life."""

    def __init__(self, law: TabulatedLaw, history: History, method: str, confidence: float) -> None:
        self._law, self._history, self._method, self._confidence = law, history, method, confidence
        self._seen, self._lives = 0, np.empty(0)
        self._is_searched = method == "likelihood" and law.rate is None
        if self._is_searched:
            self._step = law.spread / 30
            self._log_scales = np.arange(-_LOG_REACH, _LOG_REACH, self._step)
            self._of_failures = np.zeros(self._log_scales.size)

    def at(self, ages: Floats, counts: Floats, has_just_failed: bool) -> LifeFactor:
        """`ages` and `counts` are the survivors', as the history gives them now."""
        self._catch_up()
        failures = self._lives.size
        if not failures:
            return LifeFactor()
        if self._law.rate == 0:
            raise InputError(_("Its law says that it never fails, but the log says that it has."))
        if self._is_searched:
            return LifeFactor(failures, *self._likeliest(*grouped(ages, counts)))
        if self._method == "likelihood":
            exposure = float(self._law.cumulative(self._lives.sum() + (ages * counts).sum()))
            # Observation after the last failure adds two degrees of freedom to the lower bound.
            most = gammaincinv(failures + (not has_just_failed), self._confidence)
            fewest = gammaincinv(failures, 1 - self._confidence)
            return LifeFactor(failures, exposure / failures, exposure / most, exposure / fewest)
        scale = self._by_quantiles(ages, counts)
        low, high = source_bounds(failures, self._confidence)
        return LifeFactor(failures, scale, scale * low, scale * high)

    def _catch_up(self) -> None:
        new = [life for life in self._history.lives[self._seen :] if life > 0]
        self._seen = len(self._history.lives)
        if new:
            self._lives = np.append(self._lives, new)
        if new and self._is_searched:
            for life, count in zip(*np.unique(new, return_counts=True), strict=True):
                density = self._law.log_density_at_log(math.log(life) - self._log_scales)
                self._of_failures += count * (density - self._log_scales)

    def _by_quantiles(self, ages: Floats, counts: Floats) -> float:
        """The failed share is the Kaplan–Meier one, which is j/N until modules are replaced."""
        order = np.argsort(self._lives, kind="stable")
        lives = self._lives[order]
        at_least = np.append(np.cumsum(counts)[::-1], 0)  # survivors come oldest first
        at_risk = np.arange(lives.size, 0, -1) + at_least[np.searchsorted(ages[::-1], lives)]
        # The very last module would stand at an infinite quantile, so it takes half a step.
        cumulative = -np.cumsum(np.log1p(-1 / np.maximum(at_risk, 2)))
        ratios = lives / self._law.time_at(cumulative)
        return float(ratios[order.argmax()] if self._method == "latest" else ratios.mean())

    def _likeliest(self, ages: Floats, counts: Floats) -> tuple[float, float, float]:
        """The likelihood's peak and its likelihood-ratio bounds, from a grid of ln scale."""
        grid, aged = self._log_scales, ages > 0
        wear = self._law.cumulative_at_log(np.log(ages[aged])[:, None] - grid)
        likelihood = self._of_failures - np.einsum("a,as->s", counts[aged], wear)
        drop = float(ndtri(self._confidence)) ** 2 / 2
        if not 2 <= likelihood.argmax() < grid.size - 3:
            raise InputError(
                _("The log's times are a million times off its design life. Check their units.")
            )
        near = np.flatnonzero(likelihood >= likelihood.max() - drop)
        first, last = max(near[0] - 1, 1), min(near[-1] + 1, grid.size - 3)
        places = first + (last - first) * _FINE
        fine, log_scales = _cubic(likelihood, places), grid[0] + self._step * places
        top = min(max(int(fine.argmax()), 1), fine.size - 2)
        before, peak, after = fine[top - 1 : top + 2]
        shift = (before - after) / (2 * (before - 2 * peak + after))
        best = log_scales[top] + shift * (log_scales[1] - log_scales[0])
        low = np.interp(peak - drop, fine[: top + 1], log_scales[: top + 1])
        high = np.interp(drop - peak, -fine[top:], log_scales[top:])
        if near[-1] >= grid.size - 3:
            high = np.inf
        return math.exp(best), math.exp(min(low, best)), math.exp(max(high, best))


def _cubic(values: Floats, places: Floats) -> Floats:
    """`values` at fractional indices, by the cubic through the four nearest."""
    at = places.astype(int)
    x = places - at
    outer = x * (x - 1) * ((x + 1) * values[at + 2] - (x - 2) * values[at - 1]) / 6
    return np.asarray(outer + (x + 1) * (x - 2) * ((x - 1) * values[at] - x * values[at + 1]) / 2)
