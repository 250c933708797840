"""Notices on the cells of a table, worded so that they can stand alone."""

from collections.abc import Iterator, Sequence

from workbench.common.errors import Place
from workbench.common.field_specs import captions
from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.common.rows import Row


def in_row(notice: Notice, table: Place, index: int, row: Row) -> Notice:
    """`notice` has the field as its place, and `table` is the place of the rows."""
    field = str(notice.place[0])
    owner: type = type(row)
    caption = row.numbers().get(field) or captions(owner).get(field)
    name = getattr(row, "name", "")
    text = _("Row {row} ({name}), “{column}”") if name else _("Row {row}, “{column}”")
    where = text.format(row=index + 1, name=name, column=_(caption.label) if caption else field)
    return notice.under(*table, index, where=where)


def unread_cells(table: Place, rows: Sequence[Row]) -> Iterator[Notice]:
    for index, row in enumerate(rows):
        for field, _text in row.unread:
            yield in_row(Notice(Severity.ERROR, row.why_unread(field), (field,)), table, index, row)
