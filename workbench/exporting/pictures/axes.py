"""The axes of a picture: their scales, ticks and numbers, in the shown measure."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from workbench.analyses.core.chart import Axis
from workbench.common.numerals import format_number
from workbench.exporting.pictures.text import FONT_SIZE, clipped, width_of, wrapped
from workbench.laws import Floats

_TICK_DIGITS = 10
_ROOM_FOR_NAMES = 370  # points along the axis
_MOST_NAMES, _LONGEST_NAME, _LONGEST_LEVEL_NAME = 40, 32, 50


def placed(numbers: Any, axis: Axis) -> Floats:
    """Stored numbers in the axis's measure, with NaN for those that it cannot show."""
    with np.errstate(over="ignore"):
        shown = np.asarray(numbers, dtype=float) * 10.0**-axis.measure.power
    fits = np.isfinite(shown) & ((shown > 0) | (not axis.logarithmic))
    return np.where(fits, shown, np.nan)


def set_range(axes: Axes, side: str, axis: Axis) -> None:
    limits = placed(axis.limits or (math.nan, math.nan), axis)
    if axis.categories and not axis.limits:
        limits = np.array([-0.6, len(axis.categories) - 0.4])
    if limits[0] != limits[1] and not np.isnan(limits).all():
        low, high = (None if math.isnan(end) else float(end) for end in limits)
        (axes.set_xlim if side == "x" else axes.set_ylim)(low, high)


def mark_numbers(drawn: Any, axis: Axis, *, is_whole: bool = False) -> None:
    low, high = sorted(drawn.get_view_interval())
    if axis.logarithmic and high >= 10 * low:
        multiples = (1.0, 2.0, 5.0) if high < 300 * low else (1.0,)
        drawn.set_major_locator(LogLocator(subs=multiples, numticks=9))
    else:
        # Long numbers, such as 0.99995, need more room across.
        is_long = max(len(_tick(low + (high - low) * k / 7, high - low, 2)) for k in range(8)) > 6
        count = 5 if is_long and drawn.axis_name == "x" else 8
        steps = (1, 2, 5, 10)
        drawn.set_major_locator(MaxNLocator(count, steps=steps, integer=is_whole, min_n_ticks=1))
    span = 0.0 if axis.logarithmic else high - low
    drawn.set_major_formatter(FuncFormatter(lambda number, _at: _tick(number, span)))
    drawn.set_minor_formatter(NullFormatter())


def _tick(number: float, span: float, places: int = 6) -> str:
    # Rounding by the span turns the locator's 1e-17 back into zero.
    rounded = round(number, places - math.floor(math.log10(span))) if span else number
    return format_number(rounded, digits=_TICK_DIGITS).removeprefix("1·")


def mark_names(drawn: Any, axis: Axis) -> float:
    """Returns the height in points that slanted names take."""
    step = math.ceil(len(axis.categories) / _MOST_NAMES)
    positions = range(0, len(axis.categories), step)
    names = _names(axis, _LONGEST_LEVEL_NAME if drawn.axis_name == "y" else _LONGEST_NAME)[::step]
    room = _ROOM_FOR_NAMES / len(names)
    folded = [wrapped(name, max(4, int(room / 5.6)), 9) for name in names]
    is_unbroken = all(a.split() == b.split() for a, b in zip(names, folded, strict=True))
    if drawn.axis_name == "y":
        drawn.set_ticks(positions, names)
    elif is_unbroken and all(name.count("\n") < 3 for name in folded):
        drawn.set_ticks(positions, folded)
    else:
        size, angle = FONT_SIZE - 1.5, 50 if len(names) <= 25 else 90
        style = {"ha": "right", "va": "center", "rotation_mode": "anchor"}
        drawn.set_ticks(positions, names, fontsize=size, rotation=angle, **style)
        return max(width_of(name, size) for name in names) * math.sin(math.radians(angle))
    return 0.0


def _names(axis: Axis, longest: int) -> Sequence[str]:
    """Paper has no read-out, so a category's details stand beside its name."""
    names = list(axis.categories)
    for index, detail in enumerate(axis.details[: len(names)]):
        name = names[index]
        is_named = f" {name} " in f" {detail} ".replace(".", " ").replace(":", " ")
        is_named |= name.partition(". ")[0] == detail.partition(". ")[0]  # one name at two lengths
        names[index] = detail if is_named else f"{name}: {detail}" if detail else name
    return [clipped(name, longest) for name in names]
