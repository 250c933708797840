"""What the design note says of a system in service: the plan, then the indices under it."""

from collections.abc import Iterator, Mapping

from workbench.analyses.core.narration import (
    NEW_PARAGRAPH,
    Narration,
    Said,
    Shown,
    Worked,
    chart_of,
    known_values,
    quoted,
    signed,
    without,
)
from workbench.analyses.core.section import Role, Section, Value
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PERCENT
from workbench.common.numerals import format_number, format_quantity
from workbench.common.places import value_at
from workbench.study.schema.plan import POLICIES, Plan
from workbench.study.schema.study import Study

# A worst year below this share of the mean is worth a chart.
_UNEVEN = 0.9


def tell_in_service(study: Study, section: Section) -> Narration:
    system, values = value_at(study, section.origin.item), known_values(section)
    if "failures" not in values:
        return
    owner = study.plan_owner(system)
    if owner.id == system.id:
        yield from _plan(system.plan, system.name, section)
        yield NEW_PARAGRAPH
    else:
        text = _("The array “{name}” is serviced under the plan of the station “{station}”.")
        yield text.format(name=system.name, station=owner.name)
    yield from _failures(section, values)
    subjects = {
        "mtbf": _("The mean time between failures (MTBF)"),
        "restoration": _("The mean restoration time"),
        "availability": _("The availability"),
        "utilisation": _("The utilisation, which counts the stoppages for service too,"),
    }
    for key, subject in subjects.items():
        if key in values:
            yield Worked(values[key], subject)
        if key == "restoration" and "wait" in values:
            yield Said(_("The wait for spares makes up {time} of it."), time=values["wait"])
    mission = format_quantity(system.requirements.mission or study.settings.mission_time, HOURS, 9)
    if "mean_survival" in values:
        text = _("On average over the life, the PFO over a mission of {time} is {chance}.")
        yield Said(text, time=mission, chance=values["mean_survival"])
    if "survival" in values:
        text = _("For a mission that starts at the worst moment, the PFO is {chance}.")
        yield Said(text, chance=values["survival"])
    if "readiness" in values:
        yield Worked(values["readiness"], _("The operational readiness"))
    for value in values.values():
        if value.requirement and ":" in value.key:  # of an array that stations share
            yield Worked(value)
    if "cost_per_hour" in values:
        text = _("Services and repairs cost {cost} for each operating hour.")
        yield Said(text, cost=values["cost_per_hour"])
    yield NEW_PARAGRAPH
    yield from signed(section, Role.ASSUMPTION, Role.EXPLANATION)


def _plan(plan: Plan, name: str, section: Section) -> Narration:
    if plan.policy == "period":
        text = _("Over its assigned life of {life}, “{name}” is serviced every {period}.")
    elif plan.policy == "failure":
        text = _("Over its assigned life of {life}, “{name}” has no planned service.")
    else:
        text = _("Over its assigned life of {life}, “{name}” is serviced by the strategy “{kind}”.")
    lead = text.format(
        life=format_quantity(plan.assigned_life, HOURS, 9),
        name=name,
        period=format_quantity(plan.period, HOURS, 9),
        kind=_(POLICIES[plan.policy]),
    )
    table = section.table("plan")
    yield Shown(lead, table) if table else lead
    if types := section.table("types"):
        for when in dict.fromkeys(types.column("replaced")):
            names = quoted(row[0] for row in types.rows if row[1] == when)
            text = _("Failed units of these types are replaced {when}: {names}.")
            yield text.format(when=when, names=names)
    yield from _times(plan)


def _times(plan: Plan) -> Iterator[str]:
    if plan.planned_time is None:
        return
    piece = format_number(plan.planned_time, digits=9)
    if plan.policy != "failure":
        yield _("A service that replaces n units takes {piece}·(1 + n) h.").format(piece=piece)
    if plan.repair_time is not None:
        text = _(
            "An emergency repair of an array that replaces n units takes at least "
            "{repair} + {piece}·n h."
        )
        yield text.format(repair=format_number(plan.repair_time, digits=9), piece=piece)


def _failures(section: Section, values: Mapping[str, Value]) -> Narration:
    text = _(
        "The expected number of failures in the assigned life, found under this plan with the "
        "ageing of the units, is {count}."
    )
    lead, chart = Said(text, count=values["failures"]), chart_of(section, "failures")
    members = section.table("members")
    if members and len(members.rows) > 1 and values["failures"].number:
        shares = [each if isinstance(each, float) else 0.0 for each in members.column("share")]
        top = members.rows[shares.index(max(shares))][0]
        text = _("The largest share of them, {share}, falls on the member “{name}”.")
        yield lead
        share = format_quantity(max(shares), PERCENT, 3)
        is_alike = len(set(members.column("method"))) == 1
        yield Shown(text.format(share=share, name=top), without(members, ["method"] * is_alike))
    else:
        yield lead
    worst, mtbf = values.get("worst_year_mtbf"), values.get("mtbf")
    if chart and worst and mtbf and (worst.number or 0) < _UNEVEN * (mtbf.number or 0):
        text = _("They come unevenly: in the worst year the MTBF falls to {time}.")
        yield Shown(Said(text, time=worst), chart)


def tell_best_period(_study: Study, section: Section) -> Narration:
    if findings := signed(section, Role.FINDING):
        text = _("The service period of “{name}” was varied, with all else left as it is.")
        yield text.format(name=section.origin.name)
        yield from findings
        yield NEW_PARAGRAPH
