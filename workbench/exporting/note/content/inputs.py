"""The note's assumptions and input data."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from workbench.analyses.core.analysis import WORKING
from workbench.analyses.core.narration import NEW_PARAGRAPH, Narration, Shown
from workbench.analyses.core.section import Cell, Column, Table
from workbench.analyses.in_service import is_assessed
from workbench.analyses.units.working_in_note import tell_handbook
from workbench.common.field_specs import Choice, Number, captions
from workbench.common.i18n import N_, _, ngettext
from workbench.common.measures import HOURS, PLAIN, Measure
from workbench.common.numerals import NO_VALUE, format_number, format_quantity
from workbench.common.places import value_at
from workbench.exporting.note.content.entry import Entry
from workbench.exporting.note.content.parts_lists import tell_parts
from workbench.parts.part import Model
from workbench.study.schema.arrays import Array
from workbench.study.schema.study import Study
from workbench.study.schema.units import FAMILIES, PARAMETERS, Unit

_ALL_DIGITS = 12
_MODELS = {
    Model.E: N_("Parts lists follow the model E, in which the failure rates are constant."),
    Model.EXW: N_(
        "Parts lists follow the model E×W: sudden failures come at a constant rate, and wear "
        "follows a Weibull law that is calibrated to each part's data."
    ),
    Model.EXDN: N_(
        "Parts lists follow the model E×DN: sudden failures come at a constant rate, and wear "
        "follows a diffusion law that is calibrated to each part's data."
    ),
}


def tell_assumptions(study: Study, has_margins: bool) -> Narration:
    yield _("Units fail independently, except for any common-cause share in the input data.")
    if any(unit.law is None for unit in study.units):
        yield _("A module fails when any one of its parts fails.")
        yield _(_MODELS[study.settings.model])
    yield _(
        "Lives, periods and their requirements are in operating hours. Times of restoration and "
        "delivery are in calendar hours."
    )
    if study.has_duty:
        yield _("A module that is not always on has its own results in calendar hours.")
    yield NEW_PARAGRAPH
    yield _(
        "The probability of failure-free operation (PFO) and the lives from new are found with "
        "every unit new at the start and none replaced."
    )
    if any(is_assessed(study, system) for system in study.systems):
        yield _("The indices in service are found over the assigned life, under the plan.")
    if has_margins:
        yield _(
            "The margin of a time is a share of the required time. The margin of a probability "
            "is the unused share of its allowed shortfall from 1."
        )


def tell_inputs(study: Study, entries: Sequence[Entry]) -> Narration:
    sections = {entry.item: entry.section for entry in entries if entry.analysis.gives_life}
    working = {entry.item: entry.section for entry in entries if entry.rules.chapter == WORKING}
    for array in study.arrays:
        if (levels := sections[array.place].table("levels")) and levels.rows:
            yield Shown(_levels_lead(array), _named(array.name, levels))
    if study.units:
        yield Shown(_units_lead(study), _units_table(study), is_typed=True)
    for unit in study.units:
        if unit.law is None:
            rates = sections[unit.place].table("rates")
            yield from tell_parts(study, unit, rates, working.get(unit.place))
    yield from tell_handbook(study, list(working.values()))
    for facility in study.facilities:
        title = _("{name}: data for spares and maintenance").format(name=facility.name)
        yield from _tell_record(title, facility)
        table = _rows_table(_("Elements"), facility.elements)
        if table.rows:
            text = ngettext(
                "The facility “{name}” has {count} element.",
                "The facility “{name}” has {count} elements.",
                len(table.rows),
            )
            lead = text.format(name=facility.name, count=len(table.rows))
            yield Shown(lead, _named(facility.name, table), is_typed=True)


def tell_own_inputs(study: Study, entry: Entry) -> Narration:
    """Those that one analysis alone reads."""
    if entry.rules.inputs:
        record = getattr(value_at(study, entry.item), entry.rules.inputs, None)
        if record is not None:
            yield from _tell_record(_("Input data"), record)


def _tell_record(title: str, record: Any) -> Narration:
    table = _record_table(title, record)
    if table.rows:
        text = _("The calculation takes “{label}” as {value}.")
        lead = text.format(label=table.rows[0][0], value=table.rows[0][1])
        yield Shown(lead, table) if len(table.rows) > 1 else lead


def _levels_lead(array: Array) -> str:
    counts = " × ".join(format_number(level.count) for level in array.levels)
    text = _("From its top level down to the channels, the array “{name}” is built as {counts}.")
    if len(array.levels) == 1:
        text = _("The array “{name}” has a single level of channels, {counts} in all.")
    return text.format(name=array.name, counts=counts)


def _units_lead(study: Study) -> str:
    times = sorted({unit.restoration_time for unit in study.units if unit.restoration_time})
    if not times:
        return _("The units are given by their laws of life, and have no restoration time.")
    span = format_quantity(times[-1], HOURS, _ALL_DIGITS)
    if len(times) > 1:
        span = f"{format_number(times[0], digits=_ALL_DIGITS)}–{span}"
    text = _("A failed unit is restored in {time}.")
    if not all(unit.restoration_time for unit in study.units):
        text = _("The units that have a restoration time are restored in {time}.")
    return text.format(time=span)


def _rows_table(title: str, records: Sequence[Any]) -> Table:
    fields = captions(records[0].__class__) if records else {}
    columns = [
        Column(name, _(each.label), each.measure if isinstance(each, Number) else PLAIN)
        for name, each in fields.items()
    ]

    def cell(record: Any, name: str) -> Cell:
        value: Cell = getattr(record, name)
        if isinstance(value, bool):
            return _("yes") if value else _("no")
        return _field(record, name)[1] if isinstance(fields[name], Choice) else value

    rows = [[cell(record, name) for name in fields] for record in records]
    return Table("rows", title, columns, rows)


def _named(name: str, table: Table) -> Table:
    return replace(table, title=f"{name}. {table.title}")


def _units_table(study: Study) -> Table:
    columns = [
        Column("unit", _("Unit")),
        Column("law", _("Life law")),
        Column("parameters", _("Parameters")),
        Column("source", _("Source of the rate")),
        Column("time", _("Restoration time"), HOURS),
    ]
    rows: list[list[Cell]] = [
        [unit.name, *_law_cells(unit), unit.restoration_time] for unit in study.units
    ]
    return Table("units", _("Unit types"), columns, rows)


def _law_cells(unit: Unit) -> tuple[str, str, str]:
    if unit.law is None:
        return _("By its parts list"), "", ""
    given = [_field(unit.law, name) for name in PARAMETERS[unit.law.family]]
    # The name of a law with one parameter says which it is.
    text = given[0][1] if len(given) == 1 else "; ".join(map(" = ".join, given))
    return _(FAMILIES[unit.law.family]), text, unit.law.source


def _field(record: Any, name: str) -> tuple[str, str]:
    owner: type = type(record)
    caption, value = captions(owner)[name], getattr(record, name)
    if isinstance(caption, Number) and caption.clock:
        return _(caption.label), format_quantity(value, Measure(caption.clock.in_full), _ALL_DIGITS)
    if isinstance(caption, Number):
        return _(caption.label), format_quantity(value, caption.measure, _ALL_DIGITS)
    if isinstance(caption, Choice):
        return _(caption.label), NO_VALUE if value is None else _(caption.options[value])
    return _(caption.label), NO_VALUE


def _record_table(title: str, record: Any) -> Table:
    """The numbers and choices that are given."""
    fields = (_field(record, name) for name in captions(record.__class__))
    rows = [field for field in fields if field[1] != NO_VALUE]
    return Table("inputs", title, [Column("name", _("Input")), Column("value", _("Value"))], rows)
