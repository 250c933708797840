"""The broadside pattern with the units that the user has switched off."""

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from workbench.analyses.aperture.pattern import elements_chart, layout_of
from workbench.analyses.core.chart import Axis, Chart, Curve, Guide, HeatMap
from workbench.analyses.core.section import Section, Statement, Value, assumption, finding
from workbench.arrays.aperture.layout import ElementGrid, Indices
from workbench.arrays.aperture.pattern import Lobes, PeakSideLobes
from workbench.arrays.aperture.units import unit_of_elements
from workbench.common.caches import locked_cache
from workbench.common.errors import InputError, Place
from workbench.common.i18n import N_, _
from workbench.common.measures import DECIBELS, PIECES, Measure
from workbench.common.numerals import format_quantity
from workbench.laws import Floats
from workbench.study.schema.criteria import Aperture

_DEGREES = Measure(N_("degrees"))
_CUT_POINTS, _CUT_NULLS, _BEYOND_PEAK = 200, 10, 1.3
_MAP_CELLS, _MAP_NULLS = 101, 8
_SHOWN_BELOW_MEAN = 10  # dB
_RANGE = re.compile(r"([0-9]{1,9})(?:[-–]([0-9]{1,9}))?")


class Subarrays(NamedTuple):
    """The units just above the channels or, in an array of one level, the channels."""

    layout: ElementGrid
    of_elements: Indices
    total: int


def geometry(aperture: Aperture) -> Aperture:
    """Without what only says how it is shown or simulated."""
    usual = Aperture()
    names = ("simulate", "shown_failures", "trials", "seed", "switched_off")
    return replace(aperture, **{name: getattr(usual, name) for name in names})


def clicked_level(counts: Sequence[int]) -> int:
    return max(len(counts) - 2, 0)


@locked_cache(4)
def subarrays_of(shape: Aperture, counts: tuple[int, ...]) -> Subarrays:
    layout = layout_of(shape, math.prod(counts))
    units = unit_of_elements(layout, counts)[clicked_level(counts)]
    return Subarrays(layout, units, int(units.max()) + 1)


def read_units(text: str, total: int) -> set[int]:
    """The text numbers them from 1, and the result from 0."""
    units: set[int] = set()
    for word in re.findall(r"[^\s,;]+", re.sub(r"\s*([-–])\s*", r"\1", text)):
        found = _RANGE.fullmatch(word)
        first, last = (int(found[1]), int(found[2] or found[1])) if found else (0, 0)
        if not 1 <= first <= last <= total:
            message = _(
                "The units to switch off are numbered from 1 to {total}, so “{text}” is none "
                "of them."
            )
            raise InputError(message.format(total=total, text=word))
        units.update(range(first - 1, last))
    return units


def write_units(units: Collection[int]) -> str:
    runs = groupby(enumerate(sorted(units)), key=lambda each: each[1] - each[0])
    numbers = ([unit + 1 for _at, unit in run] for _key, run in runs)
    return ", ".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in numbers)


def decibels_text(level: float) -> str:
    return format_quantity(round(level, 1), DECIBELS, 3)


def limit_guides(limit: float | None) -> list[Guide]:
    return [] if limit is None else [Guide(_("Limit"), "y", limit)]


def broadside_assumption(bits: int) -> Statement:
    return assumption(
        _(
            "The peak is that of the broadside beam, outside the intact main lobe and relative to "
            "the damaged beam. Phase errors are left out: with {bits}-bit phase shifters, a "
            "steered beam has quantisation lobes of about {level} unless the rounding is "
            "randomised."
        ).format(bits=bits, level=decibels_text(-20 * math.log10(2**bits - 1)))
    )


@locked_cache(4)
def _intact(shape: Aperture, counts: tuple[int, ...]) -> tuple[PeakSideLobes, Lobes]:
    layout = subarrays_of(shape, counts).layout
    pattern = PeakSideLobes(layout)
    return pattern, pattern.lobes(layout.weights)


