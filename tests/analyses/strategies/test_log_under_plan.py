"""A failure log's decision follows the governing plan."""

import math
from dataclasses import replace

import pytest
from log_studies import plain_study, section, with_log
from scipy.stats import binom

from workbench.study.schema.plan import Plan
from workbench.study.schema.stations import Member, Station


def decided(times, now=None, **plan):
    """The plan is a station's, so the array's own is not in force."""
    study = with_log(plain_study(), times, present_time=now)
    whole = Station("s", "S", (Member("a"),), plan=Plan(**plan))
    return section(replace(study, stations=(whole,)))


def test_a_periodic_plan_gives_the_next_service_and_the_chance_of_reaching_it():
    found = decided([], now=4500.0, policy="period", period=4000.0)
    chance = binom.cdf(10, 100, -math.expm1(-3500 / 50_000))
    assert found.value("next_service").number == 8000
    assert found.value("survival_to_service").number == pytest.approx(chance)
    assert "next service is due at 8000" in found.headline
    assert not found.is_urgent


def test_a_poor_chance_of_reaching_the_service_is_urgent():
    found = decided([500, 1000, 1500], policy="period", period=9000.0)
    assert found.value("survival_to_service").number < 0.9
    assert found.is_urgent
    assert "waiting is a risk" in found.headline


def test_a_service_is_due_at_its_time_only_while_modules_are_down():
    assert "due now: replace 1 " in decided([500], 2000.0, policy="period", period=2000.0).headline
    assert decided([], 2000.0, policy="period", period=2000.0).value("next_service").number == 4000


def test_no_service_falls_on_the_end_of_the_life():
    plan = {"policy": "period", "period": 2000.0, "life": 4000.0}
    assert "no further service" in decided([], 3000.0, **plan).headline
    assert "is over" in decided([], 4100.0, **plan).headline


def test_a_strategy_decides_only_as_the_policy():
    times = range(500, 4501, 500)
    assert decided(times, policy="count").headline.startswith("Replace 9 modules now.")
    advised = decided(times).headline
    assert advised.startswith("The plan calls for no service. Advice by the strategy “2.")


@pytest.mark.parametrize("policy", ["failure", "period"])
def test_a_failed_array_is_repaired_under_any_plan(policy):
    found = decided(range(100, 1101, 100), policy=policy, period=2000.0)
    assert found.headline.startswith("The array has failed.")
    assert found.is_urgent
