"""The quantities of a list that has rates and nothing to count its parts by."""

from decimal import Decimal

from workbench.common.i18n import N_, _
from workbench.common.notices import Notice, Severity
from workbench.importing.formats.cells import located
from workbench.importing.tables.numbers import CellNumber, Reading
from workbench.importing.tables.questions import Answers, Topic
from workbench.importing.tables.table import SheetTable

MISSING_QUANTITY = Topic(
    "missing-quantity",
    N_("the quantities, if no column gives them"),
    {"one": N_("1 each: every row is one part"), "empty": N_("Leave the quantities empty")},
)


def settle_quantities(
    table: SheetTable,
    count: int,
    figures: dict[str, list[Reading]],
    scales: dict[str, Decimal],
    answers: Answers,
) -> list[Notice]:
    """Adds a column of ones to `figures` if the user says so."""
    has_rates = figures.keys() & {"rate", "base_rate", "mtbf"}
    if table.columns.keys() & {"quantity", "designators"} or "quantity" in figures:
        return []
    answer = MISSING_QUANTITY.answer(answers)
    if answer is None and has_rates:
        text = _(
            "No column of quantities was found. Is every row one part? "
            "If a column does hold the quantities, assign it."
        )
        raise MISSING_QUANTITY.question(located(table.origin, text))
    if answer != "one":
        cause = _("No column of quantities was found, so they are all missing.")
        return [Notice(Severity.WARNING, located(table.origin, cause))]
    figures["quantity"], scales["quantity"] = [CellNumber(Decimal(1))] * count, Decimal(1)
    cause = _("No column gives the quantities. Every row was counted as one part, as answered.")
    return [Notice(Severity.NOTE, located(table.origin, cause))]
