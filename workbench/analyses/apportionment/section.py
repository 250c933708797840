"""The table of requirements for the units' suppliers, and whether it suffices."""

from collections.abc import Iterator, Mapping, Sequence

from workbench.analyses.apportionment.factor import (
    NEAR,
    Apportioned,
    apportion,
    goals_within,
    supplied_types,
)
from workbench.analyses.apportionment.limits import Limits, SuppliedType
from workbench.analyses.core.narration import quoted, without
from workbench.analyses.core.requirement_words import requirement_text, value_text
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
    invitation,
)
from workbench.analyses.life.design_model import model_statements
from workbench.analyses.requirements.trials import Checks, Goal, Trial, goals_of
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PER_MILLION_HOURS, PERCENT, PIECES
from workbench.common.numerals import format_number, format_quantity
from workbench.simulation.in_service import Effort
from workbench.study.building.inventory import arrays_of
from workbench.study.editing.plans import units_in_use
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study


def apportionment_section(study: Study, system: System, has_assumed: bool) -> Section:
    """`study` holds the other systems that use the same units."""
    goals = list(goals_within(study, system))
    if not goals:
        text = _("Enter the system's requirements, and they will be shared out among its units.")
        fact = _("No requirements are set, so there is nothing to apportion.")
        return Section(statements=[invitation(text, fact)])
    now = Trial(study)
    types = supplied_types(now, system)
    if not any(each.weight for each in types):
        text = _(
            "No rate is free to change: each unit type is kept as predicted, or causes no failures."
        )
        return Section(statements=[finding(text)])
    found, nearest = apportion(now, system, goals, types)
    if found is None:
        return Section(
            values=[_sufficiency(False)],
            is_urgent=True,
            statements=[
                finding(_("No table for the suppliers was found that meets the requirements.")),
                *_misses(now, system, goals, nearest),
            ],
        )
    is_enough = not (found.unmet or found.fault)
    return Section(
        values=[
            Value("factor", _("Common factor on the lives"), found.factor),
            _sufficiency(is_enough),
        ],
        is_urgent=not is_enough,
        tables=[
            _limits_table(study, system, types, found.factor, is_enough),
            _indices_table(now, system, goals, found),
        ],
        statements=[
            *_conclusion(system, found, nearest),
            finding(" ".join(_changes(system, types, found))),
            *_mix_of_repairs(goals, types, found),
            *_other_users(study, system),
            *_assumptions(study, system, types, has_assumed),
            *_simulation(now, goals, found),
            *model_statements(*now.inputs(system.place)),
            explanation(
                _(
                    "Each type's life is multiplied by the common factor raised to the type's "
                    "weight, the greatest weight being 1. The limits are rounded, and the system "
                    "is then calculated again with the figures as printed."
                )
            ),
        ],
    )


def _sufficiency(is_enough: bool) -> Value:
    text = _("yes") if is_enough else _("no")
    return Value("sufficient", _("The limits suffice"), float(is_enough), text=text)


def _conclusion(
    system: System, found: Apportioned, nearest: Mapping[Goal, Value]
) -> Iterator[Statement]:
    study = found.trial.study
    if found.fault:
        text = _("The limits in the table are not confirmed. {problem}")
        yield finding(text.format(problem=found.fault))
    elif found.unmet:
        text = _("The limits in the table do not suffice. They leave unmet: {requirements}.")
        names = "; ".join(goal.name_in(study, system.place) for goal in found.unmet)
        yield finding(text.format(requirements=names))
        yield from _misses(found.trial, system, found.unmet, nearest)
    else:
        yield finding(_("With every unit at its limit in the table, all the requirements are met."))


