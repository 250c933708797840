import json
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import binom, poisson
from served_members import Kind, array_of, group_of, plain_totals

from workbench.common.errors import InputError
from workbench.maintenance.in_service.model import LimitedStock, Reserve, StrategyRules, Terms
from workbench.maintenance.in_service.outcome import Grid
from workbench.simulation import in_service
from workbench.simulation.in_service import Effort, simulate_member
from workbench.simulation.missions import mission_hazards
from workbench.study.building.served_systems import served_system
from workbench.study.storage.examples import example
from workbench.study.storage.study_file import load

DATA = Path(__file__).parents[1] / "data"
CASES = {
    case["id"]: case["values"] for case in json.loads((DATA / "service.json").read_text("utf-8"))
}
HOT, COLD = Reserve(1, 1), Reserve(1, 1, 0.0)


def run(member, terms, effort=Effort.QUICK, stocks=()):
    return simulate_member(member, terms, Grid(terms), effort, stocks)


def fault(name, **changes):
    study = load(DATA / "faults" / f"{name}.apaa")
    system = (*study.stations, *study.arrays)[0]
    served = served_system(study.excerpt(system.id), system)
    return served.members[0], replace(served.terms, **changes)


def agrees(found, value, error=0.0):
    """Within one and a half times the joint 95 % interval, which is three standard errors."""
    return abs(found.value - value) <= 1.5 * math.hypot(found.error, error) + 1e-9 * value


@pytest.mark.parametrize(
    ("period", "failures", "error"),
    [(None, 29.18, 0.28), (4380.0, 6.05, 0.17), (3000.0, 0.278, 0.041)],
)
def test_the_large_array_fails_as_often_as_the_reference_says(period, failures, error):
    policy = "period" if period else "failure"
    found = run(*fault("array-6400-format-1", policy=policy, period=period), Effort.FULL)
    assert agrees(found.failures, failures, error)
    assert found.failures_by[-1] == pytest.approx(found.failures.value)
    assert sum(slot.demand.total for slot in found.slots) == pytest.approx(found.pieces.value)
    pieces = sum(slot.failed for slot in found.slots)
    assert found.stoppage.value == pytest.approx(24 + 0.05 * pieces)


def test_pieces_replaced_in_parallel_take_the_longest_of_their_times():
    found = run(*fault("together-is-last-not-longest", life=1e6), Effort.FULL)
    assert agrees(found.stoppage, 11.53, 0.07)


def test_a_shared_supply_causes_its_share_of_the_stoppages():
    found = run(*fault("restoration-two-way-shared-supply", life=1e6), Effort.FULL)
    assert found.slots[0].cause == pytest.approx(0.177, abs=0.015)
    assert sum(slot.cause for slot in found.slots) == pytest.approx(1)
    assert found.stoppage.value > 4.66


def test_copies_behind_a_failed_switch_have_not_failed():
    member, terms = fault("failed-switch-counts-all-copies", life=1e6)
    found = run(replace(member, slots=(replace(member.slots[0], is_at_once=False),)), terms)
    assert agrees(found.stoppage, 15)
    assert found.slots[0].failed == pytest.approx(found.stoppage.value / 8)


def test_survivors_keep_their_age():
    member, terms = fault("wear-out-mtbf-from-new", life=1.2e7)
    found = run(member, terms, Effort.FULL)
    late = found.failures.value - np.interp(2e6, Grid(terms).edges, found.failures_by)
    assert 1e7 / late == pytest.approx(11_578, rel=0.005)


@pytest.mark.parametrize(
    ("name", "mean", "reserve", "is_in_turn"),
    [
        ("1+1 hot", 2e4, HOT, False),
        ("1+1 hot, one crew", 2e4, HOT, True),
        ("1+1 cold", 2e4, COLD, False),
        ("2+1 hot, mean 40,000 h", 4e4, Reserve(2, 1), False),
    ],
)
def test_groups_that_are_repaired_at_once_match_their_markov_chains(
    name, mean, reserve, is_in_turn
):
    member = group_of(Kind(mean, reserve=reserve, is_at_once=True, restoration=24.0))
    found = run(member, Terms(4e5, 24.0, is_in_turn=is_in_turn), Effort.FULL)
    mtbf, down = (CASES["repaired-at-once"][f"{name}: {key}"] for key in ("mtbf", "unavailability"))
    assert agrees(found.failures, 4e5 / mtbf)
    assert found.failures.error < 0.2 * found.failures.value
    assert found.stoppage.value == pytest.approx(mtbf * down / (1 - down), rel=1e-5)
    assert found.slots[0].demand.is_stream


