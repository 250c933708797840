"""The section that solves backwards: the least of each adjustment that meets the requirements."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from workbench.analyses.core.section import (
    Cell,
    Column,
    Offer,
    Section,
    Statement,
    Table,
    assumption,
    explanation,
    finding,
)
from workbench.analyses.life.design_model import design_model, model_statements
from workbench.analyses.requirements.adjustments import (
    Adjustment,
    Changes,
    joint_adjustment,
    life_adjustment,
    redundancy_adjustments,
)
from workbench.analyses.requirements.life_requirements import life_requirements_of
from workbench.arrays.allocation import Answer, LifeRequirement, allocate
from workbench.common.cancellation import checkpoint
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PLAIN
from workbench.common.numerals import format_number, format_quantity
from workbench.common.places import value_at, with_value
from workbench.laws import Law
from workbench.study.building.inventory import arrays_of, inventory
from workbench.study.building.system_laws import system_law
from workbench.study.building.unit_laws import unit_law
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study


@dataclass(frozen=True)
class _Solved:
    adjustment: Adjustment
    answer: Answer

    @property
    def needed(self) -> float | None:
        return self.adjustment.value(self.answer.step) if self.answer.is_met else None


def allocation_section(study: Study, system: System) -> Section:
    requirements = life_requirements_of(system.requirements)
    law = system_law(study, system, design_model(study))
    is_met = all(requirement.slack(law) >= 0 for requirement in requirements)
    units = [kind.unit for kind in inventory(study, system)]
    adjustments = [adjustment for unit in units if (adjustment := life_adjustment(study, unit))]
    if len(adjustments) > 1:
        adjustments.append(joint_adjustment(study, units))
    lives = len(adjustments)
    adjustments += redundancy_adjustments(study, system)
    solved = []
    for done, adjustment in enumerate(adjustments):
        checkpoint(done / len(adjustments))
        solved.append(_solve(study, system, adjustment, list(requirements)))
    statements = [
        finding(_verdict(is_met, solved, solved[lives - 1] if lives > 1 else None)),
        *(
            finding(_out_of_reach(study, system, each, requirements))
            for each in solved
            if not each.answer.is_met
        ),
        *(explanation(_cut_short(each)) for each in solved if each.answer.refusal),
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
    if arrays_of(study, system):
        statements.append(
            assumption(
                _(
                    "Letting more fail without fitting more units loosens the failure criterion: "
                    "check that the array's performance allows it."
                )
            )
        )
    tables = [
        _lives_table(solved[:lives], requirements),
        _redundancy_table(solved[lives:], requirements),
    ]
    return Section(
        tables=[table for table in tables if table.rows],
        statements=[*statements, *model_statements(study, system)],
    )


def _law_after(study: Study, system: System, changes: Changes) -> Law:
    for place, value in changes:
        study = with_value(study, place, value)
    return system_law(study, value_at(study, system.place), design_model(study))


def _solve(
    study: Study, system: System, adjustment: Adjustment, requirements: Sequence[LifeRequirement]
) -> _Solved:
    """Every trial is the very study that the offer would make, so the answer is verified."""

    def law_at(step: int) -> Law:
        return _law_after(study, system, adjustment.changes(step))

    return _Solved(
        adjustment,
        allocate(law_at, requirements, adjustment.steps, adjustment.start, adjustment.stride),
    )


def _verdict(is_met: bool, solved: Sequence[_Solved], joint: _Solved | None) -> str:
    if is_met:
        return _("The requirements are met. Each row shows how far one thing could be relaxed.")
    if any(each.answer.is_met for each in solved if each is not joint):
        return _("The requirements are not met. Any one row with a needed value would meet them.")
    if joint is not None and joint.answer.is_met:
        return _(
            "No single change can meet the requirements. They would be met if every unit type "
            "lived {factor} times as long."
        ).format(factor=format_number(joint.needed))
    return _("Nothing here can meet the requirements. Change the structure or the requirements.")


def _out_of_reach(
    study: Study, system: System, solved: _Solved, requirements: Mapping[LifeRequirement, str]
) -> str:
    adjustment, step, requirement = solved.adjustment, solved.answer.step, solved.answer.binding
    assert requirement is not None
    law = _law_after(study, system, adjustment.changes(step))
    if requirement.survival is None:
        reached, asked, measure = law.mean_life(), requirement.time, HOURS
    elif requirement == LifeRequirement(system.requirements.time, system.requirements.survival):
        reached, asked, measure = law.survival(requirement.time), requirement.survival, PLAIN
    else:
        reached, asked, measure = law.gamma_life(requirement.survival), requirement.time, HOURS
    return _(
        "Changing “{adjustment}” alone cannot meet the requirements. Even at {furthest}, "
        "“{requirement}” reaches only {reached} of the required {required}."
    ).format(
        adjustment=adjustment.label,
        furthest=format_quantity(adjustment.value(step), adjustment.measure),
        requirement=requirements[requirement],
        reached=format_quantity(reached, measure),
        required=format_quantity(asked, measure, digits=8),
    )


def _cut_short(solved: _Solved) -> str:
    adjustment = solved.adjustment
    return _("“{adjustment}” could not be tried beyond {furthest}. {problem}").format(
        adjustment=adjustment.label,
        furthest=format_quantity(adjustment.value(solved.answer.step), adjustment.measure),
        problem=solved.answer.refusal,
    )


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
            _("The mean life of “{supply}” is now {ratio} times that of “{channel}”.").format(
                supply=supply_name, ratio=format_number(ratio, digits=3), channel=channel_name
            )
        )
    if ratios:
        yield explanation(
            _("The thesis finds that supplies should outlast channels 10 to 20 times.")
        )


def _binding(solved: _Solved, requirements: Mapping[LifeRequirement, str]) -> str:
    if solved.answer.binding is None:
        return _("None: met at the lowest value")
    label = requirements[solved.answer.binding]
    return (
        label
        if solved.answer.is_met
        else _("Out of reach: {requirement}").format(requirement=label)
    )


def _offers(solved: Sequence[_Solved]) -> dict[int, Offer]:
    offers = {}
    for row, each in enumerate(solved):
        if each.needed is not None and not math.isclose(each.needed, each.adjustment.now):
            text = (
                _("Scale by {value}") if each.adjustment.measure is PLAIN else _("Set to {value}")
            )
            label = text.format(value=format_quantity(each.needed, each.adjustment.measure))
            offers[row] = Offer(label, each.adjustment.changes(each.answer.step))
    return offers


def _lives_table(solved: Sequence[_Solved], requirements: Mapping[LifeRequirement, str]) -> Table:
    columns = [
        Column("lever", _("Unit type")),
        Column("now", _("Now"), HOURS),
        Column("needed", _("Needed"), HOURS),
        Column("factor", _("Factor")),
        Column("binding", _("Binding requirement")),
    ]
    rows: list[list[Cell]] = []
    for each in solved:
        now, needed = each.adjustment.now, each.needed
        hours = (now, needed) if each.adjustment.measure is HOURS else (None, None)
        factor = None if needed is None else float(f"{needed / now:.6g}")
        rows.append([each.adjustment.label, *hours, factor, _binding(each, requirements)])
    return Table("lives", _("Least mean life"), columns, rows, offers=_offers(solved))


def _redundancy_table(
    solved: Sequence[_Solved], requirements: Mapping[LifeRequirement, str]
) -> Table:
    columns = [
        Column("lever", _("What changes")),
        Column("now", _("Now")),
        Column("needed", _("Needed")),
        Column("binding", _("Binding requirement")),
    ]
    rows: list[list[Cell]] = []
    for each in solved:
        # The rows differ in their units, so each names its own and holds its numbers in it.
        measure, needed = each.adjustment.measure, each.needed
        shown = (
            measure.shown(each.adjustment.now),
            None if needed is None else measure.shown(needed),
        )
        rows.append([measure.heading(each.adjustment.label), *shown, _binding(each, requirements)])
    return Table("redundancy", _("Least redundancy"), columns, rows, offers=_offers(solved))
