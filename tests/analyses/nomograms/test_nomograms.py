from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from published import each_row
from scipy.stats import binom

from workbench.analyses import nomograms
from workbench.analyses.core.analysis import jobs_of
from workbench.analyses.core.job import Pace
from workbench.analyses.criteria.array_life import array_section
from workbench.analyses.life.life_results import gamma_key
from workbench.study.building.unit_laws import models_of
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.criteria import Criteria
from workbench.study.schema.study import Settings, Study
from workbench.study.schema.units import TypedLaw, Unit
from workbench.study.storage.examples import example

CHANNEL, SUPPLY, BLOCK = 2e-5, 4e-6, 3e-6
UNITS = (
    *(
        Unit(name, name, law=TypedLaw("rate", rate=rate))
        for name, rate in {"channel": CHANNEL, "supply": SUPPLY, "block": BLOCK}.items()
    ),
    Unit("worn", "worn", law=TypedLaw("weibull", mean=6e4, shape=3)),
)
ONE = (ArrayLevel(count=64, allowed=3, module="channel", supply="supply"),)
TWO = (
    ArrayLevel(count=10, allowed=2, module="block", supply="supply"),
    ArrayLevel(count=16, allowed=2, module="channel"),
)
THREE = (replace(TWO[0], common_cause=0.05), *TWO[1:], ArrayLevel("", 4, 1, "worn"))
PATHS = (TWO[0], ArrayLevel(count=16, allowed=2, transmit_module="channel", receive_module="block"))
ALONE = {
    "channels": {"allowed_channels": 12},
    "transmit_range": {},
    "two_way_range": {"two_way_form": "additive"},
    "side_lobes": {"side_lobe_rise": 9.0},
    "subarrays": {"allowed_subarrays": 2, "allowed_in_subarray": 3},
}
CRITERIA = {
    "levels": Criteria(),
    **{
        key: Criteria(by_levels=False, **{f"by_{key}": True}, **rest) for key, rest in ALONE.items()
    },
}


def study_of(levels, criteria=CRITERIA["levels"], **more):
    array = Array("a", "A", levels, criteria, **more)
    return Study(settings=Settings(gamma=0.92), units=UNITS, arrays=(array,))


STUDIES = {
    **{
        f"{len(levels)} {key}": study_of(levels, criteria)
        for levels in (ONE, TWO, THREE)
        for key, criteria in CRITERIA.items()
        if (levels, key) != (ONE, "subarrays")
    },
    **{f"paths {key}": study_of(PATHS, each, two_paths=True) for key, each in CRITERIA.items()},
    "several": study_of(
        TWO, Criteria(by_channels=True, allowed_channels=20, by_two_way_range=True)
    ),
    "nested": study_of(TWO, replace(CRITERIA["channels"], allowed_channels=40, method="nested")),
    "no spare": study_of((replace(ONE[0], allowed=0),)),
    "bare channels": study_of((TWO[0], ArrayLevel(count=4))),
    "array-6400": example("array-6400"),
}


@cache
def charts_of(study):
    sections = [job.run() for job in jobs_of(nomograms.ANALYSES, study)]
    assert not [notice.text for section in sections for notice in section.notices]
    return {chart.key: chart for section in sections for chart in section.charts}


def point_of(chart):
    point = next(curve for curve in chart.curves if curve.kind == "points")
    return point.x[0], point.y[0]


def line(chart, label):
    return next(curve for curve in chart.curves if curve.label == label)


@pytest.mark.parametrize("name", STUDIES)
def test_the_working_point_is_the_key_result_and_lies_on_the_own_curve(name):
    study = STUDIES[name]
    charts, results = charts_of(study), array_section(study, study.arrays[0])
    model = study.settings.model if models_of(study) != (None,) else None
    keys = {
        "array_survival": "survival",
        "array_hazard": "hazard",
        "life_by_gamma": gamma_key(study.settings.gamma),
    }
    if name.startswith("1 ") or name.endswith(("levels", "subarrays")):
        keys |= {"gain_in_life": "life_gain", "gain_in_failure": "failure_gain"}
    assert len(charts) == len({chart.title for chart in charts.values()}) == 14
    for key, chart in charts.items():
        x, y = point_of(chart)
        lines = [curve for curve in chart.curves if curve.kind == "line"]
        assert 1 <= len(lines) <= 6
        assert chart.can_be_normalised
        assert np.interp(x, lines[0].x, lines[0].y) == pytest.approx(y, rel=1e-9, abs=0), key
        if key in keys or key.startswith("life_by"):
            expected = results.value(keys.get(key, "threshold_life"), model).number
            assert y == pytest.approx(expected, rel=1e-9, abs=0), key


@pytest.mark.parametrize(
    ("criterion", "limit"), [("transmit_range", 0.05), ("two_way_range", 0.05), ("side_lobes", 9)]
)
def test_the_governing_criterions_point_stands_at_its_limit(criterion, limit):
    chart = charts_of(STUDIES[f"3 {criterion}"])[f"life_by_{criterion}"]
    assert point_of(chart)[0] == pytest.approx(limit)


