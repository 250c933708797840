"""Predicted rates in the outputs: their working, their share of the verdict, and doubts."""

import json
import math
from dataclasses import replace

import docx
import openpyxl
import pytest

from workbench.analyses.core.answer import Showing
from workbench.analyses.criteria import ARRAY_LIFE
from workbench.analyses.study_jobs import analyse
from workbench.analyses.summary import main_results, summary_of
from workbench.analyses.units import RATE_WORKING, UNIT_LIFE
from workbench.analyses.units.working import runs_text
from workbench.analyses.verdict import Conclusion, verdict_of
from workbench.cli import main
from workbench.common.places import with_value
from workbench.exporting.report import write_report
from workbench.exporting.workbook.book import write_workbook
from workbench.parts.conditions import Conditions
from workbench.parts.part import Part
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit
from workbench.study.storage import study_file

GF = Conditions("GF", "GF")
# In GF the handbook gives a fuse 0.02 and an isolator 0.2 per million hours.
FUSE, ISOLATOR = Part("F1", 1, kind="fuse"), Part("W1", 1, kind="ferrite_isolator")
GAN = Part("GaN", 1, 1e-8, temperature=200.0, reference_temperature=150.0, activation_energy=1.8)
AMPLIFIER = Part("PA", 1, kind="mmic_power")


def board(*parts):
    return Study(units=(Unit("board", "Board", parts, conditions=GF),))


def in_array(study):
    level = ArrayLevel("Channel", 10, module="board")
    array = Array("array", "Panel", (level,), requirements=Requirements(mean_life=100.0))
    return replace(study, arrays=(array,))


def lives(study):
    return [job.run() for job in UNIT_LIFE.jobs(study)]


def note_of(study, folder):
    for chapter in ("diagram", "arrays"):  # their pictures are slow to draw
        study = with_value(study, ("note", "contents", chapter), False)
    write_report(study, folder / "note.docx", "en")
    note = docx.Document(folder / "note.docx")
    rows = [[c.text for c in row.cells] for table in note.tables for row in table.rows]
    return "\n".join(each.text for each in note.paragraphs).replace("\xa0", " "), rows


def test_the_working_gives_each_factor_and_what_was_assumed():
    hole = Part("Hole", 4, kind="not_counted")
    (job,) = RATE_WORKING.jobs(board(Part("Typed", 1, 1e-7), ISOLATOR, GAN, hole))
    section = job.run()
    found = section.table("predicted")
    (row,) = (dict(zip((c.key for c in found.columns), r, strict=True)) for r in found.rows)
    assert (row["row"], row["section"], row["formula"]) == (2, "23.1", "λ = λb · πE")
    assert (row["factors"], row["given"]) == ("λb = 0.1; πE = 2", "")
    assert "10\xa0W" in row["assumed"] and row["status"] == "two or more transcriptions agree"
    assert row["predicted"] == pytest.approx(2e-7)
    assert section.table("moved").column("factor") == [pytest.approx(184.3, abs=0.05)]
    assert section.table("not_counted").rows == [[4, "Hole", 4]]


def test_a_rate_stated_for_an_ambient_is_shown_at_the_parts_own_temperatures():
    study = board(Part("IC", 1, 1e-8, rise=15.0, activation_energy=0.7))
    heat = Conditions(ambient=70.0, reference_temperature=25.0)
    (job,) = RATE_WORKING.jobs(with_value(study, ("units", "board", "conditions"), heat))
    (row,) = job.run().table("moved").rows
    factor = math.exp(0.7 / 8.617e-5 * (1 / 313.15 - 1 / 358.15))
    assert (row[3], row[4], row[6]) == (40, 85, pytest.approx(factor))


def test_a_list_of_typed_rates_has_no_working_and_no_shares():
    study = board(Part("Typed", 1, 1e-7, kind="fuse"))
    assert not list(RATE_WORKING.jobs(study))
    assert not verdict_of(study, lives(study)).bases


def test_the_shares_count_every_piece_of_the_system():
    inner = Unit("inner", "Inner", (replace(ISOLATOR, certainty="guess"),), conditions=GF)
    supply = Unit("supply", "Supply", law=TypedLaw(mean=1e6))
    likely = replace(FUSE, quantity=5, certainty="likely")
    study = board(likely, Part("Typed", 1, 3e-7), Part("", 2, module="inner", reserve=1))
    levels = (ArrayLevel("Row", 2, supply="supply"), ArrayLevel("Channel", 5, module="board"))
    study = replace(
        study, units=(*study.units, inner, supply), arrays=(Array("array", "Panel", levels),)
    )
    (basis,) = verdict_of(study, lives(study)).bases
    total = 10 * (0.1 + 0.3 + 3 * 0.2) + 2 * 1
    assert basis.item == ("arrays", "array")
    shares = (basis.predicted, basis.guessed, basis.likely)
    assert shares == pytest.approx((7 / total, 6 / total, 1 / total))
    assert "58.3\xa0%" in basis.sentence and "50\xa0% rests on guessed" in basis.sentence


