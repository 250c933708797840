"""The in-service indices over the life, where a wave of wear-out shows."""

import math
from collections.abc import Iterator

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.core.section import Value
from workbench.analyses.in_service.assessment import Assessment
from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.common.measures import HOURS
from workbench.common.numerals import format_quantity
from workbench.laws import Floats
from workbench.maintenance.in_service.indices import Indices

_FEWEST_SPANS, _MOST_SPANS, _MOST_POINTS = 5, 60, 1200


def life_charts(found: Assessment, place: Place) -> Iterator[Chart]:
    """`place` is that of the system's requirements."""
    indices, across = found.indices, Axis(_("Operating time"), HOURS)
    edges = _spans(indices)
    widths, x = np.diff(edges), edges.repeat(2)[1:-1]
    by_member = [
        np.diff(np.interp(edges, indices.grid.edges, each.failures_by)) for each in indices.groups
    ]
    failures = np.sum(by_member, axis=0)

    def guides(value: Value, name: str) -> list[Guide]:
        goal = value.requirement
        return [Guide(_("Required"), "y", goal.limit, (*place, name))] if goal else []

    rate = Curve("", x, (failures / widths * indices.terms.hours_a_year).repeat(2))
    up = Axis(
        _("Failures a year"), limits=(0, 1.1 * float(rate.y.max())) if failures.any() else None
    )
    yield Chart("failures", _("Failures over the assigned life"), _("Failures"), across, up, [rate])
    if indices.survival is not None:
        value, (starts, hazard) = found.value("survival"), _thinned(indices)
        time = format_quantity(indices.terms.mission, HOURS, digits=9)
        title = _("PFO in service over {time}, by the mission's start").format(time=time)
        curves = [Curve("", starts, np.exp(-hazard))]
        yield Chart(
            "survival_in_service",
            title,
            _("PFO"),
            across,
            Axis(_("PFO")),
            curves,
            guides(value, "survival_in_service"),
        )
    if indices.availability is None:
        return
    stoppages = [each.stoppage.value if each.stoppage else 0.0 for each in indices.groups]
    down = np.array(stoppages) @ by_member
    curves = [Curve(_("Availability"), x, (widths / (widths + down)).repeat(2))]
    if indices.service_downtime is not None and indices.service_downtime.value:
        down = down + indices.service_downtime.value * _shares_of_service(found, edges)
        curves.append(Curve(_("Utilisation"), x, (widths / (widths + down)).repeat(2), 1))
    marks = guides(found.value("utilisation"), "utilisation") or guides(
        found.value("availability"), "availability"
    )
    title = _("Availability and utilisation over the assigned life")
    yield Chart(
        "uptime", title, _("Availability"), across, Axis(_("Share of the time")), curves, marks
    )


def _spans(indices: Indices) -> Floats:
    """About a year each. Whole intervals between services keep the steps from alternating."""
    life, period = indices.terms.life, indices.grid.period
    span = min(max(indices.terms.hours_a_year, life / _MOST_SPANS), life / _FEWEST_SPANS)
    if indices.grid.services.size:
        span = period * max(round(span / period), 1)
    # A short remainder joins the span before it.
    return np.append(span * np.arange(max(math.floor(life / span + 0.5), 1)), life)


def _shares_of_service(found: Assessment, edges: Floats) -> Floats:
    """Taken to go with the pieces that are replaced at services."""
    counts = np.zeros(edges.size - 1)
    for demand in (slot.demand for outcome in found.outcomes for slot in outcome.slots):
        if not demand.is_stream:
            counts += np.histogram(demand.times * (1 - 1e-9), edges, weights=demand.counts)[0]
    shares: Floats = counts / counts.sum() if counts.any() else np.diff(edges) / edges[-1]
    return shares


def _thinned(indices: Indices) -> tuple[Floats, Floats]:
    """With many services, the worst mission of each stretch."""
    starts, hazard = indices.grid.starts, indices.mission_hazard
    if starts.size <= _MOST_POINTS:
        return starts, hazard
    first = np.linspace(0, starts.size, _MOST_POINTS // 6, endpoint=False).astype(int)
    return starts[first], np.maximum.reduceat(hazard, first)
