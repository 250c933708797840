import math

import numpy as np
import pytest
from false_alarms import MODES, false_alarms, false_both
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from workbench.common.cancellation import CancelledError, reporting_to
from workbench.common.errors import InputError
from workbench.field_data import detection_statistics as statistics
from workbench.field_data.control import chance_of_alarms, control_limits
from workbench.field_data.detection import detect
from workbench.field_data.detection_simulation import (
    Design,
    alarm_thresholds,
    availabilities,
    both_threshold,
    detection_probability,
)
from workbench.field_data.detection_statistics import Rates

PAPER = Design(50, 2, 0.1, True, True, 2.0)
seeded = settings(max_examples=25, derandomize=True, deadline=None)


def pair_series(first, second, ratio, count=50):
    numbers, random = np.arange(1, count + 1), np.random.default_rng(3)
    return sum(random.exponential(np.where(numbers < k, 1, 1 / ratio)) for k in (first, second))


def log_likelihood(times, a, b, first, second):
    def density(i, t):
        if first <= i < second:
            return a * b / (b - a) * (math.exp(-a * t) - math.exp(-b * t))
        rate = a if i < first else b
        return rate**2 * t * math.exp(-rate * t)

    return sum(math.log(density(i, t)) for i, t in enumerate(times))


@seeded
@given(st.lists(st.floats(0.01, 9), min_size=1, max_size=10), st.floats(1.1, 8))
def test_statistics_match_brute_force(times, worse):
    n = len(times)
    healthy = log_likelihood(times, 1, worse, n, n)
    first, second = statistics.two_changes(np.array(times), 1.0, worse)
    ones = [log_likelihood(times, 1, worse, k, n) for k in range(n)]
    twos = [max(log_likelihood(times, 1, worse, j, k) for j in range(k + 1)) for k in range(n)]
    assert first + healthy == pytest.approx(ones, abs=1e-9)
    assert second + healthy == pytest.approx(twos, abs=1e-9)


@seeded
@given(st.lists(st.floats(0.01, 9), min_size=6, max_size=10), st.sampled_from([1, 2]))
def test_estimated_statistic_is_the_gamma_likelihood_ratio(times, units):
    def best(part):
        return stats.gamma.logpdf(part, units, scale=np.mean(part) / units).sum()

    splits = [(times[:k], times[k:]) for k in range(3, len(times) - 2)]
    gains = [(best(a) + best(b) - best(times)) * (np.mean(b) < np.mean(a)) for a, b in splits]
    profile = statistics.alarm_profile(np.array(times), Rates(None, None), units)
    assert profile[3:-2] == pytest.approx(gains, abs=1e-9)


def test_thresholds_of_the_papers_example():
    assert alarm_thresholds(PAPER)[0].level == pytest.approx(1.98, abs=0.04)
    assert both_threshold(PAPER).level == pytest.approx(2.06, abs=0.06)


@pytest.mark.parametrize(("first", "chance"), [(10, 0.989), (20, 0.982), (30, 0.967), (40, 0.917)])
def test_detection_probability(first, chance):
    found, error = detection_probability(PAPER, 2.0, first - 1, 39, 20_000)
    assert found == pytest.approx(chance, abs=1.5 * error + 0.0005)


@pytest.mark.parametrize(
    ("lives", "mean", "spread"),
    [([(58, 5e-4), (42, 1e-3)], 0.9968, 0.00056), ([(19, 5e-4), (31, 1e-3)], 0.9927, 0.00153)],
)
def test_availability_of_the_papers_example(lives, mean, spread):
    samples = availabilities(lives, 50, 10.0)
    assert samples.mean() == pytest.approx(mean, abs=1e-4)
    assert samples.std() == pytest.approx(spread, rel=0.02)


@pytest.mark.parametrize("mode", MODES)
def test_false_alarms_are_within_a_point_of_alpha(mode):
    assert false_alarms(mode, 2, 50, 0.1, 20_000) == pytest.approx(0.1, abs=0.01)


def test_only_the_published_test_mistakes_one_for_both():
    assert false_both("both rates", 5, 2000) < 0.12
    assert false_both("both rates, published", 5, 2000) > 0.5


@pytest.mark.parametrize("scale", [1e-6, 1, 1e8])
def test_estimated_verdict_ignores_the_time_unit(scale):
    found = detect(pair_series(1e9, 1e9, 1) * scale)
    assert found.verdict == "normal"
    found = detect(pair_series(26, 26, 30) * scale)
    assert found.verdict == "both"
    assert found.change_points[1] == 26
    assert found.normal_rate * scale == pytest.approx(1, rel=0.4)


def test_fitted_rates_near_the_true_ones():
    times, rates = pair_series(2000, 4000, 4, count=6000), Rates(None, None)
    fit = statistics.fit_both(times, rates, statistics.fit_one(times, rates, 2))
    assert [fit.normal.item(), fit.worse.item()] == pytest.approx([1, 4], rel=0.05)
    assert [fit.first.item(), fit.second.item()] == pytest.approx([2000, 4000], abs=40)


def test_zero_intervals():
    assert detect([5, 9, 0, 7, 4, 8, 6, 0], has_standby=False).zero_counted_as == 2
    assert detect([0, 9000], rate=5e-4, worse_rate=1e-3).alarm.profile[0] == pytest.approx(
        math.log(2) + math.log(2 * (1 - math.exp(-4.5)) / 4.5)
    )


@pytest.mark.parametrize(
    ("times", "cause"),
    [([1] * 5, "Too few"), ([1] * 10_001, "Too many"), ([0] * 9, "zero"), ([-1] * 9, "negative")],
)
def test_refusals(times, cause):
    with pytest.raises(InputError, match=cause):
        detect(times)


def test_calibration_can_be_cancelled():
    def stop(_done):
        raise CancelledError

    with reporting_to(stop), pytest.raises(CancelledError):
        detect([1.0] * 777)


def test_control_limits_are_poisson_quantiles():
    expected = np.geomspace(1e-4, 1e8, 200)
    assert control_limits(expected).tolist() == stats.poisson.ppf(0.975, expected).tolist()
    assert control_limits(np.zeros(1)).tolist() == [0]


def test_chance_of_alarms_is_binomial_for_equal_periods():
    chance = chance_of_alarms(2, np.full(12, 4.0), np.full(12, 8.0))
    assert chance == pytest.approx(stats.binom.sf(1, 12, stats.poisson.sf(8, 4)))


@pytest.mark.parametrize("ratio", [3, 4, 8])
def test_no_rates_on_a_fine_grid_beat_the_reported_fit(ratio):
    times, rates = pair_series(18, 35, ratio), Rates(None, None)
    quick = statistics.fit_both(times, rates, statistics.fit_one(times, rates, 2))
    fit = statistics.refined(times, rates, quick)
    a, r = (g.reshape(-1, 1) for g in np.meshgrid(*np.geomspace([0.4, 1.1], [3, 30], 80).T))
    gains = statistics.two_changes(times, a, a * r, rates.margins)[1]
    best = (100 * np.log(a) - a * times.sum() + gains).max()
    assert fit.log_likelihood.item() == pytest.approx(best, abs=0.05)
