"""The station that a few answers build, and the figures that it marks as assumed."""

import math
from dataclasses import replace

import docx
import pytest
from scipy.stats import binom

from workbench.analyses.core.answer import Showing
from workbench.analyses.core.registry import analysis_of
from workbench.analyses.study_jobs import jobs
from workbench.analyses.verdict import Conclusion, verdict_of
from workbench.common.field_specs import captions
from workbench.common.notices import Severity
from workbench.common.places import value_at, with_item, with_value
from workbench.exporting.presentation import verdict_text
from workbench.exporting.report import write_report
from workbench.study.editing.assumed import assumed_places, confirmed
from workbench.study.editing.items import copy_of, with_copied_rows
from workbench.study.editing.new_radar import RadarAnswers, likely_module, with_new_radar
from workbench.study.schema.note import Contents
from workbench.study.schema.study import Study
from workbench.study.storage.examples import example
from workbench.study.storage.study_file import dumps, loads

TYPED = RadarAnswers(
    subarrays=4,
    channels=25,
    module_mttf=50_000.0,
    criterion="share",
    failed_share=0.29,
    common="none",
    years=2.0,
    hours_a_year=5000.0,
    period=2500.0,
    restoration_time=2.0,
    mtbf=100.0,
)


def judged(study):
    wanted = (job for job in jobs(study) if analysis_of(job.origin.kind).is_judged)
    return {job.key: job.run() for job in wanted if job.is_exported}


def test_typed_answers_give_that_array_and_nothing_assumed():
    study = with_new_radar(Study(), TYPED)
    study = with_value(study, ("settings", "mission_time"), 15_000.0)
    sections = judged(study)
    expected = binom.cdf(29, 100, 1 - math.exp(-15_000 / 50_000))
    assert sections["station:station-1"].value("survival").number == pytest.approx(expected)
    assert study.stations[0].plan.assigned_life == 10_000
    assert not study.assumed
    assert verdict_of(study, sections.values()).conclusion is Conclusion.MET


@pytest.mark.parametrize(
    ("paths", "criterion", "policy"),
    [
        ("shared", "range", "failure"),
        ("separate", "range", "period"),
        ("separate", "share", "period"),
    ],
)
def test_every_kind_of_radar_has_an_mtbf(paths, criterion, policy):
    answers = replace(TYPED, channels=4, paths=paths, criterion=criterion, policy=policy)
    study = with_new_radar(Study(), answers)
    assert loads(dumps(study)) == study
    sections = judged(study)
    assert not [n for s in sections.values() for n in s.notices if n.severity is Severity.ERROR]
    assert sections["in_service:station-1"].value("mtbf").number > 0


def test_it_builds_on_a_parts_list_and_leaves_the_rest_alone():
    before = example("radar-station")
    module = likely_module(before)
    study = with_new_radar(before, replace(TYPED, module=module.id, common="reserved"))
    assert study.arrays[-1].unit_ids == ["unit-1"]
    assert study.units[: len(before.units)] == before.units
    assert (study.arrays[:-1], study.stations[:-1]) == (before.arrays, before.stations)
    assert [member.reserve for member in study.stations[-1].members] == [0, 1, 1, 1]
    assert len({unit.name for unit in study.units}) == len(study.units)


def test_an_assumed_figure_withholds_met_until_it_is_confirmed_or_replaced():
    study = with_new_radar(Study(), replace(TYPED, module_mttf=None, period=None))
    mttf, period = ("units", "unit-1", "law", "mean"), ("stations", "station-1", "plan", "period")
    sections = judged(study)
    warned = [(each.severity, each.place) for each in sections["assumed"].notices]
    assert warned == [(Severity.WARNING, mttf), (Severity.WARNING, period)]
    verdict = verdict_of(study, sections.values())
    assert verdict.conclusion is Conclusion.NOT_CONFIRMED
    assert verdict_text(verdict.compared[0].value) == "met on assumed figures"
    assert "assumed" in Showing.of(study).shown(sections["in_service:station-1"]).headline
    study = with_value(study, mttf, value_at(study, mttf) / 4)
    assert verdict_of(study, judged(study).values()).conclusion is Conclusion.NOT_CONFIRMED
    assert not assumed_places(with_value(study, (*period[:-1], "policy"), "failure"))
    study = confirmed(study, [period])
    assert verdict_of(study, judged(study).values()).conclusion is Conclusion.MET


def test_a_copy_of_an_assumed_unit_is_assumed():
    study = with_new_radar(Study(), replace(TYPED, module_mttf=None))
    copy = copy_of(study, "units", study.units[0])
    study = with_copied_rows(with_item(study, ("units",), copy), study.units[0].place, copy.place)
    assert (*copy.place, "law", "mean") in assumed_places(study)


def test_the_note_names_an_assumed_figure(tmp_path):
    answers = replace(TYPED, channels=2, module_mttf=None, policy="failure")
    bare = Contents(**dict.fromkeys(captions(Contents), False))
    study = with_value(with_new_radar(Study(), answers), ("note", "contents"), bare)
    write_report(study, tmp_path / "note.docx")
    text = " ".join(each.text for each in docx.Document(tmp_path / "note.docx").paragraphs)
    assert "200 000 h is assumed" in text.replace("\xa0", " ")
