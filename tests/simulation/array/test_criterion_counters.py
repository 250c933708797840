import numpy as np
import pytest

from workbench import Exponential
from workbench.arrays.criteria import ChannelCount, TransmitRange
from workbench.arrays.levels import TreeLevel
from workbench.arrays.tree import Tree
from workbench.simulation.array.criterion_counters import FailureTimes, counter_for
from workbench.simulation.array.histories import new_slot_states
from workbench.simulation.array.model import tabulate
from workbench.simulation.array.setup import Policy, Setup


@pytest.mark.parametrize("criterion", [ChannelCount(120), TransmitRange(0.05)])
def test_a_large_array_fails_at_the_same_time_when_only_a_period_is_looked_at(criterion):
    unit = Exponential(mean=1e4)
    bottom = {"transmit_module": unit, "receive_module": unit}
    levels = TreeLevel(40, laws={"supply": unit}), TreeLevel(30, 0, 0.02, bottom)
    setup = Setup(Tree(levels, (criterion,)), {}, 1e4, (Policy.PERIOD,), 1e3, None, None, 0, 0)
    model = tabulate(setup)
    states = new_slot_states(model, 200, np.random.default_rng(1))

    def broken(until):
        return counter_for(model.rules[0], FailureTimes(model.counts, states, until)).broken()

    exact = broken(None)
    assert (broken(exact) == exact).all()
    until = np.full(exact.size, np.median(exact))
    assert (np.minimum(broken(until), until) == np.minimum(exact, until)).all()
    assert np.isinf(broken(until / 100)).sum() > 190
