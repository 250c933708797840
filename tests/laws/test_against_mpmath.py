"""Every law against its textbook formula, worked in as many digits as that needs."""

import itertools
import math

import mpmath as mp
import numpy as np
import pytest

from workbench.laws import (
    DM,
    DN,
    ChannelPool,
    Exponential,
    GeneralisedExponential,
    Level,
    Mixture,
    Redundant,
    Series,
    Weibull,
    five_laws,
)
from workbench.laws.numerics import binomial


@pytest.fixture(autouse=True)
def many_digits():
    with mp.workdps(200):
        yield


def lower_tail(total, allowed, p, q):
    term = tail = mp.binomial(total, allowed) * q**allowed * p ** (total - allowed)
    odds = p / q
    for k in range(allowed, 0, -1):
        term *= odds * k / (total - k + 1)
        tail += term
        if k % 16 == 0 and term < tail * 1e-50:
            break
    return tail, 1 - tail


def summed_tails(total, allowed, p, q):
    """Both binomial tails: the one away from the mean is summed from its largest term."""
    if allowed + 1 > (total + 1) * q:
        return lower_tail(total, total - allowed - 1, q, p)[::-1]
    return lower_tail(total, allowed, p, q)


def exact(law, t):
    """P and Q."""
    match law:
        case Exponential():
            p = mp.exp(-law.rate * t)
        case Weibull():
            p = mp.exp(-((mp.gamma(1 + 1 / mp.mpf(law.shape)) * t / law.mean) ** law.shape))
        case DN(mean=mean, cv=cv):
            spread = cv * mp.sqrt(mean * t)
            mirror = mp.exp(2 / mp.mpf(cv) ** 2) * mp.ncdf(-(mean + t) / spread)
            return mp.ncdf((mean - t) / spread) - mirror, mp.ncdf((t - mean) / spread) + mirror
        case DM(median=median, cv=cv):
            score = (median - t) / (cv * mp.sqrt(median * t))
            return mp.ncdf(score), mp.ncdf(-score)
        case GeneralisedExponential():
            r, z = mp.mpf(law.ratio), t / law.mean
            p = (1 - r) * mp.exp(-2 * z) + r * mp.exp(-2 * r * z / (1 + r))
        case Mixture():
            pairs = zip(exact(law.first, t), exact(law.second, t), strict=True)
            return tuple(law.weight * a + (1 - mp.mpf(law.weight)) * b for a, b in pairs)
        case Series():
            p = mp.fprod(exact(u, t)[0] ** n for u, n in zip(law.laws, law.counts, strict=True))
        case Redundant():
            return summed_tails(law.total, law.allowed, *exact(law.unit, t))
        case ChannelPool():
            return exact_pool(law, t)
    return p, 1 - p


