import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from workbench.simulation.tally import Tally


@given(st.lists(st.integers(1, 30), min_size=2, max_size=6))
def test_batches_give_the_intervals_of_the_whole_sample(sizes):
    samples = 1e6 + np.random.default_rng(1).normal(size=(sum(sizes), 3, 2))
    tally = Tally(3, 2)
    for batch in np.split(samples, np.cumsum(sizes)[:-1]):
        tally.add(batch)
    own = stats.ttest_1samp(samples, 0).confidence_interval()
    paired = stats.ttest_rel(samples[:, 2], samples[:, 0]).confidence_interval()
    assert tally.mean + tally.error == pytest.approx(own.high, abs=1e-6)
    assert tally.difference_error(0)[2] == pytest.approx((paired.high - paired.low) / 2, rel=1e-6)
