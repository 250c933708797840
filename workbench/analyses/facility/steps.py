"""The accepted steps of a search, and the changes to the study that accept them."""

from collections.abc import Sequence
from typing import Any

from workbench.analyses.core.section import Offer
from workbench.analyses.facility.inputs import name_of
from workbench.common.errors import InputError, Place
from workbench.common.i18n import _
from workbench.common.numerals import format_number
from workbench.study.schema.facilities import Facility, SearchStep


def next_step(
    facility: Facility, before: Sequence[SearchStep], wear: float, lead: float
) -> SearchStep:
    return SearchStep(facility.elements[facility.candidates[len(before)]].name, wear, lead)


def check_steps(facility: Facility) -> None:
    names = [facility.elements[row].name for row in facility.candidates]
    for at, step in enumerate(facility.search.steps):
        if names[at : at + 1] != [step.element]:
            text = _(
                "Step {step} was accepted for “{element}”, which no longer has that place "
                "among the candidates. Take the step back, or start again."
            )
            place = (*facility.place, "search")
            raise InputError(text.format(step=at + 1, element=step.element), place)


def fixed_interval(facility: Facility, lead: float) -> float:
    return float(f"{lead * (facility.elements[facility.candidates[0]].mean or 0):.12g}")


def step_words(facility: Facility, at: int, step: SearchStep) -> str:
    rows = facility.candidates
    name = step.element or (name_of(facility, rows[at]) if at < len(rows) else "")
    return _("“{element}” at u = {wear}, γ = {lead}").format(
        element=name, wear=format_number(step.wear), lead=format_number(step.lead)
    )


def acceptance(facility: Facility, steps: Sequence[SearchStep], label: str = "") -> Offer:
    """Records the steps, and makes them the facility's present settings."""
    changes: list[tuple[Place, Any]] = [((*facility.place, "search", "steps"), tuple(steps))]
    for at, row in enumerate(facility.candidates):
        place = (*facility.place, "elements", row)
        changes.append(((*place, "upkeep"), "yes" if at < len(steps) else "candidate"))
        if at < len(steps):
            changes.append(((*place, "wear"), steps[at].wear))
    if steps:
        rule, lead = (*facility.place, "inspection"), steps[-1].lead
        if facility.inspection.kind == "fixed":
            changes.append(((*rule, "interval"), fixed_interval(facility, lead)))
        else:
            changes.append(((*rule, "lead"), lead))
    label = label or _("Accept step {step}: {settings}").format(
        step=len(steps), settings=step_words(facility, len(steps) - 1, steps[-1])
    )
    return Offer(label, changes)
