import math

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from workbench.field_data.fitting import KINDS, NoFitError, fit
from workbench.field_data.fitting_likelihood import dn_tails
from workbench.field_data.fitting_sample import Sample, plotting_positions

INF = math.inf
SAMPLES = {
    "mixed": (
        [300, 420, 610, 800, 950, 500, 1200, 0, 400, 700],
        [300, 420, 610, 800, 950, INF, INF, 350, 700, 1100],
        [1, 1, 2, 1, 1, 3, 2, 2, 4, 3],
    ),
    "grouped": ([0, 100, 200, 400, 800], [100, 200, 400, 800, INF], [3, 11, 19, 12, 5]),
    "five of 105": (
        [610, 740, 820, 930, 990, 1000],
        [610, 740, 820, 930, 990, INF],
        [1] * 5 + [100],
    ),
    "six orders": ([0.1, 2, 15, 300, 4e3, 2e4, 1e5], [0.1, 2, 15, 300, 4e3, 2e4, 1e5], [1] * 7),
    "some entered late": (
        [900, 1200, 1500, 700, 1300, 1650, 1000, 1800],
        [900, 1200, INF, 700, INF, 1650, INF, INF],
        [1] * 8,
        [800, 1000, 1400, 0, 1100, 1500, 0, 1600],
    ),
    "all entered late": (
        [520, 610, 0, 700, 950, 800],
        [520, 610, 650, 900, INF, 800],
        [1, 2, 3, 4, 2, 1],
        [400, 300, 450, 500, 600, 750],
    ),
}


def reference(kind, mean, form, records):
    """The log-likelihood from SciPy's laws."""
    low, high, counts, entries, *_none = map(np.array, (*records, 0))
    low = np.maximum(low, entries)
    if kind == "dn":
        law, own = stats.invgauss, (form**2, 0, mean / form**2)
    else:
        law, own = stats.weibull_min, (form, 0, mean / math.gamma(1 + 1 / form))
    with np.errstate(all="ignore"):
        inside = np.log(law.sf(low, *own) - law.sf(high, *own))
        each = np.where(low == high, law.logpdf(low, *own), inside)
        return (each - law.logsf(entries, *own)) @ counts


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("kind", ["weibull", "dn"])
def test_the_fit_is_the_peak_of_an_independent_likelihood(kind, name):
    found = fit(Sample.between(*SAMPLES[name]), kind)
    best = [found.parameters["mean"], found.parameters["cv" if kind == "dn" else "shape"]]
    search = optimize.minimize(
        lambda x: -reference(kind, *np.exp(x), SAMPLES[name]),
        np.log(best) + 0.2,
        method="Nelder-Mead",
        options={"xatol": 1e-6, "fatol": 1e-10},
    )
    assert found.log_likelihood == pytest.approx(-search.fun, abs=1e-7)
    assert best == pytest.approx(np.exp(search.x), rel=1e-4)


@pytest.mark.parametrize("name", ["some entered late", "all entered late"])
def test_a_constant_rate_counts_only_the_time_after_entry(name):
    low, high, counts, entries = map(np.array, SAMPLES[name])
    moved = Sample.between(np.maximum(low - entries, 0), high - entries, counts)
    assert fit(Sample.between(*SAMPLES[name]), "exponential").estimates["mean"] == pytest.approx(
        fit(moved, "exponential").estimates["mean"]
    )


def test_an_item_is_at_risk_only_after_its_entry():
    # At risk: 2 at the age of 10, and 3 at 30. So P falls to 1/2, and then to 1/3.
    low, entries = [10, 30, 40, 40], [0, 0, 10, 20]
    times, shares = plotting_positions(Sample.between(low, [10, 30, INF, INF], 1, entries))
    assert (list(times), shares) == ([10, 30], pytest.approx([1 / 4, 7 / 12]))
    low[0] = 5
    times, shares = plotting_positions(Sample.between(low, [10, 30, INF, INF], 1, entries))
    assert (list(times), shares) == ([10, 30], pytest.approx([1 / 2, 2 / 3]))


@pytest.mark.parametrize("kind", ["weibull", "dn"])
def test_late_ages_alone_may_determine_no_law(kind):
    lives = [101, 102, 104, 110, 130, 5000]
    with pytest.raises(NoFitError, match="observed from new"):
        fit(Sample.between(lives, lives, 1, 100), kind)


def test_against_scipys_censored_fits():
    low, high, counts = SAMPLES["mixed"]
    data = stats.CensoredData.interval_censored(np.repeat(low, counts), np.repeat(high, counts))
    sample = Sample.between(low, high, counts)
    shape, _, scale = stats.weibull_min.fit(data, 2, floc=0, scale=800)
    found = fit(sample, "weibull").parameters
    assert (found["shape"], found["scale"]) == pytest.approx((shape, scale), rel=1e-4)
    mean = stats.expon.fit(data, floc=0)[1]
    assert fit(sample, "exponential").parameters["mean"] == pytest.approx(mean, rel=1e-5)


