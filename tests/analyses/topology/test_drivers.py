import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from systems import UNITS, array_study, section, station_study

from workbench.analyses.topology.single_points import single_points
from workbench.arrays.drivers import is_single_point
from workbench.laws import Exponential
from workbench.parts.part import Part
from workbench.study.building.array_laws import array_tree
from workbench.study.schema.arrays import ArrayLevel as Level
from workbench.study.schema.stations import Member
from workbench.study.schema.units import Unit


def test_units_in_one_channel_share_by_their_rates():
    found = section(array_study(Level("Channel", 64, 3, "a", "b")), "topology")
    table = found.table("drivers")
    assert table.column("unit") == ["B", "A"]
    assert table.column("share") == pytest.approx([0.75, 0.25], abs=1e-5)
    assert table.column("gain") == pytest.approx([4 / 2.5 - 1, 4 / 3.5 - 1], abs=1e-6)
    assert found.charts[0].curves[0].y.tolist() == table.column("share")
    assert "no single point" in found.statements[1]


def test_a_type_sums_its_positions():
    found = section(station_study(Member("a"), Member("b"), Member("a", 4)), "topology")
    assert found.table("positions").column("share") == pytest.approx(
        [1 / 8, 3 / 8, 4 / 8], abs=1e-5
    )
    assert found.table("drivers").rows[0][:3] == ["A", 5, pytest.approx(5 / 8, abs=1e-5)]
    assert found.table("drivers").column("gain")[0] == pytest.approx(8 / 5.5 - 1, abs=1e-6)


def test_a_cold_pair_against_its_derivative():
    study = station_study(Member("b", 1, 1, "cold"), Member("w"))
    t = section(study, "station").value("gamma_life_0.9").number
    x, wear = 3e-5 * t, math.pi / 4 * (t / 1e4) ** 2
    pair = x * x / (1 + x)
    shares = section(study, "topology").table("positions").column("share")
    assert shares == pytest.approx([pair / (pair + wear), wear / (pair + wear)], abs=1e-5)


def test_with_constant_rates_a_share_is_the_chance_of_dealing_the_last_blow():
    levels = Level("Subarray", 4, 0, "a"), Level("Channel", 3, 0, "b")
    study = array_study(*levels, by_levels=False, by_channels=True, allowed_channels=4)
    rng, trials = np.random.default_rng(2), 400_000
    top = rng.exponential(1e5, (trials, 4, 1))
    out = np.minimum(top, rng.exponential(1e5 / 3, (trials, 4, 3)))
    lives = np.sort(out.reshape(trials, -1))[:, 4]
    near = (lives > np.quantile(lives, 0.07)) & (lives < np.quantile(lives, 0.13))
    by_top = (top[near, :, 0] == lives[near, None]).any(axis=1).mean()
    share = section(study, "topology").table("positions").column("share")[0]
    assert share == pytest.approx(by_top, abs=4 * math.sqrt(0.25 / near.sum()))


def test_the_subarray_approximation_keeps_its_pair_while_a_unit_is_varied():
    levels = Level("Subarray", 10, 0, "a"), Level("Channel", 16, 0, "b")
    pooled = array_study(
        *levels, by_levels=False, by_channels=True, allowed_channels=40, method="nested"
    )
    pair = array_tree(pooled, pooled.arrays[0], None).pair
    typed = array_study(
        replace(levels[0], allowed=pair.subarrays), replace(levels[1], allowed=pair.in_subarray)
    )
    found, expected = (section(study, "topology").table("drivers") for study in (pooled, typed))
    for column in ("share", "gain"):
        assert found.column(column) == pytest.approx(expected.column(column), abs=2e-6)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.data())
def test_a_single_point_is_a_slot_that_fails_the_array_in_the_first_order(data):
    levels = []
    for _level in range(data.draw(st.integers(2, 3))):
        count = data.draw(st.integers(1, 3))
        allowed, beta = data.draw(st.integers(0, count - 1)), data.draw(st.sampled_from([0, 0.1]))
        levels.append(Level("", count, allowed, "a", None, "a", None, "a", None, beta))
    channels = math.prod(level.count for level in levels)
    choices = [
        {"by_levels": True},
        {"by_channels": True, "allowed_channels": data.draw(st.integers(0, channels - 1))},
        {"by_transmit_range": True, "transmit_range_loss": 0.2},
        {
            "by_subarrays": True,
            "allowed_subarrays": levels[0].allowed,
            "allowed_in_subarray": data.draw(st.integers(0, channels // levels[0].count - 1)),
        },
    ]
    criteria = {"by_levels": False} | data.draw(st.sampled_from(choices))
    study = array_study(*levels, two_paths=True, **criteria)
    tree = spared = array_tree(study, study.arrays[0], None)
    slots = list(study.arrays[0].slots())
    for slot in slots:
        spared = spared.with_law(slot.level, slot.name, Exponential(rate=0))
    for level, name, *_rest in slots:
        fails = spared.with_law(level, name, Exponential(rate=1)).law().failure(1e-9) > 1e-12
        common = bool(levels[level].common_cause)
        assert is_single_point(tree, level, name, common_cause=common) == fails


def test_two_way_range_bears_more_on_receive_than_on_transmit():
    # One of four subarrays out leaves 0.75^(1/2), 0.75^(1/4) or 0.75^(3/4) of the range.
    levels = Level("", 4, 0, "a", None, "a", None, "a"), Level("", 16, 0, "b")
    for loss, expected in [
        (0.06, ["module", "transmit_module", "receive_module"]),
        (0.10, ["module", "transmit_module"]),
        (0.15, ["module"]),
        (0.20, []),
    ]:
        criteria = {"by_levels": False, "by_two_way_range": True, "two_way_range_loss": loss}
        study = array_study(*levels, two_paths=True, **criteria)
        assert [point.place[-1] for point in single_points(study, study.arrays[0])] == expected


def test_single_points_of_a_station():
    study = station_study(
        Member("a", 2),
        Member("pair"),
        Member("b", 1, 1, "cold", switch_success=0.9),
        Member("b", 1, 1, common_cause=0.05),
        Member("w", 1, 1, switch_success=0),
    )
    table = section(study, "topology").table("single_points")
    assert table.column("where") == ["Member 1", "Member 4", "Member 5"]
    assert table.column("share") == [1, 0.05, 1]


def test_a_system_that_never_fails_has_no_driver():
    idle = Unit("idle", "Idle", (Part(name="R", quantity=1, rate=0.0),))
    study = replace(station_study(Member("idle", 1, 1, "cold")), units=(*UNITS, idle))
    assert "no unit drives" in section(study, "topology").statements[0]
    assert section(study, "station").value("mean_life", study.settings.model).number == math.inf
