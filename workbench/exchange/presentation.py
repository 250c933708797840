"""What all documents show in the same way: models side by side, formulas and notices."""

from collections.abc import Sequence
from dataclasses import dataclass

from workbench.analyses.notation import as_text
from workbench.analyses.section import Formula, Method, Value
from workbench.i18n import _
from workbench.notices import Notice, Severity
from workbench.parts.part import Model

ValueRow = dict[Model | None, Value]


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


def methods_of(row: ValueRow) -> str:
    """The row's one method, or else each model's."""
    if len({value.method for value in row.values()}) == 1:
        return first_of(row).method.label
    return "; ".join(f"{_heading(model)}: {value.method.label}" for model, value in row.items())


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
