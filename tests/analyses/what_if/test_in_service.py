"""The what-ifs on the indices in service, against systems that have closed forms."""

import math
from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest
from scipy.stats import poisson

from workbench.analyses.in_service import assessment, best_period
from workbench.analyses.study_jobs import analyse, jobs
from workbench.analyses.verdict import verdict_of
from workbench.analyses.what_if import results, uncertainty
from workbench.analyses.what_if.uncertainty_laws import DrawnLaws, DrawnSystems
from workbench.analyses.what_if.uncertainty_sampling import chance_error
from workbench.common.places import with_value
from workbench.simulation.in_service import Effort
from workbench.study.editing.scenario_edits import in_scenario
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.plan import Plan, TypePlan
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.scenarios import Change, Scenario
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Study
from workbench.study.schema.sweeps import ResultKey, Sensitivity, Span, Sweep
from workbench.study.schema.uncertainties import ErrorFactor, Uncertainties
from workbench.study.schema.units import TypedLaw, Unit

NORMAL = NormalDist()
SIGMA = math.log(3) / NORMAL.inv_cdf(0.95)
UNIT = Unit("u", "U", law=TypedLaw(mean=1e4), restoration_time=10.0)
MEAN, RESTORATION = ("units", "u", "law", "mean"), ("units", "u", "restoration_time")
PERIOD = ("stations", "s", "plan", "period")
MTBF = ResultKey("in_service:a", "mtbf")


def single(plan=None, **required):
    """One unit, repaired at once: the MTBF is its mean life."""
    station = Station("s", "S", (Member("u"),), Requirements(**required))
    return Study(units=(UNIT,), stations=(replace(station, plan=plan or Plan(life=5e4)),))


def pair(period=500.0, **required):
    """Two channels of which one may fail, in a station that is serviced."""
    array = Array("a", "A", (ArrayLevel("Channel", 2, 1, "u"),))
    plan = Plan(life=2e4, policy="period" if period else "failure", period=period)
    station = replace(Station("s", "S", (Member("a"),), Requirements(**required)), plan=plan)
    return Study(units=(UNIT,), arrays=(array,), stations=(station,))


def pair_mtbf(period):
    return period / math.expm1(-period / 1e4) ** 2


def unserviced_failures(mean, life=2e4):
    """The renewal function of a life of two stages, at the rates 2/mean and 1/mean."""
    return 2 * life / (3 * mean) + 2 / 9 * math.expm1(-3 * life / mean)


def section(study, key):
    return next(job for job in jobs(study) if job.key == key).run()


def swept(study, **given):
    return section(replace(study, sweeps=(Sweep("w", "W", **given),)), "sweep:w")


def varied(study, *changes):
    return replace(study, scenarios=(Scenario("x", "X", tuple(Change(*at) for at in changes)),))


def uncertain(study, key, draws=100):
    factors = Uncertainties((ErrorFactor(UNIT.place, 3.0),), draws)
    return section(replace(study, uncertainties=factors), f"{key}/uncertainty")


def chance_below(multiplier):
    return NORMAL.cdf(math.log(multiplier) / SIGMA)


@pytest.mark.parametrize(
    ("change", "words", "conclusion"),
    [
        ((RESTORATION, 40.0), "not met: Mean restoration time; Availability", "not_met"),
        (
            (RESTORATION, None),
            "not confirmed: Mean restoration time; Availability",
            "not_confirmed",
        ),
        ((RESTORATION, 5.0), "met", "met"),
    ],
)
def test_a_scenario_has_the_verdict_of_that_study(change, words, conclusion):
    study = varied(single(mean_life=5e3, restoration_time=11.0, availability=0.998), change)
    found = section(study, "scenarios:s")
    assert found.table("results").column("requirements") == ["met", words]
    own = replace(in_scenario(study, study.scenarios[0]), scenarios=())
    assert verdict_of(own, analyse(own)).conclusion == conclusion


