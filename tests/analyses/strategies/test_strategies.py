"""Strategies and log decisions against the publications, closed forms and simulation."""

from dataclasses import replace
from math import gamma
from pathlib import Path

import numpy as np
import pytest
from array_studies import study_of
from hypothesis import given, settings
from hypothesis import strategies as st
from log_studies import plain_study, section, with_log
from published import each_row
from scipy.stats import binom

from workbench.analyses.core.notation import as_text
from workbench.analyses.core.section import Role
from workbench.study.building.array_laws import array_law
from workbench.study.schema.logs import LogRow
from workbench.study.schema.units import TypedLaw

WEAR = TypedLaw("weibull", mean=50_000.0, shape=2.5)


def times_of(name):
    folder = {"a": "resources/tutorial", "b": "tests/data"}[name]
    path = Path(__file__).parents[3] / folder / f"failure-log-{name}.csv"
    return np.loadtxt(path, delimiter=",", skiprows=1, usecols=1)


def judged(rows, **strategy):
    return section(with_log(plain_study(**strategy), rows))


def first_call(result):
    steps = result.table("steps")
    return [steps.column("failure")[at] for at in steps.marked]


@each_row("time-based-plan")
def test_time_based_plan(at, expected):
    plan = section(plain_study(kind="time"), "strategy:a")
    period, count = plan.value("period").number, plan.value("planned_count").number
    found = {
        "T_gamma": period,
        "modules to replace": count,
        "mean by threshold": 10 * period / count,
    }
    assert found[at] == pytest.approx(expected, rel=1e-7)


@each_row("log-forecast")
def test_log_forecast(at, expected):
    step, what = at.removeprefix("i=").split(" ", 1)
    result = judged(times_of("a")[: int(step)], rule="point", estimator="quantile")
    found = {
        "module mean": result.table("estimates").column("mean")[-1],
        "survival": result.table("steps").column("survival")[-1],
        "T_gamma": result.value("gamma_life").number,
        "mean by threshold": result.value("threshold_life").number,
    }
    assert found[what] == pytest.approx(expected, rel=1e-7)


@each_row("log-forecast-latest")
def test_log_forecast_latest(at, expected):
    step = 8 if at.startswith("gain") else int(at[2])
    result = judged(times_of("b")[:step], rule="point", estimator="latest")
    key = "gain" if "gain" in at else "gamma_life" if "T_gamma" in at else "next_failure"
    percent = 100 if key == "gain" else 1
    assert percent * result.value(key).number == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize(
    ("log", "estimator", "due"), [("a", "quantile", 7), ("b", "latest", 8), ("b", "quantile", 5)]
)
def test_the_published_rule_calls_where_it_is_printed_to(log, estimator, due):
    result = judged(times_of(log)[::-1], rule="point", estimator=estimator)
    assert first_call(result) == [due]
    assert f"first called for at failure {due}," in " ".join(result.statements)


def test_each_strategy_calls_at_its_own_failure():
    times = times_of("a")
    assert first_call(judged(times, kind="time")) == [8]  # the first after 3698 h
    assert first_call(judged(times, kind="count", margin=3)) == [7]
    # About 2.6 are expected in 1000 h at the bound, which is trusted from the seventh failure.
    assert first_call(judged(times, kind="forecast", lead_time=1000.0)) == [7]
    on_bound = judged(times, rule="bound", estimator="quantile").table("steps").column("survival")
    assert on_bound[5] == pytest.approx(0.918081646)
    assert on_bound[6] < 0.5
    assert judged(times, kind="forecast").notices[0].place[-1] == "lead_time"


def test_verdicts():
    times = times_of("a")
    assert judged(times[:7], kind="count", margin=3).statements[0] == (
        "The plan calls for no service. Advice by the strategy “3. By failed count”. "
        "Replace 7 modules now. Replacement was first called for at failure 7, at 3397\xa0h."
    )
    assert judged([]).statements[0].endswith(" Carry on: about 3700\N{NO-BREAK SPACE}h left.")
    assert judged(times).statements[0].startswith("The array has failed. Replace 12 modules now.")
    assert "says to carry on" in judged(times[:9], kind="count", margin=0).notices[0].text
    mended = judged([*times, LogRow(time=6000.0, event="replacement")], rule="point")
    assert "”. Carry on" in mended.statements[0]
    for value in mended.values:
        assert as_text(value.formula.symbols)
        assert as_text(value.formula.with_numbers)


def test_the_conditional_pfo_has_its_closed_form():
    times = times_of("a")[:6]
    result, mean = judged(times, horizon=1000.0), (times.sum() + 94 * times[-1]) / 6
    assert result.value("survival").number == pytest.approx(
        binom.cdf(4, 94, -np.expm1(-1000 / mean))
    )
    residual = result.value("residual_life").number
    assert binom.cdf(4, 94, -np.expm1(-residual / mean)) == pytest.approx(0.9, abs=1e-5)
    expected = mean * sum(1 / working for working in range(90, 95))
    assert result.value("mean_residual_life").number == pytest.approx(expected, rel=1e-4)


def residual_lives(result, name, counts, shape, random, trials):
    """Lives left to modules of one type: `counts` maps an age to how many have it; -1 is down."""
    types = result.table("types")
    scale = types.column("mean")[types.column("type").index(name)] / gamma(1 + 1 / shape)
    ages = np.repeat(list(counts), list(counts.values())).astype(float)
    wear = (np.abs(ages) / scale) ** shape + random.exponential(size=(trials, ages.size))
    return random.permuted(np.where(ages < 0, 0, scale * wear ** (1 / shape) - ages), axis=1)


