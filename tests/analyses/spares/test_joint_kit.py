"""A kit that is sized as a whole, from the study to the verdict."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from docx import Document
from scipy import stats

from workbench.analyses import in_service, spares
from workbench.analyses.core.analysis import jobs_of
from workbench.analyses.in_service.assessment import assessment_of
from workbench.analyses.verdict import Conclusion, verdict_of
from workbench.common.errors import InputError
from workbench.common.places import with_value
from workbench.exporting.report import write_order_list
from workbench.maintenance.kits.sizing import waits_under
from workbench.study.building.served_systems import served_system
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.plan import Plan, TypePlan
from workbench.study.schema.requirements import Requirements, Spares
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit

STATION = ("stations", "s")
LIFE = 20_000.0
UNITS = tuple(
    Unit(name, name.upper(), law=TypedLaw(mean=mean), restoration_time=1.0)
    for name, mean in (("a", 1000.0), ("b", 250.0), ("m", 50_000.0))
)
ARRAY = Array("r", "Array", (ArrayLevel("Channel", 100, 12, "m"),))
LOOPS = (
    TypePlan("a", supply="one_for_one", delivery=1000.0, price=5.0),
    TypePlan("b", supply="one_for_one", delivery=1000.0, price=1.0),
)
MIXED = (
    TypePlan("a", delivery=500.0, price=7.0),
    TypePlan("b", supply="periodic", top_up=600.0, delivery=100.0, price=3.0),
    TypePlan("m", supply="one_for_one", delivery=100.0, price=2.5),
)


def study_of(types, required=None, **given):
    members = tuple(Member("r" if each.unit == "m" else each.unit) for each in types)
    plan = Plan(LIFE, policy="period", period=2000.0, types=types)
    station = Station(
        "s", "Radar", members, required or Requirements(), spares=Spares(**given), plan=plan
    )
    has_array = Member("r") in members
    return Study(units=UNITS, arrays=(ARRAY,) * has_array, stations=(station,))


def kit_of(study):
    (job,) = jobs_of([spares.KIT], study)
    return job.run()


def conclusion(study):
    sections = (job.run() for job in jobs_of([in_service.IN_SERVICE], study))
    return verdict_of(study, sections).conclusion


def assessed(study, item="s"):
    excerpt = study.excerpt(item)
    return assessment_of(excerpt, excerpt.array(item) or excerpt.stations[0])


def test_each_type_enters_with_its_own_law_and_no_kit_is_better():
    laws = stats.poisson(20), stats.poisson(700 / 250), stats.binom(100, -math.expm1(-0.04))
    stocks = np.array([*itertools.product(range(45), range(16), range(18))])
    costs = stocks @ [7, 3, 2.5]
    shares = math.prod(law.cdf(own) for law, own in zip(laws, stocks.T, strict=True))
    for wanted in (0.9, 0.99):
        section = kit_of(study_of(MIXED, sizing="sufficiency", sufficiency=wanted))
        assert section.value("cost").number == costs[shares >= wanted].min()
    for budget in (150.0, 233.0):
        section = kit_of(study_of(MIXED, sizing="budget", budget=budget))
        best = shares[costs <= budget].max()
        assert section.value("sufficiency").number == pytest.approx(best)
        curve, chosen = section.charts[0].curves
        assert (chosen.x[0], chosen.y[0]) == (section.value("cost").number, pytest.approx(best))
        assert curve.y == pytest.approx([shares[costs <= each].max() for each in curve.x])


def test_the_cheapest_kit_for_an_availability():
    def share(mean, stock):
        return stats.poisson.cdf(stock, mean) / stats.poisson.cdf(stock + 1, mean)

    first, second = np.meshgrid(range(12), range(20))
    enough = share(1, first) * share(4, second) >= 0.999
    section = kit_of(study_of(LOOPS, sizing="availability", availability=0.999))
    assert section.value("cost").number == (5 * first + second)[enough].min()
    assert section.value("availability").number >= 0.999


def test_the_waits_of_the_chosen_kit_decide_the_verdict():
    required = Requirements(restoration_time=50.0)
    study = study_of(LOOPS, required, sizing="budget", budget=17.0)
    assert kit_of(study).table("kit").column("stock") == [2, 7, 9]
    # The reference case's backorders, over the rate of all the failures.
    assert assessed(study).value("restoration").number == pytest.approx(1 + 0.18839893 / 0.005)
    assert conclusion(study) is Conclusion.MET
    assert conclusion(with_value(study, (*STATION, "spares", "budget"), 4.0)) is Conclusion.NOT_MET


@pytest.mark.parametrize("given", [TypePlan("a", price=1.0), TypePlan("m", price=1.0), MIXED[2]])
def test_a_shortage_that_no_wait_shows_withholds_the_met(given):
    study = study_of((given,), Requirements(mtbf=100.0), sizing="budget", budget=3.0)
    section = kit_of(study)
    assert conclusion(study) is Conclusion.NOT_CONFIRMED and section.is_urgent
    missed = with_value(study, (*STATION, "requirements", "mtbf"), 1e12)
    assert conclusion(missed) is Conclusion.NOT_MET
    for place, value in section.offers[0].changes:
        study = with_value(study, place, value)
    assert conclusion(study) is Conclusion.MET


def test_an_array_takes_its_stations_kit_and_not_its_own_rule():
    types = (LOOPS[0], TypePlan("m", "at_once", "one_for_one", 1000.0, price=2.0))
    study = study_of(types, sizing="budget", budget=9.0)
    (slot,) = assessed(study, "r").system.members[0].slots
    assert slot.piece.wait == kit_of(study).table("kit").column("wait")[1] > 100
    plain = study_of((TypePlan("m"),))
    assert (
        assessed(with_value(plain, ("arrays", "r", "spares", "sizing"), "budget"), "r").sized
        is None
    )


def test_the_simulation_gets_the_chosen_stock():
    study = study_of((replace(MIXED[2], delivery=1500.0),), sizing="budget", budget=0.0)
    (check,) = assessed(with_value(study, (*STATION, "plan", "is_checked"), True)).stock_checks
    assert not check.agrees


@pytest.mark.parametrize(
    ("types", "given", "places"),
    [
        ((TypePlan("a"), TypePlan("b")), {"sizing": "sufficiency"}, ["a/price", "b/price"]),
        (LOOPS, {"sizing": "budget"}, ["spares/budget"]),
        (LOOPS, {"sizing": "availability"}, ["spares/availability"]),
        (LOOPS, {"stations": 3}, ["spares/transfer"]),
        (MIXED, {"sizing": "budget_availability", "budget": 1.0}, ["spares/budget"]),
        (MIXED[2:], {"sizing": "availability", "availability": 0.9}, ["spares/sizing"]),
        (
            (TypePlan("a", price=1.0),),
            {"sizing": "availability", "availability": 0.9},
            ["a/delivery"],
        ),
    ],
)
def test_what_is_lacking_is_asked_for_at_its_field(types, given, places, tmp_path):
    study = study_of(types, Requirements(mtbf=1.0), **given)
    assert ["/".join(each.place[-2:]) for each in kit_of(study).notices] == places
    assert conclusion(study) is Conclusion.NOT_CONFIRMED
    with pytest.raises(InputError, match="no list to order from"):
        write_order_list(study, "s", tmp_path / "list.pdf")


def simulated_waits(rate, stations, single, group, repair=1000.0, transfer=50.0):
    """The mean waits at the group kit and at a station, by following each piece."""
    random = np.random.default_rng(1)
    calls = np.cumsum(random.exponential(1 / (rate * stations), 3_000_000))
    callers = random.integers(stations, size=calls.size)
    # Each call gets the piece that was ordered a stock's worth of calls before it.
    sent = np.maximum(calls, np.append(np.zeros(group), calls + repair)[: calls.size])
    waits = []
    for station in range(stations):
        own, come = calls[callers == station], sent[callers == station] + transfer
        waits.append((np.append(np.zeros(single), come)[: own.size] - own).clip(0))
    return (sent - calls).mean(), np.concatenate(waits).mean()


def test_the_group_kit_agrees_with_a_simulated_fleet():
    budget = 70.0
    study = study_of(LOOPS, sizing="budget", budget=budget, stations=6, transfer=50.0)
    section = kit_of(study)
    single, group = section.table("kit"), section.table("group_kit")
    assert section.value("fleet_cost").number <= budget
    for at, rate in enumerate((1e-3, 4e-3)):
        waits = simulated_waits(rate, 6, single.column("stock")[at], group.column("stock")[at])
        found = group.column("wait")[at], single.column("wait")[at]
        assert found == pytest.approx(waits, rel=0.05)
    wait = np.average(single.column("wait")[:2], weights=[1, 4])
    assert assessed(study).value("wait").number == pytest.approx(wait)


def test_a_group_kit_saves_pieces_and_has_its_own_order_list(tmp_path):
    alone, study = kit_of(study_of(LOOPS)), study_of(LOOPS, stations=10, transfer=24.0)
    section = kit_of(study)
    assert min(section.table("kit").column("sufficiency")[:2]) >= 0.95
    assert section.value("fleet_cost").number < 0.8 * 10 * alone.value("cost").number
    write_order_list(study, "s", tmp_path / "list.docx")
    *tables, _times = Document(str(tmp_path / "list.docx")).tables
    for table, key, fitted in zip(tables, ("stock:a", "group_stock:a"), (1, 10), strict=True):
        stock = section.value(key).number
        cells = [cell.text for cell in table.rows[1].cells]
        assert cells[:5] == ["A", *map(str, (fitted, stock, 5, 5 * stock))]
    assert tables[1].rows[-1].cells[-1].text == f"{section.value('group_cost').number:g}"


def test_the_order_list_tells_which_stocks_are_refilled_and_when(tmp_path):
    write_order_list(study_of(MIXED), "s", tmp_path / "list.docx")
    stocks, times = (
        {row.cells[0].text: [cell.text for cell in row.cells[1:]] for row in table.rows}
        for table in Document(str(tmp_path / "list.docx")).tables
    )
    assert [stocks[name][-1] for name in "ABM"] == ["bought once", "topped up", "one for one"]
    assert times["B"] == ["100", "600"]


def test_a_budget_that_the_availability_leaves_goes_to_the_other_types():
    def kit_for(budget):
        return kit_of(study_of((LOOPS[0], MIXED[2]), sizing="budget_availability", budget=budget))

    least = stats.binom.ppf(0.95, 100, -math.expm1(-0.04))
    assert kit_for(2.5 * least + 10).table("kit").column("stock")[:2] == [2, least]
    # With 9 pieces, the loop of mean 1 stops the system for 1.01e-7 of the time.
    assert kit_for(2.5 * least + 60).table("kit").column("stock")[:2] == [10, least + 4]


def test_the_draws_of_an_uncertainty_keep_the_stated_kit():
    def waits(study):
        whole = served_system(study, study.stations[0])
        return waits_under(whole, whole.joint_kit.rules, stated.sized)

    study = study_of(LOOPS, sizing="budget", budget=70.0, stations=6, transfer=50.0)
    stated, section = assessed(study), kit_of(study)
    assert waits(study) == pytest.approx(stated.sized.waits)
    stocks = section.value("stock:a").number, section.value("group_stock:a").number
    worse = waits(with_value(study, ("units", "a", "law", "mean"), 500.0))
    assert worse["a"] == pytest.approx(simulated_waits(2e-3, 6, *stocks)[1], rel=0.05)


def test_a_budget_far_below_the_demand_still_buys_what_it_can():
    study = study_of((TypePlan("b", price=2.0),), sizing="budget", budget=21.0)
    section = kit_of(with_value(study, ("units", "b", "law", "mean"), 50.0))
    assert (section.value("stock:b").number, section.is_urgent) == (10, True)
