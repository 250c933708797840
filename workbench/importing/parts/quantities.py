"""The quantities that a list leaves open: missing ones, and those written like 1,000."""

from collections.abc import Sequence
from decimal import Decimal

from workbench.common.i18n import N_, _
from workbench.common.notices import Notice, Severity
from workbench.importing.formats.cells import SheetRow, located
from workbench.importing.tables.designators import positions
from workbench.importing.tables.numbers import CellNumber, Reading, doubtful_mark, figure_in
from workbench.importing.tables.questions import DECIMAL_MARK, Answers, Topic
from workbench.importing.tables.table import SheetTable

MISSING_QUANTITY = Topic(
    "missing-quantity",
    N_("the quantities, if no column gives them"),
    {"one": N_("1 each: every row is one part"), "empty": N_("Leave the quantities empty")},
)
QUANTITY_MARK = Topic(
    "quantity-mark",
    N_("what the mark means in a quantity such as 1,000"),
    {
        "thousands": N_("Thousands: 1,000 is a thousand pieces"),
        "decimal": N_("Decimals: 1,000 is one piece"),
    },
)


def ask_about_thousands(table: SheetTable, rows: Sequence[SheetRow], answers: Answers) -> None:
    """The decimal commas of the rates do not show that a count of 1,000 is one piece."""
    at = table.columns.get("quantity")
    if QUANTITY_MARK.key in answers:
        QUANTITY_MARK.answer(answers)  # a preview goes on offering the choice
    elif at is not None and DECIMAL_MARK.key not in answers:
        doubtful = set(filter(doubtful_mark, {row.cells.get(at) for row in rows}))
        for row in rows if doubtful else ():
            if row.cells.get(at) in doubtful:
                listed = positions(row.text(table.columns.get("designators")))
                if len(listed or ()) != figure_in(row, at):
                    text = _("The quantity “{text}” can be read in two ways. Which is meant?")
                    where = table.origin.cell(row.number, at)
                    raise QUANTITY_MARK.question(located(where, text.format(text=row.text(at))))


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
