"""Sections as an Excel workbook: contents and a summary, a sheet a section, and audit sheets."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from io import BytesIO
from pathlib import Path

from xlsxwriter import Workbook

from workbench import __version__
from workbench.analyses.core.answer import Showing
from workbench.analyses.core.chart import Chart
from workbench.analyses.core.registry import analysis_of
from workbench.analyses.core.section import Role, Section, Statement, Table
from workbench.analyses.verdict import verdict_of
from workbench.common.cancellation import checkpoint
from workbench.common.files import write_atomically
from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.common.places import exists, value_at
from workbench.exporting.presentation import (
    PARTS_TABLE,
    notice_line,
    numbered,
    side_by_side,
    with_errors_cut_off,
)
from workbench.exporting.verdict_table import verdict_section
from workbench.exporting.workbook.audit_array import array_obstacle, write_array_audit
from workbench.exporting.workbook.audit_module import module_obstacle, write_module_audit
from workbench.exporting.workbook.cells import Live, shown, storable
from workbench.exporting.workbook.charts import rows_for, write_charts
from workbench.exporting.workbook.module_settings import write_module_settings
from workbench.exporting.workbook.pictures import write_diagram, write_heat_map
from workbench.exporting.workbook.sheet_writer import SheetWriter
from workbench.exporting.workbook.sheets import gathered, name_of
from workbench.exporting.workbook.values import write_side_by_side, write_values
from workbench.study.schema.arrays import Array
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

SUFFIX = ".xlsx"

_LONGEST_SHARED_TABLE = 60
_WIDEST_WORDY = 24  # letters; wider columns would print too small
_PROGRAM = f"APAA Workbench {__version__}"
_COLOURS = {Severity.ERROR: "#B00020", Severity.WARNING: "#8A5A00", Severity.NOTE: "#404040"}


def write_workbook(
    title: str, sections: Sequence[Section], path: str | Path, study: Study | None = None
) -> None:
    """With the `study` that the sections came from, there are a verdict and audit sheets too."""
    title = title.strip() or _("Reliability calculation")
    book = _Book(title, study or Study(), sections)
    if study:
        sections = list(map(Showing.of(study).given(sections).shown, sections))
    sections = gathered(sections)
    for number, section in enumerate(sections, 1):
        book.add(number, section, partial(checkpoint, (number - 1) / len(sections)))
    content = book.finished(sections)
    checkpoint(1.0)
    write_atomically(path, content)


class _Book:
    def __init__(self, title: str, study: Study, whole: Sequence[Section]) -> None:
        self._title, self._study = title, study
        # An audit checks the figures of model E, whether or not the other sheets show them.
        self._whole = {section.key: section for section in whole}
        self._content = BytesIO()
        self._book = Workbook(self._content, {"in_memory": True})
        self._book.set_properties({"title": storable(title), "author": _PROGRAM})
        self._summary = SheetWriter(self._book, _("Summary"))
        self._contents: list[tuple[str, str]] = []
        self._first_sheets: dict[int, str] = {}
        # An audit sheet refers to those of the modules inside, so the innermost is filled first.
        self._audits: list[tuple[float, SheetWriter, Callable[[], None]]] = []
        self._totals: dict[str, Live] = {}

    def add(self, number: int, section: Section, pause: Callable[[], None]) -> None:
        def sheet(topic: str = "", subject: str = "") -> SheetWriter:
            pause()
            writer = SheetWriter(self._book, name_of(number, section, topic))
            heading = f"{number}. {section.title}"
            writer.title(heading)
            self._first_sheets.setdefault(number, writer.reference)
            self._contents.append((f"      {subject}" if subject else heading, writer.reference))
            return writer

        maps = {chart.key for chart in section.charts if chart.heat_map}
        mapped = [t for t in section.tables if maps & {column.key for column in t.columns}]
        printed = [table for table in section.tables if table not in mapped]
        # A parts list stands alone so that it imports back, and a long table to repeat its header.
        apart = [t for t in printed if t.key == PARTS_TABLE or len(t.rows) > _LONGEST_SHARED_TABLE]
        shared = [table for table in printed if table not in apart]
        charts = [chart for chart in section.charts if chart.curves or chart.heat_map]
        has_figures = bool(section.values or shared or mapped or charts)
        writer, obstacle = sheet(), self._obstacle(section)
        for text in filter(None, map(_worded, section.statements)):
            writer.paragraph(text)
        _notices(writer, section.notices)
        if obstacle:
            writer.paragraph(obstacle, _COLOURS[Severity.NOTE])
        if section.diagram and not has_figures:
            write_diagram(writer, section.diagram, self._title)
        else:
            write_values(writer, section.values)
            for table in shared:
                _table(writer, table)
            _charts_and_their_tables(writer, charts, mapped, pause)
            writer.finish(self._title)
            if section.diagram:
                write_diagram(sheet(_("diagram"), _("Diagram")), section.diagram, self._title)
        for table in apart:
            writer = sheet(_("parts") if table.key == PARTS_TABLE else _("table"), table.title)
            _table(writer, table, alone=True)
            if table.key == PARTS_TABLE and isinstance(unit := self._audited(section), Unit):
                write_module_settings(writer, self._study, unit)
            writer.finish(self._title)
        tabulated = {column.key for table in mapped for column in table.columns}
        for chart in section.charts:
            if chart.heat_map and chart.key not in tabulated:
                writer = sheet(chart.tab or chart.title, chart.title)
                write_heat_map(writer, chart, chart.heat_map, self._title)
        if obstacle == "":
            self._plan_audit(
                sheet(_("audit"), _("Audit with live formulas")), self._whole[section.key]
            )

    def finished(self, sections: Sequence[Section]) -> bytes:
        for _size, writer, fill in sorted(self._audits, key=lambda audit: audit[0]):
            checkpoint()
            fill()
            writer.finish(self._title)
        self._write_summary(sections)
        self._book.close()
        return self._content.getvalue()

    def _audited(self, section: Section) -> object:
        """The item whose life the section gives, if it does."""
        origin = section.origin
        is_life = analysis_of(origin.kind).gives_life and exists(self._study, origin.item)
        return value_at(self._study, origin.item) if is_life else None

    def _obstacle(self, section: Section) -> str | None:
        """Why the section has no audit sheet: empty if it has one, None if its kind never does."""
        item = self._audited(section)
        if isinstance(item, Unit) and item.law is None:
            return module_obstacle(self._study, item)
        if isinstance(item, Array):
            return array_obstacle(self._study, item)
        return None

    def _plan_audit(self, writer: SheetWriter, section: Section) -> None:
        study, totals, item = self._study, self._totals, self._audited(section)
        if isinstance(item, Unit):
            fill = partial(write_module_audit, writer, study, item, section, totals)
            self._audits.append((len(study.units_within([item.id])), writer, fill))
        elif isinstance(item, Array):
            fill = partial(write_array_audit, writer, study, item, section, totals)
            self._audits.append((math.inf, writer, fill))

    def _write_summary(self, sections: Sequence[Section]) -> None:
        writer = self._summary
        writer.title(self._title)
        writer.paragraph(_("Computed with {program}.").format(program=_PROGRAM))
        if self._study.item_places:
            verdict = verdict_section(verdict_of(self._study, sections))
            writer.subtitle(verdict.statements[0])
            for said in verdict.statements[1:]:
                is_doubt = said.role is Role.FINDING
                writer.paragraph(said, _COLOURS[Severity.ERROR if is_doubt else Severity.NOTE])
            for table in verdict.tables:
                _table(writer, table)
        if self._contents:
            writer.subtitle(_("Contents"))
        for text, sheet in self._contents:
            writer.link(text, sheet)
        # Every section has the same columns, so that a model can be read down the page.
        whole = side_by_side([value for section in sections for value in section.values])
        for number, section in enumerate(sections, 1):
            if section.values or section.notices:
                writer.subtitle(f"{number}. {section.title}", self._first_sheets[number])
                if (headline := section.headline) and (text := _worded(headline)):
                    writer.paragraph(text)
                write_side_by_side(writer, section.values, whole)
                _notices(writer, section.notices)
        writer.finish(self._title, portrait=not whole.has_requirements)


def _charts_and_their_tables(
    writer: SheetWriter, charts: Sequence[Chart], tables: Sequence[Table], pause: Callable[[], None]
) -> None:
    """The tables hold the heat maps' thousands of cells: they go below, and are not printed."""
    for table in tables:
        text = _("The table “{title}” is below the charts, and is not printed.")
        writer.paragraph(text.format(title=table.title))
    top = writer.row
    writer.row += rows_for(charts)
    for table in tables:
        _table(writer, table)
        writer.filter_last(len(table.rows), len(table.columns))
    if charts:
        writer.row = top
        write_charts(writer, charts, pause)


def _table(writer: SheetWriter, table: Table, *, alone: bool = False) -> None:
    table = numbered(with_errors_cut_off(table))
    writer.subtitle(table.title)
    if alone:
        writer.repeat_header()
    rows = [
        [shown(cell, column.measure) for cell, column in zip(row, table.columns, strict=True)]
        for row in table.rows
    ]
    headings = [column.heading for column in table.columns]
    widest = dict.fromkeys(range(len(headings)), _WIDEST_WORDY) if table.is_wordy else {}
    writer.table(headings, rows, marked=table.marked, widest=widest)


def _worded(statement: Statement) -> str:
    """A workbook has no fields to fill in or buttons to press."""
    return statement.signed if statement.role is Role.INVITATION else statement


def _notices(writer: SheetWriter, notices: Sequence[Notice]) -> None:
    for notice in notices:
        writer.paragraph(notice_line(notice), _COLOURS[notice.severity])
