"""The estimators against direct maximisation and tables."""

import numpy as np
import pytest
from scipy.optimize import minimize_scalar
from scipy.stats import chi2, norm

from workbench.common.errors import InputError
from workbench.field_data.estimators import LifeEstimator
from workbench.field_data.history import History
from workbench.field_data.tabulated import TabulatedLaw
from workbench.laws import DN, Exponential, Series, Weibull

TIMES = np.array([3100.0, 5200, 6900, 7400, 9000])


def estimate(law, method="likelihood", history=None, now=9000.0):
    if history is None:
        history = History(100)
        for time in TIMES:
            history.fail(time)
    estimator = LifeEstimator(TabulatedLaw(law), history, method, 0.9)
    return estimator.at(*history.survivors(now), now == 9000)


@pytest.mark.parametrize(
    "law",
    [
        Weibull(mean=5e4, shape=0.5),
        Weibull(mean=500, shape=8),
        DN(mean=5e4, cv=0.7),
        Series(Exponential(rate=1e-6), DN(mean=8e4, cv=1)),
    ],
)
def test_the_likelihood_peak_and_bounds(law):
    def cost(log_scale):
        scale = np.exp(log_scale)
        failed = np.log(law.density(TIMES / scale) / scale).sum()
        return -failed - 95 * law.log_survival(9000 / scale)

    found = estimate(law)
    near = np.log(found.scale) + np.array([-0.3, 0.3])
    best = minimize_scalar(cost, bounds=near, options={"xatol": 1e-9})
    assert found.scale == pytest.approx(np.exp(best.x), rel=2e-4)
    for bound in (found.low, found.high):
        assert 2 * (cost(np.log(bound)) - best.fun) == pytest.approx(norm.ppf(0.9) ** 2, rel=3e-3)


@pytest.mark.parametrize(("now", "freedom"), [(9000.0, 10), (9500.0, 12)])
def test_chi_squared_bounds(now, freedom):
    total = TIMES.sum() + 95 * now
    expected = (5, total / 5, 2 * total / chi2.ppf(0.9, freedom), 2 * total / chi2.ppf(0.1, 10))
    assert estimate(Exponential(mean=1), now=now) == pytest.approx(expected)


def test_quantiles_under_a_wear_law():
    law = DN(mean=5e4, cv=0.7)
    ratios = TIMES / law.gamma_life(1 - np.arange(1, 6) / 100)
    assert estimate(law, "quantile").scale == pytest.approx(ratios.mean(), rel=1e-5)
    assert estimate(law, "latest").scale == pytest.approx(ratios[-1], rel=1e-5)


def test_a_replacement_is_at_risk_only_up_to_its_age():
    history = History(10)
    history.fail(1000)
    history.replace(1000)
    history.fail(9000)
    # At age 1000 there are 11 at risk, and at 9000, which the new one has not reached, 9.
    expected = 9000 / -np.log(10 / 11 * 8 / 9)
    assert estimate(Exponential(mean=1), "latest", history).scale == pytest.approx(expected)


@pytest.mark.parametrize("law", [Exponential(rate=0), Weibull(mean=1e13, shape=2)])
def test_a_log_that_the_law_cannot_explain_is_refused(law):
    with pytest.raises(InputError):
        estimate(law)
