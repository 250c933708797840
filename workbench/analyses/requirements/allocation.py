"""The section that solves backwards: the least of each adjustment that meets the requirements."""

import math
from collections.abc import Iterator, Sequence
from contextvars import copy_context

from workbench.analyses.core.requirement_words import requirement_text, value_text
from workbench.analyses.core.section import (
    Cell,
    Column,
    Section,
    Statement,
    Table,
    assumption,
    explanation,
    finding,
)
from workbench.analyses.life.design_model import model_statements
from workbench.analyses.requirements.adjustments import (
    Adjustment,
    AdjustmentKind,
    joint_adjustment,
    life_adjustment,
    redundancy_adjustments,
)
from workbench.analyses.requirements.plan_adjustments import plan_adjustments
from workbench.analyses.requirements.remedies import (
    loosens,
    offer_of,
    reached_text,
    remedies,
    step_text,
)
from workbench.analyses.requirements.search import Solved, Standing, solve
from workbench.analyses.requirements.trials import Checks, Goal, Trial, goals_of
from workbench.arrays.allocation import Answer
from workbench.common.cancellation import checkpoint, reporting_to
from workbench.common.errors import InputError, Place
from workbench.common.i18n import _
from workbench.common.measures import HOURS
from workbench.common.numerals import format_number
from workbench.simulation.in_service import Effort
from workbench.study.building.inventory import arrays_of, inventory
from workbench.study.building.unit_laws import unit_law
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study


def allocation_section(study: Study, system: System) -> Section:
    """`study` holds the other systems that a change may touch."""
    standing = _standing(study, system)
    own = [goal for goal in standing.unmet if goal.owner == system.place]
    if unknown := [g.asked.label for g in own if not standing.trial.value(g).is_known]:
        text = _("No change can be offered while these have no result: {indices}.")
        return Section(statements=[finding(text.format(indices="; ".join(unknown)))])
    solved = _solved(standing, _adjustments(standing, system, own))
    statements = [
        finding(_conclusion(standing, bool(own), solved)),
        *_nearest_misses(standing, solved),
        *(explanation(_cut_short(each)) for each in solved if each.answer.refusal),
        *_effort(standing),
        *_supplies_against_channels(study, system),
        explanation(
            _(
                "Each row changes one thing and leaves the rest as it is, so apply one row at a "
                "time. A unit's new life holds wherever the study uses that unit or the modules "
                "inside it. In a parts list, the factor divides every rate and multiplies every "
                "life."
            )
        ),
    ]
    if any(loosens(each) and _is_offered(standing, each) for each in solved):
        text = _(
            "Letting more fail without fitting more units loosens the failure criterion: "
            "check that the array's performance allows it."
        )
        statements.append(finding(text))
    tables = [table for table in _tables(standing, solved) if table.rows]
    offered = [each for each in solved if own and _is_offered(standing, each)]
    return Section(
        remedies=remedies(offered),
        tables=sorted(tables, key=lambda table: bool(own) and not table.offers),
        statements=[
            *statements,
            *model_statements(*standing.trial.inputs(system.place), has_margin=True),
        ],
    )


def _standing(study: Study, system: System) -> Standing:
    """Only a fault in the system's own inputs refuses the section."""
    trial, goals = Trial(study), list[Goal]()
    unmet: list[Goal] = []
    faulty: list[Place] = []
    for each in (system, *(other for other in study.systems if other.id != system.id)):
        own = list(goals_of(study, each))
        goals += own
        try:
            lacking = [goal for goal in own if not trial.value(goal).is_confirmed]
        except InputError:
            if each is system:
                raise
            lacking = own
            faulty.append(each.place)
        unmet += lacking
    return Standing(trial, system.place, goals, unmet, faulty)


def _adjustments(standing: Standing, system: System, unmet: Sequence[Goal]) -> list[Adjustment]:
    study = standing.trial.study
    units = [kind.unit for kind in inventory(study, system)]
    found = [each for unit in units if (each := life_adjustment(study, unit, system))]
    if len(found) > 1:
        found.append(joint_adjustment(study, units))
    found += redundancy_adjustments(study, system)
    if any(goal.owner == system.place and not goal.life for goal in standing.goals):
        served = standing.trial.assessment(system.place, Effort.FULL).system
        found += plan_adjustments(study, system, served, [g.key for g in unmet if not g.life])
    return [each for each in found if unmet or not each.is_remedy]


