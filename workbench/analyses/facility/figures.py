"""The simulated figures of one plan, as values, words and notices."""

import math

from workbench.analyses.core import legends
from workbench.analyses.core.notation import number
from workbench.analyses.core.section import Formula, Method, Requirement, Value
from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.common.measures import HOURS
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_number, format_quantity
from workbench.simulation.facility.model import Estimates, Outcome
from workbench.study.schema.facilities import Facility

_LEAST_SOUND_AVAILABILITY = 0.95
_TRIALS = {"N": N_("the number of trials")}
_COUNT = {"m_j": N_("the count in trial j")}
_FAILURES = {r"\bar{n}": N_("the mean number of failures in the service life")}
_COST = {r"\bar{C}": N_("the mean cost over the service life")}
_DOWNTIME = {r"\bar{τ}": N_("the mean downtime over the service life, h")}


def hours_text(hours: float) -> str:
    return format_quantity(hours, HOURS)


def downtime_notices(facility: Facility, availability: float) -> list[Notice]:
    if availability <= 0:
        text = _("The downtime exceeds the service life. Check that all times are in hours.")
        raise InputError(text, facility.place)
    if availability >= _LEAST_SOUND_AVAILABILITY:
        return []
    text = _(
        "The facility is down for over 5 % of its life. Wear is taken to go on meanwhile, "
        "so the availability is understated."
    )
    return [Notice(Severity.WARNING, text, facility.place)]


def plan_values(facility: Facility, found: Estimates, plan: int) -> list[Value]:
    means, errors = found.tally.mean[plan].tolist(), found.tally.error[plan].tolist()
    life, required = number(found.life, 6), facility.required_mtbf

    def over_life(total: float) -> str:
        return rf"\frac{{{number(total)}}}{{{life}}}"

    def simulated(figure: Outcome, label: str, formula: Formula) -> Value:
        key, mean, error = figure.name.lower(), means[figure], errors[figure]
        return Value(
            key,
            label,
            mean,
            formula=formula,
            method=Method.SIMULATED,
            error=error,
            is_probability=figure is Outcome.AVAILABILITY,
        )

    has_failed = math.isfinite(found.mtbf[plan])
    ratio = Formula(
        r"\frac{T}{\bar{n}}",
        rf"\frac{{{life}}}{{{number(means[Outcome.FAILURES])}}}",
        legends.SERVICE_LIFE | _FAILURES,
    )
    bound = Formula(
        r"\frac{N T}{−\text{ln} 0.05}",
        rf"\frac{{{found.tally.count}·{life}}}{{2.996}}",
        _TRIALS | legends.SERVICE_LIFE,
    )
    spent = over_life(means[Outcome.COST] * found.life)
    down = over_life((1 - means[Outcome.AVAILABILITY]) * found.life)
    cost = Formula(r"\frac{\bar{C}}{T}", spent, _COST | legends.SERVICE_LIFE)
    ready = Formula(r"1 − \frac{\bar{τ}}{T}", f"1 − {down}", _DOWNTIME | legends.SERVICE_LIFE)
    count = found.tally.count

    def counted(figure: Outcome, label: str) -> Value:
        total = round(means[figure] * count)
        mean = Formula(r"\frac{∑ m_j}{N}", rf"\frac{{{total}}}{{{count}}}", _COUNT | _TRIALS)
        return simulated(figure, label, mean)

    return [
        Value(
            "mtbf",
            _("MTBF") if has_failed else _("MTBF, lower 95 % bound"),
            float(found.shown_mtbf[plan]),
            HOURS,
            ratio if has_failed else bound,
            Method.SIMULATED,
            error=float(found.mtbf_error[plan]) if has_failed else None,
            requirement=Requirement(required) if required else None,
        ),
        simulated(Outcome.COST, _("Cost per hour"), cost),
        simulated(Outcome.AVAILABILITY, _("Availability"), ready),
        counted(Outcome.INSPECTIONS, _("Inspections in the service life")),
        counted(Outcome.RENEWALS, _("Renewals in the service life")),
    ]


def plan_words(found: Estimates, plan: int) -> str:
    text = (
        _("The MTBF is {mtbf} ± {error}, the cost {cost} an hour, and the availability {share}.")
        if math.isfinite(found.mtbf[plan])
        else _(
            "No history had a failure, so the MTBF is over {mtbf}. "
            "The cost is {cost} an hour, and the availability {share}."
        )
    )
    return text.format(
        mtbf=hours_text(found.shown_mtbf[plan]),
        error=format_quantity(found.mtbf_error[plan], HOURS, 2),
        cost=format_number(found.tally.mean[plan, Outcome.COST]),
        share=format_number(found.tally.mean[plan, Outcome.AVAILABILITY], digits=5),
    )


def verdict(facility: Facility, found: Estimates, plan: int) -> str:
    required, mtbf = facility.required_mtbf, found.shown_mtbf[plan]
    if required is None:
        return ""
    is_bound_too_low = math.isinf(found.mtbf[plan]) and mtbf < required
    if is_bound_too_low or abs(mtbf - required) < found.mtbf_error[plan]:
        text = _("More histories are needed to tell whether the required {required} is met.")
    elif mtbf >= required:
        text = _("The required {required} is met.")
    else:
        text = _("The required {required} is not met.")
    return text.format(required=hours_text(required))


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))
