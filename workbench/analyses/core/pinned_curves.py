"""Pinned curves: taken from a section, and drawn behind its later ones."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from workbench.analyses.core.chart import Chart, Curve
from workbench.analyses.core.section import Section
from workbench.common.i18n import _
from workbench.study.schema.scenarios import PinnedCurve

_DIGITS = 6


def pinned_curves_of(section: Section, scenario: str = "") -> Iterator[PinnedCurve]:
    for chart in section.charts:
        for curve in chart.curves:
            if curve.kind == "line" and not _is_ranked(chart):
                known = np.isfinite(curve.x + curve.y)
                x, y = (
                    tuple(float(f"{at:.{_DIGITS}g}") for at in each[known])
                    for each in (curve.x, curve.y)
                )
                yield PinnedCurve(
                    section.key,
                    chart.key,
                    curve.label,
                    x,
                    y,
                    _subject(chart),
                    scenario,
                    *chart.inputs,
                )


def _subject(chart: Chart) -> str:
    return " ".join(filter(None, (chart.subject, chart.x.subject, chart.y.subject)))


def _is_ranked(chart: Chart) -> bool:
    """The positions of a bar chart mean other things after an edit."""
    return bool(chart.x.categories or chart.y.categories)


def _belongs(pin: PinnedCurve, chart: Chart) -> bool:
    """Whether the chart's axes still mean what they did when the curve was pinned."""
    if pin.chart != chart.key or _is_ranked(chart):
        return False
    if pin.input:
        return (pin.subject, (pin.input, pin.family_input)) == (_subject(chart), chart.inputs)
    # Older studies hold no inputs, and no more of the subject than its first part.
    return pin.subject in ("", _subject(chart).partition(";")[0])


def with_pinned_curves(section: Section, pinned_curves: Sequence[PinnedCurve]) -> Section:
    own = [pin for pin in pinned_curves if pin.section == section.key and len(pin.x) == len(pin.y)]
    return (
        replace(section, charts=[_behind(chart, own) for chart in section.charts])
        if own
        else section
    )


def _behind(chart: Chart, pinned_curves: Sequence[PinnedCurve]) -> Chart:
    looks = {curve.label: curve.look for curve in chart.curves}
    own = (each for each in pinned_curves if _belongs(each, chart))
    pinned = [
        Curve(
            "" if at else _label(pin),
            np.array(pin.x),
            np.array(pin.y),
            looks.get(pin.label, 0),
            is_pinned=True,
        )
        for at, pin in enumerate(own)
    ]
    return replace(chart, curves=[*chart.curves, *pinned]) if pinned else chart


def _label(pin: PinnedCurve) -> str:
    return _("Pinned in “{name}”").format(name=pin.scenario) if pin.scenario else _("Pinned")