def test_the_radar_stations_members_fail_as_its_case_says():
    study = example("radar-station")
    served = served_system(study, study.stations[0])
    for member, name in zip(served.members, ("array", "processor", "fan", "exciter"), strict=True):
        found = run(member, served.terms, Effort.FULL)
        assert agrees(found.failures, CASES["radar-station"][f"{name} failures"]), name
        assert found.failures.error < 0.2 * found.failures.value


MIXED = {
    "hot pairs that wait": [
        (3, 0, Kind(900, 2, HOT, restoration=9)),
        (2, 1, Kind(1500, restoration=1)),
    ],
    "cold copies that wear": [(3, 1, Kind(400, 3, Reserve(2, 2, 0.0, 0.8), restoration=2))],
    "a warm copy": [(3, 1, Kind(500, 2, Reserve(1, 2, 0.4), restoration=2))],
    "single pieces at once": [(6, 2, Kind(500, 2, is_at_once=True, restoration=60, wait=30))],
    "pairs at once over waiting pieces": [
        (2, 0, Kind(500, 1.5, COLD, is_at_once=True, restoration=50, wait=20)),
        (3, 1, Kind(1500, 2, restoration=3)),
    ],
    "a common cause at once": [
        (3, 1, Kind(400, 1, Reserve(2, 1, 0.5, 0.9, 0.2), is_at_once=True, restoration=40))
    ],
    "a common cause that waits": [(3, 1, Kind(700, 1, Reserve(1, 2, 1, 1, 0.3), restoration=4))],
}
GROUPS = {
    "repaired": Kind(300, 2, Reserve(2, 2, 0.0, 0.7), is_at_once=True, restoration=80),
    "struck": Kind(300, 1, Reserve(2, 1, 1, 1, 0.3), is_at_once=True, restoration=30, wait=10),
    "waiting": Kind(300, 2, Reserve(1, 2, 0.3, 0.7), restoration=5),
}


@pytest.mark.parametrize(("period", "is_in_turn"), [(None, False), (450.0, True)])
@pytest.mark.parametrize("name", [*MIXED, *GROUPS])
def test_the_means_match_a_plain_event_simulator(name, period, is_in_turn):
    levels = MIXED.get(name) or [(1, 0, GROUPS[name])]
    member = array_of(*levels) if name in MIXED else group_of(GROUPS[name])
    terms = Terms(4000.0, 100.0, "period" if period else "failure", period, is_in_turn=is_in_turn)
    found, plain = run(member, terms, Effort.FULL), plain_totals(levels, terms, 150, name in MIXED)
    for key, value in {
        "failures": found.failures.value,
        "pieces": found.pieces.value,
        "stopped": found.failures.value * found.stoppage.value,
        "service_work": found.service_work.value,
        "top_causes": found.failures.value * found.slots[0].cause,
    }.items():
        assert value == pytest.approx(plain[key][0], abs=4 * plain[key][1]), key


def test_a_levels_common_cause_stops_pieces_that_are_replaced_at_once():
    kind = Kind(1000, is_at_once=True, restoration=0.5)
    found = run(array_of((8, 5, kind), common_cause=0.1), Terms(2e4, 10.0), Effort.FULL)
    assert agrees(found.failures, 2)
    assert found.slots[0].failed == 8


@pytest.mark.parametrize("policy", ["time", "reliability", "count", "forecast"])
def test_a_strategy_prevents_failures_in_an_array_with_reserves(policy):
    supply = Kind(3000, reserve=HOT, is_at_once=True, restoration=1)
    member = array_of((1, 0, supply), (20, 5, Kind(800, 2, HOT, restoration=1)))
    member = replace(member, strategy=StrategyRules(lead_time=50.0))
    alone, served = (run(member, Terms(5000.0, 10.0, each)) for each in ("failure", policy))
    assert alone.services.value == 0
    assert served.services.value > alone.failures.value > 5 * served.failures.value


def test_a_group_that_waits_runs_to_failure_under_a_strategy():
    member = group_of(Kind(500, reserve=Reserve(1, 3)))
    assert run(member, Terms(1e4, 10.0, "count")).failures == run(member, Terms(1e4, 10.0)).failures


