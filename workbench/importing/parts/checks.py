"""What an imported parts list is checked for, beyond each cell being readable."""

from collections.abc import Collection, Iterator

from workbench.common.i18n import N_, _
from workbench.common.notices import Notice, Severity
from workbench.importing.formats.cells import EMPTY, Kind, SheetRow, located
from workbench.importing.parts.headings import RATE_KEYS
from workbench.importing.parts.rates import factor_name
from workbench.importing.parts.units import SHARES
from workbench.importing.tables.body import Body, Skip
from workbench.importing.tables.table import SheetTable
from workbench.parts.part import Part
from workbench.parts.plausibility import unlikely_figures

_MISSING_COLUMN = {
    "name": N_("No column of part names was found."),
    "rate": N_("No column of operating failure rates was found, so they are all missing."),
}
_NO_NAMES = (Kind.ERROR, Kind.UNCOMPUTED, Kind.DATE)
_STANDS_FOR = {"name": ("name",), "rate": RATE_KEYS}


def table_warnings(
    table: SheetTable, body: Body, needs_rates: bool, explained: Collection[int]
) -> Iterator[Notice]:
    if encoding := table.sheet.guessed_encoding:
        cause = _("The file does not state its encoding. It was read as {encoding}.")
        yield Notice(Severity.NOTE, located(table.origin, cause.format(encoding=encoding)))
    for key, cause in _MISSING_COLUMN.items():
        if key == "rate" and (not needs_rates or "kind" in table.columns):
            continue
        if not any(found in table.columns for found in _STANDS_FOR[key]):
            yield Notice(Severity.WARNING, located(table.origin, _(cause)))
    filled = {column for row in body.entries for column in row.cells}
    for column in sorted(filled - set(table.columns.values())):
        heading = table.header.headings.get(column, "")
        if table.vocabulary.ignores(heading):
            continue
        severity = Severity.NOTE
        if column in explained:
            cause = _("The column “{heading}” was not read.").format(heading=heading)
        elif factor_name(heading) and ("rate" in table.columns or explained):
            severity = Severity.WARNING
            text = _("“{heading}” looks like a factor, but was not applied: no base rate is given.")
            if explained:
                text = _("“{heading}” was not applied: the sheet's own rates agree without it.")
            cause = text.format(heading=heading)
        elif heading and not explained and _may_be_factor(table, body, column):
            severity = Severity.WARNING
            text = _("“{heading}” was not read. If it is a factor, head it like Kp or Ke.")
            cause = text.format(heading=heading)
        elif heading:
            cause = _("The column “{heading}” was not read.").format(heading=heading)
        else:
            cause = _("A column with no heading was not read.")
        where = table.origin.cell(table.header.rows[0].number, column)
        yield Notice(severity, located(where, cause))
    for skipped in body.skipped:
        if skipped.reason is Skip.REMARK:
            cause = _("“{text}” has no figures, so it was taken for a remark and not for a part.")
            where = table.origin.row(skipped.row)
            yield Notice(Severity.WARNING, located(where, cause.format(text=skipped.text)))


def _may_be_factor(table: SheetTable, body: Body, column: int) -> bool:
    """Figures right of a base rate, where no stated rate would show that they are missed."""
    if "rate" in table.columns or column < table.columns.get("base_rate", column + 1):
        return False
    return any(
        row.text(column).strip("0123456789") in (",", ".") or row.text(column).isdecimal()
        for row in body.entries
    )


def row_warnings(table: SheetTable, row: SheetRow, part: Part) -> Iterator[tuple[str, str]]:
    """Fields that were read but look wrong, each with the cause."""
    if "name" in table.columns:
        name = row.cells.get(table.columns["name"], EMPTY)
        if not part.name:
            yield "name", _("The part has no name.")
        elif name.kind in _NO_NAMES:
            yield "name", _("The cell holds {text} instead of a name.").format(text=name.text)
    for notice in unlikely_figures(part):
        keys = (str(notice.place[0]), *(("mtbf",) if notice.place == ("rate",) else ()))
        # A figure with no cell of its own, such as the other share, is left to the module's page.
        key = next((key for key in keys if row.text(table.columns.get(key))), "")
        # A percent sign proves a share's unit, and so do two shares that make a whole.
        is_paired = key in SHARES and all(row.text(table.columns.get(each)) for each in SHARES)
        if key and not is_paired and "%" not in row.text(table.columns[key]):
            yield key, notice.text
