"""Change-point statistics, each linear in the length of a series.

Series lie along the last axis. Positions count from 0, and `units` is 2 for a standby pair.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workbench.laws import Floats

Positions = NDArray[np.intp]
# An estimated rate rests on at least so many intervals.
SHORTEST_STRETCH = 3
LEAST_RATIO, GREATEST_RATIO = 1.01, 1e6

_FIT_STEPS = 5
_NORMAL_STARTS, _WORSE_STARTS = np.geomspace(0.5, 2, 7), np.geomspace(0.25, 4, 9)
_TINY = 1e-300


class Rates(NamedTuple):
    """Of one unit, before and after its change. None is a rate that has to be estimated."""

    normal: float | None
    worse: float | None

    @property
    def are_given(self) -> bool:
        return self.normal is not None and self.worse is not None

    @property
    def margins(self) -> tuple[int, int]:
        """The fewest intervals before a change, and from it on."""
        if self.normal is None:
            return SHORTEST_STRETCH, SHORTEST_STRETCH
        return 0, SHORTEST_STRETCH if self.worse is None else 1


class ChangePoints(NamedTuple):
    """One entry a series, on a last axis of length 1. With one change, `second` is the length."""

    log_likelihood: Floats
    normal: Floats
    worse: Floats
    first: Positions
    second: Positions


def one_worse(times: Floats, normal: Floats | float, worse: Floats | float) -> Floats:
    """What each interval of a pair adds to the log-likelihood ratio of "one worse" to "normal"."""
    x = np.maximum((worse - normal) * times, _TINY)
    terms: Floats = np.log(-np.expm1(-x) / x) + np.log(worse / normal)
    return terms


def all_worse(times: Floats, normal: Floats | float, worse: Floats | float, units: int) -> Floats:
    terms: Floats = units * np.log(worse / normal) - (worse - normal) * times
    return terms


def sums_from(terms: Floats) -> Floats:
    return np.cumsum(terms[..., ::-1], axis=-1)[..., ::-1]


def alarm_profile(times: Floats, rates: Rates, units: int) -> Floats:
    """The evidence for a change at each position; −∞ where none is looked for."""
    if rates.normal is None or rates.worse is None:
        return _shortening(times, rates, units)
    if units == 1:
        return sums_from(all_worse(times, rates.normal, rates.worse, 1))
    return sums_from(one_worse(times, rates.normal, rates.worse))


def two_changes(
    times: Floats, normal: Floats | float, worse: Floats | float, margins: tuple[int, int] = (0, 1)
) -> tuple[Floats, Floats]:
    """ln Λ₁ at each first change, and ln Λ₂ at each second change after the best first one."""
    terms = one_worse(times, normal, worse)
    first = _within(sums_from(terms), margins)
    gain = sums_from(all_worse(times, normal, worse, 2) - terms)
    return first, _within(np.maximum.accumulate(first, axis=-1) + gain, margins)


def fit_one(times: Floats, rates: Rates, units: int) -> ChangePoints:
    """The likeliest single change."""
    at = alarm_profile(times, rates, units).argmax(axis=-1, keepdims=True)
    normal, after = _stretch_means(times, at, rates, units)
    # One unit of a pair cannot take more than its own half off the mean.
    worse = 1 / (after if units == 1 else np.maximum(after - 1 / normal, after / 10))
    normal, worse = _allowed(normal, worse, rates)
    if units == 2:
        return _climb(times, normal, worse, rates, is_both=False)
    gain = _within(sums_from(all_worse(times, normal, worse, 1)), rates.margins)
    best = _healthy(times, normal, 1) + gain.max(axis=-1, keepdims=True)
    at = gain.argmax(axis=-1, keepdims=True)
    return ChangePoints(best, normal, worse, at, np.full_like(at, times.shape[-1]))


def fit_both(times: Floats, rates: Rates, one: ChangePoints) -> ChangePoints:
    """The likeliest two changes of a pair, climbing from `one` and from a joint change."""
    staged = _climb(times, one.normal, one.worse, rates, is_both=True)
    if rates.are_given:
        return staged
    at = alarm_profile(times, rates, 2).argmax(axis=-1, keepdims=True)
    normal, after = _stretch_means(times, at, rates, 2)
    joint = _climb(times, *_allowed(normal, 2 / after, rates), rates, is_both=True)
    is_better = joint.log_likelihood > staged.log_likelihood
    return ChangePoints._make(
        np.where(is_better, *pair) for pair in zip(joint, staged, strict=True)
    )


def refined(times: Floats, rates: Rates, fit: ChangePoints) -> ChangePoints:
    """A pair's fit to one series, climbed again from rates all around it.

    The likelihood has several peaks. Simulated series cannot afford this search, so it only
    places the changes, and takes no part in the verdict.
    """
    normal, worse = np.meshgrid(fit.normal * _NORMAL_STARTS, fit.worse * _WORSE_STARTS)
    starts = _allowed(normal.reshape(-1, 1), worse.reshape(-1, 1), rates)
    copies = np.broadcast_to(times, (normal.size, len(times)))
    fits = _climb(copies, *starts, rates, is_both=fit.second.item() < len(times))
    return ChangePoints._make(each[fits.log_likelihood.argmax()] for each in fits)


def both_against_one(times: Floats, rates: Rates) -> Floats:
    if rates.normal is not None and rates.worse is not None:
        first, second = two_changes(times, rates.normal, rates.worse)
        gain: Floats = second.max(axis=-1) - first.max(axis=-1)
        return gain
    one = fit_one(times, rates, 2)
    return (fit_both(times, rates, one).log_likelihood - one.log_likelihood)[..., 0]


def _shortening(times: Floats, rates: Rates, units: int) -> Floats:
    """The likelihood ratio for a fall in the scale of a gamma law, with the scales estimated."""
    count = times.shape[-1]
    before = np.arange(count)
    after = count - before
    late = np.maximum(sums_from(times) / after, _TINY)
    if rates.normal is not None:
        share = np.minimum(late * (rates.normal / units), 1.0)
        return _within(units * after * (share - 1 - np.log(share)), rates.margins)
    early = np.maximum((np.cumsum(times, axis=-1) - times) / np.maximum(before, 1), _TINY)
    mean = times.mean(axis=-1, keepdims=True)
    gain = -units * (before * np.log(early / mean) + after * np.log(late / mean))
    return _within(np.where(late < early, gain, 0.0), rates.margins)


def _within(profile: Floats, margins: tuple[int, int]) -> Floats:
    profile[..., : margins[0]] = -np.inf
    profile[..., profile.shape[-1] - margins[1] + 1 :] = -np.inf
    return profile


def _total(terms: Floats) -> Floats:
    total: Floats = terms.sum(axis=-1, keepdims=True)
    return total


def _healthy(times: Floats, normal: Floats, units: int) -> Floats:
    """The log-likelihood of no change, less the terms that no rate affects."""
    total: Floats = units * times.shape[-1] * np.log(normal) - normal * _total(times)
    return total


def _stretch_means(times: Floats, at: Positions, rates: Rates, units: int) -> tuple[Floats, Floats]:
    """A unit's rate before `at`, and the mean interval from there on."""
    is_late = np.arange(times.shape[-1]) >= at
    after = np.maximum(_total(times * is_late) / (times.shape[-1] - at), _TINY)
    if rates.normal is not None:
        return np.full_like(after, rates.normal), after
    return units * at / _total(times * ~is_late), after


