"""The pictures of a deterioration test."""

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PERCENT
from workbench.field_data.detection import Detection
from workbench.field_data.detection_simulation import detection_probability
from workbench.laws import Floats

_RATIOS = (1.0, 1.15, 1.3, 1.5, 1.75, 2.0, 2.5, 3.0, 4.0, 5.0)
_BINS = 40


def model_means(found: Detection) -> Floats:
    """The mean of each interval under the verdict."""
    means = np.full(found.design.count, found.design.units / found.normal_rate)
    for at in found.change_points:
        means[at - 1 :] += 1 / (found.worse_rate or found.normal_rate) - 1 / found.normal_rate
    return means


def statistic_chart(found: Detection) -> Chart:
    numbers = np.arange(1.0, found.design.count + 1)
    curves, guides = [], _changes(found)
    tests = (
        (_("A change"), _("Threshold"), found.alarm),
        (_("Both worse"), _("Threshold, both"), found.both),
    )
    for look, (label, limit, test) in enumerate(tests):
        if test is not None:
            shown = np.isfinite(test.profile)
            x, y = numbers[shown], test.profile[shown]
            curves.append(Curve(label, x, y, look, "line" if len(x) > 1 else "points"))
            ends = np.array([0.5, len(numbers) + 0.5])
            curves.append(Curve(limit, ends, np.full(2, test.threshold.level), look + 2))
    # Far from a change the ratio falls without end, and would flatten what matters.
    top = max(1.0, *(float(curve.y.max()) for curve in curves))
    bottom = min(0.0, max(min(float(curve.y.min()) for curve in curves), -top), found.alarm.peak)
    y_axis = Axis(_("Log-likelihood ratio"), limits=(bottom, 1.1 * top))
    title = _("Evidence for a change at each interval")
    return Chart("statistic", title, _("Statistic"), Axis(_("Interval")), y_axis, curves, guides)


def intervals_chart(found: Detection, times: Floats) -> Chart:
    numbers = np.arange(1.0, len(times) + 1)
    edges = np.column_stack([numbers - 0.5, numbers + 0.5]).ravel()
    curves = [
        Curve(_("Observed"), numbers, times, 0, "dots" if len(times) > 100 else "points"),
        Curve(_("MTBF"), edges, model_means(found).repeat(2), 1),
    ]
    axes = Axis(_("Interval")), Axis(_("Time between failures"), HOURS)
    title = _("Times between failures")
    return Chart("intervals", title, _("Intervals"), *axes, curves, _changes(found))


def operating_chart(found: Detection) -> Chart:
    design = found.design
    start = found.change_points[0] - 1 if found.change_points else design.count // 2
    cases = [(_("One unit worse"), design.count), (_("Both worse"), start)][: design.units]
    curves = []
    for look, (label, second) in enumerate(cases):
        points = [detection_probability(design, ratio, start, second) for ratio in _RATIOS]
        chance, error = np.array(points).T
        low, high = np.clip([chance - error, chance + error], 0, 1)
        shown = label if design.units == 2 else ""
        curves.append(Curve(shown, np.array(_RATIOS), chance, look, low=low, high=high))
    title = _("Operating characteristic, for a change at interval {at}").format(at=start + 1)
    axes = Axis(_("Deteriorated rate / normal rate")), Axis(_("Chance of an alarm"), PERCENT)
    return Chart("operating", title, _("Detection"), *axes, curves)


def availability_chart(samples: Floats) -> Chart:
    low, high = np.quantile(samples, [0.001, 0.9999])
    counts, edges = np.histogram(samples, _BINS, (min(low, high - 1e-12), high))
    curve = Curve("", (edges[:-1] + edges[1:]) / 2, counts / len(samples) / np.diff(edges))
    title = _("Distribution of the availability over such a series")
    axes = Axis(_("Availability")), Axis(_("Probability density"))
    mean = Guide(_("Mean"), "x", float(samples.mean()))
    return Chart("availability", title, _("Availability"), *axes, [curve], [mean])


def _changes(found: Detection) -> list[Guide]:
    return [Guide("", "x", at) for at in sorted(set(found.change_points))]
