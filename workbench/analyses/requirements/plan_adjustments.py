"""What can be changed in the upkeep of a system to meet its requirements in service."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from workbench.analyses.in_service.period_search import (
    MOST_INTERVALS,
    period_changes,
    rounded_period,
)
from workbench.analyses.requirements.adjustments import DIGITS_STRIDE, Adjustment, AdjustmentKind
from workbench.analyses.requirements.trials import Changes
from workbench.analyses.topology.wording import item_name
from workbench.arrays.allocation import three_digit_step, three_digits
from workbench.common.errors import Place
from workbench.common.field_specs import Number
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PLAIN, Measure
from workbench.common.places import caption_at, value_at
from workbench.maintenance.in_service.model import ServedSystem
from workbench.study.editing.plans import plan_place
from workbench.study.schema.plan import POLICIES, Plan
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study

_TIMED = {"restoration", "availability", "utilisation", "readiness"}
_MOST_SHORTENING = 100


def plan_adjustments(
    study: Study, system: System, served: ServedSystem, unmet: Collection[str]
) -> Iterator[Adjustment]:
    """`unmet` are the keys of the system's indices in service that are not confirmed."""
    place = plan_place(study, system)
    slots = [slot for member in served.members for slot in member.slots]
    waiting = [slot for slot in slots if not slot.is_at_once]
    if waiting:
        yield _period(value_at(study, place), place)
    if not unmet:
        return
    for unit_id in dict.fromkeys(s.piece.id for s in waiting if s.outage(served.terms) is not None):
        yield _at_once(item_name(study, unit_id), (*place, "types", unit_id, "replaced"))
    # How long a piece is out for repair bears on the failures too.
    is_timed = bool(_TIMED.intersection(unmet))
    labels: dict[Place, str] = {}
    for name in ("repair_time", "planned_time"):
        if is_timed and getattr(served.terms, name):
            labels[*place, name] = _(_number(study, (*place, name)).label)
    for slot in slots:
        # The planned time per piece overrules a shorter restoration time.
        counts = is_timed and (slot.piece.restoration or 0) > (served.terms.planned_time or 0)
        if slot.piece.restoration and (counts or slot.is_at_once):
            label = _("“{unit}”: restoration time").format(unit=item_name(study, slot.piece.id))
            labels["units", slot.piece.id, "restoration_time"] = label
    times = {at: value_at(study, at) for at in labels}
    for at, label in labels.items():
        yield _shortening(study, label, HOURS, times[at], {at: times[at]})
    if len(times) > 1:
        joint = _shortening(study, _("All these times together"), PLAIN, 1.0, times)
        yield replace(joint, times=[(labels[at], time) for at, time in times.items()])


def _period(plan: Plan, place: Place) -> Adjustment:
    """A step is the number of intervals in the assigned life."""
    life, words = (
        plan.assigned_life,
        {math.inf: _(POLICIES["failure"]), 0: _(POLICIES[plan.policy])},
    )
    now = {"failure": math.inf, "period": plan.period}.get(plan.policy) or 0
    return Adjustment(
        AdjustmentKind.PERIOD,
        _("Service period"),
        HOURS,
        now,
        range(1, MOST_INTERVALS + 1),
        min(max(math.ceil(life / now), 1), MOST_INTERVALS) if now else 1,
        lambda count: rounded_period(life, count) if count > 1 else math.inf,
        lambda count: period_changes(place, life, count),
        words=words,
    )


def _at_once(name: str, place: Place) -> Adjustment:
    return Adjustment(
        AdjustmentKind.SERVICE,
        _("“{unit}”: a failed piece is replaced").format(unit=name),
        PLAIN,
        0,
        range(2),
        0,
        int,
        lambda step: [(place, "at_once")] if step else [],
        words={0: _("later"), 1: _("at once")},
    )


def _shortening(
    study: Study, label: str, measure: Measure, now: float, times: Mapping[Place, float]
) -> Adjustment:
    """The steps are those of three digits, negated, since a shorter time is the better one."""
    least = max((_number(study, at).least or 0) / time for at, time in times.items())
    first, last = (-three_digit_step(now * k) for k in (1, max(least * 1.01, 1 / _MOST_SHORTENING)))

    def changes(step: int) -> Changes:
        factor = three_digits(-step) / now
        return [(at, float(f"{time * factor:.12g}")) for at, time in times.items()]

    return Adjustment(
        AdjustmentKind.SERVICE,
        label,
        measure,
        now,
        range(first, max(first, last) + 1),
        first,
        lambda step: three_digits(-step),
        changes,
        DIGITS_STRIDE,
    )


def _number(study: Study, place: Place) -> Number:
    number = caption_at(study, place)
    assert isinstance(number, Number)
    return number
