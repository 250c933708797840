"""What an import would bring in, change and leave out, as tables."""

from collections.abc import Sequence
from typing import Any

from workbench.analyses.core.section import Cell, Column, Table
from workbench.common.field_specs import Caption, Choice, Link, Number, captions
from workbench.common.i18n import N_, _
from workbench.common.measures import PLAIN
from workbench.common.numerals import format_exact
from workbench.common.rows import Row
from workbench.importing.formats.cells import ROWS_PER_SHEET, column_letters
from workbench.importing.tables.table import SheetTable
from workbench.importing.tables.unheaded import filled_columns
from workbench.parts.part import Part
from workbench.parts.revision import RevisedRow
from workbench.study.schema.study import Study

from ..results.table_view import NumberText

MOST_ROWS = 200
_CHANGES = {
    "added": N_("added"),
    "removed": N_("removed"),
    "changed": N_("changed"),
    "kept": N_("differs, but is kept"),
}


def _text(study: Study, caption: Caption, value: Any) -> str:
    if isinstance(caption, Number):
        return NumberText(format_exact(value, caption.measure))
    if isinstance(caption, Choice):
        return _(caption.options.get(value, ""))
    if isinstance(caption, Link):
        unit = study.unit(value)
        return unit.name if unit else ""
    if isinstance(value, tuple):
        return "; ".join(f"{name} = {format_exact(number)}" for name, number in value)
    return str(value or "")


def rows_table(study: Study, rows: Sequence[Row], owners: Sequence[str]) -> Table:
    """The first rows as they were understood, in the columns that any of them fills."""
    shown = rows[:MOST_ROWS]
    owner: type = type(shown[0]) if shown else Row
    texts = {
        key: [
            dict(row.unread).get(key) or _text(study, caption, getattr(row, key)) for row in shown
        ]
        for key, caption in captions(owner).items()
    }
    filled = {key: caption for key, caption in captions(owner).items() if any(texts[key])}
    columns = [
        Column(key, _(each.label), getattr(each, "measure", PLAIN)) for key, each in filled.items()
    ]
    cells = [texts[key] for key in filled]
    if owners:
        columns.insert(0, Column("owner", _("Goes into")))
        cells.insert(0, list(owners[:MOST_ROWS]))
    return Table("rows", "", columns, list(zip(*cells, strict=True)))


def source_table(table: SheetTable | None, is_assigned: bool) -> Table:
    """The first rows as the file has them. Each column is headed by what it is read as."""
    if table is None:
        return Table("source", "", [], [])
    terms = table.vocabulary.terms if is_assigned else ()
    fields = {table.columns[term.key]: _(term.label) for term in terms if term.key in table.columns}
    filled, shown = filled_columns(table.sheet), table.sheet.rows[:MOST_ROWS]
    columns = [Column("row", _("Row"))]
    for at in filled:
        letters = column_letters(at)
        columns.append(Column(letters, f"{letters}: {fields[at]}" if at in fields else letters))
    rows = [[str(row.number % ROWS_PER_SHEET), *map(row.text, filled)] for row in shown]
    headings = {row.number for row in table.header.rows}
    marked = [at for at, row in enumerate(shown) if row.number in headings]
    return Table("source", "", columns, rows, marked)


def changes_table(study: Study, changes: Sequence[RevisedRow]) -> Table:
    labels = (_("Part"), _("What happens"), _("Column"), _("In the study"), _("In the file"))
    rows: list[list[Cell]] = []
    for change in changes:
        caption = captions(Part)[change.field]
        heading = caption.heading if isinstance(caption, Number) else _(caption.label)
        figures = (_text(study, caption, value) for value in (change.before, change.after))
        rows.append([change.name, _(_CHANGES[change.kind]), heading, *figures])
    return Table("changes", "", [Column(str(at), label) for at, label in enumerate(labels)], rows)
