"""The simulation against exact answers, and its contract."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import expm
from scipy.stats import binom, kstest

from workbench import DN, Exponential, Weibull
from workbench.arrays.criteria import ChannelCount, DigitalSubarrays, LevelLimits, TwoWayRange
from workbench.arrays.levels import TreeLevel
from workbench.arrays.tree import Tree
from workbench.common.errors import InputError
from workbench.field_data.estimators import LifeEstimator
from workbench.field_data.history import History
from workbench.field_data.tabulated import TabulatedLaw
from workbench.simulation.array.condition_strategies import ConditionMonitor
from workbench.simulation.array.criterion_counters import FailureTimes, counter_for
from workbench.simulation.array.histories import new_slot_states, simulate, timeline
from workbench.simulation.array.lives import LifeSampler, new_keys, next_keys, uniforms
from workbench.simulation.array.model import prepare
from workbench.simulation.array.setup import Metric, Policy, Setup
from workbench.simulation.array.units import count_by_row
from workbench.study.building.array_laws import array_tree
from workbench.study.storage.examples import example

RATE = 1e-3
UNIT = Exponential(mean=1 / RATE)
FLAT = Tree((TreeLevel(20, 3, laws={"module": UNIT}),))


def setup_of(tree=FLAT, *policies, **changes):
    types = {(at, name): name for at, level in enumerate(tree.levels) for name in level.laws}
    setup = Setup(tree, types, 2000.0, policies or tuple(Policy), 150.0, 0.5, 12.0, 3.0, 90.0, 2.0)
    return replace(setup, **changes)


def histories(setup, count=4000):
    return simulate(replace(prepare(setup), batch_size=count), 1, 0)


def assert_mean(samples, exact):
    """Within 3.5 standard errors, which are themselves small enough to tell."""
    error = samples.std(ddof=1) / math.sqrt(samples.size)
    assert abs(samples.mean() - exact) <= 3.5 * error <= 0.08 * exact


def two_levels(criterion, common_cause=0.0):
    rare = Exponential(mean=8000)
    bottom = {"transmit_module": UNIT, "receive_module": Exponential(mean=3000)}
    levels = TreeLevel(6, 1, laws={"supply": rare}), TreeLevel(8, 2, common_cause, bottom)
    return Tree(levels, (criterion,))


TREES = [
    FLAT,
    two_levels(ChannelCount(12)),
    two_levels(ChannelCount(12), common_cause=0.1),
    two_levels(LevelLimits(), common_cause=0.1),
    two_levels(DigitalSubarrays(1, 3)),
    two_levels(TwoWayRange(0.2)),
]


@pytest.mark.parametrize("tree", TREES)
def test_the_first_failure_follows_the_exact_law(tree):
    for survival in (0.7, 0.2):
        life = tree.law().gamma_life(survival)
        failures = histories(setup_of(tree, Policy.FAILURE, life=life), 10_000)[
            ..., Metric.FAILURES
        ]
        assert_mean(failures > 0, 1 - survival)


def test_the_channels_out_follow_the_exact_distribution():
    """With j subarrays down, the others' channels fail binomially."""
    levels = TreeLevel(5, laws={"supply": Exponential(mean=2000)}), TreeLevel(4, laws={"m": UNIT})
    model = prepare(setup_of(Tree(levels, (ChannelCount(19),))))
    hardware = FailureTimes(model.counts, new_slot_states(model, 40_000, np.random.default_rng(1)))
    out = (hardware.channels(model.rules[0].path) <= 300).sum(axis=1)
    down, counts = np.arange(6)[:, None], np.arange(21)
    exact = binom.pmf(down, 5, 1 - math.exp(-0.15)) * binom.pmf(
        counts - 4 * down, 20 - 4 * down, 1 - math.exp(-0.3)
    )
    found = np.bincount(out, minlength=21) / out.size
    assert abs(found.cumsum() - exact.sum(axis=0).cumsum()).max() < 1.63 / math.sqrt(out.size)


def test_periodic_replacement_with_no_array_failure_has_a_closed_form():
    tree = Tree((TreeLevel(200, 199, laws={"module": UNIT}),))
    found = histories(setup_of(tree, Policy.PERIOD, life=1500.0), 500)[:, 0]
    spares = 9 * 200 * (1 - math.exp(-RATE * 150))  # the visit at the very end is not made
    assert set(found[:, Metric.SERVICES]) == {9}
    assert_mean(found[:, Metric.SPARES], spares)
    assert_mean(found[:, Metric.COST_PER_HOUR], (3 + 2 * 0.5) * (9 + spares) / 1500)
    assert_mean(1 / found[:, Metric.UTILISATION] - 1, 0.5 * (9 + spares) / 1500)


