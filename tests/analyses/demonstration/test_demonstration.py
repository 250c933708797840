import math
from dataclasses import replace

import pytest

from workbench.analyses.demonstration import ANALYSES, TEST_LOG, TEST_PLAN
from workbench.analyses.what_if.scenario_verdicts import verdict_in
from workbench.common.notices import Severity
from workbench.common.places import with_value
from workbench.study.schema.checklist.demonstration import Demonstration, LoggedFailure
from workbench.study.schema.life_data import LifeData, LifeRow
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit
from workbench.study.storage.study_file import dumps, loads

STATION = ("stations", "s")
TEST = (*STATION, "demonstration")
EXCITER = Unit("e", "Exciter", law=TypedLaw("exponential", mean=20_000.0))
FAN = Unit("f", "Fan", law=TypedLaw("exponential", mean=50_000.0))
ASKED = Requirements(survival=0.9, time=1000.0)


def station(reserve=1, asked=ASKED, exciter=EXCITER, **test):
    members = (Member("f", reserve=reserve), Member("e"))
    own = Station("s", "Station", members, asked, demonstration=Demonstration(**test))
    return Study(units=(FAN, exciter), stations=(own,))


def section(study, analysis=TEST_PLAN):
    (job,) = analysis.jobs(study)
    return job.run()


def logged(*times, **test):
    return station(unit="e", failures=tuple(map(LoggedFailure, times)), **test)


def test_a_redundant_system_is_planned_on_its_weakest_type_at_the_level_it_needs():
    fans = 1 - (1 - math.exp(-1000 / 50_000)) ** 2
    needed = -1000 / math.log(0.9 / fans)
    found = section(station())
    assert found.value("object").text == "Exciter"
    assert found.value("rejectable").number == 10 * math.ceil(needed / 10)
    assert any("has redundancy" in each for each in found.statements)
    mean = found.value("total_time").number / 20_000
    counts = range(int(found.value("rejection_number").number))
    chance = sum(math.exp(-mean) * mean**count / math.factorial(count) for count in counts)
    assert found.value("pass_chance").number == pytest.approx(chance)


def test_a_system_with_no_redundancy_is_tested_whole_at_its_own_requirement():
    found = section(station(0, Requirements(mtbf=10_000.0)))
    assert (found.value("object").text, found.value("rejectable").number) == ("Station", 10_000)
    found = section(station(0, kind="survival"))
    assert found.value("rejectable").number == pytest.approx(0.9)
    assert found.value("predicted").number == pytest.approx(math.exp(-0.07))


def test_with_nothing_required_the_prediction_is_the_acceptable_level():
    assert section(station(asked=Requirements())).value("acceptable").number == 20_000


def test_wear_within_the_time_on_a_piece_is_warned_of():
    worn = replace(EXCITER, law=TypedLaw("weibull", mean=20_000.0, shape=3.0))
    (notice,) = section(station(exciter=worn, unit="e", pieces=2)).notices
    assert "wears out" in notice.text
    assert not section(station(pieces=2)).notices


@pytest.mark.parametrize("pieces", [None, 3000])
def test_a_wearing_object_that_just_meets_the_requirement_passes_at_the_customers_risk(pieces):
    worn = replace(EXCITER, law=TypedLaw("weibull", mean=20_000.0, shape=1.5))
    fans = 1 - (1 - math.exp(-1000 / 50_000)) ** 2
    survival = fans * math.exp(-((1000 * math.gamma(1 + 1 / 1.5) / 20_000) ** 1.5))
    found = section(station(1, replace(ASKED, survival=survival), worn, pieces=pieces))
    risk = found.value("customer_risk").number
    assert found.value("pass_chance").number == pytest.approx(risk, abs=0.015)


def test_a_level_below_the_needed_one_is_warned_of():
    (notice,) = section(station(mtbf=5000.0)).notices
    assert (notice.severity, notice.place) == (Severity.WARNING, (*TEST, "mtbf"))


@pytest.mark.parametrize("kind", ["fixed", "sequential"])
def test_a_rejection_withholds_the_met_with_the_chapter_off(kind):
    study = logged(*range(100, 1000, 100), kind=kind, time_run=1e6)
    assert section(study, TEST_LOG).value("decision").text == "reject"
    verdict = verdict_in(loads(dumps(with_value(study, (*TEST, "ratio"), 2.0))))
    assert verdict.conclusion == "not_confirmed"
    assert "demonstration test" in verdict.sentence


def test_the_printed_time_accepts_and_an_hour_less_does_not():
    total = section(station()).value("total_time").number
    for run, decision in ((total, "accept"), (total - 1, "continue")):
        study = logged(500.0, time_run=round(run))
        assert section(study, TEST_LOG).value("decision").text == decision
        assert verdict_in(study).conclusion == "met"


@pytest.mark.parametrize(
    ("study", "place"),
    [
        (logged(500.0, time_run=100.0), ("time_run",)),
        (station(failures=(LoggedFailure().with_unread("time", "x"),)), ("failures", 0, "time")),
        (logged(1.0, life_data="d"), ("life_data",)),
        (station(time_run=1.0, trials=3), ("kind",)),
        (station(life_data="gone"), ("life_data",)),
        (station(unit="gone", time_run=1.0), ("unit",)),
        (logged(1.0, kind="survival"), ("kind",)),
        (station(kind="survival", trials=3, failed_trials=4), ("trials",)),
    ],
)
def test_a_log_that_cannot_be_judged_confirms_nothing(study, place):
    (notice,) = section(study, TEST_LOG).notices
    assert (notice.severity, notice.place) == (Severity.ERROR, (*TEST, *place))
    assert verdict_in(study).conclusion == "not_confirmed"


def test_life_data_is_judged_for_its_own_unit():
    rows = (LifeRow(100.0), LifeRow(300.0, "suspended", 4))
    study = replace(
        station(life_data="d", mtbf=1e4), life_data=(LifeData("d", "Bench", "f", rows=rows),)
    )
    found = section(study, TEST_LOG)
    assert (found.value("time").number, found.table("log").rows) == (1300, [(1, 500)])
    assert "Fan" in found.headline


def test_trials_are_judged():
    plan = section(station(kind="survival"))
    trials, most = plan.value("trials").number, plan.value("rejection_number").number
    cases = {"accept": (trials, most - 1), "reject": (most, most), "continue": (trials - 1, 0)}
    for decision, (made, failed) in cases.items():
        study = station(kind="survival", trials=made, failed_trials=failed)
        assert section(study, TEST_LOG).value("decision").text == decision


def test_nothing_is_exported_unasked():
    assert [job.is_exported for each in ANALYSES for job in each.jobs(station())] == [False]