def _changes(system: System, types: Sequence[SuppliedType], found: Apportioned) -> Iterator[str]:
    failing = [each for each in types if not each.may_never_fail]
    stretches = [each.stretch(found.factor, True) for each in failing]
    if short := [e.unit.name for e, own in zip(failing, stretches, strict=True) if own > 1 + 1e-8]:
        text = _("These must be better than predicted, with an MTTF up to {share} longer: {units}.")
        yield text.format(share=_percent(max(stretches) - 1), units=quoted(short))
    elif found.factor < 1:
        text = _(
            "Every unit type is within its limits already. An MTTF may be up to {share} shorter."
        )
        yield text.format(share=_percent(1 - min(stretches)))
    else:
        yield _("The limits are the predicted figures.")
    if found.governing:
        text = _("The governing requirement: {requirement} {limit}.")
        name = found.governing.name_in(found.trial.study, system.place)
        yield text.format(requirement=name, limit=requirement_text(found.governing.asked))
    elif found.factor < 1:
        yield _("No requirement governs: the search goes no further than these limits.")


def _percent(share: float) -> str:
    return format_quantity(share, PERCENT, digits=2)


def _misses(
    trial: Trial, system: System, goals: Sequence[Goal], nearest: Mapping[Goal, Value]
) -> Iterator[Statement]:
    for goal in goals:
        if not trial.value(goal).is_known:
            text = _("{requirement}: there is no result, since the plan lacks the times for it.")
        elif goal.key == "restoration":
            text = _(
                "{requirement}: changing the rates in this way does not give {limit}. Shorten the "
                "repairs or the waits for spares."
            )
        else:
            text = _(
                "{requirement}: no common factor was found that gives {limit}. It takes other "
                "weights, fewer types kept as predicted, or another structure or plan."
            )
        name = goal.name_in(trial.study, system.place)
        text = text.format(requirement=name, limit=requirement_text(goal.asked))
        if (best := nearest.get(goal)) and best.is_known and not best.is_confirmed:
            text += " " + _("The nearest is {value}.").format(value=value_text(best))
        yield finding(text)


def _mix_of_repairs(
    goals: Sequence[Goal], types: Sequence[SuppliedType], found: Apportioned
) -> Iterator[Statement]:
    if len(types) > 1 and any(e.key == "restoration" and e not in found.unmet for e in goals):
        yield finding(
            _(
                "The mean restoration time rises if the units that are quick to replace fail less "
                "often, so it must be checked again with the figures that the suppliers confirm."
            )
        )


def _other_users(study: Study, system: System) -> Iterator[Statement]:
    own = {system.id, *(array.id for array in arrays_of(study, system))}
    types = {unit.id for unit in units_in_use(study, system)}
    if others := [
        each.name
        for each in study.systems
        if each.id not in own
        and any(goals_of(study, each))
        and types & {u.id for u in study.units_within(u.id for u in units_in_use(study, each))}
    ]:
        text = _(
            "The table does not cover other systems that use these units, and may need stricter "
            "limits: {systems}."
        )
        yield finding(text.format(systems=quoted(others)))


def _assumptions(
    study: Study, system: System, types: Sequence[SuppliedType], has_assumed: bool
) -> Iterator[Statement]:
    if has_assumed:
        yield finding(_("The table rests on figures that are only assumed. Confirm them first."))
    given = system.apportionment
    if held := [each.unit.name for each in types if given.of_type(each.unit.id).is_held]:
        yield assumption(_("Kept as predicted: {units}.").format(units=quoted(held)))
    if lasting := [each.unit.name for each in types if each.may_never_fail]:
        text = _("These have no finite MTTF, and must stay as they are: {units}.")
        yield assumption(text.format(units=quoted(lasting)))
    if wearing := [each.unit.name for each in types if each.predicted.gamma_life]:
        text = _(
            "Where the failure rate changes with age, the gamma-percent life is required in its "
            "place, and the life law must keep its predicted shape: {units}."
        )
        yield assumption(text.format(units=quoted(wearing)))
    if study.has_duty:
        yield assumption(
            _("The limits are in the system's operating hours, with each unit's duty as it is.")
        )
    yield assumption(
        _(
            "The structure, the plan and the repair times stay as they are. The spares must be "
            "counted again for the rates that are agreed."
        )
    )


