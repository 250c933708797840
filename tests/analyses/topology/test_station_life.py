import math
from dataclasses import replace

import numpy as np
import pytest
from enumeration import enumerated
from scipy.stats import binom
from systems import section, station_study

from workbench import Series, Weibull
from workbench.analyses.core.section import Method
from workbench.analyses.requirements.life_requirements import requirements_section
from workbench.analyses.study_jobs import jobs
from workbench.arrays.joint_simulated import SimulatedLaw
from workbench.arrays.simulated_groups import SampledGroup, SimulatedGroups
from workbench.common.places import with_value
from workbench.study.building.array_laws import array_tree
from workbench.study.building.system_laws import group_law
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.criteria import Criteria
from workbench.study.schema.stations import Member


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
    (said,) = section(station_study(Member("w", 1, 1, "cold")), "station").statements
    assert "convolution" in said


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


LEVELS = ArrayLevel("Subarray", 3, 1, "a"), ArrayLevel("Channel", 3, 1, "b")
SIMULATED = Array("pair", "Pair", LEVELS, Criteria(by_channels=True, allowed_channels=4))


def of_simulated(*members):
    return replace(station_study(*members), arrays=(SIMULATED,))


def test_a_station_of_one_array_has_that_arrays_errors():
    study = of_simulated(Member("pair"))
    own = next(job for job in jobs(study) if job.key == "array:pair").run()
    for key in "mean_life", "gamma_life_0.9", "survival":
        assert own.value(key).error > 0
        assert section(study, "station").value(key).error == pytest.approx(own.value(key).error)


@pytest.mark.parametrize(("needed", "reserve"), [(2, 0), (1, 1), (2, 1)])
def test_the_error_covers_the_enumerated_station(needed, reserve):
    study = of_simulated(Member("pair", needed, reserve, "hot"), Member("a"))
    life = section(study, "station").value("gamma_life_0.9")
    times = life.number + 1.7 * life.error * np.array([-1, 1])  # a 99.9 % interval
    failure = enumerated(array_tree(study, SIMULATED, None), times)[1]
    before, after = binom.cdf(reserve, needed + reserve, failure) * np.exp(-1e-5 * times)
    assert before > 0.9 > after
    assert life.error < 0.02 * life.number


class Doubtful(SimulatedLaw):
    trials, resolved_from, law = 1000, 0.0, Weibull(mean=1e4, shape=3)

    def _state(self, t):
        return self.law._state(t)

    def relative_error(self, t):
        return np.full(t.size, 0.001)


@pytest.mark.parametrize("standby", ["hot", "warm", "cold"])
def test_the_error_is_the_shift_that_a_worse_array_gives(standby):
    station = station_study(Member("a", 1, 2, standby)).stations[0]
    law = group_law(station, 0, Doubtful())
    worse = group_law(station, 0, Series(Doubtful.law, counts=[1.001]))
    error = SimulatedGroups([SampledGroup(law, Doubtful(), standby != "hot")]).gamma_error(0.9)
    assert error == pytest.approx(law.gamma_life(0.9) - worse.gamma_life(0.9), rel=0.01)


def test_requirements_say_how_their_figures_were_got():
    required = ("arrays", "pair", "requirements", "mean_life")
    study = with_value(of_simulated(Member("pair")), required, 1000.0)
    nested = replace(SIMULATED.criteria, by_levels=False, method="nested")
    for each, method in (
        (study, Method.SIMULATED),
        (with_value(study, ("arrays", "pair", "criteria"), nested), Method.APPROXIMATION),
    ):
        (value,) = requirements_section(each, each.arrays[0]).values
        assert value.method is method
        assert bool(value.error) == (method is Method.SIMULATED)
        assert section(each, "station").value("mean_life").method is method