def test_a_scenario_changes_a_stations_plan_and_its_array_follows():
    found = section(varied(pair(mtbf=1.5e5), (PERIOD, 1000.0)), "scenarios:a")
    exact = [pair_mtbf(500), pair_mtbf(1000)]
    assert found.table("in_service").column("mtbf") == pytest.approx(exact)
    assert found.table("results").column("verdict") == ["met", "not met: S › MTBF"]
    assert found.statements[0] == "These meet every requirement: Baseline."
    rates = [curve.y[0] for curve in found.charts[0].curves]
    assert rates == pytest.approx([8760 / each for each in exact])


def test_a_scenario_whose_plan_is_refused_is_not_confirmed():
    found = section(varied(pair(mean_life=1e3), (PERIOD, None)), "scenarios:s")
    assert found.table("results").column("requirements") == ["met", "not confirmed"]
    assert found.notices[0].text.startswith("X: Type the service period")


@pytest.mark.parametrize("place", [PERIOD, ("arrays", "a", "plan", "period")])
@pytest.mark.parametrize("key", [MTBF, ResultKey("availability:a", "between")])
def test_a_stations_period_is_swept_for_its_array(key, place):
    found = swept(pair(), result=key, across=Span(place, 500.0, 2000.0, True), points=3)
    exact = [pair_mtbf(each) for each in (500, 1000, 2000)]
    assert found.table("sweep").column("result_0") == pytest.approx(exact)


def test_a_goal_that_is_applied_is_confirmed():
    study = pair(mtbf=6e4)
    key = ResultKey("in_service:s", "mtbf")
    found = swept(study, result=key, across=Span(PERIOD, 1000.0, 2500.0), points=4, target=6e4)
    ((place, period),) = found.offers[0].changes
    assert 1800 < period < 2100
    assert section(with_value(study, place, period), "in_service:s").value("mtbf").is_confirmed


def test_a_simulated_sweep_is_quick_and_shows_its_error(monkeypatch):
    efforts, simulate = set(), assessment.simulate_member

    def recorded(member, terms, grid, effort, *rest, **named):
        efforts.add(effort)
        return simulate(member, terms, grid, effort, *rest, **named)

    monkeypatch.setattr(assessment, "simulate_member", recorded)
    key = replace(MTBF, value="failures")
    found = swept(pair(None), result=key, across=Span(MEAN, 4e3, 8e3), points=2)
    assert efforts == {Effort.QUICK}
    for mean, failures, error in found.table("sweep").rows:
        assert abs(failures - unserviced_failures(mean)) < 1.5 * error < 0.1 * failures
    curve = found.charts[0].curves[0]
    assert (curve.low < curve.y).all() and "simulated briefly" in found.statements[-1]


def test_a_lower_bound_is_not_drawn_as_a_value():
    study = with_value(pair(), ("stations", "s", "plan", "policy"), "time")
    found = swept(study, result=MTBF, across=Span(MEAN, 1e9, 2e9), points=2)
    line, bounds = found.charts[0].curves
    assert np.isnan(line.y).all() and bounds.label == "Lower bound"
    assert all(cell.startswith("≥") for cell in found.table("sweep").column("result_0"))
    ranked = replace(with_value(study, MEAN, 1e9), sensitivity=Sensitivity(MTBF))
    assert "only as a lower bound" in section(ranked, "sensitivity").statements[0]


@pytest.mark.parametrize(
    ("required", "label"),
    [
        ({}, "MTBF"),
        ({"availability": 0.99, "readiness": 0.5}, "Availability"),
        ({"mtbf": 1e3, "availability": 0.9999}, "Availability"),
    ],
)
def test_the_tornado_follows_what_is_missed_or_required_and_says_so(required, label):
    found = section(single(**required), "sensitivity")
    assert found.statements[0].startswith(f"S › {label} is")
    assert any(each.startswith("No result is chosen") for each in found.statements)


def test_a_saved_sweep_with_no_result_keeps_its_life():
    found = swept(single(mtbf=1e3), across=Span(MEAN, 1e4, 2e4), points=2)
    lives = [-mean * math.log(0.9) for mean in (1e4, 2e4)]
    assert found.table("sweep").column("result_0") == pytest.approx(lives)