@pytest.mark.parametrize(
    ("times", "restoration", "stoppage", "piece_time"),
    [
        ({"planned_time": 0.5, "repair_time": 10.0}, 1.0, 11.5, 0.5),
        ({"planned_time": 0.5, "repair_time": 10.0}, 2.0, 12, 0.5),
        ({"repair_time": 10.0, "is_in_turn": True}, 2.0, 16, 2),
        ({"repair_time": 10.0}, None, 10, None),
        ({"planned_time": 0.5}, 2.0, 2, 0.5),
        ({"is_in_turn": True}, 2.0, 6, 2),
        ({"planned_time": 0.5}, None, None, 0.5),
    ],
)
def test_the_times_follow_what_is_given(times, restoration, stoppage, piece_time):
    member = array_of((10, 2, Kind(1000, restoration=restoration)))
    found = run(member, Terms(2000.0, 10.0, "period", 200.0, **times))
    serviced = found.pieces.value - 3 * found.failures.value
    assert found.services == (9, 0)
    assert (found.stoppage and found.stoppage.value) == pytest.approx(stoppage)
    work = found.service_work and found.service_work.value
    assert work == pytest.approx(piece_time and piece_time * serviced)


def test_other_times_of_visits_reuse_the_histories_unless_a_piece_is_out_for_them(monkeypatch):
    runs, simulate = [], in_service._run
    monkeypatch.setattr(in_service, "_run", lambda *given: runs.append(1) or simulate(*given))

    def timed(repair, planned, restoration, **kind):
        member = array_of((10, 2, Kind(1001, restoration=restoration, **kind)))
        terms = Terms(2000.0, 10.0, "period", 200.0, planned_time=planned, repair_time=repair)
        return simulate_member(member, terms, Grid(terms), Effort.QUICK, may_reuse=True)

    first, second = timed(10.0, 0.5, 1.0), timed(4.0, 0.25, 2.0)
    assert len(runs) == 1
    assert (first.stoppage.value, second.stoppage.value) == pytest.approx((11.5, 6))
    assert second.service_work.value == pytest.approx(first.service_work.value / 2)
    assert timed(10.0, 0.5, 1.0).service_work == first.service_work
    quick, slow = (timed(4.0, 0.25, hours, is_at_once=True) for hours in (20.0, 100.0))
    assert slow.failures.value > 2 * quick.failures.value


def test_a_delivery_that_ends_a_stoppage_adds_the_time_to_fit_it():
    member, stocks = array_of((1, 0, Kind(100))), [LimitedStock("type-0", 0, delivery=30.0)]
    found = run(member, Terms(2e4, 10.0, planned_time=0.5, repair_time=4.0), stocks=stocks)
    assert found.stoppage.value == pytest.approx(30 + 4 + 0.5, rel=1e-3)


def test_batches_are_binomial_at_the_services_and_none_comes_at_the_end():
    found = run(array_of((50, 49, Kind(1000))), Terms(500.0, 10.0, "period", 100.0), Effort.QUICK)
    demand = found.slots[0].demand
    assert demand.times == pytest.approx([100, 200, 300, 400, 500])
    assert demand.counts == pytest.approx([50 * -math.expm1(-0.1)] * 4 + [0], rel=0.03)
    assert len(demand.histories) == 300
    sizes = np.concatenate([sizes for _times, sizes in demand.histories])
    assert sizes.sum() / 300 == pytest.approx(demand.total, rel=0.05)
    assert {time for times, _sizes in demand.histories for time in times} == {100, 200, 300, 400}


def test_with_no_failure_seen_the_figures_are_bounds():
    member = array_of((2, 1, Kind(1e9, restoration=48)), (20, 10, Kind(1e6, restoration=1)))
    found = run(member, Terms(1000.0, 10.0))
    assert found.failures.value == 0
    assert poisson.cdf(0, found.failures.error * found.histories) == pytest.approx(0.025)
    assert found.mission_error == pytest.approx(found.failures.error)
    assert found.stoppage == (48, 47)


def test_a_mission_goes_by_the_share_of_histories_that_fail_in_it():
    """The failures come so regularly that exp(−ΔN) would leave the last mission about 0.37."""
    terms = Terms(1500.0, 1000.0)
    found = run(array_of((1, 0, Kind(1000, 8))), terms, Effort.FULL)
    expected = math.gamma(1 + 1 / 8) ** 8
    assert found.mission_hazard[0] == pytest.approx(expected, abs=1.5 * found.mission_error[0])
    assert found.mission_hazard[-1] > 4


