from dataclasses import replace

import numpy as np
import pytest
from enumeration import enumerated, events, sampled
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from workbench.arrays.criteria import (
    ChannelCount,
    DigitalSubarrays,
    LevelLimits,
    TransmitRange,
    TwoWayRange,
)
from workbench.arrays.levels import TreeLevel
from workbench.arrays.tree import Tree
from workbench.laws import DN, Exponential, Weibull

A, B, C = Exponential(rate=0.3), Weibull(mean=2, shape=2), DN(mean=3, cv=0.8)
ONE = {"module": A}
APART = {"transmit_module": B, "receive_module": A}
TX, RX = {"transmit_supply": C}, {"receive_supply": A}
TIMES = [1e-4, 0.05, 0.4, 1.0, 2.5, 9.0]


def tree(*levels, by):
    return Tree(tuple(TreeLevel(*level) for level in levels), tuple(by))


def rates(**slots):
    return {slot: Exponential(rate=rate) for slot, rate in slots.items()}


FOUR = [(2, 1, 0, ONE), (1, 0, 0, {"supply": C}), (2, 1, 0, ONE), (2, 0, 0, {"module": B})]
THREE = [(2, 1, 0.2, ONE), (2, 0, 0, {}), (3, 1, 0, {"module": B})]
EXACT = {
    "one level, the least limit": tree((8, 3, 0.1, ONE), by=[LevelLimits(), ChannelCount(2)]),
    "two levels, common cause": tree((3, 1, 0.1, ONE), (3, 1, 0.3, {"m": B}), by=[LevelLimits()]),
    "common cause by count": tree((3, 1, 0.1, ONE), (3, 1, 0.3, {"m": B}), by=[ChannelCount(4)]),
    "four levels typed": tree(*FOUR, by=[LevelLimits()]),
    "four levels by count": tree(*FOUR, by=[ChannelCount(5), TwoWayRange(0.4)]),
    "four levels, subarrays": tree(*FOUR, by=[DigitalSubarrays(1, 2)]),
    "three levels, subarrays": tree(*THREE, by=[DigitalSubarrays(0, 3)]),
    "the count implies the levels": tree(*THREE, by=[LevelLimits(), ChannelCount(3)]),
    "the levels imply the count": tree(*THREE, by=[LevelLimits(), ChannelCount(8)]),
    "transmit only": tree((2, 0, 0, ONE | RX), (3, 0, 0, APART), by=[TransmitRange(0.3)]),
    "either path": tree((2, 0, 0, ONE | RX), (3, 0, 0, APART), by=[ChannelCount(3)]),
    "separate paths": tree((2, 0, 0.2, TX | RX), (3, 0, 0, APART), by=[TwoWayRange(0.45)]),
    "separate, both ranges": tree((8, 0, 0, APART), by=[TwoWayRange(0.4), TransmitRange(0.2)]),
    "no receive units": tree((3, 0, 0, TX), (4, 0, 0, TX), by=[TwoWayRange(0.3)]),
    "paths on other levels": tree((4, 0, 0, RX), (3, 0, 0, TX), by=[TwoWayRange(0.35)]),
}
SIMULATED = {
    "levels and count": tree(
        (3, 1, 0, ONE), (4, 1, 0, {"m": B}), by=[LevelLimits(), ChannelCount(4)]
    ),
    "three at once": tree(*THREE, by=[LevelLimits(), ChannelCount(6), DigitalSubarrays(1, 1)]),
    "subarrays and count": tree(*THREE, by=[ChannelCount(6), DigitalSubarrays(1, 1)]),
    "shared and separate": tree((2, 0, 0.2, ONE), (3, 0, 0, APART), by=[TwoWayRange(0.45)]),
    "transmit and count": tree((8, 0, 0, APART), by=[TransmitRange(0.15), ChannelCount(4)]),
    "shared, separate, typed": tree(
        (2, 1, 0, ONE), (3, 1, 0, APART), by=[TwoWayRange(0.45), LevelLimits()]
    ),
}


@pytest.mark.parametrize("array", EXACT.values(), ids=EXACT)
def test_exact_laws_match_enumeration_in_both_tails(array):
    survival, failure = enumerated(array, TIMES)
    assert not array.is_simulated
    assert array.law().survival(TIMES) == pytest.approx(survival, rel=1e-9, abs=0)
    assert array.law().failure(TIMES) == pytest.approx(failure, rel=1e-9, abs=0)


@pytest.mark.parametrize("array", SIMULATED.values(), ids=SIMULATED)
def test_simulated_laws_match_enumeration_within_their_errors(array):
    law = array.law()
    assert array.is_simulated
    times = law.gamma_life([0.9999, 0.99, 0.9, 0.7, 0.5, 0.2, 0.05])
    errors = np.array([law.survival_error(t) for t in times])
    assert errors.max() < 0.01
    # The errors are 95 % half-widths; 1.7 of them make a 99.9 % interval.
    assert np.all(abs(law.survival(times) - enumerated(array, times)[0]) <= 1.7 * errors + 1e-12)