def test_no_share_is_given_while_a_rate_is_missing():
    study = board(FUSE, Part("Unknown", 1))
    assert not verdict_of(study, lives(study)).bases


def test_a_predicted_row_has_a_source():
    study = board(FUSE, Part("Typed", 1, 1e-7))
    (gap,) = (each for each in summary_of(study, lives(study)).gaps if "no source" in each.text)
    assert "1 of 2" in gap.text and gap.place[3] == 1


@pytest.mark.parametrize(
    ("part", "is_doubted"),
    [
        (AMPLIFIER, True),
        (Part("GaN", 1, kind="gan", stresses="assume = nearest", temperature=120.0), True),
        (replace(AMPLIFIER, temperature=140.0), False),
        (replace(AMPLIFIER, rate=1e-7), False),
        (replace(AMPLIFIER, quantity=0), False),
    ],
)
def test_a_rate_that_may_be_far_too_low_withholds_met(part, is_doubted):
    study = in_array(board(FUSE, part))
    sections = analyse(study)
    verdict = verdict_of(study, sections)
    assert verdict.conclusion is (Conclusion.NOT_CONFIRMED if is_doubted else Conclusion.MET)
    assert [each.place[3] for each in verdict.doubts] == [1] * is_doubted
    assert Showing.of(study).given(sections).is_provisional == is_doubted


def test_the_doubt_and_the_shares_stand_with_the_verdict_in_every_output(tmp_path, capsys):
    study, path = in_array(board(FUSE, AMPLIFIER)), tmp_path / "study.apaa"
    study_file.save(study, path)
    main(["run", str(path), "--json"])
    verdict = json.loads(capsys.readouterr().out)["verdict"]
    assert verdict["rate_shares"] == [{"item": "array", "predicted": 1, "guessed": 0, "likely": 0}]
    assert verdict["doubtful_rates"][0]["place"][:4] == ["units", "board", "parts", 1]
    main(["run", str(path)])
    text = " ".join(capsys.readouterr().out.split("Required against")[0].split())
    note = note_of(study, tmp_path)[0].split("Assumptions and failure")[0]
    write_workbook(
        "",
        [job.run() for job in ARRAY_LIFE.jobs(study)] + lives(study),
        tmp_path / "book.xlsx",
        study,
    )
    first = openpyxl.load_workbook(tmp_path / "book.xlsx").worksheets[0]
    book = " ".join(str(cell.value) for cell in first["A"][:9]).replace("\xa0", " ")
    for said in (text, note, book):
        assert "compliance is not confirmed" in said and "left on parts count" in said
        assert "100 % of the summed failure rate" in said


def test_only_a_module_of_constant_rates_has_an_mtbf():
    study = board(FUSE, ISOLATOR)
    results = {each.value.key: each.value.number for each in main_results(study, lives(study))}
    assert results["mtbf"] == pytest.approx(1 / 0.22e-6) and "mean_life" not in results
    worn = board(FUSE, Part("Fan", 1, 1e-7, weibull_shape=2.0, weibull_mean=1e5))
    outer = Unit("outer", "Outer", (Part("", 1, module="board"),))
    worn = replace(worn, units=(*worn.units, outer))
    assert not [v for section in lives(worn) for v in section.values if v.key == "mtbf"]


def test_the_note_lists_the_predicted_rates_and_merges_equal_working(tmp_path):
    hole = Part("Hole", 4, kind="not_counted")
    text, rows = note_of(board(FUSE, replace(FUSE, name="F2"), GAN, FUSE, hole), tmp_path)
    assert "predicted by MIL-HDBK-217F for 3 rows of 5. The parts-count method" in text
    assert "“GF: ground, fixed”, and the quality of the parts is commercial" in text
    assert "Notice 2 were not seen" in text and "US Department of Defense" in text
    assert ["2", "F2", "1", "0.02"] in [row[:4] for row in rows]
    assert any(row[1] == "Hole" and row[-1] == "not counted" for row in rows)
    assert any(row[0] == "1–2, 4" and "λg = 0.02" in row[1] for row in rows)
    assert any("πT = 184.3" in row for row in rows)


@pytest.mark.parametrize(
    ("choice", "count", "is_there"),
    [("short", 30, True), ("short", 31, False), ("always", 31, True), ("never", 1, False)],
)
def test_a_long_appendix_must_be_asked_for(choice, count, is_there, tmp_path):
    study = board(*(replace(ISOLATOR, stresses=f"W = {at + 1}") for at in range(count)))
    text, _rows = note_of(with_value(study, ("note", "contents", "working"), choice), tmp_path)
    assert ("Appendix A. Working of the failure rates" in text) == is_there
    assert ("workbook gives the formula" in text) != is_there


def test_rows_are_named_in_runs():
    assert runs_text([1, 3, 4, 5, 7, 8]) == "1, 3–5, 7–8"
