"""Trials that draw counts, against the exact laws and the trials that draw every unit."""

import numpy as np
import pytest
from array_studies import study_of

from workbench.arrays.joint_counts import TRIALS, broken_by
from workbench.arrays.joint_sampling import Trials, _Source
from workbench.arrays.layout import Path
from workbench.arrays.rules import Count, TwoWay
from workbench.study.building.array_laws import array_tree


def test_two_paths_on_two_levels():
    slots = {"module": 2e-6, "transmit_module": 9e-6, "receive_module": 5e-6}
    study = study_of((12, 0, slots), (3, 0, slots), by_channels=True, allowed_channels=9)
    layout, time = array_tree(study, study.arrays[0], None).layout, 9000.0
    rules = [Count(9), Count(6, Path.TRANSMIT), Count(4, Path.RECEIVE), TwoWay(0.13, 8)]
    (broken,) = broken_by(rules, layout, np.array([time]))
    noise = 2 / TRIALS**0.5  # four standard errors at most
    exact = [rule.law(layout).failure(time) for rule in rules[:3]]
    assert broken[:3].mean(axis=1) == pytest.approx(exact, abs=noise)
    own = Path.SHARED, Path.TRANSMIT_ALONE, Path.RECEIVE_ALONE
    sources = [{p: _Source(tier.law(p), time) for p in own if tier.law(p)} for tier in layout.tiers]
    units = Trials(layout, sources, 2 * TRIALS, np.random.default_rng(5))
    drawn = np.array([np.isfinite(units.broken_at(rule)) for rule in rules])
    assert 0.2 < drawn[3].mean() < 0.8
    together = [(each[:, None] & each).mean(axis=-1) for each in (broken, drawn)]
    assert together[0] == pytest.approx(together[1], abs=noise)
