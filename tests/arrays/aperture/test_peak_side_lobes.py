import itertools

import numpy as np
import pytest

from workbench.arrays.aperture.layout import Taylor, lay_out
from workbench.arrays.aperture.pattern import PeakSideLobes
from workbench.arrays.aperture.unit_failures import failed_by_level, lost_by_level, simulate_units
from workbench.arrays.aperture.units import unit_of_elements
from workbench.arrays.levels import LevelTree, TreeLevel
from workbench.laws import Exponential

SHAPES = pytest.mark.parametrize(
    "shape",
    [{"is_hexagonal": h, "is_round": r} for h, r in itertools.product([False, True], repeat=2)],
    ids=str,
)


def direct_peak_and_mean(layout, weights):
    cosines = np.linspace(-1, 1, 401)
    along, down = (np.exp(2j * np.pi * np.outer(cosines, at)) for at in (layout.x, layout.y))
    power = np.abs((down * weights) @ along.T / weights.sum()) ** 2
    u, v = np.meshgrid(cosines, cosines)
    reach = (np.hypot if layout.is_round else np.maximum)(
        abs(u) / layout.nulls[0], abs(v) / layout.nulls[1]
    )
    side = power[(reach >= 1) & (np.hypot(u, v) <= 1)]
    return 10 * np.log10([side.max(), side.mean()])


@SHAPES
@pytest.mark.parametrize("counts", [(100, 64), (25, 4, 8, 8), (7, 1, 3, 11)])
def test_units_are_equal_nested_and_compact(shape, counts):
    layout = lay_out(int(np.prod(counts)), **shape)
    above = np.zeros(layout.count, int)
    for count, units in zip(counts, unit_of_elements(layout, counts), strict=True):
        sizes = np.bincount(units)
        assert (units // count == above).all()
        assert (sizes == layout.count // sizes.size).all()
        above = units
        # The mean square distance from the centre, against that of a square tile.
        spread = sum(
            np.mean((at - (np.bincount(units, at) / sizes)[units]) ** 2)
            for at in (layout.x, layout.y)
        )
        assert spread < 1.5 * sizes[0] * 0.5**2 / 6


def test_a_square_aperture_has_square_subarrays_in_reading_order():
    layout = lay_out(6400, is_round=False)
    expected = (79 - layout.rows) // 8 * 10 + layout.columns // 8
    assert (unit_of_elements(layout, [100, 64])[0] == expected).all()


@SHAPES
@pytest.mark.parametrize("failed", [[], [7], [0, 5, 6, 12]])
def test_the_pattern_with_failed_subarrays_agrees_with_a_direct_sum(shape, failed):
    layout = lay_out(256, taper=Taylor(-35, 5), aspect=1.3, **shape)
    weights = layout.weights * ~np.isin(unit_of_elements(layout, [16, 16])[0], failed)
    found = PeakSideLobes(layout).peak_and_mean(weights)
    assert found == pytest.approx(direct_peak_and_mean(layout, weights), abs=0.2)


def test_five_subarrays_raise_the_peak_far_more_than_as_many_scattered_channels():
    layout = lay_out(6400, taper=Taylor(-35, 5))
    units, scattered = simulate_units(layout, [100, 64], np.array([[0.05, 0]]), trials=60, seed=1)
    assert np.median(scattered.peaks) == pytest.approx(-34, abs=0.7)
    assert np.median(units.peaks) == pytest.approx(-25.5, abs=1)
    assert np.median(units.means) == pytest.approx(np.median(scattered.means), abs=1)
    assert PeakSideLobes(layout).level(0 * layout.weights) == 0


def test_each_level_fails_as_its_law_gives():
    levels = (
        TreeLevel(10, laws={"module": Exponential(rate=2e-6)}),
        TreeLevel(4),
        TreeLevel(8, common_cause=0.25, laws={"module": Exponential(rate=8e-6)}),
    )
    shares = np.array([0, 0.05, 0.2])
    failed = failed_by_level(LevelTree(levels).layout, shares)
    assert failed == pytest.approx(1 - (1 - shares[:, None]) ** np.array([0.2, 0.2, 0.6]))
    assert lost_by_level(failed).sum(axis=1) == pytest.approx(shares)


def test_a_share_of_one_unit_fails_it_in_that_share_of_the_trials():
    layout = lay_out(64, taper=Taylor(-30, 4))
    units, _ = simulate_units(layout, [4, 16], np.array([[0.3 / 4, 0]]), trials=300, seed=2)
    assert np.mean(units.peaks > PeakSideLobes(layout).level(layout.weights)) == pytest.approx(
        0.3, abs=0.07
    )