def exact_pool(pool, t):
    """Binomials mixed from the top down, where the product works from the bottom up."""
    live, below = {1: mp.mpf(1)}, pool.channels
    needed = pool.channels - pool.allowed
    for level in pool.levels[:-1]:
        p, q = exact(level.unit, t)
        below //= level.count
        parents, live = live, {}
        for count, chance in parents.items():
            n = count * level.count
            for k in range(-(-needed // below), n + 1):
                live[k] = live.get(k, 0) + chance * math.comb(n, k) * p**k * q ** (n - k)
    last = pool.levels[-1]
    unit = exact(last.unit, t)
    p = mp.fsum(
        chance * summed_tails(count * last.count, count * last.count - needed, *unit)[0]
        for count, chance in live.items()
    )
    return p, 1 - p


def time_at_log_failure(law, wanted):
    low, high = -690.0, 690.0
    for _ in range(5):
        u = np.linspace(low, high, 33)
        above = max(np.searchsorted(law.log_failure(np.exp(u)), wanted), 1)
        low, high = u[above - 1], u[above]
    return math.exp(high)


def assert_agrees(law, times):
    curves, log_ps, log_qs = law.curves(times), law.log_survival(times), law.log_failure(times)
    for i, t in enumerate(map(mp.mpf, times)):
        (p, q), (later_p, later_q) = exact(law, t), exact(law, t + t * 1e-30)
        density = (p * mp.log(p / later_p) if p < q else later_q - q) / (t * 1e-30)
        for name, ours, right in [
            ("P", curves.survival[i], p),
            ("Q", curves.failure[i], q),
            ("f", curves.density[i], density),
            ("h", curves.hazard[i], density / p),
            ("ln P", log_ps[i], mp.log(p) if p < q else mp.log1p(-q)),
            ("ln Q", log_qs[i], mp.log(q) if q < p else mp.log1p(-p)),
        ]:
            assert ours == pytest.approx(float(right), rel=1e-9, abs=1e-300), (name, times[i])


def whole_life(law):
    """From Q = 1e-100 to long after P has underflowed."""
    early = [time_at_log_failure(law, math.log(q)) for q in (1e-100, 1e-30)]
    rest = law.gamma_life([1 - 1e-9, 0.9, 0.5, 0.1, 1e-9, 1e-100, 1e-250])
    return np.array([*early, *rest, 3 * rest[-1], 1e4 * rest[-1]])


SLOW, FAST = Exponential(rate=6e-6), Exponential(rate=1.1e-5)
CHANNEL = Series(Exponential(rate=1e-5), DN(mean=8e4, cv=0.8), Weibull(mean=2e5, shape=2.5))
FORMULA_LAWS = [
    FAST,
    *(Weibull(mean=3e4, shape=shape) for shape in (0.4, 1, 2.5, 50)),
    *(kind(mean=3e4, cv=cv) for kind in (DN, DM) for cv in (0.02, 0.05, 0.3, 1, 2, 5)),
    *(GeneralisedExponential(mean=3e4, ratio=ratio) for ratio in (1e-4, 0.5, 1, 4, 1e4)),
]


def pool(counts, units, allowed):
    levels = [Level(count=count, unit=unit) for count, unit in zip(counts, units, strict=True)]
    return ChannelPool(levels, allowed=allowed)


STRUCTURES = {
    "mixture": five_laws(3e4)["MIX"],
    "rare mixture": Mixture(DN(mean=10, cv=0.1), CHANNEL, weight=1e-12),
    "every formula law in series": Series(*FORMULA_LAWS, counts=range(1, len(FORMULA_LAWS) + 1)),
    "series of structures": Series(
        Redundant(CHANNEL, total=3, allowed=1), CHANNEL, counts=[4, 0.5]
    ),
    "nested": Redundant(
        Series(Redundant(CHANNEL, total=64, allowed=8), SLOW), total=100, allowed=5
    ),
    "100 x 64": pool([100, 64], [SLOW, CHANNEL], 640),
    "10 x 6 x 4": pool([10, 6, 4], [SLOW, DN(mean=1e5, cv=0.3), FAST], 55),
    "5 x 3 x 3 x 2": pool([5, 3, 3, 2], [DN(mean=1e5, cv=1), SLOW, CHANNEL, FAST], 41),
    "sharp top": pool([6, 4, 3], [Weibull(mean=1e4, shape=8), SLOW, FAST], 30),
    "sharp bottom": pool([6, 4, 3], [SLOW, FAST, Weibull(mean=1e4, shape=8)], 30),
    "no top unit may fail": pool([6, 40], [DN(mean=1e5, cv=0.5), FAST], 30),
    "100,000 at the top": pool([100_000, 2], [SLOW, FAST], 41),
    "100,000 at the bottom": pool([2, 100_000], [SLOW, FAST], 100_500),
    "pools in a pool": pool(
        [4, 3], [SLOW, Redundant(pool([3, 3], [SLOW, CHANNEL], 4), total=2, allowed=1)], 5
    ),
}


@pytest.mark.parametrize("law", FORMULA_LAWS, ids=repr)
def test_formula_laws(law):
    assert_agrees(law, whole_life(law))


@pytest.mark.parametrize("cv", [0.02, 0.2, 1, 5])
def test_dn_across_its_changes_of_formula(cv):
    far = 800 * cv**2 + 2
    ages = [1 - 1e-12, 1, 1 + 1e-12, *np.geomspace(far / 3, far * 3, 9), 1e12]
    assert_agrees(DN(mean=1, cv=cv), np.array(ages))


@pytest.mark.parametrize("name", STRUCTURES)
def test_structures(name):
    assert_agrees(STRUCTURES[name], whole_life(STRUCTURES[name]))


@pytest.mark.parametrize("unit", [FAST, DN(mean=3e4, cv=0.02), DN(mean=3e4, cv=5)], ids=repr)
@pytest.mark.parametrize(
    ("total", "allowed"),
    [(2, 1), (256, 25), *((100_000, m) for m in (0, 3, 10_000, 50_000, 99_990, 99_999))],
)
def test_redundant(unit, total, allowed):
    law = Redundant(unit, total=total, allowed=allowed)
    assert_agrees(law, whole_life(law))


@pytest.mark.parametrize(
    "law",
    [
        DN(mean=1e6, cv=0.5),
        Series(
            DN(mean=1e6, cv=0.5), DN(mean=1.001e6, cv=0.5), DM(mean=1e6, cv=0.5), counts=[2, 3, 4]
        ),
        Redundant(FAST, total=1000, allowed=300),
        Redundant(DN(mean=1e6, cv=0.5), total=7, allowed=0),
        pool([20, 3], [SLOW, FAST], 57),
    ],
    ids=lambda law: type(law).__name__,
)
def test_log_failure_holds_where_failure_underflows(law):
    t = time_at_log_failure(law, -850)
    with mp.workdps(420):
        right = float(mp.log(exact(law, mp.mpf(t))[1]))
    assert right < -800
    assert law.log_failure(t) == pytest.approx(right, rel=1e-12)


def test_binomial_terms():
    for total, share in itertools.product([1, 5, 31, 32, 33, 1000, 100_000], [0, 0.01, 0.5, 1]):
        failed = round(total * share)
        ways = mp.log(mp.binomial(total, failed))
        assert binomial.log_choose(total, failed) == pytest.approx(
            float(ways), rel=1e-14, abs=1e-14
        )
        right = float(ways - 0.25 * (total - failed) - 1.5 * failed)
        assert binomial.log_pmf(total, failed, -0.25, -1.5) == pytest.approx(right, rel=1e-13)
    assert binomial.log_pmf(3, [0, 1, 3], 0.0, -np.inf).tolist() == [0, -np.inf, -np.inf]
