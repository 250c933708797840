"""The section that says which units drive a system's failure, and which can stop it alone."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve
from workbench.analyses.core.section import (
    Cause,
    Cell,
    Column,
    Role,
    Section,
    Table,
    assumption,
    explanation,
    finding,
)
from workbench.analyses.life.life_results import gamma_label
from workbench.analyses.topology.hardware import Hardware
from workbench.analyses.topology.single_points import single_points
from workbench.analyses.topology.wording import item_name, percent
from workbench.arrays.drivers import EXACT_STEP, SIMULATED_STEP, Drivers
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PERCENT, PIECES
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_exact, format_quantity
from workbench.study.building.system_laws import is_simulated, system_law
from workbench.study.building.unit_laws import models_of
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study

# Smaller shares and gains than this are rounding noise.
_DECIMALS = 6


class _Type(NamedTuple):
    name: str
    pieces: int
    share: float
    better_life: float
    unit_id: str


def drivers_section(study: Study, system: System) -> Section:
    # This refusal comes first, as it names the field at fault.
    system_law(study, system, None)
    statement, tables = _single_points(study, system)
    try:
        section = _drivers(study, system)
    except InputError as error:
        section = Section(notices=[Notice(Severity.ERROR, str(error), error.place or system.place)])
    found = section.statements_in(Role.FINDING)
    statements = [*found, finding(statement), *(s for s in section.statements if s not in found)]
    return replace(section, statements=statements, tables=[*section.tables, *tables])


def _drivers(study: Study, system: System) -> Section:
    gamma = study.settings.gamma
    hardware, simulated = Hardware(study, system, None), is_simulated(study, system, None)
    drivers = Drivers(hardware.law_with, gamma, SIMULATED_STEP if simulated else EXACT_STEP)
    shares = drivers.shares(hardware.positions)
    if shares is None:
        text = _("“{name}” has no finite gamma-percent life, so no unit drives its failure.")
        return Section(statements=[finding(text.format(name=system.name))])
    share_of = {at: round(x, _DECIMALS) for at, x in zip(hardware.positions, shares, strict=True)}
    types = []
    for unit_id in dict.fromkeys(position.unit_id for position in share_of):
        own = [position for position in share_of if position.unit_id == unit_id]
        pieces, share = sum(at.pieces for at in own), math.fsum(share_of[at] for at in own)
        share = round(share, _DECIMALS)
        life = drivers.life_if_twice_as_good(own)
        types.append(_Type(item_name(study, unit_id), pieces, share, life, unit_id))
    types.sort(key=lambda each: -each.share)
    rows: list[list[Cell]] = [
        [item_name(study, at.unit_id), at.where, at.pieces, share] for at, share in share_of.items()
    ]
    columns = [_unit_column(), _where_column(), *_share_columns()]
    tables = [
        _types_table(types, drivers.life, gamma),
        Table("positions", _("Share of each position"), columns, rows),
    ]
    statements = [finding(_finding(types[0], drivers.life, gamma)), explanation(_definition())]
    if models_of(study) != (None,):
        text = _("Parts lists follow the design model, {model}.")
        statements.append(
            assumption(text.format(model=study.settings.model.label), is_study_wide=True)
        )
    if simulated:
        statements.append(
            assumption(_("These shares and lives rest on a simulation, and carry its error."))
        )
    text = _("“{unit}” causes {share} of the failures of “{name}” from new, with no service.")
    text = text.format(unit=types[0].name, share=percent(types[0].share, 3), name=system.name)
    causes = [Cause(text, ("units", types[0].unit_id))]
    return Section(statements=statements, tables=tables, charts=[_chart(types)], causes=causes)


def _finding(top: _Type, life: float, gamma: float) -> str:
    return _(
        "With no service, “{unit}” drives failure the most, with a share of {share}. At half its "
        "failure rate, the {gamma} % life would be {better} instead of {life}."
    ).format(
        unit=top.name,
        share=percent(top.share, 3),
        gamma=format_exact(gamma, PERCENT),
        better=format_quantity(top.better_life, HOURS),
        life=format_quantity(life, HOURS),
    )


def _definition() -> str:
    return _(
        "A unit's share is the rise in the probability of failure by the gamma-percent life when "
        "its failure rate rises by a small fraction, out of the rise when all the rates do. "
        "Units in a redundant group weigh more here than in the cumulative hazard, because the "
        "group's failure grows faster than their rate."
    )


def _unit_column() -> Column:
    return Column("unit", _("Unit"))


def _where_column() -> Column:
    return Column("where", _("Position"))


def _share_columns() -> list[Column]:
    return [Column("pieces", _("Quantity"), PIECES), Column("share", _("Share"), PERCENT)]


def _types_table(types: Sequence[_Type], life: float, gamma: float) -> Table:
    label = _("{life} at half the rate").format(life=gamma_label(gamma))
    columns = [
        _unit_column(),
        *_share_columns(),
        Column("better_life", label, HOURS),
        Column("gain", _("Gain"), PERCENT),
    ]
    rows: list[list[Cell]] = [
        [*each[:4], round(each.better_life / life - 1, _DECIMALS) + 0.0] for each in types
    ]
    return Table("drivers", _("Which unit type drives failure"), columns, rows, [0])


def _chart(types: Sequence[_Type]) -> Chart:
    shares = np.array([each.share for each in types])
    return Chart(
        "drivers",
        _("Share of each unit type in the failure"),
        _("Drivers"),
        Axis(_("Unit"), categories=[each.name for each in types]),
        Axis(_("Share"), PERCENT),
        [Curve("", np.arange(shares.size, dtype=float), shares, kind="bars")],
    )


def _single_points(study: Study, system: System) -> tuple[str, list[Table]]:
    points = single_points(study, system)
    if not points:
        text = _(
            "“{name}” has no single point of failure: it tolerates the failure of any one unit."
        )
        return text.format(name=system.name), []
    causes = {
        "alone": _("The failure of any one piece"),
        "common": _("A common cause, which takes its whole group down"),
        "switch": _("One failure, as the switch-over never succeeds"),
    }
    columns = [
        _unit_column(),
        _where_column(),
        Column("cause", _("What stops the system")),
        Column("share", _("Share of the unit's failures"), PERCENT),
    ]
    by_place = causes | {"alone": _("The failure of one piece, in some places of the aperture")}
    rows: list[list[Cell]] = [
        [at.unit, at.where, (causes if at.share == 1 else by_place)[at.cause], at.share]
        for at in points
    ]
    names = dict.fromkeys(
        (_("a common cause in “{unit}”") if at.cause == "common" else _("“{unit}”")).format(
            unit=at.unit
        )
        for at in points
    )
    text = _("Single points of failure, which the block diagram highlights: {units}.")
    table = Table("single_points", _("Single points of failure"), columns, rows)
    return text.format(units=", ".join(names)), [table]