def switched_off_section(
    shape: Aperture,
    counts: tuple[int, ...],
    typed: str,
    bits: int,
    limit: float | None,
    array: Place,
) -> Section:
    layout, units, total = subarrays_of(shape, counts)
    place = (*array, "aperture", "switched_off")
    try:
        off = read_units(typed, total)
    except InputError as error:
        raise InputError(str(error), place) from None
    if len(off) == total:
        raise InputError(_("Every unit is switched off, so there is no pattern."), place)
    is_out = np.isin(units, list(off))
    weights, lost = layout.weights * ~is_out, int(is_out.sum())
    pattern, before = _intact(shape, counts)
    after = pattern.lobes(weights)
    bottom = 10 * math.floor((before.mean - _SHOWN_BELOW_MEAN) / 10)
    level = Axis(_("Level"), DECIBELS, limits=(bottom, 0))
    if off:
        text = _(
            "With {units} of the {total} units switched off, which take out {lost} of the "
            "channels, the peak side lobe is {peak} against {intact} with all working, and the "
            "mean level is {mean}."
        )
    else:
        text = _("With all units working, the peak side lobe is {peak} and the mean level {mean}.")
    found = text.format(
        units=len(off),
        total=total,
        lost=lost,
        peak=decibels_text(after.peak),
        intact=decibels_text(before.peak),
        mean=decibels_text(after.mean),
    )
    if is_over := limit is not None and after.peak > limit:
        found += " " + _("That is above the limit of {limit}.").format(limit=decibels_text(limit))
    return Section(
        values=[
            Value("peak_level", _("Peak side lobe"), after.peak, DECIBELS),
            Value("mean_level", _("Mean side-lobe level"), after.mean, DECIBELS),
            Value("intact_peak_level", _("Peak side lobe, all working"), before.peak, DECIBELS),
            Value("units_off", _("Units switched off"), len(off), PIECES, is_detail=True),
            Value("channels_off", _("Channels switched off"), lost, PIECES, is_detail=True),
        ],
        charts=[
            replace(_cut(layout, pattern, weights, after, level), guides=limit_guides(limit)),
            _map(layout, pattern, weights, level),
            elements_chart("units_off", _("Aperture with the units switched off"), layout, is_out),
        ],
        statements=[finding(found), broadside_assumption(bits)],
        is_urgent=is_over,
    )


def _decibels(power: Floats, level: Axis) -> Floats:
    assert level.limits is not None
    return np.asarray(10 * np.log10(np.maximum(power, 10 ** (level.limits[0] / 10))))


def _cut(
    layout: ElementGrid, pattern: PeakSideLobes, weights: Floats, lobes: Lobes, level: Axis
) -> Chart:
    """Through the beam and the highest side lobe. The pattern is symmetric about the beam."""
    sine = math.hypot(*lobes.direction)
    reach = min(max(_CUT_NULLS * max(layout.nulls), _BEYOND_PEAK * sine), 1)
    sines = np.union1d(np.linspace(0, reach, _CUT_POINTS), [min(sine, 1)])
    u, v = np.outer(lobes.direction, sines) / sine
    half = np.degrees(np.arcsin(sines))
    angles = np.concatenate([-half[:0:-1], half])
    curves = []
    for look, (label, own) in enumerate(
        ((_("All working"), layout.weights), (_("With units off"), weights))
    ):
        power = _decibels(pattern.along(own, u, v), level)
        curves.append(Curve(label, angles, np.concatenate([power[:0:-1], power]), look))
    peak = Curve(_("Peak"), half[sines == min(sine, 1)], np.array([lobes.peak]), 1, "points")
    mean = Curve(_("Mean level"), angles[[0, -1]], np.full(2, lobes.mean), 2)
    title = _("Pattern through the highest side lobe")
    return Chart("peak_cut", title, _("Peak"), Axis("θ", _DEGREES), level, [*curves, peak, mean])


def _map(layout: ElementGrid, pattern: PeakSideLobes, weights: Floats, level: Axis) -> Chart:
    u, v = (min(_MAP_NULLS * null, 1) * np.linspace(-1, 1, _MAP_CELLS) for null in layout.nulls)
    power = _decibels(pattern.over(weights, u, v), level)
    power[np.hypot(u, v[:, None]) > 1] = np.nan
    return Chart(
        "near_map",
        _("Pattern near the beam, with the units switched off"),
        _("Near the beam"),
        Axis("u = sin θ cos φ"),
        Axis("v = sin θ sin φ"),
        [],
        heat_map=HeatMap(u, v, power, replace(level, limits=None)),
        is_square=True,
    )
