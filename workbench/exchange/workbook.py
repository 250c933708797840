"""Sections as an Excel workbook: a summary, then each section's values, tables and charts."""

from collections.abc import Sequence
from io import BytesIO
from pathlib import Path

from openpyxl import Workbook

from workbench import __version__
from workbench.analyses.section import Cell, Section, Table, Value
from workbench.cancellation import checkpoint
from workbench.exchange.presentation import (
    first_of,
    formula_lines,
    methods_of,
    notice_line,
    side_by_side,
)
from workbench.exchange.sheet_cells import shown, storable
from workbench.exchange.sheet_charts import write_charts
from workbench.exchange.sheet_writer import SheetWriter
from workbench.files import write_atomically
from workbench.i18n import _
from workbench.notices import Notice, Severity
from workbench.numerals import NO_VALUE

SUFFIX = ".xlsx"

_PARTS = "parts"
_PROGRAM = f"APAA Workbench {__version__}"
_COLOURS = {Severity.ERROR: "FFB00020", Severity.WARNING: "FF8A5A00", Severity.NOTE: "FF404040"}


def write_workbook(title: str, sections: Sequence[Section], path: str | Path) -> None:
    title = title.strip() or _("Reliability calculation")
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.title, book.properties.creator = storable(title), _PROGRAM
    _summary(SheetWriter(book, _("Summary")), title, sections)
    for number, section in enumerate(sections, 1):
        checkpoint((number - 1) / len(sections))
        _section(book, number, section, title)
    content = BytesIO()
    book.save(content)
    write_atomically(path, content.getvalue())


def _summary(writer: SheetWriter, title: str, sections: Sequence[Section]) -> None:
    writer.title(title)
    writer.paragraph(_("Computed with {program}.").format(program=_PROGRAM))
    # Every section has the same columns, so that a model can be read down the page.
    whole = side_by_side([value for section in sections for value in section.values])
    headings = [_("Result"), _("Unit"), *whole.headings, *([] if whole.is_exact else [_("Method")])]
    for number, section in enumerate(sections, 1):
        writer.subtitle(f"{number}. {section.title}")
        rows: list[list[Cell]] = []
        for row in side_by_side(section.values).rows:
            first = first_of(row)
            numbers = [_number(row[model]) if model in row else None for model in whole.models]
            rows.append([first.label, first.measure.label, *numbers, methods_of(row)])
        if rows:
            writer.table(headings, rows, mixed=True)
        _notices(writer, section.notices)
    writer.finish(title, portrait=True)


def _section(book: Workbook, number: int, section: Section, footer: str) -> None:
    def sheet(name: str) -> SheetWriter:
        writer = SheetWriter(book, f"{number} {name}")
        writer.title(f"{number}. {section.title}")
        return writer

    if section.values or section.notices:
        writer = sheet(section.title)
        _values(writer, section.values)
        _notices(writer, section.notices)
        writer.finish(footer)
    for table in section.tables:
        if table.key == _PARTS:
            # Nothing but titles shares its sheet, so the list imports back as it stands.
            writer = sheet(table.title)
            _table(writer, table, alone=True)
            writer.finish(footer)
    if tables := [table for table in section.tables if table.key != _PARTS]:
        writer = sheet(tables[0].title if len(tables) == 1 else _("Tables"))
        for table in tables:
            _table(writer, table, alone=len(tables) == 1)
        writer.finish(footer)
    if charts := [chart for chart in section.charts if chart.curves]:
        writer = sheet(_("Charts"))
        write_charts(writer, charts)
        writer.finish(footer, portrait=True)


def _number(value: Value) -> Cell:
    number = shown(value.number, value.measure)
    return NO_VALUE if number is None else number


def _values(writer: SheetWriter, values: Sequence[Value]) -> None:
    if not values:
        return
    rows: list[list[Cell]] = [
        [
            value.label,
            value.model.label if value.model else None,
            _number(value),
            value.measure.label,
            value.method.label,
            "\n".join(formula_lines(value.formula)),
        ]
        for row in side_by_side(values).rows
        for value in row.values()
    ]
    writer.skip()
    writer.repeat_header()
    headings = [_("Result"), _("Model"), _("Value"), _("Unit"), _("Method"), _("Formula")]
    writer.table(headings, rows, mixed=True)
    writer.skip()


def _table(writer: SheetWriter, table: Table, *, alone: bool) -> None:
    writer.subtitle(table.title)
    if alone:
        writer.repeat_header()
    rows = [
        [shown(cell, column.measure) for cell, column in zip(row, table.columns, strict=True)]
        for row in table.rows
    ]
    writer.table([column.heading for column in table.columns], rows)


def _notices(writer: SheetWriter, notices: Sequence[Notice]) -> None:
    for notice in notices:
        writer.paragraph(notice_line(notice), _COLOURS[notice.severity])
