"""What the audit sheets share: input cells, and formulas beside the program's own figures."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from workbench.analyses.core.section import Cell, Section, Value
from workbench.analyses.life.life_results import gamma_key, gamma_label
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PER_MILLION_HOURS
from workbench.exporting.workbook.cells import Entry, InputCell, Live, shown
from workbench.exporting.workbook.sheet_writer import SheetWriter
from workbench.parts.part import Model
from workbench.study.schema.units import Unit

MILLION = 1_000_000  # rates are shown per million hours
_GAMMA_KEY = "gamma_life_"


class AuditRow(NamedTuple):
    """The formula's `value` and the program's `figure` are in the unit that `label` names."""

    label: str
    formula: str
    value: float | None
    figure: Cell


def introduce(writer: SheetWriter) -> None:
    writer.paragraph(
        _(
            "Constant rates (model E), as live formulas. Blue figures on yellow are inputs: change "
            "one and the formulas follow, while the program's figures and the other sheets stay. "
            "An empty input gives an error, never a zero."
        )
    )


def write_inputs(writer: SheetWriter, inputs: Sequence[tuple[str, Entry]]) -> list[str]:
    """Returns each input's address."""
    writer.skip()
    first = writer.row + 1
    writer.table([_("Input"), _("Value")], inputs, pattern="General")
    return [f"$B${row}" for row in range(first, writer.row)]


def write_checks(writer: SheetWriter, checks: Sequence[AuditRow]) -> None:
    """The formulas go down column B, from the row that `first_check_row` tells."""
    rows: list[list[Entry]] = [
        [label, Live(formula, value), figure, difference(f"B{row}", f"C{row}", value, figure)]
        for row, (label, formula, value, figure) in enumerate(checks, first_check_row(writer))
    ]
    writer.skip()
    headings = [_("Result"), _("By formula"), _("By the program"), _("Relative difference")]
    writer.table(headings, rows, pattern="General")


def first_check_row(writer: SheetWriter) -> int:
    return writer.row + 2


def difference(live: str, figure: str, found: float | None, stated: Cell) -> Live:
    """Between the cells `live` and `figure`, which hold `found` and `stated`."""
    formula = f'=IF(COUNT({live},{figure})=2,IF({figure}=0,{live},{live}/{figure}-1),"")'
    if found is None or not math.isfinite(found) or not isinstance(stated, int | float):
        return Live(formula, None, "0.0E+00")
    return Live(formula, found / stated - 1 if stated else found, "0.0E+00")


def given(address: str) -> str:
    """The cell's number. A spreadsheet would take an empty cell for zero."""
    return f"IF(ISNUMBER({address}),{address},NA())"


def number_in(entry: InputCell | Live) -> float:
    """What `given` makes of the cell."""
    return entry.value if isinstance(entry.value, int | float) else math.nan


def quotient(above: float, below: float) -> float:
    return above / below if below else math.inf


def figure_of(section: Section, key: str) -> Cell:
    value = next((each for each in _under_e(section) if each.key == key), None)
    return None if value is None else shown(value.number, value.measure)


def gamma_checks(
    section: Section, gammas: Sequence[float], formula: Callable[[float], tuple[str, float]]
) -> list[AuditRow]:
    keys = [each.key for each in _under_e(section) if each.key.startswith(_GAMMA_KEY)]
    stated = {float(key.removeprefix(_GAMMA_KEY)) for key in keys}
    return [
        AuditRow(HOURS.heading(gamma_label(g)), *formula(g), figure_of(section, gamma_key(g)))
        for g in sorted({*gammas, *stated})
    ]


def is_exponential(unit: Unit) -> bool:
    """Under model E, and leaving aside the modules inside it."""
    return unit.law is None or unit.law.family in ("exponential", "rate")


def typed_rate(unit: Unit) -> InputCell:
    """An exponential typed unit's rate, per million hours."""
    assert unit.law is not None
    rate = unit.law.rate if unit.law.family == "rate" else unit.law.mean and 1 / unit.law.mean
    return InputCell(shown(rate, PER_MILLION_HOURS))


def _under_e(section: Section) -> list[Value]:
    return [value for value in section.values if value.model in (Model.E, None)]
