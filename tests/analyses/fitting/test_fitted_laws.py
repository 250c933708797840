import math
from dataclasses import replace

import pytest

from workbench.analyses import fitting
from workbench.analyses.core.analysis import jobs_of
from workbench.analyses.core.notation import as_text
from workbench.common.places import with_value
from workbench.study.building.log_events import pieces_by_type
from workbench.study.editing.items import new_array
from workbench.study.schema.life_data import LifeData, LifeRow
from workbench.study.schema.logs import FailureLog, LogRow
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit
from workbench.study.storage import study_file

WORN = [LifeRow(time) for time in (610.0, 740.0, 820.0, 930.0, 990.0, 1100.0, 1250.0)]
MODULE = Unit("unit-1", "Fan", law=TypedLaw(mean=5.0))


def analysed(rows, **fields):
    study = Study(units=(MODULE,), life_data=(LifeData("a", "Fan", rows=tuple(rows), **fields),))
    (job,) = jobs_of(fitting.ANALYSES, study)
    return study, job.run()


@pytest.mark.parametrize("unit", ["unit-1", None, "deleted"])
def test_each_offer_gives_a_study_that_saves(unit):
    study, section = analysed(WORN, unit=unit)
    table = section.table("laws")
    for row, family in enumerate(["exponential", "weibull", "dn"]):
        changed = study
        for place, value in table.offers[row].changes:
            changed = with_value(changed, place, value)
        assert study_file.loads(study_file.dumps(changed)) == changed
        law = changed.unit(changed.life_data[0].unit).law
        assert (law.family, law.mean) == (family, table.column("mean")[row])
        assert len(changed.units) == (1 if unit == "unit-1" else 2)
    assert all(as_text(each.formula.with_numbers) for each in section.values[1:])


def test_a_law_that_no_module_may_have_is_not_offered():
    _, section = analysed([LifeRow(1000.0), LifeRow(1001.0), LifeRow(1003.0)])
    assert list(section.table("laws").offers) == [0]


def test_one_law_failing_leaves_the_others():
    _, section = analysed([LifeRow(5.0, count=4)])
    assert section.table("laws").column("law") == ["Exponential"]
    assert "no scatter" in section.statements[1]


def test_no_failures_give_a_lower_bound():
    _, section = analysed([LifeRow(1000.0, "suspended", 10)])
    assert section.value("least_mean").number == pytest.approx(1e4 / math.log(10))


def test_bad_rows_withhold_the_fit():
    _, section = analysed([*WORN, LifeRow(5.0, since=9.0), LifeRow(count=2), LifeRow()])
    assert [each.place[-2:] for each in section.notices] == [(7, "since"), (8, "time")]
    assert not section.tables


def test_a_log_counts_its_survivors():
    study = Study(units=(MODULE,))
    array = new_array(study, MODULE.id)
    rows = (LogRow(100.0), LogRow(300.0))
    log = FailureLog("log", "Log", array.id, present_time=500.0, rows=rows)
    (job,) = jobs_of(fitting.ANALYSES, replace(study, arrays=(array,), logs=(log,)))
    exposure = 400 + 500 * (pieces_by_type(array)[MODULE.id] - 2)
    assert job.page == ("logs", "log", "fit")
    assert job.run().table("laws").column("mean")[0] == pytest.approx(exposure / 2)


def test_entry_ages_are_saved_fitted_and_stated():
    study, section = analysed(
        [LifeRow(900.0, entry=800.0), LifeRow(700.0, "suspended", entry=400.0)]
    )
    assert study_file.loads(study_file.dumps(study)) == study
    assert section.table("laws").column("mean")[0] == pytest.approx(100 + 300)
    assert any("below the age of 400" in each for each in section.statements)
