"""The note's assumptions and input data."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from workbench.analyses.core.section import Cell, Column, Table
from workbench.analyses.in_service import is_assessed
from workbench.analyses.units.parts_tables import inputs_table
from workbench.common.field_specs import Choice, Number, captions
from workbench.common.i18n import N_, _
from workbench.common.measures import PLAIN, Measure
from workbench.common.numerals import NO_VALUE, format_quantity
from workbench.common.places import value_at
from workbench.exporting.note.content.draft import Draft
from workbench.exporting.note.content.entry import Entry
from workbench.exporting.note.content.tables import as_listed, without, without_empty_columns
from workbench.parts.part import Model
from workbench.study.schema.study import Study
from workbench.study.schema.units import FAMILIES, PARAMETERS, Unit

_ALL_DIGITS = 12
_IN_SERVICE = (
    N_("The MTBF is the assigned life divided by the expected failures in it, under the plan."),
    N_(
        "The availability counts the stoppages after failures, and the utilisation counts those "
        "for service too."
    ),
    N_(
        "The PFO in service is that of a mission which starts at the worst moment of the life. The "
        "operational readiness is the availability times its mean over the life."
    ),
)


def write_assumptions(draft: Draft, study: Study) -> None:
    draft.items(_("The calculation rests on these assumptions:"), _assumptions(study))
    draft.items(
        _("The indices are defined as follows:"),
        [
            *(_(text) for text in _IN_SERVICE if any(is_assessed(study, s) for s in study.systems)),
            _(
                "The probability of failure-free operation (PFO) is the probability that a new "
                "item does not fail within the stated operating time."
            ),
            _("The gamma-percent life is the operating time at which the PFO falls to γ."),
            _(
                "The mean life by integral is the area under the PFO curve, that is, the mean "
                "time to failure. A required mean life is judged by it."
            ),
            _(
                "The mean life by threshold is the time at which the expected failures reach an "
                "array's failure criterion. It is an approximation, given for comparison."
            ),
        ],
    )


def _assumptions(study: Study) -> Iterator[str]:
    yield _("Units fail independently, except for any common-cause share in the input data.")
    yield _("For the figures from new, every unit starts new and no failed unit is replaced.")
    yield _(
        "Lives, periods and their requirements are in operating hours. Times of restoration and "
        "delivery are in calendar hours."
    )
    if study.has_duty:
        yield _("A module that is not always on has its own results in calendar hours.")
    if any(unit.law is None for unit in study.units):
        yield _("A module fails when any one of its parts fails.")
        yield _(
            "A parts list is computed under three models: constant rates (E), sudden failures "
            "with Weibull wear (E×W), and sudden failures with diffusion wear (E×DN)."
        )
        yield design_model_sentence(study.settings.model)
    if study.arrays:
        yield _("A failed module or supply takes out every channel that depends on it.")
        yield _("An array fails as soon as any one of its failure criteria is reached.")
    if study.stations:
        yield _("A station fails when any one of its members fails, with its reserve used up.")


def design_model_sentence(model: Model) -> str:
    text = _("The design model is {model}: the worked results and the verdicts follow it.")
    return text.format(model=model.label)


def write_inputs(draft: Draft, study: Study, entries: Sequence[Entry]) -> None:
    draft.table(_record_table(_("General settings"), [study.settings]), is_whole=True)
    draft.table(_laws_table(study), is_whole=True)
    times: list[list[Cell]] = [
        [unit.name, unit.restoration_time] for unit in study.units if unit.restoration_time
    ]
    caption = captions(Unit)["restoration_time"]
    assert isinstance(caption, Number)
    columns = [Column("unit", _("Module")), Column("time", _(caption.label), caption.measure)]
    table = Table("times", _("Restoration times"), columns, times)
    draft.table(table, is_whole=True, is_typed=True)
    sections = {entry.item: entry.section for entry in entries if entry.analysis.gives_life}
    for unit in study.units:
        if unit.law is None:
            _write_parts(draft, study, unit, sections[unit.place].table("rates"))
    for array in study.arrays:
        if levels := sections[array.place].table("levels"):
            draft.table(_named(array.name, without_empty_columns(levels)), is_whole=True)
    for item in (*study.systems, *study.facilities):
        names = [entry.rules.inputs for entry in entries if entry.item == item.place]
        # A station's period rests on its arrays' times and costs, which are listed with them.
        records = [getattr(item, name) for name in dict.fromkeys(names) if hasattr(item, name)]
        title = _("{name}: data for spares and maintenance").format(name=item.name)
        is_facility = item.place[0] == "facilities"
        draft.table(_record_table(title, [item] if is_facility else records), is_whole=True)
    for facility in study.facilities:
        table = _named(facility.name, _rows_table(_("Elements"), facility.elements))
        draft.table(without_empty_columns(table), is_whole=True, is_typed=True)


def write_own_inputs(draft: Draft, study: Study, entry: Entry) -> None:
    """Those that one analysis alone reads."""
    item = value_at(study, entry.item)
    if record := getattr(item, entry.rules.inputs, None):
        draft.table(_record_table(_("Input data"), [record]), is_whole=True)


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


def _write_parts(draft: Draft, study: Study, unit: Unit, rates: Table | None) -> None:
    # The table of rates, which is there whenever a row names a source, holds the sources.
    parts = without(inputs_table(study, unit.parts), ("gradual_share", "source"))
    parts = as_listed(parts)
    draft.table(_named(unit.name, parts), is_whole=True, is_typed=True)
    if rates:
        rates = as_listed(replace(rates, key="parts"))
        draft.table(_named(unit.name, rates), is_whole=True)
    draft.say(unsourced_rates(unit))


def unsourced_rates(unit: Unit) -> str:
    """Empty if every rate has its source."""
    if unit.law is not None:
        text = _("The life law of “{name}” is assumed: the study records no source for it.")
        return "" if unit.law.source else text.format(name=unit.name)
    own = [part for part in unit.parts if part.module is None and not part.is_blank]
    own = [part for part in own if part.quantity != 0]
    count = sum(not part.source.strip() for part in own)
    text = _("Rows of “{name}” with no source for the failure rate: {count} of {total}.")
    return text.format(name=unit.name, count=count, total=len(own)) if count else ""


def _laws_table(study: Study) -> Table:
    labels = (_("Module"), _("Life law"), _("Parameters"), _("Source of the rate"))
    rows = [
        [
            unit.name,
            _(FAMILIES[unit.law.family]),
            "; ".join(" = ".join(_field(unit.law, name)) for name in PARAMETERS[unit.law.family]),
            unit.law.source or _("assumed in the study"),
        ]
        for unit in study.units
        if unit.law is not None
    ]
    columns = [Column(label, label) for label in labels]
    return Table("laws", _("Units with a given life law"), columns, rows)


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


def _record_table(title: str, records: Iterable[Any]) -> Table:
    """The numbers and choices that are given."""
    fields = (_field(each, name) for each in records for name in captions(each.__class__))
    rows = [field for field in fields if field[1] != NO_VALUE]
    return Table("inputs", title, [Column("name", _("Input")), Column("value", _("Value"))], rows)
