"""The section of a system's mean restoration time and availability."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.core.notation import number as n
from workbench.analyses.core.section import (
    Cell,
    Column,
    Formula,
    Requirement,
    Section,
    Statement,
    Table,
    Value,
    assumption,
    finding,
)
from workbench.analyses.life.design_model import design_trees, model_statements
from workbench.analyses.life.methods import method_of
from workbench.analyses.maintenance.groups import SeriesGroup, groups_of
from workbench.analyses.topology.whole_positions import whole_position_statements
from workbench.common.i18n import N_, _
from workbench.common.measures import HOURS, PERCENT, PIECES
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_number, format_quantity
from workbench.maintenance.at_failure import AtFailure, Contribution
from workbench.maintenance.availability import Cycle, Restored
from workbench.study.schema.arrays import Array
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

_BETWEEN = {"T_0": N_("the mean time between failures, h")}
_GROUP_BETWEEN = {"T_j": N_("the mean time between failures of group j, h")}
_RESTORATION = {"T_r": N_("the mean restoration time, h")}
_GROUP_RESTORATION = {"t_j": N_("the mean restoration time of group j, h")}


class _Share(NamedTuple):
    """One unit type's part in a failure of one group."""

    unit: Unit
    cause: float
    failed: float


def units_in_use(study: Study, system: System) -> list[Unit]:
    """The replaceable types, in the study's order. Broken links are passed over."""
    ids = set(system.unit_ids if isinstance(system, Array) else system.item_ids)
    ids.update(*(array.unit_ids for array in study.arrays if array.id in ids))
    return [unit for unit in study.units if unit.id in ids]


def is_begun(study: Study, system: System) -> bool:
    """Whether a report should hold the section: it has an answer, or owes one."""
    times = [unit.restoration_time for unit in units_in_use(study, system)]
    return _is_required(system) or (bool(times) and None not in times)


def _is_required(system: System) -> bool:
    return bool(system.requirements.availability or system.requirements.restoration_time)


def availability_section(study: Study, system: System) -> Section:
    if missing := [unit for unit in units_in_use(study, system) if unit.restoration_time is None]:
        return _invitation(system, missing)
    groups = [group for group in groups_of(study, system) if group.between < math.inf]
    if not groups:
        return Section(
            statements=[finding(_("“{name}” has no finite mean life.").format(name=system.name))]
        )
    shares = [list(_shares(study, group)) for group in groups]
    together, in_turn = (_restored(groups, shares, way) for way in ("cause", "failed"))
    chosen = together if _way(system) == "cause" else in_turn
    values = _values(study, system, groups, chosen)
    statements = [finding(_finding(system, chosen, values))]
    if not math.isclose(together.downtime, in_turn.downtime, rel_tol=1e-6):
        statements += _redundancy_statements(together, in_turn, chosen is together)
    statements.append(
        assumption(
            _(
                "Each restoration leaves the failed array or group as good as new, which holds "
                "exactly only for constant rates. The rest stands still meanwhile. Waiting for "
                "spares and planned service are not counted."
            )
        )
    )
    return Section(
        values=values,
        tables=[_table(groups, shares, chosen)],
        charts=[_chart(system, chosen)],
        statements=[
            *statements,
            *whole_position_statements(study, system),
            *model_statements(study, system),
        ],
        notices=list(_notices(system, groups)),
    )


def availability_values(study: Study, system: System, groups: Sequence[SeriesGroup]) -> list[Value]:
    """The section's values alone, if any is required and all can be had."""
    groups = [group for group in groups if group.between < math.inf]
    times = [unit.restoration_time for unit in units_in_use(study, system)]
    if not _is_required(system) or not groups or None in times:
        return []
    shares = [list(_shares(study, group)) for group in groups]
    return _values(study, system, groups, _restored(groups, shares, _way(system)))


def _way(system: System) -> str:
    """The field of `_Share` that weighs the restoration times."""
    return "failed" if system.plan.replaced == "in_turn" else "cause"


def _invitation(system: System, missing: Sequence[Unit]) -> Section:
    text = _("The availability of “{name}” needs a restoration time for: {units}.")
    names = "; ".join(unit.name for unit in missing)
    owed = _("“{unit}” has no restoration time, so the requirements of “{name}” are not checked.")
    notices = [
        Notice(
            Severity.WARNING,
            owed.format(unit=unit.name, name=system.name),
            (*unit.place, "restoration_time"),
        )
        for unit in missing
        if _is_required(system)
    ]
    return Section(
        statements=[finding(text.format(name=system.name, units=names))], notices=notices
    )


def _shares(study: Study, group: SeriesGroup) -> Iterator[_Share]:
    if isinstance(group.item, Unit):
        yield _Share(group.item, 1.0, group.failed_copies)
        return
    assert group.tree is not None
    state = AtFailure(group.tree)
    contributions: dict[str, list[Contribution]] = {}
    for slot in group.item.slots():
        contributions.setdefault(slot.unit_id, []).append(
            state.contribution(slot.level, [slot.name])
        )
    for unit in study.units:
        if unit.id in contributions:
            cause, failed = map(sum, zip(*contributions[unit.id], strict=True))
            yield _Share(unit, cause, failed * group.failed_copies)


def _restored(
    groups: Sequence[SeriesGroup], shares: Sequence[Sequence[_Share]], way: str
) -> Restored:
    times = [sum(getattr(s, way) * s.unit.restoration_time for s in each) for each in shares]
    return Restored([Cycle(group.between, t) for group, t in zip(groups, times, strict=True)])


