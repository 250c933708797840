import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from published import each_row
from scipy import stats

from workbench.arrays.renewal import renewal_function, renewal_tails
from workbench.arrays.spares import (
    expected_failures,
    interval_demand,
    interval_spares,
    life_spares,
    renewal_demand,
    rounded_up,
)
from workbench.common.errors import InputError
from workbench.laws import (
    DN,
    Exponential,
    GeneralisedExponential,
    Mixture,
    Redundant,
    Series,
    Weibull,
)

UNIT = Exponential(mean=1.0)


def figures(label):
    return [float(text) for text in re.findall(r"[\d.]+", label)]


@each_row("spares-at-gamma")
def test_expected_failures_at_the_gamma_life(at, expected):
    total, allowed, gamma = figures(at)
    life = Redundant(UNIT, total=total, allowed=allowed).gamma_life(gamma)
    assert expected_failures(UNIT, total, life) == pytest.approx(expected, rel=1e-6)


@each_row("spares-by-gamma")
def test_spares_for_one_interval(at, expected):
    allowed, gamma = figures(at)
    life = Redundant(UNIT, total=100, allowed=allowed).gamma_life(gamma)
    assert interval_spares(UNIT, 6400, life) == pytest.approx(expected, rel=1e-6)


@each_row("spares-for-life")
def test_spares_for_the_assigned_life(at, expected):
    law = {
        "E": Exponential(mean=5e4),
        "DN": DN(mean=5e4, cv=1),
        "half": Series(Exponential(mean=1e5), DN(mean=1e5, cv=1)),
        "W": Weibull(mean=5e4, shape=1.5),
    }[at.split()[0]]
    life = Redundant(law, total=100, allowed=9).gamma_life(0.8)
    found = life / 5e4 if "T_gamma" in at else life_spares(law, 6400, life, 2e4)
    assert found == pytest.approx(expected, rel=1e-6)


def test_rounding_up_forgives_only_rounding_errors():
    assert [rounded_up(x) for x in (3.0, 3.0000000000000004, 3.000001, 0.2)] == [3, 3, 4, 1]


@pytest.mark.parametrize("time", [0.05, 1, 7.3, 300, 900])
@pytest.mark.parametrize("cv", [0.05, 0.3, 1, 3])
def test_renewals_of_the_dn_law_whose_sums_are_dn(cv, time):
    k = np.arange(1, 4000)
    exact = stats.invgauss.cdf(time, cv**2 / k, scale=k**2 / cv**2)
    tails = renewal_tails(DN(mean=1, cv=cv), time)
    assert tails == pytest.approx(exact[: tails.size], abs=1e-4)
    assert tails.sum() == pytest.approx(exact.sum(), rel=1e-5)


@pytest.mark.parametrize("time", [1e-4, 0.3, 2, 500])
def test_renewal_function_of_two_exponential_stages(time):
    # The stages have the rates 2 and 1.6.
    exact = time * 3.2 / 3.6 + 3.2 / 3.6**2 * np.expm1(-3.6 * time)
    law = Redundant(Exponential(rate=0.4), total=5, allowed=1)
    assert renewal_function(law, time) == pytest.approx(exact, rel=1e-6)


@pytest.mark.parametrize("shape", [0.5, 1.5, 4])
def test_renewal_function_reaches_its_asymptote(shape):
    cv = stats.weibull_min(shape).std() / stats.weibull_min(shape).mean()
    found = renewal_function(Weibull(mean=1, shape=shape), 400)
    assert found == pytest.approx(400 + (cv**2 - 1) / 2, rel=1e-5)


@pytest.mark.parametrize("shape", [0.6, 2.5])
def test_demand_for_the_life_agrees_with_simulation(shape):
    law, runs = Weibull(scale=1, shape=shape), 20_000
    lives = np.random.default_rng(1).weibull(shape, (runs, 6, 30))
    totals = (lives.cumsum(axis=2) <= 3).sum(axis=(1, 2))
    demand = renewal_demand(law, 6, 3.0)
    assert demand.mean == pytest.approx(totals.mean(), abs=4 * totals.std() / runs**0.5)
    for stock in range(40):
        assert demand.sufficiency(stock) == pytest.approx((totals <= stock).mean(), abs=0.012)


@pytest.mark.parametrize("sufficiency", [0.5, 0.95, 0.999999])
@pytest.mark.parametrize(("pieces", "time"), [(1, 0.01), (3, 2.0), (6400, 0.1), (6400, 200.0)])
def test_stocks_are_the_binomial_and_poisson_quantiles(pieces, time, sufficiency):
    binomial = stats.binom.ppf(sufficiency, pieces, -np.expm1(-time))
    assert interval_demand(UNIT, pieces, time).stock(sufficiency) == binomial
    poisson = stats.poisson.ppf(sufficiency, pieces * time)
    assert renewal_demand(UNIT, pieces, time).stock(sufficiency) == poisson
    # All but exponential, so that it takes the general way.
    nearly = Weibull(mean=1, shape=1 + 1e-10)
    assert renewal_demand(nearly, pieces, time).stock(sufficiency) == poisson


def test_demands_add_and_are_capped():
    both = renewal_demand(UNIT, 300, 1.0) + renewal_demand(UNIT, 100, 0.5)
    assert both.mean == pytest.approx(350)
    assert both.sufficiency(360) == pytest.approx(stats.poisson.cdf(360, 350))
    capped = renewal_demand(UNIT, 1, 1.0).at_most(2)
    assert capped.chances == pytest.approx([1 / np.e, 1 / np.e, 1 - 2 / np.e])


def test_a_piece_that_never_fails_needs_no_stock():
    for demand in (interval_demand, renewal_demand):
        assert demand(Exponential(rate=0), 10, 1e5).stock(0.999) == 0


def test_absurd_horizons_are_refused():
    with pytest.raises(InputError, match="more than 5000 times"):
        renewal_demand(Weibull(mean=1, shape=2), 1, 1e4)
    with pytest.raises(InputError, match="billion"):
        renewal_demand(UNIT, 6400, 1e9)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.floats(0.3, 20), st.floats(0.01, 30), st.integers(1, 10_000))
def test_demand_keeps_its_mean_and_the_classical_bounds(shape, time, pieces):
    law = Mixture(GeneralisedExponential(mean=1), Weibull(mean=1, shape=shape), weight=0.3)
    demand = renewal_demand(law, pieces, time)
    counts = demand.least + np.arange(demand.chances.size)
    assert (counts * demand.chances).sum() == pytest.approx(demand.mean, rel=1e-6)
    assert demand.mean / pieces >= max(law.failure(time), time - 1)
