"""A section's values in a workbook: side by side in the summary, and in full on its own sheet."""

from collections.abc import Callable, Sequence

from workbench.analyses.core.requirement_words import requirement_text
from workbench.analyses.core.section import Cell, Value
from workbench.common.i18n import _
from workbench.common.measures import PERCENT
from workbench.common.numerals import NO_VALUE, format_number
from workbench.exporting.presentation import (
    ValueGrid,
    first_of,
    formula_lines,
    interval_text,
    is_cut_off,
    margin_of,
    said_of,
    side_by_side,
    verdict_text,
)
from workbench.exporting.workbook.cells import shown
from workbench.exporting.workbook.sheet_writer import SheetWriter

_WIDEST_LABEL, _WIDEST_WORDS, _WIDEST_VERDICT = 48, 24, 36


def write_side_by_side(writer: SheetWriter, values: Sequence[Value], whole: ValueGrid) -> None:
    """The columns are those of `whole`, which holds the values of every section."""
    remarks: dict[str, Callable[[Value], str]] = {}
    if not whole.is_exact:
        remarks[_("Method")] = _method_with_error
    if whole.has_requirements:
        remarks |= {_("Required"): requirement_text, _("Verdict"): verdict_text}
    rows: list[list[Cell]] = []
    for row in side_by_side(values).rows:
        first = first_of(row)
        results = [_result(row[model]) if model in row else None for model in whole.models]
        said = [said_of(row, wording, "\n") for wording in remarks.values()]
        rows.append([first.label, first.measure.label, *results, *said])
    if rows:
        headings = [_("Result"), _("Measured in"), *whole.headings, *remarks]
        widest = dict.fromkeys(range(len(headings)), _WIDEST_WORDS) | {0: _WIDEST_LABEL}
        if whole.has_requirements:
            widest[len(headings) - 1] = _WIDEST_VERDICT
        writer.table(headings, rows, mixed=True, widest=widest)


def write_values(writer: SheetWriter, values: Sequence[Value]) -> None:
    """A row for each value. A column that none of them fills is left out."""
    if not values:
        return
    records = [_record(value) for row in side_by_side(values).rows for value in row.values()]
    headings = [key for key in records[0] if any(each[key] not in (None, "") for each in records)]
    writer.skip()
    rows = [[record[heading] for heading in headings] for record in records]
    widest = {0: _WIDEST_LABEL, headings.index(_("Value")): _WIDEST_WORDS}
    writer.table(headings, rows, mixed=True, widest=widest)


def _record(value: Value) -> dict[str, Cell]:
    required, measure = value.requirement, value.measure
    limit = shown(required.limit, measure) if required else None
    is_ceiling = required is not None and required.is_ceiling
    return {
        _("Result"): value.label,
        _("Model"): value.model.label if value.model else None,
        _("Value"): _result(value),
        _("± at 95 % confidence"): None if is_cut_off(value) else shown(value.error, measure),
        _("95 % interval"): interval_text(value) if is_cut_off(value) else None,
        _("Required at least"): None if is_ceiling else limit,
        _("Required at most"): limit if is_ceiling else None,
        _("Measured in"): measure.label,
        _("Verdict"): verdict_text(value, with_margin=False),
        PERCENT.heading(_("Margin")): shown(margin_of(value), PERCENT),
        _("Method"): value.method.label,
        _("Formula"): "\n".join(formula_lines(value.formula)),
    }


def _result(value: Value) -> Cell:
    result = value.text or shown(value.number, value.measure)
    return NO_VALUE if result is None else result


def _method_with_error(value: Value) -> str:
    if value.error is None:
        return value.method.label
    if is_cut_off(value):
        return f"{value.method.label}, {interval_text(value)}"
    return f"{value.method.label}, ± {format_number(value.error, value.measure, digits=2)}"