def test_an_arrays_tornado_moves_its_stations_plan():
    table = section(replace(pair(), sensitivity=Sensitivity(MTBF)), "sensitivity").table("tornado")
    (row,) = (row for row in table.rows if "Service period" in row[1])

    def exact(period):
        whole, rest = divmod(2e4, period)
        return 2e4 / (whole * period / pair_mtbf(period) + rest / pair_mtbf(rest))

    assert row[1] == "S › Service period"
    assert row[3:5] == pytest.approx([exact(450), exact(550)])


def test_every_listed_index_can_be_followed_and_listing_searches_nothing(monkeypatch):
    monkeypatch.delattr(best_period, "PeriodSearch")
    study = pair(mtbf=1e4)
    listed = results.options(study, {})
    assert ResultKey("best_period:s", "period") in [each.key for each in listed]
    indices = [each for each in listed if results.is_in_service(each.key)]
    assert {each.key.section for each in indices} == {"in_service:a", "in_service:s"}
    for each in indices:
        assert results.result_of(study, each.key).number == pytest.approx(each.value.number)
    monkeypatch.delattr(assessment, "served_system")
    assert [each.key for each in results.options(study, {})] == [each.key for each in listed]


def test_the_chances_and_percentiles_in_service():
    """With the rate times k, the MTBF is T/k, and each requirement is a limit on k."""
    required = {"mtbf": 8e3, "availability": 0.998, "survival_in_service": 0.85, "survival": 0.7}
    found = uncertain(single(**required, restoration_time=11.0), "s", 200)
    most = {
        "mtbf": 1.25,
        "availability": 1e3 * 0.002 / 0.998,
        "survival_in_service": -10 * math.log(0.85),
        "survival": -10 * math.log(0.7),
    }
    for key, multiplier in {**most, "all": 1.25}.items():
        exact = chance_below(multiplier)
        assert found.value(f"chance_{key}").number == pytest.approx(exact, abs=1 / 200)
    assert found.value("chance_restoration").number == 1
    mtbfs = found.table("percentiles_in_service").column("mtbf")
    assert mtbfs == pytest.approx([1e4, 1e4 / 3, 1e4, 3e4], rel=0.02)
    band = found.charts[0].curves[1]
    assert [band.low[0], band.high[-1]] == pytest.approx([0.876 / 3, 0.876 * 3], rel=0.02)


def test_no_chance_of_all_is_given_while_a_requirement_has_no_result():
    found = uncertain(with_value(single(mtbf=10.0, availability=0.9), RESTORATION, None), "s")
    assert found.value("chance_mtbf").number == 1
    assert found.value("chance_all").number is None
    assert found.statements[0].endswith("have no result: Availability.")


def test_simulated_draws_are_fewer_and_say_so(monkeypatch):
    monkeypatch.setattr(uncertainty, "_MOST_SIMULATED_DRAWS", 20)
    study = with_value(pair(None, mtbf=2e4 / unserviced_failures(1e3 / 1.5)), MEAN, 1e3)
    found = uncertain(study, "s")
    chance = found.value("chance_all")
    assert abs(chance.number - chance_below(1.5)) < 1 / 20 + 0.01
    assert chance_error(chance.number, 20) <= chance.error < 0.35
    assert any(each.endswith("fewer draws: 20.") for each in found.statements)


def test_a_drawn_rate_waits_on_the_stock_of_the_stated_one():
    study = single(Plan(types=(TypePlan("u", supply="one_for_one", delivery=2000.0),)))
    station = study.stations[0]
    drawn = DrawnSystems(study, station, DrawnLaws(study, station, [UNIT.place]))
    (member,) = drawn.served({UNIT.place: 5.0}).members
    stock, counts = poisson.ppf(0.95, 0.2), np.arange(60)
    backorders = poisson.pmf(counts, 1.0) @ (counts - stock).clip(0)
    assert member.slots[0].piece.wait == pytest.approx(backorders / 5e-4, rel=1e-6)
