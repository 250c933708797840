"""Each step's figures against the lead ratio, at the best wear level for each ratio."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.common.i18n import _
from workbench.common.measures import HOURS
from workbench.laws import Floats
from workbench.simulation.facility.model import Outcome
from workbench.simulation.facility.search import Scan, SearchAim

_MOST_CURVES = 6
Reading = Callable[[Scan], tuple[Floats, Floats | None]]
"""A figure at every point of a scan, and its 95 % error."""


def charts(scans: Mapping[int, Scan], aim: SearchAim) -> list[Chart]:
    if not scans:
        return []
    shown = list(scans.items())[-_MOST_CURVES:]
    best = {step: scan.best_by_lead(aim) for step, scan in shown}
    marker = Guide(_("Best"), "x", shown[-1][1].lead)

    def chart(key: str, tab: str, axis: Axis, read: Reading, more: Sequence[Guide] = ()) -> Chart:
        curves = [
            _curve(_("Step {step}").format(step=step), look, best[step], *read(scan))
            for look, (step, scan) in enumerate(shown)
        ]
        title = _("{figure} against the lead ratio").format(figure=axis.label)
        return Chart(key, title, tab, Axis(_("Lead ratio γ")), axis, curves, [marker, *more])

    def tallied(figure: Outcome) -> Reading:
        return lambda scan: (scan.found.tally.mean[:, figure], scan.found.tally.error[:, figure])

    def mtbf(scan: Scan) -> tuple[Floats, Floats]:
        return scan.found.shown_mtbf, scan.found.mtbf_error

    def wear(scan: Scan) -> tuple[Floats, None]:
        return np.array(scan.points)[:, 1], None

    cost = chart("cost", _("Cost"), Axis(_("Cost per hour")), tallied(Outcome.COST))
    share = chart(
        "availability", _("Availability"), Axis(_("Availability")), tallied(Outcome.AVAILABILITY)
    )
    share = replace(share, curves=[curve.as_probability() for curve in share.curves])
    first, last = (cost, share) if aim.figure is Outcome.COST else (share, cost)
    required = [Guide(_("Required"), "y", aim.required_mtbf)] if aim.required_mtbf else []
    return [
        first,
        chart("mtbf", _("MTBF"), Axis(_("MTBF"), HOURS), mtbf, required),
        chart("wear", _("Wear"), Axis(_("Best wear level u")), wear),
        last,
    ]


def _curve(
    label: str, look: int, best: Mapping[float, int], figures: Floats, errors: Floats | None
) -> Curve:
    points = list(best.values())
    y = figures[points]
    low, high = (None, None) if errors is None else (y - errors[points], y + errors[points])
    return Curve(
        label, np.array(list(best)), y, look, "line" if points[1:] else "points", low, high
    )