def _values(
    study: Study, system: System, groups: Sequence[SeriesGroup], found: Restored
) -> list[Value]:
    spread = max(group.between_error for group in groups)
    required, method = system.requirements, method_of(*design_trees(study, system))
    between, restoration, ready = found.between, found.restoration, found.availability
    rates = " + ".join(rf"\frac{{1}}{{{n(each.between)}}}" for each in found.cycles)
    parts = " + ".join(rf"\frac{{{n(c.restoration)}}}{{{n(c.between)}}}" for c in found.cycles)
    longest, least = required.restoration_time, required.availability
    return [
        Value(
            "between",
            _("Mean time between failures"),
            between,
            HOURS,
            Formula(
                r"T_0 = \frac{1}{∑\frac{1}{T_j}}",
                rf"\frac{{1}}{{{rates}}}",
                _BETWEEN | _GROUP_BETWEEN,
            ),
            method,
            error=spread * between or None,
        ),
        Value(
            "restoration",
            _("Mean restoration time"),
            restoration,
            HOURS,
            Formula(
                r"T_r = T_0·∑\frac{t_j}{T_j}",
                f"{n(between)}·({parts})",
                _RESTORATION | _BETWEEN | _GROUP_RESTORATION | _GROUP_BETWEEN,
            ),
            method,
            error=spread * restoration or None,
            requirement=Requirement(longest, is_ceiling=True) if longest else None,
        ),
        Value(
            "availability",
            _("Availability"),
            ready,
            formula=Formula(
                r"A = \frac{T_0}{T_0 + T_r}",
                rf"\frac{{{n(between)}}}{{{n(between)} + {n(restoration)}}}",
                {"A": N_("the availability")} | _BETWEEN | _RESTORATION,
            ),
            method=method,
            error=2 * spread * ready * (1 - ready) or None,
            requirement=Requirement(least, is_probability=True) if least else None,
            is_probability=True,
        ),
    ]


def _finding(system: System, found: Restored, values: Sequence[Value]) -> str:
    text = _(
        "“{name}” fails every {between} and is restored in {time} on average, so its availability "
        "is {availability}."
    ).format(
        name=system.name,
        between=format_quantity(found.between, HOURS),
        time=format_quantity(found.restoration, HOURS),
        availability=format_number(found.availability),
    )
    if missed := [value.label for value in values if value.is_met is False]:
        return text + " " + _("Not met: {missed}.").format(missed="; ".join(missed))
    return text + " " + _("Every requirement is met.") if _is_required(system) else text


def _redundancy_statements(
    together: Restored, in_turn: Restored, is_together: bool
) -> list[Statement]:
    if is_together:
        text = _(
            "The stoppage is taken to last as long as the restoration of the last unit to fail. "
            "Replacing all failed units one after another would take {time}, for an availability "
            "of {availability}."
        )
    else:
        text = _(
            "All failed units are replaced one after another. Replacing them together would take "
            "{time}, for an availability of {availability}."
        )
    other = in_turn if is_together else together
    time, ready = format_quantity(other.restoration, HOURS), format_number(other.availability)
    return [
        assumption(text.format(time=time, availability=ready)),
        assumption(
            _(
                "Only a stoppage counts as a failure: failed units stay in place until the "
                "redundancy is used up. For units that are replaced as they fail, see an array's "
                "service time."
            )
        ),
    ]


def _table(
    groups: Sequence[SeriesGroup], shares: Sequence[Sequence[_Share]], found: Restored
) -> Table:
    columns = [
        Column("group", _("Array or group")),
        Column("between", _("Fails every"), HOURS),
        Column("unit", _("Unit type")),
        Column("time", _("Restored in"), HOURS),
        Column("cause", _("Last to fail"), PERCENT),
        Column("failed", _("Failed by then"), PIECES),
    ]
    rows: list[list[Cell]] = [
        [group.item.name, cycle.between, unit.name, unit.restoration_time, round(cause, 9), failed]
        for group, cycle, each in zip(groups, found.cycles, shares, strict=True)
        for unit, cause, failed in each
    ]
    return Table("restoration", _("What a failure leaves to restore"), columns, rows)


def _chart(system: System, found: Restored) -> Chart:
    required, place = system.requirements, (*system.place, "requirements")
    reach, guides = [2 * found.restoration], []
    if longest := required.restoration_time:
        reach.append(1.2 * longest)
        guides.append(Guide(_("Allowed"), "x", longest, (*place, "restoration_time")))
    if least := required.availability:
        reach.append(1.2 * found.between * (1 / least - 1))
        guides.append(Guide(_("Required"), "y", least, (*place, "availability")))
    times, at = np.linspace(0, max(reach), 101), np.array([found.restoration])
    curves = [
        Curve("", times, found.between / (found.between + times)),
        Curve(_("Working point"), at, np.array([found.availability]), 1, "points"),
    ]
    x, y = Axis(_("Mean restoration time"), HOURS), Axis(_("Availability"))
    title = _("Availability against restoration time")
    return Chart("availability", title, _("Uptime"), x, y, curves, guides)


def _notices(system: System, groups: Sequence[SeriesGroup]) -> Iterator[Notice]:
    for group in groups:
        member, levels = group.member, group.tree.levels if group.tree else ()
        is_plain = member.switch_success == 1 and not member.common_cause and not levels
        if any(level.common_cause for level in levels) or (member.reserve and not is_plain):
            text = _(
                "The units that are failed when “{item}” stops are counted approximately: as if "
                "they failed one by one, and just enough copies to use up the reserve."
            )
            place = (*system.place, "availability")
            yield Notice(Severity.NOTE, text.format(item=group.item.name), place)
