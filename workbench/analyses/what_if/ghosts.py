"""Pinned curves: taken from a section, and drawn behind its later ones."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from workbench.analyses.chart import Chart, Curve
from workbench.analyses.section import Section
from workbench.i18n import _
from workbench.study.scenarios import Ghost

_DIGITS = 6


def ghosts_of(section: Section, scenario: str = "") -> Iterator[Ghost]:
    for chart in section.charts:
        for curve in chart.curves:
            # The positions of a bar chart mean other things after an edit.
            if curve.kind == "line" and not chart.x.categories:
                known = np.isfinite(curve.x + curve.y)
                x, y = (
                    tuple(float(f"{at:.{_DIGITS}g}") for at in each[known])
                    for each in (curve.x, curve.y)
                )
                yield Ghost(section.key, chart.key, curve.label, x, y, chart.subject, scenario)


def with_ghosts(section: Section, ghosts: Sequence[Ghost]) -> Section:
    own = [
        ghost for ghost in ghosts if ghost.section == section.key and len(ghost.x) == len(ghost.y)
    ]
    return (
        replace(section, charts=[_behind(chart, own) for chart in section.charts])
        if own
        else section
    )


def _behind(chart: Chart, ghosts: Sequence[Ghost]) -> Chart:
    looks = {curve.label: curve.look for curve in chart.curves}
    own = (
        each for each in ghosts if each.chart == chart.key and each.subject in ("", chart.subject)
    )
    pinned = [
        Curve(
            "" if at else _label(ghost),
            np.array(ghost.x),
            np.array(ghost.y),
            looks.get(ghost.label, 0),
            is_ghost=True,
        )
        for at, ghost in enumerate(own)
    ]
    return replace(chart, curves=[*chart.curves, *pinned]) if pinned else chart


def _label(ghost: Ghost) -> str:
    return _("Pinned in “{name}”").format(name=ghost.scenario) if ghost.scenario else _("Pinned")