def test_periodic_replacement_with_emergency_repairs_has_a_closed_form():
    """In a period the failed count climbs 0, 1, 2, 3 and returns to 0 at each array failure."""
    rates, chain = RATE * (20 - np.arange(4)), np.zeros((5, 5))
    for failed, rate in enumerate(rates):
        chain[failed, failed], chain[failed, (failed + 1) % 4] = -rate, rate
    chain[3, 4] = rates[3]  # the last column gathers the expected failures
    *at_end, in_period = expm(150 * chain)[0]
    failures = 10 * in_period
    spares = 4 * failures + 9 * np.arange(4) @ at_end
    down = 12 * failures + 0.5 * (9 + spares)
    found = histories(setup_of(FLAT, Policy.PERIOD, life=1500.0))[:, 0]
    assert_mean(found[:, Metric.FAILURES], failures)
    assert_mean(found[:, Metric.SPARES], spares)
    assert_mean(1 / found[:, Metric.UTILISATION] - 1, down / 1500)
    assert_mean(
        found[:, Metric.COST_PER_HOUR], (90 * failures + 3 * (9 + spares) + 2 * down) / 1500
    )


def test_an_array_with_no_stock_waits_the_lead_time_at_each_failure():
    setup = setup_of(FLAT, Policy.FAILURE, stock=(("module", 0),), lead_time=100.0)
    found = histories(setup, 50)[:, 0]
    down = found[:, Metric.FAILURES] * (100 + 4 * 0.5)  # the repair runs within the wait
    assert found[:, Metric.UTILISATION] == pytest.approx(2000 / (2000 + down))


def test_an_array_that_cannot_be_restored_stays_down():
    setup = setup_of(FLAT, Policy.FAILURE, stock=(("module", 0),), is_restocked=False)
    found = histories(setup)[:, 0]
    assert set(found[:, Metric.FAILURES]) == {1}
    assert_mean(found[:, Metric.UTILISATION], FLAT.law().mean_life() / 2012)
    assert any("stays down" in text for text in prepare(replace(setup, downtime_cost=0)).remarks)


def example_module():
    study = example("array-256")
    return array_tree(study, study.arrays[0], None).channel_law


@pytest.mark.parametrize(
    "law", [UNIT, Weibull(mean=50, shape=0.5), DN(mean=1e4, cv=0.1), example_module()], ids=range(4)
)
@pytest.mark.parametrize("share", [1.0, 0.2])
def test_drawn_lives_invert_the_law(law, share):
    survivals = np.exp(-np.geomspace(1e-8, 20, 300))
    lives = LifeSampler(TabulatedLaw(law), share, 0.0).at(survivals)
    assert share * law.log_survival(lives) == pytest.approx(np.log(survivals), rel=1e-4)


def test_successive_lives_in_a_position_are_uniform_and_unrelated():
    keys = new_keys(np.random.default_rng(1), (1, 50_000))[0]
    first, second = uniforms(keys), uniforms(next_keys(keys))
    assert kstest(second, "uniform").pvalue > 0.01
    assert kstest((second - first) % 1, "uniform").pvalue > 0.01


def test_uniforms_are_those_of_splitmix64():
    # The first outputs of the reference generator from the seed 0.
    outputs = [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4]
    first = next_keys(np.zeros(1, dtype=np.uint64))
    drawn = uniforms(np.concatenate([first, next_keys(first)]))
    assert drawn.tolist() == [((each >> 12) + 0.5) / 2**52 for each in outputs]


@pytest.mark.parametrize("share", [0, 0.01, 0.9])
def test_places_are_counted_by_row(share):
    flags = np.random.default_rng(1).random((7, 100)) < share
    flags[[0, 3, 6]] = False
    assert count_by_row(np.flatnonzero(flags), 7, 100).tolist() == flags.sum(axis=1).tolist()


def deep(criterion):
    levels = (
        TreeLevel(5, 1, laws={"supply": Exponential(mean=9000)}),
        TreeLevel(4, 1, laws={"supply": Exponential(mean=4000)}),
        TreeLevel(4, 1, 0.05, {"module": UNIT}),
    )
    return Tree(levels, (criterion,))


@pytest.mark.parametrize(
    ("tree", "tolerance"),
    [
        *zip(TREES, [0.01, 0.02, 0.02, 0.03, 0.03, 0.05], strict=True),
        *((deep(each), 0.03) for each in (ChannelCount(25), LevelLimits(), DigitalSubarrays(1, 6))),
    ],
)
def test_the_outlook_of_a_worn_array_matches_its_simulated_future(tree, tolerance):
    """Five pasts, each with 20,000 futures; constant rates forget the past."""
    model, random = prepare(setup_of(tree)), np.random.default_rng(3)
    now, ahead = tree.law().gamma_life(0.9), tree.law().gamma_life(0.5) / 4
    pasts, futures = new_slot_states(model, 5, random), new_slot_states(model, 20_000, random)
    wear = [np.full((5, 1), slot.law.rate * ahead) for slot in model.slots]
    told = counter_for(model.rules[0], FailureTimes(model.counts, pasts)).survival(
        np.full((5, 1), now), wear
    )
    lives = [slot_state.ends for slot_state in futures]
    for row in range(5):
        for past, future, own in zip(pasts, futures, lives, strict=True):
            future.ends = np.where(past.ends[row] <= now, 0, own)
        lasts = counter_for(model.rules[0], FailureTimes(model.counts, futures)).broken() > ahead
        assert told[row, 0] == pytest.approx(lasts.mean(), abs=tolerance)


