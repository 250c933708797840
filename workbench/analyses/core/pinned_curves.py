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


def _belongs(ghost: PinnedCurve, chart: Chart) -> bool:
    """Whether the chart's axes still mean what they did when the curve was pinned."""
    if ghost.chart != chart.key or _is_ranked(chart):
        return False
    if ghost.input:
        return (ghost.subject, (ghost.input, ghost.family_input)) == (_subject(chart), chart.inputs)
    # Older studies hold no inputs, and no more of the subject than its first part.
    return ghost.subject in ("", _subject(chart).partition(";")[0])


def with_pinned_curves(section: Section, ghosts: Sequence[PinnedCurve]) -> Section:
    own = [
        ghost for ghost in ghosts if ghost.section == section.key and len(ghost.x) == len(ghost.y)
    ]
    return (
        replace(section, charts=[_behind(chart, own) for chart in section.charts])
        if own
        else section
    )


def _behind(chart: Chart, ghosts: Sequence[PinnedCurve]) -> Chart:
    looks = {curve.label: curve.look for curve in chart.curves}
    own = (each for each in ghosts if _belongs(each, chart))
    pinned = [
        Curve(
            "" if at else _label(ghost),
            np.array(ghost.x),
            np.array(ghost.y),
            looks.get(ghost.label, 0),
            is_pinned=True,
        )
        for at, ghost in enumerate(own)
    ]
    return replace(chart, curves=[*chart.curves, *pinned]) if pinned else chart


def _label(ghost: PinnedCurve) -> str:
    return _("Pinned in “{name}”").format(name=ghost.scenario) if ghost.scenario else _("Pinned")
