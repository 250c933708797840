"""Each job builds its law anew, then takes a curve, the mean life and the 90 % life."""

import sys

import numpy as np
from measure import Report, median_ms, peak_mb
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import bdtr

from workbench import DN, ChannelPool, Exponential, Level, Redundant, Series, Weibull


def work(law, points=500, end=15_000):
    return law.survival(np.linspace(0, end, points)), law.mean_life(), law.gamma_life(0.9)


def nested():
    channel = Series(Exponential(rate=1e-5), Exponential(rate=1e-6))
    subarray = Series(Redundant(channel, total=64, allowed=8), Exponential(rate=6e-6))
    return work(Redundant(subarray, total=100, allowed=5))


def nested_by_scipy():
    """The bare formula, with no checks of its arguments, no hazard and no care for the tails."""

    def survival(t):
        subarray = bdtr(8, 64, -np.expm1(-1.1e-5 * t)) * np.exp(-6e-6 * t)
        return bdtr(5, 100, 1 - subarray)

    curve = survival(np.linspace(0, 15_000, 500))
    return curve, quad(survival, 0, 1e5)[0], brentq(lambda t: survival(t) - 0.9, 0, 1e5)


def pool(counts, rates, points):
    levels = [Level(count=n, unit=Exponential(rate=r)) for n, r in zip(counts, rates, strict=True)]
    return work(ChannelPool(levels, allowed=int(np.prod(counts)) // 10), points)


def module(leaves):
    """Half Weibull and half DN parts, all different."""
    lives = np.geomspace(1e6, 1e8, leaves // 2) * leaves / 200
    weibulls = [Weibull(mean=life, shape=1.2 + i % 7 / 3) for i, life in enumerate(lives)]
    dns = [DN(mean=life / 10, cv=0.5 + i % 5 / 4) for i, life in enumerate(lives)]
    return Series(Exponential(rate=1e-5), *weibulls, *dns)


def pool_of_modules(leaves):
    levels = [Level(count=100, unit=Exponential(rate=6e-6)), Level(count=64, unit=module(leaves))]
    return work(ChannelPool(levels, allowed=640))


def main():
    report = Report("Life laws: build, curve, mean and 90 % life")
    (curve, *lives), (plain_curve, *plain_lives) = nested(), nested_by_scipy()
    gap = np.abs(curve - plain_curve).max()
    report.figure("100/5 of 64/8, curve against scipy.special's", gap, "", at_most=1e-12)
    gap = np.abs(np.divide(lives, plain_lives) - 1).max()
    report.figure("100/5 of 64/8, lives against scipy.special's", gap, "", at_most=1e-9)
    ours, plain = median_ms(nested, nested_by_scipy, repeats=301)
    report.figure("100/5 of 64/8", ours, "ms", at_most=plain, baseline=("scipy.special", plain))

    two = median_ms(lambda: pool((100, 64), (6e-6, 1.1e-5), 500))
    report.figure("exact 100 x 64", two, "ms", at_most=30)

    report.figure(
        "exact 100 x 64 of 200-part modules", median_ms(lambda: pool_of_modules(200)), "ms"
    )
    huge = median_ms(lambda: pool_of_modules(20_000), repeats=1)
    report.figure("exact 100 x 64 of 20,000-part modules", huge, "ms")
    report.figure("the same, memory", peak_mb(lambda: pool_of_modules(20_000)), "MB")
    return report.finish()


if __name__ == "__main__":
    sys.exit(main())