def assert_agrees(result, ends):
    for key, expected, own in [
        ("mean_residual_life", ends.mean(), 0.015),
        ("residual_life", np.quantile(ends, 0.1), 0.03),
    ]:
        value = result.value(key)
        assert value.number == pytest.approx(expected, abs=own * expected + 2 * (value.error or 0))


def test_the_conditional_rule_under_wear_and_mixed_ages_by_simulation():
    early = np.linspace(9000, 30_000, 20)
    rows = [*early, LogRow(time=30_000.0, event="replacement"), 31_000, 31_500, 32_000]
    result = judged(rows, law=WEAR, horizon=4000.0)
    counts = {-1: 3, 2000: 20, 32_000: 77}
    lives = residual_lives(result, "Module", counts, 2.5, np.random.default_rng(1), 30_000)
    ends = np.sort(lives)[:, 10]
    assert_agrees(result, ends)
    assert result.value("survival").number == pytest.approx((ends > 4000).mean(), abs=0.01)


@pytest.mark.parametrize("shape", ["one level", "pooled", "nested"])
def test_unknown_places_by_simulation(shape):
    bottom, pooled = {"module": 2e-5}, {"by_channels": True, "allowed_channels": 20}
    if shape == "one level":
        study, names = (
            study_of((48, 0, bottom | {"supply": 1e-6}), **pooled),
            ("module-0", "supply-0"),
        )
    else:
        criteria = pooled if shape == "pooled" else {"by_levels": True}
        study = study_of((6, 2, {"supply": 1e-6}), (8, 2, bottom), **criteria)
        names = ("module-1", "supply-0")
    rows = [LogRow(time=2000.0, module=names[0], count=4), LogRow(time=2500.0, module=names[1])]
    result, random, trials = section(with_log(study, rows)), np.random.default_rng(2), 20_000
    supplies = 48 if shape == "one level" else 6
    own = residual_lives(result, names[0].replace("-", " "), {-1: 4, 0: 44}, 1, random, trials)
    fed = residual_lives(result, "supply 0", {-1: 1, 0: supplies - 1}, 1, random, trials)
    if shape == "nested":
        ends = np.sort(np.minimum(np.sort(own.reshape(-1, 6, 8))[..., 2], fed))[:, 2]
    else:
        ends = np.sort(np.minimum(own, fed.repeat(48 // supplies, axis=1)))[:, 20]
    assert_agrees(result, ends)
    assert (result.value("survival").error is None) == (shape == "one level")


def test_an_empty_log_gives_the_design_law_with_common_cause_and_two_paths():
    slots = {"transmit_module": WEAR, "receive_module": 1e-5}
    study = study_of((6, 2, {"supply": 1e-6}), (8, 2, slots), by_levels=True)
    top, bottom = study.arrays[0].levels
    array = replace(study.arrays[0], levels=(top, replace(bottom, common_cause=0.3)))
    study = with_log(replace(study, arrays=(array,)), [])
    mean = section(study).value("mean_residual_life")
    assert mean.number == pytest.approx(
        array_law(study, array, None).mean_life(), abs=2 * mean.error
    )


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    st.lists(st.sampled_from([0, 0.5, 100, 100, 9000, 4e5]), max_size=5),
    st.sampled_from([WEAR, TypedLaw(mean=1e4), TypedLaw("dn", mean=1e4, cv=0.3)]),
    st.sampled_from(["likelihood", "quantile", "latest"]),
)
def test_awkward_logs_give_sound_figures_in_any_order(times, law, estimator):
    given = {"law": law, "count": 5, "allowed": 2, "estimator": estimator}
    result, steps = judged(times, **given), judged(sorted(times), **given).table("steps")
    assert result.table("steps") == steps
    assert 0 <= result.value("survival").number <= 1
    assert 0 <= result.value("residual_life").number <= result.value("mean_residual_life").number
    assert result.statements[0].startswith("The array has failed") == (len(times) > 2)
    *_others, mean, low, high = result.table("types").rows[0]
    assert (0 < low <= mean <= high) if any(times) else mean is None


def test_the_schedule_under_wear_by_simulation():
    plan = section(plain_study(WEAR, kind="time"), "strategy:a")
    schedule, period = plan.table("schedule"), plan.value("period").number
    random, scale = np.random.default_rng(3), 50_000 / 0.8872638175
    ends = scale * random.weibull(2.5, (10_000, 100))
    for visit, time, survival, replaced, _total in schedule.rows:
        assert time == pytest.approx(visit * period)
        down = ends <= time
        assert survival == pytest.approx((down.sum(axis=1) <= 10).mean(), abs=0.01)
        assert replaced == pytest.approx(down.sum(axis=1).mean(), rel=0.015)
        ends[down] = time + scale * random.weibull(2.5, down.sum())
    assert list(schedule.marked) == [1]
    assert any("below γ from period 2" in each for each in plan.statements_in(Role.FINDING))


def test_the_strategies_side_by_side():
    table = section(plain_study(lead_time=1000.0), "strategy:a").table("strategies")
    # 1.8 fail within the lead time, and 3 or fewer do so with a probability just under 0.9.
    assert table.column("failed")[1:] == [7, 9, 8]
    assert table.column("interval")[2] == pytest.approx(-50_000 * np.log(0.91), rel=1e-4)
    assert table.column("gain")[2] == pytest.approx(4715.534 / 3698.380 - 1, rel=1e-3)


@pytest.mark.parametrize(
    ("kind", "words"), [("reliability", "even in a whole"), ("count", "only after")]
)
def test_an_array_with_no_reserve_gains_nothing_by_waiting(kind, words):
    result = section(plain_study(allowed=0, kind=kind), "strategy:a")
    assert words in result.statements[0]
    assert result.table("strategies").column("gain") == [0, None, None, None]
