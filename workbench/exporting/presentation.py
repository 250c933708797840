"""What all documents show in the same way: values, verdicts, tables, formulas and notices."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product

from workbench.analyses.core.notation import as_text
from workbench.analyses.core.section import Cell, Column, Formula, Method, Table, Value
from workbench.common.i18n import _
from workbench.common.measures import PERCENT
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import (
    INTERVAL_SIGN,
    format_number,
    format_quantity,
    format_with_error,
)
from workbench.parts.part import Model

ValueRow = dict[Model | None, Value]
PARTS_TABLE = "parts"

# The Pareto chart and the messages name these tables' rows by number.
_NUMBERED_TABLES = (PARTS_TABLE, "calibration")


@dataclass(frozen=True, slots=True)
class ValueGrid:
    """A column for each model that occurs, after one for the values that have no model."""

    models: list[Model | None]
    rows: list[ValueRow]

    @property
    def headings(self) -> list[str]:
        return [_heading(model) for model in self.models]

    @property
    def is_exact(self) -> bool:
        return all(value.method is Method.EXACT for row in self.rows for value in row.values())

    @property
    def has_requirements(self) -> bool:
        return any(value.requirement for row in self.rows for value in row.values())


def _heading(model: Model | None) -> str:
    return _("Value") if model is None else model.label


def side_by_side(values: Sequence[Value]) -> ValueGrid:
    rows: list[ValueRow] = []
    open_rows: dict[object, ValueRow] = {}
    for value in values:
        # A row has one label and one unit, so values that differ in either stay apart.
        kind = (value.key, value.label, value.measure)
        if kind not in open_rows or value.model in open_rows[kind]:
            open_rows[kind] = {}
            rows.append(open_rows[kind])
        open_rows[kind][value.model] = value
    used = {value.model for value in values}
    return ValueGrid([model for model in (None, *Model) if model in used], rows)


def first_of(row: ValueRow) -> Value:
    return next(iter(row.values()))


def said_of(row: ValueRow, wording: Callable[[Value], str], joint: str = "; ") -> str:
    """The one wording that holds for the whole row, or else each model's."""
    texts = {model: wording(value) for model, value in row.items()}
    if len(set(texts.values())) == 1:
        return next(iter(texts.values()))
    return joint.join(f"{_heading(model)}: {text}" for model, text in texts.items() if text)


def methods_of(row: ValueRow) -> str:
    return said_of(row, lambda value: value.method.label)


def numbered(table: Table) -> Table:
    """The table with row numbers in front, if its rows are referred to by number."""
    if table.key not in _NUMBERED_TABLES:
        return table
    rows = [[number, *row] for number, row in enumerate(table.rows, 1)]
    return replace(table, columns=[Column("row", _("No.")), *table.columns], rows=rows)


def value_text(value: Value, *, with_unit: bool = True) -> str:
    """The result as it is read: its words, or its number with any simulation error."""
    if value.text:
        return value.text
    if (
        value.key.startswith(("survival", "mean_survival", "readiness", "availability"))
        and value.error is None
        and format_number(value.number) == "1"
    ):
        return "≈\N{NO-BREAK SPACE}1"  # nothing is certain to work
    write = format_quantity if with_unit else format_number
    if value.number is None or value.error is None or not math.isfinite(value.number):
        return write(value.number, value.measure)
    both = format_with_error(value.number, value.error, value.measure, value.is_probability)
    if not with_unit or not value.measure.symbol:
        return both
    gap = "·" if value.measure.symbol.startswith("10") else "\N{NO-BREAK SPACE}"
    return f"{both if is_cut_off(value) else f'({both})'}{gap}{value.measure.label}"


def is_cut_off(value: Value) -> bool:
    """Whether its interval is given by the ends, since ± would take it past 0 or 1."""
    if not value.is_probability or value.number is None or value.error is None:
        return False
    return INTERVAL_SIGN in format_with_error(value.number, value.error, value.measure, True)


def interval_text(value: Value) -> str:
    """Such as "99.05 … 100", in the shown unit."""
    return INTERVAL_SIGN.join(format_number(end, value.measure) for end in value.interval or ())


def margin_of(value: Value) -> float | None:
    """None also where the requirement leaves nothing to take a share of, such as a limit of 0."""
    try:
        margin = value.margin
    except ZeroDivisionError:
        return None
    return margin if margin is not None and math.isfinite(margin) else None


def verdict_text(value: Value, *, with_margin: bool = True) -> str:
    """Such as "met, margin 12 %"; empty if nothing is required."""
    if value.requirement is None:
        return ""
    if not value.is_known:
        return _("not checked")
    if value.is_in_doubt:
        return _("not confirmed")
    if value.is_met and value.is_provisional:
        return _("met on assumed figures")
    margin = margin_of(value)
    # A margin below −100 % says less than the two figures do.
    if margin is None or margin < -1 or not with_margin:
        return _("met") if value.is_met else _("not met")
    wording = _("met, margin {margin}") if value.is_met else _("not met, margin {margin}")
    return wording.format(margin=format_quantity(margin, PERCENT, digits=3))


def formula_lines(formula: Formula | None) -> list[str]:
    forms = (formula.symbols, formula.with_numbers) if formula else ()
    return [as_text(form) for form in forms if form]


def notice_line(notice: Notice) -> str:
    wordings = {
        Severity.ERROR: _("Error: {text}"),
        Severity.WARNING: _("Warning: {text}"),
        Severity.NOTE: _("Note: {text}"),
    }
    return wordings[notice.severity].format(text=notice.text)


def _estimate(number: float, error: float, column: Column) -> Value:
    return Value("", "", number, column.measure, error=error, is_probability=column.is_probability)


def with_errors_cut_off(table: Table) -> Table:
    """An error that would take a probability past 0 or 1 gives way to the interval's ends."""
    bounded = [at for at, column in enumerate(table.columns) if column.is_probability]
    if not bounded:
        return table
    rows = [list(row) for row in table.rows]
    for row, at in product(rows, bounded):
        number, error = row[at - 1 : at + 1]
        if isinstance(number, float) and isinstance(error, float):
            value = _estimate(number, error, table.columns[at])
            row[at] = interval_text(value) if is_cut_off(value) else error
    return replace(table, rows=rows)


def with_errors_joined(table: Table) -> Table:
    """For reading: each simulated figure and its error in one cell, as "12.3 ± 0.4"."""
    if not any(column.is_error for column in table.columns):
        return table
    rows = []
    for row in table.rows:
        cells: list[Cell] = []
        for cell, column in zip(row, table.columns, strict=True):
            if not column.is_error:
                cells.append(cell)
            elif isinstance(cell, float) and isinstance(cells[-1], float):
                cells[-1] = value_text(_estimate(cells[-1], cell, column), with_unit=False)
        rows.append(cells)
    return replace(table, columns=[each for each in table.columns if not each.is_error], rows=rows)
