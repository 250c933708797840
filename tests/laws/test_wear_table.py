import numpy as np
import pytest

from workbench.laws import DN, Exponential, Series, Weibull


def many(kind, seed):
    draw = np.random.default_rng(seed).uniform
    make = {
        "weibull": lambda: Weibull(scale=draw(2e5, 2e6), shape=draw(0.6, 6)),
        "dn": lambda: DN(mean=draw(2e5, 2e6), cv=draw(0.2, 1.2)),
        "abrupt": lambda: DN(mean=10 ** draw(4, 6), cv=10 ** draw(-3, 0)),
        "steep": lambda: Weibull(scale=10 ** draw(4, 6), shape=10 ** draw(0, 2)),
    }[kind]
    return [make() for _ in range(150)]


@pytest.mark.parametrize("kind", ["weibull", "dn", "abrupt", "steep"])
@pytest.mark.parametrize("rate", [0, 1e-6])
def test_a_long_series_equals_the_sum_of_its_laws(kind, rate):
    laws = [Exponential(rate=rate), *many(kind, 1)]
    t = np.concatenate([np.geomspace(1e-12, 1e7, 700), np.linspace(1e3, 3e5, 900)])
    series = Series(*laws)
    for name in ("log_survival", "hazard"):
        expected = sum(getattr(law, name)(t) for law in laws)
        np.testing.assert_allclose(getattr(series, name)(t), expected, rtol=1e-10, atol=1e-290)
    assert series.survival([0, np.inf]).tolist() == [1, 0]


def test_a_long_series_within_another_counts_as_often_as_it_is_there():
    inner, t = Series(*many("dn", 2)), np.geomspace(1e3, 1e6, 50)
    outer = Series(inner, Exponential(rate=1e-6), counts=[3, 1])
    np.testing.assert_allclose(outer.log_survival(t), 3 * inner.log_survival(t) - 1e-6 * t, 1e-13)