def _simulation(now: Trial, goals: Sequence[Goal], found: Apportioned) -> Iterator[Statement]:
    judged = (now.assessment(goal.judged, Effort.FULL) for goal in goals if not goal.life)
    if found.trial.checks is Checks.NONE and any(each.simulated for each in judged):
        text = _(
            "The check by simulation was made for the predicted rates. It was not repeated, since "
            "the limits are within {share} of them."
        )
        yield assumption(text.format(share=_percent(NEAR)))
    if any(found.trial.value(goal).method is Method.SIMULATED for goal in goals):
        yield assumption(
            _(
                "A simulated index counts as met only if its whole 95 % interval meets the "
                "requirement, so the limits may be somewhat stricter than is needed."
            )
        )


def _limits_table(
    study: Study, system: System, types: Sequence[SuppliedType], factor: float, is_enough: bool
) -> Table:
    life = _("{gamma} life, at least").format(gamma=format_quantity(study.settings.gamma, PERCENT))
    columns = [
        Column("unit", _("Unit type")),
        Column("pieces", _("Quantity"), PIECES),
        Column("weight", _("Weight")),
        Column("rate", _("Failure rate, at most"), PER_MILLION_HOURS),
        Column("mean", _("MTTF, at least"), HOURS),
        Column("gamma_life", life, HOURS),
        Column("predicted_rate", _("Rate as predicted"), PER_MILLION_HOURS),
        Column("predicted_mean", _("MTTF as predicted"), HOURS),
        Column("margin", _("Margin"), PERCENT),
    ]
    rows: list[list[Cell]] = []
    short = []
    for at, each in enumerate(types):
        now, asked, margin = each.predicted, Limits(0, None, None), None
        if not each.may_never_fail:
            asked = each.limits(factor)
            margin = round(now.mean / asked.mean - 1, 3) + 0.0
            short += [at] * (margin < 0)
        limits = [asked.rate, asked.mean or None, asked.gamma_life]
        rows.append(
            [
                each.unit.name,
                each.pieces,
                round(each.weight, 3),
                *limits,
                now.rate,
                now.mean,
                margin,
            ]
        )
    title = (
        _("Requirements for the suppliers of the units")
        if is_enough
        else _("Limits for the units, which do not suffice by themselves")
    )
    table = Table("limits", title, columns, rows, short)
    empty = [each.key for each in columns if all(c is None for c in table.column(each.key))]
    return without(table, empty + ["weight"] * (system.apportionment.weighting == "equal"))


def _indices_table(now: Trial, system: System, goals: Sequence[Goal], found: Apportioned) -> Table:
    """The rows differ in their units, so each names its own."""
    columns = [
        Column("index", _("Index")),
        Column("required", _("Required")),
        Column("predicted", _("As predicted")),
        Column("predicted_error", _("Error"), is_error=True),
        Column("reached", _("At the limits")),
        Column("reached_error", _("Error"), is_error=True),
        Column("result", _("Result")),
    ]
    rows: list[list[Cell]] = []
    for goal in goals:
        result = _("met, and governs") if goal == found.governing else _("met")
        if goal in found.unmet:
            result = _("not met") if found.trial.value(goal).is_missed else _("not confirmed")
        rows.append(
            [
                goal.asked.measure.heading(goal.name_in(now.study, system.place)),
                requirement_text(goal.asked, with_unit=False),
                *_cells(now.value(goal)),
                *_cells(found.trial.value(goal)),
                result,
            ]
        )
    notable: Sequence[Goal | None] = found.unmet or (found.governing,)
    marked = [at for at, goal in enumerate(goals) if goal in notable]
    title = _("The system's indices with every unit at its limit")
    table = Table("indices", title, columns, rows, marked)
    return without(table, [e.key for e in columns if e.is_error and not any(table.column(e.key))])


def _cells(value: Value) -> list[Cell]:
    if value.is_lower_bound:
        return [f"≥\N{NO-BREAK SPACE}{format_number(value.number)}", None]
    return [value.number, value.error]
