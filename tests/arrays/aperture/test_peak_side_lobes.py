import itertools

import numpy as np
import pytest

from workbench.arrays.aperture.layout import Taylor, lay_out
from workbench.arrays.aperture.pattern import PeakSideLobes
from workbench.arrays.aperture.units import unit_of_elements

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
    layout, random = lay_out(6400, taper=Taylor(-35, 5)), np.random.default_rng(1)
    peaks = PeakSideLobes(layout)
    subarrays, channels = (
        np.median(
            peaks.levels(
                [layout.weights * (random.permutation(n) >= out)[units] for _ in range(60)]
            )
        )
        for units, n, out in zip(
            unit_of_elements(layout, [100, 64]), (100, 6400), (5, 320), strict=True
        )
    )
    assert channels == pytest.approx(-34, abs=0.7)
    assert subarrays == pytest.approx(-25.5, abs=1)
    assert peaks.level(0 * layout.weights) == 0
