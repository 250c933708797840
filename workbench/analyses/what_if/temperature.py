"""The modules' rates and a system's MTBF against the ambient temperature."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve
from workbench.analyses.core.narration import NEW_PARAGRAPH, Narration, Shown, signed
from workbench.analyses.core.section import (
    Cell,
    Column,
    Role,
    Section,
    Statement,
    Table,
    assumption,
    explanation,
    finding,
    invitation,
)
from workbench.analyses.what_if import results
from workbench.analyses.what_if.goal_seek import crossings, default_range
from workbench.analyses.what_if.sweep_points import Points, Varied, gap_causes, spans_decades
from workbench.analyses.what_if.sweeps import text_of, worse_end
from workbench.analyses.what_if.unmoved import condition_statements, unmoved_statements
from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.field_specs import numbers
from workbench.common.i18n import _
from workbench.common.measures import CELSIUS, PER_MILLION_HOURS
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_quantity
from workbench.common.places import with_value
from workbench.parts.conditions import Conditions
from workbench.parts.part import Model
from workbench.study.building.unit_laws import unit_law
from workbench.study.editing.conditions_in_force import AMBIENT, ambient_of
from workbench.study.editing.varied_inputs import ALL_MODULES, input_at, units_moved_by, warmed
from workbench.study.schema.study import Study
from workbench.study.schema.sweeps import ResultKey
from workbench.study.schema.units import Unit

PAGE = ("temperature",)
_STEP = 10
_MOST_CURVES = 6


def _ambients(present: Sequence[float]) -> list[float]:
    """Round ones around the present ones, and those too."""
    field = numbers(Conditions)[AMBIENT]
    low, high = (
        default_range(field, min(present), False)[0],
        default_range(field, max(present), False)[1],
    )
    steps = range(math.floor(low / _STEP), math.ceil(high / _STEP) + 1)
    return sorted({*(float(_STEP * step) for step in steps), *present})


def _degrees(ambient: float) -> str:
    return format_quantity(ambient, CELSIUS)


def _rate(study: Study, unit: Unit, ambient: float | None = None) -> float | str:
    """Or why there is none. The modules inside it move with it, by as many degrees."""
    checkpoint()
    study = study.excerpt(unit.id)
    if ambient is not None:
        shift = ambient - ambient_of(unit)
        for place, value in warmed(units_moved_by(study, AMBIENT), shift):
            study = with_value(study, place, value)
    try:
        return 1 / unit_law(study, study.unit(unit.id) or unit, Model.E).mean_life()
    except InputError as error:
        return results.cause_of(study, error)


def modules_section(study: Study) -> Section:
    now = {unit.id: _rate(study, unit) for unit in units_moved_by(study, AMBIENT)}
    rates = {key: rate for key, rate in now.items() if not isinstance(rate, str)}
    notices = [
        Notice(Severity.WARNING, text, PAGE) for text in now.values() if isinstance(text, str)
    ]
    units = sorted(filter(None, map(study.unit, rates)), key=lambda unit: -rates[unit.id])
    if not units:
        return Section(notices=notices)
    units, others = units[:_MOST_CURVES], len(units) - _MOST_CURVES
    present = [ambient_of(unit) for unit in units]
    ambients = _ambients(present)
    curves, leads = [], []
    rows: list[list[Cell]] = [[each] for each in ambients]
    for look, (unit, ambient) in enumerate(zip(units, present, strict=True)):
        checkpoint(look / len(units))
        found = {each: _rate(study, unit, each) for each in ambients}
        line = {at: rate for at, rate in found.items() if not isinstance(rate, str)}
        causes = {_degrees(at): rate for at, rate in found.items() if isinstance(rate, str)}
        notices += [Notice(Severity.NOTE, text, PAGE) for text in gap_causes(causes)]
        y = np.array([line.get(each, math.nan) for each in ambients])
        curves.append(Curve(unit.name, np.array(ambients), y, look))
        for row, each in zip(rows, ambients, strict=True):
            row.append(line.get(each))
        leads.append(_rate_text(unit, ambient, rates[unit.id], line))
    here = np.array(present), np.array([rates[unit.id] for unit in units])
    curves.append(Curve(_("Working point"), *here, len(units), "points"))
    title = _("Failure rate of the modules against the ambient temperature")
    x = Axis(_("Ambient temperature"), CELSIUS)
    y_axis = Axis(_("Failure rate"), PER_MILLION_HOURS, spans_decades(curves))
    columns = [Column("ambient", x.label, CELSIUS)]
    columns += [Column(f"rate:{unit.id}", unit.name, PER_MILLION_HOURS) for unit in units]
    marked = [at for at, each in enumerate(ambients) if each in present]
    unmoved = unmoved_statements(study, study.units, AMBIENT)
    return Section(
        statements=[
            finding(" ".join(leads)),
            *unmoved,
            *_module_remarks(units, others, any(each.role is Role.FINDING for each in unmoved)),
        ],
        charts=[Chart("rate_by_temperature", title, _("Modules"), x, y_axis, curves)],
        tables=[Table("rate_by_temperature", title, columns, rows, marked)],
        notices=notices,
    )


def _rate_text(unit: Unit, ambient: float, rate: float, line: dict[float, float]) -> str:
    def told(each: float) -> str:
        return format_quantity(each, PER_MILLION_HOURS)

    text = _("At its ambient of {ambient}, “{name}” has a failure rate of {rate}.")
    if (hottest := max(line, default=ambient)) > ambient:
        text = _(
            "The failure rate of “{name}” is {rate} at its ambient of {ambient}, and {hot_rate} "
            "at {hot}."
        )
    return text.format(
        name=unit.name,
        rate=told(rate),
        ambient=_degrees(ambient),
        hot_rate=told(line.get(hottest, rate)),
        hot=_degrees(hottest),
    )


def _module_remarks(units: Sequence[Unit], others: int, has_unmoved: bool) -> list[Statement]:
    remarks = []
    if others > 0:
        text = _("The modules with the highest rates are drawn. Others that move: {count}.")
        remarks.append(explanation(text.format(count=others)))
    if any(unit.inner_ids for unit in units):
        text = _(
            "The rate of a module that holds others is the inverse of its MTTF at constant rates. "
            "The inner modules warm by as many degrees as it does."
        )
        remarks.append(explanation(text))
    if any(unit.duty < 1 for unit in units):
        remarks.append(
            explanation(_("The rate of a module that is off at times is per calendar hour."))
        )
    if has_unmoved:
        text = _(
            "A typed rate moves once it has the temperature that it is stated at, and an "
            "activation energy or a handbook kind. A row with a temperature of its own stays at it."
        )
        remarks.append(invitation(text))
    return remarks


def system_section(study: Study, key: ResultKey) -> Section:
    """`key` is the MTBF in service, or else the MTTF with no service."""
    given = input_at(study, (ALL_MODULES, AMBIENT))
    across = Varied(given, _(given.field.label), _ambients([given.value]))
    try:
        now = results.result_of(study, key)
    except InputError as error:  # the system's own pages say it as an error
        return Section(notices=[Notice(Severity.WARNING, results.cause_of(study, error), PAGE)])
    label = _("MTBF in service") if results.is_in_service(key) else now.label
    now, name = replace(now, label=label), results.item_of(study, key).name
    points = Points.computed(study, key, across, now, {label: ()})
    notices = points.gap_notices(PAGE)
    line = {at: value for at, value in zip(across.values, points.found[0], strict=True) if value}
    if not line:
        return Section(notices=[replace(each, severity=Severity.NOTE) for each in notices])
    text = _("For “{name}”, the index “{index}” is {now} at the ambient of {ambient}.")
    if (hottest := max(line)) > given.value:
        text = _(
            "For “{name}”, the index “{index}” is {now} at the ambient of {ambient}, and "
            "{hot_value} at {hot}."
        )
    lead = text.format(
        name=name,
        index=label,
        now=text_of(now, 4),
        ambient=_degrees(given.value),
        hot_value=text_of(line[hottest], 4),
        hot=_degrees(hottest),
    )
    remarks = condition_statements(study, given)
    has_unmoved = any(each.role is Role.FINDING for each in remarks)
    statements = [finding(lead), *_against_requirement(study, points, has_unmoved), *remarks]
    if any(value.is_lower_bound for value in points.known):
        text = _(
            "Points with too few failures to count are lower bounds, drawn apart from the curve."
        )
        statements.append(assumption(text))
    title = _("{name}: {index} against the ambient temperature").format(name=name, index=label)
    return Section(
        statements=[*statements, *results.method_statements(key, now, *points.known)],
        charts=[
            replace(points.chart(title), key="mtbf_by_temperature", tab=name, subject=key.value)
        ],
        tables=[replace(points.table(title), key="mtbf_by_temperature")],
        notices=notices,
    )


def _against_requirement(study: Study, points: Points, has_unmoved: bool) -> list[Statement]:
    """To the whole degree on the safe side. It judges nothing: the verdict does."""
    if (required := points.now.requirement) is None:
        return []
    key, across = points.key, points.across

    def result_at(ambient: float) -> float:
        return worse_end(
            key, results.result_with(study, key, (across.input.place, ambient)), "least"
        )

    found = (worse_end(key, value, "least") for value in points.found[0])
    curve = [(x, y) for x, y in zip(across.values, found, strict=True) if not math.isnan(y)]
    low, high = curve[0][0], curve[-1][0]
    if curve[0][1] < required.limit:
        text = _("It is not shown to reach the required {limit} even at {low}.")
    elif hits := crossings(result_at, curve, lambda y: y >= required.limit, True):
        text, high = (
            _("It stays at or above the required {limit} up to an ambient of {high}."),
            hits[0][0],
        )
    else:
        text = _("It stays at or above the required {limit} from {low} to {high}.")
    if has_unmoved and curve[0][1] >= required.limit:
        text += " " + _("The true limit may be lower.")
    limit = format_quantity(required.limit, points.now.measure, 9)
    return [finding(text.format(limit=limit, low=_degrees(low), high=_degrees(high)))]


def tell_temperature(_study: Study, section: Section) -> Narration:
    findings = signed(section, Role.FINDING)
    for chart in section.charts:
        yield Shown(findings[0], chart)
        yield from findings[1:]
        yield from (each.text for each in section.notices)
        yield from signed(section, Role.ASSUMPTION, Role.EXPLANATION)
        yield NEW_PARAGRAPH