@pytest.mark.parametrize("array", (EXACT | SIMULATED).values(), ids=list(EXACT | SIMULATED))
def test_the_hazard_is_the_slope_of_the_curve(array):
    law, t = array.law(), np.array(TIMES)
    slope = (law.log_survival(t * (1 - 1e-6)) - law.log_survival(t * (1 + 1e-6))) / (2e-6 * t)
    assert law.hazard(t) == pytest.approx(slope, rel=1e-5, abs=0)
    assert law.survival([0, np.inf]).tolist() == [1, 0]
    assert not np.isnan(law.hazard([0, 1e-200, 1e9])).any()
    grid = np.linspace(0, law.gamma_life(1e-9), 4001)
    assert law.mean_life() == pytest.approx(np.trapezoid(law.survival(grid), grid), rel=1e-4)


@st.composite
def small_trees(draw):
    counts = draw(st.sampled_from([(6,), (2, 3), (3, 2), (2, 2, 2), (2, 1, 2), (1, 2, 2, 2)]))
    laws = st.sampled_from([ONE, ONE, TX, RX, APART])
    levels = [(n, draw(st.integers(0, n - 1)), 0, draw(laws)) for n in counts]
    total, loss = int(np.prod(counts)), st.sampled_from([0.0, 0.1, 0.25, 0.4, 0.5, 0.7])
    options = [LevelLimits(), ChannelCount(draw(st.integers(0, total - 1)))]
    options += [TransmitRange(draw(loss)), TwoWayRange(draw(loss))]
    if len(counts) > 1:
        most = counts[0] - 1, total // counts[0] - 1
        options.append(DigitalSubarrays(*(draw(st.integers(0, m)) for m in most)))
    return tree(*levels, by=draw(st.lists(st.sampled_from(options), min_size=1, unique=True)))


@settings(max_examples=150, derandomize=True, deadline=None)
@given(small_trees())
def test_whatever_is_called_exact_is_exact(array):
    assume(len(events(array)) <= 14 and not array.is_simulated)
    assert array.law().failure([0.1, 1.5]) == pytest.approx(enumerated(array, [0.1, 1.5])[1], 1e-9)


BIG = [(100, 6, 0, rates(m=6e-6)), (16, 3, 0, rates(m=2e-6)), (5, 1, 0, rates(m=1e-5))]
PATHS = [
    (100, 0, 0, rates(supply=4e-6, transmit_module=1e-6, receive_module=1e-6)),
    (64, 0, 0, rates(transmit_module=7e-6, receive_module=1e-6)),
]


@pytest.mark.parametrize(
    "array",
    [
        tree(*BIG, by=[ChannelCount(800)]),
        tree(*BIG, by=[ChannelCount(800), LevelLimits()]),
        tree(*PATHS, by=[TwoWayRange(0.05)]),
    ],
    ids=["100 x 16 x 5", "100 x 16 x 5 with typed levels", "100 x 64 with shared supplies"],
)
def test_large_arrays_match_an_independent_simulation(array):
    law, trials = array.law(), 2000
    for seed, gamma in enumerate((0.9, 0.4)):
        t = law.gamma_life(gamma)
        own = law.survival_error(t) / 1.96 if array.is_simulated else 0
        spread = np.hypot(own, np.sqrt(gamma * (1 - gamma) / trials))
        assert sampled(array, t, trials, seed) == pytest.approx(gamma, abs=3.3 * spread)


def test_a_simulated_law_is_the_same_each_time():
    array = SIMULATED["levels and count"]
    assert replace(array).law().mean_life() == array.law().mean_life()


def test_a_limit_on_a_whole_number_of_channels_keeps_it():
    for percent in range(1, 100):
        array = tree((10_000, 0, 0, ONE), by=[TransmitRange(percent / 100)])
        assert array.allowed_channels == percent * (200 - percent)


def test_varying_one_law_leaves_the_original_alone():
    array = tree((10, 0, 0, ONE), by=[LevelLimits()])
    assert array.scaled(0, "module", 2).law().mean_life() == pytest.approx(1 / 6)
    assert array.with_law(0, "supply", A).law().mean_life() == pytest.approx(1 / 6)
    assert array.law().mean_life() == pytest.approx(1 / 3)


def test_a_simulation_of_separate_paths_finds_their_exact_law(monkeypatch):
    top = (100, 0, 0, rates(transmit_module=5e-6, receive_module=5e-6))
    array = tree(top, PATHS[1], by=[TwoWayRange(0.05)])
    exact = array.law()
    monkeypatch.setattr("workbench.arrays.joint_paths._MOST_TERMS", 0)
    law = replace(array).law()
    assert law.mean_life() == pytest.approx(exact.mean_life(), abs=law.mean_error())
    for gamma in (0.9999, 0.99, 0.9, 0.7, 0.5, 0.3, 0.1):
        within = 1.7 * law.gamma_error(gamma)
        assert law.gamma_life(gamma) == pytest.approx(exact.gamma_life(gamma), abs=within)