def _solved(standing: Standing, adjustments: Sequence[Adjustment]) -> list[Solved]:
    outer, solved = copy_context(), list[Solved]()
    # The progress is that of the rows, and not of each simulation.
    with reporting_to(lambda _share: outer.run(checkpoint, len(solved) / len(adjustments))):
        for adjustment in adjustments:
            checkpoint()
            solved.append(solve(standing, adjustment))
    return solved


def _is_offered(standing: Standing, solved: Solved) -> bool:
    """A step that mends nothing is offered only if it is a relaxation."""
    adjustment, needed = solved.adjustment, solved.needed
    if needed is None or math.isclose(needed, adjustment.now):
        return False
    if len(solved.left) < len(standing.unmet):
        return True
    return (
        needed > adjustment.now
        if adjustment.kind is AdjustmentKind.PERIOD
        else needed < adjustment.now
    )


def _name(standing: Standing, goal: Goal) -> str:
    return goal.name_in(standing.trial.study, standing.own)


def _conclusion(standing: Standing, is_unmet: bool, solved: Sequence[Solved]) -> str:
    met = [each for each in solved if each.answer.is_met]
    others = [_name(standing, goal) for goal in standing.unmet if goal.owner != standing.own]
    if not is_unmet and (fault := standing.trial.fault(standing.own)):
        text = _("Compliance is not confirmed. {problem}").format(problem=fault)
    elif not is_unmet and not others:
        text = _("The requirements are met. Each row shows how far one thing could be relaxed.")
    elif not is_unmet:
        text = _("This system's own requirements are met.")
    elif any(not each.adjustment.is_joint for each in met):
        text = _("Any one row with a needed value would meet this system's requirements.")
    elif met:
        text = _("No single change was found that meets the requirements.")
        for each in met:
            if each.adjustment.kind is AdjustmentKind.LIFE:
                way = _("They would be met if every unit type lived {factor} times as long.")
            else:
                way = _("They would be met with all the times of repair multiplied by {factor}.")
            text += " " + way.format(factor=format_number(each.needed))
    else:
        text = _(
            "No change was found that meets the requirements. Change several things, the "
            "structure or the requirements."
        )
    if others and (met or not is_unmet):
        said = _(
            "Other systems fall short now: {requirements}. A row meets those too, unless it says "
            "that it leaves them unmet."
        )
        text += " " + said.format(requirements="; ".join(others))
    return text


def _nearest_misses(standing: Standing, solved: Sequence[Solved]) -> Iterator[Statement]:
    """For each requirement that keeps rows out of reach, the row that comes nearest to it."""
    short = [
        (goal, each)
        for each in solved
        if (goal := each.answer.binding) and not (each.answer.is_met or each.answer.refusal)
    ]
    for goal in dict.fromkeys(goal for goal, _each in short):
        rows = [each for own, each in short if own == goal and each.trial.touches(goal.owner)]
        if goal.life and standing.trial.is_simulated(goal.owner):
            rows = sorted(rows, key=lambda each: each.trial.sketch_slack(goal))[-1:]
        values = [(each.trial.latest(goal), each) for each in rows]
        known = [(value, each) for value, each in values if value.is_known]
        if not known:
            continue
        value, best = max(known, key=lambda pair: pair[0].margin or 0)
        text = _(
            "{requirement}: the single change that comes nearest is “{adjustment}”. "
            "{furthest} gives {reached}, and {required} is required."
        )
        yield finding(
            text.format(
                requirement=_name(standing, goal),
                adjustment=best.adjustment.label,
                furthest=step_text(best),
                reached=value_text(value),
                required=requirement_text(value),
            )
        )


def _cut_short(solved: Solved) -> str:
    return _("“{adjustment}” could not be tried further. {problem}").format(
        adjustment=solved.adjustment.label, problem=solved.answer.refusal
    )


def _effort(standing: Standing) -> Iterator[Statement]:
    trial = standing.trial
    is_checked = any(each.plan.is_checked for each in trial.study.systems)
    if is_checked and standing.checks is not Checks.ALL:
        yield assumption(
            _("The plan's check of the formulas by simulation runs only after a row is applied.")
        )
    if trial.simulations.total():
        text = _(
            "The search simulates briefly and stops early, so a needed value may have some margin "
            "to spare, and a narrow range of good values may be missed. Each needed value is "
            "confirmed as the verdict is, unless a brief simulation clears the requirement by "
            "twice its error or more. Brief simulations: {brief}; full ones: {full}."
        )
        brief, full = (trial.simulations[effort] for effort in (Effort.QUICK, Effort.FULL))
        yield assumption(text.format(brief=brief, full=full))


