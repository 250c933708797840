"""A parts list from a spreadsheet or pasted text."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache, partial
from pathlib import Path
from types import MappingProxyType
from typing import Any

from workbench.common.caches import collector_paused, plain_cache
from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.field_specs import Number
from workbench.common.i18n import LANGUAGES, _, language
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import is_blank
from workbench.importing.formats.cells import Sheet, SheetRow, located
from workbench.importing.formats.files import Pasted, Source, read_sheets
from workbench.importing.parts.assemblies import as_totalled, nested
from workbench.importing.parts.cad import (
    correct_rows,
    descriptions,
    group_headings,
    name_of,
    naming_columns,
    with_descriptive_columns,
)
from workbench.importing.parts.checks import (
    row_warnings,
    table_warnings,
)
from workbench.importing.parts.exported import module_name, read_linked, without_our_results
from workbench.importing.parts.gates import join_gates
from workbench.importing.parts.headings import split_gamma
from workbench.importing.parts.levels import find_levels
from workbench.importing.parts.not_fitted import drop_not_fitted
from workbench.importing.parts.other_rows import drop_documents, drop_summary
from workbench.importing.parts.parts_import import PartsImport
from workbench.importing.parts.products import find_parts_table
from workbench.importing.parts.quantities import ask_about_thousands, settle_quantities
from workbench.importing.parts.rates import (
    FACTOR,
    load_among_factors,
    product_warnings,
)
from workbench.importing.parts.repeats import drop_second_listing
from workbench.importing.parts.subtotals import drop_subtotals
from workbench.importing.parts.totals import (
    check_totals,
    drop_unlabelled_totals,
    noted_unit,
    share_out_group_rates,
)
from workbench.importing.parts.units import SHARES, ColumnUnits
from workbench.importing.tables.body import Body, sort_rows
from workbench.importing.tables.designators import looks_like_designators, positions
from workbench.importing.tables.numbers import CellNumber, Reading, Unreadable, read_figures
from workbench.importing.tables.questions import Answers
from workbench.importing.tables.table import SheetTable
from workbench.importing.tables.units import PERCENT
from workbench.parts.classes import PART_CLASSES
from workbench.parts.factors import check_factors, parse_factors
from workbench.parts.handbook.kinds import KINDS
from workbench.parts.names import name_key
from workbench.parts.part import CERTAINTIES, NUMBERS, STANDBY, Part
from workbench.parts.recognition import guessed_class

_NO_ANSWERS: Answers = MappingProxyType({})
_MAY_HAVE_PERCENT_SIGN = (*SHARES, "gamma", "cv", "load")
_POSITIVE = Number("", above=0, most=1e15)
_TEXTS = ("designators", "source", "quality", "stresses")
# Shares printed to a tenth of a percent, such as 33.3 and 66.6, may fall that much short.
_ROUNDING_OF_SHARES = 1.0001e-3


@collector_paused()
def read_parts(
    path: Source | str, answers: Answers = _NO_ANSWERS, *, needs_rates: bool = True
) -> PartsImport:
    """Raises QuestionError for what only the user can settle, and InputError for a refusal."""
    source = Path(path) if isinstance(path, str) else path
    read = partial(_read, name=source.stem or _("Module"), needs_rates=needs_rates)
    return read_linked(without_our_results(read_sheets(source)), answers, read)


def read_pasted_parts(text: str, answers: Answers = _NO_ANSWERS) -> PartsImport:
    """As `read_parts`, for a block that was copied together with its header."""
    return read_parts(Pasted(text), answers)


def _read(sheets: Sequence[Sheet], answers: Answers, name: str, needs_rates: bool) -> PartsImport:
    table, powers, proven, explained = find_parts_table(sheets, answers)
    level = table.columns.pop("level", None)  # it makes no row an entry
    body = sort_rows(table, "name")
    drop_documents(table, body)
    correct_rows(table, body)
    drop_summary(table, body)
    left_out = list(drop_not_fitted(table, body))
    drop_unlabelled_totals(table, body)
    drop_subtotals(table, body)
    levels = find_levels(table, body, level, answers)
    if levels.column is not None:
        table.columns["level"] = levels.column
    # Each assembly has its own R1, and two may hold the same parts.
    if not levels.assemblies:
        left_out += drop_second_listing(table, body, answers)
    left_out += join_gates(table, body, answers, levels.assemblies)
    if not body.entries:
        cause = _("There are no parts under the header.")
        raise InputError(located(table.origin.row(table.header.rows[0].number), cause))
    numeric = {key: column for key, column in table.columns.items() if _holds_numbers(key)}
    figures = read_figures(table.origin, body.entries, numeric, answers)
    ask_about_thousands(table, body.entries, answers)
    proven += share_out_group_rates(table, body, figures, powers, answers)
    units = ColumnUnits(table, figures, answers, powers, noted_unit(table, body))
    units.notices += _settle_load(table, figures, units.scales)
    units.notices += settle_quantities(table, len(body.entries), figures, units.scales, answers)
    naming = naming_columns(table, answers)
    table = with_descriptive_columns(table, answers)
    parts, notices = _parts(table, body, figures, units.scales, naming)
    totalled = as_totalled(parts, body, levels)
    is_whole = not left_out and not levels.assemblies
    flat = PartsImport(
        name=module_name(table.sheet) or name,
        parts=tuple(parts),
        unreadable=tuple(notice for notice in notices if notice.severity is Severity.ERROR),
        warnings=(
            *table_warnings(table, body, needs_rates, explained),
            *proven,
            *units.notices,
            *body.notices,
            *left_out,
            *(notice for notice in notices if notice.severity is not Severity.ERROR),
            *check_totals(table, body, totalled, units.scales, answers, is_whole),
        ),
        skipped=tuple(sorted(body.skipped, key=lambda skipped: skipped.row)),
        origin=table.origin,
        rows=tuple(row.number for row in body.entries),
        columns=table.columns,
    )
    return nested(flat, levels)


def _holds_numbers(key: str) -> bool:
    return key in NUMBERS or key in ("mtbf", "total_rate") or key.startswith(FACTOR)


def _settle_load(
    table: SheetTable, figures: dict[str, list[Reading]], scales: dict[str, Decimal]
) -> Iterator[Notice]:
    key, is_load = load_among_factors(figures, scales)
    if key and is_load and "load" not in figures:
        figures["load"], scales["load"] = figures.pop(key), scales.pop(key)
        table.columns["load"] = table.columns.pop(key)
    elif key and is_load is None:
        text = _("“{heading}” multiplies the base rate. If it is the load factor, pick it as that.")
        cause = text.format(heading=table.heading(key))
        yield Notice(Severity.WARNING, located(table.heading_cell(key), cause))


def _parts(
    table: SheetTable,
    body: Body,
    figures: dict[str, list[Reading]],
    scales: dict[str, Decimal],
    naming: list[int],
) -> tuple[list[Part], list[Notice]]:
    values = {
        key: list(_stored(key, column, scales[key]))
        for key, column in figures.items()
        if key != "total_rate"
    }
    checked: dict[str, list[Reading]] = {
        key: figures[key] for key in ("rate", "total_rate") if key in figures
    }
    gamma, groups = _gamma_in_heading(table), group_headings(table, body)
    parts, notices = [], []
    for index, row in enumerate(body.entries):
        if index % 1000 == 0:
            checkpoint(index / len(body.entries))
        read = {key: column[index] for key, column in values.items()}
        part, causes = _part(table, row, read, gamma, name_of(table, row, naming))
        part, cell_warnings = _with_class_and_count(table, row, part)
        if "kind" in table.columns:
            part, unknown = _with_kind(table, row, part)
            cell_warnings += unknown
        if row.number in groups and not part.description:
            part = replace(part, description=groups[row.number])
        stated = {key: column[index] for key, column in checked.items()}
        cell_warnings += product_warnings(part, stated, scales)
        parts.append(part)
        cell_warnings += row_warnings(table, row, part)
        if not causes and not cell_warnings:
            continue
        for severity, found in (
            (Severity.ERROR, causes.items()),
            (Severity.WARNING, cell_warnings),
        ):
            for key, cause in found:
                where = table.origin.cell(row.number, table.columns[key])
                notices.append(Notice(severity, located(where, cause), (index, _field(key))))
    return parts, notices


def _field(key: str) -> str:
    """The field of a part that a column bears on."""
    if key.startswith(FACTOR):
        return "factors"
    return "rate" if key in ("mtbf", "total_rate") else key


def _stored(key: str, column: list[Reading], scale: Decimal) -> Iterator[float | Unreadable | None]:
    # A list repeats its values, and equal cells share one reading.
    known: dict[int, float | Unreadable | None] = {}
    for reading in column:
        if id(reading) not in known:
            known[id(reading)] = (
                _value(key, reading, scale) if isinstance(reading, CellNumber) else reading
            )
        yield known[id(reading)]


def _value(key: str, figure: CellNumber, scale: Decimal) -> float | Unreadable | None:
    if figure.is_percent and key not in _MAY_HAVE_PERCENT_SIGN:
        return Unreadable(_("A percentage has no meaning in this column."))
    value = figure.number * (PERCENT if figure.is_percent else scale)
    try:
        number = NUMBERS.get(key, _POSITIVE).checked(float(value))
        return NUMBERS["rate"].checked(float(1 / value)) if key == "mtbf" else number
    except InputError as error:
        return Unreadable(str(error))


def _part(
    table: SheetTable,
    row: SheetRow,
    read: dict[str, float | Unreadable | None],
    gamma: float | None,
    name: str,
) -> tuple[Part, dict[str, str]]:
    """The part, and why each of its unread cells is so."""
    causes = {key: value.cause for key, value in read.items() if isinstance(value, Unreadable)}
    values: dict[str, Any] = read | dict.fromkeys(causes)
    gradual = values.pop("gradual_share", None)
    if values.get("gamma") is None and values.get("gamma_life") is not None:
        values["gamma"] = gamma
    for key in _TEXTS:
        if key in table.columns:
            values[key] = " ".join(row.text(table.columns[key]).split())
    if "module" in table.columns:
        values["module"] = row.text(table.columns["module"]) or None  # a name, until it is linked
    if "standby" in table.columns and not is_blank(text := row.text(table.columns["standby"])):
        values["standby"] = _spellings("standby").get(name_key(text))
        if values["standby"] is None:
            causes["standby"] = _("The standby must be hot or cold.")
    from_mtbf = values.pop("mtbf", None)
    if values.get("rate") is None:
        values["rate"] = from_mtbf
    else:
        causes.pop("mtbf", None)
    named = [(key, values.pop(key)) for key in _factor_keys(*read)]
    factors = tuple((key.removeprefix(FACTOR), value) for key, value in named if value is not None)
    text = row.text(table.columns.get("factors"))
    if factors or text:
        try:
            factors += parse_factors(text)
            check_factors(factors)
        except InputError as error:
            causes["factors" if text else FACTOR + max(factors, key=lambda f: f[1])[0]] = str(error)
    values.update(descriptions(table, row, name))
    part = Part(name, factors=factors, **values)
    if gradual is not None:
        if part.sudden_share is None:
            part = part.with_value("gradual_share", gradual)
        elif abs(part.sudden_share + gradual - 1) > _ROUNDING_OF_SHARES:
            causes["gradual_share"] = _("The sudden and gradual shares do not add up to 100 %.")
    for key in causes:
        part = part.with_unread(_field(key), row.text(table.columns[key]))
    return part, causes


@plain_cache(16)
def _factor_keys(*keys: str) -> list[str]:
    return [key for key in keys if key.startswith(FACTOR)]


@cache
def _spellings(field: str) -> dict[str, Any]:
    """The field's options by their keys, and by their labels in every language."""
    found: dict[str, Any] = {}
    for code in LANGUAGES:
        with language(code):
            if field == "kind":
                labels = {key: kind.label for key, kind in KINDS.items()}
            else:
                options = {"certainty": CERTAINTIES, "standby": STANDBY}.get(field, PART_CLASSES)
                labels = {key: _(label) for key, label in options.items()}
        found |= {name_key(text): key for key, label in labels.items() for text in (key, label)}
    return found