@pytest.mark.parametrize("name", ["mixed", "grouped"])
@pytest.mark.parametrize("kind", ["weibull", "dn"])
def test_at_each_bound_the_profile_has_dropped_by_half_of_chi_square(kind, name):
    found = fit(Sample.between(*SAMPLES[name]), kind)

    def life_per_mean(form):
        if kind == "dn":
            return stats.invgauss.ppf(0.1, form**2, scale=form**-2)
        return stats.weibull_min.ppf(0.1, form) / math.gamma(1 + 1 / form)

    profiles = {
        "mean": (lambda bound, form: (bound, form), (0.3, 4)),
        "gamma_life": (lambda bound, form: (bound / life_per_mean(form), form), (0.3, 4)),
        "cv" if kind == "dn" else "shape": (lambda bound, mean: (mean, bound), (200, 2000)),
    }
    for key, (law, span) in profiles.items():
        for bound in found.estimates[key][1:]:
            lowest = optimize.minimize_scalar(
                lambda x, law=law, at=bound: -reference(kind, *law(at, x), SAMPLES[name]),
                bounds=span,
            )
            drop = found.log_likelihood + lowest.fun
            assert drop == pytest.approx(stats.chi2.ppf(0.9, 1) / 2, abs=1e-4)


@pytest.mark.parametrize(("stop", "freedom"), [(30, 6), (40, 8)])
def test_chi_square_bounds_follow_what_ended_the_test(stop, freedom):
    sample = Sample.between([10, 20, 30, stop], [10, 20, 30, INF], [1, 1, 1, 7])
    total = 60 + 7 * stop
    bounds = 2 * total / stats.chi2.ppf([0.95, 0.05], [freedom, 6])
    assert fit(sample, "exponential").estimates["mean"] == pytest.approx((total / 3, *bounds))


@pytest.mark.parametrize(("x", "drift"), [(0.01, 0), (1e6, 0), (0.5, 1), (300, 1), (1.1e-4, 1e4)])
def test_dn_tails_against_mpmath(x, drift):
    with mpmath.workdps(150):
        root = mpmath.sqrt(x)
        q = mpmath.ncdf(drift * root - 1 / root)
        q += mpmath.exp(2 * drift) * mpmath.ncdf(-drift * root - 1 / root)
        expected = [float(mpmath.log(q)), float(mpmath.log(1 - q))]
    assert np.ravel(dn_tails(np.array([x]), drift)) == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("records", "kinds", "cause"),
    [
        (([5, 5, 5], [5, 5, 5]), KINDS[1:], "no scatter"),
        (([5], [9], [4]), KINDS[1:], "no scatter"),
        (([5, 9], [5, INF]), KINDS[1:], "One failure"),
        (([5], [INF]), KINDS, "Nothing has failed"),
        (([0, 0], [5, 9]), KINDS, "any time"),
        (([0, 4, 7], [0, 4, 7]), KINDS[1:], "age of zero"),
        (([5, 30, 200, 1000], [5, 30, 200, INF], [1, 1, 1, 100]), ["dn"], "no finite maximum"),
        (([0, 10, 0, 20], [10, INF, 20, INF], [5, 5, 3, 7]), KINDS[1:], "no finite maximum"),
    ],
)
def test_data_that_fix_no_law_are_explained(records, kinds, cause):
    for kind in kinds:
        with pytest.raises(NoFitError, match=cause):
            fit(Sample.between(*records), kind)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    st.lists(
        st.tuples(st.floats(-2, 6), st.sampled_from([1, 1, 3, INF]), st.integers(1, 50)),
        min_size=1,
        max_size=6,
    ),
    st.sampled_from(KINDS),
)
def test_the_unit_of_time_does_not_matter(records, kind):
    powers, widths, counts = np.array(records).T
    low = 10 ** powers.round(1)
    try:
        found = fit(Sample.between(low, low * widths, counts), kind)
    except NoFitError:
        with pytest.raises(NoFitError):
            fit(Sample.between(1e3 * low, 1e3 * low * widths, counts), kind)
        return
    scaled = fit(Sample.between(1e3 * low, 1e3 * low * widths, counts), kind)
    assert all(each.low <= each.value <= each.high for each in found.estimates.values())
    expected = [1e3 * each for each in found.estimates["gamma_life"]]
    assert scaled.estimates["gamma_life"] == pytest.approx(expected, rel=1e-3)


def test_plotting_positions():
    times, shares = plotting_positions(Sample.between([1, 2, 3, 4], [1, INF, 3, INF]))
    assert times.tolist() == [1, 3]
    assert shares == pytest.approx([1 / 8, 1 - (3 / 4 + 3 / 8) / 2])
    _, shares = plotting_positions(Sample.between(*SAMPLES["grouped"]))
    assert shares == pytest.approx(np.cumsum([3, 11, 19, 12]) / 50)
