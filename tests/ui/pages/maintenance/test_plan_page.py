"""The plan is entered once, on the page of the system that governs."""

from dataclasses import replace

import pytest
from array_studies import study_of
from PySide6.QtWidgets import QApplication

from workbench.common.places import with_value
from workbench.study.editing.assumed import assumed_places, with_assumed
from workbench.study.schema.plan import Plan, TypePlan

ARRAY, STATION = ("arrays", "a"), ("stations", "station-1")
PLAN, TIME = (*ARRAY, "plan"), ("units", "module-0", "restoration_time")


@pytest.fixture
def small(app):
    study = study_of((16, 4, {"module": 1e-5}), by_levels=True)
    plan = Plan(20_000.0, policy="period", period=1000.0)
    app.window.document.start(with_value(with_value(study, PLAN, plan), TIME, 1.0))
    app.go_to(*PLAN)
    return app


def shown(app):
    QApplication.processEvents()
    fields = (field for form in app.editor.forms for field in form.fields.values())
    return {field.place[-1] for field in fields if field.isVisible()}


def choose(combo, index):
    combo.setCurrentIndex(index)
    combo.activated.emit(index)


def test_an_assumed_life_stays_assumed_in_the_other_unit(small):
    small.window.document.edit("Assume", with_assumed(small.study, [(*PLAN, "life")]))
    for index, name in ((1, "years"), (0, "life")):
        choose(small.editor.life_unit, index)
        assert set(assumed_places(small.study)) == {(*PLAN, name)}


def test_the_life_is_in_hours_or_in_years_and_survives_the_change(small):
    small.fill((*PLAN, "hours_a_year"), "4000")
    choose(small.editor.life_unit, 1)
    assert shown(small) & {"life", "years"} == {"years"}
    assert small.study.arrays[0].plan.years == 5
    small.fill((*PLAN, "years"), "10")
    assert small.section("in_service:a").value("services").number == 39
    choose(small.editor.life_unit, 0)
    assert shown(small) & {"life", "years"} == {"life"}
    assert small.study.arrays[0].plan.life == 40_000


@pytest.mark.parametrize(
    ("policy", "fields"),
    [("failure", set()), ("period", {"period"}), ("count", {"gamma", "margin"})],
)
def test_only_the_settings_of_the_policy_show(small, policy, fields):
    small.window.document.set((*PLAN, "policy"), policy)
    assert shown(small) & {"period", "gamma", "margin", "rule", "horizon"} == fields


def test_a_types_row_is_made_in_one_undo_step(small):
    before, place = small.study, (*PLAN, "types", "module-0", "replaced")
    choose(small.form_with(place).fields["replaced"].combo, 2)
    assert small.study.arrays[0].plan.types == (TypePlan("module-0", "at_once"),)
    small.window.commands.undo.trigger()
    assert small.study == before


def test_a_restoration_time_is_typed_on_the_plans_page(small):
    small.go_to(*ARRAY)
    small.fill(TIME, "2")
    assert small.editor.place == PLAN
    assert small.section("in_service:a").value("restoration").number == pytest.approx(2)


def test_a_governed_array_leads_to_its_stations_plan(small):
    plan = small.study.arrays[0].plan
    small.window.commands.add_station.trigger()
    assert small.study.stations[0].plan == plan
    small.go_to(*PLAN)
    assert not shown(small)
    small.editor.link.open.click()
    assert small.editor.place == (*STATION, "plan")
    small.go_to(*PLAN)
    small.fill((*PLAN, "period"), "2000")
    assert small.study.stations[0].plan == replace(plan, period=2000)
    for step in ("availability", "period", "strategy", "comparison"):
        small.go_to(*ARRAY, step)
        places = (field.place for form in small.editor.forms for field in form.fields.values())
        assert not [place for place in places if place[:3] == PLAN]


def test_an_array_keeps_the_plan_of_a_station_that_is_deleted(small):
    small.window.commands.add_station.trigger()
    small.fill((*STATION, "plan", "period"), "2000")
    small.go_to(*STATION)
    small.window.commands.delete.trigger()
    assert not small.study.stations and small.study.arrays[0].plan.period == 2000
