"""What the failures in service leave to restore, and how availability follows that time."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.core.section import (
    Cell,
    Column,
    Section,
    Table,
    Value,
    explanation,
    finding,
)
from workbench.analyses.in_service.assessment import Assessment, assessment_of
from workbench.analyses.topology.wording import item_name
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PERCENT, PIECES
from workbench.common.numerals import format_number, format_quantity
from workbench.study.editing.plans import units_in_use
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study


def restoration_section(study: Study, system: System) -> Section:
    found = assessment_of(study, system)
    between, restoration, ready = map(found.value, ("mtbf", "restoration", "availability"))
    if restoration.number is None:
        missing = (
            unit.name for unit in units_in_use(study, system) if unit.restoration_time is None
        )
        text = _("The availability of “{name}” needs a restoration time for: {units}.")
        return Section(
            statements=[finding(text.format(name=system.name, units="; ".join(missing)))]
        )
    text = _(
        "“{name}” fails every {between} and is restored in {time} on average, so its availability "
        "is {availability}."
    ).format(
        name=system.name,
        between=between.text or format_quantity(between.number, HOURS),
        time=format_quantity(restoration.number, HOURS),
        availability=format_number(ready.number),
    )
    return Section(
        values=[replace(between, key="between"), restoration, ready],
        tables=[_table(study, found)],
        charts=list(_charts(system, between, restoration)),
        statements=[
            finding(text),
            explanation(_("These are the figures in service, under the plan.")),
        ],
    )


def _table(study: Study, found: Assessment) -> Table:
    columns = [
        Column("group", _("Array or group")),
        Column("between", _("Fails every"), HOURS),
        Column("unit", _("Unit type")),
        Column("time", _("Restored in"), HOURS),
        Column("cause", _("Last to fail"), PERCENT),
        Column("failed", _("Failed by then"), PIECES),
    ]
    rows: list[list[Cell]] = []
    for member, outcome, group in zip(
        found.system.members, found.outcomes, found.indices.groups, strict=True
    ):
        if not group.failures.value:
            continue
        between = found.system.terms.life / group.failures.value
        slots = list(zip(member.slots, outcome.slots, strict=True))
        for piece in {slot.piece.id: slot.piece for slot in member.slots}.values():
            own = [each for slot, each in slots if slot.piece.id == piece.id]
            cause, failed = sum(each.cause for each in own), sum(each.failed for each in own)
            names = item_name(study, member.id), item_name(study, piece.id)
            rows.append([names[0], between, names[1], piece.restoration, round(cause, 9), failed])
    return Table("restoration", _("What a failure leaves to restore"), columns, rows)


def _charts(system: System, mtbf: Value, restoration: Value) -> Iterator[Chart]:
    between, time = mtbf.number, restoration.number
    if not between or not time or between == np.inf:
        return
    required, place = system.requirements, (*system.place, "requirements")
    reach, guides = [2 * time], []
    if longest := required.restoration_time:
        reach.append(1.2 * longest)
        guides.append(Guide(_("Allowed"), "x", longest, (*place, "restoration_time")))
    if least := required.availability:
        reach.append(1.2 * between * (1 / least - 1))
        guides.append(Guide(_("Required"), "y", least, (*place, "availability")))
    times, at = np.linspace(0, max(reach), 101), np.array([time])
    curves = [
        Curve("", times, between / (between + times)),
        Curve(_("Working point"), at, between / (between + at), 1, "points"),
    ]
    x, y = Axis(_("Mean restoration time"), HOURS), Axis(_("Availability"))
    yield Chart(
        "availability",
        _("Availability against restoration time"),
        _("Availability"),
        x,
        y,
        curves,
        guides,
    )