def _allowed(normal: Floats, worse: Floats, rates: Rates) -> tuple[Floats, Floats]:
    """The given rates put back, and the estimated ones kept in order."""
    if rates.normal is not None:
        normal = np.full_like(normal, rates.normal)
    if rates.worse is None:
        return normal, np.clip(worse, LEAST_RATIO * normal, GREATEST_RATIO * normal)
    if rates.normal is None:
        normal = np.minimum(normal, rates.worse / LEAST_RATIO)
    return normal, np.full_like(normal, rates.worse)


def _climb(
    times: Floats, normal: Floats, worse: Floats, rates: Rates, is_both: bool
) -> ChangePoints:
    """By turns, the best changes for the rates and an EM step of the rates for the changes."""
    fit = _best_changes(times, normal, worse, rates, is_both)
    for _step in range(0 if rates.are_given else _FIT_STEPS):
        fit = _best_changes(times, *_allowed(*_em_step(times, fit), rates), rates, is_both)
    return fit


def _best_changes(
    times: Floats, normal: Floats, worse: Floats, rates: Rates, is_both: bool
) -> ChangePoints:
    count = times.shape[-1]
    if is_both:
        firsts, profile = two_changes(times, normal, worse, rates.margins)
        second = profile.argmax(axis=-1, keepdims=True)
        first = np.where(np.arange(count) <= second, firsts, -np.inf).argmax(axis=-1, keepdims=True)
    else:
        profile = _within(sums_from(one_worse(times, normal, worse)), rates.margins)
        first = profile.argmax(axis=-1, keepdims=True)
        second = np.full_like(first, count)
    best = _healthy(times, normal, 2) + profile.max(axis=-1, keepdims=True)
    return ChangePoints(best, normal, worse, first, second)


def _em_step(times: Floats, fit: ChangePoints) -> tuple[Floats, Floats]:
    """Each rate is its count of lives over the time that they are expected to have taken."""
    count = times.shape[-1]
    position = np.arange(count)
    x = np.maximum((fit.worse - fit.normal) * times, 1e-6)
    share = 1 / x - 1 / np.expm1(np.minimum(x, 700.0))
    share = np.where(position >= fit.second, 1.0, share * (position >= fit.first))
    sound_lives = fit.first + fit.second
    sound_time, worse_time = _total(times * (1 - share)), _total(times * share)
    return (
        sound_lives / np.maximum(sound_time, _TINY),
        (2 * count - sound_lives) / np.maximum(worse_time, _TINY),
    )