def test_one_exponential_level_follows_the_closed_forms():
    charts, rate = charts_of(STUDIES["1 levels"]), CHANNEL + SUPPLY
    own = charts["life_by_redundancy"].normalised().curves[0]
    assert own.y == pytest.approx(-np.log(1 - own.x - 1 / 64))
    own = charts["life_by_transmit_range"].curves[0]
    assert own.y == pytest.approx(-2 * np.log1p(-own.x) / rate)
    own = charts["life_by_two_way_range"].curves[0]
    assert own.y == pytest.approx(-4 / 3 * np.log1p(-own.x) / rate)
    own = charts["life_by_side_lobes"].curves[0]
    x = -np.expm1(-rate * own.y)
    assert own.x == pytest.approx(20 * np.log10(1 + 43.37 * x - 221.6 * x**2 + 995 * x**3))
    other = line(charts["life_by_channel_rate"], "Supplies × 4")
    assert other.y == pytest.approx(-np.log(60 / 64) / (other.x + 4 * SUPPLY))
    other = line(charts["life_by_supply_rate"], "m = 6")
    assert other.y == pytest.approx(-np.log(57 / 64) / (other.x + CHANNEL))
    other = line(charts["life_by_gamma"], "m = 1")
    assert binom.cdf(1, 64, -np.expm1(-rate * other.y)) == pytest.approx(other.x)
    lives = charts["life_by_gamma"].curves[0].y
    spares = line(charts["spares_by_gamma"], "supply")
    assert spares.y == pytest.approx(1 - 64 * np.expm1(-SUPPLY * lives))
    weibull = line(charts["array_survival"].normalised(), "W")
    assert weibull.y == pytest.approx(binom.cdf(3, 64, -np.expm1(-np.pi / 4 * weibull.x**2)))


def test_each_m_gives_what_the_study_would_with_that_m():
    own = charts_of(STUDIES["3 levels"])["life_by_redundancy"].curves[0]
    for allowed, life in zip(own.x, own.y, strict=True):
        study = study_of((replace(THREE[0], allowed=int(allowed)), *THREE[1:]))
        assert life == pytest.approx(
            array_section(study, study.arrays[0]).value("threshold_life").number
        )


def test_the_exponential_channel_keeps_the_shares_of_two_paths():
    chart = charts_of(STUDIES["paths transmit_range"])["array_survival"]
    exponential = line(chart, "E")
    assert exponential.y == pytest.approx(
        np.interp(exponential.x, chart.curves[0].x, chart.curves[0].y)
    )


def test_with_no_threshold_the_mean_is_the_integral_and_says_so():
    charts = charts_of(study_of((replace(ONE[0], count=2, allowed=1),)))
    for key in ("life_by_redundancy", "life_by_channel_rate", "life_by_supply_rate"):
        assert charts[key].y.label == "MTTF"
        assert point_of(charts[key])[1] == pytest.approx(1.5 / (CHANNEL + SUPPLY))
    assert all(curve.kind == "line" for curve in charts["life_by_side_lobes"].curves)


def test_one_refusal_does_not_hide_the_other_charts():
    study = study_of(ONE, Criteria(coefficients="own", s1=-1.0))
    refused = [job.key for job in jobs_of(nomograms.ANALYSES, study) if not job.run().charts]
    assert refused == ["nomogram-side-lobes:a"]


@each_row("redundancy-gain")
def test_published_gains(at, expected):
    size, law, gain = at.split()
    total, allowed = map(int, size.split("/"))
    study = study_of((ArrayLevel(count=total, allowed=allowed, module="channel"),))
    study = replace(study, settings=Settings(mission_time=0.1 / CHANNEL))
    chart = charts_of(study)[{"G_T": "gain_in_life", "G_Q": "gain_in_failure"}[gain]]
    curve = line(chart, law)
    assert np.interp(allowed, curve.x, curve.y) == pytest.approx(expected, rel=1e-6)
    if law == "E":
        assert point_of(chart) == pytest.approx((allowed, expected), rel=1e-6)


def test_only_charts_that_may_need_simulation_are_long_jobs():
    assert {job.pace for job in jobs_of(nomograms.ANALYSES, STUDIES["array-6400"])} == {
        Pace.ON_VIEW
    }
    long = [
        job.key for job in jobs_of(nomograms.ANALYSES, STUDIES["several"]) if job.pace is Pace.LONG
    ]
    assert long == ["nomogram-array-laws:a", "nomogram-gamma:a"]


def test_a_doubled_limit_with_no_approximation_only_loses_its_line():
    study = study_of(TWO, replace(CRITERIA["channels"], allowed_channels=100, method="nested"))
    labels = [curve.label for curve in charts_of(study)["life_by_gamma"].curves]
    assert labels == ["This study", "m = 50", "Working point"]
