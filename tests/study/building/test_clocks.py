"""A system's laws are in its operating hours, whatever its modules' duty."""

from dataclasses import replace

import pytest

from workbench.analyses.requirements.adjustments import life_adjustment
from workbench.analyses.study_jobs import jobs
from workbench.analyses.what_if.uncertainty_laws import DrawnLaws
from workbench.common.places import with_value
from workbench.parts.conditions import Conditions
from workbench.parts.part import Model, Part
from workbench.study.building.served_systems import served_system
from workbench.study.building.system_laws import system_law
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit
from workbench.study.storage.study_file import load

# The third failure among ten modules of 1e-5 per hour.
OPERATING = 1e5 * (1 / 10 + 1 / 9 + 1 / 8)
ARRAY = Array("A", "A", (ArrayLevel("ch", 10, 2, "u"),))
ALWAYS_ON = Unit("on", "on", law=TypedLaw(mean=1e6))


def module(key, duty, dormant=0.0, **figures):
    conditions = Conditions(duty=duty, dormant_share=dormant)
    return Unit(key, key, (Part("x", quantity=1, rate=1e-5, **figures),), conditions=conditions)


def station(key, *items):
    return Station(key, key, tuple(Member(item) for item in items))


def section(study, key):
    return next(job for job in jobs(study) if job.key == key).run()


def mean(study, key):
    return section(study, key).value("mean_life", Model.E).number


def test_calendar_hours_do_not_pass_a_requirement_in_operating_hours(data):
    study = load(data / "faults" / "calendar-hours-unlabelled.apaa")
    life = section(study, "array:A").value("mean_life", Model.EXW)
    assert life.number == pytest.approx(OPERATING)
    assert life.is_met is False
    assert "with no service" in life.label
    own = section(study, "unit:u")
    assert own.value("mean_life", Model.E).number == pytest.approx(4e5)
    assert "calendar time" in own.value("mean_life", Model.E).label
    assert own.value("operating_mean_life", Model.E).number == pytest.approx(1e5)


def test_a_plan_that_contradicts_the_duty_is_a_warning():
    study = Study(units=(module("u", 0.25),), arrays=(ARRAY,))
    place = ("arrays", "A", "plan", "hours_a_year")
    assert place in [each.place for each in section(study, "array:A").notices]
    agreed = with_value(study, place, 2190.0)
    assert place not in [each.place for each in section(agreed, "array:A").notices]


def test_failures_while_off_count_against_operating_hours():
    study = Study(units=(module("u", 0.25, dormant=0.1),), arrays=(ARRAY,))
    assert mean(study, "array:A") == pytest.approx(OPERATING / (1 + 3 * 0.1))


@pytest.mark.parametrize("model", list(Model))
def test_wear_in_operating_hours_does_not_depend_on_the_duty(model):
    def life(duty):
        unit = module("u", duty, weibull_shape=2.5, weibull_mean=6e4, cv=0.6)
        return system_law(Study(units=(unit,), arrays=(ARRAY,)), ARRAY, model).gamma_life(0.9)

    assert life(0.3) == pytest.approx(life(1.0))


@pytest.mark.parametrize(("other", "share"), [(module("on", 0.5), 0.5), (ALWAYS_ON, 1.0)])
def test_a_station_sets_the_clock_of_its_array_in_every_calculation(other, share):
    whole = station("S", "A", "on")
    study = Study(units=(module("u", 0.25), other), arrays=(ARRAY,), stations=(whole,))
    assert mean(study, "array:A") == pytest.approx(OPERATING * share / 0.25)
    pieces = [member.slots[0].piece for member in served_system(study.excerpt("S"), whole).members]
    lives = [1e5 * share / 0.25, 1e6 if other.law else 1e5]
    assert [piece.law.mean_life() for piece in pieces] == pytest.approx(lives)
    row = ("units", "u", "parts", 0)
    for inputs in ((), (row,)):
        drawn = DrawnLaws(study.excerpt("S"), whole, inputs).law({})
        assert drawn.mean_life() == pytest.approx(mean(study, "station:S"))


def test_a_what_if_on_the_duty_keeps_the_station_that_sets_the_clock():
    units = (module("u", 1.0), ALWAYS_ON)
    study = Study(units=units, arrays=(ARRAY,), stations=(station("S", "A", "on"),))
    varied = with_value(study.excerpt("A"), ("units", "u", "conditions", "duty"), 0.25)
    assert system_law(varied, ARRAY, None).mean_life() == pytest.approx(4 * OPERATING)


def test_an_array_of_two_stations_is_on_the_clock_of_each():
    stations = (station("S", "A", "on"), station("T", "A"))
    study = Study(units=(module("u", 0.25), ALWAYS_ON), arrays=(ARRAY,), stations=stations)
    assert system_law(study, stations[1], None).mean_life() == pytest.approx(OPERATING)
    assert mean(study, "station:T") == pytest.approx(OPERATING)


def test_inner_modules_go_on_the_clock_too():
    outer = replace(module("u", 0.25), parts=(Part("inner", quantity=1, module="v"),))
    study = Study(units=(outer, module("v", 0.25)), arrays=(ARRAY,))
    assert mean(study, "array:A") == pytest.approx(OPERATING)


def test_an_offer_states_a_mean_life_in_operating_hours():
    study = Study(units=(module("u", 0.25),), arrays=(ARRAY,))
    assert life_adjustment(study, study.units[0], ARRAY).now == pytest.approx(1e5)
