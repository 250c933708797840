"""Leaves out of a table what its author has struck out, and says so."""

from operator import attrgetter

from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.importing.formats.cells import Kind, SheetRow, located
from workbench.importing.tables.table import SheetTable

_KIND, _STRUCK = attrgetter("kind"), attrgetter("struck")


def has_struck(row: SheetRow) -> bool:
    return Kind.STRUCK in map(_KIND, row.cells.values()) or any(map(_STRUCK, row.cells.values()))


def without_struck(
    table: SheetTable, row: SheetRow, label: int | None
) -> tuple[SheetRow | None, Notice]:
    """What stands of the row. A line through its name alone does not remove an entry."""

    def warning(cause: str) -> Notice:
        return Notice(Severity.WARNING, located(table.origin.row(row.number), cause))

    gone = {at for at, cell in row.cells.items() if cell.kind is Kind.STRUCK}
    own = {at for at, cell in row.cells.items() if cell.kind is not Kind.MERGED}
    read = own.intersection(table.columns.values()) or own
    if read <= gone or (label in gone and len(gone & read) > 1):
        return None, warning(_("The row is struck out, and was left out."))
    cells = {at: cell for at, cell in row.cells.items() if at not in gone or at == label}
    if label in gone:
        cause = _("The name is struck out but the figures are not, so the row was counted.")
    else:
        texts = (cell.text if at in gone else cell.struck for at, cell in row.cells.items())
        cause = _("Struck-out text was left out: {text}.").format(
            text="; ".join(filter(None, texts))
        )
    return row._replace(cells=cells), warning(cause)
