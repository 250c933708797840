import itertools
import math
import re

import numpy as np
import pytest
from array_studies import THESIS, study_of
from published import each_row
from scipy.stats import binom

from workbench import Exponential, Weibull
from workbench.arrays.criteria import ChannelCount
from workbench.arrays.levels import TreeLevel
from workbench.arrays.tree import Tree
from workbench.maintenance.at_failure import AtFailure
from workbench.maintenance.utilisation import direct_utilisation, subarray_view
from workbench.study.building.array_laws import array_tree


def level(count, allowed, mean=None, common_cause=0.0):
    laws = {"module": Exponential(mean=mean)} if mean else {}
    return TreeLevel(count, allowed, common_cause, laws)


@each_row("serviced")
def test_published(at, expected):
    numbers = [float(each) for each in re.findall(r"[\d.]*\d", at)]
    if at.startswith("spares"):
        count, mean, time = numbers
        found = count * Tree((level(int(count), 0, mean),)).channel_law.failure(time)
    elif at.startswith("100/6"):
        found = direct_utilisation(Tree((level(100, 6, 5000),))).gamma_life(0.99)
    else:
        mean = {0.99: 25_000, 0.992: 100_000}.get(numbers[-1], numbers[-1])
        view = subarray_view(Tree((level(100, 10), level(64, 7, mean))))
        found = view.life if at.startswith("subarray") else view.law.gamma_life(numbers[-1])
    assert found == pytest.approx(expected, rel=1e-7)


def test_two_levels_both_ways():
    study = study_of(*THESIS, by_levels=True)
    tree, time = array_tree(study, study.arrays[0], None), 4000

    def up(*rates):
        return math.prod(1 / (1 + rate * time) for rate in rates)

    subarray = up(5e-6, 1e-6) * binom.cdf(8, 64, 1 - up(1e-5, 1e-6))
    assert direct_utilisation(tree).survival(time) == pytest.approx(binom.cdf(5, 100, 1 - subarray))
    assert subarray_view(tree).life == pytest.approx(-math.log(1 - 9 / 64) / 1.7e-5)


def test_a_channel_count_matches_enumeration():
    tree = Tree((level(2, 0, 300), level(2, 0, 100)), (ChannelCount(2),))
    chances, total = [300 / 350] * 2 + [100 / 150] * 4, 0
    for state in itertools.product([0, 1], repeat=6):
        if state[0] * sum(state[2:4]) + state[1] * sum(state[4:]) >= 2:
            total += math.prod(p if up else 1 - p for p, up in zip(chances, state, strict=True))
    assert direct_utilisation(tree).survival(50) == pytest.approx(total)


def test_a_common_cause_takes_its_share_of_the_long_run_failures():
    tree = Tree((TreeLevel(2, 1, 0.2, {"module": Weibull(mean=100, shape=3)}),))
    assert direct_utilisation(tree).survival(50) == pytest.approx((1 - (40 / 140) ** 2) / 1.1)


def test_the_subarray_method_has_no_figure_when_a_subarray_needs_one_channel():
    assert subarray_view(Tree((level(4, 1), level(2, 1, 100)))) is None


def test_one_level_fails_with_exactly_one_more_than_allowed():
    tree = Tree((TreeLevel(256, 12, laws={"module": Weibull(mean=1e4, shape=2)}),))
    assert AtFailure(tree).failed_channels() == pytest.approx(13, rel=1e-6)


def test_the_failed_channels_match_simulation():
    channel = TreeLevel(4, laws={"module": Weibull(mean=100 * math.gamma(1.5), shape=2)})
    state = AtFailure(Tree((level(3, 0, 400), channel), (ChannelCount(5),)))
    random, trials = np.random.default_rng(1), 200_000
    tops, own = random.exponential(400, (trials, 3, 1)), 100 * random.weibull(2, (trials, 3, 4))
    end = np.sort(np.minimum(tops, own).reshape(trials, -1))[:, 5, None, None]
    assert state.failed_channels() == pytest.approx((own <= end).sum() / trials, rel=0.01)
