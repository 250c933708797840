"""The values that a sweep tries, and where its curve crosses a target."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from workbench.common.errors import InputError, Place
from workbench.common.field_specs import Number
from workbench.common.i18n import _
from workbench.study.editing.conditions_in_force import DEGREES_EACH_WAY
from workbench.study.schema.sweeps import Span

_DIGITS = 6
_MOST_HALVINGS = 60


def rounded(value: float, is_whole: bool) -> float:
    """As a person would type it."""
    return round(value) if is_whole else float(f"{value:.{_DIGITS}g}")


def default_range(number: Number, present: float, is_logarithmic: bool) -> tuple[float, float]:
    """From half to twice the present value, or a decade each way, within the input's limits.

    Twice a temperature in °C means nothing, so that goes by degrees.
    """
    factor = 10 if is_logarithmic else 2
    low, high = sorted((present / factor, present * factor))
    if number.is_temperature:
        low, high = present - DEGREES_EACH_WAY, present + DEGREES_EACH_WAY
        low = max(low, 1) if is_logarithmic else low
    elif number.whole:
        low, high = max(math.floor(low), int(is_logarithmic)), max(high, present + 4)
    elif not present:
        high = number.measure.stored(10 if number.measure.symbol else 1)
    if number.least is not None:
        low = max(low, number.least)
    if number.most is not None:
        high = min(high, number.most)
    if number.above is not None and low <= number.above:
        low = number.above + (present - number.above) / 10
    if number.below is not None and high >= number.below:
        high = number.below - (number.below - present) / 10
    return low, high


def grid(span: Span, number: Number, present: float, count: int, place: Place) -> list[float]:
    """Rising and distinct. `place` is the span's."""
    low, high = default_range(number, present, span.logarithmic)
    low = low if span.start is None else span.start
    high = high if span.stop is None else span.stop
    if number.whole:
        low, high = math.ceil(low), math.floor(high)
    if span.logarithmic and low <= 0:
        raise InputError(_("A logarithmic range must start above zero."), (*place, "start"))
    if not 0 < float(high) - low < math.inf:
        raise InputError(_("The range must end above its start."), (*place, "stop"))
    spaced = (np.geomspace if span.logarithmic else np.linspace)(float(low), float(high), count)
    inner = (rounded(each, number.whole) for each in spaced[1:-1].tolist())
    return sorted({low, high, *(each for each in inner if low < each < high)})


def crossings(
    result_at: Callable[[float], float],
    curve: Sequence[tuple[float, float]],
    is_met: Callable[[float], bool],
    is_whole: bool,
) -> list[tuple[float, float]]:
    """At each crossing, the nearest input that meets the target, with its result.

    Halving, unlike a secant, is as sure on a staircase, such as a stock of spares, as on a slope.
    """
    found = []
    for left, right in pairwise(point for point in curve if not math.isnan(point[1])):
        if is_met(left[1]) == is_met(right[1]):
            continue
        good, bad = (left, right[0]) if is_met(left[1]) else (right, left[0])
        for _halving in range(_MOST_HALVINGS):
            middle = rounded((good[0] + bad) / 2, is_whole)
            if not min(good[0], bad) < middle < max(good[0], bad):
                break
            if is_met(result := result_at(middle)):
                good = (middle, result)
            else:
                bad = middle
        found.append(good)
    return list(dict.fromkeys(found))
