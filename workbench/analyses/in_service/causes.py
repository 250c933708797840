"""What limits each index in service."""

from collections import defaultdict
from collections.abc import Iterator

from workbench.analyses.core.section import Cause
from workbench.analyses.criteria.peak import single_failures
from workbench.analyses.in_service.assessment import Assessment
from workbench.analyses.topology.wording import item_name, percent
from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.common.measures import HOURS
from workbench.common.numerals import format_number, format_quantity
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study

_BY_FAILURES = ("mtbf", "survival", "availability", "readiness")
# A batch of fewer pieces than this does not explain a long repair.
_MANY_PIECES = 1.5


def causes_in_service(study: Study, system: System, found: Assessment) -> Iterator[Cause]:
    """The cause of the failures comes first."""
    repairs, services = found.indices.repair_downtime, found.indices.service_downtime
    is_by_service = bool(repairs and services and services.value > repairs.value)
    also = () if is_by_service else ("utilisation",)
    plan = (*system.place, "plan")
    if found.indices.failures.value > 0:
        yield from _weakest_type(study, system, found, (*_BY_FAILURES, *also))
        for member in found.system.members:
            if array := study.array(member.id):
                for text in single_failures(member.tree, array):
                    yield Cause(text, (*array.place, "criteria", "peak_level"), _BY_FAILURES)
        yield from _longest_repair(study, plan, found, ("restoration", "availability", *also))
    if repairs and services and is_by_service:
        text = _(
            "Planned services make {share} of the downtime: they stop the system for {services} "
            "in the assigned life. Failures, {count} on average, stop it for {repairs}."
        ).format(
            share=percent(services.value / (services.value + repairs.value), 3),
            services=format_quantity(services.value, HOURS, digits=3),
            count=format_number(found.indices.failures.value, digits=3),
            repairs=format_quantity(repairs.value, HOURS, digits=3),
        )
        yield Cause(text, (*plan, "planned_time"), ("utilisation",))


def failures_by_type(found: Assessment) -> dict[str, float]:
    """The system's failures in the assigned life, by the id of the unit that causes them."""
    failures: dict[str, float] = defaultdict(float)
    for member, group in zip(found.system.members, found.indices.groups, strict=True):
        for slot, outcome in zip(member.slots, group.slots, strict=True):
            failures[slot.piece.id] += group.failures.value * outcome.cause
    return failures


def _weakest_type(
    study: Study, system: System, found: Assessment, indices: tuple[str, ...]
) -> Iterator[Cause]:
    unit_id, most = max(failures_by_type(found).items(), key=lambda pair: pair[1])
    if most > 0:
        text = _("“{unit}” causes {share} of the failures of “{name}” in service.").format(
            unit=item_name(study, unit_id),
            share=percent(most / found.indices.failures.value, 3),
            name=system.name,
        )
        yield Cause(text, ("units", unit_id), indices)


def _longest_repair(
    study: Study, plan: Place, found: Assessment, indices: tuple[str, ...]
) -> Iterator[Cause]:
    """That of the member which takes the most of the time lost to failures."""
    timed = [
        (group.failures.value * group.stoppage.value, group.stoppage.value, member, group)
        for member, group in zip(found.system.members, found.indices.groups, strict=True)
        if group.stoppage is not None
    ]
    if found.indices.restoration is None or not timed:
        return
    _lost, time, member, group = max(timed, key=lambda each: each[0])
    text = _("A failure of “{name}” stops the system for {time} on average.")
    if member.id == plan[1]:
        text = _("A repair after a failure takes {time} on average.")
    sentences = [
        text.format(name=item_name(study, member.id), time=format_quantity(time, HOURS, digits=3))
    ]
    place: Place = ("units", member.slots[0].piece.id, "restoration_time")
    repair, pieces = found.system.terms.repair_time, sum(each.failed for each in group.slots)
    if repair and repair <= time and not member.is_repaired_singly:
        text = _("The plan's emergency repair time alone is {time}.")
        sentences.append(text.format(time=format_quantity(repair, HOURS)))
        place = (*plan, "repair_time")
    if pieces >= _MANY_PIECES and not member.is_repaired_singly:
        text = _("Failed units replaced in one repair, on average: {count}.")
        sentences.append(text.format(count=format_number(pieces, digits=3)))
    if group.wait > time / 2:
        text = _("The wait for a spare takes {time} of it.")
        sentences.append(text.format(time=format_quantity(group.wait, HOURS, digits=3)))
        place = (*plan[:2], "spares")
    yield Cause(" ".join(sentences), place, indices)
