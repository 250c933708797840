"""The one verdict on a study, which every output shows."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any, NamedTuple

from workbench.analyses.core.registry import ANALYSES, analysis_of
from workbench.analyses.core.section import Requirement, Section, Value
from workbench.analyses.in_service import IN_SERVICE, is_assessed
from workbench.analyses.rate_basis import RateBasis, rate_bases
from workbench.common.errors import Place
from workbench.common.field_specs import captions
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PERCENT, Measure
from workbench.common.notices import Notice, Severity
from workbench.common.places import value_at
from workbench.study.editing.assumed import assumed_places
from workbench.study.editing.default_names import with_every_item_named
from workbench.study.schema.arrays import Array
from workbench.study.schema.criteria import SWITCHES, Criteria
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study


class Conclusion(StrEnum):
    MET = "met"
    NOT_MET = "not_met"
    NOT_CONFIRMED = "not_confirmed"
    NOT_ASSESSED = "not_assessed"


class Check(NamedTuple):
    """A requirement that has no result is a value with no number.

    One with `basis` is not compared but built into the calculation, in the way that this says.
    """

    item: Place
    name: str
    value: Value
    is_from_new: bool = False
    basis: str = ""

    @property
    def is_met(self) -> bool | None:
        """None if it is neither confirmed nor missed."""
        return self.value.is_confirmed or (False if self.value.is_missed else None)


@dataclass(frozen=True)
class Verdict:
    """It is `is_incomplete` if an input is faulty, or a formula and a simulation disagree."""

    checks: Sequence[Check]
    is_incomplete: bool = False
    is_provisional: bool = False  # it has `doubts`, or assumed figures that are not yet confirmed
    bases: Sequence[RateBasis] = ()
    doubts: Sequence[Notice] = ()  # the predicted rates that may be far too low

    @property
    def compared(self) -> list[Check]:
        return [check for check in self.checks if not check.basis]

    @property
    def missed(self) -> list[Check]:
        return [check for check in self.compared if check.is_met is False]

    @property
    def unconfirmed(self) -> list[Check]:
        return [check for check in self.compared if check.is_met is None]

    @property
    def conclusion(self) -> Conclusion:
        if self.missed:
            return Conclusion.NOT_MET
        if self.is_incomplete or self.unconfirmed or (self.is_provisional and self.compared):
            return Conclusion.NOT_CONFIRMED
        return Conclusion.MET if self.compared else Conclusion.NOT_ASSESSED

    @property
    def awaits_confirmation(self) -> bool:
        """Whether the assumed figures alone keep it from being met."""
        return (
            self.is_provisional and replace(self, is_provisional=False).conclusion is Conclusion.MET
        )

    @property
    def has_failed_test(self) -> bool:
        return any(each.place[2:] == ("demonstration",) for each in self.doubts)

    @property
    def doubts_lead(self) -> str:
        if self.has_failed_test:
            return _("These findings put the predicted rates in doubt:")
        return _("These predicted rates may be far too low:")

    @property
    def sentence(self) -> str:
        if self.awaits_confirmation and self.has_failed_test:
            return _(
                "The calculation meets the requirements, but a demonstration test has ended in "
                "rejection, so compliance is not confirmed."
            )
        if self.awaits_confirmation and self.doubts:
            return _(
                "The requirements are met on predicted rates that may be far too low, so "
                "compliance is not confirmed."
            )
        if self.awaits_confirmation:
            return _(
                "The requirements are met on figures that are only assumed, so compliance is not "
                "confirmed."
            )
        return {
            Conclusion.MET: _(
                "The design meets every reliability requirement that the study sets."
            ),
            Conclusion.NOT_MET: _("The design does not meet the reliability requirements."),
            Conclusion.NOT_CONFIRMED: _(
                "The calculation is incomplete, so compliance is not confirmed."
            ),
            Conclusion.NOT_ASSESSED: _(
                "The study sets no requirements, so compliance is not assessed."
            ),
        }[self.conclusion]


def verdict_of(study: Study, sections: Iterable[Section]) -> Verdict:
    """Starts from the study's inputs too, so that a blocked result cannot hide a requirement."""
    study = with_every_item_named(study)
    judged = [each for each in sections if analysis_of(each.origin.kind).is_judged]
    by_item: dict[Place, list[Section]] = {}
    for section in judged:
        by_item.setdefault(section.origin.item, []).append(section)
    checks: list[Check] = []
    for place in study.item_places:
        own, item = by_item.get(place, []), value_at(study, place)
        checks += _compared(study, item, own)
        if isinstance(item, System):
            checks += _built_in(study, item, own)
    notices = (notice for section in judged for notice in section.notices)
    is_blocked = any(notice.severity is Severity.ERROR for notice in notices)
    doubts = [
        replace(notice, text=f"{section.origin.name}. {notice.text}")
        for section in judged
        for notice in section.doubts
    ]
    if is_provisional := bool(doubts or assumed_places(study)):
        checks = [each._replace(value=replace(each.value, is_provisional=True)) for each in checks]
    is_incomplete = is_blocked or any(each.is_disputed for each in judged)
    return Verdict(checks, is_incomplete, is_provisional, rate_bases(study, judged), doubts)


def _compared(study: Study, item: Any, sections: Sequence[Section]) -> list[Check]:
    found = [
        Check(item.place, item.name, value, analysis_of(section.origin.kind).gives_life)
        for section in sections
        for value in section.values
        if value.requirement and value.model in (None, study.settings.model)
    ]
    keys = {(each.is_from_new, each.value.key.removesuffix("_at_required_time")) for each in found}
    lacking = [
        Check(item.place, item.name, value, analysis.gives_life)
        for analysis in ANALYSES.values()
        if item.place[0] in analysis.owners
        for value in analysis.required(study, item)
        if (analysis.gives_life, value.key) not in keys
    ]
    # What is required in service comes first.
    return sorted([*found, *lacking], key=lambda each: each.is_from_new)


def _built_in(study: Study, system: System, sections: Sequence[Section]) -> Iterator[Check]:
    """The assigned life and the allowed loss of range, which the other indices rest on."""
    done = {section.origin.kind for section in sections if section.values}

    def check(
        key: str, label: str, goal: Requirement, measure: Measure, is_used: bool, basis: str
    ) -> Check:
        value = Value(key, label, goal.limit if is_used else None, measure, requirement=goal)
        return Check(system.place, system.name, value, basis=basis)

    if is_assessed(study, system):
        life, is_used = (
            Requirement(study.plan_owner(system).plan.assigned_life),
            IN_SERVICE.kind in done,
        )
        basis = _("the indices are for this life")
        yield check("assigned_life", _("Assigned life"), life, HOURS, is_used, basis)
    if isinstance(system, Array):
        for name in ("transmit_range_loss", "two_way_range_loss"):
            if getattr(system.criteria, SWITCHES[name]):
                goal = Requirement(getattr(system.criteria, name), is_ceiling=True)
                label = _(captions(Criteria)[SWITCHES[name]].label)
                yield check(name, label, goal, PERCENT, bool(done), _("more counts as a failure"))
