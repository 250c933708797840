"""The operating characteristic, the time to a decision, and the steps of a test."""

import math
from collections.abc import Sequence

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.demonstration.setup import CountedSetup, TimedSetup
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PERCENT
from workbench.demonstration.timed import Ruling, TimedPlan
from workbench.laws import Floats

_POINTS = 61


def timed_charts(setup: TimedSetup) -> list[Chart]:
    plan, predicted = setup.plan, setup.predicted
    top = min(max(1.6 * setup.acceptable, 1.1 * predicted), 4 * setup.acceptable)
    levels = np.linspace(0.2 * setup.rejectable, top, _POINTS)
    chances, times = np.array([plan.prospect(each) for each in levels]).T
    across, guides = Axis(_("True MTBF"), HOURS), _guides(setup.rejectable, setup.acceptable)
    design = (predicted, plan.prospect(predicted).acceptance)
    title = _("Mean total time to a decision")
    up = Axis(_("Total time"), HOURS)
    return [
        _characteristic(across, levels, chances, design, guides),
        Chart("duration", title, _("Duration"), across, up, [Curve("", levels, times)], guides),
        *([] if plan.is_fixed else [steps_chart(plan)]),
    ]


def counted_chart(setup: CountedSetup) -> Chart:
    failures = np.linspace(min(2 * setup.rejectable, 1), 0, _POINTS)
    chances = np.array([setup.plan.acceptance(each) for each in failures])
    design = (setup.predicted, setup.plan.acceptance(setup.predicted))
    across = Axis(_("True chance of failure in a trial"), PERCENT)
    guides = _guides(setup.rejectable, setup.acceptable)
    return _characteristic(across, failures[::-1], chances[::-1], design, guides)


def _guides(rejectable: float, acceptable: float) -> list[Guide]:
    return [Guide(_("rejectable"), "x", rejectable), Guide(_("acceptable"), "x", acceptable)]


def _characteristic(
    across: Axis, levels: Floats, chances: Floats, design: tuple[float, float], guides: list[Guide]
) -> Chart:
    up = Axis(_("Chance of acceptance"), PERCENT)
    curves = [Curve(up.label, levels, chances)]
    if math.isfinite(design[0]) and design[0] <= levels[-1]:
        curves.append(
            Curve(_("This design"), np.array(design[:1]), np.array(design[1:]), 1, "points")
        )
    title = _("Operating characteristic of the plan")
    return Chart("characteristic", title, _("Acceptance"), across, up, curves, guides)


def steps_chart(
    plan: TimedPlan, failures: Sequence[float] = (), ruling: Ruling | None = None
) -> Chart:
    """The path of a log ends at its `ruling`."""
    most = plan.rejection_number
    rejecting = [(time, count) for count, time in enumerate(plan.reject_by, 1) if time]
    accepting = [(time, count) for count, time in enumerate(plan.accept_at)]
    borders = (
        (_("Accept"), [*accepting, (plan.longest, most)], 2),
        (_("Reject"), _corners(rejecting), 1),
    )
    curves = [Curve(label, *_columns(points), look) for label, points, look in borders]
    if ruling is not None:
        path: list[tuple[float, int]] = [(0.0, 0)]
        for count, time in enumerate(failures[: ruling.failures]):
            path += [(time, count), (time, count + 1)]
        end = (ruling.time, ruling.failures)
        curves.append(Curve(_("The test"), *_columns([*path, end])))
        curves.append(Curve("", *_columns([end]), kind="points"))
    title = _("Failures against the total time, with the borders of the decision")
    across, up = Axis(_("Total time"), HOURS), Axis(_("Failures"))
    return Chart("steps", title, _("Steps") if ruling else _("Borders"), across, up, curves)


def _corners(rejecting: Sequence[tuple[float, int]]) -> list[tuple[float, int]]:
    """The count that rejects, as it rises with time."""
    starts = [0.0, *(time for time, _count in rejecting[:-1])]
    pairs = zip(starts, rejecting, strict=True)
    return [point for start, (end, count) in pairs for point in ((start, count), (end, count))]


def _columns(points: Sequence[tuple[float, int]]) -> tuple[Floats, Floats]:
    across, up = np.array(points, dtype=float).T
    return across, up
