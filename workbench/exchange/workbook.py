"""Sections as an Excel workbook: a summary, then each section's values, tables and pictures."""

from collections.abc import Callable, Sequence
from functools import partial
from io import BytesIO
from pathlib import Path

from openpyxl import Workbook

from workbench import __version__
from workbench.analyses.section import Section, Table
from workbench.cancellation import checkpoint
from workbench.exchange.presentation import PARTS_TABLE, notice_line, numbered, side_by_side
from workbench.exchange.sheet_cells import shown, storable
from workbench.exchange.sheet_charts import write_charts
from workbench.exchange.sheet_pictures import write_diagram, write_heat_map
from workbench.exchange.sheet_values import write_side_by_side, write_values
from workbench.exchange.sheet_writer import SheetWriter
from workbench.files import write_atomically
from workbench.i18n import _
from workbench.notices import Notice, Severity
from workbench.study.document import Study

SUFFIX = ".xlsx"

_LONGEST_SHARED_TABLE = 60
_PROGRAM = f"APAA Workbench {__version__}"
_COLOURS = {Severity.ERROR: "FFB00020", Severity.WARNING: "FF8A5A00", Severity.NOTE: "FF404040"}


def write_workbook(
    title: str, sections: Sequence[Section], path: str | Path, study: Study | None = None
) -> None:
    title = title.strip() or _("Reliability calculation")
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.title, book.properties.creator = storable(title), _PROGRAM
    summary = SheetWriter(book, _("Summary"))
    first_sheets = []
    for number, section in enumerate(sections, 1):
        pause = partial(checkpoint, (number - 1) / len(sections))
        pause()
        count = len(book.sheetnames)
        _section(book, number, section, title, pause)
        first_sheets.append(next(iter(book.sheetnames[count:]), ""))
    _summary(summary, title, sections, first_sheets)
    content = BytesIO()
    book.save(content)
    checkpoint(1.0)
    write_atomically(path, content.getvalue())


def _summary(
    writer: SheetWriter, title: str, sections: Sequence[Section], first_sheets: Sequence[str]
) -> None:
    writer.title(title)
    writer.paragraph(_("Computed with {program}.").format(program=_PROGRAM))
    # Every section has the same columns, so that a model can be read down the page.
    whole = side_by_side([value for section in sections for value in section.values])
    for number, (section, link) in enumerate(zip(sections, first_sheets, strict=True), 1):
        writer.subtitle(f"{number}. {section.title}", link)
        for statement in section.statements:
            writer.paragraph(statement)
        write_side_by_side(writer, section.values, whole)
        _notices(writer, section.notices)
    writer.finish(title, portrait=not whole.has_requirements)


def _section(
    book: Workbook, number: int, section: Section, footer: str, pause: Callable[[], None]
) -> None:
    has_parts = section.table(PARTS_TABLE) is not None
    charts = [chart for chart in section.charts if chart.curves or chart.heat_map]
    # A few sentences with no values head the first table or chart, and take no page of their own.
    has_own_sheet = bool(section.values or section.notices) or (
        bool(section.statements) and (has_parts or not (section.tables or charts))
    )
    unsaid = list(section.statements)

    def sheet(name: str, *, takes_statements: bool = True) -> SheetWriter:
        pause()
        writer = SheetWriter(book, f"{number} {name}")
        writer.title(f"{number}. {section.title}")
        while unsaid and takes_statements:
            writer.paragraph(unsaid.pop(0))
        return writer

    if has_own_sheet:
        writer = sheet(section.title)
        write_values(writer, section.values)
        _notices(writer, section.notices)
        writer.finish(footer)
    if section.diagram:
        writer = sheet(_("Diagram"), takes_statements=False)
        write_diagram(writer, section.diagram, footer)
    for tables in _by_sheet(section.tables):
        writer = sheet(tables[0].title if len(tables) == 1 else _("Tables"))
        for table in tables:
            _table(writer, numbered(table), alone=len(tables) == 1)
        writer.finish(footer)
    if charts:
        writer = sheet(_("Charts"))
        write_charts(writer, charts, pause)
        writer.finish(footer, portrait=True)
    for chart in section.charts:
        if chart.heat_map:
            writer = sheet(chart.tab or chart.title)
            write_heat_map(writer, chart, chart.heat_map)
            writer.finish(footer)


def _by_sheet(tables: Sequence[Table]) -> list[list[Table]]:
    """A parts list stands alone so that it imports back, and a long table to repeat its header."""
    parts = [[table] for table in tables if table.key == PARTS_TABLE]
    computed = [table for table in tables if table.key != PARTS_TABLE]
    short = [table for table in computed if len(table.rows) <= _LONGEST_SHARED_TABLE]
    long = [[table] for table in computed if len(table.rows) > _LONGEST_SHARED_TABLE]
    return [group for group in (*parts, short, *long) if group]


def _table(writer: SheetWriter, table: Table, *, alone: bool) -> None:
    writer.subtitle(table.title)
    if alone:
        writer.repeat_header()
    rows = [
        [shown(cell, column.measure) for cell, column in zip(row, table.columns, strict=True)]
        for row in table.rows
    ]
    writer.table([column.heading for column in table.columns], rows, marked=table.marked)


def _notices(writer: SheetWriter, notices: Sequence[Notice]) -> None:
    for notice in notices:
        writer.paragraph(notice_line(notice), _COLOURS[notice.severity])