@pytest.mark.parametrize("law", [UNIT, Weibull(mean=1000, shape=3)], ids=range(2))
def test_the_published_rule_agrees_with_the_failure_logs_estimate(law):
    tree = Tree((TreeLevel(60, 12, laws={"module": law}),))
    model = prepare(setup_of(tree, rule="point"))
    (slot_state,) = new_slot_states(model, 1, np.random.default_rng(2))
    slot_state.keep_log()
    times, start = np.sort(slot_state.ends[0])[:9], np.zeros(1)
    counters = [counter_for(model.rules[0], FailureTimes(model.counts, [slot_state]))]
    watch = ConditionMonitor(model.setup, [slot_state], counters, start, start, times[-1:])
    watch.is_due(Policy.RELIABILITY, times[None, -1:])
    history = History(60, 0.0)
    history.lives += times.tolist()
    estimator = LifeEstimator(TabulatedLaw(law), history, "likelihood", 0.9)
    scale = estimator.at(times[-1:], np.array([51.0]), True).scale
    exact = tree.law().survival(times[-1] / scale)
    assert watch.survival(times[None, -1:])[0, 0] == pytest.approx(exact, abs=1e-4)


@pytest.mark.parametrize("law", [UNIT, Weibull(mean=1000, shape=3)], ids=range(2))
def test_with_no_horizon_strategy_2_looks_one_failure_ahead(law):
    """With none to spare, that leaves a PFO near 1/e; with one to spare, near 2/e."""
    tree = Tree((TreeLevel(400, 30, laws={"module": law}),))
    for gamma, count in ((0.5, 30), (0.8, 29)):
        found = histories(setup_of(tree, Policy.RELIABILITY, gamma=gamma, life=800.0), 5)[:, 0]
        assert found[:, Metric.SERVICES].min() > 0
        assert (found[:, Metric.SPARES] == count * found[:, Metric.SERVICES]).all()


def test_a_batch_depends_on_its_seed_and_number_alone():
    model = replace(prepare(setup_of(TREES[2], lead_time=20.0, life=500.0)), batch_size=6)
    first = simulate(model, 7, 2)
    assert first.shape == (6, len(Policy), len(Metric))
    assert np.array_equal(first, simulate(pickle.loads(pickle.dumps(model)), 7, 2))
    assert not np.array_equal(first, simulate(model, 7, 3))
    alone = replace(model, setup=replace(model.setup, policies=(Policy.FORECAST,)))
    assert np.array_equal(first[:, -1], simulate(alone, 7, 2)[:, 0])


def test_a_timeline_shows_the_count_at_each_visit():
    model = prepare(setup_of())
    failing, counting = (timeline(model, each, 1) for each in (Policy.FAILURE, Policy.COUNT))
    assert (failing.times[0], failing.times[-1]) == (0, 2000)
    assert (np.diff(failing.times) >= 0).all()
    assert failing.failures.size and not failing.services.size
    assert failing.times[failing.channels_out == 4].tolist() == failing.failures.tolist()
    assert counting.times[counting.channels_out == 2].tolist() == counting.services.tolist()
    assert counting.times[:3].tolist() == failing.times[:3].tolist()


def test_an_array_that_outlives_its_service_life_costs_nothing_but_its_visits():
    tree = Tree((TreeLevel(30, 3, laws={"module": Weibull(mean=1e9, shape=4)}),))
    found = histories(setup_of(tree, lead_time=10.0), 3)
    assert found[0, :, Metric.SERVICES].tolist() == [0, 13, 0, 0, 0, 0]
    assert not found[..., Metric.SPARES].any()


@pytest.mark.parametrize(
    ("setup", "message"),
    [
        (setup_of(life=0.0), "service life"),
        (setup_of(period=None), "needs a period"),
        (setup_of(period=1e-3), "services and repairs"),
        (setup_of(life=1e9), "services and repairs"),
        (setup_of(stock=(("module", -1),)), "negative"),
        (setup_of(Tree((TreeLevel(10**6, 3, laws={"module": UNIT}),))), "up to 500000 units"),
    ],
)
def test_what_cannot_be_simulated_is_refused(setup, message):
    with pytest.raises(InputError, match=message):
        prepare(setup)
