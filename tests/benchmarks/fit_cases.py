"""The speed of life-law fitting. Run as a script, it measures the real coverage of the bounds."""

import math
import sys

import numpy as np
from measure import median_ms

from workbench.field_data.fitting import NoFitError, fit
from workbench.field_data.fitting_sample import Sample


def censored(lives, limits):
    return Sample.between(np.minimum(lives, limits), np.where(lives <= limits, lives, np.inf))


def measure(report):
    random = np.random.default_rng(1)
    sample = censored(1000 * random.weibull(1.7, 10_000), random.uniform(0, 2000, 10_000))
    report.figure(
        "Censored Weibull fit of 10,000 records, with bounds",
        median_ms(lambda: fit(sample, "weibull")),
        "ms",
        at_most=20,
    )


def coverage(kind, trials):
    """Prints how often the 90 % bounds hold the true figure, among the samples that gave a fit."""
    from scipy import stats

    law, own = {
        "exponential": (stats.expon(), {}),
        "weibull": (stats.weibull_min(2), {"shape": 2}),
        "dn": (stats.invgauss(0.25, scale=4), {"cv": 0.5}),
    }[kind]
    truth = {"mean": law.mean(), "gamma_life": law.ppf(0.1), **own}
    edges = np.array([0, *law.ppf([0.2, 0.4, 0.6, 0.8]), math.inf])
    early = law.ppf(0.05)
    plans = {
        "10, all failed": (10, lambda lives: censored(lives, math.inf)),
        "100, stopped at 5 %": (100, lambda lives: censored(lives, early)),
        "50, four inspections": (
            50,
            lambda lives: Sample.between(
                *np.array([edges[:-1], edges[1:], np.histogram(lives, edges)[0]])
            ),
        ),
    }
    random = np.random.default_rng(1)
    for plan, (size, observe) in plans.items():
        held = []
        for lives in law.rvs((trials, size), random_state=random):
            try:
                found = fit(observe(lives), kind).estimates
            except NoFitError:
                continue
            held.append([found[key].low <= true <= found[key].high for key, true in truth.items()])
        shares = dict(zip(truth, (100 * np.mean(held, axis=0)).round(1).tolist(), strict=True))
        print(f"{kind}; {plan}; fitted {len(held)} of {trials}; {shares}", flush=True)


if __name__ == "__main__":
    coverage(sys.argv[1], int(sys.argv[2]))
