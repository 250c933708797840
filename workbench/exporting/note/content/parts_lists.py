"""A module's parts list in the note, with the rates that its rows come by."""

from collections.abc import Sequence
from dataclasses import replace

from workbench.analyses.core.narration import NEW_PARAGRAPH, Narration, Shown, without
from workbench.analyses.core.section import Cell, Column, Section, Table
from workbench.analyses.units.parts_tables import inputs_table
from workbench.common.i18n import _, ngettext
from workbench.common.measures import CELSIUS, PIECES
from workbench.common.numerals import format_quantity
from workbench.exporting.note.content.leads import table_lead
from workbench.exporting.note.content.tables import as_listed
from workbench.parts.calibration import RowFit
from workbench.parts.handbook.kinds import KINDS, NOT_COUNTED
from workbench.parts.part import DESCRIPTIVE
from workbench.study.building.unit_laws import row_fits
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

_STRESSES = (
    *("load", "power", "thermal_resistance", "rise", "temperature"),
    *("reference_temperature", "activation_energy"),
)
# The table of rates, which is there whenever a row names a source, holds the sources.
_LEFT_OUT = ("gradual_share", "source", "kind", "certainty", "stresses", *DESCRIPTIVE)


def tell_parts(study: Study, unit: Unit, rates: Table | None, working: Section | None) -> Narration:
    parts, stresses = without(inputs_table(study, unit.parts), _LEFT_OUT), None
    if working and working.tables and rates:
        fits = row_fits(study, unit)
        stresses = _stresses(parts, fits)
        parts = _with_predictions(without(parts, _STRESSES), unit, fits, rates)
        rates = _changed(rates)
    listed = _listed(unit, parts)
    text = ngettext(
        "The parts list of the module “{name}” has {count} row, with {pieces} in all.",
        "The parts list of the module “{name}” has {count} rows, with {pieces} in all.",
        len(listed.rows),
    )
    pieces = format_quantity(sum(part.quantity or 0 for part in unit.parts), PIECES)
    lead = text.format(name=unit.name, pieces=pieces, count=len(listed.rows))
    yield Shown(lead, listed, is_typed=True)
    if working:
        yield from (each.signed for each in working.statements if each.signed)
    if stresses:
        lead = _("The rates allow for the load and the heating of the parts.")
        yield Shown(lead, _listed(unit, stresses), is_typed=True)
    yield NEW_PARAGRAPH
    if rates and (filled := [row for row in rates.rows if any(row)]):
        lead = table_lead(without(replace(rates, rows=filled), ("start", "off")))
        if stresses and any(rates.column("factors")):
            lead = _("Where factors apply to a listed rate, the calculation takes the product.")
        yield Shown(lead, _listed(unit, rates))


def _listed(unit: Unit, table: Table) -> Table:
    """Rows keep their numbers in the parts list, and those that are blank are left out."""
    return as_listed(replace(table, key="parts", title=f"{unit.name}. {table.title}"))


def _rounded(result: float) -> float:
    """It stands among inputs, which are printed with every digit."""
    return float(f"{result:.4g}")


def _with_predictions(parts: Table, unit: Unit, fits: Sequence[RowFit], rates: Table) -> Table:
    at = [column.key for column in parts.columns].index("rate")
    rows: list[list[Cell]] = []
    for row, part, fit, source in zip(
        parts.rows, unit.parts, fits, rates.column("source"), strict=True
    ):
        rows.append([*row, "", source])
        if (found := fit.in_use.prediction) and part.kind != NOT_COUNTED:
            kind = KINDS[part.kind].label
            if part.certainty == "guess":
                kind = f"{kind} ({_('a guess')})"
            rows[-1][at] = _rounded(found.rate)
            rows[-1][-2:] = kind, f"MIL-HDBK-217F, {found.section}"
    columns = [*parts.columns, Column("kind", _("Handbook kind")), rates.columns[-1]]
    return replace(parts, columns=columns, rows=rows)


def _stresses(parts: Table, fits: Sequence[RowFit]) -> Table:
    """The rows that give any, each with the temperature that its rate is for."""
    kept = ("name", *_STRESSES)
    table = without(parts, [each.key for each in parts.columns if each.key not in kept])
    rows: list[list[Cell]] = []
    for row, fit in zip(table.rows, fits, strict=True):
        celsius = fit.in_use.temperature
        cells = [*row, celsius and _rounded(celsius)]
        rows.append(cells if any(each is not None for each in row[1:]) else [None] * len(cells))
    columns = [*table.columns, Column("works_at", _("Works at"), CELSIUS)]
    return Table(table.key, _("Loads and temperatures"), columns, rows)


def _changed(rates: Table) -> Table:
    """The parts list has the sources, and the rates that nothing is applied to."""
    table = without(rates, ("source",))
    is_same = zip(rates.column("start"), rates.column("in_effect"), strict=True)
    rows = [
        [None] * len(row) if start == end else row
        for row, (start, end) in zip(table.rows, is_same, strict=True)
    ]
    return replace(table, rows=rows)
