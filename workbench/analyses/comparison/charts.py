"""The charts of a strategy comparison."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from workbench.analyses.comparison.run import Run
from workbench.analyses.core.chart import Axis, Chart, Curve
from workbench.analyses.life.life_results import time_axis
from workbench.common.i18n import N_, _
from workbench.common.measures import PERCENT, PIECES, PLAIN
from workbench.simulation.array.setup import Metric, Policy, Timeline
from workbench.study.schema.plan import POLICIES

METRICS = {
    Metric.COST_PER_HOUR: (N_("Cost per hour"), PLAIN),
    Metric.UTILISATION: (N_("Utilisation"), PLAIN),
    Metric.FAILURES: (N_("Array failures"), PLAIN),
    Metric.SERVICES: (N_("Services"), PLAIN),
    Metric.SPARES: (N_("Spares used"), PIECES),
}
_SHORT_NAMES = {
    Policy.FAILURE: N_("Failure"),
    Policy.PERIOD: N_("Period"),
    Policy.TIME: "1",
    Policy.RELIABILITY: "2",
    Policy.COUNT: "3",
    Policy.FORECAST: "4",
}


def metric_charts(
    run: Run, policies: Sequence[Policy], formulas: dict[Metric, dict[Policy, float]]
) -> Iterator[Chart]:
    at = np.arange(len(policies), dtype=float)
    across = Axis(
        _("Strategy"),
        categories=[_(_SHORT_NAMES[each]) for each in policies],
        details=[_(POLICIES[each]) for each in policies],
    )
    for metric in sorted(METRICS, key=lambda each: each is not run.metric):
        label, measure = _(METRICS[metric][0]), METRICS[metric][1]
        mean, error = run.tally.mean[:, metric], run.tally.error[:, metric]
        # Bars from zero would hide every difference in a utilisation.
        is_near_one = metric is Metric.UTILISATION
        curves = [
            Curve(
                _("Simulated"),
                at,
                mean,
                0,
                "points" if is_near_one else "bars",
                mean - error,
                mean + error,
            )
        ]
        if is_near_one:
            curves = [curve.as_probability() for curve in curves]
        if formulas.get(metric):
            numbers = np.array([formulas[metric].get(each, np.nan) for each in policies])
            curves.append(Curve(_("Published method"), at, numbers, 1, "points"))
        title = _("{figure} by strategy").format(figure=label)
        yield Chart(metric.name.lower(), title, label, across, Axis(label, measure), curves)


def convergence_chart(run: Run, policies: Sequence[Policy]) -> Chart:
    counts = np.array([step[0] for step in run.trace], dtype=float)
    losses, errors = (np.array([step[part] for step in run.trace]).T for part in (1, 2))
    curves = [
        Curve(
            _(_SHORT_NAMES[policy]),
            counts,
            loss,
            look,
            "line" if counts.size > 1 else "points",
            loss - error,
            loss + error,
        )
        for look, (policy, loss, error) in enumerate(zip(policies, losses, errors, strict=True))
    ]
    is_cost = run.metric is Metric.COST_PER_HOUR
    up = Axis(_("Cost per hour")) if is_cost else Axis(_("Time down"), PERCENT)
    return Chart(
        "convergence",
        _("The estimates as they converge"),
        _("Run"),
        Axis(_("Histories")),
        replace(up, subject=run.metric.name.lower()),
        curves if is_cost else [curve.as_probability() for curve in curves],
    )


def timeline_chart(history: Timeline, policy: Policy) -> Chart:
    times, out = np.repeat(history.times, 2)[1:], np.repeat(history.channels_out, 2)[:-1]
    curves = [Curve(_("Channels out"), times, out)]
    for look, label, moments in (
        (2, _("Service"), history.services),
        (1, _("Array failure"), history.failures),
    ):
        # The mark sits on the peak that the work then cuts down.
        first = np.maximum(np.searchsorted(history.times, moments, "left") - 1, 0)
        last = np.searchsorted(history.times, moments, "right")
        peaks = [
            history.channels_out[a : max(b, a + 1)].max() for a, b in zip(first, last, strict=True)
        ]
        if moments.size:
            curves.append(Curve(label, moments, np.array(peaks, dtype=float), look, "points"))
    title = _("One history: {strategy}").format(strategy=_(POLICIES[policy]))
    return Chart(
        "timeline", title, _("History"), time_axis(), Axis(_("Channels out"), PIECES), curves
    )
