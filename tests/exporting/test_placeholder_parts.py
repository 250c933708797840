"""A part that only a scenario has is reported with the scenarios, and nowhere else."""

from dataclasses import replace

from openpyxl import load_workbook
from thesis_module import PARTS, STUDY

from workbench.analyses.study_jobs import analyse
from workbench.common.places import with_value
from workbench.exporting.note.content.compose import compose
from workbench.exporting.report import write_report
from workbench.parts.part import Part
from workbench.study.schema.scenarios import Change, Scenario

ROWS = ("units", "unit-1", "parts")
CHANGES = Change((*ROWS, 9, "quantity"), 2), Change((*ROWS, 9, "rate"), 5e-7)
WITH_FAN = replace(
    with_value(STUDY, ROWS, (*PARTS, Part("Blower", 0))),
    arrays=(),
    scenarios=(Scenario("s", "Cooled", CHANGES),),
)


def test_the_sections():
    assert [each.key for each in analyse(WITH_FAN) if "Blower" in repr(each)] == ["scenarios"]


def test_the_note():
    written = repr(compose(WITH_FAN, {})[0].blocks)
    assert written.count("Blower") == written.count("› Blower ›") >= len(CHANGES)


def test_the_workbook(tmp_path):
    write_report(WITH_FAN, tmp_path / "results.xlsx")
    sheets = load_workbook(tmp_path / "results.xlsx")
    cells = [cell for sheet in sheets for row in sheet.values for cell in row]
    named = [cell for cell in cells if "Blower" in str(cell)]
    assert [cell.split(" › ")[-1] for cell in named] == ["Quantity", "Failure rate"]
