from dataclasses import replace

import pytest

from workbench.common.places import with_value
from workbench.study.editing.items import copy_of, new_station
from workbench.study.editing.plans import plan_changes, with_plans_handed_over
from workbench.study.editing.varied_inputs import varied_inputs
from workbench.study.schema.arrays import Array
from workbench.study.schema.plan import Plan
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Study
from workbench.study.schema.sweeps import Span, Sweep

FIRST, SECOND = Plan(5e4, policy="period", period=1000.0), Plan(7e4)
APART = Study(
    arrays=(Array("a", "A", plan=FIRST), Array("b", "B", plan=SECOND)),
    sweeps=(Sweep("w", across=Span(("arrays", "a", "plan", "period"))),),
)


def with_stations(before, *stations):
    after = with_plans_handed_over(before, replace(before, stations=stations))
    return after, plan_changes(before, after)


def test_a_new_station_takes_the_first_plan_and_names_the_array_that_loses_its_own():
    study, said = with_stations(APART, new_station(APART))
    assert study.stations[0].plan == FIRST
    assert [array.plan for array in study.arrays] == [Plan(), SECOND]
    assert study.sweeps[0].across.input == ("stations", "station-1", "plan", "period")
    assert len(said) == 1 and "“B” now follows" in said[0]
    assert copy_of(study, "arrays", study.arrays[1]).plan == FIRST


def test_deleting_the_station_gives_every_plan_back():
    study, said = with_stations(with_stations(APART, new_station(APART))[0])
    assert study == APART
    assert len(said) == 1 and "“B” is no longer in a station" in said[0]


@pytest.mark.parametrize(("typed", "in_force"), [(Plan(), FIRST), (SECOND, SECOND)])
def test_a_first_array_brings_its_plan_only_to_a_station_that_has_none(typed, in_force):
    empty = Station("s", "S", (Member(),), plan=typed)
    before = replace(APART, stations=(empty,))
    study, said = with_stations(before, replace(empty, members=(Member("a"),)))
    assert study.stations[0].plan == in_force
    assert bool(said) == (in_force != FIRST)


def test_only_the_inputs_in_force_are_offered():
    def offered(study):
        found = varied_inputs(study, ("arrays",), ("stations",))
        return {(each.place[1], each.place[-1]) for each in found if each.place[2] == "plan"}

    study = with_stations(APART, new_station(APART))[0]
    assert offered(study) >= {("station-1", "life"), ("station-1", "period")}
    assert {owner for owner, _name in offered(study)} == {"station-1"}
    other = replace(FIRST, years=10.0, policy="failure")
    names = {name for _owner, name in offered(with_value(study, ("stations", 0, "plan"), other))}
    assert names & {"life", "years", "period"} == {"years"}
