"""The peak side lobe beside the mean level, as units fail in the proportions of the tree."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import bdtr

from workbench.analyses.aperture.pattern import layout_of
from workbench.analyses.aperture.switched_off import (
    broadside_assumption,
    decibels_text,
    limit_guides,
)
from workbench.analyses.core.chart import Axis, Chart, Curve
from workbench.analyses.core.section import (
    Column,
    Method,
    Section,
    Statement,
    Table,
    Value,
    explanation,
    finding,
)
from workbench.arrays.aperture.unit_failures import (
    Levels,
    failed_by_level,
    lost_by_level,
    simulate_units,
)
from workbench.common.i18n import _
from workbench.common.measures import DECIBELS, PERCENT, PIECES
from workbench.common.numerals import format_quantity
from workbench.laws import Floats
from workbench.study.building.array_laws import array_tree
from workbench.study.schema.arrays import Array
from workbench.study.schema.study import Study

_SHARES = (0, 0.01, 0.025, 0.05, 0.1, 0.15, 0.2)
_USUAL_SHARE = 0.05
_NEAR = 0.1  # a share so near the allowed one, relatively, gives way to it
_BAND = (10, 90)  # percentiles
_NEGLIGIBLE = 0.5  # dB


class _Point(NamedTuple):
    """The failed share that the findings are for."""

    at: int
    share: float
    is_allowed: bool


def peak_limit(array: Array) -> float | None:
    return array.criteria.peak_level if array.criteria.by_peak else None


def peak_rise_section(study: Study, array: Array) -> Section:
    aperture, limit = array.aperture, peak_limit(array)
    layout = layout_of(aperture, array.channels)
    tree = array_tree(study, array, None)
    allowed = tree.allowed_channels
    share = allowed / array.channels if allowed else _USUAL_SHARE
    shares = np.union1d([each for each in _SHARES if abs(each / share - 1) > _NEAR], [share])
    point = _Point(int(np.searchsorted(shares, share)), share, bool(allowed))
    failed = failed_by_level(tree.layout, shares)
    counts = [level.count for level in array.levels]
    units, scattered = simulate_units(
        layout, counts, failed, trials=aperture.trials, seed=aperture.seed
    )
    method = _(
        "Units fail whole and at random places, each level as its laws give it from new with no "
        "repair, until the stated share of channels is out on average. The figures are medians of "
        "the trials, which number {trials}, and the band holds 80 % of them."
    ).format(trials=aperture.trials)
    return Section(
        values=_values(point, units, scattered),
        tables=[_by_share(shares, point, units, scattered), _by_level(array, failed[point.at])],
        charts=[replace(_chart(shares, units, scattered), guides=limit_guides(limit))],
        statements=[
            *_findings(point, units, scattered, limit),
            explanation(method),
            broadside_assumption(array.criteria.phase_bits),
        ],
    )


def _median(key: str, label: str, trials: Floats) -> Value:
    """The error comes from the order statistics that hold the median with 95 % confidence."""
    ordered, middle = np.sort(trials), float(np.median(trials))
    rank = max(int(np.sum(bdtr(np.arange(trials.size), trials.size, 0.5) <= 0.025)) - 1, 0)
    error = float(max(middle - ordered[rank], ordered[-1 - rank] - middle))
    return Value(key, label, middle, DECIBELS, method=Method.SIMULATED, error=error)


def _values(point: _Point, units: Levels, scattered: Levels) -> list[Value]:
    return [
        Value("failed_share", _("Failed channels"), point.share, PERCENT),
        _median("peak_level", _("Peak side lobe, whole units"), units.peaks[:, point.at]),
        _median(
            "scattered_peak_level",
            _("Peak side lobe, scattered channels"),
            scattered.peaks[:, point.at],
        ),
        _median("mean_level", _("Mean level, whole units"), units.means[:, point.at]),
    ]


def _findings(
    point: _Point, units: Levels, scattered: Levels, limit: float | None
) -> list[Statement]:
    peaks = units.peaks[:, point.at]
    peak, other = float(np.median(peaks)), float(np.median(scattered.peaks[:, point.at]))
    if point.is_allowed:
        text = _(
            "With {share} of the channels out, the limit on their number, the peak side lobe "
            "is typically {peak} and the mean level {mean}."
        )
    else:
        text = _(
            "With {share} of the channels out, the peak side lobe is typically {peak} and the "
            "mean level {mean}."
        )
    first = text.format(
        share=format_quantity(point.share, PERCENT, 2),
        peak=decibels_text(peak),
        mean=decibels_text(float(np.median(units.means[:, point.at]))),
    )
    if peak - other > _NEGLIGIBLE:
        text = _(
            "As many scattered channels would give a peak of {other}: the loss of whole units adds "
            "{gap}."
        )
    else:
        text = _(
            "As many scattered channels would give a peak of {other}, so the loss of whole units "
            "typically adds little."
        )
    found = [
        first,
        text.format(
            other=decibels_text(other), gap=decibels_text(round(peak, 1) - round(other, 1))
        ),
        _(
            "In one trial out of ten the peak is above {level}, against {other} for "
            "scattered channels."
        ).format(
            level=decibels_text(float(np.percentile(peaks, _BAND[1]))),
            other=decibels_text(float(np.percentile(scattered.peaks[:, point.at], _BAND[1]))),
        ),
    ]
    if limit is not None:
        text = _("It is above the limit of {limit} in {count} of the {trials} trials.")
        count = int(np.sum(peaks > limit))
        found.append(text.format(limit=decibels_text(limit), count=count, trials=peaks.size))
    return [finding(found[0]), finding(" ".join(found[1:]))]


def _chart(shares: Floats, units: Levels, scattered: Levels) -> Chart:
    def curve(label: str, levels: Floats, look: int) -> Curve:
        low, high = np.percentile(levels, _BAND, axis=0)
        return Curve(label, shares, np.median(levels, axis=0), look, "line", low, high)

    curves = [
        curve(_("Peak, whole units"), units.peaks, 1),
        curve(_("Peak, scattered channels"), scattered.peaks, 0),
        curve(_("Mean level, whole units"), units.means, 2),
    ]
    title = _("Peak and mean side lobes as units fail")
    axes = Axis(_("Failed channels"), PERCENT), Axis(_("Level"), DECIBELS)
    return Chart("peak_rise", title, _("Peak and mean"), *axes, curves)


def _by_share(shares: Floats, point: _Point, units: Levels, scattered: Levels) -> Table:
    columns = {
        Column("peak", _("Peak, whole units"), DECIBELS): np.median(units.peaks, axis=0),
        Column("high_peak", _("Exceeded in one trial out of ten"), DECIBELS): np.percentile(
            units.peaks, _BAND[1], axis=0
        ),
        Column("scattered_peak", _("Peak, scattered channels"), DECIBELS): np.median(
            scattered.peaks, axis=0
        ),
        Column("mean", _("Mean level, whole units"), DECIBELS): np.median(units.means, axis=0),
    }
    rows = np.column_stack([shares, np.round(list(columns.values()), 1).T]).tolist()
    headings = [Column("share", _("Failed channels"), PERCENT), *columns]
    return Table(
        "by_share", _("Side lobes by the share of failed channels"), headings, rows, [point.at]
    )


def _by_level(array: Array, failed: Floats) -> Table:
    lost, totals = lost_by_level(failed), np.cumprod([level.count for level in array.levels])
    columns = [
        Column("level", _("Level of the array")),
        Column("channels", _("Channels in a unit"), PIECES),
        Column("failed", _("Failed units, on average")),
        Column("lost", _("Share of the lost channels"), PERCENT),
    ]
    rows = [
        (
            level.name,
            array.channels // total,
            round(total * out, 2),
            round(own / float(lost.sum()), 3),
        )
        for level, total, out, own in zip(
            array.levels, totals.tolist(), failed.tolist(), lost.tolist(), strict=True
        )
        if out > 0
    ]
    return Table("by_level", _("Where the channels are lost"), columns, rows)
