"""What holds for every law, however it is nested, and what is refused."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workbench import (
    DM,
    DN,
    ChannelPool,
    Exponential,
    GeneralisedExponential,
    InputError,
    Level,
    Mixture,
    Redundant,
    Series,
    Weibull,
)
from workbench.laws import cumulative_hazards, dn_mean_for, sudden_gradual

UNIT, NEVER = Exponential(rate=1e-3), Exponential(rate=0)


def spread(low, high):
    return st.floats(math.log(low), math.log(high)).map(math.exp)


means, cvs = spread(1, 1e9), spread(0.02, 5)
formula_laws = st.one_of(
    st.builds(Exponential, mean=means),
    st.builds(Weibull, mean=means, shape=spread(0.3, 50)),
    st.builds(DN, mean=means, cv=cvs),
    st.builds(DM, mean=means, cv=cvs),
    st.builds(GeneralisedExponential, mean=means, ratio=spread(0.01, 100)),
)


@st.composite
def structures(draw, units):
    kind = draw(st.sampled_from([Series, Mixture, Redundant, ChannelPool]))
    parts = draw(st.lists(units, min_size=1, max_size=4))
    counts = [draw(st.integers(1, 6)) for _ in parts]
    total = math.prod(counts)
    allowed = draw(st.integers(0, total - 1))
    if kind is Series:
        return Series(*parts, counts=counts)
    if kind is Mixture:
        return Mixture(parts[0], parts[-1], weight=draw(st.floats(0, 1)))
    if kind is Redundant:
        return Redundant(parts[0], total=total, allowed=allowed)
    levels = [Level(count=count, unit=part) for count, part in zip(counts, parts, strict=True)]
    return ChannelPool(levels, allowed=allowed)


laws = st.recursive(formula_laws, structures, max_leaves=8)


@settings(max_examples=150)
@given(laws)
def test_any_law_is_a_distribution(law):
    t = np.array(
        [0, 5e-324, *np.geomspace(1e-300, 1e300, 31), *np.geomspace(0.01, 1e10, 40), np.inf]
    )
    t.sort()
    curves = law.curves(t)
    assert curves.survival[[0, -1]].tolist() == [1, 0]
    assert (np.diff(curves.survival) <= 1e-14).all()
    np.testing.assert_allclose(curves.survival + curves.failure, 1, rtol=1e-14)
    assert (curves.hazard >= 0).all() and (curves.density >= 0).all()
    assert np.isfinite(curves.hazard[(t > 1e-100) & (law.log_survival(t) > -1e100)]).all()


@settings(max_examples=100)
@given(laws, st.floats(1e-6, 1 - 1e-6))
def test_lives_and_hazard_agree_with_survival(law, gamma):
    life = law.gamma_life(gamma)
    assert law.survival(life) == pytest.approx(gamma, rel=1e-9, abs=0)
    assert gamma * life <= law.mean_life() < math.inf
    before, after = law.log_survival([life * (1 - 1e-7), life * (1 + 1e-7)])
    assert law.hazard(life) * life == pytest.approx((before - after) / 2e-7, rel=1e-5, abs=1e-6)


@given(st.lists(laws, max_size=5), means)
def test_cumulative_hazards_are_each_law_s_own(given_laws, t):
    each = [-law.log_survival(t) for law in given_laws]
    np.testing.assert_allclose(cumulative_hazards(given_laws, t), each, rtol=1e-11, atol=1e-300)
    assert -Series(*given_laws).log_survival(t) == pytest.approx(sum(each), rel=1e-11)


def test_the_readme_example():
    channel = Series(Exponential(rate=1e-5), DN(mean=8e4, cv=0.8), Weibull(mean=2e5, shape=2.5))
    subarray = Redundant(channel, total=64, allowed=8)
    array = ChannelPool(
        [Level(count=100, unit=Exponential(rate=6e-6)), Level(count=64, unit=channel)], allowed=640
    )
    t = array.gamma_life(0.9)
    assert (array.survival(t), array.failure(t)) == pytest.approx((0.9, 0.1))
    assert array.density(t) == pytest.approx(0.9 * array.hazard(t))
    assert t < array.mean_life() < subarray.mean_life() < channel.mean_life()


def test_numbers_give_floats_and_arrays_keep_their_shape():
    law = Redundant(UNIT, total=4, allowed=1)
    for function in (
        law.survival,
        law.failure,
        law.density,
        law.hazard,
        law.log_survival,
        law.log_failure,
        law.gamma_life,
    ):
        assert type(function(1)) is type(function(np.float32(0.5))) is float
        assert function(np.full((2, 3), 0.5)).tolist() == [[function(0.5)] * 3] * 2
        assert function(np.empty((0, 2))).shape == (0, 2)
    assert law.gamma_life([1, 0]).tolist() == [0, math.inf]
    assert law.survival(law.time_range(0.99, 0.2)) == pytest.approx([0.99, 0.2])


def test_many_laws_are_the_sum_of_their_batches():
    scales, t = np.geomspace(1e5, 1e7, 3000), np.linspace(0, 1e4, 50)
    module = Series(*(Weibull(scale=scale, shape=2) for scale in scales))
    law = Series(module, Series(module, UNIT, counts=[2, 5]), counts=[1, 3])
    np.testing.assert_allclose(law.hazard(t), 14 * t * (scales**-2).sum() + 0.015, rtol=1e-12)


@pytest.mark.parametrize(
    "law",
    [
        NEVER,
        Series(),
        Series(UNIT, counts=[0]),
        sudden_gradual(0, 0.5, 1),
        Weibull(scale=math.inf, shape=0.5),
        Weibull(mean=math.inf, shape=1),
        DM(mean=math.inf, cv=1),
        GeneralisedExponential(mean=math.inf),
        Redundant(NEVER, total=5, allowed=2),
        ChannelPool([Level(count=3, unit=NEVER)] * 3, allowed=10),
    ],
    ids=lambda law: type(law).__name__,
)
def test_a_law_that_never_fails(law):
    curves = law.curves([0, 1e9, math.inf])
    assert curves.survival.tolist() == [1, 1, 1]
    assert not np.any([curves.failure, curves.density, curves.hazard])
    assert law.mean_life() == law.gamma_life(0.9) == math.inf


@pytest.mark.parametrize(("shape", "limit"), [(0.3, math.inf), (0.5, 0.01), (0.51, 0), (0.7, 0)])
def test_the_starting_hazard_of_a_pair_with_infant_mortality(shape, limit):
    pair = Redundant(Weibull(scale=100, shape=shape), total=2, allowed=1)
    assert pair.hazard(0) == pytest.approx(limit, rel=1e-9, abs=0)
    assert Series(pair, UNIT).hazard(0) == pytest.approx(limit + 1e-3, rel=1e-9)


def test_the_hazard_at_infinite_time():
    assert DN(mean=10, cv=0.5).hazard(math.inf) == pytest.approx(0.2)
    assert DM(median=10, cv=0.5).hazard(math.inf) == pytest.approx(0.2)
    pool = ChannelPool([Level(count=4, unit=UNIT), Level(count=5, unit=UNIT)], allowed=7)
    assert pool.hazard(math.inf) == pytest.approx((3 + 13) * 1e-3)


def test_sudden_and_gradual_shares():
    assert sudden_gradual(0.5, 0.75, 0.8) == Series(Exponential(rate=0.375), DN(mean=8, cv=0.8))
    assert sudden_gradual(1e-4, 1, 0.8).mean_life() == pytest.approx(1e4, rel=1e-8)


def test_laws_are_immutable_values():
    law = Redundant(Weibull(scale=100, shape=2), total=3, allowed=2)
    assert law.unit.mean == pytest.approx(50 * math.sqrt(math.pi))
    assert law.threshold_life() is None
    assert {law} == {Redundant(Weibull(scale=100, shape=2), total=3, allowed=2)}
    with pytest.raises(AttributeError):
        law.unit.shape = 3


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: Exponential(), "exactly one"),
        (lambda: Exponential(rate=1, mean=1), "exactly one"),
        (lambda: Exponential(rate=-1e-5), "rate.*-1e-05"),
        (lambda: Exponential(rate="1e-5"), "rate.*'1e-5'"),
        (lambda: Exponential(mean=0), "mean"),
        (lambda: Weibull(mean=1, shape=math.nan), "shape"),
        (lambda: Weibull(mean=1, shape=1e-3), "too small"),
        (lambda: DN(mean=1, cv=0), "variation"),
        (lambda: DM(median=-1, cv=1), "median"),
        (lambda: GeneralisedExponential(mean=1, ratio=0), "ratio"),
        (lambda: Mixture(UNIT, UNIT, weight=1.5), "weight"),
        (lambda: sudden_gradual(1e-5, 80, 1), "share"),
        (lambda: Series([UNIT]), "life law"),
        (lambda: Series(UNIT, counts=[1, 2]), "one quantity"),
        (lambda: Series(UNIT, counts=[-1]), "quantity"),
        (lambda: Redundant(UNIT, total=2.5, allowed=1), "whole"),
        (lambda: Redundant(UNIT, total=4, allowed=4), "At most 3 of 4 may fail"),
        (lambda: Redundant(UNIT, total=4, allowed=-1), "may fail"),
        (lambda: Level(count=0, unit=UNIT), "units"),
        (lambda: ChannelPool([], allowed=0), "one level"),
        (lambda: ChannelPool([UNIT], allowed=0), "level is needed"),
        (lambda: ChannelPool([Level(count=10**4, unit=UNIT)] * 2, allowed=10**7), "exact count"),
        (lambda: UNIT.survival([1, -2]), "time.*-2"),
        (lambda: UNIT.hazard(math.nan), "time"),
        (lambda: UNIT.hazard(None), "time"),
        (lambda: UNIT.failure("soon"), "time"),
        (lambda: UNIT.gamma_life(90), "Gamma.*90"),
        (lambda: UNIT.time_range(0.1, 0.9), "upper"),
        (lambda: dn_mean_for(0, 1, 1), "time"),
        (lambda: dn_mean_for(1, [-1], 1), "cumulative"),
    ],
)
def test_bad_input_is_refused_with_its_cause(attempt, cause):
    with pytest.raises(InputError, match=cause):
        attempt()
