import math
from dataclasses import replace

import pytest
from systems import section, station_study

from workbench.analyses.section import Method
from workbench.study.arrays import Array, ArrayLevel
from workbench.study.criteria import Criteria
from workbench.study.places import with_value
from workbench.study.stations import Member


def test_a_series_station_against_its_requirement():
    study = station_study(Member("a", 2), Member("b"))
    study = with_value(study, ("stations", "it", "requirements", "mean_life"), 25_000.0)
    found = section(study, "station")
    mean = found.value("mean_life")
    assert (mean.number, mean.margin) == pytest.approx((2e4, -0.2))
    members = found.table("members")
    assert members.column("share") == pytest.approx([0.4, 0.6])
    assert members.column("survival") == pytest.approx([math.exp(-0.02), math.exp(-0.03)])
    assert members.column("gamma_life")[1] == pytest.approx(-math.log(0.9) / 3e-5)
    assert list(members.marked) == [1]
    whole, _a, b = next(chart for chart in found.charts if chart.key == "members").curves
    assert whole.y == pytest.approx(b.y ** (5 / 3))
    assert not found.notices


def test_a_numerical_group_is_declared():
    (notice,) = section(station_study(Member("w", 1, 1, "cold")), "station").notices
    assert "convolution" in notice.text


def test_a_refused_station_has_only_its_refusal():
    found = section(station_study(Member("gone")), "station")
    assert not found.values
    assert [notice.place for notice in found.notices] == [("stations", "it", "members", 0, "item")]


def test_a_simulated_array_makes_the_station_simulated():
    levels = ArrayLevel("Subarray", 4, 1, "a"), ArrayLevel("Channel", 4, 1, "b")
    both = Criteria(by_channels=True, allowed_channels=5)
    exact = station_study(Member("pair", 1, 1, "cold"))
    mixed = replace(exact, arrays=(Array("pair", "Pair", levels, both),))
    assert {value.method for value in section(exact, "station").values} == {Method.EXACT}
    assert {value.method for value in section(mixed, "station").values} == {Method.SIMULATED}
