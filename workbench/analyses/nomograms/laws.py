"""PFO and hazard of the channel and of the array, under the study's own law and the five."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Norm
from workbench.analyses.core.section import Section, explanation
from workbench.analyses.nomograms.subject import Subject, finite, including, working_point
from workbench.common.cancellation import checkpoint
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PER_MILLION_HOURS
from workbench.common.numerals import format_quantity
from workbench.laws import Curves, Floats, Law

_CHANNEL_MEANS_SHOWN = 2.5
_MOST_CHANNEL_HAZARD = 5  # over the channel's mean life
_ARRAY_ENDS_AT = 0.002
_HAZARD_DECADES = 4

Drawn = Mapping[str, tuple[Floats, Curves[Floats]]]


def channel_section(subject: Subject) -> Section:
    times = _CHANNEL_MEANS_SHOWN * subject.channel_mean * np.linspace(0, 1, 121) ** 1.5
    drawn = _drawn(subject, {name: (law, times) for name, law in subject.channels().items()})
    survival, hazard = _charts(subject, drawn, "channel", _("Channel PFO"), _("Channel hazard"))
    # One steep law must not flatten the others.
    highest = max(float(curve.y.max()) for curve in hazard.curves)
    top = max(min(highest, _MOST_CHANNEL_HAZARD / subject.channel_mean), hazard.curves[-1].y[0])
    hazard = replace(hazard, y=replace(hazard.y, limits=(0, 1.05 * float(top))))
    statement = _(
        "A channel is the lowest level's module and supply in series, with an MTTF of {mean}. "
        "Five laws of that mean stand beside its own: exponential (E), diffusion with ν = 1 (DN), "
        "Weibull of shape 2 (W), generalised exponential (GE), and a mixture of E and W (MIX)."
    ).format(mean=format_quantity(subject.channel_mean, HOURS))
    return Section(charts=[survival, hazard], statements=[explanation(statement)])


def array_section(subject: Subject) -> Section:
    spans = {}
    for name, tree in subject.trees().items():
        law = tree.law()
        spans[name] = (law, np.linspace(0, law.gamma_life(_ARRAY_ENDS_AT), 141))
    drawn = _drawn(subject, spans)
    survival, hazard = _charts(subject, drawn, "array", _("Array PFO"), _("Array hazard"))
    # A redundant array's hazard starts hundreds of decades down.
    top = 2 * max(float(curve.y.max(initial=0)) for curve in hazard.curves)
    bottom, at_point = top / 10**_HAZARD_DECADES, float(hazard.curves[-1].y[0])
    if at_point > bottom / 10 ** (2 * _HAZARD_DECADES):
        bottom = min(bottom, at_point / 3)
    axis = replace(hazard.y, logarithmic=True, limits=(bottom, top))
    statements = [
        explanation(_("Only the channels' law differs between the curves. The point is at t₀."))
    ]
    statements += subject.caveats([subject.tree])
    if subject.lowest and subject.tree.count_criteria:
        statements.append(
            explanation(_("Any ripples are real: a failed subarray takes many channels at once."))
        )
    if at_point < bottom:
        text = _("The hazard at t₀, {hazard}, lies below the range shown.")
        statements.append(
            explanation(text.format(hazard=format_quantity(at_point, PER_MILLION_HOURS)))
        )
    return Section(charts=[survival, replace(hazard, y=axis)], statements=statements)


def _drawn(subject: Subject, spans: Mapping[str, tuple[Law, Floats]]) -> Drawn:
    drawn = {}
    for look, (name, (law, grid)) in enumerate(spans.items()):
        checkpoint()
        t0, times = subject.study.settings.mission_time, grid
        if not look:
            times = including(np.union1d(grid, np.linspace(min(grid[-1], t0), t0, 20)), t0)
        drawn[name] = (times, law.curves(times))
    return drawn


def _charts(subject: Subject, drawn: Drawn, key: str, *titles: str) -> list[Chart]:
    t0, mean = subject.study.settings.mission_time, subject.channel_mean
    time = subject.life_axis(_("Operating time"), _("Operating time / channel MTTF"))
    hazard = Axis(_("Hazard"), PER_MILLION_HOURS, norm=Norm(_("Hazard × channel MTTF"), 1 / mean))
    own_times, own = next(iter(drawn.values()))
    charts = []
    for title, (what, axis) in zip(
        titles, {"survival": Axis(_("PFO")), "hazard": hazard}.items(), strict=True
    ):
        curves = [
            finite(name, times, getattr(each, what), look)
            for look, (name, (times, each)) in enumerate(drawn.items())
        ]
        point = working_point(t0, getattr(own, what)[np.searchsorted(own_times, t0)])
        charts.append(Chart(f"{key}_{what}", title, title, time, axis, [*curves, point]))
    return charts
