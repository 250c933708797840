"""Whether a unit or a standby pair has deteriorated, from its times between failures."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.field_data import detection_statistics as statistics
from workbench.field_data.detection_simulation import (
    Design,
    Threshold,
    alarm_thresholds,
    both_threshold,
)
from workbench.field_data.detection_statistics import Rates
from workbench.laws import Floats

MOST_INTERVALS = 10_000

Verdict = Literal["normal", "one", "both"]


class Evidence(NamedTuple):
    """A test's statistic, and its value at each change point."""

    peak: float
    threshold: Threshold
    profile: Floats

    @property
    def has_fired(self) -> bool:
        return self.peak > self.threshold.level


@dataclass(frozen=True, eq=False)
class Detection:
    design: Design
    verdict: Verdict
    change_points: tuple[int, ...]  # the first changed interval of each unit, from 1
    normal_rate: float
    worse_rate: float | None  # None if it is neither given nor seen
    alarm: Evidence
    both: Evidence | None  # None if it was not tested
    zero_counted_as: float | None  # what zero intervals were counted as

    @property
    def lives(self) -> list[tuple[int, float]]:
        """How many unit lives in the series had each rate."""
        count = self.design.count
        worse = sum(count - at + 1 for at in self.change_points)
        lives = [(self.design.units * count - worse, self.normal_rate)]
        return [*lives, (worse, self.worse_rate)] if self.worse_rate else lives


def detect(
    intervals: Sequence[float] | Floats,
    has_standby: bool = True,
    rate: float | None = None,
    worse_rate: float | None = None,
    alpha: float = 0.1,
    is_staged: bool = True,
) -> Detection:
    """The published, unstaged way needs a pair and both rates; otherwise the tests are staged."""
    rates, units = Rates(rate, worse_rate), 2 if has_standby else 1
    times = np.array(intervals, dtype=float)
    _check(times, rates)
    zero_as = None
    if not rates.are_given and not times.all():
        # An estimated rate would be infinite over zeros, which are only short times rounded.
        zero_as = float(times[times > 0].min()) / 2
        times[times == 0] = zero_as
    ratio = float(f"{worse_rate / rate:.12g}") if rate and worse_rate else None
    is_staged = is_staged or not (has_standby and rates.are_given)
    design = Design(len(times), units, alpha, bool(rate), bool(worse_rate), ratio, is_staged)
    thresholds = alarm_thresholds(design)
    profile = statistics.alarm_profile(times, rates, units)
    alarm, both = Evidence(float(profile.max()), thresholds[0], profile), None
    fit = statistics.fit_one(times, rates, units)
    if has_standby and (alarm.has_fired or not is_staged):
        double = statistics.fit_both(times, rates, fit)
        gain = (double.log_likelihood - fit.log_likelihood).item()
        double = statistics.refined(times, rates, double)
        seconds = statistics.two_changes(times, double.normal, double.worse, rates.margins)[1]
        if is_staged:
            both = Evidence(gain, both_threshold(design), seconds - seconds.max() + gain)
        else:
            both = Evidence(float(seconds.max()), thresholds[1], seconds)
        fit = double if both.has_fired else statistics.refined(times, rates, fit)
    if not (alarm.has_fired or (both and both.has_fired)):
        normal = rate or units / float(times.mean())
        return Detection(design, "normal", (), normal, worse_rate, alarm, both, zero_as)
    changes = tuple(at.item() + 1 for at in (fit.first, fit.second) if at.item() < len(times))
    verdict: Verdict = "both" if len(changes) == 2 else "one"
    found = (fit.normal.item(), fit.worse.item())
    return Detection(design, verdict, changes, *found, alarm, both, zero_as)


def fewest_intervals(rate: float | None, worse_rate: float | None) -> int:
    return sum(Rates(rate, worse_rate).margins)


def looks_cumulative(times: Sequence[float], fewest: int = 3) -> bool:
    """Whether the figures run one way, as readings of an hour meter do, but for a slip or two."""
    steps = np.diff(times)
    rises, falls = int((steps > 0).sum()), int((steps < 0).sum())
    return rises + falls >= fewest - 1 and min(rises, falls) <= (rises + falls) // 9


def _check(times: Floats, rates: Rates) -> None:
    if rates.normal is not None and rates.worse is not None and rates.worse <= rates.normal:
        text = _("The deteriorated rate must be greater than the normal rate.")
        raise InputError(text, ("worse_rate",))
    if not (np.isfinite(times) & (times >= 0)).all():
        raise InputError(_("A time between failures must be finite, and cannot be negative."))
    if len(times) < (fewest := fewest_intervals(*rates)):
        text = _(
            "Too few intervals: {count}. The test needs at least {fewest}; "
            "with both rates given, one is enough."
        )
        raise InputError(text.format(count=len(times), fewest=fewest))
    if len(times) > MOST_INTERVALS:
        text = _(
            "Too many intervals: {count}. The threshold can be calibrated for at most {most}. "
            "Keep the latest ones, or test the series in parts."
        )
        raise InputError(text.format(count=len(times), most=MOST_INTERVALS))
    if not times.any():
        raise InputError(_("Every interval is zero, so there is no operating time to judge by."))
