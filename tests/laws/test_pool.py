import math

import numpy as np
import pytest

from workbench.common.cancellation import CancelledError, reporting_to
from workbench.laws import DN, ChannelPool, Exponential, Level, Weibull
from workbench.laws.numerics import tiers

UNITS = {
    "E": Exponential(mean=900),
    "W": Weibull(mean=500, shape=2),
    "D": DN(mean=700, cv=0.8),
    "-": None,
}


def levels_of(counts, kinds):
    return [Level(count=count, unit=UNITS[kind]) for count, kind in zip(counts, kinds, strict=True)]


def enumerate_states(levels, t):
    """For each combination of working units: the channels out, its probability and d/dt of that."""
    sizes = np.cumprod([level.count for level in levels])
    states = np.arange(2 ** sizes.sum())
    chance, slope, bit = np.ones(states.size), np.zeros(states.size), 0
    live = np.ones((states.size, 1), dtype=bool)
    for level, size in zip(levels, sizes, strict=True):
        works = (states[:, None] >> np.arange(bit, bit + size)) & 1 == 1
        bit += size
        live = np.repeat(live, level.count, axis=1) & works
        if level.unit is None:
            chance *= works.all(axis=1)
            continue
        unit = level.unit.curves(t)
        chance *= np.where(works, unit.survival, unit.failure).prod(axis=1)
        slope += np.where(works, -unit.hazard, unit.density / unit.failure).sum(axis=1)
    return (~live).sum(axis=1), chance, chance * slope


@pytest.mark.parametrize(
    ("counts", "kinds"),
    [
        ([7], "W"),
        ([3, 4], "EW"),
        ([5, 2], "DE"),
        ([3, 4], "-W"),
        ([3, 4], "W-"),
        ([4, 1], "ED"),
        ([1, 6], "ED"),
        ([2, 2, 2], "EWD"),
        ([2, 2, 2], "E-D"),
        ([2, 2, 2], "EW-"),
        ([3, 1, 3], "WDE"),
        ([3, 1, 3], "-DE"),
        ([1, 2, 2, 2], "EWDE"),
        ([2, 1, 2, 2], "DEWE"),
        ([2, 2, 1, 1], "WE-D"),
    ],
    ids=str,
)
@pytest.mark.parametrize("t", [30.0, 400.0])
def test_against_enumeration(counts, kinds, t):
    levels = levels_of(counts, kinds)
    out, chance, slope = enumerate_states(levels, t)
    for allowed in range(math.prod(counts)):
        pool, up = ChannelPool(levels, allowed=allowed), out <= allowed
        ours, p, q = pool.curves(t), chance[up].sum(), chance[~up].sum()
        density = slope[~up].sum() if q < p else -slope[up].sum()
        np.testing.assert_allclose(
            [ours.survival, ours.failure, ours.density], [p, q, density], rtol=1e-11
        )
    assert pool.expected_failed_fraction(t) == pytest.approx(out @ chance / pool.channels)


def test_a_large_tree_against_simulation():
    counts, rates, t, runs = (256, 64, 4), (6e-6, 2e-6, 1e-5), 5600.0, 200_000
    rng, live = np.random.default_rng(2), np.ones(runs, dtype=int)
    for count, rate in zip(counts, rates, strict=True):
        live = rng.binomial(live * count, math.exp(-rate * t))
    share = np.mean(65_536 - live <= 6553)
    levels = [Level(count=n, unit=Exponential(rate=r)) for n, r in zip(counts, rates, strict=True)]
    error = math.sqrt(share * (1 - share) / runs)
    assert 0.1 < share < 0.9
    assert ChannelPool(levels, allowed=6553).survival(t) == pytest.approx(share, abs=4 * error)


def test_a_tier_too_large_to_keep_its_coefficients(monkeypatch):
    levels = levels_of([6, 5, 4], "EWD")
    kept = ChannelPool(levels, allowed=50).curves(200.0)
    monkeypatch.setattr(tiers, "_MOST_KEPT", 0)
    assert ChannelPool(levels, allowed=50).curves(200.0) == kept


def test_threshold_life():
    pool = ChannelPool(levels_of([4, 5], "EW"), allowed=6)
    assert pool.expected_failed_fraction(pool.threshold_life()) == pytest.approx(7 / 20, rel=1e-12)
    assert ChannelPool(pool.levels, allowed=19).threshold_life() is None
    assert ChannelPool(levels_of([4, 5], "--"), allowed=6).threshold_life() == math.inf


def test_a_cancelled_calculation_leaves_the_law_usable():
    def cancel(_done):
        raise CancelledError

    pool, twin = (ChannelPool(levels_of([6, 5, 4], "EWD"), allowed=50) for _ in range(2))
    with reporting_to(cancel), pytest.raises(CancelledError):
        pool.mean_life()
    assert pool.mean_life() == twin.mean_life()
