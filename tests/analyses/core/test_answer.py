"""The design model answers; the other models are a comparison, and are never judged."""

import json
from dataclasses import replace

import openpyxl
import pytest

from workbench.analyses.core.answer import Showing
from workbench.analyses.study_jobs import jobs
from workbench.cli import main
from workbench.common.places import with_value
from workbench.exporting.workbook.book import write_workbook
from workbench.parts.part import Model
from workbench.study.storage import study_file
from workbench.study.storage.examples import example


@pytest.fixture(scope="module")
def study():
    return with_value(
        example("array-256"), ("arrays", "array-1", "requirements", "mean_life"), 20_000.0
    )


@pytest.fixture(scope="module")
def sections(study):
    return [job.run() for job in jobs(study) if job.key in ("unit:unit-1", "array:array-1")]


@pytest.mark.parametrize("model", list(Model))
def test_the_design_model_stands_alone(sections, model):
    unit, array = map(Showing(model).shown, sections)
    for section in (unit, array):
        assert {value.model for value in section.values} == {model}
        survival = next(chart for chart in section.charts if chart.key == "survival")
        assert [curve.label for curve in survival.curves] == [model.label]
    assert not {"threshold_life", "rate_sum"} & {value.key for value in array.values}
    table = unit.table("calibration")
    influence = f"influence_{model}"
    assert [each.key for each in table.columns if "influence" in each.key] == [influence]
    assert table.column(influence) == sections[0].table("calibration").column(influence)


def test_a_comparison_has_every_figure_and_one_verdict(sections):
    array = Showing(Model.EXDN, has_comparison=True).shown(sections[1])
    assert [each.number for each in array.values] == [each.number for each in sections[1].values]
    assert [each.model for each in array.values if each.requirement] == [Model.EXDN]


def test_switching_the_comparison_changes_no_job():
    study = example("array-6400")
    assert jobs(replace(study, shows_comparison=True)) == jobs(study)


@pytest.mark.parametrize("is_on", [False, True])
def test_the_text_and_the_workbook_follow_the_study(study, sections, is_on, tmp_path, capsys):
    study, path = replace(study, shows_comparison=is_on), tmp_path / "study.apaa"
    path.write_text(study_file.dumps(study), encoding="utf-8")
    main(["run", str(path)])
    assert ("E×DN" in capsys.readouterr().out) is is_on
    write_workbook("", sections, tmp_path / "book.xlsx", study)
    book = openpyxl.load_workbook(tmp_path / "book.xlsx")
    assert any("E×DN" in row for sheet in book for row in sheet.values) is is_on
    if not is_on:
        main(["run", str(path), "--json"])
        found = json.loads(capsys.readouterr().out)["sections"]
        array = next(each for each in found if each["key"] == "array:array-1")
        assert len(array["values"]) == len(sections[1].values)
