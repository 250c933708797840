"""A study's ways of supply give its stocks and its waits."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from scipy import stats

from workbench.common.errors import InputError
from workbench.common.places import with_value
from workbench.maintenance.in_service.formula import by_formula
from workbench.maintenance.in_service.kit import kit, kit_availability
from workbench.maintenance.in_service.outcome import Grid
from workbench.study.building.served_systems import served_system
from workbench.study.building.supplies import supplies_of
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.plan import Plan, TypePlan
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit

CASES = json.loads((Path(__file__).parents[2] / "data/service.json").read_text("utf-8"))
LOOP = next(case["values"] for case in CASES if case["id"] == "repair-loop")
REPAIRED = TypePlan("u", "at_once", "one_for_one", 720.0)


def study_of(*members, given=REPAIRED, mean=10_000.0, **plan):
    unit = Unit("u", "Module", law=TypedLaw(mean=mean), restoration_time=2.0)
    array = Array("a", "Array", (ArrayLevel("Channel", 20, 5, "u"),))
    station = Station("s", "Station", members, plan=Plan(types=(given,), **plan))
    return Study(units=(unit,), arrays=(array,), stations=(station,))


def served(study, item="s"):
    excerpt = study.excerpt(item)
    return served_system(excerpt, excerpt.array(item) or excerpt.stations[0])


def stock_of(study):
    system = served(study)
    outcomes = [by_formula(each, system.terms, Grid(system.terms)) for each in system.members]
    (found,) = kit(system, outcomes, supplies_of(study, study.stations[0], ["u"]), 0.95)
    return found


def loop_wait(mean, delivery):
    stock = stats.poisson.ppf(0.95, mean)
    return delivery / mean * sum(k * stats.poisson.pmf(stock + k, mean) for k in range(200))


def test_the_repair_loop_of_a_study():
    study = study_of(Member("u", 6400), mean=6400 * 720 / LOOP["mean in the loop"])
    (slot,) = (system := served(study)).members[0].slots
    wait = LOOP["mean wait with that stock, h"]
    assert slot.outage(system.terms) == pytest.approx(2 + wait, rel=1e-6)
    assert (stock_of(study).stock, stock_of(study).wait) == (76, slot.piece.wait)


def test_supply_times_go_onto_the_operating_clock():
    system = served(study_of(Member("u", 50), hours_a_year=2190.0))
    assert system.members[0].slots[0].piece.wait == pytest.approx(loop_wait(0.9, 180))


def test_an_array_waits_on_its_stations_one_stock():
    members = Member("a", 2, 1, "cold"), Member("u", 3, 2, "warm", 0.5)
    study, wait = study_of(*members), loop_wait((40 + 4) * 0.072, 720)
    slots = [each.slots[0] for item in "sa" for each in served(study, item).members]
    assert [slot.piece.wait for slot in slots] == pytest.approx([wait] * 3)
    assert (stock_of(study).fitted, stock_of(study).used) == (65, pytest.approx(440))


def test_only_a_type_that_stops_the_system_enters_the_kits_availability():
    alone = stock_of(study_of(Member("u"), mean=1440.0))
    assert (alone.stock, kit_availability([alone])) == (2, pytest.approx(0.98734177))
    for member in (Member("u", reserve=1), Member("a")):
        assert kit_availability([stock_of(study_of(member))]) is None


def test_a_type_that_is_bought_once_with_no_delivery_has_no_wait():
    study = study_of(Member("u"), given=TypePlan("u"))
    assert served(study).members[0].slots[0].piece.wait == 0
    assert (stock_of(study).stock, stock_of(study).wait) == (stats.poisson.ppf(0.95, 10), None)


def test_batches_and_a_stream_share_one_stock():
    given = replace(REPAIRED, replaced="usual")
    study = study_of(Member("a"), Member("u", 5), given=given, policy="period", period=500.0)
    visits = stats.binom(40, stats.expon.cdf(0.05))
    chances = [
        sum(visits.pmf(k) * stats.poisson.cdf(s - k, 0.36) for k in range(41)) for s in range(20)
    ]
    found = stock_of(study)
    assert found.stock == next(s for s, chance in enumerate(chances) if chance >= 0.95)
    assert found.sufficiency == pytest.approx(chances[found.stock])


@pytest.mark.parametrize("item", ["s", "a"])
@pytest.mark.parametrize(("way", "field"), [("periodic", "top_up"), ("one_for_one", "delivery")])
def test_a_way_of_supply_asks_for_its_time(way, field, item):
    row = ("stations", "s", "plan", "types", "u")
    study = with_value(study_of(Member("a")), row, TypePlan("u", "at_once", way))
    with pytest.raises(InputError, match="Module") as raised:
        served(study, item)
    assert raised.value.place == (*row, field)