def _supplies_against_channels(study: Study, system: System) -> Iterator[Statement]:
    ratios: dict[tuple[str, str], float] = {}
    for array in arrays_of(study, system):
        slots = list(array.slots())
        modules = [s for s in slots if s.level == len(array.levels) - 1 and "module" in s.name]
        supplies = [study.unit(slot.unit_id) for slot in slots if "supply" in slot.name]
        for channel in filter(None, (study.unit(slot.unit_id) for slot in modules)):
            life = unit_law(study, channel).mean_life()
            for supply in filter(None, supplies):
                ratios[supply.name, channel.name] = unit_law(study, supply).mean_life() / life
    ratios = {names: ratio for names, ratio in ratios.items() if 0 < ratio < math.inf}
    for (supply_name, channel_name), ratio in ratios.items():
        yield explanation(
            _("The MTTF of “{supply}” is now {ratio} times that of “{channel}”.").format(
                supply=supply_name, ratio=format_number(ratio, digits=3), channel=channel_name
            )
        )
    if ratios:
        yield explanation(
            _(
                "A published guideline (Kostanovskyi, 2021) is that supplies should outlast "
                "channels 10 to 20 times."
            )
        )


def _binding(standing: Standing, answer: Answer[Goal]) -> str:
    if answer.binding is None:
        return _("None: met at the lowest value") if answer.is_met else _("Cannot be calculated")
    label = _name(standing, answer.binding)
    return label if answer.is_met else _("Out of reach: {requirement}").format(requirement=label)


def _life_cells(adjustment: Adjustment, needed: float | None) -> list[Cell]:
    hours = (None, None) if adjustment.is_joint else (adjustment.now, needed)
    factor = None if needed is None else float(f"{needed / adjustment.now:.6g}")
    return [adjustment.label, *hours, factor]


def _cells(adjustment: Adjustment, needed: float | None) -> list[Cell]:
    """The rows differ in their units, so each names its own and holds its numbers in it."""
    measure, words = adjustment.measure, adjustment.words
    values = (adjustment.now, needed)
    shown = (None if each is None else words.get(each) or measure.shown(each) for each in values)
    return [measure.heading(adjustment.label), *shown]


def _tables(standing: Standing, solved: Sequence[Solved]) -> Iterator[Table]:
    lives = [
        Column("lever", _("Unit type")),
        Column("now", _("Now"), HOURS),
        Column("needed", _("Needed"), HOURS),
        Column("factor", _("Factor")),
    ]
    others = [
        Column("lever", _("What changes")),
        Column("now", _("Now")),
        Column("needed", _("Needed")),
    ]
    for key, title, first, cells, kinds in (
        ("lives", _("Least MTTF"), lives, _life_cells, [AdjustmentKind.LIFE]),
        (
            "redundancy",
            _("Least redundancy"),
            others,
            _cells,
            [AdjustmentKind.LIMIT, AdjustmentKind.RESERVE],
        ),
        (
            "upkeep",
            _("Service and repair"),
            others,
            _cells,
            [AdjustmentKind.PERIOD, AdjustmentKind.SERVICE],
        ),
    ):
        own = [each for each in solved if each.adjustment.kind in kinds]
        columns = [*first, Column("binding", _("Binding requirement"))]
        reached = [each.reached if _is_offered(standing, each) else None for each in own]
        if any(reached):
            columns.append(Column("reached", _("It becomes")))
        if has_left := any(each.left and _is_offered(standing, each) for each in own):
            columns.append(Column("left", _("Leaves unmet")))
        rows, offers = [], {}
        for at, each in enumerate(own):
            needed = each.needed
            if _is_offered(standing, each):
                offers[at] = offer_of(each)
            elif needed is not None:
                needed = each.adjustment.now
            rows.append([*cells(each.adjustment, needed), _binding(standing, each.answer)])
            if any(reached):
                rows[-1].append(reached_text(value) if (value := reached[at]) else None)
            if has_left:
                left = each.left if at in offers else ()
                rows[-1].append("; ".join(_name(standing, goal) for goal in left) or None)
        yield Table(key, title, columns, rows, offers=offers)
