import math
from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest

from workbench.analyses.what_if import UNCERTAINTY
from workbench.analyses.what_if.uncertainty_laws import DrawnLaws
from workbench.analyses.what_if.uncertainty_sampling import chance_error
from workbench.common.cancellation import reporting_to
from workbench.common.places import with_value, without_item
from workbench.parts.part import Model, Part
from workbench.study.building.unit_laws import unit_law
from workbench.study.editing.row_tracking import followed
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Study
from workbench.study.schema.uncertainties import ErrorFactor, Uncertainties
from workbench.study.schema.units import TypedLaw, Unit
from workbench.study.storage.examples import example
from workbench.study.storage.study_file import dumps, loads

NORMAL = NormalDist()
SIGMA = math.log(3) / NORMAL.inv_cdf(0.95)
UNIT = Unit("u", "U", law=TypedLaw(mean=1e4))
ROW = ("units", "unit-1", "parts", 2)


def uncertain(study, *places, draws=200):
    factors = tuple(ErrorFactor(place, 3.0) for place in places)
    return replace(study, uncertainties=Uncertainties(factors, draws))


def section(study):
    return next(UNCERTAINTY.jobs(study)).run()


def test_the_life_of_an_exponential_unit_is_lognormal():
    found = section(uncertain(Study(units=(UNIT,)), UNIT.place, draws=400))
    lives = found.table("percentiles").column("mean_life")
    assert lives == pytest.approx([1e4, 1e4 / 3, 1e4, 3e4], rel=0.01)
    band = found.charts[0].curves[1]
    assert band.low == pytest.approx(np.exp(-3e-4 * band.x), abs=0.004)
    assert band.high == pytest.approx(np.exp(-1e-4 / 3 * band.x), abs=0.004)


def test_chances_are_normal_probabilities_and_pieces_share_a_draw():
    required = Requirements(mean_life=3000, gamma_life=600, survival=0.7)
    station = Station("s", "S", (Member("u", needed=2),), required)
    found = section(uncertain(Study(units=(UNIT,), stations=(station,)), UNIT.place))
    most = {
        "mean_life": 5000 / 3000,
        "gamma_life": -5000 * math.log(0.9) / 600,
        "survival": -5000 * math.log(0.7) / 1000,
    }
    for key, multiplier in {**most, "all": min(most.values())}.items():
        exact = NORMAL.cdf(math.log(multiplier) / SIGMA)
        assert found.value(f"chance_{key}").number == pytest.approx(exact, abs=1 / 200)


def test_the_factors_of_a_unit_and_its_row_are_independent():
    unit = Unit("u", "U", (Part(name="R", quantity=1, rate=1e-4),))
    station = Station("s", "S", (Member("u"),), Requirements(mean_life=4000))
    study = with_value(Study(units=(unit,), stations=(station,)), ("settings", "model"), Model.E)
    study = uncertain(study, unit.place, (*unit.place, "parts", 0), draws=1000)
    chance = section(study).value("chance_all")
    exact = NORMAL.cdf(math.log(2.5) / (SIGMA * math.sqrt(2)))
    assert abs(chance.number - exact) < chance.error < 0.03


@pytest.mark.parametrize("model", Model)
def test_a_multiplied_row_is_as_more_pieces_of_it(model):
    study = with_value(example("array-6400"), ("settings", "model"), model)
    array, times = study.arrays[0], np.array([2e3, 5e3, 1e4])
    more = with_value(study, (*ROW, "quantity"), 3 * study.units[0].parts[2].quantity)
    drawn = DrawnLaws(study, array, [ROW]).law({ROW: 3.0})
    wanted = DrawnLaws(more, array, []).nominal
    assert drawn.log_survival(times) == pytest.approx(wanted.log_survival(times), rel=1e-9)


def test_a_draw_reaches_a_module_inside_another():
    outer = Unit("o", "O", (Part(name="U", quantity=2, module="u"),))
    study = Study(units=(UNIT, outer))
    drawn = DrawnLaws(study, outer, [UNIT.place]).law({UNIT.place: 4.0})
    assert drawn.mean_life() == pytest.approx(unit_law(study, outer).mean_life() / 4)


def test_a_factor_follows_its_row_and_a_deleted_row_is_refused():
    study = uncertain(example("array-256"), ROW)
    assert loads(dumps(study)) == study
    moved = followed(study, without_item(study, (*ROW[:3], 0)))
    assert moved.uncertainties.factors[0].input == (*ROW[:3], 1)
    (notice,) = section(followed(study, without_item(study, ROW))).notices
    assert "deleted" in notice.text
    assert notice.place == ("uncertainties", "factors", 0, "factor")


def test_only_a_set_factor_is_exported_and_the_run_repeats():
    study = Study(units=(UNIT,))
    assert [job.is_exported for job in UNCERTAINTY.jobs(study)] == [False]
    study, interim = uncertain(study, UNIT.place, draws=100), []
    assert [job.is_exported for job in UNCERTAINTY.jobs(study)] == [True]
    with reporting_to(lambda done: None, interim.append):
        first = section(study)
    assert "Draws: 50." in interim[0]().statements[1]
    assert first.tables == section(study).tables


def test_a_unit_that_cannot_fail_lives_for_ever_in_every_draw():
    unit = Unit("u", "U", (Part(name="R", quantity=0, rate=1e-6),))
    study = with_value(Study(units=(unit,)), ("settings", "model"), Model.E)
    found = section(uncertain(study, unit.place, draws=100))
    assert found.table("percentiles").column("mean_life") == [math.inf] * 4


def test_unanimous_draws_still_have_an_error():
    assert chance_error(1, 100) == pytest.approx(3.8415 / 103.8415, rel=1e-4)


def test_sorting_the_rows_changes_no_result():
    study = uncertain(example("array-256"), ROW, (*ROW[:3], 7), draws=100)
    rows = study.units[0].parts[::-1]
    before, after = (
        section(each).table("percentiles").column("mean_life")
        for each in (study, followed(study, with_value(study, ROW[:3], rows)))
    )
    assert after == pytest.approx(before, rel=1e-9)
