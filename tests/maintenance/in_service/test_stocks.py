"""Stocks, waits and the kit's availability against closed forms and plain simulations."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from workbench.arrays.spares import poisson_count, renewal_demand
from workbench.laws import Weibull
from workbench.maintenance.in_service.outcome import Demand
from workbench.maintenance.in_service.supply import Supply, availability, mean_wait
from workbench.maintenance.in_service.worst_demand import SpareUse, worst_demand

CASES = {
    case["id"]: case["values"]
    for case in json.loads((Path(__file__).parents[2] / "data/service.json").read_text("utf-8"))
}
LIFE = 10_000.0
VISITS = np.arange(1000.0, LIFE, 1000)
SHARES = np.array([1, 2, 3, 6, 9, 7, 4, 4, 5]) / 100


def stream(rate):
    return Demand(1, np.linspace(100, LIFE, 100), np.full(100, 100 * rate), is_stream=True)


def batches(pieces=50, **more):
    return Demand(pieces, VISITS, pieces * SHARES, is_stream=False, **more)


def sum_of(*pmfs):
    total = np.ones(1)
    for pmf in pmfs:
        total = np.convolve(total, pmf)
    return np.cumsum(total)


def binomial(pieces, share):
    return stats.binom.pmf(np.arange(pieces + 1), pieces, share)


def assert_same(count, cdf):
    assert [count.sufficiency(s) for s in range(40)] == pytest.approx(cdf[:40], abs=1e-9)


def test_the_repair_loop():
    case, supply = CASES["repair-loop"], Supply(720, is_one_for_one=True)
    loop = worst_demand(
        [SpareUse([stream(case["mean in the loop"] / 720)])], supply.span(LIFE), LIFE
    )
    assert loop.stock(0.95) == case["stock for 0.95"]
    assert mean_wait(supply, LIFE, loop, 76) == pytest.approx(
        case["mean wait with that stock, h"], rel=1e-6
    )


def test_the_availability_of_a_kit():
    periodic, one_for_one = CASES["kit-availability"].values()
    assert availability(Supply(top_up=100), LIFE, poisson_count(2), 4) == pytest.approx(periodic)
    loop = Supply(100, is_one_for_one=True)
    assert availability(loop, LIFE, poisson_count(0.5), 2) == pytest.approx(one_for_one)


@pytest.mark.parametrize("stock", [0, 2, 5])
@pytest.mark.parametrize(
    "supply", [Supply(300, is_one_for_one=True), Supply(top_up=400), Supply(150, 400)]
)
def test_a_wait_matches_a_simulated_store(supply, stock):
    calls = np.cumsum(np.random.default_rng(1).exponential(100, 400_000))
    ordered = calls if supply.top_up is None else np.ceil(calls / supply.top_up) * supply.top_up
    # Each call gets the piece that was ordered `stock` calls before it.
    waits = (ordered[: calls.size - stock] + (supply.delivery or 0) - calls[stock:]).clip(0)
    wait = mean_wait(supply, LIFE, poisson_count(supply.span(LIFE) / 100), stock)
    assert wait == pytest.approx(waits.mean(), rel=0.03)


def test_a_stock_that_is_bought_once_waits_only_for_what_it_lacks():
    demand = poisson_count(3)
    lacking = stats.poisson.expect(lambda x: np.maximum(x - 4, 0), (3,))
    assert mean_wait(Supply(600), LIFE, demand, 4) == pytest.approx(600 * lacking / 3)
    assert mean_wait(Supply(), LIFE, demand, 4) is availability(Supply(), LIFE, demand, 4) is None


@pytest.mark.parametrize(
    ("span", "worst"),
    [(0, [4]), (720, [4]), (1000, [4]), (1001, [4, 5]), (3000, [3, 4, 5]), (LIFE, range(9))],
)
def test_batches_are_those_of_the_worst_visits_within_the_span(span, worst):
    count = worst_demand([SpareUse([batches()])], span, LIFE)
    assert_same(count, sum_of(*(binomial(50, SHARES[at]) for at in worst)))


def test_one_type_in_several_slots_members_and_copies():
    uses = [SpareUse([batches(), batches(10)], copies=2), SpareUse([stream(1e-3)], copies=3)]
    poisson = stats.poisson.pmf(np.arange(60), 1.5)
    assert_same(worst_demand(uses, 500, LIFE), sum_of(binomial(120, 0.09), poisson))


def test_each_copy_calls_for_a_batch_by_its_own_chance():
    demand = Demand(40, np.array([LIFE]), np.array([8.0]), is_stream=False, chance=0.1)
    one = 0.1 * binomial(40, 0.2) + 0.9 * binomial(40, 0)
    assert_same(worst_demand([SpareUse([demand], 3)], LIFE, LIFE), sum_of(one, one, one))
    assert_same(
        worst_demand([SpareUse([demand], 3)], 720, LIFE), sum_of(binomial(40, 0.2), one, one)
    )


def test_many_visits_give_the_stock_of_the_exact_sum():
    shares = np.random.default_rng(2).uniform(0, 0.2, 150)
    demand = Demand(30, np.linspace(50, 9000, 150), 30 * shares, is_stream=False)
    exact = sum_of(*(binomial(30, share) for share in shares))
    count = worst_demand([SpareUse([demand])], LIFE, LIFE)
    assert [count.stock(p) for p in (0.5, 0.95, 0.999)] == [*exact.searchsorted([0.5, 0.95, 0.999])]


@pytest.mark.parametrize("shape", [0.5, 0.7, 1, 3])
def test_the_stock_suffices_whether_failures_come_early_or_late(shape):
    law = Weibull(mean=2000, shape=shape)
    exact = renewal_demand(law, 20, LIFE)
    count = worst_demand([SpareUse([stream(exact.mean / LIFE)])], LIFE, LIFE, law)
    assert exact.sufficiency(count.stock(0.95)) >= 0.95
    assert shape > 1 or count.stock(0.95) <= exact.stock(0.95) + 1


@pytest.mark.parametrize("copies", [1, 3])
@pytest.mark.parametrize("span", [500, 2500, LIFE])
def test_simulated_histories_give_the_stock_of_their_law(span, copies):
    sizes = np.random.default_rng(3).binomial(200, SHARES, (400, 9))
    sampled = batches(200, histories=[(VISITS, each) for each in sizes])
    exact, found = (
        worst_demand([SpareUse([d], copies)], span, LIFE) for d in (batches(200), sampled)
    )
    for wanted, least in ((0.95, 0.93), (0.9999, 0.9995)):
        assert exact.sufficiency(found.stock(wanted)) >= least
        assert found.stock(wanted) <= 1.05 * exact.stock(wanted) + 1
