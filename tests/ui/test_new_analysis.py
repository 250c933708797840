"""An analysis that is defined in one file and registered reaches every output."""

import json
import math
from dataclasses import replace
from pathlib import Path

import docx
import median_life
import openpyxl
import pytest
from log_studies import plain_study
from start import ROOT

from workbench.analyses.core.analysis import FURTHER
from workbench.analyses.core.registry import ANALYSES, register
from workbench.analyses.study_jobs import analyse
from workbench.analyses.what_if.results import options
from workbench.common.field_specs import captions
from workbench.exporting import json_output
from workbench.exporting.report import write_report
from workbench.study.schema.note import Contents
from workbench.study.schema.sweeps import ResultKey, Span, Sweep
from workbench.study.storage import study_file

# One unit of mean 50 000 h.
STUDY, MEDIAN = plain_study(count=1, allowed=0), 50_000 * math.log(2)


@pytest.fixture(autouse=True)
def registered():
    register([median_life.MEDIAN])
    yield
    del ANALYSES["median"]


def test_it_has_a_page_in_the_window(launch, tmp_path):
    study_file.save(STUDY, tmp_path / "study.apaa")
    app = launch(tmp_path / "study.apaa")
    app.go_to("arrays", "a", "median")
    assert app.window.workspace.navigator.currentItem().text(0) == "Median life"
    assert app.shown("Array: median life", "Median life") == ["34 657 h"]
    assert "Half have failed by" in app.editor.findings[0].views["median:a"].words.text()


def test_it_is_in_the_json():
    sections = json.loads(json_output.render(analyse(STUDY)))["sections"]
    (section,) = (each for each in sections if each["key"] == "median:a")
    assert section["values"][0]["value"] == pytest.approx(MEDIAN)


def test_it_has_a_sheet_in_the_workbook(tmp_path):
    write_report(STUDY, tmp_path / "book.xlsx")
    book = openpyxl.load_workbook(tmp_path / "book.xlsx")
    (sheet,) = (each for each in book if each.title.endswith("Array · median"))
    assert pytest.approx(MEDIAN) in [cell for row in sheet.values for cell in row]


def test_it_has_a_clause_in_the_note(tmp_path):
    write_report(STUDY, tmp_path / "note.docx")
    lines = [each.text for each in docx.Document(tmp_path / "note.docx").paragraphs]
    text = "\n".join(lines).replace("\xa0", " ")
    order = ("Array and station calculation", "Array: median life", "Half have failed by 34 657 h.")
    found = [text.index(each) for each in (*order, "the median life, h")]
    assert found == sorted(found)


def test_it_can_be_swept():
    key = ResultKey("median:a", "median")
    assert key in [option.key for option in options(STUDY, {})]
    sweep = Sweep("s", "Sweep", key, Span(("units", "module-0", "law", "mean"), 1e4, 3e4), 3)
    curve = analyse(replace(STUDY, sweeps=(sweep,)))[-1].charts[0].curves[0]
    assert curve.y == pytest.approx(curve.x * math.log(2))


def test_a_kind_cannot_be_taken_twice():
    with pytest.raises(ValueError, match="median"):
        register([replace(median_life.MEDIAN)])


def test_every_record_names_a_chapter_that_the_note_has():
    assert {each.note.chapter for each in ANALYSES.values()} <= {"", FURTHER, *captions(Contents)}


def test_the_manual_shows_this_file():
    source = Path(median_life.__file__).read_text("utf-8")
    assert source in (ROOT / "docs" / "development" / "architecture.md").read_text("utf-8")
