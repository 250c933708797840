"""The section of the best service period, with the offer to take it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.core.section import (
    Offer,
    Section,
    Statement,
    Value,
    explanation,
    finding,
    invitation,
)
from workbench.analyses.in_service.assessment import Assessment
from workbench.analyses.in_service.other_plans import ArrayCase
from workbench.analyses.in_service.period_search import PeriodSearch, period_changes, rounded_period
from workbench.analyses.in_service.values import is_required_in_service
from workbench.common.i18n import _
from workbench.common.measures import HOURS
from workbench.common.numerals import format_quantity
from workbench.maintenance.in_service.model import ServedSystem
from workbench.simulation.in_service import Effort
from workbench.study.building.served_systems import served_system
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study


def best_period_section(study: Study, system: System, cases: Sequence[ArrayCase] = ()) -> Section:
    served = _unserviced(study, system)
    if all(slot.is_at_once for member in served.members for slot in member.slots):
        return Section(
            statements=[explanation(_("Every piece is replaced at once, so no service is needed."))]
        )
    arrays = [(case, _unserviced(case.study, case.array)) for case in cases]
    search = PeriodSearch(served, system.requirements, arrays)
    if search.aim == "services" and not (cases or is_required_in_service(system.requirements)):
        text = _("Type the costs, or a requirement in service, to get the best service period.")
        return Section(
            statements=[invitation(text, _("There is nothing to choose the service period by."))]
        )
    count = search.best()
    # The search simulates briefly, and only a full run may say that the requirements are met.
    best = search.assessed(count, Effort.FULL)
    period = served.terms.life / count
    aim = best.value(search.aim)
    values = [
        Value("period", _("Best service period"), period, HOURS, method=aim.method),
        Value("intervals", _("Intervals in the assigned life"), count, method=aim.method),
        replace(
            aim,
            label=_("{index}, at that period").format(index=aim.label),
            requirement=None,
            formula=None,
        ),
    ]
    return Section(
        values=values,
        charts=[] if search.aim == "services" else [_chart(search, count, system)],
        statements=[_finding(search.aim, count, best)],
        offers=_offers(system, count),
    )


def _unserviced(study: Study, system: System) -> ServedSystem:
    """The plan's own period may be missing, which is what this section is for."""
    stations = (replace(s, plan=replace(s.plan, policy="failure")) for s in study.stations)
    own = replace(system, plan=replace(system.plan, policy="failure"))
    return served_system(replace(study, stations=tuple(stations)), own)


def _finding(aim: str, count: int, best: Assessment) -> Statement:
    period = format_quantity(best.system.terms.period, HOURS)
    choice = (
        _("a service every {period}").format(period=period)
        if count > 1
        else _("no planned service")
    )
    unmet = [each.label for each in best.values if each.requirement and not each.is_confirmed]
    text = {
        "cost_per_hour": _("The least cost comes with {choice}."),
        "utilisation": _("The best utilisation comes with {choice}."),
        "services": _("The fewest services come with {choice}."),
    }[aim].format(choice=choice)
    if unmet:
        said = _(
            "No period was found that meets every requirement in service. Left unmet: {missed}."
        )
        return finding(f"{said.format(missed='; '.join(unmet))} {text}")
    if any(each.requirement for each in best.values):
        text += " " + _("That is among the periods that meet every requirement in service.")
    return finding(text)


def _offers(system: System, count: int) -> list[Offer]:
    plan = system.plan
    changes = period_changes((*system.place, "plan"), plan.assigned_life, count)
    if all(getattr(plan, str(place[-1])) == value for place, value in changes):
        return []
    if count == 1:
        return [Offer(_("Plan no service"), changes)]
    period = format_quantity(rounded_period(plan.assigned_life, count), HOURS)
    return [Offer(_("Service every {period}").format(period=period), changes)]


def _chart(search: PeriodSearch, best: int, system: System) -> Chart:
    life, counts = system.plan.assigned_life, sorted(search.tried, reverse=True)
    values = [search.tried[count].value(search.aim) for count in counts]
    x, y = life / np.array(counts), np.array([each.number for each in values], dtype=float)
    at = [counts.index(best)]
    curves = [Curve("", x, y), Curve(_("Best service period"), x[at], y[at], 1, "points")]
    guides = []
    if system.plan.policy == "period" and system.plan.period:
        guides.append(
            Guide(_("The plan"), "x", system.plan.period, (*system.place, "plan", "period"))
        )
    label = values[0].label
    title = _("{index} against the service period").format(index=label)
    return Chart(
        "best_period",
        title,
        _("Period"),
        Axis(_("Service period"), HOURS, logarithmic=True),
        Axis(label),
        curves,
        guides,
    )
