"""The section of a system in service: its plan, its indices, and what they rest on."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from workbench.analyses.core.section import (
    Cell,
    Column,
    Method,
    Section,
    Statement,
    Table,
    Value,
    assumption,
    explanation,
    finding,
)
from workbench.analyses.in_service.assessment import Assessment, StockCheck, assessment_of
from workbench.analyses.in_service.causes import causes_in_service
from workbench.analyses.in_service.charts import life_charts
from workbench.analyses.in_service.other_plans import ArrayCase, required_values
from workbench.analyses.life.design_model import design_model
from workbench.analyses.topology.wording import item_name
from workbench.common.cancellation import show_interim
from workbench.common.errors import Place
from workbench.common.field_specs import captions, numbers
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PERCENT, PLAIN
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_number, format_quantity, format_with_error
from workbench.maintenance.in_service.model import ServedSlot
from workbench.study.schema.plan import POLICIES, Plan
from workbench.study.schema.stations import Station, System
from workbench.study.schema.strategy import KINDS
from workbench.study.schema.study import Study


def in_service_section(study: Study, system: System, others: Sequence[ArrayCase] = ()) -> Section:
    def show_unchecked(found: Assessment) -> None:
        show_interim(lambda: _unchecked_section(study, system, found))

    found = assessment_of(study, system, before_check=show_unchecked)
    values = [*found.values, *required_values(others)]
    return Section(
        values=values,
        tables=_tables(study, system, found),
        charts=list(life_charts(found, (*system.place, "requirements"))),
        statements=[
            _finding(system, found, values),
            *_methods(study, found),
            *_assumptions(found),
            *_times_taken(study, found),
            *_own_life(others),
            *_model(study),
        ],
        notices=list(_notices(study, system, found)),
        causes=list(causes_in_service(study, system, found)),
        is_disputed=found.is_disputed,
    )


def _unchecked_section(study: Study, system: System, found: Assessment) -> Section:
    """The check takes seconds and changes no figure. Until it is over, nothing counts as met."""
    return Section(
        values=[replace(each, is_disputed=not each.is_missed) for each in found.values],
        tables=_tables(study, system, found),
        charts=list(life_charts(found, (*system.place, "requirements"))),
        statements=[finding(_("A simulation is checking these figures."))],
        awaits_check=True,
    )


def _tables(study: Study, system: System, found: Assessment) -> list[Table]:
    members = [_members_table(study, found)] if isinstance(system, Station) else []
    return [*members, _plan_table(system.plan), _types_table(study, found)]


def _policy_text(found: Assessment) -> str:
    terms = found.system.terms
    if terms.policy == "period":
        return _("with a service every {period}").format(
            period=format_quantity(terms.period, HOURS)
        )
    if terms.policy in KINDS:
        return _("under the strategy “{name}”").format(name=_(KINDS[terms.policy]))
    return _("with no planned service")


def _finding(system: System, found: Assessment, values: list[Value]) -> Statement:
    mtbf = found.value("mtbf")
    sentences = [
        _("“{name}”, {policy}: the MTBF over {life} of operation is {mtbf}.").format(
            name=system.name,
            policy=_policy_text(found),
            life=format_quantity(found.system.terms.life, HOURS),
            mtbf=mtbf.text or format_quantity(mtbf.number, HOURS),
        )
    ]
    required = [value for value in values if value.requirement]
    missed = [value.label for value in required if value.is_missed]
    open_ones = [value.label for value in required if not (value.is_missed or value.is_confirmed)]
    if missed:
        sentences.append(_("Not met: {missed}.").format(missed="; ".join(missed)))
    if open_ones:
        sentences.append(_("Not confirmed: {indices}.").format(indices="; ".join(open_ones)))
    if required and not missed and not open_ones:
        sentences.append(_("The requirements in service are met."))
    # What falls short is read first.
    return finding(" ".join([*sentences[1:], sentences[0]] if missed or open_ones else sentences))


def _methods(study: Study, found: Assessment) -> Iterator[Statement]:
    for member, outcome in zip(found.system.members, found.outcomes, strict=True):
        name = item_name(study, member.id)
        if outcome.histories:
            text = _(
                "“{name}”: the figures are simulated, with ± for the 95 % interval. Histories: "
                "{count}."
            )
            yield assumption(text.format(name=name, count=format_number(outcome.histories)))
        elif (failures := outcome.failures).error > 1e-3 * failures.value:
            text = _(
                "“{name}”: the formula leaves out that an emergency repair also replaces pieces "
                "early. Its count of failures may be off by {bias}."
            )
            if member.is_repaired_singly:
                text = _(
                    "“{name}”: the formula takes the repairs to be in a steady state. Its count of "
                    "failures may be off by {bias}."
                )
            bias = format_quantity(failures.error / failures.value, PERCENT, digits=2)
            yield assumption(text.format(name=name, bias=bias))
    if found.indices.is_bound:
        yield assumption(
            _("The failures are too few to be counted closely, so the MTBF is a lower bound.")
        )
    if found.recounts and not found.is_refuted:
        yield explanation(_("A simulation agrees with the formulas within its error."))


def _assumptions(found: Assessment) -> Iterator[Statement]:
    terms, members = found.system.terms, found.system.members
    yield assumption(
        _(
            "Times are operating hours, and the pieces that have not failed keep their age. An "
            "emergency repair replaces the failed pieces of the array or group that has stopped."
        )
    )
    if not terms.service_stops and terms.policy != "failure":
        yield assumption(
            _(
                "A service does not stop the system. The failures during services are estimated "
                "from above."
            )
        )
    if terms.policy in KINDS and len(members) > 1:
        yield assumption(
            _(
                "Each array is serviced when its own strategy calls. Other units that wait are "
                "replaced only when their group fails."
            )
        )
    if any(member.copies.spare for member in members):
        yield assumption(
            _(
                "A failed array is repaired while its reserve works, and fails as often as one "
                "that works all the time."
            )
        )


def _times_taken(study: Study, found: Assessment) -> Iterator[Statement]:
    """Where one time stands in for another."""
    terms = found.system.terms
    slots = [
        slot
        for member in found.system.members
        if not member.is_repaired_singly
        for slot in member.slots
    ]

    def names(chosen: Iterable[ServedSlot]) -> str:
        return "; ".join(dict.fromkeys(item_name(study, slot.piece.id) for slot in chosen))

    def said(text: str, *keys: str) -> Statement:
        """Each shortens the time down, so it is a finding where that time is judged."""
        is_judged = any(each.requirement and each.key in keys for each in found.values)
        return finding(text) if is_judged else assumption(text)

    if terms.planned_time is None:
        untimed = names(slot for slot in slots if slot.piece.restoration is None)
        if untimed and terms.repair_time is not None:
            text = _(
                "These types have no restoration time, so the emergency repair time is taken to "
                "include their replacement: {units}."
            )
            keys = "restoration", "availability", "utilisation", "readiness"
            yield said(text.format(units=untimed), *keys)
    elif terms.policy != "failure":
        waiting = (slot for slot in slots if not slot.is_at_once)
        if slow := names(s for s in waiting if (s.piece.restoration or 0) > terms.planned_time):
            text = _(
                "A planned service takes the planned time per piece. The longer restoration times "
                "of these types count in emergency repairs only: {units}."
            )
            yield said(text.format(units=slow), "utilisation")


def _own_life(others: Sequence[ArrayCase]) -> Iterator[Statement]:
    if any(each.is_own_life for each in others):
        yield assumption(
            _(
                "The array has an assigned life of its own, which differs from its station's. Its "
                "requirements are checked over both for as long as it keeps its own plan."
            )
        )


def _model(study: Study) -> Iterator[Statement]:
    if (model := design_model(study)) is not None:
        text = _("Parts lists follow the design model, {model}.")
        yield assumption(text.format(model=model.label), is_study_wide=True)


def _shortage(study: Study, check: StockCheck) -> str:
    ample, limited = check.ample, check.limited
    text = _(
        "“{name}”: with the listed spares the simulation gives {failures} failures and a "
        "restoration time of {time}, against {ample_failures} and {ample_time} with no shortage. "
        "The verdict is not confirmed: it needs a higher sufficiency or a quicker supply."
    )
    return text.format(
        name=item_name(study, check.member.id),
        failures=format_number(limited.failures.value),
        time=format_quantity(limited.stoppage.value if limited.stoppage else None, HOURS),
        ample_failures=format_number(ample.failures.value),
        ample_time=format_quantity(ample.stoppage.value if ample.stoppage else None, HOURS),
    )


def lacking_notices(study: Study, system: System, found: Assessment) -> Iterator[Notice]:
    if found.sized is None or not found.lacking:
        return
    text = _(
        "The indices in service take these types to be always in stock, but their sufficiency is "
        "below {least}: {types}. So the indices are not confirmed."
    ).format(
        least=format_quantity(found.sized.trusted, PERCENT, 7),
        types="; ".join(
            f"{item_name(study, each.type_id)} "
            f"({format_quantity(round(each.sufficiency, 4), PERCENT, 3)})"
            for each in found.lacking
        ),
    )
    yield Notice(Severity.WARNING, text, _stock_input(study, system))


def _stock_input(study: Study, system: System) -> Place:
    """The input that buys more of the types with no wait in the indices."""
    owner = study.plan_owner(system)
    return (*owner.place, "spares", "budget" if owner.spares.sizing == "budget" else "sufficiency")


def _notices(study: Study, system: System, found: Assessment) -> Iterator[Notice]:
    place, terms = (*system.place, "plan"), found.system.terms
    slots = [slot for member in found.system.members for slot in member.slots]
    for each in (each for each in found.recounts if not each.agrees):
        text = _(
            "“{name}”: the formula gives {formula} failures, but the simulation gives {simulated}. "
            "They disagree beyond their error, so the verdict is not confirmed."
        ).format(
            name=item_name(study, each.member.id),
            formula=format_number(each.formula.value),
            simulated=format_with_error(*each.simulated, PLAIN),
        )
        yield Notice(Severity.WARNING, text, (*place, "is_checked"))
    for check in (check for check in found.stock_checks if not check.agrees):
        yield Notice(Severity.WARNING, _shortage(study, check), _stock_input(study, system))
    yield from lacking_notices(study, system, found)
    if terms.policy == "failure" and not all(slot.is_at_once for slot in slots):
        text = _(
            "No service is planned, so failed pieces are taken to stay in place until the system "
            "fails."
        )
        yield Notice(Severity.NOTE, text, (*place, "policy"))
    lacking = [value for value in found.values if value.number is None and value.requirement]
    if found.indices.utilisation is None:
        text = _("“{unit}” has no restoration time, so the times in service are not calculated.")
        for unit in filter(None, map(study.unit, dict.fromkeys(slot.piece.id for slot in slots))):
            if unit.restoration_time is None:
                severity = Severity.WARNING if lacking else Severity.NOTE
                yield Notice(
                    severity, text.format(unit=unit.name), (*unit.place, "restoration_time")
                )
    if terms.mission > terms.life:
        text = _(
            "The mission time t₀ is longer than the assigned life, so there is no PFO in service."
        )
        yield Notice(Severity.WARNING, text, (*system.place, "requirements", "mission"))


def _members_table(study: Study, found: Assessment) -> Table:
    columns = [
        Column("member", _("Member")),
        Column("failures", _("Failures in the assigned life")),
        Column("share", _("Share"), PERCENT),
        Column("restoration", _("Mean restoration time"), HOURS),
        Column("method", _("Method")),
    ]
    total, rows = found.indices.failures.value, []
    for member, group in zip(found.system.members, found.indices.groups, strict=True):
        row: list[Cell] = [
            item_name(study, member.id),
            group.failures.value,
            group.failures.value / total if total else None,
        ]
        method = Method.SIMULATED if group.histories else Method.FORMULA
        rows.append([*row, group.stoppage and group.stoppage.value, method.label])
    return Table("members", _("Failures in service, by member"), columns, rows)


def _plan_table(plan: Plan) -> Table:
    """The inputs that are in force."""
    labels = {name: _(caption.label) for name, caption in captions(Plan).items()}
    if plan.planned_time is not None:  # a service then takes its time piece by piece
        labels["replaced"] = _("In a repair after a failure, units are replaced")
    given: dict[str, float | str | None] = {
        "life": plan.assigned_life,
        "years": plan.years,
        "hours_a_year": plan.hours_a_year,
        "policy": _(POLICIES[plan.policy]),
        "period": plan.period if plan.policy == "period" else None,
        "service_stops": None
        if plan.policy == "failure"
        else _("yes")
        if plan.service_stops
        else _("no"),
        "replaced": _("In turn, by one crew") if plan.replaced == "in_turn" else _("In parallel"),
        **{
            name: getattr(plan, name) or None
            for name in (
                "planned_time",
                "repair_time",
                "planned_cost",
                "repair_cost",
                "downtime_cost",
            )
        },
    }
    rows: list[list[Cell]] = []
    for name, value in given.items():
        if isinstance(value, int | float):
            value = format_quantity(value, numbers(Plan)[name].measure, digits=8)
        if value is not None:
            rows.append([labels[name], value])
    return Table(
        "plan",
        _("The maintenance plan"),
        [Column("input", _("Input")), Column("value", _("Value"))],
        rows,
    )


def _types_table(study: Study, found: Assessment) -> Table:
    columns = [
        Column("unit", _("Unit type")),
        Column("replaced", _("A failed piece is replaced")),
        Column("time", _("Restoration time"), HOURS),
    ]
    slots = (slot for member in found.system.members for slot in member.slots)
    waits = (
        _("at the next repair")
        if found.system.terms.policy == "failure"
        else _("at the next service")
    )
    rows = {
        (slot.piece.id, slot.is_at_once): [
            item_name(study, slot.piece.id),
            _("at once") if slot.is_at_once else waits,
            slot.piece.restoration,
        ]
        for slot in slots
    }
    return Table("types", _("When each type is replaced"), columns, list(rows.values()))
