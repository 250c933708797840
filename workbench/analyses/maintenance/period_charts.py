"""The curves of a service period, and its nomogram."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.maintenance.period_plans import PeriodPlan
from workbench.common.i18n import _
from workbench.common.measures import HOURS

_RATIOS = np.geomspace(1e-4, 1, 33)


def period_charts(plans: Sequence[PeriodPlan]) -> Iterator[Chart]:
    for plan in plans:
        yield from _curve_chart(plan)
    yield from _nomogram(plans)


def _curve_chart(plan: PeriodPlan) -> Iterator[Chart]:
    best = plan.best
    middle = best.period if best else min(term.law.gamma_life(0.5) for term in plan.loss.terms)
    if math.isinf(middle):
        return
    low, high = plan.band
    end = max(2.5 * middle, 1.2 * high if high < math.inf else 8 * middle)
    periods = np.union1d(np.linspace(end / 100, end, 200), [middle])
    losses = plan.loss(periods)
    # L runs to infinity on both sides, which would flatten the part that matters.
    least = float(losses.min())
    top = max(3 * least, 1.15 * min(plan.unplanned, 8 * least))
    kept = losses < 20 * top
    periods, losses = periods[kept], losses[kept]
    shown = 1 / (1 + losses) if plan.is_time else losses
    curves = [Curve(_("Periodic service"), periods, shown)]
    guides = []
    if plan.unplanned < top:
        level = np.full(2, plan.shown(plan.unplanned))
        curves.append(Curve(_("Run to failure"), np.array([0, end]), level, 1))
    if best and plan.pays:
        x, y = np.array([best.period]), np.array([plan.shown(best.loss)])
        curves.append(Curve(_("Optimum"), x, y, 2, "points"))
        guides.append(Guide(_("Near-optimal"), "x", low, until=min(high, end)))
    if plan.is_time:
        title, tab = _("Utilisation against the service period"), _("Utilisation")
        axis = Axis(_("Utilisation"), limits=(plan.shown(top), 1.0))
    else:
        title, tab = _("Cost against the service period"), _("Cost")
        axis = Axis(_("Cost per hour"), limits=(0.0, top))
    across = Axis(_("Service period"), HOURS, limits=(0.0, end))
    yield Chart(f"period_{plan.aim}", title, tab, across, axis, curves, guides)


def _nomogram(plans: Sequence[PeriodPlan]) -> Iterator[Chart]:
    """A group's ratio is Σp/Σr, with every p scaled alike. One array's aims share a curve."""
    owns = [
        sum(term.planned for term in plan.loss.terms) / sum(term.repair for term in plan.loss.terms)
        for plan in plans
    ]
    ratios, curves = np.union1d(_RATIOS, owns), []
    for look, (plan, own) in enumerate(zip(plans, owns, strict=True)):
        if not look or len(plan.loss.terms) > 1:
            periods, losses = plan.loss.dips(ratios / own)
            # Under a falling hazard the limit is no rival: see `Loss.optimum`.
            is_below_limit = plan.best is not None and not plan.best.beats(plan.loss.limit)
            kept = losses < (math.inf if is_below_limit else plan.loss.limit)
            if kept.any():
                curves.append(Curve("", ratios[kept], periods[kept], look))
        if plan.best:
            x, y = np.array([own]), np.array([plan.best.period])
            curves.append(Curve(plan.aim.label, x, y, look, "points"))
    if curves:
        periods = np.concatenate([curve.y for curve in curves])
        across = Axis(_("Planned-to-repair ratio"), logarithmic=True)
        # From zero, so that a period which hardly depends on the ratio looks it.
        up = Axis(_("Optimal period"), HOURS, limits=(0.0, 1.1 * float(periods.max())))
        if periods.max() > 20 * periods.min():
            up = Axis(up.label, HOURS, logarithmic=True)
        title = _("Optimal period against the planned-to-repair ratio")
        yield Chart("period_nomogram", title, _("Nomogram"), across, up, curves)