@pytest.mark.parametrize("mission", [0.5, 20.0])
def test_a_short_mission_keeps_the_peak_before_a_service(mission):
    terms = Terms(4000.0, mission, "period", 200.0)
    found = run(array_of((20, 3, Kind(5000))), terms, Effort.FULL)
    before, after = (binom.cdf(3, 20, -math.expm1(-t / 5000)) for t in (200 - mission, 200))
    worst, exact = found.mission_hazard.argmax(), math.log(before / after)
    assert found.mission_hazard[worst] == pytest.approx(exact, rel=0.2)
    assert found.mission_hazard[worst] + found.mission_error[worst] > exact


def test_a_constant_rate_has_no_worst_moment_but_for_a_little_noise():
    found = run(group_of(Kind(1e4, is_at_once=True)), Terms(1e5, 1.0), Effort.FULL)
    assert found.mission_hazard == pytest.approx(1e-4, rel=0.15)
    assert found.stoppage is None


SINGLE = array_of((1, 0, Kind(100, restoration=1e-6)))


def test_a_stock_that_is_bought_once_runs_out():
    found = run(SINGLE, Terms(300.0, 10.0), Effort.FULL, [LimitedStock("type-0", 2)])
    assert agrees(found.pieces, poisson.sf([0, 1], 3).sum())
    waited = 100 * poisson.sf(np.arange(3, 40), 3).sum()
    assert found.failures.value * found.wait == pytest.approx(waited, rel=0.05)
    assert found.stoppage.value == pytest.approx(found.wait)


def test_with_no_stock_each_failure_waits_for_its_own_delivery():
    found = run(SINGLE, Terms(2e4, 10.0), stocks=[LimitedStock("type-0", 0, delivery=30.0)])
    assert found.wait == pytest.approx(30, rel=1e-3)


def test_with_no_stock_each_failure_waits_for_the_next_top_up():
    found = run(SINGLE, Terms(2e4, 10.0), stocks=[LimitedStock("type-0", 0, 20.0, top_up=10.0)])
    assert found.wait == pytest.approx(20 + 10 / -math.expm1(-0.1) - 100, rel=0.01)


def test_each_type_has_its_own_supply():
    member = array_of(
        (1, 0, Kind(100, restoration=1)), (1, 0, Kind(300, reserve=COLD, restoration=1))
    )
    stocks = [LimitedStock("type-0", 0, 10.0), LimitedStock("type-1", 1000)]
    found = run(member, Terms(1e4, 10.0), stocks=stocks)
    assert found.wait == pytest.approx(10 * found.slots[0].cause, rel=1e-3)


def test_a_seed_gives_one_answer_and_close_inputs_give_close_answers():
    def failures(mean, seed=1):
        return run(array_of((30, 4, Kind(mean, 2))), Terms(3000.0, 10.0, seed=seed)).failures

    first = failures(1000)
    assert first == failures(1000) != failures(1000, seed=2)
    assert 0 <= first.value - failures(1001).value < 0.003 * first.value


@pytest.mark.parametrize("is_at_once", [False, True])
def test_a_life_of_countless_failures_is_refused(is_at_once):
    member = array_of((10, 1, Kind(1, is_at_once=is_at_once, restoration=0.01)))
    with pytest.raises(InputError, match="too many failures"):
        run(member, Terms(1e7, 10.0))


@pytest.mark.parametrize("mission", [24.0, 1000.0])
def test_a_quiet_start_stays_quiet_and_the_mean_mission_is_unbiased(mission):
    """Each history fails once, between 60 000 and 80 000 h of a life of 100 000 h."""
    grid, count = Grid(Terms(1e5, mission)), 3000
    times = np.random.default_rng(1).uniform(6e4, 8e4, count)
    hazard, _error = mission_hazards(grid, np.arange(count), times, np.zeros(0), count)
    failure = -np.expm1(-hazard)
    assert failure[grid.starts < 3e4].max() < 0.01 * failure.max()
    assert np.trapezoid(failure, grid.starts) == pytest.approx(mission, rel=1e-6)
    assert failure.max() == pytest.approx(mission / 2e4, rel=0.25)