def _with_kind(table: SheetTable, row: SheetRow, part: Part) -> tuple[Part, list[tuple[str, str]]]:
    if is_blank(text := row.text(table.columns["kind"])):
        return part, []
    if not (kind := _spellings("kind").get(name_key(text))):
        return part, [("kind", _("The handbook has no kind “{kind}”.").format(kind=text))]
    how = row.text(table.columns.get("certainty"))
    certainty = None if is_blank(how) else _spellings("certainty").get(name_key(how), "guess")
    return replace(part, kind=kind, certainty=certainty), []


def _with_class_and_count(
    table: SheetTable, row: SheetRow, part: Part
) -> tuple[Part, list[tuple[str, str]]]:
    cell_warnings = []
    if not is_blank(text := row.text(table.columns.get("part_class"))):
        known = _spellings("part_class").get(name_key(text))
        part = replace(part, part_class=known or guessed_class(text))
        if part.part_class is None:
            cell_warnings.append(("part_class", _("“{text}” is no known class.").format(text=text)))
    if not part.designators or "quantity" in dict(part.unread):
        return part, cell_warnings
    listed = positions(part.designators)
    if part.quantity is None and listed:
        part = replace(part, quantity=len(listed))
    elif part.quantity is None:
        cause = _("The designators “{text}” cannot be counted. Give the quantity.")
        cell_warnings.append(("designators", cause.format(text=part.designators)))
    elif listed and len(listed) != part.quantity and looks_like_designators(part.designators):
        cause = _(
            "The quantity is {stated}, but the designators count {counted}. The quantity holds."
        )
        cell_warnings.append(("quantity", cause.format(stated=part.quantity, counted=len(listed))))
    return part, cell_warnings


def _gamma_in_heading(table: SheetTable) -> float | None:
    written = split_gamma(table.heading("gamma_life"))[0] if "gamma_life" in table.columns else None
    number = Decimal(written.replace(",", ".")) if written else 0
    return float(number if number < 1 else number * PERCENT) or None
