import math
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from published import each_row
from scipy.stats import binom

from workbench import DN, Exponential, Weibull
from workbench.arrays.criteria import ChannelCount
from workbench.arrays.levels import TreeLevel
from workbench.arrays.tree import Tree
from workbench.maintenance.period import Loss, LossTerm, gain, optimal_period


def flat(count, allowed, law):
    return Tree((TreeLevel(count, allowed, laws={"module": law}),))


@each_row("optimal-period")
def test_one_array(at, expected):
    allowed, ratio, what = re.match(r"256/(\d+) ratio=(\S+) (\w+)", at).groups()
    repair = 100 if what == "cost" else 10
    tree = flat(256, int(allowed), Exponential(rate=1e-4))
    loss = Loss([LossTerm.of(tree, float(ratio) * repair, repair)])
    if what == "period":
        found = optimal_period(tree, float(ratio) * repair, repair)
    else:
        found = 100 * gain(loss.lowest_dip.loss, loss.limit, what == "utilisation")
    assert found == pytest.approx(expected, rel=1e-5)


@each_row("optimal-period-two-level")
def test_two_levels(at, expected):
    top = TreeLevel(100, 20, laws={"module": Exponential(rate=2e-7)})
    tree = Tree((top, TreeLevel(64, 14, laws={"module": Exponential(mean=int(at.split()[1]))})))
    found = optimal_period(tree, 0.001, 1) if at.endswith("period") else tree.threshold_life()
    assert found == pytest.approx(expected, rel=1e-5)


def group_optimum(at):
    family, names, aim = at.split()
    arrays = {"receive": (5, 5000, 40, 500), "transmit": (6, 2500, 60, 700)}
    terms = []
    for allowed, mean, *costs in map(arrays.get, names.split("+")):
        law = Exponential(mean=mean) if family == "E" else DN(mean=mean, cv=1)
        terms.append(LossTerm.of(flat(61, allowed, law), *(costs if aim == "cost" else (0.5, 3))))
    return Loss(terms).lowest_dip


@each_row("group-period")
def test_group_period(at, expected):
    assert group_optimum(at).period == pytest.approx(expected, rel=1e-5)


@each_row("group-optimum")
def test_group_optimum(at, expected):
    loss = group_optimum(at).loss
    assert (loss if at.endswith("cost") else 1 / (1 + loss)) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize(
    "law",
    [
        lambda t: Exponential(mean=t),
        lambda t: DN(mean=t, cv=0.7),
        lambda t: Weibull(mean=t, shape=3),
    ],
)
def test_the_time_unit_does_not_matter(law):
    shares = [optimal_period(flat(256, 12, law(t)), 1, 50) / t for t in np.logspace(2, 8, 7)]
    assert shares == pytest.approx([shares[0]] * 7, rel=1e-8)


@pytest.mark.parametrize(
    ("repair", "is_early"), [(1e-9, False), (1e-7, False), (1e-5, True), (1e-3, True)]
)
def test_the_lower_of_two_dips_wins(repair, is_early):
    """One dip lies before the channels wear out, and the other long after."""
    t = np.geomspace(10, 1e6, 400_001)
    wear = (t / 1000) ** 4
    brute = (1 + 100 * -np.expm1(-wear) + repair * 100 * wear) / t
    dips = np.flatnonzero((brute[1:-1] < brute[:-2]) & (brute[1:-1] < brute[2:]))
    channel = Weibull(mean=1000 * math.gamma(1.25), shape=4)
    best = Loss([LossTerm.of(flat(100, 0, channel), 1, repair)]).lowest_dip
    assert dips.size == 2
    assert best.period == pytest.approx(t[brute.argmin()], rel=1e-4)
    assert (best.period < 1000) == is_early


@settings(max_examples=20, deadline=None, derandomize=True)
@given(st.integers(1, 20), st.floats(1.2, 8), st.floats(-4, -0.5))
def test_no_period_beats_the_optimum_and_the_band_ends_at_its_tolerance(allowed, shape, power):
    channel = Weibull(mean=1e4, shape=shape)
    loss = Loss([LossTerm.of(flat(64, allowed, channel), 10**power, 1)])
    best = loss.lowest_dip

    def brute(t):
        q = -np.expm1(-((t / 1e4 * math.gamma(1 + 1 / shape)) ** shape))
        return (10**power * (1 + 64 * q) - binom.logcdf(allowed, 64, q)) / t

    assert best.loss <= brute(np.geomspace(10, 1e4, 3000)).min() * (1 + 1e-9)
    assert brute(np.array(loss.band(best, 0.05))) == pytest.approx(1.05 * best.loss, rel=1e-6)
    assert loss.limit == math.inf


def test_constant_rates_with_no_redundancy_have_no_optimum():
    assert optimal_period(flat(64, 0, Exponential(rate=1e-5)), 0.01, 10) is None


def test_a_falling_hazard_does_not_hide_a_period_that_pays():
    tree = flat(256, 25, Weibull(mean=1e4, shape=0.9))
    assert Loss([LossTerm.of(tree, 0.01, 1)]).limit == 0
    assert 0.3 < optimal_period(tree, 0.01, 1) / tree.law().mean_life() < 1


def test_the_limit_of_a_channel_count_is_the_rate_of_its_last_survivors():
    levels = [TreeLevel(4, laws={"module": Exponential(rate=r)}) for r in (1e-5, 1e-4)]
    loss = Loss([LossTerm.of(Tree(tuple(levels), (ChannelCount(5),)), 1, 10)])
    # Eleven channels must work, and they need three subarrays.
    assert loss.limit == pytest.approx(10 * (11e-4 + 3e-5))
