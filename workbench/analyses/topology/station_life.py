"""The section of one station: its life, and what each member adds to it."""

import math
from collections.abc import Sequence

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.core.section import Cell, Column, Section, Statement, Table, explanation
from workbench.analyses.life.input_notices import station_notices
from workbench.analyses.life.life_results import (
    Life,
    by_model,
    gamma_label,
    survival_label,
    time_axis,
    working_span,
)
from workbench.analyses.life.methods import marked_lives
from workbench.analyses.topology.wording import member_name, standby_name
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PERCENT, PIECES
from workbench.laws import Floats, Law, Series, Standby, cumulative_hazards
from workbench.parts.part import Model
from workbench.study.building.system_laws import member_laws
from workbench.study.building.unit_laws import models_of
from workbench.study.schema.stations import Station
from workbench.study.schema.study import Study


def station_section(study: Study, station: Station, is_answer_only: bool = False) -> Section:
    found = by_model(models_of(study), lambda model: member_laws(study, station, model))
    if not found.built:
        return Section(notices=found.notices)
    wanted = found.wanted(study.settings.model, is_answer_only)
    laws = {model: Series(*members) for model, members in wanted.items()}
    life = Life(laws, study.settings, station.name, station.requirements)
    values, charts = marked_lives(life.values(), study, station, laws), life.charts()
    notices = [*found.notices, *station_notices(study, station)]
    model = study.settings.model if study.settings.model in laws else next(iter(laws))
    if (times := life.times()) is not None:
        charts.insert(1, _members_chart(study, station, found.built[model], model, times))
    tables = [_members_table(study, station, found.built[model], model)]
    notes = _numerical_notes(study, station, found.built[model])
    return Section(values=values, tables=tables, charts=charts, notices=notices, statements=notes)


def _members_table(
    study: Study, station: Station, laws: Sequence[Law], model: Model | None
) -> Table:
    settings = study.settings
    life = Series(*laws).gamma_life(settings.gamma)
    shares: list[float | None] = [None] * len(laws)
    if 0 < life < math.inf:
        hazards = cumulative_hazards(laws, life)
        shares = (hazards / hazards.sum()).tolist()
    columns = [
        Column("member", _("Member")),
        Column("needed", _("Working"), PIECES),
        Column("reserve", _("In reserve"), PIECES),
        Column("standby", _("Standby")),
        Column("survival", survival_label(settings.mission_time)),
        Column("gamma_life", gamma_label(settings.gamma), HOURS),
        Column("share", _("Share of the cumulative hazard"), PERCENT),
    ]
    rows: list[list[Cell]] = [
        [
            member_name(study, member),
            member.needed,
            member.reserve,
            standby_name(member) if member.reserve else None,
            law.survival(settings.mission_time),
            law.gamma_life(settings.gamma),
            share,
        ]
        for member, law, share in zip(station.members, laws, shares, strict=True)
    ]
    title = _("Members of the station")
    if model is not None:
        title = _("Members of the station, under {model}").format(model=model.label)
    weakest = [at for at, share in enumerate(shares) if share == max(s or 0 for s in shares)]
    return Table("members", title, columns, rows, weakest)


def _members_chart(
    study: Study, station: Station, laws: Sequence[Law], model: Model | None, times: Floats
) -> Chart:
    each = [law.survival(times) for law in laws]
    curves = [Curve(station.name, times, np.prod(each, axis=0))]
    for at, (member, survival) in enumerate(zip(station.members, each, strict=True), 1):
        curves.append(Curve(f"{at}. {member_name(study, member)}", times, survival, look=at))
    title = _("PFO of the members")
    if model is not None:
        title = _("PFO of the members, under {model}").format(model=model.label)
    moment = Guide("t₀", "x", study.settings.mission_time, ("settings", "mission_time"))
    axes, alone = (time_axis(), Axis(_("PFO"))), (working_span(times, curves[0].y), None)
    return Chart("members", title, _("Members"), *axes, curves, [moment], limits_alone=alone)


def _numerical_notes(study: Study, station: Station, laws: Sequence[Law]) -> list[Statement]:
    text = _(
        "“{member}” has no constant failure rate, so its standby group is computed by numerical "
        "convolution. A probability below 10⁻²⁰, and the hazard with it, only means “negligible”."
    )
    return [
        explanation(text.format(member=member_name(study, member)))
        for member, law in zip(station.members, laws, strict=True)
        if _is_numerical(law)
    ]


def _is_numerical(law: Law) -> bool:
    group = law.laws if isinstance(law, Series) else (law,)
    return any(isinstance(each, Standby) and each.is_numerical for each in group)
